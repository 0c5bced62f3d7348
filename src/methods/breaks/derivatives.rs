//! The exact gradient and Hessian of the Weibull-exponential likelihood, in one pass over the pipes.
//!
//! A pipe's likelihood is a sum of two terms, `fresh` and `old`, and depends on three numbers: the logarithms of its
//! hazard's level, of the shape and of its repeat rate. Every coordinate of a point moves just one of the three.

use std::ops::Range;

use super::BreakLaw;
use super::design::{Chunk, Design};
use super::likelihood::{LANES, Rates, predictor};
use super::point::MAIN_PARAMETERS;
use crate::numeric::kernels::{exp, ln};
use crate::numeric::linear::dot;
use crate::numeric::newton::{Derivatives, unit_axes};
use crate::numeric::simd::vectorised;

/// Rows 0 to 2 of `by_pipe` are first derivatives; this gives the rows of the second.
const SECOND: [[usize; 3]; 3] = [[3, 4, 5], [4, 6, 7], [5, 7, 8]];

#[inline(always)]
fn by_pipe(rates: &Rates, design: &Design, rows: &Range<usize>, out: &mut [[f64; LANES]; 9]) {
    let shape = rates.shape;
    let n = rows.len().min(LANES);
    let level = predictor(rates.level, rates.first, &design.covariates, rows);
    let ln_repeat = predictor(ln(rates.third), rates.repeat, &design.covariates, rows);
    let count = &design.count[rows.start..][..n];
    let Chunk { breaks, has_past, ln_from, first, ln_first, span, after_first } = design.chunk(rows.start, n);
    for i in 0..n {
        let x = shape * ln_first[i];
        let y = shape * ln_from[i];
        let broke = breaks[i].min(1.0);
        let hazard = exp(level[i] + x);
        let before = exp(level[i] + y);
        let repeat = exp(ln_repeat[i]);
        let since_first = repeat * after_first[i];
        let in_window = repeat * span[i];
        let sound = exp(-before);
        let fresh = if broke > 0.0 { shape * hazard / first[i] } else { 1.0 } * exp(-hazard - since_first);
        let old = has_past[i] * (1.0 - sound) * if broke > 0.0 { repeat } else { 1.0 } * exp(-in_window);
        // The slope and the bend of ln(1 - exp(-before)) against ln(before).
        let slope = if old > 0.0 { before * sound / (1.0 - sound) } else { 0.0 };
        let bend = slope * (1.0 - before - slope);
        let share = old / (fresh + old);
        let of_fresh = count[i] * (1.0 - share);
        let of_old = count[i] * share;
        let mixing = count[i] * share * (1.0 - share);
        let excess = broke - hazard;
        let gap = [excess - slope, broke + excess * x - slope * y, in_window - since_first - broke];
        out[0][i] = of_fresh * excess + of_old * slope;
        out[1][i] = of_fresh * (broke + excess * x) + of_old * slope * y;
        out[2][i] = of_old * (broke - in_window) - of_fresh * since_first + count[i] * (breaks[i] - broke);
        out[3][i] = of_old * bend - of_fresh * hazard + mixing * gap[0] * gap[0];
        out[4][i] = of_old * bend * y - of_fresh * hazard * x + mixing * gap[0] * gap[1];
        out[5][i] = mixing * gap[0] * gap[2];
        out[6][i] = of_old * (slope + bend * y) * y + of_fresh * (excess - hazard * x) * x + mixing * gap[1] * gap[1];
        out[7][i] = mixing * gap[1] * gap[2];
        out[8][i] = mixing * gap[2] * gap[2] - of_fresh * since_first - of_old * in_window;
    }
}

/// By the `free` coordinates of `point`.
pub fn weibull_exponential(design: &Design, point: &[f64], free: &[usize]) -> Derivatives {
    let rates = Rates::at(BreakLaw::WeibullExponential, point);
    let covariates = design.covariates.len();
    let mut found = Derivatives { gradient: vec![0.0; free.len()], hessian: unit_axes(free.len(), 0.0) };
    let mut terms = [[0.0; LANES]; 9];
    let mut weighted = [0.0; LANES];
    for start in (0..design.count.len()).step_by(LANES) {
        let rows = start..design.count.len().min(start + LANES);
        // Which of the three numbers a coordinate moves, and by how much for each pipe.
        let effect = |index: usize| match index.checked_sub(MAIN_PARAMETERS) {
            None => (index, &[1.0; LANES][..rows.len()]),
            Some(slot) => (2 * (slot / covariates), &design.covariates[slot % covariates][rows.clone()]),
        };
        vectorised(
            #[inline(always)]
            || {
                by_pipe(&rates, design, &rows, &mut terms);
                for (i, (moved, weights)) in free.iter().map(|index| effect(*index)).enumerate() {
                    found.gradient[i] += dot(&terms[moved][..rows.len()], weights);
                    for (j, (other, others)) in free[..=i].iter().map(|index| effect(*index)).enumerate() {
                        for ((product, term), weight) in
                            weighted.iter_mut().zip(&terms[SECOND[moved][other]]).zip(weights)
                        {
                            *product = term * weight;
                        }
                        found.hessian[i][j] += dot(&weighted[..rows.len()], others);
                        found.hessian[j][i] = found.hessian[i][j];
                    }
                }
            },
        );
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::breaks::design::History;
    use crate::numeric::linear::plus;

    #[test]
    fn derivatives_match_differences_of_the_likelihood() {
        let mut design = Design::new(2);
        for pipe in 0..600 {
            let from = f64::from(pipe % 7) * 9.0;
            let z = f64::from(pipe % 11) / 5.0 - 1.0;
            let breaks = &[from + 2.0, from + 9.0, from + 11.0][..pipe as usize % 4];
            let count = if breaks.is_empty() { 3.0 } else { 1.0 };
            design.push(History { from, to: from + 20.0, breaks, count, covariates: &[z, z * z] });
        }
        let point = [-0.4, 0.3, -2.0, 0.2, -0.1, 0.3, 0.15];
        let free = [0, 1, 2, 3, 4, 5, 6];
        let value = |point: &[f64]| BreakLaw::WeibullExponential.log_likelihood(point, &design);
        let found = weibull_exponential(&design, &point, &free);
        for (i, axis) in unit_axes(7, 1e-5).iter().enumerate() {
            let ahead = plus(&point, 1.0, axis);
            let behind = plus(&point, -1.0, axis);
            assert!((found.gradient[i] - (value(&ahead) - value(&behind)) / 2e-5).abs() < 1e-5);
            let ahead = weibull_exponential(&design, &ahead, &free).gradient;
            let behind = weibull_exponential(&design, &behind, &free).gradient;
            assert!((0..7).all(|j| (found.hessian[i][j] - (ahead[j] - behind[j]) / 2e-5).abs() < 1e-5));
        }
    }
}
