//! The section for one set of moduli: its responses to loads, and their derivatives from the same factorisation.

use std::sync::Arc;

use super::condense::{Borders, Condensed, LOADS, RESPONSES};
use crate::numeric::linear::{add_to, dot};
use crate::numeric::symmetric::Symmetric;

pub type Loads = [f64; LOADS];
/// In the order of `ZONES`, so the pipe's is first.
pub type Moduli = [f64; 6];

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
        borders
            .zones
            .iter()
            .zip(moduli)
            .for_each(|(zone, modulus)| factor.add_block(&zone.stiffness, 0, &zone.places, modulus));
        factor.eliminate(borders.unknowns).then_some(Self { borders, moduli, factor })
    }

    fn displacements(&self, loads: &Loads) -> Vec<f64> {
        let mut vector = vec![0.0; self.borders.unknowns];
        for zone in &self.borders.zones {
            for (forces, load) in zone.forces.iter().zip(loads).filter(|(_, load)| **load != 0.0) {
                zone.places.iter().zip(forces).for_each(|(place, force)| vector[*place] += load * force);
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
        let response = |(index, (weights, held)): (usize, &(Vec<f64>, f64))| {
            self.scale_of(index) * (dot(weights, &ring) + held * loads[0] / self.moduli[0])
        };
        self.borders.responses.iter().enumerate().map(response).collect()
    }

    /// The derivatives by the moduli of the responses' sum weighted by `weights`, by the adjoint method.
    pub fn slopes(&self, loads: &Loads, weights: &[f64]) -> Moduli {
        let Borders { unknowns, zones, responses } = &*self.borders;
        let displacements = self.displacements(loads);
        let ring = on_border(&zones[0], &displacements);
        let mut pull = vec![0.0; ring.len()];
        let mut direct = 0.0;
        let pipe = self.moduli[0];
        for (index, ((by_border, held), weight)) in responses.iter().zip(weights).enumerate() {
            add_to(&mut pull, weight * self.scale_of(index), by_border);
            direct +=
                weight * if index + 1 < RESPONSES { dot(by_border, &ring) } else { -held * loads[0] / (pipe * pipe) };
        }
        let mut adjoint = vec![0.0; *unknowns];
        zones[0].places.iter().zip(pull).for_each(|(place, force)| adjoint[*place] = force);
        self.factor.solve(&mut adjoint);
        let mut slopes: Moduli = std::array::from_fn(|zone| {
            let [left, right] = [&adjoint, &displacements].map(|vector| on_border(&zones[zone], vector));
            let of_row = |i: usize| {
                let row = zones[zone].stiffness.row(i);
                left[i] * dot(row, &right[i..]) + right[i] * dot(&row[1..], &left[i + 1..])
            };
            -(0..left.len()).map(of_row).sum::<f64>()
        });
        slopes[0] += direct;
        slopes
    }
}
