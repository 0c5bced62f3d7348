//! The pipe in its trench, with the moment round the ring.

use super::{Line, TO_KILO, TO_PERCENT, csv, curves, side_by_side};
use crate::report::figure::{Axis, Chart, GAP, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{significant, trimmed};
use crate::report::sections::systems::State;
use crate::report::view::Page;

/// The trench is drawn in the last of the states.
pub fn add(page: &mut Page, name: &str, states: &[State]) {
    let last = &states[states.len() - 1];
    let stem = format!("{} {name}", states[0].stem);
    let caption = tr!("caption-trench", name = name, at = last.at(), cover = trimmed(last.scalar("cover"), 3));
    page.figure(&format!("{stem} trench"), caption, cross_section(last).draw());

    let caption = tr!("caption-ring-moment", name = name);
    page.figure(&format!("{stem} moment"), caption, moment_by_angle(states).draw());

    let lines = [
        Line::new(tr!("title-crown-moment"), "crown_moment", TO_KILO),
        Line::new(tr!("title-springline-moment"), "springline_moment", TO_KILO),
        Line::new(tr!("title-invert-moment"), "invert_moment", TO_KILO),
        Line::new(tr!("title-crown-thrust"), "crown_thrust", TO_KILO),
        Line::new(tr!("title-springline-thrust"), "springline_thrust", TO_KILO),
        Line::new(tr!("title-invert-thrust"), "invert_thrust", TO_KILO),
        Line::new(tr!("title-ovalisation"), "ovalisation", TO_PERCENT),
        Line::margin(tr!("title-margin"), "margin"),
    ];
    let file = page.csv(&stem, csv(&["angle", "moment", "thrust"], states));
    page.table(side_by_side(tr!("caption-wall-forces", name = name), &lines, states).with_file(&file));
}

fn moment_by_angle(states: &[State]) -> Chart {
    let mut x = Axis::linear(tr!("title-angle-from-the-crown")).between(0.0, 180.0);
    for degrees in (0..=180).step_by(30) {
        x.ticks.push((f64::from(degrees), format!("{degrees}°")));
    }
    let y = Axis::linear(tr!("title-ring-moment"));
    Chart::new(x, y, curves(states, "angle", "moment", TO_KILO)).with_height(200.0)
}

/// Angles run clockwise from the crown.
fn polar(radius: f64, degrees: f64) -> Point {
    let (sine, cosine) = libm::sincos(degrees.to_radians());
    (radius * sine, radius * cosine)
}

fn arc(radius: f64, from: i32, to: i32) -> Vec<Point> {
    (from..=to).step_by(5).map(|degrees| polar(radius, degrees.into())).collect()
}

/// A rectangle that is centred on the pipe's axis.
fn block(half_width: f64, low: f64, high: f64) -> Vec<Point> {
    vec![(-half_width, low), (half_width, low), (half_width, high), (-half_width, high), (-half_width, low), GAP]
}

fn zone(label: String, class: &str, outlines: &[Vec<Point>]) -> Series {
    Series::new(label, Mark::Area, class, outlines.concat())
}

/// In metres; levels are heights above the pipe's centre.
struct Trench {
    wall: f64,
    /// The outer one.
    radius: f64,
    half_width: f64,
    floor: f64,
    /// The top of the soil round the pipe.
    surround: f64,
    surface: f64,
    // The edges of the drawing.
    top: f64,
    bottom: f64,
    side: f64,
}

impl Trench {
    fn of(state: &State) -> Self {
        let wall = state.scalar("wall");
        let half_width = 0.5 * state.scalar("trench_width");
        let radius = 0.5 * state.scalar("inner_diameter") + wall;
        let floor = -radius - state.scalar("bedding_depth");
        let surface = radius + state.scalar("cover");
        let surround = surface.min(radius + state.scalar("surround_cover"));
        // Deep cover would leave the pipe a dot, so the drawing stops short of the surface.
        let top = (surface + 0.35 * radius).min((surround + radius).max(4.2 * radius));
        let bottom = floor - 0.6 * radius;
        let side = (half_width + 0.8 * radius).max(0.55 * (top - floor));
        Self { wall, radius, half_width, floor, surround, surface, top, bottom, side }
    }

    /// The soils, the pipe, and the outline of the cut.
    fn ground(&self) -> Vec<Series> {
        let Self { wall, radius, half_width, floor, surround, surface, bottom, side, .. } = *self;
        let cut = block(half_width, floor, surface);
        let left_of_invert = (-radius, -radius);
        let right_of_invert = (radius, -radius);
        let round_pipe =
            [block(half_width, -radius, surround), arc(radius, -90, 90), vec![right_of_invert, left_of_invert]];
        let under_pipe = [arc(radius, 90, 270), vec![left_of_invert, right_of_invert]];
        let ring = [arc(radius, 0, 360), vec![GAP], arc(radius - wall, 0, 360)];
        let ground_line = vec![(-side, surface), (side, surface), GAP];
        vec![
            zone(tr!("legend-native-soil"), "earth", &[block(side, bottom, surface), cut.clone()]),
            zone(tr!("legend-backfill"), "c1", &[block(half_width, surround, surface)]),
            zone(tr!("legend-surround"), "c2", &round_pipe),
            zone(tr!("legend-haunch"), "c3 solid", &under_pipe),
            zone(tr!("legend-bedding"), "c5 solid", &[block(half_width, floor, -radius)]),
            zone(tr!("legend-pipe"), "muted solid", &ring),
            Series::new("", Mark::Line, "earth", [ground_line, cut].concat()),
        ]
    }

    /// It is in the legend only if the drawing reaches the surface.
    fn loaded_strip(&self, width: f64) -> Series {
        let label = if self.top > self.surface { tr!("legend-loaded-strip") } else { String::new() };
        zone(label, "ink solid", &[block(0.5 * width, self.surface, self.surface + 0.1 * self.radius)])
    }
}

/// Down one side of the ring, drawn from the middle of the wall towards the face in tension.
fn moment_diagram(middle: f64, angles: &[f64], moments: &[f64]) -> Vec<Point> {
    /// The share of the radius that the largest moment takes.
    const REACH: f64 = 0.4;
    let largest = moments.iter().fold(f64::MIN_POSITIVE, |most, moment| moment.abs().max(most));
    angles.iter().zip(moments).map(|(angle, moment)| polar(middle * (1.0 - REACH * moment / largest), *angle)).collect()
}

fn cross_section(state: &State) -> Chart {
    let trench = Trench::of(state);
    let moments = state.vector("moment");
    let middle = trench.radius - 0.5 * trench.wall;
    let right_side = moment_diagram(middle, &state.vector("angle"), &moments);
    let mut diagram = right_side.clone();
    diagram.extend(right_side.iter().rev().map(|(x, y)| (-x, *y)));

    let mut series = trench.ground();
    series.push(trench.loaded_strip(state.scalar("load_width")));
    series.push(zone(String::new(), "bad", &[diagram.clone(), vec![GAP], arc(middle, 0, 360)]));
    series.push(Series::new(tr!("legend-ring-moment"), Mark::Line, "bad", diagram));

    let mut notes = Vec::new();
    // The crown, the springline and the invert.
    for section in [0, moments.len() / 2, moments.len().saturating_sub(1)] {
        if let (Some(point), Some(moment)) = (right_side.get(section), moments.get(section)) {
            notes.push((*point, significant(moment / 1e3, 3)));
        }
    }
    let x = Axis::linear(tr!("title-distance-from-the-axis")).between(-trench.side, trench.side);
    let y = Axis::linear(tr!("title-height-above-the-centre")).between(trench.bottom, trench.top);
    Chart { notes, height: 440.0, to_scale: true, ..Chart::new(x, y, series) }
}
