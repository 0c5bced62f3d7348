//! The logistic law, and the log-logistic law of a variable whose logarithm follows it.

use std::f64::consts::PI;

use super::law::{ByMoments, Law, Outline, Parameter, Rule, Score};
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{ln, log1p, logistic, sin, softplus, square};

fn log_odds(score: Score) -> Expr {
    score.ln_mass(Tail::Lower) - score.ln_mass(Tail::Upper)
}

fn standard_ln_pdf(y: f64) -> f64 {
    -softplus(y) - softplus(-y)
}

pub struct Logistic;

impl Law for Logistic {
    fn name(&self) -> &'static str {
        "logistic"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("location"), Parameter::positive("scale")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let location = parameters[0];
        let scale = parameters[1];
        (logistic((x - location) / scale), logistic((location - x) / scale))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let location = parameters[0];
        let scale = parameters[1];
        standard_ln_pdf((x - location) / scale) - ln(scale)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let location = parameters[0];
        let scale = parameters[1];
        (location, scale * PI / 3f64.sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let location = parameters[0];
        let scale = parameters[1];
        Some(location + scale * log_odds(score))
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        parameters.copy_from_slice(&[mean, std * (3f64.sqrt() / PI)]);
        Vec::new()
    }
}

pub struct Loglogistic;

impl Law for Loglogistic {
    fn name(&self) -> &'static str {
        "loglogistic"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("shape"), Parameter::positive("scale")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let shape = parameters[0];
        let scale = parameters[1];
        let y = if x <= 0.0 { f64::NEG_INFINITY } else { shape * ln(x / scale) };
        (logistic(y), logistic(-y))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let shape = parameters[0];
        let scale = parameters[1];
        if x <= 0.0 { f64::NEG_INFINITY } else { standard_ln_pdf(shape * ln(x / scale)) + ln(shape / x) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let shape = parameters[0];
        let scale = parameters[1];
        let raw = |order: f64| if shape > order { order * PI / shape / sin(order * PI / shape) } else { f64::INFINITY };
        (scale * raw(1.0), scale * (raw(2.0) - square(raw(1.0))).sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let shape = parameters[0];
        let scale = parameters[1];
        Some(scale * (log_odds(score) / shape).exp())
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        parameters.copy_from_slice(&[1.8 / log1p(square(outline.std / outline.mean)).sqrt(), outline.mean]);
    }
}
