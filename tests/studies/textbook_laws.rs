//! Laws by their moments, by a characteristic value, with a threshold, or as a table.

use std::f64::consts::PI;

use serde_json::Value;

use crate::harness::{Folder, agrees, close, first_run, g, number, refused, run};

const CHART: &str = "law = 'tabulated', values = [0, 1, 2, 4], probabilities = [0, 0.6, 0.99, 1]";
/// Nothing lies between 1 and 3. Its mean is 1.7.
const GAPPED: &str = "law = 'tabulated', values = [-1, 0, 1, 3, 4, 9], probabilities = [0, 0, 0.6, 0.6, 1, 1]";
const STD_OF_GAPPED: f64 = 1.497_776_129_244_064_8;

const FORM: &str = "analyses.form.method = 'form'\n";
const FOSM: &str = "analyses.fosm.method = 'fosm'\n";
const SAMPLING: &str = "analyses.sampling = { method = 'monte_carlo', samples = 200000 }\n";

fn variable(keys: &str) -> String {
    format!("variables.x = {{ {keys} }}\n")
}

/// With the variable `x` and the limit state `g`.
fn study(keys: &str, margin: &str, rest: &str) -> Value {
    run(&format!("{}limit_states.g.g = '{margin}'\n{rest}", variable(keys)))
}

fn described(keys: &str) -> Value {
    study(keys, "x", "analyses.means.method = 'evaluate'")["model"]["variables"]["x"].clone()
}

#[test]
fn each_law_gives_its_tail_under_every_method() {
    let others = "analyses.sorm.method = 'sorm'\nanalyses.auto.method = 'auto'\n";
    // By hand, or from SciPy.
    for (keys, margin, pf) in [
        ("law = 'uniform', mean = 10, cov = 0.2", "x - 7", 0.5 - 0.75 / 3f64.sqrt()),
        ("law = 'beta', mean = 32, std = 3, lower = 20, upper = 45", "40 - x", 0.002_312_666_562_138),
        ("law = 'lognormal', mean = 300, std = 20, location = 200", "370 - x", 0.002_731_444_443_506),
        ("law = 'gamma', mean = 30, std = 4, location = 20", "45 - x", 0.002_377_033_452_564),
        ("law = 'frechet', mean = 50, cov = 0.2, location = 10", "150 - x", 0.000_259_719_872_607),
        ("law = 'frechet', shape = 1.5, scale = 2", "200 - x", -libm::expm1(-0.001)),
        ("law = 'rayleigh', mean = 3, location = 1", "7 - x", 0.000_851_438_342_805),
        (CHART, "3 - x", 0.005),
        (&format!("{CHART}, truncate = {{ lower = 1.5, upper = 3 }}"), "2.5 - x", 0.0025 / 0.2),
        (GAPPED, "x - 0.01", 0.006),
        (&format!("{GAPPED}, truncate.lower = 2"), "x - 3.01", 0.01),
    ] {
        let results = study(keys, margin, &format!("{FORM}{SAMPLING}{others}"));
        close(&g(&results, "form")["pf"], pf, 1e-5);
        close(&g(&results, "sorm")["pf"], pf, 1e-5);
        agrees(g(&results, "sampling"), pf);
        close(&g(&results, "auto")["pf"], pf, 0.2);
    }
}

#[test]
fn moments_are_those_of_the_variable_itself() {
    for law in ["'uniform'", "'beta', lower = 20, upper = 45", "'lognormal', location = 20", "'gamma', location = -9"] {
        let results = study(&format!("law = {law}, mean = 32, cov = 0.125"), "x - 20", FOSM);
        close(&g(&results, "fosm")["beta"], 3.0, 1e-12);
    }
}

#[test]
fn a_location_is_listed_only_where_it_is_written() {
    for law in ["lognormal", "gamma"] {
        let keys = format!("law = '{law}', mean = 5, std = 1");
        assert_eq!(described(&keys)["parameters"].as_object().unwrap().len(), 2);
        assert_eq!(described(&format!("{keys}, location = 2"))["parameters"]["location"], 2.0);
    }
}

