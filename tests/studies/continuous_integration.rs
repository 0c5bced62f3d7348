use crate::harness::*;

const ANALYSES: &str = "analyses.form.method = 'form'\nanalyses.mc = { method = 'monte_carlo', samples = 1e5 }\n";

fn written() -> Folder {
    let folder = Folder::with(&format!("{LINEAR}{ANALYSES}"));
    folder.run(&[]).results();
    folder
}

fn edit(folder: &Folder, name: &str, change: impl Fn(String) -> String) {
    let before = folder.read(name);
    let after = change(folder.read(name));
    assert!(before != after, "{name}");
    folder.write(name, after);
}

#[test]
fn verify_passes_over_line_ends_the_version_and_rounding() {
    let folder = written();
    for name in ["results.json", "report.md", "report.html"] {
        edit(&folder, &format!("reports/study/{name}"), |text| {
            text.replace(env!("CARGO_PKG_VERSION"), "0.0.7").replace('\n', "\r\n")
        });
    }
    edit(&folder, "study.toml", |text| text.replace('\n', "\r\n"));
    for name in ["results.json", "tables/form.csv"] {
        edit(&folder, &format!("reports/study/{name}"), |text| text.replace("2.77350098112", "2.77350098172"));
    }
    folder.command(&["verify", "study.toml"]).prints(0, &["up to date"]);
    edit(&folder, "reports/study/results.json", |text| text.replace("2.77350098", "2.77350099"));
    folder.command(&["verify", "study.toml"]).prints(1, &["limit_states/g/beta was 2.77350099"]);
}

#[test]
fn verify_names_what_changed_and_writes_nothing() {
    let folder = written();
    edit(&folder, "reports/study/report.html", |text| text.replace(">missed<", ">met<"));
    std::fs::remove_file(folder.path("reports/study/tables/mc.csv")).unwrap();
    folder.command(&["verify", "study.toml"]).prints(1, &["report.html: line", "tables/mc.csv is missing"]);
    let before = folder.read("reports/study/results.json");
    edit(&folder, "study.toml", |text| text.replace("std = 3", "std = 4"));
    folder.command(&["verify", "study.toml"]).prints(1, &["inputs[study.toml]: the file has changed", "/pf was"]);
    folder.command(&["verify", "study.toml", "--out", "none"]).prints(1, &["there is no report"]);
    assert!(folder.read("reports/study/results.json") == before && !folder.path("none").exists());
}

#[test]
fn diff_tells_a_real_change_from_sampling_error() {
    let folder = written();
    folder.command(&["diff", "reports/study", "reports/study/results.json"]).prints(0, &["No result has changed"]);
    folder.run(&["--seed=5", "--out=seed"]).results();
    folder
        .command(&["diff", "reports/study", "seed/study"])
        .prints(1, &["| `mc` |", "| within sampling error |", "the seed"]);
    folder.command(&["diff", "reports/study", "seed/study", "--ignore-sampling-error"]).prints(0, &[]);
    folder.run(&["--set=mu=22", "--out=set"]).results();
    folder
        .command(&["diff", "reports/study", "set/study", "--ignore-sampling-error"])
        .prints(1, &["**real change**", "standard errors"]);
    folder.run(&["--only=mc", "--out=fewer"]).results();
    folder.command(&["diff", "reports/study", "fewer/study"]).prints(1, &["removed"]);
    folder.command(&["diff", "reports/study", "study.toml"]).says(2, &["study.toml", "not a betaline results file"]);
}

#[test]
fn diff_sees_a_change_of_spread_beside_a_new_seed() {
    let folder = Folder::with(&format!(
        "parameters.spread = 1\n{}quantities.y = 'spread * x'
        analyses.mc = {{ method = 'monte_carlo', samples = 1e4, outputs = ['y'] }}",
        normals("x")
    ));
    folder.run(&[]).results();
    folder.run(&["--seed=5", "--set=spread=10", "--out=wider"]).results();
    folder.command(&["diff", "reports/study", "wider/study", "--ignore-sampling-error"]).prints(1, &["std of"]);
}

#[test]
fn diff_allows_for_the_scatter_of_indices_in_a_heavy_tail() {
    let folder = Folder::with(&format!(
        "{}quantities.y = 'exp(1.4 * x + 0.6 * z)'\nanalyses.a = {{ method = 'sobol_indices', outputs = ['y'] }}",
        normals("x z")
    ));
    assert!(has_warning(first_run(&folder.run(&[]).results(), "a"), "heavy_tail"));
    folder.run(&["--seed=5", "--out=seed"]).results();
    folder.command(&["diff", "reports/study", "seed/study", "--ignore-sampling-error"]).prints(0, &[]);
}

