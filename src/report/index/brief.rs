//! One short table of a study's results, for the terminal.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};

use crate::numeric::sorting;
use crate::report::answer_tables;
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::sections::{amount, margin_unit, point_text, target_text};
use crate::report::table::{Cell, Row, Table, row, titles};
use crate::results::{Assessment, Run, Status, Study, Verdict};

/// With the sentences, the table then fits one screen.
const MOST_ROWS: usize = 18;
/// Of one sweep: at least its worst run and both sides of a change of verdict.
const FEWEST_RUNS: usize = 3;
/// Of one sweep: enough to show its trend.
const MOST_RUNS: usize = 8;
/// More runs than this, side by side, would not fit a line.
const MOST_COLUMNS: usize = 6;

pub struct Brief {
    pub table: Table,
    /// Says that rows are left out.
    pub remark: Option<String>,
}

impl Brief {
    fn new(table: Table, total: usize) -> Self {
        let count = table.rows.len();
        Self { table, remark: (count < total).then(|| tr!("brief-some-results", count = count, total = total)) }
    }
}

/// The results of one limit state in one analysis.
struct Series<'s> {
    analysis: &'s str,
    limit_state: &'s str,
    results: Vec<(&'s Run, &'s Assessment)>,
}

/// Greater for a result that is nearer to failure.
fn severity(found: &Assessment) -> f64 {
    found.pf.or(found.g.flatten().map(|g| -g)).unwrap_or(f64::NEG_INFINITY)
}

impl Series<'_> {
    fn has_probabilities(&self) -> bool {
        self.results.iter().any(|(_, found)| found.pf.is_some())
    }

    /// Whether it holds margins at one point, as `evaluate` gives them.
    fn has_margins(&self) -> bool {
        !self.has_probabilities() && self.results.iter().any(|(_, found)| found.g.is_some())
    }

    /// Its worst verdict, with a missing result or a failing margin counted as a miss.
    fn urgency(&self) -> Option<Verdict> {
        let judge = |found: &Assessment| {
            let fails = found.status == Status::Failed || found.g.flatten().is_some_and(|g| g <= 0.0);
            if fails { Some(Verdict::Missed) } else { found.verdict }
        };
        self.results.iter().filter_map(|(_, found)| judge(found)).max()
    }

    /// The positions of at most `most` runs: the worst, those on both sides of the first change of verdict, the ends,
    /// and then those farthest from any that is taken.
    fn telling(&self, most: usize) -> Vec<usize> {
        let count = self.results.len();
        let found = |position: usize| self.results[position].1;
        let mut taken = IndexSet::new();
        // Backwards, so that the first of equals is taken.
        taken.extend((0..count).rev().max_by(|a, b| severity(found(*a)).total_cmp(&severity(found(*b)))));
        if let Some(change) = (1..count).find(|next| found(next - 1).verdict != found(*next).verdict) {
            taken.extend([change - 1, change]);
        }
        taken.extend([0, count - 1]);
        while taken.len() < most.min(count) {
            let distance = |position: &usize| taken.iter().map(|other| other.abs_diff(*position)).min();
            let farthest = (0..count).max_by_key(distance);
            taken.extend(farthest);
        }
        let mut positions: Vec<usize> = taken.into_iter().take(most).collect();
        sorting::sort_by(&mut positions, Ord::cmp);
        positions
    }

    fn row(&self, study: &Study, position: usize) -> Row {
        let (run, found) = self.results[position];
        let mut row = row![Cell::code(self.limit_state), Cell::code(self.analysis), point_text(study, &run.at)];
        if self.has_margins() {
            let unit = margin_unit(study, self.limit_state);
            row.extend(match found.g.flatten() {
                Some(g) if g > 0.0 => row![amount(number::value(g), unit), NONE, NONE, NONE, tr!("cell-holds")],
                Some(g) => row![amount(number::value(g), unit), NONE, NONE, NONE, tr!("cell-fails")],
                None => row![Cell::no_result(), NONE, NONE, NONE, NONE],
            });
        } else {
            let target = found.target.as_ref().map_or(NONE.into(), target_text);
            row.extend(row![NONE, Cell::pf(found), number::beta(found), target, Cell::verdict(found.verdict)]);
        }
        row
    }
}

