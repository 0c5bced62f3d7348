//! The places at which a formula may hide a narrow region: where a condition turns and soon turns back, and where a
//! term peaks. Only those few terms are evaluated, never the model, so nothing here counts as a call.

use rustc_hash::FxHashMap;

use crate::formula::Term;
use crate::methods::reliability::confirm::MOST_COST;
use crate::methods::reliability::parts::{Part, Whole};
use crate::methods::reliability::search::Metered;
use crate::numeric::linear::{add_to, dot, norm, plus, scaled};
use crate::numeric::sorting;
use crate::numeric::sparse::Sparse;

/// Samples find a wider range of standard space by themselves.
pub const NARROW: f64 = 0.3;
/// A landmark lies this far beyond its turning point: clear of rounding, and within any range that could matter.
pub const JUST_BEYOND: f64 = 1e-8;
/// The operations that all the terms together may take: a few tenths of a second.
const MOST_WORK: usize = 50_000_000;
/// Of Newton's method.
const MOST_STEPS: usize = 30;
/// A point this near a term's zero has arrived.
const ARRIVED: f64 = 10.0 * JUST_BEYOND;
/// Newton's method overshoots in the flat tails of a bounded law.
const LONGEST_STEP: f64 = 2.0;
/// So many of a term's inputs are tried for further narrow directions.
const MOST_DIRECTIONS: usize = 6;

/// Just beyond the place where a term changes sign, in the whole space.
#[derive(Clone)]
pub struct Landmark {
    pub point: Sparse,
    /// Orthonormal. The first leads across the place; the far side is bounded along the others too, as a disc is.
    pub directions: Vec<Sparse>,
    /// How far the place curves away from its tangent plane, within one standard deviation.
    pub bend: f64,
    /// Whether the term has its first sign again a short way on.
    pub turns_back: bool,
}

impl Landmark {
    /// The middle of a step of a discrete variable.
    pub fn on_axis(position: usize, score: f64) -> Self {
        let along = |value: f64| Sparse::from_entries([(position, value)].into_iter());
        Self { point: along(score), directions: vec![along(1.0)], bend: 0.0, turns_back: true }
    }
}

/// The landmarks of the terms looked at so far.
#[derive(Default)]
pub struct Landmarks {
    known: FxHashMap<Term, Option<Landmark>>,
    /// The operations that they have taken.
    work: usize,
    /// Whether a limit left some out.
    pub is_cut_short: bool,
}

impl Landmarks {
    /// Those of the `terms` that change sign within `reach` of the centre.
    pub fn of(&mut self, whole: &Whole, terms: &[Term], reach: f64) -> Vec<Landmark> {
        let mut found = Vec::new();
        for term in terms {
            if !self.known.contains_key(term) {
                let landmark = self.locate(whole, *term, reach);
                self.known.insert(*term, landmark);
            }
            if let Some(landmark) = &self.known[term] {
                found.push(landmark.clone());
            }
        }
        found
    }

    fn locate(&mut self, whole: &Whole, term: Term, reach: f64) -> Option<Landmark> {
        if self.work > MOST_WORK {
            self.is_cut_short = true;
            return None;
        }
        let part = whole.part(term)?;
        self.work += part.function.size();
        if part.function.is_external() || part.function.cost() > MOST_COST {
            return None;
        }
        let margin = Metered::new(&part.function, u64::MAX);
        let sign = margin.value(vec![0.0; part.dimension()]).signum();
        let landmark = Surface { margin: &margin, sign, reach }.landmark(&part);
        self.work += margin.calls.get() as usize * part.function.cost();
        landmark
    }
}

/// Where a term is zero, in the term's own coordinates.
struct Surface<'a> {
    margin: &'a Metered<'a>,
    /// Of the term at the centre.
    sign: f64,
    reach: f64,
}

