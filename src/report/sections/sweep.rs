//! An analysis with several runs, as curves along its longest axis.

use indexmap::{IndexMap, IndexSet};

use super::answer::{point_text, target_text};
use super::{Subject, titled};
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::{decimals, tr};
use crate::report::number::{self, NONE};
use crate::report::table::{Cell, Field, Table};
use crate::report::view::Page;
use crate::results::{Analysis, Assessment, Run, Status, Study};

/// More curves than this cannot be told apart.
pub const MOST_CURVES: usize = 12;

/// Runs with their positions along the axis.
pub type Curve<'a> = Vec<(f64, &'a Run)>;

pub struct Grid<'a> {
    pub axis: &'a str,
    /// The names along the axis, if it is not a number.
    categories: IndexSet<String>,
    /// For each combination of the other parameters, the runs in order along the axis.
    pub curves: IndexMap<String, Vec<(f64, &'a Run)>>,
}

impl<'a> Grid<'a> {
    /// `None` for a single run.
    pub fn of(analysis: &'a Analysis) -> Option<Self> {
        Self::without(analysis, "")
    }

    /// As if the runs had no parameter `ignored`.
    pub fn without(analysis: &'a Analysis, ignored: &str) -> Option<Self> {
        let runs = &analysis.runs;
        let text = |run: &Run, key: &str| run.at.get(key).map(ToString::to_string);
        let distinct = |key: &str| runs.iter().filter_map(|run| text(run, key)).collect::<IndexSet<_>>();
        let shared =
            runs.first()?.at.keys().filter(|key| *key != ignored && runs.iter().all(|run| run.at.contains_key(*key)));
        // The first of the longest; a case's label comes before the values that it sets.
        let axis = shared.rev().max_by_key(|key| distinct(key).len()).filter(|_| runs.len() > 1)?.as_str();
        let is_numeric = runs.iter().all(|run| run.at[axis].number().is_some());
        let categories = if is_numeric { IndexSet::new() } else { distinct(axis) };
        // A parameter that follows from another, as a case's values follow from its label, adds no curve.
        let follows = |key: &str, leader: &str| {
            let mut seen = std::collections::HashMap::new();
            key != leader
                && runs
                    .iter()
                    .all(|run| *seen.entry(text(run, leader)).or_insert_with(|| text(run, key)) == text(run, key))
        };
        let has_labels = runs.iter().all(|run| run.at.contains_key("label"));
        let mut others: IndexSet<&str> = runs.iter().flat_map(|run| run.at.keys().map(String::as_str)).collect();
        others.retain(|key| {
            *key != axis && *key != ignored && !follows(key, axis) && !(has_labels && follows(key, "label"))
        });
        let mut curves: IndexMap<String, Vec<(f64, &Run)>> = IndexMap::new();
        for run in runs {
            let mut rest = Run { at: run.at.clone(), ..Run::default() };
            rest.at.retain(|key, _| others.contains(key.as_str()));
            let category = categories.get_index_of(&run.at[axis].to_string()).map(|index| index as f64);
            curves.entry(point_text(&rest)).or_default().push((category.or(run.at[axis].number())?, run));
        }
        curves.values_mut().for_each(|curve| curve.sort_by(|a, b| a.0.total_cmp(&b.0)));
        Some(Self { axis, categories, curves })
    }

    pub fn is_numeric(&self) -> bool {
        self.categories.is_empty()
    }

    pub fn position_text(&self, position: f64) -> String {
        self.categories.get_index(position as usize).cloned().unwrap_or_else(|| number::trimmed(position, 6))
    }

    pub fn x_axis(&self, study: &Study) -> Axis {
        let positions = self.curves.values().flatten().map(|point| point.0);
        let is_geometric = self
            .curves
            .values()
            .all(|curve| curve.len() < 3 || curve[curve.len() / 2].0 < 0.15 * curve[curve.len() - 1].0);
        match self.categories.len() {
            0 => Axis::suited_to(titled(study, self.axis), positions, if is_geometric { 50.0 } else { f64::INFINITY }),
            count => Axis {
                ticks: (0..).map(f64::from).zip(self.categories.iter().cloned()).collect(),
                ..Axis::linear(titled(study, self.axis)).between(-0.5, count as f64 - 0.5)
            },
        }
    }

