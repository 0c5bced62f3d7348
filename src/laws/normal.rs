//! The normal law.

use super::law::{ByMoments, Law, Parameter, Score, unpack};
use super::rule::Rule;
use crate::formula::Expr;
use crate::numeric::math::ln;
use crate::numeric::normal;

pub struct Normal;

impl Law for Normal {
    fn name(&self) -> &'static str {
        "normal"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("mean"), Parameter::positive("std")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [mean, std] = unpack(parameters);
        (normal::cdf((x - mean) / std), normal::cdf((mean - x) / std))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [mean, std] = unpack(parameters);
        normal::ln_pdf((x - mean) / std) - ln(std)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        (parameters[0], parameters[1])
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [mean, std] = unpack(parameters);
        Some(mean + std * score.z())
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        parameters.copy_from_slice(&[mean, std]);
        Vec::new()
    }
}
