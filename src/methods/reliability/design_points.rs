//! Looks for every design point of a margin, from several starts, and leaves saddles behind.

use super::curvature::{Principal, principal_curvatures};
pub use super::directions::Directions;
use super::search::{Metered, Probe, Stop};
use crate::formula::Term;
use crate::message::{Message, message};
use crate::numeric::linear::{distance, norm, plus, scaled};
use crate::numeric::math::round_significant;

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

/// Unless more are asked for.
const MOST_STARTS: u64 = 16;
/// Fewer are enough to surround the centre in 0, 1 and 2 dimensions.
const STARTS_IN_FEW_DIMENSIONS: [u64; 3] = [1, 3, 12];
/// A model that takes more operations a call gets `STARTS_IF_COSTLY`.
const COSTLY: usize = 20_000;
const STARTS_IF_COSTLY: u64 = 4;
/// A model that takes more operations a call gets one start.
const VERY_COSTLY: usize = 2_000_000;
/// A margin that is flat at the origin needs other starts, however few were asked for.
const FEWEST_STARTS_IF_FLAT: u64 = 5;
/// Up to this dimension each half-axis gets a start.
const MOST_DIMENSIONS_BY_AXES: usize = 4;
/// The random part of the start that lies opposite the first design point.
const OFF_OPPOSITE: f64 = 0.02;
/// That of a start near a half-axis. On the axis itself a symmetric margin has its saddles.
const OFF_AXIS: f64 = 0.05;

/// Telling a saddle costs a call a dimension; above this, the other starts are trusted to find the true points.
const MOST_DIMENSIONS_CHECKED: usize = 30;
/// A point is a saddle if 1 + beta x curvature is this far under zero.
const SADDLE_TOLERANCE: f64 = 1e-4;
/// The search goes on from either side of a saddle, at this share of its distance.
const BESIDE_SADDLE: f64 = 0.4;
/// From one start, the search goes on past so many rejected points in a row.
const MOST_RESTARTS: usize = 3;

/// Design points nearer each other than this are one.
const SAME_POINT: f64 = 0.02;
/// Distances that differ by less are equal, within the search's precision.
const SAME_DISTANCE: f64 = 1e-9;
/// A crossing proves the design points wrong only if it is nearer by this much.
const CLEARLY_NEARER: f64 = 1e-3;

pub struct DesignPoint {
    pub probe: Probe,
    /// In rising order; `None` if they were not needed, or g is not smooth there.
    pub curvatures: Option<Vec<f64>>,
    /// If g becomes undefined there instead of zero: the term that does pass through zero.
    pub edge: Option<Term>,
}

/// Gathers the design points of one margin.
pub struct Finder<'m> {
    pub metered: &'m Metered<'m>,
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

fn default_starts(metered: &Metered) -> u64 {
    let cost = metered.cost();
    let by_cost = if cost > VERY_COSTLY {
        1
    } else if cost > COSTLY {
        STARTS_IF_COSTLY
    } else {
        MOST_STARTS
    };
    let by_dimension = STARTS_IN_FEW_DIMENSIONS.get(metered.dimension()).copied().unwrap_or(MOST_STARTS);
    by_cost.min(by_dimension)
}

/// At a saddle: a direction along the surface in which the origin comes nearer.
fn way_off_saddle(beta: f64, curvatures: &[Principal]) -> Option<&[f64]> {
    let principal = curvatures.iter().find(|principal| 1.0 + beta * principal.curvature < -SADDLE_TOLERANCE)?;
    Some(&principal.direction)
}

