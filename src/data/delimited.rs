//! Text tables: cells set apart by a delimiter, or aligned with spaces.

use std::ops::ControlFlow;

use super::builder::Builder;
use super::layout::{Row, find_header};
use super::separator::Separator;
use super::table::Table;
use super::{DataSpec, aligned};
use crate::cells::column::Conventions;
use crate::diagnostic::{Fault, fault};
use crate::files::decode;
use crate::message::Message;

pub fn read(file: &str, bytes: Vec<u8>, spec: &DataSpec, wanted: &[String]) -> Result<Table, Fault> {
    let (whole, encoding) = decode(bytes, spec.encoding.as_deref())?;
    let whole = without_bare_returns(whole);
    let (declared, text) = split_declaration(&whole);
    let separator = match spec.delimiter.as_deref().or(declared) {
        Some(name) => Separator::named(name).ok_or_else(|| fault!("table-bad-delimiter", name = name))?,
        None => Separator::detect(text, wanted),
    };

    let opening = separator.opening(text);
    let header = find_header(&opening, wanted).map(|found| opening[found.position].clone()).unwrap_or_default();
    let header_line = text.lines().nth((header.number as usize).saturating_sub(1)).unwrap_or("");
    let mut reader = Reader {
        file,
        wanted,
        separator,
        header,
        header_line,
        conventions: Conventions { delimiter: separator.delimiter(), ..spec.conventions() },
        encoding,
        opening: Vec::new(),
        opening_length: opening.len(),
        builder: None,
    };
    let mut outcome = Ok(());
    separator.rows(text, &mut |row, line| {
        outcome = reader.take(row, line);
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    outcome?;
    reader.finish()
}

/// A carriage return that ends a line by itself becomes a line feed, in place.
fn without_bare_returns(text: String) -> String {
    let mut bytes = text.into_bytes();
    for index in 0..bytes.len() {
        if bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n') {
            bytes[index] = b'\n';
        }
    }
    String::from_utf8(bytes).unwrap_or_default()
}

/// The delimiter that Excel's first line `sep=;` declares, and the rest of the text, in which that line is blank
/// and still counts.
fn split_declaration(text: &str) -> (Option<&str>, &str) {
    const PREFIX: &str = "sep=";
    let first_line = text.lines().next().unwrap_or("");
    if let Some((prefix, rest)) = first_line.trim_matches('"').split_at_checked(PREFIX.len())
        && prefix.eq_ignore_ascii_case(PREFIX)
        && let Some(delimiter) = rest.get(..1)
    {
        return (Some(delimiter), &text[first_line.len()..]);
    }
    (None, text)
}

/// Mends each row, and passes it on to a builder, which starts once it can be given the whole opening.
struct Reader<'a> {
    file: &'a str,
    wanted: &'a [String],
    separator: Separator,
    header: Row,
    header_line: &'a str,
    conventions: Conventions,
    encoding: &'static str,
    /// The mended rows, until there are `opening_length` of them.
    opening: Vec<Row>,
    opening_length: usize,
    builder: Option<Builder>,
}

impl Reader<'_> {
    fn take(&mut self, row: &mut Row, line: &str) -> Result<(), Fault> {
        self.mend(row, line)?;
        if let Some(builder) = &mut self.builder {
            return builder.push(row);
        }
        self.opening.push(row.clone());
        if self.opening.len() == self.opening_length {
            self.builder = Some(self.start()?);
        }
        Ok(())
    }

    fn mend(&self, row: &mut Row, line: &str) -> Result<(), Fault> {
        match self.separator {
            Separator::Spaces(gap) if self.is_ragged(row) => self.realign(row, line, gap),
            Separator::Character(_) if has_open_quote(line) => {
                Err(fault!("table-open-quote", file = self.file, row = row.number))
            }
            _ => Ok(()),
        }
    }

    /// Whether it is a row of data with more or fewer cells than the header.
    fn is_ragged(&self, row: &Row) -> bool {
        row.number > self.header.number && row.cells.len() != self.header.cells.len() && !row.is_comment()
    }

    fn realign(&self, row: &mut Row, line: &str, gap: usize) -> Result<(), Fault> {
        let Some(cells) = aligned::cells_under(self.header_line, gap, line) else {
            let count = row.cells.len();
            let width = self.header.cells.len();
            return Err(fault!(
                "table-row-unaligned",
                file = self.file,
                row = row.number,
                count = count,
                width = width
            ));
        };
        row.set(row.number, cells.iter().map(String::as_str));
        Ok(())
    }

    fn start(&self) -> Result<Builder, Fault> {
        let reading = vec![Message::verbatim(self.encoding), self.separator.reading()];
        Builder::new(self.file, &self.opening, self.wanted, self.conventions, reading)
    }

    fn finish(self) -> Result<Table, Fault> {
        match self.builder {
            Some(builder) => builder.finish(),
            None => self.start()?.finish(),
        }
    }
}

/// Whether a quote that never closes has drawn the following lines into this record.
fn has_open_quote(record: &str) -> bool {
    let quotes = record.bytes().filter(|byte| *byte == b'"').count();
    quotes % 2 == 1 && record.trim_end().contains('\n')
}
