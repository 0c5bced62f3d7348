//! Methods that give the probability of failing a limit state.

pub mod confirm;
mod curvature;
mod design_points;
mod designs;
pub mod evaluate;
pub mod form;
pub mod fosm;
mod modes;
pub mod monte_carlo;
mod multinormal;
mod outputs;
mod parts;
mod rare;
mod replicated;
mod search;
mod section;
mod sensitivity;
mod sides;
pub mod sorm;
pub mod split;
mod tally;

pub use designs::{REPLICATES, ScrambledSobol};
pub use outputs::histogram;
pub use rare::{auto, importance, subset};
pub use replicated::across;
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
    fn assess_each(&self, mut assess: impl FnMut(&str, &LimitState, &mut Vec<Warning>) -> Assessment) -> Run {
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
const FEW_FAILURES: u64 = 10;

const UNDEFINED_REMEDY: &str =
    "Keep the inputs in range with a truncated or lognormal law, or set on_undefined = \"fail\" or \"safe\".";

fn few_failures(name: &str, failures: u64, samples: u64) -> Option<Warning> {
    let message = match failures {
        0 => format!("`{name}` never failed in {samples} samples, which gives only an upper bound on Pf."),
        _ => format!(
            "`{name}` failed in only {failures} of {samples} samples: trust the interval, not the estimate, or sample more."
        ),
    };
    (failures < FEW_FAILURES).then(|| Warning::new("few_failures", message))
}

fn target_cov_missed(name: &str, effort: Effort, found: &Assessment) -> Option<Warning> {
    let (target, cov) = (effort.target_cov?, found.std_error? / found.pf?);
    let message = format!(
        "`{name}` used up its {} calls at a coefficient of variation of {:.2}%, short of the {}% asked: raise `max_calls`.",
        effort.calls,
        100.0 * cov,
        crate::numeric::math::brief(100.0 * target)
    );
    (cov > target).then(|| Warning::new("target_cov_missed", message))
}

fn undefined_counted(name: &str, count: u64, on_undefined: OnUndefined) -> Option<Warning> {
    let as_what = if on_undefined == OnUndefined::Fail { "failures" } else { "safe" };
    let message = format!("`{name}` was undefined at {count} samples, which were counted as {as_what}.");
    (count > 0).then(|| Warning::new("undefined", message))
}
