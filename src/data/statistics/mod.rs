//! Rows of statistics and notes among a table's data. Rows that look so are noted as they pass, and judged at the end.

mod label;
mod verdict;

pub use self::label::Label;
use super::account::Account;
use super::heading::Name;
use super::layout::{Row, is_text, is_value};
use super::table::folded;
use crate::cells::number::Decimal;

/// Statistics are checked against the rows above them in a table of up to this many rows.
const MOST_ROWS_CHECKED: usize = 50_000;
/// A column of texts with more labels than this holds classes, such as "min" and "max", and is watched no longer.
const MOST_LABELS: usize = 5000;
/// A column is numeric if it has more than this many values for each text.
const VALUES_PER_TEXT: usize = 4;

/// What the first rows show of a column.
struct Habit {
    is_numeric: bool,
    is_always_filled: bool,
    /// How many of its cells have been labels.
    labels: usize,
}

/// A number as it was written.
#[derive(Clone, Copy)]
struct Rounded {
    value: f64,
    /// Half a unit of its last digit.
    error: f64,
}

/// A row that may be no data.
struct Suspect {
    /// Among the rows taken.
    position: usize,
    number: u32,
    /// Its label, or else its first cell, and the column of that.
    text: String,
    column: usize,
    label: Option<Label>,
    /// Whether that column holds numbers or dates in other rows.
    is_misplaced: bool,
    /// How many numbers and dates it has, in all and before that column.
    values: usize,
    values_before: usize,
    /// Its cells in the columns that the scenario names.
    numbers: Vec<Option<Rounded>>,
    /// Whether it skips a cell that other rows fill.
    has_gap: bool,
    follows_blank: bool,
    is_note: bool,
}

pub struct Lookout {
    habits: Vec<Habit>,
    /// The folded words of the header.
    headers: Vec<String>,
    /// The position of each column that the scenario names, and its first numbers; NaN for any other cell.
    samples: Vec<(usize, Vec<f64>)>,
    suspects: Vec<Suspect>,
    rows: usize,
    last_number: u32,
}

fn number_in(cell: &str) -> Option<f64> {
    Decimal::Point.parse(cell).or_else(|| Decimal::Comma.parse(cell))
}

impl Rounded {
    fn of(cell: &str) -> Option<Self> {
        let decimals = cell.rsplit_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
        let error = (0..decimals).fold(0.5, |error, _| error / 10.0);
        Some(Self { value: number_in(cell)?, error })
    }
}

/// Such as "Mean", "* estimated" or "5-yr mean". Two bytes rule out a number or a date, since every cell comes here.
fn may_be_words(cell: &str) -> bool {
    let [first, ..] = cell.as_bytes() else { return false };
    matches!(first, b'A'..|b'*'| b'(') || cell.as_bytes().last().is_some_and(u8::is_ascii_lowercase)
}

impl Lookout {
    /// `kept` holds the positions of the columns that the scenario names, and `body` the first rows.
    pub fn new(names: &[Name], kept: &[usize], body: &[Row]) -> Self {
        let mut headers = Vec::new();
        for name in names {
            headers.extend(folded(&name.header).split(|c: char| !c.is_alphanumeric()).map(String::from));
        }
        let rows = plain_rows(body, &headers);
        let mut habits = Vec::new();
        for column in 0..names.len() {
            let count = |test: fn(&str) -> bool| rows.iter().filter(|row| test(row.cell(column))).count();
            let is_numeric = count(is_value) > VALUES_PER_TEXT * count(is_text);
            habits.push(Habit { is_numeric, is_always_filled: count(str::is_empty) == 0, labels: 0 });
        }
        let samples = kept.iter().map(|column| (*column, Vec::new())).collect();
        Self { habits, headers, samples, suspects: Vec::new(), rows: 0, last_number: 0 }
    }

    /// Whether the first column holds numbers or dates.
    pub fn opens_with_numbers(&self) -> bool {
        self.habits.first().is_some_and(|habit| habit.is_numeric)
    }

