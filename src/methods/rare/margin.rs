//! A margin evaluated on batches of points, with its calls counted and its random numbers at hand.

use std::cell::{Cell, RefCell};

use rayon::prelude::*;

use crate::formula::{Columns, LANES, Term};
use crate::methods::reliability::{Problem, UNDEFINED_REMEDY};
use crate::model::{Function, LimitState, Space};
use crate::numeric::random::Stream;
use crate::results::Assessment;
use crate::scenario::spec::OnUndefined;

/// Points of standard space, one after another.
#[derive(Clone)]
pub struct Cloud {
    pub dimension: usize,
    pub coordinates: Vec<f64>,
}

impl Cloud {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, coordinates: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    pub fn point(&self, index: usize) -> &[f64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    pub fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.coordinates.chunks_exact(self.dimension)
    }

    pub fn points_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.coordinates.chunks_exact_mut(self.dimension)
    }

    pub fn push(&mut self, point: &[f64]) {
        self.coordinates.extend_from_slice(point);
    }

    /// Keeps the points whose positions pass `test`.
    pub fn retain(&mut self, test: impl Fn(usize) -> bool) {
        let mut kept = 0;
        for index in (0..self.len()).filter(|index| test(*index)) {
            let start = index * self.dimension;
            self.coordinates.copy_within(start..start + self.dimension, kept * self.dimension);
            kept += 1;
        }
        self.coordinates.truncate(kept * self.dimension);
    }

    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let mut chosen = Self::new(self.dimension);
        indices.into_iter().for_each(|index| chosen.push(self.point(index)));
        chosen
    }
}

#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// Zero or less in the event sought. An undefined margin is already settled.
    pub h: f64,
    pub undefined: bool,
}

impl Outcome {
    pub fn is_hit(self) -> bool {
        self.h <= 0.0
    }
}

fn oriented(g: f64, seeks_survival: bool) -> f64 {
    match g {
        // Still undefined under "stop": it is sought out too, so that its weight is known.
        _ if g.is_nan() => f64::NEG_INFINITY,
        0.0 if seeks_survival => f64::MIN_POSITIVE,
        _ if seeks_survival => -g,
        _ => g,
    }
}

pub struct Sampled<'m> {
    pub problem: Problem<'m>,
    pub space: Space<'m>,
    pub g: Term,
    /// The margin as written, then with undefined values settled.
    pub terms: [Term; 2],
    function: Function,
    /// Whether the event sought is survival, because that is the rare one.
    pub seeks_survival: Cell<bool>,
    pub calls: Cell<u64>,
    normals: Stream,
    /// The number of the next normal draw.
    drawn: Cell<u64>,
    /// For choices that belong to no variable.
    pub picks: RefCell<Stream>,
}

impl<'m> Sampled<'m> {
    /// The error is the result for a margin that does not vary.
    pub fn new(problem: Problem<'m>, state: &LimitState) -> Result<Self, Box<Assessment>> {
        let Problem { model, context, on_undefined, .. } = problem;
        let terms = [state.g, state.event.margin(&model.graph, on_undefined)];
        let space = Space::of(model, &terms);
        let mut function = space.function(&terms);
        function.quicken();
        if space.dimension() == 0 {
            return Err(Box::new(match function.at(&[]).output(1) {
                g if g.is_nan() => {
                    Assessment::failed(format!("g is undefined: {}", space.explain_undefined(state.g, &[])), 1)
                }
                g => Assessment::certain(g <= 0.0, 1),
            }));
        }
        Ok(Self {
            problem,
            space,
            g: state.g,
            terms,
            function,
            seeks_survival: false.into(),
            calls: 0.into(),
            normals: Stream::new(context.seed, "#rare"),
            drawn: 0.into(),
            picks: Stream::new(context.seed, "#picks").into(),
        })
    }

    pub fn dimension(&self) -> usize {
        self.space.dimension()
    }

    /// Of one call, in elementary operations.
    pub fn cost(&self) -> usize {
        self.function.cost()
    }

