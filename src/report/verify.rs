//! What differs between a report on the disk and a fresh one.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value as Json;

use super::changes::{Change, are_close, changes_between, excerpt};
use super::language::tr;
use super::{Files, folder, render};
use crate::files::decode;
use crate::results::Study;

const RESULTS: &str = "results.json";
/// Of values, and again of files.
const MOST_LISTED: usize = 20;

/// In any encoding, and with the line ends of any system.
fn read(path: &Path) -> Option<String> {
    if !path.is_file() {
        return None;
    }
    let text = match decode(std::fs::read(path).ok()?, None) {
        Ok((text, _)) => text,
        // A damaged file is not a missing one: it is compared as far as it can be read.
        Err(_) => String::from_utf8_lossy(&std::fs::read(path).ok()?).into_owned(),
    };
    Some(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// What may differ in a line that is still the same.
struct Patterns {
    version: Regex,
    number: Regex,
}

impl Patterns {
    fn new() -> Option<Self> {
        Some(Self {
            version: Regex::new(r"betaline [0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.]*[0-9A-Za-z])?").ok()?,
            number: Regex::new(r"[0-9]+\.[0-9]+(e-?[0-9]+)?").ok()?,
        })
    }

    fn numbers(&self, line: &str) -> Vec<f64> {
        self.number.find_iter(line).map(|found| found.as_str().parse().unwrap_or(f64::NAN)).collect()
    }

    fn are_alike(&self, old: &str, new: &str) -> bool {
        let old = self.version.replace_all(old, "betaline");
        let new = self.version.replace_all(new, "betaline");
        let has_same_words = self.number.split(&old).eq(self.number.split(&new));
        has_same_words && self.numbers(&old).into_iter().zip(self.numbers(&new)).all(|(a, b)| are_close(a, b))
    }
}

fn same_line(old: &str, new: &str) -> bool {
    static PATTERNS: LazyLock<Option<Patterns>> = LazyLock::new(Patterns::new);
    old == new || PATTERNS.as_ref().is_some_and(|patterns| patterns.are_alike(old, new))
}

/// The first thing that differs.
fn compare_texts(old: &str, new: &str) -> Option<String> {
    for (index, (old, new)) in old.lines().zip(new.lines()).enumerate() {
        if !same_line(old, new) {
            let at = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
            return Some(tr!("verify-line-differs", line = index + 1, old = excerpt(old, at), new = excerpt(new, at)));
        }
    }
    let old_lines = old.lines().count();
    let new_lines = new.lines().count();
    (old_lines != new_lines).then(|| tr!("verify-line-count-differs", old = old_lines, new = new_lines))
}

fn in_file(name: &str, change: String) -> String {
    tr!("verify-in-file", file = name, change = change)
}

fn missing(name: &str) -> String {
    tr!("verify-file-missing", file = name)
}

fn changed_file(name: &str, fresh: &str, tolerated: &Files, folder: &Path) -> Option<String> {
    let Some(old) = read(&folder.join(name)) else { return Some(missing(name)) };
    let change = compare_texts(&old, fresh)?;
    let is_tolerated = tolerated.get(name).is_some_and(|text| compare_texts(&old, text).is_none());
    (!is_tolerated).then(|| in_file(name, change))
}

/// A line for each of `files` that `folder` lacks or holds otherwise, unless it holds it as in `tolerated`.
pub fn changed_files(files: &Files, tolerated: &Files, folder: &Path) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, fresh) in files.iter().filter(|(name, _)| *name != RESULTS) {
        if let Some(line) = changed_file(name, fresh, tolerated, folder) {
            lines.push(line);
        }
    }
    if lines.len() > MOST_LISTED {
        let more = lines.len() - MOST_LISTED;
        lines.truncate(MOST_LISTED);
        lines.push(tr!("verify-more-files", count = more));
    }
    lines
}

/// The engine that wrote the report in `folder`, if it is not that of `study`.
pub fn other_engine(study: &Study, folder: &Path) -> Option<String> {
    let stored: Json = serde_json::from_str(&read(&folder.join(RESULTS))?).ok()?;
    let engine = stored["engine"].as_str()?;
    (engine != study.engine).then(|| excerpt(engine, 0))
}

