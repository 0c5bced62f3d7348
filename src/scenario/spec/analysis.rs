//! Analyses: a method, its options, and the parameter values at which to run it.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{BreakModel, Clustering, Fitting, Numbers, Pair, RankRegression, WindowStudy};
use crate::scenario::{Numeric, Real};

#[derive(Deserialize, JsonSchema)]
pub struct Analysis {
    #[serde(flatten)]
    pub method: Method,
    /// A grid over parameters: for each, a list of values or `{ from, to, step }`.
    #[serde(default)]
    pub sweep: IndexMap<String, Axis>,
    /// Named sets of parameter values; each is combined with the whole sweep.
    #[serde(default)]
    pub cases: Vec<Case>,
    /// Whether a sweep over two parameters is drawn as a contour map. Default: when each has three values or more.
    pub map: Option<bool>,
    /// Text that opens the analysis in the report, in Markdown.
    pub description: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Axis {
    Values(#[schemars(length(min = 1))] Vec<Real>),
    Range {
        /// The first value.
        from: f64,
        /// The last value, which is always included.
        to: f64,
        /// The distance between values.
        step: f64,
    },
}

#[derive(Deserialize, JsonSchema)]
pub struct Case {
    /// The case's name in the results.
    pub label: Option<String>,
    #[serde(flatten)]
    pub values: IndexMap<String, Numbers>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "method", rename_all = "snake_case")]
pub enum Method {
    /// Every quantity, system output and margin, with the variables at their means.
    Evaluate(Evaluate),
    /// Cornell's index, from the means and covariances and a margin linearised at the means.
    Fosm(Fosm),
    /// First-order reliability: the margin linearised at its most likely point of failure.
    Form(Form),
    /// Counts failures among random samples.
    MonteCarlo(MonteCarlo),
    /// Looks for every failure region, picks a sampler and runs it to a precision. The first method to try.
    Auto(Auto),
    /// Second-order reliability: FORM corrected for the curvature at each design point.
    Sorm(Form),
    /// Samples round the failure regions, and weights the samples back.
    ImportanceSampling(ImportanceSampling),
    /// Reaches a rare failure through a chain of less rare levels.
    Subset(Subset),
    /// Each variable's share of an output's variance.
    SobolIndices(SobolIndices),
    /// Fits laws to values or lifetimes by maximum likelihood.
    Mle(Fitting),
    /// Fits laws by a straight line on probability paper.
    RankRegression(RankRegression),
    /// Fits a model of pipe breaks to a network's records, and ranks the pipes.
    BreakModel(BreakModel),
    /// Simulates break histories to see how long a record a fit needs.
    BreakWindowStudy(WindowStudy),
    /// Simulates clustered breaks to see how risk grows with length.
    BreakClustering(Clustering),
}

impl Method {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Evaluate(_) => "evaluate",
            Self::Fosm(_) => "fosm",
            Self::Form(_) => "form",
            Self::MonteCarlo(_) => "monte_carlo",
            Self::Auto(_) => "auto",
            Self::Sorm(_) => "sorm",
            Self::ImportanceSampling(_) => "importance_sampling",
            Self::Subset(_) => "subset",
            Self::SobolIndices(_) => "sobol_indices",
            Self::Mle(_) => "mle",
            Self::RankRegression(_) => "rank_regression",
            Self::BreakModel(_) => "break_model",
            Self::BreakWindowStudy(_) => "break_window_study",
            Self::BreakClustering(_) => "break_clustering",
        }
    }

    pub fn find(&self) -> Option<&Find> {
        self.subject()?.find.as_ref()
    }

    /// The keys of a method that works on limit states.
    pub fn subject(&self) -> Option<&Subject> {
        match self {
            Self::Evaluate(Evaluate { subject })
            | Self::Fosm(Fosm { subject })
            | Self::Form(Form { subject, .. })
            | Self::Sorm(Form { subject, .. })
            | Self::Auto(Auto { subject, .. })
            | Self::ImportanceSampling(ImportanceSampling { subject, .. })
            | Self::Subset(Subset { subject, .. })
            | Self::MonteCarlo(MonteCarlo { subject, .. }) => Some(subject),
            _ => None,
        }
    }
}

#[derive(Deserialize, JsonSchema)]
pub struct Subject {
    /// The limit states to assess. Default: all.
    pub limit_states: Option<Vec<String>>,
    /// Solves for the value of a parameter at which a limit state just meets its target.
    pub find: Option<Find>,
    /// What an undefined margin means in sampling. Default: "stop".
    pub on_undefined: Option<OnUndefined>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum OnUndefined {
    /// Gives no result, and shows the sample and the operation.
    #[default]
    Stop,
    /// Counts the sample as a failure.
    Fail,
    /// Counts the sample as safe.
    Safe,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Evaluate {
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Fosm {
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Form {
    /// Starting points of the search for design points. Default: up to 16, fewer for a costly model, one for an external program.
    pub starts: Option<Numeric>,
    /// Steps allowed from each start. Default: 200.
    pub max_iterations: Option<Numeric>,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Deserialize, JsonSchema)]
pub struct Effort {
    /// The number of samples. Default: 100,000, unless `target_cov` is given.
    pub samples: Option<Numeric>,
    /// Instead of `samples`: stops once the standard error is this share of the failure probability.
    pub target_cov: Option<Numeric>,
    /// With `target_cov`: the most evaluations to spend. Default: 100 million.
    pub max_calls: Option<Numeric>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct MonteCarlo {
    #[serde(flatten)]
    pub effort: Effort,
    /// How the samples are spread. Default: "random".
    pub sampling: Option<Sampling>,
    /// Quantities to describe: moments, quantiles and a histogram.
    #[serde(default)]
    pub outputs: Vec<String>,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Sampling {
    /// Independent samples, with an exact interval.
    #[default]
    Random,
    /// Sixteen independent Latin hypercubes.
    LatinHypercube,
    /// Sixteen independent scramblings of Sobol' points.
    Sobol,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Auto {
    /// Stops once the standard error is this share of the failure probability. Default: 0.01.
    pub target_cov: Option<Numeric>,
    /// The most evaluations to spend on a limit state, exploration included. Default: up to 10 million.
    pub max_calls: Option<Numeric>,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct ImportanceSampling {
    #[serde(flatten)]
    pub effort: Effort,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct Subset {
    /// Samples in each level. Default: 10,000.
    pub samples: Option<Numeric>,
    /// The share of a level that seeds the next. Default: 0.1.
    pub level_probability: Option<Numeric>,
    #[serde(flatten)]
    pub subject: Subject,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct SobolIndices {
    /// The quantities to explain. Default: every limit state's margin.
    #[serde(default)]
    pub outputs: Vec<String>,
    /// Base samples; the model is called this many times for each variable, and twice more. Default: 65,536.
    pub samples: Option<Numeric>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Find {
    /// The parameter to solve for.
    pub parameter: String,
    /// The two ends of the range to search.
    pub between: Pair,
    /// The limit state that must just meet its target; for `evaluate`, have g = 0. Default: the only one.
    pub limit_state: Option<String>,
}
