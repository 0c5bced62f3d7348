//! Fits by moments and L-moments, events a year, and Pearson's laws. The records are synthetic.

use serde_json::Value;

use crate::harness::*;

const FLOWS: &str =
    "[212, 305, 148, 410, 265, 265, 530, 190, 340, 288, 720, 233, 176, 395, 310, 255, 460, 205, 120, 365]";

/// The level of period 100 by L-moments and by moments: from lmoments3 where it has the law, and else from SciPy.
const LEVELS: [(&str, f64, f64); 17] = [
    ("gev", 845.11159, 773.29504),
    ("gumbel", 762.42376, 758.40776),
    ("generalized_pareto", 752.29205, 770.56907),
    ("pearson3", 800.54071, 772.40957),
    ("normal", 631.30766, 642.46368),
    ("gamma", 731.0311, 735.03361),
    ("weibull3", 788.07365, 771.02265),
    ("log_pearson3", 837.04655, 813.22723),
    ("lognormal", 803.31293, 782.42555),
    ("logistic", 668.11609, 672.09277),
    ("uniform", 538.98189, 552.47256),
    ("gumbel_min", 546.47197, 544.3712),
    ("weibull", 662.22798, 680.04786),
    ("frechet", 1_028.184, 840.49322),
    ("loglogistic", 885.84345, 806.86849),
    ("exponential", 1425.7607, 1425.7607),
    ("rayleigh", 749.68506, 749.68506),
];

/// The analysis `a`, of `FLOWS`.
fn fit(method: &str, laws: &str, keys: &str) -> String {
    format!("[analyses.a]\nmethod = '{method}'\nlaws = [{laws}]\nvalues = {FLOWS}\nreturn_periods = [100]\n{keys}\n")
}

fn fit_of<'r>(results: &'r Value, law: &str) -> &'r Value {
    &first_run(results, "a")["fits"][law]
}

fn level<'r>(results: &'r Value, law: &str) -> &'r Value {
    &fit_of(results, law)["return_levels"][0]
}

#[test]
fn every_law_has_the_level_of_other_software() {
    let laws = LEVELS.map(|(law, ..)| format!("'{law}'")).join(", ");
    let by_l_moments = run(&fit("l_moments", &laws, ""));
    let by_moments = run(&fit("moments", &laws, ""));
    for (law, first, second) in LEVELS {
        // lmoments3 finds shapes by rational approximations.
        close(&level(&by_l_moments, law)["estimate"], first, 2e-5);
        close(&level(&by_moments, law)["estimate"], second, 1e-6);
    }
    let sample = &first_run(&by_l_moments, "a")["sample"]["l_moments"];
    close(&sample["scale"], 78.021_052_631_578_94, 1e-12);
    close(&sample["skewness"], 0.245_570_246_447_202_8, 1e-12);
    close(&sample["kurtosis"], 0.211_936_393_553_643_8, 1e-12);
}

#[test]
fn the_interval_of_a_normal_level_is_that_of_the_noncentral_t() {
    let results = run(&fit("moments", "'normal'", ""));
    close(&level(&results, "normal")["interval"][0], 546.25, 0.02);
    close(&level(&results, "normal")["interval"][1], 814.55, 0.03);
    assert_eq!(fit_of(&results, "normal")["bootstrap"]["failed"], 0);
}

#[test]
fn the_interval_of_a_free_shape_is_that_of_the_reference() {
    // By tests/reference/bootstrap.py with 20,000 resamples. With 999, the far end varies by about a fifth.
    let results = run(&fit("l_moments", "'gev'", "per_year = 2.5"));
    close(&level(&results, "gev")["interval"][0], 636.0, 0.04);
    close(&level(&results, "gev")["interval"][1], 11_400.0, 0.4);
}

#[test]
fn counts_stand_for_repeated_rows_also_beyond_the_simulated_size() {
    let start = "[analyses.a]\nmethod = 'l_moments'\nlaws = ['gev']\nreturn_periods = [100]\n";
    let counted = run(&format!("{start}values = [1, 2, 4, 9]\ncounts = [2, 3, 1, 1]"));
    let listed = run(&format!("{start}values = [2, 9, 1, 2, 4, 1, 2]"));
    assert_eq!(level(&counted, "gev"), level(&listed, "gev"));

    let many = run("[analyses.a]\nmethod = 'moments'\nlaws = ['normal']\nvalues = [9, 11]\ncounts = 500000");
    close(&fit_of(&many, "normal")["parameters"]["mean"]["std_error"], 1e-3, 0.1);
}

