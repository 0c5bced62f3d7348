//! Warnings on a run that reads a transient where it cannot be trusted.

use crate::formula::{Tape, Term};
use crate::message::message;
use crate::model::{LimitState, Model};
use crate::results::{Assessment, Run, Warning};
use crate::systems::Transient;

/// Adds them to `run`. Those at the scenario's own parameters and the variables' centre are the study's, and not repeated.
pub fn warn(model: &Model, limit_states: &[(&str, &LimitState)], is_deterministic: bool, run: &mut Run) {
    let has_own_point = !model.setting.parameters.is_empty();
    for transient in model.transients() {
        let [maxima, minima] = &transient.envelopes;
        let shows_values = is_deterministic || !run.outputs.is_empty();
        let readers: Vec<&str> =
            limit_states.iter().filter(|(_, state)| reads(model, state.g, maxima)).map(|(name, _)| *name).collect();
        let reads_maxima = shows_values || !readers.is_empty();
        if has_own_point && (reads_maxima || limit_states.iter().any(|(_, state)| reads(model, state.g, minima))) {
            run.warnings.extend(transient.unsettled());
        }
        if !reads_maxima {
            continue;
        }
        let central = model.graph.at_centre(&transient.margins);
        match transient.separation(&central, message!("hammer-at-the-means")) {
            Some(warning) => run.warnings.extend(has_own_point.then_some(warning)),
            None => {
                let at_failure = |name: &&str| at_design_point(model, transient, name, run.limit_states.get(*name)?);
                let warning = readers.iter().find_map(at_failure);
                run.warnings.extend(warning);
            }
        }
    }
}

fn reads(model: &Model, margin: Term, heads: &[Term]) -> bool {
    let needed = model.graph.needed_by(&[margin], |_| false);
    heads.iter().filter_map(|head| head.node()).any(|head| needed.contains(&head))
}

fn at_design_point(model: &Model, transient: &Transient, name: &str, found: &Assessment) -> Option<Warning> {
    let mut terms = Vec::new();
    let mut values = Vec::new();
    for (variable, design_values) in found.design_point.as_ref()? {
        terms.extend(model.variables.get(variable.as_str())?.value.terms());
        values.extend(design_values.numbers());
    }
    // A variable that the margin does not read stays at its centre.
    let others = model.graph.inputs_of(&transient.margins);
    values.resize(terms.len() + others.len(), 0.0);
    terms.extend(others);
    let margins = Tape::compile(&model.graph, &terms, &transient.margins).at(&values).outputs();
    transient.separation(&margins, message!("hammer-at-the-design-point", name = name))
}
