//! A study's warnings and failures, with each kind told once for an analysis.

use indexmap::IndexMap;

use super::points::at_text;
use crate::message::{Message, message};
use crate::report::language::{say, tr};
use crate::results::{Run, Study, Warning};

/// A warning or a failure of one run.
struct Notice {
    /// A warning's; empty for a failure.
    code: String,
    message: Message,
}

impl Notice {
    /// Notices of one kind differ only in their numbers and details. Results hold no field for what a notice is about,
    /// so that is taken to be the first name that it quotes, in English so that every language has the same kinds.
    fn kind(&self) -> (String, String) {
        let subject = self.message.english().split('`').nth(1).unwrap_or("");
        (self.code.clone(), subject.into())
    }
}

/// The notices of one kind in an analysis.
struct Group<'s> {
    first: Message,
    run: &'s Run,
    others: usize,
}

impl Group<'_> {
    fn line(&self, study: &Study, analysis: &str) -> String {
        let line =
            tr!("notice-in-analysis", analysis = analysis, at = at_text(study, &self.run.at), notice = &self.first);
        if self.others == 0 {
            return line;
        }
        tr!("notice-repeated", notice = line, count = self.others)
    }
}

/// One line for each kind of notice in an analysis, with the first run that has it and the count of the others.
fn gathered(study: &Study, notices_of: &dyn Fn(&Run) -> Vec<Notice>) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, analysis) in &study.analyses {
        let mut groups: IndexMap<_, Group> = IndexMap::new();
        for run in &analysis.runs {
            for notice in notices_of(run) {
                let entry = groups.entry(notice.kind());
                entry.and_modify(|group| group.others += 1).or_insert(Group { first: notice.message, run, others: 0 });
            }
        }
        lines.extend(groups.values().map(|group| group.line(study, name)));
    }
    lines
}

/// Those that are `accepted`, with the code that accepts each, or else the others.
fn notices_among(warnings: &[Warning], accepted: bool) -> Vec<Notice> {
    let mut notices = Vec::new();
    for warning in warnings.iter().filter(|warning| warning.accepted == accepted) {
        let mut message = warning.message.clone();
        if accepted {
            message = message!("notice-accepted", notice = message, code = &warning.code);
        }
        notices.push(Notice { code: warning.code.clone(), message });
    }
    notices
}

fn failures_of(run: &Run) -> Vec<Notice> {
    let mut notices = Vec::new();
    for reason in run.failures() {
        notices.push(Notice { code: String::new(), message: message!("notice-no-result", reason = reason) });
    }
    notices
}

/// Those of the study itself, and then those of its runs.
fn warning_lines(study: &Study, accepted: bool) -> Vec<String> {
    let own = notices_among(&study.warnings, accepted);
    let mut lines: Vec<String> = own.iter().map(|notice| say(&notice.message)).collect();
    lines.extend(gathered(study, &|run| notices_among(&run.warnings, accepted)));
    lines
}

/// Those that the scenario does not accept.
pub fn warnings(study: &Study) -> Vec<String> {
    warning_lines(study, false)
}

pub fn accepted_warnings(study: &Study) -> Vec<String> {
    warning_lines(study, true)
}

/// Why parts of the study have no result.
pub fn failures(study: &Study) -> Vec<String> {
    gathered(study, &failures_of)
}
