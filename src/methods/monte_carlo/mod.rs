//! Monte Carlo: the share of samples that fail. All the limit states and outputs of a run share their samples.

mod counting;
mod layout;
mod outputs;
mod random;
mod replicated;
pub mod split;

use schemars::JsonSchema;
use serde::Deserialize;

pub use self::counting::{counted, extend_curve, reaches};
pub use self::outputs::histogram;
pub use self::replicated::Pooled;
use super::reliability::{Effort, Problem, REPLICATES};
use super::{EffortKeys, Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::{Formula, Value};
use crate::results::Run;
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
        #[schemars(extend("default" = []))]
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
    pub fn options(&self, keys: Keys) -> Checked<Options> {
        let sampling = self.sampling.unwrap_or_default();
        let fewest_samples = if sampling == Sampling::Random { 1 } else { REPLICATES };
        let outputs = keys.outputs(&self.outputs);
        let effort = self.effort.read(keys, fewest_samples);
        Ok(Options { effort: effort?, sampling, outputs: outputs? })
    }
}

impl Method for MonteCarlo {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.options(keys)?;
        Ok(solver(move |problem| run(problem, &options)))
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

    fn outputs(&self) -> &[Formula] {
        &self.outputs
    }
}

/// The keys, as read in one model.
pub struct Options {
    pub effort: Effort,
    pub sampling: Sampling,
    /// The quantities to describe, by name.
    pub outputs: Vec<(String, Value)>,
}

fn run(problem: Problem, options: &Options) -> Run {
    match options.sampling {
        Sampling::Random => random::run(problem, options),
        Sampling::LatinHypercube | Sampling::Sobol => replicated::run(problem, options),
    }
}
