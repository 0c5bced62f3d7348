//! A law's parameters from quantiles or return levels, by least squares on the values.

use super::coordinates::Coordinates;
use super::law::{ByMoments, Law, Outline};
use crate::diagnostic::{Fault, fault};
use crate::message::message;
use crate::numeric::incomplete::Tail;
use crate::numeric::least_squares::gauss_newton;
use crate::numeric::math::square;
use crate::numeric::summary::Moments;
use crate::numeric::{normal, optimise, sorting};

/// The first step and the tolerance of the rough search, in coordinates of order one.
const ROUGH_STEP: f64 = 0.3;
const ROUGH_TOLERANCE: f64 = 1e-8;
/// With no spare point the law must pass through them all, to this many standard deviations.
const MISS_WITHOUT_SPARE_POINTS: f64 = 1e-6;
/// Otherwise it must at least follow them, to this share of their range.
const MISS_WITH_SPARE_POINTS: f64 = 0.5;

/// A value, with the probability of one of its tails.
#[derive(Clone, Copy)]
pub struct QuantilePoint {
    pub tail: Tail,
    pub probability: f64,
    pub value: f64,
}

impl QuantilePoint {
    fn score(&self) -> f64 {
        self.tail.sign() * normal::quantile(self.probability)
    }
}

/// Fills in the parameters that are NaN in `fixed`.
pub fn fit_quantiles(law: &'static dyn Law, fixed: &[f64], points: &[QuantilePoint]) -> Result<Vec<f64>, Fault> {
    let unknowns = fixed.iter().filter(|value| value.is_nan()).count();
    if points.len() < unknowns {
        let fault = fault!("law-too-few-points", law = law.title(), needed = unknowns, given = points.len());
        let spread_would_do = points.len() == 1 && law.by_moments() == ByMoments::MeanAndSpread;
        return Err(if spread_would_do { fault.hint(message!("law-add-spread-or-point")) } else { fault });
    }
    let mut points = points.to_vec();
    sorting::sort_by_number(&mut points, QuantilePoint::score);
    if !points.windows(2).all(|pair| pair[0].score() < pair[1].score() && pair[0].value <= pair[1].value) {
        return Err(fault!("law-points-do-not-rise"));
    }
    let fitted = QuantileFit::new(law, fixed, points).and_then(|fit| fit.solve());
    fitted.ok_or_else(|| fault!("law-misses-points", law = law.title()))
}

/// The standard deviation is that of the normal law through the first and the last of the rising `points`.
fn outline_of(points: &[QuantilePoint]) -> Outline {
    let values: Vec<f64> = points.iter().map(|point| point.value).collect();
    let first = points[0];
    let last = points[points.len() - 1];
    let slope = (last.value - first.value) / (last.score() - first.score());
    let std = if slope.is_finite() { slope } else { first.value.abs() };
    Outline { mean: Moments::of(&values).mean, std, least: first.value, greatest: last.value }
}

struct QuantileFit {
    /// In rising order.
    points: Vec<QuantilePoint>,
    outline: Outline,
    coordinates: Coordinates,
}

impl QuantileFit {
    fn new(law: &'static dyn Law, fixed: &[f64], points: Vec<QuantilePoint>) -> Option<Self> {
        let outline = outline_of(&points);
        let coordinates = Coordinates::new(law, fixed, outline)?;
        Some(Self { points, outline, coordinates })
    }

    /// The parameters, if the law comes near enough to the points.
    fn solve(&self) -> Option<Vec<f64>> {
        let best = gauss_newton(&|at| self.residuals(at), self.rough_search());
        let allowed = self.allowed_residual();
        if !self.residuals(&best).iter().all(|residual| residual.abs() <= allowed) {
            return None;
        }
        self.coordinates.parameters(&best)
    }

    /// A first search on compressed values, which copes with points many decades apart.
    fn rough_search(&self) -> Vec<f64> {
        let sizes = self.points.iter().map(|point| point.value.abs());
        let unit = sizes.filter(|size| *size > 0.0).fold(self.outline.std, f64::min);
        let origin = vec![0.0; self.coordinates.adjustable.len()];
        let (rough, _) = optimise::simplex(|at| self.compressed_misfit(at, unit), &origin, ROUGH_STEP, ROUGH_TOLERANCE);
        rough
    }

    fn compressed_misfit(&self, at: &[f64], unit: f64) -> f64 {
        let compress = |value: f64| libm::asinh(value / unit);
        let pairs = self.quantiles(at).into_iter().zip(&self.points);
        pairs.map(|(fitted, point)| square(compress(fitted) - compress(point.value))).sum()
    }

    /// In standard deviations.
    fn residuals(&self, at: &[f64]) -> Vec<f64> {
        let pairs = self.quantiles(at).into_iter().zip(&self.points);
        pairs.map(|(fitted, point)| (fitted - point.value) / self.outline.std).collect()
    }

    fn allowed_residual(&self) -> f64 {
        if self.points.len() == self.coordinates.adjustable.len() {
            return MISS_WITHOUT_SPARE_POINTS;
        }
        MISS_WITH_SPARE_POINTS * (self.outline.greatest - self.outline.least) / self.outline.std
    }

    /// The law's value for each point; NaN where the law does not exist.
    fn quantiles(&self, at: &[f64]) -> Vec<f64> {
        let Some(parameters) = self.coordinates.parameters(at) else { return vec![f64::NAN; self.points.len()] };
        let law = self.coordinates.law;
        self.points.iter().map(|point| law.quantile(&parameters, point.tail, point.probability)).collect()
    }
}
