//! Orders a scenario's definitions so that each comes after those that it uses.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::groups::{GroupPlan, plan_groups};
use super::topological;
use super::uses::Uses;
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, listed};
use crate::scenario::spec;
use crate::source::{Formulas, Place, Problems};

/// Positions in the scenario's sections. Correlated variables are built together.
pub enum Step {
    Variables(GroupPlan),
    Data(usize),
    System(usize),
    Quantity(usize),
    LimitState(usize),
}

/// The name of a section's entry.
pub fn name_at<T>(section: &IndexMap<String, T>, index: usize) -> &str {
    section.get_index(index).map_or("", |(name, _)| name)
}

impl Step {
    /// Its entry; for a group of variables, the first.
    pub fn place<'s>(&self, spec: &'s spec::Scenario) -> Place<'s> {
        match self {
            Self::Variables(group) => Place::entry("variables", name_at(&spec.variables, group.members[0])),
            Self::Data(index) => Place::entry("data", name_at(&spec.data, *index)),
            Self::System(index) => Place::entry("systems", name_at(&spec.systems, *index)),
            Self::Quantity(index) => Place::entry("quantities", name_at(&spec.quantities, *index)),
            Self::LimitState(index) => Place::entry("limit_states", name_at(&spec.limit_states, *index)),
        }
    }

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
pub fn steps(spec: &spec::Scenario, uses: &Uses, problems: &Problems) -> Vec<Step> {
    let mut steps: Vec<Step> = plan_groups(spec).into_iter().map(Step::Variables).collect();
    steps.extend((0..spec.data.len()).map(Step::Data));
    steps.extend((0..spec.systems.len()).map(Step::System));
    steps.extend((0..spec.quantities.len()).map(Step::Quantity));
    let mut needs = needs_of_definitions(spec, uses, &steps);
    needs.extend(needs_of_limit_states(spec, steps.len()));
    steps.extend((0..spec.limit_states.len()).map(Step::LimitState));

    let sorted = topological::sort(&needs);
    for cycle in &sorted.cycles {
        let cycle: Vec<&Step> = cycle.iter().map(|position| &steps[*position]).collect();
        // At a table if there is one, since a name in its filter may have been meant as a column.
        let blamed = cycle.iter().find(|step| matches!(step, Step::Data(_))).unwrap_or(&cycle[0]);
        problems.report(blamed.place(spec).key_problem(cycle_fault(spec, &cycle)));
    }
    let mut unplaced: Vec<Option<Step>> = steps.into_iter().map(Some).collect();
    sorted.order.into_iter().filter_map(|position| unplaced[position].take()).collect()
}

/// For each step, the positions of those that define the names that it reads.
fn needs_of_definitions(spec: &spec::Scenario, uses: &Uses, steps: &[Step]) -> Vec<Vec<usize>> {
    let mut step_of_name = HashMap::new();
    for (position, step) in steps.iter().enumerate() {
        for name in step.defines(spec) {
            step_of_name.insert(name, position);
        }
    }
    let mut needs = Vec::new();
    for step in steps {
        needs.push(step.reads(spec, uses).into_iter().filter_map(|name| step_of_name.get(name).copied()).collect());
    }
    needs
}

/// For each limit state, the positions of its parts, given that of the `first` limit state.
fn needs_of_limit_states(spec: &spec::Scenario, first: usize) -> Vec<Vec<usize>> {
    let mut needs = Vec::new();
    for limit_state in spec.limit_states.values() {
        let parts = limit_state.any.iter().chain(&limit_state.all).flatten();
        let indices = parts.filter_map(|part| spec.limit_states.get_index_of(part));
        needs.push(indices.map(|index| first + index).collect());
    }
    needs
}

/// Whether a correlation of the group is a formula of one of its variables.
fn reads_a_member(spec: &spec::Scenario, group: &GroupPlan) -> bool {
    let formulas = group.correlations.iter().flat_map(|index| spec.correlations[*index].formulas());
    let mut read = formulas.flat_map(|formula| formula.names()).filter_map(|name| spec.variables.get_index_of(name));
    read.any(|index| group.members.contains(&index))
}

fn cycle_fault(spec: &spec::Scenario, cycle: &[&Step]) -> Fault {
    let entries: Vec<&str> = cycle.iter().map(|step| step.place(spec).name()).collect();
    let has_fit = entries.iter().any(|name| spec.variables.get(*name).is_some_and(|entry| entry.fit.is_some()));
    let names = listed(entries, Joint::And);
    match cycle {
        [Step::LimitState(_), ..] => fault!("cycle-of-limit-states", names = names, count = cycle.len()),
        [Step::Variables(group)] if reads_a_member(spec, group) => fault!("cycle-through-correlation", names = names),
        [Step::Variables(group)] if group.members.len() > 1 => fault!("cycle-among-correlated", names = names),
        _ if has_fit => fault!("cycle-through-fit", names = names),
        [_] => fault!("cycle-of-one", names = names),
        _ => fault!("cycle-of-several", names = names),
    }
}
