//! Dates in formulas: beside a column, and without quotes.

use std::ops::Range;

use super::lower::Scope;
use super::operations::Binary;
use super::tree::{Formula, Tree};
use super::value::Value;
use crate::cells::date::time_in;
use crate::cells::{Column, Remark, Remarks, When};
use crate::diagnostic::Fault;
use crate::message::{Message, message};

const YEARS: Range<f64> = 1000.0..3000.0;
const YEARS_MONTHS_DAYS: Range<f64> = 1e7..3e7;

/// The tree in which 1992-10-01 is a date, if the formula has such a date and reads a column of them.
pub fn tree_with_dates<'f>(formula: &'f Formula, scope: &dyn Scope) -> Option<&'f Tree> {
    let (date, tree) = formula.dated.as_deref()?;
    for (name, member) in formula.references() {
        if let Ok(Value::Column(column)) = scope.look_up(name, member)
            && (column.is_mostly_dates() || column.len() > 0 && column.dates().is_ok())
        {
            return Some(tree);
        }
    }
    // Other forms, such as 1/2/2000, are as likely to be arithmetic.
    let is_iso = date.split('-').map(str::len).eq([4, 2, 2]);
    if let Some(remarks) = scope.remarks().filter(|_| is_iso) {
        remarks.add(Remark::Reading, date.clone(), message!("cells-date-subtracted", date = date));
    }
    None
}

/// A comparison or a difference of a column and a date; `None` if the operands are anything else.
pub fn beside_column(
    operation: Binary,
    left: &Value,
    right: &Value,
    remarks: Option<&Remarks>,
) -> Option<Result<Value, Fault>> {
    let (column, other, is_first) = match (left, right) {
        (Value::Column(column), other) => (column, other, true),
        (other, Value::Column(column)) => (column, other, false),
        _ => return None,
    };
    if !operation.is_comparison() && operation != Binary::Subtract {
        return None;
    }
    let apply = |own: f64, fixed: f64| if is_first { operation.apply(own, fixed) } else { operation.apply(fixed, own) };
    let fixed = match other {
        Value::Text(text) if operation.is_comparison() && text.contains(':') => {
            let instant = When::of_literal(text, column.date_order().ok()?)?.map(|date| date.day() + time_in(text));
            return Some(
                instant.and_then(|fixed| Ok(column.instants()?.into_iter().map(|own| apply(own, fixed)).collect())),
            );
        }
        Value::Text(text) => written_date(operation, column, text)?,
        Value::Scalar(term) if operation.is_comparison() => {
            let number = term.constant()?;
            if let (Some(remarks), Some(doubt)) = (remarks, doubt_on_year(column, number, &apply)) {
                remarks.add(Remark::Reading, format!("{} year", column.subject()), doubt);
            }
            Ok(number_as_date(column, number)?)
        }
        _ => return None,
    };
    Some(fixed.and_then(|fixed| {
        let result = |when: &Option<When>| match *when {
            None => f64::NAN,
            // A bare year lies on both sides of a day within it.
            Some(year @ When::Year(_)) if operation.is_comparison() => {
                let last_day = When::of_day(year.days().end - 1.0);
                let [first, last] = [year, last_day].map(|end| apply(end.as_number(), fixed));
                if first == last { first } else { f64::NAN }
            }
            Some(when) => apply(when.as_number(), fixed),
        };
        Ok(column.dates()?.iter().map(result).collect())
    }))
}

/// The `text` as a year with its fraction, if it is a date.
fn written_date(operation: Binary, column: &Column, text: &str) -> Option<Result<f64, Fault>> {
    let date = When::of_literal(text, None)?;
    // A column with other words in it can still be searched for the same text.
    if matches!(operation, Binary::Equal | Binary::NotEqual) && column.dates().is_err() {
        return None;
    }
    let in_order_of_column = |fault| When::of_literal(text, column.date_order()?).unwrap_or(Err(fault));
    Some(date.or_else(in_order_of_column).map(When::as_number))
}

/// Why a comparison of `column` with a whole `year` may not mean what it seems to.
fn doubt_on_year(column: &Column, year: f64, compare: &dyn Fn(f64, f64) -> f64) -> Option<Message> {
    if !YEARS.contains(&year) || year.fract() != 0.0 {
        return None;
    }
    let header = &column.header;
    if !column.is_mostly_dates() && !column.counts_dates() {
        return column
            .has_digits_of_dates()
            .then(|| message!("cells-digits-beside-year", header = header, year = year));
    }
    let dates = column.dates().ok()?.iter().flatten().map(|when| when.as_number());
    let count = dates.filter(|date| compare(*date, year) != compare(date.floor(), year)).count();
    (count > 0).then(|| message!("cells-year-is-its-first-day", header = header, year = year, count = count))
}

/// A year beside a column such as 19921001, or such a number beside written dates, as a year with its fraction.
fn number_as_date(column: &Column, number: f64) -> Option<f64> {
    if YEARS.contains(&number) {
        return (!column.is_mostly_dates() && column.counts_dates()).then_some(number);
    }
    let is_date = YEARS_MONTHS_DAYS.contains(&number) && column.is_mostly_dates();
    When::of_number(number).filter(|_| is_date).map(When::as_number)
}
