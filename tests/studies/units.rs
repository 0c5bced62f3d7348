//! Checked units in formulas, laws, tables and sweeps. The factors here are from NIST SP 811, not from the crate.

use std::f64::consts::PI;

use betaline::{Options, Scenario};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::harness::*;

fn checked(scenario: &str) -> String {
    format!("units = 'checked'\n{scenario}")
}

const NAMES: &str = r#"
[parameters]
d = "28 mm"
L = "2 m"
F = "70 kN"
fy = "280 MPa"
phi = "30 deg"
w = "12 %"
T = "68 °F"
cost = "3 kEUR"
k = 2
v = { value = [3, 1, 2], unit = "km" }
[analyses.a]
method = "evaluate"
"#;

fn with_quantity(formula: &str, unit: &str) -> String {
    let unit = if unit.is_empty() { String::new() } else { format!(", unit = '{unit}'") };
    checked(&format!("quantities.q = {{ formula = '{formula}'{unit} }}\n{NAMES}"))
}

fn value<'r>(results: &'r Value, name: &str) -> &'r Value {
    &first_run(results, "a")["values"][name]
}

#[test]
fn formulas_give_their_values_in_the_unit_declared() {
    let table = [
        ("fy * pi * d^2 / 4 - F", "kN", 0.28 * PI * 196.0 - 70.0),
        ("d + L", "", 2.028),
        ("d / L", "", 0.014),
        ("d / L - 1", "%", -98.6),
        ("exp(-d / L)", "", libm::exp(-0.014)),
        ("max(0, d, 1[in])", "mm", 28.0),
        ("if(d < L, 0, F) + 1[kip]", "N", 4448.2216152605),
        ("sqrt(d * L)", "m", 0.056f64.sqrt()),
        ("(d^(1/3))^3 + cbrt(d^3)", "mm", 56.0),
        ("(L / 1[ft])^k * 1[ft]", "ft", 4.0 / (0.3048 * 0.3048)),
        ("sin(phi) + tan(pi/4 + phi/2)^2", "", 3.5),
        ("cos(radians(phi))^2 + sin(radians(30))", "", 1.25),
        ("atan2(L, 2000[mm]) + phi", "deg", 75.0),
        ("degrees(phi)", "deg", 30.0),
        ("0.2 * degrees(phi)", "", 6.0),
        ("exp(-5000[K] / (T / 1[K] * 1[K]))", "", libm::exp(-5000.0 / 293.15)),
        ("20[rad/s] / (2 * pi * 1[rad])", "Hz", 10.0 / PI),
        ("L * phi", "m", PI / 3.0),
        ("F * (1 - w)", "kN", 61.6),
        ("T", "°C", 20.0),
        ("T", "", 293.15),
        ("T - -5[°C]", "K", 25.0),
        ("T - 5[°C]", "°F", 27.0),
        ("T + 10[K]", "°C", 30.0),
        ("(T / 1[°C] + 2) * 1[°C]", "K", 295.15),
        ("1.2e-5[1/°C] * (T - 10[°C]) * L", "mm", 0.24),
        ("cost / L", "EUR/m", 1500.0),
        ("sum(v) + v[2] + last(diff(sort(v)))", "m", 8000.0),
        ("interp(L, [0, 4000[mm]], [10, 30] * 1[kN])", "N", 20_000.0),
        ("solve(y, y^2 - d * L, 0, 1[km])", "mm", 56_000f64.sqrt()),
        ("d == 0.028[m]", "", 1.0),
        ("2.5", "kN", 2.5),
        ("1 bar", "mH2O", 1e5 / 9806.65),
    ];
    for (formula, unit, expected) in table {
        println!("{formula}");
        close(value(&run(&with_quantity(formula, unit)), "q"), expected, 1e-12);
    }
}

