//! What sets the cells of a text table apart: how it splits the rows, and how it is found.

use std::ops::ControlFlow;

use super::aligned;
use super::head::{Naming, first_of_data};
use super::layout::{OPENING_ROWS, Row, find_header, is_value, usual_width};
use super::records::Records;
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

/// A row as the file has it.
#[derive(Clone, Copy)]
pub struct Line<'t> {
    pub text: &'t str,
    /// Whether a quote that does not close has drawn the following lines into it.
    pub has_open_quote: bool,
}

type Visit<'a> = dyn FnMut(&mut Row, Line) -> ControlFlow<()> + 'a;

/// How well a separator suits a text. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Suitability {
    wanted_names: usize,
    /// These three count only where the file has no header.
    has_values: bool,
    fits_given_names: bool,
    tenths_of_values: usize,
    is_table: bool,
    is_delimited: bool,
    has_several_columns: bool,
    tenths_as_wide_as_header: usize,
}

impl Separator {
    /// The one that finds most of the wanted names, and then the one under which rows best fit their header.
    pub fn detect(text: &str, naming: Naming) -> Self {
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
        let best = CANDIDATES.into_iter().max_by_key(|separator| separator.suitability(text, naming));
        best.unwrap_or(Self::Character(b','))
    }

    fn suitability(self, text: &str, naming: Naming) -> Option<Suitability> {
        let rows = self.opening(text);
        let header = find_header(&rows, naming.wanted)?;
        let given = naming.instead_of(&header, &rows);
        let (width, body) = if given.is_some() {
            let body = &rows[first_of_data(&rows)?..];
            (usual_width(body), body)
        } else {
            (header.names.len(), &rows[header.rows.end..])
        };
        let body = body.iter().filter(|row| !row.is_comment());
        let cells = body.clone().flat_map(Row::filled);
        let values = if given.is_some() { cells.clone().filter(|cell| is_value(cell)).count() } else { 0 };
        let widest = body.clone().map(|row| row.cells.len()).max().unwrap_or(0);
        let widths: Vec<usize> = body.map(|row| row.cells.len()).collect();
        let split = widths.iter().filter(|cells| **cells > 1).count();
        let as_wide = widths.iter().filter(|cells| **cells == width).count();
        let tenths = |count: usize| 10 * count / widths.len().max(1);
        Some(Suitability {
            wanted_names: if given.is_some() { 0 } else { header.wanted_names },
            has_values: values > 0,
            tenths_of_values: 10 * values / cells.count().max(1),
            fits_given_names: given.is_some_and(|names| (width..=widest).contains(&names.len())),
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
            [character] if *character != b'\n' => Some(Self::Character(*character)),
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
        if !row.cells.is_empty() && visit(&mut row, Line { text: line, has_open_quote: false }).is_break() {
            return;
        }
    }
}

fn delimited_rows(text: &str, delimiter: u8, visit: &mut Visit) {
    let mut records = Records::new(text, delimiter);
    let mut row = Row::default();
    while let Some((number, text)) = records.advance() {
        row.set(number, records.cells.iter().map(AsRef::as_ref));
        let line = Line { text, has_open_quote: records.has_open_quote };
        if !row.cells.is_empty() && visit(&mut row, line).is_break() {
            return;
        }
    }
}
