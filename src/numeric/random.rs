//! ChaCha8 streams addressed by seed, name and position, so that a draw depends on nothing else.

use std::convert::Infallible;

use rand::{Rng, RngExt, SeedableRng, TryRng};
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

use super::simd::vectorised;
use super::{chacha, normal};

#[derive(Clone)]
pub struct Stream {
    key: [u8; 32],
    branch: u64,
    /// The number of the next draw.
    draw: u64,
    /// For single draws; made when first needed, and dropped when a whole column has been drawn past it.
    generator: Option<Box<ChaCha8Rng>>,
}

/// (m + 1/2) / 2^52 for the top 52 bits m: never 0 or 1, and 1 - u is exact too.
#[inline(always)]
pub fn to_uniform(bits: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | bits >> 12) - (1.0 - 0.5 * f64::EPSILON)
}

/// Lets rand make choices with a stream. Each word takes one draw.
impl TryRng for Stream {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.bits() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.bits())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for chunk in bytes.chunks_mut(8) {
            chunk.copy_from_slice(&self.bits().to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}

impl Stream {
    /// The key is the SHA-256 digest of the seed (8 bytes, little-endian) followed by the name.
    pub fn new(seed: u64, name: &str) -> Self {
        let key = Sha256::new().chain_update(seed.to_le_bytes()).chain_update(name).finalize();
        Self { key: key.into(), branch: 0, draw: 0, generator: None }
    }

    /// Numbered stream `branch` under the same key, about to give its draw number `draw`.
    pub fn at(&self, branch: u64, draw: u64) -> Self {
        Self { key: self.key, branch, draw, generator: None }
    }

    /// The same stream, about to give its draw number `draw`.
    pub fn skipped_to(&self, draw: u64) -> Self {
        self.at(self.branch, draw)
    }

    /// The next draw, as it comes.
    pub fn bits(&mut self) -> u64 {
        let generator = self.generator.get_or_insert_with(|| {
            let mut generator = Box::new(ChaCha8Rng::from_seed(self.key));
            generator.set_stream(self.branch);
            generator.set_word_pos(2 * u128::from(self.draw));
            generator
        });
        self.draw += 1;
        generator.next_u64()
    }

    /// Strictly between 0 and 1.
    pub fn uniform(&mut self) -> f64 {
        to_uniform(self.bits())
    }

    pub fn normal(&mut self) -> f64 {
        normal::quantile(self.uniform())
    }

    /// A whole number from 0 to `count` - 1.
    pub fn below(&mut self, count: usize) -> usize {
        // In 64 bits, so that the pick is the same on every machine. It is (bits * count) >> 64, but for a chance of
        // count / 2^64 that rand takes a second draw to correct its bias.
        self.random_range(0..count.max(1) as u64) as usize
    }

    /// The same values as so many calls of `uniform`.
    pub fn fill_uniform(&mut self, out: &mut [f64]) {
        // Single draws up to the start of a block, and after the last whole column.
        let (head, rest) = out.split_at_mut(out.len().min((self.draw.wrapping_neg() % 8) as usize));
        head.fill_with(|| self.uniform());
        let whole = rest.len() - rest.len() % (8 * chacha::BLOCKS);
        for column in rest[..whole].as_chunks_mut().0.as_chunks_mut().0 {
            vectorised(
                #[inline(always)]
                || chacha::fill(&self.key, self.branch, self.draw / 8, column, to_uniform),
            );
            self.draw += 8 * chacha::BLOCKS as u64;
            self.generator = None;
        }
        rest[whole..].fill_with(|| self.uniform());
    }

    /// The same values as so many calls of `normal`.
    pub fn fill_normal(&mut self, out: &mut [f64]) {
        let mut uniforms = [0.0; 256];
        for chunk in out.chunks_mut(uniforms.len()) {
            let uniforms = &mut uniforms[..chunk.len()];
            self.fill_uniform(uniforms);
            vectorised(
                #[inline(always)]
                || normal::quantiles(chunk, uniforms),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draw_depends_on_its_position_and_not_on_the_way_there() {
        let stream = Stream::new(7, "R");
        let mut all = [0.0; 1000];
        stream.at(3, 0).fill_uniform(&mut all);
        for position in [0, 1, 31, 32, 257, 999] {
            assert_eq!(stream.at(3, position).uniform(), all[position as usize]);
        }
        assert_ne!(stream.at(2, 0).uniform(), all[0]);
    }

    #[test]
    fn columns_have_the_words_of_rand_chacha_also_where_the_counter_carries() {
        for first in [0, 3, (8 << 32) - 100, 9_999_999_999_999] {
            let mut column = Stream::new(7, "R").at(5 << 32 | 1, first);
            let mut single = Stream::new(7, "R").at(5 << 32 | 1, first);
            let mut all = [0.0; 1100];
            for half in all.chunks_mut(550) {
                column.fill_uniform(half);
            }
            assert!(all.iter().all(|u| *u == single.uniform()));
        }
    }

    #[test]
    fn a_pick_is_the_high_word_of_one_draw_times_the_count() {
        let mut picks = Stream::new(7, "picks");
        let mut words = picks.clone();
        for count in [0, 1, 2, 3, 7, 96, 1000, 65_537, 100_000_000, u32::MAX as usize] {
            for _ in 0..1000 {
                let expected = (u128::from(words.bits()) * count as u128) >> 64;
                assert_eq!(picks.below(count) as u128, expected);
            }
        }
        assert_eq!(picks.bits(), words.bits());
    }

    #[test]
    fn uniforms_are_symmetric_and_never_reach_the_ends() {
        assert!(to_uniform(0) > 0.0);
        assert_eq!(1.0 - to_uniform(u64::MAX), to_uniform(0));
    }
}
