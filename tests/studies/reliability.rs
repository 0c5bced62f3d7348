use libm::{log, log1p};

use proptest::test_runner::{Config as ProptestConfig, RngSeed};

use crate::harness::*;

fn form_of(variables: &str, margin: &str) -> Outcome {
    Folder::with(&format!("{variables}\nlimit_states.g.g = '{margin}'\nanalyses.form.method = 'form'")).run(&[])
}

#[test]
fn a_correlated_linear_margin_has_its_closed_form_under_every_method() {
    let results = run(&format!(
        "{LINEAR}correlations = [{{ between = ['S', 'R'], pearson = 0.5 }}]
        analyses = {{ fosm.method = 'fosm', form.method = 'form', mc = {{ method = 'monte_carlo', samples = 2e6, outputs = ['R - S'] }} }}"
    ));
    let std = 7f64.sqrt();
    let form = g(&results, "form");
    close(&g(&results, "fosm")["std"], std, 1e-12);
    close(&form["beta"], 10.0 / std, 1e-10);
    close(&form["design_point"]["R"], 20.0 - 10.0 / 7.0, 1e-7);
    close(&form["importance"]["S"], 9.0 / 13.0, 1e-9);
    close(&form["partial_factors"]["S"], (20.0 - 10.0 / 7.0) / 10.0, 1e-7);
    close(&form["sensitivities"]["mu"], 1.0 / std, 1e-7);
    close(&form["sensitivities"]["S.std"], -20.0 / (7.0 * std), 1e-6);
    agrees(g(&results, "mc"), tail(10.0 / std));
    let margin = &first_run(&results, "mc")["outputs"]["R - S"];
    close(&margin["std"], std, 2e-3);
    close(&margin["quantiles"]["0.95"], 10.0 + 1.644_854 * std, 1e-3);
}

#[test]
fn beta_does_not_depend_on_units_or_on_how_the_margin_is_written() {
    let r = log1p(0.01);
    let s = log1p(0.09);
    let exact = (log(3.0) + 0.5 * (s - r)) / (r + s).sqrt();
    for unit in [1e-30, 1.0, 1e30] {
        let variables = format!(
            "variables.R = {{ law = 'lognormal', mean = {:e}, cov = 0.1 }}\nvariables.S = {{ law = 'lognormal', mean = {unit:e}, cov = 0.3 }}",
            3.0 * unit
        );
        for margin in ["R - S", "R/S - 1", "1 - S/R", "R^5 - S^5", "atan(R/S - 1)"] {
            close(&g(&form_of(&variables, margin).results(), "form")["beta"], exact, 1e-8);
        }
    }
}

proptest::proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn beta_is_the_same_in_any_units_and_at_any_scale_of_g(law in 0..5usize, units in [-12..12, -12..12, -100..100], cov in 0.05..0.3) {
        let law = ["normal", "lognormal", "gumbel", "weibull", "gamma"][law];
        let [plain, scaled] = [[0; 3], units].map(|[a, b, scale]| {
            run(&format!(
                "variables.R = {{ law = 'lognormal', mean = 3e{a}, cov = 0.1 }}\nvariables.S = {{ law = '{law}', mean = 4e{b}, cov = {cov} }}
                limit_states.g.g = '1e{scale} * ((R / 1e{a})^2 - S / 1e{b})'
                analyses = {{ fosm.method = 'fosm', form.method = 'form', sorm.method = 'sorm', mc.method = 'monte_carlo' }}"
            ))
        });
        for method in ["fosm", "form", "sorm"] {
            close(&g(&scaled, method)["beta"], number(&g(&plain, method)["beta"]), 1e-6);
        }
        assert_eq!(g(&scaled, "mc")["failures"], g(&plain, "mc")["failures"]);
    }
}

