//! Failure probabilities over a sweep.

use super::grid::{Curve, Grid, MOST_CURVES};
use super::points::point_text;
use super::{Subject, assessment, target_text, titled};
use crate::report::figure::{Axis, Chart, GAP, Mark, Series, colour};
use crate::report::language::{add_sentence, tr};
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Row, Table, row, verdict_name};
use crate::report::view::Page;
use crate::results::{Assessment, Run, Status, Study, Target, Verdict};

/// Up to this many curves stand side by side in a table.
const MOST_COLUMNS: usize = 8;
/// A triangle that points down, to where the probability lies.
const BOUND_SHAPE: usize = 4;

/// What the probability is under, if no sample failed.
fn upper_bound(found: &Assessment) -> Option<f64> {
    let [_, high] = found.interval?;
    (found.status == Status::Bound && found.pf == Some(0.0) && high > 0.0).then_some(high)
}

/// A logarithmic axis that holds the estimates, the bounds and their targets.
pub fn probability_axis(results: &[&Assessment]) -> Axis {
    /// The axis reaches no lower than this share of its top.
    const DEEPEST: f64 = 1e-12;
    let mut low = 1_f64;
    let mut high = 0_f64;
    for found in results {
        let levels = [found.pf, upper_bound(found), found.target.as_ref().map(|target| target.pf)];
        for p in levels.into_iter().flatten().filter(|p| *p > 0.0) {
            low = low.min(p);
            high = high.max(p);
        }
    }
    let top = libm::pow(10.0, libm::log10(high.max(low)).ceil());
    let bottom = libm::pow(10.0, libm::log10(0.99 * low).floor());
    Axis::logarithmic(tr!("title-probability-of-failure")).between(bottom.max(top * DEEPEST), top)
}

pub fn target_label(target: &Target) -> String {
    tr!("legend-target", target = target_text(target))
}

/// For a chart of probabilities.
pub fn target_line(target: &Target) -> Series {
    Series::level(target_label(target), "ink dashed", target.pf)
}

/// Marked only if it does not meet its target.
pub fn probability_cell(run: &Run, limit_state: &str) -> Cell {
    let Some(found) = run.limit_states.get(limit_state) else { return NONE.into() };
    let style = verdict_name(found.verdict.filter(|verdict| *verdict != Verdict::Met));
    Cell { style, ..Cell::pf(found) }
}

/// Says how `probability_cell` marks verdicts.
fn add_verdict_key(caption: &mut String) {
    add_sentence(caption, &tr!("caption-verdict-key"));
}

/// One limit state's probability over the sweep: a chart, and a table with one column a curve.
pub fn add_probabilities(page: &mut Page, subject: Subject, limit_state: &str, grid: &Grid) {
    let results: Vec<&Assessment> =
        subject.analysis.runs.iter().filter_map(|run| run.limit_states.get(limit_state)).collect();
    let target = results.first().and_then(|found| found.target.as_ref());

    let mut series = probability_series(subject.study, grid, limit_state);
    if let Some(target) = target
        && results.iter().all(|found| found.target.as_ref() == Some(target))
    {
        series.push(target_line(target));
    }
    let mut caption = if grid.is_of_cases() {
        tr!("caption-pf-by-case", name = limit_state)
    } else {
        tr!("caption-pf-against", name = limit_state, axis = grid.axis)
    };
    if results.iter().any(|found| found.interval.is_some()) {
        add_sentence(&mut caption, &tr!("caption-bands-are-95-intervals"));
    }
    explain_bounds(&results, &mut series, &mut caption);
    let chart = Chart::new(grid.x_axis(subject.study), probability_axis(&results), series);
    page.figure(&format!("{} {limit_state}", subject.name), caption, chart.draw());

    if fits_side_by_side(grid) {
        page.table(side_by_side(subject, limit_state, grid, target.is_some()));
    } else {
        page.table(assessment::list(subject, limit_state));
    }
}

/// In the legend and in the caption, if there are any.
fn explain_bounds(results: &[&Assessment], series: &mut Vec<Series>, caption: &mut String) {
    if results.iter().any(|found| upper_bound(found).is_some()) {
        series.push(Series::new(tr!("legend-upper-bound"), Mark::Dots, "muted bound", [GAP]).with_shape(BOUND_SHAPE));
        add_sentence(caption, &tr!("caption-no-failure-is-a-bound"));
    }
}

/// The runs of curve number `index` that saw no failure, which a logarithmic axis can show only by their bounds.
fn bounds_line(study: &Study, curve: &Curve, limit_state: &str, index: usize) -> Series {
    let bound = |run: &Run| upper_bound(run.limit_states.get(limit_state)?);
    let points = curve.iter().map(|(x, run)| (*x, bound(run).unwrap_or(f64::NAN)));
    let hovers = curve.iter().map(|(_, run)| hover(study, run, limit_state)).collect();
    Series::new("", Mark::LineAndDots, &(colour(index) + " bound"), points).with_shape(BOUND_SHAPE).with_hovers(hovers)
}

