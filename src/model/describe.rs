//! The model's inputs as the results record them, so that a report needs nothing else.

use indexmap::IndexMap;

use super::{Binding, Model, Space, Variable};
use crate::laws::Distribution;
use crate::numeric::math::{exp, round_significant};
use crate::results::{self, Labelled, Values};
use crate::scenario::spec;
use crate::source::{Formulas, Labels, Numeric, Pair, Place};

fn labelled<T>(labels: Labels, content: T) -> Labelled<T> {
    Labelled { unit: labels.unit, description: labels.description, content }
}

fn pairs_text(pairs: &[Pair]) -> String {
    Numeric::Array(pairs.iter().map(|pair| Numeric::Array(pair.0.to_vec())).collect()).to_string()
}

/// Densities are drawn for so many variables.
const MOST_DENSITIES: usize = 40;

/// Over all but the outermost thousandths or so.
fn density(law: &Distribution) -> Option<results::Density> {
    const STEPS: u32 = 48;
    let discrete = law.law.is_discrete();
    let points: Vec<[f64; 2]> = if discrete {
        let steps = law.steps(3.1)?;
        let mass = |x: f64| law.tails(x).0 - law.tails(x.next_down()).0;
        steps.iter().step_by(steps.len().div_ceil(STEPS as usize).max(1)).map(|(x, _)| [*x, mass(*x)]).collect()
    } else {
        // A heavy tail would squeeze the body into a line.
        let [low, below, above, high] = [-3.1, -1.0, 1.0, 3.1].map(|score| law.at_score(score));
        let low = low.max(below - 4.0 * (above - below));
        let high = high.min(above + 4.0 * (above - below));
        let at = |x: f64| [x, exp(law.ln_pdf(x))];
        let mut points: Vec<_> =
            (0..=STEPS).map(|step| at(low + (high - low) * f64::from(step) / f64::from(STEPS))).collect();
        // So would a pole at an end.
        for (end, next) in [(0, 1), (STEPS as usize, STEPS as usize - 1)] {
            points[end][1] = points[end][1].min(2.0 * points[next][1]);
        }
        points
    };
    let rounded = points.iter().map(|[x, y]| [round_significant(*x, 8) + 0.0, round_significant(*y, 3)]);
    points
        .as_flattened()
        .iter()
        .all(|x| x.is_finite())
        .then(|| results::Density { discrete, points: rounded.collect() })
}

fn describe_variable(entry: &spec::Variable, variable: &Variable, is_drawn: bool) -> results::VariableInput {
    let bounds = entry.truncate.iter().flat_map(|cut| [("truncate.lower", &cut.lower), ("truncate.upper", &cut.upper)]);
    let others = bounds.chain([("positions", &entry.positions), ("correlation_length", &entry.correlation_length)]);
    let fields = entry.keys.written().into_iter().chain(others.filter_map(|(key, field)| Some((key, field.as_ref()?))));
    let mut given: IndexMap<String, String> = fields.map(|(key, field)| (key.into(), field.to_string())).collect();
    for (key, pairs) in [("quantiles", &entry.quantiles), ("return_levels", &entry.return_levels)] {
        given.extend(pairs.as_ref().map(|pairs| (key.into(), pairs_text(pairs))));
    }
    let single = if let [Some(distribution)] = &variable.distributions[..] { Some(distribution) } else { None };
    given.extend(
        entry
            .fit
            .iter()
            .map(|fit| ("fit".into(), fit.clone()))
            .chain(entry.group.iter().map(|group| ("group".into(), group.clone()))),
    );
    given.extend(entry.parameter_uncertainty.map(|sampled| ("parameter_uncertainty".into(), sampled.to_string())));
    let single = single.filter(|_| variable.unavailable.is_none());
    let own = single
        .or(variable.estimate.as_ref().filter(|_| variable.unavailable.is_none()))
        .filter(|_| entry.law != Some(crate::laws::LawName::Discrete))
        .into_iter();
    let parameters = own.flat_map(|law| law.law.parameters().iter().zip(&law.parameters));
    let (mean, std) = single.map_or((f64::NAN, f64::NAN), |distribution| distribution.moments());
    results::VariableInput {
        law: if variable.unavailable.is_some() { "none" } else { variable.law.name() }.into(),
        given,
        parameters: parameters.map(|(parameter, value)| (parameter.name.into(), *value)).collect(),
        mean: results::finite(mean),
        std: results::finite(std),
        size: variable.value.length(),
        density: single
            .or(variable.estimate.as_ref())
            .filter(|_| is_drawn && variable.unavailable.is_none())
            .and_then(density),
    }
}

