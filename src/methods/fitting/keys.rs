//! The keys that the fitting methods share.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::lending::Remembered;
use crate::laws::LawName;
use crate::source::{Kept, Numeric, keys};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct FittingKeys {
        /// The continuous laws to fit; they are ranked by AIC.
        #[schemars(length(min = 1))]
        pub laws: Vec<LawName>,
        /// The observed values or times.
        pub values: Option<Numeric>,
        /// With `values`: 1 for a failure, 0 for a unit still running. Default: all 1.
        pub failed: Option<Numeric>,
        /// Instead of `values`: the start of the interval that holds each failure; empty or -inf leaves it open.
        pub lower: Option<Numeric>,
        /// The end of that interval; empty or inf for a unit still running.
        pub upper: Option<Numeric>,
        /// The units in each row. Default: 1.
        pub counts: Option<Numeric>,
        /// The age at which each unit came under observation.
        pub entry: Option<Numeric>,
        /// A column: one run for each of its values, and a test that they differ.
        pub group_by: Option<Numeric>,
        /// The probabilities of the quantiles to report, such as 0.1 for the B10 life.
        pub probabilities: Option<Numeric>,
        /// The return periods of the levels to report.
        pub return_periods: Option<Numeric>,
        /// Values for `location` (weibull, generalized_pareto) or `lower` and `upper` (beta), instead of their defaults.
        #[serde(default)]
        pub fixed: IndexMap<String, Numeric>,
        #[serde(skip)]
        pub(super) remembered: Kept<Remembered>,
    }
}
