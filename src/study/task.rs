//! An analysis's options read in one model, ready to hand to its solver.

use super::fitting::Fitting;
use super::grid::Point;
use crate::diagnostic::Fault;
use crate::formula::{Formula, Value};
use crate::model::{Blueprint, LimitState, Model, Space};
use crate::results::{Analysis, Assessment, Run, Warning};
use crate::scenario::spec::{self, Method, OnUndefined, Sampling};
use crate::scenario::{Numeric, Place};
use crate::solvers::reliability::{
    Effort, Problem, REPLICATES, auto, confirm, evaluate, form, fosm, importance, monte_carlo, sorm, split, subset,
};
use crate::solvers::{Context, breaks, sobol_indices};

const MOST_SAMPLES: u64 = 10_000_000_000_000;

enum Solver {
    Evaluate,
    Fosm,
    Form(form::Options),
    Sorm(form::Options),
    MonteCarlo(monte_carlo::Options),
    ImportanceSampling(Effort),
    Subset(subset::Options),
    Auto(auto::Options),
    SobolIndices(sobol_indices::Options),
    Fitting(Fitting),
    BreakModel(breaks::analysis::Options),
    WindowStudy(breaks::window_study::Options),
    Clustering(breaks::clustering::Options),
}

pub struct Task<'m> {
    model: &'m Model<'m>,
    limit_states: Vec<(&'m str, &'m LimitState)>,
    on_undefined: OnUndefined,
    solver: Solver,
}

/// Reads the keys of one analysis. A `None` means that the mistake has been reported to the model.
#[derive(Clone, Copy)]
struct Keys<'m> {
    model: &'m Model<'m>,
    place: Place<'m>,
}

impl<'m> Keys<'m> {
    fn count(self, key: &str, field: &Option<Numeric>, range: std::ops::RangeInclusive<u64>) -> Option<Option<u64>> {
        field.as_ref().map_or(Some(None), |field| self.model.count(self.place.key(key), field, range).map(Some))
    }

    fn fraction(self, key: &str, field: &Option<Numeric>) -> Option<Option<f64>> {
        field.as_ref().map_or(Some(None), |field| self.model.fraction(self.place.key(key), field).map(Some))
    }

    fn refuse<T>(self, key: &str, message: &str, hint: &str) -> Option<T> {
        self.model.refuse(self.place.key(key), Fault::new(message).hint(hint))
    }

    fn effort(self, keys: &spec::Effort, fewest: u64) -> Option<Effort> {
        let samples = self.count("samples", &keys.samples, fewest..=MOST_SAMPLES);
        let max_calls = self.count("max_calls", &keys.max_calls, fewest..=MOST_SAMPLES);
        match (self.fraction("target_cov", &keys.target_cov)?, samples?, max_calls?) {
            (None, samples, None) => Some(Effort { calls: samples.unwrap_or(100_000), target_cov: None }),
            (target_cov @ Some(_), None, most) => Some(Effort { calls: most.unwrap_or(100_000_000), target_cov }),
            (Some(_), Some(_), _) => self.refuse(
                "samples",
                "`samples` and `target_cov` both say when to stop",
                "with `target_cov`, cap the work by `max_calls`",
            ),
            (None, _, Some(_)) => {
                self.refuse("max_calls", "`max_calls` goes with `target_cov`", "for a fixed number, write `samples`")
            }
        }
    }

    fn search(self, keys: &spec::Form) -> Option<form::Options> {
        let (starts, defaults) = (self.count("starts", &keys.starts, 1..=10_000), form::Options::default());
        let max_iterations = self.count("max_iterations", &keys.max_iterations, 1..=1_000_000)?;
        Some(form::Options {
            starts: starts?,
            max_iterations: max_iterations.unwrap_or(defaults.max_iterations),
            ..defaults
        })
    }

    fn subset(self, keys: &spec::Subset) -> Option<subset::Options> {
        // A level is held in memory, at 8 bytes a coordinate.
        let inputs: usize = self.model.variables.values().map(|variable| variable.inputs.len()).sum();
        let most = (200_000_000 / inputs.max(2)) as u64;
        let samples = self.count("samples", &keys.samples, 100..=most);
        let share = keys.level_probability.as_ref().map_or(Some(0.1), |field| {
            self.model.number(
                self.place.key("level_probability"),
                field,
                |p| (0.01..=0.5).contains(&p),
                "from 0.01 to 0.5",
            )
        });
        Some(subset::Options { samples: samples?.unwrap_or(most.min(10_000)) as usize, level_probability: share? })
    }

    fn auto(self, keys: &spec::Auto) -> Option<auto::Options> {
        let max_calls = self.count("max_calls", &keys.max_calls, auto::FEWEST_CALLS..=MOST_SAMPLES);
        Some(auto::Options {
            target_cov: self.fraction("target_cov", &keys.target_cov)?.unwrap_or(0.01),
            max_calls: max_calls?,
        })
    }

