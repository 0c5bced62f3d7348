//! OpenDocument sheets, read as a list of cells. calamine builds their full grid, in which one far cell takes gigabytes.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::ops::Range;

use calamine::Data;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::merges::Merge;
use super::moment;
use super::sheet::{BYTES_A_CELL, Cell, Damage, MOST_CELLS, MOST_COLUMNS, NOT_CALCULATED, Sheet, text_of};
use crate::cells::is_missing;
use crate::message::message;

type Outcome<T> = Result<T, Damage>;

pub fn is_ods(bytes: &[u8]) -> bool {
    const KIND: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return false };
    let mut stated = [0; KIND.len()];
    archive.by_name("mimetype").is_ok_and(|mut entry| entry.read_exact(&mut stated).is_ok()) && stated == KIND
}

/// Every sheet, with the cells of those that are `wanted`.
pub fn sheets(bytes: &[u8], wanted: &dyn Fn(&str) -> bool) -> Outcome<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    reader.config_mut().expand_empty_elements = true;
    let mut content = Content { reader, room: MOST_CELLS };
    let mut sheets = Vec::new();
    let mut style = None;
    let mut hiding_styles = Vec::new();
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match content.reader.read_event_into(&mut buffer)? {
            Event::Start(table) if table.name().0 == "table:table" => {
                let name = attribute(&table, "table:name")?.unwrap_or_default();
                let is_hidden = attribute(&table, "table:style-name")?.is_some_and(|own| hiding_styles.contains(&own));
                let mut sheet = Sheet { name, is_hidden, ..Sheet::default() };
                if wanted(&sheet.name) {
                    content.table(&mut sheet)?;
                } else {
                    content.skip(&table)?;
                }
                sheets.push(sheet);
            }
            Event::Start(element) if element.name().0 == "style:style" => style = attribute(&element, "style:name")?,
            Event::Start(properties) if properties.name().0 == "style:table-properties" => {
                let hides = attribute(&properties, "table:display")?.as_deref() == Some("false");
                hiding_styles.extend(style.take().filter(|_| hides));
            }
            // Copies of linked tables are no sheets.
            Event::Start(links) if links.name().0 == "table:dde-links" => content.skip(&links)?,
            Event::Eof => return Ok(sheets),
            _ => {}
        }
    }
}

fn attribute(element: &BytesStart, name: &str) -> Outcome<Option<String>> {
    let Some(found) = element.try_get_attribute(name)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0)?.into_owned()))
}

/// An attribute that says how many times something stands; once if it is absent.
fn count(element: &BytesStart, name: &str) -> Outcome<u32> {
    match attribute(element, name)? {
        Some(text) => Ok(text.parse()?),
        None => Ok(1),
    }
}

/// The value that a cell holds apart from the text that it shows.
fn stored_value(cell: &BytesStart) -> Outcome<Option<String>> {
    if let Some(number) = attribute(cell, "office:value")? {
        return Ok(Some(text_of(&Data::Float(number.parse()?))));
    }
    if let Some(date) = attribute(cell, "office:date-value")?.filter(|text| !text.is_empty()) {
        return Ok(Some(moment::of_iso(&date)));
    }
    if let Some(time) = attribute(cell, "office:time-value")?.filter(|text| !text.is_empty()) {
        return Ok(Some(moment::of_iso_span(&time)));
    }
    for name in ["office:boolean-value", "office:string-value"] {
        // An error's stored text is empty, and the one shown names it.
        if let Some(text) = attribute(cell, name)?.filter(|text| !text.is_empty()) {
            return Ok(Some(text));
        }
    }
    Ok(None)
}

/// What a cell holds, given the text that it shows if it has a paragraph.
fn text_of_cell(cell: &BytesStart, shown: Option<String>) -> Outcome<String> {
    let is_formula = attribute(cell, "table:formula")?.is_some();
    Ok(match (stored_value(cell)?, shown) {
        // Some programs store 0 for an error.
        (_, Some(shown)) if is_formula && is_missing(&shown) => shown,
        (Some(text), _) | (None, Some(text)) => text,
        (None, None) if is_formula && attribute(cell, "office:string-value")?.is_none() => NOT_CALCULATED.into(),
        (None, None) => String::new(),
    })
}

/// The cells that are merged with this one, whose row counts from 0.
fn merge_from(cell: &BytesStart, row: u32, column: u32) -> Outcome<Option<Merge>> {
    let height = count(cell, "table:number-rows-spanned")?.max(1);
    let width = count(cell, "table:number-columns-spanned")?.max(1);
    let rows = row.saturating_add(1)..=row.saturating_add(height);
    Ok((height > 1 || width > 1).then(|| Merge { rows, columns: column..=column.saturating_add(width - 1) }))
}

/// The workbook's `content.xml`, as it is read.
struct Content<R> {
    reader: Reader<R>,
    /// The cells that may still be listed.
    room: usize,
}

