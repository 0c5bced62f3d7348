//! Which names each definition reads.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::AnalysisFormulas;
use super::names::{InFilter, Names};
use crate::data::Table;
use crate::diagnostic::Checked;
use crate::formula::Formula;
use crate::scenario::spec;
use crate::source::Formulas;

/// The names of a formula that count.
type NamesOf = fn(&Formula) -> Vec<&str>;

pub struct Uses {
    /// By the name defined.
    read: HashMap<String, Vec<String>>,
    names_of: NamesOf,
}

impl Uses {
    pub fn new(
        spec: &spec::Scenario,
        analyses: &AnalysisFormulas,
        tables: &[Checked<Arc<Table>>],
        names: &Names,
        names_of: NamesOf,
    ) -> Self {
        let names_in =
            |formulas: &[&Formula]| formulas.iter().copied().flat_map(names_of).map(String::from).collect::<Vec<_>>();
        let mut uses = HashMap::new();
        for (name, variable) in &spec.variables {
            let mut formulas = variable.formulas();
            // A fitted variable comes after all that its fit reads.
            if let Some(of_fit) = variable.fit.as_deref().and_then(|fit| analyses.get(fit)) {
                formulas.extend(of_fit);
            }
            uses.insert(name.clone(), names_in(&formulas));
        }
        for ((name, entry), table) in spec.data.iter().zip(tables) {
            let (Some(filter), Ok(table)) = (&entry.filter, table) else { continue };
            let mut references = filter.references();
            references.retain(|(read, member)| matches!(names.in_filter(name, table, read, *member), InFilter::Outer));
            uses.insert(name.clone(), references.into_iter().map(|(read, _)| read.into()).collect());
        }
        for (name, system) in &spec.systems {
            uses.insert(name.clone(), names_in(&system.formulas()));
        }
        for (name, quantity) in &spec.quantities {
            uses.insert(name.clone(), names_in(&quantity.formulas()));
        }
        Self { read: uses, names_of }
    }

    /// Those that the definition of `name` reads itself.
    pub fn of(&self, name: &str) -> impl Iterator<Item = &str> {
        self.read.get(name).into_iter().flatten().map(String::as_str)
    }

    /// The names in `formulas`, and all that those read, directly or not.
    pub fn behind<'s>(&'s self, formulas: &[&'s Formula]) -> HashSet<&'s str> {
        let mut pending: Vec<&str> = formulas.iter().copied().flat_map(self.names_of).collect();
        let mut reached = HashSet::new();
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(self.of(name));
            }
        }
        reached
    }
}

/// For each table, the columns that any formula of the scenario names after its dot.
pub fn columns_read<'s>(spec: &'s spec::Scenario, analyses: &AnalysisFormulas<'s>) -> HashMap<&'s str, Vec<&'s str>> {
    let mut formulas: Vec<&Formula> = analyses.values().flatten().copied().collect();
    spec.variables.gather(&mut formulas);
    spec.correlations.gather(&mut formulas);
    formulas.extend(spec.data.values().filter_map(|entry| entry.filter.as_ref()));
    spec.systems.gather(&mut formulas);
    spec.quantities.gather(&mut formulas);
    spec.limit_states.gather(&mut formulas);
    let mut columns: HashMap<&str, Vec<&str>> = HashMap::new();
    for (name, member) in formulas.into_iter().flat_map(Formula::references) {
        if let Some(column) = member {
            columns.entry(name).or_default().push(column);
        }
    }
    columns
}
