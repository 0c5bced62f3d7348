//! Reads a system's inputs, and converts and checks each as its port asks.

use std::cell::{Cell, LazyCell, RefCell};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Mesh;
use super::port::{Port, Sign};
use super::range;
use super::unit::PortUnit;
use super::yardstick::Yardstick;
use crate::cells::{Column, When};
use crate::diagnostic::{Checked, Fault, Reported, all_of, fault};
use crate::formula::{Expr, Measure, Measured, Term, Value, concatenate};
use crate::message::{Key, Message, message};
use crate::source::{Numeric, Place, Reader};
use crate::units::Unit;

/// How a key was read, for the report.
#[derive(Clone, Copy)]
pub struct Reading {
    /// `None` too if the input has a unit of its own.
    pub unit: Option<&'static str>,
    /// If it was left out.
    pub default: Option<f64>,
}

/// A fault with the key to blame, from code that cannot report it.
#[derive(Clone)]
pub struct Refusal {
    pub key: &'static str,
    pub fault: Fault,
}

impl Refusal {
    pub fn new(key: &'static str, fault: Fault) -> Self {
        Self { key, fault }
    }
}

/// A port that fails is reported and reads as NaN, so that all are checked; `outcome` then tells.
pub struct Inputs<'m> {
    pub reader: Reader<'m>,
    /// That of the model of which this one is a close neighbour.
    pub mesh_to_keep: Option<Arc<Mesh>>,
    place: Place<'m>,
    refused: Cell<Option<Reported>>,
    /// The key and length of each vector read with `get`.
    lengths: RefCell<Vec<(&'static str, usize)>>,
    readings: RefCell<Vec<(&'static str, Reading)>>,
    /// For each unit that is the user's choice, the first input in it.
    yardsticks: RefCell<Vec<(PortUnit, Yardstick)>>,
}

impl<'m> Inputs<'m> {
    pub fn new(reader: Reader<'m>, place: Place<'m>, mesh_to_keep: Option<Arc<Mesh>>) -> Self {
        Self {
            reader,
            mesh_to_keep,
            place,
            refused: Cell::new(None),
            lengths: RefCell::default(),
            readings: RefCell::default(),
            yardsticks: RefCell::default(),
        }
    }

    /// That of the system.
    pub fn name(&self) -> &'m str {
        self.place.name()
    }

    pub fn expr(&self, term: impl Into<Term>) -> Expr<'m> {
        self.reader.graph.expr(term)
    }

    /// The values of `terms` with the variables at their centre.
    pub fn at_centre(&self, terms: &[Term]) -> Vec<f64> {
        self.reader.graph.at_centre(terms)
    }

    /// The ports, in the order in which they were read.
    pub fn into_readings(self) -> Vec<(&'static str, Reading)> {
        self.readings.into_inner()
    }

    /// An error if anything has been refused so far.
    pub fn outcome(&self) -> Checked<()> {
        self.refused.get().map_or(Ok(()), Err)
    }

    /// Reports a fault at `key`, or at the system if that key was not written.
    pub fn report(&self, key: &str, fault: Fault) -> Reported {
        let reported = self.reader.report(self.place.key(key).problem(fault));
        self.refused.set(Some(reported));
        reported
    }

    pub fn refuse<T>(&self, key: &str, fault: Fault) -> Checked<T> {
        Err(self.report(key, fault))
    }

    /// The value of `outcome`, or else its refusal reported.
    pub fn accept<T>(&self, outcome: Result<T, Refusal>) -> Checked<T> {
        outcome.map_err(|refusal| self.report(refusal.key, refusal.fault))
    }

    /// Remembers a failure that the reader has reported.
    fn noted<T>(&self, outcome: Checked<T>) -> Checked<T> {
        outcome.inspect_err(|reported| self.refused.set(Some(*reported)))
    }

    /// A scalar or a vector of any length.
    pub fn list(&self, port: Port, field: &Numeric) -> Value {
        self.checked(port, field, None).unwrap_or(f64::NAN.into())
    }

    /// As `list`, but a vector of `rows` elements loses its first, which is not checked.
    pub fn list_after_first(&self, port: Port, field: &Numeric, rows: usize) -> Value {
        self.checked(port, field, Some(rows)).unwrap_or(f64::NAN.into())
    }

    /// As `get`, for a sound column that needs no conversion, which is not copied. Any other input is left unread.
    pub fn plain_column(&self, port: Port, given: &Measured) -> Option<Arc<Column>> {
        let unit = given.measure.unit();
        let Value::Column(column) = &given.value else { return None };
        let is_sound = |numbers: &[f64]| numbers.iter().all(|number| port.objection_to(*number).is_none());
        let needs_conversion = unit.is_some_and(|unit| Some(unit.to_string().as_str()) != port.unit.symbol());
        if needs_conversion || column.len() == 0 || !column.numbers().is_ok_and(is_sound) {
            return None;
        }
        let unit = port.unit.symbol().filter(|_| unit.is_none());
        self.readings.borrow_mut().push((port.key, Reading { unit, default: None }));
        self.lengths.borrow_mut().push((port.key, column.len()));
        Some(column.clone())
    }

    /// A scalar, or a vector as long as the others read this way.
    pub fn get(&self, port: Port, field: &Numeric) -> Value {
        let value = self.list(port, field);
        if let Some(length) = value.length() {
            self.lengths.borrow_mut().push((port.key, length));
        }
        value
    }

    pub fn scalar(&self, port: Port, field: &Numeric) -> Expr<'m> {
        let value = self.list(port, field);
        if let Some(length) = value.length().filter(|length| *length != 1) {
            self.report(port.key, fault!("port-takes-one-value", key = port.key, count = length));
        }
        self.expr(value.element(0))
    }

    pub fn optional_scalar(&self, port: Port, field: &Option<Numeric>) -> Option<Expr<'m>> {
        field.as_ref().map(|field| self.scalar(port, field))
    }

    pub fn scalar_or_default(&self, port: Port, field: &Option<Numeric>) -> Expr<'m> {
        self.optional_scalar(port, field).unwrap_or_else(|| self.expr(self.take_default(port)))
    }

    /// Notes that a port takes its default. One of zero or infinity only means that a feature is not used.
    pub fn take_default(&self, port: Port) -> f64 {
        debug_assert!(port.default.is_some(), "`{}` declares no default", port.key);
        let default = port.default.filter(|default| default.is_normal());
        self.readings.borrow_mut().push((port.key, Reading { unit: port.unit.symbol(), default }));
        port.default.unwrap_or(f64::NAN)
    }

    /// For a port that the others leave without effect.
    pub fn forget_default(&self, port: Port) {
        self.readings.borrow_mut().retain(|(key, _)| *key != port.key);
    }

    /// Whether a port that has been read came with a unit of its own.
    pub fn was_converted(&self, port: Port) -> bool {
        self.readings.borrow().iter().any(|(key, reading)| *key == port.key && reading.unit != port.unit.symbol())
    }

    /// The input as written, with its unit.
    pub fn measured(&self, key: &str, field: &Numeric) -> Checked<Measured> {
        self.noted(self.reader.measured(self.place.key(key), field))
    }

    /// Refuses an input whose unit cannot stand for the one `wanted`.
    pub fn check_unit(&self, key: &str, wanted: PortUnit, given: &Measured) -> Checked<()> {
        let Some(unit) = given.measure.unit().filter(|unit| !wanted.admits(unit)) else { return Ok(()) };
        let fault = fault!("port-unit-does-not-fit", key = key, found = unit.described());
        self.refuse(key, fault.hint(wanted.wanted(key)))
    }

    /// The input in the unit `wanted`; a bare number is in it already.
    pub fn converted(&self, key: &'static str, wanted: PortUnit, given: Measured) -> Checked<Value> {
        if !self.reader.checks_units() {
            return Ok(given.value);
        }
        self.check_unit(key, wanted, &given)?;
        let place = self.place.key(key);
        let is_pure = given.measure.unit().is_some_and(Unit::is_pure);
        self.noted(match wanted.fixed() {
            Some(_) if wanted == PortUnit::Manning && is_pure => self.reader.converted(place, given, &Unit::ONE),
            Some(unit) => self.reader.converted(place, given, &unit),
            None => self.yardstick(wanted, key, &given).converted(self.reader, place, given),
        })
    }

    /// The first input in a unit of the user's choice, which may be this one.
    fn yardstick(&self, wanted: PortUnit, key: &'static str, given: &Measured) -> Yardstick {
        let mut yardsticks = self.yardsticks.borrow_mut();
        if let Some((_, first)) = yardsticks.iter().find(|(unit, _)| *unit == wanted) {
            return first.clone();
        }
        let first = Yardstick::of(key, given);
        yardsticks.push((wanted, first.clone()));
        first
    }

    /// What an output in `unit` carries; `None` for a bare number.
    pub fn unit_of_output(&self, unit: PortUnit) -> Option<Unit> {
        if !self.reader.checks_units() {
            return None;
        }
        let yardsticks = self.yardsticks.borrow();
        match yardsticks.iter().find(|(chosen, _)| *chosen == unit) {
            Some((_, first)) => first.unit.clone(),
            None => unit.fixed(),
        }
    }

    /// The input as written, for names and identifiers; it may be a column of text.
    pub fn raw(&self, key: &str, field: &Numeric) -> Checked<Value> {
        self.noted(self.reader.raw_value(self.place.key(key), field))
    }

    pub fn count(&self, key: &str, field: &Numeric, range: RangeInclusive<u64>) -> Checked<u64> {
        self.noted(self.reader.count(self.place.key(key), field, range))
    }

    /// The numbers of an input that may not be random.
    pub fn numbers(&self, key: &str, value: Value) -> Checked<Vec<f64>> {
        self.noted(self.reader.constants_of(self.place.key(key), value))
    }

    /// Each element as text; empty for an empty cell.
    pub fn labels(&self, key: &str, value: Value) -> Checked<Vec<String>> {
        self.noted(self.reader.labels(self.place.key(key), value))
    }

    /// A column of dates, or computed years; `None` for an empty cell.
    pub fn dates(&self, key: &str, value: Value) -> Checked<Vec<Option<When>>> {
        if let Value::Column(column) = &value {
            let dates = column.dates().map_err(|fault| self.report(key, fault))?;
            return Ok(dates.to_vec());
        }
        let mut dates = Vec::new();
        for (row, year) in self.numbers(key, value)?.into_iter().enumerate() {
            let when = When::of_number(year);
            if when.is_none() && !year.is_nan() {
                return self.refuse(key, fault!("port-not-a-year", key = key, value = year, row = row + 1));
            }
            dates.push(when);
        }
        Ok(dates)
    }

    /// The length of the vectors read with `get`, once all inputs are read and sound; 1 if there is no vector.
    /// Those that differ from the commonest length are refused with `remedy`.
    pub fn common_length(&self, remedy: Key) -> Checked<usize> {
        let lengths = self.lengths.borrow();
        let frequency = |length: usize| lengths.iter().filter(|(_, other)| *other == length).count();
        // From the end, so that the first read wins a tie.
        let commonest = lengths.iter().rev().max_by_key(|(_, length)| frequency(*length));
        let (usual_key, usual) = commonest.copied().unwrap_or(("", 1));
        for &(key, length) in lengths.iter() {
            if length != usual {
                self.report(key, lengths_differ(key, length, usual_key, usual).hint(remedy));
            }
        }
        self.outcome()?;
        Ok(usual)
    }

    /// A port's input with its unit, not yet checked.
    pub fn given(&self, port: Port, field: &Numeric) -> Checked<Measured> {
        match field {
            Numeric::Array(items) if self.reader.checks_units() && port.unit.fixed().is_some() => {
                self.joined(port, items)
            }
            _ => self.measured(port.key, field),
        }
    }

    /// A vector of `rows` elements loses its first.
    fn checked(&self, port: Port, field: &Numeric, rows: Option<usize>) -> Checked<Value> {
        let given = self.given(port, field);
        let has_own_unit = given.as_ref().is_ok_and(|given| given.measure.unit().is_some());
        let unit = port.unit.symbol().filter(|_| !has_own_unit);
        self.readings.borrow_mut().push((port.key, Reading { unit, default: None }));
        let given = given?;
        let converted = self.converted(port.key, port.unit, given.clone())?;
        let mut value = converted.numeric().map_err(|fault| self.report(port.key, fault))?;
        if value.terms().is_empty() {
            return self.refuse(port.key, fault!("port-is-empty", key = port.key));
        }
        let skipped = usize::from(rows.is_some() && value.length() == rows);
        if let Some(fault) = range::breach(self.reader.graph, port, &given, &value, skipped) {
            return self.refuse(port.key, fault);
        }
        if skipped > 0 {
            value = value.terms()[skipped..].iter().copied().collect();
        }
        Ok(self.with_sign_required(port, &value))
    }

    /// An array in the port's unit. Its items are converted one by one, since some may be bare.
    fn joined(&self, port: Port, items: &[Numeric]) -> Checked<Measured> {
        let place = self.place.key(port.key);
        let mut parts = Vec::new();
        let mut has_unit = false;
        for (index, item) in items.iter().enumerate() {
            let given = self.reader.measured(place.index(index), item);
            has_unit |= given.as_ref().is_ok_and(|given| given.measure.unit().is_some());
            let part = given.and_then(|given| self.converted(port.key, port.unit, given));
            parts.push(part.and_then(|part| self.reader.at(place.index(index), part.numeric())));
        }
        let parts = self.noted(all_of(parts))?;
        let value = concatenate(&parts).map_err(|fault| self.report(port.key, fault))?;
        let measure = port.unit.fixed().filter(|_| has_unit).map_or(Measure::Bare, Measure::from);
        Ok(Measured { value, measure })
    }

    /// The same value, but undefined in any sample that has the wrong sign.
    pub fn with_sign_required(&self, port: Port, value: &Value) -> Value {
        // One message for all the elements, so that its text is composed once.
        let reason = LazyCell::new(|| match port.sign {
            Sign::Positive => message!("port-sample-not-positive", key = port.key, system = self.name()),
            _ => message!("port-sample-negative", key = port.key, system = self.name()),
        });
        value.map(|term| {
            let element = self.expr(term);
            let condition = match port.sign {
                Sign::Any => return term,
                Sign::NotNegative => element.at_least(0.0),
                Sign::Positive => element.above(0.0),
            };
            element.provided(condition, || Message::clone(&reason)).term
        })
    }
}

/// For two inputs that should have as many values. The remedy is the caller's to add.
pub fn lengths_differ(key: &str, length: usize, other_key: &str, other_length: usize) -> Fault {
    fault!("port-lengths-differ", key = key, count = length, other = other_key, expected = other_length)
}

/// A vector of `length` elements, in which a single value is repeated.
pub fn spread(value: &Value, length: usize) -> Value {
    Value::from_fn(Some(length), |index| value.element(index))
}
