//! A law in the graph: a formula where its quantile has one, an opaque node otherwise.

use std::sync::{Arc, OnceLock};

use super::distribution::Distribution;
use super::law::{Law, Role, Score};
use super::rule::Rule;
use super::table::Table;
use crate::formula::{Expr, Opaque, Term};
use crate::message::{Message, message};
use crate::numeric::math::{brief, exp};
use crate::numeric::normal;
use crate::numeric::simd::vectorised;

/// The law of one scalar variable. Its parameters are random if it is conditional.
#[derive(Clone)]
pub struct Marginal<'g> {
    law: &'static dyn Law,
    /// The parameters, then both bounds if it is truncated.
    arguments: Vec<Expr<'g>>,
    truncated: bool,
    /// The rules that can be checked only at each sample.
    pending: Vec<Rule<'g>>,
    fixed: Option<Arc<FixedQuantile>>,
}

impl<'g> Marginal<'g> {
    /// `None` if constant bounds leave no probability.
    pub fn new(
        law: &'static dyn Law,
        mut arguments: Vec<Expr<'g>>,
        bounds: Option<[Expr<'g>; 2]>,
        pending: Vec<Rule<'g>>,
    ) -> Option<Self> {
        if let Some(bounds) = bounds {
            arguments.extend(bounds);
        }
        let mut marginal = Self { law, arguments, truncated: bounds.is_some(), pending, fixed: None };
        let known: Option<Vec<f64>> = marginal.arguments.iter().map(|argument| argument.constant()).collect();
        if let Some(known) = known {
            let distribution = marginal.conditional(Wanted::Quantile).distribution(&known)?;
            marginal.fixed = Some(Arc::new(FixedQuantile { distribution, table: OnceLock::new() }));
        }
        Some(marginal)
    }

    pub fn law(&self) -> &'static dyn Law {
        self.law
    }

    /// `None` for a conditional law.
    pub fn distribution(&self) -> Option<&Distribution> {
        self.fixed.as_ref().map(|fixed| &fixed.distribution)
    }

    fn conditional(&self, wanted: Wanted) -> Conditional {
        let random = self.arguments.iter().map(|argument| argument.constant().is_none()).collect();
        Conditional { law: self.law, truncated: self.truncated, random, wanted }
    }

    fn call(&self, wanted: Wanted, z: Expr<'g>) -> Expr<'g> {
        let arguments: Vec<Term> = self.arguments.iter().chain([&z]).map(|argument| argument.term).collect();
        z.graph.expr(z.graph.call(Arc::new(self.conditional(wanted)), arguments)[0])
    }

    /// `value`, undefined at the samples that break a pending rule.
    fn guarded(&self, mut value: Expr<'g>, variable: &str) -> Expr<'g> {
        for rule in self.pending.iter().rev() {
            value = value.provided(rule.holds, || rule.complaint_at_sample(variable));
        }
        value
    }

    /// The variable at the standard normal score `z`.
    pub fn at_score(&self, z: Expr<'g>, variable: &str) -> Expr<'g> {
        let closed_form = if self.truncated { None } else { self.law.closed_form(&self.arguments, Score::Normal(z)) };
        let value = closed_form.unwrap_or_else(|| match &self.fixed {
            Some(fixed) => z.graph.expr(z.graph.call(fixed.clone(), vec![z.term])[0]),
            None => self.call(Wanted::Quantile, z),
        });
        self.guarded(value, variable)
    }

    /// Mean and standard deviation, given the variables that the law depends on.
    pub fn moments(&self, variable: &str) -> [Expr<'g>; 2] {
        let zero = self.arguments[0].graph.expr(0.0);
        let [mean, std] = match self.distribution() {
            Some(distribution) => {
                let (mean, std) = distribution.moments();
                [zero + mean, zero + std]
            }
            None => {
                let mean = self.guarded(self.call(Wanted::Mean, zero), variable);
                let std = self.guarded(self.call(Wanted::Std, zero), variable);
                [mean, std]
            }
        };
        let exists = (f64::INFINITY - mean.abs()).above(0.0);
        [mean.provided(exists, || message!("law-without-mean", variable = variable)), std]
    }
}

/// d value / d score; zero for a discrete law, and where the value has run into a bound.
fn slope_by_score(distribution: &Distribution, z: f64, x: f64) -> f64 {
    let slope = exp(normal::ln_pdf(z) - distribution.ln_pdf(x));
    if slope.is_finite() { slope } else { 0.0 }
}

/// The quantile of a law with constant parameters, as a function of the score.
struct FixedQuantile {
    distribution: Distribution,
    table: OnceLock<Table>,
}

impl Opaque for FixedQuantile {
    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        outputs[0] = self.distribution.at_score(arguments[0]);
    }

    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        self.table.get_or_init(|| Table::of(&self.distribution)).look_up(arguments[0], outputs[0]);
        let has_gaps = vectorised(
            #[inline(always)]
            || outputs[0].iter().fold(false, |any, value| any | value.is_nan()),
        );
        if !has_gaps {
            return;
        }
        for (value, z) in outputs[0].iter_mut().zip(arguments[0]).filter(|(value, _)| value.is_nan()) {
            *value = self.distribution.at_score(*z);
        }
    }

    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        slopes[0] = weights[0] * slope_by_score(&self.distribution, arguments[0], outputs[0]);
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        message!("law-no-value-at-score", law = self.distribution.law.title(), score = arguments[0])
    }
}

