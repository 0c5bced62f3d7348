//! The log-likelihood of a sample: the density for an exact value, a tail for a censored one, and for a late entry,
//! division by the chance of having lived until then.

use super::sample::Sample;
use crate::laws::Law;
use crate::numeric::math::ln;

/// Minus infinity where the law rules out the sample.
pub fn log_likelihood(law: &dyn Law, parameters: &[f64], sample: &Sample) -> f64 {
    let within = |(lower, upper, count): &(f64, f64, f64)| {
        let below = if lower.is_finite() { law.tails(parameters, *lower) } else { (0.0, 1.0) };
        let above = law.tails(parameters, *upper);
        count * ln(if above.0 < below.1 { above.0 - below.0 } else { below.1 - above.1 })
    };
    let seen = law.sum_ln_pdf(parameters, &sample.exact)
        + law.sum_ln_survival(parameters, &sample.right)
        + sample.intervals.iter().map(within).sum::<f64>();
    let unseen = law.sum_ln_survival(parameters, &sample.entries);
    // Far out, the two sums are huge and their difference is only rounding.
    let total = seen - unseen;
    if total.is_finite() && unseen.abs() < 1e8 * (1.0 + total.abs()) { total } else { f64::NEG_INFINITY }
}
