//! The transient as nodes of the graph: its envelopes, and the head at the valve against time.

use super::adjoint::{self, Slopes};
use super::closure::{Closure, steps_of, stride};
use super::grid::{Grid, Line};
use super::march::{March, blend, envelopes};
use super::pipe::{Law, Pipe};
use super::refine::MOST_STEPS;
use crate::formula::Opaque;
use crate::message::{Message, message};
use crate::numeric::linear::dot;

/// Of the central differences, as a share of each argument.
const STEP: f64 = 1e-6;
/// The samples that are laid out at once.
const BATCH: usize = 16;
/// One cell's step takes about as long as so many elementary operations of a formula.
const COST_OF_CELL: usize = 4;
/// The head at the valve is read at so many times during the closure, and after it.
const TIMES_DURING: usize = 60;
const TIMES_AFTER: usize = 240;
pub const TIMES: usize = TIMES_DURING + TIMES_AFTER + 1;

/// What both nodes know of the main.
#[derive(Clone)]
pub struct Scheme {
    pub name: String,
    pub law: Law,
    pub segments: usize,
    pub grid: Grid,
    /// Of a run at the variables' centre.
    pub usual_steps: usize,
    /// Which arguments vary.
    pub random: Vec<bool>,
}

impl Scheme {
    fn pipe<'a>(&self, arguments: &'a [f64]) -> Pipe<'a> {
        Pipe::new(self.law, self.segments, arguments)
    }

    /// The error is why this sample has no transient.
    fn line(&self, arguments: &[f64]) -> Result<Line, Message> {
        let pipe = self.pipe(arguments);
        if !arguments.iter().all(|x| x.is_finite()) || !pipe.crossing_time().is_normal() {
            return Err(message!("hammer-numbers-overflow"));
        }
        let is_shut_at_once = pipe.closure_time == 0.0 && pipe.opening.last() == Some(&0.0);
        if self.law == Law::Valve && pipe.valve_head <= 0.0 && !is_shut_at_once {
            return Err(message!("hammer-no-head-at-valve", shortfall = -pipe.valve_head));
        }
        let line = self.grid.line(&pipe);
        // A sample may be slower than the centre, which was held to the limit itself.
        if steps_of(line.closure_steps, self.grid.cells) > 4.0 * MOST_STEPS {
            return Err(message!("hammer-sample-too-long", time = pipe.closure_time));
        }
        if line.is_stable() { Ok(line) } else { Err(message!("hammer-friction-too-strong")) }
    }

    fn cost(&self) -> usize {
        2 * COST_OF_CELL * self.grid.cells * self.usual_steps
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        let cause = self.line(arguments).err().unwrap_or_else(|| message!("hammer-numbers-overflow"));
        message!("system-undefined-because", system = &self.name, cause = cause)
    }

    /// Adds to `slopes` those of `function` by each argument that varies. An argument at zero moves only upwards.
    fn add_differences(&self, arguments: &[f64], slopes: &mut [f64], function: &dyn Fn(&[f64]) -> f64) {
        let mut moved = arguments.to_vec();
        for index in (0..arguments.len()).filter(|index| self.random[*index]) {
            let here = arguments[index];
            let ends = if here == 0.0 { [0.0, STEP] } else { [here * (1.0 - STEP), here * (1.0 + STEP)] };
            let [below, above] = ends.map(|end| {
                moved[index] = end;
                function(&moved)
            });
            moved[index] = here;
            slopes[index] += (above - below) / (ends[1] - ends[0]);
        }
    }
}

/// Its outputs are the greatest rise of head at each node, and then the greatest fall.
pub struct Envelopes(pub Scheme);

impl Envelopes {
    /// For each sample its outputs, or none if it has no transient.
    fn of_samples(&self, samples: &[&[f64]]) -> Vec<Option<Vec<f64>>> {
        let pipes: Vec<Pipe> = samples.iter().map(|arguments| self.0.pipe(arguments)).collect();
        let lines: Vec<Option<Line>> = samples.iter().map(|arguments| self.0.line(arguments).ok()).collect();
        let mut runs = Vec::new();
        let mut ranges = Vec::new();
        for (pipe, line) in pipes.iter().zip(&lines) {
            let first = runs.len();
            runs.extend(line.iter().flat_map(|line| Closure::pair(pipe, line)).filter(|run| run.weight > 0.0));
            ranges.push(first..runs.len());
        }
        let found = envelopes(&runs);
        ranges.into_iter().map(|own| (!own.is_empty()).then(|| blend(&runs[own.clone()], &found[own]))).collect()
    }
}

