//! Importance sampling from a mixture over every region found, refined by cross-entropy (Rubinstein 1997).
//! The estimate uses only samples drawn after the last refinement, so it is unbiased.

use super::explore::clusters;
use super::margin::{Cloud, Sampled};
use super::mixture;
use super::mixture::{Block, Component, Proposal};
use super::sums::Sums;
use crate::methods::reliability::undefined_counted;
use crate::numeric::math::{brief, round_significant};
use crate::results::{Assessment, Progress, Warning};

/// Under this many effective samples the variance is itself a guess; under the second, so is the estimate.
pub const FEW_WEIGHTS: f64 = 50.0;
const TOO_FEW_WEIGHTS: f64 = 5.0;
/// An estimate from few weights errs low far more often than high, and by up to about this factor.
const FEW_WEIGHTS_DOUBT: f64 = 3.0;
/// Rounds of refinement: so many if the weights settle, and up to the second if not.
const ROUNDS: [usize; 2] = [3, 8];
/// The operations that the densities of the points to learn from may take in one step.
const MOST_LEARNING_WORK: usize = 150_000_000;

/// The fitted components, and the weighted points of the event that they have learnt from.
pub struct Learner<'m> {
    margin: &'m Sampled<'m>,
    components: Vec<Component>,
    blocks: Vec<Block>,
    pool: Cloud,
    pool_weights: Vec<f64>,
    /// The samples of one round.
    round: u64,
    /// The last round of refinement.
    pub trial: Sums,
}

/// The samples of the final estimate.
pub struct Estimate {
    pub sums: Sums,
    curve: Vec<Progress>,
}

impl<'m> Learner<'m> {
    /// Refines `components` in rounds of `round` samples, within `budget` calls in all.
    pub fn new(
        margin: &'m Sampled<'m>,
        components: Vec<Component>,
        blocks: Vec<Block>,
        round: u64,
        budget: u64,
    ) -> Self {
        let dimension = margin.dimension();
        let mut learner = Self {
            margin,
            components,
            blocks,
            pool: Cloud::new(dimension),
            pool_weights: Vec::new(),
            round: round.clamp(20, (4_000_000 / dimension as u64).max(20)),
            trial: Sums::default(),
        };
        learner.refine(budget);
        learner
    }

    fn refine(&mut self, budget: u64) {
        for index in 0..ROUNDS[1] {
            let is_settled = index >= ROUNDS[0] && self.trial.effective() > (0.05 * self.round as f64).min(100.0);
            if is_settled || self.margin.calls.get() + self.round > budget {
                break;
            }
            let mut sums = Sums::default();
            let (hits, weights) = self.sample(&self.proposal(), self.round, &mut sums);
            self.learn(&hits, &weights, &sums);
            self.trial = sums;
        }
    }

    /// Takes in points of a region that the mixture has missed, and learns afresh.
    pub fn adopt(&mut self, missed: &Cloud, budget: u64) {
        const NEW_SHARE: f64 = 0.4;
        self.components = mixture::normalised(&self.components, 1.0 - NEW_SHARE);
        self.components.extend(mixture::normalised(&clusters::components(missed, &self.blocks), NEW_SHARE));
        // The old points would outvote the region that they lack.
        self.pool.coordinates.clear();
        self.pool_weights.clear();
        self.refine(budget);
    }

    pub fn regions(&self) -> usize {
        self.components.iter().map(Component::regions).sum()
    }

    /// Of the mixture's density at one point, in elementary operations.
    pub fn cost(&self) -> usize {
        self.components.iter().map(|component| component.cost(self.margin.dimension())).sum()
    }

    /// The samples that should reach `target_cov`, by the last trial.
    pub fn planned(&self, target_cov: f64) -> u64 {
        (self.trial.unit_variance().max(1.0) / (target_cov * target_cov)) as u64
    }

    pub fn proposal(&self) -> Proposal {
        Proposal::around(&self.components, self.margin.dimension())
    }

    /// Adds `count` samples to `sums`, and gives those in the event with their relative weights.
    fn sample(&self, proposal: &Proposal, count: u64, sums: &mut Sums) -> (Cloud, Vec<f64>) {
        let mut cloud = self.margin.draw(count as usize);
        proposal.transform(&mut cloud, &mut self.margin.picks.borrow_mut());
        let mut outcomes = self.margin.evaluate(&cloud);
        sums.samples += count as f64;
        sums.undefined_samples += outcomes.iter().filter(|outcome| outcome.undefined).count() as u64;
        cloud.retain(|index| outcomes[index].is_hit());
        outcomes.retain(|outcome| outcome.is_hit());
        let mut weights = proposal.weights(&cloud);
        if sums.unit == 0.0 {
            sums.unit = weights.iter().copied().fold(0.0, f64::max);
        }
        if sums.unit > 0.0 {
            for ((weight, point), outcome) in weights.iter_mut().zip(cloud.points()).zip(outcomes) {
                *weight /= sums.unit;
                sums.add(*weight, point, outcome.undefined);
            }
        }
        (cloud, weights)
    }

