//! A margin as it is written on the graph. The exploration reads its form; the samplers get only a `Margin` from it.

use crate::formula::Term;
use crate::message::{Message, message};
use crate::methods::rare::sampled::{OUTPUTS, SETTLED};
use crate::methods::reliability::Problem;
use crate::methods::reliability::margin::Margin;
use crate::model::{LimitState, Space};
use crate::numeric::random::Stream;
use crate::results::Assessment;

pub struct Expression<'m> {
    pub(super) space: Space<'m>,
    pub(super) g: Term,
    /// The margin as written, then with undefined values settled.
    outputs: [Term; OUTPUTS],
}

impl<'m> Expression<'m> {
    pub fn of(problem: Problem<'m>, state: &LimitState) -> Self {
        let settled = state.event.margin(&problem.model.graph, problem.on_undefined);
        let outputs = [state.g, settled];
        Self { space: Space::of(problem.model, &outputs), g: state.g, outputs }
    }

    /// As a function of a point of standard space. The error is the result for a margin that does not vary.
    pub fn compile(&self) -> Result<Box<dyn Margin>, Box<Assessment>> {
        let mut tape = self.space.function(&self.outputs);
        tape.quicken();
        if self.space.dimension() > 0 {
            return Ok(Box::new(tape));
        }
        let g = tape.at(&[]).output(SETTLED);
        let constant = if g.is_nan() {
            Assessment::failed(message!("rare-constant-undefined", cause = self.explain_undefined(&[])), 1)
        } else {
            Assessment::certain(g <= 0.0, 1)
        };
        Err(Box::new(constant))
    }

    /// As a function of one uniform number an input.
    pub fn compile_for_uniforms(&self) -> Box<dyn Margin> {
        Box::new(self.space.function_of_uniforms(&self.outputs))
    }

    /// The uniform numbers that `monte_carlo` would draw, in one stream an input.
    pub fn plain_streams(&self, seed: u64) -> Vec<Stream> {
        self.space.streams(seed, "")
    }

    /// Why the margin is undefined at a point, and the variables there.
    pub fn explain_undefined(&self, point: &[f64]) -> Message {
        self.space.explain_undefined(self.g, point)
    }
}
