//! Importance sampling from a mixture over every region found, refined by cross-entropy (Rubinstein 1997).
//! The estimate uses only samples drawn after the last refinement, so it is unbiased.

use super::cloud::Cloud;
use super::explore::clusters;
use super::mixture::{self, Block, Component, Proposal};
use super::sampled::Sampled;
use super::sums::Sums;
use crate::message::message;
use crate::methods::reliability::undefined_counted;
use crate::numeric::math::round_significant;
use crate::results::{Assessment, Progress, Warning};

/// Under this many effective samples the variance is itself a guess.
pub const FEW_WEIGHTS: f64 = 50.0;
/// Under this many, so is the estimate.
const TOO_FEW_WEIGHTS: f64 = 5.0;
/// An estimate from few weights errs low far more often than high, and by up to about this factor.
const FEW_WEIGHTS_DOUBT: f64 = 3.0;
/// Rounds of refinement, if the weights settle.
const FEWEST_ROUNDS: usize = 3;
/// The same if they do not.
const MOST_ROUNDS: usize = 8;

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
        const SMALLEST_ROUND: u64 = 20;
        /// Of a round, which is held in memory.
        const MOST_COORDINATES: u64 = 4_000_000;
        let dimension = margin.dimension();
        let largest_round = (MOST_COORDINATES / dimension as u64).max(SMALLEST_ROUND);
        let mut learner = Self {
            margin,
            components,
            blocks,
            pool: Cloud::new(dimension),
            pool_weights: Vec::new(),
            round: round.clamp(SMALLEST_ROUND, largest_round),
            trial: Sums::default(),
        };
        learner.refine(budget);
        learner
    }

    fn refine(&mut self, budget: u64) {
        for index in 0..MOST_ROUNDS {
            let is_done = index >= FEWEST_ROUNDS && self.has_settled();
            if is_done || self.margin.calls.get() + self.round > budget || self.margin.is_cancelled() {
                break;
            }
            let mut sums = Sums::default();
            let (hits, weights) = self.sample(&self.proposal(), self.round, &mut sums);
            self.learn(&hits, &weights, &sums);
            self.trial = sums;
        }
    }

    /// Whether the last round was worth a fair share of its samples, or simply enough of them.
    fn has_settled(&self) -> bool {
        const FAIR_SHARE: f64 = 0.05;
        const ENOUGH: f64 = 100.0;
        self.trial.effective() > (FAIR_SHARE * self.round as f64).min(ENOUGH)
    }

    /// Takes in points of a region that the mixture has missed, and learns afresh.
    pub fn adopt(&mut self, missed: &Cloud, budget: u64) {
        /// Of the samples, at first.
        const NEW_SHARE: f64 = 0.4;
        let added = clusters::components(missed, &self.blocks);
        self.components = mixture::normalised(&self.components, 1.0 - NEW_SHARE);
        self.components.extend(mixture::normalised(&added, NEW_SHARE));
        // The old points would outvote the region that they lack.
        self.pool.coordinates.clear();
        self.pool_weights.clear();
        self.refine(budget);
    }

    /// The separate regions that the mixture stands for.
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

    /// The law to sample, as fitted so far.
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

    /// Refits the components to the pool, with the `hits` of a round added.
    fn learn(&mut self, hits: &Cloud, weights: &[f64], sums: &Sums) {
        /// Of expectation-maximisation.
        const STEPS: usize = 2;
        if sums.sum == 0.0 {
            return;
        }
        self.cover_outlier(sums);
        let Some(weights) = weights_for_fit(weights) else { return };
        self.pool.coordinates.extend(&hits.coordinates);
        self.pool_weights.extend(weights);
        self.drop_oldest();
        for _ in 0..STEPS {
            mixture::update(&mut self.components, &self.pool, &self.pool_weights, &self.blocks);
        }
    }

    /// One outsize weight marks a region that no component serves, and gets one of its own.
    fn cover_outlier(&mut self, sums: &Sums) {
        /// In more, a single point is mostly noise, and would serve its region no better.
        const MOST_DIMENSIONS: usize = 12;
        /// So that one point does not take over the mixture.
        const LARGEST_SHARE: f64 = 0.3;
        if sums.has_outlier() && self.margin.dimension() <= MOST_DIMENSIONS {
            let share = (sums.heaviest.weight / sums.sum).min(LARGEST_SHARE);
            self.components.push(Component::unit(sums.heaviest.point.clone(), share));
        }
    }

    /// Cuts the pool down to what one step can afford.
    fn drop_oldest(&mut self) {
        /// The operations that the densities of the points may take in one step.
        const MOST_WORK: usize = 150_000_000;
        /// However costly the mixture, so many points are kept.
        const FEWEST_POINTS: usize = 500;
        let affordable = (MOST_WORK / self.cost()).max(FEWEST_POINTS);
        let surplus = self.pool.len().saturating_sub(affordable);
        self.pool.coordinates.drain(..surplus * self.pool.dimension);
        self.pool_weights.drain(..surplus);
    }

    /// The samples before which the variance is not trusted. A model that costs little can afford more of them.
    fn fewest_samples(&self, target_cov: Option<f64>) -> f64 {
        /// The operations that they may take.
        const WORK: u64 = 200_000_000;
        const IF_COSTLY: u64 = 500;
        const IF_CHEAP: u64 = 10_000;
        /// A loose target lowers their number, but not below this.
        const IF_LOOSE: f64 = 2000.0;
        let by_cost = (WORK / self.margin.cost().max(1) as u64).clamp(IF_COSTLY, IF_CHEAP) as f64;
        let Some(target) = target_cov else { return by_cost };
        let by_target = (2.0 / (target * target)).max(IF_LOOSE);
        by_cost.min(by_target)
    }

    /// Samples until `target_cov`, or for `samples`.
    pub fn estimate(&mut self, samples: u64, target_cov: Option<f64>) -> Estimate {
        /// An outsize weight is learnt from, and the estimate begun afresh, at most so many times.
        const MOST_RESTARTS: usize = 3;
        /// A restart needs so many times the samples that it throws away to be left.
        const LEFT_FOR_A_RESTART: f64 = 4.0;
        /// Of a batch, which is held in memory.
        const MOST_COORDINATES: u64 = 1_000_000;
        const LARGEST_BATCH: u64 = 50_000;
        let margin = self.margin;
        let largest_batch = (MOST_COORDINATES / margin.dimension() as u64).clamp(1, LARGEST_BATCH);
        let fewest = self.fewest_samples(target_cov);

        let mut proposal = self.proposal();
        let mut sums = Sums::default();
        let mut curve = Vec::new();
        let mut left = samples;
        let mut restarts = 0;
        while left > 0 && !margin.is_cancelled() {
            // Batches grow with the samples, so that a stop comes soon after it is due.
            let wanted = (sums.samples as u64 / 5).max(fewest as u64 / 10);
            let count = wanted.min(largest_batch).min(left);
            let (hits, weights) = self.sample(&proposal, count, &mut sums);
            left -= count;

            let may_restart =
                target_cov.is_some() && restarts < MOST_RESTARTS && left as f64 > LEFT_FOR_A_RESTART * sums.samples;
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
            // The curve gets a point each time that the calls have grown by a tenth.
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
        if !has_estimate {
            return None;
        }
        let found = self.margin.record(sums.probability(), sums.cov(), sums.interval());
        Some(Progress { calls: found.calls, pf: found.pf?, interval: found.interval? })
    }
}

