//! The beam as a node of the graph.

use std::f64::consts::PI;

use super::beam::{Beam, DEFLECTION, MOMENT, SHEAR};
use super::mesh::Mesh;
use super::solution::{Section, Solution};
use crate::formula::Opaque;
use crate::message::{Message, message};
use crate::numeric::linear::dot;
use crate::numeric::math::square;

/// The bore, wall, modulus, span, pipe length, joint stiffness and line load. The subgrade moduli, the changes of
/// soil, the point loads and their positions follow.
pub const SCALARS: usize = 7;
/// Of the central differences, as a share of each argument.
const STEP: f64 = 1e-5;
/// An argument under this, which may be zero, is moved as if it were this large; but for the bore and the wall.
const LEAST_SCALE: f64 = 0.1;

#[derive(Clone)]
pub enum Wanted {
    /// The size of the largest moment.
    Worst,
    /// The deflections at the `stations`, which are shares of the span; the moments; the shears; then the rotations
    /// of so many `joints`.
    Curves { stations: Vec<f64>, joints: usize },
}

#[derive(Clone)]
pub struct Span {
    pub name: String,
    pub zones: usize,
    /// Which arguments vary.
    pub random: Vec<bool>,
    pub wanted: Wanted,
}

/// Where the outputs are read. They are placed on one solution, and stay on the same elements for a beam near it.
enum Gauges<'a> {
    Worst { section: Section, sign: f64 },
    Curves { stations: &'a [f64], elements: Vec<usize>, joints: usize },
}

impl<'a> Gauges<'a> {
    fn new(wanted: &'a Wanted, central: &Solution) -> Self {
        match wanted {
            Wanted::Worst => {
                let section = central.worst_section();
                Self::Worst { section, sign: central.at(section)[MOMENT].signum() }
            }
            Wanted::Curves { stations, joints } => {
                let elements = stations.iter().map(|share| central.element_at(share * central.span())).collect();
                Self::Curves { stations, elements, joints: *joints }
            }
        }
    }

    fn read(&self, solution: &Solution) -> Vec<f64> {
        match self {
            Self::Worst { section, sign } => vec![sign * solution.at(*section)[MOMENT]],
            Self::Curves { stations, elements, joints } => curves(solution, stations, elements, *joints),
        }
    }
}

fn curves(solution: &Solution, stations: &[f64], elements: &[usize], joints: usize) -> Vec<f64> {
    let sections =
        elements.iter().zip(stations).map(|(element, share)| solution.section(*element, share * solution.span()));
    let states: Vec<_> = sections.map(|section| solution.at(section)).collect();
    let count = 3 * states.len() + joints;
    let mut outputs = Vec::with_capacity(count);
    for part in [DEFLECTION, MOMENT, SHEAR] {
        outputs.extend(states.iter().map(|state| state[part]));
    }
    // A sample may have more joints, or fewer, than the beam at the centre.
    outputs.extend(solution.joint_rotations().take(joints));
    outputs.resize(count, 0.0);
    outputs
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

    /// The beam with one argument moved by `step`.
    fn moved_beam(&self, arguments: &[f64], index: usize, step: f64) -> Beam {
        let mut moved = arguments.to_vec();
        moved[index] += step;
        self.beam(&moved)
    }
}

impl Opaque for Span {
    fn outputs(&self) -> usize {
        match &self.wanted {
            Wanted::Worst => 1,
            Wanted::Curves { stations, joints } => 3 * stations.len() + joints,
        }
    }

    fn cost(&self) -> usize {
        30_000 + 1000 * self.zones
    }

    fn resolution(&self) -> f64 {
        1e-4
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let beam = self.beam(arguments);
        let mesh = if arguments.iter().any(|x| x.is_nan()) { None } else { Mesh::new(&beam).ok() };
        let Some(mesh) = mesh else {
            outputs.fill(f64::NAN);
            return;
        };
        let solution = Solution::new(&mesh, &beam);
        outputs.copy_from_slice(&Gauges::new(&self.wanted, &solution).read(&solution));
    }

    /// Central differences of the equations on the same mesh, solved with the same factors.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let beam = self.beam(arguments);
        let mesh = if outputs[0].is_finite() { Mesh::new(&beam).ok() } else { None };
        let Some(mesh) = mesh else {
            slopes.fill(f64::NAN);
            return;
        };
        let central = Solution::new(&mesh, &beam);
        let gauges = Gauges::new(&self.wanted, &central);
        let weighted = |beam: &Beam| dot(weights, &gauges.read(&central.nearby(beam)));
        for index in (0..arguments.len()).filter(|index| self.random[*index]) {
            let is_bore_or_wall = index < 2;
            let step = STEP * arguments[index].abs().max(if is_bore_or_wall { 0.0 } else { LEAST_SCALE });
            let below = weighted(&self.moved_beam(arguments, index, -step));
            let above = weighted(&self.moved_beam(arguments, index, step));
            slopes[index] = (above - below) / (2.0 * step);
        }
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        let cause = match Mesh::new(&self.beam(arguments)) {
            Ok(_) => message!("span-numbers-overflow"),
            Err(refusal) => refusal.fault.message,
        };
        message!("system-undefined-because", system = &self.name, cause = cause)
    }
}
