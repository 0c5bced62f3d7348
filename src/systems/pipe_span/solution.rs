//! A solved beam: its state anywhere along it, and where its moment is largest.

use super::beam::{Beam, DEFLECTION, Event, MOMENT, SHEAR, SLOPE, State};
use super::mesh::{Element, Mesh};
use crate::numeric::roots::root;

/// A position within this share of the span beyond a node is on that node.
const ON_THE_NODE: f64 = 1e-12;
/// The shares of each element at which the search for the largest moment starts.
const SAMPLED_SHARES: [f64; 4] = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0];
/// A peak between two samples is sought if one of them has more than this share of the largest moment sampled.
const RIVAL_SHARE: f64 = 0.5;
/// On the position of a peak, as a share of its element.
const PEAK_TOLERANCE: f64 = 1e-10;

/// A cross-section: an element, and a share of its length.
#[derive(Clone, Copy)]
pub struct Section {
    element: usize,
    share: f64,
}

/// A section with its state.
#[derive(Clone, Copy)]
struct Sample {
    section: Section,
    state: State,
}

impl Sample {
    fn moment_size(&self) -> f64 {
        self.state[MOMENT].abs()
    }
}

/// A beam with the state at the start of each element.
pub struct Solution<'a> {
    beam: &'a Beam,
    mesh: &'a Mesh,
    states: Vec<f64>,
}

impl<'a> Solution<'a> {
    /// Of the beam that the mesh was made for.
    pub fn new(mesh: &'a Mesh, beam: &'a Beam) -> Self {
        Self::refined(mesh, beam, vec![0.0; 4 * mesh.elements.len()])
    }

    /// Of a beam that differs slightly, on the same mesh.
    pub fn nearby(&self, beam: &'a Beam) -> Self {
        Self::refined(self.mesh, beam, self.states.clone())
    }

    fn refined(mesh: &'a Mesh, beam: &'a Beam, mut states: Vec<f64>) -> Self {
        mesh.refine(beam, &mut states);
        Self { beam, mesh, states }
    }

    /// In metres.
    pub fn span(&self) -> f64 {
        self.beam.span
    }

    /// Deflection, slope, moment and shear, in SI units.
    pub fn at(&self, section: Section) -> State {
        let element = &self.mesh.elements[section.element];
        let unit = self.mesh.unit;
        let rigidity = self.beam.rigidity;
        let [from, to] = element.ends(self.beam);
        let start = std::array::from_fn(|k| self.states[4 * section.element + k]);
        let [w, slope, moment, shear] = self.beam.carried(start, element.zone, section.share * (to - from), unit, true);
        [w, slope / unit, moment * rigidity / (unit * unit), shear * rigidity / (unit * unit * unit)]
    }

    pub fn deflection(&self, position: f64) -> f64 {
        self.at(self.section(self.element_at(position), position))[DEFLECTION]
    }

    /// The element that holds a position; at a node, the one before it.
    pub fn element_at(&self, position: f64) -> usize {
        let is_before = |element: &Element| element.ends(self.beam)[1] < position - ON_THE_NODE * self.beam.span;
        self.mesh.elements.partition_point(is_before).min(self.mesh.elements.len() - 1)
    }

    /// A position, as seen from this element even if it is a little outside.
    pub fn section(&self, element: usize, position: f64) -> Section {
        let [from, to] = self.mesh.elements[element].ends(self.beam);
        Section { element, share: if to == from { 0.0 } else { (position - from) / (to - from) } }
    }

    /// The turn at each joint; positive where it opens at the bottom.
    pub fn joint_rotations(&self) -> impl Iterator<Item = f64> {
        let elements = self.mesh.elements.iter().enumerate();
        let before_joints = elements.filter(|(_, element)| matches!(element.event_at_end(), Some(Event::Joint(_))));
        before_joints.map(|(element, _)| {
            let before = self.at(Section { element, share: 1.0 });
            let after = self.at(Section { element: element + 1, share: 0.0 });
            before[SLOPE] - after[SLOPE]
        })
    }

    /// Where the moment is largest: at a node, or where the shear is zero.
    pub fn worst_section(&self) -> Section {
        let sampled: Vec<[Sample; 4]> = (0..self.mesh.elements.len())
            .map(|element| SAMPLED_SHARES.map(|share| self.sample(Section { element, share })))
            .collect();
        let mut worst = Sample { section: Section { element: 0, share: 0.0 }, state: [0.0; 4] };
        for sample in sampled.iter().flatten() {
            if sample.moment_size() > worst.moment_size() {
                worst = *sample;
            }
        }
        let least_rival = RIVAL_SHARE * worst.moment_size();
        for pair in sampled.iter().flat_map(|samples| samples.windows(2)) {
            let shear_turns = pair[0].state[SHEAR] * pair[1].state[SHEAR] < 0.0;
            if !shear_turns || !pair.iter().any(|end| end.moment_size() > least_rival) {
                continue;
            }
            let Some(peak) = self.peak_between(pair[0].section, pair[1].section) else { continue };
            if peak.moment_size() > worst.moment_size() {
                worst = peak;
            }
        }
        worst.section
    }

    fn sample(&self, section: Section) -> Sample {
        Sample { section, state: self.at(section) }
    }

    /// Where the shear is zero between two sections of one element.
    fn peak_between(&self, from: Section, to: Section) -> Option<Sample> {
        let shear = |share| self.at(Section { share, ..from })[SHEAR];
        let share = root(shear, from.share, to.share, PEAK_TOLERANCE)?;
        Some(self.sample(Section { share, ..from }))
    }
}
