//! Random fields along a line.

use crate::formula::Expr;
use crate::numeric::math::{exp, expm1};
use crate::numeric::sorting;

/// Normals along a line with correlation exp(-distance / length). In order of position they are a Markov chain,
/// so a field of n elements costs n steps and no matrix.
#[derive(Clone, PartialEq)]
pub struct Field {
    /// In order of position.
    stations: Vec<Station>,
}

#[derive(Clone, Copy, PartialEq)]
struct Station {
    element: usize,
    /// The distance from the station before, in correlation lengths; infinite for the first.
    gap: f64,
}

impl Field {
    pub fn new(positions: &[f64], correlation_length: f64) -> Self {
        let mut stations = Vec::with_capacity(positions.len());
        let mut before = f64::NEG_INFINITY;
        for element in sorting::order(positions.len(), &|a, b| positions[a].total_cmp(&positions[b])) {
            let gap = (positions[element] - before) / correlation_length;
            stations.push(Station { element, gap });
            before = positions[element];
        }
        Self { stations }
    }

    pub fn len(&self) -> usize {
        self.stations.len()
    }

    /// Turns independent normals u into the field's: z = r z_before + sqrt(1 - r²) u, with r = exp(-gap).
    pub(super) fn correlate(&self, normals: &mut [Expr]) {
        for neighbours in self.stations.windows(2) {
            let before = neighbours[0].element;
            let Station { element, gap } = neighbours[1];
            normals[element] = exp(-gap) * normals[before] + (-expm1(-2.0 * gap)).sqrt() * normals[element];
        }
    }

    /// The sum over i and j of x_i y_j r_ij^power, where r_ij = exp(-distance), in one pass.
    pub(super) fn weighted_sum(&self, power: usize, x: &[f64], y: &[f64]) -> f64 {
        let mut total = 0.0;
        let mut x_behind = 0.0;
        let mut y_behind = 0.0;
        for &Station { element: i, gap } in &self.stations {
            let decay = exp(-gap * power as f64);
            x_behind *= decay;
            y_behind *= decay;
            total += x[i] * y[i] + x[i] * y_behind + y[i] * x_behind;
            x_behind += x[i];
            y_behind += y[i];
        }
        total
    }
}
