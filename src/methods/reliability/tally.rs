//! The sampling loop: blocks of samples spread over threads, and merged in a fixed order.

use std::ops::{ControlFlow, Range};

use serde::{Deserialize, Serialize};

use super::margin::Margin;
use crate::formula::LANES;
use crate::numeric::random::Stream;
use crate::numeric::simd::vectorised;
use crate::numeric::summary::Summary;
use crate::numeric::{normal, parallel};

const LARGEST_BLOCK: u64 = 1 << 16;
/// A program's calls are dear, so its first blocks are smaller than a column.
const SMALLEST_EXTERNAL_BLOCK: u64 = 16;
/// For the same reason, so few of its calls set the scale of the histograms.
const EXTERNAL_PILOT: u64 = 4;
/// A model that costs more than this a call has its samples dealt out one by one.
const COSTLY: usize = 100_000;
/// A tally is light if it has fewer counts than this, and no histogram.
const FEW_COUNTS: usize = 1000;
/// The blocks that a thread gets in one wave. Their tallies are all held until it ends.
const BLOCKS_IF_LIGHT: usize = 32;
const BLOCKS_IF_HEAVY: usize = 2;
/// A wave ends at about this many times the samples before it, so that a stop wastes little.
const WAVE_GROWTH: u64 = 4;
const FIRST_WAVE: u64 = 32 * LANES as u64;

/// Writes one input's uniform numbers for successive samples.
pub type Cursor<'p> = Box<dyn FnMut(&mut [f64]) + 'p>;

/// A sequence of points in the unit cube that can be entered anywhere.
pub trait Points: Sync {
    fn dimension(&self) -> usize;

    /// For one input, from the sample numbered `first`.
    fn cursor(&self, input: usize, first: u64) -> Cursor<'_>;

    /// Sample `index` in standard normal space.
    fn scores(&self, index: u64) -> Vec<f64> {
        let mut scores = Vec::new();
        for input in 0..self.dimension() {
            let mut uniform = [0.0];
            self.cursor(input, index)(&mut uniform);
            scores.push(normal::quantile(uniform[0]));
        }
        scores
    }
}

/// Independent draws, one stream an input.
impl Points for Vec<Stream> {
    fn dimension(&self) -> usize {
        self.len()
    }

    fn cursor(&self, input: usize, first: u64) -> Cursor<'_> {
        let mut stream = self[input].skipped_to(first);
        Box::new(move |column| stream.fill_uniform(column))
    }
}

/// Of one output.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Count {
    pub failures: u64,
    pub undefined: u64,
    /// The number of that sample.
    pub first_undefined: Option<u64>,
}

impl Count {
    fn merge(&mut self, other: &Self) {
        self.failures += other.failures;
        self.undefined += other.undefined;
        self.first_undefined = self.first_undefined.or(other.first_undefined);
    }

    fn add_undefined(&mut self, first: u64, values: &[f64], is_undefined: impl Fn(&f64) -> bool) {
        let first_undefined = values.iter().position(&is_undefined).map(|lane| first + lane as u64);
        let undefined = values.iter().filter(|x| is_undefined(x)).count() as u64;
        self.merge(&Self { failures: 0, undefined, first_undefined });
    }
}

/// What is known after some samples. The first outputs are margins; the last ones are described.
#[derive(Clone, Serialize, Deserialize)]
pub struct Tally {
    pub samples: u64,
    /// One for every output.
    pub counts: Vec<Count>,
    pub described: Vec<Summary>,
}

impl Tally {
    /// Adds the samples of `other`, which come after its own.
    pub fn merge(&mut self, other: &Self) {
        self.samples += other.samples;
        for (ours, theirs) in self.counts.iter_mut().zip(&other.counts) {
            ours.merge(theirs);
        }
        for (ours, theirs) in self.described.iter_mut().zip(&other.described) {
            ours.merge(theirs);
        }
    }

    fn add(&mut self, output: usize, first: u64, values: &[f64], granule: usize) {
        let described = (output + self.described.len()).checked_sub(self.counts.len());
        let count = &mut self.counts[output];
        if let Some(summary) = described.map(|index| &mut self.described[index]) {
            for batch in values.chunks(granule) {
                summary.add(&batch.iter().copied().filter(|x| x.is_finite()).collect::<Vec<_>>());
            }
            count.add_undefined(first, values, |x| !x.is_finite());
            return;
        }
        let (failing, safe) = vectorised(
            #[inline(always)]
            || {
                values
                    .iter()
                    .fold((0, 0), |(failing, safe), g| (failing + u64::from(*g <= 0.0), safe + u64::from(*g > 0.0)))
            },
        );
        count.failures += failing;
        if failing + safe < values.len() as u64 {
            count.add_undefined(first, values, |g| g.is_nan());
        }
    }
}

