//! The results of a limit-state method.

use super::answer::{at_text, limit_state_names, target_text};
use super::sweep::{self, Grid};
use super::{Subject, checks, details, elements, map, titled};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{self, Cell, Field, Table, row, verdict_name};
use crate::report::view::{Block, Page};
use crate::results::{Assessment, Status, Values};

/// Up to this many runs are each shown in full.
const MOST_IN_FULL: usize = 2;

pub fn add(page: &mut Page, subject: Subject) {
    let runs = &subject.analysis.runs;
    let names = limit_state_names(subject.analysis);
    let grid = Grid::of(subject.analysis).filter(|_| !subject.analysis.is_search());
    let file = (!names.is_empty()).then(|| page.csv(subject.name, csv(subject)));
    if let Some(grid) =
        grid.as_ref().filter(|grid| grid.curves.len() == 1 && names.len() > 2 && runs.len() > MOST_IN_FULL)
    {
        sweep::add_overview(page, subject, &names, grid, file);
        for name in names {
            checks::add_summary(page, subject, name);
            elements::add(page, subject, name);
        }
        return;
    }
    for name in names {
        page.heading(3, name);
        let description = subject.study.model.limit_states.get(name).and_then(|entry| entry.description.as_ref());
        page.prose(description);
        if grid.is_some() {
            add_map(page, subject, name);
        }
        match &grid {
            Some(grid) if runs.len() > MOST_IN_FULL => sweep::add_probabilities(page, subject, name, grid),
            _ => page.table(list(subject, name)),
        }
        if let Some(Block::Table(table)) = page.blocks.last_mut() {
            table.file.clone_from(&file);
        }
        if runs.len() > MOST_IN_FULL {
            checks::add_summary(page, subject, name);
        }
        for run in runs.iter().filter(|_| runs.len() <= MOST_IN_FULL) {
            let at = at_text(run);
            run.limit_states.get(name).into_iter().for_each(|found| details::add(page, subject, name, &at, found));
        }
        elements::add(page, subject, name);
    }
}

fn add_map(page: &mut Page, subject: Subject, name: &str) {
    let mut targets = subject.analysis.runs.iter().map(|run| run.limit_states.get(name)?.target.as_ref());
    let target = targets.next().flatten().filter(|first| targets.all(|other| other == Some(*first)));
    let relief = map::Relief {
        stem: name,
        title: tr!("β for `{name}`"),
        of: &|run| run.limit_states.get(name)?.beta,
        marked: target.map(|target| (target.beta, tr!("target, {}", target_text(target)))),
    };
    map::add(page, subject, &relief);
}

/// One row a run.
pub fn list(subject: Subject, limit_state: &str) -> Table {
    let keys = sweep::keys(subject.analysis);
    let rows = subject.analysis.runs.iter().filter_map(|run| {
        let found = run.limit_states.get(limit_state)?;
        let cells = row![
            number::pf(found),
            number::interval(found),
            number::beta(found),
            number::optional(found.mean),
            number::optional(found.std),
            found.failures.map_or(NONE.into(), number::count),
            found.chosen.as_deref().map_or(NONE, |chosen| super::method(chosen).0),
            found.form.as_ref().and_then(|form| form.pf).map_or(NONE.into(), |pf| number::probability(pf, 3)),
            number::count(found.calls),
            found.target.as_ref().map_or(NONE.into(), target_text),
            Cell::verdict(found.verdict),
        ];
        Some([sweep::key_cells(&keys, run), cells].concat())
    });
    let own = [
        "Pf",
        tr!("95% interval"),
        "β",
        tr!("Mean of g"),
        tr!("Std of g"),
        tr!("Failures"),
        tr!("Sampler"),
        tr!("Pf by FORM"),
        tr!("Calls"),
        tr!("Target"),
        "Verdict",
    ]
    .map(String::from);
    Table::new(tr!("Result for `{limit_state}`."), keys.iter().map(|key| titled(subject.study, key)).chain(own), rows)
}

pub const CSV_TITLES: [&str; 8] = ["status", "pf", "pf_low", "pf_high", "beta", "std_error", "calls", "verdict"];

pub fn csv_fields(found: &Assessment) -> Vec<Field> {
    let status = match found.status {
        Status::Ok => "ok",
        Status::Bound => "bound",
        Status::Failed => "failed",
    };
    let ends = [0, 1].map(|end| found.interval.map(|interval| interval[end]));
    let numbers = [found.pf, ends[0], ends[1], found.beta, found.std_error, Some(found.calls as f64)].map(Field::from);
    [status.into()].into_iter().chain(numbers).chain([verdict_name(found.verdict).into()]).collect()
}

fn csv(subject: Subject) -> String {
    let keys = &sweep::keys(subject.analysis);
    let rows = subject.analysis.runs.iter().flat_map(|run| {
        run.limit_states.iter().map(move |(name, found)| {
            [sweep::key_fields(keys, run), vec![name.as_str().into()], csv_fields(found)].concat()
        })
    });
    table::csv([keys, &["limit_state"][..], &CSV_TITLES].concat(), rows)
}

pub fn values_text(values: &Values) -> String {
    let (low, high) =
        values.numbers().into_iter().fold((f64::NAN, f64::NAN), |(low, high), x| (x.min(low), x.max(high)));
    if low < high { tr!("{} to {}", number::value(low), number::value(high)) } else { number::value(low) }
}
