//! A buried pipe between two manholes, as a beam on Winkler springs.

mod beam;
mod mesh;
mod node;
mod solution;

use std::f64::consts::PI;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use self::beam::Beam;
use self::mesh::Mesh;
use self::node::{SCALARS, Span, Wanted};
use self::solution::Solution;
use super::inputs::{Inputs, lengths_differ};
use super::pipe::{INNER_DIAMETER, PIPE_MODULUS, Strengths, WALL};
use super::port::{IN_MILLIMETRES, Port};
use super::unit::PortUnit;
use super::{Built, Outputs, System};
use crate::diagnostic::{Checked, fault};
use crate::formula::{Expr, Term, Unary, Value};
use crate::message::{Key, message};
use crate::numeric::math::round_significant;
use crate::numeric::sorting::sort_numbers;
use crate::results::{Drawing, Warning};
use crate::source::{Numeric, keys};

const SPAN: Port = Port::positive("span", PortUnit::Metres).at_most(10_000.0, IN_MILLIMETRES);
const ELEMENT_LENGTH: Port =
    Port::positive("element_length", PortUnit::Metres).at_most(900.0, IN_MILLIMETRES).with_default(f64::INFINITY);
const JOINT_STIFFNESS: Port = Port::not_negative("joint_stiffness", PortUnit::NewtonMetresPerRadian).with_default(0.0);
const LINE_LOAD: Port = Port::any("line_load", PortUnit::NewtonsPerMetre).with_default(0.0);
const SUBGRADE_MODULUS: Port = Port::not_negative("subgrade_modulus", PortUnit::NewtonsPerCubicMetre)
    .at_least(1e3, Key("span-looks-like-meganewtons"));
const SOIL_CHANGES: Port = Port::any("soil_changes", PortUnit::Metres);
const POINT_LOADS: Port = Port::any("point_loads", PortUnit::Newtons);
const LOAD_POSITIONS: Port = Port::any("load_positions", PortUnit::Metres);

/// The curves are given at so many equal steps, and at each load, joint and change of soil.
const STEPS: usize = 200;
/// A step within this share of the span from a load, a joint or a change of soil gives way to it.
const SAME_STATION: f64 = 1e-4;
/// The greatest sag is sought at so many equal steps, and at each joint.
const SAG_STEPS: i32 = 40;
/// A sag of more than the span over this is beyond a linear beam.
const SPAN_OVER_SAG: f64 = 20.0;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct PipeSpan {
        /// The bore, m.
        inner_diameter: Numeric,
        /// The wall's thickness, m.
        wall: Numeric,
        /// The pipe's Young's modulus, Pa.
        pipe_modulus: Numeric,
        /// Between the manholes, which are simple supports, m.
        span: Numeric,
        /// One value a zone, N/m³. Zero is a void, and a large value a hard point.
        subgrade_modulus: Numeric,
        /// The positions at which the zone changes, rising, m; one fewer than the zones.
        soil_changes: Option<Numeric>,
        /// The distance between joints, from the first manhole, m. Default: no joint.
        element_length: Option<Numeric>,
        /// Of each joint, N m/rad. Default: 0, a hinge.
        joint_stiffness: Option<Numeric>,
        /// Downward along the whole span, N/m. Default: 0.
        line_load: Option<Numeric>,
        /// Downward, N.
        point_loads: Option<Numeric>,
        /// One for each point load, m from the first manhole.
        load_positions: Option<Numeric>,
        /// Pa; needed for the margins.
        compressive_strength: Option<Numeric>,
        /// Pa, positive; needed for the margins.
        tensile_strength: Option<Numeric>,
    }
}

/// The inputs that are lists, of which all but the first may be empty.
struct Lists {
    moduli: Vec<Term>,
    changes: Vec<Term>,
    loads: Vec<Term>,
    positions: Vec<Term>,
}

impl Lists {
    /// In the order of the node's arguments.
    fn by_port(&self) -> [(Port, &[Term]); 4] {
        [
            (SUBGRADE_MODULUS, &self.moduli),
            (SOIL_CHANGES, &self.changes),
            (POINT_LOADS, &self.loads),
            (LOAD_POSITIONS, &self.positions),
        ]
    }
}

