//! Scenario files: TOML to typed values that remember where they were written.

mod document;
mod extends;
mod files;
mod numeric;
mod place;
pub mod reference;
mod schema;
pub mod spec;
mod validate;

use std::collections::HashSet;
use std::path::Path;

pub use document::Document;
pub use files::{Files, Trail, relative_path, sha256};
pub use numeric::{Numeric, Real};
pub use place::{Place, Problem};
pub use schema::{scenario_schema, schema_of};

use crate::diagnostic::{Diagnostic, Fault};

/// The sections whose entries have names.
pub const SECTIONS: [&str; 7] =
    ["parameters", "variables", "data", "systems", "quantities", "limit_states", "analyses"];

/// A scenario after the schema check. Entries that failed it are left out, so that the rest can still be checked.
pub struct Parsed {
    pub spec: spec::Scenario,
    pub document: Document,
    /// The section and name of each entry left out.
    pub rejected: HashSet<(String, String)>,
    pub problems: Vec<Problem>,
}

pub fn parse(path: &Path, files: &mut Files) -> Result<Parsed, Vec<Diagnostic>> {
    let document = extends::read_chain(path, files)?;
    let mut json = document.root.to_json();
    let problems = validate::against_schema(&json);
    let mut rejected = HashSet::new();
    for problem in &problems {
        let Some(top) = json.as_object_mut() else { break };
        match &problem.path[..] {
            [section, index, ..] if section == "correlations" => {
                // Replaced and not removed, so that the others keep their positions.
                if let Some(entry) = index.parse::<usize>().ok().and_then(|index| top.get_mut(section)?.get_mut(index))
                {
                    *entry = serde_json::json!({ "between": [] });
                }
            }
            [section, name, ..] => {
                top.get_mut(section).and_then(|entries| entries.as_object_mut()?.shift_remove(name));
                rejected.insert((section.clone(), name.clone()));
            }
            [key] => {
                // The entries of a misspelt section are not unknown names as well.
                let entries = top.shift_remove(key).and_then(|mut value| value.as_object_mut().map(std::mem::take));
                for (name, _) in entries.into_iter().flatten() {
                    rejected.extend(SECTIONS.map(|section| (section.to_string(), name.clone())));
                }
            }
            [] => {}
        }
    }
    json["format"] = spec::FORMAT.into();
    match serde_json::from_value(json) {
        Ok(spec) => Ok(Parsed { spec, document, rejected, problems }),
        Err(_) if !problems.is_empty() => Err(document.diagnose(problems)),
        Err(error) => Err(document.diagnose(vec![Place::ROOT.problem(Fault::new(error.to_string()))])),
    }
}
