use crate::harness::*;

#[test]
fn users_text_stays_text_in_every_file() {
    let hostile = "=1+<script>{{ 7*7 }}</script>|[a](javascript:x)";
    let folder = Folder::with(&format!(
        r#"title = "{hostile}"
        description = "*fine* {hostile} ![i](https://example.org/i.png)"
        parameters.p = {{ value = 1, unit = "{hostile}" }}
        {}limit_states."{hostile}".g = "p - x"
        analyses."../{hostile}" = {{ method = "form", cases = [{{ label = "{hostile}", p = 2 }}], sweep = {{}} }}
        analyses.curve = {{ method = "form", sweep.p = [1, 2, 3] }}"#,
        normals("x")
    ));
    folder.run(&[]).results();
    let html = folder.read("reports/study/report.html");
    let markdown = folder.read("reports/study/report.md");
    let mut from_markdown = String::new();
    pulldown_cmark::html::push_html(
        &mut from_markdown,
        pulldown_cmark::Parser::new_ext(&markdown, pulldown_cmark::Options::ENABLE_TABLES),
    );
    assert!(html.contains("<em>fine</em>") && html.contains("{{ 7*7 }}"));
    for name in folder
        .read("reports/study/.betaline-files")
        .lines()
        .filter(|name| !["results.json", "report.md"].contains(name))
    {
        for text in [&folder.read(&format!("reports/study/{name}")), &from_markdown] {
            let forbidden: &[&str] = if name.ends_with(".csv") {
                &["\n=", ",=", "\"="]
            } else {
                &["<script", "href=\"javascript", "src=\"http"]
            };
            assert!(!forbidden.iter().any(|live| text.contains(live)), "{name}");
        }
    }
}

