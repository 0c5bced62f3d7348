//! What any variable may have besides its law: bounds, a field, and a number of elements.

use super::Model;
use super::joint::Field;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Measure, Value};
use crate::scenario::spec;
use crate::source::{MOST_VARIABLES, Numeric, Place};
use crate::units::Unit;

/// Each part is there if the scenario gives it.
pub(super) struct Extent {
    /// The lower and the upper.
    pub bounds: Option<[Value; 2]>,
    pub field: Option<Field>,
    pub size: Option<usize>,
}

impl Extent {
    /// The numbers of elements by `size` and by `positions`, which must agree.
    pub fn lengths(&self) -> Vec<usize> {
        self.size.into_iter().chain(self.field.as_ref().map(Field::len)).collect()
    }
}

impl Model<'_> {
    pub(super) fn extent(&self, place: Place, entry: &spec::Variable) -> Checked<Extent> {
        let bounds = entry.truncate.as_ref().map(|truncate| self.bounds(place, entry, truncate)).transpose();
        let field = self.field(place, entry);
        let size = entry.size.as_ref().map(|size| self.size(place.key("size"), size)).transpose();
        if entry.characteristic.is_some_and(|p| !(p.0 > 0.0 && p.0 < 1.0)) {
            return self.refuse(place.key("characteristic"), fault!("variable-characteristic-range"));
        }
        Ok(Extent { bounds: bounds?, field: field?, size: size? })
    }

    /// Whether the model has room for one more variable of this length.
    pub(super) fn check_length(&self, place: Place, length: Option<usize>) -> Checked<()> {
        if length == Some(0) || self.variable_count + length.unwrap_or(1) > MOST_VARIABLES {
            return self.refuse(place, fault!("variable-too-many-elements"));
        }
        Ok(())
    }

    fn size(&self, place: Place, size: &Numeric) -> Checked<usize> {
        Ok(self.reader().count(place, size, 1..=MOST_VARIABLES as u64)? as usize)
    }

    fn bounds(&self, place: Place, entry: &spec::Variable, truncate: &spec::Truncate) -> Checked<[Value; 2]> {
        let bound = |key, written: &Option<Numeric>, open: f64| match written {
            Some(bound) => self.law_key(place.key("truncate").key(key), entry, key, bound),
            None => Ok(open.into()),
        };
        let lower = bound("lower", &truncate.lower, f64::NEG_INFINITY);
        let upper = bound("upper", &truncate.upper, f64::INFINITY);
        Ok([lower?, upper?])
    }

    /// The SI unit of a field's positions and of its correlation length, if either has a unit.
    fn unit_along(&self, place: Place, fields: [(&str, &Numeric); 2]) -> Checked<Option<Unit>> {
        if !self.checks_units() {
            return Ok(None);
        }
        let [positions, length] = fields.map(|(key, field)| self.reader().measured(place.key(key), field));
        let measures = [positions?.measure, length?.measure];
        let Some(stated) = measures.iter().find_map(Measure::unit) else { return Ok(None) };
        match measures.iter().position(|measure| measure.unit().is_none()) {
            Some(bare) if stated.scale() != 1.0 => {
                let (key, _) = fields[bare];
                self.refuse(place.key(key), fault!("units-bare-along-field", key = key, unit = stated.to_string()))
            }
            _ => Ok(Some(stated.si())),
        }
    }

    fn field(&self, place: Place, entry: &spec::Variable) -> Checked<Option<Field>> {
        let (positions, length) = match (&entry.positions, &entry.correlation_length) {
            (None, None) => return Ok(None),
            (Some(positions), Some(length)) => (positions, length),
            _ => return self.refuse(place, fault!("variable-field-incomplete")),
        };
        let unit = self.unit_along(place, [("positions", positions), ("correlation_length", length)])?;
        let reader = self.reader().wanting(unit.as_ref());
        let length = reader.positive(place.key("correlation_length"), length);
        let positions = reader.constants(place.key("positions"), positions)?;
        if let Some(index) = positions.iter().position(|position| !position.is_finite()) {
            return self.refuse(place.key("positions"), fault!("variable-position-not-finite", position = index + 1));
        }
        Ok(Some(Field::new(&positions, length?)))
    }
}
