//! What users stored with an earlier release.

use serde_json::Value;

use crate::harness::*;

const FOLDER: &str = "tests/fixtures/format-1";

/// All that `old` holds is in `new`, which may hold more.
fn is_kept(place: &str, old: &Value, new: &Value, tolerance: f64) {
    match (old, new) {
        (Value::Object(old), _) => {
            for (key, old) in old {
                is_kept(&format!("{place}/{key}"), old, &new[key], tolerance);
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (old, new) in old.iter().zip(new) {
                is_kept(place, old, new, tolerance);
            }
        }
        (Value::Number(_), Value::Number(_)) => {
            assert!((number(old) - number(new)).abs() <= tolerance * number(old).abs(), "{place}: {new} for {old}")
        }
        // Wording may improve.
        _ => assert!(
            old == new || ["engine", "message", "reason"].iter().any(|key| place.ends_with(key)),
            "{place}: {new} for {old}"
        ),
    }
}

/// An adaptive sampler may move within its interval. This checks that, and then takes its run out of `old`.
fn allow_for_adaptive_samplers(old: &mut Value, new: &Value) {
    for (name, analysis) in old["analyses"].as_object_mut().unwrap() {
        // A check is made by such a sampler, whatever the method: what it concluded must stay.
        if let Some(found) = analysis.pointer_mut("/runs/0/limit_states/g").and_then(Value::as_object_mut) {
            found.remove("doubt");
            if let Some(Value::Object(check)) = found.get_mut("check") {
                check.retain(|key, _| key == "agrees");
            }
        }
        if !["auto", "importance_sampling", "subset"].contains(&analysis["method"].as_str().unwrap()) {
            continue;
        }
        let old = &mut analysis["runs"][0]["limit_states"]["g"];
        let new = g(new, name);
        let interval = number(&old["interval"][0])..=number(&old["interval"][1]);
        assert!(interval.contains(&number(&new["pf"])), "{name}: {} is outside {interval:?}", new["pf"]);
        let sampled = ["pf", "beta", "std_error", "interval", "calls", "effective_samples", "levels", "convergence"];
        old.as_object_mut().unwrap().retain(|key, _| !sampled.contains(&key.as_str()));
    }
}

fn is_reproduced(name: &str, fresh: &Value, tolerance: f64) {
    let mut old = serde_json::from_str(&stored(name)).unwrap();
    allow_for_adaptive_samplers(&mut old, fresh);
    is_kept(name, &old, fresh, tolerance);
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(project(&format!("{FOLDER}/{name}.results.json"))).unwrap()
}

#[test]
fn stored_scenarios_give_their_stored_results_and_each_law_its_draws() {
    for (name, tolerance) in [
        ("draws", 1e-13),
        ("reliability", 1e-9),
        ("fitting", 1e-9),
        ("breaks", 1e-9),
        ("systems", 1e-9),
        ("checks", 1e-9),
        ("units", 1e-9),
        ("records", 1e-9),
    ] {
        let fresh = Folder::with("").command(&["run", &project(&format!("{FOLDER}/{name}.toml")), "--json"]).results();
        is_reproduced(name, &fresh, tolerance);
    }
}

#[test]
fn stored_results_open_whole_and_render() {
    for name in ["draws", "reliability", "fitting", "breaks", "systems", "checks", "french", "units", "records"] {
        let results = betaline::Results::from_json(&stored(name)).unwrap();
        is_kept(
            name,
            &serde_json::from_str(&stored(name)).unwrap(),
            &serde_json::from_str(&results.to_json()).unwrap(),
            0.0,
        );
        assert!(betaline::Report::render(&results).unwrap().files().count() > 3);
    }
}

#[test]
fn stored_shards_merge_to_the_stored_results() {
    let merged = Folder::with("").command(&[
        "merge",
        &project(&format!("{FOLDER}/reliability.toml")),
        &project(FOLDER),
        "--json",
    ]);
    is_reproduced("reliability", &merged.results(), 1e-9);
}

#[test]
fn stored_results_and_shards_keep_their_french() {
    let report = betaline::Report::render(&betaline::Results::from_json(&stored("french")).unwrap()).unwrap();
    let (_, from_results) = report.files().find(|(name, _)| *name == "report.md").unwrap();
    let folder = Folder::with("");
    let [scenario, shard] = ["toml", "shard.json"].map(|ending| project(&format!("{FOLDER}/french.{ending}")));
    folder.command(&["merge", &scenario, &shard]).prints(0, &[]);
    for page in [from_results, &folder.read("reports/french/report.md")] {
        assert!(page.contains("Utilisez `auto`") && !page.contains("Use `auto`"), "{page}");
    }
}

#[test]
fn the_fixtures_cover_every_law_and_method() {
    let schema: Value = serde_json::from_str(include_str!("../../schemas/scenario.schema.json")).unwrap();
    let all = ["draws", "reliability", "fitting", "breaks", "units", "records"].map(stored).concat();
    let branches = |name: &str| schema["definitions"][name]["oneOf"].as_array().unwrap();
    let laws = branches("LawName")
        .iter()
        .map(|law| format!("\"law\": {}", law["const"]))
        .filter(|law| !law.contains("weibull3"));
    for wanted in laws.chain(
        branches("Analysis").iter().map(|method| format!("\"method\": {}", method["properties"]["method"]["const"])),
    ) {
        assert!(all.contains(&wanted), "{wanted}");
    }
}
