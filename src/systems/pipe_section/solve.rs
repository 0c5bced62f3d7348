//! The section for one set of moduli: its responses to loads, and their derivatives from the same factorisation.

use std::sync::Arc;

use super::borders::{Borders, Condensed, Response};
use super::condense::{LOADS, RESPONSES};
use crate::numeric::linear::{add_to, dot};
use crate::numeric::symmetric::Symmetric;

/// The pipe's unit weight, the fill's, the surface pressure and the line load.
pub type Loads = [f64; LOADS];
/// In the order of `ZONES`, so the pipe's is first.
pub type Moduli = [f64; 6];

/// The stiffness of the borders, ready to solve for any loads.
pub struct Factorised {
    borders: Arc<Borders>,
    moduli: Moduli,
    factor: Symmetric,
}

fn on_border(zone: &Condensed, vector: &[f64]) -> Vec<f64> {
    zone.places.iter().map(|place| vector[*place]).collect()
}

impl Factorised {
    /// `None` if the moduli are so far apart that the stiffness is singular to rounding.
    pub fn new(borders: Arc<Borders>, moduli: Moduli) -> Option<Self> {
        let mut factor = Symmetric::zero(borders.unknowns);
        for (zone, modulus) in borders.zones.iter().zip(moduli) {
            factor.add_block(&zone.stiffness, 0, &zone.places, modulus);
        }
        factor.eliminate(borders.unknowns).then_some(Self { borders, moduli, factor })
    }

    fn displacements(&self, loads: &Loads) -> Vec<f64> {
        let mut vector = vec![0.0; self.borders.unknowns];
        for zone in &self.borders.zones {
            for (forces, load) in zone.forces.iter().zip(loads).filter(|(_, load)| **load != 0.0) {
                for (place, force) in zone.places.iter().zip(forces) {
                    vector[*place] += load * force;
                }
            }
        }
        self.factor.solve(&mut vector);
        vector
    }

    /// Forces grow with the pipe's modulus for a given strain; the last response, a displacement, does not.
    fn scale_of(&self, response: usize) -> f64 {
        if response + 1 < RESPONSES { self.moduli[0] } else { 1.0 }
    }

    pub fn responses(&self, loads: &Loads) -> Vec<f64> {
        let ring = on_border(&self.borders.zones[0], &self.displacements(loads));
        let mut responses = Vec::with_capacity(RESPONSES);
        for (index, Response { by_border, held }) in self.borders.responses.iter().enumerate() {
            responses.push(self.scale_of(index) * (dot(by_border, &ring) + held * loads[0] / self.moduli[0]));
        }
        responses
    }

    /// The derivatives by the moduli of the responses' sum weighted by `weights`, by the adjoint method.
    pub fn slopes(&self, loads: &Loads, weights: &[f64]) -> Moduli {
        let Borders { unknowns, zones, responses } = &*self.borders;
        let displacements = self.displacements(loads);
        let ring = on_border(&zones[0], &displacements);
        let pipe_modulus = self.moduli[0];
        // The sum's derivatives by the displacements of the pipe's border, and by its modulus with these held.
        let mut by_ring = vec![0.0; ring.len()];
        let mut direct = 0.0;
        for (index, (Response { by_border, held }, weight)) in responses.iter().zip(weights).enumerate() {
            add_to(&mut by_ring, weight * self.scale_of(index), by_border);
            let is_force = index + 1 < RESPONSES;
            let by_modulus =
                if is_force { dot(by_border, &ring) } else { -held * loads[0] / (pipe_modulus * pipe_modulus) };
            direct += weight * by_modulus;
        }
        let mut adjoint = vec![0.0; *unknowns];
        for (place, force) in zones[0].places.iter().zip(by_ring) {
            adjoint[*place] = force;
        }
        self.factor.solve(&mut adjoint);
        let mut slopes: Moduli = std::array::from_fn(|zone| -mutual_work(&zones[zone], &adjoint, &displacements));
        slopes[0] += direct;
        slopes
    }
}

/// leftᵀ K right, where K is the zone's stiffness for a modulus of one. Only its upper triangle is stored.
fn mutual_work(zone: &Condensed, left: &[f64], right: &[f64]) -> f64 {
    let left = on_border(zone, left);
    let right = on_border(zone, right);
    let by_row = (0..left.len()).map(|i| {
        let row = zone.stiffness.row(i);
        left[i] * dot(row, &right[i..]) + right[i] * dot(&row[1..], &left[i + 1..])
    });
    by_row.sum()
}
