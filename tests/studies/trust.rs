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
