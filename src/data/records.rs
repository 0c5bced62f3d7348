//! Splits delimited text into cells. Unlike a plain CSV reader, it tells a ditto mark from a quote that opens a cell.

use std::borrow::Cow;

/// The records of a text whose lines end in a line feed.
pub struct Records<'t> {
    text: &'t str,
    delimiter: u8,
    /// Where the next cell starts.
    position: usize,
    /// The number of the line there.
    line: u32,
    /// Those of the record last read.
    pub cells: Vec<Cow<'t, str>>,
    /// Whether in that record a quote that does not close has drawn in later lines.
    pub has_open_quote: bool,
}

impl<'t> Records<'t> {
    pub fn new(text: &'t str, delimiter: u8) -> Self {
        Self { text, delimiter, position: 0, line: 1, cells: Vec::new(), has_open_quote: false }
    }

    /// Reads the next record into `cells`, and gives the number of its first line, and its text.
    pub fn advance(&mut self) -> Option<(u32, &'t str)> {
        let start = self.position;
        let number = self.line;
        if start >= self.text.len() {
            return None;
        }
        let width = self.cells.len();
        self.cells.clear();
        self.has_open_quote = false;
        loop {
            let cell = self.cell(width);
            self.cells.push(cell);
            let end = self.position;
            self.position += 1;
            if self.text.as_bytes().get(end) != Some(&self.delimiter) {
                self.line = self.line.saturating_add(1);
                return Some((number, &self.text[start..end]));
            }
        }
    }

    /// The length of `text` up to its first delimiter or line end.
    fn plain_length(&self, text: &str) -> usize {
        text.bytes().position(|byte| byte == self.delimiter || byte == b'\n').unwrap_or(text.len())
    }

    fn ends_cell(&self, text: &str) -> bool {
        text[..self.plain_length(text)].trim().is_empty()
    }

    /// Reads up to the delimiter or the line end after it. The record before had `width` cells.
    fn cell(&mut self, width: usize) -> Cow<'t, str> {
        let rest = &self.text[self.position..];
        let plain = &rest[..self.plain_length(rest)];
        if let Some(after_quote) = plain.trim_ascii_start().strip_prefix('"') {
            let opening = plain.len() - after_quote.len();
            if !after_quote.trim().is_empty() || !self.is_ditto(&rest[opening..], width) {
                self.position += opening;
                return self.quoted();
            }
        }
        self.position += plain.len();
        Cow::Borrowed(plain)
    }

    /// Reads on from just after an opening quote.
    fn quoted(&mut self) -> Cow<'t, str> {
        let rest = &self.text[self.position..];
        let closing = closing_quote(rest);
        let inner = &rest[..closing.unwrap_or(rest.len())];
        let after = closing.map_or("", |closing| &rest[closing + 1..]);
        let tail = &after[..self.plain_length(after)];
        self.position = self.text.len() - after.len() + tail.len();
        if inner.contains('\n') {
            self.line = self.line.saturating_add(inner.matches('\n').count() as u32);
            self.has_open_quote |=
                if closing.is_some() { !tail.trim().is_empty() } else { inner.trim_end().contains('\n') };
        }
        if inner.contains('"') || !tail.trim().is_empty() {
            Cow::Owned(inner.replace("\"\"", "\"") + tail)
        } else {
            Cow::Borrowed(inner)
        }
    }

    /// Whether a quote that is alone in its cell, before `rest`, opens nothing.
    fn is_ditto(&self, rest: &str, width: usize) -> bool {
        let Some(closing) = closing_quote(rest).filter(|closing| self.ends_cell(&rest[closing + 1..])) else {
            return true;
        };
        let inner = &rest[..closing];
        let last_part = inner.rsplit([char::from(self.delimiter), '\n']).next().unwrap_or("");
        let delimiters = |line: &str| line.bytes().filter(|byte| *byte == self.delimiter).count();
        let mut lines = rest.lines();
        let own_line = lines.next().unwrap_or("");
        let cells_as_ditto = self.cells.len() + 1 + delimiters(own_line);
        if inner.contains('\n') {
            // A cell of several lines may start with a line end, but then the next line is no row like this one.
            let next_is_row = lines.next().is_some_and(|line| delimiters(line) + 1 == cells_as_ditto);
            return !own_line.trim().is_empty() || last_part.trim().is_empty() || next_is_row;
        }
        cells_as_ditto == width || last_part.trim().is_empty() && cells_as_ditto - delimiters(inner) != width
    }
}

/// The position of the first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut start = 0;
    loop {
        let quote = start + text[start..].find('"')?;
        if !text[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        start = quote + 2;
    }
}
