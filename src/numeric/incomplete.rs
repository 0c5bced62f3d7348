//! Regularised incomplete gamma and beta functions, each tail to full relative precision, and their inverses.
//!
//! statrs has these too, but calls the platform's exp and ln and loses the far tails; the tests compare with it.

use super::math::{LN_SQRT_2PI, exp, ln, ln_gamma, log1p};
use super::{kernels, normal};

/// The series and fractions need about sqrt(shape) terms; this covers shapes up to 1e13.
const MOST_TERMS: u32 = 40_000_000;

/// ln Gamma(a + 1) less Stirling's formula.
pub fn stirling_error(a: f64) -> f64 {
    if a < 15.0 {
        return ln_gamma(a + 1.0) - (a + 0.5) * ln(a) + a - LN_SQRT_2PI;
    }
    let series = [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0];
    kernels::polynomial(1.0 / (a * a), &series) / a
}

/// a ln(a / x) + x - a, given `gap` = a - x, without cancellation (Loader 2000).
fn deviance(a: f64, x: f64, gap: f64) -> f64 {
    let v = gap / (a + x);
    if v.abs() > 0.3 || v.is_nan() {
        let ratio = a / x;
        let ln_ratio = if ratio.is_normal() { ln(ratio) } else { ln(a) - ln(x) };
        return a * ln_ratio - gap;
    }
    let series: f64 = (1..18).rev().fold(0.0, |sum, k| (sum + 1.0 / f64::from(2 * k + 1)) * v * v);
    gap * v + 2.0 * a * v * series
}

/// ln of x^a exp(-x) / Gamma(a).
pub fn ln_gamma_kernel(a: f64, x: f64) -> f64 {
    0.5 * ln(a) - LN_SQRT_2PI - stirling_error(a) - deviance(a, x, a - x)
}

/// ln of x^a y^b / B(a, b), with y = 1 - x given to its own precision.
pub fn ln_beta_kernel(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let n = a + b;
    let gap = a * y - b * x;
    0.5 * ln(a * b / n) - LN_SQRT_2PI + stirling_error(n)
        - stirling_error(a)
        - stirling_error(b)
        - deviance(a, n * x, gap)
        - deviance(b, n * y, -gap)
}

/// first + a1 / (b1 + a2 / (b2 + ...)) by Lentz's method.
fn continued_fraction(first: f64, terms: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |x: f64| if x == 0.0 { 1e-300 } else { x };
    let mut value = nonzero(first);
    let mut c = value;
    let mut d = 0.0;
    for k in 1..MOST_TERMS {
        let (a, b) = terms(f64::from(k));
        d = 1.0 / nonzero(b + a * d);
        c = nonzero(b + a / c);
        value *= c * d;
        if (c * d - 1.0).abs() <= f64::EPSILON || value.is_nan() {
            return value;
        }
    }
    f64::NAN
}

/// The probabilities below and above `x` for a gamma law of shape `a`.
pub fn gamma_tails(a: f64, x: f64) -> (f64, f64) {
    if x <= 0.0 {
        return (0.0, 1.0);
    }
    if x == f64::INFINITY {
        return (1.0, 0.0);
    }
    let kernel = exp(ln_gamma_kernel(a, x));
    if x > a.max(0.5) {
        let upper = kernel / continued_fraction(x - a + 1.0, |k| (k * (a - k), x - a + 2.0 * k + 1.0));
        return (1.0 - upper, upper);
    }
    let mut term = 1.0;
    let mut sum = 1.0;
    for k in 1..MOST_TERMS {
        term *= x / (a + f64::from(k));
        sum += term;
        if term < 1e-18 * sum || sum.is_nan() {
            let lower = (kernel * sum / a).min(1.0);
            return if sum.is_nan() { (sum, sum) } else { (lower, 1.0 - lower) };
        }
    }
    (f64::NAN, f64::NAN)
}

