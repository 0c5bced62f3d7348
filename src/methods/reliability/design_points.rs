//! Looks for every design point of a margin, from several starts, and leaves saddles behind.

use super::curvature::principal_curvatures;
use super::search::{Metered, Probe, Stop};
use crate::formula::Term;
use crate::model::Space;
use crate::numeric::linear::{distance, norm, plus, scaled};
use crate::numeric::math::brief;
use crate::numeric::random::Stream;

#[derive(Clone, Copy)]
pub struct Options {
    /// `None` lets the size of the model decide.
    pub starts: Option<u64>,
    pub max_iterations: u64,
    /// Whether curvatures are needed at any cost.
    pub second_order: bool,
    /// The most calls to make.
    pub budget: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { starts: None, max_iterations: 200, second_order: false, budget: u64::MAX }
    }
}

/// Telling a saddle costs a call a dimension; above this, the other starts are trusted to find the true points.
const MOST_DIMENSIONS_CHECKED: usize = 30;

/// Design points nearer each other than this are one.
const SAME_POINT: f64 = 0.02;

pub struct DesignPoint {
    pub probe: Probe,
    pub curvatures: Option<Vec<f64>>,
    /// If g becomes undefined there instead of zero: the term that does pass through zero.
    pub edge: Option<Term>,
}

/// The directions of the starts after the first. The seed has no part in them: a design point is not a random result.
pub enum Directions {
    /// The inputs take their draws in this order, which is that of the formula, so that their names do not matter.
    InOrder(Stream, Vec<usize>),
    /// In a plane the starts surround the centre whatever their draws, so each input keeps its own stream.
    ByName(Vec<Stream>),
}

impl Directions {
    /// For inputs that are numbered in the order of the formula.
    pub fn in_order(dimension: usize) -> Self {
        Self::InOrder(Stream::new(0, "#starts"), (0..dimension).collect())
    }

    pub fn of(space: &Space, g: Term) -> Self {
        if space.dimension() <= 2 {
            return Self::ByName(space.streams(0, "#starts"));
        }
        let positions = space.positions();
        let order = space.model.graph.inputs_of(&[g]).into_iter().filter_map(|input| positions.get(&input).copied());
        Self::InOrder(Stream::new(0, "#starts"), order.collect())
    }

    fn dimension(&self) -> usize {
        match self {
            Self::InOrder(_, order) => order.len(),
            Self::ByName(streams) => streams.len(),
        }
    }

    fn axis(&self, number: usize) -> usize {
        match self {
            Self::InOrder(_, order) => order[number % order.len()],
            Self::ByName(streams) => number % streams.len(),
        }
    }

    fn next(&mut self) -> Vec<f64> {
        match self {
            Self::ByName(streams) => streams.iter_mut().map(Stream::normal).collect(),
            Self::InOrder(stream, order) => {
                let mut direction = vec![0.0; order.len()];
                for position in order {
                    direction[*position] = stream.normal();
                }
                direction
            }
        }
    }
}

pub struct Finder<'m> {
    pub margin: &'m Metered<'m>,
    pub options: Options,
    /// Nearest first.
    pub points: Vec<DesignPoint>,
    /// The distances of more design points than are worth following in full.
    pub further: Vec<f64>,
    /// Whether a limit left sides of g unsearched.
    pub is_cut_short: bool,
    /// Saddles, and points on the far side of a failure region.
    rejected: Vec<Vec<f64>>,
    /// `None` if g is undefined there.
    pub origin_fails: Option<bool>,
    worst_stop: Stop,
}

impl<'m> Finder<'m> {
    pub fn new(margin: &'m Metered<'m>, options: Options, origin_fails: Option<bool>) -> Self {
        Self {
            margin,
            options,
            points: Vec::new(),
            further: Vec::new(),
            is_cut_short: false,
            rejected: Vec::new(),
            origin_fails,
            worst_stop: Stop::Flat,
        }
    }

    /// Searches from the origin, then from the other starts.
    pub fn search(margin: &'m Metered<'m>, mut directions: Directions, options: Options) -> Self {
        let dimension = directions.dimension();
        let cost = margin.function().cost();
        let by_size = if cost > 2_000_000 {
            1
        } else if cost > 20_000 {
            4
        } else {
            16
        };
        let starts = options.starts.unwrap_or(by_size.min([1, 3, 12].get(dimension).copied().unwrap_or(16)));
        let options = Options { starts: Some(starts), ..options };
        let (g, probe) = margin.probe(vec![0.0; dimension]);
        let origin_fails = (!g.is_nan()).then_some(g <= 0.0);
        let mut finder = Self::new(margin, options, origin_fails);
        // A margin that is flat at the origin needs other starts, however few were asked for.
        let starts = if dimension == 0 || g.is_nan() && margin.is_external() {
            1
        } else if probe.is_none() {
            starts.max(5)
        } else {
            starts
        };
        finder.follow(probe, 0);

        for start in 1..starts as usize {
            let first = finder.points.first().map(|point| &point.probe.u);
            let radius = first.map_or(1.0 + (start % 5) as f64, |u| norm(u).clamp(1.0, 10.0) * [1.0, 1.3][start % 2]);
            let mut direction = directions.next();
            if let Some(u) = first.filter(|_| start == 1) {
                direction = plus(&scaled(&direction, 0.02), -1.0, u);
            } else if dimension <= 4 && start <= 2 * dimension + 1 {
                // Near each half-axis, but not on it, where a symmetric margin has its saddles.
                direction = scaled(&direction, 0.05);
                direction[directions.axis(start / 2)] = [1.0, -1.0][start % 2];
            }
            finder.start_at(scaled(&direction, radius / norm(&direction)));
        }
        if let Some(nearer) = finder.unexplained() {
            finder.start_at(nearer);
        }
        finder
    }

