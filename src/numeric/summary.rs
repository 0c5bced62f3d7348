//! Moments and quantiles of a stream of values, in memory that does not grow with its length.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The count, the mean, and the sum of the squared departures from it.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub count: f64,
    pub mean: f64,
    squares: f64,
}

impl Moments {
    pub fn of(values: &[f64]) -> Self {
        let Some(first) = values.first() else { return Self::default() };
        let count = values.len() as f64;
        // Measured from the first value, so that equal values have exactly that mean and no spread.
        let mean = first + values.iter().map(|x| x - first).sum::<f64>() / count;
        Self { count, mean, squares: values.iter().map(|x| (x - mean) * (x - mean)).sum() }
    }

    pub fn variance(&self) -> f64 {
        self.squares / (self.count - 1.0)
    }

    pub fn std(&self) -> f64 {
        self.variance().sqrt()
    }
}

/// A sum without rounding, as parts that do not overlap (Shewchuk 1997); `None` once it has overflowed.
#[derive(Clone, Serialize, Deserialize)]
struct ExactSum(Option<Vec<f64>>);

impl ExactSum {
    fn add(&mut self, mut x: f64) {
        let Some(parts) = &mut self.0 else { return };
        parts.retain_mut(|part| {
            let (large, small) = if x.abs() < part.abs() { (*part, x) } else { (x, *part) };
            x = large + small;
            *part = small - (x - large);
            *part != 0.0
        });
        parts.push(x);
        self.0.take_if(|_| !x.is_finite());
    }

    fn merge(&mut self, other: &Self) {
        other.0.as_deref().unwrap_or(&[f64::NAN]).iter().for_each(|part| self.add(*part));
    }

    /// The nearest number, which does not depend on how the parts came about.
    fn value(&self) -> f64 {
        let Some(parts) = &self.0 else { return f64::NAN };
        let (mut sum, mut rest) = (0.0, parts.iter().rev());
        while let Some(part) = rest.next() {
            let before = sum;
            sum = before + part;
            let lost = part - (sum - before);
            if lost != 0.0 {
                // At a tie, what lies further down decides.
                let tips = rest.next().is_some_and(|next| (*next > 0.0) == (lost > 0.0));
                return if tips && (sum + 2.0 * lost) - sum == 2.0 * lost { sum + 2.0 * lost } else { sum };
            }
        }
        sum
    }
}

/// The moments and quantiles of batches of values. Summaries merge to the same bits in any order and grouping, which
/// is what lets samples be split between machines.
#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    count: u64,
    /// Of the departures from the sketch's centre, and of their squares.
    sums: [ExactSum; 2],
    pub sketch: Sketch,
}

impl Summary {
    pub fn suited_to(pilot: &[f64]) -> Self {
        Self { count: 0, sums: [(); 2].map(|()| ExactSum(Some(Vec::new()))), sketch: Sketch::suited_to(pilot) }
    }

    pub fn add(&mut self, batch: &[f64]) {
        let Moments { count, mean, squares } = Moments::of(batch);
        let offset = mean - self.sketch.centre;
        self.sums[0].add(count * offset);
        self.sums[1].add(squares + count * offset * offset);
        self.count += batch.len() as u64;
        batch.iter().for_each(|x| self.sketch.add(*x));
    }

    pub fn merge(&mut self, other: &Self) {
        self.count = self.count.saturating_add(other.count);
        self.sums.iter_mut().zip(&other.sums).for_each(|(ours, theirs)| ours.merge(theirs));
        self.sketch.merge(&other.sketch);
    }

    pub fn moments(&self) -> Moments {
        let (count, [sum, squares]) = (self.count as f64, self.sums.each_ref().map(ExactSum::value));
        let squares = squares - sum * (sum / count);
        Moments { count, mean: self.sketch.centre + sum / count, squares: if squares < 0.0 { 0.0 } else { squares } }
    }
}

/// The `p` quantile of sorted values, interpolated between neighbours; NaN if there are none.
pub fn sorted_quantile(sorted: &[f64], p: f64) -> f64 {
    let rank = p * (sorted.len() as f64 - 1.0);
    match (sorted.get(rank as usize), sorted.get(rank.ceil() as usize)) {
        (Some(below), Some(above)) if below == above => *below,
        (Some(below), Some(above)) => below + rank.fract() * (above - below),
        _ => f64::NAN,
    }
}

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
    centre: f64,
    octaves: BTreeMap<u64, Box<[Bin; BINS]>>,
}

/// The centre; then for each bin in use its number, its count and its extremes.
#[derive(Serialize, Deserialize)]
struct StoredSketch(f64, Vec<(u64, u64, f64, f64)>);

