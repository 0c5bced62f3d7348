//! What one method adds to its result for a limit state.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Number;
use crate::message::Message;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SecondMoments {
    /// `fosm`: the margin's mean.
    pub mean: f64,
    /// `fosm`: the margin's standard deviation.
    pub std: f64,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SecondOrder {
    /// `sorm`: the first-order index.
    pub beta_form: f64,
    /// `sorm`: at the nearest design point; a positive one lowers the probability.
    pub curvatures: Vec<f64>,
    /// `sorm`: Breitung's probability at the nearest design point.
    pub breitung: Number,
    /// `sorm`: Hohenbichler's.
    pub hohenbichler: Number,
    /// `sorm`: Tvedt's.
    pub tvedt: Number,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Choice {
    /// `auto`: the sampler that gave the result.
    pub chosen: String,
    /// `auto`: why.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<Message>,
}
