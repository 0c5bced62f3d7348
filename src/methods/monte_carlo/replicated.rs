//! Monte Carlo on Latin hypercubes or Sobol' points. Their samples are not independent, so the interval comes from
//! the scatter between independent replicates.

use std::ops::ControlFlow;

use super::layout::{Layout, SETTLED};
use super::outputs::add_outputs;
use super::{Options, Sampling, counted};
use crate::message::Message;
use crate::methods::Context;
use crate::methods::reliability::designs::{LatinHypercubes, REPLICATES, ScrambledSobol, share_of_replicate};
use crate::methods::reliability::tally::{Points, Sampler, Tally};
use crate::methods::reliability::{FEW_FAILURES, Problem};
use crate::numeric::summary::Moments;
use crate::numeric::{critical, parallel};
use crate::results::{Assessment, Progress, Run, Values};

/// The samples of each replicate before `target_cov` is first looked at; they then double.
const FIRST_SIZE: u64 = 256;
/// Fewer events say nothing of their scatter; the interval for independent samples is then the safe one.
const FEWEST_EVENTS: u64 = 3 * FEW_FAILURES;
/// Replicates can agree to the last sample, and still be off by a part of one.
const LEAST_ERROR_IN_SAMPLES: f64 = 0.1;
/// Beyond each end of a 95% interval.
const TAIL: f64 = 0.025;

/// The mean of independent replicates.
pub struct Pooled {
    pub mean: f64,
    pub std_error: f64,
    replicates: f64,
}

impl Pooled {
    pub fn of<T>(replicates: &[T], statistic: &dyn Fn(&T) -> f64) -> Self {
        let values: Vec<f64> = replicates.iter().map(statistic).collect();
        let moments = Moments::of(&values);
        Self { mean: moments.mean, std_error: moments.std() / moments.count.sqrt(), replicates: moments.count }
    }

    /// Of its 95% interval.
    pub fn half_width(&self) -> f64 {
        self.std_error * critical::student(self.replicates - 1.0, TAIL)
    }
}

/// The replicates of a run, and what each has seen so far.
struct Replicates {
    designs: Vec<Box<dyn Points>>,
    tallies: Vec<Tally>,
    /// The most samples of all together.
    calls: u64,
}

pub fn run(problem: Problem, options: &Options) -> Run {
    let layout = Layout::new(problem, options);
    let context = problem.context;
    let calls = options.effort.calls;
    let function = layout.function();
    let designs: Vec<Box<dyn Points>> = (0..REPLICATES).map(|replicate| design(&layout, options, replicate)).collect();
    let sampler = layout.sampler(&function, &*designs[0], share_of_replicate(calls, 0));
    let mut replicates = Replicates { tallies: vec![sampler.empty.clone(); designs.len()], designs, calls };

    // Part of a hypercube is an ordinary sample, and says nothing of the whole's convergence.
    let is_one_round = options.effort.target_cov.is_none() && options.sampling == Sampling::LatinHypercube;
    let mut size = if is_one_round { calls } else { FIRST_SIZE };
    let may_stop_early =
        !layout.ranges.is_empty() && (options.effort.target_cov.is_some() || options.outputs.is_empty());
    let mut curves = vec![Vec::new(); layout.ranges.len()];
    loop {
        replicates.extend_to(size, &sampler, context);
        if (context.is_cancelled)() {
            return Run::default();
        }
        let mut all_stop = may_stop_early;
        for (output, curve) in layout.settled_outputs().zip(&mut curves) {
            let found = replicates.estimate(output);
            if let (Some(pf), Some(interval)) = (found.pf, found.interval) {
                curve.push(Progress { calls: found.calls, pf, interval });
            }
            all_stop &= is_precise(&found, options.effort.target_cov) || replicates.first_undefined(output).is_some();
        }
        if all_stop || size >= share_of_replicate(calls, REPLICATES - 1) {
            break;
        }
        size *= 2;
    }

    let mut total = sampler.empty.clone();
    for tally in &replicates.tallies {
        total.merge(tally);
    }
    conclude(&layout, options, &replicates, &total, curves)
}

