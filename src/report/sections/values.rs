//! The results of `evaluate`.

use super::grid::Grid;
use super::lattice::Relief;
use super::points::{PointColumns, point_text};
use super::systems::{self, State};
use super::units::{in_unit, margin_unit};
use super::{Subject, first_and_last, limit_state_names, map, titled, vectors};
use crate::report::csv::Csv;
use crate::report::figure::{Axis, Chart, Series};
use crate::report::language::{in_english, tr};
use crate::report::number;
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Run, Values};

/// Up to this many runs stand side by side.
const MOST_COLUMNS: usize = 6;
const MOST_CHARTS: usize = 6;

/// A single number that every run has.
struct Scalar<'s> {
    title: String,
    name: &'s str,
    is_margin: bool,
}

impl Scalar<'_> {
    fn in_run(&self, run: &Run) -> Option<f64> {
        if self.is_margin {
            run.limit_states.get(self.name)?.g?
        } else {
            run.values.get(self.name)?.numbers().first().copied()
        }
    }

    fn is_system_output(&self) -> bool {
        !self.is_margin && self.name.contains('.')
    }

    fn cell(&self, run: &Run) -> Cell {
        /// The margin that a search has solved for is left with a rounding error, which is under this.
        const SOLVED: f64 = 1e-6;
        let Some(value) = self.in_run(run) else { return number::NONE.into() };
        let was_sought = self.is_margin && run.find.as_ref().is_some_and(|found| found.limit_state == self.name);
        if was_sought && value < SOLVED {
            return number::value(0.0).into();
        }
        Cell::flagged(number::value(value), self.is_margin && value <= 0.0)
    }
}

pub fn add(page: &mut Page, subject: Subject) {
    let analysis = subject.analysis;
    let Some(first) = analysis.runs.iter().find(|run| run.has_values()) else { return };
    let all = scalars(subject, first);
    let file = page.csv(subject.name, in_english(|| csv(subject, &scalars(subject, first))));
    // A system's outputs have their own tables.
    let own: Vec<&Scalar> = all.iter().filter(|scalar| !scalar.is_system_output()).collect();
    if analysis.runs.len() <= MOST_COLUMNS && analysis.map.is_none() {
        page.table(one_column_a_run(subject, &own).with_file(&file));
    } else {
        let mut shown = last_that_vary(own, &analysis.runs, first);
        if shown.is_empty() {
            shown = last_that_vary(all.iter().collect(), &analysis.runs, first);
        }
        if let Some(grid) = Grid::of(subject.study, analysis) {
            for scalar in &shown {
                add_charts(page, subject, &grid, scalar);
            }
        }
        page.table(one_row_a_run(subject, &shown).with_file(&file));
    }
    if !analysis.is_search() {
        vectors::add(page, subject, first);
        add_systems(page, subject);
    }
}

/// The single values of `run`, and then the margins.
fn scalars<'s>(subject: Subject<'s>, run: &'s Run) -> Vec<Scalar<'s>> {
    let mut scalars = Vec::new();
    for (name, values) in &run.values {
        if matches!(values, Values::One(_)) {
            scalars.push(Scalar { title: titled(subject.study, name), name, is_margin: false });
        }
    }
    for name in limit_state_names(subject.analysis) {
        let title = in_unit(tr!("title-margin-of", name = name), margin_unit(subject.study, name));
        scalars.push(Scalar { title, name, is_margin: true });
    }
    scalars
}

fn csv(subject: Subject, scalars: &[Scalar]) -> Csv {
    let columns = PointColumns::of(subject.analysis);
    let titles: Vec<&str> = scalars.iter().map(|scalar| scalar.title.as_str()).collect();
    let mut csv = columns.csv(&titles);
    for run in &subject.analysis.runs {
        csv.row(&columns.fields(run, scalars.iter().map(|scalar| scalar.in_run(run).into()).collect()));
    }
    csv
}

/// As many as there is room to chart, of those that some run has otherwise than the `first`.
fn last_that_vary<'s>(mut scalars: Vec<&'s Scalar<'s>>, runs: &[Run], first: &Run) -> Vec<&'s Scalar<'s>> {
    scalars.retain(|scalar| runs.iter().any(|run| scalar.in_run(run) != scalar.in_run(first)));
    scalars.split_off(scalars.len().saturating_sub(MOST_CHARTS))
}

fn caption() -> String {
    tr!("caption-values")
}

fn one_column_a_run(subject: Subject, scalars: &[&Scalar]) -> Table {
    let runs = &subject.analysis.runs;
    let mut titles = vec![tr!("title-name")];
    for run in runs {
        titles.push(if run.at.is_empty() { tr!("title-value") } else { point_text(subject.study, &run.at) });
    }
    let mut rows = Vec::new();
    for scalar in scalars {
        let mut row = row![&scalar.title];
        row.extend(runs.iter().map(|run| scalar.cell(run)));
        rows.push(row);
    }
    Table::new(caption(), titles, rows)
}

fn one_row_a_run(subject: Subject, scalars: &[&Scalar]) -> Table {
    let columns = PointColumns::of(subject.analysis);
    let titles = columns.titles(subject.study, scalars.iter().map(|scalar| scalar.title.clone()).collect());
    let row = |run: &Run| columns.row(run, scalars.iter().map(|scalar| scalar.cell(run)).collect());
    Table::new(caption(), titles, subject.analysis.runs.iter().map(row))
}

/// Its maps, if any are asked for, and its curves.
fn add_charts(page: &mut Page, subject: Subject, grid: &Grid, scalar: &Scalar) {
    let value = |run: &Run| scalar.in_run(run);
    let marked = scalar.is_margin.then(|| (0.0, tr!("legend-limit")));
    map::add(page, subject, &Relief { stem: scalar.name, title: format!("`{}`", scalar.title), of: &value, marked });

    let mut series = grid.series(&value);
    if scalar.is_margin {
        series.push(Series::level(tr!("legend-failure-below"), "ink dashed", 0.0));
    }
    let chart = Chart::new(grid.x_axis(subject.study), Axis::linear(&scalar.title), series).with_height(220.0);
    let caption = if grid.is_of_cases() {
        tr!("caption-value-by-case", name = &scalar.title)
    } else {
        tr!("caption-value-against", name = &scalar.title, axis = grid.axis)
    };
    page.figure(&format!("{} {}", subject.name, scalar.name), caption, chart.draw());
}

/// In every run, or at the two ends of a long sweep.
fn add_systems(page: &mut Page, subject: Subject) {
    let mut runs: Vec<&Run> = subject.analysis.runs.iter().filter(|run| run.has_values()).collect();
    if runs.len() > MOST_COLUMNS {
        runs = first_and_last(&runs).into_iter().copied().collect();
    }
    for (name, system) in &subject.study.model.systems {
        let states: Vec<State> = runs.iter().map(|run| State::in_run(subject, name, run)).collect();
        systems::add(page, name, &system.content, &states);
    }
}
