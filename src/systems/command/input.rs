//! An input of an external program, and its value in the unit that the program expects.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::diagnostic::{Checked, fault};
use crate::formula::{Formula, Value};
use crate::source::{Formulas, Numeric, Place, Reader};
use crate::units::Unit;

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(rename = "ProgramInput")]
pub enum Input {
    Plain(Numeric),
    WithUnit {
        /// The input's formula.
        formula: Numeric,
        /// The unit in which the program expects it; with `units = "checked"` it is converted to that.
        unit: Option<String>,
    },
}

impl Formulas for Input {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        let (Self::Plain(formula) | Self::WithUnit { formula, .. }) = self;
        formula.gather(found);
    }
}

impl Input {
    /// As the program gets it.
    pub fn read(&self, reader: Reader, place: Place) -> Checked<Value> {
        let (formula_place, formula, written_unit) = match self {
            Self::Plain(formula) => (place, formula, None),
            Self::WithUnit { formula, unit } => (place.key("formula"), formula, unit.as_deref()),
        };
        let named = named_unit(reader, place, written_unit);
        let given = reader.measured(formula_place, formula)?;
        let unit = match (named?, given.measure.unit()) {
            (Some(unit), _) => unit,
            (None, Some(own)) if !own.is_pure() || own.is_angle() => {
                let fault = fault!("command-input-needs-unit", name = place.name(), unit = own.to_string());
                return reader.refuse(formula_place, fault);
            }
            (None, _) => Unit::ONE,
        };
        let converted = reader.at(formula_place, given.into_unit(reader.graph, &unit, place.name()))?;
        reader.at(formula_place, converted.value.numeric())
    }
}

/// The `unit` of the input or output at `place`. Unless units are checked, it is only a label.
pub fn named_unit(reader: Reader, place: Place, written: Option<&str>) -> Checked<Option<Unit>> {
    written.filter(|_| reader.checks_units()).map(|text| reader.unit(place.key("unit"), text)).transpose()
}
