//! `subset`: subset simulation (Au and Beck 2001), checked by a short importance sampling.

mod chains;
mod descent;

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::chains::{Stride, propose};
pub use self::descent::{Descent, descend};
use super::importance_sampling::out_of_range;
use super::rare::learner::{FEW_WEIGHTS, Learner};
use super::rare::sampled::Sampled;
use super::rare::sums::Sums;
use super::rare::{self, Assessed, check, explore};
use super::reliability::Problem;
use super::{Keys, Method, Solver, solver};
use crate::diagnostic::Checked;
use crate::message::message;
use crate::results::{Assessment, Choice, Run, Warning};
use crate::source::{Numeric, keys};

/// The fewest samples in a level of a descent that another sampler asks for.
pub const SMALLEST_LEVEL: u64 = 20;
const DEFAULT_LEVEL_PROBABILITY: f64 = 0.1;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Subset {
        /// Samples in each level. Default: 10,000.
        pub samples: Option<Numeric>,
        /// The share of a level that seeds the next. Default: 0.1.
        pub level_probability: Option<Numeric>,
        #[serde(flatten)]
        pub subject: super::Subject,
    }
}

impl Subset {
    fn read_samples(&self, keys: Keys) -> Checked<usize> {
        const FEWEST: u64 = 100;
        const DEFAULT: u64 = 10_000;
        /// A level is held in memory, at 8 bytes a coordinate.
        const MOST_COORDINATES: usize = 200_000_000;
        let inputs: usize = keys.model.variables.values().map(|variable| variable.inputs.len()).sum();
        let most = (MOST_COORDINATES / inputs.max(2)) as u64;
        let samples = keys.count("samples", &self.samples, FEWEST..=most)?;
        Ok(samples.unwrap_or(most.min(DEFAULT)) as usize)
    }

    fn read_level_probability(&self, keys: Keys) -> Checked<f64> {
        let Some(field) = &self.level_probability else { return Ok(DEFAULT_LEVEL_PROBABILITY) };
        let place = keys.place.key("level_probability");
        keys.model.reader().between(place, field, 0.01..=0.5)
    }
}

impl Method for Subset {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let samples = self.read_samples(keys);
        let level_probability = self.read_level_probability(keys);
        let options = Options { samples: samples?, level_probability: level_probability? };
        Ok(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&super::Subject> {
        Some(&self.subject)
    }
}

#[derive(Clone, Copy)]
pub struct Options {
    /// In each level.
    pub samples: usize,
    /// The share of a level that seeds the next.
    pub level_probability: f64,
}

impl Options {
    pub fn with_samples(samples: usize) -> Self {
        Self { samples, level_probability: DEFAULT_LEVEL_PROBABILITY }
    }
}

fn run(problem: Problem, options: Options) -> Run {
    rare::assess_each(problem, &|margin, assessed, warnings| estimate(margin, assessed, options, warnings))
}

/// The chains follow g downhill, and g can lead them away from a region or show no way to it. So the other searches
/// are made too, and a short importance sampling over all that they find checks the estimate.
fn estimate(margin: &Sampled, assessed: Assessed, options: Options, warnings: &mut Vec<Warning>) -> Assessment {
    /// The precision that the check aims at.
    const CHECK_COV: f64 = 0.05;
    let name = assessed.name;
    let descent = descend(margin, options, u64::MAX);
    // These go with the descent's estimate, if that is replaced.
    let mut own_warnings = Vec::new();
    let mut found = descent.record(margin, name, &mut own_warnings);
    if descent.stopping_point(margin).is_some() {
        warnings.extend(own_warnings);
        return found;
    }

    let deserved = assessed.share_of(explore::effort_for(margin)) / 2;
    let effort = if margin.is_cheap() { deserved } else { deserved.min(descent.calls / 4) };
    let budget = margin.calls.get() + 2 * effort;
    let (survey, descent) = explore::survey(margin, assessed, effort, budget - effort, Some(descent));
    let has_regions = !survey.components.is_empty() && out_of_range(margin, &survey.components).is_none();
    if has_regions {
        let mut learner = Learner::new(margin, survey.components, survey.blocks, effort / 7, budget - effort / 2);
        let left = budget.saturating_sub(margin.calls.get());
        let weighted = learner.estimate(left, Some(CHECK_COV)).sums;
        let is_short = found.pf.is_none() || falls_short(&descent, &weighted);
        if is_short && weighted.effective() >= FEW_WEIGHTS {
            own_warnings.clear();
            found = stand_in(margin, name, &mut learner, 2 * effort, &descent, &mut own_warnings);
        } else {
            own_warnings.extend(check::against_weights(margin, name, &descent, &weighted, &mut found));
        }
    }
    own_warnings.extend(check::report_caps(margin, name, survey.caps, &mut found));
    warnings.extend(own_warnings);
    Assessment { calls: margin.calls.get(), ..found }
}

/// Whether the `weighted` samples prove more probability than the descent allows.
fn falls_short(descent: &Descent, weighted: &Sums) -> bool {
    /// However narrow the descent's interval, its estimate stands within this factor.
    const TOLERATED_GAP: f64 = 1.2;
    let tolerated = TOLERATED_GAP * descent.probability * f64::from(descent.reached);
    check::exceeds(weighted, descent.interval[1].max(tolerated))
}

/// An estimate from up to `samples` weighted ones, in place of a descent that fell short of them.
fn stand_in(
    margin: &Sampled,
    name: &str,
    learner: &mut Learner,
    samples: u64,
    descent: &Descent,
    warnings: &mut Vec<Warning>,
) -> Assessment {
    /// Finer than a check's, since this is the result.
    const TARGET_COV: f64 = 0.02;
    let estimate = learner.estimate(samples, Some(TARGET_COV));
    let mut found = estimate.record(margin, name, warnings);
    warnings.extend(check::against_descent(margin, name, learner, &estimate.sums, descent, &mut found));

    found.choice =
        Some(Choice { chosen: "importance_sampling".into(), reason: Some(message!("subset-found-too-little")) });
    if let Some(check) = found.check.as_mut().filter(|check| check.pf.is_some()) {
        check.agrees = Some(false);
    }
    warnings.push(Warning::new("subset_replaced", message!("subset-replaced", name = name)));
    found
}
