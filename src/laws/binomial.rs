//! The binomial law.

use super::law::{Law, Parameter, Rule, whole_quantile};
use crate::formula::{Expr, Unary};
use crate::numeric::incomplete::{Tail, beta_tails};
use crate::numeric::normal;

pub struct Binomial;

impl Law for Binomial {
    fn name(&self) -> &'static str {
        "binomial"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::free("trials"), Parameter::free("probability")] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let trials = parameters[0];
        let probability = parameters[1];
        if x < 0.0 || x >= trials {
            return if x < 0.0 { (0.0, 1.0) } else { (1.0, 0.0) };
        }
        let (above, at_most) = beta_tails(x.floor() + 1.0, trials - x.floor(), probability, 1.0 - probability);
        (at_most, above)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let trials = parameters[0];
        let probability = parameters[1];
        (trials * probability, (trials * probability * (1.0 - probability)).sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let (mean, std) = self.moments(parameters);
        whole_quantile(|k| self.tails(parameters, k), tail, p, mean + tail.sign() * normal::quantile(p) * std)
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        let trials = parameters[0];
        let probability = parameters[1];
        let whole =
            trials.apply(Unary::Floor).at_least(trials).and(trials.at_least(0.0)).and((1e12 - trials).at_least(0.0));
        vec![
            (whole, "trials", "must be a whole number from 0 to 1e12"),
            (probability.at_least(0.0).and((1.0 - probability).at_least(0.0)), "probability", "must lie from 0 to 1"),
        ]
    }
}
