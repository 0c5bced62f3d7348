//! A lined channel: its section with the water levels, and the deterministic check of each mode.

use super::systems::State;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{significant, trimmed};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::Verdict;

const MOST_FLOWS: usize = 8;
/// A stress up to this many times the resistance is accepted, with deformation.
const WITH_DEFORMATION: f64 = 1.2;

/// One element of one state.
struct Flow<'s> {
    state: &'s State<'s>,
    element: usize,
}

impl Flow<'_> {
    fn get(&self, output: &str) -> f64 {
        self.state.vector(output).get(self.element).copied().unwrap_or(f64::NAN)
    }

    fn label(&self) -> String {
        let discharge = format!("{} m³/s", trimmed(self.get("discharge"), 4));
        self.state
            .label
            .split(tr!(", "))
            .next()
            .filter(|label| !label.is_empty())
            .map_or(discharge.clone(), |label| format!("{label}: {discharge}"))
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
    fn outline(&self, section: &str, height: f64) -> Vec<(f64, f64)> {
        let pieces = if section == "parabola" { 24 } else { 1 };
        let heights = (0..=pieces).map(|piece| height * f64::from(piece * piece) / f64::from(pieces * pieces));
        let right: Vec<_> = heights.map(|z| (self.half_width(section, z), z)).collect();
        right.iter().rev().map(|(x, z)| (-x, *z)).chain(right.iter().copied()).collect()
    }
}

fn drawing(section: &str, flows: &[Flow]) -> Option<Chart> {
    let deepest =
        flows.iter().filter(|flow| flow.get("depth") > 0.0).max_by(|a, b| a.get("depth").total_cmp(&b.get("depth")))?;
    let top = 1.3 * deepest.get("depth");
    let thickness = deepest.get("thickness").max(deepest.get("stone_size"));
    let bed = deepest.outline(section, top);
    let angle = if section == "rectangle" { 90.0 } else { deepest.get("bank_angle") }.to_radians();
    let outer = bed.iter().rev().map(|(x, z)| {
        let across = z / top / libm::sin(angle) + (1.0 - z / top) * libm::tan(0.5 * angle);
        (x + if *x == 0.0 { 0.0 } else { (thickness * across).copysign(*x) }, z - thickness * (1.0 - z / top))
    });
    let mut series = vec![
        Series::new(tr!("lining"), Mark::Area, "earth outlined", bed.iter().copied().chain(outer)),
        Series::new("", Mark::Area, "c5", deepest.outline(section, deepest.get("depth"))),
    ];
    for (index, flow) in flows.iter().enumerate() {
        let (depth, half) = (flow.get("depth"), deepest.half_width(section, flow.get("depth")));
        series.push(Series::numbered(flow.label(), Mark::Line, index, [(-half, depth), (half, depth)]));
    }
    Some(Chart {
        height: 220.0,
        ..Chart::new(
            Axis::linear(tr!("Distance from the axis (m)")),
            Axis::linear(tr!("Height above the bed (m)")),
            series,
        )
    })
}

pub fn add(page: &mut Page, name: &str, section: &str, states: &[State]) {
    let flows =
        states.iter().flat_map(|state| (0..state.vector("depth").len()).map(move |element| Flow { state, element }));
    let flows: Vec<Flow> = flows.take(MOST_FLOWS).collect();
    let caption = tr!("Section of `{name}` at its deepest flow, with each water level. The two scales differ.");
    page.figure(
        &format!("{} {name} section", states[0].stem),
        caption,
        drawing(section, &flows).and_then(|chart| chart.draw()),
    );

    let titles = |first: &str| [first.to_string()].into_iter().chain(flows.iter().map(Flow::label));
    let line = |title: &str, cell: &dyn Fn(&Flow) -> Cell| {
        row![title].into_iter().chain(flows.iter().map(cell)).collect::<Vec<_>>()
    };
    let has = |output: &str| flows.iter().any(|flow| flow.get(output).is_finite());
    let hydraulics = [
        (tr!("Manning's n"), "manning"),
        (tr!("Depth (m)"), "depth"),
        (tr!("Area (m²)"), "area"),
        (tr!("Hydraulic radius (m)"), "hydraulic_radius"),
        (tr!("Velocity (m/s)"), "velocity"),
        (tr!("Froude number"), "froude"),
        (tr!("Gravel filter needed (m)"), "gravel_filter_thickness"),
    ];
    let rows = hydraulics
        .iter()
        .filter(|(_, output)| has(output))
        .map(|(title, output)| line(title, &|flow| significant(flow.get(output), 3).into()));
    page.table(Table::new(tr!("Uniform flow in `{name}`."), titles(tr!("Flow")), rows));

    // The mode, its load, the share of the load that counts, and its margin.
    let modes = [
        (tr!("Velocity (m/s)"), "velocity", 1.0, "velocity_margin"),
        (tr!("Bed stress (Pa)"), "bed_stress", 1.0, "bed_margin"),
        (tr!("Bank stress (Pa)"), "bank_stress", 1.0, "bank_margin"),
        (tr!("Bed deformation (m)"), "bed_deformation", 0.5, "bed_deformation_margin"),
        (tr!("Bank deformation (m)"), "bank_deformation", 0.5, "bank_deformation_margin"),
        (tr!("Velocity on the subsoil (m/s)"), "interface_velocity", 1.0, "subsoil_margin"),
    ];
    let rows = modes.iter().filter(|mode| has(mode.3)).map(|(title, output, share, margin)| {
        line(title, &|flow| {
            let load = flow.get(output);
            let margin = flow.get(margin);
            let limit = load + margin / share;
            let verdict = match margin > 0.0 {
                true => None,
                false if output.ends_with("stress") && load <= WITH_DEFORMATION * limit => Some(Verdict::Undecided),
                false => Some(Verdict::Missed),
            };
            Cell::judged(
                format!("{} {} {}", significant(load, 3), if margin > 0.0 { '<' } else { '≥' }, significant(limit, 3)),
                verdict,
            )
        })
    });
    let caption = tr!(
        "Check of `{name}`: each load against its limit. Bold fails; italic is a stress up to {} times the resistance, accepted with deformation.",
        trimmed(WITH_DEFORMATION, 3)
    );
    page.table(Table::new(caption, titles("Mode"), rows));
}
