//! The results of the two simulation studies of pipe breaks.

use super::answer::MOST_LISTED;
use super::grid::{Grid, MOST_CURVES};
use super::points::{PointColumns, point_text};
use super::{Subject, first_and_last, outputs};
use crate::numeric::math::ln;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{self, NONE, fixed};
use crate::report::table::{Row, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, Run, Scatter, Study};

fn scatters(run: &Run) -> impl Iterator<Item = (&String, &Scatter)> {
    run.breaks.parameters.iter().flatten()
}

fn scatter_of<'r>(run: &'r Run, parameter: &str) -> Option<&'r Scatter> {
    run.breaks.parameters.as_ref()?.get(parameter)
}

/// For the answer: the exponent of a clustering run, and the widest error at the shortest and longest window.
pub fn findings(study: &Study, analysis: &Analysis) -> Vec<String> {
    let mut findings = Vec::new();
    for run in analysis.runs.iter().take(MOST_LISTED) {
        if let Some(exponent) = run.breaks.exponent.flatten() {
            let finding = tr!("finding-length-exponent", exponent = fixed(exponent, 2));
            findings.push(in_run(study, run, finding));
        }
    }
    for run in first_and_last(&analysis.runs) {
        let errors = scatters(run).filter_map(|(name, found)| Some((name, found.std? / found.truth)));
        if let Some((parameter, error)) = errors.max_by(|(_, a), (_, b)| a.total_cmp(b)) {
            let finding = tr!("finding-least-sure-parameter", parameter = parameter, error = number::percent(error, 0));
            findings.push(in_run(study, run, finding));
        }
    }
    findings
}

/// After the run's point, if it has one.
fn in_run(study: &Study, run: &Run, finding: String) -> String {
    let point = point_text(study, &run.at);
    if point.is_empty() { finding } else { tr!("finding-at-point", point = point, finding = finding) }
}

/// The section of `break_window_study`.
pub fn add_windows(page: &mut Page, Subject { study, name, analysis }: Subject) {
    let Some(first) = analysis.runs.first() else { return };
    page.table(estimates(analysis, first));
    let grid = Grid::of(study, analysis);
    for (parameter, scatter) in scatters(first) {
        if let Some(grid) = &grid {
            let caption = tr!("caption-median-estimate", parameter = parameter);
            page.figure(&format!("{name} {parameter}"), caption, medians(study, grid, parameter, scatter.truth).draw());
        }
        if let Some(bins) = &scatter.histogram {
            let caption = tr!("caption-estimates-at", parameter = parameter, point = point_text(study, &first.at));
            page.figure(&format!("{name} {parameter} histogram"), caption, outputs::histogram(parameter, bins).draw());
        }
    }
}

fn estimates(analysis: &Analysis, first: &Run) -> Table {
    let columns = PointColumns::of(analysis);
    let mut titles: Vec<String> = columns.keys.iter().map(|key| key.to_string()).collect();
    for (parameter, _) in scatters(first) {
        titles.push(tr!("title-parameter-mean", parameter = parameter));
        titles.push(tr!("title-parameter-std", parameter = parameter));
        titles.push(tr!("title-parameter-median", parameter = parameter));
    }
    titles.push(tr!("title-no-maximum"));
    let caption = tr!("caption-window-estimates");
    Table::new(caption, titles, analysis.runs.iter().map(|run| columns.row(run, estimate_cells(run))))
}

fn estimate_cells(run: &Run) -> Row {
    let mut cells = Row::new();
    for (_, scatter) in scatters(run) {
        for statistic in [scatter.mean, scatter.std, scatter.median] {
            cells.push(statistic.map_or(NONE.into(), |x| number::significant(x, 3)).into());
        }
    }
    cells.push(run.breaks.no_maximum.unwrap_or(0).to_string().into());
    cells
}

fn range_of(run: &Run, parameter: &str) -> Option<[f64; 2]> {
    let [low, high] = scatter_of(run, parameter)?.range;
    Some([low?, high?])
}

fn medians(study: &Study, grid: &Grid, parameter: &str, truth: f64) -> Chart {
    let mut series = grid.bands(&|run| range_of(run, parameter));
    series.extend(grid.series(&|run| scatter_of(run, parameter)?.median));
    series.push(Series::level(tr!("legend-true-value"), "ink dashed", truth));
    Chart::new(grid.x_axis(study), Axis::linear(parameter), series).with_height(200.0)
}

/// The share of the segments of one length that have no break.
struct Survival {
    length: f64,
    simulated: f64,
    exact: f64,
}

fn survivals(run: &Run) -> Vec<Survival> {
    let breaks = &run.breaks;
    let shares = breaks.survival.iter().flatten().zip(breaks.exact_survival.iter().flatten());
    let by_length = breaks.lengths.iter().flatten().zip(shares);
    by_length.map(|(&length, (&simulated, &exact))| Survival { length, simulated, exact }).collect()
}

/// The section of `break_clustering`.
pub fn add_clustering(page: &mut Page, Subject { study, name, analysis }: Subject) {
    let caption = tr!("caption-clustering");
    page.figure(name, caption, hazard_by_length(study, analysis).draw());
    let mut rows = Vec::new();
    for run in &analysis.runs {
        for Survival { length, simulated, exact } in survivals(run) {
            rows.push(row![point_text(study, &run.at), number::value(length), fixed(simulated, 4), fixed(exact, 4)]);
        }
    }
    let titles = vec![tr!("title-at"), tr!("title-length"), tr!("title-simulated"), tr!("title-exact")];
    page.table(Table::new(tr!("caption-segment-survival"), titles, rows));
}

fn hazard_by_length(study: &Study, analysis: &Analysis) -> Chart {
    let mut series = Vec::new();
    for (index, run) in analysis.runs.iter().take(MOST_CURVES).enumerate() {
        let survivals = survivals(run);
        let exact = survivals.iter().map(|survival| (survival.length, -ln(survival.exact)));
        let simulated = survivals.iter().map(|survival| (survival.length, -ln(survival.simulated)));
        series.push(Series::numbered("", Mark::Line, index, exact));
        series.push(Series::numbered(point_text(study, &run.at), Mark::Dots, index, simulated));
    }
    let x = Axis::logarithmic(tr!("title-segment-length"));
    let y = Axis::logarithmic(tr!("title-cumulative-hazard"));
    Chart::new(x, y, series)
}
