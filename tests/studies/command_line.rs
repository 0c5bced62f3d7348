use crate::harness::*;

fn linear() -> Folder {
    Folder::with(&format!(
        "{LINEAR}analyses.form.method = 'form'\nanalyses.mc = {{ method = 'monte_carlo', samples = 1e4 }}"
    ))
}

#[test]
fn the_committed_schemas_are_those_of_the_types() {
    for (arguments, file) in [
        (&["schema"][..], "schemas/scenario.schema.json"),
        (&["schema", "--results"], "schemas/results.schema.json"),
        (&["schema", "--markdown"], "docs/reference.md"),
    ] {
        let committed = std::fs::read_to_string(project(file)).unwrap();
        let is_current = linear().command(arguments).stdout == committed.replace("\r\n", "\n");
        assert!(is_current, "write it again with `betaline {}`", arguments.join(" "));
    }
}

#[test]
fn flags_change_the_parameters_the_seed_and_the_analyses() {
    let folder = linear();
    let results = folder.run(&["--set", "mu=23", "--only", "form", "--seed", "18446744073709551615"]).results();
    close(&g(&results, "form")["beta"], 13f64.sqrt(), 1e-9);
    assert!(results["analyses"].get("mc").is_none() && results["seed"] == u64::MAX);
    folder.run(&["--set", "mo=1", "--set", "mu=1,5", "--only", "from"]).says(2, &["`mu`", "decimal point", "`form`"]);
}

#[test]
fn strict_turns_a_missed_or_undecided_target_into_exit_1() {
    let folder = linear();
    assert_eq!(folder.run(&["--strict"]).code, 1);
    assert_eq!(folder.run(&["--strict", "--set", "mu=30"]).code, 1);
    assert_eq!(folder.run(&["--strict", "--set", "mu=30", "--only", "form"]).code, 0);
}

#[test]
fn check_writes_nothing_and_quiet_prints_nothing() {
    let folder = linear();
    assert_eq!(folder.command(&["check", "."]).code, 0);
    assert!(!folder.path("reports").exists());
    let quiet = folder.command(&["run", ".", "--quiet"]);
    assert_eq!((quiet.code, quiet.stdout + &quiet.stderr), (0, String::new()));
}

#[test]
fn a_folder_runs_its_studies_and_passes_over_bases_and_foreign_files() {
    let folder = Folder::with(LINEAR);
    folder.write("Cargo.toml", "[package]\nname = 'x'");
    folder.write("sub/child.toml", "extends = '../study.toml'\nvariables.S.std = 1.5\nanalyses.form.method = 'form'");
    folder.command(&["run", "."]).says(2, &["outside the study's root", "--root"]);
    let results = folder.command(&["run", ".", "--root", ".", "--json"]).results();
    close(&g(&results, "form")["beta"], 4.0, 1e-9);
    assert_eq!(results["inputs"][1]["path"], "../study.toml");
    folder.write("child.toml", folder.read("sub/child.toml").replace("../", ""));
    folder.command(&["run", ".", "--root", "."]).says(2, &["same report"]);
}

#[test]
fn extends_replaces_whole_entries_and_reads_data_beside_the_file_that_names_it() {
    let folder = Folder::with("extends = 'base/base.toml'\nvariables.x = { law = 'uniform', lower = 0, upper = 8 }");
    folder.write("base/d.csv", "a\n1\n2\n").write(
        "base/base.toml",
        "data.d.file = 'd.csv'\nvariables.x = { law = 'normal', mean = 1, std = 1 }\nquantities.y = 'x + sum(d.a)'\nanalyses.e.method = 'evaluate'",
    );
    assert_eq!(first_run(&folder.run(&[]).results(), "e")["values"]["y"], 7.0);
    folder.write("base/base.toml", "extends = '../study.toml'").run(&[]).says(2, &["extends itself"]);
}

#[test]
fn cases_combine_with_a_sweep_whose_ends_are_included() {
    let results = run(r#"
        parameters = { a = 0, b = 0 }
        quantities.y = "a + b"
        [analyses.e]
        method = "evaluate"
        cases = [{ label = "low", b = 1 }, { label = "high", b = 2 }]
        sweep.a = { from = 0, to = 0.35, step = 0.1 }"#);
    let runs = results["analyses"]["e"]["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 10);
    assert_eq!(runs[8]["at"], serde_json::json!({ "label": "high", "b": 2.0, "a": 0.3 }));
    assert_eq!(runs[9]["values"]["y"], 2.35);
}
