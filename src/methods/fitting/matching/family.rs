//! The laws that moments can fit. Each is a location plus a scale times a standard law of at most one shape, for the
//! values or for their logarithms.

use std::f64::consts::{LN_2, PI};

use super::summary::{Statistics, Summary};
use crate::laws::{Law, LawName};
use crate::numeric::incomplete::beta_tails;
use crate::numeric::math::{exp, expm1, ln, ln_gamma, log10, square};

pub const LAWS: [LawName; 17] = [
    LawName::Gev,
    LawName::Gumbel,
    LawName::GeneralizedPareto,
    LawName::Pearson3,
    LawName::LogPearson3,
    LawName::Normal,
    LawName::Lognormal,
    LawName::Exponential,
    LawName::Gamma,
    LawName::Weibull,
    LawName::Weibull3,
    LawName::Frechet,
    LawName::Rayleigh,
    LawName::GumbelMin,
    LawName::Logistic,
    LawName::Loglogistic,
    LawName::Uniform,
];

/// Under this skew, Pearson's L-moments come from their series, which are then good to ten digits.
const SERIES_SKEW: f64 = 0.01;
/// Under this shape the extreme-value law's skew is lost in rounding, and its tangent at zero is good to six digits.
const TANGENT_SHAPE: f64 = 3e-4;
const GUMBEL_SKEW: f64 = 1.139_547_099_404_649;
const GUMBEL_SKEW_SLOPE: f64 = 5.966_612;

/// A law of a family.
#[derive(Clone, Copy)]
pub struct Member {
    pub location: f64,
    pub scale: f64,
    /// It rises with the weight of the upper tail. For a law whose own shape is positive, it is a logarithm.
    pub shape: f64,
}

/// One of `LAWS`.
#[derive(Clone, Copy)]
pub struct Family(pub LawName);

impl Family {
    /// The function of the values that is fitted, if it is not the values themselves.
    pub fn logarithm(self) -> Option<fn(f64) -> f64> {
        match self.0 {
            LawName::Lognormal => Some(ln),
            LawName::LogPearson3 => Some(log10),
            _ => None,
        }
    }

    /// The family of what is fitted.
    fn base(self) -> LawName {
        match self.0 {
            LawName::Lognormal => LawName::Normal,
            LawName::LogPearson3 => LawName::Pearson3,
            LawName::Weibull3 => LawName::Weibull,
            name => name,
        }
    }

