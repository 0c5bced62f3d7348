//! Methods side by side, where several analyses assess one limit state at the same points.

use indexmap::IndexMap;

use super::grid::Grid;
use super::methods::gives_margins;
use super::points::point_text;
use super::{Subject, limit_state_names, subjects};
use crate::report::figure::{Axis, Chart, Series};
use crate::report::language::tr;
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Row, Table, row};
use crate::report::view::Page;
use crate::results::{Study, describe_point};

const MOST_COMPARISONS: usize = 6;
/// With more, a comparison has only its table.
const MOST_CURVES: usize = 6;

/// Analyses of one limit state, at the same points.
struct Comparison<'s> {
    limit_state: &'s str,
    /// At least two.
    subjects: Vec<Subject<'s>>,
}

impl Comparison<'_> {
    fn chart(&self) -> Option<Chart> {
        let first = self.subjects[0];
        let grid = Grid::of(first.study, first.analysis)?;
        if !grid.is_numeric() || grid.curves.len() * self.subjects.len() > MOST_CURVES {
            return None;
        }
        let mut series = Vec::new();
        for (index, Subject { name, analysis, .. }) in self.subjects.iter().enumerate() {
            let Some(own_grid) = Grid::of(first.study, analysis) else { continue };
            let lines = own_grid.series(&|run| run.limit_states.get(self.limit_state)?.beta);
            for (curve, line) in lines.into_iter().enumerate() {
                let label = if line.label.is_empty() { name.to_string() } else { format!("{name}, {}", line.label) };
                series.push(Series::numbered(label, line.mark, index * grid.curves.len() + curve, line.points));
            }
        }
        Some(Chart::new(grid.x_axis(first.study), Axis::linear("β"), series))
    }

    /// For the run at `index` in every analysis.
    fn row(&self, index: usize) -> Row {
        let first = self.subjects[0];
        let mut row = row![point_text(first.study, &first.analysis.runs[index].at)];
        for subject in &self.subjects {
            let found = subject.analysis.runs[index].limit_states.get(self.limit_state);
            row.push(found.map_or(NONE.into(), |found| Cell::judged(number::beta(found), found.verdict)));
        }
        row
    }

    fn add(&self, page: &mut Page) {
        let caption = tr!("caption-beta-by-method", name = self.limit_state);
        let drawing = self.chart().and_then(|chart| chart.draw());
        page.figure(&format!("methods {}", self.limit_state), caption.clone(), drawing);
        let mut titles = vec![tr!("title-at")];
        titles.extend(self.subjects.iter().map(|subject| subject.name.to_string()));
        let runs = self.subjects[0].analysis.runs.len();
        page.table(Table::new(caption, titles, (0..runs).map(|index| self.row(index))));
    }
}

fn comparisons(study: &Study) -> Vec<Comparison<'_>> {
    let mut groups: IndexMap<(&str, Vec<String>), Vec<Subject>> = IndexMap::new();
    for subject in subjects(study) {
        let analysis = subject.analysis;
        if gives_margins(analysis) || analysis.runs.len() < 2 {
            continue;
        }
        let points: Vec<String> = analysis.runs.iter().map(|run| describe_point(&run.at)).collect();
        for limit_state in limit_state_names(analysis) {
            groups.entry((limit_state, points.clone())).or_default().push(subject);
        }
    }
    let mut comparisons = Vec::new();
    for ((limit_state, _), subjects) in groups {
        if subjects.iter().any(|subject| subject.analysis.method != subjects[0].analysis.method) {
            comparisons.push(Comparison { limit_state, subjects });
        }
    }
    comparisons
}

pub fn add(page: &mut Page, study: &Study) {
    let comparisons = comparisons(study);
    if !comparisons.is_empty() {
        page.heading(2, tr!("heading-comparison"));
    }
    for comparison in comparisons.iter().take(MOST_COMPARISONS) {
        comparison.add(page);
    }
}
