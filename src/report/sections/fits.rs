//! The tables of a fitting analysis.

use super::answer::MOST_LISTED;
use super::points::{PointColumns, point_text};
use super::units::in_unit;
use super::{Subject, fit_figures, l_moment_diagram};
use crate::report::csv::{Csv, Field};
use crate::report::language::{in_english, tr};
use crate::report::number::{self, NONE, optional_fixed};
use crate::report::table::{Cell, Row, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Analysis, Estimate, Fit, GroupTest, Run, SampleSummary, Study};

const MOST_IN_FULL: usize = 12;
/// A test rejects at a p-value under this.
const SIGNIFICANCE: f64 = 0.05;

/// The estimate and its interval, down to the second digit of the standard error.
pub fn estimate_cells(found: &Estimate) -> [Cell; 2] {
    let digits = match (found.estimate, found.std_error) {
        (Some(estimate), Some(error)) => ((libm::log10(estimate.abs() / error).ceil() + 1.0) as usize).clamp(3, 8),
        _ => 4,
    };
    let shown = |x: f64| number::significant(x, digits);
    let estimate = found.estimate.map_or_else(|| tr!("cell-not-fixed-by-the-data"), shown);
    let interval = match found.interval {
        Some(ends) => number::range(ends.map(|end| end.map_or_else(|| tr!("cell-no-limit"), shown))),
        None => NONE.into(),
    };
    [estimate.into(), interval.into()]
}

/// Empty if it has none.
fn unit_text(found: &Estimate) -> &str {
    found.unit.as_deref().unwrap_or("")
}

pub fn unit_of_values(run: &Run) -> Option<&str> {
    run.fits.values().find_map(|fit| fit.unit.as_deref())
}

/// Events a year, if the analysis gives that.
pub fn rate_of_events(run: &Run) -> Option<f64> {
    run.fits.values().find_map(|fit| fit.per_year)
}

/// The parameters, quantiles and return levels of a fit, by name.
fn estimates(fit: &Fit) -> Vec<(String, &Estimate)> {
    let mut all: Vec<_> = fit.parameters.iter().map(|(name, found)| (name.clone(), found)).collect();
    for quantile in fit.quantiles.iter().flatten() {
        let percent = number::optional(quantile.probability.map(|p| 100.0 * p));
        all.push((tr!("cell-quantile", percent = percent), quantile));
    }
    for level in fit.return_levels.iter().flatten() {
        all.push((tr!("cell-return-level", period = number::optional(level.period)), level));
    }
    all
}

/// The estimates of each run's best law, for `answer_table`.
pub fn answer_rows(Subject { study, name, analysis }: Subject) -> Vec<Row> {
    // Beside a forecast or a backtest, parameters are detail.
    if analysis.forecast.is_some() || analysis.backtest.is_some() {
        return Vec::new();
    }
    let mut rows = Vec::new();
    for run in analysis.runs.iter().take(MOST_LISTED) {
        let Some((law, fit)) = run.best.as_ref().and_then(|best| run.fits.get_key_value(best)) else { continue };
        for (quantity, found) in estimates(fit) {
            let [estimate, interval] = estimate_cells(found);
            let quantity = in_unit(quantity, found.unit.as_deref());
            rows.push(row![
                Cell::code(name),
                point_text(study, &run.at),
                format!("{law} {quantity}"),
                estimate,
                interval
            ]);
        }
    }
    rows
}

pub fn answer_table(rows: Vec<Row>) -> Table {
    let titles =
        vec![tr!("title-fit"), tr!("title-for"), tr!("title-quantity"), tr!("title-estimate"), tr!("title-interval")];
    Table::new(tr!("caption-best-fits"), titles, rows)
}

/// Every estimate. Programs read it, so its names do not follow the report's language.
pub fn csv(subject: Subject) -> Csv {
    in_english(|| csv_of(subject.analysis))
}

fn csv_of(analysis: &Analysis) -> Csv {
    let columns = PointColumns::of(analysis);
    let mut fits = analysis.runs.iter().flat_map(|run| run.fits.values());
    let has_units = fits.any(|fit| estimates(fit).iter().any(|(_, found)| found.unit.is_some()));
    let mut titles = vec!["model", "quantity", "estimate", "std_error", "low", "high", "log_likelihood", "aic"];
    titles.extend(has_units.then_some("unit"));
    let mut csv = columns.csv(&titles);
    for run in &analysis.runs {
        for (law, fit) in &run.fits {
            for (quantity, found) in estimates(fit) {
                let [low, high] = found.interval.unwrap_or_default();
                let mut fields = columns.fields(run, vec![law.as_str().into(), quantity.as_str().into()]);
                fields
                    .extend([found.estimate, found.std_error, low, high, fit.log_likelihood, fit.aic].map(Field::from));
                fields.extend(has_units.then(|| Field::from(unit_text(found))));
                csv.row(&fields);
            }
        }
    }
    csv
}

fn group_test_row(study: &Study, test: &GroupTest) -> Row {
    let p_value = if test.p_value < 1e-12 { "< 10⁻¹²".into() } else { number::probability(test.p_value, 2) };
    let differ = if test.p_value < SIGNIFICANCE { tr!("cell-yes") } else { tr!("cell-not-shown") };
    let regions = match test.regions_overlap {
        Some(true) => tr!("cell-overlap"),
        Some(false) => tr!("cell-apart"),
        None => NONE.into(),
    };
    row![
        point_text(study, &test.at),
        test.groups.join(" / "),
        &test.model,
        number::fixed(test.statistic, 2),
        test.degrees.to_string(),
        p_value,
        differ,
        regions
    ]
}

