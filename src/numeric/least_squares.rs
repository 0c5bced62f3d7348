//! Non-linear least squares, for a few coordinates of order one.

use super::linear::{Matrix, dot, identity, plus, symmetric_eigen};

const MOST_STEPS: usize = 200;
const MOST_HALVINGS: u32 = 30;
const DIFFERENCE_STEP: f64 = 1e-5;
/// The residuals say nothing of a direction with a smaller eigenvalue, so no step is taken along it.
const LEAST_EIGENVALUE: f64 = 1e-24;
/// A step may raise the sum of squares by this share, which is rounding.
const ROUNDING: f64 = 1e-13;
/// The search ends after a step whose squared length is under this.
const LAST_STEP_SQUARED: f64 = 1e-22;

type Residuals<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

/// Lowers the sum of the squared `residuals` from `point`, by Gauss-Newton steps that are halved until they help.
pub fn gauss_newton(residuals: Residuals, mut point: Vec<f64>) -> Vec<f64> {
    for _ in 0..MOST_STEPS {
        let here = residuals(&point);
        let step = linear_step(&jacobian_columns(residuals, &point), &here);
        let limit = dot(&here, &here) * (1.0 + ROUNDING);
        let mut trials = (0..MOST_HALVINGS).map(|halvings| plus(&point, 1.0 / f64::from(1 << halvings), &step));
        let Some(next) = trials.find(|trial| sum_of_squares(&residuals(trial)) <= limit) else { break };
        point = next;
        if dot(&step, &step) < LAST_STEP_SQUARED {
            break;
        }
    }
    point
}

fn sum_of_squares(residuals: &[f64]) -> f64 {
    residuals.iter().map(|residual| residual * residual).sum()
}

/// The slopes of the residuals by each coordinate, by central differences.
fn jacobian_columns(residuals: Residuals, point: &[f64]) -> Matrix {
    let mut columns = Vec::new();
    for axis in identity(point.len()) {
        let above = residuals(&plus(point, DIFFERENCE_STEP, &axis));
        let below = residuals(&plus(point, -DIFFERENCE_STEP, &axis));
        columns.push(above.iter().zip(below).map(|(above, below)| (above - below) / (2.0 * DIFFERENCE_STEP)).collect());
    }
    columns
}

/// Solves the normal equations J'J step = -J' residuals, along the eigenvectors of J'J.
fn linear_step(columns: &Matrix, residuals: &[f64]) -> Vec<f64> {
    let gradient: Vec<f64> = columns.iter().map(|column| dot(column, residuals)).collect();
    let normal_matrix = columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let mut step = vec![0.0; columns.len()];
    for (eigenvalue, axis) in symmetric_eigen(normal_matrix) {
        if eigenvalue > LEAST_EIGENVALUE {
            step = plus(&step, -dot(&axis, &gradient) / eigenvalue, &axis);
        }
    }
    step
}
