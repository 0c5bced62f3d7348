//! A study's warnings and failures, with each kind told once for an analysis.

use indexmap::{IndexMap, IndexSet};

use super::points::at_text;
use crate::message::{Joint, Message, listed, message};
use crate::report::language::{say, tr};
use crate::results::{Analysis, Run, Status, Study, Verdict, Warning};

/// The code of the warning that too few samples failed, or none.
const FEW_FAILURES: &str = "few_failures";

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
        (self.code.clone(), self.subject().into())
    }

    fn subject(&self) -> &str {
        self.message.english().split('`').nth(1).unwrap_or("")
    }

    /// Whether it only says that no sample failed, and that leaves no target undecided.
    fn is_plain_bound(&self, run: &Run) -> bool {
        let Some(found) = run.limit_states.get(self.subject()) else { return false };
        let is_upper_bound = found.status == Status::Bound && found.interval.is_some_and(|[low, _]| low == 0.0);
        self.code == FEW_FAILURES && is_upper_bound && found.verdict != Some(Verdict::Undecided)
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

/// The safe end of a sweep is expected to give bounds, so several of them are told together.
fn bounds_of_sweep(analysis: &Analysis, notices_of: &dyn Fn(&Run) -> Vec<Notice>) -> Option<Message> {
    let mut names = IndexSet::new();
    let mut count = 0_usize;
    for run in &analysis.runs {
        for notice in notices_of(run).iter().filter(|notice| notice.is_plain_bound(run)) {
            names.insert(notice.subject().to_string());
            count += 1;
        }
    }
    let are_several = analysis.runs.len() > 1 && count > 1;
    are_several.then(|| message!("notice-bounds-of-sweep", names = listed(&names, Joint::And), count = count))
}

/// One line for each kind of notice in an analysis, with the first run that has it and the count of the others.
fn gathered(study: &Study, accepted: bool, notices_of: &dyn Fn(&Run) -> Vec<Notice>) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, analysis) in &study.analyses {
        let bounds = bounds_of_sweep(analysis, notices_of);
        let mut groups: IndexMap<_, Group> = IndexMap::new();
        for run in &analysis.runs {
            for notice in notices_of(run) {
                if bounds.is_some() && notice.is_plain_bound(run) {
                    continue;
                }
                let entry = groups.entry(notice.kind());
                entry.and_modify(|group| group.others += 1).or_insert(Group { first: notice.message, run, others: 0 });
            }
        }
        lines.extend(groups.values().map(|group| group.line(study, name)));
        if let Some(mut bounds) = bounds {
            if accepted {
                bounds = message!("notice-accepted", notice = bounds, code = FEW_FAILURES);
            }
            lines.push(tr!("notice-in-analysis", analysis = name, at = "", notice = bounds));
        }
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
    lines.extend(gathered(study, accepted, &|run| notices_among(&run.warnings, accepted)));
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
    gathered(study, false, &failures_of)
}
