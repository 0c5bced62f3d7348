//! Models that differ from one by a small change of a single parameter, for sensitivities.

use super::Model;
use crate::formula::{Term, Value};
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

/// An amount added to one key of a variable's law.
#[derive(Clone)]
pub struct Nudge {
    pub variable: String,
    pub key: &'static str,
    pub amount: f64,
}

impl Knob<'_> {
    /// As results key it: the parameter, or `VARIABLE.key`.
    pub fn name(&self) -> String {
        self.key.map_or(self.owner.into(), |key| format!("{}.{key}", self.owner))
    }
}

impl<'b> Model<'b> {
    pub fn knobs(&self) -> Vec<Knob<'b>> {
        let spec = &self.blueprint.spec;
        let mut knobs = Vec::new();
        for name in spec.parameters.keys() {
            if let Some(Value::Scalar(Term::Constant(value))) = self.named(name)
                && value.is_finite()
            {
                knobs.push(Knob { owner: name, key: None, value: *value });
            }
        }
        if self.variables.len() <= MOST_VARIABLES {
            for name in spec.variables.keys() {
                let Some(variable) = self.variables.get(name.as_str()) else { continue };
                for &(key, value) in &variable.fixed_keys {
                    knobs.push(Knob { owner: name, key: Some(key), value });
                }
            }
        }
        knobs.truncate(MOST_KNOBS);
        knobs
    }

    /// The model with `amount` added to a knob, if it is valid.
    pub fn neighbour(&self, knob: &Knob, amount: f64) -> Option<Self> {
        let mut setting = self.setting.clone();
        setting.meshes = self.transients().map(|found| (found.system.clone(), found.mesh.clone())).collect();
        if let Some(key) = knob.key {
            setting.nudge = Some(Nudge { variable: knob.owner.into(), key, amount });
        } else {
            setting.parameters.insert(knob.owner.into(), Numbers::One(Real(knob.value + amount)));
        }
        let neighbour = Model::build(self.blueprint, setting);
        neighbour.take_problems().is_empty().then_some(neighbour)
    }
}
