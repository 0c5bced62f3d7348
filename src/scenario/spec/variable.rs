//! Random variables and their correlations.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::laws::LawName;
use crate::source::{Labels, Numeric, Pair, Real, keys};

/// Declares the keys that hold a law's parameters, with a way to list those that were written.
macro_rules! law_keys {
    ($($(#[$help:meta])* $key:ident,)*) => {
        keys! {
            #[derive(Deserialize, JsonSchema)]
            pub struct LawKeys { $($(#[$help])* $key: Option<Numeric>,)* }
        }

        impl LawKeys {
            pub fn written(&self) -> Vec<(&'static str, &Numeric)> {
                [$((stringify!($key), &self.$key)),*]
                    .into_iter()
                    .filter_map(|(key, value)| Some((key, value.as_ref()?)))
                    .collect()
            }
        }
    };
}

law_keys! {
    /// The mean, before any truncation.
    mean,
    /// The standard deviation, before any truncation.
    std,
    /// The coefficient of variation: the standard deviation over the size of the mean.
    cov,
    /// lognormal: the mean of the natural logarithm, of the excess over any `location`.
    log_mean,
    /// lognormal: the standard deviation of the natural logarithm.
    log_std,
    /// log_pearson3: the mean of the decimal logarithm.
    log10_mean,
    /// log_pearson3: the standard deviation of the decimal logarithm.
    log10_std,
    /// pearson3: the coefficient of skewness. log_pearson3: that of the logarithm.
    skew,
    /// The location parameter; for a law that starts at a threshold, that threshold (default 0).
    location,
    /// The scale parameter.
    scale,
    /// The shape parameter; for gev and generalized_pareto, positive is the heavy tail.
    shape,
    /// exponential: one over the mean excess over `location`.
    rate,
    /// uniform, triangular, pert, beta: the least value.
    lower,
    /// triangular, pert: the most likely value.
    mode,
    /// uniform, triangular, pert, beta: the greatest value.
    upper,
    /// beta: the first shape parameter.
    alpha,
    /// beta: the second shape parameter.
    beta,
    /// student: the degrees of freedom.
    dof,
    /// binomial: the number of trials.
    trials,
    /// binomial: the probability of each trial.
    probability,
    /// discrete: the values that the variable takes. tabulated: the values at which its cdf is given, in rising order.
    values,
    /// discrete: the relative weight of each value. Default: equal.
    weights,
    /// tabulated: the probability of being at most each value, from 0 to 1.
    probabilities,
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Variable {
        /// The probability law; with `fit`, which of the fitted laws (default: the best).
        pub law: Option<LawName>,
        /// Instead of parameters: the name of the fitting analysis that gives the law.
        pub fit: Option<String>,
        /// With a `fit` by groups: which group.
        pub group: Option<String>,
        /// With `fit`: whether the fit's own uncertainty is sampled too. Default: false.
        pub parameter_uncertainty: Option<bool>,
        #[serde(flatten)]
        pub keys: LawKeys,
        /// Instead of parameters: pairs of [probability, value], fitted by least squares on the values. With `std` or
        /// `cov`, one pair, which sets the mean.
        pub quantiles: Option<Vec<Pair>>,
        /// Instead of parameters: pairs of [return period, value], the value being exceeded once a period. With `std`
        /// or `cov`, one pair.
        pub return_levels: Option<Vec<Pair>>,
        /// Keeps the variable between bounds. The parameters are those before truncation.
        pub truncate: Option<Truncate>,
        /// Makes a vector of this many independent copies.
        pub size: Option<Numeric>,
        /// With `correlation_length`, makes a field: one element at each of these positions.
        pub positions: Option<Numeric>,
        /// The field's underlying normals have correlation exp(-distance / correlation_length).
        pub correlation_length: Option<Numeric>,
        /// The probability of the quantile to which partial factors refer, such as 0.05. Default: they refer to the mean.
        pub characteristic: Option<Real>,
        #[serde(flatten)]
        pub labels: Labels,
    }
}

impl Variable {
    /// The keys written that set the law's parameters, directly or through points of the law.
    pub fn parameter_keys(&self) -> Vec<&'static str> {
        let mut keys: Vec<&str> = self.keys.written().into_iter().map(|(key, _)| key).collect();
        if self.quantiles.is_some() {
            keys.push("quantiles");
        }
        if self.return_levels.is_some() {
            keys.push("return_levels");
        }
        keys
    }
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Truncate {
        /// The least value kept.
        pub lower: Option<Numeric>,
        /// The greatest value kept.
        pub upper: Option<Numeric>,
    }
}

keys! {
    #[derive(Deserialize, JsonSchema)]
    pub struct Correlation {
        /// The names of two variables.
        #[schemars(length(equal = 2))]
        pub between: Vec<String>,
        /// The linear correlation of the variables themselves (Nataf's model).
        pub pearson: Option<Numeric>,
        /// The correlation of their ranks.
        pub spearman: Option<Numeric>,
    }
}
