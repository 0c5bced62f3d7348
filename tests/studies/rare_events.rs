#[path = "../../benches/rare_events/problems.rs"]
mod problems;

use crate::harness::*;

fn on_plane(margin: &str, analysis: &str) -> Outcome {
    Folder::with(&format!("{}limit_states.g.g = '{margin}'\nanalyses.a = {{ {analysis} }}", normals("x y"))).run(&[])
}

#[test]
fn auto_is_right_on_every_problem_and_keeps_to_its_calls() {
    for problem in problems::problems() {
        let results = run(&format!(
            "{}analyses = {{ free.method = 'auto', capped = {{ method = 'auto', max_calls = 30000 }} }}",
            problem.scenario
        ));
        println!("{}", problem.name);
        close(&g(&results, "free")["pf"], problem.pf, 0.045);
        agrees(g(&results, "capped"), problem.pf);
        assert!(number(&g(&results, "capped")["calls"]) <= 30000.0);
    }
}

#[test]
fn auto_sets_form_beside_its_result_and_warns_when_they_disagree() {
    let results = on_plane("4 - x + 2*y^2", "method = 'auto'").results();
    close(&g(&results, "a")["form"]["beta"], 4.0, 1e-8);
    assert!(
        has_warning(first_run(&results, "a"), "form_disagrees") && g(&results, "a")["chosen"] == "importance_sampling"
    );
    assert!(!has_warning(first_run(&on_plane("4 - x", "method = 'auto'").results(), "a"), "form_disagrees"));
}

#[test]
fn auto_copes_with_a_failing_mean_a_margin_that_cannot_fail_and_a_tiny_budget() {
    close(&g(&on_plane("x + y - 7", "method = 'auto'").results(), "a")["beta"], -7.0 / 2f64.sqrt(), 2e-3);
    let results = on_plane("2 + sin(x*y)", "method = 'auto'").results();
    assert!(g(&results, "a")["status"] == "bound" && number(&g(&results, "a")["interval"][1]) < 1e-6);
    let results = on_plane("4 - x", "method = 'auto', max_calls = 500").results();
    agrees(g(&results, "a"), tail(4.0));
    assert!(number(&g(&results, "a")["calls"]) <= 500.0 && has_warning(first_run(&results, "a"), "target_cov_missed"));
}

#[test]
fn an_undefined_region_that_matters_stops_every_sampler() {
    for method in ["auto", "importance_sampling", "subset"] {
        on_plane("sqrt(4.2 - x) - 0.4", &format!("method = '{method}'")).says(3, &["sqrt(-"]);
        let results = on_plane("sqrt(4.2 - x) - 0.4", &format!("method = '{method}', on_undefined = 'safe'")).results();
        agrees(g(&results, "a"), tail(4.04) - tail(4.2));
    }
}

#[test]
fn sorm_has_the_closed_forms_on_a_parabola() {
    let results = on_plane("2.5 - x + 0.1*y^2", "method = 'sorm'").results();
    let found = g(&results, "a");
    let hazard = libm::exp(-3.125) / (2.0 * std::f64::consts::PI).sqrt() / tail(2.5);
    close(&found["curvatures"][0], 0.2, 1e-6);
    close(&found["breitung"], tail(2.5) / 1.5f64.sqrt(), 1e-6);
    close(&found["hohenbichler"], tail(2.5) / (1.0 + 0.2 * hazard).sqrt(), 1e-6);
    // OpenTURNS 1.28.
    close(&found["tvedt"], 4.9332082e-03, 1e-5);
    let mirrored = on_plane("x - 2.5 - 0.1*y^2", "method = 'sorm'").results();
    close(&g(&mirrored, "a")["beta"], -number(&found["beta"]), 1e-7);
}

#[test]
fn sorm_leaves_a_saddle_and_warns_near_a_singularity() {
    let results = on_plane("3 - x - 0.25*y^2", "method = 'sorm', starts = 1").results();
    close(&g(&results, "a")["beta_form"], 8f64.sqrt(), 1e-8);
    assert_eq!(g(&results, "a")["design_points"].as_array().unwrap().len(), 2);
    let results = on_plane("3 - x - 0.16*y^2", "method = 'sorm'").results();
    assert!(has_warning(first_run(&results, "a"), "curvature") && g(&results, "a")["tvedt"].is_null());
}

#[test]
fn importance_sampling_covers_both_regions_and_warns_of_few_weights() {
    let margin = "min(3.2 - x, 3.4 + x) + 0*y";
    agrees(
        g(&on_plane(margin, "method = 'importance_sampling', samples = 50000").results(), "a"),
        tail(3.2) + tail(3.4),
    );
    let results = on_plane(margin, "method = 'importance_sampling', samples = 40").results();
    assert!(has_warning(first_run(&results, "a"), "few_weights"));
}

