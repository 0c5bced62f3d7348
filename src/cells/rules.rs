//! What a scenario says of a table's cells, and what is remarked in reading them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::missing::is_missing;
use super::number::Decimal;
use crate::message::Message;

#[derive(Default)]
pub struct Rules {
    /// Codes for a missing value, besides the usual ones.
    pub missing_numbers: Vec<f64>,
    pub missing_words: Vec<String>,
    /// Numbers that look like such codes, but are values.
    pub real_numbers: Vec<f64>,
    /// The first of the hundred years in which a year of two digits lies.
    pub years_from: Option<i16>,
    pub remarks: Remarks,
}

impl Rules {
    pub(super) fn is_missing_word(&self, cell: &str) -> bool {
        is_missing(cell) || self.missing_words.iter().any(|word| word == cell)
    }

    pub(super) fn lists_as_number(&self, cell: &str) -> bool {
        !self.missing_numbers.is_empty()
            && Decimal::Point.parse(cell).is_some_and(|x| self.missing_numbers.contains(&x))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    /// A cell or a date may be misread.
    Reading,
    /// A text in a formula does not match the cells as it was meant to.
    Text,
    /// A filter loses rows for want of a value.
    RowsLost,
}

/// Cells are read on demand, by any model on any thread, so what is remarked gathers here. Copies share it.
#[derive(Clone, Default)]
pub struct Remarks(Arc<Mutex<BTreeMap<(Remark, String), Message>>>);

impl Remarks {
    /// Of several on one `subject`, the same is kept whatever their order.
    pub fn add(&self, kind: Remark, subject: String, message: Message) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = all.entry((kind, subject)).or_insert_with(|| message.clone());
        if message.english() < kept.english() {
            *kept = message;
        }
    }

    pub fn all(&self) -> Vec<(Remark, Message)> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.iter().map(|((kind, _), message)| (*kind, message.clone())).collect()
    }
}
