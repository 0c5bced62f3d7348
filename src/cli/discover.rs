//! From the paths on the command line to checked scenarios.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::refusal;
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::message::{Joint, listed};
use crate::numeric::sorting;
use crate::scenario::SECTIONS;
use crate::study::{Options, Plan};

/// Whether a TOML file met in a folder is a study to run, and not a base for others or another program's file.
/// One that cannot be read is taken, so that its mistake is reported.
fn is_study(path: &Path) -> bool {
    /// A larger file is not read twice.
    const LARGEST_READ: u64 = 1 << 20;
    if !path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() < LARGEST_READ) {
        return true;
    }
    let table = std::fs::read_to_string(path).ok().and_then(|text| text.parse::<toml::Table>().ok());
    let Some(table) = table else { return true };
    let is_section = |key: &String| SECTIONS.contains(&key.as_str()) || key == "correlations";
    let has_stray_section = table.iter().any(|(key, value)| value.is_table() && !is_section(key));
    let has_format = table.get("format").is_some_and(|format| !format.is_table());
    let is_ours = has_format || table.contains_key("limit_states");
    table.contains_key("analyses") || is_ours && (table.contains_key("extends") || has_stray_section)
}

fn search(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), Fault> {
    let entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| {
        fault!("run-folder-unreadable", path = folder.display().to_string(), error = error.to_string())
    })?;
    sorting::sort_by_key(&mut entries, std::fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        let path = entry.path();
        // Links to folders are not followed, since they can loop.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) && is_study(&path) {
            found.push(path);
        }
    }
    Ok(())
}

/// The files called `name` in the folders below `folder`, less those that are hidden, linked or unreadable.
fn namesakes(name: &OsStr, folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        if is_hidden || !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            continue;
        }
        let candidate = entry.path().join(name);
        if candidate.is_file() {
            found.push(candidate.strip_prefix(".").unwrap_or(&candidate).into());
        }
        namesakes(name, &entry.path(), found);
    }
}

/// The path as it is, unless it is a bare name that is not here: then the one file of that name below.
pub fn located(path: &Path) -> Result<PathBuf, Fault> {
    let bare = path.strip_prefix(".").unwrap_or(path);
    let Some(name) = bare.file_name().filter(|name| Path::new(name) == bare && !path.exists()) else {
        return Ok(path.into());
    };
    let mut found = Vec::new();
    namesakes(name, Path::new("."), &mut found);
    sorting::sort_by(&mut found, Ord::cmp);
    let name = bare.display().to_string();
    match &found[..] {
        [] => Err(fault!("search-none", name = name)),
        [only] => Ok(only.clone()),
        several => {
            let paths = listed(several.iter().map(|path| path.display().to_string()), Joint::And);
            Err(fault!("search-several", name = name, paths = paths))
        }
    }
}

/// The scenario files that `paths` name, each once.
pub fn scenarios(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Vec<Diagnostic>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        search(path, &mut files).map_err(refusal)?;
        if files.len() == before {
            return Err(refusal(fault!("run-no-scenario", path = path.display().to_string())));
        }
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// Every scenario that `paths` name, or all of their mistakes.
pub fn load(paths: &[PathBuf], options: &Options) -> Result<Vec<(PathBuf, Plan)>, Vec<Diagnostic>> {
    let mut plans = Vec::new();
    let mut diagnostics = Vec::new();
    for file in scenarios(paths)? {
        match Plan::load(&file, options) {
            Ok(plan) => plans.push((file, plan)),
            Err(mut found) => {
                // Scenarios that extend one base share its mistakes.
                found.retain(|new| !diagnostics.contains(new));
                diagnostics.extend(found);
            }
        }
    }
    if diagnostics.is_empty() { Ok(plans) } else { Err(diagnostics) }
}