#[test]
fn a_characteristic_value_and_a_spread_are_both_met() {
    let laws = [
        "'normal'",
        "'lognormal'",
        "'lognormal', location = 40",
        "'gumbel'",
        "'gumbel_min'",
        "'logistic'",
        "'weibull', location = -10",
        "'gamma'",
        "'gamma', location = 40",
        "'frechet'",
        "'uniform'",
        "'beta', lower = 0, upper = 300",
    ];
    for law in laws {
        let strength = study(&format!("law = {law}, cov = 0.1, quantiles = [[0.05, 100]]"), "x - 100", FORM);
        close(&g(&strength, "form")["pf"], 0.05, 1e-6);
        let x = &strength["model"]["variables"]["x"];
        close(&x["std"], 0.1 * number(&x["mean"]), 1e-10);
        let load = study(&format!("law = {law}, std = 12, return_levels = [[50, 100]]"), "100 - x", FORM);
        close(&g(&load, "form")["pf"], 0.02, 1e-6);
        close(&load["model"]["variables"]["x"]["std"], 12.0, 1e-10);
    }
}

#[test]
fn the_mean_of_a_wide_load_has_the_sign_of_its_value() {
    let factor = -(0.577_215_664_901_532_9 + libm::log(-libm::log(0.98))) * 6f64.sqrt() / PI;
    let snow = described("law = 'gumbel', cov = 0.6, quantiles = [[0.98, 2]]");
    close(&snow["mean"], 2.0 / (1.0 + 0.6 * factor), 1e-12);
    let suction = described("law = 'gumbel_min', cov = 0.2, quantiles = [[0.02, -2]]");
    close(&suction["mean"], -2.0 / (1.0 + 0.2 * factor), 1e-12);
}

#[test]
fn a_sensitivity_to_the_spread_holds_the_characteristic_value() {
    // beta = (100 + 1.645 std - 90) / std.
    let results = study("law = 'normal', std = 5, quantiles = [[0.05, 100]]", "x - 90", FORM);
    close(&g(&results, "form")["sensitivities"]["x.std"], -10.0 / 25.0, 1e-6);
}

#[test]
fn keys_may_be_random() {
    // From SciPy, by quadrature over the key.
    for (keys, (lower, upper), margin, pf) in [
        ("law = 'beta', mean = 'k', std = 3, lower = 20, upper = 45", (30, 34), "40 - x", 0.004_208_833_7),
        ("law = 'frechet', mean = 50, std = 'k'", (8, 12), "100 - x", 0.003_425_572_9),
        ("law = 'gamma', mean = 30, std = 4, location = 'k'", (18, 22), "42 - x", 0.008_483_061_1),
    ] {
        let key = format!("variables.k = {{ law = 'uniform', lower = {lower}, upper = {upper} }}\n");
        let results = study(keys, margin, &format!("{key}{SAMPLING}analyses.sorm.method = 'sorm'"));
        agrees(g(&results, "sampling"), pf);
        close(&g(&results, "sorm")["pf"], pf, 0.1);
    }
}

#[test]
fn a_table_with_a_gap_takes_a_linear_correlation() {
    let partner = "variables.y = { law = 'normal', mean = 0, std = 1 }\n";
    let correlation = "correlations = [{ between = ['x', 'y'], pearson = 0.5 }]\n";
    let results = study(GAPPED, "6 - x - y", &format!("{partner}{correlation}{FOSM}{SAMPLING}"));
    let variance = STD_OF_GAPPED * STD_OF_GAPPED + STD_OF_GAPPED + 1.0;
    close(&g(&results, "fosm")["beta"], 4.3 / variance.sqrt(), 1e-9);
    // From SciPy's quadrature, in which the normals' correlation is 0.564139826.
    agrees(g(&results, "sampling"), 0.011_966_691);
}

#[test]
fn a_field_of_a_straight_table_has_the_uniform_law_s_correlation() {
    let line = "law = 'tabulated', values = [0, 0.3, 1], probabilities = [0, 0.3, 1]";
    let results = study(&format!("{line}, positions = [0, 1], correlation_length = 2"), "2 - sum(x)", FOSM);
    let correlation = 6.0 / PI * libm::asin(0.5 * libm::exp(-0.5));
    close(&g(&results, "fosm")["beta"], 1.0 / ((1.0 + correlation) / 6.0).sqrt(), 1e-9);
}

#[test]
fn a_table_s_density_is_drawn_as_steps() {
    let x = described(GAPPED);
    let heights: Vec<f64> = x["density"]["points"].as_array().unwrap().iter().map(|point| number(&point[1])).collect();
    assert_eq!(heights, [0.6, 0.6, 0.0, 0.0, 0.4, 0.4]);
    close(&x["std"], STD_OF_GAPPED, 1e-14);
}

