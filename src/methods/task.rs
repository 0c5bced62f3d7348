//! An analysis's keys read in one model, ready to solve.

use super::reliability::{Problem, confirm};
use super::{Context, Keys, Method, Solver, monte_carlo, transients};
use crate::diagnostic::{Checked, fault};
use crate::message::Message;
use crate::model::{LimitState, Model, Space};
use crate::results::{Analysis, Assessment, Run, Warning};
use crate::scenario::spec::OnUndefined;
use crate::source::Place;

/// One analysis at one point of its sweep.
pub struct Task<'m> {
    keys: Keys<'m>,
    method: &'m dyn Method,
    limit_states: Vec<(&'m str, &'m LimitState)>,
    on_undefined: OnUndefined,
    solver: Solver,
}

impl<'m> Task<'m> {
    /// Mistakes in the options or the limit states are reported to the model.
    pub fn read(model: &'m Model<'m>, name: &'m str, method: &'m dyn Method) -> Checked<Self> {
        let keys = Keys { model, place: Place::entry("analyses", name) };
        let subject = method.subject();
        let limit_states = subject.map_or(Ok(Vec::new()), |subject| keys.limit_states(subject));
        let solver = method.prepare(keys)?;
        let limit_states = limit_states?;
        if limit_states.is_empty() && method.needs_limit_state() && !model.blueprint.has_rejected("limit_states") {
            return keys.refuse("method", fault!("analysis-without-limit-state"));
        }
        let on_undefined = subject.and_then(|subject| subject.on_undefined).unwrap_or_default();
        Ok(Self { keys, method, limit_states, on_undefined, solver })
    }

    /// Leaves out the other limit states.
    pub fn narrow_to(&mut self, limit_state: &str) {
        self.limit_states.retain(|(name, _)| *name == limit_state);
    }

    /// Why a limit state cannot be assessed: it reads a variable whose fit failed.
    fn obstacle(&self, state: &LimitState) -> Option<Message> {
        let model = self.keys.model;
        if model.variables.values().all(|variable| variable.unavailable.is_none()) {
            return None;
        }
        let space = Space::of(model, &[state.g]);
        space.variables.iter().find_map(|(_, variable)| variable.unavailable.clone())
    }

    fn usable(&self) -> Vec<(&'m str, &'m LimitState)> {
        self.limit_states.iter().copied().filter(|(_, state)| self.obstacle(state).is_none()).collect()
    }

    /// The result of `work`, if this is plain Monte Carlo that can be split by its samples.
    pub fn split<T>(&self, context: Context, work: impl FnOnce(Problem, &monte_carlo::Options) -> T) -> Option<T> {
        let options = self.method.split_by_samples()?.options(self.keys).ok()?;
        Some(work(self.problem(&self.usable(), context), &options))
    }

    fn problem<'p>(&'p self, limit_states: &'p [(&'p str, &'p LimitState)], context: Context<'p>) -> Problem<'p> {
        Problem { model: self.keys.model, limit_states, on_undefined: self.on_undefined, context }
    }

    pub fn run(&self, context: Context) -> Analysis {
        let mut found = (self.solver)(self.problem(&self.usable(), context));
        for run in &mut found.runs {
            self.judge(run);
        }
        found
    }

    /// Holds an approximation's result for a limit state against a short sampling run.
    pub fn confirm(
        &self,
        limit_state: &str,
        found: &mut Assessment,
        warnings: &mut Vec<Warning>,
        is_cancelled: &(dyn Fn() -> bool + Sync),
    ) {
        // A fixed seed, so that nothing in the result of an approximation depends on the study's.
        let context = Context { seed: 0, detailed: false, headline_only: true, is_cancelled, ..Context::UNWATCHED };
        if let Some(state) = self.keys.model.limit_states.get(limit_state) {
            confirm::by_sampling(self.problem(&[], context), limit_state, state, found, warnings);
        }
    }

    /// Gives every limit state a verdict, and every output its unit.
    pub fn judge(&self, run: &mut Run) {
        for formula in self.method.outputs() {
            if let Some(output) = run.outputs.get_mut(&formula.text) {
                output.unit = self.keys.model.unit_of_formula(formula).map(|unit| unit.to_string());
            }
        }
        for (name, state) in &self.limit_states {
            let unusable = || Assessment::failed(self.obstacle(state).unwrap_or_default(), 0);
            let found = run.limit_states.entry(name.to_string()).or_insert_with(unusable);
            if let Some(target) = &state.target {
                found.judge(target);
            }
        }
        transients::warn(self.keys.model, &self.limit_states, self.method.is_deterministic(), run);
    }
}
