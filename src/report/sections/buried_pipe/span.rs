//! The pipe between two manholes, with its deflection and its moment.

use super::{Line, TO_KILO, TO_MILLI, csv, curves, side_by_side};
use crate::report::figure::{Axis, Chart, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::trimmed;
use crate::report::sections::systems::{State, element};
use crate::report::view::Page;

/// Soils, joints and loads are drawn in the last of the states.
pub fn add(page: &mut Page, name: &str, states: &[State]) {
    let last = &states[states.len() - 1];
    let stem = format!("{} {name}", states[0].stem);
    let caption = if states.len() > 1 {
        tr!("caption-deflections", name = name, at = last.at())
    } else {
        tr!("caption-deflection", name = name)
    };
    page.figure(&format!("{stem} deflection"), caption, sag(states, last).draw());

    let y = Axis::linear(tr!("title-span-moment"));
    let chart = along_span(y, curves(states, "position", "moment", TO_KILO));
    let caption = tr!("caption-span-moment", name = name);
    page.figure(&format!("{stem} moment"), caption, chart.draw());

    let lines = [
        Line::new(tr!("title-largest-moment"), "max_moment", TO_KILO),
        Line::margin(tr!("title-margin"), "margin"),
        Line::margin(tr!("title-balanced-margin"), "balanced_margin"),
    ];
    let file = page.csv(&stem, csv(&["position", "deflection", "moment", "shear"], states));
    page.table(side_by_side(tr!("caption-bending", name = name), &lines, states).with_file(&file));
}

fn along_span(y: Axis, series: Vec<Series>) -> Chart {
    Chart::new(Axis::linear(tr!("title-position")), y, series).with_height(220.0)
}

/// The deflected pipe over the zones of soil of one `state`, with its manholes, joints and loads.
fn sag(states: &[State], state: &State) -> Chart {
    let span = state.vector("position").last().copied().unwrap_or(1.0);
    let deepest = states.iter().flat_map(|state| state.vector("deflection")).fold(0.0, f64::max);
    let mut chart = along_span(Axis::linear(tr!("title-level-in-millimetres")), Vec::new());
    add_soils(&mut chart, state, span, deepest);
    chart.series.extend(curves(states, "position", "deflection", -TO_MILLI));
    chart.series.extend([
        Series::new(tr!("legend-manhole"), Mark::Dots, "ink", [(0.0, 0.0), (span, 0.0)]).with_shape(2),
        Series::new(tr!("legend-joint"), Mark::Dots, "muted", on_pipe(state, "joint_position")),
        Series::new(tr!("legend-point-load"), Mark::Dots, "bad", on_pipe(state, "load_positions")).with_shape(4),
    ]);
    chart
}

/// A strip for each zone with its modulus, a little under the `deepest` deflection, which is in metres.
fn add_soils(chart: &mut Chart, state: &State, span: f64, deepest: f64) {
    let moduli = state.vector("subgrade_modulus");
    let stiffest = moduli.iter().copied().fold(0.0, f64::max);
    let bounds = [vec![0.0], state.vector("soil_changes"), vec![span]].concat();
    let levels = [-1.32e3 * deepest, -1.12e3 * deepest];
    for (ends, modulus) in bounds.windows(2).zip(moduli) {
        let text = if modulus == 0.0 { tr!("legend-void") } else { format!("{} MN/m³", trimmed(modulus / 1e6, 3)) };
        if modulus > 0.0 {
            let class = if modulus == stiffest { "earth solid" } else { "earth" };
            let strip = Series::band("", class, ends.iter().map(|x| (*x, levels)));
            chart.series.push(strip.with_hovers(vec![text.clone()]));
        }
        chart.notes.push(((0.5 * (ends[0] + ends[1]), -1.31e3 * deepest), text));
    }
}

/// The points of the deflected pipe at the positions that an `output` lists.
fn on_pipe(state: &State, output: &str) -> Vec<Point> {
    let stations = state.vector("position");
    let deflections = state.vector("deflection");
    let mut points = Vec::new();
    for x in state.vector(output) {
        let station = stations.partition_point(|station| *station < x - 1e-9);
        points.push((x, -TO_MILLI * element(&deflections, station)));
    }
    points
}
