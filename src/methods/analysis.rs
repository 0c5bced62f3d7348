//! An analysis: a method, its keys, and the parameter values at which to run it.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::lending::fitted_law;
use super::{Method, MethodKind};
use crate::diagnostic::Checked;
use crate::message::Message;
use crate::model::{Fits, FittedLaw, Model};
use crate::resolve::AnalysisFormulas;
use crate::scenario::spec;
use crate::source::{Numbers, Real};

#[derive(Deserialize, JsonSchema)]
pub struct Analysis {
    #[serde(flatten)]
    pub kind: MethodKind,
    /// A grid over parameters: for each, a list of values or `{ from, to, step }`.
    #[serde(default)]
    pub sweep: IndexMap<String, Axis>,
    /// Named sets of parameter values; each is combined with the whole sweep.
    #[serde(default)]
    pub cases: Vec<Case>,
    /// Whether a sweep over two parameters is drawn as a contour map. Default: when each has three values or more.
    pub map: Option<bool>,
    /// Text that opens the analysis in the report, in Markdown.
    pub description: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Axis {
    Values(#[schemars(length(min = 1))] Vec<Real>),
    Range {
        /// The first value.
        from: f64,
        /// The last value, which is always included.
        to: f64,
        /// The distance between values.
        step: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Case {
    /// The case's name in the results.
    pub label: Option<String>,
    #[serde(flatten)]
    pub values: IndexMap<String, Numbers>,
}

impl Analysis {
    pub fn method(&self) -> &dyn Method {
        self.kind.method()
    }
}

/// Those of a scenario, by name.
pub struct Analyses(pub IndexMap<String, Analysis>);

impl Analyses {
    /// The formulas in the keys of each analysis.
    pub fn formulas(&self) -> AnalysisFormulas<'_> {
        self.0.iter().map(|(name, analysis)| (name.as_str(), analysis.method().formulas())).collect()
    }
}

impl Fits for Analyses {
    fn law_of(&self, model: &Model, variable: &str, entry: &spec::Variable) -> Checked<Result<FittedLaw, Message>> {
        fitted_law(self, model, variable, entry)
    }
}
