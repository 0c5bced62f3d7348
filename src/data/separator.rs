//! What sets the cells of a text table apart: how it splits the rows, and how it is found.

use std::ops::ControlFlow;

use super::aligned;
use super::layout::{OPENING_ROWS, Row, find_header};
use crate::message::{Message, message};

/// The separator is found from this many bytes at the start.
const OPENING_BYTES: usize = 1 << 20;
/// The opening ends after this many rows, even if nearly all are comments.
const MOST_OPENING_ROWS: usize = 100 * OPENING_ROWS;
/// A separator makes a table if it splits at least this many tenths of the rows.
const FEWEST_TENTHS_SPLIT: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Character(u8),
    /// Runs of at least this many spaces.
    Spaces(usize),
    /// One column.
    None,
}

/// Takes a row, and its text in the file.
type Visit<'a> = dyn FnMut(&mut Row, &str) -> ControlFlow<()> + 'a;

/// How well a separator suits a text. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Suitability {
    wanted_names: usize,
    is_table: bool,
    is_delimited: bool,
    has_several_columns: bool,
    tenths_as_wide_as_header: usize,
}

impl Separator {
    /// The one that finds most of the wanted names, and then the one under which rows best fit their header.
    pub fn detect(text: &str, wanted: &[String]) -> Self {
        /// Among equals the last wins: a semicolon or a tab before a comma, which may be a decimal mark.
        const CANDIDATES: [Separator; 7] = [
            Separator::None,
            Separator::Spaces(1),
            Separator::Spaces(2),
            Separator::Character(b','),
            Separator::Character(b'|'),
            Separator::Character(b';'),
            Separator::Character(b'\t'),
        ];
        let text = &text[..text.floor_char_boundary(OPENING_BYTES)];
        let best = CANDIDATES.into_iter().max_by_key(|separator| separator.suitability(text, wanted));
        best.unwrap_or(Self::Character(b','))
    }

    fn suitability(self, text: &str, wanted: &[String]) -> Option<Suitability> {
        let rows = self.opening(text);
        let header = find_header(&rows, wanted)?;
        let width = rows[header.position].cells.len();
        let body = rows[header.position + 1..].iter().filter(|row| !row.is_comment());
        let widths: Vec<usize> = body.map(|row| row.cells.len()).collect();
        let split = widths.iter().filter(|cells| **cells > 1).count();
        let as_wide = widths.iter().filter(|cells| **cells == width).count();
        let tenths = |count: usize| 10 * count / widths.len().max(1);
        Some(Suitability {
            wanted_names: header.wanted_names,
            is_table: width > 1 && tenths(split) >= FEWEST_TENTHS_SPLIT || self == Self::None,
            is_delimited: width > 1 && self.delimiter().is_some(),
            has_several_columns: width > 1,
            tenths_as_wide_as_header: tenths(as_wide),
        })
    }

    /// As the key `delimiter` gives it.
    pub fn named(text: &str) -> Option<Self> {
        match text.as_bytes() {
            b" " | b"space" => Some(Self::Spaces(1)),
            b"tab" | b"\\t" => Some(Self::Character(b'\t')),
            [character] => Some(Self::Character(*character)),
            _ => None,
        }
    }

    pub fn delimiter(self) -> Option<u8> {
        match self {
            Self::Character(delimiter) => Some(delimiter),
            Self::Spaces(_) | Self::None => None,
        }
    }

    /// For the account of how a table was read.
    pub fn reading(self) -> Message {
        match self {
            Self::Character(b',') => message!("reading-commas"),
            Self::Character(b';') => message!("reading-semicolons"),
            Self::Character(b'\t') => message!("reading-tabs"),
            Self::Character(other) => message!("reading-delimiter", delimiter = other as char),
            Self::Spaces(_) => message!("reading-aligned-spaces"),
            Self::None => message!("reading-one-column"),
        }
    }

    /// Hands each row that is not empty to `visit`. Lines end in a line feed.
    pub fn rows(self, text: &str, visit: &mut Visit) {
        match self {
            Self::Character(delimiter) => delimited_rows(text, delimiter, visit),
            // Decoded text holds no zero byte, so nothing is split.
            Self::None => delimited_rows(text, 0, visit),
            Self::Spaces(gap) => aligned_rows(text, gap, visit),
        }
    }

    /// The rows among which the header is looked for.
    pub fn opening(self, text: &str) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut plain = 0;
        self.rows(text, &mut |row, _| {
            plain += usize::from(!row.is_comment());
            rows.push(row.clone());
            if plain == OPENING_ROWS || rows.len() > MOST_OPENING_ROWS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        rows
    }
}

fn aligned_rows(text: &str, gap: usize, visit: &mut Visit) {
    let mut row = Row::default();
    for (number, line) in (1..).zip(text.lines()) {
        row.set(number, aligned::words(line, gap).into_iter().map(|word| word.text));
        if !row.cells.is_empty() && visit(&mut row, line).is_break() {
            return;
        }
    }
}

fn delimited_rows(text: &str, delimiter: u8, visit: &mut Visit) {
    let bytes = text.as_bytes();
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(bytes);
    let mut record = csv::StringRecord::new();
    let mut row = Row::default();
    // The line `number` is that of the byte `counted`.
    let mut counted = 0;
    let mut number = 1;
    while reader.read_record(&mut record).unwrap_or(false) {
        // A record's position lies before the empty lines that the reader skipped.
        let position = record.position().map_or(counted, |position| position.byte() as usize);
        let start = position + bytes[position..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        number += bytes[counted..start].iter().filter(|byte| **byte == b'\n').count() as u32;
        counted = start;
        row.set(number, record.iter());
        let line = text.get(start..reader.position().byte() as usize).unwrap_or("");
        if !row.cells.is_empty() && visit(&mut row, line).is_break() {
            return;
        }
    }
}
