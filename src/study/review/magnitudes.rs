//! Numbers whose size shows that they were meant as something else.

use std::ops::{Range, RangeInclusive};

use super::implausible;
use crate::message::{Message, message};
use crate::model::Model;
use crate::results::{Target, Warning};
use crate::scenario::spec;
use crate::source::Place;

/// The laws that can scatter widely and still keep their sign.
const SKEWED_LAWS: [&str; 8] =
    ["lognormal", "gamma", "weibull", "beta", "frechet", "generalized_pareto", "pearson3", "log_pearson3"];
/// A soil's permeability, about the most scattered property in use, reaches this.
const LARGEST_SKEWED_COV: f64 = 2.5;
/// Beyond it, any other law gives the wrong sign to about one value in six.
const LARGEST_COV: f64 = 1.0;

/// No code asks for such an index, and many for such a probability. Zero is EN 1990's for reversible states.
const BETAS_LIKE_PF: RangeInclusive<f64> = f64::MIN_POSITIVE..=0.1;
const BETAS_LIKE_RELIABILITY: Range<f64> = 0.95..1.0;
/// From here down, it is the quantile of the failure probability, whose sign is the opposite.
const BETA_OF_WRONG_SIGN: f64 = -1.5;
const PF_LIKE_RELIABILITY: f64 = 0.9;

pub fn covs_in_percent(model: &Model) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (name, entry) in &model.blueprint.spec.variables {
        let Some(variable) = model.variables.get(name.as_str()) else { continue };
        let Some(cov) = greatest_cov(model, name, entry) else { continue };
        let largest = if SKEWED_LAWS.contains(&variable.law.name()) { LARGEST_SKEWED_COV } else { LARGEST_COV };
        if cov > largest {
            let message = message!("review-cov-in-percent", name = name, cov = cov, fraction = cov / 100.0);
            warnings.push(implausible(message));
        }
    }
    warnings
}

/// Over the variable's elements, if it is given by a fixed `cov`.
fn greatest_cov(model: &Model, name: &str, entry: &spec::Variable) -> Option<f64> {
    let (key, field) = entry.keys.written().into_iter().find(|(key, _)| *key == "cov")?;
    let value = model.reader().value(Place::entry("variables", name).key(key), field).ok()?;
    value.constants()?.into_iter().reduce(f64::max)
}

pub fn targets_of_another_kind(model: &Model) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (name, entry) in &model.blueprint.spec.limit_states {
        let Some(spec::Target::Level { beta, .. }) = &entry.target else { continue };
        let Some(target) = model.limit_states.get(name.as_str()).and_then(|state| state.target.as_ref()) else {
            continue;
        };
        let doubt = if beta.is_some() { doubt_on_beta(name, target) } else { doubt_on_pf(name, target) };
        warnings.extend(doubt.map(implausible));
    }
    warnings
}

fn doubt_on_beta(name: &str, &Target { beta, pf, .. }: &Target) -> Option<Message> {
    if BETAS_LIKE_PF.contains(&beta) {
        Some(message!("review-beta-like-pf", name = name, beta = beta, pf = pf))
    } else if BETAS_LIKE_RELIABILITY.contains(&beta) {
        Some(message!("review-beta-like-reliability", name = name, beta = beta, pf = pf, meant = 1.0 - beta))
    } else if beta <= BETA_OF_WRONG_SIGN {
        Some(message!("review-beta-negative", name = name, beta = beta, pf = pf, meant = -beta))
    } else {
        None
    }
}

fn doubt_on_pf(name: &str, &Target { pf, .. }: &Target) -> Option<Message> {
    (pf >= PF_LIKE_RELIABILITY).then(|| message!("review-pf-like-reliability", name = name, pf = pf, meant = 1.0 - pf))
}
