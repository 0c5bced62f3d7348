//! A simply supported beam on Winkler springs, with joints: EI d⁴w/dx⁴ + k w = q.
//!
//! The elements are mixed: each node has a deflection, a slope, a moment and a shear, and the equation's own solution
//! carries them across an element. So the result does not depend on the mesh, and a very short element is harmless.

use crate::numeric::banded::Banded;
use crate::numeric::roots::root;

/// More elements than this mean a soil stiffer than any rock.
const MOST_ELEMENTS: f64 = 100_000.0;
/// A last pipe shorter than this share of the others is taken as part of the one before.
const SHORTEST_PIPE: f64 = 0.01;

/// In SI units; deflections and loads are positive downward.
pub struct Beam {
    pub rigidity: f64,
    pub span: f64,
    /// Infinite without joints.
    pub pipe_length: f64,
    pub joint_stiffness: f64,
    pub line_load: f64,
    /// N/m², one a zone.
    pub springs: Vec<f64>,
    pub changes: Vec<f64>,
    pub loads: Vec<f64>,
    pub load_positions: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Start,
    Change(usize),
    Joint(usize),
    Load(usize),
    End,
}

/// The part from `shares[0]` to `shares[1]` of the way between two events.
#[derive(Clone, Copy)]
struct Element {
    events: [Event; 2],
    shares: [f64; 2],
    zone: usize,
}

/// Deflection, slope, and the moment and shear over EI, with lengths in the mesh's unit.
type State = [f64; 4];

/// An element, and a share of its length.
pub type Job = (usize, f64);

pub struct Mesh {
    elements: Vec<Element>,
    /// A length that brings the entries of the matrix near one.
    unit: f64,
    factors: Banded<5>,
}

/// A beam with the state at the start of each element.
pub struct Solution<'a> {
    beam: &'a Beam,
    mesh: &'a Mesh,
    states: Vec<f64>,
}

impl Beam {
    pub fn joints(&self) -> impl Iterator<Item = f64> {
        let count = (self.span / self.pipe_length - SHORTEST_PIPE).clamp(0.0, MOST_ELEMENTS) as usize;
        (1..=count).map(|joint| joint as f64 * self.pipe_length)
    }

    fn position(&self, event: Event) -> f64 {
        match event {
            Event::Start => 0.0,
            Event::Change(index) => self.changes[index].clamp(0.0, self.span),
            Event::Joint(index) => (index + 1) as f64 * self.pipe_length,
            Event::Load(index) => self.load_positions[index],
            Event::End => self.span,
        }
    }

    fn ends(&self, element: &Element) -> [f64; 2] {
        let [from, to] = element.events.map(|event| self.position(event));
        element.shares.map(|share| from + share * (to - from))
    }

    /// The first hinge between two pipes that both lie wholly over a void: nothing then holds it up.
    pub fn loose_hinge(&self) -> Option<f64> {
        let ends: Vec<f64> = [0.0].into_iter().chain(self.joints()).chain([self.span]).collect();
        let bounds: Vec<f64> = [0.0].iter().chain(&self.changes).chain([&self.span]).copied().collect();
        let is_loose = |three: &&[f64]| {
            let first = bounds[1..].partition_point(|end| *end <= three[0]);
            let mut under = bounds.windows(2).zip(&self.springs).skip(first).take_while(|(zone, _)| zone[0] < three[2]);
            under.all(|(zone, spring)| {
                *spring == 0.0 || zone[1].min(three[2]) - zone[0].max(three[0]) < 1e-6 * self.span
            })
        };
        ends.windows(3).filter(|_| self.joint_stiffness == 0.0).find(is_loose).map(|three| three[1])
    }

