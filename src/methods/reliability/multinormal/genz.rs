//! The probability of disjoint boxes under correlated normals, by Genz's method (1992) on a shifted lattice.

use super::logic::State;
use crate::numeric::linear::{Matrix, cholesky, dot};
use crate::numeric::normal;
use crate::numeric::random::Stream;
use crate::numeric::sorting::sort_by_number;
use crate::numeric::summary::Moments;

/// Random shifts of the lattice. Their scatter gives the error.
const SHIFTS: usize = 8;
/// The conditional probabilities to compute in all, within the limits on the size of the lattice.
const WORK: usize = 1_000_000;
const FEWEST_POINTS: usize = 16;
const MOST_POINTS: usize = 2048;
/// Shrinking the correlations a little keeps the factor regular when there are more modes than variables.
const SHRINKAGE: f64 = 1e-8;
/// A product under this is about to underflow, and is not taken further.
const LEAST_PRODUCT: f64 = 1e-290;
/// A result must be far above those products.
const LEAST_RESULT: f64 = 1e-280;
/// Keeps the points off the ends of the unit interval, whose quantiles are infinite.
const OFF_THE_ENDS: f64 = 1e-12;
/// The largest relative standard error of a result.
const MOST_ERROR: f64 = 0.05;

/// The condition `sign` x Z <= `limit` on the mode at a position.
struct Condition {
    position: usize,
    sign: f64,
    limit: f64,
}

/// `None` if the result would be too rough.
pub(super) fn integrate(boxes: &[Vec<State>], betas: &[f64], correlations: &Matrix) -> Option<f64> {
    let steps: usize = boxes.iter().map(Vec::len).sum();
    let points = (WORK / (SHIFTS * steps.max(1))).clamp(FEWEST_POINTS, MOST_POINTS);
    let lattice = richtmyer_steps(betas.len());
    let mut totals = [0.0; SHIFTS];
    let mut stream = Stream::new(0, "#multinormal");
    for states in boxes {
        let conditions = conditions_of(states, betas);
        let factor = factor_of(&conditions, correlations)?;
        let mut normals = vec![0.0; conditions.len()];
        for total in &mut totals {
            let shift: Vec<f64> = conditions.iter().map(|_| stream.uniform()).collect();
            for point in 0..points {
                let mut product = 1.0;
                for (i, row) in factor.iter().enumerate() {
                    let share = normal::cdf((conditions[i].limit - dot(&row[..i], &normals[..i])) / row[i]);
                    product *= share;
                    if product < LEAST_PRODUCT {
                        break;
                    }
                    let folded = (2.0 * (point as f64 * lattice[i] + shift[i]).fract() - 1.0).abs();
                    normals[i] = normal::quantile(share * folded.clamp(OFF_THE_ENDS, 1.0 - OFF_THE_ENDS));
                }
                *total += product / points as f64;
            }
        }
    }
    let mean = Moments::of(&totals).mean;
    let error = Moments::of(&totals.map(|total| total / mean)).std() / (SHIFTS as f64).sqrt();
    (mean > LEAST_RESULT && error < MOST_ERROR).then_some(mean)
}

/// Richtmyer's lattice steps by the square roots of the primes.
fn richtmyer_steps(dimension: usize) -> Vec<f64> {
    let primes = (2u32..).filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0));
    primes.take(dimension).map(|prime| f64::from(prime).sqrt().fract()).collect()
}

/// The tightest goes first.
fn conditions_of(states: &[State], betas: &[f64]) -> Vec<Condition> {
    let mut conditions = Vec::new();
    for &State { position, fails } in states {
        let sign = if fails { -1.0 } else { 1.0 };
        conditions.push(Condition { position, sign, limit: sign * betas[position] });
    }
    sort_by_number(&mut conditions, |condition| condition.limit);
    conditions
}

/// Cholesky's factor of the correlations between the conditions.
fn factor_of(conditions: &[Condition], correlations: &Matrix) -> Option<Matrix> {
    let between =
        |a: &Condition, b: &Condition| (1.0 - SHRINKAGE) * a.sign * b.sign * correlations[a.position][b.position];
    cholesky(conditions.len(), |i, j| if i == j { 1.0 } else { between(&conditions[i], &conditions[j]) }).ok()
}
