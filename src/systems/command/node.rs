//! An external program as a node of the graph.

use std::sync::Arc;

use rayon::prelude::*;

use super::program::{Outcome, Program};
use crate::formula::Opaque;
use crate::message::Message;

/// Its arguments are the inputs' elements, in order.
pub struct Node {
    pub program: Arc<Program>,
    /// Of each input that is a vector.
    pub lengths: Vec<Option<usize>>,
}

impl Node {
    fn call_lane(&self, arguments: &[&[f64]], lane: usize) -> Outcome {
        let arguments: Vec<f64> = arguments.iter().map(|column| column[lane]).collect();
        self.program.call(&self.lengths, &arguments)
    }
}

impl Opaque for Node {
    fn outputs(&self) -> usize {
        self.program.output_count()
    }

    fn cost(&self) -> usize {
        100_000_000
    }

    fn resolution(&self) -> f64 {
        0.2
    }

    fn difference_step(&self) -> Option<f64> {
        Some(self.program.step)
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        match self.program.call(&self.lengths, arguments) {
            Ok(values) => outputs.copy_from_slice(&values),
            Err(_) => outputs.fill(f64::NAN),
        }
    }

    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let lanes = outputs.first().map_or(0, |column| column.len());
        // One call a task, so that none waits behind a long one while a thread is free.
        let outcomes: Vec<Outcome> =
            (0..lanes).into_par_iter().with_max_len(1).map(|lane| self.call_lane(arguments, lane)).collect();
        for (lane, outcome) in outcomes.iter().enumerate() {
            for (output, column) in outputs.iter_mut().enumerate() {
                column[lane] = outcome.as_ref().map_or(f64::NAN, |values| values[output]);
            }
        }
    }

    /// The tape takes differences instead.
    fn pull_back(&self, _: &[f64], _: &[f64], _: &[f64], slopes: &mut [f64]) {
        slopes.fill(f64::NAN);
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        self.program.call(&self.lengths, arguments).err().unwrap_or_default()
    }
}
