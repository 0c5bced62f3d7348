//! A lined channel: its section with the water levels, and the deterministic check of each mode.

use super::systems::{State, element};
use crate::report::figure::{Axis, Chart, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{separator, significant, trimmed};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::Verdict;

const MOST_FLOWS: usize = 8;
/// A stress up to this many times the resistance is accepted, with deformation.
const WITH_DEFORMATION: f64 = 1.2;
/// The banks are drawn up to this many times the greatest depth.
const BANK_HEIGHT: f64 = 1.3;

/// One element of one state.
struct Flow<'s> {
    state: &'s State<'s>,
    element: usize,
}

impl Flow<'_> {
    fn get(&self, output: &str) -> f64 {
        element(&self.state.vector(output), self.element)
    }

    /// Its discharge, after the first item of the state's label.
    fn label(&self) -> String {
        let discharge = format!("{} m³/s", trimmed(self.get("discharge"), 4));
        let case = self.state.label.split(&separator()).next().unwrap_or("");
        if case.is_empty() { discharge } else { format!("{case}: {discharge}") }
    }

    /// Half the section's width at a height above the bed.
    fn half_width(&self, section: &str, height: f64) -> f64 {
        let run = if section == "rectangle" { 0.0 } else { libm::tan((90.0 - self.get("bank_angle")).to_radians()) };
        match section {
            "parabola" => (height * run * self.get("top_width")).sqrt(),
            "triangle" => run * height,
            _ => 0.5 * self.get("bottom_width") + run * height,
        }
    }

    /// The section's outline up to a height, from left to right.
    fn outline(&self, section: &str, height: f64) -> Vec<Point> {
        let pieces = if section == "parabola" { 24 } else { 1 };
        let heights = (0..=pieces).map(|piece| height * f64::from(piece * piece) / f64::from(pieces * pieces));
        let right: Vec<Point> = heights.map(|z| (self.half_width(section, z), z)).collect();
        let mut outline: Vec<Point> = right.iter().rev().map(|(x, z)| (-x, *z)).collect();
        outline.extend(right);
        outline
    }

    /// The outline of the lining up to the height `top`: along its wetted face, and back along the soil.
    fn lining(&self, section: &str, top: f64) -> Vec<Point> {
        let thickness = self.get("thickness").max(self.get("stone_size"));
        let degrees = if section == "rectangle" { 90.0 } else { self.get("bank_angle") };
        let angle = degrees.to_radians();
        let face = self.outline(section, top);
        let mut outline = face.clone();
        for (x, z) in face.into_iter().rev() {
            let across = z / top / libm::sin(angle) + (1.0 - z / top) * libm::tan(0.5 * angle);
            let outwards = if x == 0.0 { 0.0 } else { (thickness * across).copysign(x) };
            outline.push((x + outwards, z - thickness * (1.0 - z / top)));
        }
        outline
    }
}

pub fn add(page: &mut Page, name: &str, section: &str, states: &[State]) {
    let flows =
        states.iter().flat_map(|state| (0..state.vector("depth").len()).map(move |element| Flow { state, element }));
    let flows: Vec<Flow> = flows.take(MOST_FLOWS).collect();
    if let Some(chart) = cross_section(section, &flows) {
        let caption = tr!("caption-channel-section", name = name);
        page.figure(&format!("{} {name} section", states[0].stem), caption, chart.draw());
    }
    page.table(hydraulics(name, &flows));
    page.table(checks(name, &flows));
}

/// `None` if nothing flows.
fn cross_section(section: &str, flows: &[Flow]) -> Option<Chart> {
    let wet = flows.iter().filter(|flow| flow.get("depth") > 0.0);
    let deepest = wet.max_by(|a, b| a.get("depth").total_cmp(&b.get("depth")))?;
    let lining = deepest.lining(section, BANK_HEIGHT * deepest.get("depth"));
    let mut series = vec![
        Series::new(tr!("legend-lining"), Mark::Area, "earth outlined", lining),
        Series::new("", Mark::Area, "c5", deepest.outline(section, deepest.get("depth"))),
    ];
    for (index, flow) in flows.iter().enumerate() {
        let depth = flow.get("depth");
        let half = deepest.half_width(section, depth);
        series.push(Series::numbered(flow.label(), Mark::Line, index, [(-half, depth), (half, depth)]));
    }
    let x = Axis::linear(tr!("title-distance-from-the-axis"));
    let y = Axis::linear(tr!("title-height-above-the-bed"));
    Some(Chart::new(x, y, series).with_height(220.0))
}

