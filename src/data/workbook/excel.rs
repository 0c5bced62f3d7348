//! Sheets in Excel's formats, read by calamine.

use std::io::Cursor;

use calamine::{Data, Reader, SheetType, Sheets};

use super::sheet::{Cell, Damage, Sheet, text_of};

/// Every sheet, with the cells of those that are `wanted`.
pub fn sheets(bytes: &[u8], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Sheet>, Damage> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for about in book.sheets_metadata().to_vec() {
        let is_read = about.typ == SheetType::WorkSheet && wanted(&about.name);
        let cells = if is_read { cells_of(&mut book, &about.name)? } else { Vec::new() };
        sheets.push(Sheet { name: about.name, cells });
    }
    Ok(sheets)
}

fn cells_of(book: &mut Sheets<Cursor<&[u8]>>, sheet: &str) -> Result<Vec<Cell>, calamine::Error> {
    let mut cells = Vec::new();
    match book {
        Sheets::Xlsx(book) => {
            let mut reader = book.worksheet_cells_reader(sheet)?;
            while let Some(cell) = reader.next_cell()? {
                keep(&mut cells, cell.get_position(), &cell.get_value().clone().into());
            }
        }
        Sheets::Xlsb(book) => {
            let mut reader = book.worksheet_cells_reader(sheet)?;
            while let Some(cell) = reader.next_cell()? {
                keep(&mut cells, cell.get_position(), &cell.get_value().clone().into());
            }
        }
        _ => {
            let range = book.worksheet_range(sheet)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                keep(&mut cells, (top + row as u32, left + column as u32), value);
            }
        }
    }
    Ok(cells)
}

/// Lists the cell, unless it is empty.
fn keep(cells: &mut Vec<Cell>, (row, column): (u32, u32), value: &Data) {
    if *value != Data::Empty {
        cells.push(Cell { row, column, text: text_of(value) });
    }
}
