//! The model's inputs as the results record them, so that a report needs nothing else.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::density::density;
use super::{Binding, Model, Space, Variable};
use crate::formula::Term;
use crate::laws::{Distribution, LawName};
use crate::numeric::incomplete::Tail;
use crate::results::{self, Labelled, Values};
use crate::scenario::spec;
use crate::source::{Formulas, Labels, Numeric, Pair, Place};
use crate::units::Unit;

/// Densities are drawn for so many variables.
const MOST_DENSITIES: usize = 40;
/// A vector whose elements have more laws than this is not given their 5% and 95% values, which would swell the results.
const MOST_FRACTILES: usize = 1000;
/// So many of the rows that a `where` leaves out are given by number.
const MOST_ROWS_LEFT_OUT: usize = 20;

impl Model<'_> {
    /// For a model in the view by moments, so that systems are shown with the variables at their means.
    pub fn describe(&self) -> results::ModelInputs {
        let spec = &self.blueprint.spec;
        let mut inputs = results::ModelInputs { units_checked: spec.checks_units(), ..Default::default() };
        for (name, entry) in &spec.parameters {
            let Some(content) = self.describe_parameter(name) else { continue };
            inputs.parameters.insert(name.clone(), labelled(entry.labels(), content));
        }
        for (index, (name, entry)) in spec.variables.iter().enumerate() {
            let Some(variable) = self.variables.get(name.as_str()) else { continue };
            let content = describe_variable(entry, variable, index < MOST_DENSITIES);
            inputs.variables.insert(name.clone(), measured(entry.labels.clone(), self.unit_of(name), content));
        }
        inputs.correlations = spec.correlations.iter().filter_map(describe_correlation).collect();
        for (name, entry) in &spec.data {
            let Some(content) = self.describe_data(name) else { continue };
            inputs.data.insert(name.clone(), labelled(entry.labels.clone(), content));
        }
        for (name, entry) in &spec.systems {
            let Some(content) = self.describe_system(name, entry) else { continue };
            inputs.systems.insert(name.clone(), labelled(entry.labels.clone(), content));
        }
        for (name, entry) in &spec.quantities {
            let content = results::QuantityInput { formula: entry.formula().to_string() };
            inputs.quantities.insert(name.clone(), measured(entry.labels(), self.unit_of(name), content));
        }
        let at_means = self.margins_at_means();
        for (name, entry) in &spec.limit_states {
            let content = self.describe_limit_state(name, entry, at_means.get(name.as_str()).copied());
            inputs.limit_states.insert(name.clone(), measured(entry.labels.clone(), self.margin_unit(name), content));
        }
        inputs
    }

    fn describe_parameter(&self, name: &str) -> Option<results::ParameterInput> {
        let value = self.named(name)?;
        let mut numbers = value.constants()?.into_iter();
        Some(results::ParameterInput { value: Values::take(value.length(), &mut numbers) })
    }

    fn describe_data(&self, name: &str) -> Option<results::DataInput> {
        let (index, _, entry) = self.blueprint.spec.data.get_full(name)?;
        let whole = self.blueprint.tables[index].as_ref().ok()?;
        let Binding::Table(kept) = self.sound_binding(name)? else { return None };
        let left_out = whole.origin.rows.iter().filter(|row| kept.origin.rows.binary_search(row).is_err());
        Some(results::DataInput {
            file: entry.file.clone(),
            rows: kept.rows(),
            reading: kept.reading(),
            filter: entry.filter.as_ref().map(|filter| filter.text.clone()),
            left_out: whole.rows() - kept.rows(),
            first_left_out: left_out.take(MOST_ROWS_LEFT_OUT).copied().collect(),
            omitted: whole.omitted.clone(),
            units: entry.units.clone(),
        })
    }

    fn describe_system(&self, name: &str, entry: &spec::System) -> Option<results::SystemInput> {
        let built = self.system(name)?;
        let written = self.blueprint.document.item(Place::entry("systems", name))?.to_json();
        let SystemKeys { inputs, mut units } = system_keys(written.as_object()?);
        units.extend(built.keys.iter().filter_map(|(key, read)| Some((key.to_string(), read.unit?.into()))));
        let with_unit =
            |output: &Cow<str>| Some((output.to_string(), self.unit_of(&format!("{name}.{output}"))?.to_string()));
        Some(results::SystemInput {
            kind: entry.kind.name().into(),
            inputs,
            defaults: built.keys.iter().filter_map(|(key, read)| Some((key.to_string(), read.default?))).collect(),
            units,
            values: Space::of(self, &[]).evaluate(&[], built.outputs.iter()),
            output_units: built.outputs.keys().filter_map(with_unit).collect(),
            drawing: built.drawing.clone(),
        })
    }

    fn describe_limit_state(
        &self,
        name: &str,
        entry: &spec::LimitState,
        at_means: results::Number,
    ) -> results::LimitStateInput {
        let elements = self.limit_states.get(name).map_or(0, |limit_state| limit_state.elements.len());
        results::LimitStateInput {
            title: entry.title.clone(),
            g: entry.g.as_ref().map(Numeric::to_string),
            any: entry.any.clone(),
            all: entry.all.clone(),
            along: self.system_along(entry, elements).map(String::from),
            at_means: at_means.and_then(results::finite),
        }
    }

    /// Of the limit states that have a `g` of their own and read no external program.
    fn margins_at_means(&self) -> IndexMap<&str, f64> {
        let mut margins = IndexMap::new();
        for (name, entry) in &self.blueprint.spec.limit_states {
            let Some(limit_state) = self.limit_states.get(name.as_str()) else { continue };
            if entry.g.is_some() && !self.reads_program(entry) {
                margins.insert(name.as_str(), limit_state.g);
            }
        }
        // One pass for all, so that a costly system is solved once.
        let terms: Vec<Term> = margins.values().copied().collect();
        margins.into_keys().zip(self.graph.at_centre(&terms)).collect()
    }

    fn reads_program(&self, entry: &spec::LimitState) -> bool {
        let systems = self.blueprint.spec.systems.iter();
        let mut programs = systems.filter(|(_, system)| system.kind.system().program().is_some());
        programs.any(|(name, _)| self.blueprint.resolved.uses.behind(&entry.g.formulas()).contains(name.as_str()))
    }

    /// The last system that the margin reads and that has as many nodes as it has `elements`.
    fn system_along(&self, entry: &spec::LimitState, elements: usize) -> Option<&str> {
        let uses = &self.blueprint.resolved.uses;
        for name in self.blueprint.spec.systems.keys().rev() {
            let nodes = self.system(name).and_then(|built| built.outputs.get("head")?.length());
            if nodes == Some(elements) && uses.behind(&entry.g.formulas()).contains(name.as_str()) {
                return Some(name);
            }
        }
        None
    }
}

