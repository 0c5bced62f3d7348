//! The one function that a run samples, and what each of its outputs stands for.

use std::ops::Range;

use super::Options;
use crate::formula::Term;
use crate::message::{Message, message};
use crate::methods::reliability::tally::{Count, Points, Sampler};
use crate::methods::reliability::{
    Effort, Problem, few_failures, target_cov_missed, undefined_counted, undefined_sample,
};
use crate::model::{Function, Space, settled};
use crate::results::{Assessment, Progress, Warning};
use crate::scenario::spec::OnUndefined;

/// The position, among a limit state's outputs, of its margin as written.
const AS_WRITTEN: usize = 0;
/// That of the margin with undefined values settled, whose failures are the limit state's.
pub const SETTLED: usize = 1;
const FIRST_ELEMENT: usize = 2;

/// The outputs of the sampled function: those of each limit state, then the quantities to describe.
pub struct Layout<'m> {
    pub problem: Problem<'m>,
    effort: Effort,
    pub space: Space<'m>,
    pub terms: Vec<Term>,
    /// Each limit state's outputs.
    pub ranges: Vec<Range<usize>>,
    /// Their number in all.
    pub margins: usize,
    /// Each described quantity's outputs.
    pub described: Vec<Range<usize>>,
}

impl<'m> Layout<'m> {
    pub fn new(problem: Problem<'m>, options: &Options) -> Self {
        let graph = &problem.model.graph;
        let mut terms = Vec::new();
        let mut ranges = Vec::new();
        for (_, state) in problem.limit_states {
            let first = terms.len();
            terms.push(state.g);
            terms.push(state.event.margin(graph, problem.on_undefined));
            for g in &state.elements {
                terms.push(settled(graph, *g, problem.on_undefined));
            }
            ranges.push(first..terms.len());
        }
        let margins = terms.len();
        let mut described = Vec::new();
        for (_, value) in &options.outputs {
            let first = terms.len();
            terms.extend_from_slice(value.terms());
            described.push(first..terms.len());
        }
        let space = Space::of(problem.model, &terms);
        Self { problem, effort: options.effort, space, terms, ranges, margins, described }
    }

    /// Of one uniform number an input.
    pub fn function(&self) -> Function {
        self.space.function_of_uniforms(&self.terms)
    }

    /// `samples` is the most that will be taken from `points`.
    pub fn sampler<'f>(&self, function: &'f Function, points: &dyn Points, samples: u64) -> Sampler<'f> {
        Sampler::new(function, self.margins, self.terms.len() - self.margins, points, samples)
    }

    /// For each limit state, the output that counts its failures.
    pub fn settled_outputs(&self) -> impl Iterator<Item = usize> {
        self.ranges.iter().map(|range| range.start + SETTLED)
    }

    /// Why an output is undefined at a point of standard space, and what to do about it.
    pub fn explain(&self, output: usize, point: &[f64]) -> Message {
        let term = self.terms[output];
        let value = self.space.function(&[term]).at(point).output(0);
        let cause = if value.is_infinite() {
            message!("monte-carlo-infinite-value")
        } else {
            self.space.explain_undefined(term, point)
        };
        undefined_sample(cause)
    }

    /// A limit state's record from the `counts` of its outputs, each of which `estimate` turns into a probability.
    pub fn record(
        &self,
        name: &str,
        counts: &[Count],
        curve: Vec<Progress>,
        warnings: &mut Vec<Warning>,
        estimate: &mut dyn FnMut(usize) -> Assessment,
    ) -> Assessment {
        let Problem { on_undefined, context, .. } = self.problem;
        let undefined = counts[AS_WRITTEN].undefined;
        let elements: Vec<Assessment> = (FIRST_ELEMENT..counts.len()).map(&mut *estimate).collect();
        let found = Assessment {
            undefined: (on_undefined != OnUndefined::Stop).then_some(undefined),
            convergence: context.detailed.then_some(curve),
            elements: (!elements.is_empty()).then_some(elements),
            ..estimate(SETTLED)
        };
        warnings.extend(few_failures(name, counts[SETTLED].failures, found.calls));
        warnings.extend(undefined_counted(name, undefined, on_undefined));
        warnings.extend(target_cov_missed(name, self.effort, &found));
        found
    }
}