#[test]
fn subset_is_right_on_plateaus_and_is_overruled_when_it_is_led_astray() {
    agrees(g(&on_plane("min(1, 3.8 - x)", "method = 'subset', samples = 50000").results(), "a"), tail(3.8));
    agrees(g(&on_plane("4.5 - floor(x)", "method = 'subset', samples = 50000").results(), "a"), tail(5.0));
    let astray = on_plane("min(0.1*(5.5 - y), 10*(4.5 + y))", "method = 'subset'").results();
    agrees(g(&astray, "a"), tail(5.5) + tail(4.5));
    assert!(has_warning(first_run(&astray, "a"), "subset_replaced"));
}

#[test]
fn intervals_hold_the_truth_about_19_times_in_20() {
    for analysis in [
        "method = 'subset', samples = 2000",
        "method = 'auto', max_calls = 5000",
        "method = 'monte_carlo', sampling = 'sobol', samples = 65536",
        "method = 'monte_carlo', sampling = 'latin_hypercube', samples = 60000",
    ] {
        let folder = Folder::with("");
        let covers = |seed: &u64| {
            let scenario = format!(
                "format = 1\nseed = {seed}\n{}limit_states.g.g = '4.2 - x - y'\nanalyses.a = {{ {analysis} }}",
                normals("x y")
            );
            let study =
                betaline::Scenario::load(folder.write("study.toml", scenario).path("study.toml"), &Default::default())
                    .unwrap();
            let [low, high] = study.run().estimate("a", 0, "g").unwrap().interval.unwrap();
            (low..=high).contains(&tail(4.2 / 2f64.sqrt()))
        };
        let held = (0..200).filter(covers).count();
        assert!((180..=199).contains(&held), "{analysis}: {held} of 200");
    }
}

#[test]
fn stratified_samples_beat_independent_ones() {
    let error = |sampling: &str| {
        let results =
            on_plane("1 - x - 0.2*y", &format!("method = 'monte_carlo', samples = 65536, sampling = '{sampling}'"))
                .results();
        agrees(g(&results, "a"), tail(1.0 / 1.04f64.sqrt()));
        number(&g(&results, "a")["std_error"])
    };
    assert!(error("latin_hypercube") < 0.6 * error("random") && error("sobol") < 0.2 * error("random"));
}

#[test]
fn nested_systems_and_vectors_work_under_every_method() {
    let methods = ["fosm", "form", "sorm", "monte_carlo", "importance_sampling", "subset", "auto"];
    let analyses: String = methods
        .iter()
        .map(|method| format!("analyses.{method} = {{ method = '{method}', limit_states = ['g', 'v'] }}\n"))
        .collect();
    let results = run(&format!(
        "{}{analyses}analyses.means.method = 'evaluate'
        [limit_states]
        v.g = '[2 - x, 2.6 - y]'
        c.g = '1.5 - z'
        d.g = '3.3 + z'
        both.all = ['v', 'c']
        g = {{ any = ['both', 'd'], target = 'EN1990:RC2:SLS:50y' }}",
        normals("x y z")
    ));
    let exact = (1.0 - (1.0 - tail(2.0)) * (1.0 - tail(2.6))) * tail(1.5) + tail(3.3);
    for method in methods {
        let whole = g(&results, method);
        let element = &first_run(&results, method)["limit_states"]["v"]["elements"][1];
        for (found, pf) in [(whole, exact), (element, tail(2.6))] {
            if found["std_error"].is_null() { close(&found["pf"], pf, 2e-3) } else { agrees(found, pf) }
        }
        assert!(whole["verdict"] == "met" && whole["target"]["beta"] == 1.5);
    }
    assert_eq!(g(&results, "means")["g"], 2.0);
}

#[test]
fn sobol_indices_match_ishigamis_closed_form_and_refuse_dependence() {
    let uniform = "{ law = 'uniform', lower = '-pi', upper = 'pi' }";
    let scenario = format!(
        "variables = {{ a = {uniform}, b = {uniform}, c = {uniform} }}\nquantities.f = '1e6 + sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)'
        analyses.s = {{ method = 'sobol_indices', outputs = ['f'] }}\n"
    );
    let results = run(&scenario);
    let found = &first_run(&results, "s")["outputs"]["f"];
    for (kind, variable, exact) in [
        ("first_order", "a", 0.313_905),
        ("first_order", "c", 0.0),
        ("total", "b", 0.442_411),
        ("total", "c", 0.243_684),
    ] {
        let [low, high] = [0, 1].map(|end| number(&found[format!("{kind}_interval")][variable][end]));
        assert!(high - low < 0.01 && (number(&found[kind][variable]) - exact).abs() < high - low, "{kind} {variable}");
    }
    refused(&format!("{scenario}correlations = [{{ between = ['a', 'b'], spearman = 0.2 }}]"), &["independent", "`a`"]);
}

#[test]
fn a_small_budget_goes_to_the_design_point_and_not_to_plain_sampling() {
    let folder = Folder::with(&format!(
        "{}limit_states.g.g = '3.7 - x'\nanalyses.a = {{ method = 'auto', max_calls = 600 }}",
        normals("x")
    ));
    for seed in 0..20 {
        agrees(g(&folder.run(&[&format!("--seed={seed}")]).results(), "a"), tail(3.7));
    }
}
