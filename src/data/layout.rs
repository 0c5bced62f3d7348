//! The rows of a sheet, and which of them is the header, a comment or a row of units.

use std::cmp::Reverse;

use super::table::folded;
use crate::cells::date::is_date;
use crate::cells::number::is_number;

/// The header is looked for among this many rows that are neither empty nor comments.
pub const OPENING_ROWS: usize = 100;
/// A column counts as numeric if it has a value within this many rows under its units.
const ROWS_UNDER_UNITS: usize = 5;
/// In bytes. A longer cell with a slash or a degree sign is not taken for a unit.
const LONGEST_COMPOUND_UNIT: usize = 11;

const SIMPLE_UNITS: &str = "m mm cm km m2 m3 l s sec min h hr hrs hour hours heures d day days jours y yr year years ans \
                            kg t n kn pa kpa mpa gpa bar psi ft feet in cfs gpm mce unit units";

/// A row's number, and its trimmed cells without the empty ones at its end.
#[derive(Clone, Default)]
pub struct Row {
    pub number: u32,
    pub cells: Vec<String>,
}

/// A cell without outer spaces or quotes. `="007"` is how exports keep a spreadsheet from dropping zeros.
fn bare(cell: &str) -> &str {
    if let [b'0'..=b'9', .., b'0'..=b'9'] | [b'0'..=b'9'] = cell.as_bytes() {
        return cell;
    }
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&c));
    let after_quote = cell.strip_prefix("=\"").or(cell.strip_prefix('"'));
    after_quote.and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell)
}

fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date(cell)
}

impl Row {
    /// Reuses this row's texts.
    pub fn set<'c>(&mut self, number: u32, cells: impl Iterator<Item = &'c str>) {
        let mut filled = 0;
        for (index, cell) in cells.enumerate() {
            let cell = bare(cell);
            if index == self.cells.len() {
                self.cells.push(String::new());
            }
            cell.clone_into(&mut self.cells[index]);
            if !cell.is_empty() {
                filled = index + 1;
            }
        }
        self.cells.truncate(filled);
        self.number = number;
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn is_comment(&self) -> bool {
        self.cells.first().is_some_and(|cell| {
            cell.starts_with('#') && !cell.starts_with("#N/A") || cell.starts_with("//") || cell.starts_with("```")
        })
    }

    /// Whether it holds a number or a date.
    pub fn has_values(&self) -> bool {
        self.filled().any(is_value)
    }

    pub fn has_only_values(&self) -> bool {
        self.filled().all(is_value)
    }

    /// As a header: a comment sign before its first name is no part of it.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| if cell.len() > 1 { cell.trim_start_matches('#').trim() } else { cell })
    }

    fn count_names(&self, wanted: &[String]) -> usize {
        let names: Vec<String> = self.names().map(folded).collect();
        wanted.iter().filter(|name| names.contains(name)).count()
    }
}

/// Which row is the header.
pub struct Header {
    pub position: usize,
    /// How many of the wanted names it has.
    pub wanted_names: usize,
}

/// A row's claim to be the header. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    wanted_names: usize,
    is_wide: bool,
    is_no_comment: bool,
    position: Reverse<usize>,
}

/// The `wanted` names are the surest sign of the header; without any, it is the first row that is about as wide as
/// the widest.
pub fn find_header(rows: &[Row], wanted: &[String]) -> Option<Header> {
    let widest = rows.iter().filter(|row| !row.is_comment()).map(|row| row.filled().count()).max()?;
    let claims = rows.iter().enumerate().map(|(position, row)| Claim {
        wanted_names: row.count_names(wanted),
        is_wide: 2 * row.filled().count() > widest,
        is_no_comment: !row.is_comment(),
        position: Reverse(position),
    });
    let Claim { position: Reverse(position), wanted_names, .. } = claims.max()?;
    Some(Header { position, wanted_names })
}

fn looks_like_unit(cell: &str) -> bool {
    let is_field_width = cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok());
    let is_compound = cell.contains(['/', '²', '³', '°', '%'])
        && !cell.eq_ignore_ascii_case("n/a")
        && !cell.starts_with(['#', '<', '>'])
        && !cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.len() <= LONGEST_COMPOUND_UNIT;
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_underline = cell.chars().all(|c| "-=_:+".contains(c));
    let is_simple = SIMPLE_UNITS.split(' ').any(|unit| cell.eq_ignore_ascii_case(unit));
    is_field_width || is_compound || is_bracketed || is_underline || is_simple
}

/// Whether `row`, just under the header, gives units or field widths for the `later` rows: at least half of its cells
/// above numeric columns must look so.
pub fn is_units(row: &Row, later: &[Row]) -> bool {
    if row.has_values() {
        return false;
    }
    let mut over_values = 0;
    let mut units = 0;
    for (index, cell) in row.cells.iter().enumerate() {
        let mut below = later.iter().take(ROWS_UNDER_UNITS).filter_map(|row| row.cells.get(index));
        if !cell.is_empty() && below.any(|cell| is_value(cell)) {
            over_values += 1;
            units += usize::from(looks_like_unit(cell));
        }
    }
    over_values > 0 && 2 * units >= over_values
}
