//! An analysis with several runs, as curves along its longest axis.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::points::{LABEL, digits_of, point_text};
use super::titled;
use crate::numeric::sorting::sort_by_number;
use crate::report::figure::{Axis, Mark, Series, colour};
use crate::report::number;
use crate::results::{Analysis, Run, Study};

/// More curves than this cannot be told apart.
pub const MOST_CURVES: usize = 12;
/// Steps are taken to grow by a factor if the middle value is under this share of the last.
pub const GEOMETRIC_MIDDLE: f64 = 0.15;

/// Runs with their positions, in order along the axis.
pub type Curve<'a> = Vec<(f64, &'a Run)>;

pub struct Grid<'a> {
    /// The key of the points along which the curves run.
    pub axis: &'a str,
    /// The names along the axis, if it is not a number.
    categories: IndexSet<String>,
    /// One for each combination of the other parameters.
    pub curves: IndexMap<String, Curve<'a>>,
}

fn value_in(run: &Run, key: &str) -> Option<String> {
    run.at.get(key).map(ToString::to_string)
}

fn distinct_values(runs: &[Run], key: &str) -> IndexSet<String> {
    runs.iter().filter_map(|run| value_in(run, key)).collect()
}

fn is_in_all(runs: &[Run], key: &str) -> bool {
    runs.iter().all(|run| run.at.contains_key(key))
}

/// The first of the keys with the most values; a case's label comes before the values that it sets.
fn longest_axis<'a>(runs: &'a [Run], ignored: &str) -> Option<&'a str> {
    let keys = runs.first()?.at.keys().map(String::as_str);
    let shared = keys.filter(|key| *key != ignored && is_in_all(runs, key));
    shared.rev().max_by_key(|key| distinct_values(runs, key).len())
}

/// Whether the value of `leader` settles that of another `key`, as a case's label settles its values.
fn follows(runs: &[Run], key: &str, leader: &str) -> bool {
    if key == leader {
        return false;
    }
    let mut seen = HashMap::new();
    for run in runs {
        let value = value_in(run, key);
        let first = seen.entry(value_in(run, leader)).or_insert_with(|| value.clone());
        if *first != value {
            return false;
        }
    }
    true
}

/// The keys that tell one curve from another. One that follows from another adds no curve.
fn curve_keys<'a>(runs: &'a [Run], axis: &str, ignored: &str) -> IndexSet<&'a str> {
    let has_labels = is_in_all(runs, LABEL);
    let mut keys: IndexSet<&str> = runs.iter().flat_map(|run| run.at.keys().map(String::as_str)).collect();
    keys.retain(|key| *key != axis && *key != ignored && !follows(runs, key, axis));
    if has_labels {
        keys.retain(|key| !follows(runs, key, LABEL));
    }
    keys
}

fn is_geometric(curve: &Curve) -> bool {
    curve.len() < 3 || curve[curve.len() / 2].0 < GEOMETRIC_MIDDLE * curve[curve.len() - 1].0
}

impl<'a> Grid<'a> {
    /// `None` for a single run.
    pub fn of(study: &Study, analysis: &'a Analysis) -> Option<Self> {
        Self::without(study, analysis, "")
    }

    /// As if the runs had no parameter `ignored`.
    pub fn without(study: &Study, analysis: &'a Analysis, ignored: &str) -> Option<Self> {
        let runs = &analysis.runs;
        if runs.len() < 2 {
            return None;
        }
        let axis = longest_axis(runs, ignored)?;
        let is_numeric = runs.iter().all(|run| run.at[axis].number().is_some());
        let categories = if is_numeric { IndexSet::new() } else { distinct_values(runs, axis) };
        let keys = curve_keys(runs, axis, ignored);
        let mut curves: IndexMap<String, Curve> = IndexMap::new();
        for run in runs {
            let position = match categories.get_index_of(&run.at[axis].to_string()) {
                Some(category) => category as f64,
                None => run.at[axis].number()?,
            };
            let mut others = run.at.clone();
            others.retain(|key, _| keys.contains(key.as_str()));
            curves.entry(point_text(study, &others)).or_default().push((position, run));
        }
        for curve in curves.values_mut() {
            sort_by_number(curve, |(position, _)| *position);
        }
        Some(Self { axis, categories, curves })
    }

    pub fn is_numeric(&self) -> bool {
        self.categories.is_empty()
    }

    /// Whether the axis runs through the labels of cases.
    pub fn is_of_cases(&self) -> bool {
        self.axis == LABEL && !self.is_numeric()
    }

    /// The value, or the name, at a position along the axis.
    pub fn position_text(&self, position: f64) -> String {
        self.categories
            .get_index(position as usize)
            .cloned()
            .unwrap_or_else(|| number::trimmed(position, digits_of(position)))
    }

    pub fn x_axis(&self, study: &Study) -> Axis {
        /// Geometric steps that span more than this factor get a logarithmic axis.
        const WIDEST_LINEAR: f64 = 50.0;
        let title = titled(study, self.axis);
        if !self.is_numeric() {
            let ticks = (0..).map(f64::from).zip(self.categories.iter().cloned()).collect();
            return Axis { ticks, ..Axis::linear(title).between(-0.5, self.categories.len() as f64 - 0.5) };
        }
        if !self.curves.values().all(is_geometric) {
            return Axis::linear(title);
        }
        let positions = self.curves.values().flatten().map(|(position, _)| *position);
        Axis::suited_to(title, positions, WIDEST_LINEAR)
    }

    /// The curves that a chart has room for, evenly picked.
    pub fn shown(&self) -> Vec<(&String, &Curve<'a>)> {
        self.curves.iter().step_by(self.curves.len().div_ceil(MOST_CURVES)).collect()
    }

    /// A line for each curve that is shown, with a gap where a run has no `y`.
    pub fn series(&self, y: &dyn Fn(&Run) -> Option<f64>) -> Vec<Series> {
        let mut series = Vec::new();
        for (index, (label, curve)) in self.shown().into_iter().enumerate() {
            let points = curve.iter().map(|(x, run)| (*x, y(run).unwrap_or(f64::NAN)));
            series.push(Series::numbered(label, Mark::LineAndDots, index, points));
        }
        series
    }

    /// A band in the colour of each line, through the runs that have a `range`.
    pub fn bands(&self, range: &dyn Fn(&Run) -> Option<[f64; 2]>) -> Vec<Series> {
        let mut bands = Vec::new();
        for (index, (_, curve)) in self.shown().into_iter().enumerate() {
            let ranges = curve.iter().filter_map(|(x, run)| Some((*x, range(run)?)));
            bands.push(Series::band("", &colour(index), ranges));
        }
        bands
    }
}
