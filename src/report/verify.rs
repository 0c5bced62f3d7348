//! What differs between a report on the disk and a fresh one.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value as Json;

use super::{Files, folder};
use crate::results::{Study, describe_point};

const TOLERANCE: f64 = 1e-9;
const MOST_LISTED: usize = 20;

pub fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs())
}

/// With the line ends of any system, and no byte-order mark.
fn read(path: &Path) -> Option<String> {
    let bytes = path.is_file().then(|| std::fs::read(path).ok()).flatten()?;
    Some(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

fn cut(text: &str, from: usize) -> String {
    let start = text.floor_char_boundary(from.saturating_sub(30));
    let end = text.floor_char_boundary(start + 90);
    format!("{}{}{}", if start > 0 { "…" } else { "" }, &text[start..end], if end < text.len() { "…" } else { "" })
}

/// Adds a line for each value that differs below `place`.
pub fn compare_values(place: &str, old: &Json, new: &Json, changes: &mut Vec<String>) {
    match (old, new) {
        (Json::Object(old), Json::Object(new)) => {
            for key in new.keys().chain(old.keys().filter(|key| !new.contains_key(*key))) {
                let place = if place.is_empty() { key.clone() } else { format!("{place}/{key}") };
                match (old.get(key), new.get(key)) {
                    (Some(old), Some(new)) => compare_values(&place, old, new, changes),
                    (old, _) => changes.push(format!("{place} is {}", if old.is_some() { "gone" } else { "new" })),
                }
            }
        }
        (Json::Array(old), Json::Array(new)) if old.len() == new.len() => {
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                let point = serde_json::from_value(new["at"].clone())
                    .map(|at| describe_point(&at))
                    .ok()
                    .filter(|text| !text.is_empty());
                let label = point.or(new["path"].as_str().map(String::from)).unwrap_or_else(|| index.to_string());
                compare_values(&format!("{place}[{label}]"), old, new, changes);
            }
        }
        (Json::Array(old), Json::Array(new)) => {
            changes.push(format!("{place} had {} items, and has {}", old.len(), new.len()))
        }
        _ if old == new => {}
        // A seed or a count is exact, however large.
        _ if (old.is_f64() || new.is_f64()) && old.as_f64().zip(new.as_f64()).is_some_and(|(a, b)| are_close(a, b)) => {
        }
        _ if place.ends_with("/sha256") => {
            changes.push(format!("{}: the file has changed", place.trim_end_matches("/sha256")))
        }
        _ => changes.push(format!("{place} was {}, and is {}", cut(&old.to_string(), 0), cut(&new.to_string(), 0))),
    }
}

fn same_line(old: &str, new: &str) -> bool {
    static PATTERNS: LazyLock<Option<[Regex; 2]>> = LazyLock::new(|| {
        Some([
            Regex::new(r"betaline [0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.]*[0-9A-Za-z])?").ok()?,
            Regex::new(r"[0-9]+\.[0-9]+(e-?[0-9]+)?").ok()?,
        ])
    });
    let close = || {
        let [version, number] = PATTERNS.as_ref()?;
        let [old, new] = [old, new].map(|line| version.replace_all(line, "betaline"));
        let numbers = |line| number.find_iter(line).map(|found| found.as_str().parse().unwrap_or(f64::NAN));
        Some(
            number.split(&old).eq(number.split(&new)) && numbers(&old).zip(numbers(&new)).all(|(a, b)| are_close(a, b)),
        )
    };
    old == new || close() == Some(true)
}

fn compare_texts(old: &str, new: &str) -> Option<String> {
    let (old, new): (Vec<&str>, Vec<&str>) = (old.lines().collect(), new.lines().collect());
    let Some(line) = old.iter().zip(&new).position(|(old, new)| !same_line(old, new)) else {
        return (old.len() != new.len()).then(|| format!("had {} lines, and has {}", old.len(), new.len()));
    };
    let from = old[line].bytes().zip(new[line].bytes()).take_while(|(a, b)| a == b).count();
    Some(format!("line {} was \"{}\", and is \"{}\"", line + 1, cut(old[line], from), cut(new[line], from)))
}

fn shortened(mut lines: Vec<String>, things: &str) -> Vec<String> {
    let more = lines.split_off(lines.len().min(MOST_LISTED)).len();
    lines.extend((more > 0).then(|| format!("and {more} more {things}")));
    lines
}

/// A line for each of `files` that `folder` lacks or holds otherwise, unless it holds it as in `tolerated`.
pub fn changed_files(files: &Files, tolerated: &Files, folder: &Path) -> Vec<String> {
    let change = |(name, new): (&String, &String)| {
        let Some(old) = read(&folder.join(name)) else { return Some(format!("{name} is missing")) };
        let change = compare_texts(&old, new)
            .filter(|_| tolerated.get(name).is_none_or(|text| compare_texts(&old, text).is_some()));
        Some(format!("{name}: {}", change?))
    };
    shortened(files.iter().filter(|(name, _)| *name != "results.json").filter_map(change).collect(), "files")
}

/// The engine that wrote the report in `folder`, if it is not that of `study`.
pub fn other_engine(study: &Study, folder: &Path) -> Option<String> {
    let stored: Json = serde_json::from_str(&read(&folder.join("results.json"))?).ok()?;
    stored["engine"].as_str().filter(|engine| *engine != study.engine).map(|engine| cut(engine, 0))
}

/// Empty if the report in `folder` is that of `study`, whose `files` are freshly rendered.
pub fn changes(study: &Study, files: &Files, folder: &Path) -> Vec<String> {
    let Some(text) = read(&folder.join("results.json")) else {
        return vec![if folder.exists() { "results.json is missing" } else { "there is no report here" }.into()];
    };
    let mut values = Vec::new();
    let mut tolerated = Files::new();
    if text != files["results.json"] {
        match [&text, &files["results.json"]].map(|text| serde_json::from_str::<Json>(text)) {
            [Ok(mut old), Ok(new)] if old.is_object() => {
                old["engine"] = new["engine"].clone();
                compare_values("", &old, &new, &mut values);
                // A number within the tolerance can still round the other way on the page.
                let stored = serde_json::from_value(old).ok().filter(|_| values.is_empty());
                let pages = stored
                    .and_then(|stored| super::render(&Study { templates: study.templates.clone(), ..stored }).ok());
                tolerated = pages.unwrap_or_default();
            }
            _ => values.push("it cannot be read as results".into()),
        }
    }
    // The inputs and the headline figures come first.
    let headline = ["inputs[", "/pf ", "/beta ", "/verdict ", "/status "];
    values.sort_by_key(|line| {
        !headline.iter().any(|key| line.contains(key))
            || ["/elements", "/convergence"].iter().any(|key| line.contains(key))
    });
    let values = shortened(values.into_iter().map(|line| format!("results.json: {line}")).collect(), "values");
    let stale =
        folder::written_in(folder).into_iter().filter(|name| !files.contains_key(name) && folder.join(name).exists());
    [
        values,
        changed_files(files, &tolerated, folder),
        stale.map(|name| format!("{name} is no longer written")).collect(),
    ]
    .concat()
}