    /// The curves that a chart has room for, evenly picked.
    pub fn shown(&self) -> impl Iterator<Item = (usize, (&String, &Curve<'a>))> {
        self.curves.iter().step_by(self.curves.len().div_ceil(MOST_CURVES)).enumerate()
    }

    pub fn series(&self, y: impl Fn(&Run) -> Option<f64>) -> Vec<Series> {
        let curve = |(index, (label, runs)): (usize, (&String, &Curve))| {
            Series::numbered(
                label,
                Mark::LineAndDots,
                index,
                runs.iter().map(|(x, run)| (*x, y(run).unwrap_or(f64::NAN))),
            )
        };
        self.shown().map(curve).collect()
    }
}

/// The keys of the runs' `at`.
pub fn keys(analysis: &Analysis) -> Vec<&str> {
    analysis
        .runs
        .iter()
        .flat_map(|run| run.at.keys().map(String::as_str))
        .collect::<IndexSet<_>>()
        .into_iter()
        .collect()
}

pub fn key_cells(keys: &[&str], run: &Run) -> Vec<Cell> {
    let text = |value: &crate::results::Coordinate| match value {
        crate::results::Coordinate::Label(label) => label.clone(),
        _ => value.number().map_or_else(|| decimals(&value.to_string()), |x| number::trimmed(x, 6)),
    };
    keys.iter().map(|key| run.at.get(*key).map_or(String::new(), text).into()).collect()
}

pub fn key_fields(keys: &[&str], run: &Run) -> Vec<Field> {
    keys.iter().map(|key| run.at.get(*key).map_or("".into(), Field::from)).collect()
}

/// A logarithmic axis that holds the estimates and the target, but no more than `DECADES` below the largest.
pub fn probability_axis<'f>(found: impl Iterator<Item = &'f Assessment>) -> Axis {
    const DECADES: f64 = 1e-12;
    let levels = found
        .flat_map(|found| [found.pf, found.target.as_ref().map(|target| target.pf)])
        .flatten()
        .filter(|p| *p > 0.0);
    let (low, high) = levels.fold((1f64, 0f64), |(low, high), p| (low.min(p), high.max(p)));
    let decade = |p: f64, round: fn(f64) -> f64| libm::pow(10.0, round(libm::log10(p)));
    let top = decade(high.max(low), f64::ceil);
    Axis::logarithmic(tr!("Probability of failure")).between(decade(0.99 * low, f64::floor).max(top * DECADES), top)
}

pub fn target_line(found: Option<&Assessment>) -> Option<Series> {
    found?.target.as_ref().map(|target| Series::level(tr!("target, {}", target_text(target)), "ink dashed", target.pf))
}

