//! The mean of a law that is given by its spread and by one point, such as a characteristic value.
//!
//! The point's value need not rise with the mean: a smaller mean can make a law so skewed that its tail is longer.
//! So the whole range of means is scanned, and there must be exactly one answer.

use super::law::Law;
use super::parameters::Given;
use super::quantile_fit::QuantilePoint;
use crate::diagnostic::{Fault, fault};
use crate::formula::{Expr, Graph};
use crate::message::{Message, message};
use crate::numeric::math::{brief, exp, logistic};
use crate::numeric::roots::root;
use crate::numeric::sorting;

/// The scan goes by steps of an eighth in the logarithm, to a million times the point's size and to a millionth of it.
const SCAN_STEP: f64 = 0.125;
const SCAN_STEPS: std::ops::RangeInclusive<i32> = -112..=112;
/// Of an interval of the scan, in the search for the edge of the possible means or for a turning point.
const NARROWINGS: usize = 40;
/// The law must pass this near the point, in standard deviations; or, for a very narrow law, as a share of the value.
const GREATEST_MISS: f64 = 1e-7;
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Copy)]
pub enum Spread {
    Std(f64),
    Cov(f64),
}

impl Spread {
    fn std_at(self, mean: f64) -> f64 {
        match self {
            Self::Std(std) => std,
            Self::Cov(cov) => cov * mean.abs(),
        }
    }
}

/// What is known of the law.
pub struct Characteristic {
    pub law: &'static dyn Law,
    /// The parameters that stand alone; NaN for the others.
    pub held: Vec<f64>,
    pub spread: Spread,
    pub point: QuantilePoint,
}

/// A mean that was tried.
#[derive(Clone, Copy)]
struct Trial {
    mean: f64,
    /// By how much the law's quantile exceeds the point's value; NaN if there is no such law.
    gap: f64,
}

impl Characteristic {
    pub fn mean(&self) -> Result<f64, Fault> {
        let mut means = Vec::new();
        for (low, high) in self.ranges() {
            means.extend(self.means_between(low, high));
        }
        means.dedup();
        let law = self.law.title();
        let key = if matches!(self.spread, Spread::Std(_)) { "std" } else { "cov" };
        match means[..] {
            [mean] => Ok(mean),
            [] => Err(fault!("law-point-out-of-reach", law = law, key = key, value = self.point.value)),
            [first, .., last] => {
                let [first, last] = [first, last].map(|mean| Message::numbers(brief(mean)));
                let remedy = message!("law-choose-mean", first = first, last = last);
                Err(fault!("law-point-ambiguous", law = law, key = key, count = means.len()).hint(remedy))
            }
        }
    }

    /// Where the mean may lie. With `cov` it is not zero, and a positive value stands for a positive mean: any wide
    /// law of loads also reaches that value from a mean far below zero, which nobody intends.
    fn ranges(&self) -> Vec<(f64, f64)> {
        let (low, high) = self.law.range_of_mean(&self.held);
        let mut ranges = match self.spread {
            Spread::Std(_) => vec![(low, high)],
            Spread::Cov(_) if self.point.value > 0.0 => vec![(low.max(0.0), high)],
            Spread::Cov(_) => vec![(low, high.min(0.0)), (low.max(0.0), high)],
        };
        ranges.retain(|(low, high)| low < high);
        ranges
    }

    /// The mean at `position` of the scan from `low` to `high`, either of which may be infinite.
    fn scanned_mean(&self, low: f64, high: f64, position: f64) -> f64 {
        let value = self.point.value;
        let threshold = self.law.range_of_mean(&self.held).0;
        let size = if threshold.is_finite() { value - threshold } else { value }.abs();
        match (low.is_finite(), high.is_finite()) {
            (true, true) => low + (high - low) * logistic(position),
            (true, false) => low + size * exp(position),
            (false, true) => high - size * exp(-position),
            (false, false) => value + self.spread.std_at(value) * libm::sinh(position),
        }
    }

