//! What the laws say of the inputs: which may be alike, and where the discrete ones jump.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::switches::FEWEST_ALIKE;
use crate::laws::Distribution;
use crate::methods::rare::mixture::Block;
use crate::model::Space;

/// What inputs must share to be taken as alike.
#[derive(PartialEq, Eq, Hash)]
pub enum Kind<'s> {
    /// The error of a fitted law's parameter.
    FitError,
    /// An element of the vector of this name.
    Element(&'s str),
    /// A single variable, with the law of this name.
    Single(&'static str),
}

impl<'s> Kind<'s> {
    pub fn of(space: &'s Space, position: usize) -> Self {
        let input = &space.inputs[position];
        let variable = &space.model.variables[input.variable.as_str()];
        let length = variable.value.length();
        if input.element >= length.unwrap_or(1) {
            Self::FitError
        } else if length.is_some() {
            Self::Element(&input.variable)
        } else {
            Self::Single(variable.law.name())
        }
    }
}

/// For each discrete input, by its position: the scores at which its steps end.
pub type Steps = FxHashMap<usize, Vec<f64>>;

/// A correlated or conditional variable has its steps on no axis, and is left to the probes.
pub fn steps_of(space: &Space) -> Steps {
    let positions = space.positions();
    let mut steps = Steps::default();
    for (_, variable) in space.variables.iter().filter(|(_, variable)| variable.law.is_discrete()) {
        let ends_by_law: Vec<Option<Vec<f64>>> =
            variable.distributions.iter().map(|law| law.as_ref().and_then(step_ends)).collect();
        // One law may serve all the elements of a vector.
        for (score, ends) in variable.scores.iter().zip(ends_by_law.iter().cycle()) {
            if let [input] = &space.model.graph.inputs_of(&[*score])[..]
                && let Some(ends) = ends
                && let Some(position) = positions.get(input)
            {
                steps.insert(*position, ends.clone());
            }
        }
    }
    steps
}

fn step_ends(law: &Distribution) -> Option<Vec<f64>> {
    /// The steps are listed out to so many standard deviations.
    const REACH: f64 = 12.0;
    Some(law.steps(REACH)?.into_iter().map(|(_, end)| end).collect())
}

/// The large `classes`, and then what they leave of each kind of input.
pub fn blocks(space: &Space, mut classes: Vec<Block>) -> Vec<Block> {
    classes.retain(|class| class.len() >= FEWEST_ALIKE);
    let mut is_taken = vec![false; space.dimension()];
    for position in classes.iter().flatten() {
        is_taken[*position] = true;
    }
    let mut kinds: IndexMap<Kind, Block> = IndexMap::new();
    for position in (0..space.dimension()).filter(|position| !is_taken[*position]) {
        kinds.entry(Kind::of(space, position)).or_default().push(position);
    }
    classes.extend(kinds.into_values().filter(|kind| kind.len() >= FEWEST_ALIKE));
    classes
}
