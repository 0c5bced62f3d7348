//! The beam as a node of the graph.

use std::f64::consts::PI;

use super::beam::{Beam, Mesh, Solution};
use crate::formula::Opaque;
use crate::numeric::linear::dot;
use crate::numeric::math::{brief, square};

/// The bore, wall, modulus, span, pipe length, joint stiffness and line load. The subgrade moduli, the changes of
/// soil, the point loads and their positions follow.
const SCALARS: usize = 7;

/// From a solution and its span to the outputs.
type Reader<'a> = Box<dyn Fn(&Solution, f64) -> Vec<f64> + 'a>;

#[derive(Clone)]
pub enum Wanted {
    /// The size of the largest moment.
    Worst,
    /// The deflections at these shares of the span, the moments, the shears, then so many joints' rotations.
    Curves(Vec<f64>, usize),
}

#[derive(Clone)]
pub struct Span {
    pub name: String,
    pub zones: usize,
    /// Which arguments vary.
    pub random: Vec<bool>,
    pub wanted: Wanted,
}

impl Span {
    pub fn beam(&self, arguments: &[f64]) -> Beam {
        let (scalars, lists) = arguments.split_at(SCALARS);
        let [bore, wall, modulus, span, pipe_length, joint_stiffness, line_load] = std::array::from_fn(|k| scalars[k]);
        let (moduli, rest) = lists.split_at(self.zones);
        let (changes, rest) = rest.split_at(self.zones - 1);
        let (loads, positions) = rest.split_at(rest.len() / 2);
        let diameter = bore + 2.0 * wall;
        Beam {
            rigidity: modulus * PI * (square(square(diameter)) - square(square(bore))) / 64.0,
            span,
            pipe_length,
            joint_stiffness,
            line_load,
            springs: moduli.iter().map(|modulus| modulus * diameter).collect(),
            changes: changes.into(),
            loads: loads.into(),
            load_positions: positions.into(),
        }
    }

    /// The mesh; or the key at fault, what is wrong, and the remedy.
    pub fn mesh(beam: &Beam) -> Result<Mesh, (&'static str, String, &'static str)> {
        if let Some(index) = beam.changes.windows(2).position(|pair| pair[1] < pair[0]) {
            let message = format!("change of soil number {} comes before the one listed ahead of it", index + 2);
            Err(("soil_changes", message, "list the zones in order from the first manhole"))
        } else if let Some(position) = beam.load_positions.iter().find(|x| !(0.0..=beam.span).contains(*x)) {
            let message = format!("a load at {} m is off the span of {} m", brief(*position), brief(beam.span));
            Err(("load_positions", message, "positions are in metres from the first manhole"))
        } else if let Some(position) = beam.loose_hinge() {
            let message = format!(
                "the span is a mechanism: the hinge at {} m joins two pipes that both lie over a void",
                brief(position)
            );
            Err(("subgrade_modulus", message, "shorten the void, lengthen the pipes, or give a `joint_stiffness`"))
        } else {
            Mesh::new(beam).map_err(|cause| ("subgrade_modulus", format!("the span {cause}"), "check the units"))
        }
    }

    /// Reads the outputs from `central`, or from a beam near it at the same spots.
    fn reader(&self, central: &Solution, span: f64) -> Reader<'_> {
        let Wanted::Curves(stations, joints) = &self.wanted else {
            let spot = central.worst_spot();
            let sign = central.at(spot)[2].signum();
            return Box::new(move |solution, _| vec![sign * solution.at(spot)[2]]);
        };
        let elements: Vec<usize> = stations.iter().map(|share| central.element_at(share * span)).collect();
        Box::new(move |solution, span| {
            let state = |(element, share): (&usize, &f64)| solution.at(solution.spot(*element, share * span));
            let states: Vec<_> = elements.iter().zip(stations).map(state).collect();
            let curves = [0, 2, 3].into_iter().flat_map(|part| states.iter().map(move |state| state[part]));
            curves.chain(solution.joint_rotations().chain(std::iter::repeat(0.0)).take(*joints)).collect()
        })
    }
}

impl Opaque for Span {
    fn outputs(&self) -> usize {
        if let Wanted::Curves(stations, joints) = &self.wanted { 3 * stations.len() + joints } else { 1 }
    }

    fn cost(&self) -> usize {
        30_000 + 1000 * self.zones
    }

    fn resolution(&self) -> f64 {
        1e-4
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let beam = self.beam(arguments);
        let Some(mesh) = arguments.iter().all(|x| !x.is_nan()).then(|| Self::mesh(&beam).ok()).flatten() else {
            return outputs.fill(f64::NAN);
        };
        let solution = mesh.solve(&beam);
        outputs.copy_from_slice(&self.reader(&solution, beam.span)(&solution, beam.span));
    }

    /// Central differences of the equations on the same mesh, solved with the same factors.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let beam = self.beam(arguments);
        let Some(mesh) = outputs[0].is_finite().then(|| Self::mesh(&beam).ok()).flatten() else {
            return slopes.fill(f64::NAN);
        };
        let central = mesh.solve(&beam);
        let read = self.reader(&central, beam.span);
        for index in (0..arguments.len()).filter(|index| self.random[*index]) {
            let step = 1e-5 * arguments[index].abs().max(if index < 2 { 0.0 } else { 0.1 });
            let [below, above] = [-step, step].map(|step| {
                let mut moved = arguments.to_vec();
                moved[index] += step;
                let beam = self.beam(&moved);
                dot(weights, &read(&central.nearby(&beam), beam.span))
            });
            slopes[index] = (above - below) / (2.0 * step);
        }
    }

    fn explain(&self, arguments: &[f64]) -> String {
        let cause = Self::mesh(&self.beam(arguments)).err().map_or("the numbers overflow".into(), |fault| fault.1);
        format!("in `{}`, {cause}", self.name)
    }
}
