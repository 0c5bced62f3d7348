//! Checked units through fits and break methods. The records are synthetic.

use serde_json::Value;

use super::{CHECKED, EVALUATE, alike};
use crate::harness::*;

/// Six lives in hours, the last still running. The entries are in days; the first unit leaves as it enters.
const LIVES: &str = "[data.t]
values = { life = [24, 410, 470, 520, 580, 660], failed = [1, 1, 1, 1, 1, 0], entry = [1, 2, 5, 10, 10, 10] }
units = { life = 'h', entry = 'day' }
[analyses.a]\nmethod = 'mle'\nlaws = ['exponential']\n";

#[test]
fn a_fit_is_in_the_unit_of_its_values_and_converts_its_other_keys() {
    let keys = "values = 't.life'\nfailed = 't.failed'\nentry = 't.entry'\nfixed.location = '60 min'
        probabilities = ['10 %']
        [variables]\nown = { fit = 'a' }\nin_days = { fit = 'a', unit = 'day' }
        [limit_states]\ng.g = 'own - 2[day]'\nh.g = 'in_days - 48[h]'\n[analyses.b]\nmethod = 'form'";
    let folder = Folder::with(&format!("{CHECKED}{LIVES}{keys}"));
    let results = folder.run(&[]).results();
    let fit = &first_run(&results, "a")["fits"]["exponential"];
    // Failures over the time at risk.
    let rate = 4.0 / (410.0 + 470.0 + 520.0 + 580.0 + 660.0 - 24.0 * 37.0);
    close(&fit["parameters"]["rate"]["estimate"], rate, 1e-6);
    close(&fit["quantiles"][0]["estimate"], 1.0 - libm::log(0.9) / rate, 1e-6);
    assert!(has_warning(first_run(&results, "a"), "rows_dropped"));
    assert_eq!([&fit["unit"], &fit["parameters"]["rate"]["unit"], &fit["quantiles"][0]["unit"]], ["h", "1/h", "h"]);
    for name in ["g", "h"] {
        close(&first_run(&results, "b")["limit_states"][name]["pf"], -libm::expm1(-47.0 * rate), 1e-5);
    }

    let report: String = folder.report("reports/study").into_iter().map(|(_, text)| text).collect();
    for words in ["life (h)", "Hazard (per h)", "Mean (h)", "rate (1/h)", "aic,unit"] {
        assert!(report.contains(words), "no `{words}`");
    }
}

#[test]
fn the_ends_of_intervals_may_be_in_two_units() {
    let estimates = |header: &str, lower: &str, upper: &str| {
        let results = run(&format!(
            "{header}\n[analyses.a]\nmethod = 'mle'\nlaws = ['lognormal']\nlower = {lower}\nupper = {upper}"
        ));
        let run = first_run(&results, "a");
        assert_eq!(run["sample"]["exact"], 2.0);
        run["fits"]["lognormal"]["parameters"].clone()
    };
    let expected = estimates("", "[0.3, 0.7, 1, 2, 2, 3]", "[0.3, 0.7, 2, 3, 4, inf]");
    let header = format!(
        "{CHECKED}parameters.from = {{ value = [0.3, 0.7, 1, 2, 2, 3], unit = 'day' }}
        parameters.to = {{ value = [7.2, 16.8, 48, 72, 96, inf], unit = 'h' }}"
    );
    let found = estimates(&header, "'from'", "'to'");
    for name in ["log_mean", "log_std"] {
        close(&found[name]["estimate"], number(&expected[name]["estimate"]), 1e-9);
    }
    assert!(found["log_mean"]["unit"] == "ln(day)" && found["log_std"]["unit"].is_null());
}

#[test]
fn a_fit_refuses_units_that_it_cannot_convert() {
    let refuses = |keys: &str, words| refused(&format!("{CHECKED}{LIVES}{keys}"), words);
    refuses("values = 't.life'\nentry = '3 m'", &["a length", "a time"]);
    refuses("values = 't.life'\nfixed.location = '3 m'", &["a length", "a time"]);
    refuses("values = 't.life'\ncounts = 't.entry'", &["day"]);
    refuses("values = [1, 2, 3]\nentry = '1 h'", &["`entry` is in h, but `values` has no unit"]);
    refuses("values = [1, 2, 3]\nfixed.location = '1 h'", &["`location` is in h, but `values` has no unit"]);
    refuses("values = 't.life'\nreturn_periods = ['100 year']", &["counts observations"]);
}

/// 300 pipes, whose `lengths` are in metres over `size`. Their breaks are spread by arithmetic, more on longer pipes.
fn network(header: &str, size: f64, rest: &str) -> Folder {
    let mut pipes = String::from("id,age,length,bore\n");
    let mut breaks = String::from("pipe,date\n");
    for id in 0..300 {
        let length = 20 + 10 * (id * 7 % 31);
        pipes += &format!("{id},{},{},{}\n", 40 + id % 37, f64::from(length) / size, 100 + 50 * (id % 3));
        for rank in 0..(id * 13 % 11 * length / 900) {
            breaks += &format!("{id},{}-06-0{}\n", 1990 + (id * 17 + rank * 11) % 30, 1 + rank);
        }
    }
    let folder = Folder::with(&format!(
        "{header}\ndata.p.file = 'p.csv'\ndata.b.file = 'b.csv'\n{EVALUATE}
        [systems.s]\nkind = 'break_records'\nid = 'p.id'\nlength = 'p.length'\ndiameter = 'p.bore'
        break_pipe = 'b.pipe'\nbreak_date = 'b.date'\nwindow = [1990, 2019]\n{rest}"
    ));
    folder.write("p.csv", pipes).write("b.csv", breaks);
    folder
}

