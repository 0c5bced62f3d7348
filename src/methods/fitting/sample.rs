//! Observations sorted by kind, with equal ones merged. The order of the rows then changes nothing.

use std::cmp::Ordering;

use crate::laws::{Outline, Weighted};
use crate::numeric::math::square;

/// Values with no scatter are given this coefficient of variation, so that a search has a scale.
const FALLBACK_COV: f64 = 0.3;

/// `count` units whose value lies from `lower` to `upper`, and that were watched from `entry` on.
#[derive(Clone, Copy)]
pub struct Record {
    pub lower: f64,
    pub upper: f64,
    /// Minus infinity if they were watched from the start.
    pub entry: f64,
    pub count: f64,
}

/// `count` units whose value is known only to lie between two ends.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Interval {
    /// It may be minus infinity.
    pub lower: f64,
    pub upper: f64,
    pub count: f64,
}

impl Interval {
    /// With the units of all of `others`, which it stands for.
    fn standing_for(self, others: &[Self]) -> Self {
        Self { count: units_in(others), ..self }
    }

    /// Each end, with half of the units.
    fn ends(&self) -> [(f64, f64); 2] {
        [(self.lower, 0.5 * self.count), (self.upper, 0.5 * self.count)]
    }
}

fn units_in(intervals: &[Interval]) -> f64 {
    intervals.iter().map(|interval| interval.count).sum()
}

/// What a law is fitted to.
pub struct Sample {
    pub exact: Weighted,
    /// Known only to be above their value.
    pub right: Weighted,
    pub intervals: Vec<Interval>,
    /// The ages at which units came under observation, for those that came late.
    pub entries: Weighted,
}

impl Sample {
    pub fn new(records: impl Iterator<Item = Record>) -> Self {
        let mut exact = Vec::new();
        let mut right = Vec::new();
        let mut intervals = Vec::new();
        let mut entries = Vec::new();
        for Record { lower, upper, entry, count } in records {
            if upper == f64::INFINITY {
                right.push((lower, count));
            } else if upper == lower {
                exact.push((lower, count));
            } else {
                intervals.push(Interval { lower, upper, count });
            }
            if entry.is_finite() {
                entries.push((entry, count));
            }
        }
        Self {
            exact: Weighted::new(exact),
            right: Weighted::new(right),
            intervals: merged(intervals),
            entries: Weighted::new(entries),
        }
    }

    /// A complete sample.
    pub fn of_values(values: impl Iterator<Item = f64>) -> Self {
        Self::new(values.map(|x| Record { lower: x, upper: x, entry: f64::NEG_INFINITY, count: 1.0 }))
    }

    /// How many terms its likelihood has.
    pub fn size(&self) -> usize {
        self.exact.values.len() + self.right.values.len() + self.intervals.len() + self.entries.values.len()
    }

    /// How many units are known to have failed.
    pub fn failures(&self) -> f64 {
        self.exact.total + units_in(&self.intervals)
    }

    /// How many units it has, failed or not.
    pub fn units(&self) -> f64 {
        self.failures() + self.right.total
    }

    /// Whether every value is exact, and no unit entered late.
    pub fn is_complete(&self) -> bool {
        self.size() == self.exact.values.len()
    }

    pub fn has_late_entries(&self) -> bool {
        self.entries.total > 0.0
    }

    /// The first value by which some unit is known to have failed.
    pub fn first_failure(&self) -> f64 {
        let first_exact = self.exact.values.first().copied();
        let upper_ends = self.intervals.iter().map(|interval| interval.upper);
        first_exact.into_iter().chain(upper_ends).fold(f64::INFINITY, f64::min)
    }

    /// The last value that some unit is known to have reached.
    pub fn last_alive(&self) -> f64 {
        let last_values = self.right.values.last().into_iter().chain(self.exact.values.last()).copied();
        let lower_ends = self.intervals.iter().map(|interval| interval.lower);
        last_values.chain(lower_ends).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Each finite value with its count: a censored one is taken at its bound, and an interval at both ends.
    fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        let ends = self.intervals.iter().flat_map(Interval::ends);
        self.exact.iter().chain(self.right.iter()).chain(ends).filter(|(x, _)| x.is_finite())
    }

    /// The size of the values.
    pub fn outline(&self) -> Outline {
        let total: f64 = self.points().map(|(_, count)| count).sum();
        let mean: f64 = self.points().map(|(x, count)| x * (count / total)).sum();
        let mut least = f64::INFINITY;
        let mut greatest = f64::NEG_INFINITY;
        for (x, _) in self.points() {
            least = least.min(x);
            greatest = greatest.max(x);
        }
        let range = greatest - least;
        let variance_in_ranges: f64 =
            self.points().map(|(x, count)| square((x - mean) / range) * (count / total)).sum();
        let std = range * variance_in_ranges.sqrt();
        Outline { mean, std: if std > 0.0 { std } else { FALLBACK_COV * mean.abs() }, least, greatest }
    }

    /// About `size` of each kind, standing for the whole; the extremes stay.
    pub fn thinned(&self, size: usize) -> Self {
        let stride = self.intervals.len().div_ceil(size).max(1);
        let intervals = self.intervals.chunks(stride).map(|run| run[run.len() / 2].standing_for(run));
        Self {
            exact: self.exact.thinned(size),
            right: self.right.thinned(size),
            intervals: intervals.collect(),
            entries: self.entries.thinned(size),
        }
    }
}

/// In rising order, with one interval for all that have the same ends.
fn merged(mut intervals: Vec<Interval>) -> Vec<Interval> {
    intervals.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    let alike = intervals.chunk_by(|a, b| a.lower == b.lower && a.upper == b.upper);
    alike.map(|same| same[0].standing_for(same)).collect()
}
