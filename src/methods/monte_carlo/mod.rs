//! Monte Carlo: the share of samples that fail. All the limit states and outputs of a run share their samples.

mod outputs;
mod replicated;
pub mod split;

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::outputs::histogram;
pub use self::replicated::across;
use super::reliability::tally::{Count, Points, Sampler, Tally};
use super::reliability::{Effort, FEW_FAILURES, Problem, REPLICATES, UNDEFINED_REMEDY};
use super::{EffortKeys, Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::{Formula, Term, Value};
use crate::model::{Space, settled};
use crate::numeric::interval::clopper_pearson;
use crate::results::{Assessment, Output, Progress, Run, Warning};
use crate::scenario::spec::OnUndefined;
use crate::source::{keys, no_formulas};

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct MonteCarlo {
        #[serde(flatten)]
        pub effort: EffortKeys,
        /// How the samples are spread. Default: "random".
        pub sampling: Option<Sampling>,
        /// Quantities to describe: moments, quantiles and a histogram.
        #[serde(default)]
        pub outputs: Vec<Formula>,
        #[serde(flatten)]
        pub subject: Subject,
    }
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Sampling {
    /// Independent samples, with an exact interval.
    #[default]
    Random,
    /// Sixteen independent Latin hypercubes.
    LatinHypercube,
    /// Sixteen independent scramblings of Sobol' points.
    Sobol,
}

no_formulas!(Sampling);

impl MonteCarlo {
    pub fn options(&self, keys: Keys) -> Option<Options> {
        let sampling = self.sampling.unwrap_or_default();
        let outputs = keys.outputs(&self.outputs);
        let effort = self.effort.read(keys, if sampling == Sampling::Random { 1 } else { REPLICATES })?;
        Some(Options { effort, sampling, outputs: outputs? })
    }
}

impl Method for MonteCarlo {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.options(keys)?;
        Some(solver(move |problem| run(problem, &options)))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.subject)
    }

    fn needs_limit_state(&self) -> bool {
        self.outputs.is_empty() || self.effort.target_cov.is_some()
    }

    /// With a `target_cov` the number of samples is not known beforehand; the other designs are not prefixes of one stream.
    fn split_by_samples(&self) -> Option<&MonteCarlo> {
        let is_random = self.sampling.unwrap_or_default() == Sampling::Random;
        (is_random && self.effort.target_cov.is_none()).then_some(self)
    }
}

pub struct Options {
    pub effort: Effort,
    pub sampling: Sampling,
    pub outputs: Vec<(String, Value)>,
}

/// The outputs of the sampled function: for each limit state its margin as written, that margin with undefined
/// values settled, and its elements; then the quantities to describe.
pub struct Layout<'m> {
    problem: Problem<'m>,
    effort: Effort,
    pub space: Space<'m>,
    pub terms: Vec<Term>,
    /// Each limit state's outputs.
    pub ranges: Vec<Range<usize>>,
    pub margins: usize,
}

impl<'m> Layout<'m> {
    pub fn new(problem: Problem<'m>, options: &Options) -> Self {
        let graph = &problem.model.graph;
        let mut terms = Vec::new();
        let mut ranges = Vec::new();
        for (_, state) in problem.limit_states {
            let first = terms.len();
            terms.extend([state.g, state.event.margin(graph, problem.on_undefined)]);
            terms.extend(state.elements.iter().map(|g| settled(graph, *g, problem.on_undefined)));
            ranges.push(first..terms.len());
        }
        let margins = terms.len();
        terms.extend(options.outputs.iter().flat_map(|(_, value)| value.terms()));
        Self { problem, effort: options.effort, space: Space::of(problem.model, &terms), terms, ranges, margins }
    }

    pub fn explain(&self, output: usize, point: &[f64]) -> String {
        let term = self.terms[output];
        let cause = match self.space.function(&[term]).at(point).output(0).is_infinite() {
            true => "its value is infinite".into(),
            false => self.space.explain_undefined(term, point),
        };
        format!("a sample is undefined: {cause}. {UNDEFINED_REMEDY}")
    }

    /// A limit state's record from the `counts` of its outputs, each of which `estimate` turns into a probability.
    pub fn record(
        &self,
        name: &str,
        counts: &[Count],
        curve: Vec<Progress>,
        warnings: &mut Vec<Warning>,
        mut estimate: impl FnMut(usize) -> Assessment,
    ) -> Assessment {
        let Problem { on_undefined, context, .. } = self.problem;
        let found = Assessment {
            undefined: (on_undefined != OnUndefined::Stop).then_some(counts[0].undefined),
            convergence: context.detailed.then_some(curve),
            elements: (counts.len() > 2).then(|| (2..counts.len()).map(&mut estimate).collect()),
            ..estimate(1)
        };
        warnings.extend(super::reliability::few_failures(name, counts[1].failures, found.calls));
        warnings.extend(super::reliability::undefined_counted(name, counts[0].undefined, on_undefined));
        warnings.extend(super::reliability::target_cov_missed(name, self.effort, &found));
        found
    }
}

/// One limit state's part in the sampling.
#[derive(Clone, Default)]
pub(super) struct Watched {
    /// The samples and counts at which it stopped.
    pub stopped: Option<(u64, Vec<Count>)>,
    pub curve: Vec<Progress>,
}

