//! Dates as people write them. The time of day and the zone are ignored: a date is the one that is written.

use jiff::civil::Date;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::diagnostic::Fault;

#[derive(Clone, Copy, PartialEq, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    /// Day first.
    Dmy,
    /// Month first.
    Mdy,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum When {
    Day(Date),
    Year(i16),
}

const EPOCH: Date = jiff::civil::date(1970, 1, 1);

/// A date such as 2018-01-01, or a year.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum DateField {
    Year(f64),
    Day(String),
}

impl DateField {
    pub fn when(&self) -> Result<When, Fault> {
        let when = match self {
            Self::Year(year) => When::of_number(*year).filter(|when| matches!(when, When::Year(_))),
            Self::Day(text) => When::parse(text, DateOrder::Dmy)
                .filter(|when| When::parse(text, DateOrder::Mdy).is_none_or(|other| other == *when)),
        };
        when.ok_or_else(|| Fault::new("this is not a date or a year").hint("write 2018-01-31 or 2018, without quotes"))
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

fn month_named(word: &str) -> Option<i16> {
    let word = word.starts_with(char::is_alphabetic).then(|| word.to_lowercase())?;
    (1..).zip(MONTHS).find(|(_, starts)| starts.iter().any(|start| word.starts_with(start))).map(|(month, _)| month)
}

fn day(year: i16, month: i16, day: i16) -> Option<When> {
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok().map(When::Day)
}

impl When {
    /// A calendar date, with `order` deciding where the text does not.
    pub fn parse(cell: &str, order: DateOrder) -> Option<Self> {
        let mut parts = cell.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty());
        let first = parts.next()?;
        let second = parts.next()?;
        let third = parts.next()?;
        let third = third.split_once('T').map_or(third.trim_end_matches('Z'), |(date, _)| date);
        let number = |part: &str, digits: std::ops::RangeInclusive<usize>| {
            part.parse::<i16>().ok().filter(|_| digits.contains(&part.len()) && !part.starts_with('+'))
        };
        let short = |part: &str| number(part, 1..=2);
        if let Some(year) = number(first, 4..=4) {
            return day(year, month_named(second).or(short(second))?, short(third)?);
        }
        match (number(third, 4..=4)?, month_named(first), month_named(second)) {
            (year, Some(month), _) => day(year, month, short(second)?),
            (year, _, Some(month)) => day(year, month, short(first)?),
            (year, ..) if order == DateOrder::Dmy => day(year, short(second)?, short(first)?),
            (year, ..) => day(year, short(first)?, short(second)?),
        }
    }

    /// A number where a date is expected: a year, yyyymmdd, or a spreadsheet's count of days.
    pub fn of_number(x: f64) -> Option<Self> {
        match x {
            1000.0..=2999.0 if x.fract() == 0.0 => Some(Self::Year(x as i16)),
            1e7..3e7 if x.fract() == 0.0 => day((x / 1e4) as i16, (x / 100.0 % 100.0) as i16, (x % 100.0) as i16),
            3000.0..80_000.0 => {
                jiff::civil::date(1899, 12, 30).checked_add(jiff::Span::new().days(x as i64)).ok().map(Self::Day)
            }
            _ => None,
        }
    }

    /// The days that it covers, counted from 1 January 1970.
    pub fn days(self) -> std::ops::Range<f64> {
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

    pub fn year_of(day: f64) -> i16 {
        Self::date_of(day).year()
    }

    pub fn text_of(day: f64) -> String {
        Self::date_of(day).to_string()
    }

    /// Whether the two fall in one year, and which came first cannot be told.
    pub fn shares_only_a_year_with(self, other: Self) -> bool {
        !matches!((self, other), (Self::Day(_), Self::Day(_))) && self.as_number().floor() == other.as_number().floor()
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
    let date = cell.split(' ').next().unwrap_or("");
    let with_century = date.rfind(['/', '-', '.']).map(|last| format!("{}20{}", &date[..=last], &date[last + 1..]));
    with_century.is_some_and(|date| is_date(&date))
}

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
