//! Methods that give the probability of failing a limit state.

pub mod caveat;
pub mod confirm;
mod curvature;
pub mod design_points;
pub mod designs;
mod directions;
pub mod factors;
pub mod margin;
pub mod modes;
pub mod multinormal;
pub mod parts;
pub mod plane;
pub mod search;
pub mod section;
pub mod sensitivity;
pub mod sides;
pub mod tally;

pub use self::designs::REPLICATES;
use super::Context;
use crate::message::{Message, message};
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
            if (self.context.is_cancelled)() {
                break;
            }
            let found = assess(name, limit_state, &mut run.warnings);
            run.limit_states.insert(name.to_string(), found);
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

/// A warning, if too few samples failed for an estimate.
pub fn few_failures(name: &str, failures: u64, samples: u64) -> Option<Warning> {
    let message = match failures {
        0 => message!("sampling-never-failed", name = name, samples = samples),
        1..FEW_FAILURES => message!("sampling-few-failures", name = name, failures = failures, samples = samples),
        _ => return None,
    };
    Some(Warning::new("few_failures", message))
}

/// A warning, if the calls ran out before the precision asked was reached.
pub fn target_cov_missed(name: &str, effort: Effort, found: &Assessment) -> Option<Warning> {
    let target = effort.target_cov?;
    let cov = found.std_error? / found.pf?;
    if cov > target {
        let reached = Message::numbers(format!("{:.2}", 100.0 * cov));
        let message = message!(
            "sampling-target-cov-missed",
            name = name,
            calls = effort.calls,
            reached = reached,
            asked = 100.0 * target
        );
        return Some(Warning::new("target_cov_missed", message));
    }
    None
}

/// A warning, if any undefined samples were counted as failing or as safe.
pub fn undefined_counted(name: &str, count: u64, on_undefined: OnUndefined) -> Option<Warning> {
    if count == 0 {
        return None;
    }
    let message = if on_undefined == OnUndefined::Fail {
        message!("sampling-undefined-as-failures", name = name, count = count)
    } else {
        message!("sampling-undefined-as-safe", name = name, count = count)
    };
    Some(Warning::new("undefined", message))
}

/// Why a sampler stops at an undefined sample, and what to do about it.
pub fn undefined_sample(cause: Message) -> Message {
    message!("sampling-undefined-sample", cause = cause)
}
