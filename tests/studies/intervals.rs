//! Fits at the edge of what their data support. The values are SciPy's, from grids and simplex searches.

use serde_json::Value;

use crate::harness::*;

fn fitted(law: &str, keys: &str) -> Value {
    let results = run(&format!("[analyses.a]\nmethod = 'mle'\nlaws = ['{law}']\n{keys}"));
    first_run(&results, "a")["fits"][law].clone()
}

#[test]
fn a_long_return_level_reaches_its_far_end() {
    let values = "values = [81.5, 129.0, 145.7, 122.8, 117.7, 140.5, 180.1, 167.7, 143.1, 105.2, 137.2, 88.6, 161.5, 92.6, 197.3,
        94.5, 91.3, 97.4, 109.6, 85.4, 91.3, 156.7, 169.7, 80.8, 106.0, 104.2, 146.1, 125.3, 103.3, 140.2]";
    let fit = fitted("gev", &format!("{values}\nreturn_periods = [1000]"));
    close(&fit["return_levels"][0]["interval"][1], 2517.1, 2e-3);
}

#[test]
fn an_end_that_the_data_do_not_set_is_null() {
    // The law tends to gumbel_min, which is only 1.24 less likely.
    let fit = fitted("weibull3", "values = [18.8, 26.6, 27.5, 22.3, 17.8, 25.0, 25.9, 26.1, 34.0, 25.6, 30.5, 21.9]");
    let parameters = &fit["parameters"];
    assert!(parameters["shape"]["estimate"].is_number() && parameters["shape"]["interval"][1].is_null());
    assert!(parameters["location"]["interval"][0].is_null());
}

#[test]
fn a_few_failures_in_a_large_fleet_have_a_maximum() {
    let fit =
        fitted("normal", "values = [3, 5, 8, 9, 11, 12]\nfailed = [1, 1, 1, 1, 1, 0]\ncounts = [1, 1, 1, 1, 1, 50000]");
    close(&fit["parameters"]["mean"]["estimate"], 84.3377, 1e-4);
    close(&fit["parameters"]["std"]["estimate"], 19.453, 1e-4);
}

#[test]
fn the_median_of_a_uniform_law_has_its_closed_form_interval() {
    // The width may grow by 20^(1/10), all on one side.
    let fit = fitted("uniform", "values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]\nprobabilities = [0.5]");
    let reach = 4.5 * (libm::pow(20.0, 0.1) - 1.0);
    close(&fit["quantiles"][0]["interval"][0], 5.5 - reach, 1e-4);
    close(&fit["quantiles"][0]["interval"][1], 5.5 + reach, 1e-4);
}

#[test]
fn an_exponential_law_holds_its_location() {
    let fit = fitted("exponential", "values = [31, 33, 38, 42]\nfixed.location = 30");
    close(&fit["parameters"]["rate"]["estimate"], 1.0 / 6.0, 1e-6);
}

#[test]
fn a_fleet_seen_late_in_life_sets_no_end_that_a_flat_hazard_would_pass() {
    // Eleven failures among 30,000 pipes, each watched for five years. A hazard that is constant is 1.3 less likely
    // than the best law, and every one of these laws tends to it, or to one that falls as 1 / age.
    let keys = "values = [25, 35, 45, 55, 65, 22, 33, 34, 41, 44, 52, 53, 54, 61, 62, 64]
        entry = [20, 30, 40, 50, 60, 20, 30, 30, 40, 40, 50, 50, 50, 60, 60, 60]
        failed = [0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        counts = [6000, 6000, 6000, 6000, 6000, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]";
    for (law, parameter) in [("normal", "mean"), ("logistic", "location")] {
        let fit = fitted(law, keys);
        assert!(fit["parameters"][parameter]["estimate"].is_number(), "{fit}");
        assert!(fit["parameters"][parameter]["interval"][0].is_null(), "{}", fit["parameters"]);
    }
}
