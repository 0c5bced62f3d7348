//! Subset simulation (Au and Beck 2001), with adaptive conditional sampling (Papaioannou and others 2015).
//!
//! Each level's probability is the share actually counted under its threshold, so ties and plateaus bias nothing.
//! The variance comes from grouping the last samples by their ancestor in the first level (Chan and Lai 2013),
//! which takes in the correlation within chains and between levels at once.

use schemars::JsonSchema;
use serde::Deserialize;

use super::rare::learner::{FEW_WEIGHTS, Learner};
use super::rare::margin::{Cloud, Outcome, Sampled};
use super::rare::{Subject, check, explore};
use super::reliability::{Problem, few_failures, undefined_counted};
use super::{Keys, Method, Solver, importance_sampling, solver};
use crate::diagnostic::Checked;
use crate::numeric::incomplete::student_upper_quantile;
use crate::numeric::interval::clopper_pearson;
use crate::numeric::math::{exp, log1p, square};
use crate::results::{Assessment, Level, Run, Warning, finite};
use crate::source::{Numeric, keys};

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

impl Method for Subset {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        // A level is held in memory, at 8 bytes a coordinate.
        let inputs: usize = keys.model.variables.values().map(|variable| variable.inputs.len()).sum();
        let most = (200_000_000 / inputs.max(2)) as u64;
        let samples = keys.count("samples", &self.samples, 100..=most);
        let place = keys.place.key("level_probability");
        let level_probability = match &self.level_probability {
            Some(field) => {
                keys.model.reader().number(place, field, |p| (0.01..=0.5).contains(&p), "from 0.01 to 0.5")?
            }
            None => 0.1,
        };
        let options = Options { samples: samples?.unwrap_or(most.min(10_000)) as usize, level_probability };
        Some(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&super::Subject> {
        Some(&self.subject)
    }
}

#[derive(Clone, Copy)]
pub struct Options {
    /// In each level.
    pub samples: usize,
    pub level_probability: f64,
}

/// The descent gives up below this probability.
const SMALLEST: f64 = 1e-30;
const MOST_LEVELS: usize = 200;

struct Population {
    cloud: Cloud,
    outcomes: Vec<Outcome>,
    ancestors: Vec<u32>,
}

pub struct Descent {
    /// Of the event if it was reached; otherwise of the last level, which holds it.
    pub probability: f64,
    pub cov: f64,
    pub interval: [f64; 2],
    pub reached: bool,
    /// The last level's samples in the event.
    pub hits: Cloud,
    levels: Vec<Level>,
    pub samples: usize,
    pub calls: u64,
    undefined: (u64, Option<Vec<f64>>),
}

pub fn run(problem: Problem, options: Options) -> Run {
    super::rare::assess_each(problem, |margin, subject, warnings| estimate(margin, subject, options, warnings))
}

/// The chains follow g downhill, and g can lead them away from a region or show no way to it. So the other searches
/// are made too, and a short importance sampling over all that they find checks the estimate.
fn estimate(margin: &Sampled, subject: Subject, options: Options, warnings: &mut Vec<Warning>) -> Assessment {
    /// Of the check, and of its estimate once that has to stand in.
    const CHECK_COVS: [f64; 2] = [0.05, 0.02];
    let descent = descend(margin, options, u64::MAX);
    let mut own_warnings = Vec::new();
    let mut found = descent.record(margin, subject.name, &mut own_warnings);
    if descent.is_undefined(margin) {
        warnings.extend(own_warnings);
        return found;
    }
    let deserved = subject.share_of(explore::effort_for(margin)) / 2;
    let effort = if margin.is_cheap() { deserved } else { deserved.min(descent.calls / 4) };
    let budget = margin.calls.get() + 2 * effort;
    let (survey, descent) = explore::survey(margin, subject, effort, budget - effort, Some(descent));
    let has_regions =
        !survey.components.is_empty() && importance_sampling::out_of_range(margin, &survey.components).is_none();
    if has_regions {
        let mut learner = Learner::new(margin, survey.components, survey.blocks, effort / 7, budget - effort / 2);
        let weighted = learner.estimate(budget.saturating_sub(margin.calls.get()), Some(CHECK_COVS[0])).sums;
        let is_short = found.pf.is_none()
            || check::exceeds(
                &weighted,
                descent.interval[1].max(1.2 * descent.probability * f64::from(descent.reached)),
            );
        if is_short && weighted.effective() >= FEW_WEIGHTS {
            let estimate = learner.estimate(2 * effort, Some(CHECK_COVS[1]));
            let sums = estimate.sums.clone();
            own_warnings.clear();
            found = estimate.record(margin, subject.name, &mut own_warnings);
            own_warnings.extend(check::against_descent(margin, subject.name, (&learner, &sums), &descent, &mut found));
            stand_in(subject.name, &mut found, &mut own_warnings);
        } else {
            own_warnings.extend(check::against_weights(margin, subject.name, &descent, &weighted, &mut found));
        }
    }
    own_warnings.extend(check::report_caps(margin, subject.name, survey.caps, &mut found));
    warnings.extend(own_warnings);
    Assessment { calls: margin.calls.get(), ..found }
}

/// Says that `found` is from importance sampling, in place of a descent that fell short of it.
fn stand_in(name: &str, found: &mut Assessment, warnings: &mut Vec<Warning>) {
    found.chosen = Some("importance_sampling".into());
    found.reason = Some("Subset simulation found too little, so the result is that of the check on it.".into());
    if let Some(check) = found.check.as_mut().filter(|check| check.pf.is_some()) {
        check.agrees = Some(false);
    }
    let message = format!(
        "The chains of subset simulation never reached part of the failure region of `{name}`, or fell short by chance. The result is that of importance sampling over all the regions found. Use `auto`."
    );
    warnings.push(Warning::new("subset_replaced", message));
}

/// The next threshold; `None` if every sample has the same value.
fn threshold(outcomes: &[Outcome], level_probability: f64) -> Option<f64> {
    let mut values: Vec<f64> = outcomes.iter().map(|outcome| outcome.h).collect();
    let wanted = ((level_probability * values.len() as f64).round() as usize).clamp(1, values.len());
    let quantile = *values.select_nth_unstable_by(wanted - 1, f64::total_cmp).1;
    let below = values.iter().filter(|h| **h < quantile).count();
    let up_to = values.iter().filter(|h| **h <= quantile).count();
    match quantile {
        _ if quantile <= 0.0 => Some(0.0),
        // On a plateau, what lies under it is the next level; unless that is too few and the plateau is a gain itself.
        _ if up_to == values.len() || up_to > 2 * wanted && 10 * below >= wanted => {
            (below > 0).then(|| quantile.next_down())
        }
        _ => Some(quantile),
    }
}

/// Descends until the event is reached, or the next level would take the calls past `budget`.
pub fn descend(margin: &Sampled, Options { samples, level_probability }: Options, budget: u64) -> Descent {
    let cloud = margin.draw(samples);
    let calls_before = margin.calls.get();
    let mut population =
        Population { outcomes: margin.evaluate(&cloud), cloud, ancestors: (0..samples as u32).collect() };
    let mut levels = Vec::<Level>::new();
    let mut probability = 1.0;
    let mut least_variance = 0.0;
    let mut step = 0.6;
    let mut undefined = (0, None);
    loop {
        undefined.0 += population.outcomes.iter().filter(|outcome| outcome.undefined).count() as u64;
        let first_undefined = population.outcomes.iter().position(|outcome| outcome.undefined);
        undefined.1 = undefined.1.or(first_undefined.map(|index| population.cloud.point(index).to_vec()));
        let next = threshold(&population.outcomes, level_probability);
        let is_last = next.is_none_or(|limit| limit == 0.0)
            || probability < SMALLEST
            || levels.len() == MOST_LEVELS
            || margin.calls.get() + samples as u64 > budget;
        let limit = next.filter(|_| !is_last).unwrap_or(0.0);
        let kept: Vec<usize> = (0..samples).filter(|index| population.outcomes[*index].h <= limit).collect();
        if !kept.is_empty() {
            let share = kept.len() as f64 / samples as f64;
            probability *= share;
            least_variance += (1.0 - share) / kept.len() as f64;
            levels.push(Level { threshold: finite(limit), probability, acceptance: None });
        }
        if is_last {
            let ancestors = if kept.is_empty() {
                population.ancestors
            } else {
                kept.iter().map(|i| population.ancestors[*i]).collect()
            };
            let (cov, mut interval) = spread(probability, ancestors, samples, least_variance);
            if levels.len() == usize::from(!kept.is_empty()) {
                interval = clopper_pearson(kept.len() as u64, samples as u64);
            }
            let reached = !kept.is_empty();
            let hits = population.cloud.select(kept);
            return Descent {
                probability,
                cov,
                interval,
                reached,
                hits,
                levels,
                samples,
                calls: margin.calls.get() - calls_before,
                undefined,
            };
        }
        let acceptance;
        (population, acceptance) = grow(margin, &population, kept, limit, &mut step);
        levels.last_mut().into_iter().for_each(|level| level.acceptance = finite(acceptance));
    }
}

/// The relative error and a log-normal interval, with Student's quantile for the few ancestors that remain.
fn spread(probability: f64, mut ancestors: Vec<u32>, samples: usize, least_variance: f64) -> (f64, [f64; 2]) {
    ancestors.sort_unstable();
    let shares = ancestors.chunk_by(|a, b| a == b).map(|family| family.len() as f64 / ancestors.len() as f64);
    let concentration: f64 = shares.map(square).sum();
    let variance = ((concentration - 1.0 / samples as f64) / (1.0 - concentration).max(0.01)).max(least_variance);
    let log_variance = log1p(variance);
    let reach = student_upper_quantile((1.0 / concentration - 1.0).max(1.0), 0.025) * log_variance.sqrt();
    (variance.sqrt(), [-reach, reach].map(|offset| (probability * exp(0.5 * log_variance + offset)).min(1.0)))
}

/// A move of size `sigma` in each coordinate that leaves the standard normal law as it is.
pub fn propose(from: &[f64], noise: &mut [f64], sigma: impl Fn(usize) -> (f64, f64)) {
    for (input, (z, u)) in noise.iter_mut().zip(from).enumerate() {
        let (sigma, keep) = sigma(input);
        *z = keep * u + sigma * *z;
    }
}

/// Each input's standard deviation among the seeds, which sets the size of its moves.
fn spreads_of(seeds: &Cloud) -> Vec<f64> {
    const FEWEST_SEEDS: usize = 20;
    let count = seeds.len() as f64;
    let mut sums = vec![[0.0; 2]; seeds.dimension];
    for point in seeds.points() {
        for (sums, u) in sums.iter_mut().zip(point) {
            sums[0] += u;
            sums[1] += u * u;
        }
    }
    let spread = |[sum, squares]: [f64; 2]| ((squares - sum * sum / count) / (count - 1.0)).max(1e-6).sqrt();
    sums.into_iter().map(|sums| if seeds.len() < FEWEST_SEEDS { 1.0 } else { spread(sums) }).collect()
}

/// Refills the population by Markov chains from `seeds` that stay under `limit`. Also gives the share of moves accepted.
fn grow(margin: &Sampled, old: &Population, mut seeds: Vec<usize>, limit: f64, step: &mut f64) -> (Population, f64) {
    let samples = old.outcomes.len();
    let chains = seeds.len();
    // The last round of moves may serve only some chains, which must be a fair pick.
    for index in (1..chains).rev() {
        seeds.swap(index, margin.picks.borrow_mut().below(index + 1));
    }
    let mut new = Population {
        cloud: old.cloud.select(seeds.iter().copied()),
        outcomes: seeds.iter().map(|seed| old.outcomes[*seed]).collect(),
        ancestors: seeds.iter().map(|seed| old.ancestors[*seed]).collect(),
    };
    let spreads = spreads_of(&new.cloud);
    new.cloud.coordinates.reserve((samples - chains) * margin.dimension());
    let mut accepted = 0;
    let mut round = 0.0f64;
    while new.outcomes.len() < samples {
        let first = new.outcomes.len() - chains;
        let count = chains.min(samples - new.outcomes.len());
        let sigmas: Vec<(f64, f64)> =
            spreads.iter().map(|spread| (*step * spread).min(1.0)).map(|s| (s, (1.0 - s * s).sqrt())).collect();
        let mut moves = margin.draw(count);
        moves
            .points_mut()
            .enumerate()
            .for_each(|(chain, noise)| propose(new.cloud.point(first + chain), noise, |input| sigmas[input]));
        let before = accepted;
        for (chain, outcome) in margin.evaluate(&moves).into_iter().enumerate() {
            if outcome.h <= limit {
                accepted += 1;
                new.cloud.push(moves.point(chain));
                new.outcomes.push(outcome);
            } else {
                let dimension = new.cloud.dimension;
                new.cloud.coordinates.extend_from_within((first + chain) * dimension..(first + chain + 1) * dimension);
                new.outcomes.push(new.outcomes[first + chain]);
            }
            new.ancestors.push(new.ancestors[first + chain]);
        }
        // Chains mix best when about 44% of their moves are accepted.
        round += 1.0;
        let gain = (chains as f64 / 20.0).min(2.0) / round.sqrt();
        *step = (*step * exp(gain * ((accepted - before) as f64 / count as f64 - 0.44))).clamp(1e-4, 10.0);
    }
    (new, accepted as f64 / (samples - chains) as f64)
}

impl Descent {
    /// Whether it met an undefined margin that is not to be counted.
    fn is_undefined(&self, margin: &Sampled) -> bool {
        self.undefined.1.is_some() && margin.stops_when_undefined()
    }

    pub fn record(&self, margin: &Sampled, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        if let Some(point) = self.undefined.1.as_ref().filter(|_| margin.stops_when_undefined()) {
            return margin.undefined_at(point);
        }
        warnings.extend(undefined_counted(name, self.undefined.0, margin.problem.on_undefined));
        warnings.extend(few_failures(name, self.hits.len() as u64, self.samples as u64));
        if self.reached && self.cov > 1.0 {
            let message =
                "its failures descend from one or two first samples, so their number says nothing. Raise `samples`.";
            return Assessment::failed(message, margin.calls.get());
        }
        let found = match self.reached {
            true => margin.record(self.probability, self.cov, self.interval),
            false => margin.record(0.0, f64::NAN, [0.0, self.interval[1]]),
        };
        Assessment {
            levels: (margin.problem.context.detailed && !margin.seeks_survival.get()).then(|| self.levels.clone()),
            ..found
        }
    }
}
