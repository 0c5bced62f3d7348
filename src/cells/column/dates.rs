//! A column read as dates.

use std::borrow::Cow;

use super::{Column, Reading};
use crate::cells::counting::Counting;
use crate::cells::date::{DateOrder, When, has_short_year, is_date, order_told_by, time_in, with_century};
use crate::cells::missing::is_usual_code;
use crate::cells::number::Decimal;
use crate::diagnostic::{Fault, fault};
use crate::message::Key;

/// When rows are selected, a column with no date among this many cells is not searched for the order of its dates.
const CELLS_FOR_DATES: usize = 50;
/// The bytes of 2024-12-31.
const DATE_LENGTH: usize = 10;

/// A date, and the share of its day that has gone by.
type Moment = (When, f64);

impl Column {
    /// The cells as dates; `None` for an empty one.
    pub fn dates(&self) -> Result<&[Option<When>], Fault> {
        let read = || self.read_moments(|moment| moment.map(|(when, _)| when));
        self.dates.get_or_init(read).as_deref().map_err(Fault::clone)
    }

    /// The cells in days since 1970, with their time of day; NaN for an empty one.
    pub fn instants(&self) -> Result<Vec<f64>, Fault> {
        let mut last = None;
        self.read_moments(|moment| {
            let Some((when, time)) = moment else { return f64::NAN };
            let (_, day) = *last.insert(last.filter(|(known, _)| *known == when).unwrap_or_else(|| (when, when.day())));
            day + time
        })
    }

    /// Whether its cells are numbers that stand for dates, such as 20241231, under a header that says so.
    pub fn counts_dates(&self) -> bool {
        const WORDS: [&str; 9] = ["date", "day", "time", "jour", "month", "mois", "ymd", "yyyy", "laid"];
        let header = self.header.to_lowercase();
        let is_day = |when: &Option<When>| !matches!(when, Some(When::Year(_)));
        // "Days" and "time" also head plain counts, of the size of a spreadsheet's day numbers.
        let is_named = header.contains("date")
            || WORDS.iter().any(|word| header.contains(word)) && self.counting() != Counting::Usual;
        is_named && self.dates().is_ok_and(|dates| dates.iter().all(is_day))
    }

    /// Whether every cell is like 20241231, whatever the header.
    pub fn has_digits_of_dates(&self) -> bool {
        self.counting() == Counting::Digits
    }

    fn counting(&self) -> Counting {
        let numbers = self.cells.iter().filter(|cell| !self.is_blank(cell)).map(date_number);
        Counting::of(numbers.filter(|number| !number.is_some_and(|number| self.is_code(number))))
    }

    fn is_code(&self, number: f64) -> bool {
        is_usual_code(number) || self.rules().missing_numbers.contains(&number)
    }

    fn read_moments<T>(&self, mut keep: impl FnMut(Option<Moment>) -> T) -> Result<Vec<T>, Fault> {
        let order = self.date_order()?;
        let counting = self.counting();
        let mut moments = Vec::with_capacity(self.len());
        let mut has_gaps = false;
        // Readings of one day follow each other, so its text is parsed once.
        let mut last: Option<(&str, When)> = None;
        for (row, cell) in self.cells.iter().enumerate() {
            let start =
                cell.get(..=DATE_LENGTH).filter(|start| start.ends_with([' ', 'T']) && start.as_bytes()[4] == b'-');
            let moment = match last.filter(|(known, _)| Some(*known) == start) {
                Some((_, when)) => Some((when, time_in(&cell[DATE_LENGTH..]))),
                None => self.moment(row, order.unwrap_or(DateOrder::Dmy), counting)?,
            };
            has_gaps |= moment.is_none();
            last = start.zip(moment.map(|(when, _)| when));
            moments.push(keep(moment));
        }
        if has_gaps {
            let has_no_date = |row| matches!(self.moment(row, order.unwrap_or(DateOrder::Dmy), counting), Ok(None));
            self.note_gaps(&has_no_date);
        }
        self.reading.get_or_init(|| if counting.is_from_1970() { Reading::Epoch } else { Reading::Dates(order) });
        Ok(moments)
    }

    fn moment(&self, row: usize, order: DateOrder, counting: Counting) -> Result<Option<Moment>, Fault> {
        let cell = self.text(row);
        // Databases write an unknown date with zeros.
        if self.is_blank(cell) || cell.starts_with("0000-00-00") {
            return Ok(None);
        }
        if let Some(when) = When::parse(&self.in_full(cell), order) {
            return Ok(Some((when, time_in(cell))));
        }
        match date_number(cell) {
            Some(number) if self.is_code(number) => Ok(None),
            number => number.and_then(|number| counting.moment(number)).map(Some).ok_or_else(|| self.not_a_date(row)),
        }
    }

    /// The cell with its century, if the scenario settles that.
    fn in_full<'c>(&self, cell: &'c str) -> Cow<'c, str> {
        let first_year = self.rules().years_from.filter(|_| !is_date(cell));
        first_year.and_then(|year| with_century(cell, year)).map_or(cell.into(), Cow::Owned)
    }

    pub(super) fn order_of_opening_dates(&self) -> Option<DateOrder> {
        let has_dates = self.cells.iter().take(CELLS_FOR_DATES).any(|cell| is_date(&self.in_full(cell)));
        let mut telling = self.cells.iter().filter(|cell| has_dates && !has_year_first(cell));
        telling.find_map(|cell| order_told_by(&self.in_full(cell)))
    }

    /// Decided by the option, then by the column's first telling cell; `None` if it changes no date.
    pub fn date_order(&self) -> Result<Option<DateOrder>, Fault> {
        if let Some(order) = self.origin.conventions.date_order {
            return Ok(Some(order));
        }
        let mut doubtful = None;
        for (row, cell) in self.cells.iter().enumerate().filter(|(_, cell)| !has_year_first(cell)) {
            let cell = self.in_full(cell);
            if let Some(order) = order_told_by(&cell) {
                return Ok(Some(order));
            }
            if doubtful.is_none() && When::parse(&cell, DateOrder::Dmy) != When::parse(&cell, DateOrder::Mdy) {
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
        if is_date(&self.in_full(self.text(row))) {
            fault!("cell-other-date-order", place = place, cell = cell)
        } else if has_short_year(self.text(row)) {
            fault!("cell-no-century", place = place, cell = cell).hint(Key("cells-settle-the-century"))
        } else {
            fault!("cell-not-a-date", place = place, cell = cell)
        }
    }
}

/// Such a date leaves no doubt about its order.
fn has_year_first(cell: &str) -> bool {
    cell.bytes().take(4).all(|byte| byte.is_ascii_digit())
}

/// A date written as a number, in which a lone comma can only be the decimal mark.
fn date_number(cell: &str) -> Option<f64> {
    // 2024-12 is read as 202412.
    if let Some((year, month)) = cell.split_once(['-', '/']).filter(|(year, month)| year.len() == 4 && month.len() == 2)
    {
        return format!("{year}{month}").parse().ok();
    }
    let with_point = Decimal::Point.parse(cell).filter(|_| cell.matches(',').count() != 1);
    with_point.or_else(|| Decimal::Comma.parse(cell))
}
