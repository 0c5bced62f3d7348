//! Rank regression: a straight line through the failures on the law's probability paper.

use std::ops::Range;

use super::Fitted;
use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::{Distribution, LawName, QuantilePoint, are_valid, fit_quantiles};
use crate::message::{Message, message};
use crate::methods::rank_regression::{Positions, Regress, Ties};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, ln, pow};
use crate::numeric::optimise::simplex;
use crate::numeric::summary::Moments;

/// The parameters of a standard law: its location and its scale.
const STANDARD: [f64; 2] = [0.0, 1.0];

/// The choices of a rank regression.
#[derive(Clone, Copy)]
pub struct Regression {
    pub positions: Positions,
    pub ties: Ties,
    pub regress: Regress,
}

impl Regression {
    /// Each failure with its plotting position. Suspensions adjust the ranks by Johnson's rule, and come after the
    /// failures at the same value.
    pub fn points(self, sample: &Sample) -> Vec<(f64, f64)> {
        let units = sample.exact.total + sample.right.total;
        let mut suspensions = sample.right.iter().peekable();
        let mut left = units;
        let mut rank = 0.0;
        let mut points = Vec::new();
        for (x, count) in sample.exact.iter() {
            while let Some((_, count)) = suspensions.next_if(|(suspended, _)| *suspended < x) {
                left -= count;
            }
            for ties_to_come in (0..count as u64).rev() {
                rank += (units + 1.0 - rank) / (1.0 + left);
                left -= 1.0;
                if ties_to_come == 0 || self.ties == Ties::Keep {
                    points.push((x, self.position(rank, units)));
                }
            }
        }
        points
    }

    fn position(self, rank: f64, units: f64) -> f64 {
        match self.positions {
            Positions::Mean => rank / (units + 1.0),
            // Bénard's approximation.
            Positions::Median => (rank - 0.3) / (units + 0.4),
        }
    }

    /// Fits the parameters that are NaN in `held`.
    pub(super) fn fit(self, name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, Message> {
        let law = name.law();
        let adjusted: Vec<usize> = (0..held.len()).filter(|index| held[*index].is_nan()).collect();
        if sample.exact.values.len() < adjusted.len() {
            return Err(message!("regression-too-few-values", count = adjusted.len()));
        }
        let (values, probabilities) = self.points(sample).into_iter().unzip();
        let plot = Plot { regress: self.regress, values, probabilities };
        let parameters = plot.parameters(name, held)?;
        if !are_valid(law, &parameters) {
            return Err(message!("regression-values-out-of-reach"));
        }
        Ok(Fitted {
            name,
            log_likelihood: log_likelihood(law, &parameters, sample),
            distribution: Distribution::new(law, parameters),
            adjusted,
            peak: None,
            matched: None,
        })
    }
}

/// x = intercept + slope y.
struct Line {
    intercept: f64,
    slope: f64,
    r_squared: f64,
}

/// The failures, in rising order, with their plotting positions.
struct Plot {
    regress: Regress,
    values: Vec<f64>,
    probabilities: Vec<f64>,
}

impl Plot {
    fn parameters(&self, name: LawName, held: &[f64]) -> Result<Vec<f64>, Message> {
        match name {
            LawName::Normal | LawName::Gumbel | LawName::GumbelMin | LawName::Logistic => {
                let line = self.line(&self.values, &self.reduced(name, STANDARD));
                Ok(vec![line.intercept, line.slope])
            }
            LawName::Uniform => {
                let line = self.line(&self.values, &self.reduced(name, STANDARD));
                Ok(vec![line.intercept, line.intercept + line.slope])
            }
            LawName::Exponential | LawName::Rayleigh => {
                let location = held[1];
                let excesses: Vec<f64> = self.values.iter().map(|x| x - location).collect();
                let line = self.line_through(0.0, 0.0, &excesses, &self.reduced(name, [1.0, 0.0]));
                let rate_or_scale = if name == LawName::Exponential { 1.0 / line.slope } else { line.slope };
                Ok(vec![rate_or_scale, location])
            }
            LawName::Lognormal => {
                let line = self.line_on_logarithms(0.0, &self.reduced(LawName::Normal, STANDARD));
                Ok(vec![line.intercept, line.slope])
            }
            LawName::Loglogistic => {
                let line = self.line_on_logarithms(0.0, &self.reduced(LawName::Logistic, STANDARD));
                Ok(vec![1.0 / line.slope, exp(line.intercept)])
            }
            LawName::Weibull | LawName::Weibull3 => {
                let y = self.reduced(LawName::GumbelMin, STANDARD);
                let location = if held[2].is_nan() { self.straightest_threshold(&y)? } else { held[2] };
                let line = self.line_on_logarithms(location, &y);
                Ok(vec![1.0 / line.slope, exp(line.intercept), location])
            }
            LawName::Frechet => {
                let location = held[2];
                let line = self.line_on_logarithms(location, &self.reduced(LawName::Gumbel, STANDARD));
                Ok(vec![1.0 / line.slope, exp(line.intercept), location])
            }
            _ if self.regress == Regress::YOnX => Err(message!("regression-no-paper")),
            _ => fit_quantiles(name.law(), held, &self.quantiles()).map_err(|fault| fault.message),
        }
    }

