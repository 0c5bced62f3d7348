//! A small plot of a variable's law.

use super::{Drawing, extent, shortened};
use crate::report::number::{percent, trimmed};
use crate::results::Density;

// In pixels.
const WIDTH: f64 = 176.0;
const BASE: f64 = 72.0;
const PEAK_HEIGHT: f64 = 50.0;
/// In characters.
const LONGEST_TITLE: usize = 23;

/// `None` if the law has no width or no height.
pub fn density(title: &str, density: &Density, hover: &str) -> Option<Drawing> {
    let (low, high) = extent(density.points.iter().map(|point| point[0]));
    let (_, peak) = extent(density.points.iter().map(|point| point[1]));
    if high <= low || peak <= 0.0 {
        return None;
    }
    let place = |[x, y]: [f64; 2]| (8.0 + (WIDTH - 16.0) * (x - low) / (high - low), BASE - PEAK_HEIGHT * y / peak);
    let mut drawing = Drawing { width: WIDTH as u32, ..Drawing::new(BASE + 20.0) };
    if density.discrete {
        for point in &density.points {
            let (x, y) = place(*point);
            let hover = format!("{}: {}", trimmed(point[0], 5), percent(point[1], 1));
            drawing.rectangle((x - 1.2, y), (x + 1.2, BASE), "bar c0", &hover);
        }
    } else {
        let outline = [[low, 0.0]].into_iter().chain(density.points.iter().copied()).chain([[high, 0.0]]);
        drawing.area(outline.map(place), "area c0 outlined", hover);
    }
    drawing.line([(4.0, BASE), (WIDTH - 4.0, BASE)], "axis");
    drawing.text((0.5 * WIDTH, 14.0), &shortened(title, LONGEST_TITLE), "middle");
    // Enough digits to tell the two ends apart.
    let digits = (2.5 + libm::log10(high.abs().max(low.abs()) / (high - low))).clamp(3.0, 6.0) as usize;
    drawing.text((4.0, BASE + 15.0), &trimmed(low, digits), "tick small");
    drawing.text((WIDTH - 4.0, BASE + 15.0), &trimmed(high, digits), "tick small end");
    Some(drawing)
}
