//! What the buried-pipe systems share: the ports of the pipe and its trench, and the strength of the wall.

use super::inputs::{Inputs, Refusal};
use super::port::{IN_MILLIMETRES, Port};
use super::unit::PortUnit;
use crate::diagnostic::{Checked, fault};
use crate::formula::Expr;
use crate::message::Key;
use crate::source::Numeric;

pub const INNER_DIAMETER: Port = Port::positive("inner_diameter", PortUnit::Metres).at_most(20.0, IN_MILLIMETRES);
pub const WALL: Port = Port::positive("wall", PortUnit::Metres).at_most(1.5, IN_MILLIMETRES);
pub const COVER: Port = Port::positive("cover", PortUnit::Metres).at_most(300.0, IN_MILLIMETRES);
pub const TRENCH_WIDTH: Port = width("trench_width");
pub const PIPE_MODULUS: Port = Port::positive("pipe_modulus", PortUnit::Pascals).at_least(1e6, IN_MEGAPASCALS);
pub const FILL_WEIGHT: Port = unit_weight("fill_weight").with_default(20e3);
const COMPRESSIVE_STRENGTH: Port = strength("compressive_strength");
const TENSILE_STRENGTH: Port = strength("tensile_strength");

/// The remedy for a modulus or a strength far too small.
pub const IN_MEGAPASCALS: Key = Key("pipe-looks-like-megapascals");

/// The narrowest trench, as a share of the pipe's outer diameter: an exact fit must pass whatever the rounding.
pub const NARROWEST_TRENCH: f64 = 1.0 - 1e-12;

pub const fn width(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Metres).at_most(100.0, IN_MILLIMETRES)
}

pub const fn unit_weight(key: &'static str) -> Port {
    Port::not_negative(key, PortUnit::NewtonsPerCubicMetre).at_least(200.0, Key("pipe-looks-like-kilonewtons"))
}

const fn strength(key: &'static str) -> Port {
    Port::positive(key, PortUnit::Strength).at_least(1e4, IN_MEGAPASCALS)
}

/// Refuses a trench that is narrower than the pipe's outer `diameter`.
pub fn check_trench(width: f64, diameter: f64) -> Result<(), Refusal> {
    if width < diameter * NARROWEST_TRENCH {
        return Err(Refusal::new(TRENCH_WIDTH.key, fault!("trench-too-narrow", width = width, diameter = diameter)));
    }
    Ok(())
}

/// Of the wall's material, in Pa; both are positive.
#[derive(Clone, Copy)]
pub struct Strengths<'m> {
    pub compressive: Expr<'m>,
    pub tensile: Expr<'m>,
}

impl<'m> Strengths<'m> {
    /// `None` if neither is given, as when only forces are wanted.
    pub fn read(
        inputs: &Inputs<'m>,
        compressive: &Option<Numeric>,
        tensile: &Option<Numeric>,
    ) -> Checked<Option<Self>> {
        let missing = match (compressive, tensile) {
            (None, None) => return Ok(None),
            (Some(compressive), Some(tensile)) => {
                let compressive = inputs.scalar(COMPRESSIVE_STRENGTH, compressive);
                let tensile = inputs.scalar(TENSILE_STRENGTH, tensile);
                return Ok(Some(Self { compressive, tensile }));
            }
            (None, Some(_)) => COMPRESSIVE_STRENGTH,
            (Some(_), None) => TENSILE_STRENGTH,
        };
        inputs.refuse(missing.key, fault!("pipe-needs-both-strengths", key = missing.key))
    }
}
