//! Reads the dates and the values, and says what is odd about them.

use std::borrow::Cow;

use super::series::Series;
use crate::cells::When;
use crate::diagnostic::{Checked, fault};
use crate::formula::Value;
use crate::message::{Message, message};
use crate::results::Warning;
use crate::systems::inputs::Inputs;

/// In days. Readings further apart leave nothing to choose within a year.
const LONGEST_STEP: f64 = 200.0;
/// The hour that comes twice when the clocks go back makes a smaller share of the readings than this.
const SHARE_OF_CLOCK_CHANGES: f64 = 5e-4;
const SECONDS_A_DAY: f64 = 86_400.0;

pub fn series(inputs: &Inputs, dates: &Value, values: &Value) -> Checked<Series> {
    let instants = instants(inputs, dates);
    let numbers = numbers(inputs, values)?;
    let instants = instants?;
    if numbers.len() != instants.len() {
        let fault = fault!(
            "records-rows-differ",
            key = "value",
            count = numbers.len(),
            other = "date",
            expected = instants.len()
        );
        return inputs.refuse("value", fault);
    }
    if let Some(row) = numbers.iter().position(|number| number.is_infinite()) {
        return inputs.refuse("value", fault!("extremes-infinite", place = located(values, row)));
    }
    let mut readings = Vec::with_capacity(numbers.len());
    for (instant, number) in instants.iter().zip(numbers.iter()) {
        if !instant.is_nan() && !number.is_nan() {
            readings.push([*instant, *number]);
        }
    }
    let Some(mut series) = Series::new(readings) else { return inputs.refuse("value", fault!("extremes-no-reading")) };
    if series.step > LONGEST_STEP {
        return inputs.refuse("date", fault!("extremes-yearly-already", days = series.step));
    }
    let name = inputs.name();
    let warnings = [
        empty_cells(name, "date", dates, &instants),
        empty_cells(name, "value", values, &numbers),
        repeated_dates(name, &series),
        coarse_readings(name, &series),
    ];
    series.warnings = warnings.into_iter().flatten().collect();
    Ok(series)
}

fn numbers<'v>(inputs: &Inputs, values: &'v Value) -> Checked<Cow<'v, [f64]>> {
    match values {
        Value::Column(column) => column.numbers().map(Cow::Borrowed).map_err(|fault| inputs.report("value", fault)),
        _ => inputs.numbers("value", values.clone()).map(Cow::Owned),
    }
}

/// In days since 1970; NaN for an empty cell.
fn instants(inputs: &Inputs, dates: &Value) -> Checked<Vec<f64>> {
    if let Value::Column(column) = dates {
        return column.instants().map_err(|fault| inputs.report("date", fault));
    }
    let mut instants = inputs.numbers("date", dates.clone())?;
    for (row, number) in instants.iter_mut().enumerate().filter(|(_, number)| !number.is_nan()) {
        let Some(instant) = instant_of(*number) else {
            return inputs.refuse("date", fault!("extremes-not-a-date", value = *number, row = row + 1));
        };
        *number = instant;
    }
    Ok(instants)
}

/// Of a computed date: a year with its fraction, as formulas see a date, or any number that a cell could hold.
fn instant_of(number: f64) -> Option<f64> {
    let days = When::of_number(number.floor())?.days();
    let within = number.fract() * (days.end - days.start);
    // To the second, so that rounding cannot move a midnight into the day before.
    Some(days.start + (within * SECONDS_A_DAY).round() / SECONDS_A_DAY)
}

fn located(source: &Value, row: usize) -> Message {
    match source {
        Value::Column(column) => column.locate(row),
        _ => message!("extremes-row", row = row + 1),
    }
}

fn empty_cells(name: &str, key: &str, source: &Value, numbers: &[f64]) -> Option<Warning> {
    let first = numbers.iter().position(|number| number.is_nan())?;
    let count = numbers.iter().filter(|number| number.is_nan()).count();
    let message =
        message!("extremes-rows-dropped", name = name, count = count, key = key, first = located(source, first));
    Some(Warning::new("rows_dropped", message))
}

/// Times at which readings disagree: the sign of two stations in one table.
fn repeated_dates(name: &str, series: &Series) -> Option<Warning> {
    let at_one_time = series.readings.chunk_by(|a, b| a[0] == b[0]);
    let mut disputed = at_one_time.filter(|same| same.iter().any(|reading| reading[1] != same[0][1]));
    let first = disputed.next()?[0][0];
    let count = 1 + disputed.count();
    let has_times_of_day = series.readings.iter().any(|[instant, _]| instant.fract() != 0.0);
    if has_times_of_day && (count as f64) < SHARE_OF_CLOCK_CHANGES * series.readings.len() as f64 {
        return None;
    }
    let message = message!("extremes-repeated-dates", name = name, count = count, first = When::text_of(first));
    Some(Warning::new("repeated_dates", message))
}

fn coarse_readings(name: &str, series: &Series) -> Option<Warning> {
    let message = message!("extremes-coarse", name = name, days = series.step);
    (series.step > 1.0).then(|| Warning::new("coarse_record", message))
}
