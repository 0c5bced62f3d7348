//! Independent inputs, where those of a block share one law of a few humps: a bulk, and spikes that are rare for each
//! input but likely for the block. It serves any choice of a few large ones among many, whatever their number.

use std::sync::Arc;

use super::picks::Picks;
use super::shrink::{denoised, mean_of};
use super::{Block, Weighted, to_shares, widened_std};
use crate::numeric::linear::{add_to, dot, plus};
use crate::numeric::math::{ln, square};
use crate::numeric::{kernels, sorting};

/// A hump that fewer samples than this share hold, in any of the block's inputs, is dropped.
const RAREST_HUMP: f64 = 0.01;
/// A spike ends abruptly on one side, and a narrower law would give its other side large weights.
const NARROWEST_HUMP: f64 = 0.45;
/// The values are fitted in bins of this width, out to so many standard deviations.
const BIN_WIDTH: f64 = 0.1;
const REACH: f64 = 16.0;
/// Of expectation-maximisation, in one fit.
const STEPS: usize = 40;

/// A normal law for one input, which it follows with the probability `share`.
#[derive(Clone, Copy)]
struct Hump {
    share: f64,
    mean: f64,
    std: f64,
}

/// The inputs of a block, and the law that they share.
#[derive(Clone)]
struct Tied {
    positions: Arc<[usize]>,
    /// The bulk comes first.
    humps: Vec<Hump>,
}

#[derive(Clone)]
pub struct Product {
    /// Of the inputs outside the blocks, whose standard deviation is 1; zero for the others.
    mean: Vec<f64>,
    blocks: Vec<Tied>,
}

impl Hump {
    /// The logarithm of its share over its standard deviation.
    fn ln_height(self) -> f64 {
        ln(self.share / self.std)
    }
}

impl Tied {
    /// The bulk takes the share that the `spikes` leave.
    fn new(block: &Block, centre: f64, spikes: Vec<Hump>) -> Self {
        let in_spikes: f64 = spikes.iter().map(|spike| spike.share).sum();
        let mut humps = vec![Hump { share: 1.0 - in_spikes, mean: centre, std: 1.0 }];
        humps.extend(spikes);
        Self { positions: block.as_slice().into(), humps }
    }

    /// With spikes on both sides, near and far.
    fn undecided(block: &Block) -> Self {
        const SPIKE_MEANS: [f64; 4] = [-5.0, -3.0, 3.0, 5.0];
        /// The inputs of the block that each spike holds, on average.
        const INPUTS_A_SPIKE: f64 = 0.2;
        let share = INPUTS_A_SPIKE / block.len() as f64;
        Self::new(block, 0.0, SPIKE_MEANS.map(|mean| Hump { share, mean, std: 1.0 }).to_vec())
    }

    /// With the bulk at the median of the block's coordinates in `centre`, and a spike on each side that has outliers.
    fn around(block: &Block, centre: &[f64]) -> Self {
        /// A coordinate this far from the median is an outlier.
        const APART: f64 = 1.0;
        /// A centre is on the edge of its region, whose points lie a little farther out.
        const OVERSHOOT: f64 = 0.2;
        const SPIKE_STD: f64 = 0.7;
        let mut values: Vec<f64> = block.iter().map(|position| centre[*position]).collect();
        sorting::sort_numbers(&mut values);
        let middle = values[values.len() / 2];
        let mut spikes = Vec::new();
        for side in [-1.0, 1.0] {
            let apart: Vec<f64> = values.iter().copied().filter(|x| side * (x - middle) > APART).collect();
            if !apart.is_empty() {
                let mean = apart.iter().sum::<f64>() / apart.len() as f64 + OVERSHOOT * side;
                spikes.push(Hump { share: apart.len() as f64 / values.len() as f64, mean, std: SPIKE_STD });
            }
        }
        Self::new(block, middle, spikes)
    }

