//! From the values that a user gave, in either set of keys, to a law's own parameters.

use super::characteristic::{Characteristic, Spread};
use super::keys::{KeyFault, usage};
use super::law::{ByMoments, Law, Parameter, Role};
use super::quantile_fit::{QuantilePoint, fit_quantiles};
use super::rule::{Requirement, Rule};
use crate::diagnostic::{Fault, fault};
use crate::formula::{Expr, Graph};
use crate::message::message;

const SPREAD_KEYS: [&str; 2] = ["std", "cov"];

/// The keys of one scalar variable, already accepted by `check_keys`, with their values.
pub struct Given<'g> {
    pub graph: &'g Graph,
    pub values: Vec<(&'static str, Expr<'g>)>,
}

impl<'g> Given<'g> {
    fn get(&self, key: &str) -> Option<Expr<'g>> {
        self.values.iter().find(|(name, _)| *name == key).map(|(_, value)| *value)
    }

    fn get_or_default(&self, parameter: &Parameter) -> Expr<'g> {
        self.get(parameter.name).unwrap_or_else(|| self.graph.expr(parameter.default.unwrap_or(f64::NAN)))
    }

    /// The law's own parameters as far as they are given or have defaults; NaN otherwise.
    fn direct(&self, law: &dyn Law) -> Vec<Expr<'g>> {
        law.parameters().iter().map(|parameter| self.get_or_default(parameter)).collect()
    }

    /// The law's own parameters, and the rules on them that depend on other variables.
    pub fn parameters(&self, law: &dyn Law) -> Result<(Vec<Expr<'g>>, Vec<Rule<'g>>), KeyFault> {
        let mut parameters = self.direct(law);
        let mut rules = self.finiteness_rules();
        rules.extend(self.sign_rules(law));
        rules.extend(self.match_moments(law, &mut parameters));
        rules.extend(law.rules(&parameters));
        self.check(&rules, law)?;
        rules.retain(Rule::is_pending);
        Ok((parameters, rules))
    }

    /// The parameters that take the law through the `points` written under `key`, or nearest to them. With a spread
    /// there is one point, which sets the mean.
    pub fn through_points(
        mut self,
        law: &'static dyn Law,
        key: &'static str,
        points: &[QuantilePoint],
    ) -> Result<Vec<Expr<'g>>, KeyFault> {
        if self.values.iter().any(|(_, value)| value.constant().is_none()) {
            return Err((key, fault!("variable-points-conditional", key = key)));
        }
        self.check(&self.finiteness_rules(), law)?;
        self.check(&self.sign_rules(law), law)?;
        let held: Vec<f64> = self.direct(law).iter().map(|value| value.constant().unwrap_or(f64::NAN)).collect();
        let number = |key: &str| self.get(key).and_then(Expr::constant);
        let Some(spread) = number("std").map(Spread::Std).or(number("cov").map(Spread::Cov)) else {
            let parameters = fit_quantiles(law, &held, points).map_err(|fault| (key, fault))?;
            return Ok(parameters.into_iter().map(|value| self.graph.expr(value)).collect());
        };
        let &[point] = points else {
            return Err((key, fault!("law-spread-needs-one-point", key = key, count = points.len())));
        };
        let mean = Characteristic { law, held, spread, point }.mean().map_err(|fault| (key, fault))?;
        self.values.push(("mean", self.graph.expr(mean)));
        Ok(self.parameters(law)?.0)
    }

    fn check(&self, rules: &[Rule], law: &dyn Law) -> Result<(), KeyFault> {
        match rules.iter().find(|rule| rule.is_broken()) {
            Some(broken) => Err((broken.key, self.fault_of(broken, law))),
            None => Ok(()),
        }
    }

    fn finiteness_rules(&self) -> Vec<Rule<'g>> {
        let mut rules = Vec::new();
        for (key, value) in &self.values {
            if let Some(number) = value.constant() {
                let is_finite = self.graph.expr(f64::from(number.is_finite()));
                rules.push(Rule::new(is_finite, key, Requirement::Finite));
            }
        }
        rules
    }

    fn sign_rules(&self, law: &dyn Law) -> Vec<Rule<'g>> {
        let mut positive_keys = Vec::new();
        for parameter in law.parameters() {
            if parameter.role == Role::Positive && !SPREAD_KEYS.contains(&parameter.name) {
                positive_keys.push(parameter.name);
            }
        }
        positive_keys.extend(SPREAD_KEYS);
        let mut rules = Vec::new();
        for key in positive_keys {
            if let Some(value) = self.get(key) {
                rules.push(Rule::positive(value, key));
            }
        }
        rules
    }

    /// Sets `parameters` from the moments, if the law is given by them, and gives the conditions on them.
    fn match_moments(&self, law: &dyn Law, parameters: &mut [Expr<'g>]) -> Vec<Rule<'g>> {
        let mut rules = Vec::new();
        let Some(mean) = self.get("mean").filter(|_| law.by_moments() != ByMoments::No) else { return rules };
        let std_from_cov = self.get("cov").map(|cov| cov * mean.abs());
        if std_from_cov.is_some() {
            rules.push(Rule::new(mean.abs().above(0.0), "mean", Requirement::NotZeroWithCov));
        }
        // A law that takes only a mean ignores the spread.
        let std = self.get("std").or(std_from_cov).unwrap_or(mean);
        for rule in law.match_moments(mean, std, parameters) {
            rules.push(if std_from_cov.is_some() { rule.in_terms_of_cov(mean) } else { rule });
        }
        rules
    }

    fn fault_of(&self, broken: &Rule, law: &dyn Law) -> Fault {
        let value = self.get(broken.key).and_then(Expr::constant);
        let remedy = match value {
            Some(0.0) if SPREAD_KEYS.contains(&broken.key) => message!("law-without-scatter"),
            Some(number) if number.is_nan() => self.graph.last_undefined().unwrap_or_else(|| usage(law)),
            _ => usage(law),
        };
        Fault::new(broken.complaint(value)).hint(remedy)
    }
}

/// Whether `law` exists with these numbers.
pub fn are_valid(law: &dyn Law, parameters: &[f64]) -> bool {
    let are_in_range = law.parameters().iter().zip(parameters).all(|(parameter, value)| parameter.role.allows(*value));
    if !are_in_range {
        return false;
    }
    let graph = Graph::for_constants();
    let constants: Vec<Expr> = parameters.iter().map(|value| graph.expr(*value)).collect();
    law.rules(&constants).iter().all(|rule| rule.holds.constant() == Some(1.0))
}
