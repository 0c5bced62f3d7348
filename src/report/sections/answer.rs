//! The answer that opens a report, and that the terminal shows.

use indexmap::IndexMap;

use super::sweep::{Grid, MOST_CURVES};
use crate::report::language::{decimals, say, tr};
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, Assessment, Coordinate, Run, Status, Study, Target, Verdict};

/// Up to this many runs of an analysis are listed one by one.
const MOST_LISTED: usize = 6;

pub fn target_text(target: &Target) -> String {
    // Whichever of the two was given is the round one.
    let is_round = crate::numeric::math::round_significant(target.beta, 6) == target.beta;
    match &target.preset {
        Some(preset) => format!("β ≥ {} ({preset})", number::exact(target.beta)),
        None if is_round => format!("β ≥ {}", number::exact(target.beta)),
        None => format!("Pf ≤ {}", number::trimmed(target.pf, 4)),
    }
}

/// The names of the limit states that an analysis assessed.
pub fn limit_state_names(analysis: &Analysis) -> Vec<&String> {
    analysis
        .runs
        .iter()
        .map(|run| &run.limit_states)
        .max_by_key(|found| found.len())
        .map_or(Vec::new(), |found| found.keys().collect())
}

fn margin_row(name: &str, limit_state: &str, run: &Run, found: &Assessment) -> Vec<Cell> {
    let g = found.g.flatten();
    let state = match g {
        _ if found.status == Status::Failed => Cell::flagged(tr!("no result").into(), true),
        Some(g) => Cell::flagged(if g > 0.0 { tr!("holds") } else { tr!("fails") }.into(), g <= 0.0),
        None => NONE.into(),
    };
    row![Cell::code(limit_state), Cell::code(name), point_text(run), number::optional(g), state]
}

/// A run's parameters, rounded for reading.
pub fn point_text(run: &Run) -> String {
    coordinates_text(&run.at)
}

pub fn coordinates_text(at: &IndexMap<String, Coordinate>) -> String {
    let part = |(name, value): (&String, &Coordinate)| match (value, value.number()) {
        (Coordinate::Label(label), _) => label.clone(),
        (_, Some(x)) => format!("{name} = {}", number::exact(crate::numeric::math::round_significant(x, 6))),
        _ => format!("{name} = {}", decimals(&value.to_string())),
    };
    at.iter().map(part).collect::<Vec<_>>().join(tr!(", "))
}

/// " at" and the run's parameters, to end a caption; empty if it has none.
pub fn at_text(run: &Run) -> String {
    if run.at.is_empty() { String::new() } else { tr!(" at {}", point_text(run)) }
}

