//! Collects a scenario's mistakes, so that one pass can find them all.

use std::cell::RefCell;

use super::{Place, Problem};
use crate::diagnostic::Fault;

#[derive(Default)]
pub struct Problems(RefCell<Vec<Problem>>);

impl Problems {
    pub fn report(&self, problem: Problem) {
        self.0.borrow_mut().push(problem);
    }

    /// Reports a fault; the `None` ends the work on that entry.
    pub fn refuse<T>(&self, place: Place, fault: Fault) -> Option<T> {
        self.report(place.problem(fault));
        None
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn take(&self) -> Vec<Problem> {
        self.0.take()
    }
}
