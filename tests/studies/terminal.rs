//! What the terminal says, the index of a folder, and the title block.

use crate::harness::{Folder, LINEAR};

const FORM: &str = "analyses.a.method = 'form'\n";

/// The tutorial's layout. β = (mu - 10) / √13 is 2.77 for `weak` and 5.55 for `strong`, against a target of 3.8.
fn project() -> Folder {
    let folder = Folder::with("");
    folder.write("studies/weak.toml", format!("format = 1\n{LINEAR}{FORM}"));
    folder.write("studies/strong.toml", format!("format = 1\n{}{FORM}", LINEAR.replace("mu = 20", "mu = 30")));
    folder
}

fn last_line(text: &str) -> &str {
    text.lines().last().unwrap()
}

/// The first paragraph under the first heading that starts with `heading`.
fn paragraph_under<'p>(page: &'p str, heading: &str) -> &'p str {
    page.lines().skip_while(|line| !line.starts_with(heading)).nth(2).unwrap()
}

#[test]
fn the_terminal_opens_as_the_report_does() {
    let folder = Folder::with(&format!("{}{FORM}", LINEAR.replace("beta = 3.8", "pf = 0.01")));
    let outcome = folder.command(&["run", "study.toml"]);
    let report = folder.read("reports/study/report.md");
    let sentence = paragraph_under(&report, "## Answer").replace('\\', "");
    let opening: String = sentence.chars().take_while(|c| !c.is_ascii_digit()).collect();
    assert!(opening.len() > 10 && outcome.stdout.lines().nth(1).unwrap().contains(&opening), "{}", outcome.stdout);
    assert_eq!(outcome.stdout.matches("Verdict").count(), 1);
}

#[test]
fn a_long_sweep_shows_its_ends_and_where_the_verdict_changes() {
    let values: Vec<String> = (12..42).map(|mu| mu.to_string()).collect();
    let folder = Folder::with(&format!("{LINEAR}{FORM}analyses.a.sweep.mu = [{}]", values.join(", ")));
    let outcome = folder.command(&["run", "study.toml"]);
    outcome.prints(0, &["8 of 30 results"]);
    // The target is met from mu = 10 + 3.8 √13 = 23.7.
    for (point, verdict) in [("mu = 12", "missed"), ("mu = 23", "missed"), ("mu = 24", "met"), ("mu = 41", "met")] {
        let is_row = |line: &str| line.contains(point) && line.ends_with(verdict);
        assert!(outcome.stdout.lines().any(is_row), "{}", outcome.stdout);
    }
}

#[test]
fn the_bounds_of_a_sweep_are_one_line_unless_they_leave_a_target_undecided() {
    let sweep = "limit_states.h.g = 'R - S + 1'\nlimit_states.k.g = 'R - S + 2'
        analyses.a = { method = 'monte_carlo', samples = 1000, sweep.mu = [10, 50, 60] }";
    let folder = Folder::with(&format!("{LINEAR}{sweep}"));
    let outcome = folder.command(&["run", "study.toml"]);
    outcome.says(0, &["`h` and `k` never failed in 4 results", "`g` never failed in 1000 samples"]);
    assert_eq!(outcome.stderr.matches("never failed").count(), 2);
    folder.run(&["--deny-warnings"]).says(1, &["few_failures"]);
    let results = folder.run(&[]).results();
    let warnings = results["analyses"]["a"]["runs"][2]["warnings"].as_array().unwrap();
    assert_eq!(warnings.iter().filter(|warning| warning["code"] == "few_failures").count(), 3);
}

#[test]
fn a_folder_ends_with_a_count_of_verdicts() {
    let outcome = project().command(&["run", "studies"]);
    assert_eq!(last_line(&outcome.stdout), "2 studies: 1 target met, 0 undecided, 1 missed");
}

#[test]
fn a_failed_verify_ends_by_saying_so() {
    let folder = project();
    folder.command(&["run", "studies"]).prints(0, &[]);
    let strict = folder.command(&["verify", "studies", "--strict"]);
    assert!(strict.code == 1 && last_line(&strict.stdout).starts_with("verify failed"), "{}", strict.stdout);
    let stale = folder.write("reports/strong/report.md", "edited").command(&["verify", "studies"]);
    assert_eq!(stale.code, 1);
    assert_eq!(last_line(&stale.stdout), "verify failed: 1 of 2 reports differs from a fresh run");
}

