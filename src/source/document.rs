//! A scenario's TOML as a tree in which every key and value knows its file and bytes.

use std::ops::Range;
use std::path::PathBuf;

use indexmap::IndexMap;
use serde_json::Value as Json;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::MOST_VARIABLES;
use super::numeric::Real;
use super::place::{Focus, Place, Problem};
use crate::diagnostic::{Diagnostic, Fault};

pub struct Source {
    /// As shown in messages.
    pub name: String,
    pub folder: PathBuf,
    pub text: String,
}

pub struct Item {
    pub content: Content,
    pub source: usize,
    pub key: Range<usize>,
    pub value: Range<usize>,
}

pub enum Content {
    Leaf(Json),
    Array(Vec<Item>),
    Table(IndexMap<String, Item>),
}

pub struct Document {
    pub sources: Vec<Source>,
    pub root: Item,
}

impl Source {
    pub fn diagnostic(&self, fault: Fault, span: Range<usize>) -> Diagnostic {
        Diagnostic::located(fault, &self.name, &self.text, span)
    }

    /// Parses this as source number `index`.
    pub fn parse(&self, index: usize) -> Result<Item, Vec<Diagnostic>> {
        let (table, errors) = DeTable::parse_recoverable(&self.text);
        // So many would take seconds to validate before they were counted.
        let variables = table.get_ref().get("variables");
        if let Some(many) =
            variables.filter(|found| found.get_ref().as_table().is_some_and(|all| all.len() > MOST_VARIABLES))
        {
            let fault = Fault::new("random variables are limited to 100,000").hint("split the study");
            return Err(vec![self.diagnostic(fault, many.span())]);
        }
        if errors.is_empty() {
            return Ok(Item::new(&Spanned::new(0..0, DeValue::Table(table.into_inner())), index, 0..0));
        }
        // Recovery takes time in proportion, but each diagnostic scans the text.
        let mut found: Vec<_> = errors.iter().take(200).map(|error| self.syntax_error(error)).collect();
        found.sort_by_key(|diagnostic| diagnostic.line);
        found.dedup_by_key(|diagnostic| diagnostic.line);
        Err(found)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Diagnostic {
        let span = error.span().unwrap_or(0..0);
        let start = self.text[..self.text.floor_char_boundary(span.start)].rfind('\n').map_or(0, |index| index + 1);
        let line = self.text[start..].lines().next().unwrap_or("");
        let decimal_comma = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
        let hint = if line.contains(['“', '”', '‘', '’', '«', '»']) {
            "this line has curly quotes, as word processors make them; use straight ones: \"...\""
        } else if error.message().contains("duplicate") {
            "this name is already defined above; remove or rename one of the two"
        } else if line.as_bytes().windows(3).any(decimal_comma) {
            "write decimals with a point: 1.5, not 1,5"
        } else if line.contains('\\') {
            "write paths with `/`; a backslash starts an escape in TOML"
        } else if line.contains(['\u{a0}', '\u{202f}']) {
            "this line has a no-break space; replace it with an ordinary one"
        } else if !line.split('=').next().unwrap_or("").is_ascii() {
            "put a name with accents or Greek letters in quotes, as in \"τ\" = 3"
        } else {
            "a line is `key = value` or `[section]`; text and formulas go in double quotes"
        };
        self.diagnostic(Fault::new(format!("this is not valid TOML: {}", error.message())).hint(hint), span)
    }
}

/// JSON has no infinity or NaN, and its integers must be written as such.
fn number(value: f64) -> Json {
    match Real::marker(value) {
        Some(marker) => marker.into(),
        None if value.fract() == 0.0 && value.abs() < 9e18 => (value as i64).into(),
        None => value.into(),
    }
}

impl Item {
    fn new(spanned: &Spanned<DeValue>, source: usize, key: Range<usize>) -> Self {
        let content = match spanned.get_ref() {
            DeValue::String(text) => Content::Leaf(text.as_ref().into()),
            DeValue::Boolean(flag) => Content::Leaf((*flag).into()),
            DeValue::Datetime(date) => Content::Leaf(date.to_string().into()),
            DeValue::Float(float) => Content::Leaf(number(float.as_str().parse().unwrap_or(f64::NAN))),
            DeValue::Integer(integer) => {
                let digits = integer.as_str();
                let radix = integer.radix();
                let exact = i64::from_str_radix(digits, radix).map(Json::from);
                let exact = exact.or_else(|_| u64::from_str_radix(digits, radix).map(Json::from));
                Content::Leaf(exact.unwrap_or_else(|_| number(digits.parse().unwrap_or(f64::NAN))))
            }
            DeValue::Array(items) => Content::Array(items.iter().map(|x| Self::new(x, source, x.span())).collect()),
            DeValue::Table(table) => {
                let entries =
                    table.iter().map(|(key, x)| (key.get_ref().to_string(), Self::new(x, source, key.span())));
                Content::Table(entries.collect())
            }
        };
        Self { content, source, key, value: spanned.span() }
    }

