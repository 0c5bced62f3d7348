//! The values given to parameters: numbers, each of which may name its unit, as in "45 l/s".

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;

use super::Real;
use crate::units::split_amount;

#[derive(Clone)]
pub enum Amount {
    Number(f64),
    /// A number and its unit.
    InUnit(f64, String),
    /// A text that is neither.
    Unreadable(String),
}

impl Amount {
    pub fn of_text(text: &str) -> Self {
        match split_amount(text) {
            Some((number, unit)) => Self::InUnit(number, unit.into()),
            None => Self::Unreadable(text.into()),
        }
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = Json::deserialize(deserializer)?;
        let number = Real::from_json(&json).map(|number| Self::Number(number.0));
        number.or_else(|| json.as_str().map(Self::of_text)).ok_or_else(|| D::Error::custom("expected a number"))
    }
}

impl JsonSchema for Amount {
    fn schema_name() -> Cow<'static, str> {
        "Amount".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        // After the markers of `Real`: a number, and then something other than the rest of a number or of a sum.
        let pattern = "^(-?∞|0/0| *[-+]?[0-9.]+([eE][-+]?[0-9]+)?( *[^-+*/^0-9.,eE ]| */ *[^0-9. ]| +[eE]| +1/).*)$";
        json_schema!({ "type": ["number", "string"], "pattern": pattern })
    }
}

/// A number or an array of numbers. Where units are checked, each may be a text with its unit, as in "45 l/s".
#[derive(Clone, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Amounts {
    One(Amount),
    Many(Vec<Amount>),
}

impl Amounts {
    /// The first unit that is named.
    pub fn unit(&self) -> Option<&str> {
        let amounts = match self {
            Self::One(amount) => std::slice::from_ref(amount),
            Self::Many(amounts) => amounts,
        };
        amounts.iter().find_map(|amount| if let Amount::InUnit(_, unit) = amount { Some(unit.as_str()) } else { None })
    }
}
