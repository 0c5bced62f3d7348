//! A sheet as a list of cells, whatever the format of its workbook.

use std::ops::RangeInclusive;

use calamine::Data;

use super::merges::Merge;
use super::moment;
use crate::cells::number::{Clue, clue};
use crate::data::layout::Row;
use crate::message::{Message, message};

/// Columns from this one on are beyond any spreadsheet program's.
pub const MOST_COLUMNS: u32 = 1 << 14;
/// In a sheet's rows, counting the empty cells to the left of a filled one.
pub const MOST_CELLS: usize = 20_000_000;
/// Repeats and merges multiply a cell's text, so that counts as one more cell for each so many bytes.
pub const BYTES_A_CELL: usize = 32;

/// Stands for a formula that has no stored value, until it is known whether its column is used.
pub const NOT_CALCULATED: &str = "=uncalculated";

/// Why a workbook cannot be read.
pub struct Damage(pub Message);

impl Damage {
    pub fn too_many_cells() -> Self {
        Self(message!("workbook-too-many-cells"))
    }
}

impl<E: std::error::Error> From<E> for Damage {
    fn from(error: E) -> Self {
        Self(Message::verbatim(error.to_string()))
    }
}

/// A cell that is not empty. Rows and columns count from 0.
pub struct Cell {
    pub row: u32,
    pub column: u32,
    pub text: String,
}

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// Row by row. Cells are listed, since one stray cell far away would make a full grid enormous.
    pub cells: Vec<Cell>,
    pub merges: Vec<Merge>,
    /// Their numbers, from 1.
    pub hidden_rows: Vec<RangeInclusive<u32>>,
}

/// A stored value as a text table would hold it.
pub fn text_of(value: &Data) -> String {
    match value {
        // A fourth decimal keeps 1.234 from reading as thousands.
        Data::Float(value) if clue(&value.to_string()) == Clue::Either => format!("{value}0"),
        Data::DateTime(serial) => moment::of_serial(serial),
        Data::DateTimeIso(text) => moment::of_iso(text),
        other => other.to_string(),
    }
}

/// The rows that are not empty, from the leftmost column in use. The `merges` then count from it too.
pub fn rows_of(mut cells: Vec<Cell>, merges: &mut Vec<Merge>) -> Result<Vec<Row>, Damage> {
    cells.retain(|cell| !cell.text.trim().is_empty() && cell.column < MOST_COLUMNS);
    let left = cells.iter().map(|cell| cell.column).min().unwrap_or(0);
    merges.retain(|merge| *merge.columns.start() >= left);
    for merge in merges {
        merge.columns = merge.columns.start() - left..=merge.columns.end().saturating_sub(left);
    }
    let width = |cells: &[Cell]| cells.iter().map(|cell| cell.column - left + 1).max().unwrap_or(0) as usize;
    let by_row = || cells.chunk_by(|a, b| a.row == b.row);
    if by_row().map(width).sum::<usize>() > MOST_CELLS {
        return Err(Damage::too_many_cells());
    }
    let mut rows = Vec::new();
    for cells in by_row() {
        let mut texts = vec![""; width(cells)];
        for cell in cells {
            texts[(cell.column - left) as usize] = &cell.text;
        }
        let mut row = Row::default();
        row.set(cells[0].row.saturating_add(1), texts.into_iter());
        rows.push(row);
    }
    Ok(rows)
}