impl<'m> Finder<'m> {
    /// One that has made no start yet.
    pub fn new(metered: &'m Metered<'m>, options: Options, origin_fails: Option<bool>) -> Self {
        Self {
            metered,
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
    pub fn search(metered: &'m Metered<'m>, mut directions: Directions, options: Options) -> Self {
        let dimension = metered.dimension();
        let asked = options.starts.unwrap_or_else(|| default_starts(metered));
        let (g, probe) = metered.probe(vec![0.0; dimension]);
        let origin_fails = (!g.is_nan()).then_some(g <= 0.0);
        let starts = if dimension == 0 || (g.is_nan() && metered.is_external()) {
            1
        } else if probe.is_none() {
            asked.max(FEWEST_STARTS_IF_FLAT)
        } else {
            asked
        };

        let mut finder = Self::new(metered, Options { starts: Some(asked), ..options }, origin_fails);
        finder.follow(probe, 0);
        for number in 1..starts as usize {
            let start = finder.start(number, &mut directions);
            finder.start_at(start);
        }
        if let Some(nearer) = finder.unexplained() {
            finder.start_at(nearer);
        }
        finder
    }

    /// The start of this number, from 1: about as far out as the nearest design point, or else at 1 to 5.
    fn start(&self, number: usize, directions: &mut Directions) -> Vec<f64> {
        let dimension = self.metered.dimension();
        let nearest = self.points.first().map(|point| &point.probe.u);
        let radius = match nearest {
            Some(u) => norm(u).clamp(1.0, 10.0) * [1.0, 1.3][number % 2],
            None => 1.0 + (number % 5) as f64,
        };
        let mut direction = directions.draw();
        if number == 1
            && let Some(u) = nearest
        {
            direction = plus(&scaled(&direction, OFF_OPPOSITE), -1.0, u);
        } else if dimension <= MOST_DIMENSIONS_BY_AXES && number <= 2 * dimension + 1 {
            direction = scaled(&direction, OFF_AXIS);
            direction[directions.axis(number / 2)] = [1.0, -1.0][number % 2];
        }
        scaled(&direction, radius / norm(&direction))
    }

    /// Searches from `u`, and keeps what it finds.
    pub fn start_at(&mut self, u: Vec<f64>) {
        self.restart_at(u, 0);
    }

    fn restart_at(&mut self, u: Vec<f64>, restarts: usize) {
        let (_, start) = self.metered.probe(u);
        self.follow(start, restarts);
    }

    /// Whether a search has already ended at `u`.
    pub fn is_known(&self, u: &[f64]) -> bool {
        let accepted = self.points.iter().map(|point| &point.probe.u);
        accepted.chain(&self.rejected).any(|known| distance(known, u) < SAME_POINT)
    }

    fn follow(&mut self, start: Option<Probe>, restarts: usize) {
        let Some(start) = start else { return };
        if restarts > MOST_RESTARTS {
            return;
        }
        match self.metered.descend(start, self.options.max_iterations, |u| self.is_known(u)) {
            Ok(probe) if self.is_known(&probe.u) => {}
            Ok(probe) => self.examine(probe, restarts),
            Err(stop) => self.worst_stop = self.worst_stop.max(stop),
        }
    }

    /// Keeps the end of a search if it is a design point, and otherwise searches on from beside it.
    fn examine(&mut self, probe: Probe, restarts: usize) {
        let beta = probe.beta();
        let is_on_far_side = beta.abs() > SAME_DISTANCE && self.origin_fails == Some(beta > 0.0);
        if is_on_far_side {
            let halfway = scaled(&probe.u, 0.5);
            self.rejected.push(probe.u);
            self.restart_at(halfway, restarts + 1);
            return;
        }
        let looks_for_saddles = self.options.starts > Some(1) && probe.u.len() <= MOST_DIMENSIONS_CHECKED;
        let needs_curvatures = self.options.second_order || looks_for_saddles;
        let principals = if needs_curvatures { principal_curvatures(self.metered, &probe) } else { None };
        if let Some(principals) = &principals
            && let Some(direction) = way_off_saddle(beta, principals)
        {
            self.rejected.push(probe.u.clone());
            for side in [BESIDE_SADDLE, -BESIDE_SADDLE] {
                self.restart_at(plus(&probe.u, side * beta, direction), restarts + 1);
            }
            return;
        }
        let curvatures = principals.map(|principals| principals.iter().map(|principal| principal.curvature).collect());
        self.insert(DesignPoint { probe, curvatures, edge: None });
    }

    /// Adds a design point at its rank. Ties keep their order of discovery.
    pub fn insert(&mut self, point: DesignPoint) {
        let reach = point.probe.beta().abs() + SAME_DISTANCE;
        let rank = self.points.partition_point(|known| known.probe.beta().abs() <= reach);
        self.points.insert(rank, point);
    }

    /// The distance of the nearest design point; infinite if there is none.
    pub fn nearest(&self) -> f64 {
        self.points.first().map_or(f64::INFINITY, |point| point.probe.beta().abs())
    }

    /// A point across the surface that is nearer than any design point found, and so proves them wrong.
    pub fn unexplained(&self) -> Option<Vec<f64>> {
        let crossing = self.metered.nearest(!self.origin_fails?)?;
        (norm(&crossing) < self.nearest() - CLEARLY_NEARER).then_some(crossing)
    }

    /// Why there is no trustworthy design point, if there is none.
    pub fn complaint(&self) -> Option<Message> {
        let crossing = self.unexplained();
        if crossing.is_none() && !self.points.is_empty() {
            return None;
        }
        if self.metered.is_spent() {
            return Some(message!("design-search-out-of-calls"));
        }
        Some(match (crossing, self.worst_stop) {
            (_, Stop::OutOfSteps) => message!("design-search-out-of-steps", count = self.options.max_iterations),
            (Some(u), _) => message!("design-search-not-smooth", distance = round_significant(norm(&u), 3)),
            (None, Stop::Flat) if self.metered.is_external() => message!("design-search-flat-program"),
            (None, Stop::Flat) => message!("design-search-flat"),
            (None, Stop::Stalled) if self.origin_fails == Some(true) => message!("design-search-always-negative"),
            (None, Stop::Stalled) => message!("design-search-always-positive"),
        })
    }
}
