//! The binomial law.

use super::law::{Law, Parameter, unpack, whole_quantile};
use super::rule::{LARGEST_COUNT, Requirement, Rule};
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
        let [trials, probability] = unpack(parameters);
        if x < 0.0 {
            return (0.0, 1.0);
        }
        if x >= trials {
            return (1.0, 0.0);
        }
        let (above, at_most) = beta_tails(x.floor() + 1.0, trials - x.floor(), probability, 1.0 - probability);
        (at_most, above)
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [trials, probability] = unpack(parameters);
        (trials * probability, (trials * probability * (1.0 - probability)).sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let (mean, std) = self.moments(parameters);
        let guess = mean + tail.sign() * normal::quantile(p) * std;
        whole_quantile(|k| self.tails(parameters, k), tail, p, guess)
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn rules<'g>(&self, parameters: &[Expr<'g>]) -> Vec<Rule<'g>> {
        let [trials, probability] = unpack(parameters);
        let is_whole = trials.apply(Unary::Floor).at_least(trials);
        let is_count = is_whole.and(trials.at_least(0.0)).and((LARGEST_COUNT - trials).at_least(0.0));
        let is_probability = probability.at_least(0.0).and((1.0 - probability).at_least(0.0));
        vec![
            Rule::new(is_count, "trials", Requirement::WholeCount),
            Rule::new(is_probability, "probability", Requirement::Probability),
        ]
    }
}
