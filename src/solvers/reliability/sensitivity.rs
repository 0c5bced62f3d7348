//! d beta / d parameter = (dg / d parameter at the design point) / |grad g|, with the point fixed in standard space.
//!
//! The derivative of g is a central difference between two rebuilt models, so it holds whatever the parameter
//! moves: a formula, a law, a truncation or a Nataf correlation.

use super::form::Plane;
use super::modes::{Linearised, Modes};
use crate::formula::Term;
use crate::model::{Function, Input, Model, Space};

/// `margins` are a limit state's name, an element's position if it is a vector, and the margin.
pub fn add_to<F: FnMut(Term) -> Linearised<Plane>>(
    modes: &mut Modes<Plane, F>,
    model: &Model,
    mut margins: Vec<(&str, Option<usize>, Term)>,
) {
    let mut seen = rustc_hash::FxHashSet::default();
    margins.retain(|(_, _, g)| seen.insert(*g) && modes.get(*g).plane.is_some());
    if margins.is_empty() {
        return;
    }
    for (parameter, step, neighbours) in model.neighbours() {
        for (name, element, g) in &margins {
            let mode = modes.get(*g);
            let Some(Plane { inputs, probe }) = &mode.plane else { continue };
            // So small a step is lost in a program's printed digits, and its calls are dear: its tangent stands for it.
            let (central, mut new_points) = ((probe.step > 0.0).then(|| Space::of(model, &[*g]).function(&[*g])), 0);
            let [below, above] = neighbours.each_ref().map(|neighbour| {
                let neighbour = neighbour.as_ref()?;
                let state = neighbour.limit_states.get(name)?;
                let g = element.map_or(Some(&state.g), |index| state.elements.get(index))?;
                // An input that only the neighbour reads is undefined, which leaves this side out.
                let term = |input: &Input| {
                    neighbour.variables.get(input.variable.as_str())?.inputs.get(input.element).copied()
                };
                let function =
                    Function::compile(&neighbour.graph, &inputs.iter().map(term).collect::<Option<Vec<_>>>()?, &[*g]);
                let (value, points) = match &central {
                    Some(central) => central.at(&probe.u).tangent(&function, &probe.u, probe.step),
                    None => (function.at(&probe.u).output(0), 0),
                };
                new_points = points;
                Some(value).filter(|g| g.is_finite())
            });
            // At the edge of a parameter's range only one side exists.
            let sides = usize::from(below.is_some()) + usize::from(above.is_some());
            let slope = (above.unwrap_or(probe.g) - below.unwrap_or(probe.g)) / (sides as f64 * step);
            let concerns_it =
                parameter.split_once('.').is_none_or(|(variable, _)| inputs.iter().any(|i| i.variable == variable));
            if sides > 0 && concerns_it {
                let slope = crate::numeric::math::round_significant(slope / probe.slope, 8);
                mode.record.sensitivities.get_or_insert_default().insert(parameter.clone(), slope + 0.0);
                mode.record.calls += if slope == 0.0 || central.is_some() { new_points } else { sides as u64 };
            }
        }
    }
}
