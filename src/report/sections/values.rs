//! The results of `evaluate`.

use super::answer::{limit_state_names, point_text};
use super::sweep::{self, Grid};
use super::{Subject, map, systems, titled};
use crate::report::figure::{Axis, Chart, Series};
use crate::report::language::tr;
use crate::report::number;
use crate::report::table::{self, Cell, Field, Table};
use crate::report::view::Page;
use crate::results::{Run, Values};

/// Up to this many runs stand side by side.
const MOST_COLUMNS: usize = 6;
const MOST_CHARTS: usize = 6;

/// A single number that every run has.
struct Line<'s> {
    title: String,
    name: &'s str,
    is_margin: bool,
}

impl Line<'_> {
    fn in_run(&self, run: &Run) -> Option<f64> {
        match self.is_margin {
            true => run.limit_states.get(self.name)?.g?,
            false => run.values.get(self.name)?.numbers().first().copied(),
        }
    }

    fn cell(&self, run: &Run) -> Cell {
        // The margin that a search has solved for is left with a rounding error.
        let is_solved = self.is_margin
            && run.find.as_ref().is_some_and(|found| found.limit_state == self.name)
            && self.in_run(run).is_some_and(|g| g < 1e-6);
        Cell::flagged(
            number::optional(self.in_run(run).map(|x| if is_solved { 0.0 } else { x })),
            self.is_margin && self.in_run(run).is_some_and(|g| g <= 0.0 && !is_solved),
        )
    }
}

pub fn add(page: &mut Page, subject: Subject) {
    let Subject { study, name, analysis } = subject;
    let runs = &analysis.runs;
    let keys = &sweep::keys(analysis);
    let Some(first) = runs.iter().find(|run| run.has_values()) else { return };
    let scalars = first.values.iter().filter(|(_, values)| matches!(values, Values::One(_)));
    let margins =
        limit_state_names(analysis).into_iter().map(|name| Line { title: tr!("g of {name}"), name, is_margin: true });
    let lines: Vec<Line> =
        scalars.map(|(name, _)| Line { title: titled(study, name), name, is_margin: false }).chain(margins).collect();
    let rows = runs
        .iter()
        .map(|run| [sweep::key_fields(keys, run), lines.iter().map(|line| line.in_run(run).into()).collect()].concat());
    let file = Some(
        page.csv(name, table::csv(keys.iter().copied().chain(lines.iter().map(|line| line.title.as_str())), rows)),
    );

    // A system's own outputs have their own tables.
    let own: Vec<&Line> = lines.iter().filter(|line| line.is_margin || !line.name.contains('.')).collect();
    let caption = tr!("Values at the means. A margin in bold fails.");
    if runs.len() <= MOST_COLUMNS && !map::is_mapped(analysis) {
        let titles = runs.iter().map(|run| if run.at.is_empty() { tr!("Value").into() } else { point_text(run) });
        let rows = own
            .iter()
            .map(|line| [Cell::from(&line.title)].into_iter().chain(runs.iter().map(|run| line.cell(run))).collect());
        page.table(Table { file, ..Table::new(caption, [tr!("Name").into()].into_iter().chain(titles), rows) });
    } else {
        let varies = |line: &&Line| runs.iter().any(|run| line.in_run(run) != line.in_run(first));
        let candidates = if own.iter().any(varies) { own.clone() } else { lines.iter().collect() };
        let shown: Vec<&Line> = candidates.iter().rev().copied().filter(varies).take(MOST_CHARTS).collect();
        for (line, grid) in shown.iter().rev().zip(Grid::of(analysis).iter().cycle()) {
            let marked = line.is_margin.then(|| (0.0, tr!("limit, g = 0").into()));
            let title = format!("`{}`", line.title);
            map::add(page, subject, &map::Relief { stem: line.name, title, of: &|run| line.in_run(run), marked });
            let mut series = grid.series(|run| line.in_run(run));
            series.extend(line.is_margin.then(|| Series::level(tr!("failure below"), "ink dashed", 0.0)));
            let chart = Chart { height: 220.0, ..Chart::new(grid.x_axis(study), Axis::linear(&line.title), series) };
            page.figure(
                &format!("{name} {}", line.name),
                tr!("`{}` against `{}`.", line.title, grid.axis),
                chart.draw(),
            );
        }
        let titles = keys.iter().map(|key| titled(study, key)).chain(shown.iter().rev().map(|line| line.title.clone()));
        let rows = runs
            .iter()
            .map(|run| [sweep::key_cells(keys, run), shown.iter().rev().map(|line| line.cell(run)).collect()].concat());
        page.table(Table { file, ..Table::new(caption, titles, rows) });
    }
    if analysis.is_search() {
        return;
    }
    vectors(page, subject, first);

    let usable: Vec<&Run> = runs.iter().filter(|run| run.has_values()).collect();
    let shown = if usable.len() <= MOST_COLUMNS { usable } else { vec![first, usable[usable.len() - 1]] };
    for (system_name, system) in &study.model.systems {
        let states: Vec<_> = shown.iter().map(|run| systems::State::in_run(name, system_name, run)).collect();
        systems::add(page, system_name, &system.content, &states);
    }
}

/// Vector variables and quantities: one file for each length, and a table if there is one run.
fn vectors(page: &mut Page, subject: Subject, first: &Run) {
    let runs = &subject.analysis.runs;
    let keys = &sweep::keys(subject.analysis);
    let mut by_length: indexmap::IndexMap<usize, Vec<&str>> = indexmap::IndexMap::new();
    for (name, values) in first.values.iter().filter(|(name, _)| !name.contains('.')) {
        if let Values::Many(numbers) = values {
            by_length.entry(numbers.len()).or_default().push(name);
        }
    }
    for (length, names) in by_length {
        let columns = |run: &Run| -> Vec<Vec<f64>> {
            names.iter().map(|name| run.values.get(*name).map_or(Vec::new(), Values::numbers)).collect()
        };
        let rows = runs.iter().flat_map(|run| {
            let columns = columns(run);
            (0..columns[0].len()).map(move |i| {
                let own = columns.iter().map(|column| Field::from(column.get(i).copied()));
                sweep::key_fields(keys, run).into_iter().chain([((i + 1) as f64).into()]).chain(own).collect()
            })
        });
        let file = Some(page.csv(
            &format!("{} {}", subject.name, names[0]),
            table::csv([keys, &["element"][..], &names].concat(), rows),
        ));
        let columns = columns(first);
        let at = if runs.len() > 1 { tr!(" at {}", point_text(first)) } else { String::new() };
        let rows = (0..length).map(|i| {
            [(i + 1).to_string()]
                .into_iter()
                .chain(columns.iter().map(|column| number::value(column[i])))
                .map(Cell::from)
                .collect()
        });
        let titles = [tr!("Element").into()].into_iter().chain(names.iter().map(|name| titled(subject.study, name)));
        page.table(Table { file, ..Table::new(tr!("Vectors{at}."), titles, rows) });
    }
}