const MODEL: &str = "[analyses.a]\nmethod = 'break_model'\nsystem = 's'\nintervals = 'none'\n";

#[test]
fn break_records_and_their_model_take_any_length() {
    let plain = format!(
        "laid = '2020 - p.age'\n{MODEL}covariates.bore = 'p.bore'\nforecast.years = 2
        group_by = {{ by = 'p.length', edges = [150, 230, 400] }}"
    );
    let expected = network("", 1.0, &plain).run(&[]).results();
    let header = format!("{CHECKED}data.p.units = {{ length = 'km', age = 'year', bore = 'mm' }}");
    let restated = format!(
        "laid = '2020[year] - p.age'\n{MODEL}covariates.bore = 'p.bore'\nforecast.years = '730.5 day'
        group_by = {{ by = 'p.length', edges = ['150 m', '230 m', '400 m'] }}
        [quantities]\nrate = {{ formula = 's.break_rate', unit = '1/(km·year)' }}
        total = {{ formula = 's.total_length', unit = 'km' }}"
    );
    let found = network(&header, 1e3, &restated).run(&[]).results();

    let [values, in_si] = [&found, &expected].map(|results| &first_run(results, "e")["values"]);
    alike("rate", &values["rate"], 100.0, &in_si["s.break_rate"]);
    alike("total", &values["total"], 1e3, &in_si["s.total_length"]);
    let [found, expected] = [&found, &expected].map(|results| &results["analyses"]["a"]);
    assert_eq!(found["forecast"]["years"], expected["forecast"]["years"]);
    assert!(expected["length_exponents"][0].is_object());
    assert_eq!(found["length_exponents"], expected["length_exponents"]);
    assert_eq!(found["runs"][0]["at"]["group"], "0.15 to 0.23 (km)");
    let coefficient =
        |analysis: &Value| analysis["runs"][1]["fits"]["weibull_exponential"]["parameters"]["repeat.bore"].clone();
    close(&coefficient(found)["estimate"], number(&coefficient(expected)["estimate"]), 1e-9);
    assert_eq!(coefficient(found)["unit"], "1/mm");
}

#[test]
fn break_records_refuse_other_dimensions() {
    let refuses = |units: &str, rest: &str, words| {
        network(&format!("{CHECKED}data.p.units = {{ {units} }}"), 1.0, rest).run(&[]).says(2, words);
    };
    refuses("length = 'kg'", "laid = '2020 - p.age'", &["`length` cannot be a mass"]);
    refuses("bore = 'bar'", "laid = '2020 - p.age'", &["`diameter` cannot be"]);
    refuses("age = 'm'", "laid = '2020[m] - p.age'", &["`laid` cannot be a length"]);
    let classes = format!("laid = '2020 - p.age'\n{MODEL}group_by = {{ by = 'p.length', edges = ['150 m'] }}");
    refuses("bore = 'mm'", &classes, &["`by` has no unit"]);
}

#[test]
fn the_simulation_studies_convert_lengths_times_and_rates() {
    let study = |header: &str, clustering: &str, windows: &str| {
        run(&format!(
            "{header}\n[analyses.a]\nmethod = 'break_clustering'\nfollowers = 2\nsamples = 1000\n{clustering}
            [analyses.b]\nmethod = 'break_window_study'\nfirst_shape = 1.5\nhistories = 3\n{windows}"
        ))
    };
    let laid: Vec<u32> = (0..200).map(|pipe| 1940 + pipe % 50).collect();
    let expected = study(
        "",
        "density = 0.002\nzone = 30\nlengths = [50, 200]",
        &format!("laid = {laid:?}\nuntil = 2000\nfirst_rate = 0.02\nrepeat_rate = 0.1\nwindows = [20]"),
    );
    let found = study(
        &format!("{CHECKED}parameters.laid = {{ value = {laid:?}, unit = 'year' }}"),
        "density = '2[1/km]'\nzone = '3000 cm'\nlengths = ['0.05 km', '0.2 km']",
        "laid = 'laid'\nuntil = '2000 year'\nfirst_rate = '2[%/year]'\nrepeat_rate = '1 / 3652.5[day]'
        windows = ['7305 day']",
    );
    for key in ["lengths", "survival", "exact_survival"] {
        alike(key, &first_run(&found, "a")[key], 1.0, &first_run(&expected, "a")[key]);
    }
    for name in ["first_rate", "first_shape", "repeat_rate"] {
        let [found, expected] = [&found, &expected].map(|results| &first_run(results, "b")["parameters"][name]["mean"]);
        close(found, number(expected), 1e-5);
    }
}
