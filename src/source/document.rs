//! A scenario's TOML as a tree in which every key and value knows its file and bytes.

use std::collections::HashSet;
use std::ops::Range;
use std::path::PathBuf;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::place::{Focus, Place, Problem};
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::numeric::sorting;

/// Further mistakes are only counted.
pub const MOST_DIAGNOSTICS: usize = 100;

/// One file of a scenario.
pub struct Source {
    /// As shown in messages.
    pub name: String,
    /// From which the paths written in it start.
    pub folder: PathBuf,
    pub text: String,
}

/// A value, and where it was written.
pub struct Item {
    pub content: Content,
    /// A position in the document's sources.
    pub source: usize,
    /// The bytes of its key; in an array, those of the value.
    pub key: Range<usize>,
    pub value: Range<usize>,
}

pub enum Content {
    Leaf(Json),
    Array(Vec<Item>),
    Table(IndexMap<String, Item>),
}

pub struct Document {
    /// The scenario, then those that it extends.
    pub sources: Vec<Source>,
    pub root: Item,
}

/// Some bytes of one source.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Location {
    source: usize,
    span: Range<usize>,
}

impl Source {
    pub fn diagnostic(&self, fault: Fault, span: Range<usize>) -> Diagnostic {
        Diagnostic::located(fault, &self.name, &self.text, span)
    }
}

impl Item {
    pub fn to_json(&self) -> Json {
        match &self.content {
            Content::Leaf(value) => value.clone(),
            Content::Array(items) => items.iter().map(Self::to_json).collect(),
            Content::Table(entries) => entries.iter().map(|(key, item)| (key.clone(), item.to_json())).collect(),
        }
    }

    /// The value under a key of a table, or at an index of an array.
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
        let mut item = &self.root;
        for step in path {
            let Some(child) = item.child(step) else { return (item, false) };
            item = child;
        }
        (item, true)
    }

    pub fn item(&self, place: Place) -> Option<&Item> {
        let (item, found) = self.follow(&place.path());
        found.then_some(item)
    }

    /// The file in which `place` was written, which may be one that the scenario extends.
    pub fn source_of(&self, place: Place) -> &Source {
        let (item, _) = self.follow(&place.path());
        &self.sources[item.source]
    }

    /// Diagnostics in the order of the file, one for each fault at a place however many runs meet it.
    pub fn diagnose(&self, problems: Vec<Problem>) -> Vec<Diagnostic> {
        let mut located: Vec<_> = problems.iter().map(|problem| (self.locate(problem), problem)).collect();
        sorting::sort_by_key(&mut located, |(location, _)| (location.source, location.span.start));
        // The cause alone tells faults apart, since a remedy can quote numbers that change from run to run.
        let mut seen = HashSet::new();
        located.retain(|(location, problem)| seen.insert((location.clone(), problem.fault.message.english())));

        let hidden = located.len().saturating_sub(MOST_DIAGNOSTICS);
        let mut diagnostics = Vec::new();
        for (location, problem) in located.into_iter().take(MOST_DIAGNOSTICS) {
            diagnostics.push(self.sources[location.source].diagnostic(problem.fault_in_run(), location.span));
        }
        if hidden > 0 {
            diagnostics.push(fault!("more-mistakes", count = hidden).into());
        }
        diagnostics
    }

    /// What to underline.
    fn locate(&self, problem: &Problem) -> Location {
        let (item, found) = self.follow(&problem.path);
        let written = self.sources[item.source].text.get(item.value.clone()).unwrap_or("");
        let is_table = matches!(item.content, Content::Table(_));
        let is_whole_inline_table = found && written.starts_with('{');
        let span = match (&problem.focus, item.text()) {
            (Focus::Inside(inside), Some(formula)) => span_in_formula(item, written, formula, inside),
            (Focus::Key, _) => item.key.clone(),
            _ if is_table && !is_whole_inline_table => item.key.clone(),
            _ => item.value.clone(),
        };
        Location { source: item.source, span }
    }
}

/// The bytes of the file that hold those `inside` a `formula`, which is `written` there in quotes.
fn span_in_formula(item: &Item, written: &str, formula: &str, inside: &Range<usize>) -> Range<usize> {
    let Some(offset) = written.get(1..).and_then(|after_quote| after_quote.find(formula)) else {
        // A formula with escapes is not in the file letter for letter, and is underlined whole.
        return item.value.clone();
    };
    let start = item.value.start + 1 + offset;
    start + inside.start..start + inside.end
}
