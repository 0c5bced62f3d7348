//! The triangular law.

use super::law::{Law, Outline, Parameter, Rule, Score, ordered_bounds};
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
        let lower = parameters[0];
        let mode = parameters[1];
        let upper = parameters[2];
        if x <= lower || x >= upper {
            return if x <= lower { (0.0, 1.0) } else { (1.0, 0.0) };
        }
        // The triangle beyond x, and the rest as a triangle and a trapezium, so that neither is a difference.
        let sides = |end: f64, other: f64| {
            let slope = (mode - end).abs();
            let width = upper - lower;
            let outside = (x - end).abs();
            let inside = (mode - x).abs();
            (outside * outside / (slope * width), ((other - mode).abs() + inside * (1.0 + outside / slope)) / width)
        };
        if x <= mode {
            return sides(lower, upper);
        }
        let (above, below) = sides(upper, lower);
        (below, above)
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let lower = parameters[0];
        let mode = parameters[1];
        let upper = parameters[2];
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
        let lower = parameters[0];
        let mode = parameters[1];
        let upper = parameters[2];
        ((lower + mode + upper) / 3.0, ((square(upper - lower) - (mode - lower) * (upper - mode)) / 18.0).sqrt())
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let lower = parameters[0];
        let mode = parameters[1];
        let upper = parameters[2];
        let below = score.mass(Tail::Lower);
        let above = score.mass(Tail::Upper);
        // With the mode well inside, each tail is exact from its own end, and one root serves both.
        if let Some(peak) = ((mode - lower) / (upper - lower)).constant().filter(|peak| (0.01..0.99).contains(peak)) {
            let is_past = below.above(peak);
            let root = is_past.select(above * (1.0 - peak), below * peak).sqrt() * (upper - lower);
            return Some(is_past.select(upper - root, lower + root));
        }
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

/// For the parameters `lower`, `mode` and `upper`.
pub fn mode_rules<'g>(parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
    let lower = parameters[0];
    let mode = parameters[1];
    let upper = parameters[2];
    let inside = mode.at_least(lower).and(upper.at_least(mode));
    vec![ordered_bounds(lower, upper), (inside, "mode", "must lie from `lower` to `upper`")]
}

/// A first `lower`, `mode` and `upper` that leave room round the values.
pub fn wide_bounds(outline: Outline, parameters: &mut [f64]) {
    parameters.copy_from_slice(&[outline.least - outline.std, outline.mean, outline.greatest + outline.std]);
}
