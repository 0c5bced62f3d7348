//! `auto`: a pilot, a search for every failure region, and then the sampler that promises the most for its calls.

use schemars::JsonSchema;
use serde::Deserialize;

use super::rare::explore::Survey;
use super::rare::learner::{FEW_WEIGHTS, Learner};
use super::rare::margin::Sampled;
use super::rare::plain::Plain;
use super::rare::sums::Sums;
use super::rare::{Subject, check, explore};
use super::reliability::{Effort, Problem, target_cov_missed};
use super::subset::Descent;
use super::{Keys, MOST_SAMPLES, Method, Solver, importance_sampling, solver, subset};
use crate::diagnostic::Checked;
use crate::model::LimitState;
use crate::numeric::math::{roughly, square};
use crate::results::{Assessment, Run, Warning};
use crate::source::{Numeric, keys};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Auto {
        /// Stops once the standard error is this share of the failure probability. Default: 0.01.
        pub target_cov: Option<Numeric>,
        /// The most evaluations to spend on a limit state, exploration included. Default: up to 10 million.
        pub max_calls: Option<Numeric>,
        #[serde(flatten)]
        pub subject: super::Subject,
    }
}

impl Method for Auto {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let max_calls = keys.count("max_calls", &self.max_calls, FEWEST_CALLS..=MOST_SAMPLES);
        let target_cov = keys.fraction("target_cov", &self.target_cov)?.unwrap_or(0.01);
        let options = Options { target_cov, max_calls: max_calls? };
        Some(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&super::Subject> {
        Some(&self.subject)
    }
}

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
/// The elementary operations that a limit state may take by default: a few seconds' work.
const DEFAULT_WORK: u64 = 20_000_000_000;
/// A costly model still gets so many calls by default.
const FEWEST_DEFAULT_CALLS: u64 = 20_000;

pub fn run(problem: Problem, options: Options) -> Run {
    super::rare::assess_each(problem, |margin, subject, warnings| attempt(margin, subject, options, warnings))
}

/// One limit state, without its elements or warnings, for another method to compare itself with.
pub fn estimate(problem: Problem, name: &str, state: &LimitState, options: Options) -> Assessment {
    let subject = Subject { name, state, elements_beside: 0 };
    super::rare::assess(problem, subject, &mut Vec::new(), &|margin, subject, warnings| {
        attempt(margin, subject, options, warnings)
    })
}

/// The calls that the default work allows; `beside` is what each takes beside the model and its draws.
fn default_calls(margin: &Sampled, subject: Subject, beside: usize) -> u64 {
    let by_cost = DEFAULT_WORK / (margin.cost() + 60 * margin.dimension() + 2000 + beside) as u64;
    match subject.elements_beside as u64 {
        0 => by_cost.max(FEWEST_DEFAULT_CALLS),
        elements => (by_cost.max(FEWEST_DEFAULT_CALLS) / 20).min((by_cost / elements).max(4000)),
    }
}

fn attempt(margin: &Sampled, subject: Subject, options: Options, warnings: &mut Vec<Warning>) -> Assessment {
    let budget = options.max_calls.unwrap_or_else(|| default_calls(margin, subject, 0));
    let effort = subject.share_of(explore::effort_for(margin)).min(budget / 4);
    let mut attempt = Attempt { margin, subject, options, budget, effort };
    let found = attempt.estimate(warnings);
    let effort = Effort { calls: attempt.budget, target_cov: Some(options.target_cov) };
    warnings.extend(target_cov_missed(subject.name, effort, &found));
    found
}

struct Attempt<'m> {
    margin: &'m Sampled<'m>,
    subject: Subject<'m>,
    options: Options,
    /// The most calls in all.
    budget: u64,
    /// The calls that the search for regions deserves.
    effort: u64,
}

fn chosen(sampler: &str, reason: impl Into<String>, found: Assessment) -> Assessment {
    Assessment { chosen: Some(sampler.into()), reason: Some(reason.into()), ..found }
}

/// The calls that subset simulation takes for a relative variance of 1, by one descent.
fn subset_price(descent: &Descent) -> f64 {
    if descent.reached { square(descent.cov) * descent.calls as f64 } else { f64::INFINITY }
}

