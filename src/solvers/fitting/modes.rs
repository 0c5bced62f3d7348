//! The triangular law's likelihood has a peak wherever its mode meets a failure (Oliver 1972).

use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::LawName;
use crate::numeric::math::exp;
use crate::numeric::optimise::simplex;

/// In a larger sample the peaks merge into one, and this many are tried.
const MOST_PEAKS: usize = 100;

/// The parameters at each such peak; none for other laws.
pub fn peaks(name: LawName, sample: &Sample) -> Vec<Vec<f64>> {
    if name != LawName::Triangular {
        return Vec::new();
    }
    let thinned = sample.thinned(MOST_PEAKS);
    let outline = thinned.outline();
    let range = outline.greatest - outline.least;
    let peak_at = |mode: &f64| {
        let law_at = |gaps: &[f64]| vec![mode - range * exp(gaps[0]), *mode, mode + range * exp(gaps[1])];
        let (gaps, _) = simplex(|gaps| -log_likelihood(name.law(), &law_at(gaps), &thinned), &[0.1, 0.1], 0.5, 1e-4);
        law_at(&gaps)
    };
    thinned.exact.values.iter().map(peak_at).collect()
}
