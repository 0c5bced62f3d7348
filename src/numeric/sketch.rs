//! Quantiles of a stream of values, in memory that does not grow with its length.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::sorting::sort_numbers;
use super::summary::sorted_quantile;

/// Bins in each doubling of the distance from the centre: a bin is under 0.8% of that distance wide.
const BIN_BITS: u32 = 7;
const BINS: usize = 1 << BIN_BITS;

#[derive(Clone, Copy)]
struct Bin {
    count: u64,
    least: f64,
    greatest: f64,
}

impl Bin {
    const EMPTY: Self = Self { count: 0, least: f64::INFINITY, greatest: f64::NEG_INFINITY };

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.least = self.least.min(other.least);
        self.greatest = self.greatest.max(other.greatest);
    }
}

/// A histogram on a logarithmic scale either side of a centre. Bins keep their extremes, so that repeated values,
/// as of a count, come back exactly.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "StoredSketch", into = "StoredSketch")]
pub struct Sketch {
    pub(super) centre: f64,
    /// Added to every distance from the centre, so that bins do not grow ever finer there.
    offset: f64,
    octaves: BTreeMap<u64, Box<[Bin; BINS]>>,
}

/// The centre and the offset; then for each bin in use its number, its count and its extremes.
#[derive(Serialize, Deserialize)]
struct StoredSketch([f64; 2], Vec<(u64, u64, f64, f64)>);

impl From<Sketch> for StoredSketch {
    fn from(sketch: Sketch) -> Self {
        let mut bins = Vec::new();
        for (key, octave) in &sketch.octaves {
            for (number, bin) in (key << BIN_BITS..).zip(octave.iter()) {
                if bin.count > 0 {
                    bins.push((number, bin.count, bin.least, bin.greatest));
                }
            }
        }
        Self([sketch.centre, sketch.offset], bins)
    }
}

impl From<StoredSketch> for Sketch {
    fn from(StoredSketch([centre, offset], bins): StoredSketch) -> Self {
        let mut sketch = Self { centre, offset, octaves: BTreeMap::new() };
        for (number, count, least, greatest) in bins {
            sketch.bin(number).merge(Bin { count, least, greatest });
        }
        sketch
    }
}

impl Sketch {
    fn octave(&mut self, key: u64) -> &mut [Bin; BINS] {
        self.octaves.entry(key).or_insert_with(|| Box::new([Bin::EMPTY; BINS]))
    }

    fn bin(&mut self, number: u64) -> &mut Bin {
        &mut self.octave(number >> BIN_BITS)[number as usize % BINS]
    }

    /// An empty sketch suited to values like `pilot`.
    pub fn suited_to(pilot: &[f64]) -> Self {
        let mut sorted: Vec<f64> = pilot.iter().copied().filter(|x| x.is_finite()).collect();
        sort_numbers(&mut sorted);
        let low = sorted_quantile(&sorted, 0.05);
        let median = sorted_quantile(&sorted, 0.5);
        let high = sorted_quantile(&sorted, 0.95);
        // Values that spread down to zero keep their relative precision; a narrow cloud needs its own centre.
        let centre = if median.abs() > high - low { median } else { 0.0 };
        let offset = (centre - low).min(high - centre) / 4.0;
        let offset = if offset.is_finite() && offset > 0.0 { offset } else { 0.0 };
        Self { centre, offset, octaves: BTreeMap::new() }
    }

    pub fn add(&mut self, value: f64) {
        let distance = value - self.centre;
        let bits = if distance == 0.0 { 0 } else { (distance + self.offset.copysign(distance)).to_bits() };
        // As whole numbers, these rise with the value.
        let ordered = if bits >> 63 == 0 { bits | 1 << 63 } else { !bits };
        self.bin(ordered >> (52 - BIN_BITS)).merge(Bin { count: 1, least: value + 0.0, greatest: value + 0.0 });
    }

    /// Takes in a sketch made from the same pilot.
    pub fn merge(&mut self, other: &Self) {
        for (key, theirs) in &other.octaves {
            for (ours, theirs) in self.octave(*key).iter_mut().zip(theirs.iter()) {
                ours.merge(*theirs);
            }
        }
    }

    fn bins(&self) -> impl Iterator<Item = &Bin> {
        self.octaves.values().flat_map(|octave| octave.iter()).filter(|bin| bin.count > 0)
    }

    /// The value of rank p (n - 1), rounded, with the values of a bin taken as evenly spaced.
    pub fn quantile(&self, p: f64) -> f64 {
        let total: u64 = self.bins().map(|bin| bin.count).sum();
        let mut rank = (p * (total as f64 - 1.0)).round() as u64;
        for bin in self.bins() {
            if rank + 1 == bin.count {
                return bin.greatest;
            } else if rank < bin.count {
                return bin.least + (bin.greatest - bin.least) * (rank as f64 / (bin.count - 1) as f64);
            }
            rank -= bin.count;
        }
        f64::NAN
    }

    /// How many values are less than `x`.
    pub fn count_below(&self, x: f64) -> f64 {
        let share = |bin: &Bin| if x > bin.greatest { 1.0 } else { (x - bin.least) / (bin.greatest - bin.least) };
        self.bins().take_while(|bin| bin.least < x).map(|bin| bin.count as f64 * share(bin)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, exp};
    use crate::numeric::random::Stream;

    #[test]
    fn sketched_quantiles_follow_the_sorted_sample_for_narrow_wide_and_whole_values() {
        type Shape = fn(f64) -> f64;
        let shapes: [(Shape, f64); 3] =
            [(|z| 900.0 + 0.01 * z, 1e-7), (|z| exp(5.0 * z), 4e-3), (|z| (3.0 * z).round(), 0.0)];
        for (shape, tolerance) in shapes {
            let mut stream = Stream::new(1, "sketch");
            let mut values: Vec<f64> = (0..100_001).map(|_| shape(stream.normal())).collect();
            let mut sketch = Sketch::suited_to(&values[..256]);
            for value in &values {
                sketch.add(*value);
            }
            sort_numbers(&mut values);
            for p in [0.001, 0.05, 0.5, 0.95] {
                assert_close(sketch.quantile(p), values[(p * 1e5) as usize], tolerance);
            }
        }
    }
}
