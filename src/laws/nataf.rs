//! Nataf's model: the correlation of the underlying normals that gives two variables a wanted correlation.
//!
//! A variable is expanded in Hermite polynomials of its score. By Mehler's formula, two such series with
//! coefficients a and b, on normals of correlation r, have correlation sum over k of a_k b_k r^k.

use super::distribution::Distribution;
use crate::numeric::math::sin;
use crate::numeric::summary::weighted_moments;
use crate::numeric::{normal, quadrature, roots, sorting};

/// The steps of a discrete law are taken out to this score.
const REACH_OF_STEPS: f64 = 9.0;
/// The series of a staircase converges slowly, so it gets far more terms than that of a smooth function.
const MOST_SMOOTH_TERMS: usize = 120;
const MOST_CORNERED_TERMS: usize = 1000;
const MOST_STAIRCASE_TERMS: usize = 3000;
/// A series ends once it leaves no more than this share of the variance.
const NEGLIGIBLE_VARIANCE: f64 = 1e-14;

/// What a correlation is of: the values (Pearson), or their ranks (Spearman).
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
            let next = (z * *current - back * *previous) * scale;
            *previous = *current;
            *current = next;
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
        if let Some(steps) = distribution.steps(REACH_OF_STEPS) {
            return Self::of_steps(steps, measure);
        }
        if measure == Measure::Pearson && distribution.law.name() == "normal" && distribution.bounds().is_none() {
            return Some(Self::linear());
        }
        if measure == Measure::Pearson && !distribution.moments().1.is_finite() {
            return None;
        }
        if measure == Measure::Pearson && distribution.corners().is_some() {
            return Self::of_cornered(distribution);
        }
        Self::of_smooth(distribution, measure)
    }

    /// By Gauss's rule, on panels that end at the corners.
    fn of_cornered(distribution: &Distribution) -> Option<Self> {
        /// About one wave of the last polynomial.
        const PANEL: f64 = 0.25;
        /// Out to a score of 12.
        const PANELS_EACH_SIDE: i32 = 48;
        let mut ends = distribution.scores_of_corners();
        ends.retain(|score| score.abs() < PANEL * f64::from(PANELS_EACH_SIDE));
        ends.extend((-PANELS_EACH_SIDE..=PANELS_EACH_SIDE).map(|i| PANEL * f64::from(i)));
        sorting::sort_numbers(&mut ends);
        let mut scores = Vec::new();
        let mut points = Vec::new();
        for panel in ends.windows(2) {
            for (z, weight) in quadrature::points(panel[0], panel[1], 1) {
                scores.push(z);
                points.push((distribution.at_score(z), weight * normal::pdf(z)));
            }
        }
        Self::of_points(scores, &points, MOST_CORNERED_TERMS)
    }

    /// By the trapezium rule, which converges geometrically on a smooth function times a normal density.
    fn of_smooth(distribution: &Distribution, measure: Measure) -> Option<Self> {
        const STEP: f64 = 1.0 / 16.0;
        /// Out to a score of 14.
        const STEPS_EACH_SIDE: i32 = 224;
        let scores: Vec<f64> = (-STEPS_EACH_SIDE..=STEPS_EACH_SIDE).map(|i| STEP * f64::from(i)).collect();
        let value = |z: f64| if measure == Measure::Pearson { distribution.at_score(z) } else { normal::cdf(z) };
        let points: Vec<(f64, f64)> = scores.iter().map(|z| (value(*z), STEP * normal::pdf(*z))).collect();
        Self::of_points(scores, &points, MOST_SMOOTH_TERMS)
    }

    /// From a quadrature: at each of its `scores`, the value and its probability.
    fn of_points(scores: Vec<f64>, points: &[(f64, f64)], most_terms: usize) -> Option<Self> {
        let (mean, variance) = weighted_moments(points);
        let mut hermite = Hermite::new(scores, points.iter().map(|(x, weight)| (x - mean) * weight).collect());
        // Order 0 is the mean, which is no part of the series.
        hermite.sum_and_advance();
        Self::collect(variance, most_terms, |_| hermite.sum_and_advance())
    }

    /// By parts, a staircase's coefficient of order k is a sum over its jumps at order k - 1.
    fn of_steps(steps: Vec<(f64, f64)>, measure: Measure) -> Option<Self> {
        let mut below = 0.0;
        let mut points = Vec::new();
        for (value, end) in &steps {
            let up_to = normal::cdf(*end);
            let height = if measure == Measure::Pearson { *value } else { 0.5 * (below + up_to) };
            points.push((height, up_to - below));
            below = up_to;
        }
        let mut scores = Vec::new();
        let mut jumps = Vec::new();
        for (pair, (_, end)) in points.windows(2).zip(&steps) {
            let score = end.clamp(-30.0, 30.0);
            scores.push(score);
            jumps.push((pair[1].0 - pair[0].0) * normal::pdf(score));
        }
        let (_, variance) = weighted_moments(&points);
        let mut hermite = Hermite::new(scores, jumps);
        Self::collect(variance, MOST_STAIRCASE_TERMS, |order| hermite.sum_and_advance() / order.sqrt())
    }

    fn collect(variance: f64, most: usize, mut coefficient: impl FnMut(f64) -> f64) -> Option<Self> {
        let mut terms = Vec::new();
        let mut unexplained = 1.0;
        while terms.len() < most && unexplained > NEGLIGIBLE_VARIANCE {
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
        /// A correlation this near the least or the greatest is taken for it.
        const AT_THE_END: f64 = 1e-9;
        let least = self.correlation(other, -1.0);
        let greatest = self.correlation(other, 1.0);
        if (least - wanted).abs() < AT_THE_END {
            return Ok(-1.0);
        }
        if (greatest - wanted).abs() < AT_THE_END {
            return Ok(1.0);
        }
        roots::root(|r| self.correlation(other, r) - wanted, -1.0, 1.0, 1e-16).ok_or([least, greatest])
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
