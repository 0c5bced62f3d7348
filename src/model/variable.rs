//! A random variable's laws, one for each element, from the keys in the scenario.

use super::Model;
use super::dependence::Field;
use crate::diagnostic::Fault;
use crate::formula::{Expr, Term, Value};
use crate::laws::{self, Distribution, Given, KeyFault, Law, LawName, Marginal, QuantilePoint};
use crate::numeric::incomplete::Tail;
use crate::scenario::spec;
use crate::source::{MOST_VARIABLES, Pair, Place};

pub struct Variable {
    pub law: &'static dyn Law,
    /// The variable itself, in its own unit.
    pub value: Value,
    /// One independent input for each element, then those of `fit_error`.
    pub inputs: Vec<Term>,
    /// The inputs that carry its fit's uncertainty, which other variables may share.
    pub fit_error: Vec<Term>,
    /// Each element's normal score, after correlation; in the view by moments, its input.
    pub scores: Vec<Term>,
    /// Each element's standard deviation, in the view by moments only.
    pub stds: Vec<Term>,
    /// One for each element, or one for all; `None` where the law is conditional.
    pub distributions: Vec<Option<Distribution>>,
    /// The probability of the quantile to which a partial factor refers; the mean if there is none.
    pub characteristic: Option<f64>,
    /// The law's keys that are single fixed numbers.
    pub fixed_keys: Vec<(&'static str, f64)>,
    /// The law at a fit's estimates.
    pub estimate: Option<Distribution>,
    /// Why it has no law, if its fit failed.
    pub unavailable: Option<String>,
}

/// A variable before it is tied to inputs.
pub(super) struct Draft<'g> {
    pub length: Option<usize>,
    pub field: Option<Field>,
    /// One for each element, or one for all.
    pub marginals: Vec<Marginal<'g>>,
    pub fixed_keys: Vec<(&'static str, f64)>,
    /// The inputs that carry a fit's own uncertainty.
    pub fit_error: Vec<Term>,
    pub estimate: Option<Distribution>,
    pub unavailable: Option<String>,
}

/// The bounds, the field and the size, each if given.
type Extent = (Option<[Value; 2]>, Option<Field>, Option<usize>);

impl<'g> Draft<'g> {
    pub fn marginal(&self, element: usize) -> &Marginal<'g> {
        &self.marginals[element.min(self.marginals.len() - 1)]
    }
}

