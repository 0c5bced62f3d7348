//! Independent inputs, where those of a block share one law of a few humps: a bulk, and spikes that are rare for each
//! input but likely for the block. It serves any choice of a few large ones among many, whatever their number.

use std::sync::Arc;

use super::shrink::{denoised, mean_of};
use super::{Block, Picks, Weighted, to_shares, widened_std};
use crate::numeric::kernels;
use crate::numeric::linear::{add_to, dot, plus};
use crate::numeric::math::{ln, square};

/// A hump that fewer samples than this share hold, in any of the block's inputs, is dropped.
const RAREST_HUMP: f64 = 0.01;
/// A spike ends abruptly on one side, and a narrower law would give its other side large weights.
const NARROWEST_HUMP: f64 = 0.45;
/// The values are fitted in bins of this width, out to so many standard deviations.
const BIN_WIDTH: f64 = 0.1;
const REACH: f64 = 16.0;
const STEPS: usize = 40;

#[derive(Clone, Copy)]
struct Hump {
    share: f64,
    mean: f64,
    std: f64,
}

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
        let bulk = Hump { share: 1.0 - spikes.iter().map(|spike| spike.share).sum::<f64>(), mean: centre, std: 1.0 };
        Self { positions: block.as_slice().into(), humps: [bulk].into_iter().chain(spikes).collect() }
    }

    fn normalise(&mut self) {
        let total: f64 = self.humps.iter().map(|hump| hump.share).sum();
        for hump in &mut self.humps {
            hump.share /= total;
        }
    }

    #[inline(always)]
    fn ln_ratio(&self, u: &[f64]) -> f64 {
        const TOGETHER: usize = 128;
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
                    *ratio += height * kernels::exp((0.5 * (x * x - precision * square(x - hump.mean))).min(700.0));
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
                let bin = &mut bins[(((x + REACH) / BIN_WIDTH) as usize).min(count - 1)];
                bin.0 += weight * x;
                bin.1 += weight;
            }
        }
        let filled = bins.into_iter().filter(|(_, weight)| *weight > 0.0);
        filled.map(|(sum, weight)| (sum / weight, weight / self.positions.len() as f64)).collect()
    }

    /// One step of expectation-maximisation on bins that are worth `values` independent values.
    fn step(&mut self, bins: &[(f64, f64)], values: f64) {
        /// A hump's present mean and variance count for so many values.
        const INERTIA: f64 = 2.0;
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
            *hump = Hump { share: share.max(1e-12), mean: hump.mean + shift, std: variance.sqrt().max(NARROWEST_HUMP) };
        }
    }

    fn refit(&mut self, points: &Weighted, evidence: f64) {
        let size = self.positions.len() as f64;
        let bins = self.bins(points);
        for _ in 0..STEPS {
            self.step(&bins, evidence * size);
        }
        self.humps.sort_by(|a, b| b.share.total_cmp(&a.share));
        self.humps.retain(|hump| hump.share * size > RAREST_HUMP);
        self.normalise();
    }
}

impl Product {
    /// With spikes on both sides, near and far, for a fit to choose from.
    pub fn undecided(dimension: usize, blocks: &[Block]) -> Self {
        let tied = |block: &Block| {
            let share = 0.2 / block.len() as f64;
            Tied::new(block, 0.0, [-5.0, -3.0, 3.0, 5.0].map(|mean| Hump { share, mean, std: 1.0 }).to_vec())
        };
        Self { mean: vec![0.0; dimension], blocks: blocks.iter().map(tied).collect() }
    }

    /// Over `centre` and all the points that it gives when the inputs of a block change places.
    pub fn around(centre: &[f64], blocks: &[Block]) -> Self {
        let mut mean = centre.to_vec();
        let mut tied = Vec::new();
        for block in blocks {
            let mut values: Vec<f64> = block.iter().map(|position| std::mem::take(&mut mean[*position])).collect();
            values.sort_by(f64::total_cmp);
            let middle = values[values.len() / 2];
            let mut spikes = Vec::new();
            for side in [-1.0, 1.0] {
                let apart: Vec<f64> = values.iter().copied().filter(|x| side * (x - middle) > 1.0).collect();
                if !apart.is_empty() {
                    let mean = apart.iter().sum::<f64>() / apart.len() as f64 + 0.2 * side;
                    spikes.push(Hump { share: apart.len() as f64 / values.len() as f64, mean, std: 0.7 });
                }
            }
            tied.push(Tied::new(block, middle, spikes));
        }
        Self { mean, blocks: tied }
    }

    pub fn reach(&self) -> f64 {
        let of_block = |block: &Tied| {
            block.positions.len() as f64 * block.humps.iter().map(|hump| hump.share * square(hump.mean)).sum::<f64>()
        };
        dot(&self.mean, &self.mean) + self.blocks.iter().map(of_block).sum::<f64>()
    }

    pub fn widened(&self) -> Self {
        let mut twin = self.clone();
        for block in &mut twin.blocks {
            let size = block.positions.len() as f64;
            for hump in &mut block.humps {
                // The more inputs a hump holds, the less it can be widened.
                let inputs = hump.share * size;
                hump.std = if inputs < 4.0 { widened_std(hump.std) } else { hump.std * (1.0 + 0.5 / inputs.sqrt()) };
            }
        }
        twin
    }

    pub fn transform(&self, z: &mut [f64], picks: &mut Picks) {
        add_to(z, 1.0, &self.mean);
        for block in &self.blocks {
            for position in block.positions.iter() {
                let mut left = picks.uniform();
                let picked = block.humps.iter().find(|hump| {
                    left -= hump.share;
                    left < 0.0
                });
                let hump = picked.unwrap_or(&block.humps[0]);
                z[*position] = hump.mean + hump.std * z[*position];
            }
        }
    }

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
        let shift = plus(&of_free(&mean_of(points)), -1.0, &from);
        for (position, shift) in free.iter().zip(denoised(&shift, &from, free.len() as f64 / evidence, &[])) {
            self.mean[*position] += shift;
        }
    }
}
