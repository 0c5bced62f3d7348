//! Statements on the values that `find` gives.

use super::{Rank, Statement, words};
use crate::numeric::math::round_significant;
use crate::report::language::{add_sentence, tr};
use crate::report::number;
use crate::report::sections::find::{interval_text, searches};
use crate::report::sections::methods::gives_margins;
use crate::report::sections::points::at_text;
use crate::report::sections::{Subject, amount};
use crate::results::{Assessment, Found, Run, Study};

const DIGITS: i32 = 3;
/// A requirement resolves at least this share of the range searched.
const COARSEST_SHARE: f64 = 0.01;
/// Differences beyond this many digits are rounding errors.
const MEANINGFUL_DIGITS: usize = 10;

fn is_warned(run: &Run, code: &str) -> bool {
    run.warnings.iter().any(|warning| warning.code == code)
}

/// The value with few digits, moved to the safe side, and never out of the range searched.
fn rounded(found: &Found, value: f64, safe_above: bool, is_jump: bool) -> f64 {
    let [one, other] = found.ends.each_ref().map(|end| end.at);
    let step = words::last_place(value, DIGITS).min(words::last_place(COARSEST_SHARE * (other - one), 1));
    let steps = value / step;
    if !steps.is_finite() {
        return value;
    }
    // At a jump the least difference puts a value on the wrong side.
    let steps = if is_jump { steps } else { round_significant(steps, MEANINGFUL_DIGITS) };
    if safe_above { (steps.ceil() * step).min(one.max(other)) } else { (steps.floor() * step).max(one.min(other)) }
}

/// As in "at least 12.7 mm". There is none if the criterion is crossed more than once.
pub fn requirement(study: &Study, run: &Run, found: &Found) -> Option<String> {
    /// Enough to hide the error of a product, and no digit of a requirement.
    const SHOWN_DIGITS: usize = 14;
    if is_warned(run, "several_crossings") {
        return None;
    }
    let safe_above = found.safe_above?;
    let value = rounded(found, found.value?, safe_above, is_warned(run, "jump"));
    let value = amount(number::trimmed(value, SHOWN_DIGITS), words::unit(study, &found.parameter));
    Some(if safe_above { tr!("answer-at-least", value = value) } else { tr!("answer-at-most", value = value) })
}

/// A search that gave a requirement.
struct Limit<'s> {
    run: &'s Run,
    found: &'s Found,
    requirement: String,
}

impl Limit<'_> {
    fn strictness(&self) -> f64 {
        let value = self.found.value.unwrap_or(0.0);
        if self.found.safe_above == Some(true) { value } else { -value }
    }

    /// With its interval and its case.
    fn text(&self, study: &Study) -> String {
        let mut others = self.run.at.clone();
        others.shift_remove(&self.found.key_in(&self.run.at));
        let requirement = match interval_text(self.found) {
            Some(range) => {
                words::with_interval(self.requirement.clone(), amount(range, words::unit(study, &self.found.parameter)))
            }
            None => self.requirement.clone(),
        };
        requirement + &words::case(study, &others)
    }
}

/// `None` if there is no limit, or if they do not all bound the parameter on the same side.
fn limits_text(study: &Study, limits: &[Limit], parameter: &str, aim: &str) -> Option<String> {
    let strictest = limits.iter().max_by(|a, b| a.strictness().total_cmp(&b.strictness()))?;
    let mildest = limits.iter().min_by(|a, b| a.strictness().total_cmp(&b.strictness()))?;
    if limits.iter().any(|limit| limit.found.safe_above != strictest.found.safe_above) {
        return None;
    }
    let requirement = strictest.text(study);
    if limits.len() == 1 {
        return Some(tr!("answer-must-be", aim = aim, parameter = parameter, requirement = requirement));
    }
    Some(tr!(
        "answer-must-be-by-case",
        aim = aim,
        parameter = parameter,
        strictest = requirement,
        total = number::count(limits.len()),
        mildest = mildest.text(study)
    ))
}

/// `None` for an analysis without a `find`.
pub(super) fn statement(subject: Subject) -> Option<Statement> {
    let Subject { study, name, analysis } = subject;
    let (first_run, first) = searches(analysis).next()?;
    let mut limits = Vec::new();
    for (run, found) in searches(analysis) {
        limits.extend(requirement(study, run, found).map(|requirement| Limit { run, found, requirement }));
    }
    let results: Vec<&Assessment> =
        limits.iter().filter_map(|limit| limit.run.limit_states.get(&first.limit_state)).collect();
    let (rank, aim) = if gives_margins(analysis) {
        (Rank::Threshold, tr!("answer-to-hold"))
    } else {
        (Rank::Requirement, tr!("answer-to-meet", target = words::target(&results)))
    };

    let parameter = words::described(study, &first.parameter);
    let total = analysis.runs.len();
    let mut finding = match limits_text(study, &limits, &parameter, &aim) {
        Some(text) => text,
        None if limits.is_empty() => tr!("answer-no-limit", parameter = parameter),
        None => tr!("answer-limit-on-either-side", parameter = parameter),
    };
    if (1..total).contains(&limits.len()) {
        let number = number::count(total - limits.len());
        add_sentence(&mut finding, &tr!("answer-some-without-limit", number = number, total = number::count(total)));
    }
    if analysis.runs.iter().any(|run| is_warned(run, "several_crossings")) {
        add_sentence(&mut finding, &tr!("answer-several-crossings"));
    }
    let has_other_target =
        |run: &Run| run.limit_states.iter().any(|(name, found)| *name != first.limit_state && found.target.is_some());
    if limits.iter().any(|limit| has_other_target(limit.run)) {
        add_sentence(&mut finding, &tr!("answer-other-targets"));
    }
    let doubt = results.iter().find_map(|found| words::doubt(found));
    if let Some(range) = &doubt {
        add_sentence(&mut finding, &tr!("answer-limit-in-doubt", range = range));
    }

    let stem = format!("{name} {}", first.parameter);
    let importance = format!("{name} {}{} importance", first.limit_state, at_text(study, &first_run.at));
    let figures = vec![format!("{stem} map"), stem, importance];
    let text = words::on_limit_state(subject, &first.limit_state, finding);
    Some(Statement {
        trouble: (limits.len() < total || doubt.is_some()).then(|| words::limit_state(study, &first.limit_state)),
        driver: words::driver(study, &results),
        ..Statement::new(subject, rank, text, figures)
    })
}