impl Attempt<'_> {
    fn left(&self) -> u64 {
        self.budget.saturating_sub(self.margin.calls.get())
    }

    fn estimate(&mut self, warnings: &mut Vec<Warning>) -> Assessment {
        let Self { margin, subject, effort, .. } = *self;
        let target_cov = self.options.target_cov;
        let mut plain = Plain::new(margin);
        plain.extend((effort / 8).max(20), target_cov);
        if let Some(undefined) = plain.undefined() {
            return undefined;
        }
        let (failures, samples) = plain.counts();
        margin.seeks_survival.set(2 * failures > samples);
        let rarer = failures.min(samples - failures);
        let plain_needs = (samples - rarer) as f64 / (rarer as f64 * square(target_cov));
        let is_affordable = rarer >= 10 && plain_needs <= (self.left() as f64).min(6.0 * effort as f64);
        if is_affordable || 4 * rarer >= samples {
            let form = explore::first_order(margin, subject, effort / 8);
            plain.extend(self.left(), target_cov);
            let reason = format!(
                "{failures} of the first {samples} samples failed, so plain sampling is cheap enough, and it assumes nothing."
            );
            let found = chosen("monte_carlo", reason, plain.record(subject.name, warnings));
            return importance_sampling::with_first_order(found, form, subject.name, warnings);
        }
        let (mut survey, descent) = explore::survey(margin, subject, effort, self.budget / 2, None);
        let form = std::mem::take(&mut survey.form);
        let caps = survey.caps;
        let mut found = self.rare(survey, descent, plain, warnings);
        // Plain sampling needs no region to be known.
        if found.chosen.as_deref() != Some("monte_carlo") {
            warnings.extend(check::report_caps(margin, subject.name, caps, &mut found));
        }
        importance_sampling::with_first_order(found, form, subject.name, warnings)
    }

    fn rare(&mut self, survey: Survey, descent: Descent, mut plain: Plain, warnings: &mut Vec<Warning>) -> Assessment {
        let Self { margin, subject, effort, .. } = *self;
        let target_cov = self.options.target_cov;
        if let Some(found) = importance_sampling::out_of_range(margin, &survey.components) {
            let reason = "The nearest design point is so far out that no weight can be told from zero.";
            return chosen("importance_sampling", reason, found);
        }
        if survey.components.is_empty() {
            plain.extend(self.left().min(100 * effort), target_cov);
            let reason = "No search found a point of the rare outcome, so plain sampling gives the one bound that assumes nothing.";
            return chosen("monte_carlo", reason, plain.record(subject.name, warnings));
        }
        let mut learner = Learner::new(margin, survey.components, survey.blocks, effort / 7, 2 * self.budget / 3);
        // Only what the estimate itself does not need is spent on fresh descents.
        let planned = learner.planned(target_cov).min(self.left());
        let for_checks = if subject.is_whole() { (self.budget - planned).max(self.budget / 3) } else { 0 };
        let witness = check::mend(margin, &mut learner, descent, effort, planned, for_checks.min(self.budget / 2));

        // On a small budget the trials are too short to overrule a design point.
        let has_rival = witness.reached && (effort >= FAIR_TRIAL || survey.design_points == 0);
        let mut sums = learner.trial.clone();
        let mut objection = objection_to(&sums, &witness).filter(|_| has_rival);
        if objection.is_none() {
            if self.options.max_calls.is_none() {
                self.budget = default_calls(margin, subject, learner.cost()).max(margin.calls.get() + self.left() / 8);
            }
            let is_doubtful = has_rival && sums.effective() < FEW_WEIGHTS / 2.0;
            let estimate = learner.estimate(if is_doubtful { self.left() / 2 } else { self.left() }, Some(target_cov));
            sums = estimate.sums.clone();
            if sums.effective() >= FEW_WEIGHTS || self.left() < self.budget / 10 || !has_rival {
                let mut found = estimate.record(margin, subject.name, warnings);
                warnings.extend(check::against_descent(margin, subject.name, (&learner, &sums), &witness, &mut found));
                return chosen("importance_sampling", self.praise(&learner, &sums, survey.design_points), found);
            }
            objection = Some("a few weights carried the estimate of importance sampling");
        }
        let objection = objection.unwrap_or_default();
        if 1.0 / witness.probability < subset_price(&witness) {
            plain.extend(self.left(), target_cov);
            let reason = format!("Plain sampling is used because {objection}.");
            return chosen("monte_carlo", reason, plain.record(subject.name, warnings));
        }
        let found = self.by_subset(&witness, &sums, warnings);
        chosen("subset", format!("Subset simulation is used because {objection}."), found)
    }

    /// Why importance sampling was chosen.
    fn praise(&self, learner: &Learner, sums: &Sums, design_points: usize) -> String {
        let gain = (1.0 - sums.probability()) / sums.probability() / sums.unit_variance().max(0.01);
        let worth = format!("; each of its samples is worth about {} plain ones", roughly(gain));
        let laws = learner.regions();
        format!(
            "The {} is rare. The search found {design_points} design point{}, and a mixture of {laws} normal law{} was fitted to all that it saw of that region{}.",
            if self.margin.seeks_survival.get() { "safe outcome" } else { "failure" },
            if design_points == 1 { "" } else { "s" },
            if laws == 1 { "" } else { "s" },
            if gain.is_finite() { &worth } else { "" },
        )
    }

    /// A subset simulation as large as the calls allow, held against the `weighted` samples already drawn.
    fn by_subset(&self, trial: &Descent, weighted: &Sums, warnings: &mut Vec<Warning>) -> Assessment {
        /// The coordinates of a level that are held in memory.
        const MOST_COORDINATES: f64 = 2e7;
        let margin = self.margin;
        // One level more than the trial took is kept in hand.
        let levels = trial.calls as f64 / trial.samples as f64 + 1.0;
        let calls = (1.3 * subset_price(trial) / square(self.options.target_cov)).min(self.left() as f64);
        let samples = (calls / levels).min(MOST_COORDINATES / margin.dimension() as f64).max(20.0) as usize;
        let descent = subset::descend(margin, subset::Options { samples, level_probability: 0.1 }, self.budget);
        let mut found = descent.record(margin, self.subject.name, warnings);
        warnings.extend(check::against_weights(margin, self.subject.name, &descent, weighted, &mut found));
        found
    }
}

/// Why subset simulation should do better than the mixture whose `trial` this is.
fn objection_to(trial: &Sums, descent: &Descent) -> Option<&'static str> {
    if check::exceeds(trial, descent.interval[1]) && trial.effective() >= FEW_WEIGHTS / 2.0 {
        // However steady the descent is, it has missed something.
        None
    } else if trial.effective() < 6.0 || trial.unit_variance() > 2.0 * subset_price(descent) {
        Some("no mixture of normal laws fits the failure region well")
    } else if 3.0 * trial.probability() < descent.interval[0] {
        Some("importance sampling found far less probability than a first subset simulation, and so misses a region")
    } else {
        None
    }
}