#[test]
fn verify_says_when_another_version_wrote_what_differs() {
    let folder = written();
    edit(&folder, "reports/study/results.json", |text| {
        text.replace(env!("CARGO_PKG_VERSION"), "0.0.7").replace("2.77350098", "2.77")
    });
    folder.command(&["verify", "study.toml"]).prints(1, &["another version wrote this report", "0.0.7"]);
}

#[test]
fn junit_has_one_test_for_each_target() {
    let cases = "cases = [{ label = '<a & \"b\">', mu = 30 }, { label = 'weak', mu = 12 }]";
    let folder =
        Folder::with(&format!("{LINEAR}limit_states.free.g = 'R'\nanalyses.a = {{ method = 'form', {cases} }}"));
    folder.run(&["--junit", "out/junit.xml"]).results();
    let xml = folder.read("out/junit.xml");
    assert!(
        xml.contains(r#"tests="2" failures="1" errors="0""#) && xml.contains("&lt;a &amp; &quot;b&quot;&gt;"),
        "{xml}"
    );
}

#[test]
fn a_folder_gets_an_index_and_loses_only_its_own_stale_files() {
    let folder = Folder::with("");
    for name in ["a/one", "a/two", "b/other"] {
        folder.write(&format!("{name}.toml"), format!("format = 1\n{LINEAR}{ANALYSES}"));
    }
    for studies in ["b", "a"] {
        folder.command(&["run", studies]).prints(0, &["index.html"]);
    }
    assert!(
        folder.read("reports/index.md").contains("(two/report.md)")
            && folder.read("reports/index.html").contains("one/report.html")
    );
    folder.command(&["verify", "a"]).prints(0, &[]);
    folder.write("reports/two/notes.txt", "mine");
    for name in ["a/two.toml", "b/other.toml"] {
        std::fs::remove_file(folder.path(name)).unwrap();
    }
    folder.command(&["verify", "a"]).prints(1, &["the scenario of two is gone"]);
    folder.write("reports/index.html", "mine").command(&["run", "a"]).says(0, &["left as it is"]);
    assert_eq!(folder.path("reports/two").read_dir().unwrap().count(), 1);
    assert!(folder.read("reports/index.html") == "mine" && folder.path("reports/other/report.md").exists());
}

#[test]
fn every_example_is_written_with_all_that_it_needs() {
    let folder = Folder::with("");
    let listing = folder.command(&["new"]).stdout;
    let mut names: Vec<String> =
        listing.lines().map(|line| format!("{}.toml", line.split(' ').next().unwrap())).collect();
    let files = ["scenarios", "examples"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(project(folder)).unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut shipped: Vec<String> = files.filter(|name| name.ends_with(".toml")).collect();
    for list in [&mut names, &mut shipped] {
        list.sort();
    }
    assert_eq!(names, shipped);
    for name in names.iter().map(|name| name.trim_end_matches(".toml")) {
        folder.command(&["new", name, name]).prints(0, &["next: betaline run"]);
        folder.command(&["check", name]).prints(0, &["valid"]);
        assert!(folder.read(&format!("{name}/{name}.toml")).starts_with("#:schema ./scenario.schema.json"));
    }
    folder.write("tie-rod.toml", "mine").command(&["new", "tie-rod"]).says(2, &["already exists"]);
    assert!(folder.read("tie-rod.toml") == "mine" && !folder.path("scenario.schema.json").exists());
    folder.command(&["new", "tierod"]).says(2, &["did you mean `tie-rod`"]);
    folder.command(&["completions", "bash"]).prints(0, &["--junit"]);
}

#[test]
fn watch_runs_again_after_a_mistake_and_its_repair() {
    let scenario = "data.d.file = 'd.csv'\nquantities.y = 'sum(d.a)'\nanalyses.e.method = 'evaluate'";
    let folder = Folder::with(scenario);
    let _child = folder.start(&["run", "study.toml", "--watch"]);
    wait_until(|| folder.read("stderr.txt").contains("watching"));
    for total in ["41", "1729"] {
        folder.write("d.csv", format!("a\n{total}\n"));
        wait_until(|| {
            std::fs::read_to_string(folder.path("reports/study/tables/e.csv")).is_ok_and(|text| text.contains(total))
        });
    }
    assert!(folder.read("stderr.txt").contains("there is no file"));
}
