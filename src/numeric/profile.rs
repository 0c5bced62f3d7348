//! Profile-likelihood intervals: the values of a quantity at which the best likelihood left has dropped by a set amount.
//!
//! The profile is followed from the maximum by Newton's method. That is quick and local; `region` is slow and global.

use super::linear::{Matrix, norm, plus, scaled, symmetric_eigen};
use super::newton::{Maximum, maximise, unit_axes};
use super::roots::{Bracket, solve_for};

/// Half the 95% point of chi-square with one degree of freedom.
pub const DROP_95: f64 = 1.920_729_410_347_062;
/// The profile is followed for this many standard errors.
const FARTHEST: f64 = 130.0;
/// A climb that ends on no peak starts afresh this many times.
const RESTARTS: usize = 3;
/// A fresh start has axes of this length, and counts only if it gains more than `LEAST_GAIN`.
const RESTART_AXIS: f64 = 0.1;
const LEAST_GAIN: f64 = 1e-4;
/// Of each climb, in standard errors.
const CLIMB_TOLERANCE: f64 = 3e-3;
/// A start this far under the maximum is too poor to climb from, so the way there is halved, at most so many times.
const POOR_START: f64 = 30.0;
const MOST_HALVINGS: u32 = 5;
/// A profile that has dropped by this much is well outside the interval, so there is no need to go on.
const WELL_OUTSIDE: f64 = 15.0;

type Function<'a> = &'a dyn Fn(&[f64]) -> f64;

/// Where following a profile led.
#[derive(Clone, Copy)]
pub enum End {
    /// The likelihood has dropped by the amount asked, with the other coordinates on a peak.
    Proven(f64),
    /// The same, but they only level off.
    Reached(f64),
    /// The likelihood never dropped that far, or a step failed.
    Lost,
}

impl End {
    /// NaN if lost.
    pub fn value(self) -> f64 {
        match self {
            Self::Proven(value) | Self::Reached(value) => value,
            Self::Lost => f64::NAN,
        }
    }

    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Proven(value) => Self::Proven(f(value)),
            Self::Reached(value) => Self::Reached(f(value)),
            Self::Lost => Self::Lost,
        }
    }
}

/// A log-likelihood, with the maximum from which its profiles are followed.
pub struct Profile<'a> {
    pub log_likelihood: &'a (dyn Fn(&[f64]) -> f64 + Sync),
    pub maximum: &'a Maximum,
}

/// The other coordinates at their best, for one value of the quantity.
#[derive(Clone)]
struct Rest {
    /// Of that value from the estimate, in standard errors.
    distance: f64,
    others: Vec<f64>,
    axes: Matrix,
    is_peak: bool,
}

fn without(point: &[f64], index: usize) -> Vec<f64> {
    [&point[..index], &point[index + 1..]].concat()
}

impl Profile<'_> {
    /// The interval of one coordinate.
    pub fn of_coordinate(&self, index: usize, drop: f64) -> [End; 2] {
        self.interval(&|point| point[index], Some(index), drop)
    }

    /// The interval of a smooth function of the coordinates, which should be free to take any real value.
    pub fn of_function(&self, quantity: &dyn Fn(&[f64]) -> f64, drop: f64) -> [End; 2] {
        self.interval(quantity, None, drop)
    }

    fn interval(&self, quantity: Function, coordinate: Option<usize>, drop: f64) -> [End; 2] {
        let maximum = self.maximum;
        let slopes = maximum.slopes(quantity);
        let estimate = quantity(&maximum.point);
        let error = norm(&slopes);
        let pivot = coordinate.or_else(|| self.most_telling_coordinate(quantity, estimate));
        let Some(pivot) = pivot.filter(|_| error > 0.0 && error.is_finite()) else { return [End::Lost; 2] };
        let trend = without(&scaled(&maximum.covariances(&slopes), 1.0 / error), pivot);
        let start = Rest {
            distance: 0.0,
            others: without(&maximum.point, pivot),
            axes: conditional_axes(&maximum.axes, &trend, pivot),
            is_peak: true,
        };
        let is_coordinate = coordinate.is_some();
        let path = Path { profile: self, quantity, is_coordinate, pivot, estimate, error, trend };
        [path.end(&start, -1.0, drop), path.end(&start, 1.0, drop)]
    }

    /// The coordinate whose own standard error moves the quantity most.
    fn most_telling_coordinate(&self, quantity: Function, estimate: f64) -> Option<usize> {
        let effect = |index: usize| (quantity(&self.nudged(index)) - estimate).abs();
        (0..self.maximum.point.len()).max_by(|a, b| effect(*a).total_cmp(&effect(*b)))
    }

    /// The maximum, with one coordinate moved a little.
    fn nudged(&self, index: usize) -> Vec<f64> {
        /// In standard errors of that coordinate.
        const NUDGE: f64 = 1e-4;
        let mut point = self.maximum.point.clone();
        for (i, coordinate) in point.iter_mut().enumerate() {
            let parts: Vec<f64> = self.maximum.axes.iter().map(|axis| axis[i]).collect();
            *coordinate += NUDGE * f64::from(i == index) * norm(&parts);
        }
        point
    }
}

