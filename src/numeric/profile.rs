//! Profile-likelihood intervals: the values of a quantity at which the best likelihood left has dropped by a set amount.
//!
//! The profile is followed from the maximum by Newton's method. That is quick and local; `region` is slow and global.

use super::linear::{Matrix, norm, plus, scaled, symmetric_eigen};
use super::newton::{Maximum, maximise, unit_axes};
use super::roots::Bracket;

/// Half the 95% point of chi-square with one degree of freedom.
pub const DROP_95: f64 = 1.920_729_410_347_062;
/// The profile is followed for this many standard errors.
const FARTHEST: f64 = 130.0;
/// A climb that ends on no peak starts afresh this many times.
const RESTARTS: usize = 3;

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

pub struct Profile<'a> {
    pub log_likelihood: &'a (dyn Fn(&[f64]) -> f64 + Sync),
    pub maximum: &'a Maximum,
}

/// The other coordinates at their best, for one value of the quantity.
#[derive(Clone)]
struct Rest {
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

    fn interval(&self, quantity: &dyn Fn(&[f64]) -> f64, coordinate: Option<usize>, drop: f64) -> [End; 2] {
        let Maximum { point, value, axes, .. } = self.maximum;
        let slopes = self.maximum.slopes(quantity);
        let estimate = quantity(point);
        let error = norm(&slopes);
        // Where the coordinates go, to first order, as the quantity rises by one standard error.
        let path = scaled(&self.maximum.covariances(&slopes), 1.0 / error);
        let effect = |index: usize| {
            let nudge: Vec<f64> = (0..point.len())
                .map(|i| 1e-4 * f64::from(i == index) * norm(&axes.iter().map(|axis| axis[i]).collect::<Vec<_>>()))
                .collect();
            (quantity(&plus(point, 1.0, &nudge)) - estimate).abs()
        };
        let pivot = coordinate.or_else(|| (0..point.len()).max_by(|a, b| effect(*a).total_cmp(&effect(*b))));
        let Some(pivot) = pivot.filter(|_| error > 0.0 && error.is_finite()) else { return [End::Lost; 2] };

        let likelihood_at = |distance: f64, others: &[f64]| {
            let wanted = estimate + distance * error;
            let mut full = [&others[..pivot], &[wanted], &others[pivot..]].concat();
            if coordinate.is_none() {
                full[pivot] = point[pivot];
                solve_for(&mut full, pivot, |full| quantity(full) - wanted, 1e-9 * error);
            }
            (self.log_likelihood)(&full)
        };
        let start = Rest {
            distance: 0.0,
            others: without(point, pivot),
            axes: conditional_axes(axes, &path, pivot),
            is_peak: true,
        };
        let reach = (2.0 * drop).sqrt();
        [-1.0, 1.0].map(|side| {
            let mut solved = vec![start.clone()];
            // The root of twice the drop is nearly a straight line in the distance.
            let excess = |distance: f64| {
                let best = self.best_at(side * distance, &likelihood_at, &without(&path, pivot), &mut solved, 5);
                (2.0 * (value - best)).clamp(0.0, 1e4).sqrt() - reach
            };
            let Some(distance) = crossing(excess, reach) else { return End::Lost };
            let end = estimate + side * distance * error;
            if solved.last().is_some_and(|rest| rest.is_peak) { End::Proven(end) } else { End::Reached(end) }
        })
    }

