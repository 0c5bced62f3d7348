//! `find`, on ranges and margins that mislead a plain root search.

use serde_json::Value;

use crate::harness::*;

fn search(model: &str, method: &str, between: &str) -> Outcome {
    let analysis = format!("analyses.a = {{ method = '{method}', find = {{ parameter = 'p', between = {between} }} }}");
    Folder::with(&format!("parameters.p = 1\n{model}\n{analysis}")).run(&[])
}

fn found(results: &Value) -> &Value {
    &first_run(results, "a")["find"]
}

#[test]
fn a_range_of_many_decades_gives_the_value_to_its_own_digits() {
    let model = "variables.life = { law = 'lognormal', log_mean = 13, log_std = 1 }
        limit_states.g = { g = 'life - p', target.beta = 3 }";
    for (method, tolerance) in [("form", 1e-6), ("auto", 0.02)] {
        close(&found(&search(model, method, "[1, 1e10]").results())["value"], libm::exp(10.0), tolerance);
    }
}

#[test]
fn an_end_without_a_result_still_brackets() {
    let model =
        "variables.life = { law = 'exponential', mean = 50 }\nlimit_states.g = { g = 'life - p', target.pf = 0.01 }";
    close(&found(&search(model, "form", "[0, 100]").results())["value"], -50.0 * libm::log(0.99), 1e-6);
}

#[test]
fn the_safe_side_is_named_when_beta_lands_on_the_target() {
    for beta in [1, 2, 3, 4] {
        for (margin, safe_above) in [("p - x", true), ("8 - p - x", false)] {
            let model = format!("{}limit_states.g = {{ g = '{margin}', target.beta = {beta} }}", normals("x"));
            assert_eq!(found(&search(&model, "form", "[0, 8]").results())["safe_above"], safe_above);
        }
    }
}

#[test]
fn a_pole_or_a_step_is_no_root() {
    for margin in ["1 / (p - 1)", "if(p > 1, 2, -3)"] {
        let results = search(&format!("limit_states.g.g = '{margin}'"), "evaluate", "[0, 3]").results();
        assert!(has_warning(first_run(&results, "a"), "jump"), "{margin}");
        close(&found(&results)["value"], 1.0, 1e-6);
    }
}

#[test]
fn two_crossings_are_not_taken_for_none() {
    search("limit_states.g.g = '(p - 1) * (p - 2)'", "evaluate", "[0, 3]").says(3, &["several crossings"]);
}

const STRENGTH: &str = "variables.R = { law = 'normal', mean = 10, std = 1 }\n";

#[test]
fn a_resonance_on_the_safe_side_is_told() {
    let margin = "R - 0.3 * p - 3 / sqrt((1 - (p / 5)^2)^2 + (0.02 * p)^2)";
    for method in ["form", "auto"] {
        let model = format!("{STRENGTH}limit_states.g = {{ g = '{margin}', target.beta = 3 }}");
        let results = search(&model, method, "[0, 40]").results();
        assert!(has_warning(first_run(&results, "a"), "several_crossings"), "{method}");
    }
}

#[test]
fn a_crossing_near_zero_is_not_lost_in_a_wide_range() {
    let model = format!("{STRENGTH}limit_states.g = {{ g = 'R * sqrt(p) - 14', target.beta = 3 }}");
    close(&found(&search(&model, "form", "[-10, 1e6]").results())["value"], 4.0, 1e-6);
    let model = format!("{STRENGTH}limit_states.g = {{ g = 'R + 1 / p', target.beta = 3 }}");
    search(&model, "monte_carlo", "[-1e6, 0]").says(3, &["several crossings"]);
}

#[test]
fn a_steep_root_is_no_jump_under_sampling_and_a_step_is() {
    let jumps = |model: &str, between: &str| {
        has_warning(first_run(&search(model, "monte_carlo", between).results(), "a"), "jump")
    };
    assert!(!jumps(&format!("{STRENGTH}limit_states.g = {{ g = 'R + 1e9 - p', target.beta = 3 }}"), "[1, 1e10]"));
    let count = "variables.n = { law = 'poisson', mean = 20 }\nlimit_states.g = { g = 'p - n', target.pf = 1e-3 }";
    assert!(jumps(count, "[0, 100]"));
}
