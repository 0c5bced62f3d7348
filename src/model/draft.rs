//! A random variable's laws, one for each element, from the keys in the scenario.

use super::Model;
use super::extent::Extent;
use super::joint::{Field, FitError};
use crate::diagnostic::{Checked, all_of, fault};
use crate::formula::{Expr, Term, Value};
use crate::laws::{self, Distribution, Given, KeyFault, Law, LawName, Marginal, QuantilePoint};
use crate::message::{Key, Message, message};
use crate::numeric::incomplete::Tail;
use crate::scenario::spec;
use crate::source::{Pair, Place};

/// A variable before it is tied to inputs.
pub(super) struct Draft<'g> {
    /// `None` for a scalar.
    pub length: Option<usize>,
    pub field: Option<Field>,
    /// One for each element, or one for all.
    pub marginals: Vec<Marginal<'g>>,
    /// The law's keys that are single fixed numbers.
    pub fixed_keys: Vec<(&'static str, f64)>,
    /// If it takes its law from a fit whose own uncertainty is sampled.
    pub fit_error: Option<FitError>,
    /// The law at a fit's estimates.
    pub estimate: Option<Distribution>,
    /// Why it has no law, if its fit failed.
    pub unavailable: Option<Message>,
}

impl<'g> Draft<'g> {
    pub fn marginal(&self, element: usize) -> &Marginal<'g> {
        &self.marginals[element.min(self.marginals.len() - 1)]
    }

    pub fn elements(&self) -> usize {
        self.length.unwrap_or(1)
    }

    /// The inputs that carry its fit's uncertainty.
    pub fn fit_inputs(&self) -> &[Term] {
        self.fit_error.as_ref().map_or(&[], FitError::inputs)
    }
}

/// A key of a law, with its value.
type KeyValue = (&'static str, Value);

/// Keys whose lists describe one law, not one value an element.
enum Shared {
    /// With the key that gave them.
    Points(&'static str, Vec<QuantilePoint>),
    /// The parameters of a discrete or a tabulated law.
    Listed(Vec<f64>),
}

/// All that a variable's keys say of its laws.
struct Definition {
    law: &'static dyn Law,
    values: Vec<KeyValue>,
    shared: Option<Shared>,
    extent: Extent,
}

impl Model<'_> {
    pub(super) fn draft(&self, name: &str, entry: &spec::Variable) -> Checked<Draft<'_>> {
        let place = Place::entry("variables", name);
        if entry.fit.is_some() {
            return self.fitted_draft(name, entry);
        }
        let Some(family) = entry.law else {
            return self.refuse(place, fault!("variable-lacks-law", name = name));
        };
        if entry.group.is_some() || entry.parameter_uncertainty.is_some() {
            return self.refuse(place, fault!("variable-keys-need-fit"));
        }

        let keys = entry.parameter_keys();
        let law = family.law_with(&keys);
        let values = self.key_values(place, entry);
        let accepted =
            laws::check_keys(law, &keys).map_err(|(key, fault)| self.report(place.key(key).key_problem(fault)));
        let extent = self.extent(place, entry);
        let mut values = values?;
        let extent = extent?;
        accepted?;

        let fixed_keys = fixed_keys(&values);
        self.nudge(name, &mut values);
        let mut shared = self.points(place, entry)?;
        if let Some(parameters) = listed_parameters(family, &values) {
            shared = Some(Shared::Listed(self.at_key(place, parameters)?));
            values.clear();
        }

        let definition = Definition { law, values, shared, extent };
        let length = self.agreed_length(place, &definition)?;
        self.check_length(place, length)?;
        let marginals = self.at_key(place, self.marginals(&definition))?;
        let field = definition.extent.field;
        Ok(Draft { length, field, marginals, fixed_keys, fit_error: None, estimate: None, unavailable: None })
    }

    /// The value of `outcome`, or else its fault reported at its key.
    fn at_key<T>(&self, place: Place, outcome: Result<T, KeyFault>) -> Checked<T> {
        outcome.or_else(|(key, fault)| self.refuse(place.key(key), fault))
    }

    fn key_values(&self, place: Place, entry: &spec::Variable) -> Checked<Vec<KeyValue>> {
        let written = entry.keys.written();
        all_of(written.into_iter().map(|(key, field)| Ok((key, self.law_key(place.key(key), entry, key, field)?))))
    }

    /// Applies the setting's nudge, if it is meant for this variable.
    fn nudge(&self, variable: &str, values: &mut [KeyValue]) {
        let Some(nudge) = self.setting.nudge.as_ref().filter(|nudge| nudge.variable == variable) else { return };
        for (key, value) in values {
            if *key == nudge.key {
                *value = value.map(|term| (self.graph.expr(term) + nudge.amount).term);
            }
        }
    }

    fn points(&self, place: Place, entry: &spec::Variable) -> Checked<Option<Shared>> {
        let (key, pairs) = match (&entry.quantiles, &entry.return_levels) {
            (Some(pairs), _) => ("quantiles", pairs),
            (_, Some(pairs)) => ("return_levels", pairs),
            _ => return Ok(None),
        };
        let tail = if entry.quantiles.is_some() { Tail::Lower } else { Tail::Upper };
        let mut points = Vec::new();
        for (index, pair) in pairs.iter().enumerate() {
            points.push(self.point(place.key(key).index(index), entry, tail, pair)?);
        }
        Ok(Some(Shared::Points(key, points)))
    }

    /// The level is a probability in the lower tail, and a return period in the upper.
    fn point(
        &self,
        place: Place,
        entry: &spec::Variable,
        tail: Tail,
        Pair([level, value]): &Pair,
    ) -> Checked<QuantilePoint> {
        let reader = self.reader();
        let probability = match tail {
            Tail::Lower => reader.fraction(place.index(0), level),
            Tail::Upper => {
                let is_period = |period: f64| period > 1.0 && period.is_finite();
                reader.number(place.index(0), level, is_period, Key("variable-must-be-a-period")).map(f64::recip)
            }
        };
        let value = self.level_of(place.index(1), entry, value);
        Ok(QuantilePoint { tail, probability: probability?, value: value? })
    }

    /// The number of elements, on which all the keys must agree; `None` for a scalar.
    fn agreed_length(&self, place: Place, definition: &Definition) -> Checked<Option<usize>> {
        let mut lengths = definition.extent.lengths();
        lengths.extend(definition.vector_lengths());
        let Some(&length) = lengths.first() else { return Ok(None) };
        if let Some(&other) = lengths.iter().find(|other| **other != length) {
            let fault = fault!("variable-lengths-differ", name = place.name(), count = length, other = other);
            return self.refuse(place, fault);
        }
        Ok(Some(length))
    }

    /// One for each element if any parameter or bound is a vector; else one for all.
    fn marginals(&self, definition: &Definition) -> Result<Vec<Marginal<'_>>, KeyFault> {
        let Some(elements) = definition.vector_lengths().next() else {
            return Ok(vec![self.marginal(definition, 0)?]);
        };
        let mut marginals = Vec::with_capacity(elements);
        for element in 0..elements {
            let at_element = |cause| message!("variable-at-element", cause = cause, element = element + 1);
            let marginal = self.marginal(definition, element);
            marginals.push(marginal.map_err(|(key, fault)| (key, fault.within(at_element)))?);
        }
        Ok(marginals)
    }

    fn marginal(&self, definition: &Definition, element: usize) -> Result<Marginal<'_>, KeyFault> {
        let law = definition.law;
        let at_element = |value: &Value| self.graph.expr(value.element(element));
        let values = definition.values.iter().map(|(key, value)| (*key, at_element(value))).collect();
        let given = Given { graph: &self.graph, values };
        let bounds = definition.extent.bounds.as_ref().map(|bounds| bounds.each_ref().map(at_element));
        let (parameters, pending) = match &definition.shared {
            None => given.parameters(law)?,
            Some(Shared::Listed(parameters)) => (self.fixed(parameters), Vec::new()),
            Some(Shared::Points(key, points)) => (given.through_points(law, key, points)?, Vec::new()),
        };
        Marginal::new(law, parameters, bounds, pending).ok_or_else(|| ("truncate", fault!("variable-bounds-empty")))
    }

    /// Numbers as the parameters of a law.
    pub(super) fn fixed(&self, numbers: &[f64]) -> Vec<Expr<'_>> {
        numbers.iter().map(|number| self.graph.expr(*number)).collect()
    }
}

