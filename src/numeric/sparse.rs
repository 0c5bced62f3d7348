//! A long vector that is mostly zeros, kept as its runs of other values.

use super::linear::{add_to, dot};

#[derive(Clone, Default)]
pub struct Sparse {
    /// Each run's first position and its length.
    runs: Vec<(usize, usize)>,
    /// Those of all the runs, one after another.
    values: Vec<f64>,
}

impl Sparse {
    /// Without the elements of size `floor` or less.
    pub fn of(dense: &[f64], floor: f64) -> Self {
        Self::from_sorted(dense.iter().copied().enumerate().filter(|(_, value)| value.abs() > floor))
    }

    /// From distinct positions, in any order, with their values.
    pub fn from_entries(entries: impl Iterator<Item = (usize, f64)>) -> Self {
        Self::from_unsorted(entries.filter(|(_, value)| *value != 0.0).collect())
    }

    /// Not generic, so that its sort is compiled once. There can be an entry for each of 100,000 variables.
    fn from_unsorted(mut entries: Vec<(usize, f64)>) -> Self {
        entries.sort_unstable_by_key(|(position, _)| *position);
        Self::from_sorted(entries.into_iter())
    }

    fn from_sorted(entries: impl Iterator<Item = (usize, f64)>) -> Self {
        let mut sparse = Self::default();
        for (position, value) in entries {
            match sparse.runs.last_mut() {
                Some((first, length)) if *first + *length == position => *length += 1,
                _ => sparse.runs.push((position, 1)),
            }
            sparse.values.push(value);
        }
        sparse
    }

    /// The elements that are kept.
    pub fn stored(&self) -> &[f64] {
        &self.values
    }

    /// The same, each with its position.
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.runs.iter().flat_map(|(first, length)| *first..first + length).zip(self.values.iter().copied())
    }

    pub fn squared_norm(&self) -> f64 {
        dot(&self.values, &self.values)
    }

    #[inline(always)]
    pub fn dot(&self, dense: &[f64]) -> f64 {
        let mut total = 0.0;
        let mut start = 0;
        for &(first, length) in &self.runs {
            total += match length {
                1 => self.values[start] * dense[first],
                _ => dot(&self.values[start..start + length], &dense[first..first + length]),
            };
            start += length;
        }
        total
    }

    /// dense += factor self.
    pub fn add_to(&self, dense: &mut [f64], factor: f64) {
        let mut start = 0;
        for &(first, length) in &self.runs {
            add_to(&mut dense[first..first + length], factor, &self.values[start..start + length]);
            start += length;
        }
    }

    pub fn dense(&self, dimension: usize) -> Vec<f64> {
        let mut dense = vec![0.0; dimension];
        self.add_to(&mut dense, 1.0);
        dense
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_behaves_as_the_dense_vector() {
        let dense = [0.0, 2.0, -1.0, 0.0, 0.0, 3.0];
        let sparse = Sparse::from_entries([(5, 3.0), (1, 2.0), (2, -1.0)].into_iter());
        assert_eq!(sparse.dense(6), dense);
        assert_eq!(sparse.dot(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]), 19.0);
        assert_eq!(Sparse::of(&dense, 1.5).squared_norm(), 13.0);
    }
}
