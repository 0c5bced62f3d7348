//! A part of the graph as a straight list of steps, and its evaluation at one point.

use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::Graph;
use super::layout::Layout;
use super::node::Node;
use super::opaque::Call;
use super::operations::{self, Unary};
use super::term::Term;
use super::trace::Trace;
use crate::message::Message;
use crate::numeric::simd::vectorised;

/// A function from some inputs to some outputs. Unlike its graph, it can be shared between threads.
pub struct Tape {
    /// Operands refer to earlier steps, and `Node::Input` to a position among the inputs.
    pub(super) steps: Vec<Node>,
    pub(super) calls: Vec<Call>,
    pub(super) outputs: Vec<Term>,
    pub(super) layout: OnceLock<Layout>,
    /// Those of `Node::Require`, by their numbers in the graph.
    pub(super) reasons: FxHashMap<u32, Message>,
    pub(super) step_of_node: FxHashMap<usize, u32>,
    inputs: usize,
}

/// Takes the number of a call, its arguments and the place for its outputs.
type Evaluate<'a> = dyn FnMut(usize, &[f64], &mut [f64]) + 'a;

/// A term's value, given those of the steps.
#[inline(always)]
pub(super) fn read(values: &[f64], term: Term) -> f64 {
    match term {
        Term::Constant(value) => value,
        Term::Node(step) => values[step as usize],
    }
}

impl Tape {
    /// Any nodes can serve as `inputs`; what lies behind them is left out. A graph input that is not among them
    /// reads as NaN.
    pub fn compile(graph: &Graph, inputs: &[Term], outputs: &[Term]) -> Self {
        let positions: FxHashMap<usize, u32> =
            inputs.iter().zip(0..).filter_map(|(input, position)| Some((input.node()?, position))).collect();
        let order = graph.needed_by(outputs, |index| positions.contains_key(&index));
        let store = graph.store();
        let mut tape = Self {
            steps: Vec::with_capacity(order.len()),
            calls: Vec::new(),
            outputs: Vec::new(),
            layout: OnceLock::new(),
            reasons: FxHashMap::default(),
            step_of_node: FxHashMap::with_capacity_and_hasher(order.len(), FxBuildHasher),
            inputs: inputs.len(),
        };
        for index in order {
            let step = match (positions.get(&index), store.nodes[index]) {
                (Some(position), _) => Node::Input(*position),
                (None, Node::Input(_)) => Node::Mark(0, f64::NAN.into()),
                (None, Node::Output(call, 0)) => {
                    tape.push_call(&store.calls[call as usize], index);
                    continue;
                }
                (None, Node::Output(..)) => continue,
                (None, node) => node.map(|term| tape.renumbered(term)),
            };
            if let Node::Require(reason, ..) = step {
                tape.reasons.insert(reason, store.reasons[reason as usize].clone());
            }
            tape.step_of_node.insert(index, tape.steps.len() as u32);
            tape.steps.push(step);
        }
        tape.outputs = outputs.iter().map(|term| tape.renumbered(*term)).collect();
        tape
    }

    /// A term of the graph as one of the tape, which must already hold it.
    fn renumbered(&self, term: Term) -> Term {
        term.node().map_or(term, |index| Term::Node(self.step_of_node[&index]))
    }

    /// Adds a step for each output of a call, whose nodes in the graph start at `first_node`.
    fn push_call(&mut self, call: &Call, first_node: usize) {
        let arguments = call.arguments.iter().map(|term| self.renumbered(*term)).collect();
        for output in 0..call.function.outputs() {
            self.step_of_node.entry(first_node + output).or_insert(self.steps.len() as u32);
            self.steps.push(Node::Output(self.calls.len() as u32, output as u32));
        }
        self.calls.push(Call { function: call.function.clone(), arguments });
    }

    /// Trades the last bit of some columns for speed. It is for adaptive samplers, whose draws no seed promises to keep.
    pub fn quicken(&mut self) {
        for step in &mut self.steps {
            if let Node::Unary(operation @ Unary::NormalLnCdf, _) = step {
                *operation = Unary::QuickLnCdf;
            }
        }
    }

    pub fn input_count(&self) -> usize {
        self.inputs
    }

    /// Its number of steps.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    /// Of one evaluation, in elementary operations.
    pub fn cost(&self) -> usize {
        self.steps.len() + self.calls.iter().map(|call| call.function.cost()).sum::<usize>()
    }

    /// That of its roughest call; zero if every slope is exact.
    pub fn resolution(&self) -> f64 {
        self.calls.iter().map(|call| call.function.resolution()).fold(0.0, f64::max)
    }

    /// As `Opaque::roughness`.
    pub fn roughness(&self) -> f64 {
        self.calls.iter().map(|call| call.function.roughness()).fold(0.0, f64::max)
    }

    /// Whether it runs an external program.
    pub fn is_external(&self) -> bool {
        self.calls.iter().any(Call::is_external)
    }

    /// Evaluates every step, with one value in `point` for each input.
    pub fn at(&self, point: &[f64]) -> Trace<'_> {
        self.at_with(point, &mut |call, arguments, outputs| self.calls[call].function.evaluate(arguments, outputs))
    }

    /// `evaluate` stands for the calls, which it tells apart by their numbers.
    pub(super) fn at_with(&self, point: &[f64], evaluate: &mut Evaluate) -> Trace<'_> {
        let mut values = vec![0.0; self.steps.len()];
        vectorised(
            #[inline(always)]
            || {
                for (index, step) in self.steps.iter().enumerate() {
                    let value = |term| read(&values, term);
                    values[index] = match *step {
                        Node::Input(position) => point[position as usize],
                        Node::Mark(_, a) => value(a),
                        Node::Unary(operation, a) => operation.apply(value(a)),
                        Node::Binary(operation, a, b) => operation.apply(value(a), value(b)),
                        Node::Select(condition, a, b) => operations::select(value(condition), value(a), value(b)),
                        Node::Require(_, condition, a) => operations::require(value(condition), value(a)),
                        Node::Output(call, 0) => {
                            let Call { function, arguments } = &self.calls[call as usize];
                            let arguments: Vec<f64> = arguments.iter().map(|term| value(*term)).collect();
                            evaluate(call as usize, &arguments, &mut values[index..index + function.outputs()]);
                            continue;
                        }
                        Node::Output(..) => continue,
                    };
                }
            },
        );
        Trace { tape: self, values }
    }
}

impl Graph {
    /// The values of `terms` with every input at zero: the variables at their medians, or at their means.
    pub fn at_centre(&self, terms: &[Term]) -> Vec<f64> {
        let inputs = self.inputs_of(terms);
        Tape::compile(self, &inputs, terms).at(&vec![0.0; inputs.len()]).outputs()
    }
}
