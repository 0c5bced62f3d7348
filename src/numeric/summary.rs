//! Moments of values, and summaries of them that merge exactly.

use serde::{Deserialize, Serialize};

use super::math::square;
use super::sketch::Sketch;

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

    /// That of a sample, with count - 1 as the divisor.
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
    fn zero() -> Self {
        Self(Some(Vec::new()))
    }

    fn add(&mut self, mut x: f64) {
        let Some(parts) = &mut self.0 else { return };
        parts.retain_mut(|part| {
            let (large, small) = if x.abs() < part.abs() { (*part, x) } else { (x, *part) };
            x = large + small;
            *part = small - (x - large);
            *part != 0.0
        });
        parts.push(x);
        if !x.is_finite() {
            self.0 = None;
        }
    }

    fn merge(&mut self, other: &Self) {
        let Some(parts) = &other.0 else {
            self.0 = None;
            return;
        };
        for part in parts {
            self.add(*part);
        }
    }

    /// The nearest number, which does not depend on how the parts came about.
    fn value(&self) -> f64 {
        let Some(parts) = &self.0 else { return f64::NAN };
        let mut sum = 0.0;
        let mut rest = parts.iter().rev();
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
    /// An empty summary for values like `pilot`. Only those made from one pilot can be merged.
    pub fn suited_to(pilot: &[f64]) -> Self {
        Self { count: 0, sums: [ExactSum::zero(), ExactSum::zero()], sketch: Sketch::suited_to(pilot) }
    }

    pub fn add(&mut self, batch: &[f64]) {
        let Moments { count, mean, squares } = Moments::of(batch);
        let offset = mean - self.sketch.centre;
        self.sums[0].add(count * offset);
        self.sums[1].add(squares + count * offset * offset);
        self.count += batch.len() as u64;
        for value in batch {
            self.sketch.add(*value);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.count = self.count.saturating_add(other.count);
        for (ours, theirs) in self.sums.iter_mut().zip(&other.sums) {
            ours.merge(theirs);
        }
        self.sketch.merge(&other.sketch);
    }

    pub fn moments(&self) -> Moments {
        let count = self.count as f64;
        let sum = self.sums[0].value();
        let squares = self.sums[1].value() - sum * (sum / count);
        Moments { count, mean: self.sketch.centre + sum / count, squares: if squares < 0.0 { 0.0 } else { squares } }
    }
}

/// The mean and the variance of values, each paired with its probability.
pub fn weighted_moments(points: &[(f64, f64)]) -> (f64, f64) {
    let mean: f64 = points.iter().map(|(x, weight)| x * weight).sum();
    let variance = points.iter().map(|(x, weight)| square(x - mean) * weight).sum();
    (mean, variance)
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

    fn summary_of<'a>(values: impl Iterator<Item = &'a f64>) -> Summary {
        let mut summary = Summary::suited_to(&[]);
        for value in values {
            summary.add(&[*value]);
        }
        summary
    }

    #[test]
    fn summaries_merge_to_the_same_bits_in_any_order() {
        let mut stream = Stream::new(2, "summary");
        let values: Vec<f64> = (0..5000).map(|_| exp(8.0 * stream.normal()) * stream.normal()).collect();
        let whole = summary_of(values.iter()).moments();
        assert_close(whole.std(), Moments::of(&values).std(), 1e-13);
        for cut in (1..5000).step_by(97) {
            let mut parts = summary_of(values[cut..].iter().rev());
            let stored = serde_json::to_string(&summary_of(values[..cut].iter())).unwrap();
            parts.merge(&serde_json::from_str(&stored).unwrap());
            assert_eq!((parts.moments().mean, parts.moments().std()), (whole.mean, whole.std()));
        }
    }
}
