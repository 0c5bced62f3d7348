//! The keys that several methods share, and the reading of an analysis's keys in a model.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::Effort;
use crate::diagnostic::{Checked, Fault, all_of, fault};
use crate::formula::{Formula, Value};
use crate::model::{LimitState, Model};
use crate::scenario::spec::OnUndefined;
use crate::source::{Numeric, Pair, Place, keys};

/// The largest value of any key that counts samples or calls.
pub const MOST_SAMPLES: u64 = 10_000_000_000_000;
const DEFAULT_SAMPLES: u64 = 100_000;
const DEFAULT_MAX_CALLS: u64 = 100_000_000;

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Subject {
        /// The limit states to assess. Default: all.
        pub limit_states: Option<Vec<String>>,
        /// Solves for the value of a parameter at which a limit state just meets its target.
        pub find: Option<Find>,
        /// What an undefined margin means in sampling. Default: "stop".
        pub on_undefined: Option<OnUndefined>,
    }
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Find {
        /// The parameter to solve for.
        pub parameter: String,
        /// The two ends of the range to search.
        pub between: Pair,
        /// The limit state that must just meet its target; for `evaluate`, have g = 0. Default: the only one.
        pub limit_state: Option<String>,
    }
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(rename = "Effort")]
    pub struct EffortKeys {
        /// The number of samples. Default: 100,000, unless `target_cov` is given.
        pub samples: Option<Numeric>,
        /// Instead of `samples`: stops once the standard error is this share of the failure probability.
        pub target_cov: Option<Numeric>,
        /// With `target_cov`: the most evaluations to spend. Default: 100 million.
        pub max_calls: Option<Numeric>,
    }
}

impl EffortKeys {
    /// `fewest` is the least number of samples that the method can work with.
    pub fn read(&self, keys: Keys, fewest: u64) -> Checked<Effort> {
        let samples = keys.count("samples", &self.samples, fewest..=MOST_SAMPLES);
        let max_calls = keys.count("max_calls", &self.max_calls, fewest..=MOST_SAMPLES);
        let target_cov = keys.fraction("target_cov", &self.target_cov)?;
        let calls = match (target_cov, samples?, max_calls?) {
            (None, samples, None) => samples.unwrap_or(DEFAULT_SAMPLES),
            (Some(_), None, max_calls) => max_calls.unwrap_or(DEFAULT_MAX_CALLS),
            (Some(_), Some(_), _) => return keys.refuse("samples", fault!("effort-two-stops")),
            (None, _, Some(_)) => return keys.refuse("max_calls", fault!("effort-max-calls-alone")),
        };
        Ok(Effort { calls, target_cov })
    }
}

/// Reads the keys of one analysis, and reports their mistakes to the model.
#[derive(Clone, Copy)]
pub struct Keys<'m> {
    pub model: &'m Model<'m>,
    pub place: Place<'m>,
}

impl<'m> Keys<'m> {
    /// A whole number in a range, if the key is given.
    pub fn count(self, key: &str, field: &Option<Numeric>, range: RangeInclusive<u64>) -> Checked<Option<u64>> {
        let Some(field) = field else { return Ok(None) };
        self.model.reader().count(self.place.key(key), field, range).map(Some)
    }

    /// A number strictly between 0 and 1, if the key is given.
    pub fn fraction(self, key: &str, field: &Option<Numeric>) -> Checked<Option<f64>> {
        let Some(field) = field else { return Ok(None) };
        self.model.reader().fraction(self.place.key(key), field).map(Some)
    }

    pub fn refuse<T>(self, key: &str, fault: Fault) -> Checked<T> {
        self.model.refuse(self.place.key(key), fault)
    }

    /// The key `outputs`: the text of each entry, and its value.
    pub fn outputs(self, entries: &[Formula]) -> Checked<Vec<(String, Value)>> {
        let place = self.place.key("outputs");
        let mut outputs = Vec::new();
        for (index, formula) in entries.iter().enumerate() {
            let value = self.output(place.index(index), formula);
            outputs.push(value.map(|value| (formula.text.clone(), value)));
        }
        all_of(outputs)
    }

    /// An output is a formula, usually a name; a limit state's name stands for its margin.
    fn output(self, place: Place, formula: &Formula) -> Checked<Value> {
        let name = &formula.text;
        let blueprint = self.model.blueprint;
        let is_limit_state =
            blueprint.spec.limit_states.contains_key(name) || blueprint.is_rejected("limit_states", name);
        if is_limit_state && self.model.named(name).is_none() {
            Ok(Value::Scalar(self.model.limit_state_named(place, name)?.g))
        } else {
            self.model.output(place, formula)
        }
    }

    /// The limit states to assess, each once.
    pub fn limit_states(self, subject: &'m Subject) -> Checked<Vec<(&'m str, &'m LimitState)>> {
        let names: IndexSet<&'m String> = match &subject.limit_states {
            Some(names) => names.iter().collect(),
            None => self.model.blueprint.spec.limit_states.keys().collect(),
        };
        let place = self.place.key("limit_states");
        let mut states = Vec::new();
        for (index, name) in names.into_iter().enumerate() {
            let state = self.model.limit_state_named(place.index(index), name);
            states.push(state.map(|state| (name.as_str(), state)));
        }
        all_of(states)
    }
}
