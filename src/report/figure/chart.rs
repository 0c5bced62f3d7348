//! Charts with two axes and a legend.

use super::scale::{Axis, Scale};
use super::{Drawing, Point, WIDTH, shortened, text_width};
use crate::report::language::tr;
use crate::report::number::value;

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
    pub shape: usize,
    /// What the area, or each dot, shows on hover, instead of its coordinates.
    pub hovers: Vec<String>,
}

impl Series {
    pub fn new(label: impl Into<String>, mark: Mark, class: &str, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            label: label.into(),
            mark,
            points: points.into_iter().collect(),
            class: class.into(),
            shape: 0,
            hovers: Vec::new(),
        }
    }

    /// In the colour and shape of series number `index`.
    pub fn numbered(
        label: impl Into<String>,
        mark: Mark,
        index: usize,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let dashes = if index % 12 >= 6 { " dashed" } else { "" };
        Self { shape: index, ..Self::new(label, mark, &format!("c{}{dashes}", index % 6), points) }
    }

    /// The area between two curves, from (x, low, high).
    pub fn band(label: impl Into<String>, class: &str, points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let points: Vec<_> = points.into_iter().collect();
        let outline = points.iter().map(|p| (p.0, p.2)).chain(points.iter().rev().map(|p| (p.0, p.1)));
        Self::new(label, Mark::Area, class, outline)
    }

    fn hover(&self, index: usize) -> String {
        let (x, y) = self.points[index];
        let coordinates = || format!("{} ({}{}{})", self.label, value(x), tr!(", "), value(y)).trim().to_string();
        self.hovers.get(index).cloned().unwrap_or_else(coordinates)
    }

    pub fn level(label: impl Into<String>, class: &str, y: f64) -> Self {
        Self::new(label, Mark::Level, class, [(f64::NAN, y)])
    }
}

pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Names of places along the x axis, written upright above the plot.
    pub landmarks: Vec<(f64, String)>,
    /// Short texts at points of the plot; one that would overlap an earlier one is left out.
    pub notes: Vec<(Point, String)>,
    pub height: f64,
    /// Whether a unit has the same length on both axes, which must then have their ranges set.
    pub to_scale: bool,
}

const LEGEND_ROW: f64 = 19.0;

struct Frame {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Frame {
    fn holds(&self, (x, y): Point) -> bool {
        (self.left - 0.5..=self.right + 0.5).contains(&x) && (self.top - 0.5..=self.bottom + 0.5).contains(&y)
    }

    fn clamp(&self, (x, y): Point) -> Point {
        (x.clamp(self.left, self.right), y.clamp(self.top, self.bottom))
    }

    /// The parts of a line inside the frame (Liang and Barsky), with a NaN point between them.
    fn clip(&self, points: &[Point]) -> Vec<Point> {
        let mut clipped = Vec::new();
        for pair in points.windows(2) {
            let (x, y) = pair[0];
            let dx = pair[1].0 - pair[0].0;
            let dy = pair[1].1 - pair[0].1;
            let sides = [(-dx, x - self.left), (dx, self.right - x), (-dy, y - self.top), (dy, self.bottom - y)];
            let (enter, leave) = sides.into_iter().fold((0f64, 1f64), |(enter, leave), (speed, room)| match speed {
                0.0 if room < -0.5 => (1.0, 0.0),
                0.0 => (enter, leave),
                _ if speed < 0.0 => (enter.max((room + 0.01) / speed), leave),
                _ => (enter, leave.min((room + 0.01) / speed)),
            });
            let is_visible = enter <= leave && (dx + dy).is_finite();
            if is_visible {
                clipped.extend([enter, leave].map(|share| (x + share * dx, y + share * dy)));
            }
            if !is_visible || leave < 1.0 {
                clipped.push((f64::NAN, f64::NAN));
            }
        }
        clipped
    }
}

impl Chart {
    pub fn new(x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { x, y, series, landmarks: Vec::new(), notes: Vec::new(), height: 290.0, to_scale: false }
    }

    /// `None` if no series has a point to show.
    pub fn draw(&self) -> Option<Drawing> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        points().find(|(x, y)| (self.x.transformed(*x) + self.y.transformed(*y)).is_finite())?;
        let y = Scale::fit(&self.y, points().map(|point| point.1), (self.height / 36.0).max(3.0), true)?;
        let x = Scale::fit(&self.x, points().map(|point| point.0), 9.0, false)?;
        let left = 34.0 + y.ticks.iter().map(|tick| text_width(&tick.1)).fold(10.0, f64::max);
        let mut width = WIDTH - 30.0 - left;
        let mut height = self.height;
        if self.to_scale {
            let aspect = (y.high - y.low) / (x.high - x.low);
            (width, height) = (width.min(height / aspect), height.min(width * aspect));
        }
        let legend = self.legend_places(left);
        let landmarks: Vec<(f64, String)> = self.landmarks.iter().map(|(x, name)| (*x, shortened(name, 22))).collect();
        let above = landmarks.iter().map(|(_, name)| 0.85 * text_width(name) + 8.0).fold(0.0, f64::max);
        let top = 14.0 + legend.last().map_or(0.0, |(_, place)| place.1) + above;
        let frame = Frame { left, right: left + width, top, bottom: top + height };
        let place = |(a, b): Point| {
            (left + width * x.share(self.x.transformed(a)), frame.bottom - height * y.share(self.y.transformed(b)))
        };

