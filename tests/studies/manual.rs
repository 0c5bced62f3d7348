use serde_json::Value;

use crate::harness::*;

#[test]
fn every_scenario_in_the_manual_runs() {
    let pages = std::fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.filter(|page| page.is_file()).chain([project("README.md").into()]) {
        let folder = Folder::with("");
        let mut scenario = String::new();
        // What the pages read, as `betaline new` leaves it.
        folder.command(&["new", "pipe-breaks"]).prints(0, &[]);
        folder.command(&["new", "flood-record"]).prints(0, &[]);
        folder.command(&["templates"]).prints(0, &[]);
        let text = std::fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        for block in text.split("```toml\n").skip(1).map(|block| block.split("```").next().unwrap()) {
            // A block that does not open a file goes on from the one before.
            scenario = if block.contains("format = 1") { block.into() } else { scenario + block };
            let runs = scenario.contains("[analyses") && (cfg!(unix) || !scenario.contains("kind = \"command\""));
            let command: &[&str] =
                if runs { &["run", "study.toml", "--allow-commands"] } else { &["check", "study.toml"] };
            let outcome = folder.write("study.toml", &scenario).command(command);
            assert_eq!(outcome.code, 0, "{}: {}", page.display(), outcome.stderr);
            count += 1;
        }
    }
    assert!(count >= 8);
}

#[test]
fn the_tutorials_study_passes_its_own_ci_job() {
    let page = include_str!("../../docs/tutorial.md").replace("\r\n", "\n");
    let scenario: String = page.split("```toml\n").skip(1).map(|block| block.split("```").next().unwrap()).collect();
    let folder = Folder::with("");
    folder.write("studies/tank.toml", scenario).command(&["run", "studies"]).says(0, &[]);
    let jobs: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix(' ')?.split_once(" betaline ")).map(|(_, job)| job).collect();
    assert_eq!(jobs.len(), 2);
    for job in jobs {
        assert!(job.contains("--deny-warnings"));
        folder.command(&job.split(' ').collect::<Vec<_>>()).says(0, &[]);
    }
}

#[test]
fn the_gallery_shows_every_shipped_study() {
    let page = include_str!("../../docs/gallery.md");
    let files = std::fs::read_dir(project("scenarios")).unwrap().map(|entry| entry.unwrap().file_name());
    let studies: Vec<String> =
        files.map(|name| name.into_string().unwrap()).filter(|name| name.ends_with(".toml")).collect();
    for study in &studies {
        assert!(page.contains(&format!("(../scenarios/{study})")), "{study}");
    }
    let images = page.lines().filter(|line| line.starts_with("!["));
    let figures: Vec<&str> = images.map(|line| line.rsplit('(').next().unwrap().trim_end_matches(')')).collect();
    assert_eq!(figures.len(), studies.len());
    for figure in figures {
        assert!(std::fs::exists(project(&format!("docs/{figure}"))).unwrap(), "{figure}");
    }
}

#[test]
fn the_reference_gives_shared_keys_once_and_links_to_them() {
    let page = Folder::with("").command(&["schema", "--markdown"]).stdout;
    for key in ["limit_states", "find.between", "return_periods"] {
        let methods = page.split("\n## Methods").nth(1).unwrap();
        assert_eq!(methods.matches(&format!("\n| `{key}`")).count(), 1, "{key}");
    }
    let subset = page.split("\n### ").find(|section| section.starts_with("`subset`")).unwrap();
    assert!(subset.contains("`find`") && subset.contains("| `level_probability`"), "{subset}");
    let anchor = subset.split("](#").nth(1).unwrap().split(')').next().unwrap();
    let headings = page.lines().filter_map(|line| line.strip_prefix("### "));
    assert!(headings.map(|title| title.to_lowercase().replace('`', "").replace(' ', "-")).any(|found| found == anchor));
}

#[test]
fn every_key_of_the_schema_has_a_description() {
    fn undescribed(schema: &Value, found: &mut Vec<String>) {
        let keys = schema["properties"].as_object().into_iter().flatten();
        found.extend(
            keys.filter(|(_, key)| key["description"].as_str().is_none_or(str::is_empty)).map(|(name, _)| name.clone()),
        );
        let children = schema
            .as_object()
            .into_iter()
            .flat_map(|object| object.values())
            .chain(schema.as_array().into_iter().flatten());
        for child in children {
            undescribed(child, found);
        }
    }
    let mut found = Vec::new();
    undescribed(&serde_json::from_str(include_str!("../../schemas/scenario.schema.json")).unwrap(), &mut found);
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn every_function_of_the_reference_can_be_called() {
    let page =
        include_str!("../../docs/reference.md").split("## Functions").nth(1).unwrap().split("\n## ").next().unwrap();
    let calls: Vec<String> =
        page.lines().filter_map(|line| line.split('`').nth(1)).map(|call| call.replace("...", "b")).collect();
    let quantities: String = calls
        .iter()
        .enumerate()
        .map(|(i, call)| format!("q{i} = \"{}\"\n", call.replace("equation", "y - x")))
        .collect();
    let results = run(&format!(
        "parameters = {{ x = 0.5, y = 1, a = 1, b = 2, condition = 1, lower = 0, upper = 1, v = [1, 2], xs = [0, 1], ys = [3, 4] }}
        analyses.e.method = 'evaluate'\n[quantities]\n{quantities}"
    ));
    assert!(calls.len() > 40 && first_run(&results, "e")["warnings"] == serde_json::json!([]));
}

#[test]
#[ignore = "needs Taplo on the path"]
fn taplo_accepts_every_scenario_and_refuses_a_misspelt_key() {
    let folder = Folder::with("");
    let lint = |name: &str| {
        std::process::Command::new("taplo").current_dir(folder.path("")).args(["lint", name]).output().unwrap()
    };
    for name in folder.command(&["new"]).stdout.lines().map(|line| line.split(' ').next().unwrap()) {
        folder.command(&["new", name]).prints(0, &[]);
    }
    let all = lint("**/*.toml");
    assert!(all.status.success(), "{}", String::from_utf8_lossy(&all.stderr));
    folder.write("wrong.toml", folder.read("tie-rod.toml").replace("cov =", "cv ="));
    assert!(!lint("wrong.toml").status.success());
}
