//! The review of a model: each slip is told in several spellings, and its sound neighbours are left in peace.

use serde_json::Value;

use crate::harness::*;

const ROD: &str = r#"
parameters.d = { value = 28, unit = "mm" }
parameters.span = { value = 4, unit = "m" }
parameters.bend = { value = 30, unit = "°" }
parameters.k = 0.001
parameters.to_kN = { value = 0.001, unit = "-" }
variables.fy = { law = "lognormal", mean = 280, cov = 0.07, unit = "MPa" }
variables.P = { law = "gumbel", mean = 70, std = 14, unit = "kN" }
variables.T = { law = "normal", mean = 40, std = 4, unit = "kip" }
variables.M = { law = "normal", mean = 150, std = 15, unit = "kN.m" }
variables.phi = { law = "normal", mean = 32, std = 2 }
quantities.area = "pi * d^2 / 4"
"#;

const R_AND_S: &str = r#"
parameters.a = 1
parameters.b = 1
variables.R = { law = "normal", mean = 170, std = 20 }
variables.S = { law = "normal", mean = 70, std = 15 }
variables.loss = { law = "lognormal", mean = 10, cov = 0.3 }
"#;

fn messages(warnings: &Value, code: &str) -> Vec<String> {
    let of_code = warnings.as_array().unwrap().iter().filter(|warning| warning["code"] == code);
    of_code.map(|warning| warning["message"].as_str().unwrap().into()).collect()
}

/// Both `check` and `run` give exactly one warning of this code, with these words; or none, if there are no words.
#[track_caller]
fn reviewed(scenario: &str, code: &str, words: &str) {
    let folder = Folder::with(scenario);
    let outcome = folder.run(&[]);
    let results: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    let after = messages(&results["warnings"], code);
    let checked = folder.command(&["check", "study.toml"]);
    if words.is_empty() {
        assert!(after.is_empty(), "{scenario}\n{after:?}");
        let mut others = results["warnings"].as_array().unwrap().iter();
        assert_eq!(checked.stderr.lines().count(), others.len(), "{scenario}\n{}", checked.stderr);
        assert!(others.all(|warning| checked.stderr.contains(warning["message"].as_str().unwrap())));
    } else {
        assert!(after.len() == 1 && after[0].contains(words), "{scenario}\n{after:?}");
        checked.says(0, &[&after[0]]);
    }
}

fn margin(model: &str, g: &str) -> String {
    format!("{model}\nlimit_states.g.g = '{g}'\nanalyses.a.method = 'fosm'")
}

fn with_target(g: &str, analyses: &str) -> String {
    format!("{R_AND_S}\nlimit_states.g = {{ g = '{g}', target = {{ beta = 3.8 }} }}\n{analyses}")
}

#[test]
fn labels_that_meet_in_different_units_are_told() {
    for (g, words) in [
        ("fy - P", "`fy` is in MPa and `P` in kN"),
        ("T - P", "kip"),
        ("fy * area - P", "`fy * area`"),
        ("0.85 * fy * (pi / 4) * (d - 2)^2 - 1.35 * P", "`0.85 * fy * (pi / 4) * (d - 2)^2`"),
        ("M - P * span^2 / 8", "kN.m"),
        ("M - P * d / 4", "kN.m"),
        ("min(T, P) - 10", "kip"),
        ("if(d > span, P, 2 * P) - 10", "`d` is in mm and `span` in m"),
        ("200 - P * cos(bend / 2)", "`radians(bend / 2)`"),
        ("P * tan(45 + bend * pi / 360) - 10", "`radians(45)`"),
        ("fy * area / P - 1", "the ratio `fy * area / P`"),
        ("1 - P / (fy * area)", "the ratio `P / (fy * area)`"),
        ("ln(T / P)", "kip/kN"),
        ("200 - P * sin(30)", "degrees"),
        ("P * tan(phi) - 10", "degrees"),
        ("P * tan(45 + phi / 2) - 10", "degrees"),
    ] {
        reviewed(&margin(ROD, g), "units", words);
    }
    let mislabelled = format!("{ROD}quantities.A = {{ formula = 'area', unit = 'm²' }}");
    reviewed(&margin(&mislabelled, "A * P"), "units", "`A` is labelled m²");
}

#[test]
fn labels_are_left_alone_where_something_written_may_convert_them() {
    for g in [
        "fy * area / 1000 - P",
        "1e-3 * fy * area - P",
        "fy * area * 10^-3 - P",
        "fy * area * k - P",
        "fy * area * to_kN - P",
        "4.448 * T - P",
        "M - P * span / 4",
        "M - 1.5 * P",
        "fy * area / (1000 * P) - 1",
        "d / span - 5",
        "min(fy - 200, span)",
        "2 * min(fy - 200, 100 - P)",
        "2 * sqrt(fy) * d^2 - P",
        "200 - P * cos(radians(bend)) * sin(bend * pi / 180) * tan(phi / 57.3) * cos(pi / 6) * sin(1)",
        "solve(d, d - span, 0, 10) * P",
    ] {
        reviewed(&margin(ROD, g), "units", "");
    }
}

