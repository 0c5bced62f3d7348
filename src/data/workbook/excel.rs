//! Sheets in Excel's formats, read by calamine.

use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsx};

use super::merges::Merge;
use super::sheet::{Cell, Damage, NOT_CALCULATED, Sheet, text_of};
use super::xlsx;

type Bytes<'b> = Cursor<&'b [u8]>;

/// Every sheet, with the cells of those that are `wanted`.
pub fn sheets(bytes: &[u8], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Sheet>, Damage> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for about in book.sheets_metadata().to_vec() {
        let is_read = about.typ == SheetType::WorkSheet && wanted(&about.name);
        let mut sheet =
            Sheet { name: about.name, is_hidden: about.visible != SheetVisible::Visible, ..Sheet::default() };
        if is_read {
            read(&mut book, bytes, &mut sheet)?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn read(book: &mut Sheets<Bytes>, bytes: &[u8], sheet: &mut Sheet) -> Result<(), Damage> {
    let name = &sheet.name;
    let merges = match book {
        Sheets::Xlsx(book) => {
            sheet.cells = xlsx_cells(book, name, xlsx::awaits_calculation(bytes))?;
            sheet.hidden_rows = xlsx::hidden_rows(bytes, name);
            book.merge_cells_by_sheet_name(name)?
        }
        Sheets::Xlsb(book) => {
            let mut reader = book.worksheet_cells_reader(name)?;
            while let Some(cell) = reader.next_cell()? {
                keep(&mut sheet.cells, cell.get_position(), &cell.get_value().clone().into());
            }
            drop(reader);
            book.merge_cells_by_sheet_name(name)?
        }
        Sheets::Xls(book) => {
            sheet.cells = xls_cells(book, name)?;
            book.merge_cells_by_sheet_name(name)?
        }
        other => {
            sheet.cells = used_cells(&other.worksheet_range(name)?);
            Vec::new()
        }
    };
    sheet.merges = merges.iter().map(merge_of).collect();
    Ok(())
}

fn xlsx_cells(book: &mut Xlsx<Bytes>, sheet: &str, awaits_calculation: bool) -> Result<Vec<Cell>, Damage> {
    let mut cells = Vec::new();
    let mut formulas = Vec::new();
    let mut reader = book.worksheet_cells_reader(sheet)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        let mut value: Data = cell.value.into();
        if cell.formula.is_some() {
            formulas.push(cells.len());
            if value == Data::Empty {
                value = Data::String(NOT_CALCULATED.into());
            }
        }
        keep(&mut cells, cell.pos, &value);
    }
    // Some libraries store 0 for every formula, and leave the rest to the program that opens the file.
    if awaits_calculation && formulas.iter().all(|index| cells[*index].text == "0") {
        for index in formulas {
            cells[index].text = NOT_CALCULATED.into();
        }
    }
    Ok(cells)
}

/// Libraries store an empty text for every formula of this format.
fn xls_cells(book: &mut Xls<Bytes>, sheet: &str) -> Result<Vec<Cell>, Damage> {
    let values = book.worksheet_range(sheet)?;
    let formulas = book.worksheet_formula(sheet)?;
    let (top, left) = formulas.start().unwrap_or_default();
    let places = || formulas.used_cells().map(|(row, column, _)| (top + row as u32, left + column as u32));
    let mut cells = used_cells(&values);
    if places().all(|place| values.get_value(place).is_none_or(|value| text_of(value).is_empty())) {
        cells.retain(|cell| !cell.text.is_empty());
        cells.extend(places().map(|(row, column)| Cell { row, column, text: NOT_CALCULATED.into() }));
        cells.sort_by_key(|cell| cell.row);
    }
    Ok(cells)
}

fn used_cells(range: &calamine::Range<Data>) -> Vec<Cell> {
    let (top, left) = range.start().unwrap_or_default();
    let mut cells = Vec::new();
    for (row, column, value) in range.used_cells() {
        keep(&mut cells, (top + row as u32, left + column as u32), value);
    }
    cells
}

/// Lists the cell, unless it is empty.
fn keep(cells: &mut Vec<Cell>, (row, column): (u32, u32), value: &Data) {
    if *value != Data::Empty {
        cells.push(Cell { row, column, text: text_of(value) });
    }
}

fn merge_of(Dimensions { start, end }: &Dimensions) -> Merge {
    Merge { rows: start.0.saturating_add(1)..=end.0.saturating_add(1), columns: start.1..=end.1 }
}