#[test]
fn intervals_follow_the_seed_and_not_the_threads() {
    let folder = Folder::with(&fit("l_moments", "'gev'", ""));
    let found = |flags: &[&str]| fit_of(&folder.run(flags).results(), "gev").clone();
    assert_eq!(found(&["--threads", "1"]), found(&["--threads", "3"]));
    assert_ne!(found(&["--seed", "5"])["parameters"], found(&["--seed", "6"])["parameters"]);
}

#[test]
fn a_regional_skew_is_weighted_by_the_mean_square_errors() {
    let results = run(&fit("moments", "'log_pearson3'", "regional_skew = -0.3\nregional_skew_mse = 0.302"));
    let found = fit_of(&results, "log_pearson3");
    close(&found["weighted_skew"]["station"], 0.120_381_459_55, 1e-9);
    close(&found["weighted_skew"]["station_mse"], 0.254_732_473_5, 1e-9);
    close(&found["parameters"]["skew"]["estimate"], -0.071_963_722_56, 1e-9);
    close(&level(&results, "log_pearson3")["estimate"], 764.449_878_5, 1e-9);

    let alone = run(&fit("moments", "'log_pearson3'", "regional_skew = -0.3\nregional_skew_mse = 0"));
    close(&fit_of(&alone, "log_pearson3")["parameters"]["skew"]["interval"][1], -0.3, 1e-12);
    refused(&fit("moments", "'log_pearson3'", "regional_skew = -0.3"), &["go together"]);
    refused(&fit("moments", "'gev'", "regional_skew = 0\nregional_skew_mse = 0.3"), &["exactly one of the two"]);
}

#[test]
fn a_period_holds_per_year_events_under_every_method() {
    for method in ["mle", "rank_regression", "l_moments", "moments"] {
        let results = run(&fit(method, "'exponential'", "per_year = 2.5\nfixed = { location = 100 }"));
        let rate = number(&fit_of(&results, "exponential")["parameters"]["rate"]["estimate"]);
        close(&level(&results, "exponential")["estimate"], 100.0 + libm::log(250.0) / rate, 1e-12);
        assert_eq!(level(&results, "exponential")["period"], 100.0);
    }
    let peaks = run(&fit("l_moments", "'generalized_pareto'", "per_year = 2.5\nfixed = { location = 100 }"));
    close(&level(&peaks, "generalized_pareto")["estimate"], 603.304_482_05, 1e-9);
    refused(&fit("mle", "'gumbel'", "per_year = 0.01"), &["no more than one event", "above 100 years"]);
    refused(&fit("mle", "'gumbel'", "per_year = 0"), &["`per_year`", "positive"]);
}

#[test]
fn under_checked_units_a_rate_and_a_period_are_converted() {
    let bare = run(&fit("moments", "'gumbel'", "per_year = 6"));
    let keys = fit("moments", "'gumbel'", "per_year = '0.5[1/month]'").replace("[100]", "['1200[month]']");
    let checked = run(&format!("units = 'checked'\n{keys}"));
    close(&level(&checked, "gumbel")["estimate"], number(&level(&bare, "gumbel")["estimate"]), 1e-12);
    close(&level(&checked, "gumbel")["period"], 100.0, 1e-12);
    refused(&format!("units = 'checked'\n{}", fit("moments", "'gumbel'", "per_year = '2[m]'")), &["`per_year`"]);
}

#[test]
fn a_variable_takes_the_fitted_law_and_is_said_to_be_one_event() {
    let user = "[variables.q]\nfit = 'a'\n[limit_states.g]\ng = '813.22723 - q'\n[analyses.b]\nmethod = 'form'";
    let yearly = run(&format!("{}{user}", fit("moments", "'log_pearson3'", "")));
    close(&g(&yearly, "b")["pf"], 0.01, 1e-5);
    assert!(!has_warning(&yearly, "per_event"));
    assert!(has_warning(&run(&format!("{}{user}", fit("moments", "'gumbel'", "per_year = 3"))), "per_event"));
    let uncertain = user.replace("fit = 'a'", "fit = 'a'\nparameter_uncertainty = true");
    refused(&format!("{}{uncertain}", fit("l_moments", "'gev'", "")), &["`parameter_uncertainty` is not available"]);
}

