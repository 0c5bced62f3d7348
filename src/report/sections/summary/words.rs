//! The phrases that sentences share: names, targets and probabilities.

use crate::report::language::tr;
use crate::report::number;
use crate::report::sections::points::{Coordinates, point_text};
use crate::report::sections::{Subject, amount, headings, methods, target_text};
use crate::results::{Assessment, Status, Study, Verdict};

/// A longer description is no longer a name.
const LONGEST_DESCRIPTION: usize = 48;
/// Odds are given for probabilities in this range; outside it they are no easier to grasp.
const WITH_ODDS: std::ops::Range<f64> = 1e-9..0.1;

/// The unit and the description of a parameter, variable or quantity.
fn labels<'s>(study: &'s Study, name: &str) -> (Option<&'s str>, Option<&'s str>) {
    let model = &study.model;
    let parameter = model.parameters.get(name).map(|entry| (&entry.unit, &entry.description));
    let variable = model.variables.get(name).map(|entry| (&entry.unit, &entry.description));
    let quantity = model.quantities.get(name).map(|entry| (&entry.unit, &entry.description));
    match parameter.or(variable).or(quantity) {
        Some((unit, description)) => (unit.as_deref(), description.as_deref()),
        None => (None, None),
    }
}

/// Checked or not, unless it stands for a pure number.
pub fn unit<'s>(study: &'s Study, name: &str) -> Option<&'s str> {
    labels(study, name).0.filter(|unit| !["", "-", "1"].contains(unit))
}

/// A name, with its description if that is short.
pub fn described(study: &Study, name: &str) -> String {
    let description = labels(study, name).1.unwrap_or("").trim().trim_end_matches('.');
    let is_short = (1..=LONGEST_DESCRIPTION).contains(&description.chars().count());
    if is_short && !description.contains(['\n', '`', '(']) {
        format!("`{name}` ({description})")
    } else {
        format!("`{name}`")
    }
}

/// Within a sentence.
pub fn limit_state(study: &Study, name: &str) -> String {
    match headings::limit_state_title(study, name) {
        Some(title) => tr!("answer-quoted", title = title),
        None => format!("`{name}`"),
    }
}

/// The analysis that a result comes from.
pub fn source(subject: Subject) -> String {
    if let Some(title) = headings::own_title(subject.analysis) {
        return title;
    }
    let method = &subject.analysis.method;
    let alike = subject.study.analyses.values().filter(|other| other.method == *method).count();
    let title = methods::title(method);
    if alike > 1 { format!("{title}, `{}`", subject.name) } else { title }
}

/// A `finding` on a limit state, as a sentence.
pub fn on_limit_state(subject: Subject, name: &str, finding: String) -> String {
    let title = headings::limit_state_title(subject.study, name);
    let topic = title.unwrap_or_else(|| tr!("answer-limit-state", name = name));
    tr!("answer-on-limit-state", topic = topic, source = source(subject), finding = finding)
}

/// A `finding` of an analysis at a point, as a sentence.
pub fn on_analysis(subject: Subject, at: &Coordinates, finding: String) -> String {
    tr!("answer-on-analysis", source = source(subject), at = case(subject.study, at), finding = finding)
}

/// " for" and the point; empty if it has no coordinate.
pub fn case(study: &Study, at: &Coordinates) -> String {
    let mut parts = Vec::new();
    for (name, value) in at {
        let text = point_text(study, &Coordinates::from([(name.clone(), value.clone())]));
        // A checked unit is in the text already.
        let label = unit(study, name).filter(|_| !study.model.units_checked && value.number().is_some());
        parts.push(amount(text, label));
    }
    if parts.is_empty() { String::new() } else { tr!("answer-for-case", point = parts.join(&number::separator())) }
}

/// As in "a, b and c".
pub fn list(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { tr!("answer-list", first = items.join(&number::separator()), last = last) }
}

/// The target that these results share, or else the mere word.
pub fn target(results: &[&Assessment]) -> String {
    let mut targets = results.iter().filter_map(|found| found.target.as_ref());
    match targets.next() {
        Some(first) if targets.all(|target| target == first) => tr!("answer-target", target = target_text(first)),
        _ => tr!("answer-any-target"),
    }
}