impl Surface<'_> {
    /// By Newton's method: a point just beyond the surface, and the direction that leads across it there.
    fn project(&self, mut point: Vec<f64>) -> Option<(Vec<f64>, Vec<f64>)> {
        for step in 1..=MOST_STEPS {
            let probe = self.margin.probe(point.clone()).1?;
            let across = scaled(&probe.normal, -self.sign);
            let ahead = self.sign * probe.g / probe.slope;
            // A term such as a distance only touches zero, and never gets beyond.
            if ahead.abs() < ARRIVED && (ahead < 0.0 || step == MOST_STEPS) {
                return Some((point, across));
            }
            add_to(&mut point, (ahead + JUST_BEYOND).clamp(-LONGEST_STEP, LONGEST_STEP), &across);
            if norm(&point) > self.reach {
                return None;
            }
        }
        None
    }

    fn landmark(&self, part: &Part) -> Option<Landmark> {
        let (point, across) = self.project(vec![0.0; part.dimension()])?;
        let turns_back = self.sign * self.margin.value(plus(&point, NARROW, &across)) > 0.0;
        let mut directions = vec![across];
        let mut bend = 0.0;
        for axis in 0..part.dimension().min(MOST_DIRECTIONS) {
            let mut unit = vec![0.0; part.dimension()];
            unit[axis] = 1.0;
            let Some(tangent) = apart_from(&directions, unit) else { continue };
            let aside = plus(&point, 1.0, &tangent);
            let Some((back, _)) = self.project(aside.clone()) else { continue };
            // A sheet takes the point back across itself; a disc or a tube, along the way that it went.
            let pull = plus(&aside, -1.0, &back);
            let along_normal = dot(&pull, &directions[0]).abs();
            match apart_from(&directions, pull) {
                Some(direction) => directions.push(direction),
                None => bend += along_normal,
            }
        }
        let directions = directions.iter().map(|direction| part.placed(direction)).collect();
        Some(Landmark { point: part.placed(&point), directions, bend, turns_back })
    }
}

/// The direction of what the orthonormal `directions` leave of a step of about 1, if they leave much.
fn apart_from(directions: &[Vec<f64>], mut step: Vec<f64>) -> Option<Vec<f64>> {
    const LEAST_LEFT: f64 = 0.5;
    for direction in directions {
        let along = dot(&step, direction);
        add_to(&mut step, -along, direction);
    }
    let left = norm(&step);
    (left > LEAST_LEFT).then(|| scaled(&step, 1.0 / left))
}

/// A landmark, with the first coordinate of its point that is not zero.
struct Placed<'l> {
    position: usize,
    score: f64,
    landmark: &'l Landmark,
}

impl Placed<'_> {
    /// Whether a narrow range of one input lies between the two.
    fn is_close_to(&self, other: &Self) -> bool {
        other.position == self.position && (JUST_BEYOND..NARROW).contains(&(other.score - self.score).abs())
    }
}

/// The landmarks of conditions that may bound a narrow range: alone, or with another that turns close by.
pub fn windows(conditions: &[Landmark]) -> Vec<Landmark> {
    let mut placed = Vec::new();
    for landmark in conditions {
        if let Some((position, score)) = landmark.point.entries().next() {
            placed.push(Placed { position, score, landmark });
        }
    }
    sorting::sort_by(&mut placed, |a, b| a.position.cmp(&b.position).then(a.score.total_cmp(&b.score)));
    let mut found = Vec::new();
    for (index, here) in placed.iter().enumerate() {
        let landmark = here.landmark;
        let neighbours = &placed[index.saturating_sub(1)..placed.len().min(index + 2)];
        let has_neighbour = neighbours.iter().any(|other| here.is_close_to(other));
        if has_neighbour || landmark.turns_back {
            found.push(landmark.clone());
        }
        // The centre itself may lie in the range.
        if landmark.point.squared_norm() < NARROW * NARROW {
            found.push(Landmark { point: Sparse::default(), ..landmark.clone() });
        }
    }
    found
}

/// The rare values of a discrete law, whose steps end at `scores`, that lie between far likelier ones.
pub fn rare_steps(position: usize, scores: &[f64]) -> Vec<Landmark> {
    const TIMES_WIDER: f64 = 3.0;
    let mut found = Vec::new();
    for (index, ends) in scores.windows(2).enumerate() {
        let width = ends[1] - ends[0];
        // The steps of a count are narrow too, but all alike.
        let before = index.checked_sub(1).map_or(f64::INFINITY, |index| ends[0] - scores[index]);
        let after = scores.get(index + 2).map_or(f64::INFINITY, |end| end - ends[1]);
        if width < NARROW && TIMES_WIDER * width < before.max(after) {
            found.push(Landmark::on_axis(position, 0.5 * (ends[0] + ends[1])));
        }
    }
    found
}
