//! The finite elements as a node of the graph. Loads and strengths stay outside it, as plain formulas, so a change
//! in them alone costs no solve.

use std::sync::Arc;

use super::borders::Borders;
use super::condense::RESPONSES;
use super::layout::{Layout, SHAPING};
use super::solve::{Factorised, Loads, Moduli};
use crate::formula::Opaque;
use crate::message::{Message, message};
use crate::numeric::linear::{add_to, dot};
use crate::numeric::recent::Recent;

/// Of the central differences by the shaping arguments, as a share of each.
const STEP: f64 = 2e-4;
/// An argument under this, which may be zero, is moved as if it were this large.
const LEAST_SCALE: f64 = 1e-3;

/// Shared by all the runs of a scenario.
#[derive(Default)]
pub struct Solved {
    borders: Recent<Option<Arc<Borders>>, 3>,
    factors: Recent<Option<Arc<Factorised>>, 3>,
    responses: Recent<Arc<[f64]>, 20_000>,
}

/// Its outputs are the responses to each case of loads in turn.
pub struct Ring {
    pub name: String,
    pub cases: Vec<Loads>,
    pub refinement: usize,
    /// Which of the shaping arguments vary.
    pub random: [bool; SHAPING],
    pub solved: Arc<Solved>,
}

impl Ring {
    /// Under which results for these arguments are kept.
    fn key(&self, arguments: &[f64]) -> Vec<f64> {
        [arguments, &[self.refinement as f64]].concat()
    }

    fn borders(&self, shaping: &[f64]) -> Option<Arc<Borders>> {
        self.solved.borders.get(&self.key(shaping), || {
            let layout = Layout::new(shaping, self.refinement)?;
            Borders::new(&layout).map(Arc::new)
        })
    }

    fn factorised(&self, arguments: &[f64]) -> Option<Arc<Factorised>> {
        self.solved.factors.get(&self.key(arguments), || {
            let (shaping, moduli) = arguments.split_at(SHAPING);
            let borders = self.borders(shaping)?;
            Factorised::new(borders, Moduli::try_from(moduli).ok()?).map(Arc::new)
        })
    }

    /// To each case in turn. The section is factorised only if one of them is not known yet.
    fn responses(&self, arguments: &[f64]) -> Vec<f64> {
        let mut factorised = None;
        let mut responses = Vec::with_capacity(self.cases.len() * RESPONSES);
        for loads in &self.cases {
            let key = [&self.key(arguments), &loads[..]].concat();
            let to_case = self.solved.responses.get(&key, || {
                match factorised.get_or_insert_with(|| self.factorised(arguments)) {
                    Some(factorised) => factorised.responses(loads).into(),
                    None => [f64::NAN; RESPONSES].into(),
                }
            });
            responses.extend_from_slice(&to_case);
        }
        responses
    }

    /// The weighted sum of the responses, with one argument moved by `step`.
    fn weighted_response(&self, arguments: &[f64], weights: &[f64], index: usize, step: f64) -> f64 {
        let mut moved = arguments.to_vec();
        moved[index] += step;
        dot(weights, &self.responses(&moved))
    }
}

impl Opaque for Ring {
    fn outputs(&self) -> usize {
        self.cases.len() * RESPONSES
    }

    fn cost(&self) -> usize {
        (if self.random.contains(&true) { 8_000_000 } else { 1_000_000 }) * self.refinement.pow(3)
    }

    fn resolution(&self) -> f64 {
        if self.random.contains(&true) { 1e-3 } else { 1e-5 }
    }

    fn evaluate(&self, arguments: &[f64], outputs: &mut [f64]) {
        if arguments.iter().all(|x| x.is_finite()) && Layout::check(arguments).is_ok() {
            outputs.copy_from_slice(&self.responses(arguments));
        } else {
            outputs.fill(f64::NAN);
        }
    }

    /// Exact by the moduli, and by central differences for the shaping arguments.
    fn pull_back(&self, arguments: &[f64], outputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
        let factorised = if outputs[0].is_finite() { self.factorised(arguments) } else { None };
        let Some(factorised) = factorised else {
            slopes.fill(f64::NAN);
            return;
        };
        for (loads, weights) in self.cases.iter().zip(weights.chunks(RESPONSES)) {
            add_to(&mut slopes[SHAPING..], 1.0, &factorised.slopes(loads, weights));
        }
        for index in (0..SHAPING).filter(|index| self.random[*index]) {
            let step = STEP * arguments[index].max(LEAST_SCALE);
            let below = self.weighted_response(arguments, weights, index, -step);
            let above = self.weighted_response(arguments, weights, index, step);
            slopes[index] = (above - below) / (2.0 * step);
        }
    }

    fn explain(&self, arguments: &[f64]) -> Message {
        let cause = match Layout::check(arguments) {
            Ok(()) => message!("ring-singular"),
            Err(refusal) => refusal.fault.message,
        };
        message!("system-undefined-because", system = &self.name, cause = cause)
    }
}
