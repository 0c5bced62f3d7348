//! The Markov chains that fill a level, by adaptive conditional sampling (Papaioannou and others 2015).

use crate::methods::rare::cloud::Cloud;
use crate::methods::rare::sampled::{Outcome, Sampled};
use crate::numeric::math::exp;

/// The scale of the first moves, as a share of the seeds' spread.
pub const FIRST_SCALE: f64 = 0.6;
const LEAST_SCALE: f64 = 1e-4;
const LARGEST_SCALE: f64 = 10.0;
/// Chains mix best when about this share of their moves is accepted.
const BEST_ACCEPTANCE: f64 = 0.44;

/// A move of one coordinate that leaves the standard normal law as it is: u' = correlation u + sigma z.
#[derive(Clone, Copy)]
pub struct Stride {
    sigma: f64,
    correlation: f64,
}

impl Stride {
    /// `sigma` is at most 1.
    pub fn new(sigma: f64) -> Self {
        Self { sigma, correlation: (1.0 - sigma * sigma).sqrt() }
    }
}

/// Turns standard normal `noise` into the point that a chain at `from` tries next.
pub fn propose(from: &[f64], noise: &mut [f64], stride_of: impl Fn(usize) -> Stride) {
    for (input, (z, u)) in noise.iter_mut().zip(from).enumerate() {
        let stride = stride_of(input);
        *z = stride.correlation * u + stride.sigma * *z;
    }
}

/// The samples of one level.
pub struct Population {
    pub cloud: Cloud,
    pub outcomes: Vec<Outcome>,
    /// For each sample, the one in the first level from which it descends.
    pub ancestors: Vec<u32>,
}

impl Population {
    /// The first level, of independent samples.
    pub fn draw(margin: &Sampled, samples: usize) -> Self {
        let cloud = margin.draw(samples);
        let outcomes = margin.evaluate(&cloud);
        Self { cloud, outcomes, ancestors: (0..samples as u32).collect() }
    }

    fn len(&self) -> usize {
        self.outcomes.len()
    }

    fn select(&self, indices: &[usize]) -> Self {
        Self {
            cloud: self.cloud.select(indices.iter().copied()),
            outcomes: indices.iter().map(|index| self.outcomes[*index]).collect(),
            ancestors: indices.iter().map(|index| self.ancestors[*index]).collect(),
        }
    }

    /// Becomes the next level, by chains from `seeds` that stay under `limit`. It adapts the `scale` of their moves,
    /// and gives the share that were accepted.
    pub fn regrow(&mut self, margin: &Sampled, mut seeds: Vec<usize>, limit: f64, scale: &mut f64) -> f64 {
        let samples = self.len();
        let chains = seeds.len();
        // The last round of moves may serve only some chains, which must be a fair pick.
        for index in (1..chains).rev() {
            seeds.swap(index, margin.picks.borrow_mut().below(index + 1));
        }
        *self = self.select(&seeds);
        let spreads = spreads_of(&self.cloud);
        self.cloud.coordinates.reserve((samples - chains) * margin.dimension());

        let mut all_accepted = 0;
        let mut round = 0;
        while self.len() < samples {
            let first = self.len() - chains;
            let count = chains.min(samples - self.len());
            let strides: Vec<Stride> = spreads.iter().map(|spread| Stride::new((*scale * spread).min(1.0))).collect();
            let accepted = self.move_chains(margin, first, count, &strides, limit);
            all_accepted += accepted;
            round += 1;
            *scale = adapted(*scale, accepted as f64 / count as f64, chains, round);
        }
        all_accepted as f64 / (samples - chains) as f64
    }

    /// Appends the next state of the `count` chains whose states start at `first`. Gives how many moved.
    fn move_chains(&mut self, margin: &Sampled, first: usize, count: usize, strides: &[Stride], limit: f64) -> usize {
        let mut moves = margin.draw(count);
        for (chain, noise) in moves.points_mut().enumerate() {
            propose(self.cloud.point(first + chain), noise, |input| strides[input]);
        }
        let mut accepted = 0;
        for (chain, outcome) in margin.evaluate(&moves).into_iter().enumerate() {
            let state = first + chain;
            if outcome.depth <= limit {
                accepted += 1;
                self.cloud.push(moves.point(chain));
                self.outcomes.push(outcome);
            } else {
                self.cloud.push_again(state);
                self.outcomes.push(self.outcomes[state]);
            }
            self.ancestors.push(self.ancestors[state]);
        }
        accepted
    }
}

/// The scale after a `round` of moves, counted from 1, of which the share `acceptance` was accepted.
fn adapted(scale: f64, acceptance: f64, chains: usize, round: u32) -> f64 {
    /// The share is noisy with few chains, so the gain grows with them: it is 1 at so many.
    const CHAINS_AT_UNIT_GAIN: f64 = 20.0;
    const LARGEST_GAIN: f64 = 2.0;
    let gain = (chains as f64 / CHAINS_AT_UNIT_GAIN).min(LARGEST_GAIN) / f64::from(round).sqrt();
    (scale * exp(gain * (acceptance - BEST_ACCEPTANCE))).clamp(LEAST_SCALE, LARGEST_SCALE)
}

/// Each input's standard deviation among the seeds, which sets the size of its moves.
fn spreads_of(seeds: &Cloud) -> Vec<f64> {
    /// Fewer say too little of a spread.
    const FEWEST_SEEDS: usize = 20;
    /// Chains move even if all their seeds are one point.
    const LEAST_VARIANCE: f64 = 1e-6;
    if seeds.len() < FEWEST_SEEDS {
        return vec![1.0; seeds.dimension];
    }
    let mut moments = vec![[0.0; 2]; seeds.dimension];
    for point in seeds.points() {
        for ([sum, squares], u) in moments.iter_mut().zip(point) {
            *sum += u;
            *squares += u * u;
        }
    }
    let count = seeds.len() as f64;
    let variance = |[sum, squares]: [f64; 2]| (squares - sum * sum / count) / (count - 1.0);
    moments.into_iter().map(|sums| variance(sums).max(LEAST_VARIANCE).sqrt()).collect()
}
