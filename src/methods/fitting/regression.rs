//! Rank regression: a straight line through the failures on the law's probability paper.

use super::Fitted;
use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::{Distribution, LawName, QuantilePoint, fit_quantiles};
use crate::methods::rank_regression::{Positions, Regress, Ties};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, ln, pow};
use crate::numeric::optimise::simplex;
use crate::numeric::summary::Moments;

#[derive(Clone, Copy)]
pub struct Regression {
    pub positions: Positions,
    pub ties: Ties,
    pub regress: Regress,
}

/// x = intercept + slope y.
struct Line {
    intercept: f64,
    slope: f64,
    r_squared: f64,
}

impl Regression {
    /// Each failure with its plotting position. Suspensions adjust the ranks by Johnson's rule, and come after the
    /// failures at the same value; the median position is Bénard's.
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
            for tie in (0..count as u64).rev() {
                rank += (units + 1.0 - rank) / (1.0 + left);
                left -= 1.0;
                if tie == 0 || self.ties == Ties::Keep {
                    points.push((
                        x,
                        if self.positions == Positions::Mean {
                            rank / (units + 1.0)
                        } else {
                            (rank - 0.3) / (units + 0.4)
                        },
                    ));
                }
            }
        }
        points
    }

    /// `through_origin` leaves the intercept at zero.
    fn line(self, x: &[f64], y: &[f64], through_origin: bool) -> Line {
        let [x_mean, y_mean] = [x, y].map(|values| if through_origin { 0.0 } else { Moments::of(values).mean });
        let product = |a: &[f64], a_mean: f64, b: &[f64], b_mean: f64| {
            a.iter().zip(b).map(|(a, b)| (a - a_mean) * (b - b_mean)).sum::<f64>()
        };
        let xx = product(x, x_mean, x, x_mean);
        let xy = product(x, x_mean, y, y_mean);
        let yy = product(y, y_mean, y, y_mean);
        let slope = if self.regress == Regress::XOnY { xy / yy } else { xx / xy };
        Line { intercept: x_mean - slope * y_mean, slope, r_squared: xy / xx * xy / yy }
    }

    pub(super) fn fit(self, name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, String> {
        let law = name.law();
        let points = self.points(sample);
        let adjusted: Vec<usize> = (0..held.len()).filter(|index| held[*index].is_nan()).collect();
        if sample.exact.values.len() < adjusted.len() {
            return Err(format!("a line for it needs failures at {} different values", adjusted.len()));
        }
        let x: Vec<f64> = points.iter().map(|point| point.0).collect();
        let reduced = |family: LawName, standard: &[f64]| -> Vec<f64> {
            points.iter().map(|point| family.law().quantile(standard, Tail::Lower, point.1)).collect()
        };
        let on_logarithms =
            |y: &[f64], origin: f64| self.line(&x.iter().map(|x| ln(x - origin)).collect::<Vec<_>>(), y, false);
        let parameters = match name {
            LawName::Normal | LawName::Gumbel | LawName::GumbelMin | LawName::Logistic | LawName::Uniform => {
                let Line { intercept, slope, .. } = self.line(&x, &reduced(name, &[0.0, 1.0]), false);
                vec![intercept, if name == LawName::Uniform { intercept + slope } else { slope }]
            }
            LawName::Exponential => {
                let location = held[1];
                let excesses: Vec<f64> = x.iter().map(|x| x - location).collect();
                vec![1.0 / self.line(&excesses, &reduced(name, &[1.0, 0.0]), true).slope, location]
            }
            LawName::Lognormal => {
                let line = on_logarithms(&reduced(LawName::Normal, &[0.0, 1.0]), 0.0);
                vec![line.intercept, line.slope]
            }
            LawName::Loglogistic => {
                let line = on_logarithms(&reduced(LawName::Logistic, &[0.0, 1.0]), 0.0);
                vec![1.0 / line.slope, exp(line.intercept)]
            }
            LawName::Weibull | LawName::Weibull3 => {
                let y = reduced(LawName::GumbelMin, &[0.0, 1.0]);
                let location = if held[2].is_nan() {
                    straightest(&x, |origin| on_logarithms(&y, origin).r_squared)?
                } else {
                    held[2]
                };
                let line = on_logarithms(&y, location);
                vec![1.0 / line.slope, exp(line.intercept), location]
            }
            _ if self.regress == Regress::YOnX => {
                return Err("no paper makes it a straight line; use regress = \"x_on_y\", or `mle`".into());
            }
            _ => {
                let points: Vec<_> = points
                    .iter()
                    .map(|(value, probability)| QuantilePoint {
                        tail: Tail::Lower,
                        probability: *probability,
                        value: *value,
                    })
                    .collect();
                fit_quantiles(law, held, &points).map_err(|fault| fault.message)?
            }
        };
        if !crate::laws::are_valid(law, &parameters) {
            return Err("it cannot take these values".into());
        }
        Ok(Fitted {
            name,
            log_likelihood: log_likelihood(law, &parameters, sample),
            distribution: Distribution::new(law, parameters),
            adjusted,
            peak: None,
        })
    }
}

/// The threshold under the sorted values `x` that makes the plot straightest.
fn straightest(x: &[f64], r_squared: impl Fn(f64) -> f64) -> Result<f64, String> {
    let threshold = |decades: f64| x[0] - (x[x.len() - 1] - x[0]) * pow(10.0, decades);
    let (best, _) = simplex(|decades| -r_squared(threshold(decades[0].clamp(-7.0, 3.0))), &[-1.0], 0.5, 1e-9);
    match (-6.9..2.9).contains(&best[0]) {
        true => Ok(threshold(best[0])),
        false => {
            Err("no location makes the plot straightest: it keeps improving as the location runs to an extreme".into())
        }
    }
}
