//! Dates as people write them. The zone is ignored: a date is the one that is written.

use std::ops::{Range, RangeInclusive};

use jiff::civil::Date;
use schemars::JsonSchema;
use serde::Deserialize;

use super::counting::Counting;
use crate::diagnostic::{Fault, fault};

#[derive(Clone, Copy, PartialEq, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    /// Day first.
    Dmy,
    /// Month first.
    Mdy,
}

/// A date, known to the day or only to the year.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum When {
    Day(Date),
    Year(i16),
}

const SEPARATORS: [char; 5] = ['-', '/', '.', ' ', ','];
const EPOCH: Date = jiff::civil::date(1970, 1, 1);
/// The day from which spreadsheets count.
const SPREADSHEET_EPOCH: Date = jiff::civil::date(1899, 12, 30);

/// A date such as 2018-01-01, or a year.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum DateField {
    Year(f64),
    Day(String),
}

impl DateField {
    /// A text must mean the same day whichever of day and month comes first.
    pub fn when(&self) -> Result<When, Fault> {
        let when = match self {
            Self::Year(year) => When::of_number(*year).filter(|when| matches!(when, When::Year(_))),
            Self::Day(text) => {
                let month_first = When::parse(text, DateOrder::Mdy);
                When::parse(text, DateOrder::Dmy).filter(|when| month_first.is_none_or(|other| other == *when))
            }
        };
        when.ok_or_else(|| fault!("date-field-unreadable"))
    }
}

/// How month names start, in English and French.
const MONTHS: [&[&str]; 12] = [
    &["jan"],
    &["feb", "fev", "fév"],
    &["mar"],
    &["apr", "avr"],
    &["may", "mai"],
    &["jun", "juin"],
    &["jul", "juil"],
    &["aug", "aou", "aoû"],
    &["sep"],
    &["oct"],
    &["nov"],
    &["dec", "déc"],
];

/// Its number, from 1.
fn month_named(word: &str) -> Option<i16> {
    if !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let word = word.to_lowercase();
    let index = MONTHS.iter().position(|starts| starts.iter().any(|start| word.starts_with(start)))?;
    Some(index as i16 + 1)
}

fn number_with(digits: RangeInclusive<usize>, part: &str) -> Option<i16> {
    part.parse().ok().filter(|_| digits.contains(&part.len()) && !part.starts_with('+'))
}

fn full_year(part: &str) -> Option<i16> {
    number_with(4..=4, part)
}

fn day_or_month(part: &str) -> Option<i16> {
    number_with(1..=2, part)
}

/// Archives write 00 for an unknown month or day. The middle of the month then stands for the day.
fn day(year: i16, month: i16, day: i16) -> Option<When> {
    const MID_MONTH: i16 = 15;
    if month == 0 && day == 0 {
        return (year >= 1000).then_some(When::Year(year));
    }
    let day = if day == 0 { MID_MONTH } else { day };
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok().map(When::Day)
}

impl When {
    /// A calendar date, with `order` deciding where the text does not.
    pub fn parse(cell: &str, order: DateOrder) -> Option<Self> {
        let mut parts = cell.split(SEPARATORS).filter(|part| !part.is_empty());
        let first = parts.next()?;
        let second = parts.next()?;
        let third = parts.next()?;
        let third = third.split_once('T').map_or(third.trim_end_matches('Z'), |(date, _)| date);
        if let Some(year) = full_year(first) {
            let month = month_named(second).or(day_or_month(second))?;
            return day(year, month, day_or_month(third)?);
        }
        let year = full_year(third)?;
        match (month_named(first), month_named(second)) {
            (Some(month), _) => day(year, month, day_or_month(second)?),
            (_, Some(month)) => day(year, month, day_or_month(first)?),
            _ if order == DateOrder::Dmy => day(year, day_or_month(second)?, day_or_month(first)?),
            _ => day(year, day_or_month(first)?, day_or_month(second)?),
        }
    }

    /// A number where a date is expected: a year, yyyymmdd, a spreadsheet's day, or milliseconds since 1970.
    pub fn of_number(x: f64) -> Option<Self> {
        match x {
            1000.0..=2999.0 if x.fract() == 0.0 => Some(Self::Year(x as i16)),
            1e7..3e7 if x.fract() == 0.0 => day((x / 1e4) as i16, (x / 100.0 % 100.0) as i16, (x % 100.0) as i16),
            _ if x.abs() >= 1e11 => Counting::Milliseconds.moment(x).map(|(when, _)| when),
            3000.0..80_000.0 => SPREADSHEET_EPOCH.checked_add(jiff::Span::new().days(x as i64)).ok().map(Self::Day),
            _ => None,
        }
    }

    /// The days that it covers, counted from 1 January 1970.
    pub fn days(self) -> Range<f64> {
        let (first, length) = match self {
            Self::Day(date) => (date, 1),
            Self::Year(year) => Date::new(year, 1, 1).map_or((EPOCH, 0), |date| (date, date.days_in_year())),
        };
        let start = (first.duration_since(EPOCH).as_hours() / 24) as f64;
        start..start + f64::from(length)
    }

