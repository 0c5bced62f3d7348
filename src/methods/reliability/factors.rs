//! What a design point tells of each variable: its importance, its alpha, and its partial factor.

use indexmap::IndexMap;

use super::search::Probe;
use crate::formula::Term;
use crate::model::{Space, Variable};
use crate::numeric::incomplete::Tail;
use crate::numeric::linear::norm;
use crate::numeric::math::square;
use crate::numeric::sorting::sort_numbers;
use crate::results::Values;

/// By the names of the variables.
pub struct Factors {
    /// They sum to 1.
    pub importance: IndexMap<String, f64>,
    /// The signed roots of the importances.
    pub alpha: IndexMap<String, Values>,
    pub partial: IndexMap<String, f64>,
}

impl Factors {
    /// `design` is `point` in the variables' own units. Importance comes from the slopes by the variables' own
    /// correlated scores (Der Kiureghian's gamma), so it does not depend on the order of the variables.
    pub fn at(space: &Space, g: Term, point: &Probe, design: &IndexMap<String, Values>) -> Self {
        let function = space.function(&[g]);
        let slopes = function.at(&point.u).slopes(0);
        let share_of = |terms: &[Term]| terms.iter().map(|term| square(slopes.by(*term) / point.slope)).sum::<f64>();
        let mut importance = IndexMap::new();
        let mut partial = IndexMap::new();
        for (name, variable) in &space.variables {
            let share = share_of(&variable.scores) + space.part_in_fit_error(variable) * share_of(&variable.fit_error);
            importance.insert(name.to_string(), share);
            // A ratio of two temperatures in °C depends on where zero is.
            if space.model.unit_of(name).is_some_and(|unit| unit.has_offset()) {
                continue;
            }
            if let Some(factor) = partial_factor(variable, &design[*name], &|term| slopes.by(term)) {
                partial.insert(name.to_string(), factor);
            }
        }
        normalise(&mut importance);
        let mut alpha = IndexMap::new();
        for (name, variable) in &space.variables {
            alpha.insert(name.to_string(), signed_roots(variable, importance[*name], &|term| slopes.by(term)));
        }
        Self { importance, alpha, partial }
    }
}

/// A variable's `importance`, spread over its elements as their slopes are. The sign is the slope's, and not that of
/// the design point's offset, so a resistance stays positive when it is correlated with a load or beta is negative.
fn signed_roots(variable: &Variable, importance: f64, slope_by: &dyn Fn(Term) -> f64) -> Values {
    let slopes: Vec<f64> = variable.scores.iter().map(|score| slope_by(*score)).collect();
    let size = norm(&slopes);
    let root = |slope: f64| if size == 0.0 { 0.0 } else { slope / size * importance.sqrt() };
    Values::take(variable.value.length(), &mut slopes.into_iter().map(root))
}

/// Design over characteristic value for a load, and the inverse for a resistance. Only a scalar has one.
fn partial_factor(variable: &Variable, design: &Values, slope_by: &dyn Fn(Term) -> f64) -> Option<f64> {
    let Values::One(Some(value)) = design else { return None };
    let [Some(law)] = &variable.distributions[..] else { return None };
    let characteristic = match variable.characteristic {
        Some(probability) => law.quantile(Tail::Lower, probability),
        None => law.moments().0,
    };
    // A load is a variable whose growth in size brings failure nearer.
    let is_load = slope_by(variable.scores[0]) * characteristic < 0.0;
    let factor = if is_load { value / characteristic } else { characteristic / value };
    (factor > 0.0 && factor.is_finite()).then_some(factor)
}

fn normalise(shares: &mut IndexMap<String, f64>) {
    // So that the order of the variables has no part in the rounding.
    let mut sorted: Vec<f64> = shares.values().copied().collect();
    sort_numbers(&mut sorted);
    let total: f64 = sorted.iter().sum();
    for share in shares.values_mut() {
        *share /= total;
    }
}
