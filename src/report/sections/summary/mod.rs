//! The sentences that open a report, and the choice of the figure that follows them.

mod breaks;
mod laws;
mod margins;
mod quantities;
mod reach;
mod risks;
pub mod searches;
mod words;

use indexmap::IndexSet;

use super::{Subject, subjects};
use crate::report::language::{add_sentence, tr};
use crate::report::number;
use crate::results::Study;

/// A reader takes in this many statements; further ones are left to the tables.
const MOST_STATEMENTS: usize = 4;
/// Beyond this many statements of trouble, the limit states are only named.
const MOST_TROUBLES: usize = 6;

/// What a statement is about, in the order in which they are told.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A value that meets a target.
    Requirement,
    Verdict,
    /// A probability with no target.
    Probability,
    /// A value at which a margin is nil at the means.
    Threshold,
    Finding,
    Margin,
    /// Told only if there is little else to say.
    Detail,
}

/// One finding, in a sentence or two.
struct Statement {
    rank: Rank,
    text: String,
    /// The name of what misses its target, is in doubt or has no result. It is never left out.
    trouble: Option<String>,
    /// The sentence on the variable that drives the risk.
    driver: Option<String>,
    /// The names of the figures that would show it, best first.
    figures: Vec<String>,
    analysis: String,
}

impl Statement {
    fn new(subject: Subject, rank: Rank, text: String, figures: Vec<String>) -> Self {
        Self { rank, text, trouble: None, driver: None, figures, analysis: subject.name.into() }
    }
}

/// The opening of a report.
#[derive(Default)]
pub struct Summary {
    pub sentences: Vec<String>,
    /// The names of the figures that would show it, or their beginnings, best first.
    pub figures: Vec<String>,
}

/// By rank, and then in the order of the study.
fn statements(study: &Study) -> Vec<Statement> {
    let mut all = risks::statements(study);
    for subject in subjects(study) {
        all.extend(searches::statement(subject));
        all.extend(margins::statement(subject));
        all.extend(breaks::statements(subject));
        all.extend(laws::statements(subject));
        all.extend(quantities::statements(subject));
    }
    all.sort_by_key(|statement| statement.rank);
    all
}

/// The statements to tell, and the names of the troubles for which there is no room.
fn choose(all: Vec<Statement>) -> (Vec<Statement>, IndexSet<String>) {
    /// However many the troubles, there is room for the first statements that are none.
    const FEWEST_OTHERS: usize = 2;
    let troubles = all.iter().filter(|statement| statement.trouble.is_some()).count();
    let mut room_for_others = MOST_STATEMENTS.saturating_sub(troubles).max(FEWEST_OTHERS);
    let mut room_for_troubles = MOST_TROUBLES;
    let mut chosen = Vec::new();
    let mut only_named = IndexSet::new();
    for statement in all {
        let room = if statement.trouble.is_some() { &mut room_for_troubles } else { &mut room_for_others };
        let is_surplus = statement.rank == Rank::Detail && statement.trouble.is_none() && chosen.len() >= FEWEST_OTHERS;
        if *room > 0 && !is_surplus {
            *room -= 1;
            chosen.push(statement);
        } else {
            only_named.extend(statement.trouble);
        }
    }
    (chosen, only_named)
}

/// What qualifies all the statements.
fn reservations(study: &Study) -> Option<String> {
    let failed = study.runs().filter(|run| !run.failures().is_empty()).count();
    if failed > 0 {
        return Some(tr!("answer-runs-failed", count = failed, number = number::count(failed)));
    }
    // Few failures show in the sentences themselves, as a bound or an interval.
    let is_warned = study.all_warnings().any(|warning| !warning.accepted && warning.code != "few_failures");
    is_warned.then(|| tr!("answer-warnings"))
}

/// In the current language.
pub fn summary(study: &Study) -> Summary {
    let (chosen, only_named) = choose(statements(study));
    let mut summary = Summary::default();
    let mut fallbacks = Vec::new();
    let mut has_driver = false;
    for Statement { mut text, driver, figures, analysis, .. } in chosen {
        if let Some(driver) = driver.filter(|_| !has_driver) {
            add_sentence(&mut text, &driver);
            has_driver = true;
        }
        summary.sentences.push(text);
        summary.figures.extend(figures);
        fallbacks.push(analysis);
    }
    summary.figures.extend(fallbacks);
    if !only_named.is_empty() {
        summary.sentences.push(tr!("answer-more-troubles", names = words::list(only_named.into_iter().collect())));
    }
    summary.sentences.extend(reservations(study));
    summary
}

/// In the current language. Backquotes mark names.
pub fn answer_sentences(study: &Study) -> Vec<String> {
    summary(study).sentences
}
