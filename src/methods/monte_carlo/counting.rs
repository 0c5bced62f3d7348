//! What a count of failures among independent samples says.

use crate::methods::reliability::FEW_FAILURES;
use crate::numeric::interval::clopper_pearson;
use crate::results::{Assessment, Progress};

/// After so many samples, a margin that nearly always fails need not be seen to hold.
const MANY_SAMPLES: f64 = 1e5;

/// The estimate from `failures` among independent `samples`.
pub fn counted(failures: u64, samples: u64) -> Assessment {
    let pf = failures as f64 / samples as f64;
    let std_error = (pf * (1.0 - pf) / samples as f64).sqrt();
    let interval = clopper_pearson(failures, samples);
    Assessment { failures: Some(failures), ..Assessment::estimated(pf, std_error, interval, samples) }
}

/// Whether the estimate is that precise. Both outcomes must have been seen often enough for the standard error to mean
/// something.
pub fn reaches(target_cov: f64, failures: u64, samples: u64) -> bool {
    let k = failures as f64;
    let n = samples as f64;
    failures >= FEW_FAILURES
        && (samples - failures >= FEW_FAILURES || n >= MANY_SAMPLES)
        && (n - k) / (n * k) <= target_cov * target_cov
}

/// A curve has a point each time the samples have grown by half.
pub(super) fn is_due(last: u64, samples: u64) -> bool {
    2 * samples >= 3 * last
}

/// Adds a point if one is due, and at the end.
pub fn extend_curve(curve: &mut Vec<Progress>, failures: u64, samples: u64, is_last: bool) {
    if is_last || curve.last().is_none_or(|last| is_due(last.calls, samples)) {
        curve.push(Progress {
            calls: samples,
            pf: failures as f64 / samples as f64,
            interval: clopper_pearson(failures, samples),
        });
    }
}
