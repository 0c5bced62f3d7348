//! The region that takes many jumps at once, as when eight pumps must all be out. Each jump may be common, and none
//! moves the margin alone. So all are taken together, and those that make no difference are given up.

use super::landmarks::{JUST_BEYOND, Landmark};
use super::pockets::typical_point;
use super::regions::Pocket;
use super::scout::Scout;
use crate::numeric::linear::{add_to, dot};
use crate::numeric::math::exp;
use crate::numeric::{normal, sorting};

/// Fewer are found by the samples, or among the combinations of rare switches.
const FEWEST_JUMPS: usize = 3;
/// Each takes a call to give up.
const MOST_JUMPS: usize = 64;
/// A little above the spread of a normal tail, so that the weights stay bounded.
const STD_BEYOND: f64 = 0.75;

/// In a part's own coordinates.
#[derive(Clone, PartialEq)]
struct Jump {
    direction: Vec<f64>,
    distance: f64,
}

/// The discrete inputs are given by their axes, each with the scores at which its steps end.
pub fn follow(scout: &mut Scout, discrete: &[(usize, &[f64])], conditions: &[Landmark]) {
    if !(FEWEST_JUMPS..=MOST_JUMPS).contains(&(discrete.len() + conditions.len())) {
        return;
    }
    let mut tried: Vec<Vec<Jump>> = Vec::new();
    // The discrete inputs take their nearest steps; then all step down, and then all up.
    for sides in [&[-1.0, 1.0][..], &[-1.0], &[1.0]] {
        let jumps = all_jumps(scout, discrete, conditions, sides);
        if jumps.len() < FEWEST_JUMPS || tried.contains(&jumps) {
            continue;
        }
        tried.push(jumps.clone());
        match beyond_all(scout, jumps) {
            Some(pocket) => scout.regions.admit_pocket(pocket),
            None => scout.regions.caps.combinations |= scout.is_spent(),
        }
    }
}

/// A step of each discrete input on one of the `sides`, and each condition that is square to all before it.
fn all_jumps(scout: &Scout, discrete: &[(usize, &[f64])], conditions: &[Landmark], sides: &[f64]) -> Vec<Jump> {
    let dimension = scout.part.dimension();
    let mut jumps: Vec<Jump> =
        discrete.iter().filter_map(|(axis, ends)| first_step(dimension, *axis, ends, sides)).collect();
    for condition in conditions {
        let direction = scout.narrowed(&condition.directions[0]);
        let distance = dot(&scout.narrowed(&condition.point), &direction);
        if jumps.iter().all(|jump| dot(&jump.direction, &direction).abs() < JUST_BEYOND) {
            jumps.push(Jump { direction, distance });
        }
    }
    jumps
}

/// The step of a discrete law that is nearest the centre on one of the `sides`.
fn first_step(dimension: usize, axis: usize, ends: &[f64], sides: &[f64]) -> Option<Jump> {
    let side_of = |end: f64| if end < 0.0 { -1.0 } else { 1.0 };
    let allowed = ends.iter().filter(|end| end.is_finite() && sides.contains(&side_of(**end)));
    let end = *allowed.min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    let mut direction = vec![0.0; dimension];
    direction[axis] = side_of(end);
    Some(Jump { direction, distance: end.abs() + JUST_BEYOND })
}

fn place_beyond(jumps: &[Jump], dimension: usize) -> Vec<f64> {
    let mut place = vec![0.0; dimension];
    for jump in jumps {
        add_to(&mut place, jump.distance, &jump.direction);
    }
    place
}

/// The jumps without which the margin would be higher than with them all.
fn needed(scout: &mut Scout, mut jumps: Vec<Jump>) -> Option<Vec<Jump>> {
    let dimension = scout.part.dimension();
    let lowest = scout.depth(&place_beyond(&jumps, dimension))?;
    if lowest >= scout.at_origin {
        return None;
    }
    // The rarest are given up first.
    sorting::sort_by_number(&mut jumps, |jump| jump.distance);
    for index in (0..jumps.len()).rev() {
        let jump = jumps.remove(index);
        if scout.depth(&place_beyond(&jumps, dimension))? > lowest.max(0.0) {
            jumps.insert(index, jump);
        }
    }
    Some(jumps)
}

/// The region beyond those of the `jumps` that are needed, if it matters and no centre covers it.
fn beyond_all(scout: &mut Scout, jumps: Vec<Jump>) -> Option<Pocket> {
    let jumps = needed(scout, jumps).filter(|jumps| jumps.len() >= FEWEST_JUMPS)?;
    let ln_jumps: f64 = jumps.iter().map(|jump| normal::ln_cdf(-jump.distance)).sum();
    if !scout.regions.matters(ln_jumps) {
        return None;
    }
    let held: Vec<Vec<f64>> = jumps.iter().map(|jump| jump.direction.clone()).collect();
    let place = place_beyond(&jumps, scout.part.dimension());
    let (mut point, ln_rest) = typical_point(scout, &place, &held)?;
    for jump in &jumps {
        // E[u | u > d] = pdf(d) / cdf(-d)
        let mean_of_tail = exp(normal::ln_pdf(jump.distance) - normal::ln_cdf(-jump.distance));
        add_to(&mut point, mean_of_tail - jump.distance, &jump.direction);
    }
    let mean = scout.widened(&point);
    let axes = held.iter().map(|direction| (scout.widened(direction), STD_BEYOND)).collect();
    (!scout.regions.covers(&mean)).then_some(Pocket { mean, axes, ln_probability: ln_jumps + ln_rest })
}