pub fn answer_tables(study: &Study) -> Vec<Table> {
    let mut probabilities = Vec::new();
    let mut margins = Vec::new();
    let mut ranges = Vec::new();
    let mut statistics = Vec::new();
    let mut matrices = Vec::new();
    let sought = study
        .analyses
        .iter()
        .flat_map(|(name, analysis)| super::find::rows(study, name, analysis).into_iter().take(MOST_CURVES));
    for (name, analysis) in study.analyses.iter().filter(|(_, analysis)| !analysis.is_search()) {
        let is_short = analysis.runs.len() <= MOST_LISTED
            && analysis.runs.len() * limit_state_names(analysis).len() <= 2 * MOST_LISTED
            || analysis.runs.len() == 1;
        if !is_short && analysis.runs.len() <= MOST_LISTED {
            matrices.push(matrix(name, analysis));
            continue;
        }
        for limit_state in limit_state_names(analysis) {
            let found: Vec<(&Run, &Assessment)> =
                analysis.runs.iter().filter_map(|run| Some((run, run.limit_states.get(limit_state)?))).collect();
            let target = found
                .first()
                .and_then(|(_, one)| one.target.as_ref())
                .filter(|_| !is_short && analysis.method != "evaluate");
            if let Some((target, grid)) = target.zip(Grid::of(analysis).filter(|grid| grid.curves.len() <= MOST_CURVES))
            {
                let is_fixed = found.iter().all(|(_, one)| one.target.as_ref() == Some(target));
                ranges.extend(met_ranges(
                    name,
                    limit_state,
                    &if is_fixed { target_text(target) } else { tr!("varies").into() },
                    &grid,
                ));
                continue;
            }
            let severity = |found: &Assessment| found.pf.or(found.g.flatten().map(|g| -g)).unwrap_or(f64::NEG_INFINITY);
            let worst = found.iter().rev().max_by(|a, b| severity(a.1).total_cmp(&severity(b.1)));
            for (run, one) in if is_short { found.clone() } else { worst.into_iter().copied().collect() } {
                let mut cells = match analysis.method.as_str() {
                    "evaluate" => margin_row(name, limit_state, run, one),
                    _ => row![
                        Cell::code(limit_state),
                        Cell::code(name),
                        point_text(run),
                        number::pf(one),
                        number::interval(one),
                        number::beta(one),
                        one.target.as_ref().map_or(NONE.into(), target_text),
                        Cell::verdict(one.verdict),
                    ],
                };
                if !is_short {
                    cells[2].text += &tr!(" (worst of {})", found.len());
                }
                if analysis.method == "evaluate" { &mut margins } else { &mut probabilities }.push(cells);
            }
        }
        for run in analysis.runs.iter().filter(|_| is_short) {
            for (output, found) in &run.outputs {
                if let (Some(crate::results::Values::One(mean)), Some(crate::results::Values::One(std))) =
                    (&found.mean, &found.std)
                {
                    statistics.push(row![
                        Cell::code(output),
                        Cell::code(name),
                        point_text(run),
                        number::optional(*mean),
                        number::optional(*std)
                    ]);
                }
            }
        }
    }
    let findings = study.analyses.iter().flat_map(|(name, analysis)| {
        [super::break_model::answer_rows(name, analysis), super::break_studies::answer_rows(name, analysis)].concat()
    });
    let tables = [
        Table::new(tr!("Pipe breaks."), super::break_model::ANSWER_TITLES.map(t), findings),
        Table::new(tr!("Values at which a limit state just meets its criterion."), super::find::TITLES.map(t), sought),
        Table::new(
            tr!("Where the targets are met."),
            [
                tr!("Limit state"),
                tr!("Analysis"),
                tr!("Target"),
                tr!("For"),
                tr!("Met"),
                tr!("Undecided"),
                tr!("Missed"),
            ],
            ranges,
        ),
        Table::new(
            tr!("Probabilities of failure."),
            [tr!("Limit state"), tr!("Analysis"), tr!("At"), "Pf", tr!("95% interval"), "β", tr!("Target"), "Verdict"],
            probabilities,
        ),
        Table::new(
            tr!("Margins with the variables at their means; failure is g ≤ 0."),
            [tr!("Limit state"), tr!("Analysis"), tr!("At"), "g", tr!("State")],
            margins,
        ),
        Table::new(
            tr!("The best fits."),
            super::fits::ANSWER_TITLES.map(t),
            study.analyses.iter().flat_map(|(name, analysis)| super::fits::answer_rows(name, analysis)),
        ),
        Table::new(
            tr!("Sampled quantities."),
            [tr!("Quantity"), tr!("Analysis"), tr!("At"), tr!("Mean"), tr!("Standard deviation")],
            statistics,
        ),
    ];
    matrices.into_iter().rev().chain(tables).filter(|table| !table.rows.is_empty()).collect()
}

