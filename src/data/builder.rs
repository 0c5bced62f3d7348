//! Gathers a table's rows into columns, and accounts for those that are no data.

use super::DataSpec;
use super::account::{Account, OmissionReason};
use super::calendar::may_tell_time;
use super::hashes::{Hash, Keys};
use super::head::{Head, Naming};
use super::layout::{Row, is_ditto};
use super::statistics::Lookout;
use super::table::Table;
use crate::cells::column::{Cells, Conventions};
use crate::cells::number::{Clue, Decimal, clue};
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};

/// The file's usual decimal mark is judged from this many rows.
const ROWS_FOR_DECIMAL_MARK: usize = 2000;

/// A column that the scenario names, or that may date the rows.
struct Kept {
    position: usize,
    is_wanted: bool,
    cells: Cells,
    /// What a ditto mark would stand for.
    above: String,
}

/// Collects the rows under a header.
pub struct Builder {
    file: String,
    head: Head,
    columns: Vec<Kept>,
    /// Those of the rows kept.
    row_numbers: Vec<u32>,
    conventions: Conventions,
    /// Whether some cell reads only with that mark.
    needs_point: bool,
    needs_comma: bool,
    account: Account,
    lookout: Lookout,
    /// The most cells in a row so far.
    widest: usize,
    ditto_marks: usize,
    keys: Keys,
    /// The first row that is kept although its `#` may make it a comment.
    doubtful_hash: Option<u32>,
    /// The positions of the rows taken that turned out to head a repeated header.
    later_titles: Vec<usize>,
}

impl Builder {
    /// For a workbook's sheet, of which `reading` tells.
    pub fn of_sheet(
        file: &str,
        opening: &[Row],
        wanted: &[String],
        spec: &DataSpec,
        reading: Vec<Message>,
    ) -> Result<Self, Fault> {
        let naming = Naming { wanted, given: spec.header.as_deref() };
        Self::start(file, opening, naming, spec.conventions(), Account { reading, ..Account::default() })
    }

    /// Takes the `opening` rows, among which is the header.
    pub fn start(
        file: &str,
        opening: &[Row],
        naming: Naming,
        conventions: Conventions,
        mut account: Account,
    ) -> Result<Self, Fault> {
        let head = Head::find(file, opening, naming, &mut account)?;
        let body = &opening[head.body..];
        let width = head.names.len();
        let positions: Vec<usize> = (0..width).filter(|index| head.names[*index].is_among(naming.wanted)).collect();
        let mut columns = Vec::new();
        for (position, name) in head.names.iter().enumerate() {
            let is_wanted = positions.contains(&position);
            if is_wanted || may_tell_time(&name.header, body.iter().map(|row| row.cell(position))) {
                columns.push(Kept { position, is_wanted, cells: Cells::default(), above: String::new() });
            }
        }
        let keys = Keys::new(head.names.first().map_or("", |name| &name.header), body);
        let uncommented: Vec<Row> = body.iter().filter(|row| keys.judge(row) != Some(Hash::Comment)).cloned().collect();
        let mut builder = Self {
            file: file.into(),
            columns,
            lookout: Lookout::new(&head.names, &positions, &uncommented),
            head,
            row_numbers: Vec::new(),
            conventions,
            needs_point: false,
            needs_comma: false,
            account,
            widest: 0,
            ditto_marks: 0,
            keys,
            doubtful_hash: None,
            later_titles: Vec::new(),
        };
        for row in body {
            builder.push(row)?;
        }
        Ok(builder)
    }

    /// Takes the next row.
    pub fn push(&mut self, row: &Row) -> Result<(), Fault> {
        if row.cells.is_empty() {
            return Ok(());
        }
        if let Some(reason) = self.reason_to_omit(row) {
            if reason == OmissionReason::RepeatedHeader {
                self.later_titles.extend(self.lookout.last_title());
            }
            self.account.omit(reason, row.number);
            return Ok(());
        }
        if row.cells.len() > 1 && self.lookout.is_sentence(row) {
            return self.push(&Row { number: row.number, cells: vec![row.cells.join(", ")] });
        }
        self.check_width(row)?;
        if self.row_numbers.len() < ROWS_FOR_DECIMAL_MARK {
            self.note_decimal_marks(row);
        }
        if self.keys.judge(row) == Some(Hash::Doubtful) {
            self.doubtful_hash.get_or_insert(row.number);
        }
        self.lookout.watch(row);
        self.keep(row)
    }

    /// Counts a row that was taken out before it could come here.
    pub fn omit_title(&mut self, row: u32) {
        self.account.omit(OmissionReason::Title, row);
    }

