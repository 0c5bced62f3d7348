//! Monte Carlo on independent samples.

use std::collections::HashMap;
use std::ops::ControlFlow;

use super::Options;
use super::counting::{counted, extend_curve, reaches};
use super::layout::{Layout, SETTLED};
use super::outputs::add_outputs;
use crate::message::{Message, message};
use crate::methods::reliability::tally::{Count, Points, Tally};
use crate::methods::reliability::{Effort, Problem};
use crate::results::{Assessment, Progress, Run};

/// One limit state's part in the sampling.
#[derive(Clone, Default)]
pub struct Watched {
    pub stopped: Option<Stopped>,
    pub curve: Vec<Progress>,
}

/// What a limit state had seen when it stopped. The others may go on.
#[derive(Clone)]
pub struct Stopped {
    pub samples: u64,
    /// Of its own outputs.
    pub counts: Vec<Count>,
}

impl Watched {
    /// Looks at the `counts` of its outputs after a block, and stops if it needs no more samples.
    fn update(&mut self, counts: &[Count], samples: u64, effort: Effort, keeps_curve: bool) {
        if self.stopped.is_some() {
            return;
        }
        let Count { failures, undefined, .. } = counts[SETTLED];
        let is_precise = effort.target_cov.is_some_and(|target| reaches(target, failures, samples));
        let stops = is_precise || undefined > 0 || samples == effort.calls;
        if stops {
            self.stopped = Some(Stopped { samples, counts: counts.to_vec() });
        }
        if keeps_curve {
            extend_curve(&mut self.curve, failures, samples, stops);
        }
    }
}

pub fn run(problem: Problem, options: &Options) -> Run {
    let layout = Layout::new(problem, options);
    let context = problem.context;
    let effort = options.effort;
    let function = layout.function();
    let points = layout.space.streams(context.seed, "");
    let sampler = layout.sampler(&function, &points, effort.calls);
    let outputs_want_all = !options.outputs.is_empty() && effort.target_cov.is_none();

    let mut tally = sampler.empty.clone();
    let mut watched = vec![Watched::default(); layout.ranges.len()];
    sampler.run(&points, 0..effort.calls, &mut tally, |tally, added| {
        (context.advance)(added as f64 / effort.calls as f64);
        for (state, range) in watched.iter_mut().zip(&layout.ranges) {
            state.update(&tally.counts[range.clone()], tally.samples, effort, context.detailed);
        }
        let wants_more = outputs_want_all || watched.iter().any(|state| state.stopped.is_none());
        if wants_more && !(context.is_cancelled)() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    conclude(&layout, options, &tally, watched, &|output, sample| layout.explain(output, &points.scores(sample)))
}

/// `explain` tells why an output is undefined at a sample.
pub fn conclude(
    layout: &Layout,
    options: &Options,
    tally: &Tally,
    watched: Vec<Watched>,
    explain: &dyn Fn(usize, u64) -> Message,
) -> Run {
    let mut states = watched.into_iter().zip(layout.settled_outputs());
    let mut run = layout.problem.assess_each(|name, _, warnings| {
        let Some((Watched { stopped: Some(Stopped { samples, counts }), curve }, output)) = states.next() else {
            return Assessment::failed(message!("monte-carlo-no-sample"), 0);
        };
        if let Some(sample) = counts[SETTLED].first_undefined {
            return Assessment::failed(explain(output, sample), samples);
        }
        // The elements of a long vector have few distinct counts, and an exact interval costs two root searches.
        let mut known = HashMap::new();
        layout.record(name, &counts, curve, warnings, &mut |index| {
            let failures = counts[index].failures;
            known.entry(failures).or_insert_with(|| counted(failures, samples)).clone()
        })
    });
    add_outputs(&mut run, layout, options, tally, explain);
    run
}