    /// The ordinates on a family's paper: the quantiles of its standard law.
    fn reduced(&self, family: LawName, standard: [f64; 2]) -> Vec<f64> {
        self.probabilities.iter().map(|p| family.law().quantile(&standard, Tail::Lower, *p)).collect()
    }

    fn quantiles(&self) -> Vec<QuantilePoint> {
        let points = self.values.iter().zip(&self.probabilities);
        points.map(|(&value, &probability)| QuantilePoint { tail: Tail::Lower, probability, value }).collect()
    }

    fn line(&self, x: &[f64], y: &[f64]) -> Line {
        self.line_through(Moments::of(x).mean, Moments::of(y).mean, x, y)
    }

    /// The line of least squares among those that pass through (`x0`, `y0`).
    fn line_through(&self, x0: f64, y0: f64, x: &[f64], y: &[f64]) -> Line {
        let xx = sum_of_products(x, x0, x, x0);
        let xy = sum_of_products(x, x0, y, y0);
        let yy = sum_of_products(y, y0, y, y0);
        let slope = if self.regress == Regress::XOnY { xy / yy } else { xx / xy };
        Line { intercept: x0 - slope * y0, slope, r_squared: xy / xx * xy / yy }
    }

    fn line_on_logarithms(&self, threshold: f64, y: &[f64]) -> Line {
        let logarithms: Vec<f64> = self.values.iter().map(|x| ln(x - threshold)).collect();
        self.line(&logarithms, y)
    }

    /// The threshold under the values that makes the plot of their logarithms straightest.
    fn straightest_threshold(&self, y: &[f64]) -> Result<f64, Message> {
        /// The threshold's distance under the first value, in decades of the values' range.
        const SEARCHED: Range<f64> = -7.0..3.0;
        /// A search that ends outside this has run to an extreme.
        const ACCEPTED: Range<f64> = -6.9..2.9;
        const START: f64 = -1.0;
        const STEP: f64 = 0.5;
        const TOLERANCE: f64 = 1e-9;
        let first = self.values[0];
        let range = self.values[self.values.len() - 1] - first;
        let threshold = |decades: f64| first - range * pow(10.0, decades.clamp(SEARCHED.start, SEARCHED.end));
        let cost = |point: &[f64]| -self.line_on_logarithms(threshold(point[0]), y).r_squared;
        let (best, _) = simplex(cost, &[START], STEP, TOLERANCE);
        if ACCEPTED.contains(&best[0]) { Ok(threshold(best[0])) } else { Err(message!("regression-no-location")) }
    }
}

fn sum_of_products(a: &[f64], a_origin: f64, b: &[f64], b_origin: f64) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - a_origin) * (b - b_origin)).sum()
}