fn cut_short() -> Damage {
    Damage(message!("workbook-cut-short"))
}

/// Lists the `filled` cells, each with its column, in every one of `rows`.
fn repeat_row(filled: &[(u32, String)], rows: Range<u32>, cells: &mut Vec<Cell>) {
    // An empty row may be repeated billions of times.
    if filled.is_empty() {
        return;
    }
    for row in rows {
        for (column, text) in filled {
            cells.push(Cell { row, column: *column, text: text.clone() });
        }
    }
}

impl<R: BufRead> Content<R> {
    fn skip(&mut self, element: &BytesStart) -> Outcome<()> {
        self.reader.read_to_end_into(element.name(), &mut Vec::new())?;
        Ok(())
    }

    /// Reads to the end of the sheet just opened.
    fn table(&mut self, sheet: &mut Sheet) -> Outcome<()> {
        let mut first_row = 0u32;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match self.reader.read_event_into(&mut buffer)? {
                Event::Start(element) if element.name().0 == "table:table-row" => {
                    let repeats = count(&element, "table:number-rows-repeated")?;
                    let end = first_row.saturating_add(repeats);
                    let filled = self.row(first_row..end, &mut sheet.merges)?;
                    repeat_row(&filled, first_row..end, &mut sheet.cells);
                    if attribute(&element, "table:visibility")?.is_some_and(|state| state != "visible") {
                        sheet.hidden_rows.push(first_row.saturating_add(1)..=end);
                    }
                    first_row = end;
                }
                Event::Start(element) if element.name().0 == "table:shapes" => self.skip(&element)?,
                Event::End(element) if element.name().0 == "table:table" => return Ok(()),
                Event::Eof => return Err(cut_short()),
                _ => {}
            }
        }
    }

    /// The filled cells, with their columns, of a row that stands in each of `rows`.
    fn row(&mut self, rows: Range<u32>, merges: &mut Vec<Merge>) -> Outcome<Vec<(u32, String)>> {
        let mut filled = Vec::new();
        let mut first_column = 0u32;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match self.reader.read_event_into(&mut buffer)? {
                Event::Start(cell) if matches!(cell.name().0, "table:table-cell" | "table:covered-table-cell") => {
                    let shown = self.shown_text()?;
                    let text = text_of_cell(&cell, shown)?;
                    let width = count(&cell, "table:number-columns-repeated")?;
                    let columns = first_column..first_column.saturating_add(width).min(MOST_COLUMNS);
                    first_column = columns.end;
                    if !text.trim().is_empty() {
                        let size = (1 + text.len() / BYTES_A_CELL) * columns.len();
                        let size = size.saturating_mul(rows.len().max(1));
                        self.room = self.room.checked_sub(size).ok_or_else(Damage::too_many_cells)?;
                        if let Some(merge) = merge_from(&cell, rows.start, columns.start)? {
                            // A row that is repeated can only be merged across.
                            let repeats = rows.clone().skip(1).map(|row| row + 1..=row + 1);
                            merges.extend(repeats.map(|rows| Merge { rows, columns: merge.columns.clone() }));
                            merges.push(merge);
                        }
                        filled.extend(columns.map(|column| (column, text.clone())));
                    }
                }
                Event::End(element) if element.name().0 == "table:table-row" => return Ok(filled),
                Event::Eof => return Err(cut_short()),
                _ => {}
            }
        }
    }

    /// Reads to the end of the cell just opened; `None` if it has no paragraph.
    fn shown_text(&mut self) -> Outcome<Option<String>> {
        /// A run of spaces is written as a count, which could be any number.
        const MOST_SPACES: u32 = 100;
        let mut text = String::new();
        let mut depth = 0;
        let mut has_paragraph = false;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match self.reader.read_event_into(&mut buffer)? {
                // Comments and drawings hang on a cell, and are no part of its value.
                Event::Start(element) if !element.name().0.starts_with("text:") => self.skip(&element)?,
                Event::Start(element) => {
                    depth += 1;
                    has_paragraph = true;
                    match element.name().0 {
                        "text:p" if !text.is_empty() => text.push('\n'),
                        "text:line-break" => text.push('\n'),
                        "text:tab" => text.push('\t'),
                        "text:s" => text += &" ".repeat(count(&element, "text:c")?.min(MOST_SPACES) as usize),
                        _ => {}
                    }
                }
                Event::Text(part) if depth > 0 => text += &part.xml10_content(),
                Event::GeneralRef(name) => text += &quick_xml::escape::unescape(&format!("&{};", &*name))?,
                Event::End(_) if depth == 0 => return Ok(has_paragraph.then_some(text)),
                Event::End(_) => depth -= 1,
                Event::Eof => return Err(cut_short()),
                _ => {}
            }
        }
    }
}