#[test]
fn form_finds_the_nearest_of_several_design_points() {
    for (margin, beta) in [
        ("6 - x*y", 12f64.sqrt()),
        ("3 - x - 0.25*y^2", 8f64.sqrt()),
        ("min(8 - x^2 - y, 6 - x/5 - y)", 7.75f64.sqrt()),
        ("min(3 + 0.1*(x - y)^2 - abs(x + y)/sqrt(2), 7/sqrt(2) - abs(x - y))", 3.0),
        ("x*y - 6", -(12f64.sqrt())),
    ] {
        let results = form_of(&normals("x y"), margin).results();
        close(&g(&results, "form")["beta"], beta, 1e-8);
        assert!(has_warning(first_run(&results, "form"), "several_design_points"), "{margin}");
    }
}

#[test]
fn form_gives_no_number_where_it_has_no_design_point() {
    for margin in ["exp(x + y)", "(x - 3)^2", "if(x > 3, -1, 1)", "min(9 - y, 2 - x + 5*abs(y))"] {
        let outcome = form_of(&normals("x y"), margin);
        outcome.says(3, &["did not converge"]);
        assert!(g(&outcome.results_with(3), "form")["pf"].is_null());
    }
    form_of("variables.floods = { law = 'poisson', mean = 3 }", "9.5 - floods").says(3, &["`floods` is discrete"]);
}

#[test]
fn form_takes_a_thousand_variables_in_a_few_calls() {
    let variables = "variables.x = { law = 'normal', mean = 1, std = 2, size = 1000 }";
    let results = run(&format!(
        "{variables}\nlimit_states.g.g = '1200 - sum(x)'\nanalyses.a = {{ method = 'form', starts = 1 }}"
    ));
    close(&g(&results, "a")["beta"], 100.0 / 1000f64.sqrt(), 1e-10);
    assert!(number(&g(&results, "a")["calls"]) < 10.0);
}

#[test]
fn a_vector_margin_fails_when_any_element_does() {
    let results = run("variables.x = { law = 'normal', mean = 0, std = 1, size = 3 }
        limit_states.g.g = '[2, 2.5, 3] - x'
        analyses = { form.method = 'form', fosm.method = 'fosm', mc.method = 'monte_carlo' }");
    let any = 1.0 - (1.0 - tail(2.0)) * (1.0 - tail(2.5)) * (1.0 - tail(3.0));
    for method in ["form", "fosm"] {
        close(&g(&results, method)["pf"], any, 1e-6);
        close(&g(&results, method)["elements"][1]["beta"], 2.5, 1e-9);
    }
    agrees(g(&results, "mc"), any);
    agrees(&g(&results, "mc")["elements"][2], tail(3.0));
}

#[test]
fn monte_carlo_stops_soon_after_its_target_or_says_that_it_missed() {
    let results = run(&format!(
        "{LINEAR}analyses.a = {{ method = 'monte_carlo', target_cov = 0.05 }}
        analyses.b = {{ method = 'monte_carlo', target_cov = 0.05, max_calls = 20000 }}"
    ));
    let cov = number(&g(&results, "a")["std_error"]) / number(&g(&results, "a")["pf"]);
    assert!((0.043..=0.05).contains(&cov), "{cov}");
    assert!(g(&results, "b")["calls"] == 20000 && has_warning(first_run(&results, "b"), "target_cov_missed"));
}

#[test]
fn an_undefined_margin_is_never_silently_safe() {
    let outcome = Folder::with(&format!(
        "{}limit_states.g.g = '[sqrt(x + 2), x + 2.5]'
        [analyses]
        stop.method = 'monte_carlo'
        fail = {{ method = 'monte_carlo', on_undefined = 'fail' }}
        safe = {{ method = 'monte_carlo', on_undefined = 'safe' }}",
        normals("x")
    ))
    .run(&[]);
    outcome.says(3, &["sqrt(-", "where x = -2."]);
    let results = outcome.results_with(3);
    assert_eq!(g(&results, "stop")["status"], "failed");
    agrees(g(&results, "fail"), tail(2.0));
    // The second element still fails where the first is undefined.
    agrees(g(&results, "safe"), tail(2.5));
    assert!(has_warning(first_run(&results, "safe"), "undefined"));
}
