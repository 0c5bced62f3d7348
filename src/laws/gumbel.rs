//! Gumbel's laws for maxima and minima, mirror images of each other.

use std::f64::consts::PI;

use super::law::{ByMoments, Law, Parameter, Score, tails_of_hazard, unpack};
use super::rule::Rule;
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{EULER_GAMMA, exp, ln};

pub struct Gumbel {
    /// The tail whose probability is exp(-exp(..)).
    short_tail: Tail,
}

pub const MAXIMA: Gumbel = Gumbel { short_tail: Tail::Lower };
pub const MINIMA: Gumbel = Gumbel { short_tail: Tail::Upper };

impl Law for Gumbel {
    fn name(&self) -> &'static str {
        if self.short_tail == Tail::Lower { "gumbel" } else { "gumbel_min" }
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("location"), Parameter::positive("scale")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [location, scale] = unpack(parameters);
        let (long, short) = tails_of_hazard(exp(self.short_tail.sign() * (location - x) / scale));
        if self.short_tail == Tail::Lower { (short, long) } else { (long, short) }
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [location, scale] = unpack(parameters);
        let y = self.short_tail.sign() * (location - x) / scale;
        y - exp(y) - ln(scale)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [location, scale] = unpack(parameters);
        (location + self.short_tail.sign() * EULER_GAMMA * scale, scale * PI / 6f64.sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [location, scale] = unpack(parameters);
        Some(location - self.short_tail.sign() * scale * (-score.ln_mass(self.short_tail)).ln())
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let scale = std * (6f64.sqrt() / PI);
        parameters.copy_from_slice(&[mean - self.short_tail.sign() * EULER_GAMMA * scale, scale]);
        Vec::new()
    }
}
