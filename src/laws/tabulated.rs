//! A cdf through listed points, in straight lines. Its numbers are the three runs of a discrete law. The values rise
//! strictly, and the first and the last stretch hold some probability; one between them may hold none.

use super::discrete::Runs;
use super::keys::KeyFault;
use super::law::{Law, Parameter};
use crate::diagnostic::fault;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{ln, square};

/// A last probability this near 1 is a cumulative sum that rounding has moved.
const ROUNDING_OF_SUM: f64 = 1e-12;

pub struct Tabulated;

/// The parameters for a cdf that is `probabilities` at `values`.
pub fn cdf_as_parameters(values: &[f64], probabilities: &[f64]) -> Result<Vec<f64>, KeyFault> {
    if values.len() != probabilities.len() {
        let fault = fault!("law-table-unmatched", values = values.len(), probabilities = probabilities.len());
        return Err(("probabilities", fault));
    }
    check_values(values)?;
    check_probabilities(probabilities)?;
    let total = probabilities[probabilities.len() - 1];
    let at_most: Vec<f64> = probabilities.iter().map(|p| p / total).collect();
    let above: Vec<f64> = at_most.iter().map(|p| 1.0 - p).collect();
    Ok(without_empty_ends(values, &at_most, &above))
}

fn check_values(values: &[f64]) -> Result<(), KeyFault> {
    if values.len() < 2 || !values.windows(2).all(|pair| (pair[1] - pair[0]).is_finite()) {
        return Err(("values", fault!("law-table-too-short")));
    }
    for (index, pair) in values.windows(2).enumerate() {
        if pair[1] == pair[0] {
            return Err(("values", fault!("law-table-jumps", value = pair[0])));
        }
        if pair[1] < pair[0] {
            let fault = fault!("law-table-values-fall", entry = index + 2, value = pair[1], before = pair[0]);
            return Err(("values", fault));
        }
    }
    Ok(())
}

/// There are two or more.
fn check_probabilities(probabilities: &[f64]) -> Result<(), KeyFault> {
    let first = probabilities[0];
    let last = probabilities[probabilities.len() - 1];
    let runs_from_0_to_1 = first == 0.0 && (last - 1.0).abs() <= ROUNDING_OF_SUM;
    if !runs_from_0_to_1 {
        return Err(("probabilities", fault!("law-table-ends", first = first, last = last)));
    }
    for (index, pair) in probabilities.windows(2).enumerate() {
        if pair[1] < pair[0] || pair[1].is_nan() {
            let fault = fault!("law-table-probabilities-fall", entry = index + 2, value = pair[1], before = pair[0]);
            return Err(("probabilities", fault));
        }
    }
    Ok(())
}

/// The three runs, from the last point with nothing below it to the first with nothing above.
fn without_empty_ends(values: &[f64], at_most: &[f64], above: &[f64]) -> Vec<f64> {
    let first = at_most.partition_point(|mass| *mass == 0.0) - 1;
    let last = above.partition_point(|mass| *mass > 0.0);
    [values, at_most, above].map(|run| &run[first..=last]).concat()
}

/// The part of the law between two neighbouring points, over which it is uniform.
struct Stretch {
    start: f64,
    end: f64,
    /// The probabilities before it, in it and after it.
    below: f64,
    mass: f64,
    above: f64,
}

impl Stretch {
    /// The one that ends at point `index`, or the nearest that there is.
    fn ending_at(runs: &Runs, index: usize) -> Self {
        let end = index.clamp(1, runs.values.len() - 1);
        let start = end - 1;
        // The difference of the smaller tails keeps its digits.
        let mass = if runs.at_most[start] < runs.above[end] {
            runs.at_most[end] - runs.at_most[start]
        } else {
            runs.above[start] - runs.above[end]
        };
        Self {
            start: runs.values[start],
            end: runs.values[end],
            below: runs.at_most[start],
            mass,
            above: runs.above[end],
        }
    }

