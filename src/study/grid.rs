//! The points at which an analysis runs: each case, times the grid of its sweep.

use indexmap::IndexMap;

use super::assess::Assessor;
use super::options::unknown_parameter;
use crate::diagnostic::{Fault, fault};
use crate::methods::{Axis, Method};
use crate::model::{AmountReader, Setting};
use crate::numeric::math::round_significant;
use crate::results::{Coordinate, Values, displaced_key};
use crate::source::{Numbers, Problem, Real};

/// Along each side of a map that nobody asked for; fewer values give no contours worth drawing.
const FEWEST_MAPPED: usize = 3;
/// A share of a step that is only rounding.
const ROUNDING: f64 = 1e-9;
const MOST_RUNS: usize = 100_000;

#[derive(Clone)]
pub struct Point {
    pub at: IndexMap<String, Coordinate>,
    parameters: IndexMap<String, Numbers>,
}

impl Point {
    pub fn setting(&self, method: &dyn Method) -> Setting {
        let view = method.view();
        Setting { parameters: self.parameters.clone(), view, ..Setting::default() }
    }

    /// Records a parameter's value in `at`, beside any label of the case.
    pub fn show(&mut self, parameter: &str, value: Coordinate) {
        let is_taken = matches!(self.at.get(parameter), Some(Coordinate::Label(_)));
        let key = if is_taken { displaced_key(parameter) } else { parameter.into() };
        self.at.insert(key, value);
    }

    pub fn with(mut self, name: &str, value: Numbers) -> Self {
        let shown = match &value {
            Numbers::One(number) => Coordinate::of(number.0),
            Numbers::Many(numbers) => {
                Coordinate::Value(Values::take(Some(numbers.len()), &mut numbers.iter().map(|x| x.0)))
            }
        };
        self.show(name, shown);
        self.parameters.insert(name.into(), value);
        self
    }
}

fn values(axis: &Axis, amounts: AmountReader) -> Result<Vec<f64>, Fault> {
    match axis {
        Axis::Values(values) => values.iter().map(|value| amounts.number(value)).collect(),
        Axis::Range { from, to, step } => range(amounts.range([from, to, step])?),
    }
}

fn range([from, to, step]: [f64; 3]) -> Result<Vec<f64>, Fault> {
    if ![from, to, step].iter().all(|number| number.is_finite()) {
        return Err(fault!("units-sweep-not-finite"));
    }
    let steps = (to - from) / step;
    if step == 0.0 || steps < 0.0 {
        return Err(fault!("sweep-step-leads-away"));
    }
    if steps >= MOST_RUNS as f64 {
        return Err(fault!("sweep-too-many-runs"));
    }
    let mut values = Vec::new();
    for index in 0..(steps - ROUNDING).ceil() as usize {
        let value = from + step * index as f64;
        // Rounded, so that three steps of 0.1 give 0.3, and -0.3 plus them gives 0.
        values.push(if value.abs() < ROUNDING * step.abs() { 0.0 } else { round_significant(value, 14) });
    }
    values.push(to);
    Ok(values)
}

/// The two parameters over which a report draws contours.
pub fn mapped(Assessor { blueprint, analysis, .. }: Assessor) -> Option<[String; 2]> {
    let is_dense = |(parameter, axis): (&String, _)| {
        let values = blueprint.amounts_for(parameter).and_then(|amounts| values(axis, amounts).ok());
        values.is_some_and(|values| values.len() >= FEWEST_MAPPED)
    };
    let names: Vec<String> = analysis.sweep.keys().cloned().collect();
    names.try_into().ok().filter(|_| analysis.map.unwrap_or_else(|| analysis.sweep.iter().all(is_dense)))
}

/// With any mistake, only the base point, so that the analysis's other keys are still checked.
pub fn points(assessor: Assessor, base: &Setting, problems: &mut Vec<Problem>) -> Vec<Point> {
    let Assessor { analysis, .. } = assessor;
    let place = assessor.place();
    let problems_before = problems.len();
    let start = Point { at: IndexMap::new(), parameters: base.parameters.clone() };
    let mut points = cases(assessor, &start, problems);
    let axes = axes(assessor, problems);
    if analysis.map == Some(true) && (analysis.sweep.len() != 2 || axes.iter().any(|(_, values)| values.len() < 2)) {
        problems.push(place.key("map").problem(fault!("sweep-map-needs-two")));
    }
    let runs = axes.iter().fold(points.len(), |runs, (_, values)| runs.saturating_mul(values.len()));
    if runs > MOST_RUNS {
        problems.push(place.key("sweep").key_problem(fault!("sweep-too-many-runs")));
    }
    if problems.len() > problems_before {
        return vec![start];
    }
    for (parameter, values) in axes {
        for point in std::mem::take(&mut points) {
            for value in &values {
                points.push(point.clone().with(parameter, Numbers::One(Real(*value))));
            }
        }
    }
    points
}

/// One point a case, or `start` alone.
fn cases(assessor: Assessor, start: &Point, problems: &mut Vec<Problem>) -> Vec<Point> {
    let Assessor { blueprint, analysis, .. } = assessor;
    if analysis.cases.is_empty() {
        return vec![start.clone()];
    }
    let mut points = Vec::new();
    for (index, case) in analysis.cases.iter().enumerate() {
        let mut point = start.clone();
        if let Some(label) = &case.label {
            point.at.insert("label".into(), Coordinate::Label(label.clone()));
        }
        for (parameter, value) in &case.values {
            let place = assessor.place().key("cases").index(index).key(parameter);
            if let Some(fault) = unknown_parameter(blueprint, parameter) {
                problems.push(place.key_problem(fault));
            } else if analysis.sweep.contains_key(parameter) {
                problems.push(place.key_problem(fault!("sweep-and-case", name = parameter)));
            }
            match blueprint.amounts_for(parameter).map(|amounts| amounts.numbers(value)) {
                Some(Ok(numbers)) => point = point.with(parameter, numbers),
                Some(Err(fault)) => problems.push(place.problem(fault)),
                None => {}
            }
        }
        points.push(point);
    }
    points
}

/// Each swept parameter with its values.
fn axes<'s>(assessor: Assessor<'s>, problems: &mut Vec<Problem>) -> Vec<(&'s str, Vec<f64>)> {
    let mut axes = Vec::new();
    for (parameter, axis) in &assessor.analysis.sweep {
        let place = assessor.place().key("sweep").key(parameter);
        if let Some(fault) = unknown_parameter(assessor.blueprint, parameter) {
            problems.push(place.key_problem(fault));
        }
        let Some(amounts) = assessor.blueprint.amounts_for(parameter) else { continue };
        match values(axis, amounts) {
            Ok(values) => axes.push((parameter.as_str(), values)),
            Err(fault) => problems.push(place.problem(fault)),
        }
    }
    axes
}