#[derive(Clone, Copy)]
enum Wanted {
    Quantile,
    Mean,
    Std,
}

/// A law made anew at each sample. Its arguments are the marginal's, then the score.
struct Conditional {
    law: &'static dyn Law,
    truncated: bool,
    /// For each of the marginal's arguments, whether it is random.
    random: Vec<bool>,
    wanted: Wanted,
}

impl Conditional {
    fn distribution(&self, arguments: &[f64]) -> Option<Distribution> {
        let bound_count = if self.truncated { 2 } else { 0 };
        let (parameters, bounds) = arguments[..self.random.len()].split_at(self.random.len() - bound_count);
        if !parameters.iter().all(|x| x.is_finite()) {
            return None;
        }
        let whole = Distribution::new(self.law, parameters.to_vec());
        if let [lower, upper] = *bounds { whole.truncated(lower, upper) } else { Some(whole) }
    }

    fn value(&self, arguments: &[f64]) -> f64 {
        let Some(distribution) = self.distribution(arguments) else { return f64::NAN };
        match self.wanted {
            Wanted::Quantile => distribution.at_score(arguments[self.random.len()]),
            Wanted::Mean => distribution.moments().0,
            Wanted::Std => distribution.moments().1,
        }
    }

    /// The size of a notable change in argument `index`.
    fn scale_of(&self, index: usize, arguments: &[f64], distribution: &Distribution) -> f64 {
        /// Stands for the size of a parameter without unit that is near zero.
        const LEAST_FREE_SCALE: f64 = 0.01;
        // The bounds come after the parameters, and are in the variable's unit.
        let role = self.law.parameters().get(index).map_or(Role::Location, |parameter| parameter.role);
        match role {
            Role::Location => distribution.at_score(0.5) - distribution.at_score(-0.5),
            Role::Positive => arguments[index],
            Role::Free => arguments[index].abs().max(LEAST_FREE_SCALE),
        }
    }

    fn value_with(&self, arguments: &[f64], index: usize, replacement: f64) -> f64 {
        let mut moved = arguments.to_vec();
        moved[index] = replacement;
        self.value(&moved)
    }
}

impl Opaque for Conditional {
    fn cost(&self) -> usize {
        2000
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        outputs[0] = self.value(arguments);
    }

    /// Exact by the score; by central differences, good to about 1e-9, by the parameters.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        /// As a share of the argument's scale.
        const DIFFERENCE_STEP: f64 = 1e-5;
        let Some(distribution) = self.distribution(arguments) else {
            slopes.fill(f64::NAN);
            return;
        };
        if matches!(self.wanted, Wanted::Quantile) {
            let score = self.random.len();
            slopes[score] = weights[0] * slope_by_score(&distribution, arguments[score], outputs[0]);
        }
        for index in (0..self.random.len()).filter(|index| self.random[*index]) {
            let step = DIFFERENCE_STEP * self.scale_of(index, arguments, &distribution);
            let low = arguments[index] - step;
            let high = arguments[index] + step;
            let below = self.value_with(arguments, index, low);
            let above = self.value_with(arguments, index, high);
            slopes[index] = weights[0] * (above - below) / (high - low);
        }
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        let shown: Vec<String> = arguments[..self.random.len()].iter().map(|x| brief(*x)).collect();
        let numbers = Message::numbers(shown.join(", "));
        if self.truncated {
            message!("law-impossible-parameters-and-bounds", law = self.law.title(), numbers = numbers)
        } else {
            message!("law-impossible-parameters", law = self.law.title(), numbers = numbers)
        }
    }
}
