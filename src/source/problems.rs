//! Collects the mistakes at places of a scenario.

use super::{Place, Problem};
use crate::diagnostic::{Checked, Fault, Sink};

pub type Problems = Sink<Problem>;

impl Problems {
    /// Reports a fault; the error ends the work on that entry.
    pub fn refuse<T>(&self, place: Place, fault: Fault) -> Checked<T> {
        Err(self.report(place.problem(fault)))
    }
}
