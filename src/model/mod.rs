//! A scenario at one set of parameter values, as a function from standard normals to outputs.

mod blueprint;
mod correlation;
mod covariance;
mod dependence;
mod describe;
mod filter;
mod fitted;
mod function;
mod limit_state;
mod neighbours;
mod scope;
mod sizing;
mod targets;
mod variable;

use std::cell::RefCell;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub use blueprint::Blueprint;
pub use covariance::{Covariance, Weights};
pub use fitted::{Fits, FittedLaw};
pub use function::{Function, Input, Space};
pub use limit_state::{Event, LimitState, settled};
pub use neighbours::Knob;
pub use variable::Variable;

use crate::data::Table;
use crate::diagnostic::Fault;
use crate::formula::{Graph, Value};
use crate::resolve::Step;
use crate::scenario::spec::Quantity;
use crate::source::{Numbers, Place, Problem, Problems, Reader};
use crate::systems::Built;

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
    pub parameters: IndexMap<String, Numbers>,
    pub view: View,
    /// A variable, one of its law's keys, and an amount added to it.
    pub nudge: Option<(String, &'static str, f64)>,
    /// Whether the formulas are sized before they are built; a model that is known to fit spares itself that.
    pub sizes_first: bool,
}

enum Binding {
    Value(Value),
    Table(Arc<Table>),
    System(Built),
}

pub struct Model<'b> {
    pub graph: Graph,
    pub blueprint: &'b Blueprint,
    pub setting: Setting,
    /// In the order of their names, so that the order of the file changes nothing.
    pub variables: IndexMap<&'b str, Variable>,
    pub limit_states: IndexMap<&'b str, LimitState>,
    /// Whether it was given up at a limit.
    pub is_too_large: bool,
    groups: Vec<dependence::Group>,
    variable_count: usize,
    fit_errors: RefCell<fitted::FitErrors>,
    bindings: FxHashMap<&'b str, Binding>,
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
            groups: Vec::new(),
            variable_count: 0,
            fit_errors: RefCell::default(),
            bindings: FxHashMap::default(),
            problems: Problems::default(),
        };
        for (name, parameter) in &blueprint.spec.parameters {
            let value = match model.setting.parameters.get(name).unwrap_or(parameter.value()) {
                Numbers::One(number) => number.0.into(),
                Numbers::Many(numbers) => numbers.iter().map(|number| number.0).collect(),
            };
            model.bindings.insert(name, Binding::Value(value));
        }
        let is_formula = |step: &Step| matches!(step, Step::Quantity(_) | Step::LimitState(_));
        // Before the first formula, and again once every variable and system is known.
        let first = blueprint.resolved.steps.iter().position(is_formula);
        let looks_ahead =
            [first, blueprint.resolved.steps.iter().rposition(|step| !is_formula(step)).map(|last| last + 1)];
        for (index, step) in blueprint.resolved.steps.iter().enumerate() {
            let is_due = model.setting.sizes_first && looks_ahead.contains(&Some(index));
            let excess =
                is_due.then(|| model.foreseen_excess(&blueprint.resolved.steps[index..])).flatten().or_else(|| {
                    model.take_step(step);
                    model.graph.is_full().then(|| step.place(&blueprint.spec).problem(sizing::too_many_nodes()))
                });
            if let Some(problem) = excess {
                model.problems = Problems::default();
                model.report(problem);
                model.is_too_large = true;
                return model;
            }
        }
        model.variables.sort_unstable_keys();
        model
    }

    fn take_step(&mut self, step: &'b Step) {
        let spec = &self.blueprint.spec;
        let place = step.place(spec);
        let binding = match step {
            Step::Variables(group) => return self.add_variables(group),
            Step::LimitState(index) => return self.add_limit_state(*index),
            Step::Data(index) => self.filtered_table(*index).map(Binding::Table),
            Step::System(index) => spec.systems[*index].kind.build(self.reader(), place).map(Binding::System),
            Step::Quantity(index) => match &spec.quantities[*index] {
                Quantity::Plain(formula) => self.reader().value(place, formula),
                Quantity::Labelled { formula, .. } => self.reader().value(place.key("formula"), formula),
            }
            .map(Binding::Value),
        };
        self.bindings.extend(binding.map(|binding| (place.name(), binding)));
    }

    /// Reads fields with this model's names.
    pub fn reader(&self) -> Reader<'_> {
        Reader { graph: &self.graph, scope: self, problems: &self.problems }
    }

    pub fn report(&self, problem: Problem) {
        self.problems.report(problem);
    }

    /// Reports a fault; the `None` ends the work on that entry.
    pub fn refuse<T>(&self, place: Place, fault: Fault) -> Option<T> {
        self.report(place.problem(fault));
        None
    }

    pub fn take_problems(&self) -> Vec<Problem> {
        self.problems.take()
    }

    pub fn system(&self, name: &str) -> Option<&Built> {
        if let Binding::System(built) = self.bindings.get(name)? { Some(built) } else { None }
    }

    /// The value of a parameter, variable or quantity.
    pub fn named(&self, name: &str) -> Option<&Value> {
        if let Binding::Value(value) = self.bindings.get(name)? { Some(value) } else { None }
    }

    /// Every variable, system output and quantity, keyed as in formulas.
    pub fn named_values(&self) -> Vec<(String, Value)> {
        let spec = &self.blueprint.spec;
        let named = |name: &String| Some((name.clone(), self.named(name)?.clone()));
        let outputs =
            spec.systems.keys().filter_map(|name| Some((name, self.system(name)?))).flat_map(|(name, built)| {
                built.outputs.iter().map(move |(output, value)| (format!("{name}.{output}"), value.clone()))
            });
        spec.variables.keys().filter_map(named).chain(outputs).chain(spec.quantities.keys().filter_map(named)).collect()
    }
}
