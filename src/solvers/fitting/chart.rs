//! The laws round a fit, in coordinates that keep the ridges of the likelihood straight far from the summit.

use super::Fitted;
use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::{Law, LawName, Role, are_valid};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, square};

/// A location is followed for 4 million spreads, and a positive parameter by a factor of 1e43.
const FARTHEST_LOCATION: f64 = 16.0;
const FARTHEST_FACTOR: f64 = 100.0;
/// A shape that leads to another law is followed by a factor of 10,000, by when the two laws are one.
const FARTHEST_SHAPE: f64 = 9.2;
/// A chance of living until entry that is any smaller is about to underflow.
const LEAST_SURVIVAL: f64 = 1e-200;

/// The origin is the estimate.
pub struct Chart<'f> {
    fit: &'f Fitted,
    sample: &'f Sample,
    spread: f64,
    /// The shapes that must stay above a value, below which the density is infinite at a bound that is free to meet
    /// a failure, so that the likelihood has no maximum (Smith 1985).
    least_shapes: Vec<(usize, f64)>,
}

pub fn least_shapes(name: LawName, adjusted: &[usize], sample: &Sample) -> Vec<(usize, f64)> {
    // Each shape, its least value, and the parameter that moves the bound.
    let limits: &[(usize, f64, usize)] = match name {
        _ if sample.exact.values.is_empty() => &[],
        LawName::Gev | LawName::GeneralizedPareto => &[(2, -1.0, 1)],
        LawName::Weibull3 => &[(0, 1.0, 2)],
        LawName::Beta => &[(0, 1.0, 2), (1, 1.0, 3)],
        _ => &[],
    };
    limits.iter().filter(|(.., bound)| adjusted.contains(bound)).map(|(shape, least, _)| (*shape, *least)).collect()
}

/// The distance between the quartiles.
pub fn spread_of(law: &dyn Law, parameters: &[f64]) -> f64 {
    law.quantile(parameters, Tail::Upper, 0.25) - law.quantile(parameters, Tail::Lower, 0.25)
}

impl<'f> Chart<'f> {
    pub fn new(fit: &'f Fitted, sample: &'f Sample) -> Self {
        let estimate = &fit.distribution.parameters;
        let mut least_shapes = least_shapes(fit.name, &fit.adjusted, sample);
        least_shapes.retain(|(shape, least)| estimate[*shape] > *least);
        Self { fit, sample, spread: spread_of(fit.distribution.law, estimate), least_shapes }
    }

    pub fn least_shapes(&self) -> &[(usize, f64)] {
        &self.least_shapes
    }

    /// The point of a law whose fitted parameters are all locations.
    pub fn point_of_locations(&self, parameters: &[f64]) -> Vec<f64> {
        let estimate = &self.fit.distribution.parameters;
        self.fit
            .adjusted
            .iter()
            .map(|index| libm::asinh((parameters[*index] - estimate[*index]) / self.spread))
            .collect()
    }

    fn moved(&self, location: f64, coordinate: f64) -> f64 {
        location + self.spread * libm::sinh(coordinate)
    }

    pub fn parameters(&self, point: &[f64]) -> Vec<f64> {
        let mut parameters = self.fit.distribution.parameters.clone();
        match (self.fit.name, point.len()) {
            (LawName::Weibull3, 3) => return self.weibull(point),
            (LawName::Beta, 4) => return self.beta(point),
            _ => {}
        }
        for (index, coordinate) in self.fit.adjusted.iter().zip(point) {
            let estimate = parameters[*index];
            parameters[*index] = match self.fit.distribution.law.parameters()[*index].role {
                Role::Location => self.moved(estimate, *coordinate),
                Role::Positive => estimate * exp(*coordinate),
                Role::Free => estimate + libm::sinh(*coordinate),
            };
        }
        parameters
    }

    /// By the shape, and the scale and location of the Gumbel law to which it tends.
    fn weibull(&self, point: &[f64]) -> Vec<f64> {
        let estimate = &self.fit.distribution.parameters;
        let scale = estimate[1] * exp(point[0] + point[1]);
        let centre = self.moved(estimate[2] + estimate[1], point[2]);
        vec![estimate[0] * exp(point[0]), scale, centre - scale]
    }

    /// By the two shapes, the mean and the standard deviation.
    fn beta(&self, point: &[f64]) -> Vec<f64> {
        let estimate = &self.fit.distribution.parameters;
        let (mean, std) = self.fit.distribution.law.moments(estimate);
        let alpha = estimate[0] * exp(point[0]);
        let beta = estimate[1] * exp(point[1]);
        let width = std * exp(point[3]) * (square(alpha + beta) * (alpha + beta + 1.0) / (alpha * beta)).sqrt();
        let mean = self.moved(mean, point[2]);
        vec![alpha, beta, mean - width * alpha / (alpha + beta), mean + width * beta / (alpha + beta)]
    }

    fn is_remote(&self, point: &[f64]) -> bool {
        let limiting_shapes = match self.fit.name {
            LawName::Weibull3 | LawName::Student => 1,
            LawName::Beta if point.len() > 2 => 2,
            _ => 0,
        };
        let farthest = |position: usize| match self.fit.distribution.law.parameters()[self.fit.adjusted[position]].role
        {
            Role::Positive => FARTHEST_FACTOR,
            Role::Location | Role::Free => FARTHEST_LOCATION,
        };
        point.iter().take(limiting_shapes).any(|x| *x > FARTHEST_SHAPE)
            || point.iter().enumerate().any(|(position, x)| x.abs() > farthest(position))
    }

    /// Minus infinity where the data rule the law out, and NaN where it is too remote to compute.
    pub fn log_likelihood(&self, point: &[f64]) -> f64 {
        if self.is_remote(point) {
            return f64::NAN;
        }
        let (law, parameters) = (self.fit.distribution.law, self.parameters(point));
        if self.least_shapes.iter().any(|(shape, least)| parameters[*shape] < *least) || !are_valid(law, &parameters) {
            return f64::NEG_INFINITY;
        }
        if let Some(entry) = self.sample.entries.values.last()
            && law.tails(&parameters, *entry).1 < LEAST_SURVIVAL
        {
            let is_beyond_the_bound = *entry >= law.quantile(&parameters, Tail::Upper, 0.0);
            return if is_beyond_the_bound { f64::NEG_INFINITY } else { f64::NAN };
        }
        log_likelihood(law, &parameters, self.sample)
    }
}