    /// The answers, in rising order.
    fn means_between(&self, low: f64, high: f64) -> Vec<f64> {
        let at_step = |step: i32| self.trial(self.scanned_mean(low, high, SCAN_STEP * f64::from(step)));
        let mut trials: Vec<Trial> = SCAN_STEPS.map(at_step).collect();
        // Answers can hide between the last possible mean of the scan and the edge, or in pairs round a turning point.
        let edges: Vec<Trial> = trials.windows(2).filter_map(|pair| self.edge(pair[0], pair[1])).collect();
        trials.extend(edges);
        sorting::sort_by_number(&mut trials, |trial| trial.mean);
        let turns: Vec<Trial> = trials.windows(3).filter_map(|three| self.turn(three[0], three[1], three[2])).collect();
        trials.extend(turns);
        sorting::sort_by_number(&mut trials, |trial| trial.mean);
        trials.windows(2).filter_map(|pair| self.crossing(pair[0], pair[1])).collect()
    }

    /// The last possible mean between two trials, if only one of them is possible.
    fn edge(&self, one: Trial, other: Trial) -> Option<Trial> {
        let (mut inside, mut outside) = match (one.gap.is_nan(), other.gap.is_nan()) {
            (false, true) => (one, other),
            (true, false) => (other, one),
            _ => return None,
        };
        for _ in 0..NARROWINGS {
            let middle = self.trial(0.5 * (inside.mean + outside.mean));
            if middle.gap.is_nan() {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        Some(inside)
    }

    /// Where the gap turns back, if it comes nearest to zero at the `middle` trial.
    fn turn(&self, mut left: Trial, middle: Trial, mut right: Trial) -> Option<Trial> {
        let height = |trial: Trial| trial.gap * middle.gap.signum();
        let is_dip = height(middle) < height(left) && height(middle) < height(right);
        if !is_dip {
            return None;
        }
        for _ in 0..NARROWINGS {
            let third = (right.mean - left.mean) / 3.0;
            let first = self.trial(left.mean + third);
            let second = self.trial(right.mean - third);
            if height(first) < height(second) {
                right = second;
            } else {
                left = first;
            }
        }
        Some(left)
    }

    /// The answer between two trials, if the gap changes sign there.
    fn crossing(&self, left: Trial, right: Trial) -> Option<f64> {
        let changes_sign = left.gap <= 0.0 && right.gap > 0.0 || left.gap > 0.0 && right.gap <= 0.0;
        if !changes_sign {
            return None;
        }
        let mean = root(|mean| self.trial(mean).gap, left.mean, right.mean, 0.0)?;
        let allowed = GREATEST_MISS * self.spread.std_at(mean) + ROUNDING * self.point.value.abs();
        (self.trial(mean).gap.abs() <= allowed).then_some(mean)
    }

    fn trial(&self, mean: f64) -> Trial {
        Trial { mean, gap: self.gap(mean).unwrap_or(f64::NAN) }
    }

    fn gap(&self, mean: f64) -> Option<f64> {
        let QuantilePoint { tail, probability, value } = self.point;
        let std = self.spread.std_at(mean);
        let parameters = self.parameters(mean, std)?;
        // By Chebyshev's inequality no quantile lies farther from the mean. That gives the gap's sign, and spares the
        // search for a quantile of a law with extreme shapes.
        let farthest = std / probability.min(1.0 - probability).sqrt();
        if (mean - value).abs() > farthest {
            return Some(mean - value);
        }
        Some(self.law.quantile(&parameters, tail, probability) - value)
    }

    /// `None` if the law cannot have these moments.
    fn parameters(&self, mean: f64, std: f64) -> Option<Vec<f64>> {
        let graph = Graph::default();
        let mut values = vec![("mean", graph.expr(mean)), ("std", graph.expr(std))];
        for (parameter, value) in self.law.parameters().iter().zip(&self.held) {
            if parameter.default.is_some() {
                values.push((parameter.name, graph.expr(*value)));
            }
        }
        let (parameters, _) = Given { graph: &graph, values }.parameters(self.law).ok()?;
        parameters.into_iter().map(Expr::constant).collect()
    }
}
