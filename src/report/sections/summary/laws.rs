//! Statements on fitted laws.

use super::{Rank, Statement, words};
use crate::message::Message;
use crate::report::language::{add_sentence, say, tr};
use crate::report::number;
use crate::report::sections::points::point_text;
use crate::report::sections::{Subject, amount, fits};
use crate::results::{Estimate, Fit, FitStatus, Run};

/// Of one analysis.
const MOST_TOLD: usize = 3;
/// The return level that is quoted, if it was asked for; else that of the longest period.
const USUAL_PERIOD: f64 = 100.0;
/// A test rejects at a p-value under this.
const SIGNIFICANCE: f64 = 0.05;

/// With its unit and its interval.
fn estimate_text(found: &Estimate) -> String {
    let [estimate, interval] = fits::estimate_cells(found);
    if found.estimate.is_none() {
        return estimate.text;
    }
    let estimate = amount(estimate.text, found.unit.as_deref());
    if found.interval.is_some() { words::with_interval(estimate, interval.text) } else { estimate }
}

fn return_level(fit: &Fit) -> Option<String> {
    let levels = fit.return_levels.as_ref()?;
    let longest = levels.iter().reduce(|longest, next| if next.period > longest.period { next } else { longest });
    let level = levels.iter().find(|level| level.period == Some(USUAL_PERIOD)).or(longest)?;
    let period = number::value(level.period?);
    // Without a rate of events, the results do not say that a value stands for a year.
    Some(match fit.per_year {
        Some(_) => tr!("answer-level-in-years", period = period, level = estimate_text(level)),
        None => tr!("answer-level", period = period, level = estimate_text(level)),
    })
}

fn quantile(fit: &Fit) -> Option<String> {
    let quantile = fit.quantiles.as_ref()?.first()?;
    let share = number::with_percent_sign(number::value(100.0 * quantile.probability?));
    Some(tr!("answer-quantile", share = share, value = estimate_text(quantile)))
}

fn parameters(fit: &Fit) -> String {
    words::list(fit.parameters.iter().map(|(name, found)| format!("`{name}` = {}", estimate_text(found))).collect())
}

fn of_run(subject: Subject, run: &Run) -> Option<Statement> {
    let best = run.best.as_ref().and_then(|best| run.fits.get_key_value(best));
    let (law, fit) = best.or(run.fits.first()).filter(|(_, fit)| fit.status != FitStatus::Failed)?;
    let law = say(&Message::named("law", law));
    let (rank, result) = match return_level(fit).or_else(|| quantile(fit)) {
        Some(result) => (Rank::Finding, result),
        None => (Rank::Detail, parameters(fit)),
    };
    let compared = run.fits.values().filter(|fit| fit.aic.is_some()).count();
    let mut finding = if compared > 1 && best.is_some() {
        tr!("answer-best-fit", law = law, number = compared, result = result)
    } else {
        tr!("answer-fit", law = law, result = result)
    };
    if fit.status == FitStatus::Boundary {
        add_sentence(&mut finding, &tr!("answer-fit-at-edge"));
    }
    if fit.ks.as_ref().and_then(|test| test.p_value).is_some_and(|p_value| p_value < SIGNIFICANCE) {
        add_sentence(&mut finding, &tr!("answer-fit-rejected"));
    }
    let stem = format!("{} {}", subject.name, point_text(subject.study, &run.at));
    let figures = vec![format!("{stem} return levels"), format!("{stem} survival")];
    Some(Statement::new(subject, rank, words::on_analysis(subject, &run.at, finding), figures))
}

pub fn statements(subject: Subject) -> Vec<Statement> {
    let analysis = subject.analysis;
    let mut statements = Vec::new();
    // Beside a forecast or a backtest, parameters are detail.
    if analysis.forecast.is_some() || analysis.backtest.is_some() {
        return statements;
    }
    if let [test] = &analysis.group_tests[..] {
        let groups = words::list(test.groups.clone());
        let finding = if test.p_value < SIGNIFICANCE {
            tr!("answer-groups-differ", groups = groups)
        } else {
            tr!("answer-groups-not-shown-to-differ", groups = groups)
        };
        statements.push(Statement::new(
            subject,
            Rank::Finding,
            words::on_analysis(subject, &test.at, finding),
            Vec::new(),
        ));
    }
    statements.extend(analysis.runs.iter().take(MOST_TOLD).filter_map(|run| of_run(subject, run)));
    statements
}
