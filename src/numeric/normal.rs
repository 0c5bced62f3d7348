//! The standard normal law, exact in both tails.

use std::f64::consts::FRAC_1_SQRT_2;

use super::kernels::{ln, ln_of_normal, polynomial};
use super::math::{self, LN_SQRT_2PI};

pub fn pdf(z: f64) -> f64 {
    math::exp(ln_pdf(z))
}

pub fn ln_pdf(z: f64) -> f64 {
    -0.5 * z * z - LN_SQRT_2PI
}

pub fn cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

/// Under this score the cdf is about to underflow.
const UNDERFLOW: f64 = -36.0;

pub fn ln_cdf(z: f64) -> f64 {
    if z > 0.0 {
        math::log1p(-cdf(-z))
    } else if z > UNDERFLOW {
        math::ln(cdf(z))
    } else {
        // Mills' series, where the cdf itself underflows.
        let series = polynomial(1.0 / (z * z), &[1.0, -1.0, 3.0, -15.0, 105.0, -945.0, 10395.0]);
        ln_pdf(z) + math::ln(series / -z)
    }
}

/// `ln_cdf` of each score, to the last bit or two, with the logarithms in a loop of their own to be vectorised.
#[inline(always)]
pub fn quick_ln_cdfs(out: &mut [f64], scores: &[f64]) {
    for (value, z) in out.iter_mut().zip(scores) {
        *value = cdf(-z.abs());
    }
    for (value, z) in out.iter_mut().zip(scores) {
        let beyond = *value;
        let rest = 1.0 - beyond;
        // What rounding took from `rest`.
        let lost = if *z > 0.0 { ((1.0 - rest) - beyond) / rest } else { 0.0 };
        *value = ln(if *z > 0.0 { rest } else { beyond }) + lost;
    }
    for (value, z) in out.iter_mut().zip(scores).filter(|(_, z)| **z <= UNDERFLOW) {
        *value = ln_cdf(*z);
    }
}

/// The reliability index of a failure probability.
pub fn beta_of(pf: f64) -> f64 {
    0.0 - quantile(pf)
}

/// Numerators and denominators of Wichura's algorithm AS 241 (Applied Statistics 37, 1988), good to 1e-16.
#[allow(clippy::excessive_precision)]
#[rustfmt::skip]
const RATIONALS: [[[f64; 8]; 2]; 3] = [
    [
        [3.3871328727963666080, 1.3314166789178437745e2, 1.9715909503065514427e3, 1.3731693765509461125e4,
         4.5921953931549871457e4, 6.7265770927008700853e4, 3.3430575583588128105e4, 2.5090809287301226727e3],
        [1.0, 4.2313330701600911252e1, 6.8718700749205790830e2, 5.3941960214247511077e3,
         2.1213794301586595867e4, 3.9307895800092710610e4, 2.8729085735721942674e4, 5.2264952788528545610e3],
    ],
    [
        [1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550, 3.64784832476320460504,
         1.27045825245236838258, 2.41780725177450611770e-1, 2.27238449892691845833e-2, 7.74545014278341407640e-4],
        [1.0, 2.05319162663775882187, 1.67638483018380384940, 6.89767334985100004550e-1,
         1.48103976427480074590e-1, 1.51986665636164571966e-2, 5.47593808499534494600e-4, 1.05075007164441684324e-9],
    ],
    [
        [6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580, 2.96560571828504891230e-1,
         2.65321895265761230930e-2, 1.24266094738807843860e-3, 2.71155556874348757815e-5, 2.01033439929228813265e-7],
        [1.0, 5.99832206555887937690e-1, 1.36929880922735805310e-1, 1.48753612908506148525e-2,
         7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7, 2.04426310338993978564e-15],
    ],
];

/// exp(-25), where AS 241 changes to its third approximation.
const FAR_TAIL: f64 = 1.388_794_386_496_402e-11;

#[inline(always)]
fn nearer_tail(p: f64) -> f64 {
    if p < 0.5 { p } else { 1.0 - p }
}

#[inline(always)]
fn is_central(p: f64) -> bool {
    (p - 0.5).abs() <= 0.425
}

#[inline(always)]
fn central_quantile(p: f64) -> f64 {
    let q = p - 0.5;
    let [above, below] = &RATIONALS[0];
    let inner = q.mul_add(-q, 0.180_625);
    q * polynomial(inner, above) / polynomial(inner, below)
}

#[inline(always)]
fn tail_quantile(p: f64) -> f64 {
    let outer = (-ln_of_normal(nearer_tail(p))).sqrt() - 1.6;
    let [above, below] = &RATIONALS[1];
    polynomial(outer, above).copysign(p - 0.5) / polynomial(outer, below)
}

