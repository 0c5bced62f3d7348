//! A buried pipe's cross-section by plane-strain finite elements, with the soil bonded to the pipe.

mod borders;
mod condense;
mod element;
mod layout;
mod mesh;
mod node;
mod solve;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use self::condense::{LOADS, RESPONSES, SECTIONS};
use self::layout::{Layout, SHAPING};
use self::node::{Ring, Solved};
use self::solve::Loads;
use super::inputs::Inputs;
use super::pipe::{
    self, COVER, FILL_WEIGHT, IN_MEGAPASCALS, INNER_DIAMETER, PIPE_MODULUS, Strengths, TRENCH_WIDTH, WALL,
};
use super::port::{IN_MILLIMETRES, Port};
use super::unit::PortUnit;
use super::{Built, Outputs, System};
use crate::diagnostic::Checked;
use crate::formula::{Expr, Term, Value};
use crate::message::message;
use crate::results::{Drawing, Warning};
use crate::source::{Kept, Numeric, keys};

const BEDDING_DEPTH: Port = layer("bedding_depth").with_default(0.2);
const SURROUND_COVER: Port = layer("surround_cover").with_default(0.3);
const LOAD_WIDTH: Port = pipe::width("load_width").with_default(0.5);
const PIPE_POISSON: Port = Port::any("pipe_poisson", PortUnit::Ratio).with_default(0.2);
const SOIL_POISSON: Port = Port::any("soil_poisson", PortUnit::Ratio).with_default(0.3);
/// It alone may be a void.
const HAUNCH_MODULUS: Port = Port::positive("haunch_modulus", PortUnit::Pascals);
const SURROUND_MODULUS: Port = soil_modulus("surround_modulus");
const BEDDING_MODULUS: Port = soil_modulus("bedding_modulus");
const BACKFILL_MODULUS: Port = soil_modulus("backfill_modulus");
const NATIVE_MODULUS: Port = soil_modulus("native_modulus");
const PIPE_WEIGHT: Port = pipe::unit_weight("pipe_weight").with_default(25e3);
const SURFACE_PRESSURE: Port = Port::any("surface_pressure", PortUnit::Pascals).with_default(0.0);
const LINE_LOAD: Port = Port::any("line_load", PortUnit::NewtonsPerMetre).with_default(0.0);

/// The first of the shaping arguments, which are outputs too so that the trench can be drawn.
const DRAWN: [Port; 7] = [INNER_DIAMETER, WALL, COVER, TRENCH_WIDTH, BEDDING_DEPTH, SURROUND_COVER, LOAD_WIDTH];

/// Under this, in Pa, a soil is surely given in another unit, or is a void.
const SOFTEST: f64 = 1e3;

const fn layer(key: &'static str) -> Port {
    Port::not_negative(key, PortUnit::Metres).at_most(30.0, IN_MILLIMETRES)
}

const fn soil_modulus(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Pascals).at_least(SOFTEST, IN_MEGAPASCALS)
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct PipeSection {
        /// The bore, m.
        inner_diameter: Numeric,
        /// The wall's thickness, m.
        wall: Numeric,
        /// From the outer crown to the surface, m.
        cover: Numeric,
        /// The trench's width, m.
        trench_width: Numeric,
        /// From the outer invert down to the trench's floor, m. Default: 0.2.
        bedding_depth: Option<Numeric>,
        /// From the outer crown up to the backfill, m. Default: 0.3.
        surround_cover: Option<Numeric>,
        /// The pipe's Young's modulus, Pa.
        pipe_modulus: Numeric,
        /// The pipe's Poisson's ratio. Default: 0.2.
        pipe_poisson: Option<Numeric>,
        /// The unit weight of the pipe's material, N/m³. Default: 25e3.
        pipe_weight: Option<Numeric>,
        /// Young's modulus of the ground round the trench, Pa.
        native_modulus: Numeric,
        /// Young's modulus of the trench under the invert, Pa.
        bedding_modulus: Numeric,
        /// Young's modulus of the soil between invert and springline, under the pipe, Pa.
        haunch_modulus: Numeric,
        /// Young's modulus of the rest of the trench from the invert up to `surround_cover`, Pa.
        surround_modulus: Numeric,
        /// Young's modulus of the trench above the surround, Pa.
        backfill_modulus: Numeric,
        /// Poisson's ratio of every soil. Default: 0.3.
        soil_poisson: Option<Numeric>,
        /// The unit weight of the trench's soils, N/m³; the native soil has settled already. Default: 20e3.
        fill_weight: Option<Numeric>,
        /// Over the whole surface, Pa. Default: 0.
        surface_pressure: Option<Numeric>,
        /// On a strip along the axis, N/m: an axle's load over Duncan's factor. Default: 0.
        line_load: Option<Numeric>,
        /// The width of that strip, m. Default: 0.5.
        load_width: Option<Numeric>,
        /// Pa; needed for the margin.
        compressive_strength: Option<Numeric>,
        /// Pa, positive; needed for the margin.
        tensile_strength: Option<Numeric>,
        /// Multiplies the number of elements in each direction, from 1 to 4, to check the mesh. Default: 1.
        refinement: Option<Numeric>,
        #[serde(skip)]
        solved: Kept<Arc<Solved>>,
    }
}

