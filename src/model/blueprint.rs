//! What all the models of a scenario share: its typed entries, its tables, and the order in which to build.

use std::sync::{Arc, OnceLock};

use super::fitted::Fits;
use crate::data::{self, Table};
use crate::diagnostic::Checked;
use crate::files::{Files, InputFile};
use crate::resolve::{self, AnalysisFormulas, Resolved};
use crate::scenario::{Parsed, Rejected, spec};
use crate::source::{Document, Problem, Problems};

pub struct Blueprint {
    pub spec: spec::Scenario,
    pub document: Document,
    /// The scenario, then the files that it read.
    pub inputs: Vec<InputFile>,
    pub resolved: Resolved,
    pub(super) fits: Arc<dyn Fits>,
    /// One for each data entry.
    pub(super) tables: Vec<Checked<Arc<Table>>>,
    /// Tables after a `where` that reads nothing but their own columns, which no sweep can change.
    pub(super) filtered: Vec<OnceLock<Arc<Table>>>,
    /// An error if it has mistakes of its own, such as an entry that failed the schema, a cycle or an unreadable file.
    pub(super) outcome: Checked<()>,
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
        let Parsed { mut spec, document, rejected, problems } = parsed;
        let tables = load_tables(&spec, analyses, &document, &mut files, &problems);
        for (name, entry) in &mut spec.systems {
            if let Err(problem) = entry.kind.system_mut().load(name, &document, &mut files) {
                problems.report(problem);
            }
        }
        let resolved = resolve::resolve(&spec, &rejected, analyses, &tables, &problems);
        let filtered = vec![OnceLock::new(); tables.len()];
        let outcome = problems.outcome();
        let inputs = files.inputs;
        (Self { spec, document, inputs, resolved, fits, tables, filtered, outcome, rejected }, problems.take())
    }

    /// Whether an entry was written but failed the schema, so that its absence is no new mistake.
    pub fn is_rejected(&self, section: &str, name: &str) -> bool {
        self.rejected.holds(section, name)
    }

    /// Whether any entry of a section failed the schema.
    pub fn has_rejected(&self, section: &str) -> bool {
        self.rejected.names_in(section).next().is_some()
    }
}

fn load_tables(
    spec: &spec::Scenario,
    analyses: &AnalysisFormulas,
    document: &Document,
    files: &mut Files,
    problems: &Problems,
) -> Vec<Checked<Arc<Table>>> {
    let columns_read = resolve::columns_read(spec, analyses);
    let mut tables = Vec::new();
    for (name, entry) in &spec.data {
        let columns = columns_read.get(name.as_str()).map_or(&[][..], Vec::as_slice);
        let table = data::load(name, entry, columns, document, files);
        tables.push(table.map(Arc::new).map_err(|problem| problems.report(problem)));
    }
    tables
}
