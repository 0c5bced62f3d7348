//! Runs a generated problem, and holds the result against the truth.

use std::time::Instant;

use betaline::{Options, Scenario};
use serde_json::Value;

use super::generator::{Problem, Truth};

/// How far beyond its interval a sampled result may be.
const SAMPLED_FACTOR: f64 = 1.3;
/// An approximation has no interval. It warns at 1.5 times its check, whose own error is a few percent.
const APPROXIMATE_FACTOR: f64 = 1.5 * 1.15;
/// The warnings that say that the estimate may be wrong by more than its interval.
const TELLING: [&str; 4] = ["region_missed", "search_capped", "few_weights", "few_failures"];

pub struct Outcome {
    pub is_refused: bool,
    /// Those on the result itself.
    pub warnings: Vec<String>,
    /// Beyond what is tolerated.
    pub is_off: bool,
    pub is_off_in_silence: bool,
    /// Whether its interval holds the truth, if it has one.
    pub covers: Option<bool>,
    /// The result over the truth.
    pub ratio: Option<f64>,
    pub seconds: f64,
}

/// The first run of the analysis `a`.
pub fn run(scenario: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("problem.toml");
    std::fs::write(&path, scenario).unwrap();
    let study = Scenario::load(&path, &Options::default()).unwrap_or_else(|errors| panic!("{errors:?}\n{scenario}"));
    let mut results: Value = serde_json::from_str(&study.run().to_json()).unwrap();
    results["analyses"]["a"]["runs"][0].take()
}

pub fn judge(problem: &Problem, keys: &str) -> Outcome {
    let started = Instant::now();
    let run = run(&problem.scenario(keys));
    let seconds = started.elapsed().as_secs_f64();
    let is_approximate = keys.contains("'form'") || keys.contains("'sorm'");
    let (found, key, truth) = match problem.truth {
        Truth::Pf(pf) => (&run["limit_states"]["g"], "pf", pf),
        Truth::Value { value, .. } => (&run["find"], "value", value),
    };
    let codes = run["warnings"].as_array().unwrap().iter().map(|warning| warning["code"].as_str().unwrap().to_string());
    // Under a sampler this one is about the FORM result beside it.
    let warnings: Vec<String> = codes.filter(|code| is_approximate || code != "form_disagrees").collect();
    let estimate = found[key].as_f64();
    let interval: Option<[f64; 2]> = serde_json::from_value(found["interval"].clone()).unwrap();
    let factor = match problem.truth {
        // These margins are planes in the score of their one variable, so FORM is exact.
        Truth::Value { .. } if is_approximate => 1.0001,
        _ if is_approximate => APPROXIMATE_FACTOR,
        _ => SAMPLED_FACTOR,
    };
    let is_far = |[low, high]: [f64; 2]| truth < low / factor || truth > high * factor;
    let has_wrong_side = matches!(problem.truth, Truth::Value { safe_above, .. } if found["safe_above"] == !safe_above);
    let is_off = has_wrong_side || estimate.is_some_and(|estimate| is_far(interval.unwrap_or([estimate; 2])));
    let is_told =
        |code: &String| if is_approximate { code != "no_sensitivity" } else { TELLING.contains(&code.as_str()) };
    Outcome {
        is_refused: estimate.is_none(),
        is_off,
        is_off_in_silence: is_off && !warnings.iter().any(is_told),
        covers: interval.map(|[low, high]| (low..=high).contains(&truth)),
        ratio: estimate.map(|estimate| estimate / truth),
        warnings,
        seconds,
    }
}
