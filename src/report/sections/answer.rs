//! The answer that opens a report, and that the terminal shows.

use super::grid::{Curve, Grid, MOST_CURVES};
use super::headings::limit_state_title;
use super::methods::gives_margins;
use super::notices::{accepted_warnings, failures, warnings};
use super::points::point_text;
use super::units::{amount, checked_unit, in_unit, margin_unit};
use super::{Subject, break_model, break_studies, find, fits, limit_state_names, subjects, sweep, target_text};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Row, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Assessment, Run, Status, Study, Values, Verdict};

/// Up to this many runs of an analysis are listed one by one.
pub const MOST_LISTED: usize = 6;
/// On a narrow screen, a table with more columns shows each row as a card.
const MOST_UNSTACKED_COLUMNS: usize = 4;

/// The rows of each table, from all the analyses.
#[derive(Default)]
struct Answer {
    matrices: Vec<Table>,
    findings: Vec<Row>,
    sought: Vec<Row>,
    ranges: Vec<Row>,
    probabilities: Vec<Row>,
    margins: Vec<Row>,
    fits: Vec<Row>,
    statistics: Vec<Row>,
}

impl Answer {
    fn add(&mut self, subject: Subject) {
        let Subject { study, name, analysis } = subject;
        for finding in [break_model::findings(analysis), break_studies::findings(study, analysis)].concat() {
            self.findings.push(row![Cell::code(name), finding]);
        }
        self.fits.extend(fits::answer_rows(subject));
        if analysis.is_search() {
            self.sought.extend(find::answer_rows(subject).take(MOST_CURVES));
            return;
        }
        let names = limit_state_names(analysis);
        let runs = analysis.runs.len();
        if runs > MOST_LISTED {
            for limit_state in names {
                self.add_summary(subject, limit_state);
            }
        } else if runs == 1 || runs * names.len() <= 2 * MOST_LISTED {
            self.add_each_run(subject, &names);
        } else {
            self.matrices.push(matrix(subject, &names));
        }
    }

    fn add_each_run(&mut self, subject: Subject, names: &[&str]) {
        for limit_state in names {
            for (run, found) in results_for(subject, limit_state) {
                self.add_result(subject, limit_state, point_text(subject.study, &run.at), found);
            }
        }
        for run in &subject.analysis.runs {
            for (name, output) in &run.outputs {
                if let (Some(Values::One(mean)), Some(Values::One(std))) = (&output.mean, &output.std) {
                    self.statistics.push(row![
                        Cell::code(&in_unit(name, output.unit.as_deref())),
                        Cell::code(subject.name),
                        point_text(subject.study, &run.at),
                        number::optional(*mean),
                        number::optional(*std)
                    ]);
                }
            }
        }
    }

    /// Of a long sweep: where the target is met, or else the worst run.
    fn add_summary(&mut self, subject: Subject, limit_state: &str) {
        let results = results_for(subject, limit_state);
        if !gives_margins(subject.analysis)
            && let Some(target) = results.first().and_then(|(_, found)| found.target.as_ref())
            && let Some(grid) = Grid::of(subject.study, subject.analysis)
            && grid.curves.len() <= MOST_CURVES
        {
            let is_fixed = results.iter().all(|(_, found)| found.target.as_ref() == Some(target));
            let target = if is_fixed { target_text(target) } else { tr!("cell-varies") };
            self.add_ranges(subject, limit_state, &target, &grid);
            return;
        }
        // Backwards, so that the first of equals is taken.
        let worst = results.iter().rev().max_by(|(_, a), (_, b)| severity(a).total_cmp(&severity(b)));
        if let Some((run, found)) = worst {
            let point = tr!("cell-worst-of", point = point_text(subject.study, &run.at), count = results.len());
            self.add_result(subject, limit_state, point, found);
        }
    }

