//! The model as solvers use it: chosen outputs as a function of the inputs that they depend on.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Model, Variable};
use crate::formula::{Tape, Term, UNDEFINED_CONSTANT, Unary, Value};
use crate::numeric::math::brief;
use crate::numeric::random::Stream;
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
        variables.sort_by_key(|(name, _)| model.blueprint.spec.variables.get_index_of(*name));
        Self { model, inputs, variables, terms }
    }

    pub fn dimension(&self) -> usize {
        self.inputs.len()
    }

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
        let outputs = graph.substitute(outputs, self.terms.iter().copied().zip(scores).collect::<FxHashMap<_, _>>());
        Tape::compile(graph, &uniforms, &outputs)
    }

    /// One stream an input, keyed by the seed, the variable's name and `purpose` (empty for plain sampling), and
    /// numbered by the element.
    pub fn streams(&self, seed: u64, purpose: &str) -> Vec<Stream> {
        let keyed =
            |input: &Input| Stream::new(seed, &format!("{}{purpose}", input.variable)).at(input.element as u64, 0);
        self.inputs.iter().map(keyed).collect()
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
        let known: FxHashMap<Term, f64> = self.terms.iter().copied().zip(point.iter().copied()).collect();
        let inputs = self.model.graph.inputs_of(&outputs);
        let point: Vec<f64> = inputs.iter().map(|input| known.get(input).copied().unwrap_or(0.0)).collect();
        let mut numbers = Tape::compile(&self.model.graph, &inputs, &outputs).at(&point).outputs().into_iter();
        values.map(|(name, value)| (name.to_string(), Values::take(value.length(), &mut numbers))).collect()
    }

    /// The variables, in their own units, at a point of standard space.
    pub fn physical(&self, point: &[f64]) -> IndexMap<String, Values> {
        self.evaluate(point, self.variables.iter().map(|(name, variable)| (name, &variable.value)))
    }

    /// Why `output` is undefined at a point, and the variables there.
    pub fn explain_undefined(&self, output: Term, point: &[f64]) -> String {
        const MOST_SHOWN: usize = 8;
        let mut cause = self.function(&[output]).at(point).explain(0);
        if let Some(constant) = self.model.graph.undefined_constant().filter(|_| cause == UNDEFINED_CONSTANT) {
            cause = constant;
        }
        let show = |(name, values): (String, Values)| match values.numbers()[..] {
            [one] => format!("{name} = {}", brief(one)),
            ref many => {
                let ends = [f64::min, f64::max].map(|pick| brief(many.iter().copied().fold(f64::NAN, pick)));
                format!("{name} = {} to {}", ends[0], ends[1])
            }
        };
        let own = Space::of(self.model, &[output]).variables;
        let values = self.evaluate(point, own.iter().take(MOST_SHOWN).map(|(name, variable)| (name, &variable.value)));
        let shown: Vec<String> = values.into_iter().map(show).collect();
        let more = if own.len() > MOST_SHOWN { ", ..." } else { "" };
        if shown.is_empty() { cause } else { format!("{cause}, where {}{more}", shown.join(", ")) }
    }
}
