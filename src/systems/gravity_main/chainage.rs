//! The segments of a main, from their lengths or from a profile by chainage whose first row is the source.

use super::{GravityMain, LENGTH};
use crate::diagnostic::{Checked, fault};
use crate::formula::Value;
use crate::message::{Key, message};
use crate::results::Warning;
use crate::source::Numeric;
use crate::systems::inputs::Inputs;
use crate::systems::port::Port;
use crate::systems::unit::PortUnit;

const CHAINAGE: Port = Port::any("chainage", PortUnit::Metres);

/// So many lengths rise by chance in one main out of 24.
const RISING_IS_ODD: usize = 4;
/// So many rise by chance in one main out of 479 million.
const RISING_IS_PLAIN: usize = 12;
/// The last of a long run of chainages is at least this many times the first.
const CUMULATIVE_GROWTH: f64 = 5.0;
/// How the header of a column of chainages starts, in English and French.
const CHAINAGE_HEADERS: [&str; 6] = ["chainage", "chaînage", "station", "cumul", "abscisse", "pk"];

/// Reads the inputs that have one value a segment.
pub struct Segments<'a, 'm> {
    inputs: &'a Inputs<'m>,
    /// Those of a profile by chainage, at the variables' centre. It has one row more than there are segments.
    chainages: Option<Vec<f64>>,
    pub length: Value,
}

impl<'a, 'm> Segments<'a, 'm> {
    /// Fails if the rows of a profile are unknown, without which the other inputs cannot be judged.
    pub fn read(inputs: &'a Inputs<'m>, keys: &GravityMain) -> Checked<Self> {
        match (&keys.length, &keys.chainage) {
            (Some(length), None) => Self::by_length(inputs, length),
            (None, Some(chainage)) => Self::by_chainage(inputs, chainage),
            _ => inputs.refuse(CHAINAGE.key, fault!("main-needs-length-or-chainage")),
        }
    }

    fn by_length(inputs: &'a Inputs<'m>, field: &Numeric) -> Checked<Self> {
        let Ok(given) = inputs.given(LENGTH, field) else {
            return Ok(Self { inputs, chainages: None, length: f64::NAN.into() });
        };
        if is_plainly_chainage(inputs, given.value) {
            return inputs.refuse(LENGTH.key, fault!("main-length-is-a-chainage"));
        }
        Ok(Self { inputs, chainages: None, length: inputs.get(LENGTH, field) })
    }

    fn by_chainage(inputs: &'a Inputs<'m>, field: &Numeric) -> Checked<Self> {
        let chainage = inputs.list(CHAINAGE, field);
        inputs.outcome()?;
        let central = inputs.at_centre(chainage.terms());
        if central.len() < 2 {
            return inputs.refuse(CHAINAGE.key, fault!("main-chainage-too-short"));
        }
        if let Some(row) = (1..central.len()).find(|row| central[*row] <= central[row - 1]) {
            let fault = fault!("main-chainage-falls", row = row + 1, value = central[row], before = central[row - 1]);
            return inputs.refuse(CHAINAGE.key, fault);
        }
        let differences = chainage.terms().windows(2).map(|ends| inputs.expr(ends[1]) - inputs.expr(ends[0]));
        let length = inputs.with_sign_required(LENGTH, &differences.collect());
        Ok(Self { inputs, chainages: Some(central), length })
    }

    /// A single value, or one a segment. A value in the source's row is passed over, and may be missing.
    pub fn get(&self, port: Port, field: &Numeric) -> Value {
        let Some(rows) = self.rows() else { return self.inputs.get(port, field) };
        let value = self.inputs.list_after_first(port, field, rows);
        if let Some(count) = value.length().filter(|count| *count != rows - 1) {
            let fault =
                fault!("main-rows-or-segments", key = port.key, count = count, rows = rows, segments = rows - 1);
            self.inputs.report(port.key, fault);
        }
        value
    }

    pub fn optional(&self, port: Port, field: &Option<Numeric>) -> Option<Value> {
        field.as_ref().map(|field| self.get(port, field))
    }

    pub fn get_or_default(&self, port: Port, field: &Option<Numeric>) -> Value {
        self.optional(port, field).unwrap_or_else(|| self.inputs.take_default(port).into())
    }

    /// Those of a profile by chainage, with the source's.
    pub fn rows(&self) -> Option<usize> {
        self.chainages.as_ref().map(Vec::len)
    }

    /// Their number, once all inputs are read and sound.
    pub fn count(&self) -> Checked<usize> {
        let common = self.inputs.common_length(Key("main-one-value-a-segment"))?;
        Ok(self.rows().map_or(common, |rows| rows - 1))
    }

    /// What suggests that the lengths are not those meant.
    pub fn doubt(&self, elevation: &Value) -> Option<Warning> {
        let system = self.inputs.name();
        let lengths = self.inputs.at_centre(self.length.terms());
        let total: f64 = lengths.iter().sum();
        let Some(chainages) = &self.chainages else {
            let is_odd = lengths.len() >= RISING_IS_ODD && rises(&lengths);
            let message = is_odd.then(|| message!("main-lengths-rise", system = system, total = total))?;
            return Some(Warning::new("chainage", message));
        };
        let levels = self.inputs.at_centre(elevation.terms());
        let climb: f64 = levels.windows(2).map(|ends| (ends[1] - ends[0]).abs()).sum();
        let first = chainages[0];
        let message = if climb > total {
            message!("main-chainage-in-kilometres", system = system, total = total, climb = climb)
        } else if first > 0.0 && lengths.iter().any(|length| first <= *length) {
            message!("main-chainage-lacks-source", system = system, first = first)
        } else {
            return None;
        };
        Some(Warning::new("chainage", message))
    }
}

fn rises(numbers: &[f64]) -> bool {
    numbers.windows(2).all(|pair| pair[0] < pair[1])
}

/// Whether the values rise, and either start from 0, are headed as chainages, or are too many to rise by chance.
fn is_plainly_chainage(inputs: &Inputs, given: Value) -> bool {
    let is_headed_so = matches!(&given, Value::Column(column) if is_chainage_header(&column.header));
    let Ok(value) = given.numeric() else { return false };
    let numbers = inputs.at_centre(value.terms());
    let [first, .., last] = numbers[..] else { return false };
    let is_long_run = numbers.len() >= RISING_IS_PLAIN && last >= CUMULATIVE_GROWTH * first;
    rises(&numbers) && (first == 0.0 || is_headed_so || is_long_run)
}

fn is_chainage_header(header: &str) -> bool {
    let header = header.to_lowercase();
    CHAINAGE_HEADERS.iter().any(|start| header.starts_with(start))
}
