//! Random choices among the parts of a mixture.

use crate::numeric::random::to_uniform;

/// Uniform numbers for one sample's choices, from one draw, so that samples can be made on any thread.
/// It is Steele, Lea and Flood's SplitMix (2014).
pub struct Picks(pub u64);

impl Picks {
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        to_uniform(mixed ^ (mixed >> 31))
    }

    /// A position among rising `sums` of probabilities.
    pub fn among(&mut self, sums: &[f64]) -> usize {
        let pick = self.uniform();
        sums.partition_point(|sum| *sum < pick).min(sums.len() - 1)
    }
}

pub fn running_sums(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = Vec::new();
    let mut sum = 0.0;
    for weight in weights {
        sum += weight;
        sums.push(sum);
    }
    sums
}
