//! Tables that spare sampling a root search at each draw.

use std::f64::consts::PI;

use super::distribution::Distribution;
use crate::numeric::kernels::polynomial;
use crate::numeric::math::cos;
use crate::numeric::simd::vectorised;

/// Scores beyond this come once in 500 million draws, and are computed directly.
const REACH: f64 = 6.0;
const PIECES: usize = 96;
const TERMS: usize = 10;
const WIDTH: f64 = 2.0 * REACH / PIECES as f64;
/// Pieces of the index into a discrete law's steps; fine enough that most hold no step.
const STEP_PIECES: usize = 2048;
/// Where a piece is checked: the error peaks between the nodes and at the ends.
const CHECKED_PLACES: [f64; 5] = [-1.0, -0.59, 0.0, 0.59, 1.0];
/// The error allowed there, which keeps a table within 1e-12 of the direct values.
const TOLERANCE: f64 = 3e-13;

/// A law's values as a function of the score.
pub enum Table {
    /// A polynomial in the score for each piece; NaN where none is accurate enough.
    Smooth(Vec<[f64; TERMS]>),
    /// The values of a discrete law with the scores at which they end, and for each piece its first step.
    Steps(Vec<(f64, f64)>, Vec<usize>),
    /// For a discrete law with too many values.
    None,
}

/// The polynomial through `f` at Chebyshev's points of (-1, 1), by divided differences.
fn interpolant(f: impl Fn(f64) -> f64) -> [f64; TERMS] {
    let nodes: [f64; TERMS] = std::array::from_fn(|i| cos(PI * (i as f64 + 0.5) / TERMS as f64));
    let mut terms = nodes.map(f);
    for order in 1..TERMS {
        for i in (order..TERMS).rev() {
            terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
        }
    }
    for order in (0..TERMS - 1).rev() {
        for i in order..TERMS - 1 {
            terms[i] -= nodes[order] * terms[i + 1];
        }
    }
    terms
}

/// The polynomial of one piece, which it maps to (-1, 1); NaN if it is not accurate enough.
fn smooth_piece(distribution: &Distribution, piece: usize) -> [f64; TERMS] {
    let exact = |t: f64| distribution.at_score(-REACH + WIDTH * (piece as f64 + 0.5 + 0.5 * t));
    let terms = interpolant(exact);
    // The error is relative, except where the value crosses zero.
    let is_accurate = CHECKED_PLACES.into_iter().all(|t| {
        let x = exact(t);
        (polynomial(t, &terms) - x).abs() <= TOLERANCE * x.abs().max(terms[1].abs())
    });
    if is_accurate { terms } else { [f64::NAN; TERMS] }
}

/// The first step that a score in each piece can fall on.
fn first_steps(steps: &[(f64, f64)]) -> Vec<usize> {
    /// Each piece starts early by this share of its width, since a look-up can round a score into it.
    const OVERLAP: f64 = 0.001;
    let mut index = Vec::with_capacity(STEP_PIECES + 1);
    for piece in 0..=STEP_PIECES {
        let start = -REACH + 2.0 * REACH * (piece as f64 - OVERLAP) / STEP_PIECES as f64;
        index.push(steps.partition_point(|(_, end)| *end < start));
    }
    index
}

impl Table {
    pub fn of(distribution: &Distribution) -> Self {
        if !distribution.law.is_discrete() {
            let mut pieces: Vec<_> = (0..PIECES).map(|piece| smooth_piece(distribution, piece)).collect();
            // Two corners close together could pass between the places that are checked.
            for score in distribution.scores_of_corners().into_iter().filter(|score| score.abs() < REACH) {
                pieces[(((score + REACH) / WIDTH) as usize).min(PIECES - 1)] = [f64::NAN; TERMS];
            }
            return Self::Smooth(pieces);
        }
        let Some(steps) = distribution.steps(REACH + 0.5) else { return Self::None };
        let index = first_steps(&steps);
        Self::Steps(steps, index)
    }

    /// The values at `scores`; NaN where the table does not reach.
    pub fn look_up(&self, scores: &[f64], values: &mut [f64]) {
        match self {
            Self::None => values.fill(f64::NAN),
            Self::Steps(steps, index) => {
                for (value, z) in values.iter_mut().zip(scores) {
                    let first = || index[((z + REACH) * (STEP_PIECES as f64 / (2.0 * REACH))) as usize];
                    let step = (z.abs() < REACH).then(|| steps[first()..].iter().find(|step| *z <= step.1)).flatten();
                    *value = step.map_or(f64::NAN, |step| step.0);
                }
            }
            Self::Smooth(pieces) => vectorised(
                #[inline(always)]
                || look_up_smooth(pieces, scores, values),
            ),
        }
    }
}

/// The pieces are found for many scores at once, which leaves the loop over the polynomials with nothing else to do.
#[inline(always)]
fn look_up_smooth(pieces: &[[f64; TERMS]], scores: &[f64], values: &mut [f64]) {
    const TWO_TO_52: f64 = 4_503_599_627_370_496.0;
    let mut numbers = [0u32; 256];
    for (values, scores) in values.chunks_mut(numbers.len()).zip(scores.chunks(256)) {
        for ((value, number), z) in values.iter_mut().zip(&mut numbers).zip(scores) {
            let piece = ((z + REACH) / WIDTH).floor().min(PIECES as f64 - 1.0).max(0.0);
            *value = if z.abs() < REACH { (z - (WIDTH * (piece + 0.5) - REACH)) * (2.0 / WIDTH) } else { f64::NAN };
            // The sum leaves the whole number in the low bits.
            *number = (piece + TWO_TO_52).to_bits() as u32;
        }
        for (value, number) in values.iter_mut().zip(&numbers) {
            *value = polynomial(*value, &pieces[*number as usize]);
        }
    }
}
