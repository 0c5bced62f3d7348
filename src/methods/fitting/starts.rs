//! Where the search for a maximum likelihood starts.

use super::mle::fit_from_moments;
use super::sample::Sample;
use crate::laws::{LawName, Outline};
use crate::message::{Message, message};
use crate::numeric::math::pow;

/// A threshold is scanned from 1e-5 to 250 standard deviations below the first failure.
const SCAN_STEPS: std::ops::RangeInclusive<i32> = -25..=12;
const STEPS_A_DECADE: f64 = 5.0;

/// Parameters to start from, for values of this `outline`; or why there can be no maximum.
pub fn of(name: LawName, held: &[f64], outline: Outline, sample: &Sample) -> Result<Vec<Vec<f64>>, Message> {
    if name == LawName::Weibull3 && held[2].is_nan() {
        return Ok(vec![scan_thresholds(sample, outline)?]);
    }
    Ok(from_outline(name, held, outline))
}

fn from_outline(name: LawName, held: &[f64], outline: Outline) -> Vec<Vec<f64>> {
    // Bounds start well clear of the values.
    let low = outline.least - 0.5 * outline.std;
    let high = outline.greatest + 0.5 * outline.std;
    let mut known = held.to_vec();
    match name {
        LawName::Uniform => return vec![vec![low, high]],
        LawName::Triangular | LawName::Pert => {
            return (1..8).map(|eighths| vec![low, low + (high - low) * f64::from(eighths) / 8.0, high]).collect();
        }
        LawName::Beta => {
            known[2] = if held[2].is_nan() { low } else { held[2] };
            known[3] = if held[3].is_nan() { high } else { held[3] };
        }
        _ => {}
    }
    // Heavy censoring or a long tail can put the moments far off, so a wider law is tried too.
    let wider = Outline { std: 0.4 * (high - low), mean: 0.5 * (low + high), ..outline };
    let mut starts = Vec::new();
    for outline in [outline, wider] {
        let mut start = known.clone();
        name.law().start(outline, &mut start);
        starts.push(start);
    }
    starts
}

/// The best Weibull law with a given threshold.
struct Trial {
    /// NaN if there is none.
    log_likelihood: f64,
    parameters: Vec<f64>,
}

impl Trial {
    fn at(threshold: f64, sample: &Sample) -> Self {
        match fit_from_moments(LawName::Weibull, &[f64::NAN, f64::NAN, threshold], sample) {
            Ok(fit) => Self { log_likelihood: fit.log_likelihood, parameters: fit.distribution.parameters },
            Err(_) => Self { log_likelihood: f64::NAN, parameters: Vec::new() },
        }
    }
}

/// The likelihood of a threshold always has a singularity at the first failure, so the estimate is the highest
/// local maximum before it (Smith 1985). This scans for one.
fn scan_thresholds(sample: &Sample, outline: Outline) -> Result<Vec<f64>, Message> {
    let first = sample.first_failure();
    let threshold = |step: i32| first - outline.std * pow(10.0, f64::from(step) / STEPS_A_DECADE);
    let scan: Vec<Trial> = SCAN_STEPS.map(|step| Trial::at(threshold(step), sample)).collect();
    let height = |index: usize| scan[index].log_likelihood;
    let last = scan.len() - 1;
    let peaks = (1..last).filter(|&index| height(index) > height(index - 1) && height(index) >= height(index + 1));
    match peaks.max_by(|a, b| height(*a).total_cmp(&height(*b))) {
        Some(highest) => Ok(scan[highest].parameters.clone()),
        None if height(last) > height(last - 1) => Err(message!("mle-towards-gumbel-min")),
        None => Err(message!("mle-location-at-first-failure", first = first)),
    }
}
