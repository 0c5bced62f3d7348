//! Variables and parameters that nothing reads.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::formula::Formula;
use crate::message::{Joint, listed, message};
use crate::methods::{Analyses, Method};
use crate::model::Blueprint;
use crate::results::Warning;
use crate::scenario::spec::Scenario;
use crate::source::Formulas;
use crate::study::assess::Assessor;

pub fn unused_variables(blueprint: &Blueprint, analyses: &Analyses) -> Option<Warning> {
    let spec = &blueprint.spec;
    let mut read = spec.limit_states.formulas();
    for analysis in analyses.0.values() {
        analysis.method().gather(&mut read);
    }
    if analyses.0.values().any(|analysis| analysis.method().is_deterministic()) {
        spec.quantities.gather(&mut read);
        spec.systems.gather(&mut read);
    }
    let used = blueprint.resolved.value_uses.behind(&read);
    let unused: Vec<_> = spec.variables.keys().filter(|name| !used.contains(name.as_str())).collect();
    if unused.is_empty() {
        return None;
    }
    let message = message!("variables-unused", names = listed(&unused, Joint::Or), count = unused.len());
    Some(Warning::new("unused_variable", message))
}

/// Those that the analysis varies or solves for, to no effect.
pub fn unused_parameters(assessor: Assessor) -> Vec<Warning> {
    let Assessor { blueprint, name: analysis_name, analysis } = assessor;
    let mut varied: IndexSet<&String> = analysis.sweep.keys().collect();
    varied.extend(analysis.cases.iter().flat_map(|case| case.values.keys()));
    let mut messages = Vec::new();
    if !varied.is_empty() {
        let read = names_behind(blueprint, computed_by(&blueprint.spec, analysis.method()));
        for name in varied.into_iter().filter(|name| !read.contains(name.as_str())) {
            messages.push(message!("review-varied-unused", analysis = analysis_name, name = name));
        }
    }
    if let Some(find) = assessor.find() {
        let sought = match &find.limit_state {
            Some(name) => vec![name],
            None => assessed_by(&blueprint.spec, analysis.method()),
        };
        let read = names_behind(blueprint, of_limit_states(&blueprint.spec, sought));
        if !read.contains(find.parameter.as_str()) {
            messages.push(message!("review-found-unused", analysis = analysis_name, name = &find.parameter));
        }
    }
    messages
        .into_iter()
        .map(|message| Warning::new("unused_parameter", message).about_analysis(analysis_name))
        .collect()
}

/// The formulas whose values go into the method's results.
fn computed_by<'s>(spec: &'s Scenario, method: &'s dyn Method) -> Vec<&'s Formula> {
    let mut limit_states = assessed_by(spec, method);
    limit_states.extend(method.outputs().iter().map(|output| &output.text));
    let mut formulas = of_limit_states(spec, limit_states);
    method.gather(&mut formulas);
    if method.is_deterministic() {
        spec.variables.gather(&mut formulas);
        spec.quantities.gather(&mut formulas);
    }
    // A method without limit states may take a system by its name, which is no formula.
    if method.is_deterministic() || method.subject().is_none() {
        spec.systems.gather(&mut formulas);
    }
    formulas
}

fn assessed_by<'s>(spec: &'s Scenario, method: &'s dyn Method) -> Vec<&'s String> {
    match method.subject().map(|subject| &subject.limit_states) {
        Some(Some(names)) => names.iter().collect(),
        None if method.fitter().is_some() || !method.outputs().is_empty() => Vec::new(),
        // Without `outputs`, a method that explains outputs takes every margin.
        Some(None) | None => spec.limit_states.keys().collect(),
    }
}

/// The margins and targets of these limit states and of their parts. Other names are passed over.
fn of_limit_states<'s>(spec: &'s Scenario, mut pending: Vec<&'s String>) -> Vec<&'s Formula> {
    let mut formulas = Vec::new();
    let mut seen = HashSet::new();
    while let Some(name) = pending.pop() {
        if let Some(entry) = spec.limit_states.get(name).filter(|_| seen.insert(name)) {
            entry.gather(&mut formulas);
            pending.extend(entry.any.iter().chain(&entry.all).flatten());
        }
    }
    formulas
}

/// All that the `formulas` read, directly or not, and through the correlations of their variables.
fn names_behind<'s>(blueprint: &'s Blueprint, mut formulas: Vec<&'s Formula>) -> HashSet<&'s str> {
    let uses = &blueprint.resolved.uses;
    let read = uses.behind(&formulas);
    for correlation in &blueprint.spec.correlations {
        if correlation.between.iter().all(|name| read.contains(name.as_str())) {
            correlation.gather(&mut formulas);
        }
    }
    uses.behind(&formulas)
}
