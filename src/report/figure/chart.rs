//! Charts with two axes and a legend. Lengths are in pixels.

use super::frame::Frame;
use super::scale::{Axis, Scale};
use super::series::Series;
use super::{CHARACTER, Drawing, Point, WIDTH, shortened, text_width};

const USUAL_HEIGHT: f64 = 290.0;
const LEGEND_ROW: f64 = 19.0;
/// The least height for each tick of the y axis.
const TICK_HEIGHT: f64 = 36.0;
const MOST_X_TICKS: f64 = 9.0;

// In characters.
const LONGEST_LABEL: usize = 60;
const LONGEST_LANDMARK: usize = 22;
const LONGEST_X_TITLE: usize = 80;

pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Names of places along the x axis, written upright above the plot.
    pub landmarks: Vec<(f64, String)>,
    /// Short texts at points of the plot; one that would overlap an earlier one is left out.
    pub notes: Vec<(Point, String)>,
    /// Of the plot.
    pub height: f64,
    /// Whether a unit has the same length on both axes, which must then have their ranges set.
    pub to_scale: bool,
}

impl Chart {
    pub fn new(x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { x, y, series, landmarks: Vec::new(), notes: Vec::new(), height: USUAL_HEIGHT, to_scale: false }
    }

    pub fn with_height(self, height: f64) -> Self {
        Self { height, ..self }
    }

    /// `None` if no series has a point to show.
    pub fn draw(&self) -> Option<Drawing> {
        let plot = self.lay_out()?;
        let mut drawing = Drawing::new(plot.frame.bottom + 46.0);
        plot.draw_x_ticks(&mut drawing);
        plot.draw_y_ticks(&mut drawing);
        plot.draw_axes(&mut drawing);
        for series in &self.series {
            let pixels: Vec<Point> = series.points.iter().map(|point| plot.place(*point)).collect();
            series.draw(&mut drawing, &plot.frame, &pixels);
        }
        plot.draw_landmarks(&mut drawing);
        plot.draw_notes(&mut drawing);
        plot.draw_legend(&mut drawing);
        Some(drawing)
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.series.iter().flat_map(|series| series.points.iter().copied())
    }

    fn lay_out(&self) -> Option<Plot<'_>> {
        if !self.points().any(|(x, y)| (self.x.transformed(x) + self.y.transformed(y)).is_finite()) {
            return None;
        }
        let most_y_ticks = (self.height / TICK_HEIGHT).max(3.0);
        let y = Scale::fit(&self.y, self.points().map(|(_, y)| y), most_y_ticks, true)?;
        let x = Scale::fit(&self.x, self.points().map(|(x, _)| x), MOST_X_TICKS, false)?;
        let left = 34.0 + y.ticks.iter().map(|(_, label)| text_width(label)).fold(10.0, f64::max);
        let room = WIDTH - 30.0 - left;
        let mut width = room;
        let mut height = self.height;
        if self.to_scale {
            let aspect = (y.high - y.low) / (x.high - x.low);
            width = room.min(self.height / aspect);
            height = self.height.min(room * aspect);
        }
        let legend = self.legend_places(left);
        let legend_height = legend.last().map_or(0.0, |(_, (_, baseline))| *baseline);
        let top = 14.0 + legend_height + self.landmarks_height();
        let frame = Frame { left, right: left + width, top, bottom: top + height };
        Some(Plot { chart: self, x, y, frame, width, height, legend })
    }

    fn landmarks_height(&self) -> f64 {
        let lengths = self.landmarks.iter().map(|(_, name)| text_width(&shortened(name, LONGEST_LANDMARK)));
        lengths.map(|length| 0.85 * length + 8.0).fold(0.0, f64::max)
    }

    fn legend_places(&self, left: f64) -> Vec<(&Series, Point)> {
        let mut places = Vec::new();
        let mut x = left;
        let mut y = LEGEND_ROW;
        for series in self.series.iter().filter(|series| !series.label.is_empty() && !series.points.is_empty()) {
            let width = 38.0 + text_width(&shortened(&series.label, LONGEST_LABEL));
            if x + width > WIDTH {
                x = left;
                y += LEGEND_ROW;
            }
            places.push((series, (x, y)));
            x += width;
        }
        places
    }
}