    /// The best likelihood at a distance, climbing from the nearest one solved; by way of the middle if it is too far.
    fn best_at(
        &self,
        distance: f64,
        likelihood: &dyn Fn(f64, &[f64]) -> f64,
        path: &[f64],
        solved: &mut Vec<Rest>,
        halvings: u32,
    ) -> f64 {
        let gap = |rest: &Rest| (rest.distance - distance).abs();
        let nearest = solved.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(&solved[0]).clone();
        let f = |others: &[f64]| {
            Some(likelihood(distance, others)).filter(|value| !value.is_nan()).unwrap_or(f64::NEG_INFINITY)
        };
        let starts = [plus(&nearest.others, distance - nearest.distance, path), nearest.others.clone()]
            .map(|start| (f(&start), start));
        let (value, start) = if starts[0].0 >= starts[1].0 { &starts[0] } else { &starts[1] };
        if *value < self.maximum.value - 30.0 && halvings > 0 && !start.is_empty() {
            let middle = self.best_at(0.5 * (distance + nearest.distance), likelihood, path, solved, halvings - 1);
            // Well outside the interval already, so there is no need to go on.
            return if middle < self.maximum.value - 15.0 {
                middle
            } else {
                self.best_at(distance, likelihood, path, solved, halvings - 1)
            };
        }
        let mut best = maximise(f, start, nearest.axes.clone(), 3e-3);
        for _ in 0..RESTARTS {
            if best.is_peak {
                break;
            }
            let again = maximise(f, &best.point, unit_axes(start.len(), 0.1), 3e-3);
            if again.value <= best.value + 1e-4 {
                break;
            }
            best = again;
        }
        if best.value.is_finite() {
            solved.push(Rest {
                distance,
                others: best.point,
                axes: if best.is_peak { best.axes } else { nearest.axes },
                is_peak: best.is_peak,
            });
        }
        best.value
    }
}

/// The distance at which `excess` passes zero; it is `-reach` at the maximum, and rises by about one a unit.
/// A jump across zero is a failed step, and no crossing.
fn crossing(mut excess: impl FnMut(f64) -> f64, reach: f64) -> Option<f64> {
    let mut inner = (0.0, -reach);
    let mut outer = (reach, excess(reach));
    while outer.1 < -1e-6 {
        let further = outer.0 * (1.01 * reach / (outer.1 + reach)).min(2.5);
        if further > FARTHEST {
            return None;
        }
        inner = outer;
        outer = (further, excess(further));
    }
    let mut search = Bracket::new(inner, outer, 1e-7);
    let mut last = outer;
    while !search.is_done() && last.1.abs() > 1e-6 {
        // This near, a secant gives the end without another climb.
        if last.1.abs() < 1e-3 {
            return Some(last.0 - last.1 * (outer.0 - inner.0) / (outer.1 - inner.1));
        }
        last = (search.next(), excess(search.next()));
        if last.1 < 0.0 {
            inner = last;
        } else {
            outer = last;
        }
        search.update(last.1);
    }
    (last.1.abs() < 1e-2).then_some(last.0)
}

/// The axes of the other coordinates once the quantity is fixed.
fn conditional_axes(axes: &Matrix, path: &[f64], pivot: usize) -> Matrix {
    let (axes, path): (Matrix, _) = (axes.iter().map(|axis| without(axis, pivot)).collect(), without(path, pivot));
    let entry = |i: usize, j: usize| axes.iter().map(|axis| axis[i] * axis[j]).sum::<f64>() - path[i] * path[j];
    let pairs = symmetric_eigen((0..path.len()).map(|i| (0..path.len()).map(|j| entry(i, j)).collect()).collect());
    match pairs.iter().all(|(variance, _)| *variance > 0.0) {
        true => pairs.iter().map(|(variance, axis)| scaled(axis, variance.sqrt())).collect(),
        false => unit_axes(path.len(), 0.01),
    }
}

/// Moves one coordinate to a zero of `gap` by damped secants; to NaN if it finds none.
fn solve_for(point: &mut [f64], index: usize, gap: impl Fn(&[f64]) -> f64, tolerance: f64) {
    let mut last = (point[index], gap(point));
    let mut step = 1e-3;
    for _ in 0..80 {
        point[index] = last.0 + step;
        let here = gap(point);
        if here.abs() <= tolerance || step.abs() < 1e-13 && here.abs() < 1e4 * tolerance {
            return;
        } else if !here.is_finite() || here == last.1 {
            step *= -0.5;
        } else {
            let limit = 2.0 + last.0.abs();
            (step, last) = ((-here * step / (here - last.1)).clamp(-limit, limit), (point[index], here));
        }
        if !step.is_finite() {
            break;
        }
    }
    point[index] = f64::NAN;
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
