//! Scalar functions that do not depend on the platform's maths library.

use std::f64::consts::PI;
use std::ops::Range;

pub use libm::{cos, exp, expm1, lgamma as ln_gamma, log as ln, log1p, log10, pow, sin};

use super::kernels::polynomial;

pub const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
pub const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_8;

/// Numbers of these sizes are written without an exponent.
const PLAIN_SIZES: Range<f64> = 1e-4..1e9;

pub fn square(x: f64) -> f64 {
    x * x
}

/// ln(1 + exp(x)), without overflow.
pub fn softplus(x: f64) -> f64 {
    x.max(0.0) + log1p(exp(-x.abs()))
}

/// 1 / (1 + exp(-x)).
pub fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + exp(-x))
}

/// The derivative of ln Gamma, by recurrence up to 12 and then the asymptotic series (Abramowitz and Stegun 6.3.18).
pub fn digamma(mut x: f64) -> f64 {
    if x <= 0.0 {
        return digamma(1.0 - x) - PI / libm::tan(PI * x);
    }
    let mut shift = 0.0;
    while x < 12.0 {
        shift -= 1.0 / x;
        x += 1.0;
    }
    let series = [1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0, -691.0 / 32760.0];
    shift + ln(x) - 0.5 / x - polynomial(1.0 / (x * x), &series) / (x * x)
}

/// ln Gamma(1 + 2 t) - 2 ln Gamma(1 + t), which gives the variance of the Weibull and extreme-value laws.
/// For small t the two terms cancel, so its series in the zeta values takes over.
pub fn ln_gamma_spread(t: f64) -> f64 {
    if t.abs() > 1e-3 {
        return ln_gamma(1.0 + 2.0 * t) - 2.0 * ln_gamma(1.0 + t);
    }
    let series = [1.644_934_066_848_226_4, -2.404_113_806_319_188_5, 3.788_131_317_988_983_6, -6.221_566_530_860_22];
    t * t * polynomial(t, &series)
}

/// `x` rounded to `digits` significant decimal digits.
pub fn round_significant(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits.saturating_sub(1)).parse().unwrap_or(x)
}

/// 1, 2 or 5 times a power of ten, at least `rough`.
pub fn round_step(rough: f64) -> f64 {
    let power = pow(10.0, log10(rough).floor());
    [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0) * power
}

/// The shortest text that reads back as `x`, with an exponent rather than a row of zeros.
pub fn exactly(x: f64) -> String {
    if x != 0.0 && !PLAIN_SIZES.contains(&x.abs()) { format!("{x:e}") } else { format!("{x}") }
}

/// `x` with six significant digits, for messages.
pub fn brief(x: f64) -> String {
    // Adding zero drops the sign of -0.
    let rounded = round_significant(x, 6) + 0.0;
    let plain = rounded == 0.0 || !rounded.is_finite() || PLAIN_SIZES.contains(&rounded.abs());
    if plain { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// `x` with two significant digits, for messages.
pub fn roughly(x: f64) -> String {
    brief(round_significant(x, 2))
}

#[cfg(test)]
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, relative: f64) {
    assert!(
        actual == expected || (actual - expected).abs() <= relative * expected.abs(),
        "{actual:e} for {expected:e}"
    );
}
