//! The variance that lies beyond the samples: a load that is hardly ever there, or a tail under a wider body.

use crate::formula::Term;
use crate::model::Space;
use crate::numeric::math::square;
use crate::numeric::normal;

/// A tail that holds fewer samples than these is as good as unseen.
const FEWEST_SEEN: f64 = 5.0;
/// However few the samples, no more than this probability counts as a tail.
const WIDEST_TAIL: f64 = 0.01;
/// In standard deviations; beyond lies a probability of 1e-33.
const FARTHEST: f64 = 12.0;
const STEP: f64 = 0.25;
/// Of one evaluation for each input; some 70 are made.
const MOST_WORK: usize = 10_000_000;

/// The variance that single inputs add in their far tails, with the others at their medians. `None` if the model is too
/// costly to tell.
pub fn variance(space: &Space, output: Term, samples: u64) -> Option<f64> {
    let function = space.function(&[output]);
    if function.is_external() || function.cost().saturating_mul(space.dimension()) > MOST_WORK {
        return None;
    }
    let start = normal::beta_of((FEWEST_SEEN / samples as f64).min(WIDEST_TAIL));
    let mut point = vec![0.0; space.dimension()];
    let mut total = 0.0;
    for axis in 0..point.len() {
        for side in [-1.0, 1.0] {
            point[axis] = side * start;
            let last_seen = function.at(&point).output(0);
            for step in 0..((FARTHEST - start) / STEP) as usize {
                let score = start + STEP * (step as f64 + 0.5);
                point[axis] = side * score;
                let part = square(function.at(&point).output(0) - last_seen) * normal::pdf(score) * STEP;
                if part.is_finite() {
                    total += part;
                }
            }
        }
        point[axis] = 0.0;
    }
    Some(total)
}
