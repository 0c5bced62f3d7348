//! Verdicts as JUnit XML, which CI servers show as tests: one for each target in each run.

use super::escape::html;
use super::number::{self, plain_notation};
use super::sections::answer::{at_text, target_text};
use crate::results::{Assessment, Status, Study, Verdict};

/// The element that marks a test as not passed, and its text.
fn complaint(found: &Assessment, target: &str) -> Option<(&'static str, String)> {
    let interval = found.interval.map_or(String::new(), |_| format!(" (95%: {})", number::interval(found)));
    let figures = plain_notation(&format!(
        "Pf = {}{interval}, β = {}, for a target of {target}",
        number::pf(found),
        number::beta(found)
    ));
    match found.verdict {
        _ if found.status == Status::Failed => {
            Some(("error", format!("no result: {}", found.message.as_deref().unwrap_or(""))))
        }
        Some(Verdict::Missed) => Some(("failure", format!("missed: {figures}"))),
        Some(Verdict::Undecided) => Some(("failure", format!("undecided: {figures}"))),
        _ => None,
    }
}

/// One study's tests; `stem` names its report.
pub fn suite(stem: &str, study: &Study) -> String {
    let mut cases = String::new();
    let mut outcomes = Vec::new();
    for (name, analysis) in &study.analyses {
        for run in &analysis.runs {
            // `evaluate` gives no probability to judge. A run without a result must not pass by having no test.
            let judged =
                run.limit_states.iter().filter(|(_, found)| found.verdict.is_some() || found.status == Status::Failed);
            let tests = judged.map(|(state, found)| {
                (state.as_str(), complaint(found, &found.target.as_ref().map_or(String::new(), target_text)))
            });
            for (state, complaint) in
                tests.chain(run.error.iter().map(|error| ("result", Some(("error", error.clone())))))
            {
                let [class, test] =
                    [format!("{stem}.{name}"), format!("{state}{}", at_text(run))].map(|text| html(&text));
                cases += &format!("    <testcase classname=\"{class}\" name=\"{test}\"");
                cases += &complaint.as_ref().map_or("/>\n".into(), |(kind, text)| {
                    format!("><{kind} message=\"{}\"/></testcase>\n", html(text))
                });
                outcomes.push(complaint.map_or("", |(kind, _)| kind));
            }
        }
    }
    let [failures, errors] =
        ["failure", "error"].map(|kind| outcomes.iter().filter(|outcome| **outcome == kind).count());
    let name = html(&study.title);
    let tests = outcomes.len();
    format!(
        "  <testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n{cases}  </testsuite>\n"
    )
}

pub fn document(suites: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"betaline\">\n{}</testsuites>\n",
        suites.concat()
    )
}
