//! The points at which an analysis runs: each case, times the grid of its sweep.

use indexmap::IndexMap;

use super::overrides::unknown_parameter;
use crate::diagnostic::Fault;
use crate::methods::{Analysis, Axis, Method};
use crate::model::{Blueprint, Setting};
use crate::numeric::math::round_significant;
use crate::results::{Coordinate, Values, displaced_key};
use crate::source::{Numbers, Place, Problem, Real};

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

fn too_many() -> Fault {
    Fault::new("an analysis is limited to 100,000 runs").hint("take a longer step, or split the analysis")
}

fn values(axis: &Axis) -> Result<Vec<f64>, Fault> {
    let (from, to, step) = match *axis {
        Axis::Values(ref values) => return Ok(values.iter().map(|value| value.0).collect()),
        Axis::Range { from, to, step } => (from, to, step),
    };
    let steps = (to - from) / step;
    if step == 0.0 || steps < 0.0 {
        return Err(
            Fault::new("this `step` never leads from `from` to `to`").hint("give it the sign of `to` less `from`")
        );
    }
    if steps >= MOST_RUNS as f64 {
        return Err(too_many());
    }
    // Rounded, so that three steps of 0.1 give 0.3, and -0.3 plus them gives 0.
    let tidy = |x: f64| if x.abs() < 1e-9 * step.abs() { 0.0 } else { round_significant(x, 14) };
    Ok((0..(steps - 1e-9).ceil() as usize).map(|index| tidy(from + step * index as f64)).chain([to]).collect())
}

/// The two parameters over which a report draws contours.
pub fn mapped(analysis: &Analysis) -> Option<[String; 2]> {
    let is_dense = || analysis.sweep.values().all(|axis| values(axis).is_ok_and(|values| values.len() >= 3));
    let names: Vec<String> = analysis.sweep.keys().cloned().collect();
    names.try_into().ok().filter(|_| analysis.map.unwrap_or_else(is_dense))
}

/// With any mistake, only the base point, so that the analysis's other keys are still checked.
pub fn points(
    blueprint: &Blueprint,
    name: &str,
    analysis: &Analysis,
    base: &Setting,
    problems: &mut Vec<Problem>,
) -> Vec<Point> {
    let place = Place::entry("analyses", name);
    let before = problems.len();
    let start = Point { at: IndexMap::new(), parameters: base.parameters.clone() };
    let mut points = Vec::new();
    for (index, case) in analysis.cases.iter().enumerate() {
        let mut point = start.clone();
        point.at.extend(case.label.clone().map(|label| ("label".into(), Coordinate::Label(label))));
        for (parameter, value) in &case.values {
            let twice =
                || Fault::new(format!("`{parameter}` is set by a case and by the sweep")).hint("keep one of the two");
            let fault =
                unknown_parameter(blueprint, parameter).or_else(|| analysis.sweep.contains_key(parameter).then(twice));
            problems.extend(fault.map(|fault| place.key("cases").index(index).key(parameter).key_problem(fault)));
            point = point.with(parameter, value.clone());
        }
        points.push(point);
    }
    if points.is_empty() {
        points.push(start.clone());
    }
    let mut axes = Vec::new();
    for (parameter, axis) in &analysis.sweep {
        let place = place.key("sweep").key(parameter);
        problems.extend(unknown_parameter(blueprint, parameter).map(|fault| place.key_problem(fault)));
        axes.extend(
            values(axis).map(|values| (parameter, values)).map_err(|fault| problems.push(place.problem(fault))),
        );
    }
    if analysis.map == Some(true) && (analysis.sweep.len() != 2 || axes.iter().any(|(_, values)| values.len() < 2)) {
        let fault = Fault::new("a map needs a `sweep` over two parameters").hint("give each two values or more");
        problems.push(place.key("map").problem(fault));
    }
    if axes.iter().fold(points.len(), |runs, (_, values)| runs.saturating_mul(values.len())) > MOST_RUNS {
        problems.push(place.key("sweep").key_problem(too_many()));
    }
    if problems.len() > before {
        return vec![start];
    }
    for (parameter, values) in axes {
        let along =
            |point: Point| values.iter().map(move |value| point.clone().with(parameter, Numbers::One(Real(*value))));
        points = points.into_iter().flat_map(along).collect();
    }
    points
}
