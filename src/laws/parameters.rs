//! From the keys that a user wrote, in either set, to a law's own parameters.

use super::law::{ByMoments, Law, Role, Rule};
use crate::diagnostic::Fault;
use crate::formula::{Expr, Graph};
use crate::message::listed;
use crate::numeric::math::brief;

/// A fault, with the key to point at.
pub type KeyFault = (&'static str, Fault);

const BY_POINTS: [&str; 2] = ["quantiles", "return_levels"];

fn moment_keys(law: &dyn Law) -> &'static [&'static str] {
    match law.by_moments() {
        ByMoments::No => &[],
        ByMoments::Mean => &["mean"],
        ByMoments::MeanAndSpread => &["mean", "std", "cov"],
    }
}

fn own_keys(law: &dyn Law, standing_alone: bool) -> Vec<&'static str> {
    law.parameters().iter().filter(|p| p.default.is_some() == standing_alone).map(|p| p.name).collect()
}

fn usage(law: &dyn Law) -> String {
    let own = listed(own_keys(law, false), "and");
    let sets = match law.by_moments() {
        ByMoments::No => own,
        ByMoments::Mean => format!("{own}, or `mean`"),
        ByMoments::MeanAndSpread if own_keys(law, false).contains(&"mean") => "`mean` with `std` or `cov`".into(),
        ByMoments::MeanAndSpread => format!("{own}, or `mean` with `std` or `cov`"),
    };
    let optional = own_keys(law, true);
    let optional =
        if optional.is_empty() { String::new() } else { format!("; optionally {}", listed(optional, "and")) };
    format!("the {} law takes {sets}{optional}", law.name())
}

fn by_moments(law: &dyn Law, has: impl Fn(&str) -> bool) -> bool {
    moment_keys(law).iter().any(|key| has(key))
}

/// Checks that `keys` make exactly one full set for `law`.
pub fn check_keys(law: &dyn Law, keys: &[&'static str]) -> Result<(), KeyFault> {
    let fault = |key: &'static str, message: String| Err((key, Fault::new(message).hint(usage(law))));
    let own = own_keys(law, false);
    let moments = moment_keys(law);
    let points: &[&str] = if law.is_discrete() { &[] } else { &BY_POINTS };
    let known = [&own[..], &own_keys(law, true), moments, points].concat();
    if let Some(key) = keys.iter().find(|key| !known.contains(key)) {
        return fault(key, format!("`{key}` is not a parameter of the {} law", law.name()));
    }
    let native: Vec<_> = own.iter().copied().filter(|key| !moments.contains(key)).collect();
    let sets = [&native[..], moments, &BY_POINTS[..1], &BY_POINTS[1..]];
    let mut used = sets.iter().filter_map(|set| keys.iter().find(|key| set.contains(key)));
    if let (Some(one), Some(other)) = (used.next(), used.next()) {
        return fault(other, format!("`{one}` and `{other}` belong to two sets of parameters; give only one set"));
    }
    let has = |key: &str| keys.contains(&key);
    let missing = if BY_POINTS.iter().any(|key| has(key)) {
        Vec::new()
    } else if !by_moments(law, has) {
        own.into_iter().filter(|key| !has(key)).collect()
    } else if has("std") && has("cov") {
        return fault("cov", "`std` and `cov` both set the spread; give only one".into());
    } else if !has("mean") {
        vec!["mean"]
    } else if law.by_moments() == ByMoments::MeanAndSpread && !has("std") && !has("cov") {
        return fault("mean", "this variable has a mean but no `std` or `cov`".into());
    } else {
        Vec::new()
    };
    if missing.is_empty() { Ok(()) } else { fault("law", format!("this variable lacks {}", listed(missing, "and"))) }
}

/// The keys of one scalar variable, already accepted by `check_keys`, with their values.
pub struct Given<'g> {
    pub graph: &'g Graph,
    pub values: Vec<(&'static str, Expr<'g>)>,
}

impl<'g> Given<'g> {
    fn get(&self, key: &str) -> Option<Expr<'g>> {
        self.values.iter().find(|(name, _)| *name == key).map(|(_, value)| *value)
    }

    /// The law's own parameters as far as they are given or have defaults; NaN otherwise.
    pub fn direct(&self, law: &dyn Law) -> Vec<Expr<'g>> {
        let or_default = |default: Option<f64>| self.graph.expr(default.unwrap_or(f64::NAN));
        law.parameters().iter().map(|p| self.get(p.name).unwrap_or_else(|| or_default(p.default))).collect()
    }

    /// The law's own parameters, and the rules on them that depend on other variables.
    pub fn parameters(&self, law: &dyn Law) -> Result<(Vec<Expr<'g>>, Vec<Rule<'g>>), KeyFault> {
        let mut parameters = self.direct(law);
        let finite = |value: f64| self.graph.expr(f64::from(value.is_finite()));
        let mut rules: Vec<Rule> = (self.values.iter())
            .filter_map(|(key, value)| Some((finite(value.constant()?), *key, "must be a finite number")))
            .collect();
        let positive = law.parameters().iter().filter(|p| p.role == Role::Positive).map(|p| p.name);
        for key in positive.filter(|key| *key != "std").chain(["std", "cov"]) {
            rules.extend(self.get(key).map(|value| (value.above(0.0), key, "must be positive")));
        }
        if let Some(mean) = self.get("mean").filter(|_| law.by_moments() != ByMoments::No) {
            let from_cov = self.get("cov").map(|cov| cov * mean.abs());
            rules.extend(from_cov.map(|_| (mean.abs().above(0.0), "mean", "must be other than zero to go with `cov`")));
            rules.extend(law.match_moments(mean, self.get("std").or(from_cov).unwrap_or(mean), &mut parameters));
        }
        rules.extend(law.rules(&parameters));
        if let Some((_, key, rule)) = rules.iter().find(|rule| rule.0.constant().is_some_and(|holds| holds != 1.0)) {
            let value =
                self.get(key).and_then(Expr::constant).map_or(String::new(), |x| format!(", but is {}", brief(x)));
            let hint = match self.get(key).and_then(Expr::constant) {
                Some(0.0) if ["std", "cov"].contains(key) => "a value without scatter goes under [parameters]".into(),
                Some(x) if x.is_nan() => self.graph.undefined_constant().unwrap_or_else(|| usage(law)),
                _ => usage(law),
            };
            return Err((key, Fault::new(format!("`{key}` {rule}{value}")).hint(hint)));
        }
        rules.retain(|rule| rule.0.constant().is_none());
        Ok((parameters, rules))
    }
}

/// Whether `law` exists with these numbers.
pub fn are_valid(law: &dyn Law, parameters: &[f64]) -> bool {
    let graph = Graph::for_constants();
    let constants: Vec<_> = parameters.iter().map(|value| graph.expr(*value)).collect();
    law.parameters().iter().zip(parameters).all(|(p, x)| x.is_finite() && (p.role != Role::Positive || *x > 0.0))
        && law.rules(&constants).iter().all(|rule| rule.0.constant() == Some(1.0))
}
