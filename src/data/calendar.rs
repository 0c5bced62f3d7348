//! When a table's rows were observed, from columns that the scenario need not name. It serves only for warnings, so a
//! cell that does not read is passed over.

use std::sync::Arc;

use super::table::{Table, folded};
use crate::cells::date::{DateOrder, has_short_year, is_date, with_century};
use crate::cells::{Column, When};
use crate::numeric::sorting::sort_numbers;

const YEAR_WORDS: &[&str] = &["year", "yr", "yyyy", "wy", "wateryear", "annee", "an", "ano", "anno", "jahr"];
const MONTH_WORDS: &[&str] = &["month", "mon", "mo", "mois", "mes", "monat"];
const DATE_WORDS: &[&str] = &["date", "datetime", "time", "timestamp", "dt", "day", "jour", "datum", "fecha"];
/// A column is judged from so many of its first cells.
const CELLS_JUDGED: usize = 20;
/// Numbers that would be dates outside these years are something else.
const LIKELY_YEARS: std::ops::Range<f64> = 1000.0..2300.0;
/// A column with fewer different times tells when the file was made, or the like.
const FEWEST_TIMES: usize = 3;

pub struct Calendar<'t> {
    pub column: &'t Arc<Column>,
    /// For each row, the year with its fraction; NaN if it is not known.
    pub times: Vec<f64>,
    /// Whether the years have all their digits, without which their order is not known.
    pub has_centuries: bool,
}

fn has_word(header: &str, words: &[&str]) -> bool {
    folded(header).split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
}

/// Whether a column is worth keeping for the calendar, from its header and its first `cells`.
pub fn may_tell_time<'c>(header: &str, cells: impl Iterator<Item = &'c str>) -> bool {
    let is_named = [YEAR_WORDS, MONTH_WORDS, DATE_WORDS].iter().any(|words| has_word(header, words));
    is_named || cells.take(CELLS_JUDGED).any(|cell| is_date(cell) || has_short_year(cell) || packed(cell).is_some())
}

/// A date written as yyyymmdd, perhaps with the hour and more after it.
fn packed(cell: &str) -> Option<f64> {
    let is_packed = [8, 10, 12, 14].contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_digit());
    let day = cell.get(..8).filter(|day| is_packed && ("18".."21").contains(day))?;
    Some(When::of_number(day.parse().ok()?)?.as_number())
}

/// Which of day and month comes first does not change the year.
fn written_date(cell: &str) -> Option<f64> {
    Some(When::parse(cell, DateOrder::Dmy).or_else(|| When::parse(cell, DateOrder::Mdy))?.as_number())
}

fn with_short_year(cell: &str) -> Option<f64> {
    written_date(&with_century(cell, 2000)?)
}

/// Such as 1998, 1998.25, 1998-03 or 1998/99.
fn leading_year(cell: &str) -> Option<f64> {
    let (year, rest) = cell.split_at_checked(4)?;
    let is_alone = !rest.starts_with(|c: char| c.is_ascii_digit());
    cell.parse().or_else(|_| year.parse()).ok().filter(|year| is_alone && LIKELY_YEARS.contains(year))
}

/// A spreadsheet's count of days, or the like.
fn counted(cell: &str) -> Option<f64> {
    Some(When::of_number(cell.parse().ok()?)?.as_number())
}

fn distinct(numbers: impl Iterator<Item = f64>) -> usize {
    let mut known: Vec<f64> = numbers.filter(|number| !number.is_nan()).collect();
    sort_numbers(&mut known);
    known.dedup();
    known.len()
}

impl<'t> Calendar<'t> {
    /// From the column that tells most years apart, if any gives the time of most rows.
    pub fn of(table: &'t Table) -> Option<Self> {
        let calendars = table.columns().iter().filter_map(|column| Self::from_column(table, column));
        calendars.max_by_key(|calendar| distinct(calendar.times.iter().map(|time| time.floor())))
    }

    fn from_column(table: &Table, column: &'t Arc<Column>) -> Option<Self> {
        let holds_years = has_word(&column.header, YEAR_WORDS);
        let holds_dates = has_word(&column.header, DATE_WORDS);
        let cells = (0..column.len()).map(|row| column.text(row));
        if !may_tell_time(&column.header, cells.clone()) {
            return None;
        }
        let mut has_centuries = true;
        let mut times = Vec::new();
        for cell in cells {
            let mut time = packed(cell).or_else(|| written_date(cell));
            if time.is_none() && (holds_years || holds_dates) {
                time = leading_year(cell).or_else(|| counted(cell).filter(|_| holds_dates));
            }
            if time.is_none() {
                time = with_short_year(cell);
                has_centuries &= time.is_none();
            }
            times.push(time.unwrap_or(f64::NAN));
        }
        if holds_years {
            add_months(table, &mut times);
        }
        let known = times.iter().filter(|time| !time.is_nan()).count();
        let tells_time = 2 * known > table.rows() && distinct(times.iter().copied()) >= FEWEST_TIMES;
        tells_time.then_some(Self { column, times, has_centuries })
    }
}

/// Moves each bare year on to its month, if a column gives it.
fn add_months(table: &Table, times: &mut [f64]) {
    let Some(months) = table.columns().iter().find(|column| has_word(&column.header, MONTH_WORDS)) else { return };
    for (row, time) in times.iter_mut().enumerate().take(months.len()) {
        if let Ok(month @ 1..=12) = months.text(row).parse::<u8>()
            && time.fract() == 0.0
        {
            *time += f64::from(month - 1) / 12.0;
        }
    }
}
