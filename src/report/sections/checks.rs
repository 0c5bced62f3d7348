//! What an independent estimate says of a result, and the doubt that is left.

use super::{Subject, methods};
use crate::report::language::tr;
use crate::report::number;
use crate::report::view::Page;
use crate::results::{Assessment, Check};

/// The method of a check that names none.
const USUAL_METHOD: &str = "auto";

/// `at` names the run.
pub fn add(page: &mut Page, at: &str, found: &Assessment) {
    let mut sentences = Vec::new();
    if let Some(check) = &found.check {
        sentences.push(outcome(at, check));
    }
    if let Some([low, high]) = found.doubt {
        sentences.push(tr!("text-doubt", low = number::probability(low, 2), high = number::probability(high, 2)));
    }
    if !sentences.is_empty() {
        page.paragraph(sentences.join(" "));
    }
}

fn outcome(at: &str, check: &Check) -> String {
    let (Some(agrees), Some([low, high])) = (check.agrees, check.interval) else {
        return tr!("text-not-checked", at = at, reason = check.message.clone().unwrap_or_default());
    };
    let finding = if agrees { tr!("text-check-agrees") } else { tr!("text-check-contradicts") };
    tr!(
        "text-check",
        at = at,
        method = methods::title(check.method.as_deref().unwrap_or(USUAL_METHOD)),
        calls = number::count(check.calls),
        count = check.calls,
        low = number::probability(low, 2),
        high = number::probability(high, 2),
        finding = finding,
    )
}

/// For an analysis with too many runs to show each.
pub fn add_summary(page: &mut Page, subject: Subject, name: &str) {
    let runs = &subject.analysis.runs;
    let findings: Vec<bool> =
        runs.iter().filter_map(|run| run.limit_states.get(name)?.check.as_ref()?.agrees).collect();
    if findings.is_empty() {
        return;
    }
    page.paragraph(tr!(
        "text-runs-checked",
        name = name,
        checked = number::count(findings.len()),
        runs = number::count(runs.len()),
        contradicted = findings.iter().filter(|agrees| !**agrees).count(),
    ));
}
