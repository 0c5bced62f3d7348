//! A tape's values at one point, and their derivatives in reverse mode.

use super::node::Node;
use super::opaque::Call;
use super::tape::{Tape, read};
use super::term::Term;

/// The value of every step at one point.
pub struct Trace<'t> {
    pub(super) tape: &'t Tape,
    pub(super) values: Vec<f64>,
}

/// Derivatives of one output, from one reverse pass.
pub struct Slopes<'t> {
    tape: &'t Tape,
    by_step: Vec<f64>,
    /// In the order of the tape's inputs.
    pub by_input: Vec<f64>,
    /// The longest step, in standard space, of the differences taken; zero if the slopes are exact.
    pub step: f64,
    /// The points at which they were taken.
    pub points: u64,
}

impl Slopes<'_> {
    /// The derivative by a node of the graph; zero if the output does not use it.
    pub fn by(&self, term: Term) -> f64 {
        let step = term.node().and_then(|index| self.tape.step_of_node.get(&index));
        step.map_or(0.0, |step| self.by_step[*step as usize])
    }

    /// The chain rule: `weight` is the derivative by a step, and `slope` that step's own by its `operand`.
    #[inline(always)]
    fn add(&mut self, operand: Term, weight: f64, slope: f64) {
        if let Some(step) = operand.node()
            && slope != 0.0
        {
            self.by_step[step] += weight * slope;
        }
    }
}

impl<'t> Trace<'t> {
    #[inline(always)]
    pub(super) fn value(&self, term: Term) -> f64 {
        read(&self.values, term)
    }

    pub fn output(&self, output: usize) -> f64 {
        self.value(self.tape.outputs[output])
    }

    pub fn outputs(&self) -> Vec<f64> {
        self.tape.outputs.iter().map(|term| self.value(*term)).collect()
    }

    pub(super) fn arguments(&self, call: &Call) -> Vec<f64> {
        call.arguments.iter().map(|term| self.value(*term)).collect()
    }

    /// For inputs that are standard normal.
    pub fn slopes(&self, output: usize) -> Slopes<'t> {
        self.slopes_of(self.tape.outputs[output], &[])
    }

    /// For inputs with these standard deviations, which set the steps of any differences.
    pub fn slopes_with(&self, output: usize, stds: &[f64]) -> Slopes<'t> {
        self.slopes_of(self.tape.outputs[output], stds)
    }

    pub(super) fn slopes_of(&self, term: Term, stds: &[f64]) -> Slopes<'t> {
        let tape = self.tape;
        let mut slopes = Slopes {
            tape,
            by_step: vec![0.0; self.values.len()],
            by_input: vec![0.0; tape.input_count()],
            step: 0.0,
            points: 0,
        };
        slopes.add(term, 1.0, 1.0);
        for (index, step) in tape.steps.iter().enumerate().rev() {
            let weight = slopes.by_step[index];
            let y = self.values[index];
            match *step {
                Node::Output(call, 0) => self.pull_back_call(&tape.calls[call as usize], index, stds, &mut slopes),
                Node::Output(..) => {}
                // Skipping keeps a NaN in a branch not taken out of the derivative.
                _ if weight == 0.0 => {}
                Node::Input(position) => slopes.by_input[position as usize] += weight,
                Node::Mark(_, a) | Node::Require(_, _, a) => slopes.add(a, weight, 1.0),
                Node::Unary(operation, a) => slopes.add(a, weight, operation.slope(self.value(a), y)),
                Node::Binary(operation, a, b) => {
                    let (by_a, by_b) = operation.slopes(self.value(a), self.value(b), y);
                    slopes.add(a, weight, by_a);
                    slopes.add(b, weight, by_b);
                }
                Node::Select(condition, a, b) => {
                    let chosen = if self.value(condition) != 0.0 { a } else { b };
                    slopes.add(chosen, weight, 1.0);
                }
            }
        }
        slopes
    }

    /// Passes the derivatives by a call's outputs, which start at `first_step`, on to its arguments.
    fn pull_back_call(&self, call: &Call, first_step: usize, stds: &[f64], slopes: &mut Slopes) {
        let steps = first_step..first_step + call.function.outputs();
        let weights = &slopes.by_step[steps.clone()];
        if weights.iter().all(|weight| *weight == 0.0) {
            return;
        }
        let outputs = &self.values[steps];
        let mut by_argument = vec![0.0; call.arguments.len()];
        if call.is_external() {
            let (step, points) = self.differences(call, outputs, weights, stds, &mut by_argument);
            slopes.step = slopes.step.max(step);
            slopes.points += points;
        } else {
            call.function.pull_back(&self.arguments(call), outputs, weights, &mut by_argument);
        }
        for (argument, slope) in call.arguments.iter().zip(by_argument) {
            slopes.add(*argument, 1.0, slope);
        }
    }

    /// A bound on what rounding adds to an output: each step's own, times the output's slope by that step.
    pub fn rounding(&self, output: usize) -> f64 {
        if self.tape.is_external() {
            return f64::EPSILON * self.output(output).abs();
        }
        let by_step = self.slopes(output).by_step;
        let effects = by_step.into_iter().zip(&self.values).map(|(slope, x)| (slope * x).abs());
        f64::EPSILON * effects.filter(|effect| effect.is_finite()).sum::<f64>()
    }
}
