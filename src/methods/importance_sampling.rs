//! `importance_sampling`: a search for the regions, a mixture fitted to them, and its weighted samples.

use schemars::JsonSchema;
use serde::Deserialize;

use super::rare::learner::Learner;
use super::rare::mixture::Component;
use super::rare::sampled::Sampled;
use super::rare::{self, Assessed, check, explore};
use super::reliability::confirm::TOLERATED;
use super::reliability::{Effort, Problem, target_cov_missed};
use super::{EffortKeys, Keys, Method, Solver, auto, solver};
use crate::diagnostic::Checked;
use crate::message::{Message, message};
use crate::numeric::math::roughly;
use crate::results::{Assessment, FirstOrder, Run, Warning};
use crate::source::keys;

/// The least value of `samples`. It can be so small because the search comes on top.
const FEWEST_SAMPLES: u64 = 10;
/// The calls of the search when `samples` is small.
const LEAST_EFFORT: u64 = 1200;
/// Fewer `samples` ask for a quick look, and are never added to.
const MORE_THAN_A_TRIAL: u64 = 1000;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct ImportanceSampling {
        #[serde(flatten)]
        pub effort: EffortKeys,
        #[serde(flatten)]
        pub subject: super::Subject,
    }
}

impl Method for ImportanceSampling {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let fewest = if self.effort.samples.is_some() { FEWEST_SAMPLES } else { auto::FEWEST_CALLS };
        let effort = self.effort.read(keys, fewest)?;
        Ok(solver(move |problem| run(problem, effort)))
    }

    fn subject(&self) -> Option<&super::Subject> {
        Some(&self.subject)
    }
}

fn run(problem: Problem, effort: Effort) -> Run {
    rare::assess_each(problem, &|margin, assessed, warnings| estimate(margin, assessed, effort, warnings))
}

/// The calls for what comes before the estimate.
struct Preparation {
    /// About so many for the search.
    exploration: u64,
    /// The most for the search, the refinement and the checks together.
    budget: u64,
}

impl Preparation {
    /// With `samples`, the preparation comes on top; with `max_calls`, it comes out of them.
    fn plan(margin: &Sampled, assessed: Assessed, effort: Effort) -> Self {
        let deserved = assessed.share_of(explore::effort_for(margin));
        match effort.target_cov {
            None if margin.is_cheap() => Self { exploration: deserved, budget: u64::MAX },
            None => Self { exploration: deserved.min(effort.calls / 2).max(LEAST_EFFORT), budget: u64::MAX },
            Some(_) => Self { exploration: deserved.min(effort.calls / 4), budget: effort.calls / 2 },
        }
    }
}

/// Whether nearly all of a few plain samples fail.
fn is_survival_rare(margin: &Sampled) -> bool {
    const SAMPLES: usize = 24;
    const NEARLY_ALL: usize = 21;
    let outcomes = margin.evaluate(&margin.draw(SAMPLES));
    outcomes.iter().filter(|outcome| outcome.is_hit()).count() >= NEARLY_ALL
}

fn estimate(margin: &Sampled, assessed: Assessed, effort: Effort, warnings: &mut Vec<Warning>) -> Assessment {
    let name = assessed.name;
    let Preparation { exploration, budget } = Preparation::plan(margin, assessed, effort);
    margin.seeks_survival.set(is_survival_rare(margin));
    let (survey, descent) = explore::survey(margin, assessed, exploration, budget, None);
    if let Some(found) = out_of_range(margin, &survey.components) {
        return found;
    }
    if survey.components.is_empty() {
        return Assessment::failed(message!("importance-no-region"), margin.calls.get());
    }

    let mut learner = Learner::new(margin, survey.components, survey.blocks, exploration / 8, budget);
    let planned = effort.target_cov.map_or(effort.calls, |target| learner.planned(target).min(effort.calls / 2));
    let for_checks = if assessed.is_whole() && margin.is_cheap() { budget } else { 0 };
    let witness = check::mend(margin, &mut learner, descent, exploration, planned, for_checks);

    let samples = match effort.target_cov {
        Some(_) => effort.calls.saturating_sub(margin.calls.get()),
        // It would waste a long search to end it with a far shorter estimate.
        None if margin.is_cheap() && effort.calls >= MORE_THAN_A_TRIAL => effort.calls.max(exploration),
        None => effort.calls,
    };
    let estimate = learner.estimate(samples, effort.target_cov);
    let mut found = estimate.record(margin, name, warnings);
    warnings.extend(check::against_descent(margin, name, &learner, &estimate.sums, &witness, &mut found));
    warnings.extend(check::report_caps(margin, name, survey.caps, &mut found));
    warnings.extend(target_cov_missed(name, effort, &found));
    with_first_order(found, survey.form, name, warnings)
}

/// The result for a margin whose only known regions lie beyond all weights.
pub fn out_of_range(margin: &Sampled, components: &[Component]) -> Option<Assessment> {
    /// Beyond this index the probability is too small for a double.
    const FARTHEST_BETA: f64 = 36.0;
    /// Above the probability at that index.
    const BOUND: f64 = 1e-280;
    let all_far = components.iter().all(|component| component.reach().sqrt() > FARTHEST_BETA);
    (all_far && !components.is_empty()).then(|| margin.record(0.0, f64::NAN, [0.0, BOUND]))
}

/// Sets FORM's result beside a sampler's, with a warning if they disagree.
pub fn with_first_order(found: Assessment, form: Assessment, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
    warnings.extend(disagreement(name, &found, &form));
    Assessment {
        form: Some(FirstOrder { pf: form.pf, beta: form.beta, message: form.message }),
        design_point: form.design_point,
        design_points: form.design_points,
        importance: form.importance,
        alpha: form.alpha,
        partial_factors: form.partial_factors,
        section: form.section,
        ..found
    }
}

fn disagreement(name: &str, sampled: &Assessment, form: &Assessment) -> Option<Warning> {
    /// FORM's probability can be zero, and the ratio has to be written.
    const LARGEST_RATIO: f64 = 1e300;
    let first_order = form.pf?;
    let pf = sampled.pf.filter(|pf| *pf > 0.0)?;
    let [low, high] = sampled.interval?;
    let is_far_outside = first_order > TOLERATED * high || first_order * TOLERATED < low;
    if !is_far_outside {
        return None;
    }
    let written = |ratio: f64| Message::numbers(roughly(ratio.min(LARGEST_RATIO)));
    let message = if first_order < pf {
        message!("importance-form-too-low", name = name, ratio = written(pf / first_order))
    } else {
        message!("importance-form-too-high", name = name, ratio = written(first_order / pf))
    };
    Some(Warning::new("form_disagrees", message))
}
