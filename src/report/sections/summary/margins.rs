//! Statements on margins with the variables at their means.

use super::reach::reach;
use super::{Rank, Statement, words};
use crate::report::language::tr;
use crate::report::number;
use crate::report::sections::methods::gives_margins;
use crate::report::sections::{Subject, amount, limit_state_names, margin_unit};
use crate::results::Run;

fn margin(run: &Run, name: &str) -> Option<f64> {
    run.limit_states.get(name)?.g?
}

/// In how many runs.
fn failures(subject: Subject, name: &str) -> usize {
    subject.analysis.runs.iter().filter(|run| margin(run, name).is_some_and(|g| g <= 0.0)).count()
}

fn is_known(subject: Subject, name: &str) -> bool {
    subject.analysis.runs.iter().all(|run| margin(run, name).is_some())
}

/// What becomes of one limit state, with its name.
fn clause(subject: Subject, name: &str) -> String {
    let Subject { study, analysis, .. } = subject;
    let topic = words::limit_state(study, name);
    let failed = failures(subject, name);
    let total = number::count(analysis.runs.len());
    if let [run] = &analysis.runs[..]
        && let Some(g) = margin(run, name)
    {
        let g = amount(number::trimmed(g, 3), margin_unit(study, name));
        let at = words::case(study, &run.at);
        if failed > 0 {
            return tr!("answer-margin-fails", topic = topic, at = at, margin = g);
        }
        return tr!("answer-margin-holds", topic = topic, at = at, margin = g);
    }
    match (failed, is_known(subject, name)) {
        (0, true) => return tr!("answer-margin-always-holds", topic = topic, total = total),
        (0, false) => return tr!("answer-margin-unknown", topic = topic),
        _ => {}
    }
    let failed = number::count(failed);
    match reach(subject, &|run| margin(run, name).is_some_and(|g| g > 0.0)) {
        Some(reach) => {
            tr!("answer-margin-holds-along", topic = topic, reach = reach.text, number = failed, total = total)
        }
        None => tr!("answer-margin-fails-in", topic = topic, number = failed, total = total),
    }
}

/// `None` unless the analysis checks limit states at the means.
pub fn statement(subject: Subject) -> Option<Statement> {
    /// More limit states than this are only named.
    const MOST_CLAUSES: usize = 2;
    let Subject { study, analysis, .. } = subject;
    let names = limit_state_names(analysis);
    if !gives_margins(analysis) || analysis.is_search() || names.is_empty() {
        return None;
    }
    let mut unsound = names.clone();
    unsound.retain(|name| failures(subject, name) > 0 || !is_known(subject, name));
    let told = if unsound.is_empty() { &names } else { &unsound };
    let named = words::list(unsound.iter().map(|name| words::limit_state(study, name)).collect());
    let clauses = if told.len() <= MOST_CLAUSES {
        told.iter().map(|name| clause(subject, name)).collect::<Vec<_>>().join(&tr!("answer-clause-separator"))
    } else if unsound.is_empty() {
        tr!("answer-margins-hold", number = number::count(names.len()))
    } else if unsound.iter().all(|name| failures(subject, name) > 0) {
        tr!("answer-margins-fail", names = &named, runs = analysis.runs.len())
    } else {
        tr!("answer-margins-unsound", names = &named)
    };
    let text = tr!("answer-at-the-means", clauses = clauses);
    let stem = format!("{} {}", subject.name, told[0]);
    let figures = vec![format!("{stem} map"), stem];
    Some(Statement {
        trouble: (!unsound.is_empty()).then_some(named),
        ..Statement::new(subject, Rank::Margin, text, figures)
    })
}
