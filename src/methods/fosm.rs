//! First-order second-moment method: Cornell's beta = g(means) / std, with g linearised at the means.
//! The model is in the view by moments.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::reliability::Problem;
use super::reliability::modes::{Linearised, Modes};
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::Term;
use crate::model::{Covariance, Model, Space, Variable, View, Weights};
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::square;
use crate::results::{Assessment, Run};
use crate::source::keys;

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
        Some(solver(run))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.subject)
    }

    fn view(&self) -> View {
        View::Moments
    }
}

pub fn run(problem: Problem) -> Run {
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
        return Linearised::failed(format!("g is undefined at the means: {}", space.explain_undefined(g, &origin)), 1);
    }
    if origin.is_empty() {
        return Linearised::certain(mean <= 0.0);
    }
    let stds: Vec<Vec<f64>> =
        space.variables.iter().map(|(_, variable)| model.graph.at_centre(&variable.stds)).collect();
    if let Some(index) = stds.iter().position(|stds| stds.iter().any(|std| !std.is_finite())) {
        return Linearised::failed(
            format!("the law of `{}` has no standard deviation; use `form`", space.variables[index].0),
            1,
        );
    }
    let mut std_of: FxHashMap<Term, f64> = FxHashMap::default();
    for ((_, variable), stds) in space.variables.iter().zip(&stds) {
        std_of.extend(variable.inputs.iter().copied().zip(stds.iter().copied()));
    }
    let input_stds: Vec<f64> = space.terms().iter().map(|term| std_of.get(term).copied().unwrap_or(1.0)).collect();
    let slopes = trace.slopes_with(0, &input_stds);
    let mut weights = Weights::default();
    for ((name, variable), stds) in space.variables.iter().zip(&stds) {
        let elements = variable.inputs.iter().zip(stds).map(|(input, std)| slopes.by(*input) * std);
        weights.elements.insert(name, elements.collect());
    }
    for (input, term) in space.inputs.iter().zip(space.terms()).filter(|(_, term)| !std_of.contains_key(term)) {
        weights.fit_errors.insert(input.clone(), slopes.by(*term));
    }
    // Scaled before squaring, so that the unit of g does not matter.
    let mut sizes: Vec<f64> = weights.elements.values().map(|weights| norm(weights)).collect();
    sizes.extend(weights.fit_errors.values());
    sizes.sort_by(f64::total_cmp);
    let size = norm(&sizes);
    weights.divide(size);
    let share = |(name, variable): &(&str, &Variable)| {
        let own = &weights.elements[name];
        let of_fit: f64 = variable.fit_error.iter().map(|input| square(slopes.by(*input) / size)).sum();
        (name.to_string(), dot(own, own) + space.part_in_fit_error(variable) * of_fit)
    };
    let importance = Some(space.variables.iter().map(share).collect());
    let spread = covariance.between(&weights, &weights).sqrt();
    if !(spread > 1e-7 && (mean / size).is_finite()) {
        let message =
            "g has no finite slope other than zero at the means, so FOSM sees no scatter; use `form` or `auto`";
        return Linearised::failed(message, 1);
    }
    weights.divide(spread);
    let std = size * spread;
    let beta = mean / (size * spread);
    Linearised::new(
        Assessment { mean: Some(mean), std: Some(std), importance, ..Assessment::of_beta(beta, 1 + slopes.points) },
        beta,
        weights,
    )
}
