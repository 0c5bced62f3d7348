//! Reduces each zone to its borders with the others, by nested dissection. A zone's stiffness is in proportion to its
//! modulus, so this is done once for a geometry, and a sample of the moduli then solves for the borders alone.
//!
//! Loads and responses ride along as unknowns that are never eliminated: a load's column holds its nodal forces, and a
//! response's row its weights on the displacements.

use std::f64::consts::PI;

use super::element::{self, Coordinates, Integrals, NODES, Nodal};
use super::layout::Layout;
use super::mesh::{Element, Mesh, Zone};
use crate::numeric::symmetric::Symmetric;

/// Sections every 5° from the crown to the invert.
pub const SECTIONS: usize = 37;
/// The moment at each section, the thrust at each, and the shortening of the vertical diameter.
pub const RESPONSES: usize = 2 * SECTIONS + 1;
/// The pipe's unit weight, the fill's, the surface pressure and the line load.
pub const LOADS: usize = 4;

/// A section within this share of half an element from its end is on that end.
const ON_THE_END: f64 = 1e-9;

/// A load or a response that an element has a part in.
struct Rider {
    unknown: usize,
    /// On the displacements of the element's nodes, along x and along y.
    weights: [Nodal; 2],
}

/// Elements put together. Its unknowns are in rising order, so displacements come before loads and responses.
pub struct Part {
    /// Each with the number of its elements that are in the part.
    pub unknowns: Vec<(usize, u32)>,
    /// Their block of the matrix starts at `first`.
    pub matrix: Symmetric,
    pub first: usize,
}

impl Part {
    /// Where an unknown is in the matrix, if the part has it.
    pub fn index_of(&self, unknown: usize) -> Option<usize> {
        Some(self.first + self.unknowns.iter().position(|(own, _)| *own == unknown)?)
    }

    /// The weights of a load or a response on the part's `displacements`; zeros if it has no part in it.
    pub fn column(&self, rider: usize, displacements: usize) -> Vec<f64> {
        let index = self.index_of(rider);
        (0..displacements).map(|i| index.map_or(0.0, |index| self.matrix.get(self.first + i, index))).collect()
    }
}

/// Unknowns in rising order, each with its place in a matrix.
struct Places(Vec<(usize, usize)>);

impl Places {
    fn of(&self, unknown: usize) -> usize {
        self.0[self.0.partition_point(|(known, _)| *known < unknown)].1
    }
}

/// A mesh, ready to be condensed zone by zone.
pub struct Dissection<'a> {
    layout: &'a Layout,
    mesh: Mesh,
    /// The number of elements at each node.
    uses: Vec<u32>,
}

/// The nodes of an element, each once.
fn distinct_nodes(element: &Element) -> impl Iterator<Item = usize> {
    (0..NODES).filter(|k| !element.nodes[..*k].contains(&element.nodes[*k])).map(|k| element.nodes[k])
}

