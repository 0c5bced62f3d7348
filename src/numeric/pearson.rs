//! Pearson's type III law with mean 0 and standard deviation 1, where its skew is too small to go through the gamma law.
//!
//! The gamma variable is then a huge shape plus a small deviation, which rounding would swallow. These forms never add
//! the two, and hold for either sign of the skew and at zero.

use super::incomplete::{Tail, stirling_error};
use super::kernels::polynomial;
use super::math::{LN_SQRT_2PI, exp, ln, log1p, square};
use super::normal;

/// Up to this size of skew these forms have full precision, and beyond it the gamma law has twelve digits.
pub const SMALL_SKEW: f64 = 0.02;
/// Beyond this score a tail is less than the least double.
const LAST_SCORE: f64 = 39.0;

/// The series of the first three coefficients of Temme's uniform expansion (1979) of the incomplete gamma function.
const FIRST_TERM: [f64; 11] = [
    -1.0 / 3.0,
    1.0 / 12.0,
    -2.0 / 135.0,
    1.0 / 864.0,
    1.0 / 2835.0,
    -139.0 / 777_600.0,
    1.0 / 25515.0,
    -571.0 / 261_273_600.0,
    -281.0 / 151_559_100.0,
    163_879.0 / 197_522_841_600.0,
    -5221.0 / 29_554_024_500.0,
];
const SECOND_TERM: [f64; 7] = [
    -1.0 / 540.0,
    -1.0 / 288.0,
    1.0 / 378.0,
    -77.0 / 77760.0,
    1.0 / 4860.0,
    -1.0 / 2_488_320.0,
    -2743.0 / 151_559_100.0,
];
const THIRD_TERM: [f64; 3] = [25.0 / 6048.0, -139.0 / 51840.0, 1.0 / 1296.0];

/// (t - ln(1 + t)) / t², which is one half at zero; infinite from -1 down.
pub fn logarithm_remainder(t: f64) -> f64 {
    /// With v = t / (2 + t) under this size, so many terms of the series of atanh v give full precision.
    const SERIES_REACH: f64 = 0.3;
    const TERMS: i32 = 17;
    if t <= -1.0 {
        return f64::INFINITY;
    }
    let v = t / (2.0 + t);
    if v.abs() > SERIES_REACH {
        return (t - log1p(t)) / t / t;
    }
    let series = (1..=TERMS).rev().fold(0.0, |sum, k| sum * v * v + 1.0 / f64::from(2 * k + 1));
    (1.0 - 2.0 * v * series / (2.0 + t)) / (2.0 + t)
}

pub fn ln_pdf(skew: f64, k: f64) -> f64 {
    let t = 0.5 * skew * k;
    if t <= -1.0 || k.is_infinite() {
        return f64::NEG_INFINITY;
    }
    -LN_SQRT_2PI - stirling_error(4.0 / square(skew)) - k * (k * logarithm_remainder(t)) - log1p(t)
}

/// The probabilities below and above `k`.
pub fn tails(skew: f64, k: f64) -> (f64, f64) {
    let half = 0.5 * skew;
    let score = k * (2.0 * logarithm_remainder(half * k)).sqrt();
    if score.abs() > LAST_SCORE || k.is_infinite() {
        return (f64::from(k > 0.0), f64::from(k < 0.0));
    }
    let eta = half * score;
    let terms = [polynomial(eta, &FIRST_TERM), polynomial(eta, &SECOND_TERM), polynomial(eta, &THIRD_TERM)];
    let correction = normal::pdf(score) * half * polynomial(square(half), &terms);
    ((normal::cdf(score) - correction).max(0.0), (normal::cdf(-score) + correction).max(0.0))
}

/// The value with probability `p` in that `tail`, by Newton's method from the series of Cornish and Fisher.
pub fn quantile(skew: f64, tail: Tail, p: f64) -> f64 {
    /// The series is within 0.01, and each step squares the error.
    const STEPS: usize = 4;
    let (tail, p) = tail.nearer(p);
    if p <= 0.0 {
        let is_bounded = skew * tail.sign() > 0.0;
        return if is_bounded { -2.0 / skew } else { tail.sign() * f64::NEG_INFINITY };
    }
    let z = tail.sign() * normal::quantile(p);
    let mut k = z + skew * (square(z) - 1.0) / 6.0 + square(skew) * z * (square(z) - 7.0) / 144.0;
    for _ in 0..STEPS {
        let mass = tail.pick(tails(skew, k));
        if mass.is_normal() {
            k -= tail.sign() * ln(mass / p) * exp(ln(mass) - ln_pdf(skew, k));
        }
    }
    k
}
