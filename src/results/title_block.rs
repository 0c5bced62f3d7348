//! What identifies a calculation note.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Who made and checked the report, and for what, as `[report]` gives it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct TitleBlock {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub project: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revision: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub author: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checked_by: Option<String>,
}

impl TitleBlock {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
