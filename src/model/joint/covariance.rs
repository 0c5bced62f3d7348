//! Covariances of linear combinations of the variables, for the second-moment method.

use std::collections::{BTreeMap, HashMap};

use super::group::Link;
use crate::laws::nataf::{Measure, Series};
use crate::model::{Input, Model, Variable};
use crate::numeric::linear::dot;

/// A linear combination of standardised values.
#[derive(Default)]
pub struct Weights<'b> {
    /// For each variable, the weight on each of its elements.
    pub elements: HashMap<&'b str, Vec<f64>>,
    /// The weights on the errors of fits, which are independent of all else.
    pub fit_errors: BTreeMap<Input, f64>,
}

impl Weights<'_> {
    pub fn divide(&mut self, divisor: f64) {
        for weight in self.elements.values_mut().flatten().chain(self.fit_errors.values_mut()) {
            *weight /= divisor;
        }
    }
}

/// Correlations of the variables themselves follow from those of their scores through their Hermite series: with
/// coefficients a and b, and scores of correlation r, it is the sum over k of a_k b_k r^k (Mehler's formula).
pub struct Covariance<'m> {
    links: Vec<Link<'m>>,
    /// For correlated variables: one series for each element, or one for all.
    series: HashMap<&'m str, Vec<Series>>,
}

impl<'m> Covariance<'m> {
    pub fn new(model: &'m Model) -> Self {
        let links = model.joint.links();
        let mut series = HashMap::new();
        for link in &links {
            if !link.is_identity() {
                series.entry(link.first).or_insert_with(|| series_of(&model.variables[link.first]));
            }
        }
        Self { links, series }
    }

    pub fn between(&self, left: &Weights, right: &Weights) -> f64 {
        let mut total = 0.0;
        for link in &self.links {
            total += self.through(link, left, right);
        }
        for (input, weight) in &left.fit_errors {
            total += weight * right.fit_errors.get(input).unwrap_or(&0.0);
        }
        total
    }

    /// The part due to the link's first variable in `left` and its second in `right`.
    fn through(&self, link: &Link, left: &Weights, right: &Weights) -> f64 {
        let Some(x) = left.elements.get(link.first) else { return 0.0 };
        let Some(y) = right.elements.get(link.second) else { return 0.0 };
        if link.is_identity() {
            return dot(x, y);
        }
        let orders = self.series[link.first].iter().map(|series| series.0.len()).max().unwrap_or(0);
        let mut x = x.clone();
        let mut total = 0.0;
        for order in 1..=orders {
            // Each order takes one more power of the scores' correlation.
            for (element, weight) in x.iter_mut().enumerate() {
                *weight *= link.at_element(element);
            }
            let x = self.of_order(link.first, &x, order);
            let y = self.of_order(link.second, y, order);
            total += link.across_elements(order, &x, &y);
        }
        total
    }

    /// Each weight times its element's coefficient of this order, from 1.
    fn of_order(&self, name: &str, weights: &[f64], order: usize) -> Vec<f64> {
        let series = self.series[name].iter().cycle();
        weights.iter().zip(series).map(|(weight, series)| weight * series.0.get(order - 1).unwrap_or(&0.0)).collect()
    }
}

/// A law that has no series, such as a conditional one, counts as normal.
fn series_of(variable: &Variable) -> Vec<Series> {
    let mut all = Vec::new();
    for distribution in &variable.distributions {
        let series = distribution.as_ref().and_then(|distribution| Series::of(distribution, Measure::Pearson));
        all.push(series.unwrap_or_else(Series::linear));
    }
    all
}
