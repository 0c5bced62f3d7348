//! Latin hypercubes and Sobol' points, randomised so that independent replicates give an interval. Neither is
//! stored: any point follows from its number.

use std::ops::Range;
use std::sync::LazyLock;

use sobol::Sobol;
use sobol::params::JoeKuoD6;

use super::tally::{Cursor, Points};
use crate::numeric::random::{Stream, to_uniform};

/// The independent randomisations among which the samples are split.
pub const REPLICATES: u64 = 16;
/// Inputs after this many get independent draws instead of Sobol' points.
const SOBOL_DIMENSIONS: usize = 1000;
/// Keeps the draws that serve as keys apart from those that serve as samples.
const KEYS_FROM: u64 = 1 << 62;

/// Joe and Kuo's direction numbers (2008).
static DIRECTIONS: LazyLock<Vec<Vec<u64>>> =
    LazyLock::new(|| Sobol::<u64>::init_direction_vals(SOBOL_DIMENSIONS, 64, &JoeKuoD6::standard()));

/// The part of `samples` that falls to a replicate. The last ones take the remainder.
pub fn share_of_replicate(samples: u64, replicate: u64) -> u64 {
    (samples + replicate) / REPLICATES
}

/// Those of one randomisation. Each `piece` of a sequence has its own.
fn keys(stream: &Stream, piece: u64) -> [u64; 4] {
    let mut source = stream.skipped_to(KEYS_FROM + 4 * piece);
    std::array::from_fn(|_| source.bits())
}

/// One stream an input.
pub struct ScrambledSobol(pub Vec<Stream>);

/// Owen's nested scrambling by a hash in which each digit depends only on those before it (Laine and Karras 2011).
fn scrambled(digits: u64, keys: &[u64; 4]) -> u64 {
    let mut x = digits.reverse_bits();
    for (pair, even) in keys.chunks(2).zip([0x9e37_79b9_7f4a_7c16u64, 0xbf58_476d_1ce4_e5ba]) {
        x ^= x.wrapping_mul(even);
        x = x.wrapping_add(pair[0]).wrapping_mul(pair[1] | 1);
        x ^= x.wrapping_mul(even.rotate_left(17) << 1);
    }
    x.reverse_bits()
}

impl Points for ScrambledSobol {
    fn dimension(&self) -> usize {
        self.0.len()
    }

    fn cursor(&self, input: usize, first: u64) -> Cursor<'_> {
        let Some(directions) = DIRECTIONS.get(input) else { return self.0.cursor(input, first) };
        let keys = keys(&self.0[input], 0);
        let gray = first ^ first >> 1;
        let mut index = first;
        let mut digits = (0..64).filter(|bit| gray >> bit & 1 == 1).fold(0, |digits, bit| digits ^ directions[bit]);
        Box::new(move |column| {
            for u in column {
                *u = to_uniform(scrambled(digits, &keys));
                digits ^= directions[index.trailing_ones() as usize];
                index += 1;
            }
        })
    }
}

/// A hypercube of `size` samples, then others that each double the total.
pub struct LatinHypercubes {
    pub streams: Vec<Stream>,
    pub size: u64,
}

/// One hypercube of a sequence, for one input.
struct Cube {
    samples: Range<u64>,
    keys: [u64; 4],
}

impl LatinHypercubes {
    /// The one that holds the sample numbered `index`.
    fn cube_of(&self, stream: &Stream, index: u64) -> Cube {
        let piece = (index / self.size).checked_ilog2().map_or(0, |doublings| doublings + 1);
        let start = if piece == 0 { 0 } else { self.size << (piece - 1) };
        let end = self.size << piece;
        Cube { samples: start..end, keys: keys(stream, piece.into()) }
    }
}

/// A keyed permutation of 0..size: a bijection on the next power of two, repeated until it lands in range.
fn permuted(mut x: u64, size: u64, keys: &[u64; 4]) -> u64 {
    let mask = size.next_power_of_two() - 1;
    let half = mask.count_ones().div_ceil(2).max(1);
    loop {
        for key in keys {
            x = x.wrapping_mul(key >> 20 | 1).wrapping_add(*key) & mask;
            x ^= x >> half;
        }
        if x < size {
            // A last rotation makes every stratum exactly as likely for every sample.
            return (x + keys[0].rotate_left(29) % size) % size;
        }
    }
}

impl Points for LatinHypercubes {
    fn dimension(&self) -> usize {
        self.streams.len()
    }

    fn cursor(&self, input: usize, first: u64) -> Cursor<'_> {
        let stream = &self.streams[input];
        let mut index = first;
        let mut jitter = stream.skipped_to(first);
        let mut cube = Cube { samples: 0..0, keys: [0; 4] };
        Box::new(move |column| {
            jitter.fill_uniform(column);
            for u in column {
                if !cube.samples.contains(&index) {
                    cube = self.cube_of(stream, index);
                }
                let size = cube.samples.end - cube.samples.start;
                let stratum = permuted(index - cube.samples.start, size, &cube.keys);
                *u = ((stratum as f64 + *u) / size as f64).min(1f64.next_down());
                index += 1;
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::sorting::sort_by_key;

    fn column(points: &dyn Points, input: usize, samples: Range<u64>) -> Vec<f64> {
        let mut values = vec![0.0; (samples.end - samples.start) as usize];
        points.cursor(input, samples.start)(&mut values);
        values
    }

    fn fills_every_cell(cells: impl Iterator<Item = usize>) -> bool {
        let mut cells: Vec<usize> = cells.collect();
        sort_by_key(&mut cells, |cell| *cell);
        cells.iter().enumerate().all(|(index, cell)| index == *cell)
    }

    #[test]
    fn each_hypercube_has_one_sample_in_each_stratum() {
        let cubes = LatinHypercubes { streams: vec![Stream::new(1, "a")], size: 300 };
        for samples in [0..300, 300..600, 600..1200] {
            let size = (samples.end - samples.start) as f64;
            assert!(fills_every_cell(column(&cubes, 0, samples).iter().map(|u| (u * size) as usize)));
        }
    }

    #[test]
    fn scrambled_sobol_points_fill_a_grid_and_can_be_entered_anywhere() {
        let points = ScrambledSobol(vec![Stream::new(1, "a"), Stream::new(1, "b")]);
        let x = column(&points, 0, 0..256);
        let y = column(&points, 1, 0..256);
        assert!(fills_every_cell(x.iter().zip(&y).map(|(x, y)| (x * 8.0) as usize * 32 + (y * 32.0) as usize)));
        assert_eq!(column(&points, 1, 77..99), y[77..99]);
    }
}
