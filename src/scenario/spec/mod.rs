//! The typed scenario. The schema derives from these types, and their doc comments are the editor's help.

mod limit_state;
mod variable;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::limit_state::*;
pub use self::variable::*;
use crate::data::DataSpec;
use crate::formula::Formula;
use crate::message::Language;
use crate::results::FORMAT;
use crate::source::{Amounts, Formulas, Labels, Numeric};
use crate::systems::SystemKind;

/// A betaline reliability study.
#[derive(Deserialize, JsonSchema)]
#[schemars(rename = "Scenario")]
pub struct Scenario<A = ()> {
    /// The version of this file format.
    #[schemars(extend("const" = FORMAT))]
    #[expect(dead_code, reason = "the schema checks it")]
    pub format: u32,
    /// The report's title. Default: the file's name.
    pub title: Option<String>,
    /// Text that opens the report, in Markdown.
    pub description: Option<String>,
    /// Fixes every random draw. Default: 0.
    #[schemars(range(max = u64::MAX))]
    pub seed: Option<u64>,
    /// Another scenario to start from; this file overrides it entry by entry.
    #[expect(dead_code, reason = "followed before the file is typed")]
    pub extends: Option<String>,
    /// With "checked", every unit is parsed, converted and checked. Default: "labels", which converts nothing.
    #[serde(default)]
    units: Units,
    /// The codes of warnings that the author has looked at. The report lists them; the terminal and the exit code do not.
    #[serde(default)]
    pub accept_warnings: Vec<String>,
    /// Numbers or arrays: what sweeps, cases and `--set` change.
    #[serde(default)]
    pub parameters: IndexMap<String, Parameter>,
    /// Random variables.
    #[serde(default)]
    pub variables: IndexMap<String, Variable>,
    /// Correlations between pairs of variables.
    #[serde(default)]
    pub correlations: Vec<Correlation>,
    /// Tables. Formulas read a column as `NAME.column`.
    #[serde(default)]
    pub data: IndexMap<String, DataSpec>,
    /// Built-in systems. Formulas read an output as `NAME.output`.
    #[serde(default)]
    pub systems: IndexMap<String, System>,
    /// Named formulas, in any order.
    #[serde(default)]
    pub quantities: IndexMap<String, Quantity>,
    /// The ways to fail.
    #[serde(default)]
    pub limit_states: IndexMap<String, LimitState>,
    /// What to compute.
    #[serde(default = "IndexMap::<String, A>::new")]
    #[expect(dead_code, reason = "here for the schema: `parse` takes them out")]
    analyses: IndexMap<String, A>,
    /// How the report is written.
    #[serde(default)]
    pub report: Report,
}

impl<A> Scenario<A> {
    pub fn checks_units(&self) -> bool {
        self.units == Units::Checked
    }
}

#[derive(Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Units {
    #[default]
    Labels,
    Checked,
}

#[derive(Default, Deserialize, JsonSchema)]
pub struct Report {
    /// The report's language. Default: "en".
    pub language: Option<Language>,
    /// A folder of templates that replace or extend the built-in ones; `betaline templates DIR` writes those.
    pub templates: Option<String>,
    /// The project's name, for the title block.
    project: Option<String>,
    /// The calculation note's reference, for the title block.
    reference: Option<String>,
    /// Its revision, for the title block: a text or a whole number.
    revision: Option<Revision>,
    /// Who wrote it, for the title block.
    author: Option<String>,
    /// Who checked it, for the title block. An empty text leaves a box to sign.
    checked_by: Option<String>,
}

impl Report {
    pub fn title_block(&self) -> crate::results::TitleBlock {
        crate::results::TitleBlock {
            project: self.project.clone(),
            reference: self.reference.clone(),
            revision: self.revision.as_ref().map(Revision::text),
            author: self.author.clone(),
            checked_by: self.checked_by.clone(),
        }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
enum Revision {
    Text(String),
    Number(u32),
}

impl Revision {
    fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
        }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Parameter {
    Plain(Amounts),
    Labelled {
        /// The parameter's value: a number or an array.
        value: Amounts,
        #[serde(flatten)]
        labels: Labels,
    },
}

impl Parameter {
    pub fn value(&self) -> &Amounts {
        let (Self::Plain(value) | Self::Labelled { value, .. }) = self;
        value
    }

    /// Without a `unit`, it has that of its value.
    pub fn labels(&self) -> Labels {
        let labels = if let Self::Labelled { labels, .. } = self { labels.clone() } else { Labels::default() };
        Labels { unit: labels.unit.or_else(|| self.value().unit().map(String::from)), ..labels }
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Quantity {
    Plain(Numeric),
    Labelled {
        /// The quantity's formula.
        formula: Numeric,
        #[serde(flatten)]
        labels: Labels,
    },
}

impl Quantity {
    pub fn formula(&self) -> &Numeric {
        let (Self::Plain(formula) | Self::Labelled { formula, .. }) = self;
        formula
    }

    pub fn labels(&self) -> Labels {
        if let Self::Labelled { labels, .. } = self { labels.clone() } else { Labels::default() }
    }
}

#[derive(Deserialize, JsonSchema)]
pub struct System {
    #[serde(flatten)]
    pub kind: SystemKind,
    #[serde(flatten)]
    pub labels: Labels,
}

impl Formulas for Quantity {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        self.formula().gather(found);
    }
}

impl Formulas for System {
    fn gather<'s>(&'s self, found: &mut Vec<&'s Formula>) {
        self.kind.system().gather(found);
    }
}