    /// A point belongs to the stretch that it ends, as its quantile does.
    fn around(parameters: &[f64], x: f64) -> Self {
        let runs = Runs::of(parameters);
        Self::ending_at(&runs, runs.values.partition_point(|value| *value < x))
    }

    fn all(parameters: &[f64]) -> impl Iterator<Item = Self> {
        let runs = Runs::of(parameters);
        (1..runs.values.len()).map(move |index| Self::ending_at(&runs, index))
    }

    fn width(&self) -> f64 {
        self.end - self.start
    }

    fn middle(&self) -> f64 {
        self.start + 0.5 * self.width()
    }

    /// The probability of so much of its width.
    fn mass_over(&self, length: f64) -> f64 {
        self.mass * (length / self.width()).clamp(0.0, 1.0)
    }
}

/// The sums of none of the `masses`, of the first, of the first two and so on, as shares of the sum of all.
fn running_shares<'m>(masses: impl Iterator<Item = &'m f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let mut sums = vec![sum];
    for mass in masses {
        sum += mass;
        sums.push(sum);
    }
    sums.iter().map(|partial| partial / sum).collect()
}

/// The parameters of the law given that it lies between the bounds, which is tabulated too; `None` if it never does.
pub fn truncated(parameters: &[f64], lower: f64, upper: f64) -> Option<Vec<f64>> {
    if lower.is_nan() || upper.is_nan() {
        return None;
    }
    let mut values = Vec::new();
    let mut masses = Vec::new();
    for stretch in Stretch::all(parameters) {
        let start = stretch.start.max(lower);
        let end = stretch.end.min(upper);
        if start >= end {
            continue;
        }
        if values.is_empty() {
            values.push(start);
        }
        values.push(end);
        masses.push(stretch.mass_over(end - start));
    }
    if !masses.iter().sum::<f64>().is_normal() {
        return None;
    }
    let at_most = running_shares(masses.iter());
    let mut above = running_shares(masses.iter().rev());
    above.reverse();
    Some(without_empty_ends(&values, &at_most, &above))
}

impl Law for Tabulated {
    fn name(&self) -> &'static str {
        "tabulated"
    }

    fn parameters(&self) -> &'static [Parameter] {
        &[]
    }

    fn table_keys(&self) -> &'static [&'static str] {
        &["values", "probabilities"]
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let stretch = Stretch::around(parameters, x);
        (stretch.below + stretch.mass_over(x - stretch.start), stretch.above + stretch.mass_over(stretch.end - x))
    }

    fn ln_pdf(&self, parameters: &[f64], x: f64) -> f64 {
        let stretch = Stretch::around(parameters, x);
        if x < stretch.start || x > stretch.end { f64::NEG_INFINITY } else { ln(stretch.mass) - ln(stretch.width()) }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let mean: f64 = Stretch::all(parameters).map(|stretch| stretch.mass * stretch.middle()).sum();
        let mean_square = |stretch: &Stretch| square(stretch.middle() - mean) + square(stretch.width()) / 12.0;
        let variance: f64 = Stretch::all(parameters).map(|stretch| stretch.mass * mean_square(&stretch)).sum();
        (mean, variance.sqrt())
    }

    /// On a flat stretch, its least value.
    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let runs = Runs::of(parameters);
        let (tail, p) = tail.nearer(p);
        match tail {
            Tail::Lower => {
                let stretch = Stretch::ending_at(&runs, runs.at_most.partition_point(|mass| *mass < p));
                stretch.start + stretch.width() * ((p - stretch.below) / stretch.mass).clamp(0.0, 1.0)
            }
            Tail::Upper => {
                let stretch = Stretch::ending_at(&runs, runs.above.partition_point(|mass| *mass > p));
                stretch.end - stretch.width() * ((p - stretch.above) / stretch.mass).clamp(0.0, 1.0)
            }
        }
    }
}
