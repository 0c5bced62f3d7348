//! Cuts a main into cells of equal travel time, whatever its segments. A wave crosses one cell a step, so fronts stay sharp.

use super::pipe::Pipe;
use crate::numeric::sorting;

/// A junction that reflects less than this share of a wave need not lie on a point of the grid.
const LEAST_REFLECTION: f64 = 0.005;

/// What is fixed at the variables' centre, so that results then vary continuously with every input.
#[derive(Clone)]
pub struct Grid {
    pub cells: usize,
    /// The factor on each segment's travel time that puts the junctions on points of the grid.
    stretch: Vec<f64>,
    /// For each end of a segment, from the source: the nearest end that reflects waves.
    anchors: Vec<usize>,
}

/// One sample of a main on a grid. Each list has one value a cell, but for the last.
pub struct Line {
    pub impedance: Vec<f64>,
    pub resistance: Vec<f64>,
    /// The steady flow, which gives the cell's friction its slope.
    pub flow: Vec<f64>,
    /// Of the nodes, in cells from the source.
    pub positions: Vec<f64>,
    /// The closure time in steps, which is no whole number.
    pub closure_steps: f64,
}

/// The ends of the segments, from the source, in cells.
fn ends(travel: &[f64], cells: usize) -> Vec<f64> {
    let total: f64 = travel.iter().sum();
    let mut ends = vec![0.0];
    let mut so_far = 0.0;
    for time in travel {
        so_far += time;
        ends.push(so_far / total * cells as f64);
    }
    ends
}

/// The share of a wave that the junction at that end of a segment sends back.
fn reflection(pipe: &Pipe, end: usize) -> f64 {
    let [before, after] = [end - 1, end].map(|segment| pipe.impedance[segment]);
    (after - before).abs() / (after + before)
}

/// The junctions of a main, for choosing the number of cells.
pub struct Junctions(
    /// Each one's share of the crossing time, and its reflection.
    Vec<(f64, f64)>,
);

impl Junctions {
    pub fn of(pipe: &Pipe) -> Self {
        let shares = ends(pipe.travel, 1);
        let all = (1..shares.len() - 1).map(|end| (shares[end], reflection(pipe, end)));
        Self(all.filter(|(_, reflection)| *reflection > LEAST_REFLECTION).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The greatest distance from one to a point of the grid, as a share of the main, times its reflection.
    pub fn misfit(&self, cells: usize) -> f64 {
        let cells = cells as f64;
        let misfits =
            self.0.iter().map(|(share, reflection)| (share - (share * cells).round() / cells).abs() * reflection);
        misfits.fold(0.0, f64::max)
    }
}

/// The source, the valve, and the junctions that reflect most among those at least a cell apart; in order.
fn reflecting_ends(pipe: &Pipe, ends: &[f64]) -> Vec<usize> {
    let reflection = |end| reflection(pipe, end);
    let valve = ends.len() - 1;
    let mut junctions: Vec<usize> = (1..valve).filter(|end| reflection(*end) > LEAST_REFLECTION).collect();
    sorting::sort_by(&mut junctions, |one, other| reflection(*other).total_cmp(&reflection(*one)));
    let mut kept = vec![0, valve];
    for junction in junctions {
        let place = kept.partition_point(|end| *end < junction);
        if kept[place - 1..=place].iter().all(|end| (ends[*end] - ends[junction]).abs() >= 1.0) {
            kept.insert(place, junction);
        }
    }
    kept
}

impl Grid {
    /// With `aligns`, the junctions are moved to its nearest points.
    pub fn new(pipe: &Pipe, cells: usize, aligns: bool) -> Self {
        let ends = ends(pipe.travel, cells);
        let mut stretch = Vec::new();
        let mut anchors = vec![0];
        for pair in reflecting_ends(pipe, &ends).windows(2) {
            let [from, to] = [ends[pair[0]], ends[pair[1]]];
            for end in &ends[pair[0] + 1..=pair[1]] {
                stretch.push(if aligns { (to.round() - from.round()) / (to - from) } else { 1.0 });
                anchors.push(if end - from < to - end { pair[0] } else { pair[1] });
            }
        }
        if !aligns {
            // Only the source is then on a point of the grid.
            anchors.fill(0);
        }
        Self { cells, stretch, anchors }
    }

    /// In s.
    pub fn time_step(&self, pipe: &Pipe) -> f64 {
        pipe.crossing_time() / self.cells as f64
    }

    pub fn line(&self, pipe: &Pipe) -> Line {
        let travel: Vec<f64> = pipe.travel.iter().zip(&self.stretch).map(|(time, stretch)| time * stretch).collect();
        let ends = ends(&travel, self.cells);
        let [mut inertia, mut storage, mut resistance, mut flow] = [(); 4].map(|()| vec![0.0; self.cells]);
        for (segment, span) in ends.windows(2).enumerate() {
            for cell in span[0] as usize..(span[1].ceil() as usize).min(self.cells) {
                let overlap = span[1].min(cell as f64 + 1.0) - span[0].max(cell as f64);
                let friction = pipe.resistance[segment] * overlap / (span[1] - span[0]);
                inertia[cell] += overlap * pipe.impedance[segment];
                storage[cell] += overlap / pipe.impedance[segment];
                resistance[cell] += friction;
                flow[cell] += friction * pipe.flow[segment];
            }
        }
        for (flow, resistance) in flow.iter_mut().zip(&resistance).filter(|(_, resistance)| **resistance > 0.0) {
            *flow /= resistance;
        }
        let impedance = inertia.iter().zip(&storage).map(|(inertia, storage)| (inertia / storage).sqrt()).collect();
        let closure_steps = pipe.closure_time / self.time_step(pipe);
        let positions = (1..ends.len()).map(|end| self.position(&ends, end, closure_steps)).collect();
        Line { impedance, resistance, flow, positions, closure_steps }
    }

    /// Where the envelope of a node is read. A front that is steeper than a cell reaches its full height in less than a
    /// cell from the end that reflects it, so a node so near is read further away.
    fn position(&self, ends: &[f64], end: usize, closure_steps: f64) -> f64 {
        let anchor = self.anchors[end];
        let distance = ends[end] - ends[anchor];
        if anchor == end || anchor == ends.len() - 1 || distance.abs() >= 1.0 {
            return ends[end];
        }
        // The reflection is back after twice the distance.
        let share = (distance.abs() * (2.0 / closure_steps).max(1.0)).min(1.0);
        ends[anchor] + share.copysign(distance)
    }
}

impl Line {
    /// The point before a node, and how far on the node lies towards the next.
    pub fn bracket(&self, node: usize) -> (usize, f64) {
        let position = self.positions[node].clamp(0.0, self.impedance.len() as f64);
        let point = (position as usize).min(self.impedance.len() - 1);
        (point, position - point as f64)
    }

    /// Explicit friction overshoots where one cell loses more head than half the surge of its flow.
    pub fn is_stable(&self) -> bool {
        (0..self.impedance.len()).all(|cell| 2.0 * self.resistance[cell] * self.flow[cell] <= self.impedance[cell])
    }
}
