//! Functions that the graph calls without seeing inside them.

use std::sync::Arc;

use super::term::Term;
use crate::message::Message;

/// The cost of a function that does not state its own.
const USUAL_COST: usize = 20;

/// A function that is not a formula: a root, a chart, a costly quantile.
pub trait Opaque: Send + Sync {
    /// The number of values that it gives.
    fn outputs(&self) -> usize {
        1
    }

    /// Of one evaluation, in elementary operations; it sets how much searching a model can afford.
    fn cost(&self) -> usize {
        USUAL_COST
    }

    /// The shortest step in standard space over which its slopes change by more than their own noise.
    fn resolution(&self) -> f64 {
        0.0
    }

    /// If its slopes are exact but change in small steps: the length in standard space within which a search may stop.
    fn roughness(&self) -> f64 {
        0.0
    }

    /// Evaluates one sample. An output that is undefined is NaN.
    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]);

    /// For an external program, which has no derivatives of its own: the step of its differences, in standard space.
    fn difference_step(&self) -> Option<f64> {
        None
    }

    /// The values of the first argument at which the output is known to peak or dip.
    fn peaks(&self) -> Vec<f64> {
        Vec::new()
    }

    /// Sets `slopes` to the derivatives, by each argument, of the outputs' sum weighted by `weights`.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]);

    /// Why an output is undefined at these arguments.
    fn explain(&self, arguments: &[f64]) -> Message;

    /// Evaluates many samples. A sample's value must not depend on the others in the batch.
    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let mut point = vec![0.0; arguments.len()];
        let mut values = vec![0.0; outputs.len()];
        for lane in 0..outputs.first().map_or(0, |column| column.len()) {
            for (x, column) in point.iter_mut().zip(arguments) {
                *x = column[lane];
            }
            self.evaluate(&point, &mut values);
            for (column, y) in outputs.iter_mut().zip(&values) {
                column[lane] = *y;
            }
        }
    }
}

/// An opaque function, with the terms that it is given.
#[derive(Clone)]
pub struct Call {
    pub function: Arc<dyn Opaque>,
    pub arguments: Vec<Term>,
}

impl Call {
    /// Whether it runs an external program.
    pub fn is_external(&self) -> bool {
        self.function.difference_step().is_some()
    }
}
