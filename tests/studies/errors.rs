use crate::harness::*;

#[test]
fn all_mistakes_come_at_once_each_with_its_line_and_a_remedy() {
    let scenario = r#"titel = "x"
[variables]
R = { law = "normall", mean = 1, std = 2 }
S = { law = "normal", mean = 1, sdt = 2 }
load = { law = "gumbel", mean = 1, std = -2 }
[limit_states.g]
g = "R - S - laod * log(2)"
[analyses.a]
method = "montecarlo"
"#;
    let outcome = Folder::with(scenario).run(&[]);
    outcome.says(
        2,
        &["`title`?", "`normal`?", "`std`?", "must be positive", "`load`?", "`ln`", "`monte_carlo`?", "7 errors"],
    );
    outcome.says(2, &["study.toml:8:14", "8 | g = \"R - S - laod * log(2)\"\n  |              ^^^^\n"]);
    assert!(!outcome.stderr.contains("oneOf") && !outcome.stderr.contains("schema"));
}

#[test]
fn mistakes_of_meaning_are_refused_with_their_cause() {
    let x = "variables.x = { law = 'normal', mean = 1, std = 1 }\n";
    let three = normals("a b c");
    let pair = |a: &str, b: &str| format!("[[correlations]]\nbetween = ['{a}', '{b}']\npearson = -0.8\n");
    for (scenario, word) in [
        ("quantities = { a = 'b', b = 'a' }".to_string(), "cycle"),
        (format!("{x}parameters.x = 1"), "both [parameters] and [variables]"),
        (format!("{x}limit_states.g.g = 'x < 3'"), "comparison"),
        (format!("{x}analyses.a.method = 'form'"), "no limit state"),
        ("limit_states = { a.any = ['b'], b.all = ['a'] }".into(), "cycle"),
        (format!("{three}{}{}{}", pair("a", "b"), pair("b", "c"), pair("a", "c")), "cannot all hold"),
        (format!("{three}{}{}", pair("a", "b"), pair("b", "a")), "twice"),
        ("variables.x = { law = 'normal', mean = 0, cov = 0.1 }".into(), "other than zero"),
        ("variables.x = { law = 'normal', mean = nan, std = 1 }".into(), "finite"),
        ("variables.x = { law = 'gamma', shape = 2, mean = 1 }".into(), "two sets"),
        ("variables.x = { law = 'uniform', lower = 0, upper = 1, truncate.lower = 2 }".into(), "no probability"),
        ("variables.x = { law = 'gumbel', return_levels = [[10, 5], [100, 4]] }".into(), "must rise"),
        ("variables.x = { law = 'normal', mean = [1, 2], std = 1, size = 3 }".into(), "must agree"),
        ("parameters.x = 1,5".into(), "1.5"),
        ("title = “x”".into(), "curly quotes"),
        ("data.d.values = { a = [1, 'x'] }\nquantities.y = 'd.a + 1'".into(), "row 2, column `a`"),
        (format!("{LINEAR}analyses.a = {{ method = 'form', sweep.R = [1] }}"), "[parameters]"),
    ] {
        refused(&scenario, &[word]);
    }
}

#[test]
fn a_mistake_at_one_point_of_a_sweep_is_found_before_anything_runs() {
    let scenario =
        "parameters.t = 0\nvariables.x = { law = 'normal', mean = 1, std = '2 - t' }\nlimit_states.g.g = 'x'\n";
    refused(&format!("{scenario}analyses.a = {{ method = 'form', sweep.t = [1, 3] }}"), &["at t = 3", "but is -1"]);
}

#[test]
fn limits_are_named() {
    refused(&format!("{LINEAR}analyses.a = {{ method = 'monte_carlo', samples = 1e14 }}"), &["limit of 1e13"]);
    refused(
        &format!("{LINEAR}analyses.a = {{ method = 'form', sweep.mu = {{ from = 0, to = 1, step = 1e-9 }} }}"),
        &["100,000 runs"],
    );
    refused("variables.x = { law = 'normal', mean = 0, std = 1, size = 100001 }", &["limit of 100000"]);
    refused(&format!("quantities.y = '{}1'", "-".repeat(201)), &["200 levels"]);
    refused(&"#".repeat(17 << 20), &["16 MB"]);
}

#[test]
fn models_too_large_to_build_are_refused_and_large_ones_that_share_their_nodes_are_not() {
    let vector = "variables.x = { law = 'normal', mean = 0, std = 1, size = 100000 }\n";
    let terms = |term: fn(usize) -> String| (2..120).map(term).collect::<Vec<_>>().join(" + ");
    refused(
        &format!("{vector}quantities.y = '{}'", terms(|k| format!("{k} * x"))),
        &["10 million nodes", "study.toml:3"],
    );
    let shared = Folder::with(&format!("{vector}quantities.y = '{}'", terms(|_| "sum(2 * x)".into())));
    shared.command(&["check", "study.toml"]).prints(0, &["valid"]);
    let doubling: String = (1..40).map(|k| format!("quantities.v{k} = '[v{0}, v{0}]'\n", k - 1)).collect();
    refused(&format!("parameters.v0 = [1, 2]\n{doubling}"), &["10 million elements", "v23"]);
    let many: String = (0..=100_000).map(|k| format!("x{k} = {{ law = 'normal', mean = 0, std = 1 }}\n")).collect();
    refused(&format!("[variables]\n{many}"), &["limited to 100,000"]);
    let pair = "law = 'normal', mean = 0, std = 1, size = 2501";
    refused(
        &format!(
            "variables = {{ a = {{ {pair} }}, b = {{ {pair} }} }}\ncorrelations = [{{ between = ['a', 'b'], pearson = 0.1 }}]"
        ),
        &["5,000"],
    );
    let chain = Folder::with("extends = '1.toml'");
    for k in 1..=17 {
        chain.write(&format!("{k}.toml"), if k < 17 { format!("extends = '{}.toml'", k + 1) } else { String::new() });
    }
    chain.command(&["check", "study.toml"]).says(2, &["limited to 16"]);
    let data = Folder::with("data.d.file = 'd.csv'");
    std::fs::File::create(data.path("d.csv")).unwrap().set_len((1 << 30) + 1).unwrap();
    data.command(&["check", "study.toml"]).says(2, &["1 GB"]);
}

#[test]
fn a_flat_sum_of_50_000_terms_runs_and_is_reported() {
    let sum = vec!["x"; 50_000].join(" + ");
    let results = run(&format!(
        "{}limit_states.g.g = '1e5 - ({sum})'\nanalyses.a.method = 'form'\nanalyses.b = {{ method = 'auto', max_calls = 2000 }}",
        normals("x")
    ));
    close(&g(&results, "a")["beta"], 2.0, 1e-9);
    agrees(g(&results, "b"), tail(2.0));
}

#[test]
fn a_long_chain_of_quantities_needs_no_deep_stack() {
    let chain: String = (1..=50_000).rev().map(|i| format!("q{i} = 'q{} + x'\n", i - 1)).collect();
    let results = run(&format!(
        "{}limit_states.g.g = '1e5 - q50000'\nanalyses.a.method = 'fosm'\n[quantities]\nq0 = 0\n{chain}",
        normals("x")
    ));
    close(&g(&results, "a")["beta"], 2.0, 1e-12);
}
