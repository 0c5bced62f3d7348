//! The triangular law's likelihood has a peak wherever its mode meets a failure (Oliver 1972). It and
//! PERT's may also peak with the mode on or near a bound, above all with censoring or late entries.

use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::LawName;
use crate::numeric::math::exp;
use crate::numeric::optimise::simplex;
use crate::numeric::sorting;

/// In a larger sample the peaks merge into one, and this many are tried.
const MOST_PEAKS: usize = 100;

/// Places of the mode, as shares of the width.
const SHARES: [f64; 9] = [0.0, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1.0];
/// The logarithm of a bound's distance from the data, in ranges: where its searches start, and its least value.
const FIRST_GAPS: [f64; 2] = [-3.0, 0.5];
const LEAST_GAP: f64 = -20.0;
/// Of the simplex over those logarithms.
const GAP_STEP: f64 = 0.5;
const GAP_TOLERANCE: f64 = 1e-3;

/// Whether the law's parameters are a lower bound, a mode and an upper bound.
pub fn has_mode(name: LawName) -> bool {
    matches!(name, LawName::Triangular | LawName::Pert)
}

/// The best law for each such place of the mode, by rising share; none for other laws.
pub fn peaks(name: LawName, sample: &Sample) -> Vec<Vec<f64>> {
    if !has_mode(name) {
        return Vec::new();
    }
    let search = BoundSearch {
        name,
        thinned: sample.thinned(MOST_PEAKS),
        first: sample.first_failure(),
        last: sample.last_alive(),
    };
    let mut peaks = Vec::new();
    for share in SHARES {
        peaks.push(search.best(&|lower, upper| (lower + share * (upper - lower)).min(upper)));
    }
    if name == LawName::Triangular {
        for failure in &search.thinned.exact.values {
            peaks.push(search.best(&|_, _| *failure));
        }
    }
    sorting::sort_by_number(&mut peaks, |law| (law[1] - law[0]) / (law[2] - law[0]));
    peaks
}

/// Seeks the bounds of a law whose mode follows from them.
struct BoundSearch {
    name: LawName,
    thinned: Sample,
    /// The bounds lie outside these two values.
    first: f64,
    last: f64,
}

impl BoundSearch {
    fn parameters(&self, gaps: &[f64], mode_between: &dyn Fn(f64, f64) -> f64) -> Vec<f64> {
        let range = self.last - self.first;
        let lower = self.first - range * exp(gaps[0].max(LEAST_GAP));
        let upper = self.last + range * exp(gaps[1].max(LEAST_GAP));
        vec![lower, mode_between(lower, upper), upper]
    }

    fn best(&self, mode_between: &dyn Fn(f64, f64) -> f64) -> Vec<f64> {
        let cost = |gaps: &[f64]| -log_likelihood(self.name.law(), &self.parameters(gaps, mode_between), &self.thinned);
        let [(near, near_cost), (far, far_cost)] =
            FIRST_GAPS.map(|gap| simplex(cost, &[gap; 2], GAP_STEP, GAP_TOLERANCE));
        let gaps = if near_cost < far_cost { near } else { far };
        self.parameters(&gaps, mode_between)
    }
}
