//! The units beside names and numbers. Mere labels go only with the names of parameters, variables and quantities.

use super::points::LABEL;
use crate::report::language::tr;
use crate::results::{Coordinate, Output, Study};

/// The keys of a law that are in the unit of its values.
const KEYS_IN_UNIT: [&str; 8] = ["mean", "std", "median", "mode", "lower", "upper", "location", "scale"];

/// A parameter's name, from its key in a run's point.
fn parameter_of(key: &str) -> &str {
    key.strip_prefix("parameters.").unwrap_or(key)
}

/// Of a parameter, variable, quantity or `SYSTEM.output`.
fn unit_of<'s>(study: &'s Study, name: &str) -> Option<&'s str> {
    let model = &study.model;
    if let Some(parameter) = model.parameters.get(name) {
        return parameter.unit.as_deref();
    }
    if let Some(variable) = model.variables.get(name) {
        return variable.unit.as_deref();
    }
    if let Some((system, output)) = name.split_once('.') {
        return model.systems.get(system)?.content.output_units.get(output).map(String::as_str);
    }
    model.quantities.get(name)?.unit.as_deref()
}

/// As `unit_of`, but never a mere label. `name` may be a key of a run's point.
pub fn checked_unit<'s>(study: &'s Study, name: &str) -> Option<&'s str> {
    unit_of(study, parameter_of(name)).filter(|_| study.model.units_checked)
}

pub fn margin_unit<'s>(study: &'s Study, limit_state: &str) -> Option<&'s str> {
    study.model.limit_states.get(limit_state)?.unit.as_deref().filter(|_| study.model.units_checked)
}

/// Of a law's `key`, if it is that of the law's `values`.
pub fn unit_of_key<'u>(key: &str, values: Option<&'u str>) -> Option<&'u str> {
    values.filter(|_| KEYS_IN_UNIT.contains(&key))
}

/// As in "load (kN)".
pub fn in_unit(title: impl Into<String>, unit: Option<&str>) -> String {
    let title = title.into();
    match unit {
        Some(unit) => format!("{title} ({unit})"),
        None => title,
    }
}

/// As in "28 mm".
pub fn amount(number: String, unit: Option<&str>) -> String {
    match unit {
        Some(unit) => format!("{number} {unit}"),
        None => number,
    }
}

/// Whether the key `label` of the runs' points names their case, and not a parameter.
fn label_names_cases(study: &Study) -> bool {
    !study.model.parameters.contains_key(LABEL)
        || study.runs().any(|run| matches!(run.at.get(LABEL), Some(Coordinate::Label(_))))
}

/// A name with its unit, for an axis or a column.
pub fn titled(study: &Study, name: &str) -> String {
    if name == LABEL && label_names_cases(study) {
        return tr!("title-case");
    }
    let name = parameter_of(name);
    in_unit(name, unit_of(study, name))
}

/// As `titled`, for an entry of `outputs`, which may be any formula.
pub fn output_title(study: &Study, name: &str, output: &Output) -> String {
    if study.model.units_checked { in_unit(name, output.unit.as_deref()) } else { titled(study, name) }
}
