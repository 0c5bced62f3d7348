//! Counts the rows of the two tables that are left out, by reason.

use std::collections::BTreeMap;

use crate::formula::Value;
use crate::message::{Message, message};
use crate::results::{LeftOut, Warning};

/// The rows that the report names for each reason.
const ROWS_NAMED: usize = 5;

/// Why a row is left out, in the order of the report.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// No break can be given to it, so its length would lower every rate.
    PipeWithoutId,
    PipeWithoutDate,
    PipeLaidLater,
    PipeWithoutLength,
    PipeRemovedEarlier,
    BreakOutsideWindow,
    BreakWithoutPipe,
    BreakBeforeLaying,
    BreakAfterRemoval,
}

impl Reason {
    /// As in "3 pipes with no date". The attribute `rows` names them without their count.
    fn counted(self, count: usize) -> Message {
        match self {
            Self::PipeWithoutId => message!("records-pipes-without-id", count = count),
            Self::PipeWithoutDate => message!("records-pipes-without-date", count = count),
            Self::PipeLaidLater => message!("records-pipes-laid-later", count = count),
            Self::PipeWithoutLength => message!("records-pipes-without-length", count = count),
            Self::PipeRemovedEarlier => message!("records-pipes-removed-earlier", count = count),
            Self::BreakOutsideWindow => message!("records-breaks-outside-window", count = count),
            Self::BreakWithoutPipe => message!("records-breaks-without-pipe", count = count),
            Self::BreakBeforeLaying => message!("records-breaks-before-laying", count = count),
            Self::BreakAfterRemoval => message!("records-breaks-after-removal", count = count),
        }
    }
}

#[derive(Default)]
struct Tally {
    count: usize,
    first_rows: Vec<u32>,
}

#[derive(Default)]
pub struct Account(BTreeMap<Reason, Tally>);

impl Account {
    /// `source` is a column of the table that holds `row`.
    pub fn leave_out(&mut self, reason: Reason, source: &Value, row: usize) {
        let tally = self.0.entry(reason).or_default();
        tally.count += 1;
        if tally.count <= ROWS_NAMED {
            tally.first_rows.push(row_in_file(source, row));
        }
    }

    pub fn count(&self, reason: Reason) -> usize {
        self.0.get(&reason).map_or(0, |tally| tally.count)
    }

    /// `None` if every row is used.
    pub fn warning(&self, system: &str) -> Option<Warning> {
        if self.0.is_empty() {
            return None;
        }
        let parts = self.0.iter().map(|(reason, tally)| reason.counted(tally.count)).collect();
        let rows = Message::joined(parts, message!("records-separator"));
        Some(Warning::new("rows_dropped", message!("records-rows-left-out", system = system, rows = rows)))
    }

    pub fn into_left_out(self) -> Vec<LeftOut> {
        let mut left_out = Vec::new();
        for (reason, Tally { count, first_rows }) in self.0 {
            let what = reason.counted(count).attribute("rows").unwrap_or_default();
            left_out.push(LeftOut { what, count, first_rows });
        }
        left_out
    }
}

/// The number by which the user knows a row of `source`.
pub fn row_in_file(source: &Value, row: usize) -> u32 {
    if let Value::Column(column) = source { column.origin.rows[row] } else { row as u32 + 1 }
}
