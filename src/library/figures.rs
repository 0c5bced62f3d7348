//! Results as plain values. `None` stands where `results.json` has null.

use std::collections::BTreeMap;

use crate::results::{self, FitStatus, Status, Values, Verdict};

/// The headline figures for one limit state in one run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Whether there is a result.
    pub status: Status,
    /// The failure probability.
    pub pf: Option<f64>,
    /// The reliability index; negative when `pf` is above one half.
    pub beta: Option<f64>,
    /// The 95% interval on `pf`, from a sampling method.
    pub interval: Option<[f64; 2]>,
    /// Points at which the model was evaluated.
    pub calls: u64,
    /// The result against the target, if there is one.
    pub verdict: Option<Verdict>,
}

impl Estimate {
    pub(super) fn of(found: &results::Assessment) -> Self {
        let results::Assessment { status, pf, beta, interval, calls, verdict, .. } = *found;
        Self { status, pf, beta, interval, calls, verdict }
    }
}

/// A doubt about a scenario or a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// Stable, for programs; the manual lists them.
    pub code: String,
    /// In English.
    pub message: String,
    /// For a warning on the scenario: the analysis that it is about, if only one.
    pub analysis: Option<String>,
    /// Whether the scenario's `accept_warnings` says that its author has looked at it.
    pub accepted: bool,
}

impl Warning {
    pub(super) fn of(warning: &results::Warning) -> Self {
        let results::Warning { code, message, analysis, accepted } = warning.clone();
        Self { code, message: message.to_string(), analysis, accepted }
    }
}

/// A most likely point of failure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DesignPoint {
    /// Its signed distance in standard space.
    pub beta: f64,
    /// Each variable there, in its own unit. A scalar has one element.
    pub variables: BTreeMap<String, Vec<f64>>,
}

impl DesignPoint {
    pub(super) fn of(found: &results::DesignPoint) -> Self {
        let mut variables = BTreeMap::new();
        for (name, values) in &found.point {
            variables.insert(name.clone(), values.numbers());
        }
        Self { beta: found.beta, variables }
    }
}

/// The outcome of a `find`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The parameter sought.
    pub parameter: String,
    /// The limit state that had to just meet its target.
    pub limit_state: String,
    /// On the safe side of the crossing; `None` if there is no crossing, which [`Run::failures`](super::Run::failures) explains.
    pub value: Option<f64>,
    /// Whether the target is met above the value, and not below it.
    pub safe_above: Option<bool>,
    /// 95%, from a sampling method.
    pub interval: Option<[f64; 2]>,
    /// Those of the whole search.
    pub calls: u64,
}

impl Found {
    pub(super) fn of(found: &results::Found) -> Self {
        let results::Found { parameter, limit_state, value, safe_above, interval, calls, .. } = found.clone();
        Self { parameter, limit_state, value, safe_above, interval, calls }
    }
}

/// A fitted law, or a break model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// Its name, as in the scenario.
    pub law: String,
    /// Whether the likelihood has a maximum inside the parameters' range. If not, `message` says why.
    pub has_maximum: bool,
    /// Why it has no estimate, or only some, in English.
    pub message: Option<String>,
    /// Those that were fitted.
    pub parameters: BTreeMap<String, FitEstimate>,
    /// Those that were held.
    pub fixed: BTreeMap<String, f64>,
    /// At the estimates.
    pub log_likelihood: Option<f64>,
    /// Akaike's criterion; the least is the best.
    pub aic: Option<f64>,
    /// Each of the `probabilities`, with its quantile.
    pub quantiles: Vec<(f64, FitEstimate)>,
    /// Each of the `return_periods`, with its level.
    pub return_levels: Vec<(f64, FitEstimate)>,
}

impl Fit {
    pub(super) fn of(law: &str, fit: &results::Fit) -> Self {
        let mut parameters = BTreeMap::new();
        for (name, estimate) in &fit.parameters {
            parameters.insert(name.clone(), FitEstimate::of(estimate));
        }
        let mut fixed = BTreeMap::new();
        fixed.extend(fit.fixed.clone().unwrap_or_default());
        let quantiles = fit.quantiles.iter().flatten();
        let return_levels = fit.return_levels.iter().flatten();
        Self {
            law: law.into(),
            has_maximum: fit.status == FitStatus::Ok,
            message: fit.message.as_ref().map(ToString::to_string),
            parameters,
            fixed,
            log_likelihood: fit.log_likelihood,
            aic: fit.aic,
            quantiles: quantiles.filter_map(|found| Some((found.probability?, FitEstimate::of(found)))).collect(),
            return_levels: return_levels.filter_map(|found| Some((found.period?, FitEstimate::of(found)))).collect(),
        }
    }
}

/// A fitted parameter, quantile or return level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FitEstimate {
    /// `None` if the data do not fix it.
    pub value: Option<f64>,
    /// From the curvature of the likelihood.
    pub std_error: Option<f64>,
    /// 95%, by profile likelihood; an end is `None` where the data set no limit.
    pub interval: Option<[Option<f64>; 2]>,
}

impl FitEstimate {
    fn of(found: &results::Estimate) -> Self {
        Self { value: found.estimate, std_error: found.std_error, interval: found.interval }
    }
}

/// A sampled quantity. Each list has one number an element, and is empty if there are no statistics.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Output {
    /// Over the samples.
    pub mean: Vec<f64>,
    /// Their standard deviation.
    pub std: Vec<f64>,
    /// Each probability with its quantile; 0 and 1 give the least and the greatest value seen.
    pub quantiles: Vec<(f64, Vec<f64>)>,
    /// From `sobol_indices`: each variable's share of the variance, acting alone.
    pub first_order: BTreeMap<String, f64>,
    /// From `sobol_indices`: each variable's share with all its interactions.
    pub total: BTreeMap<String, f64>,
}

impl Output {
    pub(super) fn of(found: &results::Output) -> Self {
        let mut output = Self {
            mean: found.mean.as_ref().map_or(Vec::new(), Values::numbers),
            std: found.std.as_ref().map_or(Vec::new(), Values::numbers),
            quantiles: Vec::new(),
            first_order: BTreeMap::new(),
            total: BTreeMap::new(),
        };
        for (probability, values) in &found.quantiles {
            output.quantiles.push((probability.parse().unwrap_or(f64::NAN), values.numbers()));
        }
        output.first_order.extend(found.first_order.clone());
        output.total.extend(found.total.clone());
        output
    }
}
