//! Which scenario each report came from, and the removal of the reports whose scenario is gone.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Entry;
use crate::diagnostic::Fault;
use crate::files::relative_path;
use crate::report::folder;

/// Lists each report with the scenario that it came from.
const REGISTER: &str = ".betaline-reports";

/// The register's lines: a report's folder, and its scenario's path from `out`.
pub fn registered(out: &Path) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(out.join(REGISTER)).unwrap_or_default();
    let mut lines = Vec::new();
    for (stem, source) in text.lines().filter_map(|line| line.split_once('\t')) {
        // Anything but a plain name could lead out of the folder.
        if Path::new(stem).file_name().is_some_and(|name| name == stem) {
            lines.push((stem.into(), source.into()));
        }
    }
    lines
}

/// Whether `source`, a path from `out`, lies under `folder`.
fn lies_under(source: &str, folder: &Path, out: &Path) -> bool {
    let folder = relative_path(&folder.canonicalize().unwrap_or_default(), out);
    Path::new(source).strip_prefix(folder).is_ok_and(|rest| !rest.starts_with(".."))
}

/// The reports in `out` that came from a scenario under one of `folders` which no longer exists.
pub fn stale(entries: &[Entry], folders: &[&PathBuf], out: &Path) -> Vec<String> {
    let mut stale = Vec::new();
    for (stem, source) in registered(out) {
        let is_taken = entries.iter().any(|entry| entry.stem.to_lowercase() == stem.to_lowercase());
        if is_taken || out.join(&source).exists() || out.join(&stem).is_symlink() {
            continue;
        }
        if folders.iter().any(|folder| lies_under(&source, folder, out)) {
            stale.push(stem);
        }
    }
    stale
}

/// Removes the `stale` reports, and notes where the new ones came from.
pub fn register(entries: &[Entry], stale: &[String], out: &Path) -> Result<(), Fault> {
    for stem in stale {
        folder::remove(&out.join(stem))?;
    }
    let mut sources = BTreeMap::new();
    for (stem, source) in registered(out) {
        if !stale.contains(&stem) {
            sources.insert(stem, source);
        }
    }
    for entry in entries {
        sources.insert(entry.stem.clone(), relative_path(&entry.scenario, out));
    }
    let mut text = String::new();
    for (stem, source) in sources {
        // A tab or a line end in a name would be read back as something else.
        if !stem.contains(char::is_control) && !source.contains(char::is_control) {
            text += &format!("{stem}\t{source}\n");
        }
    }
    folder::write_file(&out.join(REGISTER), &text)
}

/// Whether a folder's run has written in `out`.
pub fn is_registered(out: &Path) -> bool {
    out.join(REGISTER).is_file()
}