/// The profile of one quantity. The coordinate `pivot` is set to give it a value, and the others are free.
struct Path<'a> {
    profile: &'a Profile<'a>,
    quantity: Function<'a>,
    /// Whether the quantity is the pivot itself.
    is_coordinate: bool,
    pivot: usize,
    estimate: f64,
    /// The standard error of the estimate.
    error: f64,
    /// Where the other coordinates go, to first order, as the quantity rises by one standard error.
    trend: Vec<f64>,
}

impl Path<'_> {
    /// The lower (`side` -1) or upper (1) end of the interval.
    fn end(&self, start: &Rest, side: f64, drop: f64) -> End {
        /// Keeps the search's secants finite where the likelihood is zero.
        const LARGEST_DEVIANCE: f64 = 1e4;
        let reach = (2.0 * drop).sqrt();
        let mut solved = vec![start.clone()];
        // The root of twice the drop is nearly a straight line in the distance.
        let excess = |distance: f64| {
            let best = self.best_at(side * distance, &mut solved, MOST_HALVINGS);
            (2.0 * (self.profile.maximum.value - best)).clamp(0.0, LARGEST_DEVIANCE).sqrt() - reach
        };
        let Some(distance) = crossing(excess, reach) else { return End::Lost };
        let end = self.estimate + side * distance * self.error;
        if solved.last().is_some_and(|rest| rest.is_peak) { End::Proven(end) } else { End::Reached(end) }
    }

    /// With the quantity at a `distance` from its estimate; minus infinity where it cannot be computed.
    fn log_likelihood(&self, distance: f64, others: &[f64]) -> f64 {
        /// In standard errors.
        const TOLERANCE: f64 = 1e-9;
        let pivot = self.pivot;
        let wanted = self.estimate + distance * self.error;
        let mut point = [&others[..pivot], &[wanted], &others[pivot..]].concat();
        if !self.is_coordinate {
            point[pivot] = self.profile.maximum.point[pivot];
            solve_for(&mut point, pivot, |point| (self.quantity)(point) - wanted, TOLERANCE * self.error);
        }
        let value = (self.profile.log_likelihood)(&point);
        if value.is_nan() { f64::NEG_INFINITY } else { value }
    }

    /// The best likelihood at a distance, climbing from the nearest one solved; by way of the middle if it is too far.
    fn best_at(&self, distance: f64, solved: &mut Vec<Rest>, halvings: u32) -> f64 {
        let top = self.profile.maximum.value;
        let gap = |rest: &Rest| (rest.distance - distance).abs();
        let nearest = solved.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(&solved[0]).clone();
        let (start, value) = self.start_at(distance, &nearest);
        if value < top - POOR_START && halvings > 0 && !start.is_empty() {
            let middle = self.best_at(0.5 * (distance + nearest.distance), solved, halvings - 1);
            if middle < top - WELL_OUTSIDE {
                return middle;
            }
            return self.best_at(distance, solved, halvings - 1);
        }
        let best = climb(&|others| self.log_likelihood(distance, others), &start, nearest.axes.clone());
        if best.value.is_finite() {
            let axes = if best.is_peak { best.axes } else { nearest.axes };
            solved.push(Rest { distance, others: best.point, axes, is_peak: best.is_peak });
        }
        best.value
    }

    /// The coordinates of `nearest`, moved along the trend unless they do better as they are, and their likelihood.
    fn start_at(&self, distance: f64, nearest: &Rest) -> (Vec<f64>, f64) {
        let moved = plus(&nearest.others, distance - nearest.distance, &self.trend);
        let if_moved = self.log_likelihood(distance, &moved);
        let if_kept = self.log_likelihood(distance, &nearest.others);
        if if_moved >= if_kept { (moved, if_moved) } else { (nearest.others.clone(), if_kept) }
    }
}