#[test]
fn an_input_of_a_system_is_converted_by_hand_only_without_checked_units() {
    let main = r#"
parameters.Q = { value = 45, unit = "l/s" }
variables.needed = { law = "normal", mean = 2, std = 0.2, unit = "bar" }
[systems.main]
kind = "gravity_main"
source_head = 100
length = [1500, 800]
elevation = [70, 55]
diameter = 0.2
flow = "Q / 1000"
hazen_williams = 130
"#;
    reviewed(&(margin("", "main.pressure - 10.2 * needed") + main), "units", "");
    reviewed(&(margin("units = 'checked'", "main.pressure - needed") + main), "units", "between `l/s` and `m³/s`");
}

#[test]
fn temperatures_clash_by_their_scales_and_metres_of_water_add_to_levels() {
    for (first, second, words) in [("°F", "°C", "°F"), ("K", "°C", ""), ("m", "mH2O", ""), ("kPa", "mH2O", "kPa")] {
        let variable = |unit: &str| format!("{{ law = 'normal', mean = 20, std = 2, unit = '{unit}' }}");
        let model = format!("variables.x = {}\nvariables.y = {}", variable(first), variable(second));
        reviewed(&margin(&model, "x - y"), "units", words);
    }
}

#[test]
fn checked_units_tell_a_conversion_that_is_made_twice() {
    let rod = format!("units = 'checked'\n{ROD}");
    for g in ["fy * area / 1000 - P", "fy * area - 1e3 * P", "fy * pi * (d / 1000)^2 / 4 * 1000 - P"] {
        reviewed(&margin(&rod, g), "units", "factor of 1000");
    }
    reviewed(&margin(&rod, "1 - P / (fy * area / 1000)"), "units", "factor of 1000");
    reviewed(&margin(&rod, "4.45 * T - P"), "units", "factor of 4.45");
    let share = format!("{rod}quantities.share = {{ formula = '100 * d / span', unit = '%' }}");
    reviewed(&margin(&share, "T - share * P"), "units", "factor of 100 ");
    reviewed(&margin(&rod, "T - P * cos(30)"), "units", "30[deg]");
    for g in ["fy * area - P * cos(bend)", "M - P * span / 1000", "span / 1000 - d * P / T"] {
        reviewed(&margin(&rod, g), "units", "");
    }
}

#[test]
fn a_safety_factor_is_no_margin() {
    let model = format!("{R_AND_S}quantities.factor = 'R / S'\nquantities.reserve = 'R - S'");
    for g in [
        "R / S",
        "factor",
        "0.9 * R * a / (S + loss)",
        "R * S^-1",
        "R / 100",
        "(R - loss) / S",
        "min(R / S, 30 / loss)",
        "loss / S + tan(radians(R / 5)) / 0.5",
        "[R - S, sqrt(factor)]",
    ] {
        reviewed(&margin(&model, g), "implausible", "bare ratio");
    }
    for g in
        ["factor - 1", "1 - S / R", "-1 + factor", "(R - S) / S", "(R - loss) / R", "reserve / 10", "ln(factor) / 2"]
    {
        reviewed(&margin(&model, g), "implausible", "");
    }
    // Its index of 8.5 is not told as well.
    reviewed(&with_target("R / loss", "analyses.a.method = 'form'"), "implausible", "bare ratio");
}

#[test]
fn a_limit_state_far_from_its_target_is_told_once_under_any_method() {
    // The index of R - S + c is (100 + c) / 25.
    for method in ["evaluate", "fosm", "form", "monte_carlo"] {
        let analyses = format!("analyses.a.method = '{method}'\nanalyses.b.method = '{method}'");
        reviewed(&with_target("S - R", &analyses), "implausible", "fails with every variable at its mean");
        reviewed(&with_target("R - S + 105", &analyses), "implausible", "above 8");
        reviewed(&with_target("[R - S + 105, 2 * R - S + 300]", &analyses), "implausible", "above 8");
        for g in ["R - S + 95", "R - S - 95", "[R - S + 500, R - S]", "min(R - S, 5 - loss / 1000)"] {
            reviewed(&with_target(g, &analyses), "implausible", "");
        }
    }
    // The mean is 11 standard deviations from failure, but the tail is long: the index is 5.2.
    for analysis in ["analyses.a.method = 'monte_carlo'", "analyses.a.method = 'fosm'"] {
        reviewed(&with_target("44 - loss", analysis), "implausible", "");
    }
    reviewed(&margin(R_AND_S, "S - R"), "implausible", "");
}

