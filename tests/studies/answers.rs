//! The sentences that open a report. The numbers in them come from closed forms.

use crate::harness::Folder;

/// Pf = Φ(−d) for `g = "d - x"`.
const MODEL: &str = r#"
[parameters]
d = { value = 3, unit = "mm" }
[variables]
x = { law = "normal", mean = 0, std = 1, description = "the load" }
"#;

fn study(margin: &str, analyses: &str) -> String {
    format!("{MODEL}[limit_states.s]\ng = \"{margin}\"\ntarget = {{ pf = 1e-3 }}\n[analyses]\n{analyses}\n")
}

fn report(scenario: &str) -> String {
    let folder = Folder::with(scenario);
    let outcome = folder.command(&["run", "study.toml", "--out", "out"]);
    assert!(folder.path("out/study/report.md").exists(), "{}", outcome.stderr);
    folder.read("out/study/report.md").replace(['\u{a0}', '\u{202f}'], " ").replace('\\', "")
}

/// What comes before the first table, in which there must be these `words`.
#[track_caller]
fn opens_with(scenario: &str, words: &[&str]) -> String {
    let report = report(scenario);
    let opening = report.split("\n|").next().unwrap();
    for word in words {
        assert!(opening.contains(word), "no `{word}` in:\n{opening}");
    }
    opening.into()
}

#[test]
fn a_probability_comes_with_its_verdict_its_odds_its_driver_and_a_figure() {
    // Φ(−3) = 1.3499e-3 = 1/740.8.
    let scenario = study("d - x", r#"a = { method = "form" }"#);
    opens_with(&scenario, &["Pf ≤ 0.001 is missed", "1.35×10⁻³, about 1 in 740", "`x` (the load) drives 100%"]);
    let french = format!("{scenario}[report]\nlanguage = \"fr\"");
    opens_with(&french, &["n’est pas atteint", "1,35×10⁻³, soit environ 1 sur 740"]);
}

#[test]
fn titles_name_the_headings_and_the_sentences() {
    let plain = study("d - x", r#"a = { method = "form" }"#);
    assert!(report(&plain).contains("## Probability of failure (FORM)\n"));
    let titled = plain.replace("method =", "title = \"As built\", method =").replace("g =", "title = \"Sliding\"\ng =");
    for words in ["Sliding (As built): the target", "## As built\n", "### Sliding\n"] {
        assert!(report(&titled).contains(words), "{words}");
    }
}

#[test]
fn a_bound_is_no_estimate_and_may_leave_the_target_undecided() {
    // 1 − 0.025^(1/1000) = 3.68e-3 = 1/271.6.
    let scenario = study("d + 9 - x", r#"a = { method = "monte_carlo", samples = 1000 }"#);
    let opening = opens_with(&scenario, &["is undecided", "less than 3.7×10⁻³, or less than 1 in 270"]);
    assert!(!opening.contains("is met"));
}

#[test]
fn a_run_without_a_result_is_never_met() {
    let scenario = study("d + sqrt(x)", r#"a = { method = "monte_carlo", samples = 1000 }"#);
    assert!(!opens_with(&scenario, &["there is no result", "incomplete"]).contains("is met"));
}

#[test]
fn a_value_found_is_rounded_to_the_safe_side() {
    // The target's β is 3.0902, so the limits are 3.0902 and 6.9098.
    let search = r#"a = { method = "form", find = { parameter = "d", between = [0, 10] } }"#;
    opens_with(&study("d - x", search), &["`d` must be at least 3.1 mm."]);
    opens_with(&study("10 - d - x", search), &["`d` must be at most 6.9 mm."]);
    assert!(report(&study("d - x", search)).contains("| at least 3.1 mm |"));
    opens_with(&study("d + 9 - x", search), &["gives no limit on `d`"]);
}

#[test]
fn a_sweep_says_how_far_the_target_is_met_only_if_it_crosses_once() {
    let sweep = r#"a = { method = "form", sweep = { d = { from = 1, to = 9, step = 1 } } }"#;
    // Φ(−4) = 3.17e-5.
    opens_with(&study("d - x", sweep), &["is met from `d` = 4 mm upwards", "3.17×10⁻⁵", "is missed for d = 3", "!["]);
    opens_with(&study("10 - d - x", sweep), &["is met up to `d` = 6 mm", "is missed for d = 7"]);
    let twice = opens_with(&study("1.5 + abs(d - 5) - x", sweep), &["is missed in 3 and is met in 6"]);
    assert!(!twice.contains("up to"));
}

#[test]
fn analyses_that_disagree_are_both_quoted() {
    // FORM is exact, with β = ln 5 = 1.61; linearised at the mean, β = 4.
    let scenario = study("5 - exp(x)", "a = { method = \"fosm\" }\nb = { method = \"form\" }");
    opens_with(
        &scenario,
        &["(FORM): the target of Pf ≤ 0.001 is missed", "(FOSM) differs: the target of Pf ≤ 0.001 is met"],
    );
}

#[test]
fn a_long_study_names_every_missed_target() {
    let mut scenario = format!("{MODEL}[analyses]\na = {{ method = \"form\" }}\n");
    for index in 0..20 {
        let margin = if index < 10 { "d + 1 - x" } else { "d - x" };
        scenario += &format!("[limit_states.s{index}]\ng = \"{margin}\"\ntarget = {{ pf = 1e-3 }}\n");
    }
    let opening = opens_with(&scenario, &[]);
    assert!((10..20).all(|index| opening.contains(&format!("`s{index}`"))), "{opening}");
    assert!(opening.matches("the target of").count() <= 8, "{opening}");
}

#[test]
fn margins_and_indices_have_their_sentences() {
    opens_with(&study("d - 4 - x", r#"a = { method = "evaluate" }"#), &["`s` fails, with a margin of -1"]);
    let indices = r#"y = { law = "normal", mean = 0, std = 0.01 }
        [analyses]
        a = { method = "sobol_indices", outputs = ["x + y"], samples = 4096 }"#;
    opens_with(&format!("{MODEL}{indices}"), &["`x` (the load) has the most influence on `x + y`"]);
}

#[test]
fn rounding_never_hides_which_side_of_a_target_a_figure_is_on() {
    let sweep = "a = { method = 'form', sweep = { d = [99999, 100000.6, 100001] } }";
    opens_with(&study("100003.8 - d - x", sweep), &["= 100000.6"]);
    // Φ(−3.0901) is 1.00045 in a thousand.
    assert!(report(&study("3.0901 - x", "a.method = 'form'")).contains("1.0004×10⁻³"));
    // With no failure in 2,000 samples the bound is 1 − 0.025^(1/2000), or 1.843 in a thousand.
    let bounded = report(&study("7 - x", "a = { method = 'monte_carlo', samples = 2000 }"));
    assert!(bounded.contains("1.9×10⁻³") && !bounded.contains("< 1.8×10⁻³"), "{bounded}");
}

#[test]
fn a_limit_says_what_it_does_not_cover() {
    let find = "a = { method = 'form', find = { parameter = 'd', between = [0, 9], limit_state = 's' }";
    let other = "[limit_states.other]\ng = '6.2 - d - x'\ntarget = { pf = 1e-3 }\n";
    opens_with(&(study("d - x", &format!("{find} }}")) + other), &["at least 3.1 mm", "from the other side"]);
    let cases = study("d - u - x", &format!("{find}, sweep = {{ u = [1, 20] }} }}"))
        .replace("[variables]", "u = 0\n[variables]");
    opens_with(&cases, &["a stricter limit may be needed"]);
}
