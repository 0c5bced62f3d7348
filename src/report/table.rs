//! Tables for the page.

use serde::Serialize;

use super::language::{add_sentence, tr};
use super::mathml::typeset;
use super::number::{self, NONE};
use crate::results::{Assessment, Status, Verdict};

/// A longer table is cut short.
pub const MOST_ROWS: usize = 200;
/// A longer table is closed until the reader opens it.
const MOST_UNFOLDED_ROWS: usize = 35;
const CODE_STYLE: &str = "code";

#[derive(Clone, Serialize)]
pub struct Cell {
    pub text: String,
    /// Empty, `code`, or a verdict.
    pub style: &'static str,
    /// The text as MathML, if it is a formula.
    pub math: Option<String>,
    /// Where it leads, without the extension, which is that of the page.
    pub link: Option<String>,
    /// Whether it says that there is no result, which a column of numbers may do.
    #[serde(skip)]
    pub is_no_result: bool,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), style: "", math: None, link: None, is_no_result: false }
    }
}

impl Cell {
    /// A name or a formula; a very long one is cut, since `results.json` has it whole.
    pub fn code(text: &str) -> Self {
        const MOST_BYTES: usize = 400;
        let end = text.floor_char_boundary(MOST_BYTES);
        let ellipsis = if end < text.len() { " …" } else { "" };
        Self { style: CODE_STYLE, ..format!("{}{ellipsis}", &text[..end]).into() }
    }

    /// As `code`, and typeset where the page can show it.
    pub fn formula(text: &str) -> Self {
        Self { math: typeset(text), ..Self::code(text) }
    }

    /// The verdict's word, in its style.
    pub fn verdict(verdict: Option<Verdict>) -> Self {
        Self::judged(verdict.map_or(NONE.into(), verdict_word), verdict)
    }

    /// Any text, in the style of a verdict.
    pub fn judged(text: String, verdict: Option<Verdict>) -> Self {
        Self { style: verdict_name(verdict), ..text.into() }
    }

    /// Marked as at fault if `fails`.
    pub fn flagged(text: String, fails: bool) -> Self {
        Self::judged(text, fails.then_some(Verdict::Missed))
    }

    pub fn no_result() -> Self {
        Self { is_no_result: true, ..Self::flagged(tr!("cell-no-result"), true) }
    }

    /// The failure probability.
    pub fn pf(found: &Assessment) -> Self {
        Self { is_no_result: found.status == Status::Failed, ..number::pf(found).into() }
    }

    fn is_blank(&self) -> bool {
        self.text.is_empty() || self.text == NONE
    }

    /// A number, a bound or a range, or the lack of one.
    fn is_numeric(&self) -> bool {
        /// Those of the word in a range.
        const MOST_LETTERS: usize = 2;
        let text = self.text.trim_start_matches(['-', '+', '<', '>', ' ', 'β', '≥']);
        let is_number = self.style != CODE_STYLE
            && text.starts_with(|c: char| c.is_ascii_digit())
            && text.chars().filter(|c| c.is_alphabetic()).count() <= MOST_LETTERS;
        is_number || self.is_no_result
    }
}

/// For programs: a cell's style, or a field of a CSV file.
pub fn verdict_name(verdict: Option<Verdict>) -> &'static str {
    match verdict {
        Some(Verdict::Met) => "met",
        Some(Verdict::Undecided) => "undecided",
        Some(Verdict::Missed) => "missed",
        None => "",
    }
}

/// For the reader.
pub fn verdict_word(verdict: Verdict) -> String {
    match verdict {
        Verdict::Met => tr!("cell-met"),
        Verdict::Undecided => tr!("cell-undecided"),
        Verdict::Missed => tr!("cell-missed"),
    }
}

pub type Row = Vec<Cell>;

/// Builds a row from texts and cells.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::report::table::Cell::from($cell)),*] };
}
pub(super) use row;

/// Builds the titles of a table from translated words and from symbols.
macro_rules! titles {
    ($($title:expr),* $(,)?) => { vec![$(String::from($title)),*] };
}
pub(super) use titles;

#[derive(Clone, Serialize)]
pub struct Column {
    pub title: String,
    pub numeric: bool,
}

#[derive(Clone, Serialize)]
pub struct Table {
    pub caption: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Whether it is closed until the reader opens it.
    pub folded: bool,
    /// Whether a narrow screen shows each row as a card, so that nothing lies off to the side.
    pub stacked: bool,
    /// The CSV file with the whole of it.
    pub file: Option<String>,
}

impl Table {
    /// Columns with nothing in them are left out, and those of numbers are set to the right, in one notation.
    pub fn new(caption: String, titles: Vec<String>, rows: impl IntoIterator<Item = Row>) -> Self {
        // One row beyond the limit tells that there are more, and the rest are never made.
        Self::laid_out(caption, titles, rows.into_iter().take(MOST_ROWS + 1).collect())
    }

    fn laid_out(mut caption: String, titles: Vec<String>, mut rows: Vec<Row>) -> Self {
        if rows.len() > MOST_ROWS {
            rows.truncate(MOST_ROWS);
            add_sentence(&mut caption, &tr!("caption-first-rows-only", count = MOST_ROWS));
        }
        let mut columns = Vec::new();
        let mut is_kept = Vec::new();
        for (index, title) in titles.into_iter().enumerate() {
            let cells = rows.iter_mut().filter_map(|row| row.get_mut(index));
            number::unify(cells.filter(|cell| cell.is_numeric()).map(|cell| &mut cell.text));
            let filled: Vec<&Cell> =
                rows.iter().filter_map(|row| row.get(index)).filter(|cell| !cell.is_blank()).collect();
            is_kept.push(!filled.is_empty());
            if !filled.is_empty() {
                columns.push(Column { title, numeric: filled.iter().all(|cell| cell.is_numeric()) });
            }
        }
        for row in &mut rows {
            let mut is_kept = is_kept.iter();
            row.retain(|_| is_kept.next() == Some(&true));
        }
        Self { caption, columns, folded: rows.len() > MOST_UNFOLDED_ROWS, stacked: false, rows, file: None }
    }

    /// For rows with much text, which a narrow screen would push off to the side.
    pub fn stacked(self) -> Self {
        Self { stacked: true, ..self }
    }

    /// With a link to the CSV file that has the whole of it.
    pub fn with_file(self, file: &str) -> Self {
        Self { file: Some(file.into()), ..self }
    }
}
