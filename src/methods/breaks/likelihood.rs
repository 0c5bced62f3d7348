//! The two models' likelihoods, and what each expects of a pipe given its history.
//!
//! Both have a cumulative hazard H(t) = exp(level + shape ln(t / 30 years) + covariates). A point holds the level,
//! ln(shape), the logarithm of the third parameter, and then the coefficients of the standardised covariates.

use std::ops::Range;

use rayon::prelude::*;

use super::BreakLaw;
use super::design::{Design, REFERENCE_AGE};
use crate::numeric::kernels::{exp, ln};
use crate::numeric::linear::{add_to, dot};
use crate::numeric::math::expm1;
use crate::numeric::simd::vectorised;

pub const LANES: usize = 256;
const BLOCK: usize = 32 * LANES;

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
    pub fn name(self) -> &'static str {
        if self == Self::Leyp { "leyp" } else { "weibull_exponential" }
    }

    /// How many coefficients each covariate has.
    pub fn effects(self) -> usize {
        if self == Self::Leyp { 1 } else { 2 }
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
    (0..rows.div_ceil(BLOCK)).into_par_iter().map(block).collect::<Vec<_>>().iter().sum()
}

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
        let (first, repeat) = point[3..].split_at((point.len() - 3) / law.effects());
        // Under these floors the likelihood changes by no more than its rounding.
        let floor = if law == BreakLaw::Leyp { -9.0 } else { -25.0 };
        Self { law, level: point[0], shape: exp(point[1].max(-18.0)), third: exp(point[2].max(floor)), first, repeat }
    }

    pub fn log_likelihood(&self, design: &Design) -> f64 {
        let total = if self.law == BreakLaw::Leyp { self.leyp(design) } else { self.weibull_exponential(design) };
        if total.is_finite() { total } else { f64::NEG_INFINITY }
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
                // Slices of one known length let the loop run without bounds checks.
                let breaks = &design.breaks[rows.start..][..n];
                let has_past = &design.has_past[rows.start..][..n];
                let ln_from = &design.ln_from[rows.start..][..n];
                let first = &design.first[rows.start..][..n];
                let ln_first = &design.ln_first[rows.start..][..n];
                let span = &design.span[rows.start..][..n];
                let after_first = &design.after_first[rows.start..][..n];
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
        // Far out, the two sums are huge and their difference is only rounding.
        if exposure.abs() > 1e9 * (1.0 + design.ln_break.len() as f64) {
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

    /// For a pipe with `breaks` between the ages `from` and `to`: hands the mean and the variance of its breaks in
    /// each of the periods that follow, whose lengths are `periods`, to `visit`.
    pub fn expect(
        &self,
        (from, to): (f64, f64),
        breaks: usize,
        covariates: &[f64],
        periods: &[f64],
        mut visit: impl FnMut(usize, f64, f64),
    ) {
        let hazard = |age: f64| self.cumulative_hazard(age, covariates);
        let at_start = hazard(from);
        let at_end = hazard(to);
        let mut age = to;
        let mut so_far = 0.0;
        if self.law == BreakLaw::Leyp {
            let c = self.third;
            let size = 1.0 / self.third + breaks as f64;
            let known = libm::exp(-c * at_end) - expm1(c * (at_start - at_end));
            for (index, period) in periods.iter().enumerate() {
                age += period;
                let until = size * expm1(c * (hazard(age) - at_end)) / known;
                // The count is negative binomial.
                visit(index, until - so_far, (until - so_far) * (1.0 + (until - so_far) / size));
                so_far = until;
            }
            return;
        }
        let repeat = self.third * libm::exp(dot(self.repeat, covariates));
        let old = -expm1(-at_start) * libm::exp(-repeat * (to - from));
        let has_broken = if breaks > 0 { 1.0 } else { (old / (old + libm::exp(-at_end))).min(1.0) };
        let first_by = |age: f64| if has_broken < 1.0 { -expm1(at_end - hazard(age)) } else { 0.0 };
        for (index, period) in periods.iter().enumerate() {
            // Simpson's rule for the time that a sound pipe spends having broken.
            let middle = first_by(age + 0.5 * period);
            let until = first_by(age + period);
            let sound = until - so_far + repeat * period * (so_far + 4.0 * middle + until) / 6.0;
            let mean = has_broken * repeat * period + (1.0 - has_broken) * sound;
            // Not knowing whether it has broken adds at most this much to Poisson's variance.
            visit(index, mean, mean * (1.0 + if breaks > 0 { 0.0 } else { repeat * period }));
            (age, so_far) = (age + period, until);
        }
    }
}
