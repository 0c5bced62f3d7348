//! The logistic law, and the log-logistic law of a variable whose logarithm follows it.

use std::f64::consts::PI;

use super::law::{ByMoments, Law, Outline, Parameter, Score, unpack};
use super::rule::Rule;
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
        let [location, scale] = unpack(parameters);
        (logistic((x - location) / scale), logistic((location - x) / scale))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [location, scale] = unpack(parameters);
        standard_ln_pdf((x - location) / scale) - ln(scale)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [location, scale] = unpack(parameters);
        (location, scale * PI / 3f64.sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [location, scale] = unpack(parameters);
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

/// The mean of a power of the log-logistic variable of scale 1.
fn raw_moment(shape: f64, order: f64) -> f64 {
    if shape > order { order * PI / shape / sin(order * PI / shape) } else { f64::INFINITY }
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
        let [shape, scale] = unpack(parameters);
        let y = if x <= 0.0 { f64::NEG_INFINITY } else { shape * ln(x / scale) };
        (logistic(y), logistic(-y))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [shape, scale] = unpack(parameters);
        if x <= 0.0 { f64::NEG_INFINITY } else { standard_ln_pdf(shape * ln(x / scale)) + ln(shape / x) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [shape, scale] = unpack(parameters);
        let first = raw_moment(shape, 1.0);
        let second = raw_moment(shape, 2.0);
        (scale * first, scale * (second - square(first)).sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [shape, scale] = unpack(parameters);
        Some(scale * (log_odds(score) / shape).exp())
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        // The logarithm's standard deviation is pi / sqrt(3) / shape; it is taken as that of a lognormal law.
        let log_std = log1p(square(outline.std / outline.mean)).sqrt();
        parameters.copy_from_slice(&[1.8 / log_std, outline.mean]);
    }
}
