//! Tables in xlsx, ods and xls workbooks.

mod ods;

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheets};

use super::layout::{Builder, OPENING_ROWS, Row};
use super::table::{Table, folded};
use super::{DataSpec, LARGEST_FILE};
use crate::cells::number::{Clue, clue};
use crate::diagnostic::Fault;
use crate::message::nearest;

const ZIP: &[u8] = b"PK\x03\x04";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Whether the archive is within the limit once unpacked. Its own account of its sizes is not trusted.
fn fits(bytes: &[u8]) -> bool {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return true };
    let mut room = LARGEST_FILE;
    (0..archive.len()).all(|index| {
        let size = archive.by_index(index).map_or(0, |entry| match entry.size() {
            declared if declared > room => declared,
            _ => std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).unwrap_or(0),
        });
        room.checked_sub(size).map(|left| room = left).is_some()
    })
}

fn text(cell: &Data) -> String {
    match cell {
        // A fourth decimal keeps 1.234 from reading as thousands.
        Data::Float(value) if clue(&value.to_string()) == Clue::Either => format!("{value}0"),
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        Data::DateTime(_) => "a duration".into(),
        other => other.to_string(),
    }
}

/// A cell that is not empty. Rows and columns count from 0.
struct Cell {
    row: u32,
    column: u32,
    text: String,
}

struct Sheet {
    name: String,
    /// Row by row. Cells are listed, since one stray cell far away would make a full grid enormous.
    cells: Vec<Cell>,
}

/// Columns from this one on are beyond any spreadsheet program's.
const MOST_COLUMNS: u32 = 1 << 14;
/// In a sheet's rows, counting the empty cells to the left of a filled one.
const MOST_CELLS: usize = 20_000_000;

const TOO_MANY_CELLS: &str = "a sheet is limited to 20 million cells";

fn cells_of(book: &mut Sheets<Cursor<&[u8]>>, sheet: &str) -> Result<Vec<Cell>, calamine::Error> {
    let mut cells = Vec::new();
    let mut keep = |(row, column): (u32, u32), value: &Data| {
        if *value != Data::Empty {
            cells.push(Cell { row, column, text: text(value) });
        }
    };
    match book {
        Sheets::Xlsx(book) => {
            let mut reader = book.worksheet_cells_reader(sheet)?;
            while let Some(cell) = reader.next_cell()? {
                keep(cell.get_position(), &cell.get_value().clone().into());
            }
        }
        Sheets::Xlsb(book) => {
            let mut reader = book.worksheet_cells_reader(sheet)?;
            while let Some(cell) = reader.next_cell()? {
                keep(cell.get_position(), &cell.get_value().clone().into());
            }
        }
        _ => {
            let range = book.worksheet_range(sheet)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                keep((top + row as u32, left + column as u32), value);
            }
        }
    }
    Ok(cells)
}

/// Every sheet, with the cells of those that are `wanted`.
fn sheets(bytes: &[u8], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Sheet>, String> {
    if ods::is_ods(bytes) {
        return ods::sheets(bytes, wanted);
    }
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let mut sheets = Vec::new();
    for about in book.sheets_metadata().to_vec() {
        let is_read = about.typ == calamine::SheetType::WorkSheet && wanted(&about.name);
        let cells = if is_read { cells_of(&mut book, &about.name) } else { Ok(Vec::new()) };
        sheets.push(Sheet { name: about.name, cells: cells.map_err(|error| error.to_string())? });
    }
    Ok(sheets)
}

/// The rows that are not empty.
fn rows(mut cells: Vec<Cell>) -> Result<Vec<Row>, String> {
    cells.retain(|cell| !cell.text.trim().is_empty() && cell.column < MOST_COLUMNS);
    let left = cells.iter().map(|cell| cell.column).min().unwrap_or(0);
    let width = |cells: &[Cell]| cells.iter().map(|cell| cell.column - left + 1).max().unwrap_or(0) as usize;
    let by_row = || cells.chunk_by(|a, b| a.row == b.row);
    if by_row().map(width).sum::<usize>() > MOST_CELLS {
        return Err(TOO_MANY_CELLS.into());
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

pub fn read(file: &str, bytes: &[u8], spec: &DataSpec, wanted: &[String]) -> Result<Table, Fault> {
    if bytes.starts_with(ZIP) && !fits(bytes) {
        return Err(Fault::new(format!("{file} is too large: a data file is limited to 1 GB, also unpacked"))
            .hint("save only the table"));
    }
    let damaged = |cause: String| {
        Fault::new(format!("{file} cannot be read as a workbook: {cause}"))
            .hint("save it again as xlsx, ods or CSV, without a password")
    };
    let is_asked = |name: &str| spec.sheet.as_ref().is_none_or(|asked| folded(asked) == folded(name));
    let all = sheets(bytes, &is_asked).map_err(damaged)?;
    let names: Vec<String> = all.iter().map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for (sheet, name) in all.into_iter().zip(&names) {
        let rows = rows(sheet.cells).map_err(damaged)?;
        let found = super::layout::find_header(&rows[..rows.len().min(OPENING_ROWS)], wanted);
        sheets.extend(found.map(|(_, matches)| (matches, name, rows)));
    }
    let most = sheets.iter().map(|sheet| sheet.0).max().unwrap_or(0);
    sheets.retain(|sheet| sheet.0 == most);
    let (name, rows) = match (&sheets[..], &spec.sheet) {
        ([(_, name, rows)], _) => (name, rows),
        ([], Some(asked)) => {
            return Err(
                Fault::new(format!("{file} has no sheet `{asked}` with data")).hint(nearest(asked, &names, "sheets"))
            );
        }
        ([], None) => {
            return Err(Fault::new(format!("{file} is empty")).hint("a table is a header row and rows below it"));
        }
        _ => {
            let choices = crate::message::listed(sheets.iter().map(|sheet| sheet.1), "or");
            return Err(Fault::new(format!("in {file}, the table could be on the sheet {choices}"))
                .hint("name it with `sheet`"));
        }
    };
    let (opening, rest) = rows.split_at(rows.len().min(OPENING_ROWS));
    let mut builder = Builder::new(file, opening, wanted, spec.conventions(), vec![format!("sheet {name}")])?;
    rest.iter().try_for_each(|row| builder.push(row))?;
    builder.finish()
}
