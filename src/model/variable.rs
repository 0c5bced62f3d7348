//! Random variables on the graph: each is its law, at the scores that the joint law makes of independent inputs.

use super::draft::Draft;
use super::joint::{Block, Group, Scores};
use super::{Binding, Model, View};
use crate::diagnostic::{Checked, all_of};
use crate::formula::{Expr, Measured, Term, Value};
use crate::laws::{Distribution, Law};
use crate::message::Message;
use crate::resolve::{GroupPlan, name_at};

pub struct Variable {
    pub law: &'static dyn Law,
    /// The variable itself, in its own unit.
    pub value: Value,
    /// One independent input for each element, then those of `fit_error`.
    pub inputs: Vec<Term>,
    /// The inputs that carry its fit's uncertainty, which other variables may share.
    pub fit_error: Vec<Term>,
    /// Each element's normal score, after correlation; in the view by moments, its input.
    pub scores: Vec<Term>,
    /// Each element's standard deviation, in the view by moments only.
    pub stds: Vec<Term>,
    /// One for each element, or one for all; `None` where the law is conditional.
    pub distributions: Vec<Option<Distribution>>,
    /// The probability of the quantile to which a partial factor refers; the mean if there is none.
    pub characteristic: Option<f64>,
    /// The law's keys that are single fixed numbers.
    pub fixed_keys: Vec<(&'static str, f64)>,
    /// The law at a fit's estimates.
    pub estimate: Option<Distribution>,
    /// Why it has no law, if its fit failed.
    pub unavailable: Option<Message>,
}

/// The fields of a `Variable` that depend on the view.
struct Elements {
    value: Value,
    scores: Vec<Term>,
    stds: Vec<Term>,
}

impl<'b> Model<'b> {
    pub(super) fn add_variables(&mut self, plan: &GroupPlan) {
        let entries = &self.blueprint.spec.variables;
        let names: Vec<&'b str> = plan.members.iter().map(|index| name_at(entries, *index)).collect();
        let (variables, blocks) = match self.build_group(plan, &names) {
            Ok(built) => built,
            Err(reported) => {
                for name in names {
                    self.bind(name, Err(reported));
                }
                return;
            }
        };
        for (name, variable) in names.into_iter().zip(variables) {
            self.variable_count += variable.inputs.len();
            let measured = Measured { value: variable.value.clone(), measure: self.variable_measure(name) };
            self.bind(name, Ok(Binding::Value(measured)));
            self.variables.insert(name, variable);
        }
        for block in blocks {
            self.joint.add(block);
        }
    }

    /// The variables, and the blocks of the joint law that they draw on.
    fn build_group(&self, plan: &GroupPlan, names: &[&'b str]) -> Checked<(Vec<Variable>, Vec<Block<'b>>)> {
        let drafts = all_of(names.iter().map(|name| self.draft(name, &self.blueprint.spec.variables[*name])))?;
        let group = self.group(names, &drafts, &plan.correlations)?;
        let variables = self.tie_to_inputs(&group, names, &drafts);
        let mut blocks = vec![Block::Group(group)];
        for draft in drafts {
            if let Some(error) = draft.fit_error {
                blocks.push(Block::FitError(error));
            }
        }
        Ok((variables, blocks))
    }

    fn tie_to_inputs<'g>(&'g self, group: &Group, names: &[&str], drafts: &[Draft<'g>]) -> Vec<Variable> {
        let graph = &self.graph;
        let mut inputs: Vec<Vec<Expr>> = Vec::new();
        for draft in drafts {
            inputs.push((0..draft.elements()).map(|_| graph.expr(graph.input())).collect());
        }
        // The view by moments leaves the dependence to `Covariance`.
        let scores = (self.setting.view == View::Laws).then(|| group.scores(graph, &inputs));
        let mut variables = Vec::new();
        for (member, draft) in drafts.iter().enumerate() {
            let name = names[member];
            let elements = match &scores {
                Some(scores) => self.elements_by_laws(name, draft, scores, member),
                None => self.elements_by_moments(name, draft, &inputs[member]),
            };
            variables.push(self.variable(name, draft, &inputs[member], elements));
        }
        variables
    }

    /// Each element is its law's quantile at its score.
    fn elements_by_laws<'g>(
        &'g self,
        name: &str,
        draft: &Draft<'g>,
        of_group: &Scores<'_, 'g>,
        member: usize,
    ) -> Elements {
        let graph = &self.graph;
        let mut scores = Vec::new();
        let value = Value::from_fn(draft.length, |element| {
            let score = graph.mark(of_group.of(member, element).term);
            scores.push(score);
            graph.mark(draft.marginal(element).at_score(graph.expr(score), name).term)
        });
        Elements { value, scores, stds: Vec::new() }
    }

    /// Each element is its mean plus its input.
    fn elements_by_moments(&self, name: &str, draft: &Draft, inputs: &[Expr]) -> Elements {
        let shared = (draft.marginals.len() == 1).then(|| draft.marginal(0).moments(name));
        let mut stds = Vec::new();
        let value = Value::from_fn(draft.length, |element| {
            let [mean, std] = shared.unwrap_or_else(|| draft.marginal(element).moments(name));
            stds.push(std.term);
            self.graph.mark((mean + inputs[element]).term)
        });
        Elements { value, scores: inputs.iter().map(|input| input.term).collect(), stds }
    }

    fn variable(&self, name: &str, draft: &Draft, inputs: &[Expr], elements: Elements) -> Variable {
        let Elements { mut value, scores, stds } = elements;
        if let Some(reason) = &draft.unavailable {
            value = value.map(|term| self.undefined_everywhere(term, reason));
        }
        let fit_error = draft.fit_inputs().to_vec();
        Variable {
            law: draft.marginal(0).law(),
            value,
            inputs: inputs.iter().map(|input| input.term).chain(fit_error.iter().copied()).collect(),
            fit_error,
            scores,
            stds,
            distributions: draft.marginals.iter().map(|marginal| marginal.distribution().cloned()).collect(),
            characteristic: self.blueprint.spec.variables[name].characteristic.map(|probability| probability.0),
            fixed_keys: draft.fixed_keys.clone(),
            estimate: draft.estimate.clone(),
            unavailable: draft.unavailable.clone(),
        }
    }

    /// A node that reads `term`, and has no value for the `reason` given.
    fn undefined_everywhere(&self, term: Term, reason: &Message) -> Term {
        let value = self.graph.expr(term);
        let never = value.above(f64::INFINITY);
        self.graph.mark(value.provided(never, || reason.clone()).term)
    }
}
