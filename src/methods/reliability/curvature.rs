//! Principal curvatures of the surface g = 0 at a design point, from differences of exact gradients.

use super::search::{Metered, Probe};
use crate::numeric::linear::{Matrix, add_to, dot, plus, scaled, symmetric_eigen};

/// An orthonormal basis of the plane across `normal`: the other columns of a Householder reflection.
fn tangent_basis(normal: &[f64]) -> Matrix {
    let mut mirror = normal.to_vec();
    mirror[0] += 1f64.copysign(normal[0]);
    let scale = -2.0 / dot(&mirror, &mirror);
    let column = |axis: usize| {
        let mut column = scaled(&mirror, scale * mirror[axis]);
        column[axis] += 1.0;
        column
    };
    (1..normal.len()).map(column).collect()
}

/// Each curvature with its direction, in rising order. A positive one bends the surface towards the failing side,
/// and so lowers the probability. `None` if g is not smooth there.
pub fn principal_curvatures(margin: &Metered, point: &Probe) -> Option<Vec<(f64, Vec<f64>)>> {
    let step = margin.resolution.max(point.step).max(1e-6);
    let basis = tangent_basis(&point.normal);
    let row = |direction: &Vec<f64>| -> Option<Vec<f64>> {
        let moved = margin.probe(plus(&point.u, step, direction)).1?;
        Some(basis.iter().map(|other| dot(other, &moved.normal) / step).collect())
    };
    let rows: Matrix = basis.iter().map(row).collect::<Option<_>>()?;
    let symmetric =
        (0..rows.len()).map(|i| (0..rows.len()).map(|j| 0.5 * (rows[i][j] + rows[j][i])).collect()).collect();
    let in_space = |(curvature, vector): (f64, Vec<f64>)| {
        let mut direction = vec![0.0; point.u.len()];
        vector.iter().zip(&basis).for_each(|(share, axis)| add_to(&mut direction, *share, axis));
        // Rounding over the step leaves about this much on a flat surface.
        (if curvature.abs() < 1e-8 { 0.0 } else { curvature }, direction)
    };
    Some(symmetric_eigen(symmetric).into_iter().map(in_space).collect())
}
