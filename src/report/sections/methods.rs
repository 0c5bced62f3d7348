//! What the report knows of each method. Its title and explanation are the entry `name-method-NAME` of the catalogue.

use super::{Subject, assessment, break_model, break_studies, fits, indices, outputs, values};
use crate::message::Message;
use crate::report::language::{say, tr};
use crate::report::view::Page;
use crate::results::Analysis;

/// What a method gives for a limit state.
#[derive(PartialEq)]
enum Gives {
    /// At the means, and no probability.
    Margin,
    Probability,
    /// It does not work on limit states.
    Nothing,
}

struct Method {
    name: &'static str,
    /// Writes its section.
    add: fn(&mut Page, Subject),
    gives: Gives,
}

const METHODS: &[Method] = &[
    Method { name: "evaluate", add: values::add, gives: Gives::Margin },
    Method { name: "fosm", add: add_reliability, gives: Gives::Probability },
    Method { name: "form", add: add_reliability, gives: Gives::Probability },
    Method { name: "monte_carlo", add: add_reliability, gives: Gives::Probability },
    Method { name: "auto", add: add_reliability, gives: Gives::Probability },
    Method { name: "sorm", add: add_reliability, gives: Gives::Probability },
    Method { name: "importance_sampling", add: add_reliability, gives: Gives::Probability },
    Method { name: "subset", add: add_reliability, gives: Gives::Probability },
    Method { name: "sobol_indices", add: indices::add, gives: Gives::Nothing },
    Method { name: "mle", add: fits::add, gives: Gives::Nothing },
    Method { name: "rank_regression", add: fits::add, gives: Gives::Nothing },
    Method { name: "l_moments", add: fits::add, gives: Gives::Nothing },
    Method { name: "moments", add: fits::add, gives: Gives::Nothing },
    Method { name: "break_model", add: break_model::add, gives: Gives::Nothing },
    Method { name: "break_window_study", add: break_studies::add_windows, gives: Gives::Nothing },
    Method { name: "break_clustering", add: break_studies::add_clustering, gives: Gives::Nothing },
];

/// `None` for a method of a newer version.
fn look_up(name: &str) -> Option<&'static Method> {
    METHODS.iter().find(|method| method.name == name)
}

/// Whether the report has a section for the method.
#[cfg(test)]
pub fn knows_method(name: &str) -> bool {
    look_up(name).is_some()
}

pub fn title(name: &str) -> String {
    say(&Message::named("method", name))
}

/// What the method does, or else that it is not known.
pub fn explanation(name: &str) -> String {
    match Message::named("method", name).attribute("explanation") {
        Some(explanation) => say(&explanation),
        None => tr!("text-unknown-method", name = name),
    }
}

/// Whether an analysis gives the margins of its limit states, and no probability.
pub fn gives_margins(analysis: &Analysis) -> bool {
    look_up(&analysis.method).is_some_and(|method| method.gives == Gives::Margin)
}

/// Of a method that is not known it shows any probabilities and statistics.
pub fn add_results(page: &mut Page, subject: Subject) {
    match look_up(&subject.analysis.method) {
        Some(method) => (method.add)(page, subject),
        None => add_reliability(page, subject),
    }
}

fn add_reliability(page: &mut Page, subject: Subject) {
    assessment::add(page, subject);
    outputs::add(page, subject);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_has_a_title_and_an_explanation() {
        for Method { name, .. } in METHODS {
            assert!(Message::named("method", name).attribute("explanation").is_some(), "{name}");
        }
    }

    #[test]
    fn a_method_of_a_newer_version_is_said_to_be_unknown() {
        assert!(!knows_method("line_sampling"));
        assert_eq!(title("line_sampling"), "line_sampling");
        assert!(explanation("line_sampling").contains("does not know the method `line_sampling`"));
    }
}
