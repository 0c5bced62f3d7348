//! `evaluate`: every value with the variables at their means. The model is in the view by moments.

use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::Problem;
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::{Term, Value};
use crate::model::{Space, View};
use crate::results::{Assessment, Run, Warning, finite};
use crate::source::keys;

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
        Some(solver(run))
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

pub fn run(problem: Problem) -> Run {
    let model = problem.model;
    let explain = |term: Term| {
        let space = Space::of(model, &[term]);
        space.explain_undefined(term, &vec![0.0; space.dimension()])
    };
    let record = |term: Term, g: f64| match g {
        _ if g.is_nan() => Assessment::failed(format!("g is undefined at the means: {}", explain(term)), 1),
        _ => Assessment { g: Some(finite(g)), calls: 1, ..Assessment::default() },
    };
    let named = if problem.context.headline_only { Vec::new() } else { model.named_values() };
    // One pass for all, so that a costly system is solved once.
    let margins = problem.limit_states.iter().flat_map(|(_, state)| std::iter::once(&state.g).chain(&state.elements));
    let terms: Vec<Term> = margins.chain(named.iter().flat_map(|(_, value)| value.terms())).copied().collect();
    let mut numbers = model.graph.at_centre(&terms).into_iter();
    let mut run = problem.assess_each(|_, state, _| {
        let whole = record(state.g, numbers.next().unwrap_or(f64::NAN));
        let elements: Vec<_> = state.elements.iter().zip(&mut numbers).map(|(term, g)| record(*term, g)).collect();
        Assessment { elements: (!elements.is_empty()).then_some(elements), ..whole }
    });
    for (name, value) in &named {
        let own: Vec<f64> = numbers.by_ref().take(value.terms().len()).collect();
        if let Some(index) = own.iter().position(|x| x.is_nan()).filter(|_| run.warnings.len() < 10) {
            let subject =
                if matches!(value, Value::Scalar(_)) { name.clone() } else { format!("{name}[{}]", index + 1) };
            let message = format!("`{subject}` has no value: {}.", explain(value.element(index)));
            run.warnings.push(Warning::new("undefined", message));
        }
        run.values.insert(name.clone(), crate::results::Values::take(value.length(), &mut own.into_iter()));
    }
    run
}