#[test]
fn sweeps_and_searches_may_pass_through_extremes() {
    let sweep = |values: &str| format!("analyses.a = {{ method = 'form', sweep = {{ a = {values} }} }}");
    reviewed(&with_target("R - S + a", &sweep("[-200, 0, 200]")), "implausible", "");
    reviewed(&with_target("R - S + a", &sweep("[-200, 200]")), "implausible", "");
    reviewed(&with_target("R - S + a", &sweep("[200, 300]")), "implausible", "above 8");
    let search = "analyses.a = { method = 'form', find = { parameter = 'a', between = [1, 500] } }";
    reviewed(&with_target("R - S - 200 + a", search), "implausible", "");
}

#[test]
fn an_analysis_accepts_the_warnings_about_itself() {
    let analysis = "analyses.a = { method = 'fosm', sweep = { b = [1, 2] }, accept_warnings = CODES }";
    for (codes, exit) in [("['implausible']", 1), ("['implausible', 'unused_parameter']", 0)] {
        let folder = Folder::with(&with_target("R - S - loss + 200", &analysis.replace("CODES", codes)));
        assert_eq!(folder.command(&["check", "study.toml", "--deny-warnings"]).code, exit);
        assert_eq!(folder.run(&["--deny-warnings"]).code, exit);
    }
}

#[test]
fn a_cov_in_percent_is_told() {
    for (keys, words) in [
        ("law = 'lognormal', cov = 7", "7% is 0.07"),
        ("law = 'normal', cov = '2 * a'", "2% is 0.02"),
        ("law = 'gumbel', cov = [0.1, 15]", "15% is 0.15"),
        ("law = 'lognormal', cov = 2", ""),
        ("law = 'normal', cov = 0.6", ""),
    ] {
        let model = format!("parameters.a = 1\nvariables.x = {{ mean = 10, {keys} }}");
        reviewed(&margin(&model, "x - 1"), "implausible", words);
    }
}

#[test]
fn a_target_of_another_kind_is_told() {
    let aiming = |target: &str| format!("limit_states.g.target = {{ {target} }}\n{}", margin(R_AND_S, "R - S"));
    for (target, words) in [
        ("beta = 0.0001", "looks like a probability"),
        ("beta = '5 / 100'", "looks like a probability"),
        ("beta = 0.999", "`pf` of 0.001"),
        ("beta = -3.8", "such as 3.8"),
        ("pf = 0.999", "give 0.001"),
        ("beta = 0", ""),
        ("beta = 1.5", ""),
        ("pf = 0.49", ""),
    ] {
        reviewed(&aiming(target), "implausible", words);
    }
    refused(&aiming("pf = 3.8"), &["3.8", "reliability index as `beta`"]);
}

#[test]
fn a_parameter_that_moves_nothing_in_its_analysis_is_told() {
    let model = format!(
        r#"{R_AND_S}
parameters.rho = 0.1
parameters.aim = 3
quantities.aside = "2 * b"
correlations = [{{ between = ["R", "S"], pearson = "rho" }}]
limit_states.g = {{ g = "a * R - S", target = {{ beta = "aim" }} }}
limit_states.h = {{ g = "b * R - S", target = {{ beta = 3 }} }}
limit_states.both = {{ any = ["g", "h"] }}
"#
    );
    for (keys, words) in [
        ("method = 'form', limit_states = ['g'], sweep = { a = [1, 2], b = [1, 2] }", "varies `b`"),
        ("method = 'form', limit_states = ['g'], cases = [{ b = 1 }, { b = 2 }]", "varies `b`"),
        ("method = 'form', find = { parameter = 'b', between = [0.5, 2], limit_state = 'g' }", "solves for `b`"),
        ("method = 'sobol_indices', samples = 1024, outputs = ['loss'], sweep = { rho = [0, 0.5] }", "varies `rho`"),
        ("method = 'form', limit_states = ['g'], sweep = { rho = [0, 0.5], aim = [2, 3] }", ""),
        ("method = 'form', limit_states = ['both'], sweep = { b = [1, 1.1] }", ""),
        ("method = 'evaluate', limit_states = ['g'], sweep = { b = [1, 2] }", ""),
        ("method = 'monte_carlo', limit_states = ['g'], outputs = ['h'], sweep = { b = [1, 2] }", ""),
        ("method = 'monte_carlo', limit_states = ['g'], samples = '100 * b', sweep = { b = [1, 2] }", ""),
    ] {
        reviewed(&format!("{model}analyses.a = {{ {keys} }}"), "unused_parameter", words);
    }
}