    fn sobol_indices(self, keys: &spec::SobolIndices) -> Option<sobol_indices::Options> {
        let samples = self.count("samples", &keys.samples, 4 * REPLICATES..=MOST_SAMPLES);
        let margins = self.model.limit_states.iter().map(|(name, state)| (name.to_string(), Value::Scalar(state.g)));
        let wanted = if keys.outputs.is_empty() { margins.collect() } else { self.outputs(&keys.outputs)? };
        if self.model.blueprint.spec.limit_states.is_empty() && wanted.is_empty() {
            return self.refuse("method", "this analysis has no output to explain", "name quantities in `outputs`");
        }
        let mut outputs = Vec::new();
        for (name, value) in wanted {
            let Value::Scalar(term) = value else {
                return self.refuse(
                    "outputs",
                    &format!("`{name}` is a vector"),
                    "take one element, or its `sum`, `min` or `max`",
                );
            };
            let space = Space::of(self.model, &[term]);
            if let Some((variable, _)) = space.variables.iter().find(|(variable, _)| self.model.is_dependent(variable))
            {
                let message =
                    format!("Sobol' indices need independent variables, but `{variable}` is correlated or conditional");
                return self.refuse(
                    "method",
                    &message,
                    "remove the dependence, or read the importance factors of `form`",
                );
            }
            outputs.push((name, term));
        }
        Some(sobol_indices::Options { outputs, samples: samples?.unwrap_or(1 << 16) })
    }

    /// Each entry is a formula, usually a name; a limit state's name stands for its margin.
    fn outputs(self, entries: &[String]) -> Option<Vec<(String, Value)>> {
        let read = |(index, text): (usize, &String)| {
            let place = self.place.key("outputs").index(index);
            let is_margin =
                self.model.named(text).is_none() && self.model.blueprint.spec.limit_states.contains_key(text);
            let value = match is_margin {
                true => Value::Scalar(self.model.limit_state_named(place, text)?.g),
                false => self.model.value(place, &Numeric::Formula(Formula::parse(text)))?,
            };
            Some((text.clone(), value))
        };
        entries.iter().enumerate().map(read).collect::<Vec<_>>().into_iter().collect()
    }

    fn limit_states(self, subject: &'m spec::Subject) -> Option<Vec<(&'m str, &'m LimitState)>> {
        let all = self.model.blueprint.spec.limit_states.keys();
        let names: indexmap::IndexSet<&String> =
            subject.limit_states.as_ref().map_or(all.collect(), |names| names.iter().collect());
        let place = self.place.key("limit_states");
        let find = |(index, name): (usize, &'m String)| {
            Some((name.as_str(), self.model.limit_state_named(place.index(index), name)?))
        };
        names.into_iter().enumerate().map(find).collect::<Vec<_>>().into_iter().collect()
    }
}

impl<'m> Task<'m> {
    /// `None` if the options or the limit states are at fault, which is reported to the model.
    pub fn read(model: &'m Model<'m>, name: &'m str, method: &'m Method) -> Option<Self> {
        let (keys, subject) = (Keys { model, place: Place::entry("analyses", name) }, method.subject());
        let limit_states = subject.map_or(Some(Vec::new()), |subject| keys.limit_states(subject));
        let solver = match method {
            Method::Evaluate(_) => Solver::Evaluate,
            Method::Fosm(_) => Solver::Fosm,
            Method::Form(own) => Solver::Form(keys.search(own)?),
            Method::MonteCarlo(own) => {
                let (outputs, sampling) = (keys.outputs(&own.outputs), own.sampling.unwrap_or_default());
                let effort = keys.effort(&own.effort, if sampling == Sampling::Random { 1 } else { REPLICATES })?;
                Solver::MonteCarlo(monte_carlo::Options { effort, sampling, outputs: outputs? })
            }
            Method::Sorm(own) => Solver::Sorm(keys.search(own)?),
            Method::ImportanceSampling(own) => Solver::ImportanceSampling(
                keys.effort(&own.effort, if own.effort.samples.is_some() { 10 } else { auto::FEWEST_CALLS })?,
            ),
            Method::Subset(own) => Solver::Subset(keys.subset(own)?),
            Method::Mle(_) | Method::RankRegression(_) => Solver::Fitting(Fitting::read(model, name, method)?),
            Method::BreakModel(own) => Solver::BreakModel(super::breaks::break_model(model, keys.place, own)?),
            Method::BreakWindowStudy(own) => Solver::WindowStudy(super::breaks::window_study(model, keys.place, own)?),
            Method::BreakClustering(own) => Solver::Clustering(super::breaks::clustering(model, keys.place, own)?),
            Method::Auto(own) => Solver::Auto(keys.auto(own)?),
            Method::SobolIndices(own) => Solver::SobolIndices(keys.sobol_indices(own)?),
        };
        let stands_alone = match &solver {
            Solver::Evaluate => true,
            Solver::MonteCarlo(options) => !options.outputs.is_empty() && options.effort.target_cov.is_none(),
            _ => subject.is_none(),
        };
        let limit_states = limit_states?;
        if limit_states.is_empty() && !stands_alone && !model.blueprint.has_rejected("limit_states") {
            return keys.refuse(
                "method",
                "this analysis has no limit state to assess",
                "add one, as in [limit_states.NAME] with g = \"R - S\"",
            );
        }
        Some(Self {
            model,
            limit_states,
            on_undefined: subject.and_then(|subject| subject.on_undefined).unwrap_or_default(),
            solver,
        })
    }

