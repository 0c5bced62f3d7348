//! The tangent plane that stands for a margin under FORM and SORM.

use super::search::Probe;
use crate::model::Input;
use crate::numeric::linear::dot;

/// A mode's nearest design point, with the coordinates that it is written in.
pub struct Plane {
    pub inputs: Vec<Input>,
    pub probe: Probe,
    /// Whether g becomes undefined there, instead of zero.
    pub is_edge_of_domain: bool,
}

impl Plane {
    /// The cosine between two normals.
    pub fn correlation(&self, other: &Self) -> f64 {
        if self.inputs == other.inputs {
            return dot(&self.probe.normal, &other.probe.normal);
        }
        self.inputs.iter().zip(&self.probe.normal).map(|(input, ours)| ours * other.normal_along(input)).sum()
    }

    /// Zero for an input that the margin does not read. The inputs are sorted.
    fn normal_along(&self, input: &Input) -> f64 {
        self.inputs.binary_search(input).map_or(0.0, |index| self.probe.normal[index])
    }
}
