//! Problems on which a method can give a wrong verdict in silence, each with an independent answer.

use crate::harness::*;

fn sampled(model: &str) -> serde_json::Value {
    run(&format!("{model}\nanalyses.a.method = 'auto'"))
}

#[test]
fn the_worst_of_many_is_found_under_any_rising_function() {
    // Gauss-Hermite quadrature over the resistance.
    let results = sampled(
        "variables.R = { law = 'lognormal', mean = 2600, cov = 0.08 }
        variables.v = { law = 'gumbel', location = 22, scale = 2.5, size = 100 }
        limit_states.g.g = 'R - 0.625 * max(v)^2'",
    );
    agrees(g(&results, "a"), 7.0404e-6);
    assert_eq!(g(&results, "a")["check"]["agrees"], true);
}

#[test]
fn a_sum_fails_through_any_one_large_term() {
    // Asmussen and Kroese's conditional estimator, to 0.1%.
    let model = "variables.s = { law = 'exponential', mean = 1, size = 52 }\nlimit_states.g.g = '6000 - sum(s^3)'";
    agrees(g(&sampled(model), "a"), 9.3985e-7);
}

#[test]
fn every_sampler_sees_a_rare_switch() {
    let pf = (1.0 - 1e-6) * tail(5.5) + 1e-6 * tail(0.5);
    for (size, method) in [(400, "auto"), (400, "importance_sampling"), (4, "subset")] {
        let results = run(&format!(
            "variables.x = {{ law = 'normal', mean = 0, std = 1, size = {size} }}
            variables.impact = {{ law = 'binomial', trials = 1, probability = 1e-6 }}
            limit_states.g.g = '5.5 - sum(x) / sqrt({size}) - 5 * impact'
            analyses.a.method = '{method}'"
        ));
        agrees(g(&results, "a"), pf);
    }
}

#[test]
fn a_search_beyond_a_switch_that_runs_out_of_steps_still_gives_its_region() {
    // Newton's steps crawl towards the root of a cube.
    let results = sampled(
        "variables.x = { law = 'normal', mean = 0, std = 1, size = 273 }
        variables.impact = { law = 'discrete', values = [2, 7], weights = [1.8e-9, 1] }
        limit_states.g.g = '(6.34 - sum(x) / sqrt(273) - 4.66 * (impact == 2))^3'",
    );
    agrees(g(&results, "a"), tail(6.34) + 1.8e-9 * tail(6.34 - 4.66));
}

