//! Texts in formulas, and the tests of cells: equality, `contains` and `is_empty`.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::graph::Graph;
use super::operations::{Binary, Unary};
use super::value::Value;
use crate::cells::text::{as_seen, loosely};
use crate::cells::{Column, Remark, Remarks, is_missing};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, listed, message, nearest};

/// Whether a cell, given first, answers to a text.
type Test = fn(&str, &str) -> bool;

/// The value of `==` or `!=` between texts, or between a column and its own code for a gap; `None` for other operands.
pub fn compare(
    operation: Binary,
    left: &Value,
    right: &Value,
    remarks: Option<&Remarks>,
) -> Option<Result<Value, Fault>> {
    if !matches!(operation, Binary::Equal | Binary::NotEqual) {
        return None;
    }
    let truth = |is_equal: bool| f64::from(is_equal == (operation == Binary::Equal));
    match (left, right) {
        (Value::Text(one), Value::Text(other)) => Some(Ok(truth(as_seen(one) == as_seen(other)).into())),
        (Value::Column(column), Value::Text(text)) | (Value::Text(text), Value::Column(column)) => {
            Some(Ok(search(column, text, |cell, text| cell == text, remarks).into_iter().map(truth).collect()))
        }
        (Value::Column(one), Value::Column(other)) if one.numbers().is_err() && other.numbers().is_err() => {
            let at_row = |row| truth(as_seen(one.text(row)) == as_seen(other.text(row))).into();
            Some(Value::common_length([left, right]).map(|length| Value::from_fn(length, at_row)))
        }
        (Value::Column(column), Value::Scalar(term)) | (Value::Scalar(term), Value::Column(column)) => {
            let code = term.constant()?;
            let row = column.numbers().ok()?.iter().position(|number| number.is_nan());
            let written =
                row.and_then(|_| column.numbers_with_codes().ok()).filter(|written| written.contains(&code))?;
            let is_a_gap = !column.numbers().ok()?.contains(&code);
            is_a_gap.then(|| Ok(written.into_iter().map(|number| operation.apply(number, code)).collect()))
        }
        _ => None,
    }
}

pub fn contains(whole: &Value, part: &Value, remarks: Option<&Remarks>) -> Result<Value, Fault> {
    match (whole, part) {
        (Value::Text(whole), Value::Text(part)) => Ok(f64::from(as_seen(whole).contains(&*as_seen(part))).into()),
        (Value::Column(column), Value::Text(part)) => {
            Ok(search(column, part, |cell, part| cell.contains(part), remarks).into_iter().map(f64::from).collect())
        }
        _ => Err(fault!("cells-contains-needs-text")),
    }
}

/// 1 for an empty cell, a missing value or an undefined number.
pub fn is_empty(graph: &Graph, value: &Value) -> Value {
    match value {
        Value::Column(column) => column.empty_rows().into_iter().map(f64::from).collect(),
        Value::Text(text) => f64::from(text.is_empty()).into(),
        numbers => numbers.map(|term| {
            // A comparison passes an undefined value on.
            let is_itself = graph.expr(term).with(Binary::Equal, term);
            is_itself.with(Binary::OrElse, 0.0).apply(Unary::Not).term
        }),
    }
}

/// The rows that pass `test`. If none does, case and accents are passed over; all that is not plain is remarked.
fn search(column: &Column, text: &str, test: Test, remarks: Option<&Remarks>) -> Vec<bool> {
    let seen = as_seen(text);
    let loose = loosely(text);
    // For each distinct cell, whether it passes as it is, and loosely.
    let mut cells: IndexMap<&str, [bool; 2], FxBuildHasher> = IndexMap::default();
    let mut rows = Vec::with_capacity(column.len());
    for cell in (0..column.len()).map(|row| column.text(row)) {
        rows.push(*cells.entry(cell).or_insert_with(|| [test(&as_seen(cell), &seen), test(&loosely(cell), &loose)]));
    }
    let has_exact = cells.values().any(|[is_exact, _]| *is_exact);
    let near: Vec<&str> = cells.iter().filter(|(_, passes)| **passes == [false, true]).map(|(cell, _)| *cell).collect();
    let header = &column.header;
    let remark = match (has_exact, near.is_empty()) {
        (true, true) => None,
        (true, false) => {
            Some(message!("cells-text-misses-some", text = text, header = header, cells = listed(near, Joint::And)))
        }
        (false, false) => {
            Some(message!("cells-text-loosely", text = text, header = header, cells = listed(near, Joint::And)))
        }
        // A guard against gaps is sound even where there are none.
        (false, true) if text.is_empty() || is_missing(text) => None,
        (false, true) => {
            let remedy = nearest(text, cells.keys().filter(|cell| !cell.is_empty()), message!("known-column-cells"));
            Some(message!("cells-text-matches-nothing", text = text, header = header, remedy = remedy))
        }
    };
    if let (Some(remark), Some(remarks)) = (remark, remarks) {
        remarks.add(Remark::Text, format!("{} {text}", column.subject()), remark);
    }
    rows.into_iter().map(|[is_exact, is_loose]| if has_exact { is_exact } else { is_loose }).collect()
}
