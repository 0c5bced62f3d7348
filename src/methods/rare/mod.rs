//! Samplers for rare failures. They work in standard normal space, on one margin at a time.

pub mod check;
pub mod explore;
pub mod learner;
pub mod margin;
pub mod mixture;
pub mod plain;
pub mod sums;

use self::margin::Sampled;
use super::reliability::Problem;
use crate::model::{Event, LimitState};
use crate::results::{Assessment, Run, Warning};

/// The warnings of an element that bear on its own estimate, and that the whole may not have.
const ELEMENT_WARNINGS: [&str; 4] = ["few_weights", "region_missed", "search_capped", "subset_replaced"];

/// A margin to estimate: a limit state, or one element of a vector one.
#[derive(Clone, Copy)]
pub struct Subject<'s> {
    pub name: &'s str,
    pub state: &'s LimitState,
    /// For an element, which gets a plainer record: how many its vector has. Zero for a whole limit state.
    pub elements_beside: usize,
}

impl Subject<'_> {
    pub fn is_whole(self) -> bool {
        self.elements_beside == 0
    }

    /// Its part of the calls that a whole limit state would get for its search.
    pub fn share_of(self, effort: u64) -> u64 {
        /// All the elements together get as many as so many whole limit states.
        const WHOLES: u64 = 8;
        const FEWEST_CALLS: u64 = 1200;
        match self.elements_beside as u64 {
            0 => effort,
            elements => (WHOLES * effort / elements).max(FEWEST_CALLS).min(effort / 3),
        }
    }
}

type Estimator<'e> = dyn Fn(&Sampled, Subject, &mut Vec<Warning>) -> Assessment + 'e;

pub fn assess(problem: Problem, subject: Subject, warnings: &mut Vec<Warning>, estimate: &Estimator) -> Assessment {
    match Sampled::new(problem, subject.state) {
        Ok(margin) => estimate(&margin, subject, warnings),
        Err(constant) => *constant,
    }
}

/// Each element of a vector is a problem of its own, since the samples that suit the whole miss its rarer parts.
pub fn assess_each(problem: Problem, estimate: impl Fn(&Sampled, Subject, &mut Vec<Warning>) -> Assessment) -> Run {
    let margins: usize = problem.limit_states.iter().map(|(_, state)| 1 + state.elements.len()).sum();
    let advance = || (problem.context.advance)(1.0 / margins as f64);
    problem.assess_each(|name, state, warnings| {
        let whole = assess(problem, Subject { name, state, elements_beside: 0 }, warnings, &estimate);
        advance();
        let mut elements = Vec::new();
        let mut told = Vec::new();
        for (index, g) in state.elements.iter().enumerate().filter(|_| !problem.context.headline_only) {
            let name = format!("{name}[{}]", index + 1);
            let element = LimitState::of(Event::Mode(name.clone(), *g), *g);
            let subject = Subject { name: &name, state: &element, elements_beside: state.elements.len() };
            let mut own = Vec::new();
            let Assessment { status, pf, beta, std_error, interval, calls, message, chosen, doubt, .. } =
                assess(problem, subject, &mut own, &estimate);
            elements.push(Assessment {
                status,
                pf,
                beta,
                std_error,
                interval,
                calls,
                message,
                chosen,
                doubt,
                ..Assessment::default()
            });
            // One warning of each kind is enough for a vector.
            for warning in own.into_iter().filter(|warning| ELEMENT_WARNINGS.contains(&warning.code.as_str())) {
                if !told.contains(&warning.code) {
                    told.push(warning.code.clone());
                    warnings.push(warning);
                }
            }
            advance();
        }
        Assessment { elements: (!elements.is_empty()).then_some(elements), ..whole }
    })
}
