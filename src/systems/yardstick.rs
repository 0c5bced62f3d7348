//! Keys whose unit is the user's choice, and that must agree among themselves.

use crate::diagnostic::{Checked, fault};
use crate::formula::{Measured, Value};
use crate::source::{Place, Reader};
use crate::units::Unit;

/// The key whose unit some others take, such as the values of a fit.
#[derive(Clone)]
pub struct Yardstick {
    key: &'static str,
    /// `None` if its numbers are bare.
    pub unit: Option<Unit>,
}

impl Yardstick {
    pub fn bare(key: &'static str) -> Self {
        Self { key, unit: None }
    }

    pub fn of(key: &'static str, given: &Measured) -> Self {
        Self { key, unit: given.measure.unit().cloned() }
    }

    /// Refuses another key that has a unit if this one has none, since nothing converts to bare numbers.
    pub fn check(&self, reader: Reader, place: Place, given: &Measured) -> Checked<()> {
        let Some(own) = given.measure.unit().filter(|own| self.unit.is_none() && !own.is_one()) else { return Ok(()) };
        let fault = fault!("port-unit-has-no-match", key = place.name(), unit = own.to_string(), other = self.key);
        reader.refuse(place, fault)
    }

    /// The value of another key in this one's unit; a bare number is in it already.
    pub fn converted(&self, reader: Reader, place: Place, given: Measured) -> Checked<Value> {
        self.check(reader, place, &given)?;
        match &self.unit {
            Some(unit) => reader.converted(place, given, unit),
            None => Ok(given.value),
        }
    }

    /// Its unit, if that is worth showing.
    pub fn shown(&self) -> Option<&Unit> {
        self.unit.as_ref().filter(|unit| !unit.is_one())
    }
}
