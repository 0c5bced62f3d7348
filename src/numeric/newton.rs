//! Maximises a log-likelihood by Newton's method, on differences unless derivatives are given.
//!
//! The differences are taken along the axes of the last curvature found, each one standard error long. So the step
//! suits every direction, however the parameters are scaled or correlated.

use std::ops::Range;

use super::linear::{Matrix, add_to, dot, norm, plus, scaled, symmetric_eigen};

/// An axis stops growing at this length; the function is then flat along it.
const FLAT: f64 = 300.0;
/// An axis grows by at most this factor in one step.
const MOST_STRETCH: f64 = 10.0;
/// The axes shrink by this factor when the function is not finite all round.
const RETREAT: f64 = 0.1;
/// The curvature along an axis of one standard error is 1. Within this range the axes are taken as right.
const ROUND_CURVATURES: Range<f64> = 0.5..2.0;
const MOST_STEPS: usize = 120;
/// In coordinates, which are of order one.
const LONGEST_STEP: f64 = 3.0;
/// A climb that goes farther than this from its start is given up.
const FARTHEST: f64 = 60.0;
/// A step is tried at this many lengths, each half the last.
const MOST_TRIALS: u32 = 24;
/// A step that gains no more than this is idle, and a climb ends after too many of those in a row.
const LEAST_GAIN: f64 = 1e-9;
const MOST_IDLE_STEPS: usize = 8;
/// A step that finds nothing better, and is under this many standard errors, ends the climb.
const NEGLIGIBLE_STEP: f64 = 0.02;

type Objective<'a> = &'a dyn Fn(&[f64]) -> f64;

/// Where a climb ended.
#[derive(Clone)]
pub struct Maximum {
    pub point: Vec<f64>,
    pub value: f64,
    /// Independent directions of one standard error each: the covariance is the sum of their outer products.
    pub axes: Matrix,
    /// Whether it is a true maximum, curved in every direction.
    pub is_peak: bool,
}

impl Maximum {
    /// The covariance of each coordinate with the function that has these `slopes` along the axes.
    pub fn covariances(&self, slopes: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.point.len()];
        for (axis, slope) in self.axes.iter().zip(slopes) {
            add_to(&mut sum, *slope, axis);
        }
        sum
    }

    /// The change of `f` over one standard error along each axis.
    pub fn slopes(&self, f: impl Fn(&[f64]) -> f64) -> Vec<f64> {
        /// In standard errors.
        const STEP: f64 = 1e-4;
        let mut slopes = Vec::with_capacity(self.axes.len());
        for axis in &self.axes {
            let ahead = f(&plus(&self.point, STEP, axis));
            let behind = f(&plus(&self.point, -STEP, axis));
            slopes.push((ahead - behind) / (2.0 * STEP));
        }
        slopes
    }

    /// The product of `vector` with each axis.
    fn along_axes(&self, vector: &[f64]) -> Vec<f64> {
        self.axes.iter().map(|axis| dot(axis, vector)).collect()
    }
}

/// By the coordinates.
pub struct Derivatives {
    pub gradient: Vec<f64>,
    pub hessian: Matrix,
}

/// An axis of that `length` along each coordinate.
pub fn unit_axes(dimension: usize, length: f64) -> Matrix {
    (0..dimension).map(|i| (0..dimension).map(|j| length * f64::from(i == j)).collect()).collect()
}

/// The function near a point, along the current axes.
struct Quadratic {
    gradient: Vec<f64>,
    /// Minus the Hessian.
    curvature: Matrix,
}

/// The changes of a function over a short step ahead and the same step behind.
struct Differences {
    ahead: f64,
    behind: f64,
    step: f64,
}

impl Differences {
    fn along(direction: &[f64], f: Objective, at: &Maximum) -> Self {
        // As short as rounding allows.
        let step = (3e-11 * at.value.abs()).sqrt().clamp(1e-3, 0.1);
        let ahead = f(&plus(&at.point, step, direction)) - at.value;
        let behind = f(&plus(&at.point, -step, direction)) - at.value;
        Self { ahead, behind, step }
    }

    fn slope(&self) -> f64 {
        (self.ahead - self.behind) / (2.0 * self.step)
    }

    fn curvature(&self) -> f64 {
        -(self.ahead + self.behind) / (self.step * self.step)
    }
}

impl Quadratic {
    /// `None` if the function is not finite all round.
    fn by_differences(f: Objective, at: &Maximum) -> Option<Self> {
        let axes = &at.axes;
        let on_axes: Vec<Differences> = axes.iter().map(|axis| Differences::along(axis, f, at)).collect();
        let mut curvature = unit_axes(axes.len(), 0.0);
        for i in 0..axes.len() {
            curvature[i][i] = on_axes[i].curvature();
            for j in 0..i {
                let diagonal = Differences::along(&plus(&axes[i], 1.0, &axes[j]), f, at);
                let mixed = 0.5 * (diagonal.curvature() - curvature[i][i] - curvature[j][j]);
                curvature[i][j] = mixed;
                curvature[j][i] = mixed;
            }
        }
        let gradient = on_axes.iter().map(Differences::slope).collect();
        curvature.iter().flatten().all(|x| x.is_finite()).then_some(Self { gradient, curvature })
    }

