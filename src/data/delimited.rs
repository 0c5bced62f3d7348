//! Text tables: cells set apart by a delimiter, or aligned with spaces.

use std::ops::ControlFlow;

use super::account::Account;
use super::builder::Builder;
use super::head::Naming;
use super::layout::{Row, is_value};
use super::mending::Mender;
use super::separator::{Line, Separator};
use super::table::Table;
use super::{DataSpec, formats, sections};
use crate::cells::column::Conventions;
use crate::diagnostic::{Fault, fault};
use crate::files::decode;
use crate::message::{Message, message};

pub fn read(file: &str, bytes: Vec<u8>, spec: &DataSpec, wanted: &[String]) -> Result<Table, Fault> {
    let may_be_foreign = spec.encoding.is_none() && formats::is_binary(&bytes);
    let blame = |fault| if may_be_foreign { fault!("format-unknown", file = file) } else { fault };
    let (text, encoding) = decode(bytes, spec.encoding.as_deref()).map_err(blame)?;
    let text = without_bare_returns(text);
    let mut account = Account { reading: vec![Message::verbatim(encoding)], ..Account::default() };
    let naming = Naming { wanted, given: spec.header.as_deref() };
    let Some(section) = sections::extract(file, &text, spec.sheet.as_deref(), naming, &mut account)? else {
        return read_text(file, &text, spec, naming, account);
    };
    let naming = Naming { wanted, given: section.names.as_deref() };
    let mut table = read_text(file, &section.text, spec, naming, account)?;
    table.has_sheets = true;
    Ok(table)
}

fn read_text(file: &str, whole: &str, spec: &DataSpec, naming: Naming, mut account: Account) -> Result<Table, Fault> {
    let (declared, text) = split_declaration(whole);
    let separator = match spec.delimiter.as_deref().or(declared) {
        Some(name) => Separator::named(name).ok_or_else(|| fault!("table-bad-delimiter", name = name))?,
        None => Separator::detect(text, naming),
    };
    account.reading.push(separator.reading());
    let opening = separator.opening(text);
    let is_unsettled = spec.delimiter.is_none() && spec.decimal.is_none();
    if separator == Separator::None && naming.given.is_some() && is_unsettled && could_be_pairs(&opening) {
        account.doubts.push(message!("doubt-one-column-or-two", file = file));
    }
    let mender = Mender::new(file, text, separator, &opening, naming, &mut account);
    let mut reader = Reader {
        file,
        naming,
        mender,
        conventions: Conventions { delimiter: separator.delimiter(), ..spec.conventions() },
        account,
        opening: Vec::new(),
        opening_length: opening.len(),
        builder: None,
    };
    let mut failure = None;
    separator.rows(text, &mut |row, line| {
        let Err(fault) = reader.take(row, line) else { return ControlFlow::Continue(()) };
        failure = Some(fault);
        ControlFlow::Break(())
    });
    failure.map_or_else(|| reader.finish(), Err)
}

/// Whether each number of a lone column has a comma, which could as well part two columns.
fn could_be_pairs(rows: &[Row]) -> bool {
    let mut values = rows.iter().map(|row| row.cell(0)).filter(|cell| is_value(cell)).peekable();
    values.peek().is_some() && values.all(|cell| cell.contains(','))
}

/// A carriage return that ends a line by itself becomes a line feed, in place.
fn without_bare_returns(text: String) -> String {
    if text.split('\r').skip(1).all(|after| after.starts_with('\n')) {
        return text;
    }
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
    naming: Naming<'a>,
    mender: Mender<'a>,
    conventions: Conventions,
    /// Until the builder takes it.
    account: Account,
    /// The mended rows, until there are `opening_length` of them.
    opening: Vec<Row>,
    opening_length: usize,
    builder: Option<Builder>,
}

impl Reader<'_> {
    fn take(&mut self, row: &mut Row, line: Line) -> Result<(), Fault> {
        self.mender.mend(row, line)?;
        if let Some(builder) = &mut self.builder {
            return builder.push(row);
        }
        self.opening.push(row.clone());
        if self.opening.len() == self.opening_length {
            self.builder = Some(self.start()?);
        }
        Ok(())
    }

    fn start(&mut self) -> Result<Builder, Fault> {
        Builder::start(self.file, &self.opening, self.naming, self.conventions, std::mem::take(&mut self.account))
    }

    fn finish(mut self) -> Result<Table, Fault> {
        match self.builder {
            Some(builder) => builder.finish(),
            None => self.start()?.finish(),
        }
    }
}
