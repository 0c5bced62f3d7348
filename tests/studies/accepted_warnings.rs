//! Denied and accepted warnings, signed alpha, and what a report shows of its model.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::harness::*;

/// With `LINEAR`, it gives `unused_variable` on the scenario.
const SPARE: &str = "variables.spare = { law = 'normal', mean = 1, std = 1 }\n";
const FORM: &str = "analyses.a = { method = 'form' }\n";

/// An analysis that gives `few_failures`, with more `keys`.
fn short_run(name: &str, keys: &str) -> String {
    format!("analyses.{name} = {{ method = 'monte_carlo', samples = 100{keys} }}\n")
}

fn report_of(scenario: &str) -> String {
    let folder = Folder::with(scenario);
    folder.command(&["run", "study.toml"]).prints(0, &[]);
    folder.read("reports/study/report.md").replace('\u{a0}', " ")
}

#[track_caller]
fn shows(page: &str, texts: &[&str]) {
    for text in texts {
        assert!(page.contains(text), "no `{text}` in:\n{page}");
    }
}

#[test]
fn every_command_denies_a_warning_and_the_report_is_still_written() {
    let folder = Folder::with(&format!("{LINEAR}{SPARE}{FORM}"));
    folder.command(&["check", "study.toml"]).says(0, &["`spare`"]);
    folder.command(&["run", "study.toml", "--shard", "1/1", "--out", "parts"]).prints(0, &[]);
    for command in [&["run", "study.toml"][..], &["check", "study.toml"], &["verify", "study.toml"]] {
        let denied = folder.command(&[command, &["--deny-warnings", "--quiet"]].concat());
        denied.says(1, &["`spare`", "`unused_variable`", "accept_warnings"]);
    }
    folder.command(&["merge", "study.toml", "parts", "--deny-warnings", "--out", "merged"]).says(1, &["`spare`"]);
    assert_eq!(folder.report("merged/study"), folder.report("reports/study"));
    folder.command(&["verify", "study.toml"]).prints(0, &[]);
}

#[test]
fn an_accepted_warning_stays_in_the_report_alone() {
    let accepted = "accept_warnings = ['unused_variable', 'few_failures']";
    let folder = Folder::with(&format!("{accepted}{LINEAR}{SPARE}{}", short_run("a", "")));
    folder.command(&["run", "study.toml", "--shard", "1/1", "--out", "parts"]).prints(0, &[]);
    for command in [&["check"][..], &["run"], &["verify"], &["merge"]] {
        let paths = if command == ["merge"] { &["study.toml", "parts"][..] } else { &["study.toml"] };
        let outcome = folder.command(&[command, paths, &["--deny-warnings"]].concat());
        assert_eq!((outcome.code, outcome.stderr.as_str()), (0, ""));
    }
    let page = folder.read("reports/study/report.md");
    shows(&page, &["Warnings accepted by the author", "`spare`", "Accepted: `few_failures`"]);
    let results = betaline::Results::from_json(&folder.read("reports/study/results.json")).unwrap();
    assert_eq!(results.warnings().iter().filter(|warning| warning.accepted).count(), 2);
}

#[test]
fn an_analysis_accepts_only_its_own_warnings_and_its_verdict_stays() {
    let looked = short_run("a", ", accept_warnings = ['few_failures', 'unused_variable']");
    let folder = Folder::with(&format!("{LINEAR}{looked}{}", short_run("b", "")));
    let outcome = folder.run(&["--deny-warnings"]);
    let results = outcome.results_with(1);
    assert!(outcome.stderr.contains("`b`") && !outcome.stderr.contains("`a`"), "{}", outcome.stderr);
    assert_eq!(first_run(&results, "a")["warnings"][0]["accepted"], true);
    assert_eq!(first_run(&results, "b")["warnings"][0]["accepted"], Value::Null);
    assert_eq!(g(&results, "a"), g(&results, "b"));
    folder.run(&["--deny-warnings", "--only", "a"]).says(0, &[]);
    folder.run(&["--deny-warnings", "--only", "a", "--strict"]).says(1, &["undecided"]);
    Folder::with(&format!("{LINEAR}{SPARE}{looked}")).run(&["--deny-warnings"]).says(1, &["`unused_variable`"]);
}