/// One limit state's probability over the sweep: a chart, and a table with one column a curve.
pub fn add_probabilities(page: &mut Page, subject: Subject, limit_state: &str, grid: &Grid) {
    let all = || subject.analysis.runs.iter().filter_map(|run| run.limit_states.get(limit_state));
    let estimate = |run: &Run| run.limit_states.get(limit_state).and_then(|found| found.pf).filter(|pf| *pf > 0.0);
    let mut series = Vec::new();
    for (index, (_, runs)) in grid.shown() {
        let ends = runs.iter().filter_map(|(x, run)| {
            let [low, high] = estimate(run).and(run.limit_states[limit_state].interval)?;
            Some((*x, low, high))
        });
        series.push(Series::band("", &format!("c{}", index % 6), ends));
    }
    for (mut curve, (_, (_, runs))) in grid.series(estimate).into_iter().zip(grid.shown()) {
        let hover = |run: &Run| {
            format!("{}: Pf = {}", point_text(run), run.limit_states.get(limit_state).map_or(NONE.into(), number::pf))
        };
        curve.hovers = runs.iter().map(|(_, run)| hover(run)).collect();
        series.push(curve);
    }
    let target = all().next().and_then(|found| found.target.as_ref());
    series.extend(target_line(all().next()).filter(|_| all().all(|found| found.target.as_ref() == target)));
    let mut caption = tr!("Probability of failing `{limit_state}` against `{}`.", grid.axis);
    if all().any(|found| found.interval.is_some()) {
        caption += tr!(" Bands are 95% intervals.");
    }
    if all().any(|found| found.status == Status::Bound && found.pf == Some(0.0)) {
        caption += tr!(" A run that saw no failure has no point.");
    }
    let chart = Chart::new(grid.x_axis(subject.study), probability_axis(all()), series);
    page.figure(&format!("{} {limit_state}", subject.name), caption, chart.draw());

    let first = &grid.curves[0];
    let same_positions =
        |curve: &Vec<(f64, &Run)>| curve.iter().map(|point| point.0).eq(first.iter().map(|point| point.0));
    if !((2..=8).contains(&grid.curves.len()) && grid.curves.values().all(same_positions)) {
        return page.table(super::assessment::list(subject, limit_state));
    }
    let rows = (0..first.len()).map(|i| {
        [grid.position_text(first[i].0).into()]
            .into_iter()
            .chain(grid.curves.values().map(|curve| probability_cell(curve[i].1, limit_state)))
            .collect()
    });
    let titles = [titled(subject.study, grid.axis)].into_iter().chain(grid.curves.keys().cloned());
    let legend = if target.is_some() { tr!(VERDICT_KEY) } else { "" };
    page.table(Table::new(tr!("Pf of `{limit_state}`.{legend}"), titles, rows));
}

/// Many limit states along one axis: one chart and one table for all.
pub fn add_overview(page: &mut Page, subject: Subject, names: &[&String], grid: &Grid, file: Option<String>) {
    let runs = &grid.curves[0];
    let all = || subject.analysis.runs.iter().flat_map(|run| run.limit_states.values());
    let curve = |(index, name): (usize, &&String)| {
        let found = || runs.iter().filter_map(|(x, run)| Some((*x, run.limit_states.get(*name)?)));
        let points = found().map(|(x, found)| (x, found.pf.unwrap_or(f64::NAN)));
        let hovers =
            found().map(|(x, found)| tr!("{name} at {}: Pf = {}", grid.position_text(x), number::pf(found))).collect();
        Series { hovers, ..Series::numbered(*name, Mark::LineAndDots, index, points) }
    };
    let mut series: Vec<Series> = names.iter().take(MOST_CURVES).enumerate().map(curve).collect();
    let with_target = all().find(|found| found.target.is_some());
    series.extend(target_line(with_target).filter(|_| {
        all().all(|found| found.target.is_none() || with_target.is_some_and(|first| first.target == found.target))
    }));
    let caption = tr!(
        "Probability of each failure against {}. Where it is too small to show there is no point.",
        titled(subject.study, grid.axis)
    );
    page.figure(subject.name, caption, Chart::new(grid.x_axis(subject.study), probability_axis(all()), series).draw());
    let rows = runs.iter().map(|(x, run)| {
        [grid.position_text(*x).into()]
            .into_iter()
            .chain(names.iter().map(|name| probability_cell(run, name)))
            .collect()
    });
    let titles = [titled(subject.study, grid.axis)].into_iter().chain(names.iter().map(|name| name.to_string()));
    let caption = tr!("Pf of each limit state.{}", if with_target.is_some() { tr!(VERDICT_KEY) } else { "" });
    page.table(Table { file, ..Table::new(caption, titles, rows) });
}

const VERDICT_KEY: &str = " Bold misses the target; italic is undecided.";

pub fn probability_cell(run: &Run, limit_state: &str) -> Cell {
    let cell = |found: &Assessment| {
        Cell::judged(number::pf(found), found.verdict.filter(|verdict| *verdict != crate::Verdict::Met))
    };
    run.limit_states.get(limit_state).map_or(NONE.into(), cell)
}
