//! The exact slopes of one run's envelopes, by running the scheme's transpose back in time.
//!
//! The states are replayed from checkpoints, so memory goes as the square root of the number of steps.

use super::closure::Closure;
use super::march::{March, Point};

/// The derivatives of a weighted sum of the envelopes by what a run is made of.
pub struct Slopes {
    /// By cell.
    pub impedance: Vec<f64>,
    pub resistance: Vec<f64>,
    pub flow: Vec<f64>,
    /// By node.
    pub positions: Vec<f64>,
    pub valve_flow: f64,
    pub valve_head: f64,
    pub opening: Vec<f64>,
    /// The sum itself.
    pub value: f64,
}

impl Slopes {
    pub fn zero(run: Closure) -> Self {
        let by_cell = vec![0.0; run.cells()];
        Self {
            impedance: by_cell.clone(),
            resistance: by_cell.clone(),
            flow: by_cell,
            positions: vec![0.0; run.line.positions.len()],
            valve_flow: 0.0,
            valve_head: 0.0,
            opening: vec![0.0; run.pipe.opening.len()],
            value: 0.0,
        }
    }
}

/// An extreme head at a point of the grid, with its weight in the sum.
struct Peak {
    point: usize,
    head: f64,
    weight: f64,
}

/// The departures at each point of the grid, or the derivatives by them.
struct State {
    head: Vec<f64>,
    flow: Vec<f64>,
}

impl State {
    fn of(points: &[Point]) -> Self {
        Self {
            head: points.iter().map(|point| point.head[0]).collect(),
            flow: points.iter().map(|point| point.flow[0]).collect(),
        }
    }
}

struct Reverse<'a> {
    run: Closure<'a>,
    /// The derivatives by the state after the step that is to be undone.
    by_state: State,
    slopes: Slopes,
}

/// There is a weight for the greatest rise at each node, and then for the greatest fall.
pub fn slopes(run: Closure, weights: &[f64]) -> Slopes {
    let runs = [run];
    let mut march = March::new(&runs);
    let stretch = run.steps().isqrt();
    let mut checkpoints = Vec::new();
    for first in (0..run.steps()).step_by(stretch) {
        checkpoints.push((first, march.points.clone()));
        march.advance(first + 1..=(first + stretch).min(run.steps()));
    }

    let mut reverse = Reverse::new(run);
    let mut peaks = reverse.peaks(&march.points, weights);
    let count = peaks.len();
    // Peaks come early as a rule, and nothing after the last of them matters.
    let is_past = |points: &[Point]| {
        peaks.iter().all(|peak| [points[peak.point].highest[0], points[peak.point].lowest[0]].contains(&peak.head))
    };
    checkpoints.retain(|(_, points)| !is_past(points));
    for (first, points) in checkpoints.into_iter().rev() {
        march.points = points;
        let mut states = vec![State::of(&march.points)];
        for step in first + 1..=(first + stretch).min(run.steps()) {
            march.advance(step..=step);
            states.push(State::of(&march.points));
        }
        for (index, pair) in states.windows(2).enumerate().rev() {
            for peak in peaks.extract_if(.., |peak| pair[1].head[peak.point] == peak.head) {
                reverse.by_state.head[peak.point] += peak.weight;
            }
            if peaks.len() < count {
                reverse.undo(first + index + 1, &pair[0], &pair[1]);
            }
        }
    }
    reverse.slopes
}

impl<'a> Reverse<'a> {
    fn new(run: Closure<'a>) -> Self {
        let by_point = vec![0.0; run.cells() + 1];
        Self { run, by_state: State { head: by_point.clone(), flow: by_point }, slopes: Slopes::zero(run) }
    }

    /// The extremes that the sum reads, from the `points` at the end of the run.
    fn peaks(&mut self, points: &[Point], weights: &[f64]) -> Vec<Peak> {
        let highest: Vec<f64> = points.iter().map(|point| point.highest[0]).collect();
        let lowest: Vec<f64> = points.iter().map(|point| point.lowest[0]).collect();
        let mut peaks = Vec::new();
        for (extremes, weights) in [highest, lowest].into_iter().zip(weights.chunks(weights.len() / 2)) {
            for (node, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
                let (before, share) = self.run.line.bracket(node);
                self.slopes.positions[node] += weight * (extremes[before + 1] - extremes[before]);
                for (point, part) in [(before, 1.0 - share), (before + 1, share)] {
                    self.slopes.value += weight * part * extremes[point];
                    peaks.push(Peak { point, head: extremes[point], weight: weight * part });
                }
            }
        }
        // A head that never passed its steady value has no slope.
        peaks.retain(|peak| peak.head != 0.0);
        peaks
    }