    /// The state after `length` metres of a zone, by the power series of the solution; without the load if not `loaded`.
    fn carried(&self, state: State, zone: usize, length: f64, unit: f64, loaded: bool) -> State {
        let x = length / unit;
        let scale = unit * unit * unit * unit / self.rigidity;
        let spring = self.springs[zone] * scale;
        // The series that start with 1, x, x²/2, x³/6 and x⁴/24, each the integral of the one before.
        let mut series = [0.0; 5];
        let mut first = 1.0;
        for (order, sum) in series.iter_mut().enumerate() {
            let mut term = first;
            for power in (order..order + 28).step_by(4) {
                *sum += term;
                term *= -spring * x * x * x * x / ((power + 1) * (power + 2) * (power + 3) * (power + 4)) as f64;
            }
            first *= x / (order + 1) as f64;
        }
        let [a, b, c, d, e] = series;
        let [w, slope, moment, shear] = state;
        let load = if loaded { self.line_load * scale } else { 0.0 };
        let net = load - spring * w;
        [
            a * w + b * slope - c * moment - d * shear + e * load,
            a * slope - b * moment - c * shear + d * net,
            a * moment + b * shear - c * net + d * spring * slope,
            a * shear - b * net + c * spring * slope - d * spring * moment,
        ]
    }

    /// The entries and the right-hand side: two equations at each support, and four at each node between.
    fn equations(&self, elements: &[Element], unit: f64) -> (Vec<(usize, usize, f64)>, Vec<f64>) {
        let mut entries = Vec::with_capacity(21 * elements.len());
        let mut right = vec![0.0; 2];
        entries.extend([(0, 0, 1.0), (1, 2, 1.0)]);
        for (index, element) in elements.iter().enumerate() {
            let [from, to] = self.ends(element);
            let carry = |state, loaded| self.carried(state, element.zone, to - from, unit, loaded);
            let columns: [State; 4] = std::array::from_fn(|k| carry(std::array::from_fn(|i| f64::from(i == k)), false));
            let mut loaded = carry([0.0; 4], true);
            let next = 4 * index + 4;
            let event = if element.shares[1] == 1.0 { element.events[1] } else { Event::Start };
            if let Event::Load(load) = event {
                loaded[3] -= self.loads[load] * unit * unit * unit / self.rigidity;
            }
            for part in (0..4).step_by(if event == Event::End { 2 } else { 1 }) {
                let row = right.len();
                let mut weight = 1.0;
                if let (Event::Joint(_), 1) = (event, part) {
                    // The joint's stiffness times its turn is the moment; written so that it holds from zero to rigid.
                    let stiffness = self.joint_stiffness * unit / self.rigidity;
                    weight = stiffness / (1.0 + stiffness);
                    entries.push((row, next + 2, -1.0 / (1.0 + stiffness)));
                }
                entries.extend((0..4).map(|k| (row, 4 * index + k, weight * columns[k][part])));
                entries.extend((event != Event::End).then_some((row, next + part, -weight)));
                right.push(-weight * loaded[part]);
            }
        }
        (entries, right)
    }
}

impl Mesh {
    /// The error completes "the span".
    pub fn new(beam: &Beam) -> Result<Self, &'static str> {
        let inner = (0..beam.changes.len()).map(Event::Change).chain((0..beam.joints().count()).map(Event::Joint));
        let mut events: Vec<Event> =
            [Event::Start].into_iter().chain(inner).chain((0..beam.loads.len()).map(Event::Load)).collect();
        events.sort_by(|a, b| (beam.position(*a) + 0.0).total_cmp(&(beam.position(*b) + 0.0)));
        events.push(Event::End);
        let mut elements = Vec::new();
        let mut zone = 0;
        for pair in events.windows(2) {
            zone += usize::from(matches!(pair[0], Event::Change(_)));
            // An element is no longer than the distance over which a disturbance dies away.
            let decay = (0.25 * beam.springs[zone] / beam.rigidity).sqrt().sqrt();
            let count = ((beam.position(pair[1]) - beam.position(pair[0])) * decay).ceil().max(1.0);
            if count + elements.len() as f64 > MOST_ELEMENTS {
                return Err("needs over 100,000 elements: its soil is too stiff, or its pipes are too many");
            }
            let element =
                |k: usize| Element { events: [pair[0], pair[1]], shares: [k, k + 1].map(|k| k as f64 / count), zone };
            elements.extend((0..count as usize).map(element));
        }
        let unit = beam.span / elements.len() as f64;
        let factors = Banded::factorise(4 * elements.len(), &beam.equations(&elements, unit).0);
        Ok(Self { factors: factors.ok_or("is a mechanism: its equations are singular")?, elements, unit })
    }

    /// One step of iterative refinement from `states`. From zero it solves the mesh's own beam; from that solution it
    /// solves a beam that differs slightly, with an error of the second order and no new factorisation.
    fn refined<'a>(&'a self, beam: &'a Beam, mut states: Vec<f64>) -> Solution<'a> {
        let (entries, mut residual) = beam.equations(&self.elements, self.unit);
        entries.iter().for_each(|&(row, column, value)| residual[row] -= value * states[column]);
        self.factors.solve(&mut residual);
        states.iter_mut().zip(residual).for_each(|(state, change)| *state += change);
        Solution { beam, mesh: self, states }
    }

    pub fn solve<'a>(&'a self, beam: &'a Beam) -> Solution<'a> {
        self.refined(beam, vec![0.0; 4 * self.elements.len()])
    }
}

