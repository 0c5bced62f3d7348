//! The two models' likelihoods, and what each expects of a pipe given its history.
//!
//! Both have a cumulative hazard H(t) = exp(level + shape ln(t / 30 years) + covariates). A point holds the level,
//! ln(shape), the logarithm of the third parameter, and then the coefficients of the standardised covariates.

use std::ops::Range;

use rayon::prelude::*;

use super::BreakLaw;
use super::design::{Chunk, Design, REFERENCE_AGE};
use super::point::MAIN_PARAMETERS;
use crate::numeric::kernels::{exp, ln};
use crate::numeric::linear::{add_to, dot};
use crate::numeric::math::expm1;
use crate::numeric::simd::vectorised;

/// The rows that a vector loop takes at once, and those that one thread sums.
pub const LANES: usize = 256;
const BLOCK: usize = 32 * LANES;

/// Under these floors the likelihood changes by no more than its rounding.
const LEAST_LN_SHAPE: f64 = -18.0;
const LEAST_LN_CONTAGION: f64 = -9.0;
const LEAST_LN_REPEAT_RATE: f64 = -25.0;
/// Far out, the two sums of the Yule process are huge and their difference is only rounding. The exposure may be this
/// much a break.
const GREATEST_EXPOSURE: f64 = 1e9;

/// What is known of a pipe: it had so many `breaks` between the ages `from` and `to`.
pub struct Past<'p> {
    pub from: f64,
    pub to: f64,
    pub breaks: usize,
    pub covariates: &'p [f64],
}

/// A model at one point.
pub struct Rates<'p> {
    law: BreakLaw,
    pub level: f64,
    pub shape: f64,
    /// The repeat rate, or the contagion.
    pub third: f64,
    /// The coefficients on the hazard, then those on the repeat rate.
    pub first: &'p [f64],
    pub repeat: &'p [f64],
}

impl BreakLaw {
    /// As in scenarios and results.
    pub fn name(self) -> &'static str {
        if self == Self::Leyp { "leyp" } else { "weibull_exponential" }
    }

    /// How many coefficients each covariate has.
    pub fn effects(self) -> usize {
        if self == Self::Leyp { 1 } else { 2 }
    }

    /// Minus infinity where it cannot be computed.
    pub fn log_likelihood(self, point: &[f64], design: &Design) -> f64 {
        let rates = Rates::at(self, point);
        let total = if self == Self::Leyp { rates.leyp(design) } else { rates.weibull_exponential(design) };
        if total.is_finite() { total } else { f64::NEG_INFINITY }
    }
}

/// The sum of `term` over chunks of the rows, in blocks whose bounds do not depend on the threads.
#[inline(always)]
fn sum_chunks(rows: usize, term: impl Fn(Range<usize>) -> f64 + Sync) -> f64 {
    let block = |block: usize| {
        vectorised(
            #[inline(always)]
            || {
                let mut sum = 0.0;
                for start in (block * BLOCK..rows.min((block + 1) * BLOCK)).step_by(LANES) {
                    sum += term(start..rows.min(start + LANES));
                }
                sum
            },
        )
    };
    if rows <= 2 * BLOCK {
        return (0..rows.div_ceil(BLOCK)).map(block).sum();
    }
    let sums: Vec<f64> = (0..rows.div_ceil(BLOCK)).into_par_iter().map(block).collect();
    sums.iter().sum()
}

/// For each of the `rows`: `base`, plus each coefficient times its column.
#[inline(always)]
pub fn predictor(base: f64, coefficients: &[f64], columns: &[Vec<f64>], rows: &Range<usize>) -> [f64; LANES] {
    let mut sums = [base; LANES];
    for (coefficient, column) in coefficients.iter().zip(columns) {
        add_to(&mut sums, *coefficient, &column[rows.clone()]);
    }
    sums
}

impl<'p> Rates<'p> {
    pub fn at(law: BreakLaw, point: &'p [f64]) -> Self {
        let coefficients = &point[MAIN_PARAMETERS..];
        let (first, repeat) = coefficients.split_at(coefficients.len() / law.effects());
        let floor = if law == BreakLaw::Leyp { LEAST_LN_CONTAGION } else { LEAST_LN_REPEAT_RATE };
        let shape = exp(point[1].max(LEAST_LN_SHAPE));
        let third = exp(point[2].max(floor));
        Self { law, level: point[0], shape, third, first, repeat }
    }

    /// Either the first break seen is the pipe's first, or it had broken before the window (Mailhot and others 2000):
    /// f(t) r^(n-1) exp(-r (a - t)) + (1 - S(b)) r^n exp(-r (a - b)), with S(a) for the first term if n = 0.
    fn weibull_exponential(&self, design: &Design) -> f64 {
        let shape = self.shape;
        let ln_third = ln(self.third);
        sum_chunks(
            design.count.len(),
            #[inline(always)]
            |rows| {
                let mut terms = predictor(self.level, self.first, &design.covariates, &rows);
                let ln_repeat = predictor(ln_third, self.repeat, &design.covariates, &rows);
                let n = rows.len().min(LANES);
                let Chunk { breaks, has_past, ln_from, first, ln_first, span, after_first } =
                    design.chunk(rows.start, n);
                for i in 0..n {
                    let hazard = exp(terms[i] + shape * ln_first[i]);
                    let before = exp(terms[i] + shape * ln_from[i]);
                    let repeat = exp(ln_repeat[i]);
                    let broke = breaks[i] > 0.0;
                    let fresh = if broke { shape * hazard.min(1e300) / first[i] } else { 1.0 }
                        * exp(-hazard - repeat * after_first[i]);
                    let old =
                        has_past[i] * (1.0 - exp(-before)) * if broke { repeat } else { 1.0 } * exp(-repeat * span[i]);
                    terms[i] = ln(fresh + old) + (breaks[i] - 1.0).max(0.0) * ln_repeat[i];
                }
                dot(&terms, &design.count[rows])
            },
        )
    }

