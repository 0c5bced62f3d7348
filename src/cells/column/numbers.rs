//! A column read as numbers, or as the states of units on test.

use rustc_hash::FxHashMap;

use super::{Column, Reading};
use crate::cells::date::{When, has_short_year, is_date, time_of_day};
use crate::cells::missing::{Codes, is_error};
use crate::cells::number::{Clue, Decimal, clue, is_number};
use crate::cells::rules::Remark;
use crate::cells::{Conventions, status};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, listed, message};

/// Whether a column holds numbers or dates is judged from this many filled cells.
const CELLS_FOR_KIND: usize = 200;
/// The account of a column quotes so many of its codes for a missing value.
const MOST_CODES_QUOTED: usize = 4;

impl Column {
    /// The cells as numbers: NaN for an empty or missing one, and the year with its fraction for a date.
    pub fn numbers(&self) -> Result<&[f64], Fault> {
        self.numbers.get_or_init(|| self.read_numbers()).as_deref().map_err(Fault::clone)
    }

    fn read_numbers(&self) -> Result<Vec<f64>, Fault> {
        if self.is_mostly_dates() {
            return Ok(self.dates()?.iter().map(|when| when.map_or(f64::NAN, When::as_number)).collect());
        }
        let mut numbers = self.numbers_with_codes()?;
        let Codes { missing, doubtful } = Codes::among(&numbers, self.rules());
        if !missing.is_empty() {
            for number in numbers.iter_mut().filter(|number| missing.contains(number)) {
                *number = f64::NAN;
            }
        }
        if let Some(row) = doubtful.and_then(|code| numbers.iter().position(|number| *number == code)) {
            let doubt =
                message!("cells-doubtful-code", place = self.locate(row), cell = self.quote(row), code = numbers[row]);
            self.rules().remarks.add(Remark::Reading, self.subject(), doubt);
        }
        self.note_gaps(&|row| numbers[row].is_nan());
        Ok(numbers)
    }

    /// The numbers as they are written, with those that stand for a missing value.
    pub fn numbers_with_codes(&self) -> Result<Vec<f64>, Fault> {
        let decimal = self.decimal()?;
        if decimal == Decimal::Comma {
            self.reading.get_or_init(|| Reading::DecimalComma);
        }
        let mut numbers = Vec::with_capacity(self.len());
        for (row, cell) in self.cells.iter().enumerate() {
            if self.is_blank(cell) {
                numbers.push(f64::NAN);
            } else {
                numbers.push(decimal.parse(cell).ok_or_else(|| self.not_a_number(row, decimal))?);
            }
        }
        Ok(numbers)
    }

    /// What tells a remark on this column from those on others.
    pub fn subject(&self) -> String {
        format!("{} {}", self.origin.file.english(), self.header)
    }

    /// Counts the cells that have no value although they are not empty.
    pub(super) fn note_gaps(&self, has_no_value: &dyn Fn(usize) -> bool) {
        let mut count = 0_usize;
        let mut codes = Vec::new();
        for row in (0..self.len()).filter(|row| has_no_value(*row) && !self.text(*row).is_empty()) {
            count += 1;
            if codes.len() < MOST_CODES_QUOTED && !codes.contains(&self.quote(row)) {
                codes.push(self.quote(row));
            }
        }
        let account =
            || message!("cells-read-gaps", header = &self.header, count = count, codes = listed(&codes, Joint::Or));
        self.gaps.get_or_init(|| (count > 0).then(account));
    }

    /// The first row that holds a spreadsheet's error.
    pub fn first_error(&self) -> Option<usize> {
        self.cells.iter().position(is_error)
    }

    /// 1 for a unit that has failed and 0 for one that has not, from numbers or from words.
    pub fn statuses(&self) -> Result<Vec<f64>, Fault> {
        if status::names_the_opposite(&self.header) {
            let doubt = message!("cells-opposite-status", header = &self.header);
            let is_plain = |cell| self.is_blank(cell) || !status::says_what_happened(cell);
            if self.cells.iter().all(is_plain) {
                self.rules().remarks.add(Remark::Reading, self.subject(), doubt);
            }
        }
        if let Ok(numbers) = self.numbers() {
            return Ok(numbers.to_vec());
        }
        let mut statuses = Vec::with_capacity(self.len());
        let mut known = FxHashMap::default();
        for (row, cell) in self.cells.iter().enumerate() {
            let has_failed = *known.entry(cell).or_insert_with(|| status::has_failed(cell));
            statuses.push(match has_failed {
                Some(has_failed) => has_failed.into(),
                None if self.is_blank(cell) => f64::NAN,
                None => return Err(fault!("cells-unknown-status", place = self.locate(row), cell = self.quote(row))),
            });
        }
        self.reading.get_or_init(|| Reading::Statuses);
        Ok(statuses)
    }

    /// Whether its cells are dates written as such, and not as numbers.
    pub fn is_mostly_dates(&self) -> bool {
        let opening = self.cells.iter().filter(|cell| !self.is_blank(cell)).take(CELLS_FOR_KIND);
        let dates = opening.clone().filter(|cell| !is_number(cell) && (is_date(cell) || has_short_year(cell)));
        2 * dates.count() > opening.count()
    }

    /// What is wrong with a cell that does not read with the column's mark.
    fn not_a_number(&self, row: usize, decimal: Decimal) -> Fault {
        let place = self.locate(row);
        let cell = self.quote(row);
        if time_of_day(self.text(row)).is_some() {
            return fault!("cells-time-of-day", place = place, cell = cell);
        }
        if !is_number(self.text(row)) {
            // A cell with digits, such as (0.4) or <0.5, holds a value that must not be dropped.
            let remedy = if cell.contains(char::is_numeric) {
                message!("cells-write-plainly")
            } else {
                message!("cells-list-as-missing", cell = cell)
            };
            return fault!("cell-not-a-number", place = place, cell = cell).hint(remedy);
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
        for cell in self.cells.iter().filter(|cell| !self.is_blank(cell)) {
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
}