    /// For each curve of a sweep, the stretches of its axis under each verdict.
    fn add_ranges(&mut self, subject: Subject, limit_state: &str, target: &str, grid: &Grid) {
        for (label, curve) in &grid.curves {
            let mut row = row![limit_state_cell(subject.study, limit_state), Cell::code(subject.name), target, label];
            for verdict in [Verdict::Met, Verdict::Undecided, Verdict::Missed] {
                row.push(stretches(subject.study, grid, curve, limit_state, verdict));
            }
            row.push(probability_range(curve, limit_state));
            self.ranges.push(row);
        }
    }

    fn add_result(&mut self, subject: Subject, limit_state: &str, point: String, found: &Assessment) {
        let mut row = row![limit_state_cell(subject.study, limit_state), Cell::code(subject.name), point];
        if gives_margins(subject.analysis) {
            let unit = margin_unit(subject.study, limit_state);
            let margin = found.g.flatten().map_or(NONE.into(), |g| amount(number::value(g), unit));
            row.extend(row![margin, state(found)]);
            self.margins.push(row);
        } else {
            let target = found.target.as_ref().map_or(NONE.into(), target_text);
            row.extend(row![
                Cell::pf(found),
                number::interval(found),
                number::beta(found),
                target,
                Cell::verdict(found.verdict)
            ]);
            self.probabilities.push(row);
        }
    }

    fn into_tables(self) -> Vec<Table> {
        let mut tables = self.matrices;
        tables.reverse();
        tables.extend([
            Table::new(tr!("caption-pipe-breaks"), vec![tr!("title-analysis"), tr!("title-finding")], self.findings),
            find::answer_table(self.sought),
            ranges_table(self.ranges),
            probabilities_table(self.probabilities),
            margins_table(self.margins),
            fits::answer_table(self.fits),
            statistics_table(self.statistics),
        ]);
        tables.retain(|table| !table.rows.is_empty());
        tables
    }
}

fn limit_state_cell(study: &Study, name: &str) -> Cell {
    limit_state_title(study, name).map_or_else(|| Cell::code(name), Cell::from)
}

/// From the least to the greatest along a curve.
fn probability_range(curve: &Curve, limit_state: &str) -> Cell {
    let results = curve.iter().filter_map(|(_, run)| run.limit_states.get(limit_state));
    let known = results.filter(|found| found.pf.is_some());
    let least = known.clone().min_by(|a, b| severity(a).total_cmp(&severity(b)));
    let greatest = known.max_by(|a, b| severity(a).total_cmp(&severity(b)));
    let (Some(least), Some(greatest)) = (least, greatest) else { return Cell::no_result() };
    let [from, to] = [least, greatest].map(number::pf);
    if from == to { from.into() } else { number::range([from, to]).into() }
}

fn ranges_table(rows: Vec<Row>) -> Table {
    let titles = vec![
        tr!("title-limit-state"),
        tr!("title-analysis"),
        tr!("title-target"),
        tr!("title-for"),
        tr!("title-met"),
        tr!("title-undecided"),
        tr!("title-missed"),
        "Pf".into(),
    ];
    Table::new(tr!("caption-where-the-targets-are-met"), titles, rows)
}

fn probabilities_table(rows: Vec<Row>) -> Table {
    let titles = titles![
        tr!("title-limit-state"),
        tr!("title-analysis"),
        tr!("title-at"),
        "Pf",
        tr!("title-interval"),
        "β",
        tr!("title-target"),
        tr!("title-verdict")
    ];
    Table::new(tr!("caption-probabilities-of-failure"), titles, rows)
}

fn margins_table(rows: Vec<Row>) -> Table {
    let titles = titles![tr!("title-limit-state"), tr!("title-analysis"), tr!("title-at"), "g", tr!("title-state")];
    Table::new(tr!("caption-margins"), titles, rows)
}

fn statistics_table(rows: Vec<Row>) -> Table {
    let titles = vec![
        tr!("title-quantity"),
        tr!("title-analysis"),
        tr!("title-at"),
        tr!("title-mean"),
        tr!("title-standard-deviation"),
    ];
    Table::new(tr!("caption-sampled-quantities"), titles, rows)
}

fn results_for<'s>(subject: Subject<'s>, limit_state: &str) -> Vec<(&'s Run, &'s Assessment)> {
    subject.analysis.runs.iter().filter_map(|run| Some((run, run.limit_states.get(limit_state)?))).collect()
}

