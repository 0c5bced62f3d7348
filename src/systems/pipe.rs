//! What the buried-pipe systems share: the ranges of their inputs, and the strength of the wall.

use super::inputs::{IN_MILLIMETRES, Inputs, Rule};
use crate::diagnostic::Fault;
use crate::formula::Expr;
use crate::numeric::math::brief;
use crate::source::Numeric;

pub const DIAMETER: Rule = Rule::positive("in metres").at_most(20.0, IN_MILLIMETRES);
pub const WALL: Rule = Rule::positive("in metres").at_most(1.5, IN_MILLIMETRES);
pub const COVER: Rule = Rule::positive("in metres").at_most(300.0, IN_MILLIMETRES);
pub const WIDTH: Rule = Rule::positive("in metres").at_most(100.0, IN_MILLIMETRES);
pub const IN_MEGAPASCALS: &str = "this looks like MPa or GPa: write 30e6 for 30 MPa";
pub const PIPE_MODULUS: Rule = Rule::positive("in Pa").at_least(1e6, IN_MEGAPASCALS);
pub const UNIT_WEIGHT: Rule = Rule::not_negative("in N/m³").at_least(200.0, "this looks like kN/m³: multiply by 1000");

pub fn narrow_trench(width: f64, diameter: f64) -> Option<(String, &'static str)> {
    let message = format!(
        "the trench, {} m wide, is narrower than the pipe, whose outer diameter is {} m",
        brief(width),
        brief(diameter)
    );
    (width < diameter * (1.0 - 1e-12))
        .then_some((message, "`trench_width` must be at least `inner_diameter` plus twice `wall`"))
}

/// The compressive and the tensile strength; neither if only forces are wanted.
pub fn strengths<'m>(
    inputs: &Inputs<'m>,
    compressive: &Option<Numeric>,
    tensile: &Option<Numeric>,
) -> Option<[Expr<'m>; 2]> {
    let keys = [("compressive_strength", compressive), ("tensile_strength", tensile)];
    if let Some((key, _)) = keys.iter().find(|(_, field)| field.is_none() && compressive.is_some() != tensile.is_some())
    {
        return inputs
            .refuse(key, Fault::new(format!("the margin needs `{key}` too")).hint("give both strengths, in Pa"));
    }
    let rule = Rule::positive("in Pa, and positive for tension too").at_least(1e4, IN_MEGAPASCALS);
    let [compressive, tensile] = keys.map(|(key, field)| field.as_ref().map(|field| inputs.scalar(key, field, rule)));
    Some([compressive?, tensile?])
}
