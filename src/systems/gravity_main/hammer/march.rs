//! The method of characteristics (Wylie and Streeter, Fluid Transients in Systems, chapter 3), for several runs at once.
//!
//! It follows the departures h and q from the steady state, so constant offtakes drop out and a main at rest stays so.
//! Across a cell of impedance B, from its upstream end u to its downstream end d, and with F the change of its loss:
//!
//! ```text
//! h_d + B q_d = (h_u + B q_u - F(q_u)) one step earlier
//! h_u - B q_u = (h_d - B q_d + F(q_d)) one step earlier
//! ```

use super::closure::Closure;
use super::grid::Line;
use crate::numeric::simd::vectorised;
use crate::numeric::sorting;

/// Runs side by side. More would push the lists of a fine grid out of the nearest caches.
pub const LANES: usize = 4;

/// The change of a cell's loss.
#[inline(always)]
pub fn friction(resistance: f64, steady: f64, change: f64) -> f64 {
    let flow = steady + change;
    resistance * (flow * flow.abs() - steady * steady)
}

/// The departures at each point of the grid.
#[derive(Clone)]
pub struct State {
    pub head: Vec<f64>,
    pub flow: Vec<f64>,
}

/// In each list the runs' values at one cell, or one point, lie together; so a vector holds one value of each.
pub struct March<'a> {
    runs: &'a [Closure<'a>],
    impedance: Vec<f64>,
    resistance: Vec<f64>,
    steady: Vec<f64>,
    /// At each inner point, one over the sum of the impedances on its two sides.
    admittance: Vec<f64>,
    pub now: State,
    next: State,
    pub highest: Vec<f64>,
    pub lowest: Vec<f64>,
}

impl<'a> March<'a> {
    /// The runs, of which there is at least one, share a grid.
    pub fn new(runs: &'a [Closure<'a>]) -> Self {
        let cells = runs[0].cells();
        let interleaved = |list: fn(&Line) -> &[f64]| {
            let mut values = Vec::with_capacity(cells * runs.len());
            for cell in 0..cells {
                values.extend(runs.iter().map(|run| list(run.line)[cell]));
            }
            values
        };
        let impedance = interleaved(|line| &line.impedance);
        let admittance =
            impedance.iter().zip(&impedance[runs.len()..]).map(|(one, other)| 1.0 / (one + other)).collect();
        let zeros = vec![0.0; (cells + 1) * runs.len()];
        let at_rest = State { head: zeros.clone(), flow: zeros.clone() };
        Self {
            runs,
            impedance,
            resistance: interleaved(|line| &line.resistance),
            steady: interleaved(|line| &line.flow),
            admittance,
            now: at_rest.clone(),
            next: at_rest,
            highest: zeros.clone(),
            lowest: zeros,
        }
    }

    /// Takes the step of that number, from 1.
    pub fn advance(&mut self, step: usize) {
        let lanes = self.runs.len();
        let cells = [&self.impedance[..], &self.resistance, &self.steady];
        let Self { now, next, highest, lowest, admittance, .. } = self;
        vectorised(
            #[inline(always)]
            || {
                let (head, flow) = (&mut next.head[lanes..], &mut next.flow[lanes..]);
                inner_points(lanes, cells, admittance, now, head, flow, &mut highest[lanes..], &mut lowest[lanes..]);
            },
        );
        for (lane, run) in self.runs.iter().enumerate() {
            self.source(lane);
            self.valve(lane, run, step);
        }
        std::mem::swap(&mut self.now, &mut self.next);
    }

    /// The level there is fixed.
    fn source(&mut self, lane: usize) {
        let below = lane + self.runs.len();
        let flow = self.now.flow[below];
        let loss = friction(self.resistance[lane], self.steady[lane], flow);
        self.next.flow[lane] = flow - (self.now.head[below] + loss) / self.impedance[lane];
    }

    fn valve(&mut self, lane: usize, run: &Closure, step: usize) {
        let point = self.impedance.len() + lane;
        let cell = point - self.runs.len();
        let flow = self.now.flow[cell];
        let loss = friction(self.resistance[cell], self.steady[cell], flow);
        let arriving = self.now.head[cell] + self.impedance[cell] * flow - loss;
        let change = run.flow_change(step, arriving);
        let head = arriving - self.impedance[cell] * change;
        self.next.flow[point] = change;
        self.next.head[point] = head;
        self.highest[point] = self.highest[point].max(head);
        self.lowest[point] = self.lowest[point].min(head);
    }

    pub fn head_at_valve(&self, lane: usize) -> f64 {
        self.now.head[self.impedance.len() + lane]
    }

    /// The greatest rise so far at each node of one run, then the greatest fall, which is negative.
    fn envelopes(&self, lane: usize) -> Vec<f64> {
        let line = self.runs[lane].line;
        let mut envelopes = Vec::with_capacity(2 * line.positions.len());
        for extremes in [&self.highest, &self.lowest] {
            for node in 0..line.positions.len() {
                let (point, share) = line.bracket(node);
                let [before, after] = [point, point + 1].map(|point| extremes[point * self.runs.len() + lane]);
                envelopes.push((1.0 - share) * before + share * after);
            }
        }
        // A maximum passes over an undefined value, which stays in the line.
        if !self.head_at_valve(lane).is_finite() {
            envelopes.fill(f64::NAN);
        }
        envelopes
    }
}

/// The outputs start at the first inner point. They are arguments of their own so that they are known not to overlap.
#[inline(always)]
#[expect(clippy::too_many_arguments)]
fn inner_points(
    lanes: usize,
    cells: [&[f64]; 3],
    admittance: &[f64],
    now: &State,
    head: &mut [f64],
    flow: &mut [f64],
    highest: &mut [f64],
    lowest: &mut [f64],
) {
    let count = admittance.len();
    let [impedance, resistance, steady] = cells;
    let [impedance_up, impedance_down] = [&impedance[..count], &impedance[lanes..][..count]];
    let [resistance_up, resistance_down] = [&resistance[..count], &resistance[lanes..][..count]];
    let [steady_up, steady_down] = [&steady[..count], &steady[lanes..][..count]];
    let [head_up, head_down] = [&now.head[..count], &now.head[2 * lanes..][..count]];
    let [flow_up, flow_down] = [&now.flow[..count], &now.flow[2 * lanes..][..count]];
    let [head, flow] = [&mut head[..count], &mut flow[..count]];
    let [highest, lowest] = [&mut highest[..count], &mut lowest[..count]];
    for i in 0..count {
        let from_up = head_up[i] + impedance_up[i] * flow_up[i] - friction(resistance_up[i], steady_up[i], flow_up[i]);
        let from_down = head_down[i] - impedance_down[i] * flow_down[i]
            + friction(resistance_down[i], steady_down[i], flow_down[i]);
        let change = (from_up - from_down) * admittance[i];
        let rise = from_up - impedance_up[i] * change;
        flow[i] = change;
        head[i] = rise;
        highest[i] = if rise > highest[i] { rise } else { highest[i] };
        lowest[i] = if rise < lowest[i] { rise } else { lowest[i] };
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
            for step in taken + 1..=end {
                march.advance(step);
            }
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
