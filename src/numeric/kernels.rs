//! Branch-free exp, ln and pow. They use fused multiply-adds at every vector level, so their bits never vary.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// ln 2 in two parts; the first has trailing zeros, so its product with an exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
const LN_2_LOW: f64 = f64::from_bits(0x3dea_39ef_3579_3c76);
/// 1.5 * 2^52: adding it rounds to an integer, which is left in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const TWO_TO_52: f64 = 4_503_599_627_370_496.0;

/// With the coefficients from the constant term up. The even and odd terms are two chains of Horner's rule, which
/// the processor runs side by side.
#[inline(always)]
pub fn polynomial<const N: usize>(x: f64, coefficients: &[f64; N]) -> f64 {
    let square = x * x;
    let mut sums = [coefficients[N - 1], coefficients[N - 2]];
    for k in (0..N - 2).rev() {
        sums[(N - 1 - k) % 2] = sums[(N - 1 - k) % 2].mul_add(square, coefficients[k]);
    }
    sums[N % 2].mul_add(x, sums[(N + 1) % 2])
}

#[inline(always)]
fn power_of_two(rounded: f64) -> f64 {
    f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52)
}

/// exp(high + low), for a `low` that is a rounding error of `high`.
#[inline(always)]
fn exp_of_sum(high: f64, low: f64) -> f64 {
    // 1/2!, ..., 1/13!: on |r| <= ln(2) / 2 the next term is under 5e-18.
    const TAYLOR: [f64; 12] = {
        let mut terms = [0.0; 12];
        let mut k = 0;
        let mut factorial = 1.0;
        while k < 12 {
            factorial *= (k + 2) as f64;
            terms[k] = 1.0 / factorial;
            k += 1;
        }
        terms
    };
    let x = high.clamp(-760.0, 720.0);
    let n = x.mul_add(LOG2_E, ROUNDER) - ROUNDER;
    let r_high = n.mul_add(-LN_2_HIGH, x);
    let r_low = n.mul_add(-LN_2_LOW, low);
    let r = r_high + r_low;
    let head = 1.0 + r_high;
    let tail = (r * r).mul_add(polynomial(r, &TAYLOR), ((1.0 - head) + r_high) + r_low);
    // Two factors, so that overflow and gradual underflow come out of ordinary products.
    let half = n.mul_add(0.5, ROUNDER);
    (head + tail) * power_of_two(half) * power_of_two((n - (half - ROUNDER)) + ROUNDER)
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    exp_of_sum(x, 0.0)
}

