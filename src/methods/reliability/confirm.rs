//! Confirms an approximation by a short sampling run. FORM and SORM have no error estimate of their own, and a thin
//! region, members in parallel or an undefined margin can put them far out without any sign.

use super::Problem;
use crate::message::{Message, message};
use crate::methods::auto;
use crate::model::{Event, LimitState, Space};
use crate::numeric::math::roughly;
use crate::results::{Assessment, Check, Warning};
use crate::scenario::spec::OnUndefined;

/// An approximation this many times off is contradicted.
pub const TOLERATED: f64 = 1.5;
/// A model that takes more operations a call is not sampled unasked.
pub const MOST_COST: usize = 50_000;
/// Enough to tell the tolerated factor with ease.
const TARGET_COV: f64 = 0.04;
const CALLS: u64 = 20_000;
/// Probing an input takes a few calls, and exploration has only a share of them all.
const CALLS_AN_INPUT: u64 = 60;
/// Two probabilities under this lead to the same decisions.
const NEGLIGIBLE: f64 = 1e-20;
/// A contradicted result also lies this many times outside the samples' interval.
const BEYOND_INTERVAL: f64 = 1.2;
/// Keeps a ratio of probabilities finite.
const LARGEST_RATIO: f64 = 1e300;

/// Adds the check to `found`, and widens its doubt by what the samples show.
pub fn by_sampling(
    problem: Problem,
    name: &str,
    state: &LimitState,
    found: &mut Assessment,
    warnings: &mut Vec<Warning>,
) {
    let Some(pf) = found.pf.filter(|_| found.beta.is_some()) else { return };
    let space = Space::of(problem.model, &[state.g]);
    let function = space.function(&[state.g]);
    if function.cost() > MOST_COST {
        found.check = Some(Check::not_made(message!("confirm-too-costly")));
        // Modes in parallel fail together far from where each was linearised.
        if has_intersection(&state.event) {
            warnings.push(Warning::new("not_confirmed", message!("confirm-parallel-modes", name = name)));
        }
        return;
    }

    let calls = CALLS + CALLS_AN_INPUT * space.dimension() as u64;
    // Under "stop" too an undefined margin is no proof of safety.
    let counted_as = if problem.on_undefined == OnUndefined::Safe { OnUndefined::Safe } else { OnUndefined::Fail };
    let sampled = sample(problem, name, state, counted_as, calls);
    let (Some(sampled_pf), Some(range)) = (sampled.pf, sampled.doubt.or(sampled.interval)) else {
        found.check = Some(Check::not_made(sampled.message.unwrap_or_default()));
        warnings.push(inconclusive(name));
        return;
    };
    let agrees = !contradicts(pf, sampled_pf, sampled.interval.unwrap_or(range));
    record_check(found, &sampled, range, agrees);
    if agrees {
        if sampled.doubt.is_some() {
            warnings.push(inconclusive(name));
        }
        return;
    }

    // A run that stops at an undefined sample tells whether those are the cause.
    let may_be_undefined = problem.on_undefined == OnUndefined::Stop && sampled_pf > pf;
    let cause = if may_be_undefined { sample(problem, name, state, OnUndefined::Stop, calls).message } else { None };
    warnings.push(match cause {
        Some(cause) => {
            Warning::new("undefined", message!("confirm-undefined", name = name, pf = rough(sampled_pf), cause = cause))
        }
        None => disagreement(name, pf, sampled_pf, range[1]),
    });
    for element in found.elements.iter_mut().flatten() {
        element.doubt_by_factor(sampled_pf / pf);
    }
}

/// `range` is what the samples leave open for the probability.
fn record_check(found: &mut Assessment, sampled: &Assessment, range: [f64; 2], agrees: bool) {
    found.check = Some(Check {
        method: sampled.choice.as_ref().map(|choice| choice.chosen.clone()),
        pf: sampled.pf,
        interval: Some(range),
        calls: sampled.calls,
        agrees: Some(agrees),
        message: None,
    });
    // The samples settle what the method's own signs left open.
    let was_in_doubt = found.doubt.take().is_some();
    if was_in_doubt || !agrees || sampled.doubt.is_some() {
        found.doubt_up_to(range[0]);
        found.doubt_up_to(range[1]);
    }
}

fn sample(problem: Problem, name: &str, state: &LimitState, on_undefined: OnUndefined, calls: u64) -> Assessment {
    let options = auto::Options { target_cov: TARGET_COV, max_calls: Some(calls) };
    auto::estimate(Problem { on_undefined, ..problem }, name, state, options)
}

/// Whether a sampled probability is too far from `pf`, and its own error does not explain that.
fn contradicts(pf: f64, sampled: f64, [low, high]: [f64; 2]) -> bool {
    let is_too_low = TOLERATED * pf < sampled && BEYOND_INTERVAL * pf < low;
    let is_too_high = pf > TOLERATED * sampled && pf > BEYOND_INTERVAL * high;
    (is_too_low || is_too_high) && pf.max(high) > NEGLIGIBLE
}

/// `bound` is the most that the samples allow.
fn disagreement(name: &str, pf: f64, sampled: f64, bound: f64) -> Warning {
    let message = if sampled == 0.0 {
        message!("confirm-never-failed", name = name, bound = rough(bound))
    } else if sampled > pf {
        let ratio = (sampled / pf).min(LARGEST_RATIO);
        message!("confirm-too-low", name = name, pf = rough(sampled), ratio = rough(ratio))
    } else {
        let ratio = (pf / sampled).min(LARGEST_RATIO);
        message!("confirm-too-high", name = name, pf = rough(sampled), ratio = rough(ratio))
    };
    Warning::new("form_disagrees", message)
}

fn inconclusive(name: &str) -> Warning {
    Warning::new("not_confirmed", message!("confirm-inconclusive", name = name))
}

fn rough(number: f64) -> Message {
    Message::numbers(roughly(number))
}

fn has_intersection(event: &Event) -> bool {
    match event {
        Event::Mode(..) => false,
        Event::All(parts) if parts.len() > 1 => true,
        Event::Any(parts) | Event::All(parts) => parts.iter().any(|part| has_intersection(part)),
    }
}
