//! Reads a study's own templates, which are inputs like its data.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Fault};
use crate::files::Files;
use crate::report::{BUILT_IN, Templates};
use crate::results::Template;
use crate::scenario::Parsed;
use crate::source::Place;

const MOST_TEMPLATES: usize = 200;
const EXTENSIONS: [&str; 7] = ["html", "md", "css", "svg", "txt", "j2", "jinja"];

/// Hidden entries, links to folders and written reports are passed over.
fn search(folder: &Path, prefix: &str, found: &mut Vec<(String, PathBuf)>) -> std::io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') || found.len() > MOST_TEMPLATES {
            continue;
        } else if entry.file_type()?.is_dir() && !path.join("results.json").exists() {
            search(&path, &format!("{prefix}{name}/"), found)?;
        } else if path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known)) {
            found.push((format!("{prefix}{name}"), path));
        }
    }
    Ok(())
}

fn read_folder(folder: &Path, files: &mut Files) -> Result<Vec<Template>, Fault> {
    let mut found = Vec::new();
    let unreadable = |error| {
        Fault::new(format!("cannot read the folder `{}`: {error}", folder.display()))
            .hint("`betaline templates DIR` writes the built-in templates there")
    };
    files.confine(folder).and_then(|_| search(folder, "", &mut found).map_err(unreadable))?;
    if found.len() > MOST_TEMPLATES {
        return Err(Fault::new("a study is limited to 200 templates").hint("keep them in a folder of their own"));
    } else if !found.iter().any(|(name, _)| BUILT_IN.iter().any(|known| known.0 == name)) {
        let names = crate::message::listed(BUILT_IN.map(|known| known.0), "or");
        return Err(Fault::new(format!("`{}` holds no template that a report uses", folder.display()))
            .hint(format!("name one {names}")));
    }
    found.sort();
    let read = |(name, path): (String, PathBuf)| {
        Ok(Template {
            name,
            text: files.read_text(&path, 4 << 20, "a template is limited to 4 MB")?,
            path: path.display().to_string(),
        })
    };
    found.into_iter().map(read).collect()
}

pub fn load(parsed: &Parsed, files: &mut Files) -> Result<Vec<Template>, Vec<Diagnostic>> {
    let (Some(folder), place) = (&parsed.spec.report.templates, Place::entry("report", "templates")) else {
        return Ok(Vec::new());
    };
    let templates = read_folder(&parsed.document.source_of(place).folder.join(folder), files);
    let templates = templates.map_err(|fault| parsed.document.diagnose(vec![place.problem(fault)]))?;
    Templates::new(&templates).map_err(|mistake| vec![mistake])?;
    Ok(templates)
}
