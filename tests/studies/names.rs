//! What names mean, and that no definition is left out in silence.

use crate::harness::*;

const PEAKS: &str = "data.peaks.values = { year = [2000, 2001, 2002, 2003], q = [10, 12, 14, 50] }
    quantities.n = 'len(peaks.q)'
    analyses.a.method = 'evaluate'\n";

#[test]
fn a_column_that_hides_a_value_in_a_filter_is_warned_of() {
    for hidden in ["parameters.year = 2001", "quantities.year = '2000 + 1'"] {
        let results = run(&format!("{PEAKS}{hidden}\ndata.peaks.where = 'peaks.year <= year'"));
        assert!(has_warning(&results, "shadowed_name"));
        assert_eq!(first_run(&results, "a")["values"]["n"], 4.0);
    }
    let results =
        run(&format!("{PEAKS}parameters = {{ year = 1, last = 2001 }}\ndata.peaks.where = 'peaks.year <= last'"));
    assert!(!has_warning(&results, "shadowed_name"));
    assert_eq!(first_run(&results, "a")["values"]["n"], 2.0);
}

#[test]
fn a_name_with_a_dot_is_a_table_even_where_a_column_has_that_name() {
    let results = run("variables.R = { law = 'normal', mean = 20, std = 2 }
        data.loads = { values = { site = [1, 2, 3], q = [10, 12, 50] }, where = 'q < max(site.cap)' }
        data.site.values = { cap = [30, 40] }
        limit_states.g.g = 'R - max(loads.q)'
        analyses.a.method = 'form'");
    close(&g(&results, "a")["beta"], (20.0 - 12.0) / 2.0, 1e-9);
    refused(&format!("{PEAKS}data.peaks.where = 'q.other < 13'"), &["`q` is not defined"]);
}

#[test]
fn an_option_is_never_a_formula() {
    let results = run("variables.R.fit = 'line'
        quantities.mean = 'R * 1.0'
        limit_states.g.g = 'mean - 80'
        analyses.line = { method = 'rank_regression', laws = ['normal'], values = [98, 104, 91, 110], positions = 'mean' }
        analyses.a.method = 'form'");
    assert_eq!(g(&results, "a")["status"], "ok");
    // Nor does it count as a use of a variable.
    let unused = format!("{LINEAR}{}analyses.a = {{ method = 'monte_carlo', sampling = 'random' }}", normals("random"));
    assert!(has_warning(&run(&unused), "unused_variable"));
}

#[test]
fn a_formula_is_one_under_any_key() {
    // Each is defined after its user, under a name that is an option's key elsewhere.
    let results = run("systems.line = { kind = 'drip_line', time = [0, 1], mean_flow = 'unit', flow_std = 'law' }
        quantities = { unit = '[4, 2]', law = 'kind', kind = '0.1' }
        analyses.a.method = 'evaluate'");
    assert_eq!(first_run(&results, "a")["values"]["line.flow_ratio"], serde_json::json!([1.0, 0.5]));
}

#[test]
fn a_mistake_is_reported_once_and_its_users_fall_silent() {
    let outcome = Folder::with("quantities = { a = 'nowhere', b = 'a + 1' }\nlimit_states = { g.g = 'b', both.any = ['g'] }\nanalyses.a.method = 'form'").run(&[]);
    outcome.says(2, &["`nowhere` is not defined"]);
    assert_eq!(outcome.stderr.matches("error").count(), 1, "{}", outcome.stderr);
}

#[test]
fn a_parameter_that_hides_an_alias_is_warned_of() {
    let results = run(&format!(
        "{PEAKS}parameters.flow = 11\ndata.peaks.columns.flow = 'q'\ndata.peaks.where = 'flow > 5 and year > 2000'"
    ));
    assert!(has_warning(&results, "shadowed_name"));
    assert_eq!(first_run(&results, "a")["values"]["n"], 3.0);
}

#[test]
fn a_value_that_hides_another_spelling_of_a_header_is_warned_of_unless_both_are_read() {
    let filtered = |filter: &str| format!("{PEAKS}parameters.Q = 11\ndata.peaks.where = '{filter}'");
    assert!(has_warning(&run(&filtered("Q > 5 and year > 2000")), "shadowed_name"));
    assert!(!has_warning(&run(&filtered("q > Q")), "shadowed_name"));
    refused(&filtered("Q > 5"), &["one fixed value a row", "hides the column `q`"]);
    refused(
        &format!("{PEAKS}quantities.Q = 'mean(peaks.q)'\ndata.peaks.where = 'Q > 5'"),
        &["cycle", "hides the column `q`"],
    );
}

#[test]
fn what_has_no_effect_or_two_meanings_is_warned_of() {
    let cases = [
        ("shadowed_name", "quantities.g = 'R + 1'\nanalyses.b = { method = 'monte_carlo', outputs = ['g'] }"),
        (
            "unused_variable",
            "variables.y = { law = 'normal', mean = 0, std = 1, size = 3 }\nlimit_states.h.g = 'R - len(y)'",
        ),
        ("unused_key", "data.d = { values.x = [1], sheet = 'a' }"),
    ];
    for (code, more) in cases {
        assert!(has_warning(&run(&format!("{LINEAR}analyses.a.method = 'fosm'\n{more}")), code), "{code}");
    }
}

#[test]
fn each_of_these_mistakes_gives_one_error_that_names_it() {
    let mistyped = "limit_states.h = { g = 'R', target.bta = 3 }";
    let cases = [
        (format!("{mistyped}\nanalyses.a = {{ method = 'monte_carlo', outputs = ['h'] }}"), "`bta`"),
        (
            format!("{mistyped}\nanalyses.a = {{ method = 'form', find = {{ parameter = 'mu', between = [1, 2] }} }}"),
            "`bta`",
        ),
        ("extends = 3\nquantities.q = 'from_the_base'".into(), "`extends`"),
        ("parameters.p = { value = 1, unti = 'm' }".into(), "did you mean `unit`?"),
        ("limit_states.h.any = ['h']".into(), "`h` is a part of itself"),
        ("correlations = [{ between = ['R', 'S'], pearson = '0.5 / len(R)' }]".into(), "a correlation of `R` reads"),
    ];
    let model = LINEAR.split("limit_states").next().unwrap();
    for (mistake, words) in cases {
        let outcome = Folder::with(&format!("{model}{mistake}")).command(&["check", "study.toml"]);
        outcome.says(2, &[words]);
        assert_eq!(outcome.stderr.matches("error").count(), 1, "{}", outcome.stderr);
    }
}
