//! The laws round a fit, in coordinates that keep the ridges of the likelihood straight far from the maximum.

use super::Fitted;
use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::{Law, LawName, Role, are_valid};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::exp;

/// A location is followed for 4 million spreads, and a positive parameter by a factor of 1e43.
const FARTHEST_LOCATION: f64 = 16.0;
const FARTHEST_FACTOR: f64 = 100.0;
/// A shape that leads to another law is followed by a factor of 10,000, by when the two laws are one.
const FARTHEST_SHAPE: f64 = 9.2;
/// A chance of living until entry that is any smaller is about to underflow.
const LEAST_SURVIVAL: f64 = 1e-200;
/// Two quantiles that differ by less than this share have lost their digits.
const LEAST_SEPARATION: f64 = 1e-9;
/// The two anchors lie at these shares of the probability that the data span.
const ANCHOR_SHARES: [f64; 2] = [0.15, 0.85];
/// A mode past a bound by less than this share of the width stands for one on it, so that a search can slide along
/// that edge.
const MODE_OVERSHOOT: f64 = 0.1;

/// For a law with a location, a scale and shapes. The data fix two quantiles among them whatever the shapes are, so
/// the first of these stands for the location, and the distance to the second for the scale.
struct Anchors {
    /// The positions of the location and the scale; for the beta law, of its bounds.
    positions: [usize; 2],
    probabilities: [f64; 2],
    values: [f64; 2],
}

impl Anchors {
    fn of(fit: &Fitted, sample: &Sample) -> Option<Self> {
        let positions = match (fit.name, fit.adjusted.len()) {
            (LawName::Gev, 3) => [0, 1],
            (LawName::Student, 3) => [1, 2],
            (LawName::Weibull3, 3) => [2, 1],
            (LawName::Beta, 4) => [2, 3],
            _ => return None,
        };
        let first = fit.distribution.tails(sample.first_failure()).0;
        let last = fit.distribution.tails(sample.last_alive()).0;
        let probabilities = ANCHOR_SHARES.map(|share| first + share * (last - first));
        let values = probabilities.map(|p| fit.distribution.quantile(Tail::Lower, p));
        (values[1] > values[0]).then_some(Self { positions, probabilities, values })
    }

    /// Sets the location and the scale of `parameters`, whose shapes are given; to NaN if they cannot be computed.
    fn place(&self, fit: &Fitted, point: &[f64], parameters: &mut [f64]) {
        let [location, scale] = self.positions;
        parameters[location] = 0.0;
        parameters[scale] = 1.0;
        let [low, high] = self.probabilities.map(|p| fit.distribution.law.quantile(parameters, Tail::Lower, p));
        let width = self.values[1] - self.values[0];
        let is_separate = high - low > LEAST_SEPARATION * low.abs();
        parameters[scale] = if is_separate { width * exp(point[scale]) / (high - low) } else { f64::NAN };
        parameters[location] = self.values[0] + width * libm::sinh(point[location]) - parameters[scale] * low;
        if fit.name == LawName::Beta {
            parameters[scale] += parameters[location];
        }
    }
}

/// The origin is the estimate.
pub struct Chart<'f> {
    fit: &'f Fitted,
    sample: &'f Sample,
    spread: f64,
    anchors: Option<Anchors>,
    /// Those of `least_shapes` that the estimate keeps to.
    least_shapes: Vec<(usize, f64)>,
}

/// The positions of the shapes that must stay above a value, each with that value. Below it the density is infinite at
/// a bound that is free to meet a failure, so that the likelihood has no maximum (Smith 1985).
pub fn least_shapes(name: LawName, adjusted: &[usize], sample: &Sample) -> Vec<(usize, f64)> {
    // A bound cannot meet a failure if another record lies beyond it.
    let opens_below = sample.exact.values.first() == Some(&sample.first_failure());
    let opens_above = sample.exact.values.last() == Some(&sample.last_alive());
    let mut limits = Vec::new();
    if matches!(name, LawName::Gev | LawName::GeneralizedPareto) && opens_above {
        limits.push((2, -1.0));
    }
    if matches!(name, LawName::Weibull3 | LawName::Beta) && opens_below && adjusted.contains(&2) {
        limits.push((0, 1.0));
    }
    if name == LawName::Beta && opens_above && adjusted.contains(&3) {
        limits.push((1, 1.0));
    }
    limits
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
        Self {
            fit,
            sample,
            spread: spread_of(fit.distribution.law, estimate),
            anchors: Anchors::of(fit, sample),
            least_shapes,
        }
    }

    pub fn least_shapes(&self) -> &[(usize, f64)] {
        &self.least_shapes
    }

    /// The point of a law whose fitted parameters are all locations.
    pub fn point_of_locations(&self, parameters: &[f64]) -> Vec<f64> {
        let estimate = &self.fit.distribution.parameters;
        let coordinate = |index: &usize| libm::asinh((parameters[*index] - estimate[*index]) / self.spread);
        self.fit.adjusted.iter().map(coordinate).collect()
    }

    /// The law's parameters at a point.
    pub fn parameters(&self, point: &[f64]) -> Vec<f64> {
        let mut parameters = self.fit.distribution.parameters.clone();
        for (index, coordinate) in self.fit.adjusted.iter().zip(point) {
            let estimate = parameters[*index];
            parameters[*index] = match self.fit.role(*index) {
                Role::Location => estimate + self.spread * libm::sinh(*coordinate),
                Role::Positive => estimate * exp(*coordinate),
                Role::Free => estimate + libm::sinh(*coordinate),
            };
        }
        if let Some(anchors) = &self.anchors {
            anchors.place(self.fit, point, &mut parameters);
        }
        if let (LawName::Triangular | LawName::Pert, [lower, mode, upper]) = (self.fit.name, &mut parameters[..]) {
            let on_edge = mode.max(*lower).min(*upper);
            if (*mode - on_edge).abs() < MODE_OVERSHOOT * (*upper - *lower) {
                *mode = on_edge;
            }
        }
        parameters
    }

    /// How far the coordinate at `position` is followed.
    fn farthest(&self, position: usize) -> f64 {
        match self.fit.role(self.fit.adjusted[position]) {
            Role::Positive => FARTHEST_FACTOR,
            Role::Location | Role::Free => FARTHEST_LOCATION,
        }
    }

    fn is_remote(&self, point: &[f64]) -> bool {
        let limiting_shapes = match self.fit.name {
            LawName::Weibull3 | LawName::Student | LawName::Gamma => 1,
            LawName::Beta => 2,
            _ => 0,
        };
        point.iter().take(limiting_shapes).any(|x| x.abs() > FARTHEST_SHAPE)
            || point.iter().enumerate().any(|(position, x)| x.abs() > self.farthest(position))
    }

    /// Minus infinity where the data rule the law out, and NaN where it is too remote to compute.
    pub fn log_likelihood(&self, point: &[f64]) -> f64 {
        if self.is_remote(point) {
            return f64::NAN;
        }
        let law = self.fit.distribution.law;
        let parameters = self.parameters(point);
        if parameters.iter().any(|parameter| !parameter.is_finite()) {
            return f64::NAN;
        }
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
