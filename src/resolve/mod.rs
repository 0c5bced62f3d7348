//! One pass over a scenario's typed fields: what each name means, what reads what, and the order in which to build.

mod commas;
mod groups;
mod names;
mod order;
mod topological;
mod uses;

use std::collections::HashMap;
use std::sync::Arc;

pub use self::commas::Commas;
pub use self::groups::GroupPlan;
pub use self::names::{InFilter, Names, declared, is_value};
pub use self::order::{Step, name_at};
pub use self::uses::{Uses, columns_read};
use crate::data::Table;
use crate::diagnostic::Checked;
use crate::formula::Formula;
use crate::message::{Message, message};
use crate::results::Warning;
use crate::scenario::{Rejected, spec};
use crate::source::{Focus, Problem, Problems};

/// The formulas among each analysis's keys, by its name.
pub type AnalysisFormulas<'s> = HashMap<&'s str, Vec<&'s Formula>>;

pub struct Resolved {
    pub names: Names,
    pub uses: Uses,
    /// The same, less the names of which only the length is read.
    pub value_uses: Uses,
    /// Each comes after those that it reads, unless a cycle has been reported.
    pub steps: Vec<Step>,
    pub warnings: Vec<Warning>,
    /// By table: the first name in its `where` that has two meanings.
    collisions: HashMap<String, Message>,
    commas: Commas,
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
    let uses = Uses::new(spec, analyses, tables, &names, Formula::names);
    let steps = order::steps(spec, &uses, problems);
    let value_uses = Uses::new(spec, analyses, tables, &names, Formula::names_outside_len);
    let mut warnings = Vec::new();
    let mut collisions = HashMap::new();
    for ((name, entry), table) in spec.data.iter().zip(tables) {
        let Ok(table) = table else { continue };
        for collision in names.collisions(spec, name, table) {
            warnings.push(Warning::new("shadowed_name", collision.clone()));
            collisions.entry(name.clone()).or_insert(collision);
        }
        warnings.extend(table.doubts.iter().map(|doubt| Warning::new("table_reading", doubt.clone())));
        if entry.sheet.is_some() && !table.has_sheets {
            warnings.push(Warning::new("unused_key", message!("data-sheet-unused", table = name)));
        }
    }
    let commas = Commas::find(spec, analyses);
    warnings.extend(commas.warnings());
    Resolved { names, uses, value_uses, steps, warnings, collisions, commas }
}

impl Resolved {
    /// Warnings are not shown beside errors, so a collision in a filter becomes the remedy of its table's mistakes.
    /// A decimal comma joins the remedies of its entry.
    pub fn blame_collision(&self, problem: &mut Problem) {
        if let [section, table, ..] = &problem.path[..]
            && let Some(collision) = self.collisions.get(table).filter(|_| section == "data")
            && !matches!(problem.focus, Focus::Inside(_))
        {
            problem.fault = problem.fault.clone().hint(collision.clone());
        }
        self.commas.blame(problem);
    }
}
