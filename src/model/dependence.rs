//! Ties variables to independent inputs: fields along a line, and Nataf correlations between variables.

use super::correlation::Pair;
use super::variable::{Draft, Variable};
use super::{Binding, Model, View};
use crate::formula::{Expr, Graph, Value};
use crate::numeric::math::{exp, expm1};
use crate::resolve::{GroupPlan, name_at};

/// Normals along a line with correlation exp(-distance / length). In order of position they are a Markov chain,
/// so a field of n elements costs n steps and no matrix.
#[derive(Clone, PartialEq)]
pub struct Field(
    /// Each element, and its distance from the one before in correlation lengths.
    pub(super) Vec<(usize, f64)>,
);

impl Field {
    pub fn new(positions: &[f64], correlation_length: f64) -> Self {
        let mut order: Vec<usize> = (0..positions.len()).collect();
        order.sort_by(|a, b| positions[*a].total_cmp(&positions[*b]));
        let mut before = f64::NEG_INFINITY;
        let gap = |i: usize| (i, (positions[i] - std::mem::replace(&mut before, positions[i])) / correlation_length);
        Self(order.into_iter().map(gap).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn correlate<'g>(&self, normals: &mut [Expr<'g>]) {
        for pair in self.0.windows(2) {
            let (before, _) = pair[0];
            let (element, gap) = pair[1];
            normals[element] = exp(-gap) * normals[before] + (-expm1(-2.0 * gap)).sqrt() * normals[element];
        }
    }
}

/// A group as built.
pub struct Group {
    pub members: Vec<String>,
    pub field: Option<Field>,
    pub pairs: Vec<Pair>,
}

impl<'b> Model<'b> {
    /// Whether a variable is correlated with another, or has a conditional law.
    pub fn is_dependent(&self, name: &str) -> bool {
        let pairs_with = |group: &Group| {
            let mut correlated = group.pairs.iter().filter(|pair| pair.correlations.iter().any(|r| *r != 0.0));
            correlated.any(|pair| pair.members.iter().any(|member| group.members[*member] == name))
        };
        self.groups.iter().any(pairs_with) || self.variables[name].distributions.iter().any(Option::is_none)
    }

    pub(super) fn add_variables(&mut self, plan: &GroupPlan) {
        let entries = &self.blueprint.spec.variables;
        let names: Vec<&'b str> = plan.members.iter().map(|index| name_at(entries, *index)).collect();
        let Some((variables, group)) = self.build_group(plan, &names) else { return };
        for (name, variable) in names.into_iter().zip(variables) {
            self.variable_count += variable.inputs.len();
            self.bindings.insert(name, Binding::Value(variable.value.clone()));
            self.variables.insert(name, variable);
        }
        self.groups.push(group);
    }

    fn build_group(&self, plan: &GroupPlan, names: &[&str]) -> Option<(Vec<Variable>, Group)> {
        let drafts: Vec<_> = names.iter().map(|name| self.draft(name, &self.blueprint.spec.variables[*name])).collect();
        let drafts: Vec<Draft> = drafts.into_iter().collect::<Option<_>>()?;
        let (pairs, factors) = self.correlations(plan, names, &drafts)?;
        let graph = &self.graph;
        let inputs: Vec<Vec<Expr>> = drafts
            .iter()
            .map(|draft| (0..draft.length.unwrap_or(1)).map(|_| graph.expr(graph.input())).collect())
            .collect();
        let mut normals = inputs.clone();
        for (draft, normals) in drafts.iter().zip(&mut normals).filter(|_| self.setting.view == View::Laws) {
            draft.field.iter().for_each(|field| field.correlate(normals));
        }
        let variables = drafts.iter().enumerate().map(|(member, draft)| {
            let mut scores = Vec::new();
            let mut stds = Vec::new();
            let shared_moments = (self.setting.view == View::Moments && draft.marginals.len() == 1)
                .then(|| draft.marginal(0).moments(names[member]));
            let value = Value::from_fn(draft.length, |element| {
                let marginal = draft.marginal(element);
                let input = inputs[member][element];
                if self.setting.view == View::Moments {
                    let [mean, std] = shared_moments.unwrap_or_else(|| marginal.moments(names[member]));
                    scores.push(input.term);
                    stds.push(std.term);
                    return graph.mark((mean + input).term);
                }
                let factor = &factors[element.min(factors.len() - 1)];
                let score = graph.expr(graph.mark(mix(graph, &factor[member], &normals, element).term));
                scores.push(score.term);
                graph.mark(marginal.at_score(score, names[member]).term)
            });
            let value = value.map(|term| match &draft.unavailable {
                Some(reason) => {
                    graph.mark(graph.expr(term).provided(graph.expr(term).above(f64::INFINITY), || reason.clone()).term)
                }
                None => term,
            });
            Variable {
                estimate: draft.estimate.clone(),
                unavailable: draft.unavailable.clone(),
                law: draft.marginal(0).law(),
                value,
                inputs: inputs[member].iter().map(|input| input.term).chain(draft.fit_error.iter().copied()).collect(),
                fit_error: draft.fit_error.clone(),
                scores,
                stds,
                distributions: draft.marginals.iter().map(|marginal| marginal.distribution().cloned()).collect(),
                characteristic: self.blueprint.spec.variables[names[member]].characteristic.map(|p| p.0),
                fixed_keys: draft.fixed_keys.clone(),
            }
        });
        let members = names.iter().map(|name| name.to_string()).collect();
        Some((variables.collect(), Group { members, field: drafts[0].field.clone(), pairs }))
    }
}

/// One row of the Cholesky factor, applied to one element of the members.
fn mix<'g>(graph: &'g Graph, row: &[f64], normals: &[Vec<Expr<'g>>], element: usize) -> Expr<'g> {
    let parts = row.iter().zip(normals).filter(|(weight, _)| **weight != 0.0);
    parts.fold(graph.expr(0.0), |sum, (weight, normals)| sum + *weight * normals[element])
}
