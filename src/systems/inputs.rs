//! Reads a system's inputs, and checks each against its unit and its physical range.

use std::cell::{Cell, RefCell};

use crate::cells::When;
use crate::diagnostic::Fault;
use crate::formula::{Expr, Term, Value};
use crate::numeric::math::brief;
use crate::source::{Numeric, Place, Reader};

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Any,
    NotNegative,
    Positive,
}

/// What an input must be.
#[derive(Clone, Copy)]
pub struct Rule {
    unit: &'static str,
    sign: Sign,
    /// Values outside this range are surely in another unit, as the text says.
    plausible: (f64, f64, &'static str),
}

impl Rule {
    pub const fn any(unit: &'static str) -> Self {
        Self { unit, sign: Sign::Any, plausible: (f64::NEG_INFINITY, f64::INFINITY, "") }
    }

    pub const fn positive(unit: &'static str) -> Self {
        Self { sign: Sign::Positive, ..Self::any(unit) }
    }

    pub const fn not_negative(unit: &'static str) -> Self {
        Self { sign: Sign::NotNegative, ..Self::any(unit) }
    }

    pub const fn at_most(self, greatest: f64, remedy: &'static str) -> Self {
        self.between(f64::NEG_INFINITY, greatest, remedy)
    }

    /// Zero passes, where the sign allows it.
    pub const fn at_least(self, least: f64, remedy: &'static str) -> Self {
        self.between(least, f64::INFINITY, remedy)
    }

    pub const fn between(self, least: f64, greatest: f64, remedy: &'static str) -> Self {
        Self { plausible: (least, greatest, remedy), ..self }
    }

    fn symbol(self) -> Option<&'static str> {
        match self.unit.strip_prefix("in ")?.split(',').next()? {
            "metres" | "metres of water" => Some("m"),
            "degrees" => Some("°"),
            "SI units" => None,
            symbol => Some(symbol),
        }
    }

    /// What is wrong with a value, and the remedy.
    fn breach(self, x: f64) -> Option<(String, &'static str)> {
        let (least, greatest, remedy) = self.plausible;
        let remedy = match self.sign {
            _ if x.is_nan() => {
                return Some(("missing or undefined".into(), "fill the empty cell, or leave the row out with `where`"));
            }
            _ if x.is_infinite() => "give a finite value",
            Sign::Positive if x <= 0.0 => "it must be positive",
            Sign::NotNegative if x < 0.0 => "it cannot be negative",
            Sign::NotNegative if x == 0.0 => return None,
            _ if x < least || x > greatest => remedy,
            _ => return None,
        };
        Some((brief(x), remedy))
    }
}

pub const IN_MILLIMETRES: &str = "this looks like millimetres: divide by 1000";

/// How a key was read, for the report.
#[derive(Clone, Copy)]
pub struct Key {
    pub unit: Option<&'static str>,
    /// If it was left out.
    pub default: Option<f64>,
}

