//! What the data say without a law: the survival curve of Kaplan and Meier, or Turnbull's where failures are
//! known only within intervals.

use std::iter::Peekable;

use super::matching;
use super::options::Options;
use super::sample::{Interval, Sample};
use crate::laws::LawName;
use crate::numeric::math::{log10, round_significant};
use crate::numeric::sorting;
use crate::results::SampleSummary;

/// A curve is thinned to about this many points, but keeps all of its first and last few.
const MOST_POINTS: usize = 300;
const KEPT_AT_EACH_END: usize = 20;
const CURVE_DIGITS: usize = 9;

/// Turnbull's iteration visits about this many intervals in all, within a least and a greatest number of rounds.
const TURNBULL_VISITS: usize = 20_000_000;
const FEWEST_ROUNDS: usize = 20;
const MOST_ROUNDS: usize = 1000;
/// A smaller mass makes no step in the curve.
const LEAST_MASS: f64 = 1e-7;

/// Takes the values under `x`, and gives the sum of their counts.
fn take_below(values: &mut Peekable<impl Iterator<Item = (f64, f64)>>, x: f64) -> f64 {
    let taken = std::iter::from_fn(|| values.next_if(|(value, _)| *value < x));
    taken.map(|(_, count)| count).sum()
}

/// Each failure value with the survival just after it. A unit is at risk after its entry, up to and at its exit.
fn kaplan_meier(sample: &Sample) -> Vec<(f64, f64)> {
    let mut entries = sample.entries.iter().peekable();
    let mut exits = sample.right.iter().peekable();
    let mut at_risk = sample.exact.total + sample.right.total - sample.entries.total;
    let mut survival = 1.0;
    let mut steps = Vec::with_capacity(sample.exact.values.len());
    for (x, count) in sample.exact.iter() {
        at_risk += take_below(&mut entries, x);
        at_risk -= take_below(&mut exits, x);
        survival *= (1.0 - count / at_risk).max(0.0);
        at_risk -= count;
        steps.push((x, survival));
    }
    steps
}

/// A `share` of the units, whose mass lies on the ends with indices in `from..to`.
struct Span {
    from: usize,
    to: usize,
    share: f64,
}

/// Turnbull's self-consistent estimate (1976), with the mass at the intervals' upper ends.
fn turnbull(sample: &Sample) -> Vec<(f64, f64)> {
    let intervals = as_intervals(sample);
    let mut ends: Vec<f64> = intervals.iter().map(|interval| interval.upper).collect();
    sorting::sort_numbers(&mut ends);
    ends.dedup();
    let after = |x: f64| ends.partition_point(|end| *end <= x);
    let units = sample.units();
    let mut spans = Vec::with_capacity(intervals.len());
    for interval in &intervals {
        spans.push(Span { from: after(interval.lower), to: after(interval.upper), share: interval.count / units });
    }
    let mut cumulative: Vec<f64> = (0..=ends.len()).map(|index| index as f64 / ends.len() as f64).collect();
    for _ in 0..(TURNBULL_VISITS / spans.len()).clamp(FEWEST_ROUNDS, MOST_ROUNDS) {
        cumulative = redistributed(&cumulative, &spans);
    }
    let mut steps = Vec::new();
    for (end, pair) in ends.iter().zip(cumulative.windows(2)) {
        if end.is_finite() && pair[1] - pair[0] > LEAST_MASS {
            steps.push((*end, (1.0 - pair[1]).max(0.0)));
        }
    }
    steps
}

/// Every observation as an interval, open below and closed above.
fn as_intervals(sample: &Sample) -> Vec<Interval> {
    let mut intervals = Vec::new();
    for (x, count) in sample.exact.iter() {
        intervals.push(Interval { lower: x.next_down(), upper: x, count });
    }
    for (x, count) in sample.right.iter() {
        intervals.push(Interval { lower: x, upper: f64::INFINITY, count });
    }
    intervals.extend(&sample.intervals);
    intervals
}

/// One round: each span shares out its units in proportion to the present masses, whose sums are `cumulative`.
fn redistributed(cumulative: &[f64], spans: &[Span]) -> Vec<f64> {
    let mut changes = vec![0.0; cumulative.len()];
    for span in spans {
        let claim = span.share / (cumulative[span.to] - cumulative[span.from]);
        changes[span.from] += claim;
        changes[span.to] -= claim;
    }
    let mut next = cumulative.to_vec();
    let mut factor = 0.0;
    for index in 0..cumulative.len() - 1 {
        factor += changes[index];
        next[index + 1] = next[index] + factor * (cumulative[index + 1] - cumulative[index]);
    }
    next
}

/// Empty for intervals with late entries, which neither estimate takes.
fn survival_steps(sample: &Sample) -> Vec<(f64, f64)> {
    if sample.intervals.is_empty() {
        kaplan_meier(sample)
    } else if sample.entries.values.is_empty() {
        turnbull(sample)
    } else {
        Vec::new()
    }
}

/// On probability paper a failure stands halfway up its step.
fn halfway_positions(steps: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut positions = Vec::new();
    let mut before = 1.0;
    for &(x, after) in steps {
        let position = 1.0 - 0.5 * (before + after);
        if position < 1.0 {
            positions.push((x, position));
        }
        before = after;
    }
    positions
}

/// Evenly picked, with all of the first and last few.
fn thinned(points: &[(f64, f64)]) -> Vec<[f64; 2]> {
    let stride = points.len().div_ceil(MOST_POINTS).max(1);
    let mut kept = Vec::new();
    for (index, &(x, y)) in points.iter().enumerate() {
        let is_near_an_end = index < KEPT_AT_EACH_END || index + KEPT_AT_EACH_END >= points.len();
        if index.is_multiple_of(stride) || is_near_an_end {
            kept.push([x, round_significant(y, CURVE_DIGITS)]);
        }
    }
    kept
}

/// A regression gives the plotting positions, if there is one.
pub fn summary(sample: &Sample, options: &Options, with_curves: bool) -> SampleSummary {
    let steps = if with_curves { survival_steps(sample) } else { Vec::new() };
    let positions = match options.estimation.regression() {
        Some(regression) if with_curves => regression.points(sample),
        _ => halfway_positions(&steps),
    };
    let is_by_moments = options.estimation.is_by_moments();
    let is_on_logarithms = is_by_moments && options.laws.contains(&LawName::LogPearson3);
    SampleSummary {
        exact: sample.exact.total,
        right_censored: sample.right.total,
        interval_censored: sample.failures() - sample.exact.total,
        late_entries: sample.entries.total,
        survival: thinned(&steps),
        positions: thinned(&positions),
        l_moments: is_by_moments.then(|| matching::l_moments(sample, None)).flatten(),
        log10_l_moments: is_on_logarithms.then(|| matching::l_moments(sample, Some(log10))).flatten(),
    }
}