#[cold]
fn far_quantile(p: f64) -> f64 {
    let [above, below] = &RATIONALS[2];
    let r = (-ln(nearer_tail(p))).sqrt() - 5.0;
    let size = if r.is_infinite() { r } else { polynomial(r, above) / polynomial(r, below) };
    size.copysign(p - 0.5)
}

/// The score with probability `p` below it; NaN outside 0 to 1.
#[inline(always)]
pub fn quantile(p: f64) -> f64 {
    if is_central(p) {
        central_quantile(p)
    } else if nearer_tail(p) >= FAR_TAIL {
        tail_quantile(p)
    } else {
        far_quantile(p)
    }
}

/// `quantile` over a column. The cheap central formula serves 85% of the values; the others are packed together, so
/// that theirs is vectorised too.
#[inline(always)]
pub fn quantiles(out: &mut [f64], probabilities: &[f64]) {
    const RUN: usize = 256;
    for (out, probabilities) in out.chunks_mut(RUN).zip(probabilities.chunks(RUN)) {
        let mut in_tail = [0u8; RUN];
        for ((z, flag), &p) in out.iter_mut().zip(&mut in_tail).zip(probabilities) {
            *z = central_quantile(p);
            *flag = u8::from(!is_central(p));
        }
        let mut lanes = [0u8; RUN + 8];
        let mut count = 0;
        for (group, flags) in in_tail.as_chunks::<8>().0.iter().enumerate() {
            // The product gathers the eight flags in its top byte.
            let mask = (u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as usize;
            lanes[count..][..8].copy_from_slice(&(SET_BITS[mask] + 0x0808_0808_0808_0808 * group as u64).to_le_bytes());
            count += mask.count_ones() as usize;
        }
        for lanes in lanes[..count].chunks(PACK) {
            let mut packed = [0.01; PACK];
            for (index, lane) in lanes.iter().enumerate() {
                packed[index] = probabilities[usize::from(*lane)];
            }
            // Plain indices: with zipped arrays, whether this is vectorised hangs on how the crate is split for compiling.
            let mut scores = [0.0; PACK];
            let mut are_ordinary = true;
            for index in 0..PACK {
                scores[index] = tail_quantile(packed[index]);
                are_ordinary &= nearer_tail(packed[index]) >= FAR_TAIL;
            }
            if !are_ordinary {
                scores = packed.map(quantile);
            }
            for (index, lane) in lanes.iter().enumerate() {
                out[usize::from(*lane)] = scores[index];
            }
        }
    }
}

/// Nine columns in ten have no more values than this in the tails.
const PACK: usize = 48;

/// For each byte, the positions of its set bits, one a byte.
static SET_BITS: [u64; 256] = {
    let mut table = [0; 256];
    let mut mask = 1usize;
    while mask < 256 {
        table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
        mask += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::assert_close;

    #[test]
    fn the_quick_logarithm_of_the_cdf_keeps_its_digits_in_both_tails() {
        let scores: Vec<f64> = (-450..370).map(|step| 0.1 * f64::from(step) + 0.013).collect();
        let mut column = vec![0.0; scores.len()];
        quick_ln_cdfs(&mut column, &scores);
        for (z, value) in scores.into_iter().zip(column) {
            math::assert_close(value, ln_cdf(z), 1e-15);
        }
    }

    #[test]
    fn the_quantile_inverts_the_cdf_down_to_1e_300() {
        for step in 1..3700 {
            let z = -0.01 * f64::from(step);
            assert_close(quantile(cdf(z)), z, 2e-14);
        }
        assert_eq!((quantile(0.0), quantile(1.0)), (f64::NEG_INFINITY, f64::INFINITY));
        assert!(quantile(-0.1).is_nan() && quantile(1.1).is_nan() && quantile(f64::NAN).is_nan());
    }

    #[test]
    fn a_column_of_quantiles_has_the_bits_of_single_ones() {
        let mut probabilities = [0.0; 1003];
        crate::numeric::random::Stream::new(1, "p").fill_uniform(&mut probabilities);
        for p in &mut probabilities[300..600] {
            *p = math::pow(*p, 30.0);
        }
        probabilities[1000..].copy_from_slice(&[0.0, 1.0, 2.0]);
        let mut scores = [0.0; 1003];
        quantiles(&mut scores, &probabilities);
        assert!(scores.iter().zip(probabilities).all(|(z, p)| *z == quantile(p) || p == 2.0 && z.is_nan()));
    }

    #[test]
    fn the_logarithm_of_the_cdf_is_continuous_where_its_series_starts() {
        assert_close(ln_cdf(-36.5), math::ln(cdf(-36.5)), 1e-15);
    }
}