    pub fn base_law(self) -> &'static dyn Law {
        self.base().law()
    }

    /// The location, unless it is to be fitted. `held` has the law's own parameters, with NaN for those to fit.
    pub fn held_location(self, held: &[f64]) -> Option<f64> {
        match self.0 {
            LawName::Gamma | LawName::Loglogistic => Some(0.0),
            _ => held.iter().copied().find(|value| !value.is_nan()),
        }
    }

    /// The least and the greatest shape that are tried; `None` if there is no shape.
    pub fn shapes(self) -> Option<[f64; 2]> {
        match self.base() {
            LawName::Gev | LawName::GeneralizedPareto => Some([-20.0, 20.0]),
            LawName::Pearson3 => Some([-30.0, 30.0]),
            LawName::Weibull | LawName::Frechet | LawName::Gamma | LawName::Loglogistic => Some([-9.0, 3.0]),
            _ => None,
        }
    }

    /// The law's own.
    pub fn parameters(self, Member { location, scale, shape }: Member) -> Vec<f64> {
        match self.base() {
            LawName::Gev | LawName::GeneralizedPareto | LawName::Pearson3 => vec![location, scale, shape],
            LawName::Weibull | LawName::Frechet => vec![exp(-shape), scale, location],
            LawName::Loglogistic => vec![exp(-shape), scale],
            // The standard law has a mean of 1, and its shape is the logarithm of its coefficient of variation.
            LawName::Gamma => vec![exp(-2.0 * shape), scale * exp(2.0 * shape)],
            LawName::Exponential => vec![1.0 / scale, location],
            LawName::Rayleigh => vec![scale, location],
            LawName::Uniform => vec![location, location + scale],
            _ => vec![location, scale],
        }
    }

    /// The parameters of the standard law.
    pub fn standard(self, shape: f64) -> Vec<f64> {
        self.parameters(Member { location: 0.0, scale: 1.0, shape })
    }

    /// Of the standard law. What does not exist is not finite, and a skewness that no fit reads is NaN.
    pub fn summary(self, statistics: Statistics, shape: f64) -> Summary {
        let (mean, std) = self.base_law().moments(&self.standard(shape));
        if !mean.is_finite() {
            return Summary::UNDEFINED;
        }
        match statistics {
            Statistics::Moments => Summary { mean, spread: std, skewness: self.skew(shape) },
            Statistics::LMoments => {
                Summary { mean, spread: self.l_scale(shape, mean), skewness: self.l_skewness(shape) }
            }
        }
    }

    fn skew(self, shape: f64) -> f64 {
        match self.base() {
            LawName::Pearson3 => shape,
            LawName::Gev if 3.0 * shape < 1.0 => extreme_value_skew(shape),
            LawName::GeneralizedPareto if 3.0 * shape < 1.0 => {
                2.0 * (1.0 + shape) * (1.0 - 2.0 * shape).sqrt() / (1.0 - 3.0 * shape)
            }
            // Weibull's law is a bounded extreme-value law, mirrored.
            LawName::Weibull => -extreme_value_skew(-exp(shape)),
            _ => f64::NAN,
        }
    }

    /// Half the mean distance between two values.
    fn l_scale(self, shape: f64, mean: f64) -> f64 {
        match self.base() {
            LawName::Normal => 1.0 / PI.sqrt(),
            LawName::Gumbel | LawName::GumbelMin => LN_2,
            LawName::Logistic => 1.0,
            LawName::Uniform => 1.0 / 6.0,
            LawName::Exponential => 0.5,
            LawName::Rayleigh => mean * (1.0 - 0.5f64.sqrt()),
            LawName::Gev => exp(ln_gamma(1.0 - shape)) * bent(LN_2, shape),
            LawName::GeneralizedPareto => mean / (2.0 - shape),
            LawName::Pearson3 => pearson_l_scale(shape),
            LawName::Gamma => exp(shape) * pearson_l_scale(2.0 * exp(shape)),
            LawName::Weibull => -mean * expm1(-LN_2 * exp(shape)),
            LawName::Frechet => mean * expm1(LN_2 * exp(shape)),
            LawName::Loglogistic => mean * exp(shape),
            _ => f64::NAN,
        }
    }

    fn l_skewness(self, shape: f64) -> f64 {
        match self.base() {
            LawName::Gev => extreme_value_l_skewness(shape),
            LawName::GeneralizedPareto => (1.0 + shape) / (3.0 - shape),
            LawName::Pearson3 => pearson_l_skewness(shape),
            LawName::Weibull => -extreme_value_l_skewness(-exp(shape)),
            _ => f64::NAN,
        }
    }
}

/// (exp(shape y) - 1) / shape.
fn bent(y: f64, shape: f64) -> f64 {
    if shape == 0.0 { y } else { expm1(shape * y) / shape }
}

fn extreme_value_l_skewness(shape: f64) -> f64 {
    2.0 * bent(ln(3.0), shape) / bent(LN_2, shape) - 3.0
}

fn extreme_value_skew(shape: f64) -> f64 {
    if shape.abs() < TANGENT_SHAPE {
        return GUMBEL_SKEW + GUMBEL_SKEW_SLOPE * shape;
    }
    // A raw moment over the same power of the first, less one.
    let excess = |order: f64| expm1(ln_gamma(1.0 - order * shape) - order * ln_gamma(1.0 - shape));
    let variance = excess(2.0);
    shape.signum() * (excess(3.0) - 3.0 * variance) / (variance * variance.sqrt())
}

/// For a standard deviation of 1.
fn pearson_l_scale(skew: f64) -> f64 {
    if skew.abs() < SERIES_SKEW {
        return (1.0 - square(skew) / 32.0) / PI.sqrt();
    }
    let shape = 4.0 / square(skew);
    exp(ln_gamma(shape + 0.5) - ln_gamma(shape)) / (PI * shape).sqrt()
}

fn pearson_l_skewness(skew: f64) -> f64 {
    if skew.abs() < SERIES_SKEW {
        return skew * (1.0 + 11.0 * square(skew) / 864.0) / (12.0 * PI).sqrt();
    }
    let shape = 4.0 / square(skew);
    skew.signum() * (6.0 * beta_tails(shape, 2.0 * shape, 1.0 / 3.0, 2.0 / 3.0).0 - 3.0)
}
