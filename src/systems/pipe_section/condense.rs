//! Reduces each zone to its borders with the others, by nested dissection. A zone's stiffness is in proportion to its
//! modulus, so this is done once for a geometry, and a sample of the moduli then solves for the borders alone.
//!
//! Loads and responses ride along as unknowns that are never eliminated: a load's column holds its nodal forces, and a
//! response's row its weights on the displacements.

use std::f64::consts::PI;

use super::element::{self, Corners, Integrals, NODES, Nodal};
use super::mesh::{Dimensions, Element, Mesh, ZONES, Zone};
use crate::numeric::symmetric::Symmetric;

/// Sections every 5° from the crown to the invert.
pub const SECTIONS: usize = 37;
/// The moment at each section, the thrust at each, and the shortening of the vertical diameter.
pub const RESPONSES: usize = 2 * SECTIONS + 1;
/// The pipe's unit weight, the fill's, the surface pressure and the line load.
pub const LOADS: usize = 4;

/// All that the condensed zones depend on.
pub struct Layout {
    pub dimensions: Dimensions,
    pub load_width: f64,
    pub pipe_poisson: f64,
    pub soil_poisson: f64,
    pub refinement: usize,
}

/// Elements put together. Its unknowns are in rising order, so displacements come before loads and responses.
struct Part {
    /// Each with the number of its elements that are in the part.
    unknowns: Vec<(usize, u32)>,
    /// Their block of the matrix starts at `first`.
    matrix: Symmetric,
    first: usize,
}

struct Dissection<'a> {
    layout: &'a Layout,
    mesh: Mesh,
    /// The number of elements at each node.
    uses: Vec<u32>,
}

/// The nodes of an element, each once.
fn distinct_nodes(element: &Element) -> impl Iterator<Item = usize> {
    (0..NODES).filter(|k| !element.nodes[..*k].contains(&element.nodes[*k])).map(|k| element.nodes[k])
}

impl Dissection<'_> {
    fn first_load(&self) -> usize {
        2 * self.mesh.points.len()
    }

    /// The loads and responses that an element has a part in, with their weights along x and y.
    fn riders(&self, element: &Element, corners: &Corners, areas: &Nodal) -> Vec<(usize, [Nodal; 2])> {
        let layout = self.layout;
        let mut riders = Vec::new();
        let mut load = |index: usize, shares: Nodal| {
            riders.push((self.first_load() + index, [[0.0; NODES], shares.map(|share| -share)]))
        };
        if element.zone != Zone::Native {
            load(usize::from(element.zone != Zone::Pipe), *areas);
        }
        if element.is_at_surface {
            load(2, element::top_lengths(corners, f64::INFINITY));
            load(3, element::top_lengths(corners, 0.5 * layout.load_width).map(|length| length / layout.load_width));
        }
        let Some([from, to]) = element.arc else { return riders };
        let responses = self.first_load() + LOADS;
        let middle = layout.dimensions.outer_radius() - 0.5 * layout.dimensions.wall;
        for section in 0..SECTIONS {
            let position = 2.0 * (PI * section as f64 / (SECTIONS - 1) as f64 - from) / (to - from) - 1.0;
            if position.abs() < 1.0 + 1e-9 {
                // A section between two elements takes the mean of both.
                let share = if position.abs() > 1.0 - 1e-9 && section % (SECTIONS - 1) != 0 { 0.5 } else { 1.0 };
                let forces = element::section_forces(corners, layout.pipe_poisson, middle, position);
                let shared = forces.map(|force| force.map(|axis| axis.map(|weight| share * weight)));
                riders.extend([responses + section, responses + SECTIONS + section].into_iter().zip(shared));
            }
        }
        let closing =
            element.nodes.map(|node| f64::from(node == self.mesh.invert) - f64::from(node == self.mesh.crown));
        riders.extend((closing != [0.0; NODES]).then_some((responses + RESPONSES - 1, [[0.0; NODES], closing])));
        riders
    }

    /// An empty matrix for these unknowns, in which those that no other element shares come first.
    fn front(&self, mut unknowns: Vec<(usize, u32)>) -> (Part, impl Fn(usize) -> usize + use<>) {
        unknowns.sort_by_key(|(unknown, _)| *unknown);
        unknowns.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 += later.1).is_some());
        let is_inside = |(unknown, uses): &(usize, u32)| self.uses.get(unknown / 2) == Some(uses);
        let size = unknowns.len();
        let first = unknowns.iter().filter(|unknown| is_inside(unknown)).count();
        let mut next = [first, 0];
        let place = |unknown: &(usize, u32)| {
            let next = &mut next[usize::from(is_inside(unknown))];
            *next += 1;
            (unknown.0, *next - 1)
        };
        let places: Vec<(usize, usize)> = unknowns.iter().map(place).collect();
        unknowns.retain(|unknown| !is_inside(unknown));
        let place_of = move |unknown: usize| places[places.partition_point(|known| known.0 < unknown)].1;
        (Part { unknowns, matrix: Symmetric::zero(size), first }, place_of)
    }

    fn single(&self, element: &Element) -> Part {
        let corners = [0, 1].map(|axis| element.nodes.map(|node| self.mesh.points[node][axis]));
        let is_ring = element.zone == Zone::Pipe;
        let integrals = Integrals::new(
            &corners,
            if is_ring { self.layout.pipe_poisson } else { self.layout.soil_poisson },
            is_ring,
        );
        let riders = self.riders(element, &corners, &integrals.areas);
        let free_axes = |node: usize| (0..2).filter(move |axis| !self.mesh.held[node][*axis]);
        let displacements = distinct_nodes(element).flat_map(|node| free_axes(node).map(move |axis| 2 * node + axis));
        let unknowns = displacements.chain(riders.iter().map(|rider| rider.0));
        let (mut part, place_of) = self.front(unknowns.map(|unknown| (unknown, 1)).collect());
        let own = (0..NODES).flat_map(|k| free_axes(element.nodes[k]).map(move |axis| (k, axis)));
        let mut own: Vec<_> = own.map(|(k, axis)| (place_of(2 * element.nodes[k] + axis), (k, axis))).collect();
        own.sort_unstable();
        for (place, one) in &own {
            for (other_place, other) in &own[own.partition_point(|other| other.0 < *place)..] {
                part.matrix.add(*place, *other_place, integrals.stiffness(*one, *other));
            }
        }
        for (place, weights) in riders.iter().map(|(rider, weights)| (place_of(*rider), weights)) {
            own.iter().for_each(|(own_place, (k, axis))| part.matrix.add(*own_place, place, weights[*axis][*k]));
        }
        part
    }

    /// `None` if an element is too distorted to have a stiffness.
    fn condensed(&self, elements: &mut [&Element]) -> Option<Part> {
        let mut part = if let [element] = elements {
            self.single(element)
        } else {
            let extent = |axis: usize| {
                let cells = || elements.iter().map(|element| element.cell[axis]);
                cells().max().unwrap_or(0) - cells().min().unwrap_or(0)
            };
            let axis = usize::from(extent(1) > extent(0));
            elements.sort_by_key(|element| element.cell[axis]);
            let middle = elements[elements.len() / 2].cell[axis];
            let before = elements.partition_point(|element| element.cell[axis] < middle);
            let (left, right) = elements.split_at_mut(if before > 0 { before } else { elements.len() / 2 });
            let halves = [self.condensed(left)?, self.condensed(right)?];
            let (mut whole, place_of) = self.front([&halves[0].unknowns[..], &halves[1].unknowns].concat());
            for half in halves {
                let places: Vec<usize> = half.unknowns.iter().map(|(unknown, _)| place_of(*unknown)).collect();
                whole.matrix.add_block(&half.matrix, half.first, &places, 1.0);
            }
            whole
        };
        part.matrix.eliminate(part.first).then_some(part)
    }
}