pub fn group_tests(Subject { study, analysis, .. }: Subject) -> Table {
    let titles = vec![
        tr!("title-at"),
        tr!("title-groups"),
        tr!("title-model"),
        tr!("title-statistic"),
        tr!("title-degrees"),
        tr!("title-p-value"),
        tr!("title-groups-differ"),
        tr!("title-joint-regions"),
    ];
    Table::new(tr!("caption-group-tests"), titles, analysis.group_tests.iter().map(|test| group_test_row(study, test)))
}

pub fn add(page: &mut Page, subject: Subject) {
    let file = page.csv(subject.name, csv(subject));
    page.table(group_tests(subject));
    for run in subject.analysis.runs.iter().take(MOST_IN_FULL) {
        let point = point_text(subject.study, &run.at);
        if !run.at.is_empty() {
            page.heading(3, point.clone());
        }
        let Some(sample) = &run.sample else { continue };
        page.paragraph(units(sample));
        if let Some(rate) = rate_of_events(run) {
            page.paragraph(tr!("text-events-a-year", rate = number::trimmed(rate, 4)));
        }
        page.table(laws(run));
        for (law, fit) in &run.fits {
            if let Some(reason) = &fit.message {
                page.paragraph(tr!("text-no-fit", law = law, reason = reason));
            }
            for note in notes(law, fit) {
                page.paragraph(note);
            }
        }
        page.table(estimates_table(run).with_file(&file));
        let stem = format!("{} {point}", subject.name);
        fit_figures::add(page, &stem, run, sample);
        l_moment_diagram::add(page, &stem, sample);
    }
}

/// How a skew was weighted, and how many resamples failed.
fn notes(law: &str, fit: &Fit) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(skew) = &fit.weighted_skew {
        notes.push(tr!(
            "text-weighted-skew",
            law = law,
            station = number::fixed(skew.station, 3),
            station_mse = number::fixed(skew.station_mse, 3),
            regional = number::fixed(skew.regional, 3),
            regional_mse = number::fixed(skew.regional_mse, 3),
            weight = number::percent(skew.station_weight, 0)
        ));
    }
    if let Some(tally) = fit.bootstrap.as_ref().filter(|tally| tally.failed > 0) {
        let failed = number::count(tally.failed);
        notes.push(tr!(
            "text-failed-resamples",
            law = law,
            failed = failed,
            resamples = number::count(tally.resamples)
        ));
    }
    notes
}

/// How many units of each kind the sample has, in a sentence.
fn units(sample: &SampleSummary) -> String {
    let mut kinds = Vec::new();
    if sample.exact > 0.0 {
        let count = sample.exact as u64;
        kinds.push(tr!("text-units-exact", number = number::count(count), count = count));
    }
    if sample.right_censored > 0.0 {
        kinds.push(tr!("text-units-running", number = number::count(sample.right_censored as u64)));
    }
    if sample.interval_censored > 0.0 {
        let count = sample.interval_censored as u64;
        kinds.push(tr!("text-units-in-interval", number = number::count(count), count = count));
    }
    if sample.late_entries > 0.0 {
        let count = sample.late_entries as u64;
        kinds.push(tr!("text-units-entered-late", number = number::count(count), count = count));
    }
    tr!("text-units", kinds = kinds.join(", "))
}

/// How well each law fits.
fn laws(run: &Run) -> Table {
    let least_aic = run.fits.values().filter_map(|fit| fit.aic).fold(f64::NAN, f64::min);
    let mut rows = Vec::new();
    for (law, fit) in run.fits.iter().filter(|(_, fit)| fit.message.is_none()) {
        let behind = if run.fits.len() > 1 { fit.aic.map(|aic| aic - least_aic) } else { None };
        let p_value = fit.ks.as_ref().and_then(|ks| ks.p_value);
        rows.push(row![
            law,
            optional_fixed(fit.log_likelihood, 3),
            optional_fixed(fit.aic, 2),
            optional_fixed(behind, 2),
            number::optional(fit.mean.flatten()),
            optional_fixed(fit.ks.as_ref().map(|ks| ks.statistic), 4),
            Cell::flagged(optional_fixed(p_value, 3), p_value.is_some_and(|p| p < SIGNIFICANCE)),
            optional_fixed(fit.max_deviation, 4),
        ]);
    }
    let titles = titles![
        tr!("title-law"),
        tr!("title-log-likelihood"),
        "AIC",
        tr!("title-behind-the-best"),
        in_unit(tr!("title-mean"), unit_of_values(run)),
        tr!("title-k-s-distance"),
        tr!("title-p-value"),
        tr!("title-gap-to-the-positions"),
    ];
    Table::new(tr!("caption-laws"), titles, rows)
}

fn estimates_table(run: &Run) -> Table {
    let mut rows = Vec::new();
    for (law, fit) in &run.fits {
        for (quantity, found) in estimates(fit) {
            let [estimate, interval] = estimate_cells(found);
            let error = found.std_error.map_or(NONE.into(), |error| number::significant(error, 2));
            rows.push(row![law, quantity, estimate, interval, error, unit_text(found)]);
        }
    }
    let titles = vec![
        tr!("title-law"),
        tr!("title-quantity"),
        tr!("title-estimate"),
        tr!("title-interval"),
        tr!("title-standard-error"),
        tr!("title-unit"),
    ];
    Table::new(tr!("caption-estimates"), titles, rows)
}
