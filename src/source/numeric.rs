//! Numbers as scenarios write them.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;

use crate::formula::Formula;
use crate::numeric::math::exactly;

/// How TOML's `inf`, `-inf` and `nan` travel through JSON. Each is also a formula with that value.
const MARKERS: [(&str, f64); 3] = [("∞", f64::INFINITY), ("-∞", f64::NEG_INFINITY), ("0/0", f64::NAN)];

/// A plain number, infinite ones included.
#[derive(Clone, Copy, Debug)]
pub struct Real(pub f64);

impl Real {
    /// The text that stands for a number that JSON cannot hold.
    pub fn marker(value: f64) -> Option<&'static str> {
        let (marker, _) = MARKERS.iter().find(|(_, marked)| *marked == value || marked.is_nan() && value.is_nan())?;
        Some(marker)
    }

    /// From a number or a marker.
    pub fn from_json(json: &Json) -> Option<Self> {
        if let Some(value) = json.as_f64() {
            return Some(Self(value));
        }
        let (_, marked) = MARKERS.iter().find(|(marker, _)| json == marker)?;
        Some(Self(*marked))
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_json(&Json::deserialize(deserializer)?).ok_or_else(|| D::Error::custom("expected a number"))
    }
}

impl JsonSchema for Real {
    fn schema_name() -> Cow<'static, str> {
        "Number".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["number", "string"], "pattern": "^(-?∞|0/0)$" })
    }
}

/// A number, a formula, or an array of either.
#[derive(Clone, Debug)]
pub enum Numeric {
    Number(f64),
    Formula(Formula),
    Array(Vec<Numeric>),
}

impl Numeric {
    pub fn from_json(json: &Json) -> Option<Self> {
        if let Some(Real(value)) = Real::from_json(json) {
            return Some(Self::Number(value));
        }
        match json {
            Json::String(text) => Some(Self::Formula(Formula::parse(text))),
            Json::Array(items) => items.iter().map(Self::from_json).collect::<Option<_>>().map(Self::Array),
            _ => None,
        }
    }
}

impl<'de> Deserialize<'de> for Numeric {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_json(&Json::deserialize(deserializer)?)
            .ok_or_else(|| D::Error::custom("expected a number or formula"))
    }
}

impl JsonSchema for Numeric {
    fn schema_name() -> Cow<'static, str> {
        "Numeric".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["number", "string", "array"], "items": { "type": ["number", "string"] } })
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(value) => f.write_str(&exactly(*value)),
            Self::Formula(formula) => f.write_str(formula.text.trim()),
            Self::Array(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(", "))
            }
        }
    }
}

/// A number or an array of numbers.
#[derive(Clone)]
pub enum Numbers {
    One(Real),
    Many(Vec<Real>),
}

/// Two numbers.
#[derive(Deserialize, JsonSchema)]
pub struct Pair(pub [Numeric; 2]);

/// A field that is always written in quotes.
impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::parse(&String::deserialize(deserializer)?))
    }
}

impl JsonSchema for Formula {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Formula".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        String::json_schema(generator)
    }
}
