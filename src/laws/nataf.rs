//! Nataf's model: the correlation of the underlying normals that gives two variables a wanted correlation.
//!
//! A variable is expanded in Hermite polynomials of its score. By Mehler's formula, two such series with
//! coefficients a and b, on normals of correlation r, have correlation sum over k of a_k b_k r^k.

use super::distribution::Distribution;
use crate::numeric::math::{sin, square};
use crate::numeric::{normal, roots};

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Pearson,
    Spearman,
}

/// The coefficients from order 1 up, scaled so that their squares sum to 1.
#[derive(Clone)]
pub struct Series(pub Vec<f64>);

/// Orthonormal Hermite polynomials at some scores, each times a weight, one order after another.
struct Hermite {
    scores: Vec<f64>,
    current: Vec<f64>,
    previous: Vec<f64>,
    order: f64,
}

impl Hermite {
    fn new(scores: Vec<f64>, weights: Vec<f64>) -> Self {
        Self { previous: vec![0.0; scores.len()], scores, current: weights, order: 0.0 }
    }

    fn sum_and_advance(&mut self) -> f64 {
        let sum = self.current.iter().sum();
        let back = self.order.sqrt();
        let scale = 1.0 / (self.order + 1.0).sqrt();
        for ((z, current), previous) in self.scores.iter().zip(&mut self.current).zip(&mut self.previous) {
            (*previous, *current) = (*current, (z * *current - back * *previous) * scale);
        }
        self.order += 1.0;
        sum
    }
}

impl Series {
    /// The series of a normal variable.
    pub fn linear() -> Self {
        Self(vec![1.0])
    }

    /// `None` if what is measured has no finite, non-zero variance.
    pub fn of(distribution: &Distribution, measure: Measure) -> Option<Self> {
        if let Some(steps) = distribution.steps(9.0) {
            return Self::of_steps(steps, measure);
        }
        if measure == Measure::Pearson && distribution.law.name() == "normal" && distribution.bounds().is_none() {
            return Some(Self::linear());
        }
        if measure == Measure::Pearson && !distribution.moments().1.is_finite() {
            return None;
        }
        // The trapezium rule converges geometrically on a smooth function times a normal density.
        const STEP: f64 = 1.0 / 16.0;
        let scores: Vec<f64> = (-224..=224).map(|i| STEP * f64::from(i)).collect();
        let value = |z: f64| if measure == Measure::Pearson { distribution.at_score(z) } else { normal::cdf(z) };
        let points: Vec<(f64, f64)> = scores.iter().map(|z| (value(*z), STEP * normal::pdf(*z))).collect();
        let (mean, variance) = weighted_moments(&points);
        let mut hermite = Hermite::new(scores, points.iter().map(|(x, weight)| (x - mean) * weight).collect());
        hermite.sum_and_advance();
        Self::collect(variance, 120, |_| hermite.sum_and_advance())
    }

    /// By parts, a staircase's coefficient of order k is a sum over its jumps at order k - 1.
    fn of_steps(steps: Vec<(f64, f64)>, measure: Measure) -> Option<Self> {
        let mut below = 0.0;
        let mut points = Vec::new();
        for (value, end) in &steps {
            let up_to = normal::cdf(*end);
            points.push((if measure == Measure::Pearson { *value } else { 0.5 * (below + up_to) }, up_to - below));
            below = up_to;
        }
        let scores: Vec<f64> = steps.iter().map(|step| step.1.clamp(-30.0, 30.0)).take(steps.len() - 1).collect();
        let jumps = points.windows(2).zip(&scores).map(|(pair, z)| (pair[1].0 - pair[0].0) * normal::pdf(*z)).collect();
        let mut hermite = Hermite::new(scores, jumps);
        Self::collect(weighted_moments(&points).1, 3000, |order| hermite.sum_and_advance() / order.sqrt())
    }

    fn collect(variance: f64, most: usize, mut coefficient: impl FnMut(f64) -> f64) -> Option<Self> {
        let mut terms = Vec::new();
        let mut unexplained = 1.0;
        while terms.len() < most && unexplained > 1e-14 {
            let term = coefficient(terms.len() as f64 + 1.0) / variance.sqrt();
            unexplained -= term * term;
            terms.push(term);
        }
        // What the series has not reached goes in one last term, which matters only as r nears 1.
        terms.push(unexplained.max(0.0).sqrt());
        variance.is_normal().then_some(Self(terms))
    }

    /// The correlation of the two variables when their normals have correlation `r`.
    pub fn correlation(&self, other: &Self, r: f64) -> f64 {
        self.0.iter().zip(&other.0).rev().fold(0.0, |sum, (a, b)| (sum + a * b) * r)
    }

    /// The normals' correlation that gives `wanted`, or else the least and greatest that can be reached.
    pub fn normal_correlation(&self, other: &Self, wanted: f64) -> Result<f64, [f64; 2]> {
        let reach = [-1.0, 1.0].map(|r| self.correlation(other, r));
        match reach.iter().position(|end| (end - wanted).abs() < 1e-9) {
            Some(end) => Ok([-1.0, 1.0][end]),
            None => roots::root(|r| self.correlation(other, r) - wanted, -1.0, 1.0, 1e-16).ok_or(reach),
        }
    }
}

/// The normals' correlation for Spearman's coefficient between two continuous variables.
pub fn from_spearman(rank_correlation: f64) -> f64 {
    if rank_correlation.abs() == 1.0 {
        rank_correlation
    } else {
        2.0 * sin(std::f64::consts::PI * rank_correlation / 6.0)
    }
}

fn weighted_moments(points: &[(f64, f64)]) -> (f64, f64) {
    let mean: f64 = points.iter().map(|(x, weight)| x * weight).sum();
    (mean, points.iter().map(|(x, weight)| square(x - mean) * weight).sum())
}
