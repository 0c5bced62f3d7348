//! Figures as lists of shapes, which `figure.svg` writes out. Colours and strokes are classes in `figure.css`.

mod bars;
mod chart;
mod density;
mod frame;
mod scale;
mod series;

use serde::Serialize;

pub use self::bars::bars;
pub use self::chart::Chart;
pub use self::density::density;
pub use self::scale::{Axis, extent};
pub use self::series::{Mark, Series, colour};
use crate::diagnostic::without_control_characters;

/// Of a figure, in pixels.
pub const WIDTH: f64 = 760.0;
/// A generous mean width of a character, in pixels, by which labels are kept apart.
const CHARACTER: f64 = 7.2;
/// In characters.
const LONGEST_HOVER: usize = 200;
const LONGEST_TEXT: usize = 100;

pub type Point = (f64, f64);

/// Lifts the pen between two lines or outlines.
pub const GAP: Point = (f64::NAN, f64::NAN);

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Shape {
    Path { d: String, class: String, hover: String },
    Text { x: String, y: String, text: String, class: String, turned: bool },
}

/// Shapes in the order in which they are painted, with y downwards.
#[derive(Serialize)]
pub struct Drawing {
    width: u32,
    height: u32,
    shapes: Vec<Shape>,
}

/// To a tenth, and without a sign on zero.
fn pixel(x: f64) -> String {
    ((10.0 * x.clamp(-1e5, 1e5)).round() / 10.0 + 0.0).to_string()
}

fn text_width(text: &str) -> f64 {
    CHARACTER * text.chars().count() as f64
}

fn shortened(text: &str, most: usize) -> String {
    let text = without_control_characters(text);
    if text.chars().count() <= most { text } else { text.chars().take(most - 1).chain(['…']).collect() }
}

/// A path through the points; it lifts the pen at a point that is not finite.
fn path_through(points: impl IntoIterator<Item = Point>) -> String {
    let mut path = String::new();
    let mut last: Option<String> = None;
    for (x, y) in points {
        if !x.is_finite() || !y.is_finite() {
            last = None;
            continue;
        }
        let here = format!("{} {}", pixel(x), pixel(y));
        if last.as_ref() != Some(&here) {
            path.push(if last.is_some() { 'L' } else { 'M' });
            path.push_str(&here);
        }
        last = Some(here);
    }
    path
}

impl Drawing {
    pub fn new(height: f64) -> Self {
        Self { width: WIDTH as u32, height: height.ceil() as u32, shapes: Vec::new() }
    }

    fn path(&mut self, d: String, class: &str, hover: &str) {
        if !d.is_empty() {
            self.shapes.push(Shape::Path { d, class: class.into(), hover: shortened(hover, LONGEST_HOVER) });
        }
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, class: &str) {
        self.path(path_through(points), class, "");
    }

    /// A `GAP` starts another outline.
    pub fn area(&mut self, points: impl IntoIterator<Item = Point>, class: &str, hover: &str) {
        let outline = path_through(points);
        if !outline.is_empty() {
            self.path(outline + "Z", class, hover);
        }
    }

    pub fn rectangle(&mut self, (left, top): Point, (right, bottom): Point, class: &str, hover: &str) {
        self.area([(left, top), (right, top), (right, bottom), (left, bottom)], class, hover);
    }

    /// One of six shapes, so that series differ by more than colour.
    pub fn marker(&mut self, (x, y): Point, shape: usize, class: &str, hover: &str) {
        const OUTLINES: [&str; 6] = [
            "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
            "m-2.7-2.7h5.4v5.4h-5.4z",
            "m0-3.8 3.5 6.2h-7z",
            "m0-3.8 3.8 3.8-3.8 3.8-3.8-3.8z",
            "m0 3.8 3.5-6.2h-7z",
            "m-1.2-3.6h2.4v2.4h2.4v2.4h-2.4v2.4h-2.4v-2.4h-2.4v-2.4h2.4z",
        ];
        self.path(format!("M{} {}{}", pixel(x), pixel(y), OUTLINES[shape % OUTLINES.len()]), class, hover);
    }

    /// The class holds `middle` or `end` for other anchors than the start.
    pub fn text(&mut self, (x, y): Point, text: &str, class: &str) {
        let text = shortened(text, LONGEST_TEXT);
        let turned = class.contains("turned");
        self.shapes.push(Shape::Text { x: pixel(x), y: pixel(y), text, class: class.into(), turned });
    }
}