    /// Its inputs' part in the mean squared distance of the centres from the origin.
    fn reach(&self) -> f64 {
        let of_one: f64 = self.humps.iter().map(|hump| hump.share * square(hump.mean)).sum();
        self.positions.len() as f64 * of_one
    }

    fn widen(&mut self) {
        /// The more inputs a hump holds, the less it can be widened; under so many, it is widened in full.
        const FEW_INPUTS: f64 = 4.0;
        let size = self.positions.len() as f64;
        for hump in &mut self.humps {
            let inputs = hump.share * size;
            hump.std = if inputs < FEW_INPUTS { widened_std(hump.std) } else { hump.std * (1.0 + 0.5 / inputs.sqrt()) };
        }
    }

    /// The hump for one input, by a uniform number.
    fn pick(&self, uniform: f64) -> &Hump {
        let mut left = uniform;
        for hump in &self.humps {
            left -= hump.share;
            if left < 0.0 {
                return hump;
            }
        }
        &self.humps[0]
    }

    fn normalise(&mut self) {
        let total: f64 = self.humps.iter().map(|hump| hump.share).sum();
        for hump in &mut self.humps {
            hump.share /= total;
        }
    }

    #[inline(always)]
    fn ln_ratio(&self, u: &[f64]) -> f64 {
        /// The inputs that go through the vector kernels at once.
        const TOGETHER: usize = 128;
        /// Below the exponent at which a double overflows.
        const LARGEST_EXPONENT: f64 = 700.0;
        let mut total = 0.0;
        for positions in self.positions.chunks(TOGETHER) {
            let mut values = [0.0; TOGETHER];
            let values = &mut values[..positions.len()];
            for (value, position) in values.iter_mut().zip(positions) {
                *value = u[*position];
            }
            let mut ratios = [f64::MIN_POSITIVE; TOGETHER];
            for hump in &self.humps {
                let height = hump.share / hump.std;
                let precision = 1.0 / (hump.std * hump.std);
                for (ratio, x) in ratios.iter_mut().zip(&*values) {
                    let exponent = 0.5 * (x * x - precision * square(x - hump.mean));
                    *ratio += height * kernels::exp(exponent.min(LARGEST_EXPONENT));
                }
            }
            for (value, ratio) in values.iter_mut().zip(&ratios) {
                *value = kernels::ln(*ratio);
            }
            total += dot(values, &[1.0; TOGETHER]);
        }
        total
    }

    /// Each bin that holds a value: the mean of its values, and their share.
    fn bins(&self, points: &Weighted) -> Vec<(f64, f64)> {
        let count = (2.0 * REACH / BIN_WIDTH) as usize;
        let mut bins = vec![(0.0, 0.0); count];
        for (u, weight) in points {
            for x in self.positions.iter().map(|position| u[*position]) {
                let index = (((x + REACH) / BIN_WIDTH) as usize).min(count - 1);
                let (sum, total_weight) = &mut bins[index];
                *sum += weight * x;
                *total_weight += weight;
            }
        }
        let filled = bins.into_iter().filter(|(_, weight)| *weight > 0.0);
        filled.map(|(sum, weight)| (sum / weight, weight / self.positions.len() as f64)).collect()
    }

    /// One step of expectation-maximisation on bins that are worth `values` independent values.
    fn step(&mut self, bins: &[(f64, f64)], values: f64) {
        /// A hump's present mean and variance count for so many values.
        const INERTIA: f64 = 2.0;
        /// It keeps the logarithm of a share finite.
        const LEAST_SHARE: f64 = 1e-12;
        let heights: Vec<f64> = self.humps.iter().map(|hump| hump.ln_height()).collect();
        // For each hump: its share, and the first two moments about its present mean.
        let mut sums = vec![[0.0; 3]; self.humps.len()];
        let mut shares = vec![0.0; self.humps.len()];
        for (x, weight) in bins {
            for ((share, hump), height) in shares.iter_mut().zip(&self.humps).zip(&heights) {
                *share = height - 0.5 * square((x - hump.mean) / hump.std);
            }
            to_shares(&mut shares);
            for ((sums, hump), share) in sums.iter_mut().zip(&self.humps).zip(&shares) {
                let offset = x - hump.mean;
                add_to(sums, weight * share, &[1.0, offset, offset * offset]);
            }
        }
        let prior = INERTIA / values;
        for (hump, [share, first, second]) in self.humps.iter_mut().zip(sums) {
            let shift = first / (share + prior);
            let variance = (second + prior) / (share + prior) - shift * shift;
            hump.share = share.max(LEAST_SHARE);
            hump.mean += shift;
            hump.std = variance.sqrt().max(NARROWEST_HUMP);
        }
    }

