//! The log-likelihood of a sample: the density for an exact value, a tail for a censored one, and for a late entry,
//! division by the chance of having lived until then.

use super::sample::{Interval, Sample};
use crate::laws::Law;
use crate::numeric::math::ln;

/// Far out, the two sums are huge and their difference is only rounding. One may be this many times the difference.
const MOST_CANCELLATION: f64 = 1e8;

/// Minus infinity where the law rules out the sample.
pub fn log_likelihood(law: &dyn Law, parameters: &[f64], sample: &Sample) -> f64 {
    let of_interval = |interval: &Interval| interval.count * ln(probability_of(interval, law, parameters));
    let seen = law.sum_ln_pdf(parameters, &sample.exact)
        + law.sum_ln_survival(parameters, &sample.right)
        + sample.intervals.iter().map(of_interval).sum::<f64>();
    let unseen = law.sum_ln_survival(parameters, &sample.entries);
    let total = seen - unseen;
    let has_digits = unseen.abs() < MOST_CANCELLATION * (1.0 + total.abs());
    if total.is_finite() && has_digits { total } else { f64::NEG_INFINITY }
}

/// From the smaller tails, whose difference keeps its digits.
fn probability_of(interval: &Interval, law: &dyn Law, parameters: &[f64]) -> f64 {
    let (below_lower, above_lower) =
        if interval.lower.is_finite() { law.tails(parameters, interval.lower) } else { (0.0, 1.0) };
    let (below_upper, above_upper) = law.tails(parameters, interval.upper);
    if below_upper < above_lower { below_upper - below_lower } else { above_lower - above_upper }
}
