//! Horizontal bars for shares of a whole, such as importance factors.

use super::{Drawing, WIDTH, shortened, text_width};
use crate::report::language::tr;
use crate::report::number::percent;

const MOST_BARS: usize = 15;
const BAR: f64 = 18.0;

/// One group of bars a name, largest first, with one bar for each of the `kinds`.
pub fn bars(kinds: &[&str], mut rows: Vec<(String, Vec<f64>)>) -> Option<Drawing> {
    let largest = |shares: &[f64]| shares.iter().copied().fold(0.0, f64::max);
    rows.sort_by(|a, b| largest(&b.1).total_cmp(&largest(&a.1)));
    if rows.len() > MOST_BARS {
        let rest = rows.split_off(MOST_BARS - 1);
        let sums = (0..kinds.len()).map(|kind| rest.iter().map(|row| row.1[kind]).sum()).collect();
        rows.push((tr!("{} others", rest.len()), sums));
    }
    let full = rows.iter().map(|row| largest(&row.1)).fold(0.0, f64::max);
    if rows.len() < 2 || full <= 0.0 {
        return None;
    }
    let left = 20.0 + rows.iter().map(|row| text_width(&shortened(&row.0, 28))).fold(0.0, f64::max);
    let top = if kinds.len() > 1 { 34.0 } else { 10.0 };
    let pitch = BAR * kinds.len() as f64 + 8.0;
    let mut drawing = Drawing::new(top + pitch * rows.len() as f64 + 4.0);
    for (kind, name) in kinds.iter().enumerate().filter(|_| kinds.len() > 1) {
        let x = left + 150.0 * kind as f64;
        drawing.rectangle((x, 10.0), (x + 22.0, 20.0), &format!("bar c{kind}"), "");
        drawing.text((x + 27.0, 19.0), name, "");
    }
    for (index, (name, shares)) in rows.iter().enumerate() {
        let y = top + pitch * index as f64;
        drawing.text((left - 8.0, y + 0.5 * pitch), &shortened(name, 28), "end");
        for (kind, share) in shares.iter().enumerate() {
            let end = left + (WIDTH - left - 70.0) * share.max(0.0) / full;
            let y = y + BAR * kind as f64;
            let hover = format!("{name}, {}: {}", kinds[kind], percent(*share, 2));
            drawing.rectangle((left, y), (end, y + BAR - 2.0), &format!("bar c{kind}"), &hover);
            drawing.text((end + 6.0, y + 12.5), &percent(*share, 1), "tick");
        }
    }
    drawing.line([(left, top - 4.0), (left, top + pitch * rows.len() as f64 - 4.0)], "axis");
    Some(drawing)
}
