//! Covariances of linear combinations of the variables, for the second-moment method.

use std::collections::{BTreeMap, HashMap};

use super::correlation::Pair;
use super::dependence::{Field, Group};
use super::{Input, Model};
use crate::laws::nataf::{Measure, Series};
use crate::numeric::linear::dot;
use crate::numeric::math::exp;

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

/// Correlations of the variables themselves follow from those of their normals through their Hermite series.
pub struct Covariance<'m> {
    groups: Vec<&'m Group>,
    /// For correlated variables: one series for each element, or one for all.
    series: HashMap<&'m str, Vec<Series>>,
}

impl<'m> Covariance<'m> {
    pub fn new(model: &'m Model) -> Self {
        let mut groups: Vec<&Group> = model.groups.iter().collect();
        groups.sort_by_key(|group| &group.members);
        let dependent = groups.iter().filter(|group| group.field.is_some() || !group.pairs.is_empty());
        let series = dependent.flat_map(|group| &group.members).map(|name| {
            let laws = model.variables[name.as_str()].distributions.iter();
            let series = laws.map(|law| law.as_ref().and_then(|law| Series::of(law, Measure::Pearson)));
            (name.as_str(), series.map(|series| series.unwrap_or_else(Series::linear)).collect())
        });
        Self { series: series.collect(), groups }
    }

    pub fn between(&self, left: &Weights, right: &Weights) -> f64 {
        let mut total = 0.0;
        for group in &self.groups {
            for member in &group.members {
                total += self.of_members(group, [member, member], None, [left, right]);
            }
            for pair in &group.pairs {
                let [a, b] = pair.members.map(|member| group.members[member].as_str());
                total += self.of_members(group, [a, b], Some(pair), [left, right]);
                total += self.of_members(group, [b, a], Some(pair), [left, right]);
            }
        }
        for (input, weight) in &left.fit_errors {
            total += weight * right.fit_errors.get(input).unwrap_or(&0.0);
        }
        total
    }

    /// The part due to one member in the first combination and one in the second; without a `pair`, the same member.
    fn of_members(&self, group: &Group, [a, b]: [&str; 2], pair: Option<&Pair>, [left, right]: [&Weights; 2]) -> f64 {
        let (Some(x), Some(y)) = (left.elements.get(a), right.elements.get(b)) else { return 0.0 };
        if pair.is_none() && group.field.is_none() {
            return dot(x, y);
        }
        let orders = self.series[a].iter().map(|series| series.0.len()).max().unwrap_or(0);
        let mut x = x.clone();
        let mut total = 0.0;
        for order in 0..orders {
            // Each order takes one more power of the normals' correlation.
            for (element, weight) in x.iter_mut().enumerate() {
                *weight *= pair.map_or(1.0, |pair| pair.correlation(element));
            }
            let x = self.of_order(a, &x, order);
            let y = self.of_order(b, y, order);
            total += group.field.as_ref().map_or_else(|| dot(&x, &y), |field| along(field, order, &x, &y));
        }
        total
    }

    fn of_order(&self, name: &str, weights: &[f64], order: usize) -> Vec<f64> {
        let series = self.series[name].iter().cycle();
        weights.iter().zip(series).map(|(weight, series)| weight * series.0.get(order).unwrap_or(&0.0)).collect()
    }
}

/// The sum over i and j of x_i y_j exp(-(order + 1) distance), in one pass.
fn along(field: &Field, order: usize, x: &[f64], y: &[f64]) -> f64 {
    let mut total = 0.0;
    let mut x_behind = 0.0;
    let mut y_behind = 0.0;
    for &(i, gap) in &field.0 {
        let decay = exp(-gap * (order + 1) as f64);
        (x_behind, y_behind) = (x_behind * decay, y_behind * decay);
        total += x[i] * y[i] + x[i] * y_behind + y[i] * x_behind;
        (x_behind, y_behind) = (x_behind + x[i], y_behind + y[i]);
    }
    total
}
