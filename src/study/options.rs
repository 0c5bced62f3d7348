//! What is given from outside the file: options, and the values of parameters.

use std::path::PathBuf;

use crate::diagnostic::{Fault, fault};
use crate::files::Trail;
use crate::message::{message, nearest};
use crate::model::{Blueprint, Setting};
use crate::numeric::math::exactly;
use crate::source::{Amount, Amounts};
use crate::units::{Unit, split_amount};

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

fn parse_amount(text: &str, checks_units: bool) -> Option<Amount> {
    match text.trim().replace('_', "").parse::<f64>() {
        Ok(number) => (!number.is_nan()).then_some(Amount::Number(number)),
        Err(_) => {
            let (number, unit) = split_amount(text)?;
            // Where units are labels, "12x" is more likely a slip than a unit.
            (checks_units || Unit::parse(unit).is_ok()).then(|| Amount::InUnit(number, unit.into()))
        }
    }
}

fn parse_assignment(assignment: &str, checks_units: bool) -> Option<(&str, Amounts)> {
    let parse = |text| parse_amount(text, checks_units);
    let (name, text) = assignment.split_once('=')?;
    let value = match text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(items) => Amounts::Many(items.split(',').map(parse).collect::<Option<_>>()?),
        None => Amounts::One(parse(text)?),
    };
    Some((name.trim(), value))
}

/// The setting that `--set` asks for. What is wrong with it goes to `faults`.
pub fn base_setting(blueprint: &Blueprint, assignments: &[String], faults: &mut Vec<Fault>) -> Setting {
    let mut setting = Setting::default();
    for assignment in assignments {
        let fault = match parse_assignment(assignment, blueprint.spec.checks_units()) {
            None => Some(fault!("set-malformed")),
            Some((name, value)) => match blueprint.amounts_for(name).map(|amounts| amounts.numbers(&value)) {
                Some(Ok(numbers)) => {
                    setting.parameters.insert(name.into(), numbers);
                    None
                }
                Some(Err(fault)) => Some(fault),
                None => unknown_parameter(blueprint, name),
            },
        };
        if let Some(fault) = fault {
            faults.push(fault.within(|cause| message!("set-refused", assignment = assignment, cause = cause)));
        }
    }
    setting
}