    /// The day itself, or the middle of a bare year.
    pub fn day(self) -> f64 {
        let days = self.days();
        if matches!(self, Self::Year(_)) { 0.5 * (days.start + days.end) } else { days.start }
    }

    fn date_of(day: f64) -> Date {
        EPOCH.saturating_add(jiff::SignedDuration::from_hours(24 * day.floor() as i32 as i64))
    }

    /// The date of a day counted as in `days`.
    pub fn of_day(day: f64) -> Self {
        Self::Day(Self::date_of(day))
    }

    /// The date in a formula's text, with `order` deciding where the text does not. `None` if it is no date.
    pub fn of_literal(text: &str, order: Option<DateOrder>) -> Option<Result<Self, Fault>> {
        let [day_first, month_first] = [DateOrder::Dmy, DateOrder::Mdy].map(|order| Self::parse(text, order));
        match (day_first, month_first, order) {
            (Some(one), Some(other), None) if one != other => Some(Err(fault!("cells-literal-order", text = text))),
            (_, Some(when), Some(DateOrder::Mdy)) => Some(Ok(when)),
            _ => day_first.or(month_first).map(Ok),
        }
    }

    /// The year of a day counted as in `days`.
    pub fn year_of(day: f64) -> i16 {
        Self::date_of(day).year()
    }

    /// Such a day written as 2024-12-31.
    pub fn text_of(day: f64) -> String {
        Self::date_of(day).to_string()
    }

    /// Whether the two fall in one year, and which came first cannot be told.
    pub fn shares_only_a_year_with(self, other: Self) -> bool {
        let are_both_days = matches!((self, other), (Self::Day(_), Self::Day(_)));
        !are_both_days && self.as_number().floor() == other.as_number().floor()
    }

    /// The calendar year with the part of it gone by; a bare year as it is.
    pub fn as_number(self) -> f64 {
        match self {
            Self::Day(date) => {
                f64::from(date.year()) + f64::from(date.day_of_year() - 1) / f64::from(date.days_in_year())
            }
            Self::Year(year) => year.into(),
        }
    }
}

/// Whether a cell is a date but for its year having two digits.
pub fn has_short_year(cell: &str) -> bool {
    with_century(cell, 2000).is_some_and(|date| is_date(&date))
}

/// The cell with its third part, a year of two digits, put in the hundred years from `first_year`.
pub fn with_century(cell: &str, first_year: i16) -> Option<String> {
    let third = cell.split(SEPARATORS).filter(|part| !part.is_empty()).nth(2)?;
    let year = first_year + (number_with(2..=2, third)? - first_year).rem_euclid(100);
    let (before, rest) = cell.split_at(third.as_ptr().addr() - cell.as_ptr().addr());
    Some(format!("{before}{year}{}", &rest[third.len()..]))
}

/// The share of a day in a cell such as 14:30, 14h30, 14:30:15 or 2:30 PM.
pub fn time_of_day(cell: &str) -> Option<f64> {
    let (hours, rest) = cell.split_once([':', 'h'])?;
    let mut hours = f64::from(day_or_month(hours)?);
    let minutes = f64::from(day_or_month(rest.get(..2)?)?);
    let seconds = rest[2..].strip_prefix(':').and_then(|rest| day_or_month(rest.get(..2)?)).unwrap_or(0);
    if rest.ends_with(['M', 'm']) {
        hours = hours % 12.0 + if rest.contains(['P', 'p']) { 12.0 } else { 0.0 };
    }
    Some((hours + minutes / 60.0 + f64::from(seconds) / 3600.0) / 24.0)
}

/// The share of a day in the time that follows a date; zero if none does.
pub fn time_in(cell: &str) -> f64 {
    let Some(mark) = cell.find(':').or_else(|| cell.rfind('h')) else { return 0.0 };
    let date = cell[..mark].trim_end_matches(|c: char| c.is_ascii_digit());
    time_of_day(&cell[date.len()..]).unwrap_or(0.0)
}

/// The order of day and month, if the cell is a date in only one.
pub fn order_told_by(cell: &str) -> Option<DateOrder> {
    match (When::parse(cell, DateOrder::Dmy), When::parse(cell, DateOrder::Mdy)) {
        (Some(_), None) => Some(DateOrder::Dmy),
        (None, Some(_)) => Some(DateOrder::Mdy),
        _ => None,
    }
}

/// In either order of day and month.
pub fn is_date(cell: &str) -> bool {
    When::parse(cell, DateOrder::Dmy).or_else(|| When::parse(cell, DateOrder::Mdy)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_day_is_read_in_all_its_spellings() {
        let expected = Some(When::Day(jiff::civil::date(2017, 12, 1)));
        for cell in [
            "2017-12-01",
            "2017/12/01 15:15:00+00",
            "2017-12-01T23:30:00-05:00",
            "1.12.2017",
            "01/12/2017 3:15 PM",
            "1-Dec-2017",
            "December 1, 2017",
            "1 déc. 2017",
        ] {
            assert_eq!(When::parse(cell, DateOrder::Dmy), expected, "{cell}");
        }
        assert_eq!([When::of_number(43070.6), When::of_number(20_171_201.0)], [expected; 2]);
        assert!(!is_date("2017-02-30") && !is_date("1/2/17") && has_short_year("1/2/17"));
    }
}
