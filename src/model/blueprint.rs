//! What all the models of a scenario share: its typed entries, its tables, and the order in which to build.

use std::sync::{Arc, OnceLock};

use super::columns::ColumnUnits;
use super::fitted::Fits;
use super::parameters::{Parameter, read_parameters};
use crate::cells::{Remark, Remarks};
use crate::data::{self, Table};
use crate::diagnostic::Checked;
use crate::files::{Files, InputFile};
use crate::resolve::{self, AnalysisFormulas, Resolved};
use crate::results::Warning;
use crate::scenario::{Parsed, Rejected, spec};
use crate::source::{Document, Problem, Problems};

pub struct Blueprint {
    pub spec: spec::Scenario,
    pub document: Document,
    /// The scenario, then the files that it read.
    pub inputs: Vec<InputFile>,
    pub resolved: Resolved,
    pub(super) fits: Arc<dyn Fits>,
    /// One for each entry.
    pub(super) parameters: Vec<Checked<Parameter>>,
    /// One for each data entry.
    pub(super) column_units: Vec<ColumnUnits>,
    /// One for each data entry.
    pub(super) tables: Vec<Checked<Arc<Table>>>,
    /// Tables after a `where` that reads nothing but their own columns, which no sweep can change.
    pub(super) filtered: Vec<OnceLock<Arc<Table>>>,
    /// An error if it has mistakes of its own, such as an entry that failed the schema, a cycle or an unreadable file.
    pub(super) outcome: Checked<()>,
    pub(super) remarks: Remarks,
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
        let parameters = read_parameters(&spec, &problems);
        let mut tables = load_tables(&spec, analyses, &document, &mut files, &problems);
        let remarks = Remarks::default();
        for (entry, table) in spec.data.values().zip(&tables) {
            let rules = Arc::new(entry.cells.rules(remarks.clone()));
            for column in table.iter().flat_map(|table| table.columns()) {
                column.follow(&rules);
            }
        }
        let column_units = read_column_units(&spec, &mut tables, &problems);
        for (name, entry) in &mut spec.systems {
            if let Err(problem) = entry.kind.system_mut().load(name, &document, &mut files) {
                problems.report(problem);
            }
        }
        let resolved = resolve::resolve(&spec, &rejected, analyses, &tables, &problems);
        let filtered = vec![OnceLock::new(); tables.len()];
        let outcome = problems.outcome();
        let inputs = files.inputs;
        let blueprint = Self {
            spec,
            document,
            inputs,
            resolved,
            fits,
            parameters,
            column_units,
            tables,
            filtered,
            outcome,
            remarks,
            rejected,
        };
        (blueprint, problems.take())
    }

    /// What has been remarked in cells and filters, by all the models built so far.
    pub fn warnings_on_cells(&self) -> Vec<Warning> {
        let warning = |(kind, message)| match kind {
            Remark::Reading => Warning::new("table_reading", message),
            Remark::Text => Warning::new("unmatched_text", message),
            Remark::RowsLost => Warning::new("rows_dropped", message),
        };
        self.remarks.all().into_iter().map(warning).collect()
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

/// A table whose units are at fault is itself at fault, so that its readers report no echo.
fn read_column_units(
    spec: &spec::Scenario,
    tables: &mut [Checked<Arc<Table>>],
    problems: &Problems,
) -> Vec<ColumnUnits> {
    let mut all = Vec::new();
    for ((name, entry), table) in spec.data.iter().zip(tables) {
        let units =
            table.clone().and_then(|table| ColumnUnits::read(name, entry, &table, spec.checks_units(), problems));
        all.push(units.unwrap_or_else(|reported| {
            *table = Err(reported);
            ColumnUnits::default()
        }));
    }
    all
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
