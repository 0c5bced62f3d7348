//! The rows of a sheet, and what each looks like: a comment, units, names or values.

pub use super::heading::find_header;
use crate::cells::date::{has_short_year, is_date};
use crate::cells::is_missing;
use crate::cells::number::is_number;

/// The header is looked for among this many rows that are neither empty nor comments.
pub const OPENING_ROWS: usize = 100;
/// A column counts as numeric if it has a value within this many rows under a row of names or units.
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

/// A number or a date.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date(cell) || has_short_year(cell)
}

/// A cell that is filled, and stands neither for a value nor for the lack of one.
pub fn is_text(cell: &str) -> bool {
    !cell.is_empty() && !is_value(cell) && !is_missing(cell) && !is_ditto(cell)
}

/// Whether the cell means "as above".
pub fn is_ditto(cell: &str) -> bool {
    matches!(cell, "\"" | "''" | "〃" | "″" | "”" | "“" | "’’" | "-\"-" | "»")
        || cell.eq_ignore_ascii_case("idem")
        || cell.eq_ignore_ascii_case("ditto")
}

/// Whether a cell that starts with `#` is a spreadsheet's error, in whichever language, or too narrow for its number.
fn is_error(cell: &str) -> bool {
    let is_shouted = cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase) && !cell.starts_with("# ");
    is_shouted || cell.starts_with("#N/A") || is_missing(cell) && !cell.bytes().all(|byte| byte == b'#')
}

/// Whether a cell that starts with `#` is one such as #12 or #P-7.
fn is_identifier(cell: &str) -> bool {
    let is_word = cell.chars().skip(1).all(|c| c.is_alphanumeric() || "-_./".contains(c));
    is_word && cell.contains(|c: char| c.is_ascii_digit())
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

    /// Empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn is_comment(&self) -> bool {
        let first = self.cell(0);
        match first.as_bytes() {
            [b'#', ..] => !is_error(first) && !is_identifier(first),
            [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
            _ => false,
        }
    }

    /// As `is_comment`, under a header of this `width`: there `#A` or `#12 Main St` may open a row of values.
    pub fn is_comment_in_table(&self, width: usize) -> bool {
        let Some(rest) = self.cell(0).strip_prefix('#') else { return self.is_comment() };
        let count = self.cells.len();
        if count > width {
            return true;
        }
        let is_name = !rest.is_empty() && !rest.starts_with(' ') && (count == width || !rest.contains(' '));
        self.is_comment() && !(is_name && self.has_values())
    }

    /// Its first cell without the `#` that opens it, unless that is a spreadsheet's error.
    pub fn after_hash(&self) -> Option<&str> {
        self.cell(0).strip_prefix('#').filter(|_| !is_error(self.cell(0)))
    }

    /// Whether it holds a number or a date.
    pub fn has_values(&self) -> bool {
        self.filled().any(is_value)
    }

    /// As a header: a comment sign before its first name is no part of it.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| if cell.len() > 1 { cell.trim_start_matches('#').trim() } else { cell })
    }
}

/// The commonest number of cells in the rows that are not comments; among equals the largest.
pub fn usual_width(rows: &[Row]) -> usize {
    let widths: Vec<usize> = rows.iter().filter(|row| !row.is_comment()).map(|row| row.cells.len()).collect();
    let frequency = |width: usize| widths.iter().filter(|other| **other == width).count();
    widths.iter().copied().max_by_key(|width| (frequency(*width), *width)).unwrap_or(0)
}

/// Whether the first of these rows have a value in the column.
pub fn opens_with_values(rows: &[Row], column: usize) -> bool {
    rows.iter().take(ROWS_UNDER_UNITS).any(|row| is_value(row.cell(column)))
}

fn is_bracketed(cell: &str) -> bool {
    cell.starts_with(['(', '[']) && cell.ends_with([')', ']'])
}

fn is_dashes(cell: &str) -> bool {
    cell.chars().all(|c| "-=_:+".contains(c))
}

/// Such as `(850)`. But `[1]` is a unit, and `(3)` may number the third column.
fn is_bracketed_value(cell: &str, column: usize) -> bool {
    let inner = cell.trim_matches(['(', '[', ')', ']', ' ']);
    is_bracketed(cell) && is_value(inner) && inner != "1" && inner.parse() != Ok(column + 1)
}

/// Whether a cell above numbers stands for one of them, or for the lack of one, and so is no name.
pub fn stands_for_value(cell: &str, column: usize) -> bool {
    is_bracketed_value(cell, column) || is_dashes(cell)
}

fn looks_like_unit(cell: &str) -> bool {
    let is_field_width = cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok());
    let is_compound = cell.contains(['/', '²', '³', '°', '%'])
        && !is_missing(cell)
        && !cell.eq_ignore_ascii_case("n/a")
        && !cell.starts_with(['#', '<', '>'])
        && !cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.len() <= LONGEST_COMPOUND_UNIT;
    let is_simple = SIMPLE_UNITS.split(' ').any(|unit| cell.eq_ignore_ascii_case(unit));
    is_field_width || is_compound || is_bracketed(cell) || is_dashes(cell) || is_simple
}

/// Whether `row`, just under the header, gives units or field widths for the `later` rows: at least half of its cells
/// above numeric columns must look so.
pub fn is_units(row: &Row, later: &[Row]) -> bool {
    if row.has_values() || row.is_comment() {
        return false;
    }
    let mut over_values = 0;
    let mut units = 0;
    let mut dashes = 0;
    for (column, cell) in row.cells.iter().enumerate() {
        if !cell.is_empty() && opens_with_values(later, column) {
            if is_bracketed_value(cell, column) {
                return false;
            }
            over_values += 1;
            dashes += usize::from(is_dashes(cell));
            units += usize::from(looks_like_unit(cell));
        }
    }
    // Beside a name, dashes alone are missing values.
    let has_name = row.filled().any(|cell| !is_dashes(cell) && !is_bracketed(cell));
    let is_data = has_name && dashes == units;
    !is_data && over_values > 0 && 2 * units >= over_values
}
