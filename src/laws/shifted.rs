//! A law of positive values, moved to start at `location`. It is used only where that key is written, so the plain
//! laws and their fits keep two parameters.

use super::gamma::Gamma;
use super::law::{ByMoments, Law, Parameter, Score};
use super::lognormal::Lognormal;
use super::rule::Rule;
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;

pub struct Shifted {
    plain: &'static dyn Law,
    /// Those of the plain law, then the location.
    parameters: &'static [Parameter; 3],
}

const LOCATION: Parameter = Parameter::location("location").or(0.0);

pub static LOGNORMAL: Shifted =
    Shifted { plain: &Lognormal, parameters: &[Parameter::free("log_mean"), Parameter::positive("log_std"), LOCATION] };

pub static GAMMA: Shifted =
    Shifted { plain: &Gamma, parameters: &[Parameter::positive("shape"), Parameter::positive("scale"), LOCATION] };

/// The parameters of the plain law, and the location.
fn split<T: Copy>(parameters: &[T]) -> (&[T], T) {
    (&parameters[..2], parameters[2])
}

impl Law for Shifted {
    fn name(&self) -> &'static str {
        self.plain.name()
    }

    fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let (plain, location) = split(parameters);
        self.plain.tails(plain, x - location)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let (plain, location) = split(parameters);
        self.plain.ln_pdf(plain, x - location)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let (plain, location) = split(parameters);
        let (excess, std) = self.plain.moments(plain);
        (location + excess, std)
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let (plain, location) = split(parameters);
        Some(location + self.plain.closed_form(plain, score)?)
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let (plain, location) = split(parameters);
        location + self.plain.quantile(plain, tail, p)
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn range_of_mean(&self, parameters: &[f64]) -> (f64, f64) {
        (parameters[2], f64::INFINITY)
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let excess = mean - parameters[2];
        // The plain law's only condition is this same one, in other words.
        self.plain.match_moments(excess, std, &mut parameters[..2]);
        vec![Rule::mean_above_location(excess)]
    }
}
