//! The keys that several methods share, and the reading of an analysis's keys in a model.

use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::Effort;
use crate::diagnostic::Fault;
use crate::formula::{Formula, Value};
use crate::model::{LimitState, Model};
use crate::scenario::spec::OnUndefined;
use crate::source::{Numeric, Pair, Place, keys};

pub const MOST_SAMPLES: u64 = 10_000_000_000_000;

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
    pub fn read(&self, keys: Keys, fewest: u64) -> Option<Effort> {
        let samples = keys.count("samples", &self.samples, fewest..=MOST_SAMPLES);
        let max_calls = keys.count("max_calls", &self.max_calls, fewest..=MOST_SAMPLES);
        match (keys.fraction("target_cov", &self.target_cov)?, samples?, max_calls?) {
            (None, samples, None) => Some(Effort { calls: samples.unwrap_or(100_000), target_cov: None }),
            (target_cov @ Some(_), None, most) => Some(Effort { calls: most.unwrap_or(100_000_000), target_cov }),
            (Some(_), Some(_), _) => keys.refuse(
                "samples",
                "`samples` and `target_cov` both say when to stop",
                "with `target_cov`, cap the work by `max_calls`",
            ),
            (None, _, Some(_)) => {
                keys.refuse("max_calls", "`max_calls` goes with `target_cov`", "for a fixed number, write `samples`")
            }
        }
    }
}

/// Reads the keys of one analysis. A `None` means that the mistake has been reported to the model.
#[derive(Clone, Copy)]
pub struct Keys<'m> {
    pub model: &'m Model<'m>,
    pub place: Place<'m>,
}

impl<'m> Keys<'m> {
    pub fn count(
        self,
        key: &str,
        field: &Option<Numeric>,
        range: std::ops::RangeInclusive<u64>,
    ) -> Option<Option<u64>> {
        field
            .as_ref()
            .map_or(Some(None), |field| self.model.reader().count(self.place.key(key), field, range).map(Some))
    }

    pub fn fraction(self, key: &str, field: &Option<Numeric>) -> Option<Option<f64>> {
        field.as_ref().map_or(Some(None), |field| self.model.reader().fraction(self.place.key(key), field).map(Some))
    }

    pub fn refuse<T>(self, key: &str, message: &str, hint: &str) -> Option<T> {
        self.model.refuse(self.place.key(key), Fault::new(message).hint(hint))
    }

    /// Each entry is a formula, usually a name; a limit state's name stands for its margin.
    pub fn outputs(self, entries: &[Formula]) -> Option<Vec<(String, Value)>> {
        let read = |(index, formula): (usize, &Formula)| {
            let text = &formula.text;
            let place = self.place.key("outputs").index(index);
            let is_margin =
                self.model.named(text).is_none() && self.model.blueprint.spec.limit_states.contains_key(text);
            let value = match is_margin {
                true => Value::Scalar(self.model.limit_state_named(place, text)?.g),
                false => self.model.reader().value(place, &Numeric::Formula(formula.clone()))?,
            };
            Some((text.clone(), value))
        };
        entries.iter().enumerate().map(read).collect::<Vec<_>>().into_iter().collect()
    }

    pub fn limit_states(self, subject: &'m Subject) -> Option<Vec<(&'m str, &'m LimitState)>> {
        let all = self.model.blueprint.spec.limit_states.keys();
        let names: indexmap::IndexSet<&String> =
            subject.limit_states.as_ref().map_or(all.collect(), |names| names.iter().collect());
        let place = self.place.key("limit_states");
        let find = |(index, name): (usize, &'m String)| {
            Some((name.as_str(), self.model.limit_state_named(place.index(index), name)?))
        };
        names.into_iter().enumerate().map(find).collect::<Vec<_>>().into_iter().collect()
    }
}