/// `first`, and then one for each flow.
fn titles(first: String, flows: &[Flow]) -> Vec<String> {
    let mut titles = vec![first];
    titles.extend(flows.iter().map(Flow::label));
    titles
}

fn any_has(flows: &[Flow], output: &str) -> bool {
    flows.iter().any(|flow| flow.get(output).is_finite())
}

fn hydraulics(name: &str, flows: &[Flow]) -> Table {
    let lines = [
        (tr!("title-manning"), "manning"),
        (tr!("title-depth"), "depth"),
        (tr!("title-wetted-area"), "area"),
        (tr!("title-hydraulic-radius"), "hydraulic_radius"),
        (tr!("title-velocity"), "velocity"),
        (tr!("title-froude-number"), "froude"),
        (tr!("title-gravel-filter-needed"), "gravel_filter_thickness"),
    ];
    let mut rows = Vec::new();
    for (title, output) in lines {
        if any_has(flows, output) {
            let mut row = row![title];
            row.extend(flows.iter().map(|flow| significant(flow.get(output), 3).into()));
            rows.push(row);
        }
    }
    Table::new(tr!("caption-uniform-flow", name = name), titles(tr!("title-flow"), flows), rows)
}

#[derive(PartialEq)]
enum Load {
    Velocity,
    Stress,
    Deformation,
}

/// One way for the lining to fail.
struct Mode {
    title: String,
    kind: Load,
    /// The outputs that hold its load and its margin.
    load: &'static str,
    margin: &'static str,
}

fn modes() -> [Mode; 6] {
    let mode = |title, kind, load, margin| Mode { title, kind, load, margin };
    [
        mode(tr!("title-velocity"), Load::Velocity, "velocity", "velocity_margin"),
        mode(tr!("title-bed-stress"), Load::Stress, "bed_stress", "bed_margin"),
        mode(tr!("title-bank-stress"), Load::Stress, "bank_stress", "bank_margin"),
        mode(tr!("title-bed-deformation"), Load::Deformation, "bed_deformation", "bed_deformation_margin"),
        mode(tr!("title-bank-deformation"), Load::Deformation, "bank_deformation", "bank_deformation_margin"),
        mode(tr!("title-subsoil-velocity"), Load::Velocity, "interface_velocity", "subsoil_margin"),
    ]
}

impl Mode {
    /// The load against its limit.
    fn cell(&self, flow: &Flow) -> Cell {
        let load = flow.get(self.load);
        let margin = flow.get(self.margin);
        // Only half of a deformation counts in its margin.
        let share = if self.kind == Load::Deformation { 0.5 } else { 1.0 };
        let limit = load + margin / share;
        let verdict = if margin > 0.0 {
            None
        } else if self.kind == Load::Stress && load <= WITH_DEFORMATION * limit {
            Some(Verdict::Undecided)
        } else {
            Some(Verdict::Missed)
        };
        let sign = if margin > 0.0 { '<' } else { '≥' };
        Cell::judged(format!("{} {sign} {}", significant(load, 3), significant(limit, 3)), verdict)
    }
}

fn checks(name: &str, flows: &[Flow]) -> Table {
    let mut rows = Vec::new();
    for mode in modes() {
        if any_has(flows, mode.margin) {
            let mut row = row![&mode.title];
            row.extend(flows.iter().map(|flow| mode.cell(flow)));
            rows.push(row);
        }
    }
    let caption = tr!("caption-channel-check", name = name, factor = trimmed(WITH_DEFORMATION, 3));
    Table::new(caption, titles(tr!("title-mode"), flows), rows)
}