impl System for PipeSection {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let shaping = self.shaping(inputs);
        let moduli = self.moduli(inputs);
        let loads = self.loads(inputs);
        let strengths = Strengths::read(inputs, &self.compressive_strength, &self.tensile_strength);
        let refinement = self.refinement.as_ref().map_or(Ok(1), |field| inputs.count("refinement", field, 1..=4));
        let strengths = strengths?;
        let refinement = refinement? as usize;
        inputs.outcome()?;
        let arguments: Vec<Term> = shaping.iter().chain(&moduli).map(|argument| argument.term).collect();
        let warnings = check(inputs, &inputs.at_centre(&arguments))?;

        let (cases, factors) = load_cases(inputs, &loads);
        let ring = Ring {
            name: inputs.name().into(),
            cases,
            refinement,
            random: shaping.map(|argument| argument.constant().is_none()),
            solved: self.solved.0.clone(),
        };
        let by_case = inputs.reader.graph.call(Arc::new(ring), arguments);
        let responses = superposed(inputs, &by_case, &factors);

        let [bore, wall, ..] = shaping;
        let mut outputs = ring_outputs(&responses, bore, wall, strengths);
        for (port, dimension) in DRAWN.iter().zip(shaping) {
            outputs.push((port.key, port.unit, Value::Scalar(dimension.term)));
        }
        Ok(Built { drawing: Some(Drawing::Trench), warnings, ..Built::giving(inputs, outputs) })
    }
}

impl PipeSection {
    /// In the order in which `Layout` takes them.
    fn shaping<'m>(&self, inputs: &Inputs<'m>) -> [Expr<'m>; SHAPING] {
        [
            inputs.scalar(INNER_DIAMETER, &self.inner_diameter),
            inputs.scalar(WALL, &self.wall),
            inputs.scalar(COVER, &self.cover),
            inputs.scalar(TRENCH_WIDTH, &self.trench_width),
            inputs.scalar_or_default(BEDDING_DEPTH, &self.bedding_depth),
            inputs.scalar_or_default(SURROUND_COVER, &self.surround_cover),
            inputs.scalar_or_default(LOAD_WIDTH, &self.load_width),
            inputs.scalar_or_default(PIPE_POISSON, &self.pipe_poisson),
            inputs.scalar_or_default(SOIL_POISSON, &self.soil_poisson),
        ]
    }

    /// In the order of the mesh's zones.
    fn moduli<'m>(&self, inputs: &Inputs<'m>) -> [Expr<'m>; 6] {
        [
            inputs.scalar(PIPE_MODULUS, &self.pipe_modulus),
            inputs.scalar(HAUNCH_MODULUS, &self.haunch_modulus),
            inputs.scalar(SURROUND_MODULUS, &self.surround_modulus),
            inputs.scalar(BEDDING_MODULUS, &self.bedding_modulus),
            inputs.scalar(BACKFILL_MODULUS, &self.backfill_modulus),
            inputs.scalar(NATIVE_MODULUS, &self.native_modulus),
        ]
    }

    fn loads<'m>(&self, inputs: &Inputs<'m>) -> [Expr<'m>; LOADS] {
        [
            inputs.scalar_or_default(PIPE_WEIGHT, &self.pipe_weight),
            inputs.scalar_or_default(FILL_WEIGHT, &self.fill_weight),
            inputs.scalar_or_default(SURFACE_PRESSURE, &self.surface_pressure),
            inputs.scalar_or_default(LINE_LOAD, &self.line_load),
        ]
    }
}

