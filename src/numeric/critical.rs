//! Critical values and p-values of tests, good to nine digits.
//!
//! statrs gives the usual ones. It loses digits as the degrees of freedom grow, and its searches are not made for
//! extreme arguments, so the others come from `incomplete` or from a series. It also calls the platform's exp and ln,
//! so each result is rounded far above their last bits.

use std::ops::RangeInclusive;

use statrs::distribution::{ChiSquared, Continuous, ContinuousCDF, StudentsT};

use super::incomplete::{Tail, gamma_quantile, gamma_tails, student_upper_quantile};
use super::kernels::polynomial;
use super::math::round_significant;
use super::normal;

const PORTABLE_DIGITS: usize = 10;
/// The arguments that statrs is given. It is good to about twelve digits there.
const USUAL_FREEDOM: RangeInclusive<f64> = 1.0..=100.0;
const USUAL_TAILS: RangeInclusive<f64> = 0.01..=0.1;
/// A larger statistic has a p-value of zero too, and would take the continued fraction out of a double's range.
const LARGEST_STATISTIC: f64 = 1e300;

/// The value that Student's t exceeds with probability `tail`, for a tail up to one half; NaN if there is none.
pub fn student(degrees_of_freedom: f64, tail: f64) -> f64 {
    let exists = degrees_of_freedom > 0.0 && tail > 0.0 && tail <= 0.5;
    if !exists {
        return f64::NAN;
    }
    let value = if degrees_of_freedom < *USUAL_FREEDOM.start() || !USUAL_TAILS.contains(&tail) {
        student_upper_quantile(degrees_of_freedom, tail)
    } else if degrees_of_freedom > *USUAL_FREEDOM.end() {
        fisher_expansion(degrees_of_freedom, tail)
    } else {
        StudentsT::new(0.0, 1.0, degrees_of_freedom).map_or(f64::NAN, |law| law.inverse_cdf(1.0 - tail))
    };
    round_significant(value, PORTABLE_DIGITS)
}

/// Fisher's series for Student's quantile, round the normal one and in powers of 1 / degrees of freedom.
/// Beyond 100 of them, and for the usual tails, its relative error is under 2e-10.
fn fisher_expansion(degrees_of_freedom: f64, tail: f64) -> f64 {
    let z = -normal::quantile(tail);
    let square = z * z;
    let terms = [
        1.0,
        (1.0 + square) / 4.0,
        polynomial(square, &[3.0, 16.0, 5.0]) / 96.0,
        polynomial(square, &[-15.0, 17.0, 19.0, 3.0]) / 384.0,
        polynomial(square, &[-945.0, -1920.0, 1482.0, 776.0, 79.0]) / 92160.0,
    ];
    z * polynomial(1.0 / degrees_of_freedom, &terms)
}

/// The value that a chi-square exceeds with probability `tail`; NaN if there is none.
pub fn chi_square(degrees_of_freedom: f64, tail: f64) -> f64 {
    let exists = is_chi_square(degrees_of_freedom) && tail > 0.0 && tail < 1.0;
    if !exists {
        return f64::NAN;
    }
    let value = match usual_chi_square(degrees_of_freedom) {
        Some(law) if USUAL_TAILS.contains(&tail) => {
            // Its search can stop 1e-9 short, which would show in the last digit kept. One step of Newton's ends it.
            let rough = law.inverse_cdf(1.0 - tail);
            rough + (law.sf(rough) - tail) / law.pdf(rough)
        }
        _ => 2.0 * gamma_quantile(0.5 * degrees_of_freedom, Tail::Upper, tail),
    };
    round_significant(value, PORTABLE_DIGITS)
}

/// The probability that a chi-square exceeds `statistic`; NaN if there is no such law.
pub fn chi_square_p_value(degrees_of_freedom: f64, statistic: f64) -> f64 {
    if !is_chi_square(degrees_of_freedom) || statistic.is_nan() {
        return f64::NAN;
    }
    // statrs panics on a positive statistic whose half rounds to zero.
    if statistic < f64::MIN_POSITIVE {
        return 1.0;
    }
    let statistic = statistic.min(LARGEST_STATISTIC);
    let p_value = match usual_chi_square(degrees_of_freedom) {
        Some(law) => law.sf(statistic),
        None => Tail::Upper.pick(gamma_tails(0.5 * degrees_of_freedom, 0.5 * statistic)),
    };
    round_significant(p_value, PORTABLE_DIGITS)
}