/// A curve has a point each time the samples have grown by half.
pub(super) fn is_due(last: u64, samples: u64) -> bool {
    2 * samples >= 3 * last
}

/// Adds a point if one is due, and at the end.
pub fn extend_curve(curve: &mut Vec<Progress>, failures: u64, samples: u64, is_last: bool) {
    if is_last || curve.last().is_none_or(|last| is_due(last.calls, samples)) {
        curve.push(Progress {
            calls: samples,
            pf: failures as f64 / samples as f64,
            interval: clopper_pearson(failures, samples),
        });
    }
}

/// The estimate from `failures` among independent `samples`.
pub fn counted(failures: u64, samples: u64) -> Assessment {
    let pf = failures as f64 / samples as f64;
    let estimate = Assessment::estimated(
        pf,
        (pf * (1.0 - pf) / samples as f64).sqrt(),
        clopper_pearson(failures, samples),
        samples,
    );
    Assessment { failures: Some(failures), ..estimate }
}

/// Both outcomes must have been seen often enough for the standard error to mean something.
pub fn reaches(target_cov: f64, failures: u64, samples: u64) -> bool {
    let k = failures as f64;
    let n = samples as f64;
    failures >= FEW_FAILURES
        && (samples - failures >= FEW_FAILURES || n >= 1e5)
        && (n - k) / (n * k) <= target_cov * target_cov
}

pub fn run(problem: Problem, options: &Options) -> Run {
    if options.sampling != Sampling::Random {
        return self::replicated::run(problem, options);
    }
    let layout = Layout::new(problem, options);
    let context = problem.context;
    let Effort { calls, target_cov } = options.effort;
    let function = layout.space.function_of_uniforms(&layout.terms);
    let points = layout.space.streams(context.seed, "");
    let sampler = Sampler::new(&function, layout.margins, layout.terms.len() - layout.margins, &points, calls);
    let mut tally = sampler.empty.clone();
    let mut watched = vec![Watched::default(); layout.ranges.len()];
    sampler.run(&points, 0..calls, &mut tally, |tally, added| {
        (context.advance)(added as f64 / calls as f64);
        for (one, range) in watched.iter_mut().zip(&layout.ranges).filter(|(one, _)| one.stopped.is_none()) {
            let counts = &tally.counts[range.clone()];
            let samples = tally.samples;
            let is_precise = target_cov.is_some_and(|target| reaches(target, counts[1].failures, samples));
            if is_precise || counts[1].undefined > 0 || samples == calls {
                one.stopped = Some((samples, counts.to_vec()));
            }
            if context.detailed {
                extend_curve(&mut one.curve, counts[1].failures, samples, one.stopped.is_some());
            }
        }
        let outputs_want_more = !options.outputs.is_empty() && target_cov.is_none();
        let go_on = outputs_want_more || watched.iter().any(|one| one.stopped.is_none());
        if go_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });

    conclude(&layout, options, &tally, watched, |output, sample| layout.explain(output, &points.scores(sample)))
}

/// `explain` tells why an output is undefined at a sample.
pub(super) fn conclude(
    layout: &Layout,
    options: &Options,
    tally: &Tally,
    watched: Vec<Watched>,
    explain: impl Fn(usize, u64) -> String,
) -> Run {
    let problem = layout.problem;
    let mut parts = watched.into_iter().zip(&layout.ranges);
    let mut run = problem.assess_each(|name, _, warnings| {
        let Some((Watched { stopped: Some((samples, counts)), curve }, range)) = parts.next() else {
            return Assessment::failed("no sample was drawn", 0);
        };
        if let Some(sample) = counts[1].first_undefined {
            return Assessment::failed(explain(range.start + 1, sample), samples);
        }
        // The elements of a long vector have few distinct counts, and an exact interval costs two root searches.
        let mut known = HashMap::new();
        layout.record(name, &counts, curve, warnings, |index| {
            known.entry(counts[index].failures).or_insert_with(|| counted(counts[index].failures, samples)).clone()
        })
    });
    add_outputs(&mut run, problem, &options.outputs, tally, explain);
    run
}

pub fn add_outputs(
    run: &mut Run,
    problem: Problem,
    wanted: &[(String, Value)],
    tally: &Tally,
    explain: impl Fn(usize, u64) -> String,
) {
    let margins = tally.counts.len() - tally.described.len();
    let mut first = 0;
    for (name, value) in wanted {
        let counts = &tally.counts[margins + first..][..value.terms().len()];
        let undefined = counts
            .iter()
            .zip(margins + first..)
            .find_map(|(count, index)| Some((count, index, count.first_undefined?)));
        let mut output = outputs::describe(tally, first, value.length(), problem.context.detailed);
        match undefined {
            Some((_, index, sample)) if problem.on_undefined == OnUndefined::Stop => {
                output = Output { message: Some(explain(index, sample)), ..Output::default() };
            }
            Some((count, ..)) => {
                let message =
                    format!("`{name}` was undefined at {} samples, which its statistics leave out.", count.undefined);
                run.warnings.push(Warning::new("undefined", message));
            }
            None => {}
        }
        run.outputs.insert(name.clone(), output);
        first += counts.len();
    }
}
