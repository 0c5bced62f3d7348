//! From the paths on the command line to checked scenarios.

use std::path::{Path, PathBuf};

use super::refusal;
use crate::diagnostic::{Diagnostic, Fault};
use crate::study::{Options, Plan};

/// Whether a TOML file met in a folder is a study to run, and not a base for others or another program's file.
/// One that cannot be read is taken, so that its mistake is reported.
fn is_study(path: &Path) -> bool {
    let small = path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() < 1 << 20);
    let table = small.then(|| std::fs::read_to_string(path).ok()?.parse::<toml::Table>().ok()).flatten();
    let is_section = |key: &String| crate::scenario::SECTIONS.contains(&key.as_str()) || key == "correlations";
    table.is_none_or(|table| {
        let has_stray_section = table.iter().any(|(key, value)| value.is_table() && !is_section(key));
        let is_ours = table.contains_key("format") && !table["format"].is_table() || table.contains_key("limit_states");
        table.contains_key("analyses") || is_ours && (table.contains_key("extends") || has_stray_section)
    })
}

fn search(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), Fault> {
    let unreadable = |error| Fault::new(format!("cannot read the folder `{}`: {error}", folder.display()));
    let mut entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>).map_err(unreadable)?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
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

/// The scenario files that `paths` name, each once.
pub fn scenarios(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Vec<Diagnostic>> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        if !path.is_dir() {
            files.push(path.clone());
        } else if search(path, &mut files).map_err(refusal).map(|()| files.len() == before)? {
            let fault = Fault::new(format!("there is no scenario in `{}`", path.display()));
            return Err(refusal(fault.hint("a scenario is a .toml file with at least one [analyses.NAME]")));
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
            Err(found) => {
                diagnostics.extend(found.into_iter().filter(|new| !diagnostics.contains(new)).collect::<Vec<_>>())
            }
        }
    }
    if diagnostics.is_empty() { Ok(plans) } else { Err(diagnostics) }
}
