//! Critical values and p-values of tests, from statrs. It calls the platform's exp and ln, so each result is rounded
//! until their last bits no longer show. Far tails and draws are no work for it: see `incomplete`.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

use super::math::round_significant;

const PORTABLE_DIGITS: usize = 10;

/// The value that Student's t exceeds with probability `tail`; NaN if there is no such law.
pub fn student(degrees_of_freedom: f64, tail: f64) -> f64 {
    let law = StudentsT::new(0.0, 1.0, degrees_of_freedom);
    law.map_or(f64::NAN, |law| round_significant(law.inverse_cdf(1.0 - tail), PORTABLE_DIGITS))
}

/// The value that a chi-square exceeds with probability `tail`; NaN if there is no such law.
pub fn chi_square(degrees_of_freedom: f64, tail: f64) -> f64 {
    let law = ChiSquared::new(degrees_of_freedom);
    law.map_or(f64::NAN, |law| round_significant(law.inverse_cdf(1.0 - tail), PORTABLE_DIGITS))
}

/// The probability that a chi-square exceeds `statistic`; NaN if there is no such law.
pub fn chi_square_p_value(degrees_of_freedom: f64, statistic: f64) -> f64 {
    let law = ChiSquared::new(degrees_of_freedom).ok().filter(|_| !statistic.is_nan());
    law.map_or(f64::NAN, |law| round_significant(law.sf(statistic), PORTABLE_DIGITS))
}
