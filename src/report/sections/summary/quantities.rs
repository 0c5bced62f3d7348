//! Statements on computed values, sampled outputs and their sensitivity indices.

use super::{Rank, Statement, words};
use crate::report::language::tr;
use crate::report::number;
use crate::report::sections::points::Coordinates;
use crate::report::sections::{Subject, amount, checked_unit};
use crate::results::{Output, Run, Values};

/// Of one analysis.
const MOST_TOLD: usize = 2;

fn single(values: Option<&Values>) -> Option<f64> {
    if let Values::One(number) = values? { *number } else { None }
}

/// Three digits, or as many as it takes to show two of the `spread`.
fn digits(size: f64, spread: f64) -> usize {
    if spread > 0.0 { ((libm::log10(size.abs() / spread).floor() + 2.0) as usize).clamp(3, 8) } else { 4 }
}

/// The least and the greatest of a value over the runs, each with its case.
fn extremes(subject: Subject, unit: Option<&str>, of: &dyn Fn(&Run) -> Option<f64>) -> Option<String> {
    let values: Vec<(&Run, f64)> = subject.analysis.runs.iter().filter_map(|run| Some((run, of(run)?))).collect();
    let least = values.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let most = values.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let digits = digits(most.1, most.1 - least.1);
    let [from, to] = [least, most].map(|(_, value)| amount(number::trimmed(*value, digits), unit));
    if from == to && values.len() == subject.analysis.runs.len() {
        return Some(tr!("answer-is", value = from));
    }
    let [from_case, to_case] = [least, most].map(|(run, _)| words::case(subject.study, &run.at));
    Some(tr!("answer-ranges", from = from + &from_case, to = to + &to_case))
}

fn spread(name: &str, output: &Output, unit: Option<&str>) -> Option<String> {
    let mean = single(output.mean.as_ref())?;
    let std = single(output.std.as_ref())?;
    let shown = |value: f64| amount(number::significant(value, digits(mean, std)), unit);
    match ["0.05", "0.95"].map(|probability| single(output.quantiles.get(probability))) {
        [Some(low), Some(high)] => {
            Some(tr!("answer-output", name = name, mean = shown(mean), low = shown(low), high = shown(high)))
        }
        _ => Some(tr!("answer-output-std", name = name, mean = shown(mean), std = shown(std))),
    }
}

/// The variable with the greatest total index, and the next if their intervals overlap.
fn influence(subject: Subject, name: &str, output: &Output) -> Option<String> {
    let greatest = |skipped: Option<&String>| {
        output.total.iter().filter(|(variable, _)| Some(*variable) != skipped).max_by(|a, b| a.1.total_cmp(b.1))
    };
    let (first, share) = greatest(None)?;
    let variable = words::described(subject.study, first);
    let percent = |share: &f64| number::percent(share.clamp(0.0, 1.0), 0);
    if let Some((second, next_share)) = greatest(Some(first))
        && let (Some([low, _]), Some([_, high])) = (output.total_interval.get(first), output.total_interval.get(second))
        && low <= high
    {
        let variables = words::list(vec![variable, words::described(subject.study, second)]);
        let shares = words::list(vec![percent(share), percent(next_share)]);
        return Some(tr!("answer-influence-tied", variables = variables, name = name, shares = shares));
    }
    Some(tr!("answer-influence", variable = variable, name = name, share = percent(share)))
}

fn of_output(subject: Subject, run: &Run, name: &str, output: &Output) -> Option<String> {
    let topic = words::described(subject.study, name);
    let unit = output.unit.as_deref().or(words::unit(subject.study, name));
    if let Some(finding) = influence(subject, &topic, output) {
        return Some(words::on_analysis(subject, &run.at, finding));
    }
    if let Some(means @ Values::Many(_)) = &output.mean {
        let finding = tr!("answer-output-elements", name = topic, range = amount(number::values(means), unit));
        return Some(words::on_analysis(subject, &run.at, finding));
    }
    if subject.analysis.runs.len() == 1 {
        return Some(words::on_analysis(subject, &run.at, spread(&topic, output, unit)?));
    }
    let values = extremes(subject, unit, &|run| single(run.outputs.get(name)?.mean.as_ref()))?;
    Some(words::on_analysis(subject, &Coordinates::new(), tr!("answer-output-mean", name = topic, values = values)))
}

/// The last quantities, which the earlier ones lead to.
fn of_values(subject: Subject, run: &Run) -> Option<Statement> {
    let study = subject.study;
    let mut names: Vec<&String> = run.values.keys().filter(|name| single(run.values.get(*name)).is_some()).collect();
    if names.iter().any(|name| study.model.quantities.contains_key(*name)) {
        names.retain(|name| study.model.quantities.contains_key(*name));
    }
    let mut clauses = Vec::new();
    for name in &names[names.len().saturating_sub(MOST_TOLD)..] {
        let unit = checked_unit(study, name).or(words::unit(study, name));
        let values = extremes(subject, unit, &|run| single(run.values.get(*name)))?;
        clauses.push(format!("{} {values}", words::described(study, name)));
    }
    let figures = vec![format!("{} {}", subject.name, names.last()?)];
    let mut clauses = clauses.join(&tr!("answer-clause-separator"));
    if subject.analysis.runs.len() == 1 {
        clauses += &words::case(study, &run.at);
    }
    Some(Statement::new(subject, Rank::Detail, tr!("answer-at-the-means", clauses = clauses), figures))
}

pub fn statements(subject: Subject) -> Vec<Statement> {
    let mut statements = Vec::new();
    let Some(run) = subject.analysis.runs.iter().find(|run| run.has_values()) else { return statements };
    for (name, output) in run.outputs.iter().take(MOST_TOLD) {
        let text = of_output(subject, run, name, output);
        let figures = vec![format!("{} {name}", subject.name)];
        statements.extend(text.map(|text| Statement::new(subject, Rank::Finding, text, figures)));
    }
    if run.limit_states.is_empty() {
        statements.extend(of_values(subject, run));
    }
    statements
}
