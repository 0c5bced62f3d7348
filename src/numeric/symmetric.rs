//! Dense symmetric matrices, with Gauss's elimination of their first unknowns. Every operation is lane-wise, so the
//! bits do not depend on the vector level.

use super::linear::{add_to, dot};
use super::simd::vectorised;

const STRIP: usize = 8;

/// Only the upper triangle has a meaning. Rows are padded to whole strips.
pub struct Symmetric {
    size: usize,
    stride: usize,
    values: Vec<f64>,
}

/// Takes from `WIDTH` entries of `row` a multiple of those of each earlier row, with the sums held in registers.
/// Gives the position after them.
#[inline(always)]
fn subtract<const WIDTH: usize>(row: &mut [f64], start: usize, earlier: &[f64], multiples: &[(usize, f64)]) -> usize {
    let mut sums = [0.0; WIDTH];
    sums.copy_from_slice(&row[start..][..WIDTH]);
    for (offset, multiple) in multiples {
        for (sum, above) in sums.iter_mut().zip(&earlier[offset + start..][..WIDTH]) {
            *sum -= multiple * above;
        }
    }
    row[start..][..WIDTH].copy_from_slice(&sums);
    start + WIDTH
}

impl Symmetric {
    pub fn zero(size: usize) -> Self {
        let stride = size.next_multiple_of(STRIP);
        Self { size, stride, values: vec![0.0; size * stride] }
    }

    pub fn get(&self, i: usize, j: usize) -> f64 {
        self.values[i.min(j) * self.stride + i.max(j)]
    }

    pub fn add(&mut self, i: usize, j: usize, value: f64) {
        self.values[i.min(j) * self.stride + i.max(j)] += value;
    }

    /// Row `i`, from its diagonal on.
    pub fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.stride..][i..self.size]
    }

    /// Adds `factor` times the block of `other` that starts at `first`, each of its unknowns at its place here.
    pub fn add_block(&mut self, other: &Self, first: usize, places: &[usize], factor: f64) {
        for (i, place) in places.iter().enumerate() {
            for (value, other_place) in other.row(first + i).iter().zip(&places[i..]) {
                self.add(*place, *other_place, factor * value);
            }
        }
    }

    /// Eliminates the first `count` unknowns. Their rows become those of the triangular factor, and the rest of the
    /// matrix is what the other unknowns then see. False if a pivot is not positive.
    #[must_use]
    pub fn eliminate(&mut self, count: usize) -> bool {
        let stride = self.stride;
        let mut inverses = Vec::with_capacity(count);
        let mut multiples = vec![(0, 0.0); count];
        vectorised(
            #[inline(always)]
            || {
                for i in 0..self.size {
                    let (earlier, row) = self.values.split_at_mut(i * stride);
                    let mut used = 0;
                    for (k, inverse) in inverses.iter().enumerate() {
                        let multiple = earlier[k * stride + i] * inverse;
                        multiples[used] = (k * stride, multiple);
                        used += usize::from(multiple != 0.0);
                    }
                    let mut start = i / STRIP * STRIP;
                    while start < stride {
                        start = match (stride - start) / STRIP {
                            1 => subtract::<STRIP>(row, start, earlier, &multiples[..used]),
                            2 | 3 => subtract::<{ 2 * STRIP }>(row, start, earlier, &multiples[..used]),
                            _ => subtract::<{ 4 * STRIP }>(row, start, earlier, &multiples[..used]),
                        };
                    }
                    if i < count {
                        inverses.push(1.0 / row[i]);
                    }
                }
            },
        );
        inverses.iter().all(|inverse| *inverse > 0.0 && inverse.is_finite())
    }

    /// Replaces a right-hand side by the solution, once every unknown is eliminated.
    pub fn solve(&self, vector: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || {
                for i in 0..self.size {
                    let row = self.row(i);
                    let share = vector[i] / self.get(i, i);
                    add_to(&mut vector[i + 1..], -share, &row[1..]);
                }
                for i in (0..self.size).rev() {
                    vector[i] = (vector[i] - dot(&self.row(i)[1..], &vector[i + 1..])) / self.get(i, i);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::assert_close;

    fn chain_of_springs(size: usize) -> Symmetric {
        let mut matrix = Symmetric::zero(size);
        for i in 0..size {
            matrix.add(i, i, if i + 1 < size { 2.0 } else { 1.0 });
        }
        for i in 1..size {
            matrix.add(i, i - 1, -1.0);
        }
        matrix
    }

    #[test]
    fn springs_in_series_add_their_stretches() {
        let mut partly = chain_of_springs(50);
        let mut wholly = chain_of_springs(50);
        let mut pull = vec![0.0; 50];
        assert!(partly.eliminate(49) && wholly.eliminate(50));
        assert_close(partly.get(49, 49), 1.0 / 50.0, 1e-13);
        pull[49] = 1.0;
        wholly.solve(&mut pull);
        for (i, stretch) in pull.iter().enumerate() {
            assert_close(*stretch, (i + 1) as f64, 1e-13);
        }
        assert!(!Symmetric::zero(2).eliminate(2));
    }
}
