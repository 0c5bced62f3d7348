//! Finds the table in a sheet of rows: its header, and which rows are titles, comments, units or totals.

use super::table::{Table, folded};
use crate::cells::column::{Cells, Conventions};
use crate::cells::date::is_date;
use crate::cells::number::{Clue, Decimal, clue, is_number};
use crate::diagnostic::Fault;

/// The header is looked for among this many rows that are neither empty nor comments.
pub const OPENING_ROWS: usize = 100;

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
    cell.strip_prefix("=\"").or(cell.strip_prefix('"')).and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell)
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
            filled = if cell.is_empty() { filled } else { index + 1 };
        }
        self.cells.truncate(filled);
        self.number = number;
    }

    fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn is_comment(&self) -> bool {
        self.cells.first().is_some_and(|cell| {
            cell.starts_with('#') && !cell.starts_with("#N/A") || cell.starts_with("//") || cell.starts_with("```")
        })
    }

    fn has_values(&self) -> bool {
        self.filled().any(|cell| is_number(cell) || is_date(cell))
    }

    /// As a header: a comment sign before its first name is no part of it.
    fn names(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| if cell.len() > 1 { cell.trim_start_matches('#').trim() } else { cell })
    }

    fn matches(&self, wanted: &[String]) -> usize {
        let names: Vec<String> = self.names().map(folded).collect();
        wanted.iter().filter(|name| names.contains(name)).count()
    }
}

/// The header's position, and how many of the `wanted` names it has. They are the surest sign; without any, it is
/// the first row that is about as wide as the widest.
pub fn find_header(rows: &[Row], wanted: &[String]) -> Option<(usize, usize)> {
    let widest = rows.iter().filter(|row| !row.is_comment()).map(|row| row.filled().count()).max()?;
    let is_wide = |row: &Row| 2 * row.filled().count() > widest;
    let rank = |(index, row): &(usize, &Row)| {
        (row.matches(wanted), is_wide(row), !row.is_comment(), std::cmp::Reverse(*index))
    };
    rows.iter().enumerate().max_by_key(rank).map(|(index, row)| (index, row.matches(wanted)))
}

fn looks_like_unit(cell: &str) -> bool {
    const UNITS: &str = "m mm cm km m2 m3 l s sec min h hr hrs hour hours heures d day days jours y yr year years ans kg t n kn pa kpa mpa gpa bar psi ft feet in cfs gpm mce unit units";
    let is_field_width = cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok());
    let is_compound = cell.contains(['/', '²', '³', '°', '%'])
        && !cell.eq_ignore_ascii_case("n/a")
        && !cell.starts_with(['#', '<', '>'])
        && cell.len() < 12;
    is_field_width
        || is_compound && !cell.starts_with(|c: char| c.is_ascii_digit())
        || cell.starts_with(['(', '[']) && cell.ends_with([')', ']'])
        || cell.chars().all(|c| "-=_:+".contains(c))
        || UNITS.split(' ').any(|unit| cell.eq_ignore_ascii_case(unit))
}

/// Whether `row`, just under the header, gives units or field widths for the `later` rows.
fn is_units(row: &Row, later: &[Row]) -> bool {
    let is_numeric = |index: usize| {
        later.iter().take(5).any(|row| row.cells.get(index).is_some_and(|cell| is_number(cell) || is_date(cell)))
    };
    let over_numbers: Vec<&String> = (0..row.cells.len())
        .filter(|index| is_numeric(*index))
        .map(|index| &row.cells[index])
        .filter(|cell| !cell.is_empty())
        .collect();
    !row.has_values()
        && !over_numbers.is_empty()
        && 2 * over_numbers.iter().filter(|cell| looks_like_unit(cell)).count() >= over_numbers.len()
}

/// Collects the rows under a header. Only the columns that the scenario names are kept.
pub struct Builder {
    file: String,
    header: Row,
    columns: Vec<Option<Cells>>,
    numbers: Vec<u32>,
    conventions: Conventions,
    /// Cells seen that need a decimal point, and a decimal comma.
    clues: [usize; 2],
    reading: Vec<String>,
    comments: usize,
    /// The rows at the end so far that could be totals or notes.
    closing: Vec<u32>,
}