fn labelled<T>(labels: Labels, content: T) -> Labelled<T> {
    Labelled { unit: labels.unit, description: labels.description, content }
}

/// An entry that declares no unit has the one `derived` for it, if units are checked.
fn measured<T>(labels: Labels, derived: Option<Unit>, content: T) -> Labelled<T> {
    let unit = labels.unit.or_else(|| derived.map(|unit| unit.to_string()));
    labelled(Labels { unit, ..labels }, content)
}

fn describe_variable(entry: &spec::Variable, variable: &Variable, is_drawn: bool) -> results::VariableInput {
    // The stand-in for a fit that failed is not shown.
    let is_available = variable.unavailable.is_none();
    let single = match &variable.distributions[..] {
        [Some(distribution)] if is_available => Some(distribution),
        _ => None,
    };
    let shown = single.or(variable.estimate.as_ref()).filter(|_| is_available);
    let parameters = match shown {
        Some(distribution) if entry.law != Some(LawName::Discrete) => named_parameters(distribution),
        _ => IndexMap::new(),
    };
    let (mean, std) = single.map_or((f64::NAN, f64::NAN), |distribution| distribution.moments());
    let law = if is_available { variable.law.name() } else { "none" };
    results::VariableInput {
        law: law.into(),
        given: variable_keys(entry),
        parameters,
        mean: results::finite(mean),
        std: results::finite(std),
        q05: fractile(variable, 0.05),
        q95: fractile(variable, 0.95),
        size: variable.value.length(),
        density: shown.filter(|_| is_drawn).and_then(density),
    }
}

