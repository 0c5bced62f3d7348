//! What differs between two trees of JSON, beyond the rounding of their numbers.

use serde_json::{Map, Value as Json};

use super::language::tr;
use crate::results::describe_point;

/// Relative.
const TOLERANCE: f64 = 1e-9;

pub fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs())
}

/// A short stretch of `text` that holds the byte `at`.
pub fn excerpt(text: &str, at: usize) -> String {
    const BYTES_BEFORE: usize = 30;
    const BYTES: usize = 90;
    let start = text.floor_char_boundary(at.saturating_sub(BYTES_BEFORE));
    let end = text.floor_char_boundary(start + BYTES);
    let opening = if start > 0 { "…" } else { "" };
    let closing = if end < text.len() { "…" } else { "" };
    format!("{opening}{}{closing}", &text[start..end])
}

/// One value that differs.
pub struct Change {
    /// As in `analyses/first/runs[t = 17]/pf`.
    pub place: String,
    kind: Kind,
}

enum Kind {
    Added,
    Removed,
    Length { old: usize, new: usize },
    Value { old: String, new: String },
}

impl Change {
    /// One line for the reader.
    pub fn text(&self) -> String {
        let place = &self.place;
        match &self.kind {
            Kind::Added => tr!("change-added", place = place),
            Kind::Removed => tr!("change-removed", place = place),
            Kind::Length { old, new } => tr!("change-of-length", place = place, old = *old, new = *new),
            Kind::Value { old, new } => match place.strip_suffix("/sha256") {
                Some(input) => tr!("change-of-input", place = input),
                None => tr!("change-of-value", place = place, old = old, new = new),
            },
        }
    }
}

/// Each value that differs, in the order of the new tree.
pub fn changes_between(old: &Json, new: &Json) -> Vec<Change> {
    let mut changes = Vec::new();
    compare(String::new(), old, new, &mut changes);
    changes
}

fn compare(place: String, old: &Json, new: &Json, changes: &mut Vec<Change>) {
    match (old, new) {
        (Json::Object(old), Json::Object(new)) => compare_records(&place, old, new, changes),
        (Json::Array(old), Json::Array(new)) if old.len() == new.len() => {
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                compare(format!("{place}[{}]", label(new, index)), old, new, changes);
            }
        }
        (Json::Array(old), Json::Array(new)) => {
            changes.push(Change { place, kind: Kind::Length { old: old.len(), new: new.len() } });
        }
        _ if are_same(old, new) => {}
        _ => {
            let kind = Kind::Value { old: excerpt(&old.to_string(), 0), new: excerpt(&new.to_string(), 0) };
            changes.push(Change { place, kind });
        }
    }
}

fn compare_records(place: &str, old: &Map<String, Json>, new: &Map<String, Json>, changes: &mut Vec<Change>) {
    for key in new.keys().chain(old.keys().filter(|key| !new.contains_key(*key))) {
        let place = if place.is_empty() { key.clone() } else { format!("{place}/{key}") };
        match (old.get(key), new.get(key)) {
            (Some(old), Some(new)) => compare(place, old, new, changes),
            (Some(_), None) => changes.push(Change { place, kind: Kind::Removed }),
            (None, _) => changes.push(Change { place, kind: Kind::Added }),
        }
    }
}

/// An item of a list is known by its point if it is a run, by its path if it is a file, and else by its index.
fn label(item: &Json, index: usize) -> String {
    let point = serde_json::from_value(item["at"].clone()).map(|at| describe_point(&at)).unwrap_or_default();
    if !point.is_empty() {
        return point;
    }
    item["path"].as_str().map_or_else(|| index.to_string(), String::from)
}

fn are_same(old: &Json, new: &Json) -> bool {
    // A seed or a count is exact, however large.
    let has_float = old.is_f64() || new.is_f64();
    old == new || has_float && old.as_f64().zip(new.as_f64()).is_some_and(|(a, b)| are_close(a, b))
}
