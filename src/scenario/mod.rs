//! Scenario files: TOML to typed values that remember where they were written.

mod extends;
mod habits;
pub mod reference;
mod restated;
mod salvage;
mod schema;
pub mod spec;
mod validate;

use std::path::Path;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

pub use self::salvage::Rejected;
pub use self::schema::{Schema, schema_of};
use crate::diagnostic::{Diagnostic, Fault};
use crate::files::Files;
use crate::message::Message;
use crate::results::FORMAT;
use crate::source::{Document, Place, Problems};

/// The sections whose entries have names.
pub const SECTIONS: [&str; 7] =
    ["parameters", "variables", "data", "systems", "quantities", "limit_states", "analyses"];

/// A scenario after the schema check. Entries that failed it are left out, so that the rest can still be checked.
pub struct Parsed {
    pub spec: spec::Scenario,
    pub document: Document,
    pub rejected: Rejected,
    pub problems: Problems,
}

/// Reads the scenario at `path`. With a `text`, that is its content and the file need not exist; what it names is still
/// found from the path's folder.
///
/// The analyses come apart, in a type `A` of the caller's, since the methods that own their keys lie above the model.
pub fn parse<A: DeserializeOwned>(
    path: &Path,
    text: Option<&str>,
    files: &mut Files,
    schema: &Schema,
) -> Result<(Parsed, IndexMap<String, A>), Vec<Diagnostic>> {
    let document = extends::read_chain(path, text, files)?;
    let mut json = document.root.to_json();
    let findings = validate::against_schema(schema, &json);
    if let Some(finding) = findings.iter().find(|finding| finding.path == ["extends"]) {
        // Without its base, all that the scenario takes from there would be a mistake too.
        return Err(document.diagnose(vec![finding.clone()]));
    }
    let rejected = salvage::remove_faulty(&mut json, &findings);
    let problems = Problems::default();
    for finding in findings {
        problems.report(finding);
    }
    match typed(json) {
        Ok((spec, analyses)) => Ok((Parsed { spec, document, rejected, problems }, analyses)),
        Err(error) => {
            // The schema's findings say it better, if there are any.
            if problems.outcome().is_ok() {
                problems.report(Place::ROOT.problem(Fault::new(Message::verbatim(error.to_string()))));
            }
            Err(document.diagnose(problems.take()))
        }
    }
}

fn typed<A: DeserializeOwned>(mut json: Json) -> serde_json::Result<(spec::Scenario, IndexMap<String, A>)> {
    // A wrong or missing format has been reported.
    json["format"] = FORMAT.into();
    let analyses = match json.as_object_mut().and_then(|top| top.shift_remove("analyses")) {
        Some(written) => serde_json::from_value(written)?,
        None => IndexMap::new(),
    };
    Ok((serde_json::from_value(json)?, analyses))
}
