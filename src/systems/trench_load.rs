//! The hand method for a pipe in a trench: Marston's load, and Spangler's deflection.

use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::Inputs;
use super::pipe::{
    COVER, FILL_WEIGHT, IN_MEGAPASCALS, INNER_DIAMETER, NARROWEST_TRENCH, PIPE_MODULUS, TRENCH_WIDTH, WALL,
    check_trench,
};
use super::port::Port;
use super::unit::PortUnit;
use super::{Built, System};
use crate::diagnostic::{Checked, fault};
use crate::formula::{Expr, Unary, Value};
use crate::message::{Key, message};
use crate::results::Drawing;
use crate::source::{Numeric, keys};

const LATERAL_RATIO: Port = Port::positive("lateral_ratio", PortUnit::Number).with_default(0.33);
const WALL_FRICTION: Port = Port::not_negative("wall_friction", PortUnit::Number)
    .at_most(3.0, Key("trench-friction-as-angle"))
    .with_default(0.5);
const BEDDING_CONSTANT: Port =
    Port::positive("bedding_constant", PortUnit::Number).at_most(1.0, Key("trench-usual-bedding")).with_default(0.1);
const LAG_FACTOR: Port = Port::positive("lag_factor", PortUnit::Number).with_default(1.0);
const REACTION_MODULUS: Port = Port::not_negative("reaction_modulus", PortUnit::Pascals).at_least(1e3, IN_MEGAPASCALS);

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct TrenchLoad {
        /// From the outer crown to the surface, m.
        cover: Numeric,
        /// The trench's width at the crown, m.
        trench_width: Numeric,
        /// The fill's unit weight, N/m³. Default: 20e3.
        fill_weight: Option<Numeric>,
        /// K, the lateral pressure in the fill over the vertical. Default: 0.33.
        lateral_ratio: Option<Numeric>,
        /// mu', the coefficient of friction on the trench's walls. Default: 0.5.
        wall_friction: Option<Numeric>,
        /// The bore, m; needed for a flexible pipe's load.
        inner_diameter: Option<Numeric>,
        /// The wall's thickness, m; needed for a flexible pipe's load.
        wall: Option<Numeric>,
        /// The pipe's Young's modulus, Pa; needed for the deflection.
        pipe_modulus: Option<Numeric>,
        /// E', the modulus of soil reaction, Pa; needed for the deflection.
        reaction_modulus: Option<Numeric>,
        /// Spangler's constant, from 0.110 for a line of support to 0.083 for a full cradle. Default: 0.1.
        bedding_constant: Option<Numeric>,
        /// The long-term deflection over the first. Default: 1.
        lag_factor: Option<Numeric>,
    }
}

/// The checked inputs.
struct Trench<'m> {
    cover: Expr<'m>,
    width: Expr<'m>,
    fill_weight: Expr<'m>,
    lateral_ratio: Expr<'m>,
    wall_friction: Expr<'m>,
    bedding_constant: Expr<'m>,
    lag_factor: Expr<'m>,
    bore: Option<Expr<'m>>,
    wall: Option<Expr<'m>>,
    pipe_modulus: Option<Expr<'m>>,
    reaction_modulus: Option<Expr<'m>>,
}

impl System for TrenchLoad {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let trench = self.read(inputs)?;
        let Trench { cover, width, fill_weight, .. } = trench;
        let coefficient = trench.load_coefficient();
        let mut outputs = vec![
            ("load_coefficient", PortUnit::Number, coefficient),
            ("load", PortUnit::NewtonsPerMetre, coefficient * fill_weight * width * width),
        ];
        if let (Some(bore), Some(wall)) = (trench.bore, trench.wall) {
            let diameter = bore + 2.0 * wall;
            let central = inputs.at_centre(&[width.term, diameter.term]);
            inputs.accept(check_trench(central[0], central[1]))?;
            let flexible_load = coefficient * fill_weight * width * diameter;
            outputs.push(("flexible_load", PortUnit::NewtonsPerMetre, flexible_load));
            outputs.push(("prism_load", PortUnit::NewtonsPerMetre, fill_weight * cover * diameter));
            if let Some(deflection) = trench.deflection(bore, wall, flexible_load) {
                outputs.push(("deflection", PortUnit::Metres, deflection));
                outputs.push(("ovalisation", PortUnit::Ratio, deflection / (bore + wall)));
            }
            let fits = width.at_least(diameter * NARROWEST_TRENCH);
            let reason = message!("trench-sample-too-narrow", system = inputs.name());
            for (_, _, value) in &mut outputs {
                *value = value.provided(fits, || reason.clone());
            }
        }
        let outputs = outputs.into_iter().map(|(name, unit, value)| (name, unit, Value::Scalar(value.term))).collect();
        Ok(Built { drawing: Some(Drawing::TrenchLoad), ..Built::giving(inputs, outputs) })
    }
}

