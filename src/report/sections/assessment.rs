//! The results of a limit-state method.

use super::grid::Grid;
use super::lattice::Relief;
use super::points::{PointColumns, at_text};
use super::units::{in_unit, margin_unit};
use super::{Subject, checks, details, elements, limit_state_names, map, methods, sweep, target_text};
use crate::report::csv::{Csv, Field};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Row, Table, row, titles, verdict_name};
use crate::report::view::{Block, Page};
use crate::results::{Assessment, Status};

/// Up to this many runs are each shown in full.
const MOST_IN_FULL: usize = 2;
/// Along a single curve, up to this many limit states have a section each.
const MOST_APART: usize = 2;

pub fn add(page: &mut Page, subject: Subject) {
    let analysis = subject.analysis;
    let names = limit_state_names(analysis);
    if names.is_empty() {
        return;
    }
    let grid = if analysis.is_search() { None } else { Grid::of(subject.study, analysis) };
    let file = page.csv(subject.name, csv(subject));
    if let Some(grid) = &grid
        && grid.curves.len() == 1
        && names.len() > MOST_APART
        && analysis.runs.len() > MOST_IN_FULL
    {
        sweep::add_overview(page, subject, &names, grid, &file);
        for name in names {
            checks::add_summary(page, subject, name);
            elements::add(page, subject, name);
        }
        return;
    }
    for name in names {
        add_limit_state(page, subject, name, grid.as_ref(), &file);
    }
}

fn add_limit_state(page: &mut Page, subject: Subject, name: &str, grid: Option<&Grid>, file: &str) {
    let runs = &subject.analysis.runs;
    let is_long = runs.len() > MOST_IN_FULL;
    page.heading(3, super::limit_state_heading(subject.study, name));
    page.prose(subject.study.model.limit_states.get(name).and_then(|entry| entry.description.as_ref()));
    if grid.is_some() {
        add_map(page, subject, name);
    }
    match grid {
        Some(grid) if is_long => sweep::add_probabilities(page, subject, name, grid),
        _ => page.table(list(subject, name)),
    }
    if let Some(Block::Table(table)) = page.blocks.last_mut() {
        table.file = Some(file.into());
    }
    if is_long {
        checks::add_summary(page, subject, name);
    } else {
        for run in runs {
            if let Some(found) = run.limit_states.get(name) {
                details::add(page, subject, name, &at_text(subject.study, &run.at), found);
            }
        }
    }
    elements::add(page, subject, name);
}

fn add_map(page: &mut Page, subject: Subject, name: &str) {
    let mut targets = subject.analysis.runs.iter().map(|run| run.limit_states.get(name)?.target.as_ref());
    let first_target = targets.next().flatten();
    let shared_target = if targets.all(|target| target == first_target) { first_target } else { None };
    let relief = Relief {
        stem: name,
        title: tr!("relief-beta", name = name),
        of: &|run| run.limit_states.get(name)?.beta,
        marked: shared_target.map(|target| (target.beta, sweep::target_label(target))),
    };
    map::add(page, subject, &relief);
}

/// One row a run.
pub fn list(subject: Subject, limit_state: &str) -> Table {
    let columns = PointColumns::of(subject.analysis);
    let unit = margin_unit(subject.study, limit_state);
    let titles = titles![
        "Pf",
        tr!("title-interval"),
        "β",
        in_unit(tr!("title-mean-of-g"), unit),
        in_unit(tr!("title-std-of-g"), unit),
        tr!("title-failures"),
        tr!("title-sampler"),
        tr!("title-pf-by-form"),
        tr!("title-calls"),
        tr!("title-target"),
        tr!("title-verdict"),
    ];
    let runs = subject.analysis.runs.iter();
    let rows = runs.filter_map(|run| Some(columns.row(run, cells(run.limit_states.get(limit_state)?))));
    let caption = tr!("caption-result-for", name = limit_state);
    Table::new(caption, columns.titles(subject.study, titles), rows)
}

fn cells(found: &Assessment) -> Row {
    let moments = found.second_moments.as_ref();
    let first_order_pf = found.form.as_ref().and_then(|form| form.pf);
    row![
        Cell::pf(found),
        number::interval(found),
        number::beta(found),
        number::optional(moments.map(|moments| moments.mean)),
        number::optional(moments.map(|moments| moments.std)),
        found.failures.map_or(NONE.into(), number::count),
        found.choice.as_ref().map_or(NONE.into(), |choice| methods::title(&choice.chosen)),
        first_order_pf.map_or(NONE.into(), |pf| number::probability(pf, 3)),
        number::count(found.calls),
        found.target.as_ref().map_or(NONE.into(), target_text),
        Cell::verdict(found.verdict),
    ]
}

/// A file of results; `key` is the title of the column that says what each is for.
pub fn start_csv(columns: &PointColumns, key: &str) -> Csv {
    columns.csv(&[key, "status", "pf", "pf_low", "pf_high", "beta", "std_error", "calls", "verdict"])
}

/// A result's own fields in such a file.
pub fn csv_fields(key: Field, found: &Assessment) -> Vec<Field> {
    let status = match found.status {
        Status::Ok => "ok",
        Status::Bound => "bound",
        Status::Failed => "failed",
    };
    let [low, high] = found.interval.unwrap_or([f64::NAN; 2]);
    vec![
        key,
        status.into(),
        found.pf.into(),
        low.into(),
        high.into(),
        found.beta.into(),
        found.std_error.into(),
        (found.calls as f64).into(),
        verdict_name(found.verdict).into(),
    ]
}

fn csv(subject: Subject) -> Csv {
    let columns = PointColumns::of(subject.analysis);
    let mut csv = start_csv(&columns, "limit_state");
    for run in &subject.analysis.runs {
        for (name, found) in &run.limit_states {
            csv.row(&columns.fields(run, csv_fields(name.as_str().into(), found)));
        }
    }
    csv
}
