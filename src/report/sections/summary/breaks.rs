//! Statements on pipe breaks: forecasts, backtests and the two simulation studies.

use super::{Rank, Statement, words};
use crate::numeric::sorting::sort_by_number;
use crate::report::language::{add_sentence, tr};
use crate::report::number::{self, fixed, percent};
use crate::report::sections::points::Coordinates;
use crate::report::sections::{Subject, first_and_last};
use crate::results::{Backtest, Forecast, Run};

/// The key of a record's length, in years, in a run's point.
const WINDOW: &str = "window";
/// A record is long enough if its estimates are within this share of the true values.
const CLOSE: f64 = 0.2;

/// A small number of breaks has a decimal place.
fn breaks_text(breaks: f64) -> String {
    fixed(breaks, usize::from(breaks < 10.0))
}

fn of_forecast(subject: Subject, forecast: &Forecast) -> Option<Statement> {
    let mut years = Vec::new();
    for year in first_and_last(&forecast.years) {
        let expected = tr!("answer-breaks-in-year", breaks = breaks_text(year.expected?), year = year.year.to_string());
        years.push(match year.interval {
            [Some(low), Some(high)] => words::with_interval(expected, number::range([low, high].map(breaks_text))),
            _ => expected,
        });
    }
    let text = words::on_analysis(subject, &forecast.at, tr!("answer-forecast", years = words::list(years)));
    Some(Statement::new(subject, Rank::Finding, text, vec![format!("{} forecast", subject.name)]))
}

fn of_backtest(subject: Subject, test: &Backtest) -> Option<Statement> {
    /// The position of the top tenth of length among the shares that a test holds.
    const TOP_TENTH: usize = 2;
    let catch = test.found.get(TOP_TENTH)?;
    let text = tr!(
        "answer-backtest",
        date = &test.from,
        at = words::case(subject.study, &test.at),
        length = percent(catch.length_share, 0),
        model = percent(catch.model, 0),
        past = percent(catch.by_past_breaks, 0),
        age = percent(catch.by_age, 0)
    );
    Some(Statement::new(subject, Rank::Finding, text, vec![format!("{} backtest", subject.name)]))
}

/// How well a record of one length gives back the parameters.
struct Window<'s> {
    years: f64,
    least_certain: &'s str,
    /// The share of its true value within which nine estimates in ten lie.
    error: f64,
    /// The histories that gave no estimate.
    lost: usize,
}

impl<'s> Window<'s> {
    fn of(run: &'s Run) -> Option<Self> {
        let years = run.at.get(WINDOW)?.number()?;
        let mut window = Self { years, least_certain: "", error: 0.0, lost: run.breaks.no_maximum.unwrap_or(0) };
        for (name, scatter) in run.breaks.parameters.as_ref()? {
            let [low, high] =
                scatter.range.map(|end| end.map_or(f64::INFINITY, |end| (end / scatter.truth - 1.0).abs()));
            if low.max(high) > window.error {
                window.error = low.max(high);
                window.least_certain = name;
            }
        }
        Some(window)
    }

    fn is_enough(&self) -> bool {
        self.error <= CLOSE && self.lost == 0
    }

    fn sentence(&self) -> String {
        let years = number::value(self.years);
        if !self.error.is_finite() {
            return tr!("answer-window-useless", years = years);
        }
        let error = percent((100.0 * self.error).ceil() / 100.0, 0);
        let mut text = tr!("answer-window", years = years, parameter = self.least_certain, error = error);
        if self.lost > 0 {
            add_sentence(&mut text, &tr!("answer-window-lost", count = self.lost));
        }
        text
    }
}

fn without_window(run: &Run) -> Coordinates {
    let mut at = run.at.clone();
    at.shift_remove(WINDOW);
    at
}

/// At the first point of any sweep.
fn of_windows(subject: Subject) -> Option<Statement> {
    let runs = &subject.analysis.runs;
    let at = without_window(runs.first()?);
    let mut windows: Vec<Window> = runs.iter().filter(|run| without_window(run) == at).filter_map(Window::of).collect();
    sort_by_number(&mut windows, |window| window.years);
    let longest = windows.last()?;
    let close = percent(CLOSE, 0);
    let (mut finding, quoted) = match windows.iter().rev().take_while(|window| window.is_enough()).last() {
        Some(enough) => (tr!("answer-window-enough", years = number::value(enough.years), error = close), &windows[0]),
        None => (tr!("answer-window-never-enough", years = number::value(longest.years), error = close), longest),
    };
    add_sentence(&mut finding, &quoted.sentence());
    let figures = vec![format!("{} {}", subject.name, quoted.least_certain)];
    Some(Statement::new(subject, Rank::Finding, words::on_analysis(subject, &at, finding), figures))
}

fn of_clustering(subject: Subject) -> Option<Statement> {
    let runs = subject.analysis.runs.iter();
    let mut exponents: Vec<(&Run, f64)> = runs.filter_map(|run| Some((run, run.breaks.exponent??))).collect();
    if exponents.is_empty() {
        return None;
    }
    sort_by_number(&mut exponents, |(_, exponent)| *exponent);
    let mut powers = Vec::new();
    for (run, exponent) in first_and_last(&exponents) {
        powers.push(fixed(*exponent, 2) + &words::case(subject.study, &run.at));
    }
    let finding = tr!("answer-clustering", powers = words::list(powers));
    let text = words::on_analysis(subject, &Coordinates::new(), finding);
    Some(Statement::new(subject, Rank::Finding, text, Vec::new()))
}

pub fn statements(subject: Subject) -> Vec<Statement> {
    let forecast = subject.analysis.forecast.as_ref().and_then(|forecast| of_forecast(subject, forecast));
    let backtest = subject.analysis.backtest.as_ref().and_then(|test| of_backtest(subject, test));
    [forecast, backtest, of_windows(subject), of_clustering(subject)].into_iter().flatten().collect()
}
