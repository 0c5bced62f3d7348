//! Holds the table that was read against what its sheet hides, merges or has not calculated.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::sheet::NOT_CALCULATED;
use crate::cells::Column;
use crate::data::table::Table;
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};

/// Those that the scenario names.
pub fn used_columns<'t>(table: &'t Table, wanted: &[String]) -> Vec<&'t Arc<Column>> {
    wanted.iter().filter_map(|name| table.column(name).ok()).collect()
}

/// Refuses a formula that has no stored value.
pub fn check_calculated(columns: &[&Arc<Column>]) -> Result<(), Fault> {
    for column in columns {
        if let Some(row) = (0..column.len()).find(|row| column.text(*row) == NOT_CALCULATED) {
            return Err(fault!("workbook-not-calculated", place = column.locate(row)));
        }
    }
    Ok(())
}

/// `copies` are the numbers that were copied from a merged cell, each with its row in the sheet.
pub fn merged_number(column: &Column, copies: &[(u32, String)]) -> Option<Message> {
    let mut rows = copies.iter().filter_map(|(number, text)| {
        let row = column.origin.rows.binary_search(number).ok()?;
        (row < column.len() && column.text(row) == text).then_some(row)
    });
    let first = rows.next()?;
    let cell = column.text(first);
    Some(message!("workbook-merged-number", place = column.locate(first), cell = cell, count = 1 + rows.count()))
}

/// `hidden` are rising ranges of the sheet's rows.
pub fn hidden_rows(table: &Table, hidden: &[RangeInclusive<u32>]) -> Option<Message> {
    let mut rows = table.origin.rows.iter().filter(|number| {
        let next = hidden.partition_point(|range| range.end() < *number);
        hidden.get(next).is_some_and(|range| range.contains(*number))
    });
    let first = *rows.next()?;
    Some(message!("workbook-hidden-rows", file = &table.origin.file, first = first, count = 1 + rows.count()))
}
