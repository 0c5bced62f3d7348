//! The triangular law.

use super::law::{Law, Outline, Parameter, Score, unpack};
use super::rule::{Requirement, Rule};
use crate::formula::Expr;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{ln, square};

pub struct Triangular;

impl Law for Triangular {
    fn name(&self) -> &'static str {
        "triangular"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::location("lower"), Parameter::location("mode"), Parameter::location("upper")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [lower, mode, upper] = unpack(parameters);
        if x <= lower {
            return (0.0, 1.0);
        }
        if x >= upper {
            return (1.0, 0.0);
        }
        if x <= mode {
            return tails_from(lower, mode, upper, x);
        }
        let (above, below) = tails_from(upper, mode, lower, x);
        (below, above)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [lower, mode, upper] = unpack(parameters);
        let height = if x < mode {
            (x - lower) / (mode - lower)
        } else if x > mode {
            (upper - x) / (upper - mode)
        } else {
            1.0
        };
        ln(2.0 * height.max(0.0) / (upper - lower))
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [lower, mode, upper] = unpack(parameters);
        let variance = (square(upper - lower) - (mode - lower) * (upper - mode)) / 18.0;
        ((lower + mode + upper) / 3.0, variance.sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [lower, mode, upper] = unpack(parameters);
        let below = score.mass(Tail::Lower);
        let above = score.mass(Tail::Upper);
        // With the mode well inside, each tail is exact from its own end, and one root serves both.
        let fixed_peak = ((mode - lower) / (upper - lower)).constant();
        if let Some(peak) = fixed_peak.filter(|peak| (0.01..0.99).contains(peak)) {
            let is_past = below.above(peak);
            let root = is_past.select(above * (1.0 - peak), below * peak).sqrt() * (upper - lower);
            return Some(is_past.select(upper - root, lower + root));
        }
        // Otherwise the value is measured from the end of the smaller tail, as a share of the signed width.
        let in_lower_half = above.at_least(below);
        let end = in_lower_half.select(lower, upper);
        let width = in_lower_half.select(upper - lower, lower - upper);
        let p = below.min(above);
        let peak = (mode - end) / width;
        let past_peak = peak + (p - peak) / (1.0 + ((1.0 - p) / (1.0 - peak)).sqrt());
        Some(end + width * peak.at_least(p).select((p * peak).sqrt(), past_peak))
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        mode_rules(parameters)
    }

    fn start(&self, outline: Outline, parameters: &mut [f64]) {
        wide_bounds(outline, parameters);
    }
}

/// The probabilities from `end` to `x` and from there to `other_end`, for an `x` between `end` and the mode. The
/// first is a triangle, and the second a triangle and a trapezium, so that neither is a difference.
fn tails_from(end: f64, mode: f64, other_end: f64, x: f64) -> (f64, f64) {
    let side = (mode - end).abs();
    let width = (other_end - end).abs();
    let outside = (x - end).abs();
    let inside = (mode - x).abs();
    let near = outside * outside / (side * width);
    let far = ((other_end - mode).abs() + inside * (1.0 + outside / side)) / width;
    (near, far)
}

/// For the parameters `lower`, `mode` and `upper`.
pub fn mode_rules<'g>(parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
    let [lower, mode, upper] = unpack(parameters);
    let inside = mode.at_least(lower).and(upper.at_least(mode));
    vec![Rule::ordered_bounds(lower, upper), Rule::new(inside, "mode", Requirement::WithinBounds)]
}

/// A first `lower`, `mode` and `upper` that leave room round the values.
pub fn wide_bounds(outline: Outline, parameters: &mut [f64]) {
    parameters.copy_from_slice(&[outline.least - outline.std, outline.mean, outline.greatest + outline.std]);
}
