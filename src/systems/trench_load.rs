//! The hand method for a pipe in a trench: Marston's load, and Spangler's deflection.

use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::{Inputs, Rule};
use super::{Built, System, named, pipe};
use crate::diagnostic::{Checked, Fault};
use crate::formula::{Unary, Value};
use crate::results::Drawing;
use crate::source::{Numeric, keys};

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

impl System for TrenchLoad {
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let number = Rule::positive("a pure number");
        let cover = inputs.scalar("cover", &self.cover, pipe::COVER);
        let width = inputs.scalar("trench_width", &self.trench_width, pipe::WIDTH);
        let friction = Rule::not_negative("a pure number").at_most(3.0, "give the tangent of the angle, not the angle");
        let [weight, lateral, friction, bedding, lag] = [
            ("fill_weight", &self.fill_weight, pipe::UNIT_WEIGHT, 20e3),
            ("lateral_ratio", &self.lateral_ratio, number, 0.33),
            ("wall_friction", &self.wall_friction, friction, 0.5),
            ("bedding_constant", &self.bedding_constant, number.at_most(1.0, "usual values are 0.083 to 0.110"), 0.1),
            ("lag_factor", &self.lag_factor, number, 1.0),
        ]
        .map(|(key, field, rule, default)| inputs.scalar_or(key, field.as_ref(), rule, default));
        let optional = [
            ("inner_diameter", &self.inner_diameter, pipe::DIAMETER),
            ("wall", &self.wall, pipe::WALL),
            ("pipe_modulus", &self.pipe_modulus, pipe::PIPE_MODULUS),
            (
                "reaction_modulus",
                &self.reaction_modulus,
                Rule::not_negative("in Pa").at_least(1e3, pipe::IN_MEGAPASCALS),
            ),
        ];
        let [bore, wall, modulus, reaction] =
            optional.map(|(key, field, rule)| field.as_ref().map(|field| inputs.scalar(key, field, rule)));
        let needed = optional.iter().rposition(|(_, field, _)| field.is_some()).map_or(0, |last| (last | 1) + 1);
        if let Some((key, ..)) = optional[..needed].iter().find(|(_, field, _)| field.is_none()) {
            let hint = "a pipe has `inner_diameter` and `wall`; its deflection takes `pipe_modulus` and `reaction_modulus` too";
            return inputs.refuse(key, Fault::new(format!("`{}` lacks the key `{key}`", inputs.name())).hint(hint));
        }
        inputs.are_sound().then_some(())?;

        // Without friction the whole prism bears down, which is the formula's limit.
        let arching = 2.0 * lateral * friction;
        let coefficient =
            arching.above(0.0).select(-(-arching * cover / width).apply(Unary::Expm1) / arching, cover / width);
        let mut outputs = vec![("load_coefficient", coefficient), ("load", coefficient * weight * width * width)];
        if let Some((bore, wall)) = bore.zip(wall) {
            let diameter = bore + 2.0 * wall;
            let central = inputs.reader.graph.at_centre(&[width.term, diameter.term]);
            if let Some((message, remedy)) = pipe::narrow_trench(central[0], central[1]) {
                return inputs.refuse("trench_width", Fault::new(message).hint(remedy));
            }
            let flexible = coefficient * weight * width * diameter;
            outputs.extend([("flexible_load", flexible), ("prism_load", weight * cover * diameter)]);
            if let Some((modulus, reaction)) = modulus.zip(reaction) {
                // The Iowa formula, with the radius to the middle of the wall.
                let stiffness = modulus * wall.pow(3.0) / 12.0 / (0.5 * (bore + wall)).pow(3.0);
                let deflection = lag * bedding * flexible / (stiffness + 0.061 * reaction);
                outputs.extend([("deflection", deflection), ("ovalisation", deflection / (bore + wall))]);
            }
            let fits = width.at_least(diameter * (1.0 - 1e-12));
            let reason = || format!("in `{}`, the trench is narrower than the pipe", inputs.name());
            outputs.iter_mut().for_each(|(_, value)| *value = value.provided(fits, reason));
        }
        let outputs = outputs.into_iter().map(|(name, value)| (name, Value::Scalar(value.term)));
        Some(Built { outputs: named(outputs), drawing: Some(Drawing::TrenchLoad), ..Built::default() })
    }
}
