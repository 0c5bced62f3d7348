//! One run of an analysis: its point, and what was found there.

use std::fmt;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Assessment, BreakRun, Fit, Number, SampleSummary, Status, Values, Warning, finite, present};
use crate::message::{Message, message};
use crate::numeric::math::exactly;

/// A parameter's value in a run, or the label of its case or group.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Coordinate {
    Label(String),
    Value(Values),
}

impl Coordinate {
    pub fn of(value: f64) -> Self {
        Self::Value(Values::One(finite(value)))
    }

    pub fn number(&self) -> Number {
        if let Self::Value(Values::One(number)) = self { *number } else { None }
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Label(label) => f.write_str(label),
            Self::Value(Values::One(None)) => f.write_str("none"),
            Self::Value(Values::One(Some(number))) => f.write_str(&exactly(*number)),
            Self::Value(many) => {
                let numbers: Vec<String> = many.numbers().into_iter().map(exactly).collect();
                write!(f, "[{}]", numbers.join(", "))
            }
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Run {
    /// The swept or found parameters, the case's `label`, the `group`. A parameter named like one of the last two is
    /// under `parameters.NAME`.
    pub at: IndexMap<String, Coordinate>,
    #[serde(default)]
    pub limit_states: IndexMap<String, Assessment>,
    /// `evaluate`: variables, system outputs and quantities, keyed as in formulas.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub values: IndexMap<String, Values>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub outputs: IndexMap<String, Output>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub find: Option<Found>,
    /// Fitting: the law with the least AIC.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub best: Option<String>,
    /// Fitting: each law or model, best first.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub fits: IndexMap<String, Fit>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sample: Option<SampleSummary>,
    #[serde(flatten)]
    pub breaks: BreakRun,
    /// Why the run as a whole has no usable result.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<Message>,
    pub warnings: Vec<Warning>,
}

/// The outcome of a `find`.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Found {
    pub parameter: String,
    pub limit_state: String,
    /// The answer, on the safe side of the crossing; it is in `at` too.
    pub value: Number,
    /// Whether the target is met above the value, and not below it.
    pub safe_above: Option<bool>,
    /// 95%, from a sampling method.
    pub interval: Option<[f64; 2]>,
    pub ends: [End; 2],
    /// Those of the whole search.
    pub calls: u64,
}

impl Found {
    /// The key under which its run's `at` holds the value found.
    pub fn key_in(&self, at: &IndexMap<String, Coordinate>) -> String {
        let displaced = displaced_key(&self.parameter);
        if at.contains_key(&displaced) { displaced } else { self.parameter.clone() }
    }
}

/// The key in `at` of a parameter whose name a case's `label`, or a method's own coordinate, has taken.
pub fn displaced_key(parameter: &str) -> String {
    format!("parameters.{parameter}")
}

/// The limit state at one end of a search's range.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct End {
    pub at: f64,
    pub pf: Number,
    pub beta: Number,
    pub g: Number,
    pub message: Option<Message>,
}

/// As in "t = 17, cv = 0.01".
pub fn describe_point(at: &IndexMap<String, Coordinate>) -> String {
    let mut parts = Vec::new();
    for (name, coordinate) in at {
        parts.push(match coordinate {
            Coordinate::Label(label) => label.clone(),
            Coordinate::Value(_) => format!("{name} = {coordinate}"),
        });
    }
    parts.join(", ")
}

impl Run {
    /// Whether the model was evaluated at all.
    pub fn has_values(&self) -> bool {
        self.error.is_none() && self.find.as_ref().is_none_or(|found| found.value.is_some())
    }

    /// Adds a warning for each verdict that only a doubt keeps undecided.
    pub fn explain_doubts(&mut self) {
        for (name, assessment) in &self.limit_states {
            if let Some(warning) = assessment.undecided_by_doubt(name) {
                self.warnings.push(warning);
            }
        }
    }

    /// Why parts of this run have no usable result.
    pub fn failures(&self) -> Vec<Message> {
        let mut failures = Vec::from_iter(self.error.clone());
        for (name, assessment) in &self.limit_states {
            if assessment.status == Status::Failed {
                let cause = assessment.message.clone().unwrap_or_default();
                failures.push(message!("results-failure-of", name = name, cause = cause));
            }
        }
        for (name, output) in &self.outputs {
            if let Some(cause) = &output.message {
                failures.push(message!("results-failure-of", name = name, cause = cause));
            }
        }
        failures
    }
}

/// A sampled quantity.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Output {
    /// Under checked units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// For a vector, one value an element.
    pub mean: Option<Values>,
    pub std: Option<Values>,
    /// The standard error of the mean.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    pub std_error: Option<Values>,
    /// Keyed by probability; "0" and "1" are the least and greatest values seen.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub quantiles: IndexMap<String, Values>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub histogram: Option<Histogram>,
    /// `sobol_indices`: each variable's share of the variance, acting alone.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub first_order: IndexMap<String, f64>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub first_order_interval: IndexMap<String, [f64; 2]>,
    /// `sobol_indices`: each variable's share with all its interactions.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub total: IndexMap<String, f64>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub total_interval: IndexMap<String, [f64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub calls: Option<u64>,
    /// Why there are no statistics.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<Message>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Histogram {
    /// One more than there are bins.
    pub edges: Vec<f64>,
    /// The share of all samples in each bin.
    pub shares: Vec<f64>,
}
