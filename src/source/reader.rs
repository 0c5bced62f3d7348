//! Reads numeric fields as values on a graph, and reports what is wrong with them.

use std::ops::RangeInclusive;

use super::{Numeric, Place, Problem, Problems};
use crate::diagnostic::{Checked, Fault, Reported, all_of, fault};
use crate::formula::{self, Formula, Graph, Measured, Scope, Value};
use crate::message::{Key, Message, message};
use crate::units::Unit;

/// All that a system or a method needs in order to read its keys.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub graph: &'a Graph,
    /// What names stand for.
    pub scope: &'a dyn Scope,
    pub problems: &'a Problems,
    /// The unit in which to give numbers, where units are checked. Without one they must be pure.
    pub wanted: Option<&'a Unit>,
}

/// Units.
impl<'a> Reader<'a> {
    pub fn checks_units(&self) -> bool {
        self.scope.checks_units()
    }

    /// A reader that gives its numbers in `unit`.
    pub fn wanting(self, unit: Option<&'a Unit>) -> Self {
        Self { wanted: unit, ..self }
    }

    pub fn unit(&self, place: Place, text: &str) -> Checked<Unit> {
        self.at(place, Unit::parse(text))
    }

    /// The field in its own unit: possibly text, or a column not yet read as numbers.
    pub fn measured(&self, place: Place, field: &Numeric) -> Checked<Measured> {
        match field {
            Numeric::Number(value) => Ok(Measured::literal(*value)),
            Numeric::Formula(formula) => self.measured_formula(place, formula),
            Numeric::Array(items) => {
                let item =
                    |(index, item)| self.at(place.index(index), self.measured(place.index(index), item)?.numeric());
                let parts = all_of(items.iter().enumerate().map(item))?;
                self.at(place, formula::join(self.graph, parts))
            }
        }
    }

    pub fn measured_formula(&self, place: Place, formula: &Formula) -> Checked<Measured> {
        formula::lower(formula, self.graph, self.scope, &|error| self.report(place.formula_problem(error)))
    }

    /// A bare number is in `unit` already.
    pub fn converted(&self, place: Place, measured: Measured, unit: &Unit) -> Checked<Value> {
        if measured.measure.unit().is_none() {
            return Ok(measured.value);
        }
        Ok(self.at(place, measured.into_unit(self.graph, unit, place.name()))?.value)
    }

    /// The field in `unit`. A column that needs no conversion stays a column.
    pub fn in_unit(&self, place: Place, field: &Numeric, unit: &Unit) -> Checked<Value> {
        self.each_converted(place, field, &|place, measured| self.converted(place, measured, unit))
    }

    /// As `in_unit`, for a difference, which the zero of a thermometer does not move.
    pub fn spread_in(&self, place: Place, field: &Numeric, unit: &Unit) -> Checked<Value> {
        self.each_converted(place, field, &|place, mut measured| {
            if let Some(own) = measured.measure.unit() {
                measured.measure = own.difference().into();
            }
            self.converted(place, measured, unit)
        })
    }

    /// The items of an array are converted one by one, since some may be bare.
    fn each_converted(
        &self,
        place: Place,
        field: &Numeric,
        convert: &dyn Fn(Place, Measured) -> Checked<Value>,
    ) -> Checked<Value> {
        let Numeric::Array(items) = field else { return convert(place, self.measured(place, field)?) };
        let mut parts = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let place = place.index(index);
            parts.push(self.each_converted(place, item, convert).and_then(|part| self.at(place, part.numeric())));
        }
        self.at(place, formula::concatenate(&all_of(parts)?))
    }

    fn as_wanted(&self, place: Place, field: &Numeric) -> Checked<Value> {
        self.in_unit(place, field, self.wanted.unwrap_or(&Unit::ONE))
    }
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
        Ok(self.measured_formula(place, formula)?.value)
    }

    /// The field as written: possibly text, or a column not yet read as numbers.
    pub fn raw_value(&self, place: Place, field: &Numeric) -> Checked<Value> {
        Ok(self.measured(place, field)?.value)
    }

    /// The field as a scalar or a vector.
    pub fn value(&self, place: Place, field: &Numeric) -> Checked<Value> {
        self.at(place, self.as_wanted(place, field)?.numeric())
    }

    /// A field that may not be random.
    pub fn constants(&self, place: Place, field: &Numeric) -> Checked<Vec<f64>> {
        self.constants_of(place, self.as_wanted(place, field)?)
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