impl Builder {
    /// Takes the `opening` rows, among which is the header.
    pub fn new(
        file: &str,
        opening: &[Row],
        wanted: &[String],
        conventions: Conventions,
        mut reading: Vec<String>,
    ) -> Result<Self, Fault> {
        let empty = || Fault::new(format!("{file} is empty")).hint("a table is a header row and rows below it");
        let (position, matches) = find_header(opening, wanted).ok_or_else(empty)?;
        let header = opening[position].clone();
        if matches == 0 && header.filled().all(|cell| is_number(cell) || is_date(cell)) {
            return Err(Fault::new(format!("{file} has no header: row {} holds values", header.number))
                .hint("add a first row that names the columns"));
        }
        reading.extend((header.number > 1).then(|| format!("header in row {}", header.number)));
        let mut body = &opening[position + 1..];
        while let [first, later @ ..] = body
            && body.len() + 2 >= opening.len() - position
            && !first.is_comment()
            && is_units(first, later)
        {
            reading.push(format!("row {} left out as units or field widths", first.number));
            body = later;
        }
        let columns = header.names().map(|name| wanted.contains(&folded(name)).then(Cells::default)).collect();
        let mut builder = Self {
            file: file.into(),
            header,
            columns,
            numbers: Vec::new(),
            conventions,
            clues: [0; 2],
            reading,
            comments: 0,
            closing: Vec::new(),
        };
        body.iter().try_for_each(|row| builder.push(row)).map(|()| builder)
    }

    pub fn push(&mut self, row: &Row) -> Result<(), Fault> {
        let (width, Some(first)) = (self.header.cells.len(), row.filled().next()) else { return Ok(()) };
        // An identifier such as #12 opens a full row, and no comment.
        let is_identifier = || {
            row.cells.len() == width && width > 1 && first.get(1..2).is_some_and(|next| next != " ") && row.has_values()
        };
        if row.is_comment() && !is_identifier() || row.cells == self.header.cells {
            self.comments += 1;
            return Ok(());
        }
        let is_note = width > 1 && row.cells.len() == 1 && first.contains(' ') && !row.has_values();
        if row.cells.len() > width && self.conventions.delimiter.is_some() {
            let message =
                format!("{}, row {}: {} cells, but the header has {width}", self.file, row.number, row.cells.len());
            return Err(Fault::new(message)
                .hint("quote any cell that holds the delimiter, as a decimal comma does, or set `delimiter`"));
        }
        let is_total = || {
            let word = first.split([' ', ':']).next().unwrap_or("");
            ["total", "totals", "totaux", "sum", "somme", "mean", "average", "moyenne"]
                .iter()
                .any(|total| word.eq_ignore_ascii_case(total))
        };
        if first.starts_with(char::is_alphabetic) && (is_note || is_total()) {
            self.closing.push(row.number)
        } else {
            self.closing.clear()
        }
        for cell in row.filled().take(if self.numbers.len() < 2000 { width } else { 0 }) {
            if let Clue::Only(mark) = clue(cell) {
                self.clues[mark as usize] += 1;
            }
        }
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.iter_mut().for_each(|cells| cells.push(row.cells.get(index).map_or("", String::as_str)));
        }
        self.numbers.push(row.number);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Table, Fault> {
        // Many such rows, or nothing else, are data after all.
        let is_footer = self.closing.len() <= 4 && self.closing.len() < self.numbers.len();
        for number in self.closing.iter().filter(|_| is_footer) {
            self.reading.push(format!("row {number} left out as a total or a note"));
            self.numbers.pop();
            self.columns.iter_mut().flatten().for_each(Cells::pop);
        }
        self.reading
            .extend((self.comments > 0).then(|| format!("{} comments or repeated headers left out", self.comments)));
        self.conventions.usual_decimal = match self.clues {
            [(1..), 0] => Some(Decimal::Point),
            [0, (1..)] => Some(Decimal::Comma),
            _ => None,
        };
        let columns =
            self.header.names().map(String::from).zip(self.columns.into_iter().map(Option::unwrap_or_default));
        Table::new(&self.file, columns, self.numbers, self.conventions, self.reading)
    }
}
