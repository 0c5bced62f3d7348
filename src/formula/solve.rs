//! `solve`: the root of an equation between two bounds, with derivatives by the implicit function theorem.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::graph::{Graph, Opaque};
use super::tape::Tape;
use super::term::Term;
use super::value::Value;
use crate::diagnostic::Fault;
use crate::numeric::math::brief;
use crate::numeric::roots::Bracket;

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
        let equation = Tape::compile(graph, &[&[unknown], &parts[..]].concat(), &[residual]);
        let arguments = bounds.iter().map(|bound| bound.element(index)).chain(parts).collect();
        graph.call(Arc::new(Root { unknown: name.into(), equation }), arguments)[0]
    });
    if uses_unknown {
        return Ok(roots);
    }
    Err(Fault::new(format!("this equation does not depend on its unknown `{name}`"))
        .hint("write the equation out inside `solve`; a named quantity cannot see the unknown"))
}

/// The largest subexpressions of `residual` that are free of the unknown; `None` if all of it is.
fn known_parts(graph: &Graph, unknown: Term, residual: Term) -> Option<Vec<Term>> {
    let first = unknown.node()?;
    let mut dependent = FxHashSet::from_iter([unknown]);
    let mut parts = indexmap::IndexSet::<Term>::default();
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
    let finite = |x: f64| if x.is_finite() { x.abs() } else { 0.0 };
    let sizes: Vec<f64> = lanes.map(|i| finite(at_lower[i]).max(finite(values[i]))).collect();
    loop {
        roots.iter_mut().zip(&searches).for_each(|(root, search)| *root = search.next());
        if searches.iter().all(Bracket::is_done) {
            break;
        }
        residuals(roots, &mut values);
        searches.iter_mut().zip(&values).for_each(|(search, value)| search.update(*value));
    }
    for ((root, search), size) in roots.iter_mut().zip(&searches).zip(sizes) {
        // A change of sign at a pole or a jump is no root.
        if search.residual() > 1e-4 * if size > 0.0 { size } else { 1.0 } {
            *root = f64::NAN;
        }
    }
}

impl Root {
    fn point(unknown: f64, arguments: &[f64]) -> Vec<f64> {
        [&[unknown], &arguments[2..]].concat()
    }
}

impl Opaque for Root {
    fn cost(&self) -> usize {
        12 * (self.equation.cost() + 30)
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        search(&arguments[..1], &arguments[1..2], outputs, |trial, values| {
            values[0] = self.equation.at(&Self::point(trial[0], arguments)).output(0);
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
        let by_input = self.equation.at(&Self::point(outputs[0], arguments)).slopes(0).by_input;
        for (slope, partial) in slopes[2..].iter_mut().zip(&by_input[1..]) {
            *slope = -weights[0] * partial / by_input[0];
        }
    }

    fn explain(&self, arguments: &[f64]) -> String {
        let unknown = &self.unknown;
        let ends = [arguments[0], arguments[1]].map(|bound| (bound, self.equation.at(&Self::point(bound, arguments))));
        if let Some((bound, trace)) = ends.iter().find(|(_, trace)| trace.output(0).is_nan()) {
            return format!("in solve, at {unknown} = {}, {}", brief(*bound), trace.explain(0));
        }
        let crosses = (ends[0].1.output(0) > 0.0) != (ends[1].1.output(0) > 0.0);
        let cause = if crosses { "jumps or is undefined on the way" } else { "has one sign at both bounds" };
        format!("solve finds no {unknown} between {} and {}: the equation {cause}", brief(ends[0].0), brief(ends[1].0))
    }
}
