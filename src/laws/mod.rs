//! Probability laws, one file each, and the transform from standard normal scores to their values.

mod beta;
mod binomial;
mod characteristic;
mod coordinates;
mod discrete;
mod distribution;
mod exponential;
mod extreme_value;
mod frechet;
mod gamma;
mod gumbel;
mod inverse_shape;
mod keys;
mod law;
mod logistic;
mod lognormal;
pub mod nataf;
mod nodes;
mod normal;
mod parameters;
mod pearson;
mod poisson;
mod quantile_fit;
mod rayleigh;
mod rule;
mod scaling;
mod shifted;
mod student;
mod table;
mod tabulated;
mod triangular;
mod uniform;
mod weibull;
mod weighted;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::coordinates::Coordinates;
pub use self::discrete::atoms_as_parameters;
pub use self::distribution::Distribution;
pub use self::keys::{KeyFault, check_keys};
pub use self::law::{Law, Outline, Role};
pub use self::nodes::Marginal;
pub use self::parameters::{Given, are_valid};
pub use self::quantile_fit::{QuantilePoint, fit_quantiles};
pub use self::scaling::{Scaling, restated};
pub use self::tabulated::cdf_as_parameters;
pub use self::weighted::Weighted;

/// A family of probability laws.
#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LawName {
    /// `mean`, and `std` or `cov`.
    Normal,
    /// `log_mean` and `log_std`, or the moments of the variable itself; `location` (default 0).
    Lognormal,
    /// For maxima: `location` and `scale`, or moments.
    Gumbel,
    /// For minima: `location` and `scale`, or moments.
    GumbelMin,
    /// `location` and `scale`, or moments.
    Logistic,
    /// `shape` and `scale`, or moments; `location` (default 0).
    Weibull,
    /// Weibull with its `location` among the parameters to fit.
    Weibull3,
    /// For maxima: `shape` and `scale`, or moments; `location` (default 0).
    Frechet,
    /// `scale` (the mode, above `location`) or `mean`; `location` (default 0).
    Rayleigh,
    /// `shape` and `scale`, or moments; `location` (default 0).
    Gamma,
    /// `rate` or `mean`; `location` (default 0).
    Exponential,
    /// Generalised extreme value: `location`, `scale`, `shape` (positive is the heavy tail).
    Gev,
    /// `location` (default 0), `scale`, `shape` (positive is the heavy tail).
    GeneralizedPareto,
    /// Pearson's type III: `mean`, `std` and `skew`, of either sign.
    Pearson3,
    /// `log10_mean`, `log10_std` and `skew`: those of the decimal logarithm, which follows Pearson's type III.
    LogPearson3,
    /// `lower` and `upper`, or moments.
    Uniform,
    /// `lower`, `mode` and `upper`.
    Triangular,
    /// `lower`, `mode` and `upper`: a beta law with mean (lower + 4 mode + upper) / 6.
    Pert,
    /// `alpha` and `beta`, or moments; `lower` (default 0) and `upper` (default 1).
    Beta,
    /// `shape` and `scale`.
    Loglogistic,
    /// `dof`, `location` and `scale`.
    Student,
    /// `mean`.
    Poisson,
    /// `trials` and `probability`.
    Binomial,
    /// `values` and `weights`.
    Discrete,
    /// `values` and `probabilities`: a cdf through these points, in straight lines.
    Tabulated,
}

impl LawName {
    /// As scenarios write it.
    pub fn text(self) -> String {
        let text = if self == Self::Weibull3 { "weibull3" } else { self.law().name() };
        text.into()
    }

    pub fn law(self) -> &'static dyn Law {
        match self {
            Self::Normal => &normal::Normal,
            Self::Lognormal => &lognormal::Lognormal,
            Self::Gumbel => &gumbel::MAXIMA,
            Self::GumbelMin => &gumbel::MINIMA,
            Self::Logistic => &logistic::Logistic,
            Self::Weibull | Self::Weibull3 => &weibull::Weibull,
            Self::Frechet => &frechet::Frechet,
            Self::Rayleigh => &rayleigh::Rayleigh,
            Self::Gamma => &gamma::Gamma,
            Self::Exponential => &exponential::Exponential,
            Self::Gev => &extreme_value::Gev,
            Self::GeneralizedPareto => &extreme_value::GeneralizedPareto,
            Self::Pearson3 => &pearson::Pearson3,
            Self::LogPearson3 => &pearson::LogPearson3,
            Self::Uniform => &uniform::Uniform,
            Self::Triangular => &triangular::Triangular,
            Self::Pert => &beta::Pert,
            Self::Beta => &beta::Beta,
            Self::Loglogistic => &logistic::Loglogistic,
            Self::Student => &student::Student,
            Self::Poisson => &poisson::Poisson,
            Self::Binomial => &binomial::Binomial,
            Self::Discrete => &discrete::Discrete,
            Self::Tabulated => &tabulated::Tabulated,
        }
    }

    /// The law of a variable that writes these `keys`.
    pub fn law_with(self, keys: &[&str]) -> &'static dyn Law {
        let plain = self.law();
        plain.shifted().filter(|_| keys.contains(&"location")).unwrap_or(plain)
    }
}

#[cfg(test)]
mod tests;
