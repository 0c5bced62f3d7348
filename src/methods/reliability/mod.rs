//! Methods that give the probability of failing a limit state.

pub mod confirm;
pub mod curvature;
pub mod design_points;
pub mod designs;
pub mod margin;
pub mod modes;
pub mod multinormal;
pub mod parts;
pub mod search;
pub mod section;
pub mod sensitivity;
pub mod sides;
pub mod tally;

pub use designs::{REPLICATES, ScrambledSobol};
pub use tally::{Points, visit};

use super::Context;
use crate::model::{LimitState, Model};
use crate::results::{Assessment, Run, Warning};
use crate::scenario::spec::OnUndefined;

/// The limit states to assess, in a model.
#[derive(Clone, Copy)]
pub struct Problem<'m> {
    pub model: &'m Model<'m>,
    pub limit_states: &'m [(&'m str, &'m LimitState)],
    pub on_undefined: OnUndefined,
    pub context: Context<'m>,
}

impl Problem<'_> {
    /// A run from a method that takes one limit state at a time.
    pub fn assess_each(&self, mut assess: impl FnMut(&str, &LimitState, &mut Vec<Warning>) -> Assessment) -> Run {
        let mut run = Run::default();
        for (name, limit_state) in self.limit_states {
            run.limit_states.insert(name.to_string(), assess(name, limit_state, &mut run.warnings));
        }
        run
    }
}

/// When a sampler stops.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The samples to draw; with a target, the most calls to make.
    pub calls: u64,
    pub target_cov: Option<f64>,
}

/// Fewer failures than this give an estimate that is little more than an order of magnitude.
pub const FEW_FAILURES: u64 = 10;

pub const UNDEFINED_REMEDY: &str =
    "Keep the inputs in range with a truncated or lognormal law, or set on_undefined = \"fail\" or \"safe\".";

pub fn few_failures(name: &str, failures: u64, samples: u64) -> Option<Warning> {
    let message = match failures {
        0 => format!("`{name}` never failed in {samples} samples, which gives only an upper bound on Pf."),
        _ => format!(
            "`{name}` failed in only {failures} of {samples} samples: trust the interval, not the estimate, or sample more."
        ),
    };
    (failures < FEW_FAILURES).then(|| Warning::new("few_failures", message))
}

pub fn target_cov_missed(name: &str, effort: Effort, found: &Assessment) -> Option<Warning> {
    let target = effort.target_cov?;
    let cov = found.std_error? / found.pf?;
    let message = format!(
        "`{name}` used up its {} calls at a coefficient of variation of {:.2}%, short of the {}% asked: raise `max_calls`.",
        effort.calls,
        100.0 * cov,
        crate::numeric::math::brief(100.0 * target)
    );
    (cov > target).then(|| Warning::new("target_cov_missed", message))
}

pub fn undefined_counted(name: &str, count: u64, on_undefined: OnUndefined) -> Option<Warning> {
    let as_what = if on_undefined == OnUndefined::Fail { "failures" } else { "safe" };
    let message = format!("`{name}` was undefined at {count} samples, which were counted as {as_what}.");
    (count > 0).then(|| Warning::new("undefined", message))
}
