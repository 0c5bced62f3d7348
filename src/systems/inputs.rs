//! Reads a system's inputs, and checks each against its port.

use std::cell::{Cell, LazyCell, RefCell};
use std::ops::RangeInclusive;

use super::port::{Port, Sign};
use crate::cells::When;
use crate::diagnostic::{Checked, Fault, Reported, fault};
use crate::formula::{Expr, Term, Value};
use crate::message::{Key, Message, message};
use crate::source::{Numeric, Place, Reader};

/// How a key was read, for the report.
#[derive(Clone, Copy)]
pub struct Reading {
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
    place: Place<'m>,
    refused: Cell<Option<Reported>>,
    /// The key and length of each vector read with `get`.
    lengths: RefCell<Vec<(&'static str, usize)>>,
    readings: RefCell<Vec<(&'static str, Reading)>>,
}

impl<'m> Inputs<'m> {
    pub fn new(reader: Reader<'m>, place: Place<'m>) -> Self {
        Self { reader, place, refused: Cell::new(None), lengths: RefCell::default(), readings: RefCell::default() }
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
        self.checked(port, field).unwrap_or(f64::NAN.into())
    }

    /// A scalar, or a vector as long as the others read this way.
    pub fn get(&self, port: Port, field: &Numeric) -> Value {
        let value = self.list(port, field);
        if let Some(length) = value.length() {
            self.lengths.borrow_mut().push((port.key, length));
        }
        value
    }

    pub fn optional(&self, port: Port, field: &Option<Numeric>) -> Option<Value> {
        field.as_ref().map(|field| self.get(port, field))
    }

    pub fn get_or_default(&self, port: Port, field: &Option<Numeric>) -> Value {
        self.optional(port, field).unwrap_or_else(|| self.take_default(port).into())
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
        self.note_reading(port, port.default.filter(|default| default.is_normal()));
        port.default.unwrap_or(f64::NAN)
    }

    /// For a port that the others leave without effect.
    pub fn forget_default(&self, port: Port) {
        self.readings.borrow_mut().retain(|(key, _)| *key != port.key);
    }

    fn note_reading(&self, port: Port, default: Option<f64>) {
        self.readings.borrow_mut().push((port.key, Reading { unit: port.unit.symbol(), default }));
    }

    /// The input as written, which may be a column of text.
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

    fn checked(&self, port: Port, field: &Numeric) -> Checked<Value> {
        self.note_reading(port, None);
        let raw = self.raw(port.key, field)?;
        let value = raw.clone().numeric().map_err(|fault| self.report(port.key, fault))?;
        if value.terms().is_empty() {
            return self.refuse(port.key, fault!("port-is-empty", key = port.key));
        }
        self.check_range(port, &raw, &value)?;
        Ok(self.with_sign_required(port, &value))
    }

    /// Judges each element with the variables at their centre. `raw` is the same value as it was written.
    fn check_range(&self, port: Port, raw: &Value, value: &Value) -> Checked<()> {
        let central = self.at_centre(value.terms());
        let mut objections = Vec::new();
        for (row, &number) in central.iter().enumerate() {
            // A random input that is undefined at its centre is left for the analysis to explain.
            if number.is_nan() && value.element(row).constant().is_none() {
                continue;
            }
            if let Some(remedy) = port.objection_to(number) {
                objections.push((row, remedy));
            }
        }
        let Some(&(row, remedy)) = objections.first() else { return Ok(()) };
        let mut breach = describe_element(port.key, raw, row, central[row]);
        if objections.len() > 1 {
            breach = message!("port-breach-in-more-rows", breach = breach, count = objections.len() - 1);
        }
        let remedy = message!("port-unit-and-remedy", unit = port.unit.phrase(port.key), remedy = remedy);
        self.refuse(port.key, Fault::new(breach).hint(remedy))
    }

    /// The same value, but undefined in any sample that has the wrong sign.
    fn with_sign_required(&self, port: Port, value: &Value) -> Value {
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

/// What an element of an input is, and where it was written.
fn describe_element(key: &str, raw: &Value, row: usize, number: f64) -> Message {
    let breach = if number.is_nan() {
        message!("port-is-missing", key = key)
    } else {
        message!("port-has-value", key = key, value = number)
    };
    match raw {
        Value::Column(column) => {
            message!("port-breach-in-cell", breach = breach, row = row + 1, cell = column.locate(row))
        }
        Value::Vector(_) => message!("port-breach-in-row", breach = breach, row = row + 1),
        _ => breach,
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
