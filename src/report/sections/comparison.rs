//! Methods side by side, where several analyses assess one limit state at the same points.

use indexmap::IndexMap;

use super::answer::{limit_state_names, point_text};
use super::sweep::Grid;
use crate::report::figure::{Axis, Chart, Series};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Table};
use crate::report::view::Page;
use crate::results::{Analysis, Study};

const MOST_CURVES: usize = 6;

type Named<'s> = (&'s String, &'s Analysis);

fn compare(page: &mut Page, study: &Study, limit_state: &str, analyses: &[Named]) {
    let first = analyses[0].1;
    if let Some(grid) =
        Grid::of(first).filter(|grid| grid.is_numeric() && grid.curves.len() * analyses.len() <= MOST_CURVES)
    {
        let mut series = Vec::new();
        for (index, (name, analysis)) in analyses.iter().enumerate() {
            let curves = Grid::of(analysis)
                .map_or(Vec::new(), |grid| grid.series(|run| run.limit_states.get(limit_state)?.beta));
            series.extend(curves.into_iter().enumerate().map(|(curve, found)| {
                let label = if found.label.is_empty() { name.to_string() } else { format!("{name}, {}", found.label) };
                Series::numbered(label, found.mark, index * grid.curves.len() + curve, found.points)
            }));
        }
        let caption = tr!("β of `{limit_state}` by each method.");
        page.figure(
            &format!("methods {limit_state}"),
            caption,
            Chart::new(grid.x_axis(study), Axis::linear("β"), series).draw(),
        );
    }
    let row = |index: usize| {
        let cell = |(_, analysis): &Named| {
            let found = analysis.runs[index].limit_states.get(limit_state);
            found.map_or(NONE.into(), |found| Cell::judged(number::beta(found), found.verdict))
        };
        [point_text(&first.runs[index]).into()].into_iter().chain(analyses.iter().map(cell)).collect()
    };
    let titles = [tr!("At")].into_iter().chain(analyses.iter().map(|(name, _)| name.as_str()));
    page.table(Table::new(tr!("β of `{limit_state}` by each method."), titles, (0..first.runs.len()).map(row)));
}

pub fn add(page: &mut Page, study: &Study) {
    let mut groups: IndexMap<(&String, Vec<String>), Vec<Named>> = IndexMap::new();
    for (name, analysis) in
        study.analyses.iter().filter(|(_, analysis)| analysis.method != "evaluate" && analysis.runs.len() > 1)
    {
        let points: Vec<String> = analysis.runs.iter().map(|run| crate::results::describe_point(&run.at)).collect();
        for limit_state in limit_state_names(analysis) {
            groups.entry((limit_state, points.clone())).or_default().push((name, analysis));
        }
    }
    groups.retain(|_, analyses| analyses.iter().any(|(_, analysis)| analysis.method != analyses[0].1.method));
    if !groups.is_empty() {
        page.heading(2, tr!("The methods side by side"));
    }
    groups
        .iter()
        .take(MOST_CURVES)
        .for_each(|((limit_state, _), analyses)| compare(page, study, limit_state, analyses));
}
