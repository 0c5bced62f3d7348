//! Observations sorted by kind, with equal ones merged. The order of the rows then changes nothing.

use crate::laws::{Outline, Weighted};
use crate::numeric::math::square;

/// `count` units whose value lies from `lower` to `upper`, and that were watched from `entry` on.
#[derive(Clone, Copy)]
pub struct Record {
    pub lower: f64,
    pub upper: f64,
    /// Minus infinity if they were watched from the start.
    pub entry: f64,
    pub count: f64,
}

pub struct Sample {
    pub exact: Weighted,
    /// Known only to be above their value.
    pub right: Weighted,
    /// (lower, upper, count); the lower end may be minus infinity.
    pub intervals: Vec<(f64, f64, f64)>,
    pub entries: Weighted,
}

impl Sample {
    pub fn new(records: impl Iterator<Item = Record>) -> Self {
        let mut exact = Vec::new();
        let mut right = Vec::new();
        let mut intervals = Vec::new();
        let mut entries = Vec::new();
        for Record { lower, upper, entry, count } in records {
            match upper {
                f64::INFINITY => right.push((lower, count)),
                _ if upper == lower => exact.push((lower, count)),
                _ => intervals.push((lower, upper, count)),
            }
            entries.extend(entry.is_finite().then_some((entry, count)));
        }
        intervals.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let merged = intervals
            .chunk_by(|a, b| (a.0, a.1) == (b.0, b.1))
            .map(|same| (same[0].0, same[0].1, same.iter().map(|x| x.2).sum()));
        Self {
            exact: Weighted::new(exact),
            right: Weighted::new(right),
            intervals: merged.collect(),
            entries: Weighted::new(entries),
        }
    }

    pub fn of_values(values: impl Iterator<Item = f64>) -> Self {
        Self::new(values.map(|x| Record { lower: x, upper: x, entry: f64::NEG_INFINITY, count: 1.0 }))
    }

    /// How many terms its likelihood has.
    pub fn size(&self) -> usize {
        self.exact.values.len() + self.right.values.len() + self.intervals.len() + self.entries.values.len()
    }

    pub fn failures(&self) -> f64 {
        self.exact.total + self.intervals.iter().map(|interval| interval.2).sum::<f64>()
    }

    pub fn is_complete(&self) -> bool {
        self.size() == self.exact.values.len()
    }

    /// The first value by which some unit is known to have failed.
    pub fn first_failure(&self) -> f64 {
        self.exact
            .values
            .first()
            .copied()
            .into_iter()
            .chain(self.intervals.iter().map(|interval| interval.1))
            .fold(f64::INFINITY, f64::min)
    }

    /// The last value that some unit is known to have reached.
    pub fn last_alive(&self) -> f64 {
        let last = self.right.values.last().into_iter().chain(self.exact.values.last()).copied();
        last.chain(self.intervals.iter().map(|interval| interval.0)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The size of the values, with a censored one taken at its bound and an interval at both ends.
    pub fn outline(&self) -> Outline {
        let ends =
            self.intervals.iter().flat_map(|(lower, upper, count)| [(*lower, 0.5 * count), (*upper, 0.5 * count)]);
        let points = || self.exact.iter().chain(self.right.iter()).chain(ends.clone()).filter(|(x, _)| x.is_finite());
        let total: f64 = points().map(|(_, count)| count).sum();
        let mean: f64 = points().map(|(x, count)| x * (count / total)).sum();
        let (least, greatest) =
            points().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), (x, _)| (low.min(x), high.max(x)));
        let range = greatest - least;
        let std = range * points().map(|(x, count)| square((x - mean) / range) * (count / total)).sum::<f64>().sqrt();
        Outline { mean, std: if std > 0.0 { std } else { 0.3 * mean.abs() }, least, greatest }
    }

    /// About `size` of each kind, standing for the whole; the extremes stay.
    pub fn thinned(&self, size: usize) -> Self {
        let stride = self.intervals.len().div_ceil(size).max(1);
        let intervals = self
            .intervals
            .chunks(stride)
            .map(|run| (run[run.len() / 2].0, run[run.len() / 2].1, run.iter().map(|x| x.2).sum()));
        Self {
            exact: self.exact.thinned(size),
            right: self.right.thinned(size),
            intervals: intervals.collect(),
            entries: self.entries.thinned(size),
        }
    }
}