/// Samples a margin, which takes one uniform number an input.
pub struct Sampler<'m> {
    margin: &'m dyn Margin,
    /// The tally to start from.
    pub empty: Tally,
}

/// The samples that always stay together.
pub fn granule(margin: &dyn Margin) -> u64 {
    if margin.cost() > COSTLY { 1 } else { LANES as u64 }
}

/// The end of the block that starts at `first`. Blocks start small and grow, so that a stop comes soon after it is due.
pub fn block_end(margin: &dyn Margin, first: u64) -> u64 {
    let lanes = LANES as u64;
    let size = if margin.is_external() {
        first.clamp(SMALLEST_EXTERNAL_BLOCK, lanes)
    } else {
        // A quarter of the samples so far, in whole columns.
        (first / 4 / lanes * lanes).clamp(lanes, LARGEST_BLOCK)
    };
    first + size
}

impl<'m> Sampler<'m> {
    /// The failures of the first `margins` outputs are counted, and the next ones are `described`. The first samples of
    /// `points` set the scale of their histograms.
    pub fn new(margin: &'m dyn Margin, margins: usize, described: usize, points: &dyn Points, samples: u64) -> Self {
        let mut summaries = vec![Summary::suited_to(&[]); described];
        if described > 0 {
            let pilot = if margin.is_external() { EXTERNAL_PILOT } else { LANES as u64 };
            visit(margin, points, 0..samples.min(pilot), |output, _, values| {
                if let Some(index) = output.checked_sub(margins) {
                    summaries[index] = Summary::suited_to(values);
                }
            });
        }
        let counts = vec![Count::default(); margins + described];
        Self { margin, empty: Tally { samples: 0, counts, described: summaries } }
    }

    fn block(&self, points: &dyn Points, samples: Range<u64>) -> Tally {
        let mut tally = Tally { samples: samples.end - samples.start, ..self.empty.clone() };
        let granule = granule(self.margin) as usize;
        visit(self.margin, points, samples, |output, first, values| tally.add(output, first, values, granule));
        tally
    }

    /// Adds `samples` to `total`, and after each block shows it to `watch`, with the size of that block. The blocks'
    /// bounds depend on nothing but the sample numbers.
    pub fn run(
        &self,
        points: &dyn Points,
        mut samples: Range<u64>,
        total: &mut Tally,
        mut watch: impl FnMut(&Tally, u64) -> ControlFlow<()>,
    ) {
        while !samples.is_empty() {
            for tally in self.wave(points, &mut samples) {
                total.merge(&tally);
                if watch(total, tally.samples).is_break() {
                    return;
                }
            }
        }
    }

    /// Takes some blocks off the front of `samples`, and runs them side by side.
    fn wave(&self, points: &dyn Points, samples: &mut Range<u64>) -> Vec<Tally> {
        let most_blocks = self.blocks_in_a_wave();
        let far_enough = samples.end.min((WAVE_GROWTH * samples.start).max(FIRST_WAVE));
        let mut blocks = Vec::new();
        while blocks.len() < most_blocks && samples.start < far_enough {
            let end = samples.end.min(block_end(self.margin, samples.start));
            blocks.push(samples.start..end);
            samples.start = end;
        }
        parallel::map(blocks.len(), |index| self.block(points, blocks[index].clone()))
    }

    fn blocks_in_a_wave(&self) -> usize {
        // A program's calls run side by side within a block, and none is made ahead of a stop.
        if self.margin.is_external() {
            return 1;
        }
        let is_light = self.empty.described.is_empty() && self.empty.counts.len() < FEW_COUNTS;
        rayon::current_num_threads() * if is_light { BLOCKS_IF_LIGHT } else { BLOCKS_IF_HEAVY }
    }
}

/// Hands each output's values to `deliver`, a column at a time, with the number of the column's first sample.
pub fn visit(margin: &dyn Margin, points: &dyn Points, samples: Range<u64>, deliver: impl FnMut(usize, u64, &[f64])) {
    visit_until(margin, points, samples, &|| false, deliver);
}

/// As `visit`, but it ends early once `is_cancelled` says so.
pub fn visit_until(
    margin: &dyn Margin,
    points: &dyn Points,
    samples: Range<u64>,
    is_cancelled: &dyn Fn() -> bool,
    mut deliver: impl FnMut(usize, u64, &[f64]),
) {
    let mut cursors: Vec<Cursor> = (0..points.dimension()).map(|input| points.cursor(input, samples.start)).collect();
    let mut batch = margin.batch();
    for first in samples.clone().step_by(LANES) {
        if is_cancelled() {
            return;
        }
        batch.evaluate(
            LANES.min((samples.end - first) as usize),
            &mut |input, column| cursors[input](column),
            &mut |output, values| deliver(output, first, values),
        );
    }
}
