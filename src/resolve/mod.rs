//! One pass over a scenario's typed fields: what each name means, what reads what, and the order in which to build.

mod groups;
mod names;
mod order;
mod topological;
mod uses;

use std::collections::HashMap;
use std::sync::Arc;

pub use self::groups::GroupPlan;
pub use self::names::{InFilter, Names, declared};
pub use self::order::{Step, name_at};
pub use self::uses::{Uses, columns_read};
use crate::data::Table;
use crate::diagnostic::Checked;
use crate::formula::Formula;
use crate::results::Warning;
use crate::scenario::{Rejected, spec};
use crate::source::Problems;

/// The formulas among each analysis's keys, by its name.
pub type AnalysisFormulas<'s> = HashMap<&'s str, Vec<&'s Formula>>;

pub struct Resolved {
    pub names: Names,
    pub uses: Uses,
    /// Each comes after those that it reads, unless a cycle has been reported.
    pub steps: Vec<Step>,
    pub warnings: Vec<Warning>,
}

/// There is a table for each data entry.
pub fn resolve(
    spec: &spec::Scenario,
    rejected: &Rejected,
    analyses: &AnalysisFormulas,
    tables: &[Checked<Arc<Table>>],
    problems: &Problems,
) -> Resolved {
    names::check_names(spec, problems);
    groups::check_correlations(spec, rejected, problems);
    let names = Names::of(spec, rejected);
    let uses = Uses::new(spec, analyses, tables, &names);
    let steps = order::steps(spec, &uses, problems);
    let mut warnings = Vec::new();
    for (name, table) in spec.data.keys().zip(tables) {
        if let Ok(table) = table {
            warnings.extend(names.shadowed(spec, name, table));
        }
    }
    Resolved { names, uses, steps, warnings }
}