/// The probabilities below and above `x` for a beta law, with y = 1 - x given to its own precision.
pub fn beta_tails(a: f64, b: f64, x: f64, y: f64) -> (f64, f64) {
    if x <= 0.0 {
        return (0.0, 1.0);
    }
    if y <= 0.0 {
        return (1.0, 0.0);
    }
    if let Some(tails) = nearly_normal_beta_tails(a, b, b * x - a * y) {
        return tails;
    }
    if x * (b + 1.0) <= y * (a + 1.0) {
        let lower = beta_lower_tail(a, b, x, y);
        (lower, 1.0 - lower)
    } else {
        let upper = beta_lower_tail(b, a, y, x);
        (1.0 - upper, upper)
    }
}

/// Temme's uniform expansion (1987), near the centre of a beta law with two large shapes, where the fraction would take
/// thousands of terms. `offset` is (a + b) x - a.
fn nearly_normal_beta_tails(a: f64, b: f64, offset: f64) -> Option<(f64, f64)> {
    /// The relative error falls as the smaller shape to the power 1.5, and is under 1e-10 from here on.
    const LEAST_SHAPE: f64 = 1e6;
    /// Beyond so many standard deviations the fraction is short.
    const REACH: f64 = 4.0;
    let scale = (1.0 / a + 1.0 / b).sqrt();
    let score = offset * scale;
    if !(a.min(b) >= LEAST_SHAPE && score.abs() <= REACH) {
        return None;
    }
    // The deviance is score² (1 + bend × offset) / 2. As a series, `bend` has no cancellation at the centre.
    let mut bend = 0.0;
    let mut from_a = -1.0 / (a * a);
    let mut from_b = 1.0 / (b * b);
    for order in 3..9 {
        bend += 2.0 / f64::from(order) * (from_a + from_b) / (scale * scale);
        from_a *= -offset / a;
        from_b *= offset / b;
    }
    let stretch = (1.0 + bend * offset).sqrt();
    let root = score * stretch;
    let correction = normal::pdf(root) * bend / (scale * stretch * (1.0 + stretch));
    Some((normal::cdf(root) - correction, normal::cdf(-root) + correction))
}

/// DiDonato and Morris's fraction (1992), which never forms 1 - x.
fn beta_lower_tail(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let lambda = a * y - b * x + 1.0;
    let fraction = continued_fraction(a * lambda / (a + 1.0), |m| {
        let before = a + (2.0 * m - 1.0);
        let after = a + 2.0 * m + 1.0;
        let share = m * (b - m) * x / before;
        let numerator = (a + (m - 1.0)) * (a + b + (m - 1.0)) * share * x / before;
        (numerator, m + share + (a + m) * (lambda + m * (1.0 + y)) / after)
    });
    exp(ln_beta_kernel(a, b, x, y)) / fraction
}

/// Which tail a probability measures.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Tail {
    Lower,
    Upper,
}

impl Tail {
    /// This tail's part of a pair.
    pub fn pick(self, (lower, upper): (f64, f64)) -> f64 {
        if self == Self::Lower { lower } else { upper }
    }

    /// 1 for the tail that grows with the variable, -1 for the other.
    pub fn sign(self) -> f64 {
        self.pick((1.0, -1.0))
    }

    pub fn opposite(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }

    /// The same point, told by a probability of at most one half.
    pub fn nearer(self, p: f64) -> (Self, f64) {
        if p > 0.5 { (self.opposite(), 1.0 - p) } else { (self, p) }
    }
}

/// The positive x whose `tail` holds `p`, by Newton's method on logarithms inside a shrinking bracket.
/// `at` gives both tails and ln(x times the density).
fn invert(tail: Tail, p: f64, guess: f64, at: impl Fn(f64) -> ((f64, f64), f64)) -> f64 {
    const MOST_STEPS: usize = 200;
    /// The error that such a step leaves is about its square, if the probability is already this near.
    const LAST_STEP: f64 = 1e-9;
    const LAST_EXCESS: f64 = 1e-7;
    /// A smaller step is lost in the rounding of x.
    const ROUNDING: f64 = 4e-16;
    let (tail, p) = tail.nearer(p);
    if p <= 0.0 {
        return tail.pick((0.0, f64::INFINITY));
    }
    let mut low = 1e-307;
    let mut high = 1e307;
    let mut x = if guess > low && guess < high { guess } else { 1.0 };
    for _ in 0..MOST_STEPS {
        let (tails, ln_slope) = at(x);
        let mass = tail.pick(tails);
        let excess = tail.sign() * ln(mass / p);
        if excess.is_nan() {
            return f64::NAN;
        }
        if excess > 0.0 {
            high = x;
        } else {
            low = x;
        }
        let step = excess * exp(ln(mass) - ln_slope);
        let next = x * exp(-step);
        if step.abs() < LAST_STEP && excess.abs() < LAST_EXCESS || step.abs() < ROUNDING {
            return next;
        }
        x = if next > low && next < high { next } else { low.sqrt() * high.sqrt() };
        if high - low <= 1e-15 * high {
            break;
        }
    }
    // Still at an end of the first bracket: the answer is out of a double's range.
    if x < 2e-307 {
        0.0
    } else if x > 5e306 {
        f64::INFINITY
    } else {
        x
    }
}

