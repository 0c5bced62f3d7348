//! Sorts variables into the groups that their correlations tie together.

use super::name_at;
use crate::diagnostic::fault;
use crate::message::{message, nearest};
use crate::numeric::sorting;
use crate::scenario::{Rejected, spec};
use crate::source::{Place, Problems};

/// Variables joined by correlations, as positions in the scenario. Most groups hold one variable.
#[derive(Default)]
pub struct GroupPlan {
    /// In the order of their names.
    pub members: Vec<usize>,
    /// In the order of the file.
    pub correlations: Vec<usize>,
}

/// Every variable is in exactly one.
pub fn plan_groups(spec: &spec::Scenario) -> Vec<GroupPlan> {
    let alone = |variable: usize| GroupPlan { members: vec![variable], correlations: Vec::new() };
    let mut plans: Vec<GroupPlan> = (0..spec.variables.len()).map(alone).collect();
    let mut group_of: Vec<usize> = (0..plans.len()).collect();
    for (index, correlation) in spec.correlations.iter().enumerate() {
        let variables = correlation.between.iter().filter_map(|name| spec.variables.get_index_of(name));
        let groups: Vec<usize> = variables.map(|variable| group_of[variable]).collect();
        let [one, other] = groups[..] else { continue };
        let merged = merge(&mut plans, &mut group_of, one, other);
        plans[merged].correlations.push(index);
    }
    plans.retain(|plan| !plan.members.is_empty());
    for plan in &mut plans {
        sorting::sort_by_key(&mut plan.members, |index| name_at(&spec.variables, *index));
        sorting::sort_by_key(&mut plan.correlations, |index| *index);
    }
    plans
}

/// Empties the smaller of two groups into the larger, and gives that one's position.
fn merge(plans: &mut [GroupPlan], group_of: &mut [usize], one: usize, other: usize) -> usize {
    if one == other {
        return one;
    }
    let is_one_smaller = plans[one].members.len() < plans[other].members.len();
    let (small, large) = if is_one_smaller { (one, other) } else { (other, one) };
    let moved = std::mem::take(&mut plans[small]);
    for member in &moved.members {
        group_of[*member] = large;
    }
    plans[large].members.extend(moved.members);
    plans[large].correlations.extend(moved.correlations);
    large
}

/// Correlations that name something other than two variables belong to no group, and are reported here.
pub fn check_correlations(spec: &spec::Scenario, rejected: &Rejected, problems: &Problems) {
    for (index, correlation) in spec.correlations.iter().enumerate() {
        for (side, name) in correlation.between.iter().enumerate() {
            if spec.variables.contains_key(name) || rejected.holds("variables", name) {
                continue;
            }
            let place = Place::ROOT.key("correlations").index(index).key("between").index(side);
            let remedy = nearest(name, spec.variables.keys(), message!("known-random-variables"));
            problems.report(place.problem(fault!("correlation-no-such-variable", name = name).hint(remedy)));
        }
    }
}
