//! What a report says, in order: the answer, the inputs, each analysis, and how to reproduce it.

pub mod answer;
mod assessment;
mod break_model;
mod break_studies;
mod buried_pipe;
mod checks;
mod comparison;
mod details;
mod drip_line;
mod elements;
mod find;
mod fit_figures;
mod fits;
mod gravity_main;
mod indices;
mod inputs;
mod lined_channel;
mod map;
mod network;
mod outputs;
mod sweep;
mod systems;
mod terrain;
mod values;

use super::table::{Cell, Table, row};
use super::view::{Block, Page};
use crate::report::language::tr;
use crate::results::{Analysis, Study};

/// A method's name, and what it does in a sentence.
fn method(name: &str) -> (&str, &str) {
    match name {
        "evaluate" => {
            (tr!("Check at the means"), tr!("Every variable is set to its mean; no probability is computed."))
        }
        "fosm" => (
            "FOSM",
            tr!(
                "The margin is linearised at the means, and β is its mean over its standard deviation. The shape of the laws is ignored, so Pf = Φ(−β) is exact only for a linear margin of normal variables.",
            ),
        ),
        "form" => (
            "FORM",
            tr!(
                "The margin is linearised at its most likely point of failure, β standard deviations from the centre, and Pf = Φ(−β). This is an approximation with no interval.",
            ),
        ),
        "monte_carlo" => ("Monte Carlo", tr!("Pf is the share of samples that fail, with a 95% interval.")),
        "auto" => (
            tr!("Automatic choice"),
            tr!(
                "A pilot and a search for every failure region decide which sampler to run. Pf comes with a 95% interval, and the calls include the search.",
            ),
        ),
        "sorm" => (
            "SORM",
            tr!(
                "FORM corrected for the curvature of the limit state at each design point, by Tvedt's formula where it is defined. This is an approximation with no interval.",
            ),
        ),
        "importance_sampling" => (
            tr!("Importance sampling"),
            tr!(
                "Samples are drawn round every failure region found, and weighted back to the true laws. Pf comes with a 95% interval.",
            ),
        ),
        "subset" => (
            tr!("Subset simulation"),
            tr!(
                "Failure is reached through a chain of less rare levels, whose probabilities multiply. The 95% interval allows for the correlation within and between levels.",
            ),
        ),
        "sobol_indices" => (
            tr!("Sobol' indices"),
            tr!(
                "The first-order index is the share of the variance that a variable causes alone; the total index adds its interactions with the others.",
            ),
        ),
        "mle" => (
            tr!("Maximum likelihood"),
            tr!(
                "Each law takes the parameters that make the data most likely, censored units included. Intervals are by profile likelihood.",
            ),
        ),
        "rank_regression" => (
            tr!("Rank regression"),
            tr!(
                "Each law is the straight line that best follows the failures on its probability paper. The method gives no interval.",
            ),
        ),
        "break_model" => (
            tr!("Pipe breaks"),
            tr!(
                "The model is fitted by maximum likelihood to the breaks in the window, allowing for the earlier ones that were never recorded.",
            ),
        ),
        "break_window_study" => (
            tr!("Length of record"),
            tr!("Histories are simulated from known parameters, cut by each window and fitted again."),
        ),
        "break_clustering" => (
            tr!("Clustered breaks"),
            tr!(
                "First breaks fall at random along a pipe, and each brings followers nearby. A short segment then suffers from its neighbours, so risk grows more slowly than length.",
            ),
        ),
        other => (other, ""),
    }
}

/// A name with its unit, for an axis or a column.
fn titled(study: &Study, name: &str) -> String {
    let model = &study.model;
    let is_label = |run: &crate::results::Run| matches!(run.at.get(name), Some(crate::results::Coordinate::Label(_)));
    let mut runs = study.analyses.values().flat_map(|analysis| &analysis.runs);
    if name == "label" && (!model.parameters.contains_key(name) || runs.any(is_label)) {
        return tr!("Case").into();
    }
    let name = name.strip_prefix("parameters.").unwrap_or(name);
    let unit = (model.parameters.get(name).map(|entry| &entry.unit))
        .or_else(|| model.variables.get(name).map(|entry| &entry.unit))
        .or_else(|| model.quantities.get(name).map(|entry| &entry.unit));
    match unit {
        Some(Some(unit)) => format!("{name} ({unit})"),
        _ => name.into(),
    }
}

/// An analysis in its study.
#[derive(Clone, Copy)]
struct Subject<'s> {
    study: &'s Study,
    name: &'s str,
    analysis: &'s Analysis,
}

pub fn page(study: &Study) -> Page {
    let mut page = Page::default();
    answer::add(&mut page, study);
    if study.description.is_some() {
        page.heading(2, tr!("The study"));
        page.prose(study.description.as_ref());
    }
    inputs::add(&mut page, study);
    for (name, analysis) in &study.analyses {
        let subject = Subject { study, name, analysis };
        let (title, explanation) = method(&analysis.method);
        page.heading(2, format!("{name}: {title}"));
        page.prose(analysis.description.as_ref());
        page.paragraph(explanation);
        find::add(&mut page, subject);
        match analysis.method.as_str() {
            "evaluate" => values::add(&mut page, subject),
            "sobol_indices" => indices::add(&mut page, subject),
            "break_model" => break_model::add(&mut page, subject),
            "break_window_study" => break_studies::windows(&mut page, subject),
            "break_clustering" => break_studies::clustering(&mut page, subject),
            "mle" | "rank_regression" => fits::add(&mut page, subject),
            _ => {
                assessment::add(&mut page, subject);
                outputs::add(&mut page, subject);
            }
        }
    }
    comparison::add(&mut page, study);
    reproduction(&mut page, study);
    page
}

pub fn shell_word(word: &str) -> String {
    let word = crate::diagnostic::without_control_characters(word);
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./=,+:".contains(c));
    if is_plain { word } else { format!("'{}'", word.replace('\'', "'\\''")) }
}

fn reproduction(page: &mut Page, study: &Study) {
    page.heading(2, tr!("Reproducing this report"));
    page.paragraph(tr!("Written by {}.", study.engine));
    page.paragraph(tr!(
        "The seed is {}. From the scenario's folder, this command gives the same bytes with any number of threads:",
        study.seed
    ));
    let scenario = study.inputs.first().map_or("", |input| &input.path);
    let scenario = if scenario.starts_with('-') { format!("./{scenario}") } else { scenario.into() };
    let words: Vec<String> = [&scenario].into_iter().chain(&study.options).map(|word| shell_word(word)).collect();
    page.blocks.push(Block::Command { text: format!("betaline run {}", words.join(" ")) });
    page.paragraph(tr!("With `verify` in place of `run`, it checks this report instead of writing it."));
    let rows = study.inputs.iter().map(|input| row![Cell::code(&input.path), Cell::code(&input.sha256)]);
    page.table(Table::new(tr!("Input files."), [tr!("File"), "SHA-256"], rows));
}
