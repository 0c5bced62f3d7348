//! A series of any length, thinned to what a figure can show.

use super::series::{Series, greatest, least};
use crate::cells::When;
use crate::numeric::math::round_significant;
use crate::numeric::sorting::sort_by_number;

/// The record is cut into so many slices, each about two pixels wide.
const SLICES: f64 = 350.0;
/// More peaks would hide each other.
const MOST_PEAKS: usize = 300;
/// A year with so many digits is good to a minute.
const DIGITS_OF_A_TIME: usize = 10;

/// A time in days since 1970, as a year with its fraction.
pub fn in_years(time: f64) -> f64 {
    let year = When::year_of(time);
    let days = When::Year(year).days();
    round_significant(f64::from(year) + (time - days.start) / (days.end - days.start), DIGITS_OF_A_TIME)
}

/// For each stretch without a visible gap, the lowest and the highest reading of each slice.
pub fn of(series: &Series) -> Vec<Vec<[f64; 2]>> {
    let width = (series.last() - series.first()) / SLICES;
    let visible_gap = width.max(1.5 * series.step);
    let mut stretches = Vec::new();
    for mut rest in series.readings.chunk_by(|a, b| b[0] - a[0] <= visible_gap) {
        let mut points = Vec::new();
        while let Some([start, _]) = rest.first() {
            let (slice, later) = rest.split_at(rest.partition_point(|reading| reading[0] <= start + width));
            let mut ends = [least(slice), greatest(slice)];
            sort_by_number(&mut ends, |reading| reading[0]);
            points.extend(ends.map(|[time, value]| [in_years(time), value]));
            rest = later;
        }
        points.dedup();
        stretches.push(points);
    }
    stretches
}

/// The highest of some peaks, in the order of time.
pub fn highest(peaks: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut shown = peaks.to_vec();
    sort_by_number(&mut shown, |peak| -peak[1]);
    shown.truncate(MOST_PEAKS);
    sort_by_number(&mut shown, |peak| peak[0]);
    shown.iter().map(|[time, value]| [in_years(*time), *value]).collect()
}