#[test]
fn what_does_not_fit_is_refused_with_its_remedy() {
    let table: [(&str, &str, &[&str]); 29] = [
        ("fy - F", "", &["^^", "a stress or pressure in MPa", "a force in kN", "multiplied by an area"]),
        ("min(L, F)", "", &["a length in m", "a force in kN"]),
        ("if(k > 1, L, 3)", "", &["a number without a unit", "5[m]"]),
        ("L > k", "", &["a number without a unit"]),
        ("ln(L)", "", &["`ln` must be a pure number", "1[m]"]),
        ("2^L", "", &["must be a pure number"]),
        ("L^[1, 2]", "", &["one fixed exponent"]),
        ("d^2", "mm", &["must be a length in mm", "an area in mm²", "divided by a length"]),
        ("3 * k", "kN", &["* 1[kN]"]),
        ("round(L)", "", &["1[m]"]),
        ("sin(phi * pi / 180)", "", &["converts by hand"]),
        ("F * w / 1[kN] * (w / 100)", "", &["converts by hand"]),
        ("tan(45 + phi / 2)", "", &["degrees or radians"]),
        ("0.4 - w", "", &["5[%]"]),
        ("k - w", "", &["5[%]"]),
        ("3[mm/m] > 1", "", &["5[mm/m]"]),
        ("20[rad/s]", "Hz", &["2π"]),
        ("20[rad/s] - 1500[rpm]", "", &["2π"]),
        ("T + 273.15[K]", "", &["converts by hand"]),
        ("2[ms-1]", "", &["`m/s`"]),
        ("w > 5", "", &["5[%]"]),
        ("d / L", "deg", &["atan"]),
        ("2 * T", "", &["where zero is"]),
        ("T > 0", "", &["5[°F]"]),
        ("T - 280[K]", "", &["where zero is"]),
        ("cost + 5[USD]", "", &["kEUR", "USD"]),
        ("3[ton]", "", &["several meanings", "`ton_us`"]),
        ("3 Mpa", "", &["`MPa`"]),
        ("F / year", "", &["1[year]"]),
    ];
    for (formula, unit, words) in table {
        refused(&with_quantity(formula, unit), words);
    }
}

#[test]
fn a_unit_that_needs_converting_is_refused_among_labels() {
    for entry in [
        "parameters.Q = '45 l/s'",
        "quantities.q = '2.5[t]'",
        "variables.x = { law = 'normal', mean = '5 m', std = 1 }",
        "data.t = { values = { x = [1] }, units = { x = 'm' } }",
    ] {
        refused(&format!("{entry}\nanalyses.a.method = 'evaluate'"), &["units = \"checked\""]);
    }
}

#[test]
fn a_key_that_could_be_in_two_units_is_refused() {
    let table = [
        ("law = 'normal', mean = '280 MPa', std = 20", "`std` has no unit"),
        ("law = 'normal', mean = 20, cov = 0.1, unit = '°C'", "give `std`"),
        ("law = 'normal', mean = 20, std = '2 kN', unit = 'm'", "`std` must be a length"),
        ("law = 'beta', alpha = 2, beta = 8, unit = '%'", "give `lower` and `upper`"),
        ("law = 'weibull', shape = '2 m', scale = 3, unit = 'm'", "must be a pure number"),
        (
            "law = 'normal', mean = 1, std = 1, positions = [0, 1], correlation_length = '2 km'",
            "`positions` has no unit",
        ),
    ];
    for (keys, words) in table {
        refused(&checked(&format!("variables.x = {{ {keys} }}\nanalyses.a.method = 'evaluate'")), &[words]);
    }
}

#[test]
fn the_keys_of_a_law_are_converted_by_their_role() {
    let results = run(&checked(
        r#"
        [variables]
        warm = { law = "normal", mean = "68 °F", std = "9 °F", unit = "°C" }
        life = { law = "exponential", rate = "0.5 1/day", unit = "h" }
        load = { law = "normal", quantiles = [[0.5, "2 kN"], [0.8413447460685429, "2300 N"]] }
        wall = { law = "uniform", lower = "1 cm", upper = 30, truncate = { upper = "0.02 m" }, unit = "mm" }
        yield = { law = "lognormal", mean = "280 MPa", cov = "7 %" }
        [analyses.a]
        method = "evaluate"
        "#,
    ));
    let table = [
        ("warm", "°C", 20.0, 5.0),
        ("life", "h", 48.0, 48.0),
        ("load", "kN", 2.0, 0.3),
        ("wall", "mm", 15.0, 10.0 / 12f64.sqrt()),
        ("yield", "MPa", 280.0, 19.6),
    ];
    for (name, unit, mean, std) in table {
        let variable = &results["model"]["variables"][name];
        assert_eq!(variable["unit"], unit);
        close(&variable["mean"], mean, 1e-6);
        close(&variable["std"], std, 1e-6);
    }
}

