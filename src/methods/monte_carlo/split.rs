//! Plain Monte Carlo in stretches of samples that run apart, and join to the very result of one run.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::{Layout, Options, Watched, conclude, extend_curve, is_due};
use crate::methods::reliability::Problem;
use crate::methods::reliability::tally::{Points, Sampler, Tally, block_end, granule};
use crate::model::Function;
use crate::results::Run;

/// What one stretch found. It holds no sample, so it stays small however many there were.
#[derive(Serialize, Deserialize)]
pub struct Stretch {
    tally: Tally,
    /// At each point of the convergence curve inside the stretch: its samples, then each limit state's failures.
    curve: Vec<Vec<u64>>,
    /// By output: why it was undefined, the first time.
    explanations: BTreeMap<usize, String>,
}

fn block_ends(function: &Function, samples: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(0), move |end| (*end < samples).then(|| block_end(function, *end).min(samples))).skip(1)
}

/// Stretch number `index`, from 0, of `count`.
pub fn sample(problem: Problem, options: &Options, index: u64, count: u64) -> Stretch {
    let layout = Layout::new(problem, options);
    let context = problem.context;
    let samples = options.effort.calls;
    let function = layout.space.function_of_uniforms(&layout.terms);
    let points = layout.space.streams(context.seed, "");
    let sampler = Sampler::new(&function, layout.margins, layout.terms.len() - layout.margins, &points, samples);
    let bound =
        |index: u64| ((samples.div_ceil(granule(&function)) * index).div_ceil(count) * granule(&function)).min(samples);
    let start = bound(index);
    let end = bound(index + 1);
    let mut last = 0;
    let due = block_ends(&function, samples).take_while(|at| *at <= end).filter(|at| {
        let is_point = is_due(last, *at) || *at == samples;
        last = if is_point { *at } else { last };
        is_point && *at > start && context.detailed
    });
    let mut tally = sampler.empty.clone();
    let mut curve = Vec::new();
    let is_lost = |tally: &Tally| {
        options.outputs.is_empty() && layout.ranges.iter().all(|range| tally.counts[range.start + 1].undefined > 0)
    };
    for (stop, is_point) in due.map(|at| (at, true)).chain([(end, false)]) {
        if is_lost(&tally) {
            break;
        }
        sampler.run(&points, start + tally.samples..stop, &mut tally, |tally, added| {
            (context.advance)(added as f64 / (end - start) as f64);
            if is_lost(tally) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let failures = layout.ranges.iter().map(|range| tally.counts[range.start + 1].failures);
        curve.extend(is_point.then(|| [stop].into_iter().chain(failures).collect()));
    }
    // Of each described quantity, only the first undefined element is ever explained.
    let mut first = layout.margins;
    let described = options.outputs.iter().filter_map(|(_, value)| {
        first += value.terms().len();
        (first - value.terms().len()..first).find(|output| tally.counts[*output].undefined > 0)
    });
    let explain =
        |output: usize| Some((output, layout.explain(output, &points.scores(tally.counts[output].first_undefined?))));
    let explanations = layout.ranges.iter().map(|range| range.start + 1).chain(described).filter_map(explain).collect();
    Stretch { tally, curve, explanations }
}

/// The stretches come in order. `None` if they are not of this model.
pub fn join(problem: Problem, options: &Options, stretches: &[&Stretch]) -> Option<Run> {
    let layout = Layout::new(problem, options);
    let samples = options.effort.calls;
    let fits = |stretch: &&Stretch| {
        let Tally { counts, described, samples: own } = &stretch.tally;
        let are_counts = counts.iter().all(|count| count.failures.max(count.undefined) <= *own) && *own <= samples;
        are_counts && counts.len() == layout.terms.len() && described.len() == layout.terms.len() - layout.margins
    };
    stretches.iter().all(fits).then_some(())?;
    let mut total = None::<Tally>;
    let mut watched = vec![Watched::default(); layout.ranges.len()];
    for stretch in stretches {
        for (at, failures) in stretch.curve.iter().filter_map(|point| point.split_first()) {
            for ((one, range), failures) in watched.iter_mut().zip(&layout.ranges).zip(failures) {
                let before = total.as_ref().map_or(0, |total| total.counts[range.start + 1].failures);
                extend_curve(&mut one.curve, before.saturating_add(*failures).min(*at), *at, true);
            }
        }
        match &mut total {
            Some(total) => total.merge(&stretch.tally),
            None => total = Some(stretch.tally.clone()),
        }
    }
    let total = total?;
    let function = layout.space.function_of_uniforms(&layout.terms);
    for (one, range) in watched.iter_mut().zip(&layout.ranges) {
        // One run would have stopped at the end of the block that holds the first undefined sample.
        let stop = match total.counts[range.start + 1].first_undefined {
            Some(sample) => block_ends(&function, samples).find(|end| *end > sample)?,
            None => (total.samples == samples).then_some(samples)?,
        };
        one.stopped = Some((stop, total.counts[range.clone()].to_vec()));
    }
    let explain =
        |output, _| stretches.iter().find_map(|stretch| stretch.explanations.get(&output).cloned()).unwrap_or_default();
    Some(conclude(&layout, options, &total, watched, explain))
}
