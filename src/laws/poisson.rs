//! Poisson's law.

use super::law::{Law, Parameter, whole_quantile};
use super::rule::{LARGEST_COUNT, Requirement, Rule};
use crate::formula::Expr;
use crate::numeric::incomplete::{Tail, gamma_tails};
use crate::numeric::normal;

pub struct Poisson;

impl Law for Poisson {
    fn name(&self) -> &'static str {
        "poisson"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::free("mean")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let mean = parameters[0];
        if x < 0.0 {
            return (0.0, 1.0);
        }
        if x == f64::INFINITY {
            return (1.0, 0.0);
        }
        let (above, at_most) = gamma_tails(x.floor() + 1.0, mean);
        (at_most, above)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let mean = parameters[0];
        (mean, mean.sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let mean = parameters[0];
        let guess = mean + tail.sign() * normal::quantile(p) * mean.sqrt();
        whole_quantile(|k| self.tails(parameters, k), tail, p, guess)
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        let mean = parameters[0];
        let is_in_range = mean.at_least(0.0).and((LARGEST_COUNT - mean).at_least(0.0));
        vec![Rule::new(is_in_range, "mean", Requirement::MeanCount)]
    }
}
