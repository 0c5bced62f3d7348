//! Units of measure: how they are spelt, what they measure, and how one converts to another.
//!
//! Unit crates for Rust either check at compile time or are whole calculators, with neither these spellings nor refusals.

mod conversion;
mod dimensions;
mod names;
mod powers;
mod spelling;

use std::fmt;
use std::sync::Arc;

pub use self::conversion::Conversion;
use self::names::METRE_OF_WATER;
use self::powers::Powers;
pub use self::spelling::split_amount;
use crate::diagnostic::Fault;
use crate::message::{Message, message};
use crate::numeric::math::pow;

/// What a temperature is counted from, which matters only where degrees Celsius or Fahrenheit come in.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Zero {
    /// A level, whose zero is at so many kelvins.
    At(f64),
    /// A difference of two levels.
    Difference,
    /// The result of arithmetic, which could be either.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Unit {
    /// As the author wrote it; a computed unit has only its symbols.
    written: Option<Arc<str>>,
    symbols: Powers,
    /// Of the SI base units and of currencies.
    dimension: Powers,
    /// The power of angle. It is no dimension, but tells an angle from a ratio.
    angle: f64,
    /// In SI units.
    scale: f64,
    zero: Zero,
    /// Whether it is a height of water, which also stands for a pressure.
    is_head: bool,
}

impl Unit {
    pub const ONE: Self = Self {
        written: None,
        symbols: Powers::NONE,
        dimension: Powers::NONE,
        angle: 0.0,
        scale: 1.0,
        zero: Zero::Unknown,
        is_head: false,
    };

    pub fn parse(text: &str) -> Result<Self, Fault> {
        let unit = spelling::parse(text)?;
        Ok(Self { written: Some(text.trim().into()), ..unit })
    }

    /// For a symbol in the code.
    pub fn known(symbol: &str) -> Self {
        let unit = Self::parse(symbol);
        debug_assert!(unit.is_ok(), "`{symbol}` is no unit");
        unit.unwrap_or(Self::ONE)
    }

    /// Metres of water: a length that also converts to and from a pressure.
    pub fn head() -> Self {
        Self { is_head: true, ..Self::known("m") }
    }

    pub fn is_head(&self) -> bool {
        self.is_head
    }

    /// Whether a number in this unit is just that number.
    pub fn is_one(&self) -> bool {
        self.is_pure() && self.angle == 0.0 && self.scale == 1.0
    }

    /// Whether it has no dimension, as `%` and angles have none.
    pub fn is_pure(&self) -> bool {
        self.dimension.is_empty()
    }

    pub fn is_angle(&self) -> bool {
        self.is_pure() && self.angle == 1.0
    }

    /// Whether someone wrote it as `%`, `mm/m` or the like.
    pub fn is_percentage(&self) -> bool {
        self.is_pure() && self.angle == 0.0 && self.scale != 1.0 && self.written.is_some()
    }

    /// Whether one counts cycles and the other radians, so that a factor of 2π may or may not lie between them.
    pub fn confuses_cycles_with(&self, other: &Self) -> bool {
        let counts_cycles = |unit: &Self| unit.symbols.any(|symbol| symbol.ends_with("Hz") || symbol == "rpm");
        self.angle != other.angle && (counts_cycles(self) || counts_cycles(other))
    }

    pub fn is_temperature(&self) -> bool {
        self.dimension.is_single() && self.dimension.power_of("K") == 1.0
    }

    /// Whether its zero is not that of SI, as with °C.
    pub fn has_offset(&self) -> bool {
        self.offset() != 0.0
    }

    fn offset(&self) -> f64 {
        if let Zero::At(kelvins) = self.zero { kelvins } else { 0.0 }
    }

    /// Whether it is known to be a level, as a declared temperature is, and not a rise.
    pub fn is_level(&self) -> bool {
        matches!(self.zero, Zero::At(_))
    }

    /// Its size in SI units.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Whether both have one dimension.
    pub fn fits(&self, other: &Self) -> bool {
        self.dimension.matches(&other.dimension)
    }

    /// The unit of a difference of two values in this one.
    pub fn difference(&self) -> Self {
        Self { zero: Zero::Difference, ..self.clone() }
    }

