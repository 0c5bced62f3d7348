//! A scenario at one set of parameter values, as a function from standard normals to outputs.

mod blueprint;
mod columns;
mod density;
mod describe;
mod draft;
mod extent;
mod filter;
mod fitted;
mod function;
mod joint;
mod law_units;
mod limit_state;
mod neighbours;
mod parameters;
mod scope;
mod sizing;
mod sources;
mod targets;
mod units;
mod variable;

use std::cell::RefCell;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub use self::blueprint::Blueprint;
pub use self::fitted::{Fits, FittedLaw, Loan};
pub use self::function::{Function, Input, Space};
use self::joint::JointLaw;
pub use self::joint::{Covariance, Weights};
use self::law_units::VariableUnit;
pub use self::limit_state::{Event, LimitState, settled};
pub use self::neighbours::{Knob, Nudge};
pub use self::parameters::AmountReader;
pub use self::sources::Source;
pub use self::variable::Variable;
use crate::data::Table;
use crate::diagnostic::{Checked, Fault, Reported, fault};
use crate::formula::{Graph, Measured, Value};
use crate::resolve::Step;
use crate::scenario::spec::{Quantity, System};
use crate::source::{Numbers, Place, Problem, Problems, Reader};
use crate::systems::{Built, Mesh, Transient};

/// What the model's inputs stand for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    /// Independent standard normals, which the laws turn into the variables.
    #[default]
    Laws,
    /// Each variable's departure from its mean.
    Moments,
}

/// What sets one model of a scenario apart from another.
#[derive(Clone, Default)]
pub struct Setting {
    /// In place of the scenario's own values.
    pub parameters: IndexMap<String, Numbers>,
    pub view: View,
    pub nudge: Option<Nudge>,
    /// By system: the grids to keep, in place of those that it would choose.
    pub meshes: IndexMap<String, Arc<Mesh>>,
    /// Whether the formulas are sized before they are built; a model that is known to fit spares itself that.
    pub sizes_first: bool,
}

/// What a name stands for.
enum Binding {
    Value(Measured),
    Table(Arc<Table>),
    System(Box<Built>),
}

pub struct Model<'b> {
    pub graph: Graph,
    pub blueprint: &'b Blueprint,
    pub setting: Setting,
    /// In the order of their names, so that the order of the file changes nothing.
    pub variables: IndexMap<&'b str, Variable>,
    /// The sound ones.
    pub limit_states: IndexMap<&'b str, LimitState>,
    /// Whether it was given up at a limit.
    pub is_too_large: bool,
    joint: JointLaw<'b>,
    /// So far, with vectors counted by element.
    variable_count: usize,
    /// Every name whose turn has come, sound or not.
    bindings: FxHashMap<&'b str, Checked<Binding>>,
    failed_limit_states: FxHashMap<&'b str, Reported>,
    /// Each is settled when the first key of its law is read.
    variable_units: RefCell<FxHashMap<String, Checked<VariableUnit>>>,
    problems: Problems,
}

impl<'b> Model<'b> {
    /// Builds all that can be built. The model is usable only if `take_problems` then finds none.
    pub fn build(blueprint: &'b Blueprint, setting: Setting) -> Self {
        let mut model = Self {
            graph: Graph::default(),
            blueprint,
            setting,
            variables: IndexMap::new(),
            limit_states: IndexMap::new(),
            is_too_large: false,
            joint: JointLaw::default(),
            variable_count: 0,
            bindings: FxHashMap::default(),
            failed_limit_states: FxHashMap::default(),
            variable_units: RefCell::default(),
            problems: Problems::default(),
        };
        model.add_parameters();
        match model.take_steps() {
            Ok(()) => model.variables.sort_unstable_keys(),
            Err(excess) => {
                // The excess is reported alone.
                model.problems = Problems::default();
                model.report(excess);
                model.is_too_large = true;
            }
        }
        model
    }

    fn add_parameters(&mut self) {
        for (name, parameter) in self.blueprint.spec.parameters.keys().zip(&self.blueprint.parameters) {
            let binding = parameter.as_ref().map_err(|reported| *reported).map(|parameter| {
                let value = match self.setting.parameters.get(name).unwrap_or(&parameter.numbers) {
                    Numbers::One(number) => number.0.into(),
                    Numbers::Many(numbers) => numbers.iter().map(|number| number.0).collect(),
                };
                Binding::Value(Measured { value, measure: parameter.measure.clone() })
            });
            self.bind(name, binding);
        }
    }

    /// The error is a limit on the model's size, at the step that passes it.
    fn take_steps(&mut self) -> Result<(), Problem> {
        let steps = &self.blueprint.resolved.steps;
        let look_aheads = sizing::look_aheads(steps);
        for (index, step) in steps.iter().enumerate() {
            if self.setting.sizes_first && look_aheads.contains(&Some(index)) {
                self.check_size_of(&steps[index..])?;
            }
            self.take_step(step);
            if self.graph.is_full() {
                return Err(step.place(&self.blueprint.spec).problem(sizing::too_many_nodes()));
            }
        }
        Ok(())
    }