#[test]
fn an_analysis_accepts_a_warning_on_the_scenario_that_is_about_it() {
    let check = |on_a: &str, on_b: &str| {
        let idle = format!("analyses.a = {{ method = 'form', sweep.idle = [1, 2], accept_warnings = [{on_a}] }}");
        let other = format!("analyses.b = {{ method = 'form', accept_warnings = [{on_b}] }}");
        let folder = Folder::with(&format!("parameters.idle = 1{LINEAR}{idle}\n{other}"));
        folder.command(&["check", "study.toml", "--deny-warnings"]).code
    };
    assert_eq!([check("'unused_parameter'", ""), check("", "'unused_parameter'")], [0, 1]);
}

#[test]
fn a_batch_runs_on_and_junit_has_one_test_of_warnings_a_study() {
    let folder = Folder::with(&format!("{LINEAR}{SPARE}{FORM}"));
    folder.write("tidy.toml", format!("format = 1{LINEAR}{FORM}"));
    folder.command(&["run", ".", "--deny-warnings", "--junit", "tests.xml"]).says(1, &["study.toml"]);
    let expected = [r#"classname="study" name="warnings"><failure"#, r#"classname="tidy" name="warnings"/>"#];
    shows(&folder.read("tests.xml"), &expected);
    folder.command(&["run", ".", "--junit", "tests.xml"]).prints(0, &[]);
    assert!(!folder.read("tests.xml").contains("warnings"));
}

#[test]
fn an_unknown_code_is_refused_with_the_nearest() {
    refused(&format!("accept_warnings = ['implausable']{LINEAR}{FORM}"), &["study.toml:2", "`implausible`"]);
    refused(&format!("{LINEAR}{}", short_run("a", ", accept_warnings = ['few_failure']")), &["`few_failures`"]);
}

#[test]
fn neither_an_acceptance_nor_the_lack_of_alpha_in_older_results_is_a_change() {
    let study = format!("{LINEAR}{FORM}{}", short_run("b", ""));
    let mut old = run(&study);
    old["analyses"]["a"]["runs"][0]["limit_states"]["g"].as_object_mut().unwrap().remove("alpha").unwrap();
    let folder = Folder::with(&format!("accept_warnings = ['few_failures']{study}"));
    folder.write("old.json", old.to_string()).write("new.json", folder.run(&[]).stdout);
    folder.command(&["diff", "old.json", "new.json"]).prints(0, &[]);
}

fn gather_source(path: &Path, text: &mut String) {
    let Ok(entries) = path.read_dir() else { return text.push_str(&std::fs::read_to_string(path).unwrap()) };
    for entry in entries {
        gather_source(&entry.unwrap().path(), text);
    }
}

/// The first group of each match of `pattern` in a file or a folder of the source.
fn found_in(path: &str, pattern: &str) -> BTreeSet<String> {
    let mut text = String::new();
    gather_source(project(path).as_ref(), &mut text);
    regex::Regex::new(pattern).unwrap().captures_iter(&text).map(|found| found[1].into()).collect()
}

#[test]
fn the_codes_that_can_be_accepted_are_those_in_the_source() {
    let mut given = found_in("src", r"\bWarning::new\(\s*([^,]+),");
    assert!(given.remove("self.code()"));
    given.extend(found_in("src/methods/reliability/caveat.rs", r#"=> ("\w+"),"#));
    assert_eq!(found_in("src/results/accepted.rs", r#"(?m)^    ("\w+"),$"#), given);
}

/// SciPy's, by SLSQP in standard space.
#[test]
fn alpha_is_positive_for_a_resistance_under_every_method_with_a_design_point() {
    let results = run(r#"
        variables.R = { law = "lognormal", mean = 1, std = 0.15 }
        variables.G = { law = "normal", mean = 2, std = 0.2 }
        variables.Q = { law = "gumbel", mean = 3, cov = 0.2 }
        limit_states.g.g = "12*R - G - Q"
        analyses.form.method = "form"
        analyses.sorm.method = "sorm"
        analyses.sampled = { method = "importance_sampling", samples = 500 }
        analyses.auto.method = "auto"
    "#);
    for analysis in ["form", "sorm", "sampled", "auto"] {
        for (variable, alpha) in [("R", 0.5989), ("G", -0.0972), ("Q", -0.7949)] {
            close(&g(&results, analysis)["alpha"][variable], alpha, 2e-3);
        }
    }
}

/// For R - S the slopes by the scores are the standard deviations, 2 and -3.
#[test]
fn alpha_keeps_its_sign_under_correlation_and_when_the_means_fail() {
    let correlated = "correlations = [{ between = ['R', 'S'], pearson = 0.9 }]";
    for (more, mean) in [("", "mu=20"), ("", "mu=10"), ("", "mu=5"), (correlated, "mu=14"), (correlated, "mu=8")] {
        let results = Folder::with(&format!("{more}{LINEAR}{FORM}")).run(&["--set", mean]).results();
        close(&g(&results, "a")["alpha"]["R"], 2.0 / 13f64.sqrt(), 1e-9);
        close(&g(&results, "a")["alpha"]["S"], -3.0 / 13f64.sqrt(), 1e-9);
    }
}

#[test]
fn each_element_of_a_vector_has_its_own_alpha() {
    let vector = "variables.X = { law = 'normal', mean = 0, std = 1, size = 3 }";
    let margin = "limit_states.g.g = '10 + X[1] - 2 * X[3] - 2 * y'";
    let results = run(&format!("{}{vector}\n{margin}\n{FORM}", normals("y")));
    let alpha = &g(&results, "a")["alpha"];
    for (element, expected) in [1.0 / 3.0, 0.0, -2.0 / 3.0].into_iter().enumerate() {
        close(&alpha["X"][element], expected, 1e-9);
    }
    close(&alpha["y"], -2.0 / 3.0, 1e-9);
}

#[test]
fn alpha_points_away_from_where_the_margin_is_undefined() {
    let rest = "limit_states.g.g = 'sqrt(3 + x) + 1'\nanalyses.a = { method = 'form', on_undefined = 'fail' }";
    close(&g(&run(&format!("{}{rest}", normals("x"))), "a")["alpha"]["x"], 1.0, 1e-9);
}

#[test]
fn the_inputs_have_their_fractiles_and_the_margins_at_the_means() {
    const SCORE: f64 = 1.644_853_626_951_472_2;
    let more = r#"
        variables.U = { law = "uniform", lower = 0, upper = [10, 20] }
        variables.C = { law = "normal", mean = "R", std = 1 }
        limit_states.each.g = "U - 7"
        limit_states.either.any = ["g", "each"]
        analyses.a = { method = "form", limit_states = ["g"] }
    "#;
    let model = &run(&format!("{LINEAR}{more}"))["model"];
    close(&model["variables"]["R"]["q05"], 20.0 - 2.0 * SCORE, 1e-12);
    close(&model["variables"]["S"]["q95"], 10.0 + 3.0 * SCORE, 1e-12);
    close(&model["variables"]["U"]["q95"][1], 19.0, 1e-12);
    assert_eq!(model["variables"]["C"]["q05"], Value::Null);
    let at_means = ["g", "each", "either"].map(|name| model["limit_states"][name]["at_means"].clone());
    assert_eq!(at_means, [json!(10.0), json!(-2.0), Value::Null]);
    let page = report_of(&format!("{LINEAR}{more}"));
    shows(&page, &["| 5% | 95% |", "| 16.71 | 23.29 |", "g at the means", "| α |", "| 0.555 |"]);
}

#[test]
fn a_moment_that_a_heavy_tail_lacks_is_said_to_be_so() {
    let heavy = "variables.F = { law = 'frechet', shape = 1.5, scale = 1 }\n";
    // The mean is Gamma(1/3).
    shows(&report_of(&format!("{LINEAR}{heavy}{FORM}")), &["| 2.6789 | not finite |"]);
}

const TIE_ROD: &str = r#"
parameters.d = "28 mm"
variables.strength = { law = "lognormal", mean = 280, cov = 0.07, unit = "MPa" }
variables.load = { law = "gumbel", mean = 70, std = 14, unit = "kN" }
quantities.area = "pi * d^2 / 4"
limit_states.g = { g = "strength * area - load - 0.5[t] * 9.81[m/s^2]", target = { beta = 3 } }
analyses.means = { method = "evaluate", sweep.d = [26, 28] }
analyses.a.method = "form"
analyses.size = { method = "form", find = { parameter = "d", between = [20, 40] } }
analyses.spread = { method = "monte_carlo", samples = 1000, limit_states = [], outputs = ["load", "2 * load"] }
"#;

#[test]
fn checked_units_stand_beside_every_result() {
    let scenario = format!("units = 'checked'{TIE_ROD}");
    let results = run(&scenario);
    let model = &results["model"];
    assert_eq!(model["parameters"]["d"]["unit"], "mm");
    assert_eq!(model["quantities"]["area"]["unit"], "m²");
    assert_eq!(model["limit_states"]["g"]["unit"], "N");
    let margin = 280.0 * std::f64::consts::PI * 196.0 - 70e3 - 4905.0;
    close(&model["limit_states"]["g"]["at_means"], margin, 1e-12);
    let outputs = &first_run(&results, "spread")["outputs"];
    assert_eq!([&outputs["load"]["unit"], &outputs["2 * load"]["unit"]], ["kN", "N"]);
    shows(&report_of(&scenario), &["d = 26 mm", "| d (mm) |", "area (m²)", "g of g (N)", "load (kN)", "load (N)"]);
}

#[test]
fn mere_labels_stay_out_of_points_and_margins() {
    let page = report_of(
        "parameters.d = { value = 2, unit = 'mm' }\nlimit_states.g = { g = 'd - 1', unit = 'mm' }\n\
         analyses.a = { method = 'evaluate', sweep.d = [2, 3] }",
    );
    shows(&page, &["| d = 2 |", "| g of g |"]);
}

#[test]
fn diff_converts_a_figure_whose_unit_has_changed() {
    let diff = |old: &str, new: &str| {
        let folder = Folder::with("");
        for (file, amount) in [("old.json", old), ("new.json", new)] {
            let (value, unit) = amount.split_once(' ').unwrap();
            let load = format!("quantities.load = {{ formula = {value}, unit = '{unit}' }}");
            let results = run(&format!("units = 'checked'\n{load}\nanalyses.a.method = 'evaluate'"));
            folder.write(file, results.to_string());
        }
        folder.command(&["diff", "old.json", "new.json"])
    };
    // A kip is 4.448 kN.
    diff("100 kN", "100 kip").prints(1, &["| 100 kN | 100 kip | +345% |", "`load`: from `kN` to `kip`"]);
    diff("100 kN", "100000 N").prints(1, &["No headline result has changed", "from `kN` to `N`"]);
    diff("100 MPa", "100 N/mm2").prints(0, &["No result has changed"]);
}

#[test]
fn a_temperature_in_celsius_has_no_ratios() {
    let page = report_of(&format!(
        "units = 'checked'\nvariables.T = {{ law = 'normal', mean = 20, std = 5, unit = '°C' }}\n\
         limit_states.g.g = '35[°C] - T'\n{FORM}"
    ));
    shows(&page, &["| T (°C) | 35 | -1.000 |"]);
    assert!(!page.contains("| CoV |") && !page.contains("| Partial factor |"), "{page}");
}
