//! One column of a table: text as it was saved, read as numbers or dates only when a formula asks.

use std::sync::{Arc, OnceLock};

use super::date::{DateOrder, When, has_short_year, is_date};
use super::number::{Clue, Decimal, clue, is_number};
use crate::diagnostic::Fault;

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
    pub file: String,
    /// The number of each row as an editor or a spreadsheet shows it.
    pub rows: Vec<u32>,
    pub conventions: Conventions,
}

pub struct Column {
    pub header: String,
    pub origin: Arc<Origin>,
    /// Empty if no formula names the column.
    cells: Cells,
    numbers: OnceLock<Result<Vec<f64>, Fault>>,
    dates: OnceLock<Result<Vec<Option<When>>, Fault>>,
    /// How it was read, if that took a decision.
    pub reading: OnceLock<&'static str>,
}

impl Column {
    pub fn new(header: String, origin: Arc<Origin>, cells: Cells) -> Self {
        Self { header, origin, cells, numbers: OnceLock::new(), dates: OnceLock::new(), reading: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.cells.ends.len()
    }

    pub fn text(&self, row: usize) -> &str {
        self.cells.get(row)
    }

    /// The file, row and column of a cell, for a message.
    pub fn locate(&self, row: usize) -> String {
        format!("{}, row {}, column `{}`", self.origin.file, self.origin.rows[row], self.header)
    }

    fn fault(&self, row: usize, complaint: &str, hint: &str) -> Fault {
        let cell = self.text(row);
        Fault::new(format!("{}: `{}` {complaint}", self.locate(row), &cell[..cell.floor_char_boundary(60)])).hint(hint)
    }

    /// The cells as numbers: NaN for an empty one, and the year with its fraction for a date.
    pub fn numbers(&self) -> Result<&[f64], Fault> {
        self.numbers.get_or_init(|| self.read_numbers()).as_deref().map_err(Fault::clone)
    }

    fn read_numbers(&self) -> Result<Vec<f64>, Fault> {
        let first = self.cells.iter().filter(|cell| !cell.is_empty()).take(200);
        if 2 * first.clone().filter(|cell| !is_number(cell) && (is_date(cell) || has_short_year(cell))).count()
            > first.count()
        {
            return Ok(self.dates()?.iter().map(|when| when.map_or(f64::NAN, When::as_number)).collect());
        }
        let decimal = self.decimal()?;
        let read = |(row, cell): (usize, &str)| match decimal.parse(cell) {
            _ if cell.is_empty() => Ok(f64::NAN),
            Some(value) => Ok(value),
            None if is_number(cell) => Err(self.fault(
                row,
                &format!("does not have the {} of the rest", decimal.name()),
                "use one decimal mark throughout",
            )),
            None => Err(self.fault(
                row,
                "is not a number",
                "correct or empty the cell, or leave its row out, as in where = \"COLUMN != 'NA'\"",
            )),
        };
        let mut numbers = Vec::with_capacity(self.len());
        self.cells.iter().enumerate().try_for_each(|cell| read(cell).map(|value| numbers.push(value)))?;
        Ok(numbers)
    }

    /// Decided by the option, then by the column's first telling cell, then by the rest of the file.
    fn decimal(&self) -> Result<Decimal, Fault> {
        let Conventions { decimal, usual_decimal, delimiter, .. } = self.origin.conventions;
        let has_marks = self.cells.text.contains('.') || self.cells.text.contains(',');
        let decimal = decimal.or((!has_marks).then_some(Decimal::Point));
        let told = decimal.or_else(|| {
            self.cells.iter().find_map(|cell| if let Clue::Only(mark) = clue(cell) { Some(mark) } else { None })
        });
        let doubtful =
            |sign: char| self.cells.iter().position(|cell| cell.contains(sign) && clue(cell) == Clue::Either);
        let mark = match told.map_or_else(|| Err((doubtful(','), doubtful('.'))), Ok) {
            Ok(mark) => mark,
            Err((None, None)) => Decimal::Point,
            Err((None, Some(_))) if delimiter == Some(b',') || delimiter != Some(b';') && usual_decimal.is_none() => {
                Decimal::Point
            }
            Err((Some(row), _) | (_, Some(row))) => usual_decimal.ok_or_else(|| {
                let hint = "nothing in the file tells which; add decimal = \",\" or decimal = \".\" to this data entry";
                self.fault(row, "could have decimals or thousands", hint)
            })?,
        };
        if mark == Decimal::Comma {
            self.reading.get_or_init(|| mark.name());
        }
        Ok(mark)
    }

    /// The cells as dates; `None` for an empty one.
    pub fn dates(&self) -> Result<&[Option<When>], Fault> {
        self.dates.get_or_init(|| self.read_dates()).as_deref().map_err(Fault::clone)
    }

    fn read_dates(&self) -> Result<Vec<Option<When>>, Fault> {
        let mut order = self.origin.conventions.date_order;
        let mut doubtful = None;
        // A year that comes first leaves no doubt.
        let year_last =
            self.cells.iter().enumerate().filter(|(_, cell)| !cell.bytes().take(4).all(|byte| byte.is_ascii_digit()));
        for (row, cell) in year_last {
            match [DateOrder::Dmy, DateOrder::Mdy].map(|order| When::parse(cell, order)) {
                _ if order.is_some() => break,
                [Some(_), None] => order = Some(DateOrder::Dmy),
                [None, Some(_)] => order = Some(DateOrder::Mdy),
                [one, other] => doubtful = doubtful.or((one != other).then_some(row)),
            }
        }
        if let (None, Some(row)) = (order, doubtful) {
            let hint = "no date in the column tells which; add date_order = \"dmy\" or date_order = \"mdy\" to this data entry";
            return Err(self.fault(row, "could have the day or the month first", hint));
        }
        self.reading.get_or_init(|| {
            order.map_or("dates", |order| if order == DateOrder::Dmy { "day first" } else { "month first" })
        });
        let read = |(row, cell): (usize, &str)| {
            let when = When::parse(cell, order.unwrap_or(DateOrder::Dmy));
            match when.or_else(|| {
                When::of_number(
                    Decimal::Point.parse(cell).filter(|_| !cell.contains(',')).or(Decimal::Comma.parse(cell))?,
                )
            }) {
                _ if cell.is_empty() => Ok(None),
                Some(when) => Ok(Some(when)),
                None if is_date(cell) => Err(self.fault(
                    row,
                    "has day and month in the other order from the rest",
                    "use one order throughout, or write 2024-12-31",
                )),
                None if has_short_year(cell) => {
                    Err(self.fault(row, "does not say its century", "write years with four digits"))
                }
                None => Err(self.fault(
                    row,
                    "is not a date",
                    "write it as 2024-12-31, empty the cell, or leave its row out with `where`",
                )),
            }
        };
        self.cells.iter().enumerate().map(read).collect()
    }

    /// Only these rows, whose origin is `origin`.
    pub fn select(&self, rows: &[usize], mut origin: Arc<Origin>) -> Self {
        let mut cells = Cells::default();
        rows.iter().filter(|_| self.len() > 0).for_each(|row| cells.push(self.text(*row)));
        // The cell that tells the order of day and month may be in a row that goes.
        let tells =
            |cell: &str| match [DateOrder::Dmy, DateOrder::Mdy].map(|order| When::parse(cell, order).map(|_| order)) {
                [order, None] | [None, order] => order,
                _ => None,
            };
        let is_dated = self.cells.iter().take(50).any(is_date);
        if let Some(order) =
            (is_dated && origin.conventions.date_order.is_none()).then(|| self.cells.iter().find_map(tells)).flatten()
        {
            let conventions = Conventions { date_order: Some(order), ..origin.conventions };
            origin = Arc::new(Origin { file: origin.file.clone(), rows: origin.rows.clone(), conventions });
        }
        Self::new(self.header.clone(), origin, cells)
    }
}
