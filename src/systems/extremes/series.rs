//! Readings in the order of time, and the days that they cover. Times are in days since 1970.

use crate::numeric::sorting::sort_numbers;
use crate::numeric::summary::sorted_quantile;
use crate::results::Warning;

/// An interval within this share of the usual one is that one: months, and thirds of months, differ in length.
const STEP_TOLERANCE: f64 = 0.25;
/// Readings have a step of several days only if this share of their intervals keep to it. Else they have gaps.
const REGULAR_SHARE: f64 = 0.8;
/// Thresholds of interest start about at this quantile of the readings.
const HIGH_QUANTILE: f64 = 0.9;
/// That quantile is taken from about so many readings.
const READINGS_FOR_QUANTILE: usize = 20_000;

pub struct Series {
    /// Each time with its value. There is at least one.
    pub readings: Vec<[f64; 2]>,
    /// Each day that has a reading, with the number of days for which it stands.
    pub days: Vec<[f64; 2]>,
    /// The usual number of days between readings; 1 for daily or finer ones.
    pub step: f64,
    /// A level that few readings exceed.
    pub high_level: f64,
    pub warnings: Vec<Warning>,
}

impl Series {
    /// `None` if there is no reading.
    pub fn new(mut readings: Vec<[f64; 2]>) -> Option<Self> {
        if readings.is_empty() {
            return None;
        }
        // In place, since they may be millions; and by value too, so that the order of the rows changes nothing.
        readings.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let days = distinct_days(&readings);
        let step = usual_step(&days);
        let high_level = high_level(&readings);
        Some(Self { readings, days: with_spans(&days, step), step, high_level, warnings: Vec::new() })
    }

    pub fn first(&self) -> f64 {
        self.readings[0][0]
    }

    pub fn last(&self) -> f64 {
        self.readings[self.readings.len() - 1][0]
    }

    pub fn days_on_record(&self) -> f64 {
        self.days.iter().map(|[_, span]| span).sum()
    }
}

fn distinct_days(readings: &[[f64; 2]]) -> Vec<f64> {
    let mut days = Vec::new();
    let mut next_midnight = f64::NEG_INFINITY;
    for [time, _] in readings {
        if *time >= next_midnight {
            days.push(time.floor());
            next_midnight = time.floor() + 1.0;
        }
    }
    days
}

fn keeps_to(step: f64, interval: f64) -> bool {
    (interval - step).abs() <= STEP_TOLERANCE * step
}

fn usual_step(days: &[f64]) -> f64 {
    let mut intervals: Vec<f64> = days.windows(2).map(|pair| pair[1] - pair[0]).collect();
    sort_numbers(&mut intervals);
    let Some(&median) = intervals.get(intervals.len() / 2) else { return 1.0 };
    let regular = intervals.iter().filter(|interval| keeps_to(median, **interval)).count();
    if regular as f64 >= REGULAR_SHARE * intervals.len() as f64 { median } else { 1.0 }
}

/// A day stands for those until the next, or for one step if a gap follows.
fn with_spans(days: &[f64], step: f64) -> Vec<[f64; 2]> {
    let mut spans = Vec::with_capacity(days.len());
    for (index, day) in days.iter().enumerate() {
        let interval = days.get(index + 1).map_or(step, |next| next - day);
        spans.push([*day, if keeps_to(step, interval) { interval } else { interval.min(step) }]);
    }
    spans
}

fn high_level(readings: &[[f64; 2]]) -> f64 {
    let stride = readings.len().div_ceil(READINGS_FOR_QUANTILE);
    let mut values: Vec<f64> = readings.iter().step_by(stride).map(|[_, value]| *value).collect();
    sort_numbers(&mut values);
    sorted_quantile(&values, HIGH_QUANTILE)
}

/// The first of the readings with the greatest value, of which there is at least one.
pub fn greatest(readings: &[[f64; 2]]) -> [f64; 2] {
    readings.iter().fold(readings[0], |best, reading| if reading[1] > best[1] { *reading } else { best })
}

/// The same for the least value.
pub fn least(readings: &[[f64; 2]]) -> [f64; 2] {
    readings.iter().fold(readings[0], |best, reading| if reading[1] < best[1] { *reading } else { best })
}
