//! Reads numeric fields as values on a graph, and reports what is wrong with them.

use std::ops::RangeInclusive;

use super::{Numeric, Place, Problem, Problems};
use crate::diagnostic::Fault;
use crate::formula::{self, Formula, Graph, Scope, Value};
use crate::numeric::math::brief;

/// All that a system or a method needs in order to read its keys.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub graph: &'a Graph,
    /// What names stand for.
    pub scope: &'a dyn Scope,
    pub problems: &'a Problems,
}

impl Reader<'_> {
    pub fn report(&self, problem: Problem) {
        self.problems.report(problem);
    }

    pub fn refuse<T>(&self, place: Place, fault: Fault) -> Option<T> {
        self.problems.refuse(place, fault)
    }

    pub fn formula(&self, place: Place, formula: &Formula) -> Option<Value> {
        let lowered = formula::lower(formula, self.graph, self.scope);
        lowered.map_err(|errors| errors.into_iter().for_each(|error| self.report(place.formula_problem(error)))).ok()
    }

    /// The field as written: possibly text, or a column not yet read as numbers.
    pub fn raw_value(&self, place: Place, field: &Numeric) -> Option<Value> {
        match field {
            Numeric::Number(value) => Some((*value).into()),
            Numeric::Formula(formula) => self.formula(place, formula),
            Numeric::Array(items) => {
                let parts: Vec<_> =
                    items.iter().enumerate().map(|(i, item)| self.value(place.index(i), item)).collect();
                let joined = formula::concatenate(&parts.into_iter().collect::<Option<Vec<_>>>()?);
                joined.map_or_else(|fault| self.refuse(place, fault), Some)
            }
        }
    }

    /// The field as a scalar or a vector.
    pub fn value(&self, place: Place, field: &Numeric) -> Option<Value> {
        self.raw_value(place, field)?.numeric().map_or_else(|fault| self.refuse(place, fault), Some)
    }

    /// A field that may not be random.
    pub fn constants(&self, place: Place, field: &Numeric) -> Option<Vec<f64>> {
        self.constants_of(place, self.raw_value(place, field)?)
    }

    pub fn constants_of(&self, place: Place, value: Value) -> Option<Vec<f64>> {
        if let Value::Column(column) = &value {
            return column.numbers().map_or_else(|fault| self.refuse(place, fault), |numbers| Some(numbers.to_vec()));
        }
        value.numeric().map_or_else(|fault| self.refuse(place, fault), Some)?.constants().or_else(|| {
            let fault = Fault::new(format!("`{}` cannot depend on a random variable", place.name()));
            self.refuse(place, fault.hint("build it from numbers, parameters and data"))
        })
    }

    /// Each element as text, to name a row or a group; empty for an empty cell.
    pub fn labels(&self, place: Place, value: Value) -> Option<Vec<String>> {
        match value {
            Value::Column(column) => Some((0..column.len()).map(|row| column.text(row).into()).collect()),
            other => Some(
                self.constants_of(place, other)?
                    .iter()
                    .map(|x| if x.is_nan() { String::new() } else { x.to_string() })
                    .collect(),
            ),
        }
    }

    /// One number that passes `test`; `rule` completes "it must be".
    pub fn number(&self, place: Place, field: &Numeric, test: impl Fn(f64) -> bool, rule: &str) -> Option<f64> {
        let message = match self.constants(place, field)?[..] {
            [value] if test(value) => return Some(value),
            [value] => format!("`{}` cannot be {}", place.name(), brief(value)),
            ref many => format!("`{}` takes one number, not {}", place.name(), many.len()),
        };
        self.refuse(place, Fault::new(message).hint(format!("it must be {rule}")))
    }

    pub fn positive(&self, place: Place, field: &Numeric) -> Option<f64> {
        self.number(place, field, |x| x > 0.0 && x.is_finite(), "a positive number")
    }

    /// A number strictly between 0 and 1.
    pub fn fraction(&self, place: Place, field: &Numeric) -> Option<f64> {
        self.number(place, field, |x| x > 0.0 && x < 1.0, "between 0 and 1, ends excluded")
    }

    pub fn count(&self, place: Place, field: &Numeric, range: RangeInclusive<u64>) -> Option<u64> {
        let (least, most) = (*range.start() as f64, *range.end() as f64);
        let rule = format!("a whole number from {} up to the limit of {}", brief(least), brief(most));
        self.number(place, field, |x| x.fract() == 0.0 && (least..=most).contains(&x), &rule).map(|x| x as u64)
    }
}
