//! What is given from outside the file: options, and the values of parameters.

use std::path::PathBuf;

use crate::diagnostic::{Fault, fault};
use crate::files::Trail;
use crate::message::{message, nearest};
use crate::model::{Blueprint, Setting};
use crate::numeric::math::exactly;
use crate::source::{Numbers, Real};

/// What can be changed without editing the scenario.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The folder that the scenario's files must stay under. Default: the enclosing git work tree, else the
    /// scenario's own folder.
    pub root: Option<PathBuf>,
    /// Replaces the scenario's seed.
    pub seed: Option<u64>,
    /// Parameter values, each as `NAME=VALUE`.
    pub set: Vec<String>,
    /// The analyses to run. Default: all.
    pub only: Vec<String>,
    /// Whether the scenario may start external programs. Default: no.
    pub allow_commands: bool,
    pub(crate) trail: Trail,
}

impl Options {
    /// Gives a parameter a value, as `--set` does.
    #[must_use]
    pub fn with_parameter(mut self, name: &str, value: f64) -> Self {
        self.set.push(format!("{name}={}", exactly(value)));
        self
    }

    /// Gives a parameter an array of values.
    #[must_use]
    pub fn with_array(mut self, name: &str, values: &[f64]) -> Self {
        let values: Vec<String> = values.iter().copied().map(exactly).collect();
        self.set.push(format!("{name}=[{}]", values.join(",")));
        self
    }

    /// Replaces the scenario's seed.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Adds an analysis to those that are run. Without any, all are.
    #[must_use]
    pub fn with_only(mut self, analysis: &str) -> Self {
        self.only.push(analysis.into());
        self
    }

    /// Those that change results, as command-line arguments.
    pub(crate) fn as_arguments(&self) -> Vec<String> {
        let mut arguments = Vec::new();
        if let Some(seed) = self.seed {
            arguments.push(format!("--seed={seed}"));
        }
        for assignment in &self.set {
            arguments.push(format!("--set={assignment}"));
        }
        for name in &self.only {
            arguments.push(format!("--only={name}"));
        }
        arguments
    }
}

/// Why `name` cannot be given a value, unless it can or its definition has been refused already.
pub fn unknown_parameter(blueprint: &Blueprint, name: &str) -> Option<Fault> {
    let spec = &blueprint.spec;
    if spec.parameters.contains_key(name) || blueprint.is_rejected("parameters", name) {
        return None;
    }
    let fault = fault!("parameter-unknown", name = name);
    if spec.variables.contains_key(name) || spec.quantities.contains_key(name) || spec.parameters.is_empty() {
        return Some(fault);
    }
    Some(fault.hint(nearest(name, spec.parameters.keys(), message!("known-parameters"))))
}

fn parse_number(text: &str) -> Option<Real> {
    let number: f64 = text.trim().replace('_', "").parse().ok()?;
    (!number.is_nan()).then_some(Real(number))
}

fn parse_assignment(assignment: &str) -> Option<(&str, Numbers)> {
    let (name, text) = assignment.split_once('=')?;
    let value = match text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(items) => Numbers::Many(items.split(',').map(parse_number).collect::<Option<_>>()?),
        None => Numbers::One(parse_number(text)?),
    };
    Some((name.trim(), value))
}

/// The setting that `--set` asks for. What is wrong with it goes to `faults`.
pub fn base_setting(blueprint: &Blueprint, assignments: &[String], faults: &mut Vec<Fault>) -> Setting {
    let mut setting = Setting::default();
    for assignment in assignments {
        let fault = match parse_assignment(assignment) {
            None => Some(fault!("set-malformed")),
            Some((name, value)) => {
                setting.parameters.insert(name.into(), value);
                unknown_parameter(blueprint, name)
            }
        };
        if let Some(fault) = fault {
            faults.push(fault.within(|cause| message!("set-refused", assignment = assignment, cause = cause)));
        }
    }
    setting
}
