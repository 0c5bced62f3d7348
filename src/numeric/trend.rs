//! Mann and Kendall's test for a monotonic trend, with Sen's slope.

use super::normal;
use super::sorting::sort_numbers;
use super::summary::sorted_quantile;

/// Under this, the normal law is too rough for the statistic.
const FEWEST_POINTS: usize = 10;
/// Every pair is looked at. No yearly record is so long.
const MOST_POINTS: usize = 3000;
/// Two-sided.
const SIGNIFICANCE: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct Trend {
    pub count: usize,
    /// The rising pairs less the falling ones.
    pub statistic: f64,
    /// Two-sided, with the correction for continuity.
    pub p_value: f64,
    /// The median of the slopes between pairs.
    pub slope: f64,
    /// The median time and the median value, through which the line is drawn.
    pub centre: [f64; 2],
}

impl Trend {
    /// Of finite `[time, value]` points in any order. `None` for too few or too many, or if either never varies.
    pub fn of(points: &[[f64; 2]]) -> Option<Self> {
        if !(FEWEST_POINTS..=MOST_POINTS).contains(&points.len()) {
            return None;
        }
        let times = sorted(points, 0);
        let values = sorted(points, 1);
        if times.first() == times.last() || values.first() == values.last() {
            return None;
        }
        let slopes = sorted_slopes(points);
        let rising = slopes.iter().filter(|slope| **slope > 0.0).count();
        let falling = slopes.iter().filter(|slope| **slope < 0.0).count();
        let statistic = rising as f64 - falling as f64;
        let score = (statistic.abs() - 1.0).max(0.0) / variance(&times, &values).sqrt();
        Some(Self {
            count: points.len(),
            statistic,
            p_value: 2.0 * normal::cdf(-score),
            slope: sorted_quantile(&slopes, 0.5),
            centre: [sorted_quantile(&times, 0.5), sorted_quantile(&values, 0.5)],
        })
    }

    pub fn is_significant(&self) -> bool {
        self.p_value < SIGNIFICANCE
    }
}

fn sorted(points: &[[f64; 2]], axis: usize) -> Vec<f64> {
    let mut numbers: Vec<f64> = points.iter().map(|point| point[axis]).collect();
    sort_numbers(&mut numbers);
    numbers
}

/// Between the pairs of points whose times differ.
fn sorted_slopes(points: &[[f64; 2]]) -> Vec<f64> {
    let mut slopes = Vec::new();
    for (index, [time, value]) in points.iter().enumerate() {
        for [other_time, other_value] in &points[..index] {
            if time != other_time {
                slopes.push((value - other_value) / (time - other_time));
            }
        }
    }
    sort_numbers(&mut slopes);
    slopes
}

/// Of the statistic when there is no trend, with Kendall's terms for ties in both lists.
fn variance(times: &[f64], values: &[f64]) -> f64 {
    let all = Ties::of_size(times.len());
    let in_times = Ties::among(times);
    let in_values = Ties::among(values);
    (all.spread - in_times.spread - in_values.spread) / 18.0
        + in_times.triples * in_values.triples / (9.0 * all.triples)
        + in_times.pairs * in_values.pairs / (2.0 * all.pairs)
}

/// Sums over groups of equal numbers. Pairs and triples are ordered.
#[derive(Default)]
struct Ties {
    pairs: f64,
    triples: f64,
    spread: f64,
}

impl Ties {
    fn of_size(size: usize) -> Self {
        let size = size as f64;
        let pairs = size * (size - 1.0);
        Self { pairs, triples: pairs * (size - 2.0), spread: pairs * (2.0 * size + 5.0) }
    }

    fn among(sorted: &[f64]) -> Self {
        let mut sums = Self::default();
        for equals in sorted.chunk_by(|a, b| a == b) {
            let group = Self::of_size(equals.len());
            sums.pairs += group.pairs;
            sums.triples += group.triples;
            sums.spread += group.spread;
        }
        sums
    }
}