/// An input that fails is reported and reads as NaN, so that all are checked; `are_sound` then tells.
pub struct Inputs<'m> {
    pub reader: Reader<'m>,
    place: Place<'m>,
    sound: Cell<bool>,
    /// The key and length of each vector read with `get`.
    lengths: RefCell<Vec<(&'static str, usize)>>,
    pub keys: RefCell<Vec<(&'static str, Key)>>,
}

impl<'m> Inputs<'m> {
    pub fn new(reader: Reader<'m>, place: Place<'m>) -> Self {
        Self { reader, place, sound: Cell::new(true), lengths: RefCell::default(), keys: RefCell::default() }
    }

    pub fn name(&self) -> &'m str {
        self.place.name()
    }

    pub fn expr(&self, term: impl Into<Term>) -> Expr<'m> {
        self.reader.graph.expr(term)
    }

    pub fn are_sound(&self) -> bool {
        self.sound.get()
    }

    /// Reports a fault at `key`, or at the system if that key was not written.
    pub fn refuse<T>(&self, key: &str, fault: Fault) -> Option<T> {
        self.sound.set(false);
        self.reader.refuse(self.place.key(key), fault)
    }

    /// The input as written, which may be a column of text.
    pub fn raw(&self, key: &str, field: &Numeric) -> Option<Value> {
        self.reader.raw_value(self.place.key(key), field).or_else(|| {
            self.sound.set(false);
            None
        })
    }

    /// A scalar or a vector of any length.
    pub fn list(&self, key: &'static str, field: &Numeric, rule: Rule) -> Value {
        self.checked(key, field, rule).unwrap_or(f64::NAN.into())
    }

    /// A scalar, or a vector as long as the others read this way.
    pub fn get(&self, key: &'static str, field: &Numeric, rule: Rule) -> Value {
        let value = self.list(key, field, rule);
        self.lengths.borrow_mut().extend(value.length().map(|length| (key, length)));
        value
    }

    pub fn optional(&self, key: &'static str, field: &Option<Numeric>, rule: Rule) -> Option<Value> {
        field.as_ref().map(|field| self.get(key, field, rule))
    }

    pub fn or(&self, key: &'static str, field: &Option<Numeric>, rule: Rule, default: f64) -> Value {
        self.optional(key, field, rule).unwrap_or_else(|| self.default(key, rule, default).into())
    }

    /// For a key that the others leave without effect.
    pub fn forget_default(&self, key: &str) {
        self.keys.borrow_mut().retain(|(name, _)| *name != key);
    }

    /// Notes that a key takes its default. One of zero or infinity only means that a feature is not used.
    pub fn default(&self, key: &'static str, rule: Rule, value: f64) -> f64 {
        self.keys.borrow_mut().push((key, Key { unit: rule.symbol(), default: value.is_normal().then_some(value) }));
        value
    }

    pub fn scalar(&self, key: &'static str, field: &Numeric, rule: Rule) -> Expr<'m> {
        let value = self.list(key, field, rule);
        if let Some(length) = value.length().filter(|length| *length != 1) {
            let fault = Fault::new(format!("`{key}` takes one value, not {length}"));
            self.refuse::<()>(key, fault.hint("pick an element, as in `v[1]`, or sweep over a parameter"));
        }
        self.expr(value.element(0))
    }

    pub fn scalar_or(&self, key: &'static str, field: Option<&Numeric>, rule: Rule, default: f64) -> Expr<'m> {
        field.map_or_else(|| self.expr(self.default(key, rule, default)), |field| self.scalar(key, field, rule))
    }

    pub fn count(&self, key: &str, field: &Numeric, range: std::ops::RangeInclusive<u64>) -> Option<u64> {
        self.reader.count(self.place.key(key), field, range)
    }

    /// The numbers of an input that may not be random.
    pub fn numbers(&self, key: &str, value: Value) -> Option<Vec<f64>> {
        self.reader.constants_of(self.place.key(key), value)
    }

    pub fn labels(&self, key: &str, value: Value) -> Option<Vec<String>> {
        self.reader.labels(self.place.key(key), value)
    }

    /// A column of dates, or computed years; `None` for an empty cell.
    pub fn dates(&self, key: &str, value: Value) -> Option<Vec<Option<When>>> {
        if let Value::Column(column) = &value {
            return column.dates().map_or_else(|fault| self.refuse(key, fault), |dates| Some(dates.to_vec()));
        }
        let date = |(row, x): (usize, f64)| match When::of_number(x) {
            None if !x.is_nan() => {
                let fault = Fault::new(format!("`{key}` is {} in row {}, which is not a year", brief(x), row + 1));
                self.refuse(key, fault.hint("give a column of dates, or whole years"))
            }
            when => Some(when),
        };
        self.numbers(key, value)?.into_iter().enumerate().map(date).collect()
    }

    /// The length of the vectors read with `get`, once all inputs are read and sound; 1 if there is no vector.
    pub fn common_length(&self, row: &str) -> Option<usize> {
        let lengths = self.lengths.borrow();
        let count = |length: usize| lengths.iter().filter(|other| other.1 == length).count();
        let (usual_key, usual) =
            lengths.iter().rev().copied().max_by_key(|(_, length)| count(*length)).unwrap_or(("", 1));
        for (key, length) in lengths.iter().filter(|(_, length)| *length != usual) {
            let fault = Fault::new(format!("`{key}` has {length} values, but `{usual_key}` has {usual}"));
            self.refuse::<()>(key, fault.hint(format!("give one value a {row}, or a single value for all")));
        }
        self.are_sound().then_some(usual)
    }

    fn checked(&self, key: &'static str, field: &Numeric, rule: Rule) -> Option<Value> {
        self.keys.borrow_mut().push((key, Key { unit: rule.symbol(), default: None }));
        let raw = self.raw(key, field)?;
        let value = raw.clone().numeric().map_or_else(|fault| self.refuse(key, fault), Some)?;
        if value.terms().is_empty() {
            return self.refuse(key, Fault::new(format!("`{key}` is an empty list")).hint("give at least one value"));
        }
        let central = self.reader.graph.at_centre(value.terms());
        // A random input that is undefined at its centre is left for the analysis to explain.
        let judged =
            (0..central.len()).filter(|row| value.element(*row).constant().is_some() || !central[*row].is_nan());
        let breaches: Vec<_> = judged.filter_map(|row| Some((row, rule.breach(central[row])?))).collect();
        if let Some((row, (found, remedy))) = breaches.first() {
            let mut whereabouts = match &raw {
                Value::Column(column) => format!(" in row {} ({})", row + 1, column.locate(*row)),
                Value::Vector(_) => format!(" in row {}", row + 1),
                _ => String::new(),
            };
            if breaches.len() > 1 {
                whereabouts += &format!(", and {} more rows are at fault", breaches.len() - 1);
            }
            let fault = Fault::new(format!("`{key}` is {found}{whereabouts}"));
            return self.refuse(key, fault.hint(format!("`{key}` is {}; {remedy}", rule.unit)));
        }
        Some(value.map(|term| {
            let x = self.expr(term);
            let reason = |found: &str| {
                format!("the `{key}` of `{}` is {found} (a lognormal or truncated law keeps it positive)", self.name())
            };
            match rule.sign {
                Sign::Any => term,
                Sign::NotNegative => x.provided(x.at_least(0.0), || reason("negative")).term,
                Sign::Positive => x.provided(x.above(0.0), || reason("zero or less")).term,
            }
        }))
    }
}