/// The weighted sum to first order, but for a constant, in a sample near that of the `runs`.
fn tangent(pipe: &Pipe, line: &Line, runs: &[(f64, Slopes); 2]) -> f64 {
    let [(_, quicker), (_, slower)] = runs;
    let mut total = (slower.value - quicker.value) / stride(pipe) as f64 * line.closure_steps;
    for (weight, slopes) in runs {
        let of_cells = dot(&slopes.impedance, &line.impedance)
            + dot(&slopes.resistance, &line.resistance)
            + dot(&slopes.flow, &line.flow);
        let of_valve = slopes.valve_flow * pipe.flow[pipe.flow.len() - 1] + slopes.valve_head * pipe.valve_head;
        total += weight
            * (of_cells + of_valve + dot(&slopes.positions, &line.positions) + dot(&slopes.opening, pipe.opening));
    }
    total
}

impl Opaque for Envelopes {
    fn outputs(&self) -> usize {
        2 * self.0.segments
    }

    fn cost(&self) -> usize {
        self.0.cost()
    }

    /// The slopes change in small steps, as a peak passes from one time to the next.
    fn resolution(&self) -> f64 {
        0.3
    }

    fn roughness(&self) -> f64 {
        0.01
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        match self.of_samples(&[arguments]).pop().flatten() {
            Some(found) => outputs.copy_from_slice(&found),
            None => outputs.fill(f64::NAN),
        }
    }

    fn evaluate_columns(&self, arguments: &[&[f64]], outputs: &mut [&mut [f64]]) {
        let count = arguments[0].len();
        for first in (0..count).step_by(BATCH) {
            let lanes = first..(first + BATCH).min(count);
            let samples: Vec<Vec<f64>> =
                lanes.clone().map(|lane| arguments.iter().map(|column| column[lane]).collect()).collect();
            let samples: Vec<&[f64]> = samples.iter().map(Vec::as_slice).collect();
            for (lane, found) in lanes.zip(self.of_samples(&samples)) {
                for (index, column) in outputs.iter_mut().enumerate() {
                    column[lane] = found.as_ref().map_or(f64::NAN, |found| found[index]);
                }
            }
        }
    }

    /// Exact through the runs; by differences only from the segments to the cells.
    fn pull_back(&self, arguments: &[f64], _: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let Ok(line) = self.0.line(arguments) else { return slopes.fill(f64::NAN) };
        let pipe = self.0.pipe(arguments);
        let runs = Closure::pair(&pipe, &line).map(|run| {
            // An instant closure has no use for the slower run, unless its time varies.
            let is_idle = run.weight == 0.0 && pipe.closure_time == 0.0 && !self.0.random[0];
            (run.weight, if is_idle { Slopes::zero(run) } else { adjoint::slopes(run, weights) })
        });
        self.0.add_differences(arguments, slopes, &|moved| {
            let pipe = self.0.pipe(moved);
            tangent(&pipe, &self.0.grid.line(&pipe), &runs)
        });
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        self.0.explain(arguments)
    }
}

/// Its outputs are the change of head at the valve at each of the `TIMES`.
pub struct ValveHead(pub Scheme);

/// The time of a reading, as shares of the closure time and of what follows it.
pub fn shares_of_time(reading: usize) -> [f64; 2] {
    let during = reading.min(TIMES_DURING);
    [during as f64 / TIMES_DURING as f64, (reading - during) as f64 / TIMES_AFTER as f64]
}

/// Between two steps the head is read on a straight line.
fn readings(run: Closure) -> Vec<f64> {
    let runs = [run];
    let mut march = March::new(&runs);
    let mut taken = 0;
    let mut before = 0.0;
    let mut heads = Vec::with_capacity(TIMES);
    for [during, after] in (0..TIMES).map(shares_of_time) {
        let step = during * run.closing_steps as f64 + after * (run.steps() - run.closing_steps) as f64;
        while (taken as f64) < step {
            before = march.head_at_valve(0);
            taken += 1;
            march.advance(taken..=taken);
        }
        let now = march.head_at_valve(0);
        heads.push(now + (taken as f64 - step) * (before - now));
    }
    heads
}

impl Opaque for ValveHead {
    fn outputs(&self) -> usize {
        TIMES
    }

    fn cost(&self) -> usize {
        self.0.cost()
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        let Ok(line) = self.0.line(arguments) else { return outputs.fill(f64::NAN) };
        let pipe = self.0.pipe(arguments);
        let runs: Vec<Closure> = Closure::pair(&pipe, &line).into_iter().filter(|run| run.weight > 0.0).collect();
        let heads: Vec<Vec<f64>> = runs.iter().copied().map(readings).collect();
        outputs.copy_from_slice(&blend(&runs, &heads));
    }

    fn pull_back(&self, arguments: &[f64], _: &[f64], weights: &[f64], slopes: &mut [f64]) {
        self.0.add_differences(arguments, slopes, &|moved| {
            let mut heads = [0.0; TIMES];
            self.evaluate(moved, &mut heads);
            dot(weights, &heads)
        });
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        self.0.explain(arguments)
    }
}
