//! The beam's elements, and their equations.
//!
//! The elements are mixed: each node has a deflection, a slope, a moment and a shear, and the equation's own solution
//! carries them across an element. So the result does not depend on the mesh, and a very short element is harmless.

use super::beam::{Beam, DEFLECTION, Event, MOMENT, MOST_ELEMENTS, SHEAR, SLOPE, State};
use super::{LOAD_POSITIONS, SOIL_CHANGES, SUBGRADE_MODULUS};
use crate::diagnostic::fault;
use crate::numeric::banded::Banded;
use crate::systems::inputs::Refusal;

/// The part from `shares[0]` to `shares[1]` of the way between two events.
#[derive(Clone, Copy)]
pub struct Element {
    events: [Event; 2],
    shares: [f64; 2],
    pub zone: usize,
}

impl Element {
    /// Its positions along this beam, m.
    pub fn ends(&self, beam: &Beam) -> [f64; 2] {
        let [from, to] = self.events.map(|event| beam.position(event));
        self.shares.map(|share| from + share * (to - from))
    }

    /// `None` if it ends between two events.
    pub fn event_at_end(&self) -> Option<Event> {
        (self.shares[1] == 1.0).then_some(self.events[1])
    }
}

pub struct Mesh {
    pub elements: Vec<Element>,
    /// A length that brings the entries of the matrix near one.
    pub unit: f64,
    factors: Banded<5>,
}

impl Mesh {
    /// Refuses a beam that is ill laid out, or that cannot stand.
    pub fn new(beam: &Beam) -> Result<Self, Refusal> {
        check(beam)?;
        let elements = elements(beam)?;
        let unit = beam.span / elements.len() as f64;
        let equations = Equations::new(beam, &elements, unit);
        match Banded::factorise(4 * elements.len(), &equations.entries) {
            Some(factors) => Ok(Self { elements, unit, factors }),
            None => Err(Refusal::new(SUBGRADE_MODULUS.key, fault!("span-singular"))),
        }
    }

    /// One step of iterative refinement of `states`. From zero it solves the mesh's own beam; from that solution it
    /// solves a beam that differs slightly, with an error of the second order and no new factorisation.
    pub fn refine(&self, beam: &Beam, states: &mut [f64]) {
        let Equations { entries, right: mut residual } = Equations::new(beam, &self.elements, self.unit);
        for (row, column, value) in entries {
            residual[row] -= value * states[column];
        }
        self.factors.solve(&mut residual);
        for (state, change) in states.iter_mut().zip(residual) {
            *state += change;
        }
    }
}

fn check(beam: &Beam) -> Result<(), Refusal> {
    if let Some(index) = beam.changes.windows(2).position(|pair| pair[1] < pair[0]) {
        return Err(Refusal::new(SOIL_CHANGES.key, fault!("span-changes-out-of-order", change = index + 2)));
    }
    if let Some(position) = beam.first_off_the_span(&beam.load_positions) {
        return Err(Refusal::new(
            LOAD_POSITIONS.key,
            fault!("span-load-is-off", position = position, span = beam.span),
        ));
    }
    if let Some(position) = beam.loose_hinge() {
        return Err(Refusal::new(SUBGRADE_MODULUS.key, fault!("span-loose-hinge", position = position)));
    }
    Ok(())
}

fn elements(beam: &Beam) -> Result<Vec<Element>, Refusal> {
    let mut elements = Vec::new();
    let mut zone = 0;
    for pair in beam.events().windows(2) {
        let events = [pair[0], pair[1]];
        if matches!(events[0], Event::Change(_)) {
            zone += 1;
        }
        // An element is no longer than the distance over which a disturbance dies away.
        let decay = (0.25 * beam.springs[zone] / beam.rigidity).sqrt().sqrt();
        let count = ((beam.position(events[1]) - beam.position(events[0])) * decay).ceil().max(1.0);
        if count + elements.len() as f64 > MOST_ELEMENTS {
            return Err(Refusal::new(SUBGRADE_MODULUS.key, fault!("span-too-many-elements")));
        }
        let shares = (0..count as usize).map(|k| [k as f64 / count, (k + 1) as f64 / count]);
        elements.extend(shares.map(|shares| Element { events, shares, zone }));
    }
    Ok(elements)
}

/// Two equations at each support, and four at each node between. The unknowns are the state at each element's start.
struct Equations {
    /// Row, column and value, as `Banded` takes them.
    entries: Vec<(usize, usize, f64)>,
    right: Vec<f64>,
}

impl Equations {
    fn new(beam: &Beam, elements: &[Element], unit: f64) -> Self {
        /// Five in each of four equations, and one for a joint.
        const ENTRIES_AN_ELEMENT: usize = 21;
        let mut entries = Vec::with_capacity(ENTRIES_AN_ELEMENT * elements.len());
        entries.extend([(0, DEFLECTION, 1.0), (1, MOMENT, 1.0)]);
        let mut equations = Self { entries, right: vec![0.0; 2] };
        for (index, element) in elements.iter().enumerate() {
            equations.add_element(beam, element, 4 * index, unit);
        }
        equations
    }

    /// Ties the element's unknowns, which start at `first`, to those of the next, or to the far support.
    fn add_element(&mut self, beam: &Beam, element: &Element, first: usize, unit: f64) {
        let [from, to] = element.ends(beam);
        let carry = |state, loaded| beam.carried(state, element.zone, to - from, unit, loaded);
        let columns: [State; 4] = std::array::from_fn(|k| carry(std::array::from_fn(|i| f64::from(i == k)), false));
        let mut loaded = carry([0.0; 4], true);
        let event = element.event_at_end();
        if let Some(Event::Load(load)) = event {
            loaded[SHEAR] -= beam.loads[load] * unit * unit * unit / beam.rigidity;
        }
        let next = first + 4;
        let is_last = event == Some(Event::End);
        let parts: &[usize] = if is_last { &[DEFLECTION, MOMENT] } else { &[DEFLECTION, SLOPE, MOMENT, SHEAR] };
        for &part in parts {
            let row = self.right.len();
            let mut weight = 1.0;
            if part == SLOPE && matches!(event, Some(Event::Joint(_))) {
                // The joint's stiffness times its turn is the moment; written so that it holds from zero to rigid.
                let stiffness = beam.joint_stiffness * unit / beam.rigidity;
                weight = stiffness / (1.0 + stiffness);
                self.entries.push((row, next + MOMENT, -1.0 / (1.0 + stiffness)));
            }
            self.entries.extend((0..4).map(|k| (row, first + k, weight * columns[k][part])));
            if !is_last {
                self.entries.push((row, next + part, -weight));
            }
            self.right.push(-weight * loaded[part]);
        }
    }
}
