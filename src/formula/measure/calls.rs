//! What each function asks of its arguments' units, and the unit of its result.

use super::operators::raised;
use super::{Measure, Operand, unify};
use crate::diagnostic::fault;
use crate::formula::graph::Graph;
use crate::formula::tree::FormulaError;
use crate::units::Unit;

/// Converts the `arguments` as the function needs, and gives the measure of its result.
pub fn prepare_call(graph: &Graph, name: &str, arguments: &mut [Operand]) -> Result<Measure, FormulaError> {
    match (name, arguments) {
        ("min" | "max" | "clamp" | "mean" | "first" | "last" | "sort", all) => unify(graph, all),
        ("abs" | "sum" | "cumsum" | "hypot", all) => {
            all.iter().try_for_each(Operand::require_true_zero)?;
            let measure = unify(graph, all)?;
            Ok(measure.unit().map(|unit| unit.of_arithmetic().into()).unwrap_or(measure))
        }
        ("diff", [vector]) if vector.unit().is_temperature() => Ok(vector.unit().difference().into()),
        ("diff", [vector]) => Ok(vector.measured.measure.clone()),
        ("sqrt", [x]) => raised(graph, x, 0.5),
        ("cbrt", [x]) => raised(graph, x, 1.0 / 3.0),
        ("sign", [x]) => x.require_true_zero().map(|()| Measure::Bare),
        ("if", [condition, branches @ ..]) => {
            condition.require_true_zero()?;
            unify(graph, branches)
        }
        ("interp" | "extrapolate", [abscissas @ .., ordinates]) => {
            unify(graph, abscissas)?;
            Ok(ordinates.measured.measure.clone())
        }
        ("atan2", both) => {
            both.iter().try_for_each(Operand::require_true_zero)?;
            unify(graph, both)?;
            Ok(Unit::known("rad").into())
        }
        ("asin" | "acos" | "atan", [x]) => x.make_pure(graph, name).map(|()| Unit::known("rad").into()),
        ("radians", [x]) => take_angle_in(graph, name, x, "deg").map(|()| Unit::known("rad").into()),
        // The number of degrees, as an empirical formula wants it; like a written number, it can be declared in them.
        ("degrees", [x]) => take_angle_in(graph, name, x, "rad").map(|()| Measure::Literal),
        ("floor" | "ceil" | "round", [x]) if x.unit().is_percentage() || x.unit().is_angle() => {
            Err(x.marked_error(fault!("units-rounded-in-what", name = name, unit = x.unit().to_string())))
        }
        (_, all) => {
            for argument in all.iter_mut() {
                argument.make_pure(graph, name)?;
            }
            Ok(Measure::pure_from(all.iter().map(|argument| &argument.measured.measure)))
        }
    }
}

/// An angle is first put in the unit that the function takes, so that it is never converted twice.
fn take_angle_in(graph: &Graph, name: &str, x: &mut Operand, symbol: &str) -> Result<(), FormulaError> {
    let taken = if x.unit().is_angle() { Unit::known(symbol) } else { Unit::ONE };
    x.put_in(graph, &taken, name)
}