    fn reason_to_omit(&self, row: &Row) -> Option<OmissionReason> {
        if self.head.rows.iter().any(|names| names.cells == row.cells) {
            return Some(OmissionReason::RepeatedHeader);
        }
        // Among numbers, `#checked` is no identifier.
        let is_remark = row.is_comment() && self.lookout.opens_with_numbers();
        let is_commented_out = self.keys.judge(row) == Some(Hash::Comment);
        (is_remark || is_commented_out || row.is_comment_in_table(self.head.names.len()))
            .then_some(OmissionReason::Comment)
    }

    /// Beside a sheet's table there may be other cells.
    fn check_width(&mut self, row: &Row) -> Result<(), Fault> {
        let count = row.cells.len();
        let width = self.head.names.len();
        self.widest = self.widest.max(count);
        if count <= width {
            return Ok(());
        }
        let file = &self.file;
        let is_delimited = self.conventions.delimiter.is_some();
        if self.head.is_given && (is_delimited || self.row_numbers.is_empty()) {
            Err(fault!("table-too-few-names", file = file, row = row.number, count = count, names = width))
        } else if is_delimited {
            Err(fault!("table-row-too-wide", file = file, row = row.number, count = count, width = width))
        } else {
            Ok(())
        }
    }

    fn keep(&mut self, row: &Row) -> Result<(), Fault> {
        for Kept { position, is_wanted, cells, above } in &mut self.columns {
            let cell = row.cell(*position);
            if !is_ditto(cell) || self.row_numbers.is_empty() && !*is_wanted {
                cell.clone_into(above);
            } else if cell == "''" && above.starts_with('\'') {
                // Among texts in single quotes, this is the empty one.
                cell.clone_into(above);
            } else if self.row_numbers.is_empty() {
                let header = &self.head.names[*position].header;
                return Err(fault!("table-ditto-first", file = &self.file, row = row.number, header = header));
            } else {
                self.ditto_marks += 1;
            }
            cells.push(above);
        }
        self.row_numbers.push(row.number);
        Ok(())
    }

    fn note_decimal_marks(&mut self, row: &Row) {
        for cell in row.filled().take(self.head.names.len()) {
            match clue(cell) {
                Clue::Only(Decimal::Point) => self.needs_point = true,
                Clue::Only(Decimal::Comma) => self.needs_comma = true,
                Clue::None | Clue::Either => {}
            }
        }
    }

    pub fn finish(mut self) -> Result<Table, Fault> {
        let width = self.head.names.len();
        if self.head.is_given && self.widest < width {
            return Err(fault!("table-too-many-names", file = &self.file, count = self.widest, names = width));
        }
        if self.ditto_marks > 0 {
            self.account.reading.push(message!("reading-ditto-marks", count = self.ditto_marks));
        }
        if let Some(row) = self.doubtful_hash {
            self.account.doubts.push(message!("doubt-identifier-or-comment", file = &self.file, row = row));
        }
        self.conventions.usual_decimal = match (self.needs_point, self.needs_comma) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            _ => None,
        };
        let mut unwanted = self.lookout.judge(&self.file, &mut self.account);
        self.leave_out_later_titles(&mut unwanted);
        // Those at the end go without a copy of the table.
        while unwanted.pop_if(|last| *last + 1 == self.row_numbers.len()).is_some() {
            self.row_numbers.pop();
            for column in &mut self.columns {
                column.cells.pop();
            }
        }
        let table = self.into_table()?;
        if unwanted.is_empty() {
            return Ok(table);
        }
        let rows: Vec<usize> = (0..table.rows()).filter(|row| unwanted.binary_search(row).is_err()).collect();
        Ok(table.select(&rows))
    }

    /// Adds them to the `unwanted` positions, which stay in order.
    fn leave_out_later_titles(&mut self, unwanted: &mut Vec<usize>) {
        if let Some(first) = self.later_titles.first() {
            let row = self.row_numbers[*first];
            self.account.doubts.push(message!("doubt-second-table", file = &self.file, row = row));
        }
        for title in &self.later_titles {
            if let Err(index) = unwanted.binary_search(title) {
                unwanted.insert(index, *title);
                self.account.omit(OmissionReason::Title, self.row_numbers[*title]);
            }
        }
    }

    fn into_table(self) -> Result<Table, Fault> {
        let names = self.head.names;
        let lacks_names = !self.columns.iter().any(|column| column.is_wanted) && !self.head.is_given;
        let mut columns: Vec<(String, Cells)> =
            names.iter().map(|name| (name.header.clone(), Cells::default())).collect();
        for kept in self.columns {
            columns[kept.position].1 = kept.cells;
        }
        let Account { reading, doubts, omitted } = self.account;
        let mut table = Table::new(Message::verbatim(self.file), columns, self.row_numbers, self.conventions, reading)?;
        table.doubts = doubts;
        table.omitted = omitted;
        table.synonyms = names.into_iter().map(|name| name.synonyms).collect();
        table.may_lack_header = lacks_names;
        Ok(table)
    }
}
