//! `auto`: a pilot, a search for every failure region, and then the sampler that promises the most for its calls.

mod attempt;
mod choice;

use schemars::JsonSchema;
use serde::Deserialize;

use self::attempt::Attempt;
use super::rare::{self, Assessed};
use super::reliability::Problem;
use super::{Keys, MOST_SAMPLES, Method, Solver, solver};
use crate::diagnostic::Checked;
use crate::model::LimitState;
use crate::results::{Assessment, Run};
use crate::source::{Numeric, keys};

/// The fewest calls with which exploring and sampling both mean something.
pub const FEWEST_CALLS: u64 = 500;
const DEFAULT_TARGET_COV: f64 = 0.01;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Auto {
        /// Stops once the standard error is this share of the failure probability. Default: 0.01.
        pub target_cov: Option<Numeric>,
        /// The most evaluations to spend on a limit state, exploration included. Default: up to 10 million.
        pub max_calls: Option<Numeric>,
        #[serde(flatten)]
        pub subject: super::Subject,
    }
}

impl Method for Auto {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let max_calls = keys.count("max_calls", &self.max_calls, FEWEST_CALLS..=MOST_SAMPLES);
        let target_cov = keys.fraction("target_cov", &self.target_cov);
        let options = Options { target_cov: target_cov?.unwrap_or(DEFAULT_TARGET_COV), max_calls: max_calls? };
        Ok(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&super::Subject> {
        Some(&self.subject)
    }
}

/// When to stop.
#[derive(Clone, Copy)]
pub struct Options {
    pub target_cov: f64,
    /// `None` lets the cost of the model decide.
    pub max_calls: Option<u64>,
}

fn run(problem: Problem, options: Options) -> Run {
    rare::assess_each(problem, &|margin, assessed, warnings| Attempt::new(margin, assessed, options).run(warnings))
}

/// One limit state, without its elements or warnings, for another method to compare itself with.
pub fn estimate(problem: Problem, name: &str, state: &LimitState, options: Options) -> Assessment {
    rare::assess(problem, Assessed::whole(name, state), &mut Vec::new(), &|margin, assessed, warnings| {
        Attempt::new(margin, assessed, options).run(warnings)
    })
}
