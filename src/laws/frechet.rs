//! Fréchet's law for maxima (type II), with an optional threshold.

use super::inverse_shape::{InverseShape, cov_of};
use super::law::{ByMoments, Law, Parameter, Score, tails_of_hazard, unpack};
use super::rule::Rule;
use crate::formula::{Expr, Unary};
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, ln, ln_gamma, pow};

pub struct Frechet;

impl Law for Frechet {
    fn name(&self) -> &'static str {
        "frechet"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("shape"), Parameter::positive("scale"), Parameter::location("location").or(0.0)] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [shape, scale, location] = unpack(parameters);
        if x <= location {
            return (0.0, 1.0);
        }
        let (upper, lower) = tails_of_hazard(pow((x - location) / scale, -shape));
        (lower, upper)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [shape, scale, location] = unpack(parameters);
        let y = (x - location) / scale;
        if y <= 0.0 { f64::NEG_INFINITY } else { ln(shape / scale) - (shape + 1.0) * ln(y) - pow(y, -shape) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [shape, scale, location] = unpack(parameters);
        let excess = if shape > 1.0 { scale * exp(ln_gamma(1.0 - 1.0 / shape)) } else { f64::INFINITY };
        let std = if shape > 2.0 { excess * cov_of(-1.0 / shape) } else { f64::INFINITY };
        (location + excess, std)
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [shape, scale, location] = unpack(parameters);
        Some(location + scale * (-score.ln_mass(Tail::Lower)).pow(-1.0 / shape))
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn range_of_mean(&self, parameters: &[f64]) -> (f64, f64) {
        (parameters[2], f64::INFINITY)
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let excess = mean - parameters[2];
        let power = InverseShape::Frechet.of(std / excess);
        parameters[0] = -1.0 / power;
        parameters[1] = excess / (1.0 + power).apply(Unary::Gamma);
        vec![Rule::mean_above_location(excess)]
    }
}
