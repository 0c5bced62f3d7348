//! A variable's unit, and the keys of its law in that unit.

use super::Model;
use crate::diagnostic::{Checked, Fault, fault};
use crate::formula::{Measure, Value};
use crate::laws::{LawName, Scaling};
use crate::scenario::spec;
use crate::source::{Numeric, Place};
use crate::units::{Conversion, Unit};

#[derive(Clone, Default)]
pub(super) struct VariableUnit {
    pub measure: Measure,
    /// Whether it was taken from a key in a unit other than SI, so that a bare key could be in either.
    is_guessed: bool,
}

impl Model<'_> {
    /// The one that the variable at `place` declares; else that of its fit, or of its first key that has one.
    fn variable_unit(&self, place: Place, entry: &spec::Variable) -> Checked<VariableUnit> {
        if !self.checks_units() {
            return Ok(VariableUnit::default());
        }
        let name = place.entry_name();
        if let Some(known) = self.variable_units.borrow().get(name) {
            return known.clone();
        }
        let place = Place::entry("variables", name);
        let found = match &entry.labels.unit {
            Some(text) => self.reader().unit(place.key("unit"), text).map(VariableUnit::stated),
            None => self.unit_from_keys(place, entry),
        };
        self.variable_units.borrow_mut().insert(name.into(), found.clone());
        found
    }

    pub(super) fn variable_measure(&self, name: &str) -> Measure {
        let known = self.variable_units.borrow().get(name).cloned();
        known.and_then(Result::ok).unwrap_or_default().measure
    }

    fn unit_from_keys(&self, place: Place, entry: &spec::Variable) -> Checked<VariableUnit> {
        for (place, scaling, field) in keys_with_a_unit(place, entry) {
            let measure = self.reader().measured(place, field)?.measure;
            let is_ratio = |own: &Unit| own.is_pure() && !own.is_percentage() && !own.is_angle();
            let Some(own) = measure.unit().filter(|own| !is_ratio(own)) else { continue };
            let unit = if scaling == Scaling::Rate { own.pow(-1.0) } else { own.presentable() };
            return Ok(VariableUnit { measure: unit.into(), is_guessed: own.scale() != 1.0 || own.has_offset() });
        }
        Ok(VariableUnit::default())
    }

    /// The `field` written for `key`, at `place`.
    pub(super) fn law_key(&self, place: Place, entry: &spec::Variable, key: &str, field: &Numeric) -> Checked<Value> {
        let reader = self.reader();
        let own = self.variable_unit(place, entry)?;
        let unit = own.measure.unit_or_one();
        if key == "cov" && unit.has_offset() {
            return self.refuse(place, fault!("units-cov-depends-on-zero", unit = unit.to_string()));
        }
        if entry.law == Some(LawName::Beta) && unit.is_percentage() && !entry.parameter_keys().contains(&"upper") {
            let place = Place::entry("variables", place.entry_name());
            return self.refuse(place, fault!("units-beta-needs-bounds", unit = unit.to_string()));
        }
        let value = match Scaling::of(key) {
            Scaling::Pure => return reader.value(place, field),
            Scaling::Logarithm | Scaling::DecimalLogarithm if own.is_guessed => {
                return self.refuse(place, bare_key(key, unit));
            }
            Scaling::Logarithm | Scaling::DecimalLogarithm => return reader.value(place, field),
            _ if own.is_guessed && self.is_bare(place, field, unit)? => return self.refuse(place, bare_key(key, unit)),
            Scaling::Level => reader.in_unit(place, field, unit),
            Scaling::Spread => reader.spread_in(place, field, unit),
            Scaling::Rate => reader.in_unit(place, field, &unit.pow(-1.0)),
        };
        reader.at(place, value?.numeric())
    }

    /// One finite value that the variable can take.
    pub(super) fn level_of(&self, place: Place, entry: &spec::Variable, field: &Numeric) -> Checked<f64> {
        let own = self.variable_unit(place, entry)?;
        let unit = own.measure.unit_or_one();
        if own.is_guessed && self.is_bare(place, field, unit)? {
            return self.refuse(place, bare_key(place.name(), unit));
        }
        self.reader().wanting(Some(unit)).finite(place, field)
    }

    fn is_bare(&self, place: Place, field: &Numeric, unit: &Unit) -> Checked<bool> {
        let measured = self.reader().measured(place, field)?;
        Ok(measured.measure.unit().is_none() && !measured.fits_any(unit))
    }

    /// Settles the unit of a variable whose law was fitted to values in `fitted`, and gives the way from one to the other.
    pub(super) fn adopt_unit_of_fit(
        &self,
        place: Place,
        entry: &spec::Variable,
        fitted: Option<&Unit>,
    ) -> Checked<Option<Conversion>> {
        if let (None, Some(fitted)) = (&entry.labels.unit, fitted) {
            self.variable_units.borrow_mut().insert(place.name().into(), Ok(VariableUnit::stated(fitted.clone())));
        }
        let own = self.variable_unit(place, entry)?;
        let (Some(fitted), Some(unit)) = (fitted, own.measure.unit()) else { return Ok(None) };
        match fitted.conversion_to(unit) {
            Some(conversion) => Ok(Some(conversion).filter(|conversion| !conversion.changes_nothing())),
            None => {
                let fault = fault!("units-of-the-fit", wanted = unit.described(), found = fitted.described());
                self.refuse(place.key("unit"), fault)
            }
        }
    }
}

impl VariableUnit {
    fn stated(unit: Unit) -> Self {
        Self { measure: unit.into(), is_guessed: false }
    }
}

fn bare_key(key: &str, unit: &Unit) -> Fault {
    fault!("units-bare-key", key = key, unit = unit.to_string())
}

/// The fields that can tell the unit of the variable at `place`, levels first.
fn keys_with_a_unit<'e>(place: Place<'e>, entry: &'e spec::Variable) -> Vec<(Place<'e>, Scaling, &'e Numeric)> {
    let mut fields = Vec::new();
    for (key, pairs) in [("quantiles", &entry.quantiles), ("return_levels", &entry.return_levels)] {
        for (index, pair) in pairs.iter().flatten().enumerate() {
            fields.push((place.key(key).index(index).index(1), Scaling::Level, &pair.0[1]));
        }
    }
    for scaling in [Scaling::Level, Scaling::Spread, Scaling::Rate] {
        let written = entry.keys.written().into_iter().filter(|(key, _)| Scaling::of(key) == scaling);
        fields.extend(written.map(|(key, field)| (place.key(key), scaling, field)));
    }
    if let Some(bounds) = &entry.truncate {
        for (key, bound) in [("lower", &bounds.lower), ("upper", &bounds.upper)] {
            fields.extend(bound.iter().map(|field| (place.key("truncate").key(key), Scaling::Level, field)));
        }
    }
    fields
}
