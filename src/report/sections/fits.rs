//! The tables of a fitting analysis.

use super::answer::{coordinates_text, point_text};
use super::{Subject, fit_figures, sweep};
use crate::report::language::{say, tr};
use crate::report::number::{self, NONE};
use crate::report::table::{self, Cell, Field, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, Estimate, Fit, Run};

const MOST_IN_FULL: usize = 12;

pub const ANSWER_TITLES: [&str; 5] = ["Fit", "For", "Quantity", "Estimate", "95% interval"];

pub fn estimate_cells(found: &Estimate) -> [Cell; 2] {
    // Two digits of the standard error.
    let digits =
        found.estimate.zip(found.std_error).map_or(4.0, |(x, error)| libm::log10(x.abs() / error).ceil() + 1.0);
    let shown = |x: f64| number::significant(x, (digits as usize).clamp(3, 8));
    let interval = found
        .interval
        .map_or(NONE.into(), |ends| ends.map(|end| end.map_or(tr!("no limit").into(), shown)).join(tr!(" to ")));
    [found.estimate.map_or(tr!("not fixed by the data").into(), shown).into(), interval.into()]
}

/// The parameters, quantiles and return levels of a fit, by name.
pub fn estimates(fit: &Fit) -> impl Iterator<Item = (String, &Estimate)> {
    let quantiles = fit
        .quantiles
        .iter()
        .flatten()
        .map(|found| (tr!("{}% quantile", number::optional(found.probability.map(|p| 100.0 * p))), found));
    let levels = fit
        .return_levels
        .iter()
        .flatten()
        .map(|found| (tr!("level of period {}", number::optional(found.period)), found));
    fit.parameters.iter().map(|(name, found)| (name.clone(), found)).chain(quantiles).chain(levels)
}

pub fn answer_rows(name: &str, analysis: &Analysis) -> Vec<Vec<Cell>> {
    let of_run = |run: &Run| {
        let Some((law, fit)) = run.best.as_ref().and_then(|best| run.fits.get_key_value(best)) else {
            return Vec::new();
        };
        let line = |(quantity, found): (String, &Estimate)| {
            row![Cell::code(name), point_text(run), format!("{law} {quantity}")]
                .into_iter()
                .chain(estimate_cells(found))
                .collect()
        };
        estimates(fit).map(line).collect()
    };
    // Beside a forecast or a backtest, parameters are detail.
    analysis
        .runs
        .iter()
        .filter(|_| analysis.forecast.is_none() && analysis.backtest.is_none())
        .take(6)
        .flat_map(of_run)
        .collect()
}

/// Programs read it, so its names do not follow the report's language.
pub fn csv(subject: Subject) -> String {
    crate::report::language::within(crate::message::Language::En, || english_csv(subject))
}

fn english_csv(subject: Subject) -> String {
    let keys = &sweep::keys(subject.analysis);
    let fits = subject.analysis.runs.iter().flat_map(|run| run.fits.iter().map(move |(law, fit)| (run, law, fit)));
    let rows = fits.flat_map(|(run, law, fit)| {
        estimates(fit).map(move |(quantity, found)| {
            let [low, high] = found.interval.unwrap_or_default();
            let numbers = [found.estimate, found.std_error, low, high, fit.log_likelihood, fit.aic].map(Field::from);
            [sweep::key_fields(keys, run), vec![law.as_str().into(), quantity.as_str().into()], numbers.to_vec()]
                .concat()
        })
    });
    table::csv(
        [keys, &[tr!("model"), "quantity", tr!("estimate"), "std_error", "low", "high", "log_likelihood", "aic"][..]]
            .concat(),
        rows,
    )
}

