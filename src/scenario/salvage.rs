//! Takes out of a scenario the entries that failed the schema, so that the rest can still be checked.

use std::collections::HashSet;

use serde_json::{Map, Value as Json, json};

use super::SECTIONS;
use crate::source::Problem;

/// The section and name of each entry that was written but failed the schema, so that its absence is no new mistake.
pub struct Rejected(HashSet<(String, String)>);

impl Rejected {
    pub fn holds(&self, section: &str, name: &str) -> bool {
        self.0.contains(&(section.into(), name.into()))
    }

    pub fn names_in(&self, section: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |entry| entry.0 == section).map(|entry| entry.1.as_str())
    }

    fn add(&mut self, section: &str, name: &str) {
        self.0.insert((section.into(), name.into()));
    }
}

/// Leaves in `scenario` only the entries that have none of these `problems`.
pub fn remove_faulty(scenario: &mut Json, problems: &[Problem]) -> Rejected {
    let mut rejected = Rejected(HashSet::new());
    let Some(top) = scenario.as_object_mut() else { return rejected };
    for problem in problems {
        match &problem.path[..] {
            [section, index, ..] if section == "correlations" => {
                // Replaced and not removed, so that the others keep their positions.
                if let Some(entry) = correlation(top, index) {
                    *entry = json!({ "between": [] });
                }
            }
            [section, name, ..] => {
                if let Some(Json::Object(entries)) = top.get_mut(section) {
                    entries.shift_remove(name);
                }
                rejected.add(section, name);
            }
            [key] => {
                // The entries of a misspelt section are not unknown names as well.
                let Some(Json::Object(entries)) = top.shift_remove(key) else { continue };
                for name in entries.keys() {
                    for section in SECTIONS {
                        rejected.add(section, name);
                    }
                }
            }
            [] => {}
        }
    }
    rejected
}

fn correlation<'j>(top: &'j mut Map<String, Json>, index: &str) -> Option<&'j mut Json> {
    top.get_mut("correlations")?.get_mut(index.parse::<usize>().ok()?)
}