    fn take_step(&mut self, step: &'b Step) {
        let spec = &self.blueprint.spec;
        let place = step.place(spec);
        let binding = match step {
            Step::Variables(group) => return self.add_variables(group),
            Step::LimitState(index) => return self.add_limit_state(*index),
            Step::Data(index) => self.filtered_table(*index).map(Binding::Table),
            Step::System(index) => self.built(place, &spec.systems[*index]).map(Box::new).map(Binding::System),
            Step::Quantity(index) => self.quantity(place, &spec.quantities[*index]).map(Binding::Value),
        };
        self.bind(place.name(), binding);
    }

    fn built(&self, place: Place, system: &System) -> Checked<Built> {
        let accepted = self.refuse_unit_of_system(place, system.labels.unit.as_deref());
        let built = system.kind.build(self.reader(), place, self.setting.meshes.get(place.name()).cloned());
        accepted.and(built)
    }

    fn quantity(&self, place: Place, quantity: &Quantity) -> Checked<Measured> {
        match quantity {
            Quantity::Plain(formula) => self.in_declared_unit(place, place, formula, None),
            Quantity::Labelled { formula, labels } => {
                self.in_declared_unit(place, place.key("formula"), formula, labels.unit.as_deref())
            }
        }
    }

    /// Of a name that is defined twice, a sound definition is kept, so that its readers are still checked.
    fn bind(&mut self, name: &'b str, binding: Checked<Binding>) {
        if binding.is_ok() || !self.bindings.contains_key(name) {
            self.bindings.insert(name, binding);
        }
    }
}

/// Mistakes.
impl Model<'_> {
    /// Reads fields with this model's names.
    pub fn reader(&self) -> Reader<'_> {
        Reader { graph: &self.graph, scope: self, problems: &self.problems, wanted: None }
    }

    pub fn report(&self, problem: Problem) -> Reported {
        self.problems.report(problem)
    }

    /// Reports a fault; the error ends the work on that entry.
    pub fn refuse<T>(&self, place: Place, fault: Fault) -> Checked<T> {
        self.problems.refuse(place, fault)
    }

    pub fn take_problems(&self) -> Vec<Problem> {
        self.problems.take()
    }

    /// For giving up because of an earlier mistake, such as an entry that failed the schema, or a cycle. If there was
    /// none, it reports one itself.
    pub fn already_reported(&self, place: Place) -> Reported {
        self.missing(place, place.entry_name())
    }

    /// As `already_reported`, for a `name` that is needed at `place` and was never built.
    fn missing(&self, place: Place, name: &str) -> Reported {
        self.earlier_mistake().unwrap_or_else(|| self.report(place.problem(unexplained(name))))
    }

    fn earlier_mistake(&self) -> Option<Reported> {
        self.blueprint.outcome.and(self.problems.outcome()).err()
    }
}

/// For something that was not built although no mistake is known.
fn unexplained(name: &str) -> Fault {
    fault!("model-not-built", name = name)
}

/// Names.
impl Model<'_> {
    fn sound_binding(&self, name: &str) -> Option<&Binding> {
        self.bindings.get(name)?.as_ref().ok()
    }

    pub fn system(&self, name: &str) -> Option<&Built> {
        if let Binding::System(built) = self.sound_binding(name)? { Some(built) } else { None }
    }

    pub fn transients(&self) -> impl Iterator<Item = &Transient> {
        self.blueprint.spec.systems.keys().filter_map(|name| self.system(name)?.transient.as_ref())
    }

    /// The value of a parameter, variable or quantity.
    pub fn named(&self, name: &str) -> Option<&Value> {
        if let Binding::Value(named) = self.sound_binding(name)? { Some(&named.value) } else { None }
    }

    /// As `system`, for one that the scenario declares: only a mistake can explain its absence.
    pub fn declared_system(&self, place: Place, name: &str) -> Checked<&Built> {
        self.system(name).ok_or_else(|| self.why_unbound(place, name))
    }

    /// As `named`, for a name that the scenario declares: only a mistake can explain its absence.
    pub fn declared_value(&self, place: Place, name: &str) -> Checked<&Value> {
        self.named(name).ok_or_else(|| self.why_unbound(place, name))
    }

    fn why_unbound(&self, place: Place, name: &str) -> Reported {
        match self.bindings.get(name) {
            Some(Err(reported)) => *reported,
            _ => self.missing(place, name),
        }
    }

    /// Every variable, system output and quantity, keyed as in formulas.
    pub fn named_values(&self) -> Vec<(String, Value)> {
        let spec = &self.blueprint.spec;
        let with_value = |name: &String| Some((name.clone(), self.named(name)?.clone()));
        let mut values: Vec<(String, Value)> = spec.variables.keys().filter_map(with_value).collect();
        for name in spec.systems.keys() {
            let Some(built) = self.system(name) else { continue };
            for (output, value) in &built.outputs {
                values.push((format!("{name}.{output}"), value.clone()));
            }
        }
        values.extend(spec.quantities.keys().filter_map(with_value));
        values
    }
}
