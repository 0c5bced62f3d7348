//! Models that differ from one by a small change of a single parameter, for sensitivities.

use super::{Model, Setting};
use crate::formula::Value;
use crate::source::{Numbers, Real};

/// Each neighbour is a whole build, so their number is bounded; the scenario's own parameters come first.
const MOST_KNOBS: usize = 100;
/// The keys of the laws are included up to this many variables.
const MOST_VARIABLES: usize = 25;

/// A number that results can be differentiated by: a scalar parameter, or a fixed key of a variable's law.
pub struct Knob<'b> {
    /// The parameter, or the variable.
    pub owner: &'b str,
    pub key: Option<&'static str>,
    pub value: f64,
}

impl Knob<'_> {
    pub fn name(&self) -> String {
        self.key.map_or(self.owner.into(), |key| format!("{}.{key}", self.owner))
    }
}

impl<'b> Model<'b> {
    pub fn knobs(&self) -> Vec<Knob<'b>> {
        let spec = &self.blueprint.spec;
        let mut knobs = Vec::new();
        for name in spec.parameters.keys() {
            if let Some(Value::Scalar(term)) = self.named(name) {
                let value = term.constant().filter(|value| value.is_finite());
                knobs.extend(value.map(|value| Knob { owner: name, key: None, value }));
            }
        }
        for name in spec.variables.keys().filter(|_| self.variables.len() <= MOST_VARIABLES) {
            let keys = self.variables.get(name.as_str()).into_iter().flat_map(|variable| &variable.fixed_keys);
            knobs.extend(keys.map(|(key, value)| Knob { owner: name, key: Some(key), value: *value }));
        }
        knobs.truncate(MOST_KNOBS);
        knobs
    }

    /// The model with `amount` added to a knob, if it is valid.
    pub fn neighbour(&self, knob: &Knob, amount: f64) -> Option<Self> {
        let mut setting: Setting = self.setting.clone();
        match knob.key {
            Some(key) => setting.nudge = Some((knob.owner.into(), key, amount)),
            None => _ = setting.parameters.insert(knob.owner.into(), Numbers::One(Real(knob.value + amount))),
        }
        Some(Model::build(self.blueprint, setting)).filter(|model| model.take_problems().is_empty())
    }
}
