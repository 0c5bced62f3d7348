//! A buried pipe's cross-section by plane-strain finite elements, with the soil bonded to the pipe.

mod condense;
mod element;
mod mesh;
mod node;
mod solve;

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use self::condense::{LOADS, RESPONSES, SECTIONS};
use self::node::{Ring, SHAPING, Solved};
use super::inputs::{IN_MILLIMETRES, Inputs, Rule};
use super::{Built, System, named, pipe};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Expr, Term, Value};
use crate::results::{Drawing, Warning};
use crate::source::{Kept, Numeric, keys};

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

/// Under this, in Pa, a soil is surely given in another unit, or is a void.
const SOFTEST: f64 = 1e3;

impl System for PipeSection {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let shaping = self.shaping(inputs);
        let moduli = self.moduli(inputs);
        let loads = self.loads(inputs);
        let strengths = pipe::strengths(inputs, &self.compressive_strength, &self.tensile_strength);
        let refinement = self.refinement.as_ref().map_or(Some(1), |field| inputs.count("refinement", field, 1..=4))?;
        let arguments: Vec<Term> = shaping.iter().map(|(_, x)| x).chain(&moduli).map(|x| x.term).collect();
        let central = inputs.are_sound().then(|| inputs.reader.graph.at_centre(&arguments))?;
        if let Some((key, message, remedy)) = node::fault(&central).filter(|_| !central.iter().any(|x| x.is_nan())) {
            return inputs.refuse(key, Fault::new(message).hint(remedy));
        }

        // The fixed loads make one case, and each random load a case of its own, for a unit of it.
        let unit = |index: usize| std::array::from_fn(|other| f64::from(other == index));
        let random = (0..LOADS).filter(|index| loads[*index].constant().is_none());
        let fixed = (loads.map(|load| load.constant().unwrap_or(0.0)), inputs.expr(1.0));
        let (cases, factors): (Vec<_>, Vec<Expr>) =
            [fixed].into_iter().chain(random.map(|index| (unit(index), loads[index]))).unzip();
        let ring = Ring {
            name: inputs.name().into(),
            cases,
            refinement: refinement as usize,
            random: shaping.map(|(_, x)| x.constant().is_none()),
            solved: self.solved.0.clone(),
        };
        let by_case = inputs.reader.graph.call(Arc::new(ring), arguments);
        let response = |index: usize| {
            let parts = by_case.chunks(RESPONSES).zip(&factors).map(|(case, factor)| *factor * case[index]);
            parts.fold(inputs.expr(0.0), |sum, part| sum + part)
        };
        let responses: Vec<Expr> = (0..RESPONSES).map(response).collect();

        let mut outputs = ring_outputs(&responses, shaping[0].1, shaping[1].1, strengths);
        outputs.extend(shaping[..7].iter().map(|(key, x)| (*key, Value::Scalar(x.term))));
        let void = format!(
            "In `{}`, `haunch_modulus` is under 1000 Pa, which is a void. Moduli are in Pa: write 5e6 for 5 MPa.",
            inputs.name()
        );
        let warnings =
            (central[SHAPING + 1] < SOFTEST).then(|| Warning::new("void_haunch", void)).into_iter().collect();
        Some(Built { outputs: named(outputs), drawing: Some(Drawing::Trench), warnings, ..Built::default() })
    }
}

