//! `importance_sampling`: a search for the regions, a mixture fitted to them, and its weighted samples.

use schemars::JsonSchema;
use serde::Deserialize;

use super::rare::learner::Learner;
use super::rare::margin::Sampled;
use super::rare::mixture::Component;
use super::rare::{Subject, check, explore};
use super::reliability::confirm::TOLERATED;
use super::reliability::{Effort, Problem, target_cov_missed};
use super::{EffortKeys, Keys, Method, Solver, solver};
use crate::diagnostic::Checked;
use crate::numeric::math::roughly;
use crate::results::{Assessment, FirstOrder, Run, Warning};
use crate::source::keys;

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
        let fewest = if self.effort.samples.is_some() { 10 } else { super::auto::FEWEST_CALLS };
        let effort = self.effort.read(keys, fewest)?;
        Some(solver(move |problem| run(problem, effort)))
    }

    fn subject(&self) -> Option<&super::Subject> {
        Some(&self.subject)
    }
}

/// Beyond this index the probability is too small for a double.
const FARTHEST_BETA: f64 = 36.0;
/// The samples that tell whether it is survival that is rare, and the failures among them that say so.
const FIRST_LOOK: [usize; 2] = [24, 21];
/// The calls of the search when `samples` is small.
const LEAST_EFFORT: u64 = 1200;
/// Fewer `samples` ask for a quick look, and are never added to.
const MORE_THAN_A_TRIAL: u64 = 1000;

/// The result for a margin whose only known regions lie beyond all weights.
pub fn out_of_range(margin: &Sampled, components: &[Component]) -> Option<Assessment> {
    let all_far = components.iter().all(|component| component.reach().sqrt() > FARTHEST_BETA);
    (all_far && !components.is_empty()).then(|| margin.record(0.0, f64::NAN, [0.0, 1e-280]))
}

pub fn run(problem: Problem, effort: Effort) -> Run {
    super::rare::assess_each(problem, |margin, subject, warnings| estimate(margin, subject, effort, warnings))
}

fn estimate(margin: &Sampled, subject: Subject, effort: Effort, warnings: &mut Vec<Warning>) -> Assessment {
    // With `samples`, the preparation comes on top; with `max_calls`, it comes out of them.
    let deserved = subject.share_of(explore::effort_for(margin));
    let (exploration, budget) = match effort.target_cov {
        None if margin.is_cheap() => (deserved, u64::MAX),
        None => (deserved.min(effort.calls / 2).max(LEAST_EFFORT), u64::MAX),
        Some(_) => (deserved.min(effort.calls / 4), effort.calls / 2),
    };
    let first = margin.evaluate(&margin.draw(FIRST_LOOK[0]));
    margin.seeks_survival.set(first.iter().filter(|outcome| outcome.is_hit()).count() >= FIRST_LOOK[1]);
    let (survey, descent) = explore::survey(margin, subject, exploration, budget, None);
    if let Some(found) = out_of_range(margin, &survey.components) {
        return found;
    }
    if survey.components.is_empty() {
        let message = "no region was found to sample around. `auto` or `monte_carlo` can still bound the probability.";
        return Assessment::failed(message, margin.calls.get());
    }
    let mut learner = Learner::new(margin, survey.components, survey.blocks, exploration / 8, budget);
    let planned = effort.target_cov.map_or(effort.calls, |target| learner.planned(target).min(effort.calls / 2));
    let for_checks = if subject.is_whole() && margin.is_cheap() { budget } else { 0 };
    let witness = check::mend(margin, &mut learner, descent, exploration, planned, for_checks);
    let samples = match effort.target_cov {
        Some(_) => effort.calls.saturating_sub(margin.calls.get()),
        // It would waste a long search to end it with a far shorter estimate.
        None if margin.is_cheap() && effort.calls >= MORE_THAN_A_TRIAL => effort.calls.max(exploration),
        None => effort.calls,
    };
    let estimate = learner.estimate(samples, effort.target_cov);
    let sums = estimate.sums.clone();
    let mut found = estimate.record(margin, subject.name, warnings);
    warnings.extend(check::against_descent(margin, subject.name, (&learner, &sums), &witness, &mut found));
    warnings.extend(check::report_caps(margin, subject.name, survey.caps, &mut found));
    warnings.extend(target_cov_missed(subject.name, effort, &found));
    with_first_order(found, survey.form, subject.name, warnings)
}

/// Sets FORM's result beside a sampler's, with a warning if they disagree.
pub fn with_first_order(found: Assessment, form: Assessment, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
    if let (Some(first_order), Some(pf), Some([low, high])) = (form.pf, found.pf, found.interval)
        && (first_order > TOLERATED * high || first_order * TOLERATED < low)
        && pf > 0.0
    {
        let (ratio, side) = if first_order < pf { (pf / first_order, "low") } else { (first_order / pf, "high") };
        let message = format!(
            "FORM and sampling disagree on `{name}`: FORM's Pf is {} times too {side}, because the limit state is curved or fails in several ways. Use the sampled value.",
            roughly(ratio.min(1e300))
        );
        warnings.push(Warning::new("form_disagrees", message));
    }
    let beside = FirstOrder { pf: form.pf, beta: form.beta, message: form.message };
    let Assessment { design_point, design_points, importance, partial_factors, section, .. } = form;
    Assessment { form: Some(beside), design_point, design_points, importance, partial_factors, section, ..found }
}
