//! Merged cells: data is given to each row and column that it spans, and titles are taken out.

use std::ops::RangeInclusive;

use super::sheet::{BYTES_A_CELL, Damage, MOST_CELLS};
use super::split_opening;
use crate::cells::number::is_number;
use crate::data::layout::{Row, find_header};

/// Cells merged into one. Rows count from 1, as they are shown, and columns from 0.
pub struct Merge {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

/// What was made of a sheet's merged cells.
#[derive(Default)]
pub struct Unmerged {
    /// The numbers of the rows taken out as titles.
    pub titles: Vec<u32>,
    /// How many empty cells were filled.
    pub filled: usize,
    /// Each number that was copied, with the row that it was copied to.
    pub numbers: Vec<(u32, String)>,
}

/// Only rows and columns that have a cell of their own are filled, so a merge makes no record, however large it is.
pub fn unmerge(rows: &mut Vec<Row>, merges: &[Merge], wanted: &[String]) -> Result<Unmerged, Damage> {
    if merges.is_empty() {
        return Ok(Unmerged::default());
    }
    let mut filler = Filler { in_use: columns_in_use(rows), room: MOST_CELLS, done: Unmerged::default() };
    filler.take_out_titles(rows, merges, wanted);
    let header = header_number(rows, wanted);
    for merge in merges {
        let Some(top) = position(rows, *merge.rows.start()) else { continue };
        // The header's own merges are left to those who join its rows.
        if rows[top].number > header || rows[top].has_values() {
            filler.fill(&mut rows[top..], merge)?;
        }
    }
    Ok(filler.done)
}

fn columns_in_use(rows: &[Row]) -> Vec<bool> {
    let mut in_use = vec![false; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for row in rows {
        for (is_used, cell) in in_use.iter_mut().zip(&row.cells) {
            *is_used |= !cell.is_empty();
        }
    }
    in_use
}

fn position(rows: &[Row], number: u32) -> Option<usize> {
    rows.binary_search_by_key(&number, |row| row.number).ok()
}

fn header_number(rows: &[Row], wanted: &[String]) -> u32 {
    let (opening, _) = split_opening(rows);
    find_header(opening, wanted).map_or(0, |header| rows[header.position].number)
}

struct Filler {
    /// For each column, whether some row has a cell in it.
    in_use: Vec<bool>,
    /// The cells that may still be visited.
    room: usize,
    done: Unmerged,
}

impl Filler {
    /// Whether the merge holds the only cell of its row, and runs from the left over other columns.
    fn is_banner(&self, row: &Row, merge: &Merge) -> bool {
        let mut others = self.in_use.iter().take(*merge.columns.end() as usize + 1).skip(1);
        *merge.columns.start() == 0 && row.cells.len() == 1 && others.any(|is_used| *is_used)
    }

    /// Those among the data, and one that would pass for the header above the true one.
    fn take_out_titles(&mut self, rows: &mut Vec<Row>, merges: &[Merge], wanted: &[String]) {
        let header = header_number(rows, wanted);
        let mut is_title = vec![false; rows.len()];
        for merge in merges {
            let Some(top) = position(rows, *merge.rows.start()) else { continue };
            let is_over_names = || rows.get(top + 1).is_some_and(|next| !next.has_values());
            let is_misplaced = rows[top].number > header || (rows[top].number == header && is_over_names());
            is_title[top] |= is_misplaced && self.is_banner(&rows[top], merge);
        }
        let mut is_title = is_title.into_iter();
        let titles = rows.extract_if(.., |_| is_title.next() == Some(true));
        self.done.titles = titles.map(|row| row.number).collect();
    }

    /// `rows` start with the merge's first.
    fn fill(&mut self, rows: &mut [Row], merge: &Merge) -> Result<(), Damage> {
        let left = *merge.columns.start() as usize;
        let Some(text) = rows[0].cells.get(left).filter(|text| !text.is_empty()).cloned() else { return Ok(()) };
        let is_alone = rows[0].filled().nth(1).is_none();
        let right = if is_alone { left } else { (*merge.columns.end() as usize).min(self.in_use.len() - 1) };
        let is_a_number = is_number(&text);
        for row in rows.iter_mut().take_while(|row| merge.rows.contains(&row.number)) {
            let growth = (right + 1).saturating_sub(row.cells.len());
            let cost = growth + (right + 1).saturating_sub(left).max(1) * (1 + text.len() / BYTES_A_CELL);
            self.room = self.room.checked_sub(cost).ok_or_else(Damage::too_many_cells)?;
            let filled = self.fill_row(row, left..=right, &text);
            self.done.filled += filled;
            if is_a_number && filled > 0 {
                self.done.numbers.push((row.number, text.clone()));
            }
        }
        Ok(())
    }

    /// Gives how many of its cells were empty.
    fn fill_row(&self, row: &mut Row, columns: RangeInclusive<usize>, text: &str) -> usize {
        let mut filled = 0;
        for column in columns.filter(|column| self.in_use[*column]) {
            if row.cells.len() <= column {
                row.cells.resize(column + 1, String::new());
            }
            if row.cells[column].is_empty() {
                row.cells[column] = text.into();
                filled += 1;
            }
        }
        filled
    }
}
