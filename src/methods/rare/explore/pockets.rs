//! Narrow regions of the event: a short range of a variable, a rare middle value, a resonance. Chains and wide samples
//! step over them, so each is measured at its landmark, and gets a law as narrow as itself.

use super::landmarks::{JUST_BEYOND, Landmark, NARROW};
use super::regions::Pocket;
use super::scout::Scout;
use crate::numeric::linear::{add_to, dot, norm, plus};
use crate::numeric::math::ln;
use crate::numeric::normal;

/// A dip of the margin by a smaller share hardly raises the chance of failure.
const LEAST_DIP: f64 = 0.05;
/// Along a direction in which the event goes on this far, an ordinary law serves.
const WIDE: f64 = 1.0;
/// The standard deviation that suits a range, as a share of its width.
const STD_A_WIDTH: f64 = 0.4;

/// Looks for a pocket at each of the landmarks.
pub fn follow(scout: &mut Scout, landmarks: &[Landmark]) {
    for landmark in landmarks {
        if let Some(pocket) = measure(scout, landmark) {
            scout.regions.admit_pocket(pocket);
        } else if scout.is_spent() {
            scout.regions.caps.pockets = true;
            return;
        }
    }
}

/// Whether the margin is clearly lower at `place` than a short way off on both sides.
fn dips(scout: &mut Scout, place: &[f64], across: &[f64]) -> Option<bool> {
    let inside = scout.depth(place)?;
    for side in [-NARROW, NARROW] {
        let outside = scout.depth(&plus(place, side, across))?;
        if outside <= 0.0 || inside >= (1.0 - LEAST_DIP) * outside {
            return Some(false);
        }
    }
    Some(true)
}

/// How far the event goes on from `point`, to 7%; `None` if that is far.
fn extent(scout: &mut Scout, point: &[f64], direction: &[f64], side: f64) -> Option<f64> {
    /// Of the range of the logarithm, since a pocket can be of any width.
    const HALVINGS: usize = 8;
    let mut within = JUST_BEYOND / 2.0;
    let mut beyond = WIDE;
    for _ in 0..HALVINGS {
        let middle = (within * beyond).sqrt();
        if scout.depth(&plus(point, side * middle, direction))? <= 0.0 {
            within = middle;
        } else {
            beyond = middle;
        }
    }
    (beyond < WIDE).then_some(within)
}

/// Moves `point` to the middle of the event along `direction`, and gives the event's width there.
fn centre_along(scout: &mut Scout, point: &mut [f64], direction: &[f64]) -> Option<f64> {
    let back = extent(scout, point, direction, -1.0)?;
    let forth = extent(scout, point, direction, 1.0)?;
    add_to(point, 0.5 * (forth - back), direction);
    Some(back + forth)
}

/// The pocket at a landmark, if there is a new one that matters.
fn measure(scout: &mut Scout, landmark: &Landmark) -> Option<Pocket> {
    let place = scout.narrowed(&landmark.point);
    let directions: Vec<Vec<f64>> = landmark.directions.iter().map(|direction| scout.narrowed(direction)).collect();
    if !dips(scout, &place, &directions[0])? {
        return None;
    }
    let (mut point, mut ln_probability) = typical_point(scout, &place, &directions)?;
    let whole = scout.widened(&point);
    let is_known = scout.regions.pockets.iter().any(|known| known.holds(&whole));
    if is_known || !scout.regions.matters(ln_probability) {
        return None;
    }
    // From a corner the first chords are too short.
    if directions.len() > 1 {
        for direction in &directions {
            centre_along(scout, &mut point, direction);
        }
    }
    let mut axes = Vec::new();
    for (index, direction) in directions.iter().enumerate() {
        let Some(width) = centre_along(scout, &mut point, direction) else { continue };
        ln_probability += ln(width) + normal::ln_pdf(dot(&point, direction));
        let bend = if index == 0 { landmark.bend } else { 0.0 };
        axes.push((scout.widened(direction), (STD_A_WIDTH * width).max(bend)));
    }
    (!axes.is_empty()).then(|| Pocket { mean: scout.widened(&point), axes, ln_probability })
}

/// A typical point of the event among those that are `place` along the `held` directions, and the logarithm of the
/// event's first-order probability there.
pub fn typical_point(scout: &mut Scout, place: &[f64], held: &[Vec<f64>]) -> Option<(Vec<f64>, f64)> {
    if scout.depth(place)? <= 0.0 {
        return Some((place.to_vec(), 0.0));
    }
    let nearest = scout.descend_from(place, held)?;
    let way = plus(&nearest, -1.0, place);
    let distance = norm(&way).max(JUST_BEYOND);
    // The mean of a normal tail lies about this far beyond its start.
    let overshoot = 1.0 / (1.0 + distance);
    Some((plus(&nearest, overshoot / distance, &way), normal::ln_cdf(-distance)))
}
