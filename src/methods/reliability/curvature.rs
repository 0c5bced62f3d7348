//! Principal curvatures of the surface g = 0 at a design point, from differences of exact gradients.

use super::search::{Metered, Probe};
use crate::numeric::linear::{Matrix, add_to, dot, plus, scaled, symmetric_eigen};

/// Of the differences, in standard space.
const SHORTEST_STEP: f64 = 1e-6;
/// Rounding over the step leaves about this much on a flat surface.
const FLAT: f64 = 1e-8;

pub struct Principal {
    /// A positive one bends the surface towards the failing side, and so lowers the probability.
    pub curvature: f64,
    /// A unit vector along the surface.
    pub direction: Vec<f64>,
}

/// In rising order. `None` if g is not smooth there.
pub fn principal_curvatures(metered: &Metered, point: &Probe) -> Option<Vec<Principal>> {
    let basis = tangent_basis(&point.normal);
    let turning = turning_of_normal(metered, point, &basis)?;
    let mut principals = Vec::new();
    for (curvature, in_basis) in symmetric_eigen(symmetric_part(&turning)) {
        let mut direction = vec![0.0; point.u.len()];
        for (share, axis) in in_basis.iter().zip(&basis) {
            add_to(&mut direction, *share, axis);
        }
        let curvature = if curvature.abs() < FLAT { 0.0 } else { curvature };
        principals.push(Principal { curvature, direction });
    }
    Some(principals)
}

/// An orthonormal basis of the plane across `normal`: the other columns of a Householder reflection.
fn tangent_basis(normal: &[f64]) -> Matrix {
    let mut mirror = normal.to_vec();
    mirror[0] += 1f64.copysign(normal[0]);
    let scale = -2.0 / dot(&mirror, &mirror);
    let mut basis = Vec::new();
    for axis in 1..normal.len() {
        let mut column = scaled(&mirror, scale * mirror[axis]);
        column[axis] += 1.0;
        basis.push(column);
    }
    basis
}

/// Row i is the rate at which the normal turns along direction i of the basis, written in that basis.
fn turning_of_normal(metered: &Metered, point: &Probe, basis: &Matrix) -> Option<Matrix> {
    let step = metered.resolution.max(point.step).max(SHORTEST_STEP);
    let mut rows = Vec::new();
    for direction in basis {
        let moved = metered.probe(plus(&point.u, step, direction)).1?;
        rows.push(basis.iter().map(|other| dot(other, &moved.normal) / step).collect());
    }
    Some(rows)
}

fn symmetric_part(matrix: &Matrix) -> Matrix {
    let size = matrix.len();
    (0..size).map(|i| (0..size).map(|j| 0.5 * (matrix[i][j] + matrix[j][i])).collect()).collect()
}
