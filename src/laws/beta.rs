//! The beta law between two bounds, and its PERT form.

use super::law::{ByMoments, Law, Outline, Parameter, unpack};
use super::rule::{Requirement, Rule};
use super::triangular::{mode_rules, wide_bounds};
use crate::formula::Expr;
use crate::numeric::incomplete::{Tail, beta_quantile_odds, beta_tails, ln_beta_kernel};
use crate::numeric::math::{ln, square};

pub struct Beta;

impl Law for Beta {
    fn name(&self) -> &'static str {
        "beta"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const {
            &[
                Parameter::positive("alpha"),
                Parameter::positive("beta"),
                Parameter::location("lower").or(0.0),
                Parameter::location("upper").or(1.0),
            ]
        }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [alpha, beta, lower, upper] = unpack(parameters);
        beta_tails(alpha, beta, (x - lower) / (upper - lower), (upper - x) / (upper - lower))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [alpha, beta, lower, upper] = unpack(parameters);
        if x <= lower || x >= upper {
            return f64::NEG_INFINITY;
        }
        let left = (x - lower) / (upper - lower);
        let right = (upper - x) / (upper - lower);
        ln_beta_kernel(alpha, beta, left, right) - ln(left * right * (upper - lower))
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [alpha, beta, lower, upper] = unpack(parameters);
        let width = upper - lower;
        let sum = alpha + beta;
        (lower + width * alpha / sum, width / sum * (alpha * beta / (sum + 1.0)).sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let [alpha, beta, lower, upper] = unpack(parameters);
        let odds = beta_quantile_odds(alpha, beta, tail, p);
        if odds <= 1.0 {
            lower + (upper - lower) * (odds / (1.0 + odds))
        } else {
            upper - (upper - lower) / (1.0 + odds)
        }
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        let [_, _, lower, upper] = unpack(parameters);
        vec![Rule::ordered_bounds(lower, upper)]
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn range_of_mean(&self, parameters: &[f64]) -> (f64, f64) {
        (parameters[2], parameters[3])
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let [_, _, lower, upper] = unpack(parameters);
        let room_below = mean - lower;
        let room_above = upper - mean;
        let sum = (room_below / std) * (room_above / std) - 1.0;
        parameters[0] = sum * room_below / (upper - lower);
        parameters[1] = sum * room_above / (upper - lower);
        let is_inside = room_below.above(0.0).and(room_above.above(0.0));
        // That of a law with all its probability on the two bounds.
        let greatest_std = (room_below * room_above).constant().map(f64::sqrt);
        vec![
            Rule::ordered_bounds(lower, upper),
            Rule::new(is_inside, "mean", Requirement::InsideBounds(lower.constant().zip(upper.constant()))),
            Rule::new(sum.above(0.0), "std", Requirement::SpreadUnder(greatest_std)),
        ]
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        let [_, _, lower, upper] = unpack(parameters);
        let width = upper - lower;
        // The method of moments gives alpha + beta, and the share of alpha in it.
        let share = (outline.mean - lower) / width;
        let sum = (share * (1.0 - share) / square(outline.std / width) - 1.0).max(1.0);
        parameters[0] = share * sum;
        parameters[1] = (1.0 - share) * sum;
    }
}

/// The parameters of the beta law that a PERT law is.
fn as_beta(parameters: &[f64]) -> [f64; 4] {
    let [lower, mode, upper] = unpack(parameters);
    let alpha = 1.0 + 4.0 * (mode - lower) / (upper - lower);
    let beta = 1.0 + 4.0 * (upper - mode) / (upper - lower);
    [alpha, beta, lower, upper]
}

pub struct Pert;

impl Law for Pert {
    fn name(&self) -> &'static str {
        "pert"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("lower"), Parameter::location("mode"), Parameter::location("upper")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        Beta.tails(&as_beta(parameters), x)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        Beta.ln_pdf(&as_beta(parameters), x)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        Beta.moments(&as_beta(parameters))
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        Beta.quantile(&as_beta(parameters), tail, p)
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        mode_rules(parameters)
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        wide_bounds(outline, parameters);
    }
}
