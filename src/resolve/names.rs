//! The one namespace of formulas, and what a name means inside a table's `where`.

use std::collections::{HashMap, HashSet};

use crate::data::Table;
use crate::diagnostic::fault;
use crate::formula::{KEYWORDS, is_name};
use crate::message::{Message, message};
use crate::scenario::{Rejected, spec};
use crate::source::{Place, Problems};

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

/// Reports the names that formulas could not read, and those defined twice.
pub fn check_names(spec: &spec::Scenario, problems: &Problems) {
    let mut section_of = HashMap::new();
    for (section, name) in declared(spec) {
        let fault = if !is_name(name) {
            fault!("scope-invalid-name", name = name)
        } else if KEYWORDS.contains(&name.as_str()) {
            fault!("scope-reserved-name", name = name)
        } else if let Some(other) = section_of.insert(name, section) {
            fault!("scope-defined-twice", name = name, first = other, second = section)
        } else {
            continue;
        };
        problems.report(Place::entry(section, name).key_problem(fault));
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

    /// A bare name is a column if a header is spelt exactly so, or if nothing else has that name: an alias from
    /// `columns` yields to the scenario's names. With a dot it names a table or a system, whatever the headers are.
    pub fn in_filter<'f>(&self, own_name: &str, table: &Table, name: &'f str, member: Option<&'f str>) -> InFilter<'f> {
        match member {
            Some(column) if name == own_name => InFilter::Column(column),
            Some(_) => InFilter::Outer,
            None if name == own_name || has_header(table, name) || !self.holds(name) => InFilter::Column(name),
            None => InFilter::Outer,
        }
    }

    /// A sentence for each bare name in the table's `where` that is both a column and a value of the scenario.
    pub fn collisions(&self, spec: &spec::Scenario, table_name: &str, table: &Table) -> Vec<Message> {
        let Some(filter) = &spec.data[table_name].filter else { return Vec::new() };
        let references = filter.references();
        let mut headers_read = HashSet::new();
        for (name, member) in &references {
            if let InFilter::Column(header) = self.in_filter(table_name, table, name, *member) {
                headers_read.extend(table.column(header).map(|column| &column.header));
            }
        }
        let mut seen = HashSet::new();
        let mut collisions = Vec::new();
        for (name, member) in references {
            if member.is_some() || !is_value(spec, name) || !seen.insert(name) {
                continue;
            }
            let Ok(column) = table.column(name) else { continue };
            if matches!(self.in_filter(table_name, table, name, None), InFilter::Column(_)) {
                collisions.push(message!("where-column-hides-value", table = table_name, name = name));
            } else if !headers_read.contains(&column.header) {
                // In `Year <= year` the user has told the two apart.
                collisions.push(message!(
                    "where-value-hides-column",
                    table = table_name,
                    name = name,
                    header = &column.header
                ));
            }
        }
        collisions
    }
}

fn has_header(table: &Table, name: &str) -> bool {
    table.column(name).is_ok_and(|column| column.header == name)
}

pub fn is_value(spec: &spec::Scenario, name: &str) -> bool {
    spec.parameters.contains_key(name) || spec.quantities.contains_key(name) || spec.variables.contains_key(name)
}
