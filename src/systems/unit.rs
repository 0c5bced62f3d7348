//! The units in which systems take their inputs and give their outputs.

use crate::message::{Message, message};
use crate::units::Unit;

/// What the numbers of an input or an output measure.
#[derive(Clone, Copy, PartialEq)]
pub enum PortUnit {
    Metres,
    /// A head, which may be given as a length or as a pressure.
    MetresOfWater,
    MetresPerMetre,
    SquareMetres,
    MetresPerSecond,
    SquareMetresPerSecond,
    CubicMetresPerSecond,
    Degrees,
    Radians,
    KilogramsPerCubicMetre,
    Newtons,
    NewtonsPerMetre,
    NewtonsPerCubicMetre,
    NewtonMetres,
    NewtonMetresPerMetre,
    NewtonMetresPerRadian,
    Pascals,
    /// Pascals, positive for tension too.
    Strength,
    /// That of Manning's n.
    Manning,
    /// Whatever makes its formula hold in SI units.
    Si,
    Number,
    Ratio,
    Share,
    StandardDeviations,
    Seconds,
    Days,
    Years,
    PerYear,
    /// That of a break rate.
    PerHundredKilometresAndYear,
    /// A time, in the unit that the user prefers.
    AnyTime,
    /// A flow, in the unit that the user prefers.
    AnyFlow,
    /// That of a series of readings, whatever they measure.
    OfValues,
}

impl PortUnit {
    /// As results give it.
    pub fn symbol(self) -> Option<&'static str> {
        match self {
            Self::Metres | Self::MetresOfWater => Some("m"),
            Self::MetresPerMetre => Some("m/m"),
            Self::SquareMetres => Some("m²"),
            Self::MetresPerSecond => Some("m/s"),
            Self::SquareMetresPerSecond => Some("m²/s"),
            Self::CubicMetresPerSecond => Some("m³/s"),
            Self::Degrees => Some("°"),
            Self::Radians => Some("rad"),
            Self::KilogramsPerCubicMetre => Some("kg/m³"),
            Self::Newtons => Some("N"),
            Self::NewtonsPerMetre => Some("N/m"),
            Self::NewtonsPerCubicMetre => Some("N/m³"),
            Self::NewtonMetres => Some("N·m"),
            Self::NewtonMetresPerMetre => Some("N·m/m"),
            Self::NewtonMetresPerRadian => Some("N m/rad"),
            Self::Pascals | Self::Strength => Some("Pa"),
            Self::Manning => Some("s/m^(1/3)"),
            Self::Seconds => Some("s"),
            Self::Days => Some("day"),
            Self::Years => Some("year"),
            Self::PerYear => Some("1/year"),
            Self::PerHundredKilometresAndYear => Some("1/(100 km·year)"),
            Self::Si
            | Self::Number
            | Self::Ratio
            | Self::Share
            | Self::StandardDeviations
            | Self::AnyTime
            | Self::AnyFlow
            | Self::OfValues => None,
        }
    }

    /// What inputs are converted to, and outputs carry; `None` if that is the user's choice.
    pub fn fixed(self) -> Option<Unit> {
        match self {
            Self::AnyTime | Self::AnyFlow | Self::OfValues => None,
            Self::MetresOfWater => Some(Unit::head()),
            _ => Some(self.symbol().map_or(Unit::ONE, Unit::known)),
        }
    }

    /// Whether an input may be given in `unit`. Angles and ratios have one dimension, but do not stand for each other.
    pub fn admits(self, unit: &Unit) -> bool {
        let is_ratio = unit.is_pure() && !unit.is_angle();
        let fits = |symbol: &str| unit.fits(&Unit::known(symbol));
        match self {
            Self::Degrees | Self::Radians => unit.is_angle(),
            Self::MetresPerMetre | Self::Si | Self::Number | Self::Ratio | Self::Share | Self::StandardDeviations => {
                is_ratio
            }
            // Tables give it as a pure number.
            Self::Manning if is_ratio => true,
            // Wear may be counted in cycles, and a flow may be weighed, or be a share of the first.
            Self::AnyTime => is_ratio || fits("s"),
            Self::AnyFlow => is_ratio || fits("m³/s") || fits("kg/s"),
            Self::OfValues => true,
            _ => self.fixed().is_some_and(|own| unit.conversion_to(&own).is_some()),
        }
    }

    /// A number in this unit, for a message.
    pub fn amount(self, value: f64) -> Message {
        amount(value, self.symbol())
    }

    /// The remedy for a unit that it does not admit.
    pub fn wanted(self, key: &str) -> Message {
        match self {
            Self::MetresOfWater => message!("port-takes-a-head", key = key),
            Self::Degrees | Self::Radians => message!("port-takes-an-angle", key = key),
            Self::Si => message!("port-is-a-number", key = key),
            _ => match self.symbol() {
                Some(symbol) => message!("port-takes-unit", key = key, symbol = symbol),
                None => self.phrase(key),
            },
        }
    }

    /// Says that `key` is in this unit.
    pub fn phrase(self, key: &str) -> Message {
        match self {
            Self::Metres => message!("port-is-in-metres", key = key),
            Self::MetresOfWater => message!("port-is-in-metres-of-water", key = key),
            Self::Degrees => message!("port-is-in-degrees", key = key),
            Self::Strength => message!("port-is-a-strength", key = key),
            Self::Si => message!("port-is-in-si-units", key = key),
            Self::Number => message!("port-is-a-number", key = key),
            Self::Ratio => message!("port-is-a-ratio", key = key),
            Self::Share => message!("port-is-a-share", key = key),
            Self::StandardDeviations => message!("port-is-in-standard-deviations", key = key),
            Self::AnyTime => message!("port-is-a-time", key = key),
            Self::AnyFlow => message!("port-is-a-flow", key = key),
            Self::OfValues => message!("port-is-like-the-values", key = key),
            _ => message!("port-is-in-unit", key = key, symbol = self.symbol().unwrap_or_default()),
        }
    }
}

/// A number with its unit, if it has one.
pub fn amount(value: f64, symbol: Option<&str>) -> Message {
    match symbol {
        Some(symbol) => message!("port-amount", value = value, symbol = symbol),
        None => message!("port-pure-amount", value = value),
    }
}