/// The value with this `probability` below it. There is none where the law's own parameters are random.
fn fractile(variable: &Variable, probability: f64) -> Option<Values> {
    let count = variable.distributions.len();
    if variable.unavailable.is_some() || count > MOST_FRACTILES {
        return None;
    }
    let mut values = Vec::new();
    for distribution in &variable.distributions {
        values.push(distribution.as_ref()?.quantile(Tail::Lower, probability));
    }
    Some(Values::take((count > 1).then_some(count), &mut values.into_iter()))
}

fn named_parameters(distribution: &Distribution) -> IndexMap<String, f64> {
    let parameters = distribution.law.parameters().iter().zip(&distribution.parameters);
    parameters.map(|(parameter, value)| (parameter.name.into(), *value)).collect()
}

/// The keys of a variable, as written.
fn variable_keys(entry: &spec::Variable) -> IndexMap<String, String> {
    let mut given = IndexMap::new();
    for (key, field) in entry.keys.written() {
        given.insert(key.into(), field.to_string());
    }
    let truncate = entry.truncate.as_ref();
    let others = [
        ("truncate.lower", truncate.and_then(|bounds| bounds.lower.as_ref()).map(Numeric::to_string)),
        ("truncate.upper", truncate.and_then(|bounds| bounds.upper.as_ref()).map(Numeric::to_string)),
        ("positions", entry.positions.as_ref().map(Numeric::to_string)),
        ("correlation_length", entry.correlation_length.as_ref().map(Numeric::to_string)),
        ("quantiles", entry.quantiles.as_deref().map(pairs_text)),
        ("return_levels", entry.return_levels.as_deref().map(pairs_text)),
        ("fit", entry.fit.clone()),
        ("group", entry.group.clone()),
        ("parameter_uncertainty", entry.parameter_uncertainty.map(|is_sampled| is_sampled.to_string())),
    ];
    for (key, text) in others {
        if let Some(text) = text {
            given.insert(key.into(), text);
        }
    }
    given
}

fn pairs_text(pairs: &[Pair]) -> String {
    Numeric::Array(pairs.iter().map(|pair| Numeric::Array(pair.0.to_vec())).collect()).to_string()
}

fn describe_correlation(entry: &spec::Correlation) -> Option<results::CorrelationInput> {
    let (measure, value) = match &entry.pearson {
        Some(value) => ("pearson", value),
        None => ("spearman", entry.spearman.as_ref()?),
    };
    Some(results::CorrelationInput {
        between: entry.between.clone(),
        measure: measure.into(),
        value: value.to_string(),
    })
}

/// The inputs of a system, as written. Those in a table of their own are keyed `TABLE.key`.
struct SystemKeys {
    inputs: IndexMap<String, String>,
    /// Those in which an external program takes them.
    units: IndexMap<String, String>,
}

fn system_keys(written: &serde_json::Map<String, Json>) -> SystemKeys {
    let mut inputs = IndexMap::new();
    let mut units = IndexMap::new();
    for (key, value) in written {
        if ["kind", "unit", "description"].contains(&key.as_str()) {
            continue;
        }
        if let Json::Object(inner) = value {
            for (name, value) in inner {
                let formula = value.get("formula");
                inputs.insert(format!("{key}.{name}"), field_text(formula.unwrap_or(value)));
                if let Some(unit) = formula.and(value["unit"].as_str()) {
                    units.insert(format!("{key}.{name}"), unit.into());
                }
            }
        } else if key == "command" {
            // As JSON, so that each word stays apart from the next.
            inputs.insert(key.clone(), value.to_string());
        } else {
            inputs.insert(key.clone(), field_text(value));
        }
    }
    SystemKeys { inputs, units }
}

fn field_text(value: &Json) -> String {
    Numeric::from_json(value).map_or_else(|| value.to_string(), |field| field.to_string())
}