/// Greater for a result that is nearer to failure.
fn severity(found: &Assessment) -> f64 {
    found.pf.or(found.g.flatten().map(|g| -g)).unwrap_or(f64::NEG_INFINITY)
}

/// Whether a margin holds or fails.
fn state(found: &Assessment) -> Cell {
    if found.status == Status::Failed {
        return Cell::no_result();
    }
    match found.g.flatten() {
        Some(g) if g > 0.0 => tr!("cell-holds").into(),
        Some(g) => Cell::flagged(tr!("cell-fails"), g <= 0.0),
        None => NONE.into(),
    }
}

/// The parts of a curve's axis along which a limit state has the `wanted` verdict.
fn stretches(study: &Study, grid: &Grid, curve: &Curve, limit_state: &str, wanted: Verdict) -> Cell {
    let is_wanted = |run: &Run| run.limit_states.get(limit_state).is_some_and(|found| found.verdict == Some(wanted));
    let mut texts = Vec::new();
    for stretch in curve.split(|(_, run)| !is_wanted(run)) {
        let (Some((first, _)), Some((last, _))) = (stretch.first(), stretch.last()) else { continue };
        let from = grid.position_text(*first);
        let to = grid.position_text(*last);
        texts.push(if from == to { from } else { number::range([from, to]) });
    }
    if texts.is_empty() {
        return NONE.into();
    }
    let list = texts.join(&number::separator());
    if !grid.is_numeric() {
        return Cell::judged(list, Some(wanted));
    }
    Cell::judged(format!("{} = {}", grid.axis, amount(list, checked_unit(study, grid.axis))), Some(wanted))
}

/// Many limit states in a few runs: one row a limit state, one column a run.
fn matrix(Subject { study, name, analysis }: Subject, limit_states: &[&str]) -> Table {
    let (caption, symbol) = if gives_margins(analysis) {
        (tr!("caption-margins-by", analysis = name), "g")
    } else {
        (tr!("caption-probabilities-by", analysis = name), "Pf")
    };
    let mut titles = vec![tr!("title-by-analysis", symbol = symbol, analysis = name)];
    titles.extend(analysis.runs.iter().map(|run| point_text(study, &run.at)));
    let mut rows = Vec::new();
    for limit_state in limit_states {
        let unit = margin_unit(study, limit_state).filter(|_| gives_margins(analysis));
        let mut row = vec![Cell::code(&in_unit(*limit_state, unit))];
        row.extend(analysis.runs.iter().map(|run| matrix_cell(run, limit_state)));
        rows.push(row);
    }
    Table::new(caption, titles, rows)
}

fn matrix_cell(run: &Run, limit_state: &str) -> Cell {
    match run.limit_states.get(limit_state).and_then(|found| found.g?) {
        Some(g) => Cell::flagged(number::trimmed(g, 3), g <= 0.0),
        None => sweep::probability_cell(run, limit_state),
    }
}

/// The tables that have something to say.
pub fn answer_tables(study: &Study) -> Vec<Table> {
    let mut answer = Answer::default();
    for subject in subjects(study) {
        answer.add(subject);
    }
    answer.into_tables()
}

/// Gives the position after the `sentences`, where their figure belongs.
pub fn add(page: &mut Page, study: &Study, sentences: Vec<String>) -> usize {
    page.heading(2, tr!("heading-answer"));
    let after_heading = page.blocks.len();
    for sentence in sentences {
        page.paragraph(sentence);
    }
    let after_sentences = page.blocks.len();
    page.notices(tr!("title-no-result"), failures(study));
    for table in answer_tables(study) {
        page.table(Table { folded: false, stacked: table.columns.len() > MOST_UNSTACKED_COLUMNS, ..table });
    }
    page.notices(tr!("title-warnings"), warnings(study));
    page.notices(tr!("title-accepted-warnings"), accepted_warnings(study));
    if page.blocks.len() == after_heading {
        page.paragraph(tr!("text-nothing-assessed"));
    }
    after_sentences
}
