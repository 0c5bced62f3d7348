//! One column of a table: text as it was saved, read as numbers or dates only when a formula asks.

mod dates;
mod numbers;

use std::sync::{Arc, OnceLock};

use super::date::{DateOrder, When};
use super::number::Decimal;
use super::rules::Rules;
use crate::diagnostic::Fault;
use crate::message::{Message, message};

/// A message quotes at most this many bytes of a cell.
const LONGEST_QUOTE: usize = 60;

/// Many short texts in one buffer.
#[derive(Clone, Default)]
pub struct Cells {
    text: String,
    ends: Vec<u32>,
}

impl Cells {
    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    pub fn pop(&mut self) {
        self.ends.pop();
        self.text.truncate(self.ends.last().map_or(0, |end| *end as usize));
    }

    fn get(&self, row: usize) -> &str {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[row] as usize]
    }

    fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|row| self.get(row))
    }
}

/// What settles a cell that reads two ways.
#[derive(Clone, Copy, Default)]
pub struct Conventions {
    /// As the scenario gives them.
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    /// The mark that the rest of the file uses, if it agrees on one.
    pub usual_decimal: Option<Decimal>,
    /// The file's delimiter, where it tells its origin: commas go with decimal points, semicolons often do not.
    pub delimiter: Option<u8>,
}

/// Where a table's rows come from.
pub struct Origin {
    /// The file's name, or the scenario's entry for a table written there.
    pub file: Message,
    /// The number of each row as an editor or a spreadsheet shows it.
    pub rows: Vec<u32>,
    pub conventions: Conventions,
}

/// A decision taken in reading a column.
#[derive(Clone, Copy)]
enum Reading {
    DecimalComma,
    /// With the order of day and month, if it is known.
    Dates(Option<DateOrder>),
    /// Dates counted from 1970.
    Epoch,
    Statuses,
}

pub struct Column {
    pub header: String,
    pub origin: Arc<Origin>,
    /// Empty if no formula names the column, or if it was given as numbers.
    cells: Cells,
    rows: usize,
    rules: OnceLock<Arc<Rules>>,
    numbers: OnceLock<Result<Vec<f64>, Fault>>,
    dates: OnceLock<Result<Vec<Option<When>>, Fault>>,
    reading: OnceLock<Reading>,
    /// What was read as missing, once the column has been read.
    gaps: OnceLock<Option<Message>>,
}

impl Column {
    pub fn new(header: String, origin: Arc<Origin>, cells: Cells) -> Self {
        Self {
            header,
            origin,
            rows: cells.ends.len(),
            cells,
            rules: OnceLock::new(),
            numbers: OnceLock::new(),
            dates: OnceLock::new(),
            reading: OnceLock::new(),
            gaps: OnceLock::new(),
        }
    }

    /// A column that keeps no text; NaN is an empty cell.
    pub fn of_numbers(header: String, origin: Arc<Origin>, numbers: Vec<f64>) -> Self {
        Self { rows: numbers.len(), numbers: Ok(numbers).into(), ..Self::new(header, origin, Cells::default()) }
    }

    /// Takes effect only before the column is read.
    pub fn follow(&self, rules: &Arc<Rules>) {
        self.rules.get_or_init(|| rules.clone());
    }

    fn rules(&self) -> &Rules {
        self.rules.get_or_init(Arc::default)
    }

    pub fn len(&self) -> usize {
        self.rows
    }

    fn has_text(&self) -> bool {
        !self.cells.ends.is_empty()
    }

    /// The cell as it was saved.
    pub fn text(&self, row: usize) -> &str {
        if self.has_text() { self.cells.get(row) } else { "" }
    }

    /// Whether a cell is empty, or has a word for a missing value.
    fn is_blank(&self, cell: &str) -> bool {
        cell.is_empty() || self.rules().is_missing_word(cell)
    }

    /// For each row, whether it is empty or has a code for a missing value.
    pub fn empty_rows(&self) -> Vec<bool> {
        match self.numbers() {
            Ok(numbers) => numbers.iter().map(|number| number.is_nan()).collect(),
            Err(_) => self.cells.iter().map(|cell| self.is_blank(cell) || self.rules().lists_as_number(cell)).collect(),
        }
    }

    /// The file, row and column of a cell, for a message.
    pub fn locate(&self, row: usize) -> Message {
        let number = self.origin.rows.get(row).copied().unwrap_or(row as u32 + 1);
        message!("cell-place", file = &self.origin.file, row = number, header = &self.header)
    }

    /// The start of a cell, for a message.
    pub fn quote(&self, row: usize) -> &str {
        let cell = self.text(row);
        &cell[..cell.floor_char_boundary(LONGEST_QUOTE)]
    }

    /// How it was read, if that took a decision.
    pub fn reading(&self) -> Option<Message> {
        let header = &self.header;
        let decision = self.reading.get().map(|reading| match reading {
            Reading::DecimalComma => message!("reading-decimal-comma", header = header),
            Reading::Dates(None) => message!("reading-dates", header = header),
            Reading::Dates(Some(DateOrder::Dmy)) => message!("reading-day-first", header = header),
            Reading::Dates(Some(DateOrder::Mdy)) => message!("reading-month-first", header = header),
            Reading::Epoch => message!("cells-read-epoch", header = header),
            Reading::Statuses => message!("cells-read-statuses", header = header),
        });
        let parts: Vec<Message> = decision.into_iter().chain(self.gaps.get().cloned().flatten()).collect();
        (!parts.is_empty()).then(|| Message::joined(parts, Message::verbatim(", ")))
    }

    /// Only these rows, whose origin is `origin`.
    pub fn select(&self, rows: &[usize], mut origin: Arc<Origin>) -> Self {
        if let (false, Some(Ok(numbers))) = (self.has_text() || self.rows == 0, self.numbers.get()) {
            return Self::of_numbers(self.header.clone(), origin, rows.iter().map(|row| numbers[*row]).collect());
        }
        let mut cells = Cells::default();
        if self.has_text() {
            for row in rows {
                cells.push(self.text(*row));
            }
        }
        // The cell that tells the order of day and month may be in a row that goes.
        if let (None, Some(order)) = (origin.conventions.date_order, self.order_of_opening_dates()) {
            let conventions = Conventions { date_order: Some(order), ..origin.conventions };
            origin = Arc::new(Origin { file: origin.file.clone(), rows: origin.rows.clone(), conventions });
        }
        Self { rules: self.rules.clone(), ..Self::new(self.header.clone(), origin, cells) }
    }
}
