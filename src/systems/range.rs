//! Holds an input to the range of its port, and says where it leaves it.

use super::port::Port;
use super::unit::amount;
use crate::diagnostic::Fault;
use crate::formula::{Graph, Measured, Value};
use crate::message::{Message, message};

/// Judges each element of `value`, after the first `skipped`, with the variables at their centre. `given` is the same
/// as it was written.
pub fn breach(graph: &Graph, port: Port, given: &Measured, value: &Value, skipped: usize) -> Option<Fault> {
    let central = graph.at_centre(value.terms());
    let mut objections = Vec::new();
    for (row, &number) in central.iter().enumerate().skip(skipped) {
        // A random input that is undefined at its centre is left for the analysis to explain.
        if number.is_nan() && value.element(row).constant().is_none() {
            continue;
        }
        if let Some(remedy) = port.objection_to(number) {
            objections.push((row, remedy));
        }
    }
    let &(row, remedy) = objections.first()?;
    let number = central[row];
    let mut breach = located(describe(graph, port, given, row, number), &given.value, row);
    if objections.len() > 1 {
        breach = message!("port-breach-in-more-rows", breach = breach, count = objections.len() - 1);
    }
    let remedy = match given.measure.unit() {
        Some(_) => port.objection_to_converted(number)?,
        None => message!("port-unit-and-remedy", unit = port.unit.phrase(port.key), remedy = remedy),
    };
    Some(Fault::new(breach).hint(remedy))
}

/// What an element is: as it was given, and then as the `number` that the port takes, if they differ.
fn describe(graph: &Graph, port: Port, given: &Measured, row: usize, number: f64) -> Message {
    let key = port.key;
    if number.is_nan() {
        return message!("port-is-missing", key = key);
    }
    let unit = given.measure.unit().filter(|unit| !unit.is_one());
    let (Some(unit), Ok(written)) = (unit, given.value.clone().numeric()) else {
        return message!("port-has-value", key = key, value = number);
    };
    let own_number = graph.at_centre(&[written.element(row)])[0];
    let own = amount(own_number, Some(&unit.to_string()));
    if own_number == number || port.unit.fixed().is_none() {
        return message!("port-has-value", key = key, value = own);
    }
    message!("port-has-converted-value", key = key, value = own, converted = port.unit.amount(number))
}

/// With the row or the cell in which it was written.
fn located(breach: Message, written: &Value, row: usize) -> Message {
    match written {
        Value::Column(column) => {
            message!("port-breach-in-cell", breach = breach, row = row + 1, cell = column.locate(row))
        }
        Value::Vector(_) => message!("port-breach-in-row", breach = breach, row = row + 1),
        _ => breach,
    }
}