fn design(layout: &Layout, options: &Options, replicate: u64) -> Box<dyn Points> {
    let streams = layout.space.streams(layout.problem.context.seed, &format!("#replicate {replicate}"));
    if options.sampling == Sampling::Sobol {
        return Box::new(ScrambledSobol(streams));
    }
    let effort = options.effort;
    let size = if effort.target_cov.is_some() { FIRST_SIZE } else { share_of_replicate(effort.calls, replicate) };
    Box::new(LatinHypercubes { streams, size })
}

fn is_precise(found: &Assessment, target_cov: Option<f64>) -> bool {
    let (Some(target), Some(std_error), Some(pf)) = (target_cov, found.std_error, found.pf) else { return false };
    found.failures >= Some(FEWEST_EVENTS) && std_error / pf <= target
}

impl Replicates {
    /// Takes each to `size` samples, or to its share of the calls if that is less.
    fn extend_to(&mut self, size: u64, sampler: &Sampler, context: Context) {
        self.tallies = parallel::map(self.designs.len(), |replicate| {
            let mut tally = self.tallies[replicate].clone();
            let samples = tally.samples..size.min(share_of_replicate(self.calls, replicate as u64));
            sampler.run(&*self.designs[replicate], samples, &mut tally, |_, added| {
                (context.advance)(added as f64 / self.calls as f64);
                if (context.is_cancelled)() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            tally
        });
    }

    /// The probability that an output fails.
    fn estimate(&self, output: usize) -> Assessment {
        let failures: u64 = self.tallies.iter().map(|tally| tally.counts[output].failures).sum();
        let samples: u64 = self.tallies.iter().map(|tally| tally.samples).sum();
        if failures.min(samples - failures) < FEWEST_EVENTS {
            return counted(failures, samples);
        }
        let mut pooled =
            Pooled::of(&self.tallies, &|tally| tally.counts[output].failures as f64 / tally.samples as f64);
        pooled.std_error = pooled.std_error.max(LEAST_ERROR_IN_SAMPLES * self.tallies.len() as f64 / samples as f64);
        let pf = failures as f64 / samples as f64;
        let reach = pooled.half_width();
        let interval = [(pf - reach).max(0.0), (pf + reach).min(1.0)];
        Assessment { failures: Some(failures), ..Assessment::estimated(pf, pooled.std_error, interval, samples) }
    }

    /// The first replicate in which an output was undefined.
    fn first_undefined(&self, output: usize) -> Option<usize> {
        self.tallies.iter().position(|tally| tally.counts[output].undefined > 0)
    }

    /// Why an output is undefined at a sample of that replicate.
    fn explain(&self, layout: &Layout, output: usize, sample: u64) -> Message {
        let replicate = self.first_undefined(output).unwrap_or(0);
        layout.explain(output, &self.designs[replicate].scores(sample))
    }
}

/// `total` is the tally of all the replicates together.
fn conclude(
    layout: &Layout,
    options: &Options,
    replicates: &Replicates,
    total: &Tally,
    curves: Vec<Vec<Progress>>,
) -> Run {
    let explain = |output: usize, sample: u64| replicates.explain(layout, output, sample);
    let mut states = layout.ranges.iter().zip(curves);
    let mut run = layout.problem.assess_each(|name, _, warnings| {
        let Some((range, curve)) = states.next() else { return Assessment::default() };
        let counts = &total.counts[range.clone()];
        if let Some(sample) = counts[SETTLED].first_undefined {
            return Assessment::failed(explain(range.start + SETTLED, sample), total.samples);
        }
        layout.record(name, counts, curve, warnings, &mut |index| replicates.estimate(range.start + index))
    });
    add_outputs(&mut run, layout, options, total, &explain);
    replace_std_errors(&mut run, layout, options, replicates);
    run
}

/// The errors of the described means come from the replicates too, and not from the scatter of the samples.
fn replace_std_errors(run: &mut Run, layout: &Layout, options: &Options, replicates: &Replicates) {
    for ((name, value), range) in options.outputs.iter().zip(&layout.described) {
        let Some(std_error) = run.outputs.get_mut(name).and_then(|output| output.std_error.as_mut()) else { continue };
        let mut errors = Vec::new();
        for output in range.clone() {
            let pooled =
                Pooled::of(&replicates.tallies, &|tally| tally.described[output - layout.margins].moments().mean);
            errors.push(pooled.std_error);
        }
        *std_error = Values::take(value.length(), &mut errors.into_iter());
    }
}
