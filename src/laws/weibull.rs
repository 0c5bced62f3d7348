//! Weibull's law, with an optional threshold.

use std::sync::Arc;

use super::law::{ByMoments, Law, Parameter, Rule, Score, tails_of_hazard};
use super::weighted::Weighted;
use crate::formula::{Expr, Opaque, Unary};
use crate::numeric::incomplete::Tail;
use crate::numeric::kernels;
use crate::numeric::linear::dot;
use crate::numeric::math::{brief, digamma, exp, expm1, ln, ln_gamma, ln_gamma_spread, log1p, pow, square};
use crate::numeric::roots::root;
use crate::numeric::simd::vectorised;

pub struct Weibull;

impl Law for Weibull {
    fn name(&self) -> &'static str {
        "weibull"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::positive("shape"), Parameter::positive("scale"), Parameter::location("location").or(0.0)] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let shape = parameters[0];
        let scale = parameters[1];
        let location = parameters[2];
        tails_of_hazard(if x <= location { 0.0 } else { pow((x - location) / scale, shape) })
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let shape = parameters[0];
        let scale = parameters[1];
        let location = parameters[2];
        let y = (x - location) / scale;
        if y <= 0.0 { f64::NEG_INFINITY } else { ln(shape / scale) + (shape - 1.0) * ln(y) - pow(y, shape) }
    }

    fn sum_ln_pdf(&self, parameters: &[f64], values: &Weighted) -> f64 {
        let shape = parameters[0];
        let ln_scale = ln(parameters[1]);
        sum_on_logarithms(
            parameters,
            values,
            #[inline(always)]
            |y| y * (shape - 1.0) - kernels::exp(shape * y),
        )
        .map_or_else(|| values.sum(|x| self.ln_pdf(parameters, x)), |sum| sum + values.total * (ln(shape) - ln_scale))
    }

    fn sum_ln_survival(&self, parameters: &[f64], values: &Weighted) -> f64 {
        sum_on_logarithms(
            parameters,
            values,
            #[inline(always)]
            |y| -kernels::exp(parameters[0] * y),
        )
        .unwrap_or_else(|| values.sum(|x| -pow((x - parameters[2]).max(0.0) / parameters[1], parameters[0])))
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let shape = parameters[0];
        let scale = parameters[1];
        let location = parameters[2];
        let life = scale * exp(ln_gamma(1.0 + 1.0 / shape));
        (location + life, life * cov_of(1.0 / shape))
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let shape = parameters[0];
        let scale = parameters[1];
        let location = parameters[2];
        Some(location + scale * (-score.ln_mass(Tail::Upper)).pow(1.0 / shape))
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let life = mean - parameters[2];
        let inverse_shape = mean.graph.expr(mean.graph.call(Arc::new(InverseShape), vec![(std / life).term])[0]);
        parameters[0] = 1.0 / inverse_shape;
        parameters[1] = life / (1.0 + inverse_shape).apply(Unary::Gamma);
        vec![(life.above(0.0), "mean", "must be above `location` (0 by default)")]
    }
}

/// The vectorised sum of `term` at ln(x / scale), if the stored logarithms serve: no threshold, and no negative value.
#[inline(always)]
fn sum_on_logarithms(parameters: &[f64], values: &Weighted, term: impl Fn(f64) -> f64 + Sync) -> Option<f64> {
    let ln_scale = ln(parameters[1]);
    let block = |range: std::ops::Range<usize>| {
        vectorised(
            #[inline(always)]
            || {
                let mut terms = [0.0; 256];
                let mut sum = 0.0;
                for (logarithms, counts) in
                    values.logarithms[range.clone()].chunks(256).zip(values.counts[range].chunks(256))
                {
                    for (value, logarithm) in terms.iter_mut().zip(logarithms) {
                        *value = term(logarithm - ln_scale);
                    }
                    sum += dot(&terms, counts);
                }
                sum
            },
        )
    };
    (parameters[2] == 0.0 && values.values.first().is_none_or(|least| *least > 0.0)).then(|| values.sum_blocks(block))
}

fn cov_of(inverse_shape: f64) -> f64 {
    expm1(ln_gamma_spread(inverse_shape)).sqrt()
}

/// One over the shape, from the coefficient of variation.
struct InverseShape;

impl Opaque for InverseShape {
    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let wanted = log1p(square(arguments[0])).sqrt();
        outputs[0] = root(|t| ln_gamma_spread(t).sqrt() - wanted, 0.0, 100.0, 0.0).unwrap_or(f64::NAN);
    }

    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let cov = arguments[0];
        let t = outputs[0];
        slopes[0] = weights[0] * cov / (1.0 + cov * cov) / (digamma(1.0 + 2.0 * t) - digamma(1.0 + t));
    }

    fn explain(&self, arguments: &[f64]) -> String {
        format!("no Weibull law has a coefficient of variation of {}", brief(arguments[0]))
    }
}
