//! Horizontal bars for shares of a whole, such as importance factors.

use super::{Drawing, WIDTH, shortened, text_width};
use crate::numeric::sorting::sort_by;
use crate::report::language::tr;
use crate::report::number::percent;

/// The last of them gathers any others.
const MOST_GROUPS: usize = 15;
/// In characters.
const LONGEST_NAME: usize = 28;
/// The height of one bar with the gap under it, in pixels.
const BAR: f64 = 18.0;

/// A name, and its share of each kind.
type Group = (String, Vec<f64>);

fn largest((_, shares): &Group) -> f64 {
    shares.iter().copied().fold(0.0, f64::max)
}

/// One group of bars a name, largest first, with one bar for each of the `kinds`.
pub fn bars(kinds: &[String], mut groups: Vec<Group>) -> Option<Drawing> {
    sort_by(&mut groups, |a, b| largest(b).total_cmp(&largest(a)));
    if groups.len() > MOST_GROUPS {
        let rest = groups.split_off(MOST_GROUPS - 1);
        let sums = (0..kinds.len()).map(|kind| rest.iter().map(|(_, shares)| shares[kind]).sum()).collect();
        groups.push((tr!("figure-other-bars", count = rest.len()), sums));
    }
    let full = groups.iter().map(largest).fold(0.0, f64::max);
    if groups.len() < 2 || full <= 0.0 {
        return None;
    }
    let has_legend = kinds.len() > 1;
    let left = 20.0 + groups.iter().map(|(name, _)| text_width(&shortened(name, LONGEST_NAME))).fold(0.0, f64::max);
    let top = if has_legend { 34.0 } else { 10.0 };
    let pitch = BAR * kinds.len() as f64 + 8.0;
    let bottom = top + pitch * groups.len() as f64;
    let mut drawing = Drawing::new(bottom + 4.0);
    if has_legend {
        draw_legend(&mut drawing, kinds, left);
    }
    for (index, (name, shares)) in groups.iter().enumerate() {
        let y = top + pitch * index as f64;
        drawing.text((left - 8.0, y + 0.5 * pitch), &shortened(name, LONGEST_NAME), "end");
        for (kind, share) in shares.iter().enumerate() {
            let end = left + (WIDTH - left - 70.0) * share.max(0.0) / full;
            let y = y + BAR * kind as f64;
            let hover = format!("{name}, {}: {}", kinds[kind], percent(*share, 2));
            drawing.rectangle((left, y), (end, y + BAR - 2.0), &format!("bar c{kind}"), &hover);
            drawing.text((end + 6.0, y + 12.5), &percent(*share, 1), "tick");
        }
    }
    drawing.line([(left, top - 4.0), (left, bottom - 4.0)], "axis");
    Some(drawing)
}

fn draw_legend(drawing: &mut Drawing, kinds: &[String], left: f64) {
    for (kind, name) in kinds.iter().enumerate() {
        let x = left + 150.0 * kind as f64;
        drawing.rectangle((x, 10.0), (x + 22.0, 20.0), &format!("bar c{kind}"), "");
        drawing.text((x + 27.0, 19.0), name, "");
    }
}
