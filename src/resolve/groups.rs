//! Sorts variables into the groups that their correlations tie together.

use super::name_at;
use crate::diagnostic::Fault;
use crate::message::nearest;
use crate::scenario::{Rejected, spec};
use crate::source::{Place, Problem};

/// Variables joined by correlations, as positions in the scenario. Most groups hold one variable.
pub struct GroupPlan {
    /// In the order of their names.
    pub members: Vec<usize>,
    pub correlations: Vec<usize>,
}

pub fn plan_groups(spec: &spec::Scenario) -> Vec<GroupPlan> {
    let mut plans: Vec<_> =
        (0..spec.variables.len()).map(|index| GroupPlan { members: vec![index], correlations: Vec::new() }).collect();
    let mut group_of: Vec<usize> = (0..plans.len()).collect();
    for (index, correlation) in spec.correlations.iter().enumerate() {
        let groups: Vec<usize> =
            correlation.between.iter().filter_map(|name| Some(group_of[spec.variables.get_index_of(name)?])).collect();
        let [a, b] = groups[..] else { continue };
        let (small, large) = if plans[a].members.len() < plans[b].members.len() { (a, b) } else { (b, a) };
        if small != large {
            let moved =
                std::mem::replace(&mut plans[small], GroupPlan { members: Vec::new(), correlations: Vec::new() });
            moved.members.iter().for_each(|member| group_of[*member] = large);
            plans[large].members.extend(moved.members);
            plans[large].correlations.extend(moved.correlations);
        }
        plans[large].correlations.push(index);
    }
    plans.retain(|plan| !plan.members.is_empty());
    for plan in &mut plans {
        plan.members.sort_by_key(|index| name_at(&spec.variables, *index));
        plan.correlations.sort_unstable();
    }
    plans
}

/// Correlations that name something other than two variables belong to no group, and are reported here.
pub fn stray_correlations(spec: &spec::Scenario, rejected: &Rejected) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (index, correlation) in spec.correlations.iter().enumerate() {
        for (side, name) in correlation.between.iter().enumerate() {
            if !spec.variables.contains_key(name) && !rejected.holds("variables", name) {
                let fault = Fault::new(format!("there is no random variable `{name}`"));
                let place = Place::ROOT.key("correlations").index(index).key("between").index(side);
                problems.push(place.problem(fault.hint(nearest(name, spec.variables.keys(), "variables"))));
            }
        }
    }
    problems
}
