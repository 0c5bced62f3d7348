//! Reads numeric fields as values on a graph, and reports what is wrong with them.

use std::ops::RangeInclusive;

use super::{Numeric, Place, Problem, Problems};
use crate::diagnostic::{Checked, Fault, Reported, all_of, fault};
use crate::formula::{self, Formula, Graph, Scope, Value};
use crate::message::{Key, Message, message};

/// All that a system or a method needs in order to read its keys.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub graph: &'a Graph,
    /// What names stand for.
    pub scope: &'a dyn Scope,
    pub problems: &'a Problems,
}

impl Reader<'_> {
    pub fn report(&self, problem: Problem) -> Reported {
        self.problems.report(problem)
    }

    pub fn refuse<T>(&self, place: Place, fault: Fault) -> Checked<T> {
        self.problems.refuse(place, fault)
    }

    /// The value of `outcome`, or else its fault reported at `place`.
    pub fn at<T>(&self, place: Place, outcome: Result<T, Fault>) -> Checked<T> {
        outcome.or_else(|fault| self.refuse(place, fault))
    }

    pub fn formula(&self, place: Place, formula: &Formula) -> Checked<Value> {
        formula::lower(formula, self.graph, self.scope, &|error| self.report(place.formula_problem(error)))
    }

    /// The field as written: possibly text, or a column not yet read as numbers.
    pub fn raw_value(&self, place: Place, field: &Numeric) -> Checked<Value> {
        match field {
            Numeric::Number(value) => Ok((*value).into()),
            Numeric::Formula(formula) => self.formula(place, formula),
            Numeric::Array(items) => {
                let parts = all_of(items.iter().enumerate().map(|(index, item)| self.value(place.index(index), item)))?;
                self.at(place, formula::concatenate(&parts))
            }
        }
    }

    /// The field as a scalar or a vector.
    pub fn value(&self, place: Place, field: &Numeric) -> Checked<Value> {
        self.at(place, self.raw_value(place, field)?.numeric())
    }

    /// A field that may not be random.
    pub fn constants(&self, place: Place, field: &Numeric) -> Checked<Vec<f64>> {
        self.constants_of(place, self.raw_value(place, field)?)
    }

    pub fn constants_of(&self, place: Place, value: Value) -> Checked<Vec<f64>> {
        if let Value::Column(column) = &value {
            return Ok(self.at(place, column.numbers())?.to_vec());
        }
        match self.at(place, value.numeric())?.constants() {
            Some(numbers) => Ok(numbers),
            None => self.refuse(place, fault!("field-is-random", key = place.name())),
        }
    }

    /// Each element as text, to name a row or a group; empty for an empty cell.
    pub fn labels(&self, place: Place, value: Value) -> Checked<Vec<String>> {
        if let Value::Column(column) = value {
            return Ok((0..column.len()).map(|row| column.text(row).into()).collect());
        }
        let numbers = self.constants_of(place, value)?;
        Ok(numbers.iter().map(|x| if x.is_nan() { String::new() } else { x.to_string() }).collect())
    }

    /// One number that passes `test`. The `rule` is the remedy, as in "it must be positive".
    pub fn number(
        &self,
        place: Place,
        field: &Numeric,
        test: impl Fn(f64) -> bool,
        rule: impl Into<Message>,
    ) -> Checked<f64> {
        let numbers = self.constants(place, field)?;
        match numbers[..] {
            [value] if test(value) => Ok(value),
            _ => self.refuse(place, unfit_numbers(place, &numbers).hint(rule)),
        }
    }

    pub fn finite(&self, place: Place, field: &Numeric) -> Checked<f64> {
        self.number(place, field, f64::is_finite, Key("must-be-finite"))
    }

    pub fn positive(&self, place: Place, field: &Numeric) -> Checked<f64> {
        self.number(place, field, |x| x > 0.0 && x.is_finite(), Key("must-be-positive"))
    }

    /// A number strictly between 0 and 1.
    pub fn fraction(&self, place: Place, field: &Numeric) -> Checked<f64> {
        self.number(place, field, |x| x > 0.0 && x < 1.0, Key("must-be-a-fraction"))
    }

    /// A number in a range, ends included.
    pub fn between(&self, place: Place, field: &Numeric, range: RangeInclusive<f64>) -> Checked<f64> {
        let rule = message!("must-be-between", least = *range.start(), most = *range.end());
        self.number(place, field, |x| range.contains(&x), rule)
    }

    pub fn count(&self, place: Place, field: &Numeric, range: RangeInclusive<u64>) -> Checked<u64> {
        let least = *range.start() as f64;
        let most = *range.end() as f64;
        let rule = message!("must-be-a-count", least = least, most = most);
        Ok(self.number(place, field, |x| x.fract() == 0.0 && (least..=most).contains(&x), rule)? as u64)
    }
}

fn unfit_numbers(place: Place, numbers: &[f64]) -> Fault {
    match *numbers {
        [value] => fault!("field-cannot-be", key = place.name(), value = value),
        _ => fault!("field-takes-one-number", key = place.name(), count = numbers.len()),
    }
}
