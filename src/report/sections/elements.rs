//! The elements of a vector limit state: where along a system the failures lie.

use super::answer::{at_text, point_text};
use super::assessment::{CSV_TITLES, csv_fields};
use super::{Subject, gravity_main, sweep};
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number;
use crate::report::table::{self, Cell, Table, row};
use crate::report::view::Page;
use crate::results::{Assessment, Run};

const MOST_RUNS: usize = 5;
const MOST_ROWS: usize = 10;

pub fn add(page: &mut Page, subject: Subject, name: &str) {
    let all: Vec<(&Run, &Assessment, &Vec<Assessment>)> = (subject.analysis.runs.iter())
        .filter_map(|run| run.limit_states.get(name).and_then(|whole| Some((run, whole, whole.elements.as_ref()?))))
        .collect();
    if all.is_empty() {
        return;
    }
    let keys = &sweep::keys(subject.analysis);
    let rows = all.iter().flat_map(|(run, _, elements)| {
        (1..).zip(*elements).map(move |(i, found)| {
            [sweep::key_fields(keys, run), vec![f64::from(i).into()], csv_fields(found)].concat()
        })
    });
    let stem = format!("{} {name} elements", subject.name);
    let file = page.csv(&stem, table::csv([keys, &["element"][..], &CSV_TITLES].concat(), rows));

    // Of a long sweep: the last curve, at a few points where something fails.
    let grid = sweep::Grid::of(subject.analysis).filter(|_| all.len() > MOST_RUNS);
    let on_last_curve = |run: &Run| {
        grid.as_ref()
            .is_none_or(|grid| grid.curves[grid.curves.len() - 1].iter().any(|point| std::ptr::eq(point.1, run)))
    };
    let failing: Vec<_> = all.iter().filter(|(run, whole, _)| on_last_curve(run) && whole.pf > Some(0.0)).collect();
    let mut shown: Vec<_> = failing.iter().rev().step_by(failing.len().div_ceil(MOST_RUNS).max(1)).collect();
    shown.reverse();
    let Some((worst_run, whole, worst)) =
        shown.iter().max_by(|a, b| a.1.pf.unwrap_or(0.0).total_cmp(&b.1.pf.unwrap_or(0.0)))
    else {
        return page.paragraph(tr!("No element of `{name}` shows a failure; all are listed in `{file}`."));
    };

    let model = &subject.study.model;
    let along = model.limit_states.get(name).and_then(|entry| model.systems.get(entry.content.along.as_ref()?));
    let nodes = along
        .map(|system| gravity_main::Nodes::of(&system.content))
        .filter(|nodes| nodes.kilometres.len() == worst.len());
    let position =
        |i: usize| nodes.as_ref().and_then(|nodes| nodes.kilometres.get(i).copied()).unwrap_or((i + 1) as f64);
    let node_name = |i: usize| nodes.as_ref().map_or("", |nodes| nodes.name(i));
    let curve = |(index, (run, _, elements)): (usize, &&&(&Run, &Assessment, &Vec<Assessment>))| Series {
        hovers: elements
            .iter()
            .enumerate()
            .map(|(i, found)| format!("{} {}: Pf = {}", i + 1, node_name(i), number::pf(found)))
            .collect(),
        ..Series::numbered(
            point_text(run),
            Mark::LineAndDots,
            index,
            elements.iter().enumerate().map(|(i, found)| (position(i), found.pf.unwrap_or(f64::NAN))),
        )
    };
    let mut series: Vec<Series> = shown.iter().enumerate().map(curve).collect();
    series.extend(sweep::target_line(Some(whole)));
    let y = sweep::probability_axis(shown.iter().flat_map(|(_, whole, elements)| elements.iter().chain([*whole])));
    let mut chart =
        Chart::new(Axis::linear(if nodes.is_some() { tr!("Chainage (km)") } else { tr!("Element") }), y, series);
    chart.landmarks = nodes.as_ref().map_or(Vec::new(), gravity_main::Nodes::landmarks);
    let (place, unit) =
        if nodes.is_some() { (tr!("along the main"), tr!("Node")) } else { (tr!("by element"), tr!("Element")) };
    page.figure(
        &stem,
        tr!("Probability of failing `{name}` {place}. Where it is too small to show there is no point."),
        chart.draw(),
    );

    let mut order: Vec<usize> = (0..worst.len()).filter(|i| worst[*i].pf != Some(0.0)).collect();
    order.sort_by(|a, b| worst[*b].pf.unwrap_or(0.0).total_cmp(&worst[*a].pf.unwrap_or(0.0)));
    let rows = order.iter().take(MOST_ROWS).map(|i| {
        let found = &worst[*i];
        let chainage = nodes.as_ref().map_or(String::new(), |_| number::fixed(position(*i), 3));
        row![
            (i + 1).to_string(),
            node_name(*i),
            chainage,
            number::pf(found),
            number::interval(found),
            number::beta(found),
            Cell::verdict(found.verdict)
        ]
    });
    let at = at_text(worst_run);
    let titles = [unit, tr!("Name"), tr!("Chainage (km)"), "Pf", tr!("95% interval"), "β", "Verdict"];
    page.table(Table {
        file: Some(file),
        ..Table::new(tr!("The likeliest places to fail `{name}`{at}."), titles, rows)
    });
}
