//! Rayleigh's law, with an optional threshold. The scale is the distance from the threshold to the mode.

use std::f64::consts::FRAC_PI_2;

use super::law::{ByMoments, Law, Parameter, Score, tails_of_hazard, unpack};
use super::rule::Rule;
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{ln, square};

pub struct Rayleigh;

impl Law for Rayleigh {
    fn name(&self) -> &'static str {
        "rayleigh"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("scale"), Parameter::location("location").or(0.0)] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [scale, location] = unpack(parameters);
        tails_of_hazard(if x <= location { 0.0 } else { 0.5 * square((x - location) / scale) })
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [scale, location] = unpack(parameters);
        let y = (x - location) / scale;
        if y <= 0.0 { f64::NEG_INFINITY } else { ln(y) - ln(scale) - 0.5 * square(y) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [scale, location] = unpack(parameters);
        (location + scale * FRAC_PI_2.sqrt(), scale * (2.0 - FRAC_PI_2).sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [scale, location] = unpack(parameters);
        Some(location + scale * (-2.0 * score.ln_mass(Tail::Upper)).sqrt())
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::Mean
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, _std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let excess = mean - parameters[1];
        parameters[0] = excess / FRAC_PI_2.sqrt();
        vec![Rule::mean_above_location(excess)]
    }
}