/// The weights of a round, capped (Ionides 2008) and scaled so that they sum to its worth in independent points.
/// `None` if they are worth nothing.
fn weights_for_fit(weights: &[f64]) -> Option<Vec<f64>> {
    let cap = weights.iter().sum::<f64>() / (weights.len() as f64).sqrt();
    let capped: Vec<f64> = weights.iter().map(|weight| weight.min(cap)).collect();
    let sum: f64 = capped.iter().sum();
    let squares: f64 = capped.iter().map(|weight| weight * weight).sum();
    let scale = sum / squares;
    scale.is_finite().then(|| capped.into_iter().map(|weight| weight * scale).collect())
}

impl Estimate {
    /// Its result, for the limit state `name`.
    pub fn record(&self, margin: &Sampled, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        /// Under "stop", the share of the probability that may be undefined without stopping the run.
        const TOLERATED_UNDEFINED: f64 = 1e-3;
        /// A smaller share is not even mentioned.
        const NEGLIGIBLE_UNDEFINED: f64 = 1e-9;
        let sums = &self.sums;
        let undefined_share = sums.undefined_weight / sums.sum;
        if !margin.stops_when_undefined() {
            warnings.extend(undefined_counted(name, sums.undefined_samples, margin.problem.on_undefined));
        } else if undefined_share > TOLERATED_UNDEFINED {
            return margin.undefined_at(&sums.heaviest_undefined.point);
        } else if undefined_share > NEGLIGIBLE_UNDEFINED {
            let share = round_significant(undefined_share, 1);
            let cause = margin.expression.explain_undefined(&sums.heaviest_undefined.point);
            let message = message!("importance-undefined-in-tails", name = name, share = share, cause = cause);
            warnings.push(Warning::new("undefined", message));
        }

        let effective = sums.effective();
        if effective < FEW_WEIGHTS {
            let message = message!("importance-few-weights", name = name, count = effective.round_ties_even() as u64);
            warnings.push(Warning::new("few_weights", message));
        }
        if effective < TOO_FEW_WEIGHTS {
            return Assessment::failed(message!("importance-too-few-weights"), margin.calls.get());
        }

        let mut found = margin.record(sums.probability(), sums.cov(), sums.interval());
        found.effective_samples = Some(effective.round());
        found.convergence = margin.problem.context.detailed.then(|| self.curve.clone());
        if effective < FEW_WEIGHTS {
            found.doubt_up_to(margin.pf_of(FEW_WEIGHTS_DOUBT * sums.probability()));
        }
        found
    }
}
