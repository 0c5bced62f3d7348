//! The results of the two simulation studies of pipe breaks.

use super::answer::point_text;
use super::sweep::{self, Curve, Grid};
use super::{Subject, outputs};
use crate::numeric::math::ln;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{self, NONE, fixed};
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Analysis, Run, Scatter};

fn scatters(run: &Run) -> impl Iterator<Item = (&String, &Scatter)> {
    run.breaks.parameters.iter().flatten()
}

/// For the answer: the exponent of a clustering run, and the widest error at the shortest and longest window.
pub fn answer_rows(name: &str, analysis: &Analysis) -> Vec<Vec<Cell>> {
    let exponents = analysis.runs.iter().take(6).filter_map(|run| {
        Some(tr!(
            "{}: the first hazard grows as length to the power {}",
            point_text(run),
            fixed(run.breaks.exponent??, 2)
        ))
    });
    let errors = analysis.runs.first().into_iter().chain(analysis.runs.iter().skip(1).last()).filter_map(|run| {
        let (parameter, error) = scatters(run)
            .filter_map(|(name, found)| Some((name, found.std? / found.truth)))
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(tr!(
            "{}: the least sure parameter, {parameter}, scatters by {}",
            point_text(run),
            number::percent(error, 0)
        ))
    });
    exponents
        .chain(errors)
        .map(|finding| row![Cell::code(name), finding.trim_start_matches([':', ' ', '\u{a0}'])])
        .collect()
}

pub fn windows(page: &mut Page, Subject { study, name, analysis }: Subject) {
    let runs = &analysis.runs;
    let keys = sweep::keys(analysis);
    let Some(first) = runs.first() else { return };
    let rows = runs.iter().map(|run| {
        let cells = scatters(run).flat_map(|(_, found)| {
            [found.mean, found.std, found.median].map(|x| x.map_or(NONE.into(), |x| number::significant(x, 3)))
        });
        sweep::key_cells(&keys, run)
            .into_iter()
            .chain(cells.chain([run.breaks.no_maximum.unwrap_or(0).to_string()]).map(Cell::from))
            .collect()
    });
    let own = scatters(first)
        .flat_map(|(parameter, _)| [tr!("{parameter} mean"), tr!("{parameter} std"), tr!("{parameter} median")]);
    let titles = keys.iter().map(|key| key.to_string()).chain(own).chain([tr!("No maximum").into()]);
    page.table(Table::new(
        tr!("The estimates over the histories whose fit has a maximum, and the count of the others."),
        titles,
        rows,
    ));
    for (parameter, Scatter { truth, .. }) in scatters(first) {
        let of = |run: &Run| run.breaks.parameters.as_ref()?.get(parameter).cloned();
        if let Some(grid) = Grid::of(analysis) {
            let band = |(index, (_, runs)): (usize, (&String, &Curve))| {
                Series::band(
                    "",
                    &format!("c{}", index % 6),
                    runs.iter().filter_map(|(x, run)| Some((*x, of(run)?.range[0]?, of(run)?.range[1]?))),
                )
            };
            let series = grid.shown().map(band).chain(grid.series(|run| of(run)?.median)).chain([Series::level(
                tr!("true value"),
                "ink dashed",
                *truth,
            )]);
            let chart =
                Chart { height: 200.0, ..Chart::new(grid.x_axis(study), Axis::linear(parameter), series.collect()) };
            page.figure(
                &format!("{name} {parameter}"),
                tr!("Median estimate of `{parameter}`, in a band that holds 90% of the histories."),
                chart.draw(),
            );
        }
        let drawing = of(first)
            .and_then(|found| found.histogram)
            .and_then(|found| outputs::histogram(parameter, &found.edges, &found.shares).draw());
        page.figure(
            &format!("{name} {parameter} histogram"),
            tr!("Estimates of `{parameter}` at {}.", point_text(first)),
            drawing,
        );
    }
}

pub fn clustering(page: &mut Page, Subject { name, analysis, .. }: Subject) {
    let columns = |run: &Run| -> Vec<(f64, f64, f64)> {
        let [lengths, simulated, exact] = [&run.breaks.lengths, &run.breaks.survival, &run.breaks.exact_survival]
            .map(|list| list.iter().flatten().copied());
        lengths.zip(simulated).zip(exact).map(|((length, simulated), exact)| (length, simulated, exact)).collect()
    };
    let curves = analysis.runs.iter().take(sweep::MOST_CURVES).enumerate().flat_map(|(index, run)| {
        let simulated = Series::numbered(
            point_text(run),
            Mark::Dots,
            index,
            columns(run).into_iter().map(|(length, share, _)| (length, -ln(share))),
        );
        [
            Series::numbered(
                "",
                Mark::Line,
                index,
                columns(run).into_iter().map(|(length, _, exact)| (length, -ln(exact))),
            ),
            simulated,
        ]
    });
    let chart = Chart::new(
        Axis::logarithmic(tr!("Segment length (m)")),
        Axis::logarithmic(tr!("−ln(survival)")),
        curves.collect(),
    );
    page.figure(name, tr!("Simulated (dots) and exact (lines). The slope is the exponent of length."), chart.draw());
    let rows = analysis.runs.iter().flat_map(|run| {
        columns(run).into_iter().map(|(length, simulated, exact)| {
            row![point_text(run), number::value(length), fixed(simulated, 4), fixed(exact, 4)]
        })
    });
    page.table(Table::new(
        tr!("Share of segments with no break."),
        [tr!("At"), tr!("Length (m)"), tr!("Simulated"), tr!("Exact")],
        rows,
    ));
}
