//! Plain sampling for `auto`, as its pilot and as one of its samplers.

use std::ops::ControlFlow;

use super::margin::Sampled;
use crate::methods::monte_carlo::{counted, extend_curve, reaches};
use crate::methods::reliability::tally::{Points, Sampler, Tally};
use crate::methods::reliability::{few_failures, undefined_counted};
use crate::model::Function;
use crate::numeric::random::Stream;
use crate::results::{Assessment, Progress, Warning};

/// Plain Monte Carlo that can be taken further, on the very draws of `monte_carlo`.
pub struct Plain<'m> {
    margin: &'m Sampled<'m>,
    function: Function,
    points: Vec<Stream>,
    tally: Option<Tally>,
    curve: Vec<Progress>,
}

impl<'m> Plain<'m> {
    pub fn new(margin: &'m Sampled<'m>) -> Self {
        let function = margin.space.function_of_uniforms(&margin.terms);
        let points = margin.space.streams(margin.problem.context.seed, "");
        Self { margin, function, points, tally: None, curve: Vec::new() }
    }

    /// Failures and samples.
    pub fn counts(&self) -> (u64, u64) {
        self.tally.as_ref().map_or((0, 0), |tally| (tally.counts[1].failures, tally.samples))
    }

    /// Up to `more` samples; fewer if the rarer outcome's share reaches `target_cov`.
    pub fn extend(&mut self, more: u64, target_cov: f64) {
        let sampler = Sampler::new(&self.function, 2, 0, &self.points, 0);
        let tally = self.tally.get_or_insert_with(|| sampler.empty.clone());
        let start = tally.samples;
        sampler.run(&self.points, start..start + more, tally, |tally, _| {
            let failures = tally.counts[1].failures;
            let samples = tally.samples;
            let stops = reaches(target_cov, failures.min(samples - failures), samples) || tally.counts[1].undefined > 0;
            extend_curve(&mut self.curve, failures, samples, stops || samples == start + more);
            if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.margin.count_calls(tally.samples - start);
    }

    pub fn undefined(&self) -> Option<Assessment> {
        Some(self.margin.undefined_at(&self.points.scores(self.tally.as_ref()?.counts[1].first_undefined?)))
    }

    pub fn record(self, name: &str, warnings: &mut Vec<Warning>) -> Assessment {
        let (failures, samples) = self.counts();
        let problem = self.margin.problem;
        self.undefined().unwrap_or_else(|| {
            warnings.extend(few_failures(name, failures, samples));
            warnings.extend(
                self.tally.and_then(|tally| undefined_counted(name, tally.counts[0].undefined, problem.on_undefined)),
            );
            Assessment {
                calls: self.margin.calls.get(),
                convergence: problem.context.detailed.then_some(self.curve),
                ..counted(failures, samples)
            }
        })
    }
}