/// The bands, the bounds, and then the lines.
fn probability_series(study: &Study, grid: &Grid, limit_state: &str) -> Vec<Series> {
    let estimate = |run: &Run| run.limit_states.get(limit_state)?.pf.filter(|pf| *pf > 0.0);
    let mut series = grid.bands(&|run| estimate(run).and(run.limit_states.get(limit_state)?.interval));
    for (index, (_, curve)) in grid.shown().into_iter().enumerate() {
        series.push(bounds_line(study, curve, limit_state, index));
    }
    for (line, (_, curve)) in grid.series(&estimate).into_iter().zip(grid.shown()) {
        series.push(line.with_hovers(curve.iter().map(|(_, run)| hover(study, run, limit_state)).collect()));
    }
    series
}

fn hover(study: &Study, run: &Run, limit_state: &str) -> String {
    let pf = run.limit_states.get(limit_state).map_or(NONE.into(), number::pf);
    format!("{}: Pf = {pf}", point_text(study, &run.at))
}

fn have_same_positions(one: &Curve, other: &Curve) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|((x, _), (y, _))| x == y)
}

fn fits_side_by_side(grid: &Grid) -> bool {
    (2..=MOST_COLUMNS).contains(&grid.curves.len())
        && grid.curves.values().all(|curve| have_same_positions(curve, &grid.curves[0]))
}

fn side_by_side(subject: Subject, limit_state: &str, grid: &Grid, has_target: bool) -> Table {
    let mut caption = tr!("caption-pf-of", name = limit_state);
    if has_target {
        add_verdict_key(&mut caption);
    }
    let mut titles = vec![titled(subject.study, grid.axis)];
    titles.extend(grid.curves.keys().cloned());
    Table::new(caption, titles, (0..grid.curves[0].len()).map(|index| across_curves(grid, limit_state, index)))
}

fn across_curves(grid: &Grid, limit_state: &str, index: usize) -> Row {
    let (position, _) = grid.curves[0][index];
    let mut row = row![grid.position_text(position)];
    for curve in grid.curves.values() {
        let (_, run) = curve[index];
        row.push(probability_cell(run, limit_state));
    }
    row
}

/// Many limit states along one curve: one chart and one table for all.
pub fn add_overview(page: &mut Page, subject: Subject, names: &[&str], grid: &Grid, file: &str) {
    let results: Vec<&Assessment> = subject.analysis.runs.iter().flat_map(|run| run.limit_states.values()).collect();
    let targets: Vec<&Target> = results.iter().filter_map(|found| found.target.as_ref()).collect();
    let axis_title = titled(subject.study, grid.axis);

    let mut series = Vec::new();
    for (index, name) in names.iter().take(MOST_CURVES).enumerate() {
        series.push(bounds_line(subject.study, &grid.curves[0], name, index));
        series.push(overview_line(grid, name, index));
    }
    if let Some(first) = targets.first()
        && targets.iter().all(|target| target == first)
    {
        series.push(target_line(first));
    }
    let mut caption = tr!("caption-each-pf-against", axis = &axis_title);
    explain_bounds(&results, &mut series, &mut caption);
    let chart = Chart::new(grid.x_axis(subject.study), probability_axis(&results), series);
    page.figure(subject.name, caption, chart.draw());

    let mut caption = tr!("caption-each-pf");
    if !targets.is_empty() {
        add_verdict_key(&mut caption);
    }
    let mut titles = vec![axis_title];
    titles.extend(names.iter().map(|name| name.to_string()));
    let rows =
        grid.curves[0].iter().map(|(position, run)| across_limit_states(grid.position_text(*position), run, names));
    page.table(Table::new(caption, titles, rows).with_file(file));
}

fn overview_line(grid: &Grid, name: &str, index: usize) -> Series {
    let mut points = Vec::new();
    let mut hovers = Vec::new();
    for &(position, run) in &grid.curves[0] {
        if let Some(found) = run.limit_states.get(name) {
            points.push((position, found.pf.unwrap_or(f64::NAN)));
            hovers.push(tr!(
                "hover-pf-at",
                name = name,
                position = grid.position_text(position),
                pf = number::pf(found)
            ));
        }
    }
    Series::numbered(name, Mark::LineAndDots, index, points).with_hovers(hovers)
}

fn across_limit_states(position: String, run: &Run, names: &[&str]) -> Row {
    let mut row = row![position];
    row.extend(names.iter().map(|name| probability_cell(run, name)));
    row
}
