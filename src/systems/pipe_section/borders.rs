//! The condensed zones of a section, with one numbering for the displacements on all their borders.

use std::collections::BTreeMap;

use super::condense::{Dissection, LOADS, Part, RESPONSES};
use super::layout::Layout;
use super::mesh::ZONES;
use crate::numeric::symmetric::Symmetric;

/// A zone as its borders feel it, for a modulus of one.
pub struct Condensed {
    /// Of its displacements, among those of all the borders.
    pub places: Vec<usize>,
    pub stiffness: Symmetric,
    /// The forces on those displacements for a unit of each load.
    pub forces: [Vec<f64>; LOADS],
}

/// A response, as the pipe's border gives it.
pub struct Response {
    /// Its weights on the displacements of that border.
    pub by_border: Vec<f64>,
    /// Its value for a unit weight of pipe with that border held still.
    pub held: f64,
}

/// The section, reduced to the displacements on the borders between its zones.
pub struct Borders {
    pub unknowns: usize,
    /// In the order of `ZONES`.
    pub zones: Vec<Condensed>,
    pub responses: Vec<Response>,
}

/// Numbers the borders' displacements from the pipe outward, which keeps most of the zeros between distant ones.
struct Numbering {
    /// For each displacement, the last zone that it borders.
    last_zone: BTreeMap<usize, usize>,
    /// The same as pairs of zone and displacement, sorted.
    order: Vec<(usize, usize)>,
}

impl Numbering {
    fn new(parts: &[Part], first_load: usize) -> Self {
        let mut last_zone = BTreeMap::new();
        for (zone, part) in parts.iter().enumerate() {
            for &(unknown, _) in &part.unknowns {
                if unknown < first_load {
                    last_zone.insert(unknown, zone);
                }
            }
        }
        let mut order: Vec<(usize, usize)> = last_zone.iter().map(|(unknown, zone)| (*zone, *unknown)).collect();
        order.sort_unstable();
        Self { last_zone, order }
    }

    /// `None` for a load or a response.
    fn place_of(&self, unknown: usize) -> Option<usize> {
        let zone = *self.last_zone.get(&unknown)?;
        self.order.binary_search(&(zone, unknown)).ok()
    }
}

impl Condensed {
    fn new(part: &Part, numbering: &Numbering, first_load: usize) -> Self {
        let places: Vec<usize> = part.unknowns.iter().map_while(|(unknown, _)| numbering.place_of(*unknown)).collect();
        let in_order: Vec<usize> = (0..places.len()).collect();
        let mut stiffness = Symmetric::zero(places.len());
        stiffness.add_block(&part.matrix, part.first, &in_order, 1.0);
        let forces = std::array::from_fn(|load| part.column(first_load + load, places.len()));
        Self { places, stiffness, forces }
    }
}

impl Borders {
    /// `None` if an element is too distorted to have a stiffness.
    pub fn new(layout: &Layout) -> Option<Self> {
        let dissection = Dissection::new(layout);
        let parts: Vec<Part> = ZONES.iter().map(|zone| dissection.condensed_zone(*zone)).collect::<Option<_>>()?;
        let first_load = dissection.first_load();
        let numbering = Numbering::new(&parts, first_load);
        let zones: Vec<Condensed> = parts.iter().map(|part| Condensed::new(part, &numbering, first_load)).collect();

        let pipe = &parts[0];
        let own_weight = pipe.index_of(first_load)?;
        let mut responses = Vec::with_capacity(RESPONSES);
        for response in dissection.first_response()..dissection.first_response() + RESPONSES {
            let held = -pipe.matrix.get(own_weight, pipe.index_of(response)?);
            responses.push(Response { by_border: pipe.column(response, zones[0].places.len()), held });
        }
        Some(Self { unknowns: numbering.order.len(), zones, responses })
    }
}