fn climb(f: Function, start: &[f64], axes: Matrix) -> Maximum {
    let mut best = maximise(f, start, axes, CLIMB_TOLERANCE);
    for _ in 0..RESTARTS {
        if best.is_peak {
            break;
        }
        let again = maximise(f, &best.point, unit_axes(start.len(), RESTART_AXIS), CLIMB_TOLERANCE);
        if again.value <= best.value + LEAST_GAIN {
            break;
        }
        best = again;
    }
    best
}

#[derive(Clone, Copy)]
struct Probe {
    distance: f64,
    excess: f64,
}

/// The distance at which `excess` passes zero; it is `-reach` at the maximum, and rises by about one a unit.
fn crossing(mut excess: impl FnMut(f64) -> f64, reach: f64) -> Option<f64> {
    /// An excess of this size is zero.
    const ZERO: f64 = 1e-6;
    /// This near, a secant gives the end without another climb.
    const NEAR: f64 = 1e-3;
    /// An excess that stays this large jumps across zero: that is a failed step, and no crossing.
    const JUMP: f64 = 1e-2;
    /// Each step outward aims a little past the straight line's crossing, and grows the distance only so much.
    const OVERSHOOT: f64 = 1.01;
    const MOST_GROWTH: f64 = 2.5;
    const DISTANCE_TOLERANCE: f64 = 1e-7;
    let mut probe = |distance: f64| Probe { distance, excess: excess(distance) };
    let mut inner = Probe { distance: 0.0, excess: -reach };
    let mut outer = probe(reach);
    while outer.excess < -ZERO {
        let further = outer.distance * (OVERSHOOT * reach / (outer.excess + reach)).min(MOST_GROWTH);
        if further > FARTHEST {
            return None;
        }
        inner = outer;
        outer = probe(further);
    }
    let mut search = Bracket::new((inner.distance, inner.excess), (outer.distance, outer.excess), DISTANCE_TOLERANCE);
    let mut last = outer;
    while !search.is_done() && last.excess.abs() > ZERO {
        if last.excess.abs() < NEAR {
            let correction = last.excess * (outer.distance - inner.distance) / (outer.excess - inner.excess);
            return Some(last.distance - correction);
        }
        last = probe(search.next());
        if last.excess < 0.0 {
            inner = last;
        } else {
            outer = last;
        }
        search.update(last.excess);
    }
    (last.excess.abs() < JUMP).then_some(last.distance)
}

/// The axes of the other coordinates once the quantity is fixed.
fn conditional_axes(axes: &Matrix, trend: &[f64], pivot: usize) -> Matrix {
    /// The length of the axes where rounding leaves no positive variance.
    const SHORT_AXIS: f64 = 0.01;
    let size = trend.len();
    let axes: Matrix = axes.iter().map(|axis| without(axis, pivot)).collect();
    let covariance = |i: usize, j: usize| axes.iter().map(|axis| axis[i] * axis[j]).sum::<f64>() - trend[i] * trend[j];
    let pairs = symmetric_eigen((0..size).map(|i| (0..size).map(|j| covariance(i, j)).collect()).collect());
    if pairs.iter().all(|(variance, _)| *variance > 0.0) {
        pairs.iter().map(|(variance, axis)| scaled(axis, variance.sqrt())).collect()
    } else {
        unit_axes(size, SHORT_AXIS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, exp, expm1, ln};

    #[test]
    fn a_normal_mean_has_its_closed_form_interval() {
        // Ten values of mean 0 and mean square 1; the coordinates are the mean and the logarithm of the spread.
        let f = |x: &[f64]| -10.0 * x[1] - 5.0 * (1.0 + x[0] * x[0]) * exp(-2.0 * x[1]);
        let maximum = maximise(f, &[0.4, 0.3], unit_axes(2, 0.1), 1e-5);
        let profile = Profile { log_likelihood: &f, maximum: &maximum };
        let exact = expm1(DROP_95 / 5.0).sqrt();
        assert_close(profile.of_coordinate(0, DROP_95)[0].value(), -exact, 1e-5);
        assert_close(profile.of_function(&|x| ln(5.0 + x[0]), DROP_95)[1].value(), ln(5.0 + exact), 1e-5);
    }

    #[test]
    fn the_edge_of_what_can_be_computed_is_no_end() {
        let f = |x: &[f64]| if x[0] > 1.0 { f64::NAN } else { -0.5 * (x[0] * x[0] + x[1] * x[1]) };
        let maximum = maximise(f, &[0.4, 0.3], unit_axes(2, 0.1), 1e-5);
        let ends = Profile { log_likelihood: &f, maximum: &maximum }.of_coordinate(0, DROP_95);
        assert!(matches!(ends, [End::Proven(_), End::Lost]));
    }
}
