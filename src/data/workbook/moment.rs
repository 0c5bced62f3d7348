//! A workbook's dates, times of day and durations, as a text table would hold them.

use calamine::ExcelDateTime;
use jiff::Span;
use jiff::civil::{Date, date};

/// The text of a cell that holds a duration, which must read as neither a number nor a date. Formulas can compare
/// it, so it is the same in every language.
const DURATION: &str = "a duration";
const SECONDS_A_DAY: f64 = 86_400.0;
/// The day on which spreadsheet programs put a time of day that has no date.
const NO_DATE: &str = "1899-12-30";

/// From Excel's count of days.
pub fn of_serial(moment: &ExcelDateTime) -> String {
    if !moment.is_datetime() {
        return DURATION.into();
    }
    let serial = moment.as_f64();
    let whole_days = serial.floor();
    let seconds = ((serial - whole_days) * SECONDS_A_DAY).round();
    if whole_days == 0.0 {
        return clock(seconds % SECONDS_A_DAY);
    }
    // calamine knows which of the two epochs the workbook has, but stops at it.
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    let (start, days) = match year {
        _ if serial > 0.0 => (Date::new(year as i16, month as i8, day as i8).ok(), 0.0),
        1904 => (Some(date(1904, 1, 1)), whole_days),
        _ => (Some(date(1899, 12, 30)), whole_days),
    };
    let days = Span::new().try_days((days + (seconds / SECONDS_A_DAY).floor()) as i64).ok();
    match start.zip(days).and_then(|(start, days)| start.checked_add(days).ok()) {
        Some(day) => with_time(&day.to_string(), &clock(seconds % SECONDS_A_DAY)),
        None => format!("{year:04}-{month:02}-{day:02}"),
    }
}

/// From a date or a moment such as `2024-03-01T14:30:00`.
pub fn of_iso(text: &str) -> String {
    match text.split_once('T') {
        Some((NO_DATE, time)) => time.into(),
        Some((day, time)) => with_time(day, time),
        None => text.into(),
    }
}

/// From a span such as `PT14H30M00S`, which is how OpenDocument stores a time of day.
pub fn of_iso_span(text: &str) -> String {
    let span = text.parse::<jiff::SignedDuration>().map(|span| span.as_secs_f64().round());
    match span {
        Ok(seconds) if (0.0..SECONDS_A_DAY).contains(&seconds) => clock(seconds),
        _ => DURATION.into(),
    }
}

fn clock(seconds: f64) -> String {
    let seconds = seconds as u32;
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// Midnight is how a plain date is stored.
fn with_time(day: &str, time: &str) -> String {
    let is_midnight = time.chars().all(|c| "0:.".contains(c));
    if is_midnight { day.into() } else { format!("{day} {time}") }
}
