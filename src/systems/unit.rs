//! The units in which systems take their inputs.

use crate::message::{Message, message};

/// What an input's numbers measure. Nothing is converted: it serves the report, and the remedy for a wrong value.
#[derive(Clone, Copy)]
pub enum Unit {
    Metres,
    MetresOfWater,
    MetresPerMetre,
    MetresPerSecond,
    SquareMetresPerSecond,
    CubicMetresPerSecond,
    Degrees,
    KilogramsPerCubicMetre,
    Newtons,
    NewtonsPerMetre,
    NewtonsPerCubicMetre,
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
    /// A time, in the unit that the user prefers.
    AnyTime,
    /// A flow, in the unit that the user prefers.
    AnyFlow,
}

impl Unit {
    /// As results give it.
    pub fn symbol(self) -> Option<&'static str> {
        match self {
            Self::Metres | Self::MetresOfWater => Some("m"),
            Self::MetresPerMetre => Some("m/m"),
            Self::MetresPerSecond => Some("m/s"),
            Self::SquareMetresPerSecond => Some("m²/s"),
            Self::CubicMetresPerSecond => Some("m³/s"),
            Self::Degrees => Some("°"),
            Self::KilogramsPerCubicMetre => Some("kg/m³"),
            Self::Newtons => Some("N"),
            Self::NewtonsPerMetre => Some("N/m"),
            Self::NewtonsPerCubicMetre => Some("N/m³"),
            Self::NewtonMetresPerRadian => Some("N m/rad"),
            Self::Pascals | Self::Strength => Some("Pa"),
            Self::Manning => Some("s/m^(1/3)"),
            Self::Si
            | Self::Number
            | Self::Ratio
            | Self::Share
            | Self::StandardDeviations
            | Self::AnyTime
            | Self::AnyFlow => None,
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
            _ => message!("port-is-in-unit", key = key, symbol = self.symbol().unwrap_or_default()),
        }
    }
}
