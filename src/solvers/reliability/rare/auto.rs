//! `auto`: a pilot, a search for every failure region, and then the sampler that promises the most for its calls.

use std::ops::ControlFlow;

use super::super::monte_carlo::{counted, extend_curve, reaches};
use super::super::tally::{Points, Sampler, Tally};
use super::super::{Problem, few_failures, undefined_counted};
use super::explore::{self, Survey};
use super::importance::{self, FEW_WEIGHTS, Learner};
use super::margin::Sampled;
use super::{Subject, subset};
use crate::model::Function;
use crate::numeric::math::{brief, round_significant, square};
use crate::numeric::random::Stream;
use crate::results::{Assessment, Progress, Run, Warning};

#[derive(Clone, Copy)]
pub struct Options {
    pub target_cov: f64,
    /// `None` lets the cost of the model decide.
    pub max_calls: Option<u64>,
}

/// The fewest calls with which exploring and sampling both mean something.
pub const FEWEST_CALLS: u64 = 500;

/// The calls of exploration under which two samplers cannot be compared.
const FAIR_TRIAL: u64 = 1000;

/// Plain Monte Carlo that can be taken further, on the very draws of `monte_carlo`.
struct Plain<'m> {
    margin: &'m Sampled<'m>,
    function: Function,
    points: Vec<Stream>,
    tally: Option<Tally>,
    curve: Vec<Progress>,
}

impl<'m> Plain<'m> {
    fn new(margin: &'m Sampled<'m>) -> Self {
        let (function, points) =
            (margin.space.function_of_uniforms(&margin.terms), margin.space.streams(margin.problem.context.seed, ""));
        Self { margin, function, points, tally: None, curve: Vec::new() }
    }

    /// Failures and samples.
    fn counts(&self) -> (u64, u64) {
        self.tally.as_ref().map_or((0, 0), |tally| (tally.counts[1].failures, tally.samples))
    }

    /// Up to `more` samples; fewer if the rarer outcome's share reaches `target_cov`.
    fn extend(&mut self, more: u64, target_cov: f64) {
        let sampler = Sampler::new(&self.function, 2, 0, &self.points, 0);
        let tally = self.tally.get_or_insert_with(|| sampler.empty.clone());
        let start = tally.samples;
        sampler.run(&self.points, start..start + more, tally, |tally, _| {
            let (failures, samples) = (tally.counts[1].failures, tally.samples);
            let stops = reaches(target_cov, failures.min(samples - failures), samples) || tally.counts[1].undefined > 0;
            extend_curve(&mut self.curve, failures, samples, stops || samples == start + more);
            if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.margin.count_calls(tally.samples - start);
    }

    fn undefined(&self) -> Option<Assessment> {
        Some(self.margin.undefined_at(&self.points.scores(self.tally.as_ref()?.counts[1].first_undefined?)))
    }

    fn record(self, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        let ((failures, samples), problem) = (self.counts(), self.margin.problem);
        self.undefined().unwrap_or_else(|| {
            warnings.extend(few_failures(name, failures, samples));
            warnings.extend(
                self.tally.and_then(|tally| undefined_counted(name, tally.counts[0].undefined, problem.on_undefined)),
            );
            Assessment {
                calls: self.margin.calls.get(),
                convergence: problem.context.detailed.then_some(self.curve),
                ..counted(failures, samples)
            }
        })
    }
}

pub fn run(problem: Problem, options: Options) -> Run {
    super::assess_each(problem, |subject, warnings| match Sampled::new(problem, subject.state) {
        Ok(margin) => {
            // Some seconds' work at most, unless the model is costly.
            let by_cost = (20_000_000_000 / (margin.cost() + 60 * margin.dimension() + 2000) as u64).max(20_000);
            let budget = options.max_calls.unwrap_or(if subject.is_element { by_cost / 20 } else { by_cost });
            let found = Attempt { margin: &margin, subject, target_cov: options.target_cov, budget }.estimate(warnings);
            let effort = super::super::Effort { calls: budget, target_cov: Some(options.target_cov) };
            warnings.extend(super::super::target_cov_missed(subject.name, effort, &found));
            found
        }
        Err(constant) => *constant,
    })
}

#[derive(Clone, Copy)]
struct Attempt<'m> {
    margin: &'m Sampled<'m>,
    subject: Subject<'m>,
    target_cov: f64,
    budget: u64,
}

fn roughly(x: f64) -> String {
    brief(round_significant(x, 2))
}

impl Attempt<'_> {
    fn left(&self) -> u64 {
        self.budget.saturating_sub(self.margin.calls.get())
    }

