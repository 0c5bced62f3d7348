//! What `results.json` holds, which is all that a report shows. Its schema derives from these types.

/// Declares a record. Its `optional` fields are left out of the JSON when absent. A `detail` is the typed result of one
/// method, whose own fields stand among the record's.
macro_rules! record {
    (
        $(#[$about:meta])* $name:ident { $($(#[$help:meta])* $field:ident: $kind:ty,)* }
        $(
            optional { $($(#[$optional_help:meta])* $optional:ident: $optional_kind:ty,)* }
            $(detail { $($detail:ident: $detail_kind:ty,)* })?
        )*
    ) => {
        $(#[$about])*
        #[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
        pub struct $name {
            $($(#[$help])* pub $field: $kind,)*
            $(
                $(
                    $(#[$optional_help])*
                    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "crate::results::present")]
                    pub $optional: Option<$optional_kind>,
                )*
                $($(#[serde(flatten)] pub $detail: Option<$detail_kind>,)*)?
            )*
        }
    };
}

mod accepted;
mod breaks;
mod details;
mod fit;
mod inputs;
mod json;
mod limit_state;
mod record;
mod run;
mod title_block;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::accepted::{Accepted, unknown_warning_code};
pub use self::breaks::*;
pub use self::details::*;
pub use self::fit::*;
pub use self::inputs::*;
pub use self::json::to_json;
pub use self::limit_state::*;
pub use self::record::*;
pub use self::run::*;
pub use self::title_block::TitleBlock;
use crate::diagnostic::{Fault, fault};
pub use crate::files::InputFile;
use crate::message::{Language, Message, Translations};

/// The version of the formats of scenarios, results and shards.
pub const FORMAT: u32 = 1;

/// A value that may not exist; `null` in JSON.
pub type Number = Option<f64>;

/// The value if it is finite, with -0 as 0.
pub fn finite(value: f64) -> Number {
    value.is_finite().then_some(value + 0.0)
}

/// Reads a key that is there, even as null, as `Some`, so that a file read and written again is the same.
fn present<'de, T: Deserialize<'de>, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// A number or a vector.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Values {
    One(Number),
    Many(Vec<Number>),
}

impl Values {
    /// The next `length` numbers as a vector, or the next one alone.
    pub fn take(length: Option<usize>, numbers: &mut impl Iterator<Item = f64>) -> Self {
        match length {
            Some(length) => Self::Many(numbers.take(length).map(finite).collect()),
            None => Self::One(numbers.next().and_then(finite)),
        }
    }

    /// The elements, with NaN where there is none.
    pub fn numbers(&self) -> Vec<f64> {
        let elements = match self {
            Self::One(number) => std::slice::from_ref(number),
            Self::Many(numbers) => numbers,
        };
        elements.iter().map(|number| number.unwrap_or(f64::NAN)).collect()
    }
}

/// The results of a betaline study.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Results")]
pub struct Study {
    /// The version of this file format.
    pub format: u32,
    /// The program and version that wrote it.
    pub engine: String,
    pub title: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(default, skip_serializing_if = "TitleBlock::is_empty")]
    pub title_block: TitleBlock,
    /// The report's; the results' own messages are in English.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub language: Option<Language>,
    /// The study's own, which `inputs` lists.
    #[serde(skip)]
    pub templates: Vec<Template>,
    pub seed: u64,
    /// The scenario, then the files that it read.
    pub inputs: Vec<InputFile>,
    /// The command-line options that changed the study.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub options: Vec<String>,
    pub warnings: Vec<Warning>,
    pub model: ModelInputs,
    pub analyses: IndexMap<String, Analysis>,
    /// The messages above in the report's language, by their English.
    #[serde(default, skip_serializing_if = "Translations::is_empty")]
    pub translations: Translations,
}

impl Study {
    /// Reads the text of a `results.json`.
    pub fn from_json(text: &str) -> Result<Self, Fault> {
        let read = serde_json::from_str::<Self>(text.trim_start_matches('\u{feff}'));
        let study = read.map_err(|error| fault!("results-unreadable", cause = error.to_string()))?;
        if study.format > FORMAT {
            return Err(fault!("results-newer-format", format = study.format));
        }
        Ok(study)
    }

    /// Every run of every analysis, in order.
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.analyses.values().flat_map(|analysis| &analysis.runs)
    }

    /// The verdict of each limit state that has one, in every run. Those on a vector's elements are not among them.
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.runs().flat_map(|run| run.limit_states.values()).filter_map(|assessment| assessment.verdict)
    }
}

/// A file that replaces or extends a built-in template of the report.
#[derive(Clone)]
pub struct Template {
    /// Within its folder.
    pub name: String,
    /// As shown in messages.
    pub path: String,
    pub text: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Warning {
    /// Stable, for programs.
    pub code: String,
    pub message: Message,
    /// For a warning on the scenario: the analysis that it is about, if only one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub analysis: Option<String>,
    /// Whether `accept_warnings` says that the author has looked at it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub accepted: bool,
}

impl Warning {
    /// `code` is one of those listed in `accepted.rs`.
    pub fn new(code: &str, message: Message) -> Self {
        Self { code: code.into(), message, analysis: None, accepted: false }
    }

    /// For a warning on the scenario, which that analysis may then accept.
    pub fn about_analysis(self, name: &str) -> Self {
        Self { analysis: Some(name.into()), ..self }
    }
}

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Analysis {
    pub method: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The two swept parameters over which the report draws contours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<[String; 2]>,
    pub runs: Vec<Run>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub group_tests: Vec<GroupTest>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub length_exponents: Vec<LengthExponent>,
    /// `break_model`: at the first point of the sweep.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub forecast: Option<Forecast>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub backtest: Option<Backtest>,
    /// Those of the other points.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later_forecasts: Vec<Forecast>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later_backtests: Vec<Backtest>,
}

impl From<Run> for Analysis {
    fn from(run: Run) -> Self {
        Self { runs: vec![run], ..Self::default() }
    }
}

impl Analysis {
    /// Adds the results of another point of the sweep.
    pub fn extend(&mut self, part: Self) {
        self.runs.extend(part.runs);
        self.group_tests.extend(part.group_tests);
        self.length_exponents.extend(part.length_exponents);
        if self.forecast.is_none() {
            self.forecast = part.forecast;
        } else if let Some(forecast) = part.forecast {
            self.later_forecasts.push(forecast);
        }
        if self.backtest.is_none() {
            self.backtest = part.backtest;
        } else if let Some(backtest) = part.backtest {
            self.later_backtests.push(backtest);
        }
    }

    /// Puts the sweep's `point` before everything's own coordinates.
    pub fn place_at(&mut self, point: &IndexMap<String, Coordinate>) {
        for run in &mut self.runs {
            prepend(point, &mut run.at);
        }
        for test in &mut self.group_tests {
            prepend(point, &mut test.at);
        }
        if let Some(forecast) = &mut self.forecast {
            prepend(point, &mut forecast.at);
        }
        if let Some(backtest) = &mut self.backtest {
            prepend(point, &mut backtest.at);
        }
    }

    /// Whether it has a `find`.
    pub fn is_search(&self) -> bool {
        self.runs.iter().any(|run| run.find.is_some())
    }
}

/// Puts `point` before the coordinates in `at`, which keep their keys if the two share any.
fn prepend(point: &IndexMap<String, Coordinate>, at: &mut IndexMap<String, Coordinate>) {
    let own = std::mem::take(at);
    for (name, value) in point {
        let key = if own.contains_key(name) { displaced_key(name) } else { name.clone() };
        at.insert(key, value.clone());
    }
    at.extend(own);
}
