//! Limit states and their targets.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::formula::Formula;
use crate::source::{Formulas, Labels, Numeric, keys, no_formulas};

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct LimitState {
        /// The safety margin: failure is g <= 0. A vector fails when any element does.
        pub g: Option<Numeric>,
        /// Instead of `g`: fails when any of these limit states does (a series system).
        #[schemars(length(min = 1))]
        pub any: Option<Vec<String>>,
        /// Instead of `g`: fails when all of these limit states do (a parallel system).
        #[schemars(length(min = 1))]
        pub all: Option<Vec<String>>,
        /// The reliability to reach: `{ pf = 1e-3 }`, `{ beta = 3.8 }`, or a preset such as "EN1990:RC2:50y".
        pub target: Option<Target>,
        /// What the report calls this failure, such as "Yielding of the rod".
        pub title: Option<String>,
        #[serde(flatten)]
        pub labels: Labels,
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Target {
    Preset(String),
    Level {
        /// The greatest acceptable failure probability.
        pf: Option<Numeric>,
        /// The least acceptable reliability index.
        beta: Option<Numeric>,
    },
}

impl Formulas for Target {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        if let Self::Level { pf, beta } = self {
            pf.gather(found);
            beta.gather(found);
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum OnUndefined {
    /// Gives no result, and shows the sample and the operation.
    #[default]
    Stop,
    /// Counts the sample as a failure.
    Fail,
    /// Counts the sample as safe.
    Safe,
}

no_formulas!(OnUndefined);
