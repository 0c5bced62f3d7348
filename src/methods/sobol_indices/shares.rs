//! From the replicates' means to the indices: Saltelli's estimator (2010) for the first order, and Jansen's (1999) for
//! the total.

use super::sampling::Means;
use crate::methods::monte_carlo::Pooled;

/// The variance of an output, and the replicates that share it out.
pub struct Shares<'r> {
    replicates: &'r [Means],
    /// From the output's centre.
    pub mean: f64,
    pub variance: f64,
}

pub struct Index {
    pub value: f64,
    /// 95%.
    pub interval: [f64; 2],
}

impl<'r> Shares<'r> {
    pub fn of(replicates: &'r [Means]) -> Self {
        let mean = Pooled::of(replicates, &Means::value).mean;
        let variance = Pooled::of(replicates, &Means::square).mean - mean * mean;
        Self { replicates, mean, variance }
    }

    /// For the variable at this position in the space.
    pub fn first_order(&self, variable: usize) -> Index {
        self.index(&|means| {
            let changes = means.changes(variable);
            changes.times_b - self.mean * changes.plain
        })
    }

    pub fn total(&self, variable: usize) -> Index {
        self.index(&|means| means.changes(variable).half_square)
    }

    /// `part` is a replicate's estimate of a part of the variance. The index is a ratio of pooled sums, whose error is
    /// that of the replicates' residuals.
    fn index(&self, part: &dyn Fn(&Means) -> f64) -> Index {
        let value = Pooled::of(self.replicates, part).mean / self.variance;
        let residual = |means: &Means| (part(means) - value * self.variance_in(means)) / self.variance;
        let reach = Pooled::of(self.replicates, &residual).half_width();
        Index { value, interval: [value - reach, value + reach] }
    }

    /// Of one replicate, about the pooled mean.
    fn variance_in(&self, means: &Means) -> f64 {
        means.square() - 2.0 * self.mean * means.value() + self.mean * self.mean
    }
}