impl Model<'_> {
    /// For a model in the view by moments, so that systems are shown with the variables at their means.
    pub fn describe(&self) -> results::ModelInputs {
        let spec = &self.blueprint.spec;
        let parameters = spec.parameters.iter().filter_map(|(name, parameter)| {
            let value = self.named(name)?;
            let value = Values::take(value.length(), &mut value.constants()?.into_iter());
            Some((name.clone(), labelled(parameter.labels(), results::ParameterInput { value })))
        });
        let variables = spec.variables.iter().enumerate().filter_map(|(index, (name, entry))| {
            Some((
                name.clone(),
                labelled(
                    entry.labels.clone(),
                    describe_variable(entry, self.variables.get(name.as_str())?, index < MOST_DENSITIES),
                ),
            ))
        });
        let correlations = spec.correlations.iter().filter_map(|entry| {
            let measures = [("pearson", &entry.pearson), ("spearman", &entry.spearman)];
            let (measure, value) = measures.into_iter().find_map(|(key, field)| Some((key, field.as_ref()?)))?;
            Some(results::CorrelationInput {
                between: entry.between.clone(),
                measure: measure.into(),
                value: value.to_string(),
            })
        });
        let quantities = spec.quantities.iter().map(|(name, quantity)| {
            (
                name.clone(),
                labelled(quantity.labels(), results::QuantityInput { formula: quantity.formula().to_string() }),
            )
        });
        results::ModelInputs {
            parameters: parameters.collect(),
            variables: variables.collect(),
            correlations: correlations.collect(),
            data: spec.data.keys().filter_map(|name| Some((name.clone(), self.describe_data(name)?))).collect(),
            systems: spec.systems.keys().filter_map(|name| Some((name.clone(), self.describe_system(name)?))).collect(),
            quantities: quantities.collect(),
            limit_states: spec
                .limit_states
                .keys()
                .map(|name| (name.clone(), self.describe_limit_state(name)))
                .collect(),
        }
    }

    fn describe_data(&self, name: &str) -> Option<Labelled<results::DataInput>> {
        let (index, _, entry) = self.blueprint.spec.data.get_full(name)?;
        let (whole, Binding::Table(kept)) = (self.blueprint.tables[index].as_ref()?, self.bindings.get(name)?) else {
            return None;
        };
        let left_out = whole.origin.rows.iter().filter(|row| kept.origin.rows.binary_search(row).is_err());
        let content = results::DataInput {
            file: entry.file.clone(),
            rows: kept.rows(),
            reading: kept.reading(),
            filter: entry.filter.as_ref().map(|filter| filter.text.clone()),
            left_out: whole.rows() - kept.rows(),
            first_left_out: left_out.take(20).copied().collect(),
        };
        Some(labelled(entry.labels.clone(), content))
    }

    fn describe_system(&self, name: &str) -> Option<Labelled<results::SystemInput>> {
        let entry = &self.blueprint.spec.systems[name];
        let built = self.system(name)?;
        let mut written = self.blueprint.document.item(Place::entry("systems", name))?.to_json().as_object()?.clone();
        written.retain(|key, _| !["kind", "unit", "description"].contains(&key.as_str()));
        let text = |value: serde_json::Value| {
            serde_json::from_value::<Numeric>(value.clone())
                .map_or_else(|_| value.to_string(), |field| field.to_string())
        };
        let entries = |(key, value): (String, serde_json::Value)| match value {
            serde_json::Value::Object(inner) => {
                inner.into_iter().map(|(name, value)| (format!("{key}.{name}"), value)).collect()
            }
            // Each word of a command stays apart from the next.
            words if key == "command" => vec![(key, words.to_string().into())],
            value => vec![(key, value)],
        };
        let content = results::SystemInput {
            kind: entry.kind.name().into(),
            inputs: written.into_iter().flat_map(entries).map(|(key, value)| (key, text(value))).collect(),
            defaults: built.keys.iter().filter_map(|(key, read)| Some((key.to_string(), read.default?))).collect(),
            units: built.keys.iter().filter_map(|(key, read)| Some((key.to_string(), read.unit?.into()))).collect(),
            values: Space::of(self, &[]).evaluate(&[], built.outputs.iter()),
            drawing: built.drawing.clone(),
        };
        Some(labelled(entry.labels.clone(), content))
    }

    fn describe_limit_state(&self, name: &str) -> Labelled<results::LimitStateInput> {
        let blueprint = self.blueprint;
        let entry = &self.blueprint.spec.limit_states[name];
        let elements = self.limit_states.get(name).map_or(0, |limit_state| limit_state.elements.len());
        let has_as_many_nodes = |system: &&String| {
            self.system(system).and_then(|built| built.outputs.get("head")?.length()) == Some(elements)
        };
        let mut candidates = blueprint.spec.systems.keys().filter(has_as_many_nodes);
        let along =
            candidates.rfind(|system| blueprint.resolved.uses.behind(&entry.g.formulas()).contains(system.as_str()));
        let content = results::LimitStateInput {
            g: entry.g.as_ref().map(Numeric::to_string),
            any: entry.any.clone(),
            all: entry.all.clone(),
            along: along.cloned(),
        };
        labelled(entry.labels.clone(), content)
    }
}