    fn refit(&mut self, points: &Weighted, evidence: f64) {
        let size = self.positions.len() as f64;
        let bins = self.bins(points);
        for _ in 0..STEPS {
            self.step(&bins, evidence * size);
        }
        sorting::sort_by(&mut self.humps, |a, b| b.share.total_cmp(&a.share));
        self.humps.retain(|hump| hump.share * size > RAREST_HUMP);
        self.normalise();
    }
}

impl Product {
    /// Of its density at one point, in elementary operations for each input.
    pub const INPUT_COST: usize = 20;

    /// With spikes on both sides, near and far, for a fit to choose from.
    pub fn undecided(dimension: usize, blocks: &[Block]) -> Self {
        Self { mean: vec![0.0; dimension], blocks: blocks.iter().map(Tied::undecided).collect() }
    }

    /// Over `centre` and all the points that it gives when the inputs of a block change places.
    pub fn around(centre: &[f64], blocks: &[Block]) -> Self {
        let mut mean = centre.to_vec();
        let mut tied = Vec::new();
        for block in blocks {
            tied.push(Tied::around(block, &mean));
            for position in block {
                mean[*position] = 0.0;
            }
        }
        Self { mean, blocks: tied }
    }

    /// The mean squared distance of its centres from the origin.
    pub fn reach(&self) -> f64 {
        dot(&self.mean, &self.mean) + self.blocks.iter().map(Tied::reach).sum::<f64>()
    }

    /// Its defensive twin.
    pub fn widened(&self) -> Self {
        let mut twin = self.clone();
        for block in &mut twin.blocks {
            block.widen();
        }
        twin
    }

    /// Turns a standard normal point into a sample of this law.
    pub fn transform(&self, z: &mut [f64], picks: &mut Picks) {
        add_to(z, 1.0, &self.mean);
        for block in &self.blocks {
            for position in block.positions.iter() {
                let hump = block.pick(picks.uniform());
                z[*position] = hump.mean + hump.std * z[*position];
            }
        }
    }

    /// The logarithm of its density over the standard one.
    #[inline(always)]
    pub fn ln_ratio(&self, u: &[f64]) -> f64 {
        let mut total = dot(&self.mean, u) - 0.5 * dot(&self.mean, &self.mean);
        for block in &self.blocks {
            total += block.ln_ratio(u);
        }
        total
    }

    /// The weights sum to 1.
    pub fn refit(&mut self, points: &Weighted, evidence: f64) {
        let mut is_free = vec![true; self.mean.len()];
        for block in &mut self.blocks {
            block.refit(points, evidence);
            for position in block.positions.iter() {
                is_free[*position] = false;
            }
        }
        let free: Vec<usize> = (0..is_free.len()).filter(|position| is_free[*position]).collect();
        let of_free = |values: &[f64]| free.iter().map(|position| values[*position]).collect::<Vec<f64>>();
        let from = of_free(&self.mean);
        let observed = plus(&of_free(&mean_of(points)), -1.0, &from);
        let shifts = denoised(&observed, &from, free.len() as f64 / evidence, &[]);
        for (position, shift) in free.iter().zip(shifts) {
            self.mean[*position] += shift;
        }
    }
}
