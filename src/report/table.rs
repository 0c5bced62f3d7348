//! Tables for the page, and CSV files for the whole of their numbers.

use serde::Serialize;

use super::language::tr;
use super::number::NONE;
use crate::results::{Coordinate, Number, Verdict};

#[derive(Clone, Serialize)]
pub struct Cell {
    pub text: String,
    /// Empty, `code`, or a verdict.
    pub style: &'static str,
    /// The text as MathML, if it is a formula.
    pub math: Option<String>,
    /// Where it leads, without the extension, which is that of the page.
    pub link: Option<String>,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), style: "", math: None, link: None }
    }
}

impl Cell {
    /// A name or a formula; a very long one is cut, since `results.json` has it whole.
    pub fn code(text: &str) -> Self {
        let cut = text.floor_char_boundary(400);
        Self { style: "code", ..format!("{}{}", &text[..cut], if cut < text.len() { " …" } else { "" }).into() }
    }

    pub fn formula(text: &str) -> Self {
        Self { math: super::mathml::typeset(text), ..Self::code(text) }
    }

    pub fn verdict(verdict: Option<Verdict>) -> Self {
        let style = verdict_name(verdict);
        Self { style, ..if style.is_empty() { NONE } else { tr!(style) }.into() }
    }

    pub fn judged(text: String, verdict: Option<Verdict>) -> Self {
        Self { style: verdict_name(verdict), ..text.into() }
    }

    /// Marked as at fault if `fails`.
    pub fn flagged(text: String, fails: bool) -> Self {
        Self::judged(text, fails.then_some(Verdict::Missed))
    }
}

pub fn verdict_name(verdict: Option<Verdict>) -> &'static str {
    match verdict {
        Some(Verdict::Met) => "met",
        Some(Verdict::Undecided) => "undecided",
        Some(Verdict::Missed) => "missed",
        None => "",
    }
}

/// Builds a row from texts and cells.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::report::table::Cell::from($cell)),*] };
}
pub(super) use row;

#[derive(Clone, Serialize)]
pub struct Column {
    pub title: String,
    pub numeric: bool,
}

#[derive(Clone, Serialize)]
pub struct Table {
    pub caption: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
    /// Whether it is closed until the reader opens it.
    pub folded: bool,
    /// Whether a narrow screen shows each row as a card, so that nothing lies off to the side.
    pub stacked: bool,
    /// The CSV file with the whole of it.
    pub file: Option<String>,
}

impl Table {
    /// Columns with nothing in them are left out, and those of numbers are set to the right.
    pub fn new<T: AsRef<str>>(
        caption: impl Into<String>,
        titles: impl IntoIterator<Item = T>,
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Self {
        const MOST_ROWS: usize = 200;
        let mut caption = caption.into();
        let mut rows = rows.into_iter();
        let mut shown: Vec<Vec<Cell>> = rows.by_ref().take(MOST_ROWS).collect();
        if rows.next().is_some() {
            caption += &tr!(" Only the first {MOST_ROWS} rows are shown.");
        }
        let mut columns = Vec::new();
        let mut kept = Vec::new();
        for (index, title) in titles.into_iter().enumerate() {
            let mut filled = shown
                .iter()
                .filter_map(|row| row.get(index))
                .filter(|cell| !["", NONE].contains(&&*cell.text))
                .peekable();
            kept.push(filled.peek().is_some());
            let is_number = |cell: &Cell| {
                let text = cell.text.trim_start_matches(['-', '+', '<', '>', ' ', 'β', '≥']);
                cell.style != "code"
                    && text.starts_with(|c: char| c.is_ascii_digit())
                    && text.chars().filter(|c| c.is_alphabetic()).count() <= 2
            };
            columns.push(Column {
                title: title.as_ref().into(),
                numeric: filled.all(|cell| is_number(cell) || cell.text == tr!("no result")),
            });
        }
        fn keep<T>(items: &mut Vec<T>, kept: &[bool]) {
            let mut kept = kept.iter();
            items.retain(|_| kept.next() == Some(&true));
        }
        keep(&mut columns, &kept);
        shown.iter_mut().for_each(|row| keep(row, &kept));
        Self { caption, columns, folded: shown.len() > 35, stacked: false, rows: shown, file: None }
    }
}

/// A cell of a CSV file.
#[derive(Clone)]
pub struct Field(String);

impl From<&str> for Field {
    /// A leading apostrophe keeps a spreadsheet from running the text as a formula.
    fn from(text: &str) -> Self {
        let is_live = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
        Self(if is_live { format!("'{text}") } else { text.into() })
    }
}

impl From<f64> for Field {
    fn from(x: f64) -> Self {
        Self(if x.is_finite() { crate::numeric::math::exactly(x) } else { String::new() })
    }
}

impl From<Number> for Field {
    fn from(x: Number) -> Self {
        x.unwrap_or(f64::NAN).into()
    }
}

impl From<&Coordinate> for Field {
    fn from(coordinate: &Coordinate) -> Self {
        coordinate.number().map_or_else(|| coordinate.to_string().as_str().into(), Self::from)
    }
}

pub fn csv<T: AsRef<str>>(titles: impl IntoIterator<Item = T>, rows: impl IntoIterator<Item = Vec<Field>>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in std::iter::once(titles.into_iter().map(|title| title.as_ref().into()).collect()).chain(rows) {
        // Writing to memory cannot fail.
        _ = writer.write_record(row.iter().map(|field: &Field| &field.0));
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into()
}