    pub fn count_calls(&self, calls: u64) {
        self.calls.set(self.calls.get() + calls);
    }

    /// The next `count` standard normal points.
    pub fn draw(&self, count: usize) -> Cloud {
        /// Draws that one thread makes at a time.
        const CHUNK: usize = 64 * LANES;
        let dimension = self.dimension();
        // Whole columns are the quickest to draw.
        let mut coordinates = vec![0.0; (count * dimension).next_multiple_of(LANES)];
        let first = self.drawn.replace(self.drawn.get() + coordinates.len() as u64);
        let normals = &self.normals;
        let fill =
            |(index, chunk): (usize, &mut [f64])| normals.skipped_to(first + (index * CHUNK) as u64).fill_normal(chunk);
        coordinates.par_chunks_mut(CHUNK).enumerate().for_each(fill);
        coordinates.truncate(count * dimension);
        Cloud { dimension, coordinates }
    }

    /// A value of g, or of a part of it, turned so that zero or less is the event sought.
    pub fn depth(&self, g: f64) -> f64 {
        let settled = match self.problem.on_undefined {
            OnUndefined::Fail if g.is_nan() => f64::NEG_INFINITY,
            OnUndefined::Safe if g.is_nan() => f64::INFINITY,
            _ => g,
        };
        oriented(settled, self.seeks_survival.get())
    }

    /// Pf, from a probability of the event sought.
    pub fn pf_of(&self, probability: f64) -> f64 {
        if self.seeks_survival.get() { 1.0 - probability.min(1.0) } else { probability.min(1.0) }
    }

    /// Whether tens of thousands of calls take under a few seconds.
    pub fn is_cheap(&self) -> bool {
        self.cost() <= crate::methods::reliability::confirm::MOST_COST
    }

    pub fn evaluate(&self, cloud: &Cloud) -> Vec<Outcome> {
        let function = &self.function;
        let dimension = cloud.dimension;
        let seeks_survival = self.seeks_survival.get();
        let mut outcomes = vec![Outcome::default(); cloud.len()];
        let evaluate_block = |columns: &mut Columns, (outcomes, block): (&mut [Outcome], &[f64])| {
            columns.evaluate(
                outcomes.len(),
                &mut |input, column| {
                    column.iter_mut().zip(block[input..].iter().step_by(dimension)).for_each(|(x, u)| *x = *u)
                },
                &mut |output, values| {
                    for (outcome, g) in outcomes.iter_mut().zip(values) {
                        match output {
                            0 => outcome.undefined = g.is_nan(),
                            _ => outcome.h = oriented(*g, seeks_survival),
                        }
                    }
                },
            );
        };
        let lanes = (1_000_000 / function.cost().max(1)).clamp(1, LANES);
        let blocks = outcomes.par_chunks_mut(lanes).zip(cloud.coordinates.par_chunks(lanes * dimension));
        blocks.with_min_len(1 + 2000 / function.cost().max(1)).for_each_init(|| Columns::new(function), evaluate_block);
        self.count_calls(outcomes.len() as u64);
        outcomes
    }

    pub fn stops_when_undefined(&self) -> bool {
        self.problem.on_undefined == OnUndefined::Stop
    }

    pub fn undefined_at(&self, point: &[f64]) -> Assessment {
        let message =
            format!("a sample is undefined: {}. {UNDEFINED_REMEDY}", self.space.explain_undefined(self.g, point));
        Assessment::failed(message, self.calls.get())
    }

    /// The record for a probability of the event sought, with its relative error and its interval.
    pub fn record(&self, probability: f64, cov: f64, [low, high]: [f64; 2]) -> Assessment {
        let probability = probability.min(1.0);
        let high = high.min(1.0);
        let found = Assessment::estimated(probability, probability * cov, [low, high], self.calls.get());
        match self.seeks_survival.get() {
            false => found,
            true => Assessment {
                pf: Some(1.0 - probability),
                beta: found.beta.map(|beta| -beta),
                interval: Some([1.0 - high, 1.0 - low]),
                ..found
            },
        }
    }
}
