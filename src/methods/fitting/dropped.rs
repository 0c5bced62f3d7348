//! The rows that a fit leaves out, and why.

use std::collections::BTreeMap;

use crate::message::{Message, message};

/// A message gives the numbers of this many rows for each reason.
const MOST_SHOWN: usize = 12;

/// Why a row is left out. Messages give the reasons in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    LeavesByEntry,
    ReversedInterval,
    EmptyCell,
    NoGroup,
}

/// For each reason, the numbers of the rows left out.
pub type Dropped = BTreeMap<Reason, Vec<u32>>;

impl Reason {
    fn clause(self, numbers: &[u32]) -> Message {
        let count = numbers.len();
        let mut shown: Vec<String> = numbers.iter().take(MOST_SHOWN).map(u32::to_string).collect();
        if count > MOST_SHOWN {
            shown.push("...".into());
        }
        let rows = shown.join(", ");
        match self {
            Self::LeavesByEntry => message!("fit-dropped-leaving-by-entry", count = count, rows = rows),
            Self::ReversedInterval => message!("fit-dropped-reversed-interval", count = count, rows = rows),
            Self::EmptyCell => message!("fit-dropped-empty-cell", count = count, rows = rows),
            Self::NoGroup => message!("fit-dropped-no-group", count = count, rows = rows),
        }
    }
}

/// One sentence on the rows left out of some groups; `None` if there is no such row.
pub fn describe(groups: &[&Dropped]) -> Option<Message> {
    let mut clauses = Vec::new();
    for dropped in groups {
        for (reason, numbers) in *dropped {
            clauses.push(reason.clause(numbers));
        }
    }
    if clauses.is_empty() {
        return None;
    }
    let reasons = Message::joined(clauses, message!("fit-dropped-separator"));
    Some(message!("fit-rows-dropped", reasons = reasons))
}