impl Definition {
    /// Of the parameters and bounds that are vectors.
    fn vector_lengths(&self) -> impl Iterator<Item = usize> {
        let parameters = self.values.iter().map(|(_, value)| value);
        parameters.chain(self.extent.bounds.iter().flatten()).filter_map(Value::length)
    }
}

fn fixed_keys(values: &[KeyValue]) -> Vec<(&'static str, f64)> {
    let mut fixed = Vec::new();
    for (key, value) in values {
        if let Value::Scalar(Term::Constant(number)) = value {
            fixed.push((*key, *number));
        }
    }
    fixed
}

/// `None` unless the law is given by lists.
fn listed_parameters(family: LawName, keys: &[KeyValue]) -> Option<Result<Vec<f64>, KeyFault>> {
    match (family, keys) {
        (LawName::Discrete, _) => Some(atoms(keys)),
        (LawName::Tabulated, [values, probabilities]) => Some(cdf(values, probabilities)),
        _ => None,
    }
}

fn cdf(values: &KeyValue, probabilities: &KeyValue) -> Result<Vec<f64>, KeyFault> {
    laws::cdf_as_parameters(&listed_numbers(values)?, &listed_numbers(probabilities)?)
}

/// The parameters of a discrete law, from its values and then its weights.
fn atoms(keys: &[KeyValue]) -> Result<Vec<f64>, KeyFault> {
    let values = keys.first().map_or(Ok(Vec::new()), listed_numbers)?;
    let weights = keys.get(1).map_or(Ok(vec![1.0; values.len()]), listed_numbers)?;
    laws::atoms_as_parameters(&values, &weights)
}

fn listed_numbers((key, value): &KeyValue) -> Result<Vec<f64>, KeyFault> {
    value.constants().ok_or_else(|| (*key, fault!("variable-atoms-random", key = *key)))
}
