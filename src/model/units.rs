//! The keys of a law, in the unit of their variable.

use super::Model;
use crate::diagnostic::Checked;
use crate::formula::Value;
use crate::scenario::spec;
use crate::source::{Numeric, Place};

impl Model<'_> {
    /// The `field` written for `key`, at `place`.
    pub(super) fn law_key(&self, place: Place, _entry: &spec::Variable, _key: &str, field: &Numeric) -> Checked<Value> {
        self.reader().value(place, field)
    }

    /// One finite value that the variable can take.
    pub(super) fn level_of(&self, place: Place, _entry: &spec::Variable, field: &Numeric) -> Checked<f64> {
        self.reader().finite(place, field)
    }
}
