//! Gathers a table's rows into columns, leaving out its titles, comments, units and totals.

use super::layout::{Row, find_header, is_units};
use super::table::{Table, folded};
use crate::cells::column::{Cells, Conventions};
use crate::cells::number::{Clue, Decimal, clue};
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};

/// Under the header there can be a row of units and one of field widths.
const MOST_UNIT_ROWS: usize = 2;
/// More rows than this that look like totals or notes are data after all.
const MOST_CLOSING_ROWS: usize = 4;
/// The file's usual decimal mark is judged from this many rows.
const ROWS_FOR_DECIMAL_MARK: usize = 2000;

/// Collects the rows under a header. Only the columns that the scenario names are kept.
pub struct Builder {
    file: String,
    header: Row,
    columns: Vec<Option<Cells>>,
    /// Those of the rows kept.
    row_numbers: Vec<u32>,
    conventions: Conventions,
    /// Whether some cell reads only with that mark.
    needs_point: bool,
    needs_comma: bool,
    reading: Vec<Message>,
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
        mut reading: Vec<Message>,
    ) -> Result<Self, Fault> {
        let found = find_header(opening, wanted).ok_or_else(|| fault!("table-empty", file = file))?;
        let header = opening[found.position].clone();
        if found.wanted_names == 0 && header.has_only_values() {
            return Err(fault!("table-no-header", file = file, row = header.number));
        }
        if header.number > 1 {
            reading.push(message!("reading-header-row", row = header.number));
        }
        let body = without_units(&opening[found.position + 1..], &mut reading);
        let columns = header.names().map(|name| wanted.contains(&folded(name)).then(Cells::default)).collect();
        let mut builder = Self {
            file: file.into(),
            header,
            columns,
            row_numbers: Vec::new(),
            conventions,
            needs_point: false,
            needs_comma: false,
            reading,
            comments: 0,
            closing: Vec::new(),
        };
        for row in body {
            builder.push(row)?;
        }
        Ok(builder)
    }

    /// Takes the next row.
    pub fn push(&mut self, row: &Row) -> Result<(), Fault> {
        let Some(first) = row.filled().next() else { return Ok(()) };
        let width = self.header.cells.len();
        if row.is_comment() && !opens_with_identifier(row, first, width) || row.cells == self.header.cells {
            self.comments += 1;
            return Ok(());
        }
        let count = row.cells.len();
        if count > width && self.conventions.delimiter.is_some() {
            return Err(fault!(
                "table-row-too-wide",
                file = &self.file,
                row = row.number,
                count = count,
                width = width
            ));
        }
        if first.starts_with(char::is_alphabetic) && (is_note(row, first, width) || is_total(first)) {
            self.closing.push(row.number);
        } else {
            self.closing.clear();
        }
        if self.row_numbers.len() < ROWS_FOR_DECIMAL_MARK {
            self.note_decimal_marks(row);
        }
        for (index, column) in self.columns.iter_mut().enumerate() {
            if let Some(cells) = column {
                cells.push(row.cells.get(index).map_or("", String::as_str));
            }
        }
        self.row_numbers.push(row.number);
        Ok(())
    }

    fn note_decimal_marks(&mut self, row: &Row) {
        for cell in row.filled().take(self.header.cells.len()) {
            match clue(cell) {
                Clue::Only(Decimal::Point) => self.needs_point = true,
                Clue::Only(Decimal::Comma) => self.needs_comma = true,
                Clue::None | Clue::Either => {}
            }
        }
    }

    pub fn finish(mut self) -> Result<Table, Fault> {
        self.drop_footer();
        if self.comments > 0 {
            self.reading.push(message!("reading-comments", count = self.comments));
        }
        self.conventions.usual_decimal = match (self.needs_point, self.needs_comma) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            _ => None,
        };
        let mut columns = Vec::new();
        for (name, cells) in self.header.names().zip(self.columns) {
            columns.push((name.to_string(), cells.unwrap_or_default()));
        }
        Table::new(Message::verbatim(self.file), columns, self.row_numbers, self.conventions, self.reading)
    }

    /// Takes back the totals and notes at the end, unless they are many or there is nothing else.
    fn drop_footer(&mut self) {
        if self.closing.len() > MOST_CLOSING_ROWS || self.closing.len() >= self.row_numbers.len() {
            return;
        }
        for number in &self.closing {
            self.reading.push(message!("reading-total-row", row = *number));
            self.row_numbers.pop();
            for cells in self.columns.iter_mut().flatten() {
                cells.pop();
            }
        }
    }
}

/// The rows under the header, less those at their start that give units, which are noted in `reading`.
fn without_units<'r>(mut body: &'r [Row], reading: &mut Vec<Message>) -> &'r [Row] {
    for _ in 0..MOST_UNIT_ROWS {
        let [first, later @ ..] = body else { break };
        if first.is_comment() || !is_units(first, later) {
            break;
        }
        reading.push(message!("reading-units-row", row = first.number));
        body = later;
    }
    body
}

/// An identifier such as #12 opens a full row, and no comment.
fn opens_with_identifier(row: &Row, first: &str, width: usize) -> bool {
    let is_full = row.cells.len() == width && width > 1;
    is_full && first.get(1..2).is_some_and(|next| next != " ") && row.has_values()
}

/// Whether the row is a few words alone under several columns.
fn is_note(row: &Row, first: &str, width: usize) -> bool {
    width > 1 && row.cells.len() == 1 && first.contains(' ') && !row.has_values()
}

fn is_total(first: &str) -> bool {
    const TOTALS: [&str; 8] = ["total", "totals", "totaux", "sum", "somme", "mean", "average", "moyenne"];
    let word = first.split([' ', ':']).next().unwrap_or("");
    TOTALS.iter().any(|total| word.eq_ignore_ascii_case(total))
}
