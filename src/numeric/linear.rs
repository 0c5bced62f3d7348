//! Small dense linear algebra, in a fixed order of operations.

use super::sorting;

/// By rows.
pub type Matrix = Vec<Vec<f64>>;

pub fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| f64::from(i == j)).collect()).collect()
}

/// Sixteen running sums, so that the additions overlap; their order is part of the result.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let (a_blocks, a_rest) = a[..length].as_chunks::<16>();
    let (b_blocks, b_rest) = b[..length].as_chunks::<16>();
    let mut total = 0.0;
    if !a_blocks.is_empty() {
        let mut sums = [0.0; 16];
        for (x, y) in a_blocks.iter().zip(b_blocks) {
            for lane in 0..16 {
                sums[lane] += x[lane] * y[lane];
            }
        }
        let fours: [f64; 4] = std::array::from_fn(|i| (sums[i] + sums[i + 8]) + (sums[i + 4] + sums[i + 12]));
        total = (fours[0] + fours[2]) + (fours[1] + fours[3]);
    }
    a_rest.iter().zip(b_rest).fold(total, |sum, (x, y)| sum + x * y)
}

/// The Euclidean length, also where the squares would overflow or vanish.
pub fn norm(a: &[f64]) -> f64 {
    let squares = dot(a, a);
    if squares.is_nan() || (1e-280..1e280).contains(&squares) {
        return squares.sqrt();
    }
    a.iter().fold(0.0, |length, x| libm::hypot(length, *x))
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum::<f64>().sqrt()
}

pub fn scaled(a: &[f64], factor: f64) -> Vec<f64> {
    a.iter().map(|x| x * factor).collect()
}

/// a + factor b.
pub fn plus(a: &[f64], factor: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(x, y)| x + factor * y).collect()
}

/// a += factor b.
#[inline(always)]
pub fn add_to(a: &mut [f64], factor: f64, b: &[f64]) {
    for (x, y) in a.iter_mut().zip(b) {
        *x += factor * y;
    }
}

/// The rows of the lower factor L with L L' = A, for a positive semi-definite A with a diagonal near one.
/// Otherwise the first row that breaks this.
pub fn cholesky(size: usize, entry: impl Fn(usize, usize) -> f64) -> Result<Matrix, usize> {
    /// A pivot between these two is zero but for rounding: its row is a combination of the earlier ones.
    const ZERO_PIVOT: f64 = 1e-13;
    const NEGATIVE_PIVOT: f64 = -1e-10;
    /// Under a zero pivot nothing may be left to explain, beyond this.
    const ZERO_REST: f64 = 1e-7;
    let mut rows: Matrix = Vec::with_capacity(size);
    for i in 0..size {
        let mut row = vec![0.0; i + 1];
        // Leading zeros stay zero, which makes a banded matrix cheap.
        let first = (0..i).find(|&j| entry(i, j) != 0.0).unwrap_or(i);
        for (j, above) in rows.iter().enumerate().skip(first) {
            let rest = entry(i, j) - dot(&row[first..j], &above[first..j]);
            if above[j] > 0.0 {
                row[j] = rest / above[j];
            } else if rest.abs() > ZERO_REST {
                return Err(i);
            }
        }
        let pivot = entry(i, i) - dot(&row[first..i], &row[first..i]);
        if pivot < NEGATIVE_PIVOT || pivot.is_nan() {
            return Err(i);
        }
        row[i] = if pivot > ZERO_PIVOT { pivot.sqrt() } else { 0.0 };
        rows.push(row);
    }
    Ok(rows)
}

/// Eigenvalues of a symmetric matrix in rising order, each with its unit vector, by Jacobi's rotations.
pub fn symmetric_eigen(mut a: Matrix) -> Vec<(f64, Vec<f64>)> {
    const MOST_SWEEPS: usize = 50;
    /// An entry under this share of the largest is rounding.
    const ROUNDING: f64 = 1e-15;
    let size = a.len();
    let mut vectors = identity(size);
    let negligible = ROUNDING * a.iter().flatten().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    for _ in 0..MOST_SWEEPS {
        let mut has_rotated = false;
        for p in 0..size {
            for q in p + 1..size {
                if a[p][q].abs() > negligible {
                    rotate(&mut a, &mut vectors, p, q);
                    has_rotated = true;
                }
            }
        }
        if !has_rotated {
            break;
        }
    }
    let mut pairs: Vec<_> = vectors.into_iter().enumerate().map(|(i, vector)| (a[i][i], vector)).collect();
    sorting::sort_by_number(&mut pairs, |(value, _)| *value);
    pairs
}

/// Turns the axes `p` and `q` by the smaller of the angles that make their entry of `a` zero.
fn rotate(a: &mut [Vec<f64>], vectors: &mut [Vec<f64>], p: usize, q: usize) {
    let theta = (a[q][q] - a[p][p]) / (2.0 * a[p][q]);
    let tangent = 1f64.copysign(theta) / (theta.abs() + (theta * theta + 1.0).sqrt());
    let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
    let turn = |x: f64, y: f64| (cosine * (x - tangent * y), cosine * (y + tangent * x));
    for row in a.iter_mut() {
        (row[p], row[q]) = turn(row[p], row[q]);
    }
    for k in 0..a.len() {
        (a[p][k], a[q][k]) = turn(a[p][k], a[q][k]);
        (vectors[p][k], vectors[q][k]) = turn(vectors[p][k], vectors[q][k]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::assert_close;

    #[test]
    fn eigenvalues_of_the_second_difference_matrix_are_the_known_ones() {
        let pairs = symmetric_eigen(vec![vec![2.0, -1.0, 0.0], vec![-1.0, 2.0, -1.0], vec![0.0, -1.0, 2.0]]);
        for ((value, _), exact) in pairs.iter().zip([2.0 - 2f64.sqrt(), 2.0, 2.0 + 2f64.sqrt()]) {
            assert_close(*value, exact, 1e-14);
        }
        assert_close(pairs[0].1[1].abs(), 0.5f64.sqrt(), 1e-14);
    }

    #[test]
    fn cholesky_takes_perfect_correlation_and_refuses_an_impossible_one() {
        assert_eq!(cholesky(2, |_, _| 1.0), Ok(vec![vec![1.0], vec![1.0, 0.0]]));
        assert_eq!(cholesky(3, |i, j| if i == j { 1.0 } else { -0.9 }), Err(2));
    }
}
