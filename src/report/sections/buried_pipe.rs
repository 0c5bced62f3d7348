//! A buried pipe: the trench with the moment round the ring, and the span with its deflection and moment.

use super::systems::State;
use crate::report::figure::{Axis, Chart, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{significant, trimmed};
use crate::report::table::{self, Cell, Field, Table, row};
use crate::report::view::Page;

const GAP: Point = (f64::NAN, f64::NAN);

/// One row an output, with its title and its factor from SI; one column a state.
fn side_by_side(caption: String, rows: &[(&str, &str, f64)], states: &[State]) -> Table {
    let line = |(title, output, factor): &(&str, &str, f64)| {
        let cell = |state: &State| {
            let value = state.scalar(output);
            Cell::flagged(significant(factor * value, 3), output.ends_with("margin") && value <= 0.0)
        };
        row![*title].into_iter().chain(states.iter().map(cell)).collect()
    };
    let titles = states.iter().map(|state| if state.label.is_empty() { tr!("Value") } else { &state.label });
    let known = rows.iter().filter(|(_, output, _)| !states[0].vector(output).is_empty());
    Table::new(caption, [tr!("Result")].into_iter().chain(titles), known.map(line))
}

/// The whole of some vectors, for every state.
fn vectors_file(page: &mut Page, name: &str, outputs: &[&str], states: &[State]) -> Option<String> {
    let rows = states.iter().flat_map(|state| {
        let columns: Vec<Vec<f64>> = outputs.iter().map(|output| state.vector(output)).collect();
        (0..columns[0].len()).map(move |i| {
            [Field::from(state.label.as_str())]
                .into_iter()
                .chain(columns.iter().map(|column| column.get(i).copied().into()))
                .collect()
        })
    });
    Some(page.csv(&format!("{} {name}", states[0].stem), table::csv([&["at"], outputs].concat(), rows)))
}

fn curves(states: &[State], x: &str, y: &str, factor: f64) -> Vec<Series> {
    let curve = |(index, state): (usize, &State)| {
        let points = state.vector(x).into_iter().zip(state.vector(y).into_iter().map(|y| factor * y));
        Series::numbered(&state.label, Mark::Line, index, points)
    };
    [Series::level("", "muted thin", 0.0)].into_iter().chain(states.iter().enumerate().map(curve)).collect()
}

fn polar(radius: f64, degrees: f64) -> Point {
    let (sine, cosine) = libm::sincos(degrees.to_radians());
    (radius * sine, radius * cosine)
}

fn arc(radius: f64, from: i32, to: i32) -> impl Iterator<Item = Point> {
    (from..=to).step_by(5).map(move |degrees| polar(radius, degrees.into()))
}

fn trench(state: &State) -> Chart {
    let wall = state.scalar("wall");
    let half = 0.5 * state.scalar("trench_width");
    let radius = 0.5 * state.scalar("inner_diameter") + wall;
    let floor = -radius - state.scalar("bedding_depth");
    let surface = radius + state.scalar("cover");
    let surround = surface.min(radius + state.scalar("surround_cover"));
    // Deep cover would leave the pipe a dot, so the drawing stops short of the surface.
    let top = (surface + 0.35 * radius).min((surround + radius).max(4.2 * radius));
    let bottom = floor - 0.6 * radius;
    let side = (half + 0.8 * radius).max(0.55 * (top - floor));
    let block =
        |half: f64, low: f64, high: f64| [(-half, low), (half, low), (half, high), (-half, high), (-half, low), GAP];
    let corners = |y: f64| [(-radius, y), (radius, y)];
    let zone = |label: &str, class: &str, outline: Vec<Point>| Series::new(label, Mark::Area, class, outline);
    let under_pipe = arc(radius, 90, 270).chain(corners(-radius)).collect();
    let round_pipe = block(half, -radius, surround)
        .into_iter()
        .chain(arc(radius, -90, 90))
        .chain(corners(-radius).into_iter().rev());

    let angles = state.vector("angle");
    let moments = state.vector("moment");
    let largest = moments.iter().fold(f64::MIN_POSITIVE, |most, moment| moment.abs().max(most));
    let middle = radius - 0.5 * wall;
    // The moment is drawn on the side in tension.
    let diagram: Vec<Point> = angles
        .iter()
        .zip(&moments)
        .map(|(angle, moment)| polar(middle * (1.0 - 0.4 * moment / largest), *angle))
        .collect();
    let whole: Vec<Point> = diagram.iter().copied().chain(diagram.iter().rev().map(|(x, y)| (-x, *y))).collect();
    let strip = 0.5 * state.scalar("load_width");
    let series = vec![
        zone(tr!("native soil"), "earth", [block(side, bottom, surface), block(half, floor, surface)].concat()),
        zone(tr!("backfill"), "c1", block(half, surround, surface).into()),
        zone(tr!("surround"), "c2", round_pipe.collect()),
        zone(tr!("haunch"), "c3 solid", under_pipe),
        zone(tr!("bedding"), "c5 solid", block(half, floor, -radius).into()),
        zone(tr!("pipe"), "muted solid", arc(radius, 0, 360).chain([GAP]).chain(arc(radius - wall, 0, 360)).collect()),
        Series::new(
            "",
            Mark::Line,
            "earth",
            [(-side, surface), (side, surface), GAP].into_iter().chain(block(half, floor, surface)),
        ),
        zone(
            if top > surface { tr!("loaded strip") } else { "" },
            "ink solid",
            block(strip, surface, surface + 0.1 * radius).into(),
        ),
        zone("", "bad", whole.iter().copied().chain([GAP]).chain(arc(middle, 0, 360)).collect()),
        Series::new("moment (kN m/m)", Mark::Line, "bad", whole),
    ];
    let x = Axis::linear(tr!("Distance from the axis (m)")).between(-side, side);
    let y = Axis::linear(tr!("Height above the centre (m)")).between(bottom, top);
    let mut chart = Chart { height: 440.0, to_scale: true, ..Chart::new(x, y, series) };
    let marked = [0, moments.len() / 2, moments.len().saturating_sub(1)].into_iter();
    chart.notes.extend(
        marked.filter_map(|section| Some((*diagram.get(section)?, significant(moments.get(section)? / 1e3, 3)))),
    );
    chart
}

pub fn add_section(page: &mut Page, name: &str, states: &[State]) {
    let state = &states[states.len() - 1];
    let stem = format!("{} {name}", states[0].stem);
    let caption = tr!(
        "The trench of `{name}`{}, to scale, under {} m of cover. The moment is drawn on the side in tension.",
        state.at(),
        trimmed(state.scalar("cover"), 3)
    );
    page.figure(&format!("{stem} trench"), caption, trench(state).draw());
    let x = Axis {
        ticks: (0..=6).map(|k| (f64::from(30 * k), format!("{}°", 30 * k))).collect(),
        ..Axis::linear(tr!("Angle from the crown"))
    };
    let chart =
        Chart::new(x.between(0.0, 180.0), Axis::linear("Moment (kN m/m)"), curves(states, "angle", "moment", 1e-3));
    let caption = tr!("The moment round `{name}`, positive with the inner face in tension.");
    page.figure(&format!("{stem} moment"), caption, Chart { height: 200.0, ..chart }.draw());
    let rows = [
        (tr!("Moment at the crown (kN m/m)"), "crown_moment", 1e-3),
        (tr!("Moment at the springline (kN m/m)"), "springline_moment", 1e-3),
        (tr!("Moment at the invert (kN m/m)"), "invert_moment", 1e-3),
        (tr!("Thrust at the crown (kN/m)"), "crown_thrust", 1e-3),
        (tr!("Thrust at the springline (kN/m)"), "springline_thrust", 1e-3),
        (tr!("Thrust at the invert (kN/m)"), "invert_thrust", 1e-3),
        ("Ovalisation (%)", "ovalisation", 100.0),
        (tr!("Margin"), "margin", 1.0),
    ];
    let file = vectors_file(page, name, &["angle", "moment", "thrust"], states);
    page.table(Table { file, ..side_by_side(tr!("Forces in the wall of `{name}`."), &rows, states) });
}

/// The deflected pipe over its zones of soil, with its manholes, joints and loads.
fn sag(states: &[State]) -> Chart {
    let state = &states[states.len() - 1];
    let positions = state.vector("position");
    let deflections = state.vector("deflection");
    let moduli = state.vector("subgrade_modulus");
    let span = positions.last().copied().unwrap_or(1.0);
    let bounds: Vec<f64> = [0.0].into_iter().chain(state.vector("soil_changes")).chain([span]).collect();
    let mut series = Vec::new();
    let lowest = states.iter().flat_map(|state| state.vector("deflection")).fold(0.0, f64::max);
    let stiffest = moduli.iter().copied().fold(0.0, f64::max);
    let mut notes = Vec::new();
    for (ends, modulus) in bounds.windows(2).zip(&moduli) {
        let text = if *modulus == 0.0 { tr!("void").into() } else { format!("{} MN/m³", trimmed(modulus / 1e6, 3)) };
        let class = if *modulus == stiffest { "earth solid" } else { "earth" };
        let band = Series::band("", class, ends.iter().map(|x| (*x, -1.32e3 * lowest, -1.12e3 * lowest)));
        series.extend((*modulus > 0.0).then(|| Series { hovers: vec![text.clone()], ..band }));
        notes.push(((0.5 * (ends[0] + ends[1]), -1.31e3 * lowest), text));
    }
    series.extend(curves(states, "position", "deflection", -1e3));
    let on_pipe =
        |x: f64| (x, -1e3 * deflections.get(positions.partition_point(|known| *known < x - 1e-9)).unwrap_or(&f64::NAN));
    series.extend([
        Series { shape: 2, ..Series::new(tr!("manhole"), Mark::Dots, "ink", [(0.0, 0.0), (span, 0.0)]) },
        Series::new("joint", Mark::Dots, "muted", state.vector("joint_position").into_iter().map(on_pipe)),
        Series {
            shape: 4,
            ..Series::new(tr!("point load"), Mark::Dots, "bad", state.vector("load_positions").into_iter().map(on_pipe))
        },
    ]);
    Chart { notes, height: 220.0, ..Chart::new(Axis::linear("Position (m)"), Axis::linear(tr!("Level (mm)")), series) }
}

pub fn add_span(page: &mut Page, name: &str, states: &[State]) {
    let stem = format!("{} {name}", states[0].stem);
    let caption =
        tr!("The deflection of `{name}`. Soils, joints and loads are those{}.", states[states.len() - 1].at());
    let caption = if states.len() > 1 { caption } else { tr!("The deflection of `{name}` over its soils.") };
    page.figure(&format!("{stem} deflection"), caption, sag(states).draw());
    let chart = Chart::new(
        Axis::linear("Position (m)"),
        Axis::linear("Moment (kN m)"),
        curves(states, "position", "moment", 1e-3),
    );
    let caption = tr!("The moment along `{name}`, positive with the bottom in tension.");
    page.figure(&format!("{stem} moment"), caption, Chart { height: 220.0, ..chart }.draw());
    let rows = [
        (tr!("Largest moment (kN m)"), "max_moment", 1e-3),
        (tr!("Margin"), "margin", 1.0),
        (tr!("Balanced margin"), "balanced_margin", 1.0),
    ];
    let file = vectors_file(page, name, &["position", "deflection", "moment", "shear"], states);
    page.table(Table { file, ..side_by_side(tr!("Bending of `{name}`."), &rows, states) });
}

pub fn add_trench_load(page: &mut Page, name: &str, states: &[State]) {
    let rows = [
        (tr!("Marston's coefficient"), "load_coefficient", 1.0),
        (tr!("Load on a rigid pipe (kN/m)"), "load", 1e-3),
        (tr!("Load on a flexible pipe (kN/m)"), "flexible_load", 1e-3),
        (tr!("Weight of the prism (kN/m)"), "prism_load", 1e-3),
        (tr!("Spangler's deflection (mm)"), "deflection", 1e3),
        ("Ovalisation (%)", "ovalisation", 100.0),
    ];
    page.table(side_by_side(tr!("The hand method for `{name}`."), &rows, states));
}
