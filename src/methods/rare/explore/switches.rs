//! Regions that lie beyond a rare jump: a step of a discrete variable, or a condition that turns. The graph shows
//! where these are. Each is crossed, alone and with others, and the search goes on from the far side.

use super::combinations;
use super::regions::Source;
use super::scout::Scout;
use crate::methods::reliability::sides::BEYOND;
use crate::numeric::linear::{add_to, norm, plus, scaled};
use crate::numeric::math::ln;
use crate::numeric::sparse::Sparse;
use crate::numeric::{normal, sorting};

/// A jump nearer than this is crossed by one plain sample in ten, and needs no search.
pub const RARE_BEYOND: f64 = 1.28;
/// Fewer alike switches than these are combined one by one.
pub const FEWEST_ALIKE: usize = 4;
/// The logarithm of the share of the probability known at which a switch or a combination is worth trying.
pub const LN_WORTH_TRYING: f64 = -7.0;
/// A law with up to so many rare steps on one side may hold anything in each, so all are crossed.
const FEW_STEPS: usize = 12;
/// Of the steps of a count, those this far apart stand for the ones between them.
const STEP_SPACING: f64 = 0.45;
/// Subset simulation finds its own way over switches that are this likely and that move the margin.
const LN_COMMON: f64 = -4.6;

/// Jumps that are alike.
#[derive(Clone, Default)]
pub struct Switch {
    /// Each as the nearest point just beyond it, in a part's own coordinates.
    pub jumps: Vec<Sparse>,
}

impl Switch {
    /// A jump at the same `score` on each of the `axes`.
    pub fn on_axes(axes: &[usize], score: f64) -> Self {
        Self { jumps: axes.iter().map(|axis| Sparse::from_entries([(*axis, score)].into_iter())).collect() }
    }

    /// Those of a discrete law whose steps end at `scores`.
    pub fn at_steps(axes: &[usize], scores: &[f64], reach: f64) -> Vec<Self> {
        let mut switches = Vec::new();
        for side in [-1.0, 1.0] {
            let mut distances: Vec<f64> = scores.iter().map(|score| side * score).collect();
            distances.retain(|distance| (RARE_BEYOND..reach).contains(distance));
            sorting::sort_numbers(&mut distances);
            if distances.len() > FEW_STEPS {
                distances.dedup_by(|next, kept| *next - *kept < STEP_SPACING);
            }
            for distance in distances {
                switches.push(Self::on_axes(axes, side * distance * BEYOND));
            }
        }
        switches
    }

    /// Of one of its jumps.
    pub fn ln_probability(&self) -> f64 {
        normal::ln_cdf(-self.jumps[0].squared_norm().sqrt())
    }

    fn ln_count(&self) -> f64 {
        ln(self.jumps.len() as f64)
    }
}

/// What lies beyond some jumps.
pub struct Beyond {
    /// Just beyond them.
    pub depth: f64,
    /// The nearest point of the event there.
    pub nearest: Option<Vec<f64>>,
}

/// Takes all the `jumps` at once. `None` once the calls have run out.
pub fn cross(scout: &mut Scout, jumps: &[Vec<f64>]) -> Option<Beyond> {
    let mut anchor = vec![0.0; scout.part.dimension()];
    for jump in jumps {
        add_to(&mut anchor, 1.0, jump);
    }
    let depth = scout.depth(&anchor)?;
    let nearest = if depth <= 0.0 { Some(anchor) } else { scout.descend_from(&anchor, jumps) };
    if nearest.is_none() && scout.is_spent() {
        return None;
    }
    Some(Beyond { depth, nearest })
}

/// Whether no centre covers `point`, and it matters together with its like. `ln_count` is of their number.
pub fn is_new(scout: &Scout, point: &[f64], ln_count: f64) -> bool {
    let ln_all = normal::ln_cdf(-norm(point)) + ln_count;
    scout.regions.matters(ln_all) && !scout.regions.covers(&scout.widened(point))
}

/// Crosses each switch, the likeliest first, and then combinations of those that no other search would cross.
pub fn follow(scout: &mut Scout, mut switches: Vec<Switch>) {
    sorting::sort_by(&mut switches, |a, b| b.ln_probability().total_cmp(&a.ln_probability()));
    let mut hidden = Vec::new();
    for switch in switches {
        let ln_any = switch.ln_probability() + switch.ln_count();
        if !scout.regions.matters(ln_any) {
            continue;
        }
        let first = switch.jumps[0].dense(scout.part.dimension());
        let Some(beyond) = cross(scout, &[first]) else {
            scout.regions.caps.switches |= ln_any > scout.regions.ln_known + LN_WORTH_TRYING;
            continue;
        };
        if let Some(point) = beyond.nearest.filter(|point| is_new(scout, point, switch.ln_count())) {
            admit_each(scout, &switch, &point);
        }
        let is_unseen = ln_any < LN_COMMON || beyond.depth == scout.at_origin;
        if beyond.depth > 0.0 && is_unseen {
            if switch.jumps.len() < FEWEST_ALIKE {
                hidden.extend(switch.jumps.into_iter().map(|jump| Switch { jumps: vec![jump] }));
            } else {
                hidden.push(switch);
            }
        }
    }
    combinations::follow(scout, &hidden);
}

/// Admits the `point` beyond the first of alike jumps, and its like beyond each of the others.
fn admit_each(scout: &mut Scout, switch: &Switch, point: &[f64]) {
    let dimension = point.len();
    let mut candidates = vec![scout.part.placed(point)];
    // The likeliest point may lie well beyond the jump.
    if let Some(free) = scout.probe(point).and_then(|start| scout.descend(start)) {
        candidates.push(scout.part.placed(&free));
    }
    let rest = plus(point, -1.0, &switch.jumps[0].dense(dimension));
    for jump in &switch.jumps[1..] {
        let jump = jump.dense(dimension);
        let moved = plus(&rest, 1.0, &jump);
        if scout.depth(&scaled(&moved, BEYOND)).is_some_and(|depth| depth <= 0.0) {
            candidates.push(scout.part.placed(&moved));
            continue;
        }
        let Some(beyond) = cross(scout, &[jump]) else {
            scout.regions.caps.switches = true;
            continue;
        };
        if let Some(own) = beyond.nearest {
            candidates.push(scout.part.placed(&own));
        }
    }
    scout.regions.admit(candidates, Source::Switch);
}
