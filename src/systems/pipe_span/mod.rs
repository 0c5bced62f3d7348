//! A buried pipe between two manholes, as a beam on Winkler springs.

mod beam;
mod node;

use std::f64::consts::PI;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use self::beam::Beam;
use self::node::{Span, Wanted};
use super::inputs::{Inputs, Rule};
use super::{Built, System, named, pipe};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Expr, Term, Unary, Value};
use crate::numeric::math::{brief, round_significant};
use crate::results::{Drawing, Warning};
use crate::source::{Numeric, keys};

/// The curves are given at so many equal steps, and at each load, joint and change of soil.
const STEPS: usize = 200;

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

/// Shares of the span, from the beam with its inputs at their centre.
fn stations(beam: &Beam) -> Vec<f64> {
    let events = beam.load_positions.iter().chain(&beam.changes).copied().chain(beam.joints());
    let mut shares: Vec<f64> = events.map(|position| position / beam.span).filter(|share| share.is_finite()).collect();
    shares.sort_by(f64::total_cmp);
    let is_free = |share: &f64| {
        shares.get(shares.partition_point(|event| *event < share - 1e-4)).is_none_or(|next| *next > share + 1e-4)
    };
    let even: Vec<f64> = (0..=STEPS).map(|step| step as f64 / STEPS as f64).filter(is_free).collect();
    shares.extend(even);
    shares.sort_by(f64::total_cmp);
    shares.dedup();
    shares
}

impl System for PipeSpan {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let length = Rule::positive("in metres").at_most(900.0, super::inputs::IN_MILLIMETRES);
        let scalars = [
            inputs.scalar("inner_diameter", &self.inner_diameter, pipe::DIAMETER),
            inputs.scalar("wall", &self.wall, pipe::WALL),
            inputs.scalar("pipe_modulus", &self.pipe_modulus, pipe::PIPE_MODULUS),
            inputs.scalar("span", &self.span, length.at_most(10_000.0, super::inputs::IN_MILLIMETRES)),
            inputs.scalar_or("element_length", self.element_length.as_ref(), length, f64::INFINITY),
            inputs.scalar_or("joint_stiffness", self.joint_stiffness.as_ref(), Rule::not_negative("in N m/rad"), 0.0),
            inputs.scalar_or("line_load", self.line_load.as_ref(), Rule::any("in N/m"), 0.0),
        ];
        let lists = self.lists(inputs);
        let strengths = pipe::strengths(inputs, &self.compressive_strength, &self.tensile_strength);
        let arguments: Vec<Term> = scalars.iter().map(|x| x.term).chain(lists.concat()).collect();
        let central = inputs.are_sound().then(|| inputs.reader.graph.at_centre(&arguments))?;
        let random = arguments.iter().map(|term| term.constant().is_none()).collect();
        let worst = Span { name: inputs.name().into(), zones: lists[0].len(), random, wanted: Wanted::Worst };
        let beam = worst.beam(&central);
        let is_defined = !central.iter().any(|x| x.is_nan());
        let mut warnings = if is_defined { check(inputs, &beam)? } else { Vec::new() };
        if self.joint_stiffness.is_some() && self.element_length.is_none() {
            let message = format!("In `{}`, `joint_stiffness` has no effect without `element_length`.", inputs.name());
            warnings.push(Warning::new("unused_input", message));
        }

        // Two nodes, so that a margin does not pay for the curves.
        let graph = inputs.reader.graph;
        let shares = stations(&beam);
        let joints = beam.joints().count();
        let curves = Span { wanted: Wanted::Curves(shares.clone(), joints), ..worst.clone() };
        let curves = graph.call(Arc::new(curves), arguments.clone());
        let count = shares.len();
        let max_moment = inputs.expr(graph.call(Arc::new(worst), arguments)[0]);
        let [bore, wall, _, span, pipe_length, ..] = scalars;
        let position = |share: &f64| {
            span.constant().map_or(span * *share, |span| inputs.expr(round_significant(span * share, 13)))
        };
        let mut outputs: IndexMap<_, Value> = [
            ("position", shares.iter().map(position).collect()),
            ("deflection", curves[..count].iter().copied().collect()),
            ("moment", curves[count..2 * count].iter().copied().collect()),
            ("shear", curves[2 * count..3 * count].iter().copied().collect()),
            ("joint_position", (1..=joints).map(|joint| pipe_length * joint as f64).collect()),
            ("joint_rotation", curves[3 * count..].iter().copied().collect()),
            ("max_moment", Value::Scalar(max_moment.term)),
        ]
        .into();
        outputs.extend(strengths.into_iter().flat_map(|strengths| margins(bore, wall, max_moment, strengths)));
        let echoed = ["subgrade_modulus", "soil_changes", "point_loads", "load_positions"].into_iter().zip(lists);
        outputs.extend(
            echoed.filter(|(_, terms)| !terms.is_empty()).map(|(key, terms)| (key, terms.into_iter().collect())),
        );
        Some(Built { outputs: named(outputs), drawing: Some(Drawing::Span), warnings, ..Built::default() })
    }
}

