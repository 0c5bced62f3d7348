//! Puts each cell of a text table in its column, where splitting its line does not.

use super::account::Account;
use super::aligned;
use super::head::{Naming, first_of_data};
use super::heading::find_header;
use super::layout::{Row, is_text, is_value, usual_width};
use super::separator::{Line, Separator};
use super::statistics::Label;
use crate::diagnostic::{Fault, fault};
use crate::message::message;

/// What the header needs in order to stand above its columns.
#[derive(Clone, Copy, PartialEq)]
enum Shift {
    None,
    /// R gives its column of row names no header.
    Right,
    /// In `# x y z`, the sign is no name.
    Left,
}

pub struct Mender<'a> {
    file: &'a str,
    separator: Separator,
    /// The number and the text of the line that shows the columns: the header, or without one a full row of data.
    model_number: u32,
    model: &'a str,
    /// The number of the first line that must fit them.
    first_number: u32,
    width: usize,
    shift: Shift,
    is_headerless: bool,
}

fn line_of<'t>(text: &'t str, row: &Row) -> &'t str {
    text.lines().nth((row.number as usize).saturating_sub(1)).unwrap_or("")
}

impl<'a> Mender<'a> {
    pub fn new(
        file: &'a str,
        text: &'a str,
        separator: Separator,
        opening: &[Row],
        naming: Naming,
        account: &mut Account,
    ) -> Self {
        let mut mender = Self {
            file,
            separator,
            model_number: 0,
            model: "",
            first_number: u32::MAX,
            width: 0,
            shift: Shift::None,
            is_headerless: false,
        };
        let Some(header) = find_header(opening, naming.wanted) else { return mender };
        if let Some(names) = naming.instead_of(&header, opening) {
            let body = &opening[first_of_data(opening).unwrap_or(opening.len())..];
            let full = body.iter().find(|row| row.cells.len() == names.len()).or(body.first());
            mender.is_headerless = true;
            if let Some(full) = full {
                mender.follow(text, full, body[0].number);
            }
        } else if header.wanted_names > 0 || first_of_data(opening).is_none_or(|first| first > header.position) {
            let row = &opening[header.position];
            mender.follow(text, row, row.number.saturating_add(1));
            mender.align_header(text, row, &opening[header.position + 1..], account);
            if let Some(upper) = opening[..header.position].last() {
                mender.prefer_upper_row(text, upper, &opening[header.position + 1..]);
            }
            // Without any wanted name this may be a title, and the columns that are missing say more than its width.
            if header.wanted_names == 0 && !naming.wanted.is_empty() && header.rows.len() == 1 {
                mender.first_number = u32::MAX;
            }
        }
        mender
    }

    fn follow(&mut self, text: &'a str, model: &Row, first_number: u32) {
        self.model_number = model.number;
        self.model = line_of(text, model);
        self.width = model.cells.len();
        self.first_number = first_number;
    }

    fn align_header(&mut self, text: &str, header: &Row, body: &[Row], account: &mut Account) {
        let usual = usual_width(body);
        if header.cell(0) == "#" && self.separator.delimiter().is_none() && usual + 1 == self.width {
            self.shift = Shift::Left;
            self.width = usual;
        }
        let Some(first) = body.first().filter(|first| usual == self.width + 1 && first.cells.len() == usual) else {
            return;
        };
        // A comma between decimals also gives each row one cell more.
        let is_counted = self.separator != Separator::Character(b',')
            && body.iter().zip(1..).all(|(row, count)| row.cell(0).parse() == Ok(count));
        let is_quoted = self.model.starts_with('"') && line_of(text, first).starts_with('"');
        if !is_counted && !is_quoted {
            return;
        }
        self.shift = Shift::Right;
        self.width = usual;
        account.reading.push(message!("reading-row-names"));
        if !is_quoted && !self.model.starts_with(' ') {
            account.doubts.push(message!("doubt-row-names", file = self.file));
        }
    }

    /// In a table laid out with spaces, a header's lower row may skip columns that its `upper` one has.
    fn prefer_upper_row(&mut self, text: &'a str, upper: &Row, body: &[Row]) {
        let Separator::Spaces(gap) = self.separator else { return };
        let is_fuller = upper.cells.len() == usual_width(body) && upper.cells.len() > self.width;
        let is_aligned = aligned::cells_under(line_of(text, upper), gap, self.model).is_some();
        if is_fuller && is_aligned && !upper.has_values() && !upper.is_comment() {
            self.follow(text, upper, upper.number.saturating_add(1));
        }
    }

    pub fn mend(&self, row: &mut Row, line: Line) -> Result<(), Fault> {
        if line.has_open_quote {
            return Err(fault!("table-open-quote", file = self.file, row = row.number));
        }
        if row.number == self.model_number {
            match self.shift {
                Shift::None => {}
                Shift::Right => row.cells.insert(0, String::new()),
                Shift::Left => _ = row.cells.remove(0),
            }
            return Ok(());
        }
        let Separator::Spaces(gap) = self.separator else { return Ok(()) };
        if row.cells.len() == self.width || row.is_comment_in_table(self.width) {
            return Ok(());
        }
        let cells = if row.number >= self.first_number {
            self.realigned(row, line.text, gap).ok_or_else(|| self.unaligned(row))?
        } else if row.number.saturating_add(1) == self.model_number && !self.is_headerless {
            // It may be the header's upper row, whose words must not land above the wrong columns.
            self.under_model(line.text, gap).unwrap_or_else(|| vec![line.text.into()])
        } else {
            return Ok(());
        };
        row.set(row.number, cells.iter().map(String::as_str));
        Ok(())
    }

    fn under_model(&self, line: &str, gap: usize) -> Option<Vec<String>> {
        aligned::cells_under(self.model, gap, line).filter(|_| self.shift == Shift::None)
    }

    /// The cells of a row that has more or fewer words than there are columns.
    fn realigned(&self, row: &Row, line: &str, gap: usize) -> Option<Vec<String>> {
        let is_note = row.cell(0).ends_with(':') || row.cell(1) == ":" || row.cell(0).starts_with('*');
        let as_note = || is_note.then(|| vec![line.into()]).filter(|_| is_text(row.cell(0)) && is_text(row.cell(1)));
        self.under_model(line, gap).or_else(|| self.as_statistic(row)).or_else(as_note)
    }

    /// The cells of a row such as `Std Dev 111.0`, whose label may have spaces.
    fn as_statistic(&self, row: &Row) -> Option<Vec<String>> {
        let words = row.cells.iter().take_while(|cell| is_text(cell)).count();
        let (label, values) = row.cells.split_at(words);
        let label = label.join(" ");
        let is_statistic = Label::of(&label, &[])?.is_exact && values.iter().all(|cell| is_value(cell));
        let gaps = self.width.checked_sub(values.len() + 1).filter(|_| is_statistic)?;
        let mut cells = vec![label];
        cells.resize(1 + gaps, String::new());
        cells.extend_from_slice(values);
        Some(cells)
    }

    fn unaligned(&self, row: &Row) -> Fault {
        let count = row.cells.len();
        fault!("table-row-unaligned", file = self.file, row = row.number, count = count, width = self.width)
    }
}
