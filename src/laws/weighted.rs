//! Distinct values with their counts, as a likelihood sums over them.

use std::ops::Range;

use crate::numeric::simd::vectorised;
use crate::numeric::{kernels, parallel};

/// Sums are taken in blocks of this many and then added in order, whatever the threads.
const BLOCK: usize = 8192;

pub struct Weighted {
    /// In rising order.
    pub values: Vec<f64>,
    pub logarithms: Vec<f64>,
    pub counts: Vec<f64>,
    /// The sum of the counts.
    pub total: f64,
}

fn total_count(pairs: &[(f64, f64)]) -> f64 {
    pairs.iter().map(|(_, count)| count).sum()
}

impl Weighted {
    /// From values with their counts, in any order.
    pub fn new(mut pairs: Vec<(f64, f64)>) -> Self {
        // Counts are whole numbers, so their order among equal values changes no sum.
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut values = Vec::new();
        let mut counts: Vec<f64> = Vec::new();
        for same in pairs.chunk_by(|a, b| a.0 == b.0) {
            values.push(same[0].0);
            counts.push(total_count(same));
        }
        let mut logarithms = values.clone();
        vectorised(
            #[inline(always)]
            || {
                for x in &mut logarithms {
                    *x = kernels::ln(*x);
                }
            },
        );
        Self { logarithms, total: counts.iter().sum(), values, counts }
    }

    /// Each value with its count.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + Clone {
        self.values.iter().copied().zip(self.counts.iter().copied())
    }

    /// The sum of `part` over blocks of positions.
    pub fn sum_blocks(&self, part: impl Fn(Range<usize>) -> f64 + Sync) -> f64 {
        let length = self.values.len();
        if length <= BLOCK {
            return part(0..length);
        }
        let parts = parallel::map(length.div_ceil(BLOCK), |block| part(block * BLOCK..length.min((block + 1) * BLOCK)));
        parts.iter().sum()
    }

    /// The sum of `term` at each value, times its count.
    pub fn sum(&self, term: impl Fn(f64) -> f64 + Sync) -> f64 {
        self.sum_blocks(|block| block.map(|index| self.counts[index] * term(self.values[index])).sum())
    }

    /// About `size` values, each with the counts of its neighbours.
    pub fn thinned(&self, size: usize) -> Self {
        let pairs: Vec<(f64, f64)> = self.iter().collect();
        let stride = self.values.len().div_ceil(size).max(1);
        let [first, middle @ .., last] = &pairs[..] else { return Self::new(pairs) };
        let runs = middle.chunks(stride).map(|run| (run[run.len() / 2].0, total_count(run)));
        Self::new(runs.chain([*first, *last]).collect())
    }
}