/// Refuses a section that cannot be meshed at the centre of its inputs, and warns of a void haunch.
fn check(inputs: &Inputs, central: &[f64]) -> Checked<Vec<Warning>> {
    if !central.iter().any(|argument| argument.is_nan()) {
        inputs.accept(Layout::check(central))?;
    }
    let haunch_modulus = central[SHAPING + 1];
    let mut warnings = Vec::new();
    if haunch_modulus < SOFTEST {
        warnings.push(Warning::new("void_haunch", message!("ring-void-haunch", system = inputs.name())));
    }
    Ok(warnings)
}

/// The cases, and the factor on each. The fixed loads make one, and each random load its own, for a unit of it.
fn load_cases<'m>(inputs: &Inputs<'m>, loads: &[Expr<'m>; LOADS]) -> (Vec<Loads>, Vec<Expr<'m>>) {
    let mut cases = vec![loads.map(|load| load.constant().unwrap_or(0.0))];
    let mut factors = vec![inputs.expr(1.0)];
    for (index, load) in loads.iter().enumerate() {
        if load.constant().is_none() {
            cases.push(std::array::from_fn(|other| f64::from(other == index)));
            factors.push(*load);
        }
    }
    (cases, factors)
}

/// Each response, summed over the cases with their factors.
fn superposed<'m>(inputs: &Inputs<'m>, by_case: &[Term], factors: &[Expr<'m>]) -> Vec<Expr<'m>> {
    let mut responses = Vec::with_capacity(RESPONSES);
    for response in 0..RESPONSES {
        let mut sum = inputs.expr(0.0);
        for (case, factor) in by_case.chunks(RESPONSES).zip(factors) {
            sum = sum + *factor * case[response];
        }
        responses.push(sum);
    }
    responses
}

fn ring_outputs<'m>(
    responses: &[Expr<'m>],
    bore: Expr<'m>,
    wall: Expr<'m>,
    strengths: Option<Strengths<'m>>,
) -> Outputs {
    let moments = &responses[..SECTIONS];
    let thrusts = &responses[SECTIONS..2 * SECTIONS];
    let ovalisation = responses[RESPONSES - 1] / (bore + wall);
    let mut outputs: Outputs = vec![
        (
            "angle",
            PortUnit::Degrees,
            (0..SECTIONS).map(|section| 180.0 * section as f64 / (SECTIONS - 1) as f64).collect(),
        ),
        ("moment", PortUnit::NewtonMetresPerMetre, moments.iter().copied().collect()),
        ("thrust", PortUnit::NewtonsPerMetre, thrusts.iter().copied().collect()),
        ("crown_moment", PortUnit::NewtonMetresPerMetre, Value::Scalar(moments[0].term)),
        ("springline_moment", PortUnit::NewtonMetresPerMetre, Value::Scalar(moments[SECTIONS / 2].term)),
        ("invert_moment", PortUnit::NewtonMetresPerMetre, Value::Scalar(moments[SECTIONS - 1].term)),
        ("crown_thrust", PortUnit::NewtonsPerMetre, Value::Scalar(thrusts[0].term)),
        ("springline_thrust", PortUnit::NewtonsPerMetre, Value::Scalar(thrusts[SECTIONS / 2].term)),
        ("invert_thrust", PortUnit::NewtonsPerMetre, Value::Scalar(thrusts[SECTIONS - 1].term)),
        ("ovalisation", PortUnit::Ratio, Value::Scalar(ovalisation.term)),
    ];
    if let Some(margin) = strengths.and_then(|strengths| least_margin(moments, thrusts, wall, strengths)) {
        outputs.push(("margin", PortUnit::Ratio, Value::Scalar(margin.term)));
    }
    outputs
}

/// Over the sections. The wall is fully plastic under bending and thrust: G1 of Benmansour, Auvinet and Soubra, with
/// its sign turned.
fn least_margin<'m>(
    moments: &[Expr<'m>],
    thrusts: &[Expr<'m>],
    wall: Expr<'m>,
    strengths: Strengths<'m>,
) -> Option<Expr<'m>> {
    let Strengths { compressive, tensile } = strengths;
    let sum = compressive + tensile;
    let by_moment = 8.0 / (sum * wall * wall);
    let by_thrust = 2.0 / (sum * wall);
    let offset = (compressive - tensile) / sum;
    let forces = moments.iter().zip(thrusts);
    let margins =
        forces.map(|(moment, thrust)| 1.0 - by_moment * moment.abs() - (by_thrust * *thrust - offset).pow(2.0));
    margins.reduce(Expr::min)
}
