//! Plain sampling for `auto`, as its pilot and as one of its samplers.

use std::ops::ControlFlow;

use super::sampled::{AS_WRITTEN, OUTPUTS, SETTLED, Sampled};
use crate::methods::monte_carlo::{counted, extend_curve, reaches};
use crate::methods::reliability::margin::Margin;
use crate::methods::reliability::tally::{Points, Sampler, Tally};
use crate::methods::reliability::{few_failures, undefined_counted};
use crate::numeric::random::Stream;
use crate::results::{Assessment, Progress, Warning};

/// Plain Monte Carlo that can be taken further, on the very draws of `monte_carlo`.
pub struct Plain<'m> {
    sampled: &'m Sampled<'m>,
    /// The same margin, of one uniform number an input.
    margin: Box<dyn Margin>,
    points: Vec<Stream>,
    tally: Tally,
    curve: Vec<Progress>,
}

/// It counts every output, and describes none.
fn sampler<'f>(margin: &'f dyn Margin, points: &dyn Points) -> Sampler<'f> {
    Sampler::new(margin, OUTPUTS, 0, points, 0)
}

impl<'m> Plain<'m> {
    pub fn new(sampled: &'m Sampled<'m>) -> Self {
        let margin = sampled.expression.compile_for_uniforms();
        let points = sampled.expression.plain_streams(sampled.problem.context.seed);
        let tally = sampler(margin.as_ref(), &points).empty;
        Self { sampled, margin, points, tally, curve: Vec::new() }
    }

    pub fn failures(&self) -> u64 {
        self.tally.counts[SETTLED].failures
    }

    pub fn samples(&self) -> u64 {
        self.tally.samples
    }

    /// Up to `more` samples; fewer if the rarer outcome's share reaches `target_cov`.
    pub fn extend(&mut self, more: u64, target_cov: f64) {
        let sampler = sampler(self.margin.as_ref(), &self.points);
        let start = self.tally.samples;
        let end = start + more;
        sampler.run(&self.points, start..end, &mut self.tally, |tally, _| {
            let count = tally.counts[SETTLED];
            let samples = tally.samples;
            let rarer = count.failures.min(samples - count.failures);
            let stops = reaches(target_cov, rarer, samples) || count.undefined > 0 || self.sampled.is_cancelled();
            extend_curve(&mut self.curve, count.failures, samples, stops || samples == end);
            if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.sampled.count_calls(self.tally.samples - start);
    }

    /// The result, if an undefined sample has stopped it.
    pub fn undefined(&self) -> Option<Assessment> {
        let index = self.tally.counts[SETTLED].first_undefined?;
        Some(self.sampled.undefined_at(&self.points.scores(index)))
    }

    /// Its result, for the limit state `name`.
    pub fn record(self, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        if let Some(undefined) = self.undefined() {
            return undefined;
        }
        let failures = self.failures();
        let samples = self.samples();
        let problem = self.sampled.problem;
        warnings.extend(few_failures(name, failures, samples));
        warnings.extend(undefined_counted(name, self.tally.counts[AS_WRITTEN].undefined, problem.on_undefined));
        Assessment {
            calls: self.sampled.calls.get(),
            convergence: problem.context.detailed.then_some(self.curve),
            ..counted(failures, samples)
        }
    }
}