impl TrenchLoad {
    fn read<'m>(&self, inputs: &Inputs<'m>) -> Checked<Trench<'m>> {
        let trench = Trench {
            cover: inputs.scalar(COVER, &self.cover),
            width: inputs.scalar(TRENCH_WIDTH, &self.trench_width),
            fill_weight: inputs.scalar_or_default(FILL_WEIGHT, &self.fill_weight),
            lateral_ratio: inputs.scalar_or_default(LATERAL_RATIO, &self.lateral_ratio),
            wall_friction: inputs.scalar_or_default(WALL_FRICTION, &self.wall_friction),
            bedding_constant: inputs.scalar_or_default(BEDDING_CONSTANT, &self.bedding_constant),
            lag_factor: inputs.scalar_or_default(LAG_FACTOR, &self.lag_factor),
            bore: inputs.optional_scalar(INNER_DIAMETER, &self.inner_diameter),
            wall: inputs.optional_scalar(WALL, &self.wall),
            pipe_modulus: inputs.optional_scalar(PIPE_MODULUS, &self.pipe_modulus),
            reaction_modulus: inputs.optional_scalar(REACTION_MODULUS, &self.reaction_modulus),
        };
        if let Some(key) = self.missing_key() {
            return inputs.refuse(key, fault!("trench-lacks-key", system = inputs.name(), key = key));
        }
        inputs.outcome()?;
        Ok(trench)
    }

    /// The first key that those given call for, and that is not there.
    fn missing_key(&self) -> Option<&'static str> {
        let wants_deflection = self.pipe_modulus.is_some() || self.reaction_modulus.is_some();
        let wants_pipe = wants_deflection || self.inner_diameter.is_some() || self.wall.is_some();
        if wants_pipe && self.inner_diameter.is_none() {
            Some(INNER_DIAMETER.key)
        } else if wants_pipe && self.wall.is_none() {
            Some(WALL.key)
        } else if wants_deflection && self.pipe_modulus.is_none() {
            Some(PIPE_MODULUS.key)
        } else if wants_deflection && self.reaction_modulus.is_none() {
            Some(REACTION_MODULUS.key)
        } else {
            None
        }
    }
}

impl<'m> Trench<'m> {
    /// Marston's (1 - exp(-2 K mu' H / B)) / (2 K mu').
    fn load_coefficient(&self) -> Expr<'m> {
        let arching = 2.0 * self.lateral_ratio * self.wall_friction;
        let has_friction = arching.above(0.0);
        let with_friction = -(-arching * self.cover / self.width).apply(Unary::Expm1) / arching;
        // Without friction the whole prism bears down, which is the formula's limit.
        has_friction.select(with_friction, self.cover / self.width)
    }

    /// The Iowa formula, with the radius to the middle of the wall; `None` without the moduli.
    fn deflection(&self, bore: Expr<'m>, wall: Expr<'m>, load: Expr<'m>) -> Option<Expr<'m>> {
        let (pipe_modulus, reaction_modulus) = self.pipe_modulus.zip(self.reaction_modulus)?;
        let stiffness = pipe_modulus * wall.pow(3.0) / 12.0 / (0.5 * (bore + wall)).pow(3.0);
        Some(self.lag_factor * self.bedding_constant * load / (stiffness + 0.061 * reaction_modulus))
    }
}