/// A zone as its borders feel it, for a modulus of one.
pub struct Condensed {
    /// Of its displacements, among those of all the borders.
    pub places: Vec<usize>,
    pub stiffness: Symmetric,
    /// The forces on those displacements for a unit of each load.
    pub forces: [Vec<f64>; LOADS],
}

pub struct Borders {
    pub unknowns: usize,
    /// In the order of `ZONES`.
    pub zones: Vec<Condensed>,
    /// For each response: its weights on the pipe's border, and its value for a unit weight of pipe with that border
    /// held still.
    pub responses: Vec<(Vec<f64>, f64)>,
}

impl Borders {
    pub fn new(layout: &Layout) -> Option<Self> {
        let mesh = Mesh::new(&layout.dimensions, layout.refinement);
        let mut uses = vec![0; mesh.points.len()];
        mesh.elements.iter().flat_map(distinct_nodes).for_each(|node| uses[node] += 1);
        let dissection = Dissection { layout, mesh, uses };
        let first_load = dissection.first_load();
        let of_zone = |zone: &Zone| {
            dissection.condensed(
                &mut dissection.mesh.elements.iter().filter(|element| element.zone == *zone).collect::<Vec<_>>(),
            )
        };
        let parts: Vec<Part> = ZONES.iter().map(of_zone).collect::<Option<_>>()?;

        // Borders are numbered from the pipe outward, which keeps most of the zeros between distant ones.
        let mut last_zone = std::collections::BTreeMap::new();
        for (zone, part) in parts.iter().enumerate() {
            last_zone
                .extend(part.unknowns.iter().filter(|unknown| unknown.0 < first_load).map(|unknown| (unknown.0, zone)));
        }
        let mut order: Vec<(usize, usize)> = last_zone.iter().map(|(unknown, zone)| (*zone, *unknown)).collect();
        order.sort_unstable();

        let mut zones = Vec::new();
        let mut responses = Vec::new();
        for Part { unknowns, matrix, first } in &parts {
            let own = unknowns
                .iter()
                .map_while(|(unknown, _)| order.binary_search(&(*last_zone.get(unknown)?, *unknown)).ok());
            let places: Vec<usize> = own.collect();
            let index_of =
                |rider: usize| Some(first + unknowns.iter().position(|unknown| unknown.0 == first_load + rider)?);
            let column = |rider: usize| {
                let index = index_of(rider);
                (0..places.len()).map(|i| index.map_or(0.0, |index| matrix.get(first + i, index))).collect::<Vec<f64>>()
            };
            for rider in (LOADS..LOADS + RESPONSES).filter(|_| zones.is_empty()) {
                responses.push((column(rider), -matrix.get(index_of(0)?, index_of(rider)?)));
            }
            let mut stiffness = Symmetric::zero(places.len());
            stiffness.add_block(matrix, *first, &(0..places.len()).collect::<Vec<_>>(), 1.0);
            zones.push(Condensed { forces: std::array::from_fn(column), places, stiffness });
        }
        Some(Self { unknowns: order.len(), zones, responses })
    }
}
