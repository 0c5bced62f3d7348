//! Many points of standard space, in one block of memory.

use std::slice::{ChunksExact, ChunksExactMut};

/// Points of standard space, one after another.
#[derive(Clone)]
pub struct Cloud {
    pub dimension: usize,
    pub coordinates: Vec<f64>,
}

impl Cloud {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, coordinates: Vec::new() }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    pub fn points(&self) -> ChunksExact<'_, f64> {
        self.coordinates.chunks_exact(self.dimension)
    }

    pub fn points_mut(&mut self) -> ChunksExactMut<'_, f64> {
        self.coordinates.chunks_exact_mut(self.dimension)
    }

    pub fn push(&mut self, point: &[f64]) {
        self.coordinates.extend_from_slice(point);
    }

    /// Appends a copy of its own point at `index`.
    pub fn push_again(&mut self, index: usize) {
        let start = index * self.dimension;
        self.coordinates.extend_from_within(start..start + self.dimension);
    }

    /// Keeps the points whose positions pass `test`.
    pub fn retain(&mut self, test: impl Fn(usize) -> bool) {
        let mut kept = 0;
        for index in (0..self.len()).filter(|index| test(*index)) {
            let start = index * self.dimension;
            self.coordinates.copy_within(start..start + self.dimension, kept * self.dimension);
            kept += 1;
        }
        self.coordinates.truncate(kept * self.dimension);
    }

    /// The points at `indices`, in that order.
    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut chosen = Self::new(self.dimension);
        for index in indices {
            chosen.push(self.point(index));
        }
        chosen
    }
}