#[test]
fn a_column_has_its_unit_in_filters_and_under_every_name() {
    let folder = Folder::with(&checked(
        r#"
        data.pipes = { file = "p.csv", columns = { L = "Length (ft)" }, units = { L = "ft", bore = "mm" }, where = "bore >= 0.35[m]" }
        quantities.q = { formula = "sum(pipes.L * pi * pipes.BORE^2 / 4)", unit = "l" }
        analyses.a.method = "evaluate"
        "#,
    ));
    let results = folder.write("p.csv", "Length (ft),bore\n100,350\n70,300\n").run(&[]).results();
    close(value(&results, "q"), 30.48 * PI * 0.35 * 0.35 / 4.0 * 1000.0, 1e-12);
}

#[test]
fn sweeps_cases_searches_and_set_are_in_the_unit_of_the_parameter() {
    let folder = Folder::with(&checked(
        r#"
        parameters = { d = "28 mm", L = { value = "50 cm", unit = "m" } }
        limit_states.g = { g = "L - 10 * d", unit = "cm" }
        [analyses]
        a = { method = "evaluate", sweep = { d = { from = "10 mm", to = "3 cm", step = "0.01 m" } } }
        b = { method = "evaluate", cases = [{ d = "1 in" }] }
        c = { method = "evaluate", find = { parameter = "d", between = [1, "1 m"] } }
        "#,
    ));
    let results = folder.run(&["--set", "L=2 ft"]).results();
    let runs = results["analyses"]["a"]["runs"].as_array().unwrap();
    assert_eq!(runs.iter().map(|run| number(&run["at"]["d"])).collect::<Vec<_>>(), [10.0, 20.0, 30.0]);
    close(&g(&results, "b")["g"], 60.96 - 25.4, 1e-12);
    close(&first_run(&results, "c")["find"]["value"], 60.96, 1e-6);
    folder.run(&["--set", "L=2 kN"]).says(2, &["`L` must be a length"]);
}

#[test]
fn a_fitted_law_is_restated_in_the_unit_of_its_variable() {
    for law in ["lognormal", "gumbel", "weibull", "gamma", "exponential", "normal"] {
        let results = run(&checked(&format!(
            r#"
            data.t = {{ values = {{ x = [1.2, 2.9, 2.1, 3.6, 1.7, 2.4, 4.4] }}, units = {{ x = "m3/s" }} }}
            variables.own = {{ fit = "fit", parameter_uncertainty = true }}
            variables.other = {{ fit = "fit", parameter_uncertainty = true, unit = "l/s" }}
            limit_states = {{ g = {{ g = "5[m3/s] - own" }}, h = {{ g = "5[m3/s] - other" }} }}
            analyses.fit = {{ method = "mle", values = "t.x", laws = ["{law}"] }}
            analyses.a.method = "form"
            "#
        )));
        let beta = number(&g(&results, "a")["beta"]);
        close(&first_run(&results, "a")["limit_states"]["h"]["beta"], beta, 1e-5);
    }
}

#[test]
fn a_value_given_to_a_parameter_has_one_meaning() {
    let table = [
        ("cases = [{ phi = '35 deg' }]", "degrees or radians"),
        ("sweep = { L = { from = '10 ft', to = '20 ft', step = 2 } }", "could be in ft"),
    ];
    for (keys, words) in table {
        let parameters = "parameters = { phi = 30, L = '3 m' }";
        refused(&checked(&format!("{parameters}\nanalyses.a = {{ method = 'evaluate', {keys} }}")), &[words]);
    }
}

#[test]
fn the_bare_numbers_of_a_base_scenario_keep_their_unit() {
    let base = checked(
        r#"
        format = 1
        parameters = { d = "25 mm", phi = "30 deg" }
        variables.S = { law = "normal", mean = 100, std = 20, unit = "kN" }
        quantities.q = { formula = "d * S", unit = "N.m" }
        analyses.a = { method = "evaluate", sweep = { d = [20, 25] } }
        "#,
    );
    let extended =
        |entry: &str| Folder::with(&format!("extends = 'base.toml'\n{entry}")).write("base.toml", &base).run(&[]);
    extended("parameters.d = '2.5 cm'").says(2, &["base.toml", "written for `d` in mm"]);
    extended("variables.S = { mean = 22.5, unit = 'kip' }").says(2, &["written for `S` in kN"]);
    extended("parameters.phi = 35").says(2, &["no unit here"]);
    let results = extended("parameters.d = { value = '1 in', unit = 'mm' }\nvariables.S.mean = '0.2 MN'").results();
    close(value(&results, "q"), 4000.0, 1e-12);
}

