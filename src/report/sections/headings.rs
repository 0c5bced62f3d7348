//! What analyses and limit states are called: their `title`, or else a plain phrase.

use super::grid::Grid;
use super::{Subject, find, limit_state_names, methods, subjects};
use crate::report::language::tr;
use crate::results::{Analysis, Study};

/// `None` if it is blank.
fn on_one_line(title: Option<&String>) -> Option<String> {
    let words: Vec<&str> = title?.split_whitespace().collect();
    (!words.is_empty()).then(|| words.join(" "))
}

pub fn own_title(analysis: &Analysis) -> Option<String> {
    on_one_line(analysis.title.as_ref())
}

pub fn limit_state_title(study: &Study, name: &str) -> Option<String> {
    on_one_line(study.model.limit_states.get(name)?.content.title.as_ref())
}

pub fn limit_state_heading(study: &Study, name: &str) -> String {
    limit_state_title(study, name).unwrap_or_else(|| tr!("heading-limit-state", name = name))
}

fn phrase(Subject { study, analysis, .. }: Subject) -> String {
    if let Some(title) = own_title(analysis) {
        return title;
    }
    let method = methods::title(&analysis.method);
    if let Some((_, found)) = find::searches(analysis).next() {
        return tr!("heading-search", parameter = &found.parameter, method = method);
    }
    if methods::gives_margins(analysis) || limit_state_names(analysis).is_empty() {
        return method;
    }
    match Grid::of(study, analysis).filter(Grid::is_numeric) {
        Some(grid) => tr!("heading-probability-against", axis = grid.axis, method = method),
        None => tr!("heading-probability", method = method),
    }
}

/// One for each analysis, in order. Those that would be alike end with their names.
pub fn analysis_headings(study: &Study) -> Vec<String> {
    let phrases: Vec<String> = subjects(study).map(phrase).collect();
    let mut headings = Vec::new();
    for (name, phrase) in study.analyses.keys().zip(&phrases) {
        let is_shared = phrases.iter().filter(|other| *other == phrase).count() > 1;
        headings.push(if is_shared { format!("{phrase} – {name}") } else { phrase.clone() });
    }
    headings
}
