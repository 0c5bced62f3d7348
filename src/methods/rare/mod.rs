//! Samplers for rare failures. They work in standard normal space, on one margin at a time.

pub mod check;
pub mod cloud;
pub mod explore;
pub mod learner;
pub mod mixture;
pub mod plain;
pub mod sampled;
pub mod sums;

use self::sampled::Sampled;
use super::reliability::Problem;
use crate::message::message;
use crate::model::{Event, LimitState};
use crate::results::{Assessment, Choice, Run, Warning};

/// The warnings of an element that bear on its own estimate, and that the whole may not have.
const ELEMENT_WARNINGS: [&str; 4] = ["few_weights", "region_missed", "search_capped", "subset_replaced"];

/// A margin to estimate: a limit state, or one element of a vector one.
#[derive(Clone, Copy)]
pub struct Assessed<'s> {
    pub name: &'s str,
    pub state: &'s LimitState,
    /// For an element, which gets a plainer record: how many its vector has. Zero for a whole limit state.
    pub elements_beside: usize,
}

impl<'s> Assessed<'s> {
    pub fn whole(name: &'s str, state: &'s LimitState) -> Self {
        Self { name, state, elements_beside: 0 }
    }

    pub fn is_whole(self) -> bool {
        self.elements_beside == 0
    }

    /// Its part of the calls that a whole limit state would get for its search.
    pub fn share_of(self, effort: u64) -> u64 {
        /// All the elements together get as many as so many whole limit states.
        const WHOLES: u64 = 8;
        /// However long its vector, an element's calls are not shared out below this.
        const FEWEST_CALLS: u64 = 1200;
        if self.is_whole() {
            return effort;
        }
        let shared_out = WHOLES * effort / self.elements_beside as u64;
        shared_out.max(FEWEST_CALLS).min(effort / 3)
    }
}

/// A method's work on one margin that varies.
type Estimator<'e> = dyn Fn(&Sampled, Assessed, &mut Vec<Warning>) -> Assessment + 'e;

/// One margin, without its elements.
pub fn assess(problem: Problem, assessed: Assessed, warnings: &mut Vec<Warning>, estimate: &Estimator) -> Assessment {
    if (problem.context.is_cancelled)() {
        return Assessment::failed(message!("rare-cancelled"), 0);
    }
    match Sampled::new(problem, assessed.state) {
        Ok(margin) => estimate(&margin, assessed, warnings),
        Err(constant) => *constant,
    }
}

/// Every limit state of the problem, with its elements.
pub fn assess_each(problem: Problem, estimate: &Estimator) -> Run {
    let margins: usize = problem.limit_states.iter().map(|(_, state)| 1 + state.elements.len()).sum();
    let advance = || (problem.context.advance)(1.0 / margins as f64);
    problem.assess_each(|name, state, warnings| {
        let whole = Assessed::whole(name, state);
        let mut found = assess(problem, whole, warnings, estimate);
        advance();
        if !state.elements.is_empty() && !problem.context.headline_only {
            found.elements = Some(assess_elements(problem, whole, warnings, estimate, &advance));
        }
        found
    })
}

/// Each element of a vector is a problem of its own, since the samples that suit the whole miss its rarer parts.
fn assess_elements(
    problem: Problem,
    whole: Assessed,
    warnings: &mut Vec<Warning>,
    estimate: &Estimator,
    advance: &dyn Fn(),
) -> Vec<Assessment> {
    let mut elements = Vec::new();
    let mut kept_warnings: Vec<Warning> = Vec::new();
    for (index, g) in whole.state.elements.iter().enumerate() {
        if (problem.context.is_cancelled)() {
            break;
        }
        let name = format!("{}[{}]", whole.name, index + 1);
        let state = LimitState::of(Event::Mode(name.clone(), *g), *g);
        let element = Assessed { name: &name, state: &state, elements_beside: whole.state.elements.len() };
        let mut own_warnings = Vec::new();
        let found = assess(problem, element, &mut own_warnings, estimate);
        elements.push(element_record(found));
        for warning in own_warnings {
            // One warning of each kind is enough for a vector.
            let is_new = kept_warnings.iter().all(|kept| kept.code != warning.code);
            if is_new && ELEMENT_WARNINGS.contains(&warning.code.as_str()) {
                kept_warnings.push(warning);
            }
        }
        advance();
    }
    warnings.extend(kept_warnings);
    elements
}

/// What is kept of an element's result. It names its sampler, and gives no reason.
fn element_record(found: Assessment) -> Assessment {
    Assessment {
        status: found.status,
        pf: found.pf,
        beta: found.beta,
        std_error: found.std_error,
        interval: found.interval,
        calls: found.calls,
        message: found.message,
        choice: found.choice.map(|choice| Choice { reason: None, ..choice }),
        doubt: found.doubt,
        ..Assessment::default()
    }
}