    /// Takes each row that the table takes.
    pub fn watch(&mut self, row: &Row) {
        if let Some(suspect) = self.suspect(row) {
            self.suspects.push(suspect);
        }
        if self.rows < MOST_ROWS_CHECKED {
            for (column, sample) in &mut self.samples {
                sample.push(number_in(row.cell(*column)).unwrap_or(f64::NAN));
            }
        }
        self.rows += 1;
        self.last_number = row.number;
    }

    fn suspect(&mut self, row: &Row) -> Option<Suspect> {
        let labelled = self.label_in(row);
        let first = row.cell(0);
        let is_words = may_be_words(first);
        let is_stray = is_words && self.opens_with_numbers() && is_text(first);
        let is_alone = self.habits.len() > 1 && row.cells.len() == 1 && is_words;
        let is_phrase = is_alone && first.contains(' ') && is_text(first);
        let is_note = is_phrase || is_stray && (is_alone || first.contains(": "));
        let lacks_key = first.is_empty() && self.habits.first().is_some_and(|habit| habit.is_always_filled);
        let previous = self.suspects.last().filter(|last| last.position + 1 == self.rows);
        if labelled.is_none() && !is_stray && !is_note && !lacks_key && !previous.is_some_and(Suspect::heads_values) {
            return None;
        }
        let column = labelled.map_or(0, |(column, _)| column);
        let skips = |(habit, cell): (&Habit, &String)| habit.is_always_filled && cell.is_empty();
        Some(Suspect {
            position: self.rows,
            number: row.number,
            text: row.cells.iter().skip(column).find(|cell| !cell.is_empty()).cloned().unwrap_or_default(),
            column,
            label: labelled.map(|(_, label)| label),
            is_misplaced: if labelled.is_some() { self.habits[column].is_numeric } else { is_stray },
            values: row.filled().filter(|cell| is_value(cell)).count(),
            values_before: row.cells.iter().take(column).filter(|cell| is_value(cell)).count(),
            numbers: self.samples.iter().map(|(column, _)| Rounded::of(row.cell(*column))).collect(),
            has_gap: self.habits.iter().zip(&row.cells).any(skips),
            follows_blank: row.number > self.last_number.saturating_add(1),
            is_note,
        })
    }

    /// The row's first label, with its column.
    fn label_in(&mut self, row: &Row) -> Option<(usize, Label)> {
        for (column, (habit, cell)) in self.habits.iter_mut().zip(&row.cells).enumerate() {
            if may_be_words(cell)
                && (habit.is_numeric || habit.labels < MOST_LABELS)
                && let Some(label) = Label::of(cell, &self.headers)
            {
                habit.labels += 1;
                return Some((column, label));
            }
        }
        None
    }

    /// The positions, in order, of the rows to leave out.
    pub fn judge(&self, file: &str, account: &mut Account) -> Vec<usize> {
        verdict::judge(self, file, account)
    }
}

impl Suspect {
    /// Whether it names statistics whose values are in the next row.
    fn heads_values(&self) -> bool {
        let has_own_value = self.values > 0 || self.text.contains(|c: char| c.is_ascii_digit());
        self.is_misplaced && !has_own_value && self.label.is_some_and(|label| label.is_exact)
    }
}

/// The rows that show what data looks like: those above the first label, or if it comes at once, all without one.
fn plain_rows<'r>(body: &'r [Row], headers: &[String]) -> Vec<&'r Row> {
    let is_plain = |row: &&Row| row.filled().all(|cell| !Label::of(cell, headers).is_some_and(|label| label.is_exact));
    let rows = body.iter().filter(|row| !row.is_comment() && row.has_values());
    let mut leading: Vec<&Row> = rows.clone().take_while(is_plain).collect();
    // The last ones, if they have no first cell, may be statistics without a label.
    if let Some(last) = leading.iter().rposition(|row| !row.cell(0).is_empty()) {
        leading.truncate(last + 1);
    }
    if leading.len() > 1 { leading } else { rows.filter(is_plain).collect() }
}