impl System for PipeSpan {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let scalars = self.scalars(inputs);
        let lists = self.lists(inputs);
        let strengths = Strengths::read(inputs, &self.compressive_strength, &self.tensile_strength)?;
        inputs.outcome()?;
        let mut arguments: Vec<Term> = scalars.iter().map(|scalar| scalar.term).collect();
        for (_, terms) in lists.by_port() {
            arguments.extend(terms);
        }
        let central = inputs.at_centre(&arguments);
        let random = arguments.iter().map(|term| term.constant().is_none()).collect();
        let worst = Span { name: inputs.name().into(), zones: lists.moduli.len(), random, wanted: Wanted::Worst };
        let beam = worst.beam(&central);
        let is_defined = !central.iter().any(|argument| argument.is_nan());
        let mut warnings = if is_defined { check(inputs, &beam)? } else { Vec::new() };
        if self.joint_stiffness.is_some() && self.element_length.is_none() {
            warnings
                .push(Warning::new("unused_input", message!("span-joint-stiffness-unused", system = inputs.name())));
        }

        // Two nodes, so that a margin does not pay for the curves.
        let graph = inputs.reader.graph;
        let shares = stations(&beam);
        let joints = beam.joints().count();
        let curves = Span { wanted: Wanted::Curves { stations: shares.clone(), joints }, ..worst.clone() };
        let curves = graph.call(Arc::new(curves), arguments.clone());
        let max_moment = inputs.expr(graph.call(Arc::new(worst), arguments)[0]);

        let [bore, wall, _, span, pipe_length, ..] = scalars;
        let mut outputs = curve_outputs(&curves, &shares, span, pipe_length);
        outputs.push(("max_moment", PortUnit::NewtonMetres, Value::Scalar(max_moment.term)));
        if let Some(strengths) = strengths {
            outputs.extend(margins(bore, wall, max_moment, strengths));
        }
        for (port, terms) in lists.by_port() {
            if !terms.is_empty() {
                outputs.push((port.key, port.unit, Value::Vector(terms.into())));
            }
        }
        Ok(Built { drawing: Some(Drawing::Span), warnings, ..Built::giving(inputs, outputs) })
    }
}

impl PipeSpan {
    /// In the order of the node's arguments.
    fn scalars<'m>(&self, inputs: &Inputs<'m>) -> [Expr<'m>; SCALARS] {
        [
            inputs.scalar(INNER_DIAMETER, &self.inner_diameter),
            inputs.scalar(WALL, &self.wall),
            inputs.scalar(PIPE_MODULUS, &self.pipe_modulus),
            inputs.scalar(SPAN, &self.span),
            inputs.scalar_or_default(ELEMENT_LENGTH, &self.element_length),
            inputs.scalar_or_default(JOINT_STIFFNESS, &self.joint_stiffness),
            inputs.scalar_or_default(LINE_LOAD, &self.line_load),
        ]
    }

    fn lists(&self, inputs: &Inputs) -> Lists {
        let lists = Lists {
            moduli: inputs.list(SUBGRADE_MODULUS, &self.subgrade_modulus).terms().to_vec(),
            changes: possibly_empty(inputs, SOIL_CHANGES, &self.soil_changes),
            loads: possibly_empty(inputs, POINT_LOADS, &self.point_loads),
            positions: possibly_empty(inputs, LOAD_POSITIONS, &self.load_positions),
        };
        // The length of a list that was refused means nothing.
        if inputs.outcome().is_ok() {
            check_lengths(inputs, &lists);
        }
        lists
    }
}

fn possibly_empty(inputs: &Inputs, port: Port, field: &Option<Numeric>) -> Vec<Term> {
    match field {
        None => Vec::new(),
        Some(Numeric::Array(items)) if items.is_empty() => Vec::new(),
        Some(field) => inputs.list(port, field).terms().to_vec(),
    }
}

fn check_lengths(inputs: &Inputs, lists: &Lists) {
    let Lists { moduli, changes, loads, positions } = lists;
    if changes.len() + 1 != moduli.len() {
        inputs.report(SOIL_CHANGES.key, fault!("span-zones-differ", zones = moduli.len(), changes = changes.len()));
    } else if loads.len() != positions.len() {
        let fault = lengths_differ(POINT_LOADS.key, loads.len(), LOAD_POSITIONS.key, positions.len());
        inputs.report(LOAD_POSITIONS.key, fault.hint(Key("span-one-position-a-load")));
    }
}