/// What follows "the target".
pub fn verdict(verdict: Verdict) -> String {
    match verdict {
        Verdict::Met => tr!("answer-is-met"),
        Verdict::Undecided => tr!("answer-is-undecided"),
        Verdict::Missed => tr!("answer-is-missed"),
    }
}

/// The power of ten of the last of so many `digits` of `x`.
pub fn last_place(x: f64, digits: i32) -> f64 {
    libm::pow(10.0, libm::log10(x.abs()).floor() + f64::from(1 - digits))
}

/// A positive number to two digits, by `round`.
fn two_digits(x: f64, round: fn(f64) -> f64) -> f64 {
    number::directed(x, 2, round)
}

fn odds(probability: f64, round: fn(f64) -> f64) -> Option<String> {
    WITH_ODDS.contains(&probability).then(|| number::count(two_digits(1.0 / probability, round) as u64))
}

fn upper_bound(high: f64) -> String {
    let pf = number::probability(two_digits(high, f64::ceil), 2);
    match odds(high, f64::floor) {
        Some(odds) => tr!("answer-less-than-odds", pf = pf, odds = odds),
        None => tr!("answer-less-than", pf = pf),
    }
}

fn estimate(found: &Assessment, pf: f64) -> String {
    match (found.status, found.interval) {
        (Status::Bound, Some([_, high])) if pf == 0.0 && high > 0.0 => upper_bound(high),
        (Status::Bound, Some([low, _])) if pf == 1.0 && low < 1.0 => {
            tr!("answer-more-than", pf = number::lower_bound(low))
        }
        (Status::Ok, _) if pf == 0.0 => tr!("answer-less-than", pf = number::power_of_ten("-300")),
        _ => match odds(pf, f64::round) {
            Some(odds) => tr!("answer-about-odds", pf = number::pf(found), odds = odds),
            None => tr!("answer-bare-pf", pf = number::pf(found)),
        },
    }
}

/// The range that a method's checks leave open.
pub fn doubt(found: &Assessment) -> Option<String> {
    Some(number::range(found.doubt?.map(|end| number::probability(end, 2))))
}

/// A failure probability, with its odds, and with its range where that matters.
pub fn chance(found: &Assessment) -> String {
    /// An interval whose ends are further apart than this factor is quoted.
    const WIDE: f64 = 2.0;
    let Some(pf) = found.pf else { return tr!("answer-unknown") };
    let estimate = estimate(found, pf);
    if let Some(range) = doubt(found) {
        return tr!("answer-with-doubt", estimate = estimate, range = range);
    }
    let Some([low, high]) = found.interval.filter(|_| found.status == Status::Ok) else { return estimate };
    if found.verdict == Some(Verdict::Undecided) || high > WIDE * low {
        return with_interval(estimate, number::interval(found));
    }
    estimate
}

pub fn with_interval(estimate: String, range: String) -> String {
    tr!("answer-with-interval", estimate = estimate, range = range)
}

/// The variable with the greatest importance, unless the design point is in doubt or one of several.
fn first_variable(found: &Assessment) -> Option<(&String, f64)> {
    if found.doubt.is_some() || found.design_points.as_ref().is_some_and(|points| points.len() > 1) {
        return None;
    }
    let (name, share) = found.importance.as_ref()?.iter().max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some((name, *share))
}

/// The sentence on the variable that drives the risk, if all the results agree on it.
pub fn driver(study: &Study, results: &[&Assessment]) -> Option<String> {
    let (name, share) = first_variable(results.first()?)?;
    let [mut least, mut most] = [share; 2];
    for found in results {
        let (_, share) = first_variable(found).filter(|(other, _)| *other == name)?;
        least = least.min(share);
        most = most.max(share);
    }
    let [from, to] = [least, most].map(|share| number::percent(share, 0));
    let share = if from == to { from } else { number::range([from, to]) };
    Some(tr!("answer-driver", variable = described(study, name), share = share))
}