#[test]
fn the_reports_own_command_gives_it_again_and_verifies_it() {
    let folder = project();
    folder.command(&["run", "studies/weak.toml", "--seed=7", "--set=mu=21"]).prints(0, &[]);
    let before = folder.report("reports/weak");
    let page = folder.read("reports/weak/report.md");
    let command = page.lines().find_map(|line| line.strip_prefix("    betaline ")).unwrap();
    let mut words: Vec<&str> = command.split(' ').collect();
    std::fs::remove_dir_all(folder.path("reports")).unwrap();
    folder.command(&words).prints(0, &[]);
    assert!(folder.report("reports/weak") == before);

    folder.write("weak.toml", folder.read("studies/weak.toml"));
    folder.command(&[&words[..], &["--out=other/place"]].concat()).prints(0, &[]);
    assert!(folder.report("other/place/weak") == before);
    std::fs::remove_file(folder.path("weak.toml")).unwrap();

    words[0] = "verify";
    folder.command(&words).prints(0, &["up to date"]);
    folder.write("old/weak.toml", "").command(&words).says(2, &["several files", "old", "studies"]);
    folder.command(&["run", "none.toml", "--search"]).says(2, &["there is no `none.toml`"]);
}

#[test]
fn the_index_has_each_answer_and_figure_whichever_study_ran_last() {
    let folder = project();
    folder.command(&["run", "studies"]).prints(0, &[]);
    let before = folder.read("reports/index.md");
    folder.write("studies/weak.toml", folder.read("studies/weak.toml").replace("mu = 20", "mu = 18"));
    folder.command(&["run", "studies/weak.toml"]).prints(0, &[]);
    let index = folder.read("reports/index.md");
    assert_ne!(index, before);
    for stem in ["strong", "weak"] {
        let report = folder.read(&format!("reports/{stem}/report.md"));
        assert_eq!(paragraph_under(&index, &format!("## [{stem}]")), paragraph_under(&report, "## Answer"));
        let figure = report.split_once("](figures/").unwrap().1.split_once(')').unwrap().0;
        let address = format!("{stem}/figures/{figure}");
        assert!(index.contains(&address), "{index}");
        let page = folder.read(&format!("reports/{stem}/report.html"));
        let drawing = page.split_once("<svg").unwrap().1.split_once("</svg>").unwrap().0;
        assert!(folder.read("reports/index.html").contains(drawing), "the index lacks the figure of {stem}");
    }
    folder.command(&["verify", "studies"]).prints(0, &[]);
}

const TITLE_BLOCK: &str = r#"
[report]
project = "Dam <b>& weir</b>"
reference = "NC | 12 {{ 1 + 1 }}"
revision = 2
author = "A. *Writer*"
checked_by = ""
"#;

#[test]
fn the_title_block_shows_users_text_as_text_in_both_languages() {
    for (language, labels) in [
        ("en", "| Project | Reference | Revision | Author | Checked by |"),
        ("fr", "| Projet | Référence | Indice | Établi par | Vérifié par |"),
    ] {
        let folder = Folder::with(&format!("{LINEAR}{FORM}{TITLE_BLOCK}language = '{language}'"));
        folder.command(&["run", "study.toml"]).prints(0, &[]);
        let markdown = folder.read("reports/study/report.md");
        let texts = r"| Dam &lt;b\>&amp; weir&lt;/b\> | NC \| 12 {{ 1 + 1 }} | 2 | A. \*Writer\* |  |";
        assert!(markdown.contains(labels) && markdown.contains(texts), "{markdown}");
        let html = folder.read("reports/study/report.html");
        assert!(html.contains("<dd>Dam &lt;b&gt;&amp; weir") && !html.contains("<b>&"));
        let stored = betaline::Results::from_json(&folder.read("reports/study/results.json")).unwrap();
        assert!(betaline::Report::render(&stored).unwrap().files().any(|(_, text)| text == markdown));
    }
}

#[test]
fn a_template_with_its_own_header_keeps_the_title_block() {
    let folder = Folder::with(&format!("{LINEAR}{FORM}{TITLE_BLOCK}templates = 'own'"));
    folder.write("own/report.html", "{% extends 'builtin/report.html' %}{% block header %}<h1>Ours</h1>{% endblock %}");
    folder.command(&["run", "study.toml"]).prints(0, &[]);
    let html = folder.read("reports/study/report.html");
    assert!(html.contains("<h1>Ours</h1>") && html.contains("<dt>Revision</dt><dd>2</dd>"));
}

#[test]
fn junit_gives_its_reasons_as_text_too() {
    let folder = project();
    folder.command(&["run", "studies", "--junit=junit.xml"]).prints(0, &[]);
    let xml = folder.read("junit.xml");
    let element = xml.split_once("<failure message=\"").unwrap().1.split_once("</failure>").unwrap().0;
    let (message, text) = element.split_once("\">").unwrap();
    assert!(message == text && text.starts_with("missed: Pf = 2.77e-3"), "{xml}");
}