/// Splits a positive `x` into k and f with x = 2^k (1 + f) and 1 + f between sqrt(1/2) and sqrt(2).
#[inline(always)]
fn split(x: f64) -> (f64, f64) {
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let exponent = f64::from_bits((shifted >> 52) | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let mantissa = f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    (exponent, mantissa - 1.0)
}

#[inline(always)]
fn split_subnormal_too(x: f64) -> (f64, f64) {
    let tiny = x < f64::MIN_POSITIVE;
    let (exponent, fraction) = split(if tiny { x * TWO_TO_52 } else { x });
    (if tiny { exponent - 52.0 } else { exponent }, fraction)
}

/// 2/3, 2/5, ...: ln(1 + f) = 2 atanh(s) = 2 s + s^3 (2/3 + 2/5 s^2 + ...), with s = f / (2 + f).
const fn atanh_series<const N: usize>(first: usize) -> [f64; N] {
    let mut terms = [0.0; N];
    let mut k = 0;
    while k < N {
        terms[k] = 2.0 / (2 * k + first) as f64;
        k += 1;
    }
    terms
}

#[inline(always)]
fn ln_of_split((k, f): (f64, f64)) -> f64 {
    let s = f / (2.0 + f);
    let square = s * s;
    // 2 s = f - s f, which keeps the rounding of s out of the leading term.
    let correction = s.mul_add(square.mul_add(polynomial(square, &const { atanh_series::<10>(3) }), -f), k * LN_2_LOW);
    k.mul_add(LN_2_HIGH, f + correction)
}

/// ln of a number known to be positive, finite and not subnormal.
#[inline(always)]
pub fn ln_of_normal(x: f64) -> f64 {
    ln_of_split(split(x))
}

#[inline(always)]
fn with_ln_limits(x: f64, regular: f64) -> f64 {
    let at_most_zero = if x == 0.0 { f64::NEG_INFINITY } else { f64::NAN };
    let finite = if x > 0.0 { regular } else { at_most_zero };
    if x == f64::INFINITY { x } else { finite }
}

#[inline(always)]
pub fn ln(x: f64) -> f64 {
    with_ln_limits(x, ln_of_split(split_subnormal_too(x)))
}

/// ln(x) as a sum of two doubles, good to about 2^-64, so that a large exponent does not magnify its rounding.
#[inline(always)]
fn ln_extended(x: f64) -> (f64, f64) {
    const TWO_THIRDS: f64 = 2.0 / 3.0;
    const TWO_THIRDS_LOW: f64 = f64::EPSILON / 6.0;
    let (k, f) = split_subnormal_too(x);
    let divisor = 2.0 + f;
    let inverse = 1.0 / divisor;
    let s = f * inverse;
    let s_low = s.mul_add(-((2.0 - divisor) + f), s.mul_add(-divisor, f)) * inverse;
    let square = s * s;
    let cube = square * s;
    let cube_low = s.mul_add(s, -square).mul_add(s, square.mul_add(s, -cube));
    let third = TWO_THIRDS * cube;
    let third_low = TWO_THIRDS.mul_add(cube_low, TWO_THIRDS_LOW.mul_add(cube, TWO_THIRDS.mul_add(cube, -third)));
    let rest = (cube * square).mul_add(polynomial(square, &const { atanh_series::<11>(5) }), third_low);
    let series = 2.0 * s + third;
    let series_low = ((2.0 * s - series) + third) + (2.0 * s_low).mul_add(1.0 + square, rest);
    let whole = k * LN_2_HIGH;
    let sum = whole + series;
    let low = ((whole - sum) + series) + k.mul_add(LN_2_LOW, series_low);
    let high = sum + low;
    (with_ln_limits(x, high), (sum - high) + low)
}

/// x^y as in C, except that a NaN is always passed on.
#[inline(always)]
pub fn pow(x: f64, y: f64) -> f64 {
    let (log, log_low) = ln_extended(x.abs());
    let product = y * log;
    let low = if product.abs() < 800.0 { y.mul_add(log_low, y.mul_add(log, -product)) } else { 0.0 };
    // 0 times infinity here is 0^0, inf^0 or 1^inf, which are all 1.
    let magnitude = if product.is_nan() { 1.0 } else { exp_of_sum(product, low) };
    let odd = (0.5 * y).floor() != 0.5 * y;
    let of_negative = if odd { -magnitude } else { magnitude };
    let of_negative = if y.floor() == y { of_negative } else { f64::NAN };
    let value = if x < 0.0 { of_negative } else { magnitude };
    if x.is_nan() | y.is_nan() { f64::NAN } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::Stream;

    fn ulps(a: f64, b: f64) -> u64 {
        a.to_bits().abs_diff(b.to_bits())
    }

    #[test]
    fn kernels_stay_within_two_units_in_the_last_place_of_libm() {
        let mut stream = Stream::new(1, "kernels");
        for _ in 0..200_000 {
            let x = 1450.0 * stream.uniform() - 742.0;
            let near_one = 0.5 + stream.uniform();
            assert!(ulps(exp(x), libm::exp(x)) <= 1, "exp {x}");
            for base in [libm::exp(x), near_one] {
                assert!(ulps(ln(base), libm::log(base)) <= 1, "ln {base}");
                let y = (200.0 * stream.uniform() - 100.0) / libm::log(base);
                assert!(ulps(pow(base, y), libm::pow(base, y)) <= 2, "pow {base} {y}");
            }
        }
    }

    #[test]
    fn whole_powers_of_whole_numbers_are_exact() {
        for base in 2..200u64 {
            for (n, exact) in (1..).map(|n| (n, base.pow(n))).take_while(|(_, power)| *power < 1 << 53) {
                assert_eq!(pow(base as f64, f64::from(n)), exact as f64);
            }
        }
    }

    #[test]
    fn special_values_follow_c() {
        let values = [0.0, 1.0, -1.0, 2.0, -2.0, 0.5, -0.5, 3.0, 1e-310, 1e300, f64::INFINITY];
        let same = |a: f64, b: f64| a.is_nan() && b.is_nan() || !a.is_nan() && ulps(a, b) <= 8;
        for x in values {
            assert!(same(exp(x), libm::exp(x)) && same(exp(-x), libm::exp(-x)) && same(ln(x), libm::log(x)), "{x}");
            for y in values {
                assert!(same(pow(x, y), libm::pow(x, y)), "{x}^{y}");
            }
        }
        assert!(pow(f64::NAN, 0.0).is_nan() && pow(1.0, f64::NAN).is_nan() && exp(f64::NAN).is_nan());
    }
}
