//! The generalised extreme-value and Pareto laws: a Gumbel and an exponential variable y, bent to
//! location + scale (exp(shape y) - 1) / shape. A positive shape is the heavy tail, as in Coles (2001).

use std::f64::consts::PI;

use super::law::{Law, Outline, Parameter, Score, tails_of_hazard, unpack};
use crate::formula::{Expr, Unary};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{EULER_GAMMA, exp, expm1, ln, ln_gamma, ln_gamma_spread, log1p};

/// Under this shape the moments are those of Gumbel's law, since their formulas divide by it.
const NEGLIGIBLE_SHAPE: f64 = 1e-8;

fn bend<'g>(parameters: &[Expr<'g>], y: Expr<'g>) -> Expr<'g> {
    let [location, scale, shape] = unpack(parameters);
    location + scale * shape.select((shape * y).apply(Unary::Expm1) / shape, y)
}

/// The inverse of `bend`; infinite beyond the end of the support.
fn unbend(parameters: &[f64], x: f64) -> f64 {
    let [location, scale, shape] = unpack(parameters);
    let reduced = (x - location) / scale;
    if shape == 0.0 {
        reduced
    } else if shape * reduced <= -1.0 {
        f64::NEG_INFINITY / shape
    } else {
        log1p(shape * reduced) / shape
    }
}

pub struct Gev;

impl Law for Gev {
    fn name(&self) -> &'static str {
        "gev"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("location"), Parameter::positive("scale"), Parameter::free("shape")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let (upper, lower) = tails_of_hazard(exp(-unbend(parameters, x)));
        (lower, upper)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [_, scale, shape] = unpack(parameters);
        let y = unbend(parameters, x);
        if y.is_infinite() { f64::NEG_INFINITY } else { -(1.0 + shape) * y - exp(-y) - ln(scale) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [location, scale, shape] = unpack(parameters);
        if shape.abs() < NEGLIGIBLE_SHAPE {
            return (location + EULER_GAMMA * scale, scale * PI / 6f64.sqrt());
        }
        let ln_first = if shape < 1.0 { ln_gamma(1.0 - shape) } else { f64::INFINITY };
        let spread = if shape < 0.5 { expm1(ln_gamma_spread(-shape)).sqrt() } else { f64::INFINITY };
        (location + scale * expm1(ln_first) / shape, scale * exp(ln_first) * spread / shape.abs())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        Some(bend(parameters, -(-score.ln_mass(Tail::Lower)).ln()))
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        // Gumbel's law with those moments.
        parameters.copy_from_slice(&[outline.mean - 0.45 * outline.std, 0.78 * outline.std, 0.0]);
    }
}

pub struct GeneralizedPareto;

impl Law for GeneralizedPareto {
    fn name(&self) -> &'static str {
        "generalized_pareto"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("location").or(0.0), Parameter::positive("scale"), Parameter::free("shape")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let location = parameters[0];
        tails_of_hazard(if x <= location { 0.0 } else { unbend(parameters, x) })
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [_, scale, shape] = unpack(parameters);
        let y = unbend(parameters, x);
        if y < 0.0 || y.is_infinite() { f64::NEG_INFINITY } else { -(1.0 + shape) * y - ln(scale) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [location, scale, shape] = unpack(parameters);
        let excess = scale / (1.0 - shape).max(0.0);
        (location + excess, excess / (1.0 - 2.0 * shape).max(0.0).sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        Some(bend(parameters, -score.ln_mass(Tail::Upper)))
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        // The exponential law with that mean.
        let location = parameters[0];
        parameters.copy_from_slice(&[location, outline.mean - location, 0.0]);
    }
}
