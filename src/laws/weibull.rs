//! Weibull's law, with an optional threshold.

use std::ops::Range;

use super::inverse_shape::{InverseShape, cov_of};
use super::law::{ByMoments, Law, Parameter, Score, tails_of_hazard, unpack};
use super::rule::Rule;
use super::weighted::Weighted;
use crate::formula::{Expr, Unary};
use crate::numeric::incomplete::Tail;
use crate::numeric::kernels;
use crate::numeric::linear::dot;
use crate::numeric::math::{exp, ln, ln_gamma, pow};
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
        let [shape, scale, location] = unpack(parameters);
        tails_of_hazard(if x <= location { 0.0 } else { pow((x - location) / scale, shape) })
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let [shape, scale, location] = unpack(parameters);
        let y = (x - location) / scale;
        if y <= 0.0 { f64::NEG_INFINITY } else { ln(shape / scale) + (shape - 1.0) * ln(y) - pow(y, shape) }
    }

    fn sum_ln_pdf(&self, parameters: &[f64], values: &Weighted) -> f64 {
        let [shape, scale] = unpack(parameters);
        let quick_sum = sum_on_logarithms(
            parameters,
            values,
            #[inline(always)]
            |y| y * (shape - 1.0) - kernels::exp(shape * y),
        );
        match quick_sum {
            Some(sum) => sum + values.total * (ln(shape) - ln(scale)),
            None => values.sum(|x| self.ln_pdf(parameters, x)),
        }
    }

    fn sum_ln_survival(&self, parameters: &[f64], values: &Weighted) -> f64 {
        let [shape, scale, location] = unpack(parameters);
        let quick_sum = sum_on_logarithms(
            parameters,
            values,
            #[inline(always)]
            |y| -kernels::exp(shape * y),
        );
        quick_sum.unwrap_or_else(|| values.sum(|x| -pow((x - location).max(0.0) / scale, shape)))
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [shape, scale, location] = unpack(parameters);
        let life = scale * exp(ln_gamma(1.0 + 1.0 / shape));
        (location + life, life * cov_of(1.0 / shape))
    }

    fn closed_form<'g>(&self, parameters: &[Expr<'g>], score: Score<'g>) -> Option<Expr<'g>> {
        let [shape, scale, location] = unpack(parameters);
        Some(location + scale * (-score.ln_mass(Tail::Upper)).pow(1.0 / shape))
    }

    fn by_moments(&self) -> ByMoments {
        ByMoments::MeanAndSpread
    }

    fn range_of_mean(&self, parameters: &[f64]) -> (f64, f64) {
        (parameters[2], f64::INFINITY)
    }

    fn match_moments<'g>(&self, mean: Expr<'g>, std: Expr<'g>, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let life = mean - parameters[2];
        let inverse_shape = InverseShape::Weibull.of(std / life);
        parameters[0] = 1.0 / inverse_shape;
        parameters[1] = life / (1.0 + inverse_shape).apply(Unary::Gamma);
        vec![Rule::mean_above_location(life)]
    }
}

/// The vectorised sum of `term` at ln(x / scale), if the stored logarithms serve: no threshold, and no negative value.
#[inline(always)]
fn sum_on_logarithms(parameters: &[f64], values: &Weighted, term: impl Fn(f64) -> f64 + Sync) -> Option<f64> {
    let [_, scale, location] = unpack(parameters);
    let logarithms_serve = location == 0.0 && values.values.first().is_none_or(|least| *least > 0.0);
    if !logarithms_serve {
        return None;
    }
    let ln_scale = ln(scale);
    let block = |range: Range<usize>| {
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
    Some(values.sum_blocks(block))
}
