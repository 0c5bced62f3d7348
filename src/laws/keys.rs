//! Which keys describe a law: its own parameters, its moments, or points of it.

use super::law::{ByMoments, Law};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, Message, listed, message};

/// A fault, with the key to point at.
pub type KeyFault = (&'static str, Fault);

const POINT_KEYS: [&str; 2] = ["quantiles", "return_levels"];

fn moment_keys(law: &dyn Law) -> &'static [&'static str] {
    match law.by_moments() {
        ByMoments::No => &[],
        ByMoments::Mean => &["mean"],
        ByMoments::MeanAndSpread => &["mean", "std", "cov"],
    }
}

fn required_keys(law: &dyn Law) -> Vec<&'static str> {
    let without_default = law.parameters().iter().filter(|parameter| parameter.default.is_none());
    without_default.map(|parameter| parameter.name).chain(law.table_keys().iter().copied()).collect()
}

fn optional_keys(law: &dyn Law) -> Vec<&'static str> {
    let parameters = law.shifted().map_or(law.parameters(), |shifted| shifted.parameters());
    parameters.iter().filter(|parameter| parameter.default.is_some()).map(|parameter| parameter.name).collect()
}

/// The sets of keys that `law` takes, as a remedy.
pub fn usage(law: &dyn Law) -> Message {
    let name = law.title();
    let required = required_keys(law);
    let keys = listed(&required, Joint::And);
    let usage = match law.by_moments() {
        ByMoments::No => message!("law-takes-keys", law = name, keys = keys),
        ByMoments::Mean => message!("law-takes-keys-or-mean", law = name, keys = keys),
        ByMoments::MeanAndSpread if required.contains(&"mean") => message!("law-takes-moments", law = name),
        ByMoments::MeanAndSpread => message!("law-takes-keys-or-moments", law = name, keys = keys),
    };
    let optional = optional_keys(law);
    if optional.is_empty() {
        return usage;
    }
    message!("law-takes-optional-keys", usage = usage, keys = listed(&optional, Joint::And))
}

/// Checks that `keys` make exactly one full set for `law`.
pub fn check_keys(law: &dyn Law, keys: &[&'static str]) -> Result<(), KeyFault> {
    let mistake = unknown_key(law, keys).or_else(|| second_set(law, keys)).or_else(|| incomplete_set(law, keys));
    match mistake {
        Some((key, fault)) => Err((key, fault.hint(usage(law)))),
        None => Ok(()),
    }
}

fn unknown_key(law: &dyn Law, keys: &[&'static str]) -> Option<KeyFault> {
    let mut known = required_keys(law);
    known.extend(optional_keys(law));
    known.extend(moment_keys(law));
    if !law.is_discrete() && law.table_keys().is_empty() {
        known.extend(POINT_KEYS);
    }
    let key = *keys.iter().find(|key| !known.contains(key))?;
    Some((key, fault!("law-unknown-key", key = key, law = law.title())))
}

fn second_set(law: &dyn Law, keys: &[&'static str]) -> Option<KeyFault> {
    let moments = moment_keys(law);
    let mut native = required_keys(law);
    native.retain(|key| !moments.contains(key));
    // A point can stand for the mean, and so goes with a spread.
    let has_points = POINT_KEYS.iter().any(|key| keys.contains(key));
    let moments = if has_points { &moments[..moments.len().min(1)] } else { moments };
    let sets = [&native[..], moments, &POINT_KEYS[..1], &POINT_KEYS[1..]];
    let mut first_of_each_set = sets.iter().filter_map(|set| keys.iter().find(|key| set.contains(key)));
    let one = *first_of_each_set.next()?;
    let other = *first_of_each_set.next()?;
    Some((other, fault!("law-two-sets", one = one, other = other)))
}

fn incomplete_set(law: &dyn Law, keys: &[&'static str]) -> Option<KeyFault> {
    let has = |key: &str| keys.contains(&key);
    if has("std") && has("cov") {
        return Some(("cov", fault!("law-two-spreads")));
    }
    if POINT_KEYS.iter().any(|key| has(key)) {
        return None;
    }
    if !moment_keys(law).iter().any(|key| has(key)) {
        let mut missing = required_keys(law);
        missing.retain(|key| !has(key));
        return lacking(&missing);
    }
    if !has("mean") {
        return lacking(&["mean"]);
    }
    if law.by_moments() == ByMoments::MeanAndSpread && !has("std") && !has("cov") {
        return Some(("mean", fault!("law-no-spread")));
    }
    None
}

fn lacking(missing: &[&str]) -> Option<KeyFault> {
    if missing.is_empty() {
        return None;
    }
    Some(("law", fault!("law-missing-keys", keys = listed(missing, Joint::And))))
}
