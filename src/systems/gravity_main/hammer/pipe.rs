//! A main as the transient sees it: the arguments of its node in the graph.

/// The closure time and the head lost in the valve come first, then four lists with one value a segment, then the openings.
pub const SCALARS: usize = 2;
const LISTS: usize = 4;

/// What the closure sets.
#[derive(Clone, Copy, PartialEq)]
pub enum Law {
    /// The opening of an orifice.
    Valve,
    /// The flow itself.
    Flow,
}

#[derive(Clone, Copy)]
pub struct Pipe<'a> {
    pub law: Law,
    /// s
    pub closure_time: f64,
    /// m, in the steady state.
    pub valve_head: f64,
    /// L / a, in s.
    pub travel: &'a [f64],
    /// a / (g A), in s/m².
    pub impedance: &'a [f64],
    /// The steady loss over the square of the flow, in s²/m⁵.
    pub resistance: &'a [f64],
    /// m³/s, in the steady state.
    pub flow: &'a [f64],
    /// At equal steps of the closure time, from 1.
    pub opening: &'a [f64],
}

impl<'a> Pipe<'a> {
    pub fn new(law: Law, segments: usize, arguments: &'a [f64]) -> Self {
        let (lists, opening) = arguments[SCALARS..].split_at(LISTS * segments);
        let [travel, impedance, resistance, flow] = std::array::from_fn(|list| &lists[list * segments..][..segments]);
        Self { law, closure_time: arguments[0], valve_head: arguments[1], travel, impedance, resistance, flow, opening }
    }

    /// The time that a wave takes from one end to the other, in s.
    pub fn crossing_time(&self) -> f64 {
        self.travel.iter().sum()
    }
}
