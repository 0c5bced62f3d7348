//! `extends`: reads a scenario with those that it starts from, and lays them over one another.

use std::path::Path;

use super::SECTIONS;
use crate::diagnostic::{Diagnostic, Fault};
use crate::files::Files;
use crate::source::document::{Content, Document, Item, Source};

const LONGEST_CHAIN: usize = 16;
const LARGEST_FILE: u64 = 16 << 20;
/// The keys that say what an entry is. An override with one replaces the entry; without, it amends it.
const DEFINING_KEYS: [&str; 11] =
    ["law", "fit", "kind", "method", "g", "any", "all", "file", "values", "formula", "value"];

fn read(path: &Path, files: &mut Files) -> Result<Source, Fault> {
    let text = files.read_text(path, LARGEST_FILE, "a scenario file is limited to 16 MB")?;
    let folder = path.parent().unwrap_or(Path::new("")).to_path_buf();
    Ok(Source { name: path.display().to_string(), folder, text })
}

pub fn read_chain(path: &Path, files: &mut Files) -> Result<Document, Vec<Diagnostic>> {
    let mut sources = vec![read(path, files).map_err(|fault| vec![fault.into()])?];
    let mut root = sources[0].parse(0)?;
    let mut visited = vec![path.canonicalize().ok()];
    let link = |item: &Item| item.child("extends").and_then(|base| Some((base.text()?.to_owned(), base.value.clone())));
    let mut next = link(&root);
    while let Some((name, span)) = next {
        let child = &sources[sources.len() - 1];
        let base_path = child.folder.join(&name);
        let base = if visited.contains(&base_path.canonicalize().ok()) {
            Err(Fault::new(format!("`{name}` extends itself, directly or not")).hint("remove one `extends`"))
        } else if sources.len() > LONGEST_CHAIN {
            Err(Fault::new(format!("a chain of `extends` is limited to {LONGEST_CHAIN}")).hint("merge some files"))
        } else {
            read(&base_path, files)
        };
        let base = base.map_err(|fault| vec![child.diagnostic(fault, span)])?;
        let base_root = base.parse(sources.len())?;
        next = link(&base_root);
        root = lay_over(base_root, root, 0, "");
        visited.push(base_path.canonicalize().ok());
        sources.push(base);
    }
    Ok(Document { sources, root })
}

/// The two variables of a correlation, in either order.
fn pair(correlation: &Item) -> Option<[&str; 2]> {
    let between = correlation.child("between")?;
    let mut names = [between.child("0")?.text()?, between.child("1")?.text()?];
    names.sort_unstable();
    Some(names)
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
        (Content::Table(mut merged), Content::Table(entries)) if amends => {
            for (key, item) in std::mem::take(entries) {
                match merged.get_mut(&key) {
                    Some(slot) => {
                        let empty = Item { content: Content::Array(Vec::new()), source: 0, key: 0..0, value: 0..0 };
                        *slot = lay_over(std::mem::replace(slot, empty), item, depth + 1, &key);
                    }
                    None => drop(merged.insert(key, item)),
                }
            }
            *entries = merged;
        }
        (Content::Array(mut inherited), Content::Array(own)) if depth == 1 && key == "correlations" => {
            inherited.retain(|old| !own.iter().any(|new| pair(new) == pair(old)));
            own.splice(..0, inherited);
        }
        _ => {}
    }
    over
}
