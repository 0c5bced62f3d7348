//! What each operator asks of its operands' units, and the unit of its result.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::meeting::unify_terms;
use super::{Measure, Operand, depends_on_zero, unify};
use crate::diagnostic::fault;
use crate::formula::graph::Graph;
use crate::formula::operations::{Binary, Unary};
use crate::formula::tree::FormulaError;
use crate::units::Unit;

/// The numbers with which people convert an angle by hand.
const ANGLE_FACTORS: [f64; 4] = [180.0, 360.0, PI / 180.0, 180.0 / PI];
/// In kelvins, as people round it.
const CELSIUS_ZERO: RangeInclusive<f64> = 273.0..=273.2;
/// As near as 0.01745 and 57.3 are.
const HAND_ROUNDING: f64 = 5e-4;

/// Converts the operands as `operation` needs, and gives the measure of its result.
pub fn prepare_binary(graph: &Graph, operation: Binary, operands: &mut [Operand; 2]) -> Result<Measure, FormulaError> {
    if operands.iter().all(|operand| operand.measured.measure.unit().is_none()) {
        return unify(graph, operands);
    }
    match operation {
        Binary::Add | Binary::Subtract => sum(graph, operation, operands),
        Binary::Multiply | Binary::Divide => product(graph, operation, operands),
        Binary::Power => power(graph, operands),
        Binary::And | Binary::Or => {
            operands.iter().try_for_each(Operand::require_true_zero)?;
            Ok(Measure::Bare)
        }
        _ => unify(graph, operands).map(|_| Measure::Bare),
    }
}

/// For a minus sign, or `not`.
pub fn prepare_unary(operation: Unary, operand: &Operand, is_literal: bool) -> Result<Measure, FormulaError> {
    let measure = &operand.measured.measure;
    // -5[°C] is a temperature, but -T is none.
    if !(is_literal && operation == Unary::Negate) {
        operand.require_true_zero()?;
    }
    Ok(if operation == Unary::Not && measure.unit().is_some() { Measure::Bare } else { measure.clone() })
}

fn sum(graph: &Graph, operation: Binary, operands: &mut [Operand; 2]) -> Result<Measure, FormulaError> {
    let units = operands.each_ref().map(|operand| operand.unit().clone());
    if !units.iter().any(Unit::has_offset) || !units.iter().all(Unit::is_temperature) {
        let measure = unify_terms(graph, operands)?;
        let is_temperature = measure.unit_or_one().is_temperature();
        return Ok(if is_temperature { measure.unit_or_one().of_arithmetic().into() } else { measure });
    }
    let [left, right] = &units;
    match (operation, left.has_offset(), right.has_offset()) {
        (Binary::Subtract, _, true) if left.is_level() => Ok(unify(graph, operands)?.unit_or_one().difference().into()),
        (Binary::Add, true, false) => shift(graph, &mut operands[1], left),
        (Binary::Add, false, true) => shift(graph, &mut operands[0], right),
        (Binary::Subtract, true, false) if !right.is_level() => shift(graph, &mut operands[1], left),
        _ => {
            let fault = depends_on_zero(if left.has_offset() { left } else { right });
            Err(operands[0].error_with(&operands[1], fault))
        }
    }
}

/// Puts a `rise` in the degrees of the `level` to which it is added.
fn shift(graph: &Graph, rise: &mut Operand, level: &Unit) -> Result<Measure, FormulaError> {
    if rise.measured.value.element(0).constant().is_some_and(|kelvins| CELSIUS_ZERO.contains(&kelvins)) {
        return Err(rise.marked_error(fault!("units-converted-by-hand", unit = level.to_string())));
    }
    rise.measured.measure = rise.unit().difference().into();
    rise.put_in(graph, level, "")?;
    Ok(level.clone().into())
}

fn product(graph: &Graph, operation: Binary, [left, right]: &mut [Operand; 2]) -> Result<Measure, FormulaError> {
    if left.unit().has_offset() || right.unit().has_offset() {
        return on_a_thermometer(graph, operation, left, right);
    }
    for (stated, number) in [(&*left, &*right), (&*right, &*left)] {
        if converts_by_hand(stated.unit(), number) {
            let fault = fault!("units-converted-by-hand", unit = stated.unit().to_string());
            return Err(left.error_with(right, fault));
        }
    }
    let unit = match (operation, left.unit(), right.unit()) {
        (Binary::Multiply, own, degree) if own.is_one() && is_one_degree(right) => degree.clone(),
        // A multiple keeps the unit as it was written.
        (_, own, other) if other.is_one() => own.of_arithmetic(),
        (Binary::Multiply, other, own) if other.is_one() => own.of_arithmetic(),
        (Binary::Multiply, one, other) => one.times(other),
        (_, one, other) => one.over(other),
    };
    Ok(unit.into())
}

/// Whether `number` is one by which a value in `unit` is converted where units are only labels.
fn converts_by_hand(unit: &Unit, number: &Operand) -> bool {
    let Some(number) = number.measured.literal_number() else { return false };
    if unit.is_percentage() {
        return number == unit.scale() || number * unit.scale() == 1.0;
    }
    unit.is_angle() && ANGLE_FACTORS.iter().any(|factor| (number / factor - 1.0).abs() < HAND_ROUNDING)
}

fn is_one_degree(operand: &Operand) -> bool {
    let is_one = || operand.measured.value.constants().is_some_and(|value| value == [1.0]);
    operand.unit().is_temperature() && operand.unit().is_level() && is_one()
}

/// Only `T / 1[°C]`, the number on the thermometer, and `x * 1[°C]`, its converse, have a meaning.
fn on_a_thermometer(
    graph: &Graph,
    operation: Binary,
    left: &mut Operand,
    right: &Operand,
) -> Result<Measure, FormulaError> {
    let degree = right.unit();
    let is_one_degree = is_one_degree(right);
    let own = left.unit();
    if is_one_degree && operation == Binary::Multiply && own.is_one() {
        return Ok(degree.clone().into());
    }
    if is_one_degree && operation == Binary::Divide && own.is_temperature() {
        left.put_in(graph, degree, "/")?;
        return Ok(Unit::ONE.into());
    }
    Err(left.error_with(right, depends_on_zero(if own.has_offset() { own } else { degree })))
}

fn power(graph: &Graph, [base, exponent]: &mut [Operand; 2]) -> Result<Measure, FormulaError> {
    exponent.make_pure(graph, "^")?;
    if base.unit().is_pure() {
        base.make_pure(graph, "^")?;
        return Ok(Unit::ONE.into());
    }
    let numbers = exponent.measured.value.constants().unwrap_or_default();
    match numbers.first() {
        Some(&first) if first.is_finite() && numbers.iter().all(|other| *other == first) => raised(graph, base, first),
        _ => {
            let fault = fault!("units-exponent-not-fixed", unit = base.unit().presentable().to_string());
            Err(base.error_with(exponent, fault))
        }
    }
}

/// The measure of `base` to a fixed `exponent`.
pub fn raised(graph: &Graph, base: &mut Operand, exponent: f64) -> Result<Measure, FormulaError> {
    base.require_true_zero()?;
    if base.measured.measure.unit().is_none() {
        return Ok(base.measured.measure.clone());
    }
    if base.unit().is_pure() || !base.unit().pow(exponent).scale().is_normal() {
        base.put_in(graph, &base.unit().si(), "^")?;
    }
    Ok(if base.unit().is_pure() { Unit::ONE } else { base.unit().pow(exponent) }.into())
}
