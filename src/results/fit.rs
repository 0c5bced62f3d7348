//! What a fitting method found.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Coordinate, Number, finite};
use crate::message::Message;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FitStatus {
    #[default]
    Ok,
    /// The likelihood is greatest at an edge; the parameters that the data do not fix are null.
    Boundary,
    /// There is no maximum; the message says why.
    Failed,
}

record! {
    Fit {
        status: FitStatus,
        parameters: IndexMap<String, Estimate>,
        log_likelihood: Number,
        aic: Number,
    }
    optional {
        message: Message,
        /// With checked units, that of the values, and so of the mean, the held parameters and the curve.
        unit: String,
        /// What was fitted, as the scenario writes it.
        values: String,
        /// The parameters that were held.
        fixed: IndexMap<String, f64>,
        mean: Number,
        std: Number,
        quantiles: Vec<Estimate>,
        return_levels: Vec<Estimate>,
        /// Events a year, if given. The periods are then in years; the law and its quantiles are those of one event.
        per_year: f64,
        /// For a complete sample.
        ks: KolmogorovSmirnov,
        /// `rank_regression`: the largest gap between the law and a plotting position.
        max_deviation: f64,
        /// `l_moments` and `moments`: what the intervals rest on.
        bootstrap: Bootstrap,
        /// With `regional_skew`.
        weighted_skew: WeightedSkew,
        curve: Vec<LawPoint>,
        regions: Vec<super::Region>,
    }
}

record! {
    Estimate {
        estimate: Number,
        std_error: Number,
        /// 95%, by profile likelihood or by bootstrap; an end is null where the data set no limit.
        interval: Option<[Number; 2]>,
    }
    optional {
        /// With checked units, unless it is a pure number.
        unit: String,
        /// Of a quantile.
        probability: f64,
        /// Of a return level.
        period: f64,
    }
}

impl Estimate {
    pub fn plain(estimate: f64) -> Self {
        Self { estimate: finite(estimate), ..Self::default() }
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct KolmogorovSmirnov {
    pub statistic: f64,
    /// By parametric bootstrap.
    pub p_value: Number,
    pub replicates: usize,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Bootstrap {
    pub resamples: usize,
    /// Those that gave no law. Each counts against both ends of an interval.
    pub failed: usize,
}

/// The two skews of which a fit has the weighted mean, with their mean square errors.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct WeightedSkew {
    pub station: f64,
    pub station_mse: f64,
    pub regional: f64,
    pub regional_mse: f64,
    /// From 0 to 1.
    pub station_weight: f64,
}

/// The first two L-moments of a sample, and the ratios of the next two to the second.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct LMoments {
    pub mean: f64,
    pub scale: f64,
    pub skewness: f64,
    pub kurtosis: f64,
}

/// A point of a fitted law.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct LawPoint {
    pub x: f64,
    /// The standard normal score of its probability.
    pub score: f64,
    pub hazard: Number,
    /// 95%, on x.
    pub band: Option<[Number; 2]>,
}

/// The data of a fit; the counts are of units.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SampleSummary {
    pub exact: f64,
    pub right_censored: f64,
    /// Left-censored ones included.
    pub interval_censored: f64,
    pub late_entries: f64,
    /// Values with the survival just after them, by Kaplan-Meier or Turnbull; thinned if many.
    pub survival: Vec<[f64; 2]>,
    /// Values with their plotting positions.
    pub positions: Vec<[f64; 2]>,
    /// For `l_moments` and `moments`, from four values on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub l_moments: Option<LMoments>,
    /// Those of the decimal logarithms, if `log_pearson3` is fitted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub log10_l_moments: Option<LMoments>,
}

/// A likelihood-ratio test that groups differ.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct GroupTest {
    /// The point of the sweep.
    pub at: IndexMap<String, Coordinate>,
    /// The law or model fitted.
    pub model: String,
    pub groups: Vec<String>,
    pub statistic: f64,
    pub degrees: usize,
    pub p_value: f64,
    /// For two groups of pipes: whether their joint 95% regions share a point.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub regions_overlap: Option<bool>,
}