#[test]
fn what_moments_cannot_take_is_refused_by_name() {
    let with = |keys: &str| format!("[analyses.a]\nmethod = 'l_moments'\n{keys}");
    refused(&with("laws = ['gev']\nvalues = [1, 2, 4, 8]\nfailed = [1, 1, 1, 0]"), &["`failed`", "censored", "mle"]);
    refused(&with("laws = ['gev']\nvalues = [1, 2, 4, 8]\nentry = 0.5"), &["`entry`"]);
    refused(&with("laws = ['gev']\nlower = [1, 2, 4]\nupper = [2, 3, 5]"), &["`lower`"]);
    refused(&with("laws = ['log_pearson3']\nvalues = [0, 0, 4, 8, 9]"), &["2 values are zero or less", "`per_year`"]);
    refused(&with("laws = ['student']\nvalues = [1, 2, 4, 8]"), &["does not fit the student law"]);
    refused(&fit("mle", "'pearson3'", ""), &["does not fit the pearson3 law", "l_moments"]);
}

#[test]
fn a_law_whose_bound_excludes_a_value_is_warned_of_and_ranks_last() {
    let results = run(&fit("l_moments", "'generalized_pareto', 'normal'", ""));
    let found = first_run(&results, "a");
    assert!(number(&found["fits"]["generalized_pareto"]["parameters"]["location"]["estimate"]) > 120.0);
    assert!(has_warning(found, "value_excluded"));
    assert_eq!(found["best"], "normal");
}

#[test]
fn resamples_without_a_law_are_counted_and_leave_no_interval() {
    // The values are nearly as skewed to the left as Weibull's law can be.
    let results = run("[analyses.a]\nmethod = 'l_moments'\nlaws = ['weibull3']\nvalues = [2, 5, 6, 7, 8, 9, 10, 12]");
    let found = fit_of(&results, "weibull3");
    assert!(number(&found["bootstrap"]["failed"]) > 100.0);
    assert!(found["parameters"]["shape"]["interval"].is_null());
    assert!(has_warning(first_run(&results, "a"), "irregular_fit"));
}

#[test]
fn pearson_variables_have_the_tails_of_scipy() {
    for (law, limit, pf) in [
        ("'pearson3', mean = 100, std = 30, skew = 0.8", 190, 0.008_378_313_344_5),
        ("'pearson3', mean = 100, std = 30, skew = -1.2", 140, 0.028_594_435_115),
        ("'pearson3', mean = 100, std = 30, skew = 0.001", 190, 0.001_355_813_253_8),
        ("'log_pearson3', log10_mean = 3, log10_std = 0.25, skew = -0.4", 5000, 0.000_204_241_909_91),
    ] {
        let model = format!("variables.x = {{ law = {law} }}\nlimit_states.g.g = '{limit} - x'\n");
        let results = run(&format!("{model}analyses.a.method = 'form'\nanalyses.b.method = 'auto'"));
        close(&g(&results, "a")["pf"], pf, 1e-5);
        agrees(g(&results, "b"), pf);
    }
}

#[test]
fn a_random_skew_passes_through_zero() {
    // By Gauss-Hermite quadrature of SciPy's tail over the skew.
    let pf = 0.02225;
    let results = run("variables.c = { law = 'normal', mean = 0, std = 0.3 }
        variables.x = { law = 'pearson3', mean = 100, std = 30, skew = 'c' }
        limit_states.g.g = '160 - x'
        analyses.a = { method = 'monte_carlo', samples = 20000 }");
    agrees(g(&results, "a"), pf);
}

#[test]
fn a_fitted_log_pearson_law_follows_a_change_of_unit() {
    let analysis = fit("moments", "'log_pearson3'", "").replace(FLOWS, "'t.flow'");
    let results = run(&format!(
        "units = 'checked'\n[data.t]\nvalues = {{ flow = {FLOWS} }}\nunits = {{ flow = 'L/s' }}\n{analysis}
        [variables.q]\nfit = 'a'\nunit = 'm3/s'\n[limit_states.g]\ng = '0.81322723[m3/s] - q'\n[analyses.b]\nmethod = 'form'"
    ));
    close(&g(&results, "b")["pf"], 0.01, 1e-5);
    assert_eq!(fit_of(&results, "log_pearson3")["parameters"]["log10_mean"]["unit"], "log10(L/s)");
}
