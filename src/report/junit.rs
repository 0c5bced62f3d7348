//! Verdicts as JUnit XML, which CI servers show as tests: one for each target in each run.

use super::escape::html;
use super::language::{in_english, say, tr};
use super::number::{self, plain_notation};
use super::sections::{at_text, target_text, warnings};
use crate::results::{Assessment, Status, Study, Verdict};

enum Outcome {
    Passed,
    /// The target is not met, or a warning is denied.
    Failure(String),
    /// There is no result.
    Error(String),
}

struct Test {
    class: String,
    name: String,
    outcome: Outcome,
}

/// Some servers show an element's `message`, and GitLab its text, so both hold the `reasons`, which come one a line.
fn element(tag: &str, reasons: &str) -> String {
    let lines: Vec<String> = reasons.lines().map(html).collect();
    format!("<{tag} message=\"{}\">{}</{tag}>", lines.join(" | "), lines.join("\n"))
}

impl Test {
    fn xml(&self) -> String {
        let ending = match &self.outcome {
            Outcome::Passed => "/>".into(),
            Outcome::Failure(text) => format!(">{}</testcase>", element("failure", text)),
            Outcome::Error(text) => format!(">{}</testcase>", element("error", text)),
        };
        format!("    <testcase classname=\"{}\" name=\"{}\"{ending}\n", html(&self.class), html(&self.name))
    }
}

fn figures(found: &Assessment) -> String {
    let mut pf = number::pf(found);
    if found.interval.is_some() {
        pf = tr!("junit-with-interval", pf = pf, interval = number::interval(found));
    }
    let target = found.target.as_ref().map_or(String::new(), target_text);
    plain_notation(&tr!("junit-figures", pf = pf, beta = number::beta(found), target = target))
}

/// `None` if there is nothing to judge, as under `evaluate`. A run without a result must not pass by having no test.
fn outcome(found: &Assessment) -> Option<Outcome> {
    if found.status == Status::Failed {
        return Some(Outcome::Error(tr!("junit-no-result", reason = found.message.clone().unwrap_or_default())));
    }
    Some(match found.verdict? {
        Verdict::Met => Outcome::Passed,
        Verdict::Missed => Outcome::Failure(tr!("junit-missed", figures = figures(found))),
        Verdict::Undecided => Outcome::Failure(tr!("junit-undecided", figures = figures(found))),
    })
}

fn tests(stem: &str, study: &Study) -> Vec<Test> {
    let mut tests = Vec::new();
    for (name, analysis) in &study.analyses {
        let class = format!("{stem}.{name}");
        for run in &analysis.runs {
            let at = at_text(study, &run.at);
            for (limit_state, found) in &run.limit_states {
                if let Some(outcome) = outcome(found) {
                    tests.push(Test { class: class.clone(), name: format!("{limit_state}{at}"), outcome });
                }
            }
            if let Some(error) = &run.error {
                tests.push(Test {
                    class: class.clone(),
                    name: format!("result{at}"),
                    outcome: Outcome::Error(say(error)),
                });
            }
        }
    }
    tests
}

/// One for the whole study, so that a server sees the same test fail and then pass.
fn test_of_warnings(stem: &str, study: &Study) -> Test {
    let remaining = warnings(study);
    let outcome = if remaining.is_empty() { Outcome::Passed } else { Outcome::Failure(remaining.join("\n")) };
    Test { class: stem.into(), name: "warnings".into(), outcome }
}

/// One study's tests, in English; `stem` names its report.
pub fn suite(stem: &str, study: &Study, denies_warnings: bool) -> String {
    let mut tests = in_english(|| tests(stem, study));
    if denies_warnings {
        tests.push(in_english(|| test_of_warnings(stem, study)));
    }
    let count = tests.len();
    let failures = tests.iter().filter(|test| matches!(test.outcome, Outcome::Failure(_))).count();
    let errors = tests.iter().filter(|test| matches!(test.outcome, Outcome::Error(_))).count();
    let name = html(&study.title);
    let cases: String = tests.iter().map(Test::xml).collect();
    format!(
        "  <testsuite name=\"{name}\" tests=\"{count}\" failures=\"{failures}\" errors=\"{errors}\">\n{cases}  </testsuite>\n"
    )
}

/// The whole file.
pub fn document(suites: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"betaline\">\n{}</testsuites>\n",
        suites.concat()
    )
}
