//! Contours of a result, between runs that stand in rows and columns.

use super::grid::GEOMETRIC_MIDDLE;
use super::points::point_text;
use crate::numeric::contours::rings_above;
use crate::numeric::math::{round_significant, round_step};
use crate::numeric::sorting::{sort_by, sort_numbers};
use crate::report::figure::{Axis, Chart, GAP, Mark, Point, Series, extent};
use crate::report::number::{range, trimmed};
use crate::results::{Run, Study};

/// The class of the contour that is marked, in `figure.css`.
pub const MARKED_CLASS: &str = "marked";
/// The runs are interpolated on to so many points a side.
const SIDE: usize = 61;
const LAST_STEP: f64 = (SIDE - 1) as f64;
/// The tints `m0` to `m9` of `figure.css`.
const TINTS: usize = 10;
/// With more runs, they are not shown as dots.
const MOST_DOTS: usize = 900;

/// A place on the map, in steps between the interpolated points.
type Steps = [f64; 2];

/// What is mapped.
pub struct Relief<'a> {
    /// Opens the file's name, after the analysis's.
    pub stem: &'a str,
    pub title: String,
    /// `None` where a run has no value to draw.
    pub of: &'a dyn Fn(&Run) -> Option<f64>,
    /// The contour to mark, and its name.
    pub marked: Option<(f64, String)>,
}

/// The runs of one case, in rows of rising x.
pub struct Lattice<'a> {
    xs: Vec<f64>,
    ys: Vec<f64>,
    runs: Vec<&'a Run>,
}

fn coordinate(run: &Run, key: &str) -> f64 {
    run.at.get(key).and_then(|value| value.number()).unwrap_or(f64::NAN)
}

/// The values that the runs give to `key`, rising.
fn knots(runs: &[&Run], key: &str) -> Vec<f64> {
    let mut knots: Vec<f64> = runs.iter().map(|run| coordinate(run, key)).filter(|x| x.is_finite()).collect();
    sort_numbers(&mut knots);
    knots.dedup();
    knots
}

impl<'a> Lattice<'a> {
    /// `None` unless the runs fill a rectangle of at least two by two.
    pub fn new(mut runs: Vec<&'a Run>, [x, y]: &[String; 2]) -> Option<Self> {
        let compare = |a: &Run, b: &Run, key: &str| coordinate(a, key).total_cmp(&coordinate(b, key));
        sort_by(&mut runs, |a, b| compare(a, b, y).then(compare(a, b, x)));
        runs.dedup_by_key(|run| [coordinate(run, x), coordinate(run, y)]);
        let xs = knots(&runs, x);
        let ys = knots(&runs, y);
        let is_full = xs.len() > 1 && ys.len() > 1 && xs.len() * ys.len() == runs.len();
        is_full.then_some(Self { xs, ys, runs })
    }

    /// `None` if the relief is flat, or has no value.
    pub fn chart(&self, study: &Study, x_title: String, y_title: String, relief: &Relief) -> Option<Chart> {
        let values: Vec<f64> = self.runs.iter().map(|run| (relief.of)(run).unwrap_or(f64::NAN)).collect();
        let surface = Surface::new(Side::new(x_title, &self.xs), Side::new(y_title, &self.ys), &values);
        let (low, high) = extent(surface.heights.iter().copied());
        if high - low <= 1e-9 * high.abs() {
            return None;
        }
        let step = round_step((high - low) / (TINTS - 1) as f64);
        let multiples = (0..=TINTS).map(|k| round_significant(((low / step).floor() + k as f64) * step, 12) + 0.0);
        let levels: Vec<f64> = multiples.take_while(|level| *level < high).collect();

        let mut series = surface.bands(&levels, step);
        if values.len() <= MOST_DOTS {
            series.push(self.dots(study, &values));
        }
        if let Some((level, label)) = &relief.marked
            && (low..=high).contains(level)
        {
            let points = surface.contour(*level).into_iter().map(|at| surface.place(at));
            series.push(Series::new(label, Mark::Line, MARKED_CLASS, points));
        }
        let notes = levels.iter().filter_map(|level| surface.label(*level)).collect();
        Some(Chart { notes, height: 380.0, ..Chart::new(surface.x.axis, surface.y.axis, series) })
    }

    /// One for each run, which shows its value on hover.
    fn dots(&self, study: &Study, values: &[f64]) -> Series {
        let mut points = Vec::new();
        let mut hovers = Vec::new();
        for (index, (run, value)) in self.runs.iter().zip(values).enumerate() {
            points.push((self.xs[index % self.xs.len()], self.ys[index / self.xs.len()]));
            hovers.push(format!("{}: {}", point_text(study, &run.at), trimmed(*value, 4)));
        }
        Series::new("", Mark::Dots, "faint", points).with_hovers(hovers)
    }
}

/// One of a map's two directions.
struct Side {
    axis: Axis,
    /// The positions of the runs along the axis, so logarithms on a logarithmic one.
    knots: Vec<f64>,
}