impl<'a> Dissection<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let mesh = Mesh::new(&layout.dimensions, layout.refinement);
        let mut uses = vec![0; mesh.points.len()];
        for node in mesh.elements.iter().flat_map(distinct_nodes) {
            uses[node] += 1;
        }
        Self { layout, mesh, uses }
    }

    /// The displacements come before it, two for each node.
    pub fn first_load(&self) -> usize {
        2 * self.mesh.points.len()
    }

    pub fn first_response(&self) -> usize {
        self.first_load() + LOADS
    }

    /// The load with this index, which pushes each node down by its share.
    fn downward(&self, load: usize, shares: Nodal) -> Rider {
        Rider { unknown: self.first_load() + load, weights: [[0.0; NODES], shares.map(|share| -share)] }
    }

    fn riders(&self, element: &Element, coordinates: &Coordinates, areas: &Nodal) -> Vec<Rider> {
        let mut riders = Vec::new();
        match element.zone {
            Zone::Native => {}
            Zone::Pipe => riders.push(self.downward(0, *areas)),
            _ => riders.push(self.downward(1, *areas)),
        }
        if element.is_at_surface {
            let load_width = self.layout.load_width;
            let under_the_strip = element::top_lengths(coordinates, 0.5 * load_width);
            riders.push(self.downward(2, element::top_lengths(coordinates, f64::INFINITY)));
            riders.push(self.downward(3, under_the_strip.map(|length| length / load_width)));
        }
        let Some(arc) = element.arc else { return riders };
        self.add_sections(&mut riders, coordinates, arc);
        let closing =
            element.nodes.map(|node| f64::from(node == self.mesh.invert) - f64::from(node == self.mesh.crown));
        if closing != [0.0; NODES] {
            riders.push(Rider { unknown: self.first_response() + RESPONSES - 1, weights: [[0.0; NODES], closing] });
        }
        riders
    }

    /// The moment and the thrust at each section that cuts an element of the ring.
    fn add_sections(&self, riders: &mut Vec<Rider>, coordinates: &Coordinates, [from, to]: [f64; 2]) {
        let layout = self.layout;
        let middle = layout.dimensions.outer_radius() - 0.5 * layout.dimensions.wall;
        for section in 0..SECTIONS {
            let position = 2.0 * (PI * section as f64 / (SECTIONS - 1) as f64 - from) / (to - from) - 1.0;
            if position.abs() < 1.0 + ON_THE_END {
                // A section between two elements takes the mean of both.
                let is_shared = position.abs() > 1.0 - ON_THE_END && section % (SECTIONS - 1) != 0;
                let share = if is_shared { 0.5 } else { 1.0 };
                let forces = element::section_forces(coordinates, layout.pipe_poisson, middle, position);
                let [moment, thrust] = forces.map(|force| force.map(|axis| axis.map(|weight| share * weight)));
                riders.push(Rider { unknown: self.first_response() + section, weights: moment });
                riders.push(Rider { unknown: self.first_response() + SECTIONS + section, weights: thrust });
            }
        }
    }

    /// An empty matrix for these unknowns, in which those that no other element shares come first.
    fn front(&self, mut unknowns: Vec<(usize, u32)>) -> (Part, Places) {
        unknowns.sort_by_key(|(unknown, _)| *unknown);
        unknowns.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                kept.1 += later.1;
            }
            is_same
        });
        let is_inside = |(unknown, uses): &(usize, u32)| self.uses.get(unknown / 2) == Some(uses);
        let size = unknowns.len();
        let first = unknowns.iter().filter(|unknown| is_inside(unknown)).count();
        let mut next_inside = 0;
        let mut next_shared = first;
        let mut places = Vec::with_capacity(size);
        for unknown in &unknowns {
            let next = if is_inside(unknown) { &mut next_inside } else { &mut next_shared };
            places.push((unknown.0, *next));
            *next += 1;
        }
        unknowns.retain(|unknown| !is_inside(unknown));
        (Part { unknowns, matrix: Symmetric::zero(size), first }, Places(places))
    }

    fn single(&self, element: &Element) -> Part {
        let coordinates = [0, 1].map(|axis| element.nodes.map(|node| self.mesh.points[node][axis]));
        let is_ring = element.zone == Zone::Pipe;
        let poisson = if is_ring { self.layout.pipe_poisson } else { self.layout.soil_poisson };
        let integrals = Integrals::new(&coordinates, poisson, is_ring);
        let riders = self.riders(element, &coordinates, &integrals.areas);
        let free_axes = |node: usize| (0..2).filter(move |axis| !self.mesh.held[node][*axis]);
        let displacements = distinct_nodes(element).flat_map(|node| free_axes(node).map(move |axis| 2 * node + axis));
        let unknowns = displacements.chain(riders.iter().map(|rider| rider.unknown));
        let (mut part, places) = self.front(unknowns.map(|unknown| (unknown, 1)).collect());
        // Each free displacement of the element, as its node and axis, after its place in the matrix.
        let own = (0..NODES).flat_map(|k| free_axes(element.nodes[k]).map(move |axis| (k, axis)));
        let mut own: Vec<_> = own.map(|(k, axis)| (places.of(2 * element.nodes[k] + axis), (k, axis))).collect();
        own.sort_unstable();
        for (place, one) in &own {
            for (other_place, other) in &own[own.partition_point(|other| other.0 < *place)..] {
                part.matrix.add(*place, *other_place, integrals.stiffness(*one, *other));
            }
        }
        for rider in &riders {
            let rider_place = places.of(rider.unknown);
            for (place, (k, axis)) in &own {
                part.matrix.add(*place, rider_place, rider.weights[*axis][*k]);
            }
        }
        part
    }

    fn joined(&self, halves: [Part; 2]) -> Part {
        let (mut whole, places) = self.front([&halves[0].unknowns[..], &halves[1].unknowns].concat());
        for half in halves {
            let in_whole: Vec<usize> = half.unknowns.iter().map(|(unknown, _)| places.of(*unknown)).collect();
            whole.matrix.add_block(&half.matrix, half.first, &in_whole, 1.0);
        }
        whole
    }

    /// `None` if an element is too distorted to have a stiffness.
    fn condensed(&self, elements: &mut [&Element]) -> Option<Part> {
        let mut part = if let [element] = elements {
            self.single(element)
        } else {
            let cut = sort_for_bisection(elements);
            let (left, right) = elements.split_at_mut(cut);
            self.joined([self.condensed(left)?, self.condensed(right)?])
        };
        part.matrix.eliminate(part.first).then_some(part)
    }

    /// The zone with all but its borders eliminated.
    pub fn condensed_zone(&self, zone: Zone) -> Option<Part> {
        let mut elements: Vec<&Element> = self.mesh.elements.iter().filter(|element| element.zone == zone).collect();
        self.condensed(&mut elements)
    }
}

/// Sorts elements along their longer extent, and returns where to cut them in two: on a mesh line, if there is one.
fn sort_for_bisection(elements: &mut [&Element]) -> usize {
    let axis = usize::from(extent(elements, 1) > extent(elements, 0));
    elements.sort_by_key(|element| element.cell[axis]);
    let middle = elements[elements.len() / 2].cell[axis];
    let before = elements.partition_point(|element| element.cell[axis] < middle);
    if before > 0 { before } else { elements.len() / 2 }
}

/// In cells of the grid.
fn extent(elements: &[&Element], axis: usize) -> usize {
    let cells = || elements.iter().map(|element| element.cell[axis]);
    cells().max().unwrap_or(0) - cells().min().unwrap_or(0)
}
