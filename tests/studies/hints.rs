//! Other tools' habits, decimal commas, and the functions of vectors and charts that those tools have.

use serde_json::json;

use crate::harness::*;

/// The study has one mistake, whose remedy holds these words.
#[track_caller]
fn remedy_holds(scenario: &str, words: &[&str]) {
    let outcome = Folder::with(scenario).command(&["check", "study.toml"]);
    assert_eq!(outcome.code, 2, "{scenario}");
    let remedies: Vec<&str> = outcome.stderr.lines().filter(|line| line.contains("help:")).collect();
    assert!(remedies.len() == 1 && words.iter().all(|word| remedies[0].contains(word)), "{}", outcome.stderr);
}

fn with_formula(formula: &str) -> String {
    format!("parameters = {{ x = 3, y = 4, v = [1, 2] }}\nquantities.q = '{formula}'\nanalyses.e.method = 'evaluate'")
}

#[test]
fn another_tools_key_gets_the_key_to_write() {
    for (keys, words) in [
        ("distribution = 'normal', mean = 1, std = 1", &["write `law`"][..]),
        ("dist = 'normal', mean = 1, std = 1", &["write `law`"]),
        ("type = 'normal', mean = 1, std = 1", &["write `law`"]),
        ("law = 'normal', mean = 1, sd = 1", &["write `std`"]),
        ("law = 'normal', mean = 1, StDev = 1", &["write `std`"]),
        ("law = 'normal', mean = 1, sigma = 1", &["write `std`"]),
        ("law = 'normal', mu = 1, std = 1", &["write `mean`"]),
        ("law = 'lognormal', mu = 1, std = 1", &["`mean`", "`log_mean`"]),
        ("law = 'lognormal', mean = 1, sigma = 1", &["`std`", "`log_std`"]),
        ("law = 'gumbel', mu = 1, scale = 1", &["`location`", "`mean`"]),
        ("law = 'gev', location = 1, sigma = 1, shape = 0", &["`scale`"]),
        ("law = 'normal', mean = 1, variance = 4", &["`std`", "square root"]),
        ("law = 'normal', mean = 1, cv = 0.1", &["`cov`"]),
        ("law = 'uniform', min = 0, upper = 1", &["write `lower`"]),
        ("law = 'triangular', lower = 0, mode = 1, max = 2", &["write `upper`"]),
        ("law = 'normal', mean = 1, std = 1, min = 0", &["`truncate = { lower = ... }`"]),
        ("law = 'normal', mean = 1, std = 1, truncate.max = 3", &["write `upper`"]),
        ("law = 'gumbel', loc = 1, scale = 1", &["write `location`"]),
        ("law = 'normal', loc = 1, scale = 1", &["`mean`", "`std`"]),
        ("law = 'deterministic', mean = 1", &["[parameters]"]),
        ("law = 'Constant', mean = 1", &["[parameters]"]),
        ("law = 'Gaussian', mean = 1, std = 1", &["write `normal`"]),
        ("law = 'gumbel_l', mean = 1, std = 1", &["write `gumbel_min`"]),
        ("law = 'genextreme', location = 0, scale = 1, shape = 0.1", &["`gev`", "sign"]),
    ] {
        remedy_holds(&format!("variables.x = {{ {keys} }}"), words);
    }
    remedy_holds("variables.x = 5", &["[parameters]"]);
    remedy_holds("[analyses.e]\nmethod = 'evaluate'\nunits = 'checked'", &["top of the file"]);
}

