//! The part of an observed shift that is more than noise. With hundreds of inputs and as many points, the noise in a
//! plain mean would cost the sampler a factor of e for each multiple of the points that the inputs make.

use super::{Block, Weighted};
use crate::numeric::linear::{add_to, dot, norm, scaled};
use crate::numeric::math::{ln, square};

/// Up to this many inputs, no pattern is looked for.
const FEW_INPUTS: usize = 8;

/// For weights that sum to 1.
pub fn mean_of(points: &Weighted) -> Vec<f64> {
    let mut mean = vec![0.0; points[0].0.len()];
    for (point, weight) in points {
        add_to(&mut mean, *weight, point);
    }
    mean
}

/// Moves the part of `rest` along a unit `direction` to `kept`.
fn keep_along(direction: &[f64], rest: &mut [f64], kept: &mut [f64]) {
    let amount = dot(direction, rest);
    add_to(rest, -amount, direction);
    add_to(kept, amount, direction);
}

/// Moves the mean of a block's inputs from `rest` to `kept`.
fn keep_common(block: &[usize], rest: &mut [f64], kept: &mut [f64]) {
    let common = block.iter().map(|position| rest[*position]).sum::<f64>() / block.len() as f64;
    for position in block {
        rest[*position] -= common;
        kept[*position] += common;
    }
}

/// Moves the single inputs that stand out of the `noise` from `rest` to `kept`.
fn keep_outliers(noise: f64, rest: &mut [f64], kept: &mut [f64]) {
    let dimension = rest.len() as f64;
    // The largest square of d standard normal errors is about 2 ln d, and this is a little above it.
    let standing_out = (2.0 * ln(dimension) + 4.0) * noise / dimension;
    for (rest, kept) in rest.iter_mut().zip(kept) {
        if square(*rest) > standing_out {
            *kept += *rest;
            *rest = 0.0;
        }
    }
}

/// `noise` is the expected squared length of the error in `shift`, which starts from `from`. Kept whole are a shift
/// along `from`, one common to a block, and one of a single input that stands out; the rest is shrunk as James and
/// Stein do.
pub fn denoised(shift: &[f64], from: &[f64], noise: f64, blocks: &[Block]) -> Vec<f64> {
    let dimension = shift.len();
    let mut rest = shift.to_vec();
    let mut kept = vec![0.0; dimension];
    if dimension > FEW_INPUTS {
        for block in blocks {
            keep_common(block, &mut rest, &mut kept);
        }
        keep_outliers(noise, &mut rest, &mut kept);
        if norm(from) > 0.0 {
            keep_along(&scaled(from, 1.0 / norm(from)), &mut rest, &mut kept);
        }
    }
    let trusted = (1.0 - noise / dot(&rest, &rest)).max(0.0);
    add_to(&mut kept, trusted, &rest);
    kept
}
