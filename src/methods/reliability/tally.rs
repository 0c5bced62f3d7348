//! The sampling loop: blocks of samples spread over threads, and merged in a fixed order.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::formula::{Columns, LANES};
use crate::model::Function;
use crate::numeric::random::Stream;
use crate::numeric::simd::vectorised;
use crate::numeric::summary::Summary;

const LARGEST_BLOCK: u64 = 1 << 16;

/// Writes one input's uniform numbers for successive samples.
pub type Cursor<'p> = Box<dyn FnMut(&mut [f64]) + 'p>;

/// A sequence of points in the unit cube that can be entered anywhere.
pub trait Points: Sync {
    fn dimension(&self) -> usize;

    fn cursor(&self, input: usize, first: u64) -> Cursor<'_>;

    /// Sample `index` in standard normal space.
    fn scores(&self, index: u64) -> Vec<f64> {
        let score = |input| {
            let mut uniform = [0.0];
            self.cursor(input, index)(&mut uniform);
            crate::numeric::normal::quantile(uniform[0])
        };
        (0..self.dimension()).map(score).collect()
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

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Count {
    pub failures: u64,
    pub undefined: u64,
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
        self.merge(&Self {
            failures: 0,
            undefined: values.iter().filter(|x| is_undefined(x)).count() as u64,
            first_undefined,
        });
    }
}

/// What is known after some samples. The function's first outputs are margins; the last ones are described.
#[derive(Clone, Serialize, Deserialize)]
pub struct Tally {
    pub samples: u64,
    /// One for every output.
    pub counts: Vec<Count>,
    pub described: Vec<Summary>,
}

impl Tally {
    pub fn merge(&mut self, other: &Self) {
        self.samples += other.samples;
        self.counts.iter_mut().zip(&other.counts).for_each(|(ours, theirs)| ours.merge(theirs));
        self.described.iter_mut().zip(&other.described).for_each(|(ours, theirs)| ours.merge(theirs));
    }

    fn add(&mut self, output: usize, first: u64, values: &[f64], granule: usize) {
        let described = (output + self.described.len()).checked_sub(self.counts.len());
        let count = &mut self.counts[output];
        if let Some(summary) = described.map(|index| &mut self.described[index]) {
            for batch in values.chunks(granule) {
                summary.add(&batch.iter().copied().filter(|x| x.is_finite()).collect::<Vec<_>>());
            }
            return count.add_undefined(first, values, |x| !x.is_finite());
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

pub struct Sampler<'f> {
    function: &'f Function,
    pub empty: Tally,
}

/// A model that costs more than this a call has its samples dealt out one by one.
const COSTLY: usize = 100_000;

/// The samples that always stay together.
pub fn granule(function: &Function) -> u64 {
    if function.cost() > COSTLY { 1 } else { LANES as u64 }
}

/// The end of the block that starts at `first`. Blocks start small and grow, so that a stop comes soon after it is due.
pub fn block_end(function: &Function, first: u64) -> u64 {
    let lanes = LANES as u64;
    first
        + if function.is_external() {
            first.clamp(16, lanes)
        } else {
            (first / 4 / lanes * lanes).clamp(lanes, LARGEST_BLOCK)
        }
}

impl<'f> Sampler<'f> {
    /// The first samples of `points` set the scale of the histograms.
    pub fn new(function: &'f Function, margins: usize, described: usize, points: &dyn Points, samples: u64) -> Self {
        let mut summaries = vec![Summary::suited_to(&[]); described];
        if described > 0 {
            visit(
                function,
                points,
                0..samples.min(if function.is_external() { 4 } else { LANES as u64 }),
                |output, _, values| {
                    if let Some(index) = output.checked_sub(margins) {
                        summaries[index] = Summary::suited_to(values);
                    }
                },
            );
        }
        Self {
            function,
            empty: Tally { samples: 0, counts: vec![Count::default(); margins + described], described: summaries },
        }
    }

    fn block(&self, points: &dyn Points, samples: Range<u64>) -> Tally {
        let mut tally = Tally { samples: samples.end - samples.start, ..self.empty.clone() };
        let granule = granule(self.function);
        visit(self.function, points, samples, |output, first, values| {
            tally.add(output, first, values, granule as usize)
        });
        tally
    }

    /// Adds `samples` to `total`, and shows it to `watch` after each block. The blocks' bounds depend on nothing but
    /// the sample numbers.
    pub fn run(
        &self,
        points: &dyn Points,
        samples: Range<u64>,
        total: &mut Tally,
        mut watch: impl FnMut(&Tally, u64) -> ControlFlow<()>,
    ) {
        let light = self.empty.described.is_empty() && self.empty.counts.len() < 1000;
        // A program's calls run side by side within a block, and none is made ahead of a stop.
        let wave =
            if self.function.is_external() { 1 } else { rayon::current_num_threads() * if light { 32 } else { 2 } };
        let mut next = samples.start;
        while next < samples.end {
            let mut blocks = Vec::new();
            let far_enough = (4 * next).max(32 * LANES as u64);
            while blocks.len() < wave && next < samples.end.min(far_enough) {
                let end = samples.end.min(block_end(self.function, next));
                blocks.push(std::mem::replace(&mut next, end)..end);
            }
            for tally in blocks.into_par_iter().map(|block| self.block(points, block)).collect::<Vec<_>>() {
                total.merge(&tally);
                if watch(total, tally.samples).is_break() {
                    return;
                }
            }
        }
    }
}

/// Hands each output's values to `deliver`, a column at a time, with the number of the column's first sample.
pub fn visit(
    function: &Function,
    points: &dyn Points,
    samples: Range<u64>,
    mut deliver: impl FnMut(usize, u64, &[f64]),
) {
    let mut cursors: Vec<Cursor> = (0..points.dimension()).map(|input| points.cursor(input, samples.start)).collect();
    let mut columns = Columns::new(function);
    for first in samples.clone().step_by(LANES) {
        columns.evaluate(
            LANES.min((samples.end - first) as usize),
            &mut |input, column| cursors[input](column),
            &mut |output, values| deliver(output, first, values),
        );
    }
}
