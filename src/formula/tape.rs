//! A part of the graph as a straight list of steps, evaluated at one point and differentiated in reverse mode.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::columns::Layout;
use super::graph::{Call, Graph, Node};
use super::operations::{self, Unary};
use super::term::Term;
use crate::numeric::math::brief;
use crate::numeric::simd::vectorised;

pub struct Tape {
    /// Operands refer to earlier steps, and `Node::Input` to a position among the inputs.
    pub(super) steps: Vec<Node>,
    pub(super) calls: Vec<Call>,
    pub(super) outputs: Vec<Term>,
    pub(super) layout: OnceLock<Layout>,
    inputs: usize,
    reasons: FxHashMap<u32, Arc<str>>,
    step_of_node: FxHashMap<usize, u32>,
}

type Evaluate<'a> = dyn FnMut(usize, &[f64], &mut [f64]) + 'a;

/// The value of every step at one point.
pub struct Trace<'t> {
    pub(super) tape: &'t Tape,
    pub(super) values: Vec<f64>,
}

#[inline(always)]
fn read(values: &[f64], term: Term) -> f64 {
    match term {
        Term::Constant(value) => value,
        Term::Node(step) => values[step as usize],
    }
}

pub(super) fn describe_unary(operation: Unary, x: f64) -> String {
    format!("{}({}) is undefined", operation.name(), brief(x))
}

impl Tape {
    /// Any nodes can serve as `inputs`; what lies behind them is left out. A graph input that is not among them
    /// reads as NaN.
    pub fn compile(graph: &Graph, inputs: &[Term], outputs: &[Term]) -> Self {
        let positions: FxHashMap<usize, u32> =
            inputs.iter().zip(0..).filter_map(|(input, position)| Some((input.node()?, position))).collect();
        let order = graph.needed_by(outputs, |index| positions.contains_key(&index));
        let store = graph.store();
        let mut steps = Vec::with_capacity(order.len());
        let mut calls = Vec::new();
        let mut reasons = FxHashMap::default();
        let mut step_of_node = FxHashMap::with_capacity_and_hasher(order.len(), Default::default());
        let renumber = |step_of_node: &FxHashMap<usize, u32>, term: Term| {
            term.node().map_or(term, |index| Term::Node(step_of_node[&index]))
        };
        for index in order {
            let step = match (positions.get(&index), store.nodes[index]) {
                (Some(position), _) => Node::Input(*position),
                (None, Node::Input(_)) => Node::Mark(0, f64::NAN.into()),
                (None, Node::Output(call, 0)) => {
                    let Call { function, arguments } = &store.calls[call as usize];
                    let arguments = arguments.iter().map(|term| renumber(&step_of_node, *term)).collect();
                    for output in 0..function.outputs() {
                        step_of_node.entry(index + output).or_insert(steps.len() as u32);
                        steps.push(Node::Output(calls.len() as u32, output as u32));
                    }
                    calls.push(Call { function: function.clone(), arguments });
                    continue;
                }
                (None, Node::Output(..)) => continue,
                (None, node) => node.map(|term| renumber(&step_of_node, term)),
            };
            if let Node::Require(reason, ..) = step {
                reasons.insert(reason, store.reasons[reason as usize].clone());
            }
            step_of_node.insert(index, steps.len() as u32);
            steps.push(step);
        }
        let outputs = outputs.iter().map(|term| renumber(&step_of_node, *term)).collect();
        Self { steps, calls, outputs, layout: OnceLock::new(), inputs: inputs.len(), reasons, step_of_node }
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

    /// Whether it runs an external program.
    pub fn is_external(&self) -> bool {
        self.calls.iter().any(|call| call.function.difference_step().is_some())
    }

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

/// Derivatives of one output, from one reverse pass.
pub struct Slopes<'t> {
    tape: &'t Tape,
    by_step: Vec<f64>,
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
}

impl<'t> Trace<'t> {
    pub fn output(&self, output: usize) -> f64 {
        read(&self.values, self.tape.outputs[output])
    }

    pub fn outputs(&self) -> Vec<f64> {
        (0..self.tape.outputs.len()).map(|output| self.output(output)).collect()
    }

