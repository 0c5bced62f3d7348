//! The scenario's inputs, as recorded beside its results.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Number, Values};
use crate::data::Omission;
use crate::message::{Message, message};

/// Numbers here are those before any sweep or case.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct ModelInputs {
    /// Whether the scenario has `units = "checked"`. If not, each `unit` is only a label.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub units_checked: bool,
    pub parameters: IndexMap<String, Labelled<ParameterInput>>,
    pub variables: IndexMap<String, Labelled<VariableInput>>,
    pub correlations: Vec<CorrelationInput>,
    pub data: IndexMap<String, Labelled<DataInput>>,
    pub systems: IndexMap<String, Labelled<SystemInput>>,
    pub quantities: IndexMap<String, Labelled<QuantityInput>>,
    pub limit_states: IndexMap<String, Labelled<LimitStateInput>>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Labelled{T}")]
pub struct Labelled<T> {
    #[serde(flatten)]
    pub content: T,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ParameterInput {
    pub value: Values,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct VariableInput {
    pub law: String,
    /// The keys as written.
    pub given: IndexMap<String, String>,
    /// The law's own parameters; empty if they are random or differ by element.
    pub parameters: IndexMap<String, f64>,
    /// After any truncation.
    pub mean: Number,
    pub std: Number,
    /// The 5% and the 95% value, after any truncation. One an element, if the elements' laws differ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub q05: Option<Values>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub q95: Option<Values>,
    pub size: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub density: Option<Density>,
}

/// The shape of a law, for a small figure.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Density {
    pub discrete: bool,
    /// Values, each with its density or its probability.
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct CorrelationInput {
    pub between: Vec<String>,
    pub measure: String,
    pub value: String,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct DataInput {
    pub file: Option<String>,
    /// Rows kept.
    pub rows: usize,
    /// How the file was read.
    pub reading: Vec<Message>,
    #[serde(rename = "where")]
    pub filter: Option<String>,
    /// Rows that `where` left out.
    pub left_out: usize,
    /// The numbers of the first of them.
    pub first_left_out: Vec<u32>,
    /// The rows of the file that are no data, by reason.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub omitted: Vec<Omission>,
    /// Of the columns that have one.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub units: IndexMap<String, String>,
}

impl DataInput {
    /// Each reason for which rows are left out, with their count and the first of their numbers.
    pub fn rows_left_out(&self) -> Vec<(Message, usize, &[u32])> {
        let mut groups = Vec::new();
        for omission in &self.omitted {
            groups.push((omission.in_words(), omission.count, &omission.first_rows[..]));
        }
        if self.left_out > 0 {
            groups.push((
                message!("omitted-by-filter", count = self.left_out),
                self.left_out,
                &self.first_left_out[..],
            ));
        }
        groups
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SystemInput {
    pub kind: String,
    /// The keys as written.
    pub inputs: IndexMap<String, String>,
    /// The keys left out, with the values that they take.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub defaults: IndexMap<String, f64>,
    /// Of the keys that have one.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub units: IndexMap<String, String>,
    /// The outputs, with the variables at their means.
    pub values: IndexMap<String, Values>,
    /// Under checked units: those of the outputs that have one.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub output_units: IndexMap<String, String>,
    pub drawing: Option<Drawing>,
}

/// What a system's figures need besides its outputs.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "of", rename_all = "snake_case")]
pub enum Drawing {
    Main { names: Vec<String>, usual_velocity: [f64; 2] },
    Channel { section: String },
    Terrain(Box<Map>),
    DripLine,
    Trench,
    TrenchLoad,
    Span,
    Network(Box<super::NetworkSummary>),
    Record(Box<super::RecordSummary>),
}

/// Closed outlines, to be filled by the even-odd rule.
pub type Rings = Vec<Vec<[f64; 2]>>;

/// Outlines are in cells from the origin; all else is in metres.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Map {
    pub origin: [f64; 2],
    pub cell: [f64; 2],
    pub size: [f64; 2],
    /// Between contours.
    pub interval: f64,
    pub bands: Vec<Band>,
    /// Ever darker shade.
    pub shadows: Vec<Rings>,
    pub route: Vec<[f64; 2]>,
}

/// The ground above a level.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Band {
    pub level: f64,
    pub rings: Rings,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct QuantityInput {
    pub formula: String,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct LimitStateInput {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub g: Option<String>,
    pub any: Option<Vec<String>>,
    pub all: Option<Vec<String>>,
    /// The system at whose nodes a vector margin's elements lie.
    pub along: Option<String>,
    /// `g` with the variables at their means; for a vector, its least element. Absent if it reads an external program.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_means: Number,
}