    /// The unit of a sum or a multiple of values in this one.
    pub fn of_arithmetic(&self) -> Self {
        if self.zero == Zero::Difference { self.clone() } else { Self { zero: Zero::Unknown, ..self.clone() } }
    }

    /// This unit, for a value that comes from `source`: a difference stays one, and so does a height of water.
    pub fn receiving(&self, source: &Self) -> Self {
        let zero = if source.zero == Zero::Difference { source.zero } else { self.zero };
        let is_head = self.is_head || source.is_head && self.fits(source);
        Self { zero, is_head, ..self.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self {
            symbols: self.symbols.times(&other.symbols),
            dimension: self.dimension.times(&other.dimension),
            angle: self.angle + other.angle,
            scale: conversion::tidy(self.scale * other.scale),
            ..Self::ONE
        }
    }

    pub fn over(&self, other: &Self) -> Self {
        Self { scale: conversion::tidy(self.scale / other.scale), ..self.times(&other.pow(-1.0)) }
    }

    pub fn pow(&self, exponent: f64) -> Self {
        Self {
            symbols: self.symbols.raised(exponent),
            dimension: self.dimension.raised(exponent),
            angle: self.angle * exponent,
            scale: conversion::tidy(pow(self.scale, exponent)),
            ..Self::ONE
        }
    }

    /// The SI unit of the same dimension.
    pub fn si(&self) -> Self {
        // An angle times a length is a length, so radians are kept only for an angle and its speed.
        let keeps_angle = self.angle == 1.0 && (self.is_pure() || dimensions::is_rate(&self.dimension));
        let angle = f64::from(keeps_angle);
        let symbols = Powers::of("rad").raised(angle).times(&dimensions::si_symbols(&self.dimension));
        let zero = if self.is_level() { Zero::At(0.0) } else { self.zero };
        Self { written: None, symbols, angle, scale: 1.0, zero, ..self.clone() }
    }

    /// Itself if someone wrote it, and else the SI unit.
    pub fn presentable(&self) -> Self {
        if self.written.is_some() { self.clone() } else { self.si() }
    }

    /// `None` if the dimensions differ, or if it is not known whether an offset applies.
    pub fn conversion_to(&self, other: &Self) -> Option<Conversion> {
        if self.confuses_cycles_with(other) {
            return None;
        }
        let ratio = self.scale / other.scale;
        let factor = match (self.is_head, other.is_head) {
            _ if self.fits(other) => ratio,
            (true, _) if dimensions::is_pressure(&other.dimension) => ratio * METRE_OF_WATER,
            (_, true) if dimensions::is_pressure(&self.dimension) => ratio / METRE_OF_WATER,
            _ => return None,
        };
        let offset = match (self.zero, other.zero) {
            (Zero::At(from), Zero::At(to)) => (from - to) / other.scale,
            (Zero::Difference, _) => 0.0,
            _ if self.has_offset() || other.has_offset() => return None,
            _ => 0.0,
        };
        factor.is_normal().then(|| Conversion { factor: conversion::tidy(factor), offset })
    }

    /// As in "a force".
    pub fn dimension_name(&self) -> Message {
        if self.is_angle() {
            return message!("dimension-angle");
        }
        if self.is_temperature() && self.zero == Zero::Difference {
            return message!("dimension-temperature-rise");
        }
        match dimensions::name(&self.dimension) {
            Some(name) => name.into(),
            None => message!("dimension-other", unit = self.si().to_string()),
        }
    }

    /// As in "a force in kN".
    pub fn described(&self) -> Message {
        if self.is_one() {
            return message!("dimension-pure");
        }
        match dimensions::name(&self.dimension) {
            Some(_) => message!("dimension-in-unit", dimension = self.dimension_name(), unit = self.to_string()),
            None => message!("dimension-other", unit = self.to_string()),
        }
    }

    /// Whether people have a word for its dimension.
    pub fn has_named_dimension(&self) -> bool {
        dimensions::name(&self.dimension).is_some()
    }
}

/// Two spellings of one unit are equal.
impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        self.fits(other) && self.scale == other.scale && self.offset() == other.offset() && self.angle == other.angle
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.written {
            Some(text) => f.write_str(text),
            None => self.symbols.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests;