impl Model<'_> {
    pub(super) fn draft(&self, name: &str, entry: &spec::Variable) -> Option<Draft<'_>> {
        let place = Place::entry("variables", name);
        let family = match (entry.law, &entry.fit) {
            (_, Some(_)) => return self.fitted_draft(name, entry),
            (Some(family), None) if entry.group.is_none() && entry.parameter_uncertainty.is_none() => family,
            (Some(_), None) => {
                return self.refuse(
                    place,
                    Fault::new("`group` and `parameter_uncertainty` go with `fit`").hint("remove them, or add it"),
                );
            }
            (None, None) => {
                return self.refuse(
                    place,
                    Fault::new(format!("`{name}` lacks the key `law`"))
                        .hint("add it, as in law = \"normal\", or take the law from a `fit`"),
                );
            }
        };
        let law = family.law();
        let written = entry.keys.written();
        let values: Vec<_> =
            written.iter().map(|(key, field)| Some((*key, self.reader().value(place.key(key), field)?))).collect();
        let mut keys: Vec<_> = written.iter().map(|(key, _)| *key).collect();
        keys.extend(
            entry.quantiles.iter().map(|_| "quantiles").chain(entry.return_levels.iter().map(|_| "return_levels")),
        );
        let accepted =
            laws::check_keys(law, &keys).map_err(|(key, fault)| self.report(place.key(key).key_problem(fault)));
        let extent = self.extent(place, entry);
        let mut values: Vec<(&'static str, Value)> = values.into_iter().collect::<Option<_>>()?;
        let (bounds, field, size) = extent?;
        accepted.ok()?;

        let scalar = |value: &Value| if let Value::Scalar(term) = value { term.constant() } else { None };
        let fixed_keys = values.iter().filter_map(|(key, value)| Some((*key, scalar(value)?))).collect();
        if let Some((_, nudged, amount)) = self.setting.nudge.as_ref().filter(|nudge| nudge.0 == name) {
            for (_, value) in values.iter_mut().filter(|(key, _)| key == nudged) {
                *value = value.map(|term| (self.graph.expr(term) + *amount).term);
            }
        }
        let blame = |(key, fault): KeyFault| self.report(place.key(key).problem(fault));
        let mut whole_vector = self.points(place, entry)?.map(Shared::Points);
        if family == LawName::Discrete {
            whole_vector = Some(Shared::Atoms(atoms(&std::mem::take(&mut values)).map_err(blame).ok()?));
        }

        let varying = values.iter().map(|(_, value)| value).chain(bounds.iter().flatten());
        let lengths: Vec<usize> = varying.filter_map(Value::length).collect();
        let mut all_lengths = size.into_iter().chain(field.as_ref().map(Field::len));
        let length = all_lengths.next().or(lengths.first().copied());
        if let Some(other) = all_lengths.chain(lengths.iter().copied()).find(|other| Some(*other) != length) {
            let message = format!("`{name}` has {} elements by one key and {other} by another", length.unwrap_or(1));
            return self
                .refuse(place, Fault::new(message).hint("`size`, `positions` and vector parameters must agree"));
        }

        self.check_length(place, length)?;
        let marginals = (0..lengths.first().copied().unwrap_or(1)).map(|element| {
            let at = |value: &Value| self.graph.expr(value.element(element));
            let given =
                Given { graph: &self.graph, values: values.iter().map(|(key, value)| (*key, at(value))).collect() };
            marginal(law, &given, whole_vector.as_ref(), bounds.as_ref().map(|bounds| bounds.each_ref().map(at)))
                .map_err(|(key, Fault { message, hint })| {
                    let suffix = if lengths.is_empty() { String::new() } else { format!(" (element {})", element + 1) };
                    (key, Fault { message: message + &suffix, hint })
                })
        });
        Some(Draft {
            length,
            field,
            marginals: marginals.collect::<Result<_, _>>().map_err(blame).ok()?,
            fixed_keys,
            fit_error: Vec::new(),
            estimate: None,
            unavailable: None,
        })
    }

    pub(super) fn check_length(&self, place: Place, length: Option<usize>) -> Option<Option<usize>> {
        if length == Some(0) || self.variable_count + length.unwrap_or(1) > MOST_VARIABLES {
            let fault = Fault::new(
                "random variables are limited to 100,000, vectors counted by element, and none may be empty",
            );
            return self.refuse(place, fault.hint("change the vector's length"));
        }
        Some(length)
    }

    pub(super) fn extent(&self, place: Place, entry: &spec::Variable) -> Option<Extent> {
        let bounds = self.bounds(place, entry);
        let field = self.field(place, entry);
        let size =
            entry.size.as_ref().map(|size| self.reader().count(place.key("size"), size, 1..=MOST_VARIABLES as u64));
        if entry.characteristic.is_some_and(|p| !(p.0 > 0.0 && p.0 < 1.0)) {
            let fault = Fault::new("`characteristic` must be between 0 and 1").hint("0.05 is the 5% quantile");
            return self.refuse(place.key("characteristic"), fault);
        }
        Some((bounds?, field?, size.map_or(Some(None), |size| Some(Some(size? as usize)))?))
    }

    fn bounds(&self, place: Place, entry: &spec::Variable) -> Option<Option<[Value; 2]>> {
        let Some(truncate) = &entry.truncate else { return Some(None) };
        let sides = [("lower", &truncate.lower, f64::NEG_INFINITY), ("upper", &truncate.upper, f64::INFINITY)];
        let [lower, upper] = sides.map(|(key, field, open)| match field {
            Some(field) => self.reader().value(place.key("truncate").key(key), field),
            None => Some(open.into()),
        });
        Some(Some([lower?, upper?]))
    }

    fn field(&self, place: Place, entry: &spec::Variable) -> Option<Option<Field>> {
        match (&entry.positions, &entry.correlation_length) {
            (None, None) => Some(None),
            (Some(positions), Some(length)) => {
                let length = self.reader().positive(place.key("correlation_length"), length);
                let positions = self.reader().constants(place.key("positions"), positions)?;
                if let Some(index) = positions.iter().position(|position| !position.is_finite()) {
                    let fault = Fault::new(format!("position {} is not a finite number", index + 1));
                    return self.refuse(place.key("positions"), fault.hint("fill the empty cell"));
                }
                Some(Some(Field::new(&positions, length?)))
            }
            _ => {
                let fault = Fault::new("a field needs both `positions` and `correlation_length`");
                self.refuse(place, fault.hint("give both, or only `size` for independent copies"))
            }
        }
    }

    fn points(&self, place: Place, entry: &spec::Variable) -> Option<Option<(&'static str, Vec<QuantilePoint>)>> {
        let (key, pairs) = match (&entry.quantiles, &entry.return_levels) {
            (Some(pairs), _) => ("quantiles", pairs),
            (_, Some(pairs)) => ("return_levels", pairs),
            _ => return Some(None),
        };
        let points = pairs.iter().enumerate().map(|(index, Pair([level, value]))| {
            let place = place.key(key).index(index);
            let (tail, probability) = if key == "quantiles" {
                (Tail::Lower, self.reader().fraction(place.index(0), level))
            } else {
                let period =
                    self.reader().number(place.index(0), level, |t| t > 1.0 && t.is_finite(), "a period above 1");
                (Tail::Upper, period.map(f64::recip))
            };
            let value = self.reader().number(place.index(1), value, f64::is_finite, "finite")?;
            Some(QuantilePoint { tail, probability: probability?, value })
        });
        Some(Some((key, points.collect::<Option<_>>()?)))
    }
}

