//! Maximises a log-likelihood by Newton's method, on differences unless derivatives are given.
//!
//! The differences are taken along the axes of the last curvature found, each one standard error long. So the step
//! suits every direction, however the parameters are scaled or correlated.

use super::linear::{Matrix, add_to, dot, norm, plus, scaled, symmetric_eigen};

/// An axis stops growing at this length; the function is then flat along it.
const FLAT: f64 = 300.0;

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
        self.axes.iter().zip(slopes).for_each(|(axis, slope)| add_to(&mut sum, *slope, axis));
        sum
    }

    /// The change of `f` over one standard error along each axis.
    pub fn slopes(&self, f: impl Fn(&[f64]) -> f64) -> Vec<f64> {
        self.axes
            .iter()
            .map(|axis| (f(&plus(&self.point, 1e-4, axis)) - f(&plus(&self.point, -1e-4, axis))) / 2e-4)
            .collect()
    }
}

pub struct Derivatives {
    pub gradient: Vec<f64>,
    pub hessian: Matrix,
}

pub fn unit_axes(dimension: usize, length: f64) -> Matrix {
    (0..dimension).map(|i| (0..dimension).map(|j| length * f64::from(i == j)).collect()).collect()
}

/// The gradient and minus the Hessian along `axes`; `None` if the function is not finite all round.
fn local_model(f: &impl Fn(&[f64]) -> f64, point: &[f64], value: f64, axes: &Matrix) -> Option<(Vec<f64>, Matrix)> {
    // As short as rounding allows.
    let step = (3e-11 * value.abs()).sqrt().clamp(1e-3, 0.1);
    let both = |direction: &[f64]| [step, -step].map(|length| f(&plus(point, length, direction)) - value);
    let along: Vec<[f64; 2]> = axes.iter().map(|axis| both(axis)).collect();
    let bend = |[ahead, behind]: [f64; 2]| -(ahead + behind) / (step * step);
    let mut curvature = unit_axes(axes.len(), 0.0);
    for i in 0..axes.len() {
        curvature[i][i] = bend(along[i]);
        for j in 0..i {
            let mixed = 0.5 * (bend(both(&plus(&axes[i], 1.0, &axes[j]))) - curvature[i][i] - curvature[j][j]);
            (curvature[i][j], curvature[j][i]) = (mixed, mixed);
        }
    }
    let gradient = along.iter().map(|[ahead, behind]| (ahead - behind) / (2.0 * step)).collect();
    curvature.iter().flatten().all(|x| x.is_finite()).then_some((gradient, curvature))
}

/// Climbs from `start` until the next step is under `tolerance` standard errors. The first `axes` need only be rough.
pub fn maximise(f: impl Fn(&[f64]) -> f64, start: &[f64], axes: Matrix, tolerance: f64) -> Maximum {
    ascend(&f, |at| local_model(&f, &at.point, at.value, &at.axes), start, axes, tolerance)
}

/// As `maximise`, with exact derivatives.
pub fn maximise_with(
    f: impl Fn(&[f64]) -> f64,
    derivatives: impl Fn(&[f64]) -> Derivatives,
    start: &[f64],
    axes: Matrix,
    tolerance: f64,
) -> Maximum {
    let model = |at: &Maximum| {
        let Derivatives { gradient, hessian } = derivatives(&at.point);
        let along = |vector: &[f64]| at.axes.iter().map(|axis| dot(axis, vector)).collect::<Vec<_>>();
        let bends = |axis: &Vec<f64>| along(&hessian.iter().map(|row| -dot(row, axis)).collect::<Vec<_>>());
        let curvature: Matrix = at.axes.iter().map(bends).collect();
        curvature.iter().flatten().chain(&gradient).all(|x| x.is_finite()).then(|| (along(&gradient), curvature))
    };
    ascend(&f, model, start, axes, tolerance)
}

fn ascend(
    f: &impl Fn(&[f64]) -> f64,
    model: impl Fn(&Maximum) -> Option<(Vec<f64>, Matrix)>,
    start: &[f64],
    axes: Matrix,
    tolerance: f64,
) -> Maximum {
    let mut maximum = Maximum { point: start.to_vec(), value: f(start), axes, is_peak: start.is_empty() };
    let mut idle = 0;
    for _ in 0..if maximum.value.is_finite() && !start.is_empty() { 120 } else { 0 } {
        let Some((gradient, curvature)) = model(&maximum) else {
            maximum.axes.iter_mut().flatten().for_each(|x| *x *= 0.1);
            idle += 1;
            if idle > 8 { break } else { continue }
        };
        let mut axes = Vec::new();
        let mut step = vec![0.0; start.len()];
        let mut distance = 0.0;
        let mut is_round = true;
        for (bend, direction) in symmetric_eigen(curvature) {
            let axis = maximum.covariances(&direction);
            // Where the function curves the wrong way, the size of its curvature still sets the stride.
            let stretch = (1.0 / bend.abs().sqrt()).min(10.0).min(FLAT / norm(&axis));
            let slope = stretch * dot(&gradient, &direction);
            is_round &= (0.5..2.0).contains(&bend);
            distance += slope * slope;
            add_to(&mut step, slope * stretch, &axis);
            axes.push(scaled(&axis, stretch));
        }
        maximum.axes = axes;
        let longest = (3.0 / norm(&step)).min(1.0);
        let trials = (0..24).map(|halvings| plus(&maximum.point, longest / f64::from(1 << halvings), &step));
        let is_last = distance.sqrt() < tolerance;
        let better = trials
            .take(if is_last { 1 } else { 24 })
            .map(|point| (f(&point), point))
            .find(|(value, _)| *value > maximum.value && value.is_finite());
        idle = if better.as_ref().is_some_and(|(value, _)| value - maximum.value > 1e-9) { 0 } else { idle + 1 };
        let is_stuck = better.is_none() && distance.sqrt() < 0.02;
        if let Some((value, point)) = better {
            (maximum.value, maximum.point) = (value, point);
        }
        maximum.is_peak = is_round && (is_last || is_stuck);
        if maximum.is_peak || idle > 8 || norm(&plus(&maximum.point, -1.0, start)) > 60.0 {
            break;
        }
    }
    maximum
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
