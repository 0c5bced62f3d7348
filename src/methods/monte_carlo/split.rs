//! Plain Monte Carlo in stretches of samples that run apart, and join to the very result of one run.

use std::collections::BTreeMap;
use std::iter::successors;
use std::ops::{ControlFlow, Range};

use serde::{Deserialize, Serialize};

use super::Options;
use super::counting::{extend_curve, is_due};
use super::layout::{Layout, SETTLED};
use super::outputs::first_undefined;
use super::random::{Stopped, Watched, conclude};
use crate::message::Message;
use crate::methods::reliability::Problem;
use crate::methods::reliability::margin::Margin;
use crate::methods::reliability::tally::{Points, Tally, block_end, granule};
use crate::results::Run;

/// What one stretch found. It holds no sample, so it stays small however many there were.
#[derive(Serialize, Deserialize)]
pub struct Stretch {
    tally: Tally,
    /// At each point of the convergence curve inside the stretch: its samples, then each limit state's failures.
    curve: Vec<Vec<u64>>,
    /// By output: why it was undefined, the first time.
    explanations: BTreeMap<usize, Message>,
}

/// Those of one run of `samples`.
fn block_ends(margin: &dyn Margin, samples: u64) -> impl Iterator<Item = u64> {
    let next = move |end: &u64| (*end < samples).then(|| block_end(margin, *end).min(samples));
    successors(Some(0), next).skip(1)
}

/// The block ends, up to `end`, at which one run of `samples` adds a point to its curve.
fn curve_points(margin: &dyn Margin, samples: u64, end: u64) -> impl Iterator<Item = u64> {
    let mut last = 0;
    block_ends(margin, samples).take_while(move |at| *at <= end).filter(move |at| {
        let is_point = is_due(last, *at) || *at == samples;
        if is_point {
            last = *at;
        }
        is_point
    })
}

/// The samples of stretch number `index` of `count`, in whole granules.
fn bounds(margin: &dyn Margin, samples: u64, index: u64, count: u64) -> Range<u64> {
    let granule = granule(margin);
    let granules = samples.div_ceil(granule);
    let start_of = |index: u64| ((granules * index).div_ceil(count) * granule).min(samples);
    start_of(index)..start_of(index + 1)
}

/// Whether more samples can change nothing, since every limit state has met an undefined one.
fn is_lost(layout: &Layout, tally: &Tally) -> bool {
    layout.described.is_empty() && layout.settled_outputs().all(|output| tally.counts[output].undefined > 0)
}

/// Stretch number `index`, from 0, of `count`.
pub fn sample(problem: Problem, options: &Options, index: u64, count: u64) -> Stretch {
    let layout = Layout::new(problem, options);
    let context = problem.context;
    let samples = options.effort.calls;
    let function = layout.function();
    let points = layout.space.streams(context.seed, "");
    let sampler = layout.sampler(&function, &points, samples);
    let Range { start, end } = bounds(&function, samples, index, count);
    let is_over = |tally: &Tally| is_lost(&layout, tally) || (context.is_cancelled)();
    let sample_up_to = |stop: u64, tally: &mut Tally| {
        sampler.run(&points, start + tally.samples..stop, tally, |tally, added| {
            (context.advance)(added as f64 / (end - start) as f64);
            if is_over(tally) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    };

    let mut tally = sampler.empty.clone();
    let mut curve = Vec::new();
    if context.detailed {
        for stop in curve_points(&function, samples, end).filter(|at| *at > start) {
            if is_over(&tally) {
                break;
            }
            sample_up_to(stop, &mut tally);
            let mut point = vec![stop];
            point.extend(layout.settled_outputs().map(|output| tally.counts[output].failures));
            curve.push(point);
        }
    }
    if !is_over(&tally) {
        sample_up_to(end, &mut tally);
    }
    Stretch { explanations: explanations(&layout, &tally, &points), tally, curve }
}

/// Of each described quantity, only the first undefined element is ever explained.
fn explanations(layout: &Layout, tally: &Tally, points: &dyn Points) -> BTreeMap<usize, Message> {
    let margins = layout.settled_outputs().map(|output| output..output + 1);
    let mut explanations = BTreeMap::new();
    for outputs in margins.chain(layout.described.iter().cloned()) {
        if let Some((output, sample)) = first_undefined(tally, outputs) {
            explanations.insert(output, layout.explain(output, &points.scores(sample)));
        }
    }
    explanations
}

impl Stretch {
    /// Whether it can be part of a run of `samples` with this layout. It was read from a file.
    fn fits(&self, layout: &Layout, samples: u64) -> bool {
        let tally = &self.tally;
        tally.samples <= samples
            && tally.counts.iter().all(|count| count.failures.max(count.undefined) <= tally.samples)
            && tally.counts.len() == layout.terms.len()
            && tally.described.len() == layout.terms.len() - layout.margins
    }

    /// Adds its points to the curves. `earlier` is the tally of the stretches before it.
    fn extend_curves(&self, watched: &mut [Watched], layout: &Layout, earlier: Option<&Tally>) {
        for point in &self.curve {
            let Some((&samples, failures)) = point.split_first() else { continue };
            for ((state, output), own) in watched.iter_mut().zip(layout.settled_outputs()).zip(failures) {
                let before = earlier.map_or(0, |tally| tally.counts[output].failures);
                extend_curve(&mut state.curve, before.saturating_add(*own).min(samples), samples, true);
            }
        }
    }
}

/// The stretches come in order. `None` if they are not of this model.
pub fn join(problem: Problem, options: &Options, stretches: &[&Stretch]) -> Option<Run> {
    let layout = Layout::new(problem, options);
    let samples = options.effort.calls;
    if !stretches.iter().all(|stretch| stretch.fits(&layout, samples)) {
        return None;
    }
    let (first, others) = stretches.split_first()?;
    let mut watched = vec![Watched::default(); layout.ranges.len()];
    first.extend_curves(&mut watched, &layout, None);
    let mut total = first.tally.clone();
    for stretch in others {
        stretch.extend_curves(&mut watched, &layout, Some(&total));
        total.merge(&stretch.tally);
    }

    let function = layout.function();
    for (state, range) in watched.iter_mut().zip(&layout.ranges) {
        let counts = total.counts[range.clone()].to_vec();
        // One run would have stopped at the end of the block that holds the first undefined sample.
        let stop = match counts[SETTLED].first_undefined {
            Some(sample) => block_ends(&function, samples).find(|end| *end > sample)?,
            None if total.samples == samples => samples,
            None => return None,
        };
        state.stopped = Some(Stopped { samples: stop, counts });
    }
    Some(conclude(&layout, options, &total, watched, &|output, _| first_explanation(stretches, output)))
}

fn first_explanation(stretches: &[&Stretch], output: usize) -> Message {
    stretches.iter().find_map(|stretch| stretch.explanations.get(&output)).cloned().unwrap_or_default()
}