/// Keys whose lists describe one law, not one value an element.
enum Shared {
    Points((&'static str, Vec<QuantilePoint>)),
    Atoms(Vec<f64>),
}

fn atoms(keys: &[(&'static str, Value)]) -> Result<Vec<f64>, KeyFault> {
    let fixed = |(key, value): &(&'static str, Value)| {
        let fault = Fault::new(format!("`{key}` cannot depend on a random variable"));
        value.constants().ok_or((*key, fault.hint("draw a case number, and choose the value with `if` or `interp`")))
    };
    let values = keys.first().map_or(Ok(Vec::new()), fixed)?;
    laws::atoms_as_parameters(&values, &keys.get(1).map_or(Ok(vec![1.0; values.len()]), fixed)?)
}

fn marginal<'g>(
    law: &'static dyn Law,
    given: &Given<'g>,
    shared: Option<&Shared>,
    bounds: Option<[Expr<'g>; 2]>,
) -> Result<Marginal<'g>, KeyFault> {
    let fixed = |numbers: &[f64]| (numbers.iter().map(|x| given.graph.expr(*x)).collect(), Vec::new());
    let (parameters, pending) = match shared {
        None => given.parameters(law)?,
        Some(Shared::Atoms(parameters)) => fixed(parameters),
        Some(Shared::Points((key, points))) => {
            let known: Option<Vec<f64>> = given.direct(law).iter().map(|parameter| parameter.constant()).collect();
            let random =
                || Fault::new(format!("a law given by `{key}` cannot be conditional")).hint("give its parameters");
            let fitted = known.ok_or_else(random).and_then(|known| laws::fit_quantiles(law, &known, points));
            fixed(&fitted.map_err(|fault| (*key, fault))?)
        }
    };
    Marginal::new(law, parameters, bounds, pending).ok_or_else(|| {
        let fault = Fault::new("the law has no probability between these bounds");
        ("truncate", fault.hint("`lower` must be under `upper`, and the law must reach between them"))
    })
}
