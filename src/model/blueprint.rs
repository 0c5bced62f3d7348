//! What all the models of a scenario share: its typed entries, its tables, and the order in which to build.

use std::sync::{Arc, OnceLock};

use super::fitted::Fits;
use crate::data::{self, Table};
use crate::files::{Files, InputFile};
use crate::resolve::{self, AnalysisFormulas, Resolved};
use crate::scenario::{Parsed, Rejected, spec};
use crate::source::{Document, Problem};

pub struct Blueprint {
    pub spec: spec::Scenario,
    pub document: Document,
    pub inputs: Vec<InputFile>,
    pub resolved: Resolved,
    pub(super) fits: Arc<dyn Fits>,
    /// One for each data entry; `None` if it could not be read.
    pub(super) tables: Vec<Option<Arc<Table>>>,
    /// Tables after a `where` that reads nothing but their own columns, which no sweep can change.
    pub(super) filtered: Vec<OnceLock<Arc<Table>>>,
    rejected: Rejected,
}

impl Blueprint {
    /// The blueprint of all that is sound, and the mistakes in the rest.
    pub fn new(
        parsed: Parsed,
        mut files: Files,
        analyses: &AnalysisFormulas,
        fits: Arc<dyn Fits>,
    ) -> (Self, Vec<Problem>) {
        let Parsed { mut spec, document, rejected, mut problems } = parsed;
        let columns_read = resolve::columns_read(&spec, analyses);
        let mut tables = Vec::new();
        for (name, entry) in &spec.data {
            let columns = columns_read.get(name.as_str()).map_or(&[][..], Vec::as_slice);
            match data::load(name, entry, columns, &document, &mut files) {
                Ok(table) => tables.push(Some(Arc::new(table))),
                Err(problem) => {
                    problems.push(problem);
                    tables.push(None);
                }
            }
        }
        for (name, entry) in &mut spec.systems {
            problems.extend(entry.kind.system_mut().load(name, &document, &mut files).err());
        }
        let resolved = resolve::resolve(&spec, &rejected, analyses, &tables, &mut problems);
        let filtered = vec![OnceLock::new(); tables.len()];
        (Self { spec, document, inputs: files.inputs, resolved, fits, tables, filtered, rejected }, problems)
    }

    /// Whether an entry was written but failed the schema, so that its absence is no new mistake.
    pub fn is_rejected(&self, section: &str, name: &str) -> bool {
        self.rejected.holds(section, name)
    }

    pub fn has_rejected(&self, section: &str) -> bool {
        self.rejected.names_in(section).next().is_some()
    }
}