impl From<Sketch> for StoredSketch {
    fn from(sketch: Sketch) -> Self {
        let numbered = sketch.octaves.iter().flat_map(|(key, octave)| (key << BIN_BITS..).zip(octave.iter()));
        Self(
            sketch.centre,
            numbered
                .filter(|(_, bin)| bin.count > 0)
                .map(|(number, bin)| (number, bin.count, bin.least, bin.greatest))
                .collect(),
        )
    }
}

impl From<StoredSketch> for Sketch {
    fn from(StoredSketch(centre, bins): StoredSketch) -> Self {
        let mut sketch = Self { centre, octaves: BTreeMap::new() };
        bins.into_iter()
            .for_each(|(number, count, least, greatest)| sketch.bin(number).merge(Bin { count, least, greatest }));
        sketch
    }
}

impl Sketch {
    fn bin(&mut self, number: u64) -> &mut Bin {
        &mut self.octaves.entry(number >> BIN_BITS).or_insert_with(|| Box::new([Bin::EMPTY; BINS]))
            [number as usize % BINS]
    }

    /// An empty sketch suited to values like `pilot`.
    pub fn suited_to(pilot: &[f64]) -> Self {
        let mut sorted: Vec<f64> = pilot.iter().copied().filter(|x| x.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let [low, median, high] = [0.05, 0.5, 0.95].map(|p| sorted_quantile(&sorted, p));
        // Values that spread down to zero keep their relative precision; a narrow cloud needs its own centre.
        Self { centre: if median.abs() > high - low { median } else { 0.0 }, octaves: BTreeMap::new() }
    }

    pub fn add(&mut self, value: f64) {
        let bits = (value - self.centre).to_bits();
        let ordered = if bits >> 63 == 0 { bits | 1 << 63 } else { !bits };
        self.bin(ordered >> (52 - BIN_BITS)).merge(Bin { count: 1, least: value + 0.0, greatest: value + 0.0 });
    }

    pub fn merge(&mut self, other: &Self) {
        for (key, theirs) in &other.octaves {
            let ours = self.octaves.entry(*key).or_insert_with(|| Box::new([Bin::EMPTY; BINS]));
            ours.iter_mut().zip(theirs.iter()).for_each(|(bin, other)| bin.merge(*other));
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
    fn merged_moments_equal_those_of_the_whole() {
        let mut summary = Summary::suited_to(&[1e9 + 1.0, 1e9 + 2.0]);
        summary.add(&[1e9 + 1.0, 1e9 + 2.0]);
        summary.add(&[1e9 + 3.0, 1e9 + 4.0, 1e9 + 5.0]);
        assert_close(summary.moments().variance(), 2.5, 1e-12);
    }

    #[test]
    fn summaries_merge_to_the_same_bits_in_any_order() {
        let mut stream = Stream::new(2, "summary");
        let values: Vec<f64> = (0..5000).map(|_| exp(8.0 * stream.normal()) * stream.normal()).collect();
        let of = |values: &mut dyn Iterator<Item = &f64>| {
            let mut summary = Summary::suited_to(&[]);
            values.for_each(|x| summary.add(&[*x]));
            summary
        };
        let whole = of(&mut values.iter()).moments();
        assert_close(whole.std(), Moments::of(&values).std(), 1e-13);
        for cut in (1..5000).step_by(97) {
            let mut parts = of(&mut values[cut..].iter().rev());
            parts
                .merge(&serde_json::from_str(&serde_json::to_string(&of(&mut values[..cut].iter())).unwrap()).unwrap());
            assert_eq!((parts.moments().mean, parts.moments().std()), (whole.mean, whole.std()));
        }
    }

    #[test]
    fn sketched_quantiles_follow_the_sorted_sample_for_narrow_wide_and_whole_values() {
        type Shape = fn(f64) -> f64;
        let shapes: [(Shape, f64); 3] =
            [(|z| 900.0 + 0.01 * z, 1e-7), (|z| exp(5.0 * z), 4e-3), (|z| (3.0 * z).round(), 0.0)];
        for (shape, tolerance) in shapes {
            let mut stream = Stream::new(1, "sketch");
            let mut values: Vec<f64> = (0..100_001).map(|_| shape(stream.normal())).collect();
            let mut sketch = Sketch::suited_to(&values[..256]);
            values.iter().for_each(|x| sketch.add(*x));
            values.sort_by(f64::total_cmp);
            for p in [0.001, 0.05, 0.5, 0.95] {
                assert_close(sketch.quantile(p), values[(p * 1e5) as usize], tolerance);
            }
        }
    }
}