#[test]
fn a_fit_without_a_result_still_lends_its_unit() {
    let folder = Folder::with(&checked(
        r#"
        data.t = { values = { x = [-1, 2, 3] }, units = { x = "h" } }
        variables.life.fit = "fit"
        limit_states.g.g = "life - 2[day]"
        analyses.fit = { method = "mle", values = "t.x", laws = ["lognormal"] }
        analyses.a.method = "form"
        "#,
    ));
    assert_eq!(g(&folder.run(&[]).results_with(3), "a")["status"], "failed");
}

type Choices = &'static [(&'static str, f64)];

const LENGTHS: Choices = &[("m", 1.0), ("mm", 1e-3), ("in", 0.0254), ("ft", 0.3048), ("km", 1e3), ("µm", 1e-6)];
const STRESSES: Choices = &[("Pa", 1.0), ("N/mm2", 1e6), ("ksi", 6.894757293168e6), ("bar", 1e5), ("mH2O", 9806.65)];
const FORCES: Choices = &[("N", 1.0), ("kN", 1e3), ("kip", 4448.2216152605), ("tf", 9806.65), ("kg.m/s^2", 1.0)];
const ANGLES: Choices = &[("rad", 1.0), ("deg", PI / 180.0), ("mrad", 1e-3)];
const TIMES: Choices = &[("s", 1.0), ("day", 86_400.0), ("years", 31_557_600.0)];
const SPEEDS: Choices = &[("m/s", 1.0), ("mm/year", 1e-3 / 31_557_600.0), ("in/day", 0.0254 / 86_400.0)];

/// A corroding tie in two failure modes, with each input in the unit that the next of `picks` chooses.
fn beta_of_tie(picks: &[usize]) -> f64 {
    let mut picks = picks.iter().cycle();
    let mut unit = |choices: Choices| choices[picks.next().unwrap() % choices.len()];
    let mut amount = |si: f64, choices| {
        let (symbol, size) = unit(choices);
        format!("{:e} {symbol}", si / size)
    };
    let diameter = amount(0.032, LENGTHS);
    let age = amount(9.5e8, TIMES);
    let strength = amount(2.8e8, STRESSES);
    let [load, scatter, anchor] = [7e4, 1.4e4, 2e5].map(|si| amount(si, FORCES));
    let [slope, wobble] = [0.5, 0.05].map(|si| amount(si, ANGLES));
    let [slowest, fastest] = [1e-12, 3e-12].map(|si| amount(si, SPEEDS));
    let [(length, _), (force, _), (margin, _)] = [LENGTHS, FORCES, FORCES].map(unit);
    let anchor = anchor.replace(' ', "[") + "]";
    let text = format!(
        r#"
        format = 1
        units = "checked"
        parameters = {{ d = "{diameter}", age = "{age}" }}
        [variables]
        fy = {{ law = "lognormal", mean = "{strength}", cov = 0.07 }}
        P = {{ law = "gumbel", mean = "{load}", std = "{scatter}", unit = "{force}" }}
        slope = {{ law = "normal", mean = "{slope}", std = "{wobble}" }}
        loss = {{ law = "uniform", lower = "{slowest}", upper = "{fastest}" }}
        [quantities]
        left = {{ formula = "d - 2 * loss * age", unit = "{length}" }}
        [limit_states]
        g = {{ g = "min(fy * pi * left^2 / 4, {anchor}) - P / cos(slope)", unit = "{margin}" }}
        [analyses]
        a = {{ method = "form" }}
        "#
    );
    let results = Scenario::from_text(&text, "tie.toml", &Options::default()).unwrap().run();
    results.estimate("a", 0, "g").unwrap().beta.unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..Default::default() })]

    #[test]
    fn restating_any_input_in_another_unit_leaves_beta_unchanged(picks in prop::collection::vec(0..60usize, 13)) {
        static IN_SI: std::sync::LazyLock<f64> = std::sync::LazyLock::new(|| beta_of_tie(&[0]));
        prop_assert!((2.0..5.0).contains(&*IN_SI));
        prop_assert!((beta_of_tie(&picks) - *IN_SI).abs() < 1e-5);
    }
}
