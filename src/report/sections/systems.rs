//! The figures and tables of built-in systems.

use indexmap::IndexMap;

use super::points::point_text;
use super::{Subject, buried_pipe, drip_line, gravity_main, lined_channel, network, record, terrain};
use crate::report::language::in_english;
use crate::report::view::Page;
use crate::results::{Drawing, Run, SystemInput, Values};

/// A system's outputs in one run.
pub struct State<'s> {
    /// The run's parameters; empty if it has none.
    pub label: String,
    /// The same in English, for CSV files.
    pub plain_label: String,
    /// Opens the names of its files.
    pub stem: &'s str,
    /// Stands before an output's name in the keys of `values`.
    prefix: String,
    values: &'s IndexMap<String, Values>,
}

impl<'s> State<'s> {
    /// With the variables at their means, before any sweep or case.
    pub fn at_base(system: &'s SystemInput) -> Self {
        Self {
            label: String::new(),
            plain_label: String::new(),
            stem: "",
            prefix: String::new(),
            values: &system.values,
        }
    }

    pub fn in_run(subject: Subject<'s>, system: &str, run: &'s Run) -> Self {
        Self {
            label: point_text(subject.study, &run.at),
            plain_label: in_english(|| point_text(subject.study, &run.at)),
            stem: subject.name,
            prefix: format!("{system}."),
            values: &run.values,
        }
    }

    /// Empty if the system has no such output.
    pub fn vector(&self, output: &str) -> Vec<f64> {
        self.values.get(&format!("{}{output}", self.prefix)).map_or(Vec::new(), Values::numbers)
    }

    /// NaN if the system has no such output.
    pub fn scalar(&self, output: &str) -> f64 {
        self.vector(output).first().copied().unwrap_or(f64::NAN)
    }

    /// The label in brackets, to end a caption.
    pub fn at(&self) -> String {
        if self.label.is_empty() { String::new() } else { format!(" ({})", self.label) }
    }

    /// `what`, followed by the label.
    pub fn named(&self, what: &str) -> String {
        if self.label.is_empty() { what.into() } else { format!("{what}, {}", self.label) }
    }
}

/// An output's value at one node or reading; NaN if it has none there.
pub fn element(vector: &[f64], index: usize) -> f64 {
    vector.get(index).copied().unwrap_or(f64::NAN)
}

/// There is at least one state.
pub fn add(page: &mut Page, name: &str, system: &SystemInput, states: &[State]) {
    match &system.drawing {
        Some(Drawing::Main { usual_velocity, .. }) => gravity_main::add(page, name, system, states, *usual_velocity),
        Some(Drawing::Channel { section }) => lined_channel::add(page, name, section, states),
        Some(Drawing::Terrain(_)) => terrain::add_profile(page, name, &states[0]),
        Some(Drawing::DripLine) => {
            for state in states {
                drip_line::add(page, name, system, state);
            }
        }
        Some(Drawing::Trench) => buried_pipe::add_trench(page, name, states),
        Some(Drawing::Span) => buried_pipe::add_span(page, name, states),
        Some(Drawing::TrenchLoad) => buried_pipe::add_trench_load(page, name, states),
        Some(Drawing::Network(_) | Drawing::Record(_)) | None => {}
    }
}

/// What is drawn once, with the inputs.
pub fn introduce(page: &mut Page, name: &str, system: &SystemInput) {
    match &system.drawing {
        Some(Drawing::Terrain(map)) => terrain::add_map(page, name, map),
        Some(Drawing::Network(summary)) => network::add(page, name, summary),
        Some(Drawing::Record(summary)) => record::add(page, name, system, summary),
        _ => {}
    }
}