impl PipeSection {
    fn shaping<'m>(&self, inputs: &Inputs<'m>) -> [(&'static str, Expr<'m>); SHAPING] {
        let layer = Rule::not_negative("in metres").at_most(30.0, IN_MILLIMETRES);
        let ratio = Rule::any("a ratio");
        [
            ("inner_diameter", Some(&self.inner_diameter), pipe::DIAMETER, f64::NAN),
            ("wall", Some(&self.wall), pipe::WALL, f64::NAN),
            ("cover", Some(&self.cover), pipe::COVER, f64::NAN),
            ("trench_width", Some(&self.trench_width), pipe::WIDTH, f64::NAN),
            ("bedding_depth", self.bedding_depth.as_ref(), layer, 0.2),
            ("surround_cover", self.surround_cover.as_ref(), layer, 0.3),
            ("load_width", self.load_width.as_ref(), pipe::WIDTH, 0.5),
            ("pipe_poisson", self.pipe_poisson.as_ref(), ratio, 0.2),
            ("soil_poisson", self.soil_poisson.as_ref(), ratio, 0.3),
        ]
        .map(|(key, field, rule, default)| (key, inputs.scalar_or(key, field, rule, default)))
    }

    /// In the order of the mesh's zones.
    fn moduli<'m>(&self, inputs: &Inputs<'m>) -> [Expr<'m>; 6] {
        let soil = Rule::positive("in Pa").at_least(SOFTEST, pipe::IN_MEGAPASCALS);
        [
            inputs.scalar("pipe_modulus", &self.pipe_modulus, pipe::PIPE_MODULUS),
            inputs.scalar("haunch_modulus", &self.haunch_modulus, Rule::positive("in Pa")),
            inputs.scalar("surround_modulus", &self.surround_modulus, soil),
            inputs.scalar("bedding_modulus", &self.bedding_modulus, soil),
            inputs.scalar("backfill_modulus", &self.backfill_modulus, soil),
            inputs.scalar("native_modulus", &self.native_modulus, soil),
        ]
    }

    fn loads<'m>(&self, inputs: &Inputs<'m>) -> [Expr<'m>; LOADS] {
        [
            inputs.scalar_or("pipe_weight", self.pipe_weight.as_ref(), pipe::UNIT_WEIGHT, 25e3),
            inputs.scalar_or("fill_weight", self.fill_weight.as_ref(), pipe::UNIT_WEIGHT, 20e3),
            inputs.scalar_or("surface_pressure", self.surface_pressure.as_ref(), Rule::any("in Pa"), 0.0),
            inputs.scalar_or("line_load", self.line_load.as_ref(), Rule::any("in N/m"), 0.0),
        ]
    }
}

fn ring_outputs<'m>(
    responses: &[Expr<'m>],
    bore: Expr<'m>,
    wall: Expr<'m>,
    strengths: Option<[Expr<'m>; 2]>,
) -> IndexMap<&'static str, Value> {
    let moments = &responses[..SECTIONS];
    let thrusts = &responses[SECTIONS..2 * SECTIONS];
    let vectors = [
        ("angle", (0..SECTIONS).map(|section| 180.0 * section as f64 / (SECTIONS - 1) as f64).collect()),
        ("moment", moments.iter().copied().collect()),
        ("thrust", thrusts.iter().copied().collect()),
    ];
    let scalars = [
        ("crown_moment", moments[0]),
        ("springline_moment", moments[SECTIONS / 2]),
        ("invert_moment", moments[SECTIONS - 1]),
        ("crown_thrust", thrusts[0]),
        ("springline_thrust", thrusts[SECTIONS / 2]),
        ("invert_thrust", thrusts[SECTIONS - 1]),
        ("ovalisation", responses[RESPONSES - 1] / (bore + wall)),
    ];
    // The wall is fully plastic under bending and thrust: G1 of Benmansour, Auvinet and Soubra, with its sign turned.
    let margin = strengths.and_then(|[compressive, tensile]| {
        let sum = compressive + tensile;
        let by_moment = 8.0 / (sum * wall * wall);
        let by_thrust = 2.0 / (sum * wall);
        let offset = (compressive - tensile) / sum;
        let at = |(moment, thrust): (&Expr<'m>, &Expr<'m>)| {
            1.0 - by_moment * moment.abs() - (by_thrust * *thrust - offset).pow(2.0)
        };
        Some(("margin", moments.iter().zip(thrusts).map(at).reduce(Expr::min)?))
    });
    vectors
        .into_iter()
        .chain(scalars.into_iter().chain(margin).map(|(name, x)| (name, Value::Scalar(x.term))))
        .collect()
}
