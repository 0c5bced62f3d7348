//! One normal law over one region.

use super::shrink::{denoised, mean_of};
use super::{Block, NARROWEST_ORIGINAL, VARIANCE_ALLOWANCE, Weighted, cautious_std, widened_std};
use crate::numeric::linear::{Matrix, add_to, distance, dot, norm, plus, scaled, symmetric_eigen};
use crate::numeric::math::{ln, square};

/// Up to this dimension it learns its whole covariance; above, only along and across its mean.
const MOST_FULL_DIMENSIONS: usize = 24;
/// The whole covariance takes the worth of so many independent points, and of some more with each dimension.
const COVARIANCE_EVIDENCE: f64 = 8.0;
const COVARIANCE_EVIDENCE_A_DIMENSION: f64 = 3.0;
/// The spreads along and across its mean take so many.
const SPREAD_EVIDENCE: f64 = 15.0;

/// Its standard deviation is `base`, except along a few orthogonal axes.
#[derive(Clone)]
pub struct Gaussian {
    mean: Vec<f64>,
    base: f64,
    /// Unit vectors, each with the standard deviation along it.
    axes: Vec<(Vec<f64>, f64)>,
    /// The logarithm of the product of its standard deviations.
    ln_volume: f64,
    /// Whether its axes were measured, so that it learns only its place across them.
    is_pinned: bool,
}

impl Gaussian {
    fn new(mean: Vec<f64>, base: f64, axes: Vec<(Vec<f64>, f64)>) -> Self {
        let stretch: f64 = axes.iter().map(|(_, std)| ln(std / base)).sum();
        let ln_volume = stretch + mean.len() as f64 * ln(base);
        Self { mean, base, axes, ln_volume, is_pinned: false }
    }

    /// With the same spread in every direction.
    pub fn round(mean: Vec<f64>, std: f64) -> Self {
        Self::new(mean, std, Vec::new())
    }

    /// With measured `axes`, which no fit changes.
    pub fn pinned(mean: Vec<f64>, axes: Vec<(Vec<f64>, f64)>) -> Self {
        Self { is_pinned: true, ..Self::new(mean, 1.0, axes) }
    }

    /// The squared distance of its mean from the origin.
    pub fn reach(&self) -> f64 {
        dot(&self.mean, &self.mean)
    }

    /// Its defensive twin.
    pub fn widened(&self) -> Self {
        /// Up to this dimension a twin's base is no narrower than the standard law.
        const FEW_DIMENSIONS: usize = 6;
        /// A measured axis is widened so many times, but not past the standard law.
        const PINNED_WIDENING: f64 = 2.5;
        let dimension = self.mean.len();
        // In many dimensions a slightly wider law already lies on another shell.
        let factor = 1.0 + 0.7 / (dimension as f64).sqrt();
        let base = if dimension > FEW_DIMENSIONS { self.base } else { self.base.max(1.0) };
        let mut axes = self.axes.clone();
        for (_, std) in &mut axes {
            *std = if self.is_pinned {
                (PINNED_WIDENING * *std).min(std.max(1.0))
            } else {
                widened_std(*std).max(factor * std.max(NARROWEST_ORIGINAL))
            };
        }
        Self::new(self.mean.clone(), factor * base, axes)
    }

    /// Turns a standard normal point into a sample of this law.
    pub fn transform(&self, z: &mut [f64]) {
        let amounts: Vec<f64> = self.axes.iter().map(|(axis, std)| (std - self.base) * dot(axis, z)).collect();
        for (z, mean) in z.iter_mut().zip(&self.mean) {
            *z = mean + self.base * *z;
        }
        for ((axis, _), amount) in self.axes.iter().zip(amounts) {
            add_to(z, amount, axis);
        }
    }

    /// The logarithm of its density over the standard one. `offset` is working space.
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
        let observed = plus(&centre, -1.0, &self.mean);
        let shift = denoised(&observed, &self.mean, scatter / evidence, blocks);
        if self.is_pinned {
            self.move_across_axes(shift);
            return;
        }
        let mean = plus(&self.mean, 1.0, &shift);
        let for_covariance = COVARIANCE_EVIDENCE + COVARIANCE_EVIDENCE_A_DIMENSION * dimension as f64;
        if dimension <= MOST_FULL_DIMENSIONS && evidence > for_covariance {
            *self = Self::with_covariance(mean, points, evidence);
        } else if evidence > SPREAD_EVIDENCE && dimension > 1 && norm(&mean) > 0.0 {
            *self = Self::along_its_mean(mean, points, evidence, scatter);
        } else {
            self.mean = mean;
        }
    }

    /// Moves its mean by the part of `shift` that is square to all its axes.
    fn move_across_axes(&mut self, mut shift: Vec<f64>) {
        for (axis, _) in &self.axes {
            let along = dot(&shift, axis);
            add_to(&mut shift, -along, axis);
        }
        add_to(&mut self.mean, 1.0, &shift);
    }

    /// With an axis for each eigenvalue of the points' covariance that differs from the bulk of them.
    fn with_covariance(mean: Vec<f64>, points: &Weighted, evidence: f64) -> Self {
        /// Up to this dimension there is no bulk, and every eigenvalue gets an axis.
        const FEW_DIMENSIONS: usize = 3;
        let dimension = mean.len();
        let pairs = symmetric_eigen(covariance_about(&mean, points));
        // Eigenvalues within Marchenko and Pastur's band about the middle one do not differ from it.
        let middle = pairs[dimension / 2].0;
        let band = 3.0 * (dimension as f64 / evidence).sqrt();
        let mut bulk = Vec::new();
        let mut axes = Vec::new();
        for (variance, axis) in pairs {
            if dimension > FEW_DIMENSIONS && ln(variance / middle).abs() <= band {
                bulk.push(variance);
            } else {
                axes.push((axis, cautious_std(variance.max(0.0))));
            }
        }
        let base = if bulk.is_empty() { 1.0 } else { (bulk.iter().sum::<f64>() / bulk.len() as f64).sqrt() };
        Self::new(mean, base, axes)
    }

    /// With one axis, from the origin to its mean. `scatter` is the sum of the variances.
    fn along_its_mean(mean: Vec<f64>, points: &Weighted, evidence: f64, scatter: f64) -> Self {
        const LEAST_BASE: f64 = 0.05;
        let length = norm(&mean);
        let axis = scaled(&mean, 1.0 / length);
        let seen: f64 = points.iter().map(|(point, weight)| weight * square(dot(point, &axis) - length)).sum();
        let along = seen + VARIANCE_ALLOWANCE / evidence;
        let across = (scatter - along).max(0.0) / (mean.len() - 1) as f64;
        let base = across.sqrt().max(LEAST_BASE);
        Self::new(mean, base, vec![(axis, cautious_std(along))])
    }
}

/// For weights that sum to 1.
fn covariance_about(mean: &[f64], points: &Weighted) -> Matrix {
    let dimension = mean.len();
    let mut covariance = vec![vec![0.0; dimension]; dimension];
    let mut offset = vec![0.0; dimension];
    for (point, weight) in points {
        offset.copy_from_slice(point);
        add_to(&mut offset, -1.0, mean);
        for (row, x) in covariance.iter_mut().zip(&offset) {
            add_to(row, x * weight, &offset);
        }
    }
    covariance
}
