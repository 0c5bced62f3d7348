//! Orders a scenario's definitions so that each comes after those that it uses.

use std::collections::HashMap;

use super::groups::{GroupPlan, plan_groups};
use super::uses::Uses;
use crate::diagnostic::Fault;
use crate::message::listed;
use crate::scenario::spec;
use crate::source::{Formulas, Place, Problem};

/// Positions in the scenario's sections. Correlated variables are built together.
pub enum Step {
    Variables(GroupPlan),
    Data(usize),
    System(usize),
    Quantity(usize),
    LimitState(usize),
}

/// The name of a section's entry.
pub fn name_at<T>(section: &indexmap::IndexMap<String, T>, index: usize) -> &str {
    section.get_index(index).map_or("", |(name, _)| name)
}

impl Step {
    pub fn place<'s>(&self, spec: &'s spec::Scenario) -> Place<'s> {
        match self {
            Self::Variables(group) => Place::entry("variables", name_at(&spec.variables, group.members[0])),
            Self::Data(index) => Place::entry("data", name_at(&spec.data, *index)),
            Self::System(index) => Place::entry("systems", name_at(&spec.systems, *index)),
            Self::Quantity(index) => Place::entry("quantities", name_at(&spec.quantities, *index)),
            Self::LimitState(index) => Place::entry("limit_states", name_at(&spec.limit_states, *index)),
        }
    }
}

impl Step {
    /// The names that it adds to the namespace.
    pub fn defines<'s>(&self, spec: &'s spec::Scenario) -> Vec<&'s str> {
        match self {
            Self::Variables(group) => group.members.iter().map(|index| name_at(&spec.variables, *index)).collect(),
            Self::LimitState(_) => Vec::new(),
            Self::Data(_) | Self::System(_) | Self::Quantity(_) => vec![self.place(spec).name()],
        }
    }

    /// The names that must be defined before it.
    fn reads<'s>(&self, spec: &'s spec::Scenario, uses: &'s Uses) -> Vec<&'s str> {
        let mut names = Vec::new();
        if let Self::Variables(group) = self {
            for index in &group.correlations {
                names.extend(spec.correlations[*index].formulas().into_iter().flat_map(|formula| formula.names()));
            }
        }
        for name in self.defines(spec) {
            names.extend(uses.of(name));
        }
        names
    }
}

/// Every definition once. Limit states come last, since no formula can read one.
pub fn steps(spec: &spec::Scenario, uses: &Uses, problems: &mut Vec<Problem>) -> Vec<Step> {
    let mut steps: Vec<Step> = plan_groups(spec).into_iter().map(Step::Variables).collect();
    steps.extend((0..spec.data.len()).map(Step::Data));
    steps.extend((0..spec.systems.len()).map(Step::System));
    steps.extend((0..spec.quantities.len()).map(Step::Quantity));
    let mut step_of_name = HashMap::new();
    for (position, step) in steps.iter().enumerate() {
        step_of_name.extend(step.defines(spec).into_iter().map(|name| (name, position)));
    }
    let mut needs: Vec<Vec<usize>> = Vec::new();
    for step in &steps {
        needs.push(step.reads(spec, uses).into_iter().filter_map(|name| step_of_name.get(name).copied()).collect());
    }

    let first_limit_state = steps.len();
    steps.extend((0..spec.limit_states.len()).map(Step::LimitState));
    for limit_state in spec.limit_states.values() {
        let parts = limit_state.any.iter().chain(&limit_state.all).flatten();
        needs.push(parts.filter_map(|part| Some(first_limit_state + spec.limit_states.get_index_of(part)?)).collect());
    }

    let order = topological(&needs, |cycle| {
        let cycle: Vec<&Step> = cycle.iter().map(|position| &steps[*position]).collect();
        problems.push(cycle[0].place(spec).key_problem(cycle_fault(spec, &cycle)));
    });
    let mut steps: Vec<_> = steps.into_iter().map(Some).collect();
    order.into_iter().filter_map(|position| steps[position].take()).collect()
}

fn cycle_fault(spec: &spec::Scenario, cycle: &[&Step]) -> Fault {
    let names = listed(cycle.iter().map(|step| step.place(spec).name()), "and");
    let is_fitted = |step: &&Step| spec.variables.get(step.place(spec).name()).is_some_and(|entry| entry.fit.is_some());
    match cycle {
        [Step::Variables(group)] if group.members.len() > 1 => {
            Fault::new(format!("among the variables correlated with {names}, the law of one depends on another"))
                .hint("express their dependence by a conditional law or by a correlation, not both")
        }
        _ if cycle.iter().any(is_fitted) => Fault::new(format!("a cycle: the fit behind {names} reads its own result"))
            .hint("fit to data and parameters only"),
        [_] => Fault::new(format!("{names} is defined in terms of itself")).hint("use `solve` for an equation"),
        _ => Fault::new(format!("{names} are defined in terms of each other, in a cycle"))
            .hint("break the cycle; an implicit equation is written with `solve`"),
    }
}

/// Every position, after those that it needs. Iterative, since chains can be tens of thousands long.
fn topological(needs: &[Vec<usize>], mut on_cycle: impl FnMut(&[usize])) -> Vec<usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        /// On the path, at this depth.
        Open(usize),
        Done,
    }
    let mut order = Vec::new();
    let mut states = vec![State::New; needs.len()];
    let (mut path, mut next_need): (Vec<usize>, _) = (Vec::new(), vec![0; needs.len()]);
    let mut cycles = 0;
    for start in 0..needs.len() {
        let mut visit = Some(start);
        while visit.is_some() || !path.is_empty() {
            match visit.map(|position| (position, states[position])) {
                Some((position, State::New)) => {
                    states[position] = State::Open(path.len());
                    path.push(position);
                }
                Some((_, State::Open(depth))) if cycles < 20 => {
                    cycles += 1;
                    on_cycle(&path[depth..]);
                }
                Some(_) => {}
                None => order.extend(path.pop().inspect(|position| states[*position] = State::Done)),
            }
            visit = path.last().and_then(|position| {
                next_need[*position] += 1;
                needs[*position].get(next_need[*position] - 1).copied()
            });
        }
    }
    order
}
