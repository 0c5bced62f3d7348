//! Parameter values given from outside the file.

use super::Options;
use crate::diagnostic::Fault;
use crate::message::nearest;
use crate::model::{Blueprint, Setting};
use crate::source::{Numbers, Real};

/// Why `name` cannot be given a value, unless it can or its definition has been refused already.
pub fn unknown_parameter(blueprint: &Blueprint, name: &str) -> Option<Fault> {
    let spec = &blueprint.spec;
    if spec.parameters.contains_key(name) || blueprint.is_rejected("parameters", name) {
        return None;
    }
    let hint = if spec.variables.contains_key(name) || spec.quantities.contains_key(name) || spec.parameters.is_empty()
    {
        "only a name under [parameters] can be changed; declare one there and use it in the formulas".into()
    } else {
        nearest(name, spec.parameters.keys(), "parameters")
    };
    Some(Fault::new(format!("there is no parameter `{name}`")).hint(hint))
}

fn parse(text: &str) -> Option<Numbers> {
    let number = |text: &str| text.trim().replace('_', "").parse().ok().filter(|x: &f64| !x.is_nan()).map(Real);
    match text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(items) => items.split(',').map(number).collect::<Option<_>>().map(Numbers::Many),
        None => number(text).map(Numbers::One),
    }
}

/// The setting that `--set` asks for, and what is wrong with it.
pub fn apply(blueprint: &Blueprint, assignments: &[String]) -> (Setting, Vec<Fault>) {
    let mut setting = Setting::default();
    let mut faults = Vec::new();
    for assignment in assignments {
        let parsed = assignment.split_once('=').and_then(|(name, value)| Some((name.trim(), parse(value)?)));
        let fault = match parsed {
            None => Some(
                Fault::new("this is not NAME=VALUE")
                    .hint("write a number with a decimal point, as in t=12.5, or a list, as in v=[1,2]"),
            ),
            Some((name, value)) => {
                setting.parameters.insert(name.into(), value);
                unknown_parameter(blueprint, name)
            }
        };
        faults
            .extend(fault.map(|fault| Fault { message: format!("`--set {assignment}`: {}", fault.message), ..fault }));
    }
    (setting, faults)
}

/// The options that change results, as command-line arguments.
pub fn as_arguments(options: &Options) -> Vec<String> {
    let seed = options.seed.map(|seed| format!("--seed={seed}"));
    let set = options.set.iter().map(|assignment| format!("--set={assignment}"));
    seed.into_iter().chain(set).chain(options.only.iter().map(|name| format!("--only={name}"))).collect()
}