#[test]
fn a_new_report_replaces_the_old_one_and_keeps_other_files() {
    let folder = Folder::with(&format!("{LINEAR}analyses.old.method = 'form'"));
    folder.run(&[]).results();
    folder.write("reports/study/tables/mine.txt", "notes");
    folder.write("study.toml", folder.read("study.toml").replace("old", "new")).run(&[]).results();
    assert_eq!(folder.read("reports/study/tables/mine.txt"), "notes");
    assert!(
        folder.path("reports/study/tables/new.csv").exists() && !folder.path("reports/study/tables/old.csv").exists()
    );
    assert_eq!(folder.path("reports").read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_new_report_leaves_the_users_folders_and_modes_as_they_were() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with(&format!("{LINEAR}analyses.a.method = 'fosm'"));
    folder.run(&[]).results();
    let report = folder.path("reports/study");
    std::fs::set_permissions(&report, std::fs::Permissions::from_mode(0o750)).unwrap();
    folder.run(&[]).results();
    assert_eq!(report.metadata().unwrap().permissions().mode() & 0o777, 0o750);
    std::fs::create_dir_all(report.join(".git/refs/heads")).unwrap();
    folder.run(&["--set=mu=21"]).results();
    assert!(report.join(".git/refs/heads").is_dir());
    folder.command(&["verify", "study.toml", "--set=mu=21"]).prints(0, &["up to date"]);
}

#[test]
fn no_indent_or_footnote_gets_markup_through_a_description() {
    for description in ["    <img src=x>", "    ```\\nopen", "a[^1]\\n\\n[^1]: ![b](c.png)"] {
        let folder = Folder::with(&format!("description = \"{description}\"{LINEAR}analyses.a.method = 'fosm'"));
        folder.run(&[]).results();
        let page = folder.read("reports/study/report.md");
        let is_live =
            |line: &str| ["<img", "```\u{0}", "[^1]: !["].iter().any(|start| format!("{line}\u{0}").starts_with(start));
        let opening = page.split("\n## ").next().unwrap();
        assert!(!opening.lines().any(is_live), "{opening}");
    }
}

#[test]
fn a_template_that_nests_lists_deeply_does_not_crash() {
    let nested = "{% set n = namespace(x=[]) %}{% for a in range(99999) %}{% set n.x = [n.x] %}{% endfor %}done";
    let folder = templated("report.md", nested);
    folder.run(&[]).results();
    assert_eq!(folder.read("reports/study/report.md").trim(), "done");
}

#[test]
fn an_unusable_output_folder_is_reported_before_the_run() {
    let folder = Folder::with(&format!("{LINEAR}analyses.mc = {{ method = 'monte_carlo', samples = 1e13 }}"));
    folder.write("taken", "").run(&["--out", "taken"]).says(2, &["cannot write", "--out"]);
}

fn templated(name: &str, template: &str) -> Folder {
    let folder =
        Folder::with(&format!("title = '{{{{ 6*7 }}}}'\n{LINEAR}analyses.a.method = 'form'\nreport.templates = 'own'"));
    folder.write(&format!("own/{name}"), template);
    folder
}

#[test]
fn a_template_replaces_a_file_or_one_block_of_it() {
    let footer = "{% block footer %}{% include 'parts/sign.html' %}{% endblock %}{% block table %}[{{ part.caption }}]{% endblock %}";
    let folder = templated("report.html", &format!("{{% extends 'builtin/report.html' %}}{footer}"));
    folder.write(
        "own/parts/sign.html",
        "β {{ results.analyses.a.runs[0].limit_states.g.beta|round(2) }} for {{ title }}",
    );
    assert_eq!(folder.run(&[]).results()["inputs"][2]["path"], "own/report.html");
    let page = folder.read("reports/study/report.html");
    assert!(page.contains("β 2.77 for {{ 6*7 }}") && page.contains("[Input files.]") && page.contains("<svg"));
}

#[test]
fn the_written_templates_give_the_built_in_page() {
    let folder = templated("notes.doc", "");
    folder.run(&[]).says(2, &["holds no template", "study.toml:"]);
    folder.command(&["templates", "own"]).prints(0, &["report.css"]);
    let page = || {
        (
            folder.run(&[]).results(),
            folder.read("reports/study/report.html").split("Input files").next().unwrap().to_string(),
        )
            .1
    };
    let own = page();
    folder.write("study.toml", folder.read("study.toml").replace("report.templates = 'own'", ""));
    assert!(own == page());
}

#[test]
fn a_faulty_or_runaway_template_is_named_and_leaves_no_report() {
    for (template, words) in [
        ("a\n{% if %}", ["report.md:2", "syntax"]),
        ("a\n\n{{ nothing }}", ["report.md:3", "undefined"]),
        ("{% include '../study.toml' %}", ["report.md:1", "only those in its folder"]),
        ("{% include 'report.md' %}", ["report.md:1", "recursion"]),
        ("{% for a in range(9999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}", ["report.md", "limit"]),
    ] {
        let folder = templated("report.md", template);
        folder.run(&[]).says(2, &words);
        assert!(!folder.path("reports/study").exists());
    }
    refused(&format!("{LINEAR}analyses.a.method = 'form'\nreport.templates = '..'"), &["outside the study's root"]);
}

#[test]
fn a_french_report_has_french_words_and_commas_but_the_same_numbers_for_programs() {
    let study = format!(
        "title = 'Answer 1.5'\n{LINEAR}analyses.a.method = 'form'\nanalyses.b = {{ method = 'monte_carlo', samples = 2000 }}\n"
    );
    let [english, french] =
        ["en", "fr"].map(|language| Folder::with(&format!("{study}report.language = '{language}'")));
    assert_eq!(english.run(&[]).results()["analyses"], french.run(&[]).results()["analyses"]);
    assert_eq!(english.read("reports/study/tables/a.csv"), french.read("reports/study/tables/a.csv"));
    let page = french.read("reports/study/report.md");
    for words in
        ["# Answer 1.5", "## Réponse", "| 2,774 |", "β ≥ 3,8", "non atteint", "n’a défailli que", "2\u{202f}000"]
    {
        assert!(page.contains(words), "no `{words}` in {page}");
    }
    assert!(french.read("reports/study/report.html").contains("<html lang=\"fr\">"));
}

#[test]
fn the_inputs_show_formulas_densities_and_defaults() {
    let trench = "systems.t = { kind = 'trench_load', cover = 2, trench_width = 1 }";
    let folder = Folder::with(&format!("{LINEAR}quantities.q = 'sqrt(R) / S'\nanalyses.a.method = 'form'\n{trench}"));
    let peak = &folder.run(&[]).results()["model"]["variables"]["R"]["density"]["points"][24];
    assert_eq!(peak, &serde_json::json!([20.0, 0.199]));
    assert!(folder.read("reports/study/report.html").contains("<mfrac><mrow><msqrt>"));
    let page = folder.read("reports/study/report.md");
    assert!(page.contains("(figures/density-r.svg)") && page.contains("| `fill_weight` | 20000 | N/m³ | default |"));
}

/// The cells of column number `column` in the rows of a Markdown report that start with one of the `keys`.
fn cells_under(markdown: &str, keys: &[&str], column: usize) -> Vec<String> {
    let rows = markdown.lines().map(|line| line.split('|').skip(1).map(str::trim).collect::<Vec<_>>());
    let wanted = rows.filter(|cells| cells.first().is_some_and(|key| keys.contains(key)));
    wanted.filter_map(|cells| Some(cells.get(column)?.to_string())).collect()
}

#[test]
fn a_column_of_numbers_has_one_notation() {
    let cases = [
        ("en", "4e7, 8e6, -25.5", ["40,000,000", "8,000,000", "-25.5"]),
        ("en", "2.1e11, 8e6, 0.3", ["2.1×10¹¹", "8×10⁶", "0.3"]),
        ("en", "2.5e-4, 0.028, 1", ["0.00025", "0.028", "1"]),
        ("en", "2.5e-9, 0.028, 1", ["2.5×10⁻⁹", "2.8×10⁻²", "1"]),
        ("fr", "2.5e-4, 0.028, 1.5", ["0,00025", "0,028", "1,5"]),
        ("fr", "2.5e-9, 0.028, 0", ["2,5×10⁻⁹", "2,8×10⁻²", "0"]),
    ];
    for (language, values, expected) in cases {
        let folder = Folder::with(&format!(
            "report.language = '{language}'
            parameters.given = [{values}]
            quantities.copy = '1 * given'
            analyses.check.method = 'evaluate'"
        ));
        folder.run(&[]).results();
        assert_eq!(cells_under(&folder.read("reports/study/report.md"), &["1", "2", "3"], 1), expected);
    }
}

#[test]
fn a_sweep_shows_the_bounds_before_its_first_failure() {
    let folder = Folder::with(&format!(
        "parameters.p = 0
        {}limit_states.g.g = '9 - p - x'
        analyses.ageing = {{ method = 'monte_carlo', samples = 1000, sweep.p = [0, 1, 8, 9] }}",
        normals("x")
    ));
    folder.run(&[]).results();
    let figure = folder.read("reports/study/figures/ageing-g.svg");
    assert_eq!(figure.matches("class=\"dot c0 bound\"").count(), 2);
    assert!(figure.contains("upper bound"));
}

#[test]
fn survival_and_hazard_start_with_an_axis_that_names_the_values() {
    let folder = Folder::with(
        "parameters.hours = [270, 360, 400, 420, 440, 460, 500, 520, 560, 600]
        analyses.life = { method = 'mle', laws = ['weibull'], values = 'hours' }",
    );
    folder.run(&[]).results();
    for name in ["survival", "hazard"] {
        let figure = folder.read(&format!("reports/study/figures/life-{name}.svg"));
        let start_of = |class: &str| {
            let path = figure.split("<path").find(|path| path.contains(&format!("class=\"{class}\""))).unwrap();
            path.split_once("d=\"M").unwrap().1.split(' ').next().unwrap().to_string()
        };
        assert_eq!(start_of("line c0"), start_of("axis"), "{name}");
        assert!(figure.contains(">hours<"), "{name}");
    }
}
