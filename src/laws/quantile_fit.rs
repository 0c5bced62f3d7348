//! A law's parameters from quantiles or return levels, by least squares on the values.

use super::coordinates::Coordinates;
use super::law::{Law, Outline};
use crate::diagnostic::Fault;
use crate::numeric::incomplete::Tail;
use crate::numeric::linear::{dot, plus, symmetric_eigen};
use crate::numeric::math::square;
use crate::numeric::summary::Moments;
use crate::numeric::{normal, optimise};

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
        let message = format!("the {} law needs at least {unknowns} points, not {}", law.name(), points.len());
        return Err(Fault::new(message).hint("add points, or give its parameters"));
    }
    let mut points = points.to_vec();
    points.sort_by(|a, b| a.score().total_cmp(&b.score()));
    if !points.windows(2).all(|pair| pair[0].score() < pair[1].score() && pair[0].value <= pair[1].value) {
        return Err(Fault::new("the values must rise with the probability or the return period")
            .hint("each pair is [probability or period, value]; for minima use `quantiles`"));
    }
    let no_law = || Fault::new(format!("no {} law passes near these points", law.name())).hint("try another law");
    let values: Vec<f64> = points.iter().map(|point| point.value).collect();
    let first = points[0];
    let last = points[points.len() - 1];
    let std = (last.value - first.value) / (last.score() - first.score());
    let std = if std.is_finite() { std } else { first.value.abs() };
    let outline = Outline { mean: Moments::of(&values).mean, std, least: first.value, greatest: last.value };
    let coordinates = Coordinates::new(law, fixed, outline).ok_or_else(no_law)?;
    let fitted = |at: &[f64]| -> Vec<f64> {
        let parameters = coordinates.parameters(at);
        let quantile = |point: &QuantilePoint| Some(law.quantile(parameters.as_ref()?, point.tail, point.probability));
        points.iter().map(|point| quantile(point).unwrap_or(f64::NAN)).collect()
    };
    // A first search on compressed values copes with points many decades apart.
    let unit = values.iter().map(|x| x.abs()).filter(|x| *x > 0.0).fold(std, f64::min);
    let compressed = |at: &[f64]| -> f64 {
        fitted(at).iter().zip(&values).map(|(x, y)| square(libm::asinh(x / unit) - libm::asinh(y / unit))).sum()
    };
    let (rough, _) = optimise::simplex(compressed, &vec![0.0; unknowns], 0.3, 1e-8);
    let residuals = |at: &[f64]| -> Vec<f64> { fitted(at).iter().zip(&values).map(|(x, y)| (x - y) / std).collect() };
    let best = least_squares(residuals, rough);
    // With no spare point the law must pass through them all; otherwise it must at least follow them.
    let allowed = if points.len() == unknowns { 1e-6 } else { 0.5 * (last.value - first.value) / std };
    if !residuals(&best).iter().all(|residual| residual.abs() <= allowed) {
        return Err(no_law());
    }
    coordinates.parameters(&best).ok_or_else(no_law)
}

/// Gauss-Newton steps, halved until they help.
fn least_squares(residuals: impl Fn(&[f64]) -> Vec<f64>, mut at: Vec<f64>) -> Vec<f64> {
    const STEP: f64 = 1e-5;
    let size = |at: &[f64]| residuals(at).iter().map(|r| r * r).sum::<f64>();
    for _ in 0..200 {
        let here = residuals(&at);
        let columns: Vec<Vec<f64>> = (0..at.len())
            .map(|i| {
                let unit: Vec<f64> = (0..at.len()).map(|j| f64::from(i == j)).collect();
                let above = residuals(&plus(&at, STEP, &unit));
                let below = residuals(&plus(&at, -STEP, &unit));
                above.iter().zip(below).map(|(a, b)| (a - b) / (2.0 * STEP)).collect()
            })
            .collect();
        let gradient: Vec<f64> = columns.iter().map(|column| dot(column, &here)).collect();
        let normal_matrix = columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
        let step = (symmetric_eigen(normal_matrix).iter().filter(|(value, _)| *value > 1e-24))
            .fold(vec![0.0; at.len()], |step, (value, axis)| plus(&step, -dot(axis, &gradient) / value, axis));
        let limit = dot(&here, &here) * (1.0 + 1e-13);
        let mut trials = (0..30).map(|halvings| plus(&at, 1.0 / f64::from(1 << halvings), &step));
        let Some(next) = trials.find(|trial| size(trial) <= limit) else { break };
        at = next;
        if dot(&step, &step) < 1e-22 {
            break;
        }
    }
    at
}
