//! Text tables: cells set apart by a delimiter, or aligned with spaces.

use std::ops::ControlFlow;

use super::layout::{Builder, OPENING_ROWS, Row, find_header};
use super::table::Table;
use super::{DataSpec, aligned};
use crate::cells::column::Conventions;
use crate::diagnostic::Fault;
use crate::files::decode;

#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Character(u8),
    /// Runs of at least this many spaces.
    Spaces(usize),
    /// One column.
    None,
}

impl Separator {
    fn name(self) -> String {
        match self {
            Self::Character(b',') => "commas".into(),
            Self::Character(b';') => "semicolons".into(),
            Self::Character(b'\t') => "tabs".into(),
            Self::Character(other) => format!("delimiter {}", other as char),
            Self::Spaces(_) => "aligned spaces".into(),
            Self::None => "one column".into(),
        }
    }

    fn named(text: &str) -> Option<Self> {
        match text.as_bytes() {
            b" " | b"space" => Some(Self::Spaces(1)),
            b"tab" | b"\\t" => Some(Self::Character(b'\t')),
            [character] => Some(Self::Character(*character)),
            _ => None,
        }
    }

    /// Hands each row that is not empty to `visit`, with its line. Lines end in a line feed.
    fn rows(self, text: &str, mut visit: impl FnMut(&mut Row, &str) -> ControlFlow<()>) {
        let mut row = Row::default();
        let delimiter = match self {
            Self::Character(delimiter) => delimiter,
            Self::None => 0,
            Self::Spaces(gap) => {
                for (number, line) in (1..).zip(text.lines()) {
                    row.set(number, aligned::words(line, gap).into_iter().map(|word| word.text));
                    if !row.cells.is_empty() && visit(&mut row, line).is_break() {
                        return;
                    }
                }
                return;
            }
        };
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        let mut counted = 0;
        let mut number = 1;
        while reader.read_record(&mut record).unwrap_or(false) {
            // A record's position lies before the empty lines that the reader skipped.
            let start = record.position().map_or(counted, |position| position.byte() as usize);
            let start = start + text.as_bytes()[start..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
            number += text.as_bytes()[counted..start].iter().filter(|byte| **byte == b'\n').count() as u32;
            counted = start;
            row.set(number, record.iter());
            if !row.cells.is_empty()
                && visit(&mut row, text.get(start..reader.position().byte() as usize).unwrap_or("")).is_break()
            {
                return;
            }
        }
    }

    fn opening(self, text: &str) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut plain = 0;
        self.rows(text, |row, _| {
            plain += usize::from(!row.is_comment());
            rows.push(row.clone());
            if plain == OPENING_ROWS || rows.len() > 100 * OPENING_ROWS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        rows
    }
}

/// The separator that finds most of the wanted names, and then the one under which rows best fit their header.
/// Among equals a semicolon or a tab wins over a comma, which may be a decimal mark.
fn detect(text: &str, wanted: &[String]) -> Separator {
    let text = &text[..text.floor_char_boundary(1 << 20)];
    let rank = |separator: &Separator| {
        let rows = separator.opening(text);
        let (header, matches) = find_header(&rows, wanted)?;
        let width = rows[header].cells.len();
        let body = rows[header + 1..].iter().filter(|row| !row.is_comment());
        let share = |test: &dyn Fn(usize) -> bool| {
            10 * body.clone().filter(|row| test(row.cells.len())).count() / body.clone().count().max(1)
        };
        let is_table = width > 1 && share(&|cells| cells > 1) >= 3 || *separator == Separator::None;
        let is_delimited = width > 1 && matches!(separator, Separator::Character(_));
        Some((matches, is_table, is_delimited, width > 1, share(&|cells| cells == width)))
    };
    let [tab, semicolon, bar, comma] = [b'\t', b';', b'|', b','].map(Separator::Character);
    [Separator::None, Separator::Spaces(1), Separator::Spaces(2), comma, bar, semicolon, tab]
        .into_iter()
        .max_by_key(rank)
        .unwrap_or(comma)
}

pub fn read(file: &str, bytes: Vec<u8>, spec: &DataSpec, wanted: &[String]) -> Result<Table, Fault> {
    let (text, encoding) = decode(bytes, spec.encoding.as_deref())?;
    let mut bytes = text.into_bytes();
    for index in 0..bytes.len() {
        if bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n') {
            bytes[index] = b'\n';
        }
    }
    let whole = String::from_utf8(bytes).unwrap_or_default();
    // Excel's first line `sep=;` is blanked, and still counts as a line.
    let first_line = whole.lines().next().unwrap_or("");
    let declared = first_line
        .trim_matches('"')
        .get(..5)
        .filter(|start| start[..start.floor_char_boundary(4)].eq_ignore_ascii_case("sep="));
    let text = &whole[declared.map_or(0, |_| first_line.len())..];
    let separator = match spec.delimiter.as_deref().or(declared.map(|start| &start[4..])) {
        Some(name) => Separator::named(name).ok_or_else(|| {
            Fault::new(format!("`{name}` cannot be a delimiter")).hint("give one character, \"tab\" or \"space\"")
        })?,
        None => detect(text, wanted),
    };

    let mut opening = separator.opening(text);
    let header = find_header(&opening, wanted).map(|(position, _)| opening[position].clone()).unwrap_or_default();
    let header_line = text.lines().nth((header.number as usize).saturating_sub(1)).unwrap_or("");
    let mend = |row: &mut Row, line: &str| match separator {
        Separator::Spaces(gap)
            if row.number > header.number && row.cells.len() != header.cells.len() && !row.is_comment() =>
        {
            aligned::place_under(header_line, gap, line, row).ok_or_else(|| {
                let message = format!(
                    "{file}, row {}: {} cells, not aligned with the header's {}",
                    row.number,
                    row.cells.len(),
                    header.cells.len()
                );
                Fault::new(message).hint("align the columns, or save the table with a delimiter")
            })
        }
        Separator::Character(_)
            if line.bytes().filter(|byte| *byte == b'"').count() % 2 == 1 && line.trim_end().contains('\n') =>
        {
            Err(Fault::new(format!("{file}, row {}: a quote opens and never closes", row.number))
                .hint("close or remove it"))
        }
        _ => Ok(()),
    };
    let delimiter = if let Separator::Character(delimiter) = separator { Some(delimiter) } else { None };
    let conventions = Conventions { delimiter, ..spec.conventions() };
    let start = |rows: &[Row]| Builder::new(file, rows, wanted, conventions, vec![encoding.into(), separator.name()]);
    let count = std::mem::take(&mut opening).len();
    let mut builder = None::<Builder>;
    let mut outcome = Ok(());
    separator.rows(text, |row, line| {
        outcome = mend(row, line).and_then(|()| match &mut builder {
            Some(builder) => builder.push(row),
            None => {
                opening.push(row.clone());
                builder = (opening.len() == count).then(|| start(&opening)).transpose()?;
                Ok(())
            }
        });
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    outcome.and_then(|()| builder.map_or_else(|| start(&opening), Ok))?.finish()
}
