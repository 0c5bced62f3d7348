//! What a report says, in order: the answer, the inputs, each analysis, and how to reproduce it.

mod answer;
mod assessment;
mod break_model;
mod break_studies;
mod buried_pipe;
mod checks;
mod comparison;
mod design_point;
mod details;
mod drip_line;
mod elements;
mod find;
mod fit_figures;
mod fits;
mod gravity_main;
mod grid;
mod headings;
mod indices;
mod inputs;
mod l_moment_diagram;
mod lattice;
mod lined_channel;
mod map;
mod methods;
mod network;
mod notices;
mod outputs;
mod points;
mod record;
mod reproduction;
mod summary;
mod sweep;
mod systems;
mod terrain;
mod units;
mod values;
mod vectors;

pub use self::answer::answer_tables;
use self::headings::limit_state_heading;
#[cfg(test)]
pub use self::methods::knows_method;
pub use self::notices::{failures, warnings};
pub use self::points::{at_text, point_text};
pub use self::summary::answer_sentences;
use self::units::titled;
pub use self::units::{amount, checked_unit, margin_unit};
use super::language::tr;
use super::number;
use super::view::Page;
use crate::numeric::math::round_significant;
use crate::results::{Analysis, Study, Target};

/// An analysis in its study.
#[derive(Clone, Copy)]
struct Subject<'s> {
    study: &'s Study,
    name: &'s str,
    analysis: &'s Analysis,
}

fn subjects(study: &Study) -> impl Iterator<Item = Subject<'_>> {
    study.analyses.iter().map(move |(name, analysis)| Subject { study, name, analysis })
}

/// The whole report, in the current language.
pub fn page(study: &Study) -> Page {
    let mut page = Page::default();
    let summary = summary::summary(study);
    let after_sentences = answer::add(&mut page, study, summary.sentences);
    if study.description.is_some() {
        page.heading(2, tr!("heading-the-study"));
        page.prose(study.description.as_ref());
    }
    inputs::add(&mut page, study);
    let first_result = page.blocks.len();
    for (subject, heading) in subjects(study).zip(headings::analysis_headings(study)) {
        add_analysis(&mut page, subject, heading);
    }
    page.open_with_figure(&summary.figures, first_result, after_sentences);
    comparison::add(&mut page, study);
    reproduction::add(&mut page, study);
    page
}

fn add_analysis(page: &mut Page, subject: Subject, heading: String) {
    let method = &subject.analysis.method;
    page.heading(2, heading);
    page.prose(subject.analysis.description.as_ref());
    page.paragraph(tr!(
        "answer-analysis-and-method",
        name = subject.name,
        method = methods::title(method),
        explanation = methods::explanation(method)
    ));
    find::add(page, subject);
    methods::add_results(page, subject);
}

/// As in "β ≥ 3.8".
pub fn target_text(target: &Target) -> String {
    // Whichever of the two was given is the round one.
    let is_round = round_significant(target.beta, 6) == target.beta;
    match &target.preset {
        Some(preset) => format!("β ≥ {} ({preset})", number::exact(target.beta)),
        None if is_round => format!("β ≥ {}", number::exact(target.beta)),
        None => format!("Pf ≤ {}", number::trimmed(target.pf, 4)),
    }
}

/// The names of the limit states that an analysis assessed.
fn limit_state_names(analysis: &Analysis) -> Vec<&str> {
    let Some(fullest) = analysis.runs.iter().max_by_key(|run| run.limit_states.len()) else { return Vec::new() };
    fullest.limit_states.keys().map(String::as_str).collect()
}

/// An item that is alone comes once.
fn first_and_last<T>(items: &[T]) -> Vec<&T> {
    match items {
        [first, .., last] => vec![first, last],
        _ => items.iter().collect(),
    }
}

/// The numbers of some rows of a file.
fn row_numbers(rows: &[u32]) -> String {
    let numbers: Vec<String> = rows.iter().map(u32::to_string).collect();
    numbers.join(", ")
}