    pub fn start_at(&mut self, u: Vec<f64>) {
        self.follow(self.margin.probe(u).1, 0);
    }

    pub fn is_known(&self, u: &[f64]) -> bool {
        self.points
            .iter()
            .map(|point| &point.probe.u)
            .chain(&self.rejected)
            .any(|known| distance(known, u) < SAME_POINT)
    }

    fn follow(&mut self, start: Option<Probe>, restarts: usize) {
        let Some(start) = start.filter(|_| restarts <= 3) else { return };
        let probe = match self.margin.descend(start, self.options.max_iterations, |u| self.is_known(u)) {
            Ok(probe) if !self.is_known(&probe.u) => probe,
            Ok(_) => return,
            Err(stop) => return self.worst_stop = if stop > self.worst_stop { stop } else { self.worst_stop },
        };
        let beta = probe.beta();
        if beta.abs() > 1e-9 && self.origin_fails == Some(beta > 0.0) {
            let halfway = scaled(&probe.u, 0.5);
            self.rejected.push(probe.u);
            return self.follow(self.margin.probe(halfway).1, restarts + 1);
        }
        let check =
            self.options.second_order || self.options.starts > Some(1) && probe.u.len() <= MOST_DIMENSIONS_CHECKED;
        let curvatures = check.then(|| principal_curvatures(self.margin, &probe)).flatten();
        if let Some((_, direction)) = curvatures.iter().flatten().find(|(curvature, _)| 1.0 + beta * curvature < -1e-4)
        {
            self.rejected.push(probe.u.clone());
            for side in [0.4, -0.4] {
                self.follow(self.margin.probe(plus(&probe.u, side * beta, direction)).1, restarts + 1);
            }
            return;
        }
        let curvatures = curvatures.map(|pairs| pairs.into_iter().map(|pair| pair.0).collect());
        self.insert(DesignPoint { probe, curvatures, edge: None });
    }

    pub fn insert(&mut self, point: DesignPoint) {
        // Ties within the search's precision keep their order of discovery.
        let reach = point.probe.beta().abs() + 1e-9;
        let rank = self.points.partition_point(|known| known.probe.beta().abs() <= reach);
        self.points.insert(rank, point);
    }

    /// The distance of the nearest design point; infinite if there is none.
    pub fn nearest(&self) -> f64 {
        self.points.first().map_or(f64::INFINITY, |point| point.probe.beta().abs())
    }

    /// A point across the surface that is nearer than any design point found, and so proves them wrong.
    pub fn unexplained(&self) -> Option<Vec<f64>> {
        let crossing = self.margin.nearest(!self.origin_fails?)?;
        (norm(&crossing) < self.nearest() - 1e-3).then_some(crossing)
    }

    /// Why there is no trustworthy design point, if there is none.
    pub fn complaint(&self) -> Option<String> {
        const REMEDY: &str = "Use `auto`.";
        let steps = self.options.max_iterations;
        Some(match (self.unexplained(), self.worst_stop) {
            (None, _) if !self.points.is_empty() => return None,
            _ if self.margin.is_spent() => "the search did not converge within its share of the calls.".into(),
            (None, Stop::Flat) if self.margin.is_external() => {
                "the search did not converge: the program's output does not follow its inputs, or has too few digits. Print more of them, or use `auto`.".into()
            }
            (_, Stop::OutOfSteps) => {
                format!("the search did not converge in {steps} iterations. Raise `max_iterations`, or use `auto`.")
            }
            (Some(u), _) => format!(
                "the search did not converge: g changes sign {} standard deviations from the centre, but has no smooth design point there (a corner or a jump). {REMEDY}",
                brief(crate::numeric::math::round_significant(norm(&u), 3))
            ),
            (None, Stop::Flat) => {
                format!("the search did not converge: g has no slope to follow at any start. {REMEDY}")
            }
            (None, _) => format!(
                "the search did not converge: g stayed {} everywhere it looked, so there may be no design point. Check the bounds of the laws, or use `auto`.",
                if self.origin_fails == Some(true) { "negative" } else { "positive" }
            ),
        })
    }
}
