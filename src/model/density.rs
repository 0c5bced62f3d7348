//! The shape of a variable's law, for a small figure.

use crate::laws::Distribution;
use crate::numeric::math::{exp, round_significant};
use crate::results::Density;

/// Between the points of a curve; a discrete law is thinned to as many values.
const STEPS: usize = 48;
/// The greatest score shown, which leaves out the outermost thousandths or so.
const REACH: f64 = 3.1;
/// A heavy tail would squeeze the body into a line, so it is cut at so many widths of the body, from score -1 to 1.
const LONGEST_TAIL: f64 = 4.0;
/// A pole at an end would flatten the body too, so an end is at most so many times as high as the next point.
const HIGHEST_END: f64 = 2.0;
/// The significant digits kept of a value, and of its density.
const VALUE_DIGITS: usize = 8;
const DENSITY_DIGITS: usize = 3;

/// `None` if it cannot be drawn.
pub fn density(law: &Distribution) -> Option<Density> {
    let discrete = law.law.is_discrete();
    let mut points = match law.corners() {
        Some(corners) => stairs(law, corners),
        None if discrete => masses(law)?,
        None => curve(law),
    };
    if !points.as_flattened().iter().all(|number| number.is_finite()) {
        return None;
    }
    for [value, density] in &mut points {
        // Adding zero turns -0 into 0.
        *value = round_significant(*value, VALUE_DIGITS) + 0.0;
        *density = round_significant(*density, DENSITY_DIGITS);
    }
    Some(Density { discrete, points })
}

fn masses(law: &Distribution) -> Option<Vec<[f64; 2]>> {
    let steps = law.steps(REACH)?;
    let stride = steps.len().div_ceil(STEPS).max(1);
    let mass = |x: f64| law.tails(x).0 - law.tails(x.next_down()).0;
    Some(steps.iter().step_by(stride).map(|(x, _)| [*x, mass(*x)]).collect())
}

/// The least and the greatest value shown.
fn range(law: &Distribution) -> (f64, f64) {
    let below = law.at_score(-1.0);
    let above = law.at_score(1.0);
    let low = law.at_score(-REACH).max(below - LONGEST_TAIL * (above - below));
    let high = law.at_score(REACH).min(above + LONGEST_TAIL * (above - below));
    (low, high)
}

fn evenly_spaced(low: f64, high: f64) -> Vec<f64> {
    (0..=STEPS).map(|step| low + (high - low) * step as f64 / STEPS as f64).collect()
}

/// A density that is level between its `corners`. If they are too many, it is averaged over equal steps.
fn stairs(law: &Distribution, corners: &[f64]) -> Vec<[f64; 2]> {
    let (low, high) = range(law);
    let mut edges = vec![low];
    edges.extend(corners.iter().filter(|corner| low < **corner && **corner < high));
    edges.push(high);
    if edges.len() > STEPS {
        edges = evenly_spaced(low, high);
    }
    let mut points = Vec::new();
    for step in edges.windows(2) {
        let mass = law.tails(step[1]).0 - law.tails(step[0]).0;
        let height = mass.max(0.0) / (step[1] - step[0]);
        points.extend([[step[0], height], [step[1], height]]);
    }
    points
}

fn curve(law: &Distribution) -> Vec<[f64; 2]> {
    let (low, high) = range(law);
    let mut points: Vec<[f64; 2]> = evenly_spaced(low, high).into_iter().map(|x| [x, exp(law.ln_pdf(x))]).collect();
    for (end, next) in [(0, 1), (STEPS, STEPS - 1)] {
        points[end][1] = points[end][1].min(HIGHEST_END * points[next][1]);
    }
    points
}
