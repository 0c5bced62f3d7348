//! The model as solvers use it: chosen outputs as a function of the inputs that they depend on.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Model, Variable};
use crate::formula::{Tape, Term, Unary, Value};
use crate::message::{Message, message};
use crate::numeric::random::Stream;
use crate::numeric::sorting;
use crate::results::Values;

/// One coordinate of standard space: an element of a variable.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Input {
    pub variable: String,
    pub element: usize,
}

/// The inputs that some outputs depend on, in the order of their variables' names.
pub struct Space<'m> {
    pub model: &'m Model<'m>,
    pub inputs: Vec<Input>,
    /// The variables that the outputs read, in the order of the file.
    pub variables: Vec<(&'m str, &'m Variable)>,
    terms: Vec<Term>,
}

/// Outputs over a space. Unlike the model, it can be shared between threads.
pub type Function = Tape;

impl<'m> Space<'m> {
    /// The space of `outputs`.
    pub fn of(model: &'m Model<'m>, outputs: &[Term]) -> Self {
        let mut needed: FxHashSet<usize> = model.graph.needed_by(outputs, |_| false).into_iter().collect();
        let mut inputs = Vec::new();
        let mut terms = Vec::new();
        let mut variables = Vec::new();
        for (name, variable) in &model.variables {
            for (element, term) in variable.inputs.iter().enumerate() {
                // The error of a fit is listed once, under the first of the variables that share it.
                if term.node().is_some_and(|index| needed.remove(&index)) {
                    inputs.push(Input { variable: name.to_string(), element });
                    terms.push(*term);
                }
            }
            if variable.value.terms().iter().any(|term| term.node().is_some_and(|index| needed.contains(&index))) {
                variables.push((*name, variable));
            }
        }
        sorting::sort_by_key(&mut variables, |(name, _)| model.blueprint.spec.variables.get_index_of(*name));
        Self { model, inputs, variables, terms }
    }

    pub fn dimension(&self) -> usize {
        self.inputs.len()
    }

    /// Each input's node in the graph.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// Each input's position in a point.
    pub fn positions(&self) -> FxHashMap<Term, usize> {
        self.terms.iter().copied().zip(0..).collect()
    }

    /// The part of its fit's error that counts as a variable's own: all of it, unless others here share it.
    pub fn part_in_fit_error(&self, variable: &Variable) -> f64 {
        if variable.fit_error.is_empty() {
            return 0.0;
        }
        let sharers = self.variables.iter().filter(|(_, other)| other.fit_error == variable.fit_error);
        1.0 / sharers.count() as f64
    }

    /// `outputs` as a function of a point of standard normal space.
    pub fn function(&self, outputs: &[Term]) -> Function {
        Tape::compile(&self.model.graph, &self.terms, outputs)
    }

    /// `outputs` as a function of one uniform number an input, which spares most laws the way through a normal.
    pub fn function_of_uniforms(&self, outputs: &[Term]) -> Function {
        let graph = &self.model.graph;
        let uniforms: Vec<Term> = self.terms.iter().map(|_| graph.input()).collect();
        let scores = uniforms.iter().map(|uniform| graph.unary(Unary::NormalQuantile, *uniform));
        let replacements: FxHashMap<Term, Term> = self.terms.iter().copied().zip(scores).collect();
        let outputs = graph.substitute(outputs, replacements);
        Tape::compile(graph, &uniforms, &outputs)
    }

    /// One stream an input, keyed by the seed, the variable's name and `purpose` (empty for plain sampling), and
    /// numbered by the element.
    pub fn streams(&self, seed: u64, purpose: &str) -> Vec<Stream> {
        let mut streams = Vec::with_capacity(self.inputs.len());
        for Input { variable, element } in &self.inputs {
            streams.push(Stream::new(seed, &format!("{variable}{purpose}")).at(*element as u64, 0));
        }
        streams
    }

    /// The first discrete variable, which rules out methods that follow a gradient.
    pub fn discrete_variable(&self) -> Option<&'m str> {
        self.variables.iter().find(|(_, variable)| variable.law.is_discrete()).map(|(name, _)| *name)
    }

    /// `values` at a point; inputs outside this space are at their centre.
    pub fn evaluate<'v, N>(
        &self,
        point: &[f64],
        values: impl Iterator<Item = (N, &'v Value)> + Clone,
    ) -> IndexMap<String, Values>
    where
        N: ToString,
    {
        let outputs: Vec<Term> = values.clone().flat_map(|(_, value)| value.terms().iter().copied()).collect();
        let mut numbers = self.numbers_at(point, &outputs).into_iter();
        values.map(|(name, value)| (name.to_string(), Values::take(value.length(), &mut numbers))).collect()
    }

    fn numbers_at(&self, point: &[f64], outputs: &[Term]) -> Vec<f64> {
        let known: FxHashMap<Term, f64> = self.terms.iter().copied().zip(point.iter().copied()).collect();
        let inputs = self.model.graph.inputs_of(outputs);
        let point: Vec<f64> = inputs.iter().map(|input| known.get(input).copied().unwrap_or(0.0)).collect();
        Tape::compile(&self.model.graph, &inputs, outputs).at(&point).outputs()
    }

    /// The variables, in their own units, at a point of standard space.
    pub fn physical(&self, point: &[f64]) -> IndexMap<String, Values> {
        self.evaluate(point, self.variables.iter().map(|(name, variable)| (name, &variable.value)))
    }

    /// Why `output` is undefined at a point, and the variables there.
    pub fn explain_undefined(&self, output: Term, point: &[f64]) -> Message {
        const MOST_SHOWN: usize = 8;
        let traced = self.function(&[output]).at(point).explain(0);
        let cause = traced.unwrap_or_else(|| self.model.graph.undefined_constant());
        let read = Space::of(self.model, &[output]).variables;
        let first = read.iter().take(MOST_SHOWN).map(|(name, variable)| (name, &variable.value));
        let mut shown = Vec::new();
        for (name, values) in self.evaluate(point, first) {
            shown.push(show_variable(&name, &values.numbers()));
        }
        if shown.is_empty() {
            return cause;
        }
        if read.len() > MOST_SHOWN {
            shown.push(Message::verbatim("..."));
        }
        message!(
            "variable-values-at-fault",
            cause = cause,
            values = Message::joined(shown, message!("variable-separator"))
        )
    }
}

/// A vector is shown by its range.
fn show_variable(name: &str, numbers: &[f64]) -> Message {
    if let [value] = *numbers {
        return message!("variable-value", name = name, value = value);
    }
    let least = numbers.iter().copied().fold(f64::NAN, f64::min);
    let greatest = numbers.iter().copied().fold(f64::NAN, f64::max);
    message!("variable-range", name = name, least = least, greatest = greatest)
}
