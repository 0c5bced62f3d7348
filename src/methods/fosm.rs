//! First-order second-moment method: Cornell's beta = g(means) / std, with g linearised at the means.
//! The model is in the view by moments.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::Problem;
use super::reliability::modes::{Linearised, Modes};
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::Term;
use crate::message::message;
use crate::model::{Covariance, Model, Space, View, Weights};
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::square;
use crate::numeric::sorting::sort_numbers;
use crate::results::{Assessment, Run, SecondMoments};
use crate::source::keys;

/// Correlations that leave less than this share of the scatter have cancelled it.
const LEAST_SPREAD: f64 = 1e-7;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Fosm {
        #[serde(flatten)]
        pub subject: Subject,
    }
}

impl Method for Fosm {
    fn prepare(&self, _: Keys) -> Checked<Solver> {
        Ok(solver(run))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.subject)
    }

    fn view(&self) -> View {
        View::Moments
    }
}

fn run(problem: Problem) -> Run {
    let covariance = Covariance::new(problem.model);
    let mut modes = Modes::new(|g| linearise(problem.model, &covariance, g));
    problem.assess_each(|name, state, warnings| modes.assess(name, state, warnings, |a, b| covariance.between(a, b)))
}

fn linearise<'m>(model: &'m Model, covariance: &Covariance, g: Term) -> Linearised<Weights<'m>> {
    let space = Space::of(model, &[g]);
    let function = space.function(&[g]);
    let origin = vec![0.0; space.dimension()];
    let trace = function.at(&origin);
    let mean = trace.output(0);
    if mean.is_nan() {
        let cause = space.explain_undefined(g, &origin);
        return Linearised::failed(message!("margin-undefined-at-means", cause = cause), 1);
    }
    if origin.is_empty() {
        return Linearised::certain(mean <= 0.0);
    }
    let deviations = Deviations::of(&space);
    if let Some(index) = deviations.first_without_one() {
        return Linearised::failed(message!("fosm-law-without-std", name = space.variables[index].0), 1);
    }
    let slopes = trace.slopes_with(0, &deviations.of_inputs(&space));
    let slope_by = |term: Term| slopes.by(term);

    // Scaled before squaring, so that the unit of g does not matter.
    let mut weights = weigh(&space, &deviations, &slope_by);
    let size = size_of_weights(&weights);
    weights.divide(size);
    let importance = importance(&space, &weights, &|term| slope_by(term) / size);
    let spread = covariance.between(&weights, &weights).sqrt();
    if !(spread > LEAST_SPREAD && (mean / size).is_finite()) {
        return Linearised::failed(message!("fosm-no-slope"), 1);
    }
    weights.divide(spread);

    let std = size * spread;
    let beta = mean / std;
    let record = Assessment {
        second_moments: Some(SecondMoments { mean, std }),
        importance: Some(importance),
        ..Assessment::of_beta(beta, 1 + slopes.points)
    };
    Linearised::new(record, beta, weights)
}

/// The standard deviations of the elements of a space's variables.
struct Deviations {
    /// In the order of the space's variables.
    by_variable: Vec<Vec<f64>>,
    /// The errors of fits are not among them.
    by_input: FxHashMap<Term, f64>,
}

impl Deviations {
    fn of(space: &Space) -> Self {
        let mut by_variable = Vec::new();
        let mut by_input = FxHashMap::default();
        for (_, variable) in &space.variables {
            let stds = space.model.graph.at_centre(&variable.stds);
            for (input, std) in variable.inputs.iter().zip(&stds) {
                by_input.insert(*input, *std);
            }
            by_variable.push(stds);
        }
        Self { by_variable, by_input }
    }

    /// The position of the first variable whose law has no standard deviation.
    fn first_without_one(&self) -> Option<usize> {
        self.by_variable.iter().position(|stds| stds.iter().any(|std| !std.is_finite()))
    }

    /// One for each coordinate of the space. The errors of fits are standard normal.
    fn of_inputs(&self, space: &Space) -> Vec<f64> {
        space.terms().iter().map(|term| self.by_input.get(term).copied().unwrap_or(1.0)).collect()
    }
}

/// The change of g over one standard deviation of each input.
fn weigh<'m>(space: &Space<'m>, deviations: &Deviations, slope_by: &dyn Fn(Term) -> f64) -> Weights<'m> {
    let mut weights = Weights::default();
    for ((name, variable), stds) in space.variables.iter().zip(&deviations.by_variable) {
        let elements = variable.inputs.iter().zip(stds).map(|(input, std)| slope_by(*input) * std);
        weights.elements.insert(*name, elements.collect());
    }
    for (input, term) in space.inputs.iter().zip(space.terms()) {
        if !deviations.by_input.contains_key(term) {
            weights.fit_errors.insert(input.clone(), slope_by(*term));
        }
    }
    weights
}

/// The standard deviation that g would have without correlations.
fn size_of_weights(weights: &Weights) -> f64 {
    let mut sizes: Vec<f64> = weights.elements.values().map(|own| norm(own)).collect();
    sizes.extend(weights.fit_errors.values());
    // So that the order of the variables has no part in the rounding.
    sort_numbers(&mut sizes);
    norm(&sizes)
}

/// Each variable's share of the variance, from weights and slopes that are scaled to a size of 1.
fn importance(space: &Space, weights: &Weights, slope_by: &dyn Fn(Term) -> f64) -> IndexMap<String, f64> {
    let mut shares = IndexMap::new();
    for (name, variable) in &space.variables {
        let own = &weights.elements[name];
        let of_fit: f64 = variable.fit_error.iter().map(|input| square(slope_by(*input))).sum();
        shares.insert(name.to_string(), dot(own, own) + space.part_in_fit_error(variable) * of_fit);
    }
    shares
}
