//! A system's numeric inputs, each declared with its unit, its physical range and its default.

use super::unit::PortUnit;
use crate::message::{Key, Message, message};

/// The remedy for a length far too great.
pub const IN_MILLIMETRES: Key = Key("port-looks-like-millimetres");

/// The signs that an input may have. A random one is undefined wherever it has another.
#[derive(Clone, Copy)]
pub enum Sign {
    Any,
    NotNegative,
    Positive,
}

/// Values outside this range are surely in another unit, as the remedy says.
#[derive(Clone, Copy)]
struct Plausible {
    least: f64,
    greatest: f64,
    remedy: Key,
}

/// A numeric input of a system.
#[derive(Clone, Copy)]
pub struct Port {
    pub key: &'static str,
    pub unit: PortUnit,
    pub sign: Sign,
    /// Its value if the key is left out.
    pub default: Option<f64>,
    plausible: Option<Plausible>,
}

impl Port {
    /// A finite number of either sign.
    pub const fn any(key: &'static str, unit: PortUnit) -> Self {
        Self { key, unit, sign: Sign::Any, default: None, plausible: None }
    }

    pub const fn positive(key: &'static str, unit: PortUnit) -> Self {
        Self { sign: Sign::Positive, ..Self::any(key, unit) }
    }

    pub const fn not_negative(key: &'static str, unit: PortUnit) -> Self {
        Self { sign: Sign::NotNegative, ..Self::any(key, unit) }
    }

    pub const fn at_most(self, greatest: f64, remedy: Key) -> Self {
        self.between(f64::NEG_INFINITY, greatest, remedy)
    }

    /// Zero passes, where the sign allows it.
    pub const fn at_least(self, least: f64, remedy: Key) -> Self {
        self.between(least, f64::INFINITY, remedy)
    }

    pub const fn between(self, least: f64, greatest: f64, remedy: Key) -> Self {
        Self { plausible: Some(Plausible { least, greatest, remedy }), ..self }
    }

    pub const fn with_default(self, default: f64) -> Self {
        Self { default: Some(default), ..self }
    }

    /// The remedy, if this input cannot have that value.
    pub fn objection_to(&self, value: f64) -> Option<Key> {
        if value.is_nan() {
            return Some(Key("port-fill-the-cell"));
        }
        if value.is_infinite() {
            return Some(Key("port-must-be-finite"));
        }
        match self.sign {
            Sign::Positive if value <= 0.0 => Some(Key("port-must-be-positive")),
            Sign::NotNegative if value < 0.0 => Some(Key("port-cannot-be-negative")),
            Sign::NotNegative if value == 0.0 => None,
            _ => {
                let Plausible { least, greatest, remedy } = self.plausible?;
                (value < least || value > greatest).then_some(remedy)
            }
        }
    }

    /// The same for a value that came with its unit, to which a remedy such as "divide by 1000" does not apply.
    pub fn objection_to_converted(&self, value: f64) -> Option<Message> {
        let remedy = self.objection_to(value)?;
        let is_only_implausible = Self { plausible: None, ..*self }.objection_to(value).is_none();
        Some(match self.plausible.filter(|_| is_only_implausible) {
            Some(Plausible { least, .. }) if value < least => {
                message!("port-under-the-least", least = self.unit.amount(least))
            }
            Some(Plausible { greatest, .. }) => {
                message!("port-over-the-greatest", greatest = self.unit.amount(greatest))
            }
            None => remedy.into(),
        })
    }
}