    pub fn to_json(&self) -> Json {
        match &self.content {
            Content::Leaf(value) => value.clone(),
            Content::Array(items) => items.iter().map(Self::to_json).collect(),
            Content::Table(entries) => entries.iter().map(|(key, item)| (key.clone(), item.to_json())).collect(),
        }
    }

    pub fn child(&self, step: &str) -> Option<&Self> {
        match &self.content {
            Content::Leaf(_) => None,
            Content::Array(items) => items.get(step.parse::<usize>().ok()?),
            Content::Table(entries) => entries.get(step),
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Content::Leaf(value) = &self.content { value.as_str() } else { None }
    }
}

impl Document {
    /// The item at `path`, or the last one on the way there, and whether the whole path was followed.
    fn follow(&self, path: &[String]) -> (&Item, bool) {
        let reached = path.iter().try_fold(&self.root, |item, step| item.child(step).ok_or(item));
        reached.map_or_else(|last| (last, false), |item| (item, true))
    }

    pub fn item(&self, place: Place) -> Option<&Item> {
        let (item, found) = self.follow(&place.path());
        found.then_some(item)
    }

    /// The file in which `place` was written, which may be one that the scenario extends.
    pub fn source_of(&self, place: Place) -> &Source {
        &self.sources[self.follow(&place.path()).0.source]
    }

    /// Diagnostics in the order of the file, one for each spot however many runs meet it.
    pub fn diagnose(&self, problems: Vec<Problem>) -> Vec<Diagnostic> {
        const MOST: usize = 100;
        let mut located: Vec<_> = problems.into_iter().map(|problem| (self.locate(&problem), problem.fault)).collect();
        located.sort_by_key(|((source, span), _)| (*source, span.start));
        let mut seen = std::collections::HashSet::new();
        located.retain(|(spot, fault)| {
            seen.insert((spot.clone(), fault.message.split(" (in the analysis").next().map(String::from)))
        });
        let more = located.split_off(located.len().min(MOST)).len();
        let shown = located.into_iter().map(|((source, span), fault)| self.sources[source].diagnostic(fault, span));
        shown.chain((more > 0).then(|| Fault::new(format!("{more} more mistakes follow these")).into())).collect()
    }

    fn locate(&self, problem: &Problem) -> (usize, Range<usize>) {
        let (item, found) = self.follow(&problem.path);
        let written = self.sources[item.source].text.get(item.value.clone()).unwrap_or("");
        let span = match (&problem.focus, item.text()) {
            // A formula with escapes is not in the file letter for letter, and is underlined whole.
            (Focus::Inside(inside), Some(text)) => match written.get(1..).and_then(|body| body.find(text)) {
                Some(offset) => {
                    item.value.start + 1 + offset + inside.start..item.value.start + 1 + offset + inside.end
                }
                None => item.value.clone(),
            },
            (Focus::Key, _) => item.key.clone(),
            _ if matches!(item.content, Content::Table(_)) && !(found && written.starts_with('{')) => item.key.clone(),
            _ => item.value.clone(),
        };
        (item.source, span)
    }
}
