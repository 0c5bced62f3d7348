//! Reads TOML into items, and explains text that is not TOML.

use std::ops::Range;

use serde_json::Value as Json;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::MOST_VARIABLES;
use super::document::{Content, Item, Source};
use super::numeric::Real;
use crate::diagnostic::{Diagnostic, fault};
use crate::message::{Message, message};
use crate::numeric::sorting;

/// Recovery takes time in proportion to the text, but each diagnostic scans it again.
const MOST_SYNTAX_ERRORS: usize = 200;
/// Whole numbers under this fit an `i64`.
const LARGEST_INTEGER: f64 = 9e18;

impl Source {
    /// Parses this as source number `index`.
    pub fn parse(&self, index: usize) -> Result<Item, Vec<Diagnostic>> {
        let (table, errors) = DeTable::parse_recoverable(&self.text);
        // So many would take seconds to validate before they were counted.
        if let Some(variables) = table.get_ref().get("variables")
            && variables.get_ref().as_table().is_some_and(|all| all.len() > MOST_VARIABLES)
        {
            return Err(vec![self.diagnostic(fault!("scenario-too-many-variables"), variables.span())]);
        }
        if !errors.is_empty() {
            return Err(self.syntax_errors(&errors));
        }
        let root = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        Ok(item(&root, index, 0..0))
    }

    /// At most one a line.
    fn syntax_errors(&self, errors: &[toml::de::Error]) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for error in errors.iter().take(MOST_SYNTAX_ERRORS) {
            let span = error.span().unwrap_or(0..0);
            let remedy = syntax_remedy(self.line_at(span.start), error);
            found.push(self.diagnostic(fault!("toml-invalid", cause = error.message()).hint(remedy), span));
        }
        sorting::sort_by_key(&mut found, |diagnostic| diagnostic.line);
        found.dedup_by_key(|diagnostic| diagnostic.line);
        found
    }

    fn line_at(&self, byte: usize) -> &str {
        let before = &self.text[..self.text.floor_char_boundary(byte)];
        let start = before.rfind('\n').map_or(0, |index| index + 1);
        self.text[start..].lines().next().unwrap_or("")
    }
}

/// For the likeliest cause of an error on this line.
fn syntax_remedy(line: &str, error: &toml::de::Error) -> Message {
    // The parser's errors have no typed kind.
    let is_duplicate = error.message().contains("duplicate");
    let key = line.split('=').next().unwrap_or("");
    if line.contains(['“', '”', '‘', '’', '«', '»']) {
        message!("toml-remedy-curly-quotes")
    } else if is_duplicate {
        message!("toml-remedy-duplicate")
    } else if has_decimal_comma(line) {
        message!("toml-remedy-decimal-comma")
    } else if line.contains('\\') {
        message!("toml-remedy-backslash")
    } else if line.contains(['\u{a0}', '\u{202f}']) {
        message!("toml-remedy-no-break-space")
    } else if !key.is_ascii() {
        message!("toml-remedy-accented-key")
    } else {
        message!("toml-remedy-general")
    }
}

fn has_decimal_comma(line: &str) -> bool {
    line.as_bytes().windows(3).any(|bytes| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']))
}

fn item(spanned: &Spanned<DeValue>, source: usize, key: Range<usize>) -> Item {
    let content = match spanned.get_ref() {
        DeValue::String(text) => Content::Leaf(text.as_ref().into()),
        DeValue::Boolean(flag) => Content::Leaf((*flag).into()),
        DeValue::Datetime(date) => Content::Leaf(date.to_string().into()),
        DeValue::Float(written) => Content::Leaf(float(written.as_str())),
        DeValue::Integer(written) => Content::Leaf(integer(written.as_str(), written.radix())),
        DeValue::Array(values) => {
            Content::Array(values.iter().map(|value| item(value, source, value.span())).collect())
        }
        DeValue::Table(table) => {
            let entries = table.iter().map(|(key, value)| (key.get_ref().to_string(), item(value, source, key.span())));
            Content::Table(entries.collect())
        }
    };
    Item { content, source, key, value: spanned.span() }
}

/// Exact, if it fits 64 bits.
fn integer(digits: &str, radix: u32) -> Json {
    if let Ok(signed) = i64::from_str_radix(digits, radix) {
        signed.into()
    } else if let Ok(unsigned) = u64::from_str_radix(digits, radix) {
        unsigned.into()
    } else {
        float(digits)
    }
}

/// JSON has no infinity or NaN, and its integers must be written as such.
fn float(text: &str) -> Json {
    let value: f64 = text.parse().unwrap_or(f64::NAN);
    match Real::marker(value) {
        Some(marker) => marker.into(),
        None if value.fract() == 0.0 && value.abs() < LARGEST_INTEGER => (value as i64).into(),
        None => value.into(),
    }
}
