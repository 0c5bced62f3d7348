//! `solve`: the root of an equation between two bounds, with derivatives by the implicit function theorem.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::explain::some_undefined_constant;
use super::graph::Graph;
use super::opaque::Opaque;
use super::tape::Tape;
use super::term::Term;
use super::trace::Trace;
use super::value::Value;
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};
use crate::numeric::roots::Bracket;

/// A change of sign at a pole or a jump is no root: the residual must fall to this share of its size at the bounds.
const LARGEST_RESIDUAL: f64 = 1e-4;
/// The evaluations of the equation that one search is reckoned to take.
const USUAL_TRIALS: usize = 12;
/// The search's own work at each of them, in elementary operations.
const COST_OF_TRIAL: usize = 30;

/// Its arguments are the bounds and then the parts of the equation that do not hold the unknown.
/// The tape's inputs are the unknown and then those parts.
struct Root {
    unknown: String,
    equation: Tape,
}

/// One root for each element of `residual`. `unknown` is a fresh input, so only later nodes can depend on it.
pub fn lower(graph: &Graph, name: &str, unknown: Term, residual: &Value, bounds: &[Value]) -> Result<Value, Fault> {
    let length = Value::common_length(bounds.iter().chain([residual]))?;
    let mut uses_unknown = true;
    let roots = Value::from_fn(length, |index| {
        let residual = residual.element(index);
        let Some(parts) = known_parts(graph, unknown, residual) else {
            uses_unknown = false;
            return f64::NAN.into();
        };
        let inputs = [&[unknown], &parts[..]].concat();
        let equation = Tape::compile(graph, &inputs, &[residual]);
        let arguments = bounds.iter().map(|bound| bound.element(index)).chain(parts).collect();
        graph.call(Arc::new(Root { unknown: name.into(), equation }), arguments)[0]
    });
    if uses_unknown { Ok(roots) } else { Err(fault!("solve-unknown-unused", name = name)) }
}

/// The largest subexpressions of `residual` that are free of the unknown; `None` if all of it is.
fn known_parts(graph: &Graph, unknown: Term, residual: Term) -> Option<Vec<Term>> {
    let first = unknown.node()?;
    let mut dependent = FxHashSet::from_iter([unknown]);
    let mut parts = IndexSet::<Term>::default();
    let order = graph.needed_by(&[residual], |index| index <= first);
    let store = graph.store();
    for index in order.into_iter().filter(|index| *index > first) {
        let mut operands = Vec::new();
        store.nodes[index].for_operands(index, &store.calls, |operand| operands.push(operand));
        if operands.iter().any(|operand| dependent.contains(operand)) {
            parts.extend(operands.into_iter().filter(|term| term.node().is_some() && !dependent.contains(term)));
            dependent.insert(Term::Node(index as u32));
        }
    }
    dependent.contains(&residual).then(|| parts.into_iter().collect())
}

/// Searches all lanes together; `residuals` evaluates the equation at one trial value a lane.
fn search(lower: &[f64], upper: &[f64], roots: &mut [f64], mut residuals: impl FnMut(&[f64], &mut [f64])) {
    let mut at_lower = vec![0.0; roots.len()];
    let mut values = vec![0.0; roots.len()];
    residuals(lower, &mut at_lower);
    residuals(upper, &mut values);
    let lanes = 0..roots.len();
    let mut searches: Vec<_> =
        lanes.clone().map(|i| Bracket::new((lower[i], at_lower[i]), (upper[i], values[i]), 0.0)).collect();
    let sizes: Vec<f64> = lanes.map(|i| size_at_bounds(at_lower[i], values[i])).collect();
    loop {
        for (root, search) in roots.iter_mut().zip(&searches) {
            *root = search.next();
        }
        if searches.iter().all(Bracket::is_done) {
            break;
        }
        residuals(roots, &mut values);
        for (search, value) in searches.iter_mut().zip(&values) {
            search.update(*value);
        }
    }
    for ((root, search), size) in roots.iter_mut().zip(&searches).zip(sizes) {
        if search.residual() > LARGEST_RESIDUAL * size {
            *root = f64::NAN;
        }
    }
}

/// The larger of the finite residuals at the two bounds; 1 if they give no scale.
fn size_at_bounds(at_lower: f64, at_upper: f64) -> f64 {
    let finite = |x: f64| if x.is_finite() { x.abs() } else { 0.0 };
    let size = finite(at_lower).max(finite(at_upper));
    if size > 0.0 { size } else { 1.0 }
}

impl Root {
    /// The equation at a trial value of the unknown.
    fn equation_at(&self, unknown: f64, arguments: &[f64]) -> Trace<'_> {
        let point = [&[unknown], &arguments[2..]].concat();
        self.equation.at(&point)
    }
}

impl Opaque for Root {
    fn cost(&self) -> usize {
        USUAL_TRIALS * (self.equation.cost() + COST_OF_TRIAL)
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        search(&arguments[..1], &arguments[1..2], outputs, |trial, values| {
            values[0] = self.equation_at(trial[0], arguments).output(0);
        });
    }

    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let mut columns = Columns::new(&self.equation);
        search(arguments[0], arguments[1], outputs[0], |trial, values| {
            columns.evaluate(
                trial.len(),
                &mut |input, column| column.copy_from_slice(if input == 0 { trial } else { arguments[input + 1] }),
                &mut |_, column| values.copy_from_slice(column),
            );
        });
    }

    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let by_input = self.equation_at(outputs[0], arguments).slopes(0).by_input;
        // With f(y, p) = 0, dy/dp = -(∂f/∂p) / (∂f/∂y).
        for (slope, partial) in slopes[2..].iter_mut().zip(&by_input[1..]) {
            *slope = -weights[0] * partial / by_input[0];
        }
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        let unknown = &self.unknown;
        let lower = arguments[0];
        let upper = arguments[1];
        let at_lower = self.equation_at(lower, arguments);
        let at_upper = self.equation_at(upper, arguments);
        for (bound, trace) in [(lower, &at_lower), (upper, &at_upper)] {
            if trace.output(0).is_nan() {
                let cause = trace.explain(0).unwrap_or_else(some_undefined_constant);
                return message!("solve-undefined-at-bound", unknown = unknown, bound = bound, cause = cause);
            }
        }
        let changes_sign = (at_lower.output(0) > 0.0) != (at_upper.output(0) > 0.0);
        if changes_sign {
            message!("solve-jumps", unknown = unknown, lower = lower, upper = upper)
        } else {
            message!("solve-one-sign", unknown = unknown, lower = lower, upper = upper)
        }
    }
}