pub fn group_tests(page: &mut Page, analysis: &Analysis) {
    let rows = analysis.group_tests.iter().map(|test| {
        row![
            coordinates_text(&test.at),
            test.groups.join(" / "),
            &test.model,
            number::fixed(test.statistic, 2),
            test.degrees.to_string(),
            if test.p_value < 1e-12 { "< 10⁻¹²".into() } else { number::probability(test.p_value, 2) },
            if test.p_value < 0.05 { tr!("yes") } else { tr!("not shown") },
            test.regions_overlap.map_or(NONE, |overlap| if overlap { tr!("overlap") } else { tr!("apart") }),
        ]
    });
    let titles = [
        tr!("At"),
        tr!("Groups"),
        tr!("Model"),
        tr!("Statistic"),
        tr!("Degrees"),
        tr!("p-value"),
        tr!("Differ at 5%"),
        tr!("Joint regions"),
    ];
    page.table(Table::new(tr!("Likelihood-ratio tests that the groups differ."), titles, rows));
}

pub fn add(page: &mut Page, subject: Subject) {
    let file = page.csv(subject.name, csv(subject));
    group_tests(page, subject.analysis);
    for run in subject.analysis.runs.iter().take(MOST_IN_FULL) {
        if !run.at.is_empty() {
            page.heading(3, point_text(run));
        }
        let Some(sample) = &run.sample else { continue };
        let kinds = [
            (sample.exact, tr!("exact")),
            (sample.right_censored, tr!("still running")),
            (sample.interval_censored, tr!("known within an interval")),
            (sample.late_entries, tr!("of them entered late")),
        ];
        let kinds = kinds
            .iter()
            .filter(|(count, _)| *count > 0.0)
            .map(|(count, kind)| format!("{} {kind}", number::count(*count as u64)));
        page.paragraph(tr!("Units: {}.", kinds.collect::<Vec<_>>().join(", ")));

        let least = run.fits.values().filter_map(|fit| fit.aic).fold(f64::NAN, f64::min);
        let rows = run.fits.iter().filter(|(_, fit)| fit.message.is_none()).map(|(law, fit)| {
            let [likelihood, aic] = [fit.log_likelihood, fit.aic].map(|x| x.unwrap_or(f64::NAN));
            let gaps = [fit.ks.as_ref().map(|ks| ks.statistic), fit.max_deviation]
                .map(|x| number::fixed(x.unwrap_or(f64::NAN), 4));
            let p_value = fit
                .ks
                .as_ref()
                .and_then(|ks| ks.p_value)
                .map_or(NONE.into(), |p| Cell::flagged(number::fixed(p, 3), p < 0.05));
            let behind = if run.fits.len() > 1 { number::fixed(aic - least, 2) } else { NONE.into() };
            row![
                law,
                number::fixed(likelihood, 3),
                number::fixed(aic, 2),
                behind,
                number::optional(fit.mean.flatten()),
                &gaps[0],
                p_value,
                &gaps[1]
            ]
        });
        let titles = [
            tr!("Law"),
            tr!("Log-likelihood"),
            "AIC",
            tr!("Behind the best"),
            tr!("Mean"),
            tr!("K-S distance"),
            tr!("p-value"),
            tr!("Gap to the positions"),
        ];
        page.table(Table::new(
            tr!("The laws, best first. An AIC under 2 behind is as good; a p-value in bold rejects the law."),
            titles,
            rows,
        ));
        for (law, reason) in run.fits.iter().filter_map(|(law, fit)| Some((law, fit.message.as_ref()?))) {
            page.paragraph(tr!("No estimate for `{law}`: {}.", say(reason)));
        }
        let rows = run.fits.iter().flat_map(|(law, fit)| {
            estimates(fit).map(move |(quantity, found)| {
                let error = found.std_error.map_or(NONE.into(), |error| number::significant(error, 2));
                row![law, quantity].into_iter().chain(estimate_cells(found)).chain([error.into()]).collect()
            })
        });
        let table = Table::new(
            tr!("Estimates."),
            [tr!("Law"), tr!("Quantity"), tr!("Estimate"), tr!("95% interval"), tr!("Standard error")],
            rows,
        );
        page.table(Table { file: Some(file.clone()), ..table });
        fit_figures::add(page, &format!("{} {}", subject.name, point_text(run)), run, sample);
    }
}
