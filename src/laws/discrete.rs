//! A law on listed values. Its parameters are three equal runs: the values in rising order, the probability up to
//! and including each, and the probability above each.

use super::law::{Law, Parameter};
use super::parameters::KeyFault;
use crate::diagnostic::Fault;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::square;

pub struct Discrete;

/// The parameters for `values` with relative `weights`.
pub fn atoms_as_parameters(values: &[f64], weights: &[f64]) -> Result<Vec<f64>, KeyFault> {
    let fault = |key, message: String, hint| Err((key, Fault::new(message).hint(hint)));
    if values.len() != weights.len() {
        let message = format!("there are {} values but {} weights", values.len(), weights.len());
        return fault("weights", message, "give one weight a value");
    }
    if values.is_empty() || values.iter().any(|value| !value.is_finite()) {
        return fault("values", "`values` must be finite numbers".into(), "list at least one, and no empty cell");
    }
    let mut atoms: Vec<_> = values.iter().copied().zip(weights.iter().copied()).filter(|atom| atom.1 != 0.0).collect();
    atoms.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let total: f64 = atoms.iter().map(|atom| atom.1).sum();
    if !total.is_normal() || weights.iter().any(|weight| *weight < 0.0) {
        return fault("weights", "`weights` must be zero or more, and not all zero".into(), "they need not sum to 1");
    }
    let mut parameters: Vec<f64> = atoms.iter().map(|atom| atom.0).collect();
    let n = atoms.len();
    parameters.resize(3 * n, 0.0);
    let mut below = 0.0;
    let mut above = 0.0;
    for i in 0..n {
        below += atoms[i].1;
        parameters[n + i] = below / total;
        parameters[3 * n - 1 - i] = above / total;
        above += atoms[n - 1 - i].1;
    }
    Ok(parameters)
}

fn runs(parameters: &[f64]) -> [&[f64]; 3] {
    let n = parameters.len() / 3;
    [0, 1, 2].map(|run| &parameters[run * n..][..n])
}

impl Law for Discrete {
    fn name(&self) -> &'static str {
        "discrete"
    }

    fn parameters(&self) -> &'static [Parameter] {
        const { &[Parameter::free("values"), Parameter::free("weights").or(1.0)] }
    }

    fn tails(&self, parameters: &[f64], x: f64) -> (f64, f64) {
        let [values, at_most, above] = runs(parameters);
        values.partition_point(|value| *value <= x).checked_sub(1).map_or((0.0, 1.0), |i| (at_most[i], above[i]))
    }

    fn moments(&self, parameters: &[f64]) -> (f64, f64) {
        let [values, at_most, _] = runs(parameters);
        let expect = |f: &dyn Fn(f64) -> f64| -> f64 {
            (0..values.len()).map(|i| f(values[i]) * (at_most[i] - if i == 0 { 0.0 } else { at_most[i - 1] })).sum()
        };
        let mean = expect(&|x| x);
        (mean, expect(&|x| square(x - mean)).sqrt())
    }

    fn quantile(&self, parameters: &[f64], tail: Tail, p: f64) -> f64 {
        let [values, at_most, above] = runs(parameters);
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