/// The value with probability `p` in that `tail` of a gamma law of shape `a` and scale 1.
pub fn gamma_quantile(a: f64, tail: Tail, p: f64) -> f64 {
    // Wilson and Hilferty's cube, or the first term of the series where that is larger.
    let root = 1.0 - 1.0 / (9.0 * a) + tail.sign() * normal::quantile(p) / (3.0 * a.sqrt());
    let near_zero = exp((tail.pick((ln(p), log1p(-p))) + ln_gamma(a + 1.0)) / a);
    let guess = (a * root * root * root).max(near_zero);
    invert(tail, p, guess, |x| (gamma_tails(a, x), ln_gamma_kernel(a, x)))
}

/// The odds x / (1 - x) at a beta law's quantile, from which x and 1 - x both follow precisely.
pub fn beta_quantile_odds(a: f64, b: f64, tail: Tail, p: f64) -> f64 {
    let guess = a / b * exp(tail.sign() * normal::quantile(p) * (1.0 / a + 1.0 / b).sqrt());
    invert(tail, p, guess, |odds| {
        let x = odds / (1.0 + odds);
        let y = 1.0 / (1.0 + odds);
        (beta_tails(a, b, x, y), ln_beta_kernel(a, b, x, y))
    })
}

/// The value with probability `p` in that `tail` of a beta law from 0 to 1.
pub fn beta_quantile(a: f64, b: f64, tail: Tail, p: f64) -> f64 {
    1.0 / (1.0 + 1.0 / beta_quantile_odds(a, b, tail, p))
}

/// The value that Student's variable exceeds with probability `p`, for p up to one half.
pub fn student_upper_quantile(dof: f64, p: f64) -> f64 {
    (dof * beta_quantile_odds(0.5, 0.5 * dof, Tail::Upper, 2.0 * p)).sqrt()
}

#[cfg(test)]
mod tests {
    use statrs::function::{beta::beta_reg, gamma::gamma_lr};

    use super::*;
    use crate::numeric::math::assert_close;

    #[test]
    fn central_values_agree_with_statrs() {
        for a in [0.05, 0.5, 1.0, 2.5, 40.0] {
            for x in [0.01, 0.3, 0.5, 0.9] {
                assert_close(gamma_tails(a, 3.0 * a * x).0, gamma_lr(a, 3.0 * a * x), 1e-10);
                for b in [0.3, 1.0, 7.0] {
                    assert_close(beta_tails(a, b, x, 1.0 - x).0, beta_reg(a, b, x), 1e-10);
                }
            }
        }
    }

    #[test]
    fn student_quantiles_match_the_tables() {
        assert_close(student_upper_quantile(1.0, 0.025), 12.706_204_736, 1e-9);
        assert_close(student_upper_quantile(15.0, 0.025), 2.131_449_546, 1e-9);
    }

    #[test]
    fn a_beta_law_with_huge_shapes_matches_a_quadrature() {
        // By mpmath, with 40 digits.
        for (a, b, x, lower) in [
            (1e6, 3e6, 0.249_566_987_298_107_78, 0.022_718_930_994_333),
            (1e6, 3e6, 0.25, 0.500_076_776_480_682),
            (5e9, 1e6, 0.999_800_339_902_024_1, 0.933_246_810_961_564),
        ] {
            let tails = beta_tails(a, b, x, 1.0 - x);
            assert_close(tails.0, lower, 1e-10);
            assert_close(tails.1, 1.0 - lower, 1e-10);
        }
    }
}
