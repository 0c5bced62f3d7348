//! The exponential law, with an optional threshold.

use super::law::{ByMoments, Law, Parameter, Score, tails_of_hazard, unpack};
use super::rule::Rule;
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::ln;

pub struct Exponential;

impl Law for Exponential {
    fn name(&self) -> &'static str {
        "exponential"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("rate"), Parameter::location("location").or(0.0)] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [rate, location] = unpack(parameters);
        tails_of_hazard(if x <= location { 0.0 } else { rate * (x - location) })
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [rate, location] = unpack(parameters);
        if x < location { f64::NEG_INFINITY } else { ln(rate) - rate * (x - location) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [rate, location] = unpack(parameters);
        (location + 1.0 / rate, 1.0 / rate)
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [rate, location] = unpack(parameters);
        Some(location + score.ln_mass(Tail::Upper) * (-1.0 / rate))
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::Mean
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, _std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let excess = mean - parameters[1];
        parameters[0] = 1.0 / excess;
        vec![Rule::mean_above_location(excess)]
    }
}