impl<'a> Solution<'a> {
    pub fn nearby(&self, beam: &'a Beam) -> Self {
        self.mesh.refined(beam, self.states.clone())
    }

    /// Deflection, slope, moment and shear, in SI units.
    pub fn at(&self, (index, share): Job) -> State {
        let element = &self.mesh.elements[index];
        let unit = self.mesh.unit;
        let rigidity = self.beam.rigidity;
        let [from, to] = self.beam.ends(element);
        let start = std::array::from_fn(|k| self.states[4 * index + k]);
        let [w, slope, moment, shear] = self.beam.carried(start, element.zone, share * (to - from), unit, true);
        [w, slope / unit, moment * rigidity / (unit * unit), shear * rigidity / (unit * unit * unit)]
    }

    /// The element that holds a position; at a node, the one before it.
    pub fn element_at(&self, position: f64) -> usize {
        let before = |element: &Element| self.beam.ends(element)[1] < position - 1e-12 * self.beam.span;
        self.mesh.elements.partition_point(before).min(self.mesh.elements.len() - 1)
    }

    pub fn spot(&self, element: usize, position: f64) -> Job {
        let [from, to] = self.beam.ends(&self.mesh.elements[element]);
        (element, if to == from { 0.0 } else { (position - from) / (to - from) })
    }

    /// The turn at each joint; positive where it opens at the bottom.
    pub fn joint_rotations(&self) -> impl Iterator<Item = f64> {
        let ends_at_joint =
            |element: &Element| element.shares[1] == 1.0 && matches!(element.events[1], Event::Joint(_));
        let before = (0..self.mesh.elements.len()).filter(move |index| ends_at_joint(&self.mesh.elements[*index]));
        before.map(|index| self.at((index, 1.0))[1] - self.at((index + 1, 0.0))[1])
    }

    /// Where the moment is largest: at a node, or where the shear is zero.
    pub fn worst_spot(&self) -> Job {
        let thirds = |index| [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(|share| ((index, share), self.at((index, share))));
        let sampled: Vec<_> = (0..self.mesh.elements.len()).map(thirds).collect();
        let size = |(spot, state): &(Job, State)| (*spot, state[2].abs());
        let larger = |a: (Job, f64), b: (Job, f64)| if b.1 > a.1 { b } else { a };
        let best = sampled.iter().flatten().map(size).fold(((0, 0.0), 0.0), larger);
        let holds_a_peak = |pair: &&[(Job, State)]| {
            pair[0].1[3] * pair[1].1[3] < 0.0 && pair.iter().any(|end| size(end).1 > 0.5 * best.1)
        };
        let peaks = sampled.iter().flat_map(|points| points.windows(2)).filter(holds_a_peak).filter_map(|pair| {
            let (index, from) = pair[0].0;
            let (_, to) = pair[1].0;
            let spot = (index, root(|share| self.at((index, share))[3], from, to, 1e-10)?);
            Some(size(&(spot, self.at(spot))))
        });
        peaks.fold(best, larger).0
    }
}
