//! What the data say without a law: the survival curve of Kaplan and Meier, or Turnbull's where failures are
//! known only within intervals.

use super::regression::Regression;
use super::sample::Sample;
use crate::numeric::math::round_significant;
use crate::results::SampleSummary;

const MOST_POINTS: usize = 300;

/// Each failure value with the survival just after it. A unit is at risk after its entry, up to and at its exit.
fn kaplan_meier(sample: &Sample) -> Vec<(f64, f64)> {
    let mut entries = sample.entries.iter().peekable();
    let mut exits = sample.right.iter().peekable();
    let mut at_risk = sample.exact.total + sample.right.total - sample.entries.total;
    let mut survival = 1.0;
    let step = |(x, count): (f64, f64)| {
        at_risk += std::iter::from_fn(|| entries.next_if(|entry| entry.0 < x)).map(|entry| entry.1).sum::<f64>();
        at_risk -= std::iter::from_fn(|| exits.next_if(|exit| exit.0 < x)).map(|exit| exit.1).sum::<f64>();
        survival *= (1.0 - count / at_risk).max(0.0);
        at_risk -= count;
        (x, survival)
    };
    sample.exact.iter().map(step).collect()
}

/// Turnbull's self-consistent estimate (1976), with the mass at the intervals' upper ends.
fn turnbull(sample: &Sample) -> Vec<(f64, f64)> {
    let exact = sample.exact.iter().map(|(x, count)| (x.next_down(), x, count));
    let all: Vec<_> = exact
        .chain(sample.right.iter().map(|(x, count)| (x, f64::INFINITY, count)))
        .chain(sample.intervals.iter().copied())
        .collect();
    let mut ends: Vec<f64> = all.iter().map(|interval| interval.1).collect();
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let after = |x: f64| ends.partition_point(|end| *end <= x);
    let spans: Vec<_> = all
        .iter()
        .map(|(lower, upper, count)| (after(*lower), after(*upper), count / (sample.failures() + sample.right.total)))
        .collect();
    let mut cumulative: Vec<f64> = (0..=ends.len()).map(|index| index as f64 / ends.len() as f64).collect();
    for _ in 0..(20_000_000 / all.len()).clamp(20, 1000) {
        let mut changes = vec![0.0; ends.len() + 1];
        for (from, to, share) in &spans {
            let claim = share / (cumulative[*to] - cumulative[*from]);
            changes[*from] += claim;
            changes[*to] -= claim;
        }
        let mut factor = 0.0;
        let old = cumulative.clone();
        for index in 0..ends.len() {
            factor += changes[index];
            cumulative[index + 1] = cumulative[index] + factor * (old[index + 1] - old[index]);
        }
    }
    let steps =
        ends.iter().zip(cumulative.windows(2)).filter(|(end, pair)| end.is_finite() && pair[1] - pair[0] > 1e-7);
    steps.map(|(end, pair)| (*end, (1.0 - pair[1]).max(0.0))).collect()
}

/// Evenly picked, with all of the first and last few.
fn thinned(points: &[(f64, f64)]) -> Vec<[f64; 2]> {
    let stride = points.len().div_ceil(MOST_POINTS).max(1);
    let is_kept = |index: &usize| index.is_multiple_of(stride) || *index < 20 || index + 20 >= points.len();
    (0..points.len()).filter(is_kept).map(|index| [points[index].0, round_significant(points[index].1, 9)]).collect()
}

pub fn summary(sample: &Sample, regression: Option<Regression>, with_curves: bool) -> SampleSummary {
    let steps = match (sample.intervals.is_empty(), sample.entries.values.is_empty()) {
        _ if !with_curves => Vec::new(),
        (true, _) => kaplan_meier(sample),
        (false, true) => turnbull(sample),
        (false, false) => Vec::new(),
    };
    // On paper a failure stands halfway up its step.
    let before = std::iter::once(1.0).chain(steps.iter().map(|step| step.1));
    let halfway = || {
        steps
            .iter()
            .zip(before)
            .map(|((x, after), before)| (*x, 1.0 - 0.5 * (before + after)))
            .filter(|point| point.1 < 1.0)
            .collect()
    };
    let positions: Vec<_> =
        regression.filter(|_| with_curves).map_or_else(halfway, |regression| regression.points(sample));
    SampleSummary {
        exact: sample.exact.total,
        right_censored: sample.right.total,
        interval_censored: sample.failures() - sample.exact.total,
        late_entries: sample.entries.total,
        survival: thinned(&steps),
        positions: thinned(&positions),
    }
}
