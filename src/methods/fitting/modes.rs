//! The triangular law's likelihood has a peak wherever its mode meets a failure (Oliver 1972). It and
//! PERT's may also peak with the mode on or near a bound, above all with censoring or late entries.

use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::LawName;
use crate::numeric::math::exp;
use crate::numeric::optimise::simplex;

/// In a larger sample the peaks merge into one, and this many are tried.
const MOST_PEAKS: usize = 100;

/// Places of the mode, as shares of the width.
const SHARES: [f64; 9] = [0.0, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1.0];
/// The logarithm of a bound's distance from the data, in ranges: where its searches start, and its least value.
const FIRST_GAPS: [f64; 2] = [-3.0, 0.5];
const LEAST_GAP: f64 = -20.0;

/// The best law for each such place of the mode, by rising share; none for other laws.
pub fn peaks(name: LawName, sample: &Sample) -> Vec<Vec<f64>> {
    if !matches!(name, LawName::Triangular | LawName::Pert) {
        return Vec::new();
    }
    let thinned = sample.thinned(MOST_PEAKS);
    let first = sample.first_failure();
    let last = sample.last_alive();
    let range = last - first;
    let peak = |mode_between: &dyn Fn(f64, f64) -> f64| {
        let law_at = |gaps: &[f64]| {
            let lower = first - range * exp(gaps[0].max(LEAST_GAP));
            let upper = last + range * exp(gaps[1].max(LEAST_GAP));
            vec![lower, mode_between(lower, upper), upper]
        };
        let cost = |gaps: &[f64]| -log_likelihood(name.law(), &law_at(gaps), &thinned);
        let [near, far] = FIRST_GAPS.map(|gap| simplex(cost, &[gap; 2], 0.5, 1e-3));
        law_at(if near.1 < far.1 { &near.0 } else { &far.0 })
    };
    let mut peaks = SHARES.map(|share| peak(&|lower, upper| (lower + share * (upper - lower)).min(upper))).to_vec();
    if name == LawName::Triangular {
        peaks.extend(thinned.exact.values.iter().map(|failure| peak(&|_, _| *failure)));
    }
    let share = |law: &[f64]| (law[1] - law[0]) / (law[2] - law[0]);
    peaks.sort_by(|a, b| share(a).total_cmp(&share(b)));
    peaks
}
