//! One run of the scheme: a line, closed in a whole number of steps.
//!
//! Peaks come at kinks of the closure. Were these between two steps, the peaks would ripple as the closure time varies,
//! and their slopes would be wrong at any fineness. So a sample is the blend of the two nearest whole closures.

use super::grid::Line;
use super::pipe::{Law, Pipe};

/// After the closure: four periods of 4 L / a.
pub const CROSSINGS_AFTER: usize = 16;
/// The stages of a closure end on steps if they are this few; more are a curve, with mild kinks.
const MOST_ALIGNED_STAGES: usize = 4;

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub pipe: &'a Pipe<'a>,
    pub line: &'a Line,
    pub closing_steps: usize,
    /// Its share in the sample.
    pub weight: f64,
}

/// The steps between the two closures of a blend.
pub fn stride(pipe: &Pipe) -> usize {
    Some(pipe.opening.len() - 1).filter(|stages| *stages <= MOST_ALIGNED_STAGES).unwrap_or(1)
}

/// Of a run, about; the closure time may be any number.
pub fn steps_of(closure_steps: f64, cells: usize) -> f64 {
    closure_steps + (CROSSINGS_AFTER * cells) as f64
}

impl<'a> Closure<'a> {
    /// The quicker, then the slower.
    pub fn pair(pipe: &'a Pipe<'a>, line: &'a Line) -> [Self; 2] {
        let stride = stride(pipe);
        let strides = line.closure_steps / stride as f64;
        let quicker = Self { pipe, line, closing_steps: strides as usize * stride, weight: 1.0 - strides.fract() };
        [quicker, Self { closing_steps: quicker.closing_steps + stride, weight: strides.fract(), ..quicker }]
    }

    pub fn cells(&self) -> usize {
        self.line.impedance.len()
    }

    pub fn steps(&self) -> usize {
        self.closing_steps + CROSSINGS_AFTER * self.cells()
    }

    pub fn valve_flow(&self) -> f64 {
        self.pipe.flow[self.pipe.flow.len() - 1]
    }

    /// The stage of the closure at the end of `step`, which counts from 1, and how far through it that is.
    pub fn stage(&self, step: usize) -> (usize, f64) {
        let stages = self.pipe.opening.len() - 1;
        if step >= self.closing_steps {
            return (stages - 1, 1.0);
        }
        let progress = (step * stages) as f64 / self.closing_steps as f64;
        (progress as usize, progress.fract())
    }

    pub fn opening(&self, step: usize) -> f64 {
        let (stage, share) = self.stage(step);
        (1.0 - share) * self.pipe.opening[stage] + share * self.pipe.opening[stage + 1]
    }

    /// C in Q |Q| = C dH; `None` where the flow is imposed.
    pub fn conductance(&self, opening: f64) -> Option<f64> {
        let open_flow = opening * self.valve_flow();
        (self.pipe.law == Law::Valve && open_flow != 0.0).then(|| open_flow * open_flow / self.pipe.valve_head)
    }

    /// The change of flow at the valve, where the characteristic from upstream gives: head = `arriving` - B times it.
    pub fn flow_change(&self, step: usize, arriving: f64) -> f64 {
        let steady = self.valve_flow();
        let opening = self.opening(step);
        let Some(conductance) = self.conductance(opening) else { return (opening - 1.0) * steady };
        // Q |Q| = C (X - B Q), with X the head across the valve if it were shut; water may flow back.
        let impedance = self.line.impedance[self.cells() - 1];
        let shut = self.pipe.valve_head + arriving + impedance * steady;
        let half = 0.5 * conductance * impedance;
        conductance * shut / (half + (half * half + conductance * shut.abs()).sqrt()) - steady
    }
}
