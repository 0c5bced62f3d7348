//! The one namespace of formulas, and what a name means inside a table's `where`.

use std::collections::HashSet;

use crate::data::Table;
use crate::diagnostic::Fault;
use crate::formula::{KEYWORDS, is_name};
use crate::results::Warning;
use crate::scenario::{Rejected, spec};
use crate::source::{Place, Problem};

/// The sections that share one namespace.
pub const NAMESPACE: [&str; 5] = ["parameters", "variables", "data", "systems", "quantities"];

/// Every name of the shared namespace, with its section.
pub fn declared(spec: &spec::Scenario) -> impl Iterator<Item = (&'static str, &String)> {
    let sections: [Vec<&String>; 5] = [
        spec.parameters.keys().collect(),
        spec.variables.keys().collect(),
        spec.data.keys().collect(),
        spec.systems.keys().collect(),
        spec.quantities.keys().collect(),
    ];
    NAMESPACE.into_iter().zip(sections).flat_map(|(section, names)| names.into_iter().map(move |name| (section, name)))
}

pub fn check_names(spec: &spec::Scenario, problems: &mut Vec<Problem>) {
    let mut seen = std::collections::HashMap::new();
    for (section, name) in declared(spec) {
        let fault = if !is_name(name) {
            Fault::new(format!("`{name}` cannot be used as a name in formulas"))
                .hint("use letters, digits and `_`, and start with a letter")
        } else if KEYWORDS.contains(&name.as_str()) {
            Fault::new(format!("`{name}` is reserved in formulas")).hint("choose another name")
        } else if let Some(other) = seen.insert(name, section) {
            Fault::new(format!("`{name}` is defined under both [{other}] and [{section}]"))
                .hint("rename one: parameters, variables, data, systems and quantities share their names")
        } else {
            continue;
        };
        problems.push(Place::entry(section, name).key_problem(fault));
    }
}

/// Every name that was written in the namespace, even in an entry that failed the schema.
pub struct Names(HashSet<String>);

/// What a name stands for in a `where`.
pub enum InFilter<'f> {
    /// This column of the filtered table.
    Column(&'f str),
    /// What it does anywhere else.
    Outer,
}

impl Names {
    pub fn of(spec: &spec::Scenario, rejected: &Rejected) -> Self {
        let mut names: HashSet<String> = declared(spec).map(|(_, name)| name.clone()).collect();
        for section in NAMESPACE {
            names.extend(rejected.names_in(section).map(String::from));
        }
        Self(names)
    }

    pub fn holds(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// A bare name is a column if a header is spelt exactly so, or if nothing else has that name. With a dot it names
    /// a table or a system, whatever the headers are.
    pub fn in_filter<'f>(&self, own_name: &str, table: &Table, name: &'f str, member: Option<&'f str>) -> InFilter<'f> {
        match member {
            Some(column) if name == own_name => InFilter::Column(column),
            Some(_) => InFilter::Outer,
            None if name == own_name || has_header(table, name) || !self.holds(name) => InFilter::Column(name),
            None => InFilter::Outer,
        }
    }
}

fn has_header(table: &Table, name: &str) -> bool {
    table.column(name).is_ok_and(|column| column.header == name)
}

/// One for each bare name in the table's `where` that is both a column and a value of the scenario.
pub fn shadowed(spec: &spec::Scenario, table_name: &str, table: &Table) -> Vec<Warning> {
    let Some(filter) = &spec.data[table_name].filter else { return Vec::new() };
    let mut warned = HashSet::new();
    let mut warnings = Vec::new();
    for (name, member) in filter.references() {
        let is_value = spec.parameters.contains_key(name)
            || spec.quantities.contains_key(name)
            || spec.variables.contains_key(name);
        if member.is_none() && is_value && has_header(table, name) && warned.insert(name) {
            let message = format!(
                "In the `where` of `{table_name}`, `{name}` is the table's column and hides the scenario's own `{name}`. Rename that one if you meant it, or write `{table_name}.{name}` for the column."
            );
            warnings.push(Warning::new("shadowed_name", message));
        }
    }
    warnings
}