    /// With m = exp(c H): c^n Gamma(1/c + n) / Gamma(1/c) prod m(t) h(t) / (m(a) - m(b) + 1)^(1/c + n) (Le Gat 2009).
    fn leyp(&self, design: &Design) -> f64 {
        let shape = self.shape;
        let contagion = self.third;
        let exposure = sum_chunks(
            design.count.len(),
            #[inline(always)]
            |rows| {
                let mut terms = predictor(self.level, self.first, &design.covariates, &rows);
                let columns = design.ln_to[rows.clone()]
                    .iter()
                    .zip(&design.ln_from[rows.clone()])
                    .zip(&design.has_past[rows.clone()])
                    .zip(&design.breaks[rows.clone()]);
                for (term, (((ln_to, ln_from), has_past), breaks)) in terms.iter_mut().zip(columns) {
                    let end = contagion * exp(*term + shape * ln_to);
                    let start = has_past * contagion * exp(*term + shape * ln_from);
                    *term = (1.0 / contagion + breaks) * (end + ln(1.0 - exp(start - end) + exp(-end)));
                }
                dot(&terms, &design.count[rows])
            },
        );
        let ln_shape = ln(shape / REFERENCE_AGE);
        let at_breaks = sum_chunks(
            design.ln_break.len(),
            #[inline(always)]
            |rows| {
                let mut terms = predictor(self.level, self.first, &design.break_covariates, &rows);
                for (term, ln_age) in terms.iter_mut().zip(&design.ln_break[rows.clone()]) {
                    let ln_hazard = *term + shape * ln_age;
                    *term = contagion * exp(ln_hazard) + ln_shape + ln_hazard - ln_age;
                }
                dot(&terms[..rows.len()], &[1.0; LANES])
            },
        );
        let counts: f64 =
            design.with_more_than.iter().enumerate().map(|(j, pipes)| pipes * ln(1.0 + contagion * j as f64)).sum();
        if exposure.abs() > GREATEST_EXPOSURE * (1.0 + design.ln_break.len() as f64) {
            f64::NAN
        } else {
            counts + at_breaks - exposure
        }
    }

    /// Of the first break.
    pub fn cumulative_hazard(&self, age: f64, covariates: &[f64]) -> f64 {
        if age > 0.0 {
            libm::exp(self.level + dot(self.first, covariates) + self.shape * libm::log(age / REFERENCE_AGE))
        } else {
            0.0
        }
    }

    /// For each of the periods that follow a pipe's `past`, whose lengths are `periods`: hands its index, and the mean
    /// and the variance of the pipe's breaks in it, to `visit`.
    pub fn expect(&self, past: &Past, periods: &[f64], visit: impl FnMut(usize, f64, f64)) {
        match self.law {
            BreakLaw::Leyp => self.expect_leyp(past, periods, visit),
            BreakLaw::WeibullExponential => self.expect_weibull_exponential(past, periods, visit),
        }
    }

    /// The count is negative binomial.
    fn expect_leyp(&self, past: &Past, periods: &[f64], mut visit: impl FnMut(usize, f64, f64)) {
        let hazard = |age: f64| self.cumulative_hazard(age, past.covariates);
        let at_start = hazard(past.from);
        let at_end = hazard(past.to);
        let contagion = self.third;
        let size = 1.0 / contagion + past.breaks as f64;
        let known = libm::exp(-contagion * at_end) - expm1(contagion * (at_start - at_end));
        let mut age = past.to;
        let mut so_far = 0.0;
        for (index, period) in periods.iter().enumerate() {
            age += period;
            let until = size * expm1(contagion * (hazard(age) - at_end)) / known;
            let mean = until - so_far;
            visit(index, mean, mean * (1.0 + mean / size));
            so_far = until;
        }
    }

    fn expect_weibull_exponential(&self, past: &Past, periods: &[f64], mut visit: impl FnMut(usize, f64, f64)) {
        let hazard = |age: f64| self.cumulative_hazard(age, past.covariates);
        let at_start = hazard(past.from);
        let at_end = hazard(past.to);
        let repeat = self.third * libm::exp(dot(self.repeat, past.covariates));
        let old = -expm1(-at_start) * libm::exp(-repeat * (past.to - past.from));
        let has_broken = if past.breaks > 0 { 1.0 } else { (old / (old + libm::exp(-at_end))).min(1.0) };
        let first_by = |age: f64| if has_broken < 1.0 { -expm1(at_end - hazard(age)) } else { 0.0 };
        let mut age = past.to;
        let mut so_far = 0.0;
        for (index, period) in periods.iter().enumerate() {
            // Simpson's rule for the time that a sound pipe spends having broken.
            let middle = first_by(age + 0.5 * period);
            let until = first_by(age + period);
            let sound = until - so_far + repeat * period * (so_far + 4.0 * middle + until) / 6.0;
            let mean = has_broken * repeat * period + (1.0 - has_broken) * sound;
            // Not knowing whether it has broken adds at most this share to Poisson's variance.
            let doubt = if past.breaks > 0 { 0.0 } else { repeat * period };
            visit(index, mean, mean * (1.0 + doubt));
            age += period;
            so_far = until;
        }
    }
}