    pub(super) fn arguments(&self, call: &Call) -> Vec<f64> {
        call.arguments.iter().map(|term| read(&self.values, *term)).collect()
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
        let Self { tape, values } = self;
        let mut longest = 0f64;
        let mut points = 0;
        let mut by_step = vec![0.0; values.len()];
        let mut by_input = vec![0.0; tape.inputs];
        let add = |by_step: &mut [f64], term: Term, weight: f64, slope: f64| {
            if let Some(step) = term.node().filter(|_| slope != 0.0) {
                by_step[step] += weight * slope;
            }
        };
        add(&mut by_step, term, 1.0, 1.0);
        for (index, step) in tape.steps.iter().enumerate().rev() {
            let weight = by_step[index];
            let y = values[index];
            match *step {
                Node::Output(call, 0) => {
                    let call = &tape.calls[call as usize];
                    let range = index..index + call.function.outputs();
                    if by_step[range.clone()].iter().any(|weight| *weight != 0.0) {
                        let mut slopes = vec![0.0; call.arguments.len()];
                        let weights = &by_step[range.clone()];
                        if call.function.difference_step().is_some() {
                            let (step, taken) = self.differences(call, &values[range], weights, stds, &mut slopes);
                            (longest, points) = (longest.max(step), points + taken);
                        } else {
                            call.function.pull_back(&self.arguments(call), &values[range], weights, &mut slopes);
                        }
                        call.arguments.iter().zip(slopes).for_each(|(a, slope)| add(&mut by_step, *a, 1.0, slope));
                    }
                }
                Node::Output(..) => {}
                // Skipping keeps a NaN in a branch not taken out of the derivative.
                _ if weight == 0.0 => {}
                Node::Input(position) => by_input[position as usize] += weight,
                Node::Mark(_, a) | Node::Require(_, _, a) => add(&mut by_step, a, weight, 1.0),
                Node::Unary(operation, a) => add(&mut by_step, a, weight, operation.slope(read(values, a), y)),
                Node::Binary(operation, a, b) => {
                    let (by_a, by_b) = operation.slopes(read(values, a), read(values, b), y);
                    add(&mut by_step, a, weight, by_a);
                    add(&mut by_step, b, weight, by_b);
                }
                Node::Select(condition, a, b) => {
                    add(&mut by_step, if read(values, condition) != 0.0 { a } else { b }, weight, 1.0);
                }
            }
        }
        Slopes { tape, by_step, by_input, step: longest, points }
    }

    /// A bound on what rounding adds to an output: each step's own, times the output's slope by that step.
    pub fn rounding(&self, output: usize) -> f64 {
        if self.tape.is_external() {
            return f64::EPSILON * self.output(output).abs();
        }
        let effects = self.slopes(output).by_step.into_iter().zip(&self.values).map(|(slope, x)| (slope * x).abs());
        f64::EPSILON * effects.filter(|effect| effect.is_finite()).sum::<f64>()
    }

    /// Follows a NaN output back to the operation that first gave it.
    pub fn explain(&self, output: usize) -> String {
        let value = |term| read(&self.values, term);
        let mut term = self.tape.outputs[output];
        while let Some(index) = term.node() {
            let step = self.tape.steps[index];
            let mut culprit = None;
            match step {
                Node::Select(condition, a, b) if !value(condition).is_nan() => {
                    culprit = Some(if value(condition) != 0.0 { a } else { b });
                }
                Node::Require(reason, condition, _) if value(condition) == 0.0 => {
                    return self.tape.reasons[&reason].to_string();
                }
                _ => step.for_operands(index, &self.tape.calls, |operand| {
                    culprit = culprit.or(Some(operand).filter(|operand| value(*operand).is_nan()));
                }),
            }
            term = match (culprit, step) {
                (Some(operand), _) => operand,
                (None, Node::Unary(operation, a)) => return describe_unary(operation, value(a)),
                (None, Node::Binary(operation, a, b)) => {
                    return format!("{} is undefined", operation.describe(value(a), value(b)));
                }
                (None, Node::Output(call, _)) => {
                    let call = &self.tape.calls[call as usize];
                    return call.function.explain(&self.arguments(call));
                }
                (None, _) => break,
            };
        }
        UNDEFINED_CONSTANT.into()
    }
}

pub const UNDEFINED_CONSTANT: &str = "it uses a constant that is undefined, or an empty cell";