/// A chart with a place for everything.
struct Plot<'c> {
    chart: &'c Chart,
    x: Scale,
    y: Scale,
    frame: Frame,
    width: f64,
    height: f64,
    legend: Vec<(&'c Series, Point)>,
}

impl Plot<'_> {
    /// The pixel of a point of the data.
    fn place(&self, (x, y): Point) -> Point {
        let across = self.x.share(self.chart.x.transformed(x));
        let up = self.y.share(self.chart.y.transformed(y));
        (self.frame.left + self.width * across, self.frame.bottom - self.height * up)
    }

    /// A label that would touch the one before it is left out.
    fn draw_x_ticks(&self, drawing: &mut Drawing) {
        let Frame { left, right, top, bottom } = self.frame;
        let mut free_from = 0.0;
        for (position, label) in &self.x.ticks {
            let at = left + (right - left) * self.x.share(*position);
            let half = 0.5 * text_width(label);
            drawing.line([(at, top), (at, bottom + 4.0)], "grid");
            if at - half >= free_from && at + half <= WIDTH {
                drawing.text((at, bottom + 18.0), label, "middle tick");
                free_from = at + half + 4.0;
            }
        }
    }

    fn draw_y_ticks(&self, drawing: &mut Drawing) {
        let Frame { left, right, top, bottom } = self.frame;
        let mut free_below = f64::INFINITY;
        for (position, label) in &self.y.ticks {
            let at = bottom - (bottom - top) * self.y.share(*position);
            drawing.line([(left - 4.0, at), (right, at)], "grid");
            if at <= free_below {
                drawing.text((left - 7.0, at + 4.0), label, "end tick");
                free_below = at - 15.0;
            }
        }
    }

    fn draw_axes(&self, drawing: &mut Drawing) {
        let Frame { left, right, top, bottom } = self.frame;
        drawing.line([(left, top), (left, bottom), (right, bottom)], "axis");
        drawing.text((0.5 * (left + right), bottom + 38.0), &shortened(&self.chart.x.title, LONGEST_X_TITLE), "middle");
        let room = ((bottom - top + 30.0) / CHARACTER) as usize;
        drawing.text((17.0, 0.5 * (top + bottom)), &shortened(&self.chart.y.title, room), "middle turned");
    }

    /// A name moves to the right of the one before it, and is left out if that is too far from its place.
    fn draw_landmarks(&self, drawing: &mut Drawing) {
        const FARTHEST_MOVE: f64 = 26.0;
        let Frame { top, bottom, .. } = self.frame;
        let mut free_from = 0.0;
        for (position, name) in &self.chart.landmarks {
            let (at, _) = self.place((*position, 1.0));
            let label_at = at.max(free_from);
            if label_at - at < FARTHEST_MOVE && label_at < WIDTH - 10.0 {
                drawing.line([(label_at, top - 6.0), (at, top), (at, bottom)], "leader");
                drawing.text((label_at + 4.0, top - 8.0), &shortened(name, LONGEST_LANDMARK), "turned small");
                free_from = label_at + 14.0;
            }
        }
    }

    fn draw_notes(&self, drawing: &mut Drawing) {
        let Frame { left, right, top, .. } = self.frame;
        // The middle of each note so far, and half its width.
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for (point, text) in &self.chart.notes {
            let pixel = self.place(*point);
            if !self.frame.holds(pixel) {
                continue;
            }
            let half = 0.45 * text_width(text);
            let x = pixel.0.min(right - half).max(left + half);
            let y = (pixel.1 - 7.0).max(top + 12.0);
            if taken.iter().all(|(other, size)| (other.0 - x).abs() > half + size || (other.1 - y).abs() > 14.0) {
                drawing.text((x, y), text, "middle small halo");
                taken.push(((x, y), half));
            }
        }
    }

    fn draw_legend(&self, drawing: &mut Drawing) {
        for &(series, (x, y)) in &self.legend {
            series.draw_sample(drawing, (x, y));
            drawing.text((x + 27.0, y), &shortened(&series.label, LONGEST_LABEL), "");
        }
    }
}
