//! The uniform law.

use super::law::{ByMoments, Law, Outline, Parameter, Score, unpack};
use super::rule::Rule;
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::ln;

pub struct Uniform;

impl Law for Uniform {
    fn name(&self) -> &'static str {
        "uniform"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("lower"), Parameter::location("upper")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [lower, upper] = unpack(parameters);
        let below = (x - lower) / (upper - lower);
        let above = (upper - x) / (upper - lower);
        (below.clamp(0.0, 1.0), above.clamp(0.0, 1.0))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [lower, upper] = unpack(parameters);
        if x < lower || x > upper { f64::NEG_INFINITY } else { -ln(upper - lower) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [lower, upper] = unpack(parameters);
        (0.5 * (lower + upper), (upper - lower) / 12f64.sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [lower, upper] = unpack(parameters);
        Some(lower * score.mass(Tail::Upper) + upper * score.mass(Tail::Lower))
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        let [lower, upper] = unpack(parameters);
        vec![Rule::ordered_bounds(lower, upper)]
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let half_width = std * 3f64.sqrt();
        parameters.copy_from_slice(&[mean - half_width, mean + half_width]);
        Vec::new()
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        parameters.copy_from_slice(&[outline.least, outline.greatest]);
    }
}