/// A search is told by the sentences, and margins are shown only where there is no probability.
fn all_series(study: &Study) -> Vec<Series<'_>> {
    let mut all = Vec::new();
    for (name, analysis) in study.analyses.iter().filter(|(_, analysis)| !analysis.is_search()) {
        let mut by_limit_state: IndexMap<&str, Vec<_>> = IndexMap::new();
        for run in &analysis.runs {
            for (limit_state, found) in &run.limit_states {
                by_limit_state.entry(limit_state).or_default().push((run, found));
            }
        }
        for (limit_state, results) in by_limit_state {
            all.push(Series { analysis: name, limit_state, results });
        }
    }
    all
}

/// Of as many of the most urgent series as fit, in the study's order.
fn rows(study: &Study, all: &[Series]) -> Vec<Row> {
    let size = |runs: usize| all.iter().map(|series| series.results.len().min(runs)).sum::<usize>();
    let runs = (FEWEST_RUNS..=MOST_RUNS).rev().find(|runs| size(*runs) <= MOST_ROWS).unwrap_or(FEWEST_RUNS);
    let mut by_urgency: Vec<_> = all.iter().map(|series| Reverse(series.urgency())).zip(0..).collect();
    sorting::sort_by(&mut by_urgency, Ord::cmp);
    let mut shown = vec![Vec::new(); all.len()];
    let mut room = MOST_ROWS;
    for (_, index) in by_urgency {
        let series: &Series = &all[index];
        let Some(left) = room.checked_sub(series.results.len().min(runs)) else { break };
        room = left;
        shown[index] = series.telling(runs).into_iter().map(|position| series.row(study, position)).collect();
    }
    shown.concat()
}

/// One row a limit state and one column a run, if one analysis has too many probabilities to list and no verdict.
fn side_by_side(study: &Study, all: &[Series]) -> Option<Table> {
    let first = all.first()?;
    let runs = first.results.len();
    let is_alike = |series: &Series| {
        let is_unjudged = series.results.iter().all(|(_, found)| found.verdict.is_none());
        series.analysis == first.analysis && series.results.len() == runs && series.has_probabilities() && is_unjudged
    };
    let fits = runs <= MOST_COLUMNS && all.len() <= MOST_ROWS;
    if !fits || runs * all.len() <= MOST_ROWS || !all.iter().all(is_alike) {
        return None;
    }
    let mut titles = titles![format!("Pf ({})", first.analysis)];
    titles.extend(first.results.iter().map(|(run, _)| point_text(study, &run.at)));
    let mut rows = Vec::new();
    for series in all {
        let mut row = row![Cell::code(series.limit_state)];
        row.extend(series.results.iter().map(|(_, found)| Cell::pf(found)));
        rows.push(row);
    }
    Some(Table::new(String::new(), titles, rows))
}

/// The limit states' results, or else the first table of the report's answer.
pub fn brief(study: &Study) -> Option<Brief> {
    let mut all = all_series(study);
    let total = all.iter().map(|series| series.results.len()).sum();
    if all.is_empty() {
        let mut table = answer_tables(study).into_iter().next()?;
        let total = table.rows.len();
        table.rows.truncate(MOST_ROWS);
        return Some(Brief::new(table, total));
    }
    if all.iter().any(Series::has_probabilities) {
        all.retain(|series| !series.has_margins());
    }
    if let Some(table) = side_by_side(study, &all) {
        return Some(Brief { table, remark: None });
    }
    let titles = titles![
        tr!("title-limit-state"),
        tr!("title-analysis"),
        tr!("title-at"),
        "g",
        "Pf",
        "β",
        tr!("title-target"),
        tr!("title-verdict")
    ];
    Some(Brief::new(Table::new(String::new(), titles, rows(study, &all)), total))
}
