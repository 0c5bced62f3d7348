//! The method of characteristics (Wylie and Streeter, Fluid Transients in Systems, chapter 3), for several runs at once.
//!
//! It follows the departures h and q from the steady state, so constant offtakes drop out and a main at rest stays so.
//! Across a cell of impedance B, from its upstream end u to its downstream end d, and with F the change of its loss:
//!
//! ```text
//! h_d + B q_d = (h_u + B q_u - F(q_u)) one step earlier
//! h_u - B q_u = (h_d - B q_d + F(q_d)) one step earlier
//! ```

use std::array::from_fn;
use std::ops::RangeInclusive;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x4};

use super::closure::Closure;
use crate::numeric::simd::level;
use crate::numeric::sorting;

/// Runs side by side, one in each lane of a vector.
const LANES: usize = 4;
type Lanes = [f64; LANES];

#[repr(align(32))]
struct Cell {
    impedance: Lanes,
    resistance: Lanes,
    steady_flow: Lanes,
    steady_loss: Lanes,
    /// At its upstream end: one over the sum of the impedances on the two sides.
    admittance: Lanes,
}

/// The departures at a point of the grid, and their extremes so far.
#[derive(Clone, Default)]
#[repr(align(32))]
pub struct Point {
    pub head: Lanes,
    pub flow: Lanes,
    pub highest: Lanes,
    pub lowest: Lanes,
}

pub struct March<'a> {
    runs: &'a [Closure<'a>],
    cells: Vec<Cell>,
    /// From the source; one more than the cells.
    pub points: Vec<Point>,
}

impl Cell {
    /// B q - F(q).
    #[inline(always)]
    fn drive<S: Simd>(&self, simd: S, change: f64x4<S>) -> f64x4<S> {
        let flow = change + vector(simd, self.steady_flow);
        let without_friction = change.mul_add_precise(vector(simd, self.impedance), vector(simd, self.steady_loss));
        (flow * flow.abs()).mul_add_precise(-vector(simd, self.resistance), without_friction)
    }
}

impl Point {
    #[inline(always)]
    fn set<S: Simd>(&mut self, simd: S, head: f64x4<S>, flow: f64x4<S>) {
        self.highest = head.max(vector(simd, self.highest)).into();
        self.lowest = head.min(vector(simd, self.lowest)).into();
        self.head = head.into();
        self.flow = flow.into();
    }
}

#[inline(always)]
fn vector<S: Simd>(simd: S, lanes: Lanes) -> f64x4<S> {
    f64x4::load_array(simd, lanes)
}

impl<'a> March<'a> {
    /// From one to `LANES` runs, which share a grid. Spare lanes repeat them.
    pub fn new(runs: &'a [Closure<'a>]) -> Self {
        let lines: [_; LANES] = from_fn(|lane| runs[lane % runs.len()].line);
        let mut cells = Vec::new();
        // A fixed level is a pipe of no impedance.
        let mut above = [0.0; LANES];
        for cell in 0..runs[0].cells() {
            let impedance = lines.map(|line| line.impedance[cell]);
            let resistance = lines.map(|line| line.resistance[cell]);
            let steady_flow = lines.map(|line| line.flow[cell]);
            let steady_loss = from_fn(|lane| resistance[lane] * (steady_flow[lane] * steady_flow[lane]));
            let admittance = from_fn(|lane| 1.0 / (above[lane] + impedance[lane]));
            cells.push(Cell { impedance, resistance, steady_flow, steady_loss, admittance });
            above = impedance;
        }
        Self { runs, points: vec![Point::default(); cells.len() + 1], cells }
    }

    /// Takes the steps of these numbers, which count from 1.
    pub fn advance(&mut self, steps: RangeInclusive<usize>) {
        dispatch!(level(), simd => self.take_steps(simd, steps));
    }

    /// Each is one pass from the source, in which a point is read before it is overwritten.
    #[inline(always)]
    fn take_steps<S: Simd>(&mut self, simd: S, steps: RangeInclusive<usize>) {
        for step in steps {
            let Some((mut here, below)) = self.points.split_first_mut() else { return };
            let mut arriving = f64x4::splat(simd, 0.0);
            let mut impedance = arriving;
            let mut old_head = vector(simd, here.head);
            let mut old_flow = vector(simd, here.flow);
            for (cell, next) in self.cells.iter().zip(below) {
                let leaving = old_head + cell.drive(simd, old_flow);
                old_head = vector(simd, next.head);
                old_flow = vector(simd, next.flow);
                let from_below = old_head - cell.drive(simd, old_flow);
                let flow = (arriving - from_below) * vector(simd, cell.admittance);
                here.set(simd, flow.mul_add_precise(-impedance, arriving), flow);
                here = next;
                arriving = leaving;
                impedance = vector(simd, cell.impedance);
            }
            let mut flow: Lanes = arriving.into();
            for (flow, run) in flow.iter_mut().zip(self.runs.iter().cycle()) {
                *flow = run.flow_change(step, *flow);
            }
            here.set(simd, arriving - impedance * vector(simd, flow), vector(simd, flow));
        }
    }

    pub fn head_at_valve(&self, lane: usize) -> f64 {
        self.points[self.cells.len()].head[lane]
    }

    /// The greatest rise so far at each node of one run, then the greatest fall, which is negative.
    fn envelopes(&self, lane: usize) -> Vec<f64> {
        let line = self.runs[lane].line;
        let nodes = line.positions.len();
        let mut envelopes = vec![f64::NAN; 2 * nodes];
        // A maximum passes over an undefined value, which stays in the line.
        if self.head_at_valve(lane).is_finite() {
            for node in 0..nodes {
                let (point, share) = line.bracket(node);
                let [before, after] = [point, point + 1].map(|point| &self.points[point]);
                envelopes[node] = (1.0 - share) * before.highest[lane] + share * after.highest[lane];
                envelopes[nodes + node] = (1.0 - share) * before.lowest[lane] + share * after.lowest[lane];
            }
        }
        envelopes
    }
}

/// For each run: the greatest rise of head at each node, then the greatest fall. No run depends on its neighbours.
pub fn envelopes(runs: &[Closure]) -> Vec<Vec<f64>> {
    let mut all = vec![Vec::new(); runs.len()];
    for (runs, found) in runs.chunks(LANES).zip(all.chunks_mut(LANES)) {
        let mut march = March::new(runs);
        let mut ends: Vec<usize> = runs.iter().map(Closure::steps).collect();
        sorting::sort_by(&mut ends, usize::cmp);
        let mut taken = 0;
        for end in ends {
            march.advance(taken + 1..=end);
            taken = end;
            for lane in (0..runs.len()).filter(|lane| runs[*lane].steps() == end) {
                found[lane] = march.envelopes(lane);
            }
        }
    }
    all
}

/// The envelopes of one sample, from its `runs` and theirs.
pub fn blend(runs: &[Closure], envelopes: &[Vec<f64>]) -> Vec<f64> {
    let mut blended = vec![0.0; envelopes[0].len()];
    for (run, envelope) in runs.iter().zip(envelopes) {
        for (total, value) in blended.iter_mut().zip(envelope) {
            *total += run.weight * value;
        }
    }
    blended
}
