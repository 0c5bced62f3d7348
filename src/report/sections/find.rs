//! The answers of `find`.

use super::grid::Grid;
use super::lattice::Relief;
use super::methods::gives_margins;
use super::points::point_text;
use super::summary::searches::requirement;
use super::units::{amount, checked_unit, margin_unit};
use super::{Subject, map, target_text, titled};
use crate::report::figure::{Axis, Chart};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Row, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, End, Found, Run, Study};

/// The runs that have a `find`.
pub fn searches(analysis: &Analysis) -> impl Iterator<Item = (&Run, &Found)> {
    analysis.runs.iter().filter_map(|run| Some((run, run.find.as_ref()?)))
}

fn value_found(run: &Run) -> Option<f64> {
    run.find.as_ref()?.value
}

/// The value found, or an end of its interval. A sampled answer has the digits that its interval leaves.
fn shown(found: &Found, x: f64) -> String {
    const FEWEST_DIGITS: usize = 2;
    const MOST_DIGITS: usize = 5;
    let Some([low, high]) = found.interval else {
        let to_safe_side = if found.safe_above == Some(true) { f64::ceil } else { f64::floor };
        return number::significant(number::directed(x, MOST_DIGITS, to_safe_side), MOST_DIGITS);
    };
    let size = found.value.unwrap_or(x).abs();
    let digits = libm::log10(size / (high - low)).ceil() + 1.0;
    number::significant(x, (digits as usize).clamp(FEWEST_DIGITS, MOST_DIGITS))
}

/// The interval of a sampled answer.
pub fn interval_text(found: &Found) -> Option<String> {
    Some(number::range(found.interval?.map(|end| shown(found, end))))
}

/// The run's other parameters, the value found, and its interval.
fn result_cells(study: &Study, run: &Run, found: &Found) -> Row {
    let mut others = run.at.clone();
    others.shift_remove(&found.key_in(&run.at));
    row![
        point_text(study, &others),
        found.value.map_or_else(Cell::no_result, |value| shown(found, value).into()),
        interval_text(found).unwrap_or_else(|| NONE.into()),
    ]
}

fn criterion(analysis: &Analysis, run: &Run, found: &Found) -> String {
    let name = &found.limit_state;
    if found.value.is_none() {
        return name.clone();
    }
    match run.limit_states.get(name).and_then(|result| result.target.as_ref()) {
        Some(target) if !gives_margins(analysis) => format!("{name}: {}", target_text(target)),
        _ => format!("{name}: g = 0"),
    }
}

fn answer_row(subject: Subject, run: &Run, found: &Found) -> Row {
    let requirement = requirement(subject.study, run, found).unwrap_or_else(|| NONE.into());
    let mut row = row![titled(subject.study, &found.parameter), Cell::code(subject.name)];
    row.extend(result_cells(subject.study, run, found));
    row.extend(row![criterion(subject.analysis, run, found), requirement]);
    row
}

/// One for each search, for `answer_table`.
pub fn answer_rows(subject: Subject<'_>) -> impl Iterator<Item = Row> {
    searches(subject.analysis).map(move |(run, found)| answer_row(subject, run, found))
}

pub fn answer_table(rows: Vec<Row>) -> Table {
    let titles = vec![
        tr!("title-sought"),
        tr!("title-analysis"),
        tr!("title-for"),
        tr!("title-value"),
        tr!("title-interval"),
        tr!("title-criterion"),
        tr!("title-requirement"),
    ];
    Table::new(tr!("caption-values-found"), titles, rows)
}

fn end_text(study: &Study, found: &Found, end: &End) -> String {
    let result = match (end.g, end.pf) {
        (Some(g), _) => format!("g = {}", amount(number::value(g), margin_unit(study, &found.limit_state))),
        (None, Some(pf)) => format!("Pf = {}", number::probability(pf, 3)),
        (None, None) => tr!("cell-no-result"),
    };
    let value = amount(number::value(end.at), checked_unit(study, &found.parameter));
    tr!("cell-result-at", result = result, value = value)
}

fn row_with_ends(study: &Study, run: &Run, found: &Found) -> Row {
    let mut row = result_cells(study, run, found);
    for end in &found.ends {
        row.push(end_text(study, found, end).into());
    }
    row
}

/// Nothing for an analysis without a `find`.
pub fn add(page: &mut Page, subject: Subject) {
    let Subject { study, name, analysis } = subject;
    let Some((_, Found { parameter, limit_state, .. })) = searches(analysis).next() else { return };
    let title = titled(study, parameter);
    let caption = tr!("caption-value-found", parameter = parameter, name = limit_state);
    let titles =
        vec![tr!("title-for"), title.clone(), tr!("title-interval"), tr!("title-lower-end"), tr!("title-upper-end")];
    page.table(Table::new(caption, titles, searches(analysis).map(|(run, found)| row_with_ends(study, run, found))));

    let Some(grid) = Grid::without(study, analysis, parameter) else { return };
    map::add(
        page,
        subject,
        &Relief { stem: parameter, title: format!("`{parameter}`"), of: &value_found, marked: None },
    );
    let chart = Chart::new(grid.x_axis(study), Axis::linear(title), grid.series(&value_found)).with_height(220.0);
    let caption = tr!("caption-found-against", parameter = parameter, axis = grid.axis);
    page.figure(&format!("{name} {parameter}"), caption, chart.draw());
}
