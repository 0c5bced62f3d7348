//! `extends`: reads a scenario with those that it starts from, and lays them over one another.

use std::ops::Range;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{SECTIONS, restated};
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::files::Files;
use crate::message::Key;
use crate::source::document::{Content, Document, Item, Source};

const LONGEST_CHAIN: usize = 16;
/// In bytes.
const LARGEST_FILE: u64 = 16 << 20;
const SIZE_LIMIT: Key = Key("scenario-size-limit");
/// The keys that say what an entry is. An override with one replaces the entry; without, it amends it.
const DEFINING_KEYS: [&str; 11] =
    ["law", "fit", "kind", "method", "g", "any", "all", "file", "values", "formula", "value"];

/// The scenario at `path`, or else the `text` that stands for it, laid over all those that it extends.
pub fn read_chain(path: &Path, text: Option<&str>, files: &mut Files) -> Result<Document, Vec<Diagnostic>> {
    let top = match text {
        Some(text) => adopt(path, text, files),
        None => read(path, files),
    };
    let mut sources = vec![top.map_err(|fault| vec![fault.into()])?];
    let mut root = sources[0].parse(0)?;
    let mut visited: Vec<PathBuf> = Vec::new();
    note_visit(path, &mut visited);
    let mut next = base_of(&root);
    let mut inherited_units = Vec::new();
    while let Some((name, span)) = next {
        let child = &sources[sources.len() - 1];
        let base_path = child.folder.join(&name);
        let base = if !note_visit(&base_path, &mut visited) {
            Err(fault!("scenario-extends-itself", name = &name))
        } else if sources.len() > LONGEST_CHAIN {
            Err(fault!("scenario-chain-too-long", most = LONGEST_CHAIN))
        } else {
            read(&base_path, files)
        };
        let base = base.map_err(|fault| vec![child.diagnostic(fault, span)])?;
        let base_root = base.parse(sources.len())?;
        next = base_of(&base_root);
        inherited_units.extend(restated::inherited_units(&base_root));
        root = lay_over(base_root, root, 0, "");
        sources.push(base);
    }
    let document = Document { sources, root };
    restated::check(&document, &inherited_units)?;
    Ok(document)
}

/// Whether this is the first visit to the file. One that does not exist cannot close a cycle.
fn note_visit(path: &Path, visited: &mut Vec<PathBuf>) -> bool {
    let Ok(real) = path.canonicalize() else { return true };
    let is_first = !visited.contains(&real);
    visited.push(real);
    is_first
}

fn read(path: &Path, files: &mut Files) -> Result<Source, Fault> {
    Ok(source(path, files.read_text(path, LARGEST_FILE, SIZE_LIMIT)?))
}

fn adopt(path: &Path, text: &str, files: &mut Files) -> Result<Source, Fault> {
    if text.len() as u64 > LARGEST_FILE {
        return Err(fault!("file-too-large", path = path.display().to_string(), limit = SIZE_LIMIT));
    }
    Ok(source(path, files.adopt(path, text)))
}

fn source(path: &Path, text: String) -> Source {
    let folder = path.parent().unwrap_or(Path::new("")).to_path_buf();
    Source { name: path.display().to_string(), folder, text }
}

/// The path that a scenario `extends`, and where that is written.
fn base_of(root: &Item) -> Option<(String, Range<usize>)> {
    let base = root.child("extends")?;
    Some((base.text()?.to_owned(), base.value.clone()))
}

/// `depth` is 0 for the file, 1 for a section and 2 for an entry.
fn lay_over(base: Item, mut over: Item, depth: usize, key: &str) -> Item {
    let amends = match depth {
        0 => true,
        1 => SECTIONS.contains(&key) || key == "report",
        2 => !DEFINING_KEYS.iter().any(|key| over.child(key).is_some()),
        _ => false,
    };
    match (base.content, &mut over.content) {
        (Content::Table(inherited), Content::Table(own)) if amends => {
            *own = amend(inherited, std::mem::take(own), depth + 1);
        }
        (Content::Array(mut inherited), Content::Array(own)) if depth == 1 && key == "correlations" => {
            inherited.retain(|old| !own.iter().any(|new| pair(new) == pair(old)));
            own.splice(..0, inherited);
        }
        _ => {}
    }
    over
}

/// Inherited keys keep their positions, and new ones follow them. `depth` is that of the keys.
fn amend(mut merged: IndexMap<String, Item>, own: IndexMap<String, Item>, depth: usize) -> IndexMap<String, Item> {
    for (key, item) in own {
        if let Some(slot) = merged.get_mut(&key) {
            let placeholder = Item { content: Content::Array(Vec::new()), source: 0, key: 0..0, value: 0..0 };
            let inherited = std::mem::replace(slot, placeholder);
            *slot = lay_over(inherited, item, depth, &key);
        } else {
            merged.insert(key, item);
        }
    }
    merged
}

/// The two variables of a correlation, in either order.
fn pair(correlation: &Item) -> Option<[&str; 2]> {
    let between = correlation.child("between")?;
    let one = between.child("0")?.text()?;
    let other = between.child("1")?.text()?;
    Some([one.min(other), one.max(other)])
}
