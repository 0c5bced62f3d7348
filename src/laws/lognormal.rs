//! The lognormal law.

use super::law::{ByMoments, Law, Parameter, Score, unpack};
use super::rule::Rule;
use super::shifted;
use crate::formula::{Expr, Unary};
use crate::numeric::math::{exp, expm1, ln, square};
use crate::numeric::normal;

pub struct Lognormal;

impl Law for Lognormal {
    fn name(&self) -> &'static str {
        "lognormal"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::free("log_mean"), Parameter::positive("log_std")] }
    }

    fn shifted(&self) -> Option<&'static dyn Law> {
        Some(&shifted::LOGNORMAL)
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [log_mean, log_std] = unpack(parameters);
        let z = if x <= 0.0 { f64::NEG_INFINITY } else { (ln(x) - log_mean) / log_std };
        (normal::cdf(z), normal::cdf(-z))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [log_mean, log_std] = unpack(parameters);
        if x <= 0.0 { f64::NEG_INFINITY } else { normal::ln_pdf((ln(x) - log_mean) / log_std) - ln(log_std) - ln(x) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [log_mean, log_std] = unpack(parameters);
        let mean = exp(log_mean + 0.5 * square(log_std));
        (mean, mean * expm1(square(log_std)).sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [log_mean, log_std] = unpack(parameters);
        Some((log_mean + log_std * score.z()).exp())
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn range_of_mean(&self, _parameters: &[f64]) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let log_variance = (std / mean).pow(2.0).apply(Unary::Log1p);
        parameters.copy_from_slice(&[mean.ln() - 0.5 * log_variance, log_variance.sqrt()]);
        vec![Rule::positive(mean, "mean")]
    }
}
