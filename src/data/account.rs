//! The account of a table's reading: the decisions taken, the doubts, and the rows left out.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::message::{Message, message};

/// So many of the rows left out for one reason are given by number.
const MOST_ROWS_NAMED: usize = 20;

/// Why a row of a file is no row of its table.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum OmissionReason {
    Title,
    ReplacedHeader,
    Units,
    Comment,
    RepeatedHeader,
    Statistics,
    Note,
    OtherSection,
}

/// The rows of a file that are left out for one reason.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Omission {
    pub reason: OmissionReason,
    pub count: usize,
    /// The numbers of the first of them.
    pub first_rows: Vec<u32>,
}

impl Omission {
    /// As in "3 rows of statistics".
    pub fn in_words(&self) -> Message {
        let count = self.count;
        match self.reason {
            OmissionReason::Title => message!("omitted-title", count = count),
            OmissionReason::ReplacedHeader => message!("omitted-replaced-header", count = count),
            OmissionReason::Units => message!("omitted-units", count = count),
            OmissionReason::Comment => message!("omitted-comment", count = count),
            OmissionReason::RepeatedHeader => message!("omitted-repeated-header", count = count),
            OmissionReason::Statistics => message!("omitted-statistics", count = count),
            OmissionReason::Note => message!("omitted-note", count = count),
            OmissionReason::OtherSection => message!("omitted-other-section", count = count),
        }
    }
}

#[derive(Default)]
pub struct Account {
    /// How the file was read, in a few words each.
    pub reading: Vec<Message>,
    pub doubts: Vec<Message>,
    pub omitted: Vec<Omission>,
}

impl Account {
    pub fn omit(&mut self, reason: OmissionReason, row: u32) {
        let Some(known) = self.omitted.iter_mut().find(|omission| omission.reason == reason) else {
            return self.omitted.push(Omission { reason, count: 1, first_rows: vec![row] });
        };
        known.count += 1;
        if known.first_rows.len() < MOST_ROWS_NAMED {
            known.first_rows.push(row);
        }
    }
}
