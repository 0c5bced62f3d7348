//! `rank_regression`: laws fitted by a straight line on probability paper.

use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::{Fitter, FittingKeys, Regression, Technique};
use super::{Keys, Method, Solver};
use crate::diagnostic::Checked;
use crate::source::{keys, no_formulas};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct RankRegression {
        #[serde(flatten)]
        pub fitting: FittingKeys,
        /// The plotting positions. Default: "median".
        pub positions: Option<Positions>,
        /// What to do with failures at one value. Default: "keep".
        pub ties: Option<Ties>,
        /// Which distances the line minimises. Default: "x_on_y".
        pub regress: Option<Regress>,
    }
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Positions {
    /// (i - 0.3) / (n + 0.4).
    #[default]
    Median,
    /// i / (n + 1).
    Mean,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Ties {
    /// One point each.
    #[default]
    Keep,
    /// One point, at the last rank.
    Merge,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Regress {
    /// Those along the values.
    #[default]
    XOnY,
    /// Those along the probabilities.
    YOnX,
}

no_formulas!(Positions, Ties, Regress);

impl RankRegression {
    fn as_fitter(&self) -> Fitter<'_> {
        let regression = Regression {
            positions: self.positions.unwrap_or_default(),
            ties: self.ties.unwrap_or_default(),
            regress: self.regress.unwrap_or_default(),
        };
        Fitter { keys: &self.fitting, technique: Technique::Regression(regression) }
    }
}

impl Method for RankRegression {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        self.as_fitter().prepare_with_units(keys)
    }

    fn fitter(&self) -> Option<Fitter<'_>> {
        Some(self.as_fitter())
    }
}
