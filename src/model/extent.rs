//! What any variable may have besides its law: bounds, a field, and a number of elements.

use super::Model;
use super::joint::Field;
use crate::diagnostic::{Checked, fault};
use crate::formula::Value;
use crate::scenario::spec;
use crate::source::{MOST_VARIABLES, Numeric, Place};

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
        let bounds = entry.truncate.as_ref().map(|truncate| self.bounds(place.key("truncate"), truncate)).transpose();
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

    fn bounds(&self, place: Place, truncate: &spec::Truncate) -> Checked<[Value; 2]> {
        let lower = self.bound(place.key("lower"), truncate.lower.as_ref(), f64::NEG_INFINITY);
        let upper = self.bound(place.key("upper"), truncate.upper.as_ref(), f64::INFINITY);
        Ok([lower?, upper?])
    }

    fn bound(&self, place: Place, written: Option<&Numeric>, open: f64) -> Checked<Value> {
        match written {
            Some(bound) => self.reader().value(place, bound),
            None => Ok(open.into()),
        }
    }

    fn field(&self, place: Place, entry: &spec::Variable) -> Checked<Option<Field>> {
        let (positions, length) = match (&entry.positions, &entry.correlation_length) {
            (None, None) => return Ok(None),
            (Some(positions), Some(length)) => (positions, length),
            _ => return self.refuse(place, fault!("variable-field-incomplete")),
        };
        let length = self.reader().positive(place.key("correlation_length"), length);
        let positions = self.reader().constants(place.key("positions"), positions)?;
        if let Some(index) = positions.iter().position(|position| !position.is_finite()) {
            return self.refuse(place.key("positions"), fault!("variable-position-not-finite", position = index + 1));
        }
        Ok(Some(Field::new(&positions, length?)))
    }
}
