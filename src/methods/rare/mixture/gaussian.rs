//! One normal law over one region.

use super::shrink::{denoised, mean_of};
use super::{Block, Weighted, cautious_std, widened_std};
use crate::numeric::linear::{add_to, distance, dot, norm, plus, scaled, symmetric_eigen};
use crate::numeric::math::{ln, square};

/// Up to this dimension it learns its whole covariance; above, only along and across its mean.
const MOST_FULL_DIMENSIONS: usize = 24;

/// Its standard deviation is `base`, except along a few orthogonal axes.
#[derive(Clone)]
pub struct Gaussian {
    mean: Vec<f64>,
    base: f64,
    axes: Vec<(Vec<f64>, f64)>,
    /// The logarithm of the product of its standard deviations.
    ln_volume: f64,
    /// Whether its axes were measured, so that it learns only its place across them.
    is_pinned: bool,
}

impl Gaussian {
    fn new(mean: Vec<f64>, base: f64, axes: Vec<(Vec<f64>, f64)>) -> Self {
        let stretch: f64 = axes.iter().map(|(_, std)| ln(std / base)).sum();
        Self { ln_volume: stretch + mean.len() as f64 * ln(base), mean, base, axes, is_pinned: false }
    }

    pub fn round(mean: Vec<f64>, std: f64) -> Self {
        Self::new(mean, std, Vec::new())
    }

    pub fn pinned(mean: Vec<f64>, axes: Vec<(Vec<f64>, f64)>) -> Self {
        Self { is_pinned: true, ..Self::new(mean, 1.0, axes) }
    }

    pub fn reach(&self) -> f64 {
        dot(&self.mean, &self.mean)
    }

    pub fn widened(&self) -> Self {
        let dimension = self.mean.len();
        // In many dimensions a slightly wider law already lies on another shell.
        let factor = 1.0 + 0.7 / (dimension as f64).sqrt();
        let base = factor * if dimension > 6 { self.base } else { self.base.max(1.0) };
        let widen = |std: f64| match self.is_pinned {
            true => (2.5 * std).min(std.max(1.0)),
            false => widened_std(std).max(factor * std.max(0.8)),
        };
        Self::new(self.mean.clone(), base, self.axes.iter().map(|(axis, std)| (axis.clone(), widen(*std))).collect())
    }

    pub fn transform(&self, z: &mut [f64]) {
        let amounts: Vec<f64> = self.axes.iter().map(|(axis, std)| (std - self.base) * dot(axis, z)).collect();
        for (z, mean) in z.iter_mut().zip(&self.mean) {
            *z = mean + self.base * *z;
        }
        for ((axis, _), amount) in self.axes.iter().zip(amounts) {
            add_to(z, amount, axis);
        }
    }

    #[inline(always)]
    pub fn ln_ratio(&self, u: &[f64], squared_length: f64, offset: &mut Vec<f64>) -> f64 {
        offset.resize(u.len(), 0.0);
        for ((offset, u), mean) in offset.iter_mut().zip(u).zip(&self.mean) {
            *offset = u - mean;
        }
        let precision = 1.0 / (self.base * self.base);
        let mut distance = precision * dot(offset, offset);
        for (axis, std) in &self.axes {
            distance += square(dot(offset, axis)) * (1.0 / (std * std) - precision);
        }
        0.5 * (squared_length - distance) - self.ln_volume
    }

    /// The weights sum to 1.
    pub fn refit(&mut self, points: &Weighted, evidence: f64, blocks: &[Block]) {
        let dimension = self.mean.len();
        let centre = mean_of(points);
        let squares: f64 = points.iter().map(|(point, weight)| weight * square(distance(point, &centre))).sum();
        let scatter = squares * evidence / (evidence - 1.0);
        let mut shift = denoised(&plus(&centre, -1.0, &self.mean), &self.mean, scatter / evidence, blocks);
        if self.is_pinned {
            for (axis, _) in &self.axes {
                let along = dot(&shift, axis);
                add_to(&mut shift, -along, axis);
            }
            return add_to(&mut self.mean, 1.0, &shift);
        }
        let mean = plus(&self.mean, 1.0, &shift);
        *self = if dimension <= MOST_FULL_DIMENSIONS && evidence > 8.0 + 3.0 * dimension as f64 {
            Self::with_covariance(mean, points, evidence)
        } else if evidence > 15.0 && dimension > 1 && norm(&mean) > 0.0 {
            Self::along_its_mean(mean, points, evidence, scatter)
        } else {
            Self { mean, ..self.clone() }
        };
    }

    fn with_covariance(mean: Vec<f64>, points: &Weighted, evidence: f64) -> Self {
        let dimension = mean.len();
        let mut covariance = vec![vec![0.0; dimension]; dimension];
        let mut offset = vec![0.0; dimension];
        for (point, weight) in points {
            offset.copy_from_slice(point);
            add_to(&mut offset, -1.0, &mean);
            for (row, x) in covariance.iter_mut().zip(&offset) {
                add_to(row, x * weight, &offset);
            }
        }
        let pairs = symmetric_eigen(covariance);
        // Eigenvalues within Marchenko and Pastur's band about the middle one do not differ from it.
        let middle = pairs[dimension / 2].0;
        let band = 3.0 * (dimension as f64 / evidence).sqrt();
        let (bulk, apart): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|(variance, _)| dimension > 3 && ln(variance / middle).abs() <= band);
        let base = match bulk.len() {
            0 => 1.0,
            count => (bulk.iter().map(|(variance, _)| variance).sum::<f64>() / count as f64).sqrt(),
        };
        Self::new(
            mean,
            base,
            apart.into_iter().map(|(variance, axis)| (axis, cautious_std(variance.max(0.0)))).collect(),
        )
    }

    /// `scatter` is the sum of the variances.
    fn along_its_mean(mean: Vec<f64>, points: &Weighted, evidence: f64, scatter: f64) -> Self {
        let length = norm(&mean);
        let axis = scaled(&mean, 1.0 / length);
        let seen: f64 = points.iter().map(|(point, weight)| weight * square(dot(point, &axis) - length)).sum();
        // Few points understate a variance.
        let along = seen + 4.0 / evidence;
        let base = ((scatter - along).max(0.0) / (mean.len() - 1) as f64).sqrt().max(0.05);
        Self::new(mean, base, vec![(axis, cautious_std(along))])
    }
}