    fn learn(&mut self, hits: &Cloud, weights: &[f64], sums: &Sums) {
        if sums.sum == 0.0 {
            return;
        }
        // One outsize weight marks a region that no component serves. In many dimensions a single point is mostly
        // noise, and would serve it no better.
        if sums.has_outlier() && self.margin.dimension() <= 12 {
            let share = (sums.heaviest.weight / sums.sum).min(0.3);
            self.components.push(Component::unit(sums.heaviest.point.clone(), share));
        }
        // Weights are capped for the fit only (Ionides 2008), and scaled to the round's worth.
        let cap = weights.iter().sum::<f64>() / (weights.len() as f64).sqrt();
        let capped: Vec<f64> = weights.iter().map(|weight| weight.min(cap)).collect();
        let scale = capped.iter().sum::<f64>() / capped.iter().map(|weight| weight * weight).sum::<f64>();
        if !scale.is_finite() {
            return;
        }
        self.pool.coordinates.extend(&hits.coordinates);
        self.pool_weights.extend(capped.iter().map(|weight| weight * scale));
        let surplus = self.pool.len().saturating_sub((MOST_LEARNING_WORK / self.cost()).max(500));
        self.pool.coordinates.drain(..surplus * self.pool.dimension);
        self.pool_weights.drain(..surplus);
        for _ in 0..2 {
            mixture::update(&mut self.components, &self.pool, &self.pool_weights, &self.blocks);
        }
    }

    /// Samples until `target_cov`, or for `samples`.
    pub fn estimate(&mut self, samples: u64, target_cov: Option<f64>) -> Estimate {
        const MOST_RESTARTS: usize = 3;
        let margin = self.margin;
        let largest_batch = (1_000_000 / margin.dimension() as u64).clamp(1, 50_000);
        // A model that costs little can afford the samples that make the variance trustworthy.
        let by_cost = (200_000_000 / margin.cost().max(1) as u64).clamp(500, 10_000) as f64;
        let fewest = by_cost.min(target_cov.map_or(by_cost, |target| (2.0 / (target * target)).max(2000.0)));
        let mut proposal = self.proposal();
        let mut sums = Sums::default();
        let mut curve = Vec::new();
        let mut left = samples;
        let mut restarts = 0;
        while left > 0 {
            let count = (sums.samples as u64 / 5).max(fewest as u64 / 10).min(largest_batch).min(left);
            let (hits, weights) = self.sample(&proposal, count, &mut sums);
            left -= count;
            let may_restart = target_cov.is_some() && restarts < MOST_RESTARTS && left as f64 > 4.0 * sums.samples;
            if may_restart && weights.contains(&sums.heaviest.weight) && sums.has_outlier() {
                self.learn(&hits, &weights, &sums);
                proposal = self.proposal();
                sums = Sums::default();
                curve.clear();
                restarts += 1;
                continue;
            }
            let is_settled = sums.samples >= fewest && sums.effective() > FEW_WEIGHTS;
            let is_precise = is_settled && target_cov.is_some_and(|target| sums.cov() <= target);
            let is_due = curve.last().is_none_or(|last: &Progress| 10 * margin.calls.get() >= 11 * last.calls);
            if margin.problem.context.detailed && (is_due || is_precise || left == 0) {
                curve.extend(self.progress(&sums));
            }
            if is_precise {
                break;
            }
        }
        Estimate { sums, curve }
    }

    fn progress(&self, sums: &Sums) -> Option<Progress> {
        let has_estimate = sums.sum > 0.0 && sums.samples > 1.0;
        let found = has_estimate.then(|| self.margin.record(sums.probability(), sums.cov(), sums.interval()))?;
        Some(Progress { calls: found.calls, pf: found.pf?, interval: found.interval? })
    }
}

impl Estimate {
    pub fn record(self, margin: &Sampled, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        let sums = &self.sums;
        let undefined_share = sums.undefined_weight / sums.sum;
        if !margin.stops_when_undefined() {
            warnings.extend(undefined_counted(name, sums.undefined_samples, margin.problem.on_undefined));
        } else if undefined_share > 1e-3 {
            return margin.undefined_at(&sums.heaviest_undefined.point);
        } else if undefined_share > 1e-9 {
            let message = format!(
                "`{name}` is undefined far in the tails, with {} of the probability found, which includes it: {}.",
                brief(round_significant(undefined_share, 1)),
                margin.space.explain_undefined(margin.g, &sums.heaviest_undefined.point)
            );
            warnings.push(Warning::new("undefined", message));
        }
        let effective = sums.effective();
        if effective < FEW_WEIGHTS {
            let message = format!(
                "A few weights carry the estimate for `{name}`: they are worth {effective:.0} samples, so the interval may be too narrow. Sample more, or compare with `subset`."
            );
            warnings.push(Warning::new("few_weights", message));
        }
        if effective < TOO_FEW_WEIGHTS {
            let message = "too few samples carry the weight for an estimate. Sample more, or use `subset`.";
            return Assessment::failed(message, margin.calls.get());
        }
        let mut found = margin.record(sums.probability(), sums.cov(), sums.interval());
        found.effective_samples = Some(effective.round());
        found.convergence = margin.problem.context.detailed.then_some(self.curve);
        if effective < FEW_WEIGHTS {
            found.doubt_up_to(margin.pf_of(FEW_WEIGHTS_DOUBT * sums.probability()));
        }
        found
    }
}
