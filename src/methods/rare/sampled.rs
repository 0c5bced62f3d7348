//! A margin evaluated on batches of points, with its calls counted and its random numbers at hand.

use std::cell::{Cell, RefCell};

use rayon::prelude::*;

use super::cloud::Cloud;
use super::explore::Expression;
use crate::formula::LANES;
use crate::methods::reliability::confirm::MOST_COST;
use crate::methods::reliability::margin::{Batch, Margin};
use crate::methods::reliability::{Problem, undefined_sample};
use crate::model::LimitState;
use crate::numeric::random::Stream;
use crate::results::Assessment;
use crate::scenario::spec::OnUndefined;

/// A sampled margin's outputs: g as written, then g with its undefined values settled by `on_undefined`.
pub const AS_WRITTEN: usize = 0;
pub const SETTLED: usize = 1;
pub const OUTPUTS: usize = 2;

/// The margin at one point.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// Zero or less in the event sought. An undefined margin is already settled.
    pub depth: f64,
    pub undefined: bool,
}

impl Outcome {
    /// Whether the point is in the event sought.
    pub fn is_hit(self) -> bool {
        self.depth <= 0.0
    }
}

/// A settled value of g, turned so that zero or less is the event sought.
fn oriented(g: f64, seeks_survival: bool) -> f64 {
    if g.is_nan() {
        // Still undefined under "stop": it is sought out too, so that its weight is known.
        f64::NEG_INFINITY
    } else if !seeks_survival {
        g
    } else if g == 0.0 {
        // Zero is a failure, so it lies just outside survival.
        f64::MIN_POSITIVE
    } else {
        -g
    }
}

/// What all the samplers of one margin share.
pub struct Sampled<'m> {
    pub problem: Problem<'m>,
    /// How the margin is written, which only the exploration can look into.
    pub expression: Expression<'m>,
    margin: Box<dyn Margin>,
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
        let expression = Expression::of(problem, state);
        let margin = expression.compile()?;
        Ok(Self {
            problem,
            expression,
            margin,
            seeks_survival: false.into(),
            calls: 0.into(),
            normals: Stream::new(problem.context.seed, "#rare"),
            drawn: 0.into(),
            picks: Stream::new(problem.context.seed, "#picks").into(),
        })
    }

    pub fn dimension(&self) -> usize {
        self.margin.dimension()
    }

    /// Of one call, in elementary operations.
    pub fn cost(&self) -> usize {
        self.margin.cost()
    }

    /// Whether tens of thousands of calls take under a few seconds.
    pub fn is_cheap(&self) -> bool {
        self.cost() <= MOST_COST
    }

    /// Whether the result is no longer wanted.
    pub fn is_cancelled(&self) -> bool {
        (self.problem.context.is_cancelled)()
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
        let first = self.drawn.get();
        self.drawn.set(first + coordinates.len() as u64);
        let normals = &self.normals;
        coordinates.par_chunks_mut(CHUNK).enumerate().for_each(|(index, chunk)| {
            normals.skipped_to(first + (index * CHUNK) as u64).fill_normal(chunk);
        });
        coordinates.truncate(count * dimension);
        Cloud { dimension, coordinates }
    }

    /// The margin at each point. Each counts as a call.
    pub fn evaluate(&self, cloud: &Cloud) -> Vec<Outcome> {
        /// The operations of one block: a costly model's are short, so that all the threads get some.
        const BLOCK_WORK: usize = 1_000_000;
        /// A thread takes so many blocks of a margin that costs one operation, and fewer in proportion.
        const BLOCKS_TOGETHER: usize = 2000;
        let margin = self.margin.as_ref();
        let cost = margin.cost().max(1);
        let dimension = cloud.dimension;
        let seeks_survival = self.seeks_survival.get();
        let lanes = (BLOCK_WORK / cost).clamp(1, LANES);

        let mut outcomes = vec![Outcome::default(); cloud.len()];
        let blocks = outcomes.par_chunks_mut(lanes).zip(cloud.coordinates.par_chunks(lanes * dimension));
        blocks.with_min_len(1 + BLOCKS_TOGETHER / cost).for_each_init(
            || margin.batch(),
            |batch, (outcomes, points)| evaluate_block(batch.as_mut(), points, dimension, seeks_survival, outcomes),
        );
        self.count_calls(outcomes.len() as u64);
        outcomes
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
        let probability = probability.min(1.0);
        if self.seeks_survival.get() { 1.0 - probability } else { probability }
    }

    pub fn stops_when_undefined(&self) -> bool {
        self.problem.on_undefined == OnUndefined::Stop
    }

    /// The record of a run that stops because the margin is undefined at `point`.
    pub fn undefined_at(&self, point: &[f64]) -> Assessment {
        let cause = self.expression.explain_undefined(point);
        Assessment::failed(undefined_sample(cause), self.calls.get())
    }

    /// The record for a probability of the event sought, with its relative error and its interval.
    pub fn record(&self, probability: f64, cov: f64, [low, high]: [f64; 2]) -> Assessment {
        let probability = probability.min(1.0);
        let high = high.min(1.0);
        let mut found = Assessment::estimated(probability, probability * cov, [low, high], self.calls.get());
        if self.seeks_survival.get() {
            found.pf = Some(1.0 - probability);
            found.beta = found.beta.map(|beta| -beta);
            found.interval = Some([1.0 - high, 1.0 - low]);
        }
        found
    }
}

/// Sets the `outcomes` of at most `LANES` points, whose coordinates follow one another in `points`.
fn evaluate_block(
    batch: &mut dyn Batch,
    points: &[f64],
    dimension: usize,
    seeks_survival: bool,
    outcomes: &mut [Outcome],
) {
    batch.evaluate(
        outcomes.len(),
        &mut |input, column| {
            for (x, u) in column.iter_mut().zip(points[input..].iter().step_by(dimension)) {
                *x = *u;
            }
        },
        &mut |output, values| {
            for (outcome, g) in outcomes.iter_mut().zip(values) {
                match output {
                    AS_WRITTEN => outcome.undefined = g.is_nan(),
                    _ => outcome.depth = oriented(*g, seeks_survival),
                }
            }
        },
    );
}