/// Many limit states in a few runs: one row a limit state, one column a run.
fn matrix(name: &str, analysis: &Analysis) -> Table {
    let is_check = analysis.method == "evaluate";
    let cell = |run: &Run, limit_state: &str| match run.limit_states.get(limit_state).and_then(|found| found.g?) {
        Some(g) => Cell::flagged(number::trimmed(g, 3), g <= 0.0),
        None => super::sweep::probability_cell(run, limit_state),
    };
    let rows = limit_state_names(analysis).into_iter().map(|limit_state| {
        [Cell::code(limit_state)].into_iter().chain(analysis.runs.iter().map(|run| cell(run, limit_state))).collect()
    });
    let caption = tr!(
        "{} by `{name}`.",
        if is_check { tr!("Margins at the means (bold fails)") } else { tr!("Probabilities of failure") }
    );
    let titles = [tr!("{} by {name}", if is_check { "g" } else { "Pf" })]
        .into_iter()
        .chain(analysis.runs.iter().map(point_text));
    Table::new(caption, titles, rows)
}

/// For each curve of a sweep, the stretches of its axis under each verdict.
fn met_ranges(name: &str, limit_state: &str, target: &str, grid: &Grid) -> Vec<Vec<Cell>> {
    let curve = |(label, runs): (&String, &Vec<(f64, &Run)>)| {
        let verdict = |point: &(f64, &Run)| point.1.limit_states.get(limit_state).and_then(|found| found.verdict);
        let stretches = |wanted: Verdict| {
            let chunks =
                runs.chunk_by(|a, b| verdict(a) == verdict(b)).filter(|chunk| verdict(&chunk[0]) == Some(wanted));
            let ends = chunks.map(|chunk| [chunk[0].0, chunk[chunk.len() - 1].0].map(|x| grid.position_text(x)));
            let texts: Vec<String> =
                ends.map(|[from, to]| if from == to { from } else { tr!("{from} to {to}") }).collect();
            let prefix = if grid.is_numeric() { format!("{} = ", grid.axis) } else { String::new() };
            if texts.is_empty() { NONE.into() } else { Cell::judged(prefix + &texts.join(tr!(", ")), Some(wanted)) }
        };
        let [met, undecided, missed] = [Verdict::Met, Verdict::Undecided, Verdict::Missed].map(stretches);
        row![Cell::code(limit_state), Cell::code(name), target, label, met, undecided, missed]
    };
    grid.curves.iter().map(curve).collect()
}

/// One line for each kind of note in an analysis, with the first run that has it and the count of the others.
fn gathered(study: &Study, notes: impl Fn(&Run) -> Vec<(String, String)>) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, analysis) in &study.analyses {
        let mut kinds: IndexMap<String, (String, usize)> = IndexMap::new();
        for run in &analysis.runs {
            for (kind, note) in notes(run) {
                let at = at_text(run);
                kinds.entry(kind).or_insert_with(|| (tr!("Analysis `{name}`{at}: {}", say(&note)), 0)).1 += 1;
            }
        }
        lines.extend(kinds.into_values().map(|(line, count)| match count {
            1 => line,
            _ => tr!("{line} (Likewise in {} more.)", count - 1),
        }));
    }
    lines
}

fn first_name(message: &str) -> &str {
    message.split('`').nth(1).unwrap_or("")
}

pub fn warnings(study: &Study) -> Vec<String> {
    let of_run = |run: &Run| {
        run.warnings
            .iter()
            .map(|warning| (format!("{} {}", warning.code, first_name(&warning.message)), warning.message.clone()))
            .collect()
    };
    study.warnings.iter().map(|warning| say(&warning.message)).chain(gathered(study, of_run)).collect()
}

pub fn failures(study: &Study) -> Vec<String> {
    gathered(study, |run| {
        run.failures()
            .into_iter()
            .map(|reason| (first_name(&reason).into(), format!("no result for {reason}")))
            .collect()
    })
}

pub(super) fn add(page: &mut Page, study: &Study) {
    page.heading(2, tr!("Answer"));
    page.notices(tr!("No result"), failures(study));
    answer_tables(study)
        .into_iter()
        .for_each(|table| page.table(Table { folded: false, stacked: table.columns.len() > 4, ..table }));
    page.notices(tr!("Warnings"), warnings(study));
    if page.blocks.len() == 1 {
        page.paragraph(tr!("No limit state is assessed; the computed values follow."));
    }
}