    /// Carries the derivatives from the state `after` a step to that `before` it.
    fn undo(&mut self, step: usize, before: &State, after: &State) {
        let cells = self.run.cells();
        let impedance = &self.run.line.impedance;
        // By the characteristic that crosses each cell downstream, and by the one that crosses it upstream.
        let mut by_down = vec![0.0; cells];
        let mut by_up = vec![0.0; cells];

        by_up[0] = -self.by_state.flow[0] / impedance[0];
        self.slopes.impedance[0] += by_up[0] * after.flow[0];
        for point in 1..cells {
            let by_head = self.by_state.head[point];
            let by_flow = self.by_state.flow[point] - by_head * impedance[point - 1];
            let by_difference = by_flow / (impedance[point - 1] + impedance[point]);
            by_down[point - 1] = by_head + by_difference;
            by_up[point] = -by_difference;
            self.slopes.impedance[point - 1] -= by_down[point - 1] * after.flow[point];
            self.slopes.impedance[point] += by_up[point] * after.flow[point];
        }
        by_down[cells - 1] = self.undo_valve(step, after);
        self.slopes.impedance[cells - 1] -= by_down[cells - 1] * after.flow[cells];

        self.by_state.head.fill(0.0);
        self.by_state.flow.fill(0.0);
        for cell in 0..cells {
            self.undo_characteristic(cell, cell, by_down[cell], 1.0, before);
            self.undo_characteristic(cell, cell + 1, by_up[cell], -1.0, before);
        }
    }

    /// For h + `sign` (B q - F(q)), which leaves `point` across `cell`.
    fn undo_characteristic(&mut self, cell: usize, point: usize, by_it: f64, sign: f64, before: &State) {
        let line = self.run.line;
        let change = before.flow[point];
        let steady = line.flow[cell];
        let size = (steady + change).abs();
        let signed = sign * by_it;
        self.by_state.head[point] += by_it;
        self.by_state.flow[point] += signed * (line.impedance[cell] - 2.0 * line.resistance[cell] * size);
        self.slopes.impedance[cell] += signed * change;
        self.slopes.resistance[cell] -= signed * ((steady + change) * size - steady * steady);
        self.slopes.flow[cell] -= signed * 2.0 * line.resistance[cell] * (size - steady);
    }

    /// Gives the derivative by the characteristic that arrives at the valve.
    fn undo_valve(&mut self, step: usize, after: &State) -> f64 {
        let run = self.run;
        let last = run.cells();
        let impedance = run.line.impedance[last - 1];
        let by_head = self.by_state.head[last];
        let by_flow = self.by_state.flow[last] - by_head * impedance;
        let steady = run.valve_flow();
        let opening = run.opening(step);
        let (stage, share) = run.stage(step);

        // The derivatives of the flow through the valve, by the product of opening and steady flow, and by the head.
        let mut by_open_flow = by_flow;
        let mut by_arriving = 0.0;
        if let Some(conductance) = run.conductance(opening) {
            // From Q |Q| = C (dH + P - B q), with C = (opening Q0)² / dH.
            let flow = steady + after.flow[last];
            let by_residual = by_flow / (2.0 * flow.abs() + conductance * impedance);
            by_arriving = by_residual * conductance;
            by_open_flow = by_residual * 2.0 * flow * flow.abs() / (opening * steady);
            self.slopes.valve_head += by_arriving - by_residual * flow * flow.abs() / run.pipe.valve_head;
        }
        self.slopes.valve_flow += by_open_flow * opening - (by_flow - by_arriving * impedance);
        self.slopes.opening[stage] += by_open_flow * steady * (1.0 - share);
        self.slopes.opening[stage + 1] += by_open_flow * steady * share;
        by_head + by_arriving
    }
}
