//! An analysis: a method, its keys, and the parameter values at which to run it.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::fitting::lending::{fitted_law, laws_of_events};
use super::{Method, MethodKind};
use crate::diagnostic::Checked;
use crate::model::{Fits, Loan, Model};
use crate::resolve::AnalysisFormulas;
use crate::results::{Accepted, Warning, unknown_warning_code};
use crate::scenario::spec;
use crate::source::{Amount, Amounts, Place, Problem};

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
    /// The heading of the analysis in the report, which also names it in the opening sentences.
    pub title: Option<String>,
    /// Text that opens the analysis in the report, in Markdown.
    pub description: Option<String>,
    /// The codes of this analysis's warnings that the author has looked at. The report lists them; the terminal and the exit code do not.
    #[serde(default)]
    pub accept_warnings: Vec<String>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Axis {
    Values(#[schemars(length(min = 1))] Vec<Amount>),
    Range {
        /// The first value.
        from: Amount,
        /// The last value, which is always included.
        to: Amount,
        /// The distance between values.
        step: Amount,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Case {
    /// The case's name in the results.
    pub label: Option<String>,
    #[serde(flatten)]
    pub values: IndexMap<String, Amounts>,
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

    /// The warnings that the scenario and these analyses accept.
    pub fn accepted<'s>(&'s self, spec: &'s spec::Scenario) -> Accepted<'s> {
        let by_analysis = self.0.iter().map(|(name, analysis)| (name.as_str(), &analysis.accept_warnings[..]));
        Accepted { everywhere: &spec.accept_warnings, by_analysis: by_analysis.collect() }
    }

    /// The warnings on variables that take from a fit the law of one event among several a year.
    pub fn laws_of_events(&self, spec: &spec::Scenario) -> Vec<Warning> {
        laws_of_events(self, spec)
    }

    /// The entries of any `accept_warnings` that are the code of no warning.
    pub fn unknown_warning_codes(&self, spec: &spec::Scenario) -> Vec<Problem> {
        let mut problems = unknown_codes(Place::ROOT, &spec.accept_warnings);
        for (name, analysis) in &self.0 {
            problems.extend(unknown_codes(Place::entry("analyses", name), &analysis.accept_warnings));
        }
        problems
    }
}

/// `table` holds the key `accept_warnings`.
fn unknown_codes(table: Place, codes: &[String]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (index, code) in codes.iter().enumerate() {
        if let Some(fault) = unknown_warning_code(code) {
            problems.push(table.key("accept_warnings").index(index).problem(fault));
        }
    }
    problems
}

impl Fits for Analyses {
    fn law_of(&self, model: &Model, variable: &str, entry: &spec::Variable) -> Checked<Loan> {
        fitted_law(self, model, variable, entry)
    }
}
