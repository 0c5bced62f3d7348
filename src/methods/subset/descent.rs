//! One subset simulation: a descent through ever rarer levels, down to the event.
//!
//! Each level's probability is the share actually counted under its threshold, so ties and plateaus bias nothing.
//! The variance comes from grouping the last samples by their ancestor in the first level (Chan and Lai 2013),
//! which takes in the correlation within chains and between levels at once.

use super::Options;
use super::chains::{FIRST_SCALE, Population};
use crate::message::message;
use crate::methods::rare::cloud::Cloud;
use crate::methods::rare::sampled::{Outcome, Sampled};
use crate::methods::reliability::{few_failures, undefined_counted};
use crate::numeric::critical::student;
use crate::numeric::interval::clopper_pearson;
use crate::numeric::math::{exp, log1p, square};
use crate::results::{Assessment, Level, Warning, finite};

/// The descent gives up below this probability.
const SMALLEST: f64 = 1e-30;
const MOST_LEVELS: usize = 200;

/// What a subset simulation found.
pub struct Descent {
    /// Of the event if it was reached; otherwise of the last level, which holds it.
    pub probability: f64,
    pub cov: f64,
    pub interval: [f64; 2],
    pub reached: bool,
    /// The last level's samples in the event.
    pub hits: Cloud,
    levels: Vec<Level>,
    /// In each level.
    pub samples: usize,
    pub calls: u64,
    undefined: Undefined,
}

/// The samples at which the margin was undefined.
#[derive(Default)]
struct Undefined {
    count: u64,
    first: Option<Vec<f64>>,
}

impl Undefined {
    fn add(&mut self, population: &Population) {
        let outcomes = &population.outcomes;
        self.count += outcomes.iter().filter(|outcome| outcome.undefined).count() as u64;
        if self.first.is_none() {
            let index = outcomes.iter().position(|outcome| outcome.undefined);
            self.first = index.map(|index| population.cloud.point(index).to_vec());
        }
    }
}

/// Descends until the event is reached, or the next level would take the calls past `budget`.
pub fn descend(margin: &Sampled, options: Options, budget: u64) -> Descent {
    let samples = options.samples;
    let calls_before = margin.calls.get();
    let mut population = Population::draw(margin, samples);
    let mut levels = Vec::<Level>::new();
    let mut probability = 1.0;
    // The relative variance that independent samples would give.
    let mut least_variance = 0.0;
    let mut scale = FIRST_SCALE;
    let mut undefined = Undefined::default();
    let hits = loop {
        undefined.add(&population);
        let next = threshold(&population.outcomes, options.level_probability);
        let is_last = next.is_none_or(|limit| limit == 0.0)
            || probability < SMALLEST
            || levels.len() == MOST_LEVELS
            || margin.calls.get() + samples as u64 > budget
            || margin.is_cancelled();
        let limit = next.filter(|_| !is_last).unwrap_or(0.0);
        let kept: Vec<usize> = (0..samples).filter(|index| population.outcomes[*index].depth <= limit).collect();
        if !kept.is_empty() {
            let share = kept.len() as f64 / samples as f64;
            probability *= share;
            least_variance += (1.0 - share) / kept.len() as f64;
            levels.push(Level { threshold: finite(limit), probability, acceptance: None });
        }
        if is_last {
            break kept;
        }
        let acceptance = population.regrow(margin, kept, limit, &mut scale);
        if let Some(level) = levels.last_mut() {
            level.acceptance = finite(acceptance);
        }
    };

    let reached = !hits.is_empty();
    let ancestors =
        if reached { hits.iter().map(|index| population.ancestors[*index]).collect() } else { population.ancestors };
    let (cov, mut interval) = precision(probability, ancestors, samples, least_variance);
    let is_plain_sampling = levels.len() == usize::from(reached);
    if is_plain_sampling {
        interval = clopper_pearson(hits.len() as u64, samples as u64);
    }
    let hits = population.cloud.select(hits);
    let calls = margin.calls.get() - calls_before;
    Descent { probability, cov, interval, reached, hits, levels, samples, calls, undefined }
}

/// The next threshold; `None` if every sample has the same value.
fn threshold(outcomes: &[Outcome], level_probability: f64) -> Option<f64> {
    let mut depths: Vec<f64> = outcomes.iter().map(|outcome| outcome.depth).collect();
    let wanted = ((level_probability * depths.len() as f64).round() as usize).clamp(1, depths.len());
    let quantile = *depths.select_nth_unstable_by(wanted - 1, f64::total_cmp).1;
    if quantile <= 0.0 {
        return Some(0.0);
    }
    let below = depths.iter().filter(|depth| **depth < quantile).count();
    let up_to = depths.iter().filter(|depth| **depth <= quantile).count();
    // On a plateau, what lies under it is the next level; unless that is too few and the plateau is a gain itself.
    let gains_nothing = up_to == depths.len();
    let is_plateau = up_to > 2 * wanted;
    let has_enough_below = 10 * below >= wanted;
    if gains_nothing || (is_plateau && has_enough_below) {
        return (below > 0).then(|| quantile.next_down());
    }
    Some(quantile)
}

/// The relative error and a log-normal 95% interval, with Student's quantile for the few ancestors that remain.
fn precision(probability: f64, mut ancestors: Vec<u32>, samples: usize, least_variance: f64) -> (f64, [f64; 2]) {
    /// It keeps the variance finite when a single family is left.
    const LEAST_DIVERSITY: f64 = 0.01;
    ancestors.sort_unstable();
    let shares = ancestors.chunk_by(|a, b| a == b).map(|family| family.len() as f64 / ancestors.len() as f64);
    // The chance that two samples have the same ancestor.
    let concentration: f64 = shares.map(square).sum();
    let diversity = (1.0 - concentration).max(LEAST_DIVERSITY);
    let variance = ((concentration - 1.0 / samples as f64) / diversity).max(least_variance);

    let log_variance = log1p(variance);
    let degrees_of_freedom = (1.0 / concentration - 1.0).max(1.0);
    let reach = student(degrees_of_freedom, 0.025) * log_variance.sqrt();
    let interval = [-reach, reach].map(|offset| (probability * exp(0.5 * log_variance + offset)).min(1.0));
    (variance.sqrt(), interval)
}

impl Descent {
    /// The first point at which it met an undefined margin, unless such points are to be counted.
    pub(super) fn stopping_point(&self, margin: &Sampled) -> Option<&[f64]> {
        self.undefined.first.as_deref().filter(|_| margin.stops_when_undefined())
    }

    /// Its result, for the limit state `name`.
    pub fn record(&self, margin: &Sampled, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        if let Some(point) = self.stopping_point(margin) {
            return margin.undefined_at(point);
        }
        warnings.extend(undefined_counted(name, self.undefined.count, margin.problem.on_undefined));
        warnings.extend(few_failures(name, self.hits.len() as u64, self.samples as u64));
        if self.reached && self.cov > 1.0 {
            return Assessment::failed(message!("subset-few-ancestors"), margin.calls.get());
        }
        let mut found = if self.reached {
            margin.record(self.probability, self.cov, self.interval)
        } else {
            margin.record(0.0, f64::NAN, [0.0, self.interval[1]])
        };
        if margin.problem.context.detailed && !margin.seeks_survival.get() {
            found.levels = Some(self.levels.clone());
        }
        found
    }
}
