//! What all the models of a scenario share: its typed entries, its tables, and the order in which to build.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;

use super::fitted::Fitter;
use super::order::{self, Dependencies, Step};
use crate::data::{self, Table};
use crate::diagnostic::Fault;
use crate::formula::{KEYWORDS, is_name};
use crate::results::InputFile;
use crate::scenario::{Document, Files, Parsed, Place, Problem, spec};
use crate::systems::SystemKind;
use crate::systems::command::Program;

/// The sections that share one namespace.
pub const NAMESPACE: [&str; 5] = ["parameters", "variables", "data", "systems", "quantities"];

pub struct Blueprint {
    pub spec: spec::Scenario,
    pub document: Document,
    pub inputs: Vec<InputFile>,
    pub dependencies: Dependencies,
    /// Of the systems that are external, by name.
    pub programs: IndexMap<String, Arc<Program>>,
    pub(super) fitter: Fitter,
    pub(super) steps: Vec<Step>,
    /// One for each data entry; `None` if it could not be read.
    pub(super) tables: Vec<Option<Arc<Table>>>,
    /// Tables after a `where` that reads nothing but their own columns, which no sweep can change.
    pub(super) filtered: Vec<OnceLock<Arc<Table>>>,
    pub(super) memory: super::memory::Memory,
    rejected: HashSet<(String, String)>,
}

impl Blueprint {
    /// The blueprint of all that is sound, and the mistakes in the rest.
    pub fn new(parsed: Parsed, mut files: Files, fitter: Fitter) -> (Self, Vec<Problem>) {
        let Parsed { spec, document, rejected, mut problems } = parsed;
        check_names(&spec, &mut problems);
        let tables: Vec<_> = (spec.data.iter())
            .map(|(name, entry)| data::load(name, entry, &document, &mut files))
            .map(|table| table.map(Arc::new).map_err(|problem| problems.push(problem)).ok())
            .collect();
        let mut programs = IndexMap::new();
        for (name, system) in &spec.systems {
            if let SystemKind::Command(command) = &system.kind {
                let loaded = command.load(name, &document, &mut files).map_err(|problem| problems.push(problem));
                programs.extend(loaded.map(|program| (name.clone(), Arc::new(program))));
            }
        }
        let (steps, dependencies) = order::plan(&spec, &document, &tables, &mut problems);
        let filtered = vec![OnceLock::new(); tables.len()];
        let blueprint = Self {
            spec,
            document,
            inputs: files.inputs,
            dependencies,
            programs,
            fitter,
            steps,
            tables,
            filtered,
            memory: Default::default(),
            rejected,
        };
        problems.extend(super::dependence::stray_correlations(&blueprint));
        (blueprint, problems)
    }

    /// Whether an entry was written but failed the schema, so that its absence is no new mistake.
    pub fn is_rejected(&self, section: &str, name: &str) -> bool {
        self.rejected.contains(&(section.into(), name.into()))
    }

    pub fn has_rejected(&self, section: &str) -> bool {
        self.rejected.iter().any(|entry| entry.0 == section)
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        let written = |section: &&str| self.document.root.child(section).is_some_and(|s| s.child(name).is_some());
        NAMESPACE.iter().any(|section| written(section) || self.is_rejected(section, name))
    }
}

/// Every name of the shared namespace, with its section.
pub(super) fn declared(spec: &spec::Scenario) -> impl Iterator<Item = (&'static str, &String)> {
    let sections: [Vec<&String>; 5] = [
        spec.parameters.keys().collect(),
        spec.variables.keys().collect(),
        spec.data.keys().collect(),
        spec.systems.keys().collect(),
        spec.quantities.keys().collect(),
    ];
    NAMESPACE.into_iter().zip(sections).flat_map(|(section, names)| names.into_iter().map(move |name| (section, name)))
}

fn check_names(spec: &spec::Scenario, problems: &mut Vec<Problem>) {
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
