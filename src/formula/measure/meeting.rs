//! Brings to one unit the values that are added, compared or chosen among.

use std::f64::consts::{PI, TAU};

use super::{Measure, Operand, depends_on_zero};
use crate::diagnostic::{Fault, fault};
use crate::formula::graph::Graph;
use crate::formula::tree::FormulaError;
use crate::message::{Message, message};
use crate::units::Unit;

/// A share of pi is a whole number of these steps, which are half degrees.
const STEPS_IN_PI: f64 = 360.0;
const ROUNDING: f64 = 1e-9;

/// Converts the `operands` to the unit of one of them, and gives it.
pub fn unify(graph: &Graph, operands: &mut [Operand]) -> Result<Measure, FormulaError> {
    meet(graph, operands, false)
}

/// As `unify`, for the terms of a sum.
pub fn unify_terms(graph: &Graph, operands: &mut [Operand]) -> Result<Measure, FormulaError> {
    meet(graph, operands, true)
}

fn meet(graph: &Graph, operands: &mut [Operand], is_sum: bool) -> Result<Measure, FormulaError> {
    let Some(leader) = leader(graph, operands) else {
        return Ok(Measure::pure_from(operands.iter().map(|operand| &operand.measured.measure)));
    };
    let mut unit = operands[leader].unit().clone();
    let mut has_bare = false;
    for (index, operand) in operands.iter().enumerate() {
        if operand.measured.fits_any(&unit) {
            continue;
        }
        has_bare |= operand.measured.measure.unit().is_none();
        let first = &operands[index.min(leader)];
        let second = &operands[index.max(leader)];
        if !are_convertible(operand.unit(), &unit) {
            return Err(first.error_with(second, mismatch(first, second)));
        }
        if let Some(fault) = ambiguity(operand, &unit, is_sum) {
            return Err(first.error_with(second, fault));
        }
    }
    // An angle beside a ratio is in radians.
    let has_ratio = operands.iter().any(|operand| operand.measured.measure.unit().is_some_and(|own| !own.is_angle()));
    if has_bare || unit.is_angle() && has_ratio {
        unit = unit.si();
    }
    for operand in operands.iter_mut() {
        operand.put_in(graph, &unit, "")?;
    }
    // If either side is a height of water, so is the result.
    Ok(operands.iter().fold(unit, |unit, operand| unit.receiving(operand.unit())).into())
}

/// The operand whose unit the others take: one that it would cost an operation to convert, if there is any.
fn leader(graph: &Graph, operands: &[Operand]) -> Option<usize> {
    let stated = || (0..operands.len()).filter(|index| operands[*index].measured.measure.unit().is_some());
    let is_costly = |index: &usize| !operands[*index].measured.value.terms().iter().all(|x| graph.converts_freely(*x));
    // A head and a pressure make a head, whichever of them is random.
    let head = stated().find(|index| operands[*index].unit().is_head());
    head.or_else(|| stated().find(is_costly)).or_else(|| stated().next())
}

fn are_convertible(one: &Unit, other: &Unit) -> bool {
    one.conversion_to(other).is_some() && other.conversion_to(one).is_some()
}

/// Why `operand` could mean two things beside a value in `unit`, although the dimensions agree.
fn ambiguity(operand: &Operand, unit: &Unit, is_sum: bool) -> Option<Fault> {
    let own = operand.unit();
    if (own.has_offset() || unit.has_offset()) && own.is_level() != unit.is_level() {
        return Some(depends_on_zero(if own.has_offset() { own } else { unit }));
    }
    if operand.measured.measure.unit().is_some() {
        return None;
    }
    let number = operand.measured.literal_number();
    let could_be_degrees = unit.scale() != 1.0 || number.is_some_and(|number| number.abs() > TAU);
    if unit.is_angle() && could_be_degrees && !number.is_some_and(is_share_of_pi) {
        return Some(fault!("units-bare-beside-angle"));
    }
    // One is the whole, as in 1 - w; in a comparison it could be 1%.
    let is_the_whole = number == Some(1.0) && is_sum;
    (unit.is_percentage() && !is_the_whole).then(|| fault!("units-bare-beside-percentage", unit = unit.to_string()))
}

fn is_share_of_pi(number: f64) -> bool {
    let steps = number / PI * STEPS_IN_PI;
    (steps - steps.round()).abs() < ROUNDING
}

fn mismatch(first: &Operand, second: &Operand) -> Fault {
    let [left, right] = [first, second].map(|operand| operand.measured.measure.described());
    let fault = fault!("units-mismatch", left = left, right = right);
    let (one, other) = (first.unit(), second.unit());
    fault.hint(if one.is_temperature() && other.is_temperature() {
        message!("units-remedy-temperature")
    } else if one.confuses_cycles_with(other) {
        message!("units-remedy-cycles")
    } else if one.is_one() || other.is_one() {
        let stated = if one.is_one() { other } else { one };
        message!("units-remedy-state-it", unit = stated.presentable().to_string())
    } else {
        message!("units-remedy-for-first", change = what_would_fit(one, other))
    })
}

/// What to do to a value in `own` to give it the dimension of `wanted`, as in "multiplied by an area".
pub fn what_would_fit(own: &Unit, wanted: &Unit) -> Message {
    let factor = wanted.over(own);
    let divisor = own.over(wanted);
    if !factor.has_named_dimension() && divisor.has_named_dimension() {
        message!("units-divided-by", dimension = divisor.dimension_name())
    } else {
        message!("units-multiplied-by", dimension = factor.dimension_name())
    }
}
