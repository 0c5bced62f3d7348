//! What an independent estimate says of a result, and the doubt that is left.

use super::Subject;
use crate::report::language::{say, tr};
use crate::report::number;
use crate::report::view::Page;
use crate::results::{Assessment, Check};

/// `at` names the run.
pub fn add(page: &mut Page, at: &str, found: &Assessment) {
    let doubt = found.doubt.map(|ends| {
        let [low, high] = ends.map(|p| number::probability(p, 2));
        tr!("Allow for a Pf anywhere from {low} to {high}.")
    });
    let sentences: Vec<String> = found.check.iter().map(|check| sentence(at, check)).chain(doubt).collect();
    if !sentences.is_empty() {
        page.paragraph(sentences.join(" "));
    }
}

fn sentence(at: &str, check: &Check) -> String {
    let (Some(agrees), Some(interval)) = (check.agrees, check.interval) else {
        return tr!("Not checked{at}: {}", say(check.message.as_deref().unwrap_or_default()));
    };
    let [low, high] = interval.map(|p| number::probability(p, 2));
    let method = super::method(check.method.as_deref().unwrap_or("auto")).0;
    let finding =
        if agrees { tr!("This does not contradict the result.") } else { tr!("This contradicts the result.") };
    tr!("Check{at}: {method}, in {} calls, puts Pf between {low} and {high}. {finding}", number::count(check.calls))
}

/// For an analysis with too many runs to show each.
pub fn add_summary(page: &mut Page, subject: Subject, name: &str) {
    let runs = &subject.analysis.runs;
    let findings: Vec<bool> =
        runs.iter().filter_map(|run| run.limit_states.get(name)?.check.as_ref()?.agrees).collect();
    if findings.is_empty() {
        return;
    }
    let contradicted = findings.iter().filter(|agrees| !**agrees).count();
    page.paragraph(tr!(
        "Runs of `{name}` checked by an independent estimate: {} of {}. Contradicted: {contradicted}.",
        number::count(findings.len()),
        number::count(runs.len())
    ));
}