/// The results in `text`, less their translations, which only word again what the rest holds.
fn parse_results(text: &str) -> Option<Json> {
    let mut results: Json = serde_json::from_str(text).ok()?;
    results.as_object_mut()?.retain(|key, _| key != "translations");
    Some(results)
}

/// An input, or a figure that the report's answer shows.
fn is_headline(change: &Change) -> bool {
    let place = &change.place;
    let is_figure = ["/pf", "/beta", "/verdict", "/status"].iter().any(|key| place.ends_with(key));
    let is_detail = ["/elements", "/convergence"].iter().any(|key| place.contains(key));
    (place.contains("inputs[") || is_figure) && !is_detail
}

/// A line for each of the first changes, with the headlines before the others.
fn value_lines(changes: &[Change]) -> Vec<String> {
    let headlines = changes.iter().filter(|change| is_headline(change));
    let others = changes.iter().filter(|change| !is_headline(change));
    let mut lines = Vec::new();
    for change in headlines.chain(others).take(MOST_LISTED) {
        lines.push(in_file(RESULTS, change.text()));
    }
    if changes.len() > MOST_LISTED {
        lines.push(tr!("verify-more-values", count = changes.len() - MOST_LISTED));
    }
    lines
}

/// What the stored results show against the fresh ones.
#[derive(Default)]
struct Comparison {
    lines: Vec<String>,
    /// The report of the stored results, if they pass: a number within the tolerance can still round the other way.
    tolerated: Files,
}

fn compare_results(stored: &str, fresh: &str, study: &Study) -> Comparison {
    if stored == fresh {
        return Comparison::default();
    }
    let (Some(mut old), Some(new)) = (parse_results(stored), parse_results(fresh)) else {
        return Comparison { lines: vec![in_file(RESULTS, tr!("verify-not-results"))], ..Comparison::default() };
    };
    old["engine"] = new["engine"].clone();
    let changes = changes_between(&old, &new);
    let tolerated = if changes.is_empty() { report_of(old, study) } else { None };
    Comparison { lines: value_lines(&changes), tolerated: tolerated.unwrap_or_default() }
}

/// With the templates and the translations of `study`.
fn report_of(results: Json, study: &Study) -> Option<Files> {
    let mut stored: Study = serde_json::from_value(results).ok()?;
    stored.templates.clone_from(&study.templates);
    stored.translations.clone_from(&study.translations);
    render(&stored).ok()
}

/// Empty if the report in `folder` is that of `study`, whose `files` are freshly rendered.
pub fn changes(study: &Study, files: &Files, folder: &Path) -> Vec<String> {
    let Some(stored) = read(&folder.join(RESULTS)) else {
        return vec![if folder.exists() { missing(RESULTS) } else { tr!("verify-no-report") }];
    };
    let Comparison { mut lines, tolerated } = compare_results(&stored, &files[RESULTS], study);
    lines.extend(changed_files(files, &tolerated, folder));
    for name in folder::written_in(folder) {
        if !files.contains_key(&name) && folder.join(&name).exists() {
            lines.push(tr!("verify-no-longer-written", file = name));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_saved_as_utf16_is_unchanged() {
        let folder = tempfile::tempdir().unwrap();
        let bytes: Vec<u8> = "\u{feff}β = 3.8\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        std::fs::write(folder.path().join("report.md"), bytes).unwrap();
        let changes = |text: &str| {
            let files = Files::from([("report.md".into(), text.into())]);
            changed_files(&files, &Files::new(), folder.path())
        };
        assert!(changes("β = 3.8\n").is_empty());
        assert_eq!(changes("β = 3.9\n"), ["report.md: line 1 was \"β = 3.8\", and is \"β = 3.9\""]);
    }

    #[test]
    fn translations_are_not_compared() {
        assert_eq!(parse_results(r#"{"seed": 1, "translations": {"a": "b"}}"#), parse_results(r#"{"seed": 1}"#));
    }
}
