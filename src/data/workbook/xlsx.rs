//! What calamine does not tell of an xlsx workbook: its hidden rows, and whether it awaits a calculation.

use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONS: &str = "xl/_rels/workbook.xml.rels";

/// Whether it asks to be calculated when it is opened, as those written by a script do.
pub fn awaits_calculation(bytes: &[u8]) -> bool {
    let mut awaits = false;
    visit(bytes, WORKBOOK, "calcPr", &mut |settings| awaits = is_set(settings, "fullCalcOnLoad"));
    awaits
}

/// Their numbers, from 1.
pub fn hidden_rows(bytes: &[u8], sheet: &str) -> Vec<RangeInclusive<u32>> {
    let Some(part) = part_of(bytes, sheet) else { return Vec::new() };
    let mut hidden = Vec::new();
    let mut number = 0u32;
    visit(bytes, &part, "row", &mut |row| {
        number = attribute(row, "r").and_then(|text| text.parse().ok()).unwrap_or(number.saturating_add(1));
        if is_set(row, "hidden") {
            hidden.push(number..=number);
        }
    });
    hidden
}

/// The file of the archive that holds a sheet.
fn part_of(bytes: &[u8], sheet: &str) -> Option<String> {
    let id = look_up(bytes, WORKBOOK, "sheet", ("name", sheet), "id")?;
    let target = look_up(bytes, RELATIONS, "Relationship", ("Id", &id), "Target")?;
    Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from))
}

/// The attribute `wanted` of the element whose attribute `key` has this value.
fn look_up(bytes: &[u8], part: &str, tag: &str, (key, value): (&str, &str), wanted: &str) -> Option<String> {
    let mut found = None;
    visit(bytes, part, tag, &mut |element| {
        if attribute(element, key).as_deref() == Some(value) {
            found = attribute(element, wanted);
        }
    });
    found
}

/// Shows each element of a part that has this tag. Damage ends the visit, and is calamine's to report.
fn visit(bytes: &[u8], part: &str, tag: &str, see: &mut dyn FnMut(&BytesStart)) {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return };
    let Ok(entry) = archive.by_name(part) else { return };
    let mut reader = Reader::from_reader(BufReader::new(entry));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element)) if element.local_name().as_ref() == tag => see(&element),
            Ok(Event::Eof) | Err(_) => return,
            _ => {}
        }
    }
}

/// Whatever its namespace.
fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|found| found.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn is_set(element: &BytesStart, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}