fn is_chi_square(degrees_of_freedom: f64) -> bool {
    degrees_of_freedom > 0.0 && degrees_of_freedom.is_finite()
}

fn usual_chi_square(degrees_of_freedom: f64) -> Option<ChiSquared> {
    ChiSquared::new(degrees_of_freedom).ok().filter(|_| USUAL_FREEDOM.contains(&degrees_of_freedom))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, pow};

    const TAILS: [f64; 2] = [0.025, 0.05];

    /// The degrees of freedom, then Student's and the chi-square's values at `TAILS`, by `isf` in scipy 1.17.
    const CRITICAL_VALUES: [(f64, [f64; 2], [f64; 2]); 10] = [
        (1.0, [12.7062047362, 6.31375151468], [5.02388618731, 3.84145882069]),
        (1.5, [6.01666310443, 3.7051808201], [6.27580797333, 4.98019528431]),
        (2.0, [4.30265272975, 2.91998558035], [7.37775890823, 5.99146454711]),
        (7.3, [2.34506673655, 1.88293001796], [16.4732450041, 14.5025461395]),
        (15.0, [2.13144954556, 1.75305035569], [27.4883928634, 24.9957901397]),
        (100.0, [1.98397151852, 1.66023432609], [129.561197186, 124.342113404]),
        (100.5, [1.98385065534, 1.66015709237], [130.130539389, 124.900339099]),
        (1e3, [1.96233908083, 1.64637881729], [1089.53091277, 1074.6794488]),
        (1e6, [1.95996635681, 1.64485515072], [1002773.70147, 1002327.31078]),
        (1e13, [1.95996398454, 1.64485362695], [1.00000087652e13, 1.0000007356e13]),
    ];

    /// The degrees of freedom, the statistic, and `chi2.sf` in scipy 1.17.
    const P_VALUES: [[f64; 3]; 10] = [
        [1.0, 1e-12, 0.999999202115],
        [1.0, 3.84, 0.0500435212487],
        [2.5, 0.7, 0.803465263633],
        [3.0, 1200.0, 7.33167159155e-260],
        [40.0, 55.0, 0.0574573516766],
        [100.0, 90.0, 0.7531979656],
        [100.5, 300.0, 9.79700880159e-22],
        [1e6, 1.002e6, 0.0787186613861],
        [1e9, 1e9 - 3e4, 0.748829910976],
        [1e13, 1e13 + 9e6, 0.022085696396],
    ];

    #[test]
    fn critical_values_agree_with_scipy() {
        for (freedom, students, chi_squares) in CRITICAL_VALUES {
            for (index, tail) in TAILS.into_iter().enumerate() {
                assert_close(student(freedom, tail), students[index], 1e-9);
                assert_close(chi_square(freedom, tail), chi_squares[index], 1e-9);
            }
        }
    }

    #[test]
    fn p_values_agree_with_scipy() {
        for [freedom, statistic, expected] in P_VALUES {
            assert_close(chi_square_p_value(freedom, statistic), expected, 1e-9);
        }
    }

    #[test]
    fn critical_values_agree_with_the_incomplete_functions_between_whole_degrees() {
        for step in 0..=400 {
            let freedom = pow(10.0, 0.01 * f64::from(step));
            for tail in TAILS {
                assert_close(student(freedom, tail), student_upper_quantile(freedom, tail), 1e-9);
                assert_close(chi_square(freedom, tail), 2.0 * gamma_quantile(0.5 * freedom, Tail::Upper, tail), 1e-9);
            }
        }
    }

    #[test]
    fn extreme_statistics_give_one_or_zero() {
        for freedom in [1.0, 2.5, 100.0, 101.0, 1e13] {
            for statistic in [-1e-12, 0.0, 5e-324, f64::MIN_POSITIVE, 1e-100] {
                assert_eq!(chi_square_p_value(freedom, statistic), 1.0);
            }
            for statistic in [1e20, f64::MAX, f64::INFINITY] {
                assert_eq!(chi_square_p_value(freedom, statistic), 0.0);
            }
        }
    }

    #[test]
    fn what_does_not_exist_is_nan() {
        for wrong in [0.0, -1.0, f64::NAN] {
            assert!(student(wrong, 0.025).is_nan() && student(5.0, wrong).is_nan());
            assert!(chi_square(wrong, 0.05).is_nan() && chi_square(5.0, wrong).is_nan());
            assert!(chi_square_p_value(wrong, 1.0).is_nan());
        }
        assert!(chi_square_p_value(1.0, f64::NAN).is_nan());
    }
}
