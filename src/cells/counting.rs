//! Dates written as numbers. Which count is meant is decided over a whole column, since their ranges overlap.

use super::date::When;

const SECONDS_A_DAY: f64 = 86_400.0;
/// As seconds this is in 1973; a smaller number is a year, a spreadsheet's day or yyyymmdd.
const LEAST_SECONDS: f64 = 1e8;
/// As seconds this is in 2286; as milliseconds, in April 1970.
const LEAST_MILLISECONDS: f64 = 1e10;
/// In days from 1970: about the years 1000 and 3000.
const DAYS: std::ops::Range<f64> = -354_000.0..376_000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    /// As `When::of_number` reads each.
    Usual,
    /// yyyymmdd, then perhaps hh, mm and ss.
    Digits,
    /// yyyymm, read as the middle of the month.
    Months,
    Seconds,
    Milliseconds,
}

impl Counting {
    /// That of a column's filled cells, of which those that are no number are `None`.
    pub fn of(numbers: impl Iterator<Item = Option<f64>>) -> Self {
        let mut largest = 0.0_f64;
        let mut are_digits = true;
        let mut are_months = true;
        let mut are_water_years = true;
        for number in numbers {
            let Some(number) = number else { return Self::Usual };
            largest = largest.max(number.abs());
            are_digits = are_digits && from_digits(number).is_some();
            are_months = are_months && month(number).is_some();
            // 2001-02 is also the water year that ends in 2002.
            are_water_years = are_water_years && (number / 100.0 + 1.0).floor() % 100.0 == number % 100.0;
        }
        match largest {
            1.0.. if are_digits => Self::Digits,
            1.0.. if are_months && !are_water_years => Self::Months,
            LEAST_MILLISECONDS.. => Self::Milliseconds,
            LEAST_SECONDS.. => Self::Seconds,
            _ => Self::Usual,
        }
    }

    pub fn is_from_1970(self) -> bool {
        matches!(self, Self::Seconds | Self::Milliseconds)
    }

    /// The date, and the share of its day that has gone by. A count from 1970 is in universal time.
    pub fn moment(self, number: f64) -> Option<(When, f64)> {
        let days = match self {
            Self::Usual => return Some((When::of_number(number)?, number.fract())),
            Self::Digits => return from_digits(number),
            Self::Months => return Some((month(number)?, 0.0)),
            Self::Seconds => number / SECONDS_A_DAY,
            Self::Milliseconds => number / (1000.0 * SECONDS_A_DAY),
        };
        DAYS.contains(&days).then(|| (When::of_day(days), days - days.floor()))
    }
}

fn month(number: f64) -> Option<When> {
    let is_month = (1e5..3e5).contains(&number) && number.fract() == 0.0 && number % 100.0 != 0.0;
    When::of_number(100.0 * number).filter(|_| is_month)
}

fn from_digits(number: f64) -> Option<(When, f64)> {
    /// The digits of yyyymmddhhmmss, from the year 1000 to 2999.
    const IN_FULL: std::ops::Range<f64> = 1e13..3e13;
    let full = [1e6, 1e4, 1e2, 1.0].into_iter().map(|padding| number * padding).find(|full| IN_FULL.contains(full))?;
    let [hours, minutes, seconds] = [1e4, 1e2, 1.0].map(|place| (full / place).floor() % 100.0);
    let time = (3600.0 * hours + 60.0 * minutes + seconds) / SECONDS_A_DAY;
    let is_sound = number.fract() == 0.0 && time <= 1.0 && minutes < 60.0 && seconds < 60.0;
    Some((When::of_number((full / 1e6).floor()).filter(|_| is_sound)?, time))
}
