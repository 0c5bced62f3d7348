//! The gamma law.

use super::law::{ByMoments, Law, Parameter, unpack};
use super::rule::Rule;
use super::shifted;
use crate::formula::Expr;
use crate::numeric::incomplete::{Tail, gamma_quantile, gamma_tails, ln_gamma_kernel};
use crate::numeric::math::ln;

pub struct Gamma;

impl Law for Gamma {
    fn name(&self) -> &'static str {
        "gamma"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("shape"), Parameter::positive("scale")] }
    }

    fn shifted(&self) -> Option<&'static dyn Law> {
        Some(&shifted::GAMMA)
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [shape, scale] = unpack(parameters);
        gamma_tails(shape, x / scale)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [shape, scale] = unpack(parameters);
        if x <= 0.0 { f64::NEG_INFINITY } else { ln_gamma_kernel(shape, x / scale) - ln(x) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [shape, scale] = unpack(parameters);
        (shape * scale, shape.sqrt() * scale)
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let [shape, scale] = unpack(parameters);
        scale * gamma_quantile(shape, tail, p)
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn range_of_mean(&self, _parameters: &[f64]) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let shape = (mean / std).pow(2.0);
        let scale = std / mean * std;
        parameters.copy_from_slice(&[shape, scale]);
        vec![Rule::positive(mean, "mean")]
    }
}