#[test]
fn a_rounded_value_is_a_switch_even_behind_another() {
    let results = run("variables.x = { law = 'normal', mean = 0, std = 1, size = 12 }
        variables.y = { law = 'normal', mean = 0, std = 1, size = 39 }
        variables.u = { law = 'uniform', lower = 0, upper = 1 }
        limit_states.g.g = '4.8 - sum(x) / sqrt(12) - 3.8 * (sum(y) / sqrt(39) > 1.8) * floor(u + 0.004)'
        analyses = { a = { method = 'auto', max_calls = 30000 }, b.method = 'form' }");
    let both = 0.004 * tail(1.8);
    agrees(g(&results, "a"), (1.0 - both) * tail(4.8) + both * tail(1.0));
    assert!(has_warning(first_run(&results, "b"), "form_disagrees"));
}

#[test]
fn form_finds_the_nearer_side_whatever_the_scales_and_names() {
    for (near, far) in [("x", "y"), ("y", "x")] {
        let margin = format!("limit_states.g.g = 'min(1e8 * (3.5 - {near}), 1e-3 * (5 - {far}))'");
        let results = run(&format!("{}{margin}\nanalyses.a.method = 'form'", normals("x y")));
        close(&g(&results, "a")["beta"], 3.5, 1e-6);
    }
}

#[test]
fn an_approximation_that_sampling_contradicts_across_the_target_is_undecided() {
    // A slab 0.003 thick: the half-space behind its near face holds 80 times as much.
    let model = format!("{}limit_states.g = {{ g = 'abs(x - 4) - 0.0015 + 0 * y', target.pf = 3e-6 }}", normals("x y"));
    for method in ["form", "sorm"] {
        let folder = Folder::with(&format!("{model}\nanalyses.a.method = '{method}'"));
        let results = folder.run(&[]).results();
        let found = g(&results, "a");
        close(&found["check"]["pf"], tail(3.9985) - tail(4.0015), 0.2);
        assert_eq!(found["verdict"], "undecided");
        assert!(has_warning(first_run(&results, "a"), "form_disagrees"));
        assert!(number(&found["calls"]) < number(&found["check"]["calls"]));
        assert!(folder.read("reports/study/report.md").contains("This contradicts the result"));
    }
}

#[test]
fn members_in_parallel_do_not_pass_on_their_linearised_modes() {
    // By quadrature Pf is 3.48e-7.
    let results = run("variables.S = { law = 'lognormal', mean = 25, cov = 0.3 }
        variables.A = { law = 'normal', mean = 100, std = 15 }
        variables.B = { law = 'normal', mean = 100, std = 15 }
        variables.C = { law = 'normal', mean = 100, std = 15 }
        limit_states = { a.g = 'A - S', b.g = 'B - S', c.g = 'C - S', g = { all = ['a', 'b', 'c'], target.pf = 1.5e-7 } }
        analyses.a = { method = 'form', limit_states = ['g'] }");
    close(&g(&results, "a")["check"]["pf"], 3.48e-7, 0.2);
    assert_eq!(g(&results, "a")["verdict"], "undecided");
}

#[test]
fn form_heeds_what_an_undefined_margin_counts_as() {
    let verdict = |counted_as: &str| {
        let results = run(&format!(
            "{}limit_states.g = {{ g = '4 - y - 0.01 * sqrt(x + 2)', target.pf = 1e-4 }}
            analyses.a = {{ method = 'form', on_undefined = '{counted_as}' }}",
            normals("x y")
        ));
        g(&results, "a")["verdict"].clone()
    };
    assert_eq!(verdict("safe"), "met");
    assert_ne!(verdict("fail"), "met");
    assert_ne!(verdict("stop"), "met");
}

#[test]
fn only_a_few_runs_of_a_sweep_are_sampled() {
    let results =
        run(&format!("{LINEAR}analyses.a = {{ method = 'form', sweep.mu = {{ from = 15, to = 30, step = 0.5 }} }}"));
    let runs = results["analyses"]["a"]["runs"].as_array().unwrap();
    let checked = runs.iter().filter(|run| run["limit_states"]["g"]["check"]["agrees"] == true);
    assert_eq!((checked.count(), runs.len()), (7, 31));
}

#[test]
fn a_fits_error_is_one_error_for_all_that_take_its_law() {
    const CORES: &str =
        "analyses.cores = { method = 'mle', laws = ['normal'], values = [98, 104, 91, 110, 101, 96] }\n";
    const FITTED: &str = "fit = 'cores', parameter_uncertainty = true";
    // Quadrature over the mean and the logarithm of the spread.
    let pair =
        format!("{CORES}variables = {{ A = {{ {FITTED} }}, B = {{ {FITTED} }} }}\nlimit_states.g.g = 'max(A, B) - 80'");
    agrees(g(&sampled(&pair), "a"), 1.552e-4);
    let field = format!("variables.F = {{ {FITTED}, positions = [0, 1000, 2000, 3000], correlation_length = 1 }}");
    let results = run(&format!("{CORES}{field}\nlimit_states.g.g = 'mean(F) - 92'\nanalyses.a.method = 'fosm'"));
    close(&g(&results, "a")["std"], (218.0_f64 / 6.0 * (1.0 / 4.0 + 1.0 / 6.0)).sqrt(), 1e-3);
}

#[test]
fn a_correlation_between_vectors_is_matched_for_each_element() {
    // The closed form for correlated lognormal variables.
    let results = run("variables.R = { law = 'lognormal', mean = [100, 120], cov = 0.1 }
        variables.S = { law = 'lognormal', mean = [50, 55], cov = 0.2 }
        correlations = [{ between = ['R', 'S'], pearson = 0.4 }]
        limit_states.g.g = 'R - S'
        analyses.a.method = 'form'");
    close(&g(&results, "a")["elements"][0]["beta"], 3.88243, 1e-5);
    close(&g(&results, "a")["elements"][1]["beta"], 4.35972, 1e-5);
}

#[test]
fn a_sensitivity_suits_its_parameters_scale_and_skips_a_jump() {
    let results = run("parameters = { extra = 0, age = 10 }
        variables.allowed = { law = 'lognormal', log_mean = -18, log_std = 0.3 }
        variables.k = { law = 'lognormal', log_mean = -19, log_std = 0.3 }
        limit_states.g.g = 'ln(allowed) - ln(k + extra) - if(age > 10, 0.5, 0)'
        analyses.a.method = 'form'");
    let sensitivities = &g(&results, "a")["sensitivities"];
    close(&sensitivities["extra"], -libm::exp(18.5) / 0.18_f64.sqrt(), 1e-2);
    assert!(sensitivities["age"].is_null() && has_warning(first_run(&results, "a"), "no_sensitivity"));
}

#[test]
fn rounding_noise_and_an_infinite_variance_get_no_confident_indices() {
    let indices = |output: &str| {
        let variables = "variables = { a = { law = 'uniform', lower = 0, upper = 2 }, b = { law = 'uniform', lower = 1, upper = 2 } }";
        Folder::with(&format!(
            "{variables}\nquantities.y = '{output}'\nanalyses.a = {{ method = 'sobol_indices', outputs = ['y'] }}"
        ))
        .run(&[])
    };
    indices("192.53 * (a * b) / b / a").says(3, &["does not vary"]);
    indices("b / a").says(3, &["variance is infinite"]);
}

#[test]
fn a_repeated_output_leaves_the_others_alone() {
    let error = |outputs: &str| {
        let analysis =
            format!("method = 'monte_carlo', sampling = 'latin_hypercube', samples = 16000, outputs = {outputs}");
        first_run(&run(&format!("{LINEAR}analyses.a = {{ {analysis} }}")), "a")["outputs"]["S"].clone()
    };
    assert!(error("['R', 'S']").is_object());
    assert_eq!(error("['R', 'R', 'S']"), error("['R', 'S']"));
}

#[test]
fn a_swept_parameter_named_label_leaves_the_cases_their_labels() {
    let results = run(&format!(
        "parameters.label = 1{LINEAR}analyses.a = {{ method = 'fosm', sweep.label = [3], cases = [{{ label = 'aged', mu = 18 }}] }}"
    ));
    let at = &first_run(&results, "a")["at"];
    assert_eq!((&at["label"], number(&at["parameters.label"])), (&"aged".into(), 3.0));
}

const STRENGTH: &str = "variables.R = { law = 'normal', mean = 10, std = 1 }\n";

/// Every sampler gives `pf`, and none has cause to doubt its search.
fn all_samplers_give(model: &str, pf: f64) {
    for method in ["auto", "importance_sampling", "subset"] {
        let results = run(&format!("{STRENGTH}{model}\nanalyses.a.method = '{method}'"));
        agrees(g(&results, "a"), pf);
        assert!(!has_warning(first_run(&results, "a"), "search_capped"), "{method}: {model}");
    }
}

#[test]
fn a_rare_value_between_likely_ones_is_found() {
    let state = "variables.state = { law = 'discrete', values = [1, 2, 3], weights = [0.9, 1e-5, 0.09999] }";
    for load in ["if(state == 2, 10, 4)", "10 - 6 * abs(state - 2)", "interp(state, [1, 2, 3], [4, 10, 4])"] {
        all_samplers_give(&format!("{state}\nlimit_states.g.g = 'R - ({load})'"), 0.5e-5 + tail(6.0));
    }
}

#[test]
fn a_narrow_range_is_found_however_it_is_written() {
    let hours = "variables.d = { law = 'uniform', lower = 0, upper = 8760 }";
    for load in [
        "if(d > 4000 and d < 4001, 8, 4)",
        "if(d < 7000, 4, if(d < 7001, 8, 4))",
        "4 + 4 * (abs(d - 100) < 0.5)",
        "if(abs(d - 4380) < 0.5, 8, 4)",
        "if(floor(d) == 5000, 8, 4)",
    ] {
        all_samplers_give(&format!("{hours}\nlimit_states.g.g = 'R - ({load})'"), tail(2.0) / 8760.0 + tail(6.0));
    }
}

#[test]
fn a_small_patch_of_a_plane_is_found() {
    let site = "variables.x = { law = 'uniform', lower = 0, upper = 100 }
        variables.y = { law = 'uniform', lower = 0, upper = 200 }";
    for (patch, area) in [
        ("hypot(x - 30, y - 150) < 0.5", std::f64::consts::FRAC_PI_4),
        ("x > 60 and x < 61 and y > 20 and y < 22", 2.0),
        ("x > 60 and y > 60 and x + y < 122", 2.0),
    ] {
        let model = format!("{site}\nlimit_states.g.g = 'R - if({patch}, 8, 4)'");
        all_samplers_give(&model, tail(2.0) * area / 20_000.0 + tail(6.0));
    }
}

#[test]
fn a_thin_curved_band_does_not_let_form_pass() {
    // The band has an area of 1 in 20,000, so Pf is 1.1e-6. In standard space it is curved.
    let results = run(&format!(
        "{STRENGTH}variables.x = {{ law = 'uniform', lower = 0, upper = 100 }}
        variables.y = {{ law = 'uniform', lower = 0, upper = 200 }}
        limit_states.g = {{ g = 'R - if(abs(x - y + 20) < 0.005, 8, 4)', target.pf = 1e-7 }}
        analyses.a.method = 'form'"
    ));
    assert_eq!(g(&results, "a")["verdict"], "undecided");
}

#[test]
fn a_sharp_peak_is_found() {
    let midpoints = || (0..20_000).map(|step| (f64::from(step) + 0.5) / 1000.0 - 10.0);
    let mean_over = |load: fn(f64) -> f64| midpoints().map(|z| tail(10.0 - load(z))).sum::<f64>() * 1e-7 + tail(6.0);
    let speed = "variables.w = { law = 'uniform', lower = 0, upper = 10000 }";
    for (load, pf) in [
        ("4 + 5 * exp(-(w - 3000)^2)", mean_over(|z| 4.0 + 5.0 * libm::exp(-z * z))),
        ("4 + 5 / (1 + (w - 3000)^2)", mean_over(|z| 4.0 + 5.0 / (1.0 + z * z))),
        ("interp(w, [0, 2999, 3000, 3001, 10000], [4, 4, 9, 4, 4])", mean_over(|z| 9.0 - 5.0 * z.abs().min(1.0))),
    ] {
        all_samplers_give(&format!("{speed}\nlimit_states.g.g = 'R - ({load})'"), pf);
    }
}

#[test]
fn many_common_switches_that_matter_only_together_are_found() {
    let pf = libm::pow(0.15, 8.0) * tail(-1.0) + tail(6.0);
    for (law, all_on) in
        [("'binomial', trials = 1, probability = 0.15", "min(x)"), ("'uniform', lower = 0, upper = 1", "min(x > 0.85)")]
    {
        all_samplers_give(
            &format!("variables.x = {{ law = {law}, size = 8 }}\nlimit_states.g.g = 'R - 4 - 7 * {all_on}'"),
            pf,
        );
    }
}

#[test]
fn a_check_that_agrees_but_misses_the_target_is_told() {
    // By quadrature Pf is 1.2e-3, and FORM gives 9.7e-4.
    let margin = "limit_states.g = { g = '3.1 - x - 0.05 * y^2', target.pf = 1e-3 }";
    let results = run(&format!("{}{margin}\nanalyses.a.method = 'form'", normals("x y")));
    assert_eq!(g(&results, "a")["verdict"], "met");
    assert!(has_warning(first_run(&results, "a"), "near_target"));
}

#[test]
fn a_run_between_checks_that_disagree_is_not_met_in_silence() {
    let results = run(&format!(
        "parameters.k = 0\n{}limit_states.g = {{ g = '5 - x - k * (y > 1 and y < 1.01)', target.pf = 1e-4 }}
        analyses.a = {{ method = 'form', sweep.k = {{ from = 0, to = 6, step = 0.25 }} }}",
        normals("x y")
    ));
    for run in results["analyses"]["a"]["runs"].as_array().unwrap() {
        let pf = (tail(1.0) - tail(1.01)) * tail(5.0 - number(&run["at"]["k"]));
        assert!(pf < 1e-4 || run["limit_states"]["g"]["verdict"] != "met", "{run}");
        assert!(pf < 1e-6 || has_warning(run, "not_confirmed") || has_warning(run, "form_disagrees"), "{run}");
    }
}

#[test]
fn a_sensitivity_is_not_lost_to_the_units_of_another_side_or_to_a_fit() {
    let results = run("parameters.A = 0.005
        variables.fy = { law = 'normal', mean = 300e6, std = 20e6 }
        variables.d = { law = 'normal', mean = 0.01, std = 0.001 }
        limit_states.g.g = 'min(fy - 1.2e6 / A, 0.02 - d)'
        analyses.a.method = 'form'");
    close(&g(&results, "a")["sensitivities"]["A"], 1.2e6 / (0.005 * 0.005) / 20e6, 1e-3);
    // beta = (100 k - 80) / (k sqrt(218 / 6)).
    let results = run("parameters.k = 1
        analyses.cores = { method = 'mle', laws = ['normal'], values = 'k * [98, 104, 91, 110, 101, 96]' }
        variables.F.fit = 'cores'
        limit_states.g.g = 'F - 80'
        analyses.a.method = 'form'");
    close(&g(&results, "a")["sensitivities"]["k"], 80.0 / (218.0_f64 / 6.0).sqrt(), 1e-3);
}

#[test]
fn indices_say_when_the_variance_lies_beyond_their_samples() {
    for rare in
        ["law = 'binomial', trials = 1, probability = 1e-7", "law = 'generalized_pareto', scale = 1e-7, shape = 0.6"]
    {
        let results = run(&format!(
            "{}variables.a = {{ {rare} }}
            quantities.y = '1e4 * a + b'
            analyses.a = {{ method = 'sobol_indices', outputs = ['y'] }}",
            normals("b")
        ));
        assert!(has_warning(first_run(&results, "a"), "heavy_tail"), "{rare}");
    }
}