        let mut drawing = Drawing::new(frame.bottom + 46.0);
        self.draw_axes(&mut drawing, &frame, &x, &y);
        for series in &self.series {
            self.draw_series(
                &mut drawing,
                &frame,
                series,
                &series.points.iter().map(|point| place(*point)).collect::<Vec<_>>(),
            );
        }
        let mut free_from = 0.0;
        for (position, name) in &landmarks {
            let at = place((*position, 1.0)).0;
            let label_at = at.max(free_from);
            if label_at - at < 26.0 && label_at < WIDTH - 10.0 {
                drawing.line([(label_at, top - 6.0), (at, top), (at, frame.bottom)], "leader");
                drawing.text((label_at + 4.0, top - 8.0), name, "turned small");
                free_from = label_at + 14.0;
            }
        }
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for (at, text) in
            self.notes.iter().map(|(point, text)| (place(*point), text)).filter(|note| frame.holds(note.0))
        {
            let half = 0.45 * text_width(text);
            let at = (at.0.min(frame.right - half).max(left + half), (at.1 - 7.0).max(top + 12.0));
            if taken.iter().all(|(other, size)| (other.0 - at.0).abs() > half + size || (other.1 - at.1).abs() > 14.0) {
                drawing.text(at, text, "middle small halo");
                taken.push((at, half));
            }
        }
        for (series, (x, y)) in legend {
            match series.mark {
                Mark::Area => {
                    drawing.rectangle((x, y - 9.0), (x + 22.0, y + 1.0), &format!("area {}", series.class), "")
                }
                Mark::Dots => {}
                _ => drawing.line([(x, y - 4.0), (x + 22.0, y - 4.0)], &format!("line {}", series.class)),
            }
            if matches!(series.mark, Mark::Dots | Mark::LineAndDots) {
                drawing.marker((x + 11.0, y - 4.0), series.shape, &format!("dot {}", series.class), "");
            }
            drawing.text((x + 27.0, y), &shortened(&series.label, 60), "");
        }
        Some(drawing)
    }

    fn legend_places(&self, left: f64) -> Vec<(&Series, Point)> {
        let mut places = Vec::new();
        let mut next = (left, LEGEND_ROW);
        for series in self.series.iter().filter(|series| !series.label.is_empty() && !series.points.is_empty()) {
            let width = 38.0 + text_width(&shortened(&series.label, 60));
            if next.0 + width > WIDTH {
                next = (left, next.1 + LEGEND_ROW);
            }
            places.push((series, next));
            next.0 += width;
        }
        places
    }

    fn draw_axes(&self, drawing: &mut Drawing, frame: &Frame, x: &Scale, y: &Scale) {
        let Frame { left, right, top, bottom } = *frame;
        let mut free_from = 0.0;
        for (position, label) in &x.ticks {
            let at = left + (right - left) * x.share(*position);
            let half = 0.5 * text_width(label);
            drawing.line([(at, top), (at, bottom + 4.0)], "grid");
            if at - half >= free_from && at + half <= WIDTH {
                drawing.text((at, bottom + 18.0), label, "middle tick");
                free_from = at + half + 4.0;
            }
        }
        let mut free_below = f64::INFINITY;
        for (position, label) in &y.ticks {
            let at = bottom - (bottom - top) * y.share(*position);
            drawing.line([(left - 4.0, at), (right, at)], "grid");
            if at <= free_below {
                drawing.text((left - 7.0, at + 4.0), label, "end tick");
                free_below = at - 15.0;
            }
        }
        drawing.line([(left, top), (left, bottom), (right, bottom)], "axis");
        drawing.text((0.5 * (left + right), bottom + 38.0), &shortened(&self.x.title, 80), "middle");
        let room = ((bottom - top + 30.0) / super::CHARACTER) as usize;
        drawing.text((17.0, 0.5 * (top + bottom)), &shortened(&self.y.title, room), "middle turned");
    }

    fn draw_series(&self, drawing: &mut Drawing, frame: &Frame, series: &Series, pixels: &[Point]) {
        /// More dots than this hide each other and swell the file.
        const MOST_DOTS: usize = 400;
        let class = |kind: &str| format!("{kind} {}", series.class);
        match series.mark {
            Mark::Area => drawing.area(
                pixels.iter().map(|pixel| frame.clamp(*pixel)),
                &class("area"),
                series.hovers.first().unwrap_or(&series.label),
            ),
            Mark::Level => {
                let across = pixels.iter().flat_map(|(_, y)| [(frame.left, *y), (frame.right, *y), (f64::NAN, *y)]);
                drawing.line(frame.clip(&across.collect::<Vec<_>>()), &class("line"));
            }
            Mark::Line | Mark::LineAndDots => drawing.line(frame.clip(pixels), &class("line")),
            Mark::Dots => {}
        }
        if series.mark == Mark::Line && !series.label.is_empty()
            || series.mark == Mark::LineAndDots && pixels.len() > 80
        {
            // Unseen until the pointer is over them.
            let sampled = pixels.iter().enumerate().step_by(pixels.len().div_ceil(24).max(1));
            for (index, pixel) in sampled.filter(|(_, pixel)| frame.holds(**pixel)) {
                drawing.marker(*pixel, 0, &class("dot unseen"), &series.hover(index));
            }
        } else if series.mark == Mark::Dots || series.mark == Mark::LineAndDots {
            let mut last = (f64::NAN, f64::NAN);
            for (index, pixel) in pixels.iter().enumerate().filter(|(_, pixel)| frame.holds(**pixel)) {
                if pixels.len() > MOST_DOTS && (pixel.0 - last.0).abs() + (pixel.1 - last.1).abs() < 4.0 {
                    continue;
                }
                last = *pixel;
                drawing.marker(*pixel, series.shape, &class("dot"), &series.hover(index));
            }
        }
    }
}
