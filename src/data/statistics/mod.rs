//! Rows of statistics and notes among a table's data. Rows that look so are noted as they pass, and judged at the end.

mod label;
mod last_row;
mod verdict;

pub use self::label::Label;
use self::label::Statistic;
use super::account::Account;
use super::calendar::may_tell_time;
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
/// A first cell with so many words is no name of a place.
const WORDS_OF_A_SENTENCE: usize = 5;
/// The rows that pandas' `describe` puts among its statistics.
const QUARTILES: [&str; 3] = ["25%", "50%", "75%"];

/// What the first rows show of a column.
struct Habit {
    is_numeric: bool,
    is_always_filled: bool,
    tells_time: bool,
    /// How many of its cells have been labels.
    labels: usize,
}

impl Habit {
    fn holds_times(&self) -> bool {
        self.is_numeric && self.tells_time
    }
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
    /// Whether it has a year, a date or a key of its own before its label, which is then a remark.
    has_own_key: bool,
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
    /// The row last taken.
    last: Row,
    /// Whether the first column numbers its rows, as in P-12.
    keys_have_digits: bool,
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
        for (column, name) in names.iter().enumerate() {
            let count = |test: fn(&str) -> bool| rows.iter().filter(|row| test(row.cell(column))).count();
            let cells = rows.iter().map(|row| row.cell(column));
            let tells_time = may_tell_time(&name.header, cells.clone());
            // In a short record, a summary must not hide that the column holds years.
            let leading = cells.take_while(|cell| is_value(cell)).count();
            let is_record = tells_time && leading > 1 && leading == count(is_value);
            let is_numeric = is_record || count(is_value) > VALUES_PER_TEXT * count(is_text);
            habits.push(Habit { is_numeric, tells_time, is_always_filled: count(str::is_empty) == 0, labels: 0 });
        }
        let samples = kept.iter().map(|column| (*column, Vec::new())).collect();
        let keys_have_digits = rows.first().is_some_and(|row| row.cell(0).contains(|c: char| c.is_ascii_digit()));
        Self { habits, headers, samples, suspects: Vec::new(), rows: 0, last: Row::default(), keys_have_digits }
    }

    /// Whether the first column holds numbers or dates.
    pub fn opens_with_numbers(&self) -> bool {
        self.habits.first().is_some_and(|habit| habit.is_numeric)
    }

    /// Whether a row is one text, which its commas have split.
    pub fn is_sentence(&self, row: &Row) -> bool {
        let first = row.cell(0);
        if !may_be_words(first) || !first.contains(' ') || !row.filled().all(is_text) {
            return false;
        }
        let is_over_numbers = self.habits.iter().zip(&row.cells).any(|(habit, _)| habit.is_numeric);
        let is_wordy = first.contains(": ") || first.split(' ').count() >= WORDS_OF_A_SENTENCE;
        let is_label = Label::of(first, &self.headers).is_some_and(|label| label.is_exact);
        !is_label && (self.opens_with_numbers() || is_over_numbers && is_wordy)
    }

    /// The position of the row last taken, if it is a lone text in a table of several columns.
    pub fn last_title(&self) -> Option<usize> {
        let is_title = self.habits.len() > 1 && self.last.cells.len() == 1 && is_text(self.last.cell(0));
        self.rows.checked_sub(1).filter(|_| is_title)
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
        self.last.number = row.number;
        self.last.cells.clone_from(&row.cells);
    }

    fn suspect(&mut self, row: &Row) -> Option<Suspect> {
        let labelled = self.label_in(row).or_else(|| self.quartile_in(row));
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
            has_own_key: self.has_own_key(row, column),
            follows_blank: row.number > self.last.number.saturating_add(1),
            is_note,
        })
    }

    /// A subtotal repeats the year of the row above, and has its label before its values.
    fn has_own_key(&self, row: &Row, label_column: usize) -> bool {
        let is_read = |column: usize| self.samples.iter().any(|(read, _)| *read == column);
        let before = || self.habits.iter().enumerate().take(label_column);
        let follows_value =
            before().any(|(column, habit)| is_read(column) && !habit.tells_time && is_value(row.cell(column)));
        before().any(|(column, habit)| {
            let cell = row.cell(column);
            let is_new = cell != self.last.cell(column);
            if habit.holds_times() {
                is_value(cell) && (is_new || follows_value)
            } else {
                column == 0
                    && follows_value
                    && if habit.is_numeric { is_value(cell) && !is_read(0) } else { is_text(cell) }
            }
        })
    }

    /// Only under another label is `25%` one.
    fn quartile_in(&self, row: &Row) -> Option<(usize, Label)> {
        let previous = self.suspects.last().filter(|last| last.position + 1 == self.rows)?;
        let is_quartile = previous.label.is_some() && QUARTILES.contains(&row.cell(0));
        is_quartile.then_some((0, Label { statistic: Statistic::Other, is_exact: true }))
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
        let doubts = account.doubts.len();
        let mut left_out = verdict::judge(self, file, account);
        let Some(last) = self.rows.checked_sub(1) else { return left_out };
        let is_settled = left_out.last() == Some(&last) || account.doubts.len() > doubts;
        if !is_settled && self.judge_last_row(&left_out, file, account) {
            left_out.push(last);
        }
        left_out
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