    /// `None` if they are not finite.
    fn from_derivatives(derivatives: &Derivatives, at: &Maximum) -> Option<Self> {
        let mut curvature = Matrix::new();
        for axis in &at.axes {
            let product: Vec<f64> = derivatives.hessian.iter().map(|row| -dot(row, axis)).collect();
            curvature.push(at.along_axes(&product));
        }
        let is_finite = curvature.iter().flatten().chain(&derivatives.gradient).all(|x| x.is_finite());
        is_finite.then(|| Self { gradient: at.along_axes(&derivatives.gradient), curvature })
    }

    fn step_from(self, at: &Maximum) -> Step {
        let mut displacement = vec![0.0; at.point.len()];
        let mut squared_length = 0.0;
        let mut axes = Matrix::new();
        let mut is_round = true;
        for (curvature, direction) in symmetric_eigen(self.curvature) {
            let axis = at.covariances(&direction);
            // Where the function curves the wrong way, the size of its curvature still sets the stride.
            let stretch = (1.0 / curvature.abs().sqrt()).min(MOST_STRETCH).min(FLAT / norm(&axis));
            let slope = stretch * dot(&self.gradient, &direction);
            is_round &= ROUND_CURVATURES.contains(&curvature);
            squared_length += slope * slope;
            add_to(&mut displacement, slope * stretch, &axis);
            axes.push(scaled(&axis, stretch));
        }
        Step { displacement, standard_errors: squared_length.sqrt(), axes, is_round }
    }
}

/// Newton's step to the top of a `Quadratic`.
struct Step {
    displacement: Vec<f64>,
    /// Its length.
    standard_errors: f64,
    /// Those of the curvature just found.
    axes: Matrix,
    /// Whether the former axes were already about right.
    is_round: bool,
}

/// Climbs from `start` until the next step is under `tolerance` standard errors. The first `axes` need only be rough.
pub fn maximise(f: impl Fn(&[f64]) -> f64, start: &[f64], axes: Matrix, tolerance: f64) -> Maximum {
    ascend(&f, &|at| Quadratic::by_differences(&f, at), start, axes, tolerance)
}

/// As `maximise`, with exact derivatives.
pub fn maximise_with(
    f: impl Fn(&[f64]) -> f64,
    derivatives: impl Fn(&[f64]) -> Derivatives,
    start: &[f64],
    axes: Matrix,
    tolerance: f64,
) -> Maximum {
    ascend(&f, &|at| Quadratic::from_derivatives(&derivatives(&at.point), at), start, axes, tolerance)
}

fn ascend(
    f: Objective,
    quadratic_at: &dyn Fn(&Maximum) -> Option<Quadratic>,
    start: &[f64],
    axes: Matrix,
    tolerance: f64,
) -> Maximum {
    let mut maximum = Maximum { point: start.to_vec(), value: f(start), axes, is_peak: start.is_empty() };
    if start.is_empty() || !maximum.value.is_finite() {
        return maximum;
    }
    let mut idle_steps = 0;
    for _ in 0..MOST_STEPS {
        let Some(quadratic) = quadratic_at(&maximum) else {
            for x in maximum.axes.iter_mut().flatten() {
                *x *= RETREAT;
            }
            idle_steps += 1;
            if idle_steps > MOST_IDLE_STEPS {
                break;
            }
            continue;
        };
        let step = quadratic.step_from(&maximum);
        maximum.axes = step.axes;
        let is_last = step.standard_errors < tolerance;
        let trials = if is_last { 1 } else { MOST_TRIALS };
        let gain = advance(f, &mut maximum, &step.displacement, trials);
        idle_steps = if gain.is_some_and(|gain| gain > LEAST_GAIN) { 0 } else { idle_steps + 1 };
        let is_stuck = gain.is_none() && step.standard_errors < NEGLIGIBLE_STEP;
        maximum.is_peak = step.is_round && (is_last || is_stuck);
        if maximum.is_peak || idle_steps > MOST_IDLE_STEPS || norm(&plus(&maximum.point, -1.0, start)) > FARTHEST {
            break;
        }
    }
    maximum
}

/// Moves to the first higher point along ever shorter shares of `displacement`, and gives the gain.
fn advance(f: Objective, maximum: &mut Maximum, displacement: &[f64], trials: u32) -> Option<f64> {
    let longest = (LONGEST_STEP / norm(displacement)).min(1.0);
    for halvings in 0..trials {
        let point = plus(&maximum.point, longest / f64::from(1 << halvings), displacement);
        let value = f(&point);
        if value > maximum.value && value.is_finite() {
            let gain = value - maximum.value;
            maximum.point = point;
            maximum.value = value;
            return Some(gain);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, exp, square};

    #[test]
    fn a_narrow_slanted_ridge_gives_its_top_and_its_covariance() {
        let f = |x: &[f64]| -0.5 * square((x[0] - x[1]) / 1e-4) - 0.5 * square(x[0] + x[1] - 4.0);
        let maximum = maximise(f, &[0.0, 0.5], unit_axes(2, 0.1), 1e-4);
        assert!(maximum.is_peak);
        assert_close(maximum.point[0], 2.0, 1e-8);
        assert_close(norm(&maximum.slopes(|x| x[0] - x[1])), 1e-4, 1e-4);
    }

    #[test]
    fn a_slope_that_only_levels_off_is_no_peak() {
        assert!(!maximise(|x| -exp(-x[0]) - x[1] * x[1], &[0.0, 1.0], unit_axes(2, 0.1), 1e-4).is_peak);
    }
}