#[test]
fn another_tools_formula_gets_the_formula_to_write() {
    for (formula, words) in [
        ("PI() * x", "write `pi`"),
        ("np.pi * x", "written `pi`"),
        ("PI * x", "written `pi`"),
        ("math.sqrt(x)", "write `sqrt(x)`"),
        ("np.log(x)", "write `ln(x)`"),
        ("LOG(x)", "`log10`"),
        ("np.sqr(x)", "`sqrt`"),
        ("SQRT(x)", "write `sqrt(x)`"),
        ("IF(x > 1, 2, 3)", "write `if(condition, a, b)`"),
        ("POWER(x, 2)", "write `x^y`"),
        ("ATAN2(x, y)", "y first"),
        ("NORM.S.INV(0.05)", "write `normal_quantile(p)`"),
        ("scipy.stats.norm.ppf(0.05)", "write `normal_quantile(p)`"),
        ("NORM.S.DIST(x, TRUE)", "`normal_cdf(z)`"),
        ("v.mean()", "write `mean(v)`"),
        ("RAND()", "[variables]"),
        ("np.random.normal(0, 1)", "[variables]"),
        ("sqrt(0,5)", "`0.5`"),
        ("clamp(x, 0,25*y, 1)", "`0.25`"),
        ("interp(x, [0,5, 4], [1, 2])", "`0.5`"),
        ("diff(x)", "no derivative"),
    ] {
        remedy_holds(&with_formula(formula), &[words]);
    }
}

