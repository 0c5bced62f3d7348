//! Confirms an approximation by a short sampling run. FORM and SORM have no error estimate of their own, and a thin
//! region, members in parallel or an undefined margin can put them far out without any sign.

use super::Problem;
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
        found.check = Some(Check::not_made("the model is too costly to sample unasked."));
        return warn_of_intersection(name, state, warnings);
    }
    let calls = CALLS + CALLS_AN_INPUT * space.dimension() as u64;
    // Under "stop" too an undefined margin is no proof of safety.
    let counted_as = if problem.on_undefined == OnUndefined::Safe { OnUndefined::Safe } else { OnUndefined::Fail };
    let sampled = sample(problem, name, state, counted_as, calls);
    let (Some(sampled_pf), Some(interval)) = (sampled.pf, sampled.doubt.or(sampled.interval)) else {
        found.check = Some(Check::not_made(&sampled.message.unwrap_or_default()));
        return warnings.push(inconclusive(name));
    };
    let agrees = !contradicts(pf, sampled_pf, sampled.interval.unwrap_or(interval));
    let method = sampled.chosen;
    found.check = Some(Check {
        method,
        pf: sampled.pf,
        interval: Some(interval),
        calls: sampled.calls,
        agrees: Some(agrees),
        message: None,
    });
    // The samples settle what the method's own signs left open.
    if found.doubt.take().is_some() || !agrees || sampled.doubt.is_some() {
        found.doubt_up_to(interval[0]);
        found.doubt_up_to(interval[1]);
    }
    if agrees {
        if sampled.doubt.is_some() {
            warnings.push(inconclusive(name));
        }
        return;
    }
    let stopped = (problem.on_undefined == OnUndefined::Stop && sampled_pf > pf)
        .then(|| sample(problem, name, state, OnUndefined::Stop, calls));
    warnings.push(match stopped.and_then(|stopped| stopped.message) {
        Some(cause) => {
            let message = format!(
                "`{name}` fails or is undefined with a probability of {}, and the result counts only its design point: {cause}",
                roughly(sampled_pf)
            );
            Warning::new("undefined", message)
        }
        None => disagreement(name, pf, sampled_pf, interval[1]),
    });
    let elements = found.elements.iter_mut().flatten();
    for element in elements {
        element.doubt_by_factor(sampled_pf / pf);
    }
}

fn sample(problem: Problem, name: &str, state: &LimitState, on_undefined: OnUndefined, calls: u64) -> Assessment {
    let options = auto::Options { target_cov: TARGET_COV, max_calls: Some(calls) };
    auto::estimate(Problem { on_undefined, ..problem }, name, state, options)
}

/// Whether a sampled probability is too far from `pf`, and its own error does not explain that.
fn contradicts(pf: f64, sampled: f64, [low, high]: [f64; 2]) -> bool {
    const BEYOND_INTERVAL: f64 = 1.2;
    let is_too_low = TOLERATED * pf < sampled && BEYOND_INTERVAL * pf < low;
    let is_too_high = pf > TOLERATED * sampled && pf > BEYOND_INTERVAL * high;
    (is_too_low || is_too_high) && pf.max(high) > NEGLIGIBLE
}

fn disagreement(name: &str, pf: f64, sampled: f64, bound: f64) -> Warning {
    let message = if sampled == 0.0 {
        format!("A short sampling run saw `{name}` never fail, and puts Pf under {}. Use `auto`.", roughly(bound))
    } else if sampled > pf {
        format!(
            "A short sampling run gives Pf = {} for `{name}`: the approximation is {} times too low. Use `auto`.",
            roughly(sampled),
            roughly((sampled / pf).min(1e300))
        )
    } else {
        format!(
            "A short sampling run gives Pf = {} for `{name}`: the approximation is {} times too high. Use `auto`.",
            roughly(sampled),
            roughly((pf / sampled).min(1e300))
        )
    };
    Warning::new("form_disagrees", message)
}

fn inconclusive(name: &str) -> Warning {
    let message = format!(
        "A short sampling run was inconclusive for `{name}`, so nothing confirms the approximation. Use `auto`."
    );
    Warning::new("not_confirmed", message)
}

fn has_intersection(event: &Event) -> bool {
    match event {
        Event::Mode(..) => false,
        Event::All(parts) if parts.len() > 1 => true,
        Event::Any(parts) | Event::All(parts) => parts.iter().any(|part| has_intersection(part)),
    }
}

/// Modes in parallel fail together far from where each was linearised.
fn warn_of_intersection(name: &str, state: &LimitState, warnings: &mut Vec<Warning>) {
    if has_intersection(&state.event) {
        let message = format!(
            "`{name}` has modes in parallel, each linearised on its own, which can be several times off; no sampling confirmed it. Use `auto`."
        );
        warnings.push(Warning::new("not_confirmed", message));
    }
}
