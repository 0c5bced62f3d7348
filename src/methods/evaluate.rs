//! `evaluate`: every value with the variables at their means. The model is in the view by moments.

use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::Problem;
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::{Term, Value};
use crate::message::{Message, message};
use crate::model::{Model, Space, View};
use crate::results::{Assessment, Run, Values, Warning, finite};
use crate::source::keys;

/// Undefined values beyond these get no warning of their own.
const MOST_WARNINGS: usize = 10;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Evaluate {
        #[serde(flatten)]
        pub subject: Subject,
    }
}

impl Method for Evaluate {
    fn prepare(&self, _: Keys) -> Checked<Solver> {
        Ok(solver(run))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.subject)
    }

    fn view(&self) -> View {
        View::Moments
    }

    fn needs_limit_state(&self) -> bool {
        false
    }

    fn is_deterministic(&self) -> bool {
        true
    }
}

fn run(problem: Problem) -> Run {
    let model = problem.model;
    let named = if problem.context.headline_only { Vec::new() } else { model.named_values() };

    // One pass for all, so that a costly system is solved once.
    let mut terms = Vec::new();
    for (_, state) in problem.limit_states {
        terms.push(state.g);
        terms.extend_from_slice(&state.elements);
    }
    for (_, value) in &named {
        terms.extend_from_slice(value.terms());
    }
    let mut numbers = model.graph.at_centre(&terms).into_iter();

    let mut run = problem.assess_each(|_, state, _| {
        let whole = record(model, state.g, numbers.next().unwrap_or(f64::NAN));
        let mut elements = Vec::new();
        for (term, g) in state.elements.iter().zip(&mut numbers) {
            elements.push(record(model, *term, g));
        }
        Assessment { elements: (!elements.is_empty()).then_some(elements), ..whole }
    });
    for (name, value) in &named {
        let own: Vec<f64> = numbers.by_ref().take(value.terms().len()).collect();
        if run.warnings.len() < MOST_WARNINGS
            && let Some(index) = own.iter().position(|number| number.is_nan())
        {
            run.warnings.push(no_value(model, name, value, index));
        }
        run.values.insert(name.clone(), Values::take(value.length(), &mut own.into_iter()));
    }
    run
}

/// The result for the margin `term`, whose value is `g`.
fn record(model: &Model, term: Term, g: f64) -> Assessment {
    if g.is_nan() {
        return Assessment::failed(message!("margin-undefined-at-means", cause = why_undefined(model, term)), 1);
    }
    Assessment { g: Some(finite(g)), calls: 1, ..Assessment::default() }
}

/// Tells that element `index` of a named value is undefined.
fn no_value(model: &Model, name: &str, value: &Value, index: usize) -> Warning {
    let subject = if matches!(value, Value::Scalar(_)) { name.to_string() } else { format!("{name}[{}]", index + 1) };
    let cause = why_undefined(model, value.element(index));
    Warning::new("undefined", message!("evaluate-no-value", subject = subject, cause = cause))
}

fn why_undefined(model: &Model, term: Term) -> Message {
    let space = Space::of(model, &[term]);
    space.explain_undefined(term, &vec![0.0; space.dimension()])
}