    /// The runs of an analysis at one point; with `only`, of that limit state alone.
    pub fn run_at(
        blueprint: &Blueprint,
        name: &str,
        method: &Method,
        point: &Point,
        only: Option<&str>,
        context: Context,
    ) -> Analysis {
        let model = Model::build(blueprint, point.setting(method));
        let mut found = match (Task::read(&model, name, method), model.take_problems().first()) {
            (Some(mut task), None) => {
                task.limit_states.retain(|(name, _)| only.is_none_or(|only| only == *name));
                task.run(context)
            }
            (_, problem) => Run { error: problem.map(|problem| problem.fault.to_string()), ..Run::default() }.into(),
        };
        found.place_at(&point.at);
        found
    }

    /// Why a limit state cannot be assessed: it reads a variable whose fit failed.
    fn obstacle(&self, state: &LimitState) -> Option<String> {
        self.model.variables.values().find(|variable| variable.unavailable.is_some())?;
        Space::of(self.model, &[state.g]).variables.iter().find_map(|(_, variable)| variable.unavailable.clone())
    }

    fn usable(&self) -> Vec<(&'m str, &'m LimitState)> {
        self.limit_states.iter().copied().filter(|(_, state)| self.obstacle(state).is_none()).collect()
    }

    /// The result of `work`, if this is plain Monte Carlo that can be split by its samples.
    pub fn split<T>(&self, context: Context, work: impl FnOnce(Problem, &monte_carlo::Options) -> T) -> Option<T> {
        let Solver::MonteCarlo(options) = &self.solver else { return None };
        let problem =
            Problem { model: self.model, limit_states: &self.usable(), on_undefined: self.on_undefined, context };
        split::can_split(options).then(|| work(problem, options))
    }

    fn run(&self, context: Context) -> Analysis {
        let problem =
            Problem { model: self.model, limit_states: &self.usable(), on_undefined: self.on_undefined, context };
        let run = match &self.solver {
            Solver::Evaluate => evaluate::run(problem),
            Solver::Fosm => fosm::run(problem),
            Solver::Fitting(fitting) => return fitting.run(context),
            Solver::BreakModel(options) => return breaks::analysis::run(options, context),
            Solver::WindowStudy(options) => return breaks::window_study::run(options, context),
            Solver::Clustering(options) => breaks::clustering::run(options, context),
            Solver::Form(options) => form::run(problem, *options),
            Solver::MonteCarlo(options) => monte_carlo::run(problem, options),
            Solver::Sorm(options) => sorm::run(problem, *options),
            Solver::ImportanceSampling(effort) => importance::run(problem, *effort),
            Solver::Subset(options) => subset::run(problem, *options),
            Solver::Auto(options) => auto::run(problem, *options),
            Solver::SobolIndices(options) => sobol_indices::run(self.model, options, context),
        };
        self.judged(run)
    }

    /// Holds an approximation's result for a limit state against a short sampling run.
    pub fn confirm(&self, limit_state: &str, found: &mut Assessment, warnings: &mut Vec<Warning>) {
        // A fixed seed, so that nothing in the result of an approximation depends on the study's.
        let context = Context { seed: 0, detailed: false, headline_only: true, advance: &|_| {} };
        let problem = Problem { model: self.model, limit_states: &[], on_undefined: self.on_undefined, context };
        if let Some(state) = self.model.limit_states.get(limit_state) {
            confirm::by_sampling(problem, limit_state, state, found, warnings);
        }
    }

    /// With a verdict on every limit state.
    pub fn judged(&self, mut run: Run) -> Analysis {
        for (name, state) in &self.limit_states {
            let found = run
                .limit_states
                .entry(name.to_string())
                .or_insert_with(|| Assessment::failed(self.obstacle(state).unwrap_or_default(), 0));
            if let Some(target) = &state.target {
                found.judge(target);
            }
        }
        run.into()
    }
}
