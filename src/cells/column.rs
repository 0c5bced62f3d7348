//! One column of a table: text as it was saved, read as numbers or dates only when a formula asks.

use std::sync::{Arc, OnceLock};

use super::date::{DateOrder, When, has_short_year, is_date, order_told_by};
use super::number::{Clue, Decimal, clue, is_number};
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};

/// Whether a column holds numbers or dates is judged from this many filled cells.
const CELLS_FOR_KIND: usize = 200;
/// When rows are selected, a column with no date among this many cells is not searched for the order of its dates.
const CELLS_FOR_DATES: usize = 50;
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
}

pub struct Column {
    pub header: String,
    pub origin: Arc<Origin>,
    /// Empty if no formula names the column.
    cells: Cells,
    numbers: OnceLock<Result<Vec<f64>, Fault>>,
    dates: OnceLock<Result<Vec<Option<When>>, Fault>>,
    reading: OnceLock<Reading>,
}

impl Column {
    pub fn new(header: String, origin: Arc<Origin>, cells: Cells) -> Self {
        Self { header, origin, cells, numbers: OnceLock::new(), dates: OnceLock::new(), reading: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.cells.ends.len()
    }

    /// The cell as it was saved.
    pub fn text(&self, row: usize) -> &str {
        self.cells.get(row)
    }

    /// The file, row and column of a cell, for a message.
    pub fn locate(&self, row: usize) -> Message {
        message!("cell-place", file = &self.origin.file, row = self.origin.rows[row], header = &self.header)
    }

    /// The start of a cell, for a message.
    fn quote(&self, row: usize) -> &str {
        let cell = self.text(row);
        &cell[..cell.floor_char_boundary(LONGEST_QUOTE)]
    }

    /// How it was read, if that took a decision.
    pub fn reading(&self) -> Option<Message> {
        let header = &self.header;
        Some(match self.reading.get()? {
            Reading::DecimalComma => message!("reading-decimal-comma", header = header),
            Reading::Dates(None) => message!("reading-dates", header = header),
            Reading::Dates(Some(DateOrder::Dmy)) => message!("reading-day-first", header = header),
            Reading::Dates(Some(DateOrder::Mdy)) => message!("reading-month-first", header = header),
        })
    }

    /// The cells as numbers: NaN for an empty one, and the year with its fraction for a date.
    pub fn numbers(&self) -> Result<&[f64], Fault> {
        self.numbers.get_or_init(|| self.read_numbers()).as_deref().map_err(Fault::clone)
    }

    fn read_numbers(&self) -> Result<Vec<f64>, Fault> {
        if self.is_mostly_dates() {
            return Ok(self.dates()?.iter().map(|when| when.map_or(f64::NAN, When::as_number)).collect());
        }
        let decimal = self.decimal()?;
        if decimal == Decimal::Comma {
            self.reading.get_or_init(|| Reading::DecimalComma);
        }
        let mut numbers = Vec::with_capacity(self.len());
        for (row, cell) in self.cells.iter().enumerate() {
            if cell.is_empty() {
                numbers.push(f64::NAN);
            } else {
                numbers.push(decimal.parse(cell).ok_or_else(|| self.not_a_number(row, decimal))?);
            }
        }
        Ok(numbers)
    }

    fn is_mostly_dates(&self) -> bool {
        let opening = self.cells.iter().filter(|cell| !cell.is_empty()).take(CELLS_FOR_KIND);
        let dates = opening.clone().filter(|cell| !is_number(cell) && (is_date(cell) || has_short_year(cell)));
        2 * dates.count() > opening.count()
    }

    /// What is wrong with a cell that does not read with the column's mark.
    fn not_a_number(&self, row: usize, decimal: Decimal) -> Fault {
        let place = self.locate(row);
        let cell = self.quote(row);
        if !is_number(self.text(row)) {
            return fault!("cell-not-a-number", place = place, cell = cell);
        }
        match decimal {
            Decimal::Point => fault!("cell-lacks-decimal-point", place = place, cell = cell),
            Decimal::Comma => fault!("cell-lacks-decimal-comma", place = place, cell = cell),
        }
    }

    /// Decided by the option, then by the column's first telling cell, then by the rest of the file.
    fn decimal(&self) -> Result<Decimal, Fault> {
        if let Some(mark) = self.origin.conventions.decimal {
            return Ok(mark);
        }
        if !self.cells.text.contains('.') && !self.cells.text.contains(',') {
            return Ok(Decimal::Point);
        }
        for cell in self.cells.iter() {
            if let Clue::Only(mark) = clue(cell) {
                return Ok(mark);
            }
        }
        self.decimal_of_file()
    }

    /// The mark of a column in which no cell tells.
    fn decimal_of_file(&self) -> Result<Decimal, Fault> {
        let Conventions { usual_decimal, delimiter, .. } = self.origin.conventions;
        let point_is_likely = delimiter == Some(b',') || delimiter != Some(b';') && usual_decimal.is_none();
        match (self.first_doubtful(','), self.first_doubtful('.')) {
            (None, None) => Ok(Decimal::Point),
            (None, Some(_)) if point_is_likely => Ok(Decimal::Point),
            (Some(row), _) | (_, Some(row)) => usual_decimal
                .ok_or_else(|| fault!("cell-decimals-or-thousands", place = self.locate(row), cell = self.quote(row))),
        }
    }

    /// The first row in which `sign` could set off either decimals or thousands.
    fn first_doubtful(&self, sign: char) -> Option<usize> {
        self.cells.iter().position(|cell| cell.contains(sign) && clue(cell) == Clue::Either)
    }

    /// The cells as dates; `None` for an empty one.
    pub fn dates(&self) -> Result<&[Option<When>], Fault> {
        self.dates.get_or_init(|| self.read_dates()).as_deref().map_err(Fault::clone)
    }

    fn read_dates(&self) -> Result<Vec<Option<When>>, Fault> {
        let order = self.date_order()?;
        self.reading.get_or_init(|| Reading::Dates(order));
        let order = order.unwrap_or(DateOrder::Dmy);
        let mut dates = Vec::with_capacity(self.len());
        for (row, cell) in self.cells.iter().enumerate() {
            if cell.is_empty() {
                dates.push(None);
            } else {
                let when = When::parse(cell, order).or_else(|| date_from_number(cell));
                dates.push(Some(when.ok_or_else(|| self.not_a_date(row))?));
            }
        }
        Ok(dates)
    }

    /// Decided by the option, then by the column's first telling cell; `None` if it changes no date.
    fn date_order(&self) -> Result<Option<DateOrder>, Fault> {
        if let Some(order) = self.origin.conventions.date_order {
            return Ok(Some(order));
        }
        let mut doubtful = None;
        for (row, cell) in self.cells.iter().enumerate() {
            // A year that comes first leaves no doubt.
            if cell.bytes().take(4).all(|byte| byte.is_ascii_digit()) {
                continue;
            }
            if let Some(order) = order_told_by(cell) {
                return Ok(Some(order));
            }
            if doubtful.is_none() && When::parse(cell, DateOrder::Dmy) != When::parse(cell, DateOrder::Mdy) {
                doubtful = Some(row);
            }
        }
        match doubtful {
            Some(row) => Err(fault!("cell-day-or-month-first", place = self.locate(row), cell = self.quote(row))),
            None => Ok(None),
        }
    }

    /// What is wrong with a cell that does not read in the column's order.
    fn not_a_date(&self, row: usize) -> Fault {
        let place = self.locate(row);
        let cell = self.quote(row);
        if is_date(self.text(row)) {
            fault!("cell-other-date-order", place = place, cell = cell)
        } else if has_short_year(self.text(row)) {
            fault!("cell-no-century", place = place, cell = cell)
        } else {
            fault!("cell-not-a-date", place = place, cell = cell)
        }
    }

    /// Only these rows, whose origin is `origin`.
    pub fn select(&self, rows: &[usize], mut origin: Arc<Origin>) -> Self {
        let mut cells = Cells::default();
        if self.len() > 0 {
            for row in rows {
                cells.push(self.text(*row));
            }
        }
        // The cell that tells the order of day and month may be in a row that goes.
        if origin.conventions.date_order.is_none()
            && self.cells.iter().take(CELLS_FOR_DATES).any(is_date)
            && let Some(order) = self.cells.iter().find_map(order_told_by)
        {
            let conventions = Conventions { date_order: Some(order), ..origin.conventions };
            origin = Arc::new(Origin { file: origin.file.clone(), rows: origin.rows.clone(), conventions });
        }
        Self::new(self.header.clone(), origin, cells)
    }
}

/// A date written as a number, in which a comma can only be the decimal mark.
fn date_from_number(cell: &str) -> Option<When> {
    let with_point = Decimal::Point.parse(cell).filter(|_| !cell.contains(','));
    When::of_number(with_point.or_else(|| Decimal::Comma.parse(cell))?)
}
