//! Reads a study's own templates, which are inputs like its data.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::files::Files;
use crate::message::{Joint, Key, listed};
use crate::numeric::sorting;
use crate::report::{BUILT_IN, Templates};
use crate::results::Template;
use crate::scenario::Parsed;
use crate::source::Place;

const MOST_TEMPLATES: usize = 200;
const LARGEST_TEMPLATE: u64 = 4 << 20;
const EXTENSIONS: [&str; 7] = ["html", "md", "css", "svg", "txt", "j2", "jinja"];

/// Hidden entries, links to folders and written reports are passed over.
fn search(folder: &Path, prefix: &str, found: &mut Vec<(String, PathBuf)>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || found.len() > MOST_TEMPLATES {
            continue;
        }
        if entry.file_type()?.is_dir() && !path.join("results.json").exists() {
            search(&path, &format!("{prefix}{name}/"), found)?;
        } else if path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known)) {
            found.push((format!("{prefix}{name}"), path));
        }
    }
    Ok(())
}

fn read_folder(folder: &Path, files: &mut Files) -> Result<Vec<Template>, Fault> {
    let shown = folder.display().to_string();
    files.confine(folder)?;
    let mut found = Vec::new();
    if let Err(error) = search(folder, "", &mut found) {
        return Err(fault!("own-templates-unreadable", path = shown, error = error.to_string()));
    }
    if found.len() > MOST_TEMPLATES {
        return Err(fault!("own-templates-too-many"));
    }
    let used = BUILT_IN.map(|(name, _)| name);
    if !found.iter().any(|(name, _)| used.contains(&name.as_str())) {
        return Err(fault!("own-templates-none-used", path = shown, names = listed(used, Joint::Or)));
    }
    sorting::sort_by(&mut found, Ord::cmp);
    let mut templates = Vec::new();
    for (name, path) in found {
        let text = files.read_text(&path, LARGEST_TEMPLATE, Key("own-template-limit"))?;
        templates.push(Template { name, text, path: path.display().to_string() });
    }
    Ok(templates)
}

pub fn load(parsed: &Parsed, files: &mut Files) -> Result<Vec<Template>, Vec<Diagnostic>> {
    let Some(folder) = &parsed.spec.report.templates else { return Ok(Vec::new()) };
    let place = Place::entry("report", "templates");
    let templates = read_folder(&parsed.document.source_of(place).folder.join(folder), files);
    let templates = templates.map_err(|fault| parsed.document.diagnose(vec![place.problem(fault)]))?;
    Templates::new(&templates).map_err(|mistake| vec![mistake])?;
    Ok(templates)
}