#[test]
fn a_users_own_names_win() {
    let results = run("parameters = { sort = 2, diff = 3, extrapolate = 5, PI = 7 }\ndata.np.values.pi = [11]
        quantities.q = 'sort * diff * extrapolate * PI * first(np.pi) * first(diff([1, diff]))'
        analyses.e.method = 'evaluate'");
    assert_eq!(number(&first_run(&results, "e")["values"]["q"]), 4620.0);
}

#[test]
fn a_decimal_comma_that_splits_a_number_runs_with_a_warning() {
    let split = run(&with_formula("min(0,9*x, 200)"));
    assert_eq!(number(&first_run(&split, "e")["values"]["q"]), 0.0);
    for (scenario, decimal) in [
        (with_formula("min(0,9*x, 200)"), "`0.9`"),
        (with_formula("min(0,9*x,200)"), "`0.9`"),
        (with_formula("max(x*0,9,y)"), "`0.9`"),
        (with_formula("max(1,05*v)"), "`1.05`"),
        (with_formula("min(x, 1,000)"), "`1000`"),
        (with_formula("2 * sum([0,5, 1,2])"), "`0.5`"),
        (with_formula("x").replace("[1, 2]", "[1,5, 2]"), "`1.5`"),
        (with_formula("x") + "\nanalyses.e.sweep.x = [2, 2,5, 3]", "`2.5`"),
    ] {
        let results = run(&scenario);
        assert!(has_warning(&results, "implausible"), "{scenario}");
        assert!(results["warnings"].to_string().contains(decimal), "{}", results["warnings"]);
    }
}

#[test]
fn lists_without_spaces_are_no_decimal_commas() {
    let sound = [
        "max(0,x)",
        "max(0,2*x)",
        "max(0,2*x,y)",
        "max(x,0,2*y)",
        "min(x, max(0,2*y))",
        "max(1,2,3)",
        "max(0,0.5*x, y)",
        "max(1e-3,2*x, y)",
        "clamp(x, 0,1)",
        "if(x>0,1,0)",
        "[1,2,3]",
        "[1,2,3, 4,5,6]",
        "interp(x, [0,10], [1,2])",
    ];
    let quantities: String = sound.iter().enumerate().map(|(i, text)| format!("q{i} = '{text}'\n")).collect();
    let results = run(&format!(
        "parameters = {{ x = 3, y = 4, v = [1,2,3], w = [10,20,\n 30,40] }}
        analyses.e = {{ method = 'evaluate', sweep.x = [0,5] }}\n[quantities]\n{quantities}"
    ));
    assert!(!has_warning(&results, "implausible"), "{}", results["warnings"]);
}

#[test]
fn diff_and_extrapolate_match_values_by_hand() {
    let results = run("analyses.e.method = 'evaluate'\n[quantities]
        steps = 'diff([1, 4, 9, 7])'
        none = 'len(diff([1]))'
        rising = 'extrapolate([-2, 0, 0.5, 3, 5], [0, 1, 3], [10, 12, 13])'
        falling = 'extrapolate([-2, 5], [3, 1, 0], [13, 12, 10])'
        far = 'extrapolate(1e20, [0, 1], [7, 7])'");
    let values = &first_run(&results, "e")["values"];
    assert_eq!(values["steps"], json!([3.0, 5.0, -2.0]));
    assert_eq!(values["rising"], json!([6.0, 10.0, 11.0, 13.0, 14.0]));
    assert_eq!(values["falling"], json!([6.0, 14.0]));
    assert_eq!([number(&values["none"]), number(&values["far"])], [0.0, 7.0]);
}

#[test]
fn form_follows_a_chart_beyond_its_end() {
    let results = run(&format!(
        "{}limit_states.g.g = '8 - extrapolate(x, [-1, 0, 1], [0, 1, 3])'\nanalyses.a.method = 'form'",
        normals("x")
    ));
    close(&g(&results, "a")["beta"], 3.5, 1e-7);
}

#[test]
fn sort_orders_random_and_constant_vectors_of_any_length() {
    let mut scenario = String::from("analyses.e.method = 'evaluate'\n");
    let mut expected = Vec::new();
    for length in (1..=20).chain([31, 33, 100, 128, 129, 300]) {
        // Scrambled, with ties.
        let mut means: Vec<u32> = (1..=length).map(|i| (i * i * 7919 + length * i) % 97).collect();
        scenario += &format!("variables.x{length} = {{ law = 'normal', mean = {means:?}, std = 1 }}\n");
        scenario += &format!("quantities.random{length} = 'sort(x{length})'\n");
        scenario += &format!("quantities.fixed{length} = 'sort({means:?})'\n");
        means.sort_unstable();
        expected.push((length, means.into_iter().map(f64::from).collect::<Vec<_>>()));
    }
    let results = run(&scenario);
    let values = &first_run(&results, "e")["values"];
    for (length, sorted) in expected {
        assert_eq!(values[format!("random{length}")], json!(sorted));
        assert_eq!(values[format!("fixed{length}")], json!(sorted));
    }
}

#[test]
fn sort_keeps_every_slope_at_a_tie() {
    for size in [4, 144] {
        let results = run(&format!(
            "variables.x = {{ law = 'normal', mean = 0, std = 1, size = {size} }}
            limit_states.g.g = '3 * sqrt({size}) - sum(sort(x))'\nanalyses.a.method = 'fosm'"
        ));
        close(&g(&results, "a")["beta"], 3.0, 1e-9);
    }
}

#[test]
fn the_second_weakest_of_five_has_its_binomial_probability() {
    let results = run("variables.x = { law = 'normal', mean = 2, std = 1, size = 5 }
        limit_states.g.g = 'sort(x)[2]'
        analyses = { a.method = 'auto', b.method = 'monte_carlo' }");
    let fails = tail(2.0);
    let four_hold = libm::pow(1.0 - fails, 4.0);
    for analysis in ["a", "b"] {
        agrees(g(&results, analysis), 1.0 - four_hold * (1.0 - fails) - 5.0 * fails * four_hold);
    }
}

#[test]
fn sort_does_not_hide_an_undefined_element() {
    for size in [3, 200] {
        let results = run(&format!(
            "variables.x = {{ law = 'normal', mean = 1, std = 1, size = {size} }}
            quantities = {{ least = 'first(sort([x, sqrt(x[1] - 2)]))', most = 'last(sort([sqrt(x[1] - 2), x]))' }}
            analyses.e.method = 'evaluate'"
        ));
        let run = first_run(&results, "e");
        assert!(run["values"]["least"].is_null() && run["values"]["most"].is_null());
        assert!(run["warnings"].to_string().contains("sqrt(-1)"), "{run}");
    }
}
