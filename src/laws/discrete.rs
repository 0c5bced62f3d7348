//! A law on listed values. Its parameters are three equal runs: the values in rising order, the probability up to
//! and including each, and the probability above each.

use super::keys::KeyFault;
use super::law::{Law, Parameter};
use crate::diagnostic::fault;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::square;
use crate::numeric::sorting;

pub struct Discrete;

/// A listed value.
struct Atom {
    value: f64,
    weight: f64,
}

/// The parameters for `values` with relative `weights`.
pub fn atoms_as_parameters(values: &[f64], weights: &[f64]) -> Result<Vec<f64>, KeyFault> {
    if values.len() != weights.len() {
        return Err(("weights", fault!("law-weights-unmatched", values = values.len(), weights = weights.len())));
    }
    if values.is_empty() || values.iter().any(|value| !value.is_finite()) {
        return Err(("values", fault!("law-values-not-finite")));
    }
    let mut atoms = Vec::new();
    for (&value, &weight) in values.iter().zip(weights) {
        if weight != 0.0 {
            atoms.push(Atom { value, weight });
        }
    }
    sorting::sort_by(&mut atoms, |a, b| a.value.total_cmp(&b.value).then(a.weight.total_cmp(&b.weight)));
    let total: f64 = atoms.iter().map(|atom| atom.weight).sum();
    if !total.is_normal() || weights.iter().any(|weight| *weight < 0.0) {
        return Err(("weights", fault!("law-weights-out-of-range")));
    }
    Ok(lay_out(&atoms, total))
}

/// The three runs. Each tail is summed from its own end, so that both are precise.
fn lay_out(atoms: &[Atom], total: f64) -> Vec<f64> {
    let mut parameters: Vec<f64> = atoms.iter().map(|atom| atom.value).collect();
    let mut weight_below = 0.0;
    for atom in atoms {
        weight_below += atom.weight;
        parameters.push(weight_below / total);
    }
    let mut weight_above = 0.0;
    for atom in atoms.iter().rev() {
        parameters.push(weight_above / total);
        weight_above += atom.weight;
    }
    parameters[2 * atoms.len()..].reverse();
    parameters
}

/// The parameters, run by run.
pub struct Runs<'a> {
    pub values: &'a [f64],
    pub at_most: &'a [f64],
    pub above: &'a [f64],
}

impl<'a> Runs<'a> {
    pub fn of(parameters: &'a [f64]) -> Self {
        let length = parameters.len() / 3;
        let run = |number: usize| &parameters[number * length..][..length];
        Self { values: run(0), at_most: run(1), above: run(2) }
    }

    fn probability(&self, index: usize) -> f64 {
        let below = if index == 0 { 0.0 } else { self.at_most[index - 1] };
        self.at_most[index] - below
    }

    fn expectation(&self, f: impl Fn(f64) -> f64) -> f64 {
        self.values.iter().enumerate().map(|(index, value)| f(*value) * self.probability(index)).sum()
    }
}

impl Law for Discrete {
    fn name(&self) -> &'static str {
        "discrete"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::free("values"), Parameter::free("weights").or(1.0)] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let Runs { values, at_most, above } = Runs::of(parameters);
        match values.partition_point(|value| *value <= x) {
            0 => (0.0, 1.0),
            reached => (at_most[reached - 1], above[reached - 1]),
        }
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let runs = Runs::of(parameters);
        let mean = runs.expectation(|x| x);
        (mean, runs.expectation(|x| square(x - mean)).sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let Runs { values, at_most, above } = Runs::of(parameters);
        let index = match tail {
            Tail::Lower => at_most.partition_point(|mass| *mass < p),
            Tail::Upper => above.partition_point(|mass| *mass > p),
        };
        values[index.min(values.len() - 1)]
    }

    fn is_discrete(&self) -> bool {
        true
    }
}