    fn estimate(&self, warnings: &mut Vec<Warning>) -> Assessment {
        let Self { margin, subject, target_cov, budget } = *self;
        let effort = importance::exploration_effort(margin).min(budget / 4) / if subject.is_element { 3 } else { 1 };
        let mut plain = Plain::new(margin);
        plain.extend((effort / 8).max(20), target_cov);
        if let Some(undefined) = plain.undefined() {
            return undefined;
        }
        let (failures, samples) = plain.counts();
        margin.seeks_survival.set(2 * failures > samples);
        let rarer = failures.min(samples - failures);
        let plain_needs = (samples - rarer) as f64 / (rarer as f64 * square(target_cov));

        let (form, chosen, reason, found);
        if rarer >= 10 && plain_needs <= (self.left() as f64).min(6.0 * effort as f64) || 4 * rarer >= samples {
            form = explore::first_order(margin, subject, effort / 8);
            plain.extend(self.left(), target_cov);
            reason = format!(
                "{failures} of the first {samples} samples failed, so plain sampling is cheap enough, and it assumes nothing."
            );
            (chosen, found) = ("monte_carlo", plain.record(subject.name, warnings));
        } else {
            let survey = explore::survey(margin, subject, effort, budget / 2);
            form = survey.form.clone();
            (chosen, reason, found) = self.rare(survey, plain, effort, warnings);
        }
        let found = Assessment { chosen: Some(chosen.into()), reason: Some(reason), ..found };
        importance::with_first_order(found, form, subject.name, warnings)
    }

    /// The sampler for a rare event, the reason for it, and its result.
    fn rare(
        &self,
        survey: Survey,
        mut plain: Plain,
        effort: u64,
        warnings: &mut Vec<Warning>,
    ) -> (&'static str, String, Assessment) {
        let Self { margin, subject: Subject { name, .. }, target_cov, budget } = *self;
        let Survey { components, descent, design_points, .. } = survey;
        if let Some(found) = importance::out_of_range(margin, &components) {
            return (
                "importance_sampling",
                "The nearest design point is so far out that no weight can be told from zero.".into(),
                found,
            );
        }
        if components.is_empty() {
            plain.extend(self.left().min(100 * effort), target_cov);
            let reason = "No search found a point of the rare outcome, so plain sampling gives the one bound that assumes nothing.";
            return ("monte_carlo", reason.into(), plain.record(name, warnings));
        }
        let mut learner = Learner::refine(margin, components, effort / 7, 2 * budget / 3);
        let (trial, regions) = (learner.trial.clone(), learner.regions());
        let descent_calls = descent.calls as f64;
        let by_subset = if descent.reached { square(descent.cov) * descent_calls } else { f64::INFINITY };
        // On a small budget the trials are too short to overrule a design point.
        let has_rival = descent.reached && (effort >= FAIR_TRIAL || design_points == 0);
        let mut objection = if !has_rival {
            None
        } else if trial.effective() < 6.0 || trial.unit_variance() > 2.0 * by_subset {
            Some("no mixture of normal laws fits the failure region well")
        } else if 3.0 * trial.probability() < descent.interval[0] {
            Some(
                "importance sampling found far less probability than a first subset simulation, and so misses a region",
            )
        } else {
            None
        };
        if objection.is_none() {
            let mut own = Vec::new();
            let samples =
                if has_rival && trial.effective() < FEW_WEIGHTS / 2.0 { self.left() / 2 } else { self.left() };
            let (found, effective) = learner.estimate(name, samples, Some(target_cov), &mut own);
            if effective >= FEW_WEIGHTS || self.left() < budget / 10 || !has_rival {
                warnings.extend(own);
                let gain = (1.0 - trial.probability()) / trial.probability() / trial.unit_variance().max(0.01);
                let reason = format!(
                    "The {} is rare. The search found {design_points} design point{}, and a mixture of {regions} normal law{} was fitted to all that it saw of that region{}.",
                    if margin.seeks_survival.get() { "safe outcome" } else { "failure" },
                    if design_points == 1 { "" } else { "s" },
                    if regions == 1 { "" } else { "s" },
                    if gain.is_finite() {
                        format!("; each of its samples is worth about {} plain ones", roughly(gain))
                    } else {
                        String::new()
                    },
                );
                return ("importance_sampling", reason, found);
            }
            objection = Some("a few weights carried the estimate of importance sampling");
        }
        let objection = objection.unwrap_or_default();
        if 1.0 / descent.probability < by_subset {
            plain.extend(self.left(), target_cov);
            return (
                "monte_carlo",
                format!("Plain sampling is used because {objection}."),
                plain.record(name, warnings),
            );
        }
        // One level more than the first descent took is kept in hand.
        let levels = descent_calls / descent.samples as f64 + 1.0;
        let calls = (1.3 * by_subset / square(target_cov)).min(self.left() as f64);
        let samples = (calls / levels).clamp(20.0, 2e7 / margin.dimension() as f64) as usize;
        let found = subset::descend(margin, subset::Options { samples, level_probability: 0.1 }, budget)
            .record(margin, name, warnings);
        ("subset", format!("Subset simulation is used because {objection}."), found)
    }
}