impl PipeSpan {
    /// The subgrade moduli, the changes of soil, the point loads and their positions.
    fn lists(&self, inputs: &Inputs) -> [Vec<Term>; 4] {
        let subgrade = Rule::not_negative("in N/m³").at_least(1e3, "this looks like MN/m³: write 50e6 for 50 MN/m³");
        let moduli = inputs.list("subgrade_modulus", &self.subgrade_modulus, subgrade).terms().to_vec();
        let [changes, loads, positions] = [
            ("soil_changes", &self.soil_changes, "in metres"),
            ("point_loads", &self.point_loads, "in N"),
            ("load_positions", &self.load_positions, "in metres"),
        ]
        .map(|(key, field, unit)| match field {
            Some(Numeric::Array(items)) if items.is_empty() => Vec::new(),
            field => field.iter().flat_map(|field| inputs.list(key, field, Rule::any(unit)).terms().to_vec()).collect(),
        });
        if inputs.are_sound() && changes.len() + 1 != moduli.len() {
            let message = format!(
                "`subgrade_modulus` has {} zones, but `soil_changes` has {} positions",
                moduli.len(),
                changes.len()
            );
            inputs.refuse::<()>("soil_changes", Fault::new(message).hint("give one position between each two zones"));
        } else if inputs.are_sound() && loads.len() != positions.len() {
            let message =
                format!("`point_loads` has {} values, but `load_positions` has {}", loads.len(), positions.len());
            inputs.refuse::<()>("load_positions", Fault::new(message).hint("give one position a load"));
        }
        [moduli, changes, loads, positions]
    }
}

/// Refuses a span that cannot stand at the centre of its inputs, and warns of one that barely does.
fn check(inputs: &Inputs, beam: &Beam) -> Option<Vec<Warning>> {
    if let Some(position) = beam.changes.iter().find(|x| !(0.0..=beam.span).contains(*x)) {
        let fault =
            Fault::new(format!("a change of soil at {} m is off the span of {} m", brief(*position), brief(beam.span)));
        return inputs.refuse("soil_changes", fault.hint("positions are in metres from the first manhole"));
    }
    let mesh = Span::mesh(beam)
        .map_or_else(|(key, message, remedy)| inputs.refuse(key, Fault::new(message).hint(remedy)), Some)?;
    let solution = mesh.solve(beam);
    let positions = (0..=40).map(|step| beam.span * f64::from(step) / 40.0).chain(beam.joints());
    let sag = positions.map(|x| solution.at(solution.spot(solution.element_at(x), x))[0].abs()).fold(0.0, f64::max);
    let message = format!(
        "`{}` sags by {} m, far beyond what a linear beam describes. It is nearly a mechanism, or a unit is wrong.",
        inputs.name(),
        brief(round_significant(sag, 3))
    );
    Some((sag > beam.span / 20.0).then(|| Warning::new("large_deflection", message)).into_iter().collect())
}

/// G2 of Benmansour, Auvinet and Soubra, whose neutral axis is at the centre; and the same with the axis where the
/// axial force is zero, as for a thin ring.
fn margins<'m>(
    bore: Expr<'m>,
    wall: Expr<'m>,
    moment: Expr<'m>,
    [compressive, tensile]: [Expr<'m>; 2],
) -> [(&'static str, Value); 2] {
    let sum = compressive + tensile;
    let ratio = ((bore + 2.0 * wall).pow(3.0) - bore.pow(3.0)) * sum / (12.0 * moment);
    let balanced = ratio * (PI * tensile / sum).apply(Unary::Sin);
    [("margin", ratio), ("balanced_margin", balanced)].map(|(name, ratio)| (name, Value::Scalar((ratio - 1.0).term)))
}