impl Side {
    fn new(title: String, values: &[f64]) -> Self {
        let first = values[0];
        let middle = values[(values.len() - 1) / 2];
        let last = values[values.len() - 1];
        let logarithmic = first > 0.0 && values.len() > 2 && middle < GEOMETRIC_MIDDLE * last;
        let axis = Axis { logarithmic, ..Axis::linear(title) }.between(first, last);
        let knots = values.iter().map(|value| axis.transformed(*value)).collect();
        Self { axis, knots }
    }

    fn position(&self, step: f64) -> f64 {
        self.knots[0] + (self.knots[self.knots.len() - 1] - self.knots[0]) * step / LAST_STEP
    }

    /// The parameter's value after so many steps.
    fn value(&self, step: f64) -> f64 {
        self.axis.untransformed(self.position(step))
    }

    /// Where a step lies among the knots: the one before it, and the share of the way to the next.
    fn locate(&self, step: usize) -> (usize, f64) {
        let knots = &self.knots;
        let at = self.position(step as f64);
        let before = knots.partition_point(|knot| *knot <= at).clamp(1, knots.len() - 1) - 1;
        (before, (at - knots[before]) / (knots[before + 1] - knots[before]))
    }
}

/// The relief between the runs, interpolated linearly along each axis.
struct Surface {
    x: Side,
    y: Side,
    /// `SIDE` rows of `SIDE`. NaN wherever a corner of the cell has no value: nothing is guessed there.
    heights: Vec<f64>,
}

impl Surface {
    /// `values` are those of the lattice's runs.
    fn new(x: Side, y: Side, values: &[f64]) -> Self {
        let columns = x.knots.len();
        let mut heights = Vec::with_capacity(SIDE * SIDE);
        for y_step in 0..SIDE {
            let (row, t) = y.locate(y_step);
            for x_step in 0..SIDE {
                let (column, s) = x.locate(x_step);
                let along =
                    |row: usize| (1.0 - s) * values[row * columns + column] + s * values[row * columns + column + 1];
                heights.push((1.0 - t) * along(row) + t * along(row + 1));
            }
        }
        Self { x, y, heights }
    }

    fn place(&self, [x, y]: Steps) -> Point {
        (self.x.value(x), self.y.value(y))
    }

    /// The area above each level, each painted over the one before.
    fn bands(&self, levels: &[f64], step: f64) -> Vec<Series> {
        let mut bands = Vec::new();
        for (index, &level) in levels.iter().enumerate() {
            let mut outline = Vec::new();
            for ring in rings_above(&self.heights, SIDE, level) {
                outline.extend(ring.into_iter().map(|at| self.place(at)));
                outline.push(GAP);
            }
            let label = range([trimmed(level, 6), trimmed(level + step, 6)]);
            let tint = index * (TINTS - 1) / (levels.len() - 1).max(1);
            bands.push(Series::new(label, Mark::Area, &format!("band m{tint}"), outline));
        }
        bands
    }

    /// Whether the surface passes through `level` next to a place, and has no blank there.
    fn is_on_level(&self, [x, y]: Steps, level: f64) -> bool {
        let [left, right] = steps_around(x);
        let [below, above] = steps_around(y);
        let corners = [(below, left), (below, right), (above, left), (above, right)];
        let heights = corners.map(|(row, column)| self.heights[row * SIDE + column]);
        let (least, most) = extent(heights.into_iter());
        least <= level && level <= most && heights.iter().all(|height| !height.is_nan())
    }

    /// A contour proper: without the stretches that only close its ring along the frame or round a blank.
    /// A place that is not a number opens each piece.
    fn contour(&self, level: f64) -> Vec<Steps> {
        let mut points = Vec::new();
        for ring in rings_above(&self.heights, SIDE, level) {
            for pair in ring.windows(2) {
                let [from, to] = *pair else { continue };
                let is_on_level = self.is_on_level(from, level) || self.is_on_level(to, level);
                if !is_on_level || is_on_frame(from, to) {
                    continue;
                }
                if points.last() != Some(&from) {
                    points.extend([[f64::NAN; 2], from]);
                }
                points.push(to);
            }
        }
        points
    }

    /// A contour's number, where it runs nearest the middle of the map.
    fn label(&self, level: f64) -> Option<(Point, String)> {
        /// A note is written above its point; this many steps down bring it on to the line.
        const DROP: f64 = 1.8;
        let points = self.contour(level);
        let middles = points.windows(2).map(|pair| [0.5 * (pair[0][0] + pair[1][0]), 0.5 * (pair[0][1] + pair[1][1])]);
        let [x, y] = middles.filter(|[x, _]| !x.is_nan()).min_by(|a, b| off_centre(*a).total_cmp(&off_centre(*b)))?;
        Some((self.place([x, y - DROP]), trimmed(level, 6)))
    }
}

/// The whole steps on either side; for a place that is on one, its two neighbours.
fn steps_around(step: f64) -> [usize; 2] {
    [(step - 0.01).floor(), (step + 0.01).ceil()].map(|whole| (whole.max(0.0) as usize).min(SIDE - 1))
}

fn is_on_frame(from: Steps, to: Steps) -> bool {
    from.into_iter().zip(to).any(|(from, to)| from == to && (from == 0.0 || from == LAST_STEP))
}

fn off_centre(at: Steps) -> f64 {
    at.iter().map(|step| (step - 0.5 * SIDE as f64).abs()).sum()
}
