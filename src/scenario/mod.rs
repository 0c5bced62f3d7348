//! Scenario files: TOML to typed values that remember where they were written.

mod extends;
pub mod reference;
mod schema;
pub mod spec;
mod validate;

use std::collections::HashSet;
use std::path::Path;

use indexmap::IndexMap;
pub use schema::{Schema, schema_of};
use serde::de::DeserializeOwned;

use crate::diagnostic::{Diagnostic, Fault};
use crate::files::Files;
use crate::results::FORMAT;
use crate::source::{Document, Place, Problem};

/// The sections whose entries have names.
pub const SECTIONS: [&str; 7] =
    ["parameters", "variables", "data", "systems", "quantities", "limit_states", "analyses"];

/// The section and name of each entry that was written but failed the schema, so that its absence is no new mistake.
pub struct Rejected(HashSet<(String, String)>);

impl Rejected {
    pub fn holds(&self, section: &str, name: &str) -> bool {
        self.0.contains(&(section.into(), name.into()))
    }

    pub fn names_in(&self, section: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |entry| entry.0 == section).map(|entry| entry.1.as_str())
    }
}

/// A scenario after the schema check. Entries that failed it are left out, so that the rest can still be checked.
pub struct Parsed {
    pub spec: spec::Scenario,
    pub document: Document,
    pub rejected: Rejected,
    pub problems: Vec<Problem>,
}

/// The analyses come apart, in a type `A` of the caller's, since the methods that own their keys lie above the model.
pub fn parse<A: DeserializeOwned>(
    path: &Path,
    files: &mut Files,
    schema: &Schema,
) -> Result<(Parsed, IndexMap<String, A>), Vec<Diagnostic>> {
    let document = extends::read_chain(path, files)?;
    let mut json = document.root.to_json();
    let problems = validate::against_schema(schema, &json);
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
    json["format"] = FORMAT.into();
    let analyses = json.as_object_mut().and_then(|top| top.shift_remove("analyses"));
    let analyses = analyses.map_or(Ok(IndexMap::new()), serde_json::from_value);
    match analyses.and_then(|analyses| Ok((serde_json::from_value(json)?, analyses))) {
        Ok((spec, analyses)) => Ok((Parsed { spec, document, rejected: Rejected(rejected), problems }, analyses)),
        Err(_) if !problems.is_empty() => Err(document.diagnose(problems)),
        Err(error) => Err(document.diagnose(vec![Place::ROOT.problem(Fault::new(error.to_string()))])),
    }
}