#[test]
fn an_infinite_moment_is_never_a_number() {
    let heavy = "law = 'frechet', shape = 2, scale = 1";
    let x = described(heavy);
    close(&x["mean"], PI.sqrt(), 1e-14);
    assert!(x["std"].is_null());
    let scenario = format!("{}limit_states.g.g = '50 - x'\n{FOSM}", variable(heavy));
    assert!(Folder::with(&scenario).run(&[]).stdout.contains("standard deviation"));
    let results = study("law = 'frechet', shape = 1, scale = 1, truncate.lower = 2", "50 - x", FORM);
    assert!(results["model"]["variables"]["x"]["mean"].is_null());
}

#[test]
fn frechet_and_rayleigh_are_fitted() {
    let keys = "laws = ['frechet', 'rayleigh'], values = [31, 35, 36, 38, 41, 44, 47, 53, 62, 88]";
    // From the likelihood's equations and from least squares, in SciPy.
    for (method, shape, scale, mode) in [
        ("mle", 4.571_825_9, 39.668_275_9, (25_149.0f64 / 20.0).sqrt()),
        ("rank_regression", 3.615_283_3, 39.197_631_3, 36.304_496_1),
    ] {
        let results = run(&format!("analyses.a = {{ method = '{method}', {keys} }}"));
        let fits = &first_run(&results, "a")["fits"];
        close(&fits["frechet"]["parameters"]["shape"]["estimate"], shape, 1e-5);
        close(&fits["frechet"]["parameters"]["scale"]["estimate"], scale, 1e-5);
        close(&fits["rayleigh"]["parameters"]["scale"]["estimate"], mode, 1e-5);
    }
    refused("analyses.a = { method = 'mle', laws = ['tabulated'], values = [1, 2] }", &["no parameters to fit"]);
}

#[test]
fn impossible_and_ambiguous_laws_are_refused() {
    for (keys, words) in [
        ("law = 'beta', mean = 32, std = 3", "between `lower` (0) and `upper` (1), but is 32"),
        ("law = 'beta', mean = 0.2, std = 0.5", "`std` must be under 0.4,"),
        ("law = 'beta', mean = 0.2, cov = 2.5", "`cov` must be under 2,"),
        ("law = 'uniform', mean = 1, std = 1, lower = 0", "two sets"),
        ("law = 'lognormal', mean = 5, std = 1, location = 5", "above `location`"),
        ("law = 'rayleigh', mean = 5, std = 1", "not a parameter"),
        ("law = 'normal', cov = 0.7, quantiles = [[0.05, 100]]", "no normal law"),
        ("law = 'gamma', std = 1, location = 9, quantiles = [[0.5, 8]]", "no gamma law"),
        // SciPy finds the means 0.1096, 1.601 and 3.504; and then 32.35 and 43.69.
        ("law = 'lognormal', std = 1, quantiles = [[0.999, 8]]", "3 lognormal laws"),
        ("law = 'beta', std = 3, lower = 20, upper = 45, quantiles = [[0.001, 24]]", "from 32.35"),
        ("law = 'normal', std = 1, quantiles = [[0.1, 1], [0.9, 2]]", "takes one point, not 2"),
        ("law = 'normal', std = -1, quantiles = [[0.1, 1]]", "must be positive"),
        ("law = 'normal', std = 1, cov = 0.1, quantiles = [[0.1, 1]]", "both set the spread"),
        ("law = 'normal', mean = 2, std = 1, quantiles = [[0.1, 1]]", "two sets"),
        ("law = 'normal', quantiles = [[0.1, 1]]", "add `std` or `cov`"),
        ("law = 'tabulated', values = [0, 1]", "lacks `probabilities`"),
        ("law = 'tabulated', quantiles = [[0.1, 1]]", "not a parameter"),
        ("law = 'tabulated', values = 1, probabilities = 1", "two or more"),
        ("law = 'tabulated', values = [0, 1], probabilities = [0, 0.5, 1]", "differ in length"),
        ("law = 'tabulated', values = [0, 1], probabilities = [0, 100]", "from 0 to 1,"),
        ("law = 'tabulated', values = [0, 0, 1], probabilities = [0, 0.3, 1]", "cannot jump"),
        ("law = 'tabulated', values = [0, 2, 1], probabilities = [0, 0.3, 1]", "entry 3 is 1"),
        ("law = 'tabulated', values = [0, 1, 2, 3], probabilities = [0, 0.6, 0.3, 1]", "never fall"),
        (&format!("{GAPPED}, truncate = {{ lower = 1, upper = 3 }}"), "no probability"),
    ] {
        refused(&variable(keys), &[words]);
    }
}