/// Refuses a span that cannot stand at the centre of its inputs, and warns of one that barely does.
fn check(inputs: &Inputs, beam: &Beam) -> Checked<Vec<Warning>> {
    if let Some(position) = beam.first_off_the_span(&beam.changes) {
        return inputs.refuse(SOIL_CHANGES.key, fault!("span-change-is-off", position = position, span = beam.span));
    }
    let mesh = inputs.accept(Mesh::new(beam))?;
    let solution = Solution::new(&mesh, beam);
    let steps = (0..=SAG_STEPS).map(|step| beam.span * f64::from(step) / f64::from(SAG_STEPS));
    let sag = steps.chain(beam.joints()).map(|position| solution.deflection(position).abs()).fold(0.0, f64::max);
    let mut warnings = Vec::new();
    if sag > beam.span / SPAN_OVER_SAG {
        let message = message!("span-large-deflection", system = inputs.name(), sag = round_significant(sag, 3));
        warnings.push(Warning::new("large_deflection", message));
    }
    Ok(warnings)
}

/// Shares of the span, from the beam with its inputs at their centre.
fn stations(beam: &Beam) -> Vec<f64> {
    let positions = beam.load_positions.iter().chain(&beam.changes).copied().chain(beam.joints());
    let mut events: Vec<f64> =
        positions.map(|position| position / beam.span).filter(|share| share.is_finite()).collect();
    sort_numbers(&mut events);
    let mut shares = events.clone();
    for step in 0..=STEPS {
        let share = step as f64 / STEPS as f64;
        let next_event = events.get(events.partition_point(|event| *event < share - SAME_STATION));
        if next_event.is_none_or(|event| *event > share + SAME_STATION) {
            shares.push(share);
        }
    }
    sort_numbers(&mut shares);
    shares.dedup();
    shares
}

/// Names the `curves` that the node gives at these `shares` of the span.
fn curve_outputs(curves: &[Term], shares: &[f64], span: Expr, pipe_length: Expr) -> Outputs {
    let (deflections, rest) = curves.split_at(shares.len());
    let (moments, rest) = rest.split_at(shares.len());
    let (shears, rotations) = rest.split_at(shares.len());
    vec![
        ("position", PortUnit::Metres, shares.iter().map(|share| position(span, *share)).collect()),
        ("deflection", PortUnit::Metres, Value::Vector(deflections.into())),
        ("moment", PortUnit::NewtonMetres, Value::Vector(moments.into())),
        ("shear", PortUnit::Newtons, Value::Vector(shears.into())),
        ("joint_position", PortUnit::Metres, (1..=rotations.len()).map(|joint| pipe_length * joint as f64).collect()),
        ("joint_rotation", PortUnit::Radians, Value::Vector(rotations.into())),
    ]
}

/// On a fixed span it is rounded, so that a load at 3 m is shown there and not a last digit away.
fn position(span: Expr, share: f64) -> Term {
    match span.constant() {
        Some(span) => round_significant(span * share, 13).into(),
        None => (span * share).term,
    }
}

/// G2 of Benmansour, Auvinet and Soubra, whose neutral axis is at the centre; and the same with the axis where the
/// axial force is zero, as for a thin ring.
fn margins<'m>(bore: Expr<'m>, wall: Expr<'m>, moment: Expr<'m>, strengths: Strengths<'m>) -> Outputs {
    let Strengths { compressive, tensile } = strengths;
    let sum = compressive + tensile;
    let ratio = ((bore + 2.0 * wall).pow(3.0) - bore.pow(3.0)) * sum / (12.0 * moment);
    let balanced = ratio * (PI * tensile / sum).apply(Unary::Sin);
    vec![
        ("margin", PortUnit::Ratio, Value::Scalar((ratio - 1.0).term)),
        ("balanced_margin", PortUnit::Ratio, Value::Scalar((balanced - 1.0).term)),
    ]
}
