//! The unit of each name, quantity, margin and output.

use super::{Binding, Model};
use crate::data::Table;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Formula, Kind, Measure, Measured, Tree, Value};
use crate::source::{Numeric, Place, Problems, Reader};
use crate::units::Unit;

impl Model<'_> {
    pub fn checks_units(&self) -> bool {
        self.blueprint.spec.checks_units()
    }

    /// That of `name`, or of `name.member`.
    pub(super) fn measure_of(&self, name: &str, member: Option<&str>) -> Measure {
        match (self.sound_binding(name), member) {
            (Some(Binding::Value(named)), None) => named.measure.clone(),
            (Some(Binding::Table(table)), Some(column)) => self.column_measure(name, table, column),
            (Some(Binding::System(built)), Some(output)) if self.checks_units() => {
                built.units.get(output).cloned().map_or(Measure::Bare, Measure::from)
            }
            _ => Measure::Bare,
        }
    }

    pub(super) fn column_measure(&self, name: &str, table: &Table, column: &str) -> Measure {
        let index = self.blueprint.spec.data.get_index_of(name);
        index.map_or(Measure::Bare, |index| self.blueprint.column_units[index].measure(table, column))
    }

    /// That of a name, as formulas write it; `None` for a plain number, and where units are not checked.
    pub fn unit_of(&self, name: &str) -> Option<Unit> {
        let (name, member) = name.split_once('.').map_or((name, None), |(name, member)| (name, Some(member)));
        worth_showing(&self.measure_of(name, member))
    }

    /// As `unit_of`, for a limit state.
    pub fn margin_unit(&self, limit_state: &str) -> Option<Unit> {
        self.limit_states.get(limit_state)?.unit.clone()
    }

    /// As `unit_of`, for an analysis's output.
    pub fn unit_of_formula(&self, formula: &Formula) -> Option<Unit> {
        if !self.checks_units() {
            return None;
        }
        if self.named(&formula.text).is_none() && self.limit_states.contains_key(formula.text.as_str()) {
            return self.margin_unit(&formula.text);
        }
        // Its mistakes are reported where it is read for its value.
        let reader = Reader { problems: &Problems::default(), ..self.reader() };
        worth_showing(&output(reader, Place::ROOT, formula).ok()?.measure)
    }

    /// An analysis's output: a name in its own unit, and any other formula in SI units.
    pub fn output(&self, place: Place, formula: &Formula) -> Checked<Value> {
        Ok(output(self.reader(), place, formula)?.value)
    }

    /// The `field` at `place`, of the entry at `entry`, in the unit that the entry declares or else in SI units.
    pub(super) fn in_declared_unit(
        &self,
        entry: Place,
        place: Place,
        field: &Numeric,
        declared: Option<&str>,
    ) -> Checked<Measured> {
        let reader = self.reader();
        let name = entry.name();
        let declared = declared.filter(|_| self.checks_units());
        let unit = declared.map(|text| reader.unit(entry.key("unit"), text)).transpose();
        let measured = reader.at(place, reader.measured(place, field)?.numeric())?;
        let converted = match (unit?, &measured.measure) {
            (None, Measure::Stated(_)) => measured.into_si(&self.graph, name),
            (None, _) => Ok(Measured::bare(measured.value)),
            (Some(unit), Measure::Stated(_) | Measure::Literal) => measured.into_unit(&self.graph, &unit, name),
            // Names without a unit make a pure number, which a declaration does not turn into a force.
            (Some(unit), Measure::Bare) => {
                Measured { measure: Unit::ONE.into(), ..measured }.into_unit(&self.graph, &unit, name)
            }
        };
        reader.at(place, converted)
    }

    /// A system's outputs have units of their own.
    pub(super) fn refuse_unit_of_system(&self, place: Place, declared: Option<&str>) -> Checked<()> {
        match declared {
            Some(_) if self.checks_units() => self.refuse(place.key("unit"), fault!("units-of-a-system")),
            _ => Ok(()),
        }
    }
}

fn output(reader: Reader, place: Place, formula: &Formula) -> Checked<Measured> {
    let measured = reader.at(place, reader.measured_formula(place, formula)?.numeric())?;
    if formula.tree().is_some_and(is_a_name) {
        return Ok(measured);
    }
    reader.at(place, measured.into_si(reader.graph, &formula.text))
}

/// A name, or an element of one.
fn is_a_name(tree: &Tree) -> bool {
    match &tree.kind {
        Kind::Name(..) => true,
        Kind::Index(vector, _) => is_a_name(vector),
        _ => false,
    }
}

pub(super) fn worth_showing(measure: &Measure) -> Option<Unit> {
    measure.unit().filter(|unit| !unit.is_one()).cloned()
}
