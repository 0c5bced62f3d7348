//! Moments of values, and summaries of them that merge exactly.

use serde::{Deserialize, Serialize};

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
        let count = self.count as f64;
        let [sum, squares] = self.sums.each_ref().map(ExactSum::value);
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
}
