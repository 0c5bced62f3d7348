//! Tables in xlsx, ods and xls workbooks.

mod doubts;
mod excel;
mod merges;
mod moment;
mod ods;
mod sheet;
mod xlsx;

use std::io::{self, Cursor, Read};

use self::sheet::{Damage, Sheet, rows_of};
use super::builder::Builder;
use super::layout::{OPENING_ROWS, Row, find_header};
use super::table::{Table, folded};
use super::{DataSpec, LARGEST_FILE};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, Message, listed, message, nearest};

/// How xlsx and ods files start.
const ZIP: &[u8] = b"PK\x03\x04";
/// How xls files start.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// A sheet that has a header, and so could hold the table.
struct Candidate {
    /// Without its cells, which are in `rows`.
    sheet: Sheet,
    rows: Vec<Row>,
    /// How many of the wanted names its header has.
    wanted_names: usize,
}

pub fn read(file: &str, bytes: &[u8], spec: &DataSpec, wanted: &[String]) -> Result<Table, Fault> {
    if bytes.starts_with(ZIP) && !fits_unpacked(bytes) {
        return Err(fault!("workbook-too-large", file = file));
    }
    let mut reading = Vec::new();
    let Candidate { sheet, mut rows, .. } = choose_sheet(file, bytes, spec.sheet.as_deref(), wanted, &mut reading)?;
    reading.insert(0, message!("reading-sheet", name = &sheet.name));
    let unmerged = merges::unmerge(&mut rows, &sheet.merges, wanted).map_err(|damage| unreadable(file, damage))?;
    if unmerged.filled > 0 {
        reading.push(message!("reading-merged-cells", count = unmerged.filled));
    }
    let (opening, rest) = split_opening(&rows);
    let mut builder = Builder::of_sheet(file, opening, wanted, spec, reading)?;
    for row in &unmerged.titles {
        builder.omit_title(*row);
    }
    for row in rest {
        builder.push(row)?;
    }
    let mut table = builder.finish()?;

    let used = doubts::used_columns(&table, wanted);
    doubts::check_calculated(&used)?;
    let mut doubts = Vec::new();
    if sheet.is_hidden && spec.sheet.is_none() {
        doubts.push(message!("workbook-hidden-sheet", file = file, name = &sheet.name));
    }
    doubts.extend(doubts::hidden_rows(&table, &sheet.hidden_rows));
    doubts.extend(used.iter().filter_map(|column| doubts::merged_number(column, &unmerged.numbers)));
    table.doubts.extend(doubts);
    Ok(table)
}

fn unreadable(file: &str, Damage(cause): Damage) -> Fault {
    fault!("workbook-unreadable", file = file, cause = cause)
}

/// Whether the archive is within the limit once unpacked. Its own account of its sizes is not trusted.
fn fits_unpacked(bytes: &[u8]) -> bool {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return true };
    let mut room = LARGEST_FILE;
    for index in 0..archive.len() {
        let Ok(entry) = archive.by_index(index) else { continue };
        if entry.size() > room {
            return false;
        }
        let size = io::copy(&mut entry.take(room + 1), &mut io::sink()).unwrap_or(0);
        if size > room {
            return false;
        }
        room -= size;
    }
    true
}

/// The sheet `asked` for, or else the one whose header has most of the `wanted` names. A hidden sheet gives way to
/// a visible one that has as many, which is noted in `reading`.
fn choose_sheet(
    file: &str,
    bytes: &[u8],
    asked: Option<&str>,
    wanted: &[String],
    reading: &mut Vec<Message>,
) -> Result<Candidate, Fault> {
    let damaged = |damage| unreadable(file, damage);
    let is_asked = |name: &str| asked.is_none_or(|asked| folded(asked) == folded(name));
    let sheets = if ods::is_ods(bytes) { ods::sheets(bytes, &is_asked) } else { excel::sheets(bytes, &is_asked) };

    let mut names = Vec::new();
    let mut candidates = Vec::new();
    for mut sheet in sheets.map_err(damaged)? {
        names.push(sheet.name.clone());
        let rows = rows_of(std::mem::take(&mut sheet.cells), &mut sheet.merges).map_err(damaged)?;
        let (opening, _) = split_opening(&rows);
        if let Some(header) = find_header(opening, wanted) {
            candidates.push(Candidate { sheet, rows, wanted_names: header.wanted_names });
        }
    }
    let most = candidates.iter().map(|candidate| candidate.wanted_names).max().unwrap_or(0);
    candidates.retain(|candidate| candidate.wanted_names == most);
    if candidates.iter().any(|candidate| !candidate.sheet.is_hidden) {
        for hidden in candidates.extract_if(.., |candidate| candidate.sheet.is_hidden) {
            reading.push(message!("reading-hidden-sheet", name = hidden.sheet.name));
        }
    }
    if candidates.len() > 1 {
        let choices = listed(candidates.iter().map(|candidate| &candidate.sheet.name), Joint::Or);
        return Err(fault!("workbook-several-sheets", file = file, choices = choices));
    }
    candidates.pop().ok_or_else(|| match asked {
        Some(asked) => {
            let remedy = nearest(asked, &names, message!("known-workbook-sheets"));
            fault!("workbook-no-sheet", file = file, name = asked).hint(remedy)
        }
        None => fault!("table-empty", file = file),
    })
}

/// The rows among which the header is looked for, and the others.
fn split_opening(rows: &[Row]) -> (&[Row], &[Row]) {
    rows.split_at(rows.len().min(OPENING_ROWS))
}
