//! One curve, area or set of dots of a chart.

use super::frame::Frame;
use super::{Drawing, Point};
use crate::report::number::{separator, value};

/// The classes `c0` to `c5` of `figure.css`.
const COLOURS: usize = 6;

/// The class that colours series number `index`.
pub fn colour(index: usize) -> String {
    format!("c{}", index % COLOURS)
}

/// How the points of a series are drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    Dots,
    LineAndDots,
    /// A closed outline, filled.
    Area,
    /// A level across the whole chart, at each point's y.
    Level,
}

pub struct Series {
    /// Empty for one that stays out of the legend.
    pub label: String,
    pub mark: Mark,
    pub points: Vec<Point>,
    /// Classes of `figure.css`.
    pub class: String,
    /// Of its dots.
    pub shape: usize,
    /// What the area, or each dot, shows on hover, instead of its coordinates.
    pub hovers: Vec<String>,
}

impl Series {
    pub fn new(label: impl Into<String>, mark: Mark, class: &str, points: impl IntoIterator<Item = Point>) -> Self {
        let points = points.into_iter().collect();
        Self { label: label.into(), mark, points, class: class.into(), shape: 0, hovers: Vec::new() }
    }

    /// In the colour and shape of series number `index`; dashed on the second round of the colours.
    pub fn numbered(
        label: impl Into<String>,
        mark: Mark,
        index: usize,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let dashes = if index % (2 * COLOURS) >= COLOURS { " dashed" } else { "" };
        Self::new(label, mark, &(colour(index) + dashes), points).with_shape(index)
    }

    /// The area between two curves, from each x with its low and high end.
    pub fn band(label: impl Into<String>, class: &str, ranges: impl IntoIterator<Item = (f64, [f64; 2])>) -> Self {
        let ranges: Vec<_> = ranges.into_iter().collect();
        Self::new(label, Mark::Area, class, outline(&ranges))
    }

    /// A line across the whole chart.
    pub fn level(label: impl Into<String>, class: &str, y: f64) -> Self {
        Self::new(label, Mark::Level, class, [(f64::NAN, y)])
    }

    /// A thin line at y = 0, which also keeps zero on the axis.
    pub fn zero_line() -> Self {
        Self::level("", "muted thin", 0.0)
    }

    pub fn with_shape(self, shape: usize) -> Self {
        Self { shape, ..self }
    }

    pub fn with_hovers(self, hovers: Vec<String>) -> Self {
        Self { hovers, ..self }
    }

    fn hover(&self, index: usize) -> String {
        if let Some(hover) = self.hovers.get(index) {
            return hover.clone();
        }
        let (x, y) = self.points[index];
        format!("{} ({}{}{})", self.label, value(x), separator(), value(y)).trim().into()
    }

    fn class_of(&self, kind: &str) -> String {
        format!("{kind} {}", self.class)
    }

    fn has_dots(&self) -> bool {
        matches!(self.mark, Mark::Dots | Mark::LineAndDots)
    }

    /// `pixels` are the places of its points.
    pub(super) fn draw(&self, drawing: &mut Drawing, frame: &Frame, pixels: &[Point]) {
        /// A line through more points is drawn without its dots.
        const MOST_DOTS_ON_A_LINE: usize = 80;
        match self.mark {
            Mark::Area => {
                let hover = self.hovers.first().unwrap_or(&self.label);
                drawing.area(pixels.iter().map(|pixel| frame.clamp(*pixel)), &self.class_of("area"), hover);
            }
            Mark::Level => {
                let mut across = Vec::new();
                for &(_, y) in pixels {
                    across.extend([(frame.left, y), (frame.right, y), (f64::NAN, y)]);
                }
                drawing.line(frame.clip(&across), &self.class_of("line"));
            }
            Mark::Line | Mark::LineAndDots => drawing.line(frame.clip(pixels), &self.class_of("line")),
            Mark::Dots => {}
        }
        let is_named_line = self.mark == Mark::Line && !self.label.is_empty();
        let is_crowded_line = self.mark == Mark::LineAndDots && pixels.len() > MOST_DOTS_ON_A_LINE;
        if is_named_line || is_crowded_line {
            self.draw_unseen_dots(drawing, frame, pixels);
        } else if self.has_dots() {
            self.draw_dots(drawing, frame, pixels);
        }
    }

    /// They show when the pointer is over them.
    fn draw_unseen_dots(&self, drawing: &mut Drawing, frame: &Frame, pixels: &[Point]) {
        const MOST_DOTS: usize = 24;
        let class = self.class_of("dot unseen");
        let stride = pixels.len().div_ceil(MOST_DOTS).max(1);
        for (index, &pixel) in pixels.iter().enumerate().step_by(stride) {
            if frame.holds(pixel) {
                drawing.marker(pixel, 0, &class, &self.hover(index));
            }
        }
    }

    fn draw_dots(&self, drawing: &mut Drawing, frame: &Frame, pixels: &[Point]) {
        /// More dots than this hide each other and swell the file, so they are thinned.
        const MOST_DOTS: usize = 400;
        /// Between thinned dots, in pixels.
        const LEAST_DISTANCE: f64 = 4.0;
        let class = self.class_of("dot");
        let mut last = (f64::NAN, f64::NAN);
        for (index, &pixel) in pixels.iter().enumerate() {
            let distance = (pixel.0 - last.0).abs() + (pixel.1 - last.1).abs();
            let is_hidden = pixels.len() > MOST_DOTS && distance < LEAST_DISTANCE;
            if frame.holds(pixel) && !is_hidden {
                last = pixel;
                drawing.marker(pixel, self.shape, &class, &self.hover(index));
            }
        }
    }

    /// Its sample in the legend, from the start of a line of text.
    pub(super) fn draw_sample(&self, drawing: &mut Drawing, (x, y): Point) {
        match self.mark {
            Mark::Area => drawing.rectangle((x, y - 9.0), (x + 22.0, y + 1.0), &self.class_of("area"), ""),
            Mark::Dots => {}
            _ => drawing.line([(x, y - 4.0), (x + 22.0, y - 4.0)], &self.class_of("line")),
        }
        if self.has_dots() {
            drawing.marker((x + 11.0, y - 4.0), self.shape, &self.class_of("dot"), "");
        }
    }
}

/// Along the high ends, and back along the low ones.
fn outline(ranges: &[(f64, [f64; 2])]) -> Vec<Point> {
    let upper = ranges.iter().map(|&(x, [_, high])| (x, high));
    let lower = ranges.iter().rev().map(|&(x, [low, _])| (x, low));
    upper.chain(lower).collect()
}
