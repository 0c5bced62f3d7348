//! Monte Carlo on Latin hypercubes or Sobol' points. Their samples are not independent, so the interval comes from
//! the scatter between independent replicates.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::{Layout, Options, Sampling, add_outputs, counted};
use crate::methods::reliability::designs::{LatinHypercubes, REPLICATES, ScrambledSobol};
use crate::methods::reliability::tally::{Points, Sampler, Tally};
use crate::methods::reliability::{FEW_FAILURES, Problem};
use crate::numeric::incomplete::student_upper_quantile;
use crate::numeric::summary::Moments;
use crate::results::{Assessment, Progress, Run, Values};

/// The samples of each replicate before `target_cov` is first looked at; they then double.
const FIRST_SIZE: u64 = 256;

/// The mean of independent replicates, its standard error, and the half-width of its 95% interval.
pub fn across(replicates: &[f64]) -> (f64, f64, f64) {
    let moments = Moments::of(replicates);
    let error = moments.std() / moments.count.sqrt();
    (moments.mean, error, error * student_upper_quantile(moments.count - 1.0, 0.025))
}

fn estimate(tallies: &[Tally], output: usize) -> Assessment {
    let (failures, samples) =
        tallies.iter().fold((0, 0), |(k, n), tally| (k + tally.counts[output].failures, n + tally.samples));
    // So few events say nothing of their scatter; the interval for independent samples is then the safe one.
    if failures.min(samples - failures) < 3 * FEW_FAILURES {
        return counted(failures, samples);
    }
    let shares: Vec<f64> =
        tallies.iter().map(|tally| tally.counts[output].failures as f64 / tally.samples as f64).collect();
    // Replicates can agree to the last sample, and still be off by a part of one.
    let error = across(&shares).1.max(0.1 * tallies.len() as f64 / samples as f64);
    let pf = failures as f64 / samples as f64;
    let reach = error * student_upper_quantile(tallies.len() as f64 - 1.0, 0.025);
    Assessment {
        failures: Some(failures),
        ..Assessment::estimated(pf, error, [(pf - reach).max(0.0), (pf + reach).min(1.0)], samples)
    }
}

pub fn run(problem: Problem, options: &Options) -> Run {
    let layout = Layout::new(problem, options);
    let context = problem.context;
    let effort = options.effort;
    let function = layout.space.function_of_uniforms(&layout.terms);
    let share = |replicate: u64| (effort.calls + replicate) / REPLICATES;
    let design = |replicate: u64| -> Box<dyn Points> {
        let streams = layout.space.streams(context.seed, &format!("#replicate {replicate}"));
        match options.sampling {
            Sampling::Sobol => Box::new(ScrambledSobol(streams)),
            _ => Box::new(LatinHypercubes {
                streams,
                size: if effort.target_cov.is_some() { FIRST_SIZE } else { share(replicate) },
            }),
        }
    };
    let designs: Vec<Box<dyn Points>> = (0..REPLICATES).map(design).collect();
    let sampler = Sampler::new(&function, layout.margins, layout.terms.len() - layout.margins, &*designs[0], share(0));
    let mut tallies = vec![sampler.empty.clone(); designs.len()];
    let mut size = FIRST_SIZE;
    let mut curves = vec![Vec::new(); layout.ranges.len()];
    // Part of a hypercube is an ordinary sample, and says nothing of the whole's convergence.
    if effort.target_cov.is_none() && options.sampling == Sampling::LatinHypercube {
        size = effort.calls;
    }
    loop {
        tallies.par_iter_mut().zip(&designs).enumerate().for_each(|(replicate, (tally, design))| {
            sampler.run(&**design, tally.samples..size.min(share(replicate as u64)), tally, |_, added| {
                (context.advance)(added as f64 / effort.calls as f64);
                ControlFlow::Continue(())
            });
        });
        let mut all_stop = !layout.ranges.is_empty() && (effort.target_cov.is_some() || options.outputs.is_empty());
        for (range, curve) in layout.ranges.iter().zip(&mut curves) {
            let Assessment { pf, std_error, interval, calls, failures, .. } = estimate(&tallies, range.start + 1);
            curve.extend(pf.zip(interval).map(|(pf, interval)| Progress { calls, pf, interval }));
            let cov = std_error.zip(pf).filter(|_| failures >= Some(3 * FEW_FAILURES)).map(|(error, pf)| error / pf);
            all_stop &= effort.target_cov.zip(cov).is_some_and(|(target, cov)| cov <= target)
                || tallies.iter().any(|tally| tally.counts[range.start + 1].undefined > 0);
        }
        if all_stop || size >= share(REPLICATES - 1) {
            break;
        }
        size *= 2;
    }

    let mut total = sampler.empty.clone();
    tallies.iter().for_each(|tally| total.merge(tally));
    let explain = |output: usize, sample: u64| {
        let replicate = tallies.iter().position(|tally| tally.counts[output].undefined > 0).unwrap_or(0);
        layout.explain(output, &designs[replicate].scores(sample))
    };
    let mut parts = layout.ranges.iter().zip(curves);
    let mut run = problem.assess_each(|name, _, warnings| {
        let Some((range, curve)) = parts.next() else { return Assessment::default() };
        let counts = &total.counts[range.clone()];
        match counts[1].first_undefined {
            Some(sample) => Assessment::failed(explain(range.start + 1, sample), total.samples),
            None => layout.record(name, counts, curve, warnings, |index| estimate(&tallies, range.start + index)),
        }
    });
    add_outputs(&mut run, problem, &options.outputs, &total, explain);
    let mut described = 0..;
    for (name, value) in &options.outputs {
        let error = |index: usize| {
            let means: Vec<f64> = tallies.iter().map(|tally| tally.described[index].moments().mean).collect();
            across(&means).1
        };
        let errors = Values::take(value.length(), &mut described.by_ref().map(error));
        if let Some(output) = run.outputs.get_mut(name).filter(|output| output.std_error.is_some()) {
            output.std_error = Some(errors);
        }
    }
    run
}
