use crate::harness::*;

const ALLOW: &str = "--allow-commands";
const VARIABLES: &str = "parameters.k = 1
variables.R = { law = 'normal', mean = 20, std = 2 }
variables.S = { law = 'normal', mean = 10, std = 3 }
limit_states.g.g = 'solver.y'\n";

/// A study whose solver is a shell script, with `r`, `s` and `k` set. Each call adds a line to `calls.log`.
pub fn coupled(script: &str, keys: &str, analyses: &str) -> Folder {
    let folder = Folder::with(&format!(
        "{VARIABLES}{analyses}\n[systems.solver]\nkind = 'command'\ncommand = ['./solver.sh']\nfiles = ['solver.sh']
        inputs = {{ r = 'R', s = 'S', k = 'k' }}\ntemplates = {{ deck = 'deck.j2' }}\n{keys}"
    ));
    let log = folder.path("calls.log").display().to_string();
    folder.write("deck.j2", "r={{ r }} s={{ s }} k={{ k }}\n").write("calls.log", "");
    folder.write("solver.sh", format!("#!/bin/sh\n. ./deck\ncat deck >> '{log}'\n{script}\n"));
    folder
}

pub fn printing(format: &str, formula: &str) -> String {
    format!("awk -v r=$r -v s=$s -v k=$k 'BEGIN {{ printf \"y = {format}\\n\", {formula} }}'")
}

pub const PATTERN: &str = "outputs.y.pattern = 'y = (\\S+)'\n";

fn calls(folder: &Folder) -> usize {
    folder.read("calls.log").lines().count()
}

#[test]
fn nothing_starts_without_permission_or_through_a_shell() {
    let folder = coupled("", PATTERN, "analyses.e.method = 'evaluate'");
    folder.command(&["check", "study.toml"]).prints(0, &["valid"]);
    for verb in ["run", "verify"] {
        folder.command(&[verb, "study.toml"]).says(2, &[ALLOW, "./solver.sh"]);
    }
    assert!(calls(&folder) == 0 && !folder.path("reports").exists());
    assert!(betaline::Scenario::load(folder.path("study.toml"), &Default::default()).is_err());
    let echo = |words: &str| {
        Folder::with(&format!(
            "analyses.e.method = 'evaluate'\nsystems.s = {{ kind = 'command', command = {words}, outputs.y.pattern = '[$][(]echo (\\d)[)]' }}"
        ))
    };
    assert_eq!(first_run(&echo("['echo', '$(echo 7)']").run(&[ALLOW]).results(), "e")["values"]["s.y"], 7.0);
    echo("['echo 7']").run(&[ALLOW]).says(2, &["no program `echo 7`", "no shell"]);
}

#[test]
fn form_needs_few_calls_and_gives_the_closed_form_with_its_sensitivities() {
    let folder = coupled(
        &format!("{} | tr E D", printing("%.15E", "k * r - s")),
        PATTERN,
        "analyses.a.method = 'form'\nanalyses.b.method = 'fosm'",
    );
    let results = folder.run(&[ALLOW, "--only=a"]).results();
    let found = g(&results, "a");
    close(&found["beta"], 10.0 / 13f64.sqrt(), 1e-9);
    close(&found["importance"]["R"], 4.0 / 13.0, 1e-9);
    close(&found["sensitivities"]["R.mean"], 1.0 / 13f64.sqrt(), 1e-6);
    close(&found["sensitivities"]["k"], number(&found["design_point"]["R"]) / 13f64.sqrt(), 1e-6);
    assert!(calls(&folder) <= 10 && found["calls"] == calls(&folder), "{}", folder.read("calls.log"));
    close(&g(&folder.run(&[ALLOW]).results(), "b")["std"], 13f64.sqrt(), 1e-9);
}

#[test]
fn coarse_printing_lengthens_the_step_or_gives_no_result() {
    let analyses = "limit_states.exact.g = 'R^2 / 20 - S'\nanalyses.a.method = 'form'\nanalyses.b.method = 'sorm'";
    for (format, tolerance) in [("%.6g", 1e-4), ("%.3f", 1e-3), ("%.1f", 0.02)] {
        let results = coupled(&printing(format, "r * r / 20 - s"), PATTERN, analyses).run(&[ALLOW]).results();
        for analysis in ["a", "b"] {
            close(
                &g(&results, analysis)["beta"],
                number(&first_run(&results, analysis)["limit_states"]["exact"]["beta"]),
                3.0 * tolerance,
            );
        }
    }
    coupled(&printing("%.0e", "r - s"), PATTERN, "analyses.a.method = 'form'")
        .run(&[ALLOW])
        .says(3, &["too few digits"]);
}

#[test]
fn json_goes_in_and_out_with_vectors() {
    let folder = Folder::with(
        "parameters.v = [1, 2.5e-9]\nanalyses.e.method = 'evaluate'\n[systems.cp]\nkind = 'command'
        command = ['cp', 'inputs.json', 'outputs.json']\ninputs = { unit = 'v * 2', b = 3 }\noutputs = { unit.size = 2, b = {} }",
    );
    assert_eq!(
        first_run(&folder.run(&[ALLOW]).results(), "e")["values"],
        serde_json::json!({ "cp.unit": [2.0, 5e-9], "cp.b": 3.0 })
    );
}

#[test]
fn a_killed_run_resumes_and_a_damaged_or_outdated_entry_is_recomputed() {
    let analyses = "limit_states.exact.g = 'R - 1.6 * S'\nanalyses.a = { method = 'monte_carlo', samples = 60 }";
    let folder = coupled(&format!("sleep 0.01\n{}", printing("%.17g", "r - 1.6 * s")), PATTERN, analyses);
    let running = folder.start(&["run", "study.toml", ALLOW, "--threads=1"]);
    wait_until(|| calls(&folder) >= 10);
    drop(running);
    let outcome = folder.run(&[ALLOW, "--threads=4"]);
    let results = outcome.results();
    let made = calls(&folder);
    assert_eq!(g(&results, "a"), &first_run(&results, "a")["limit_states"]["exact"]);
    assert!(made <= 61, "{made}");
    let first = |path: std::path::PathBuf| path.read_dir().unwrap().next().unwrap().unwrap().path();
    let entry = first(first(folder.path("reports/.betaline-cache/calls")));
    std::fs::write(&entry, std::fs::read_to_string(&entry).unwrap().replacen('.', ".9", 1)).unwrap();
    assert!(folder.run(&[ALLOW]).stdout == outcome.stdout && calls(&folder) == made + 1);
    folder.write("solver.sh", folder.read("solver.sh") + "# edited\n").run(&[ALLOW, "--threads=8"]).results();
    folder.command(&["verify", "study.toml", ALLOW, "--threads=8"]).prints(0, &["up to date"]);
    assert_eq!(calls(&folder), made + 121);
}

#[test]
fn a_failed_call_is_undefined_and_its_folder_is_kept_and_named() {
    let script = format!("case $s in 1[2-9].*) echo 'mesh is tangled' >&2; exit 7;; esac\n{}", printing("%g", "r - s"));
    let analyses = "analyses.a = { method = 'monte_carlo', samples = 5000 }\nanalyses.b = { method = 'monte_carlo', samples = 40, on_undefined = 'fail' }";
    let folder = coupled(&script, &format!("{PATTERN}retries = 1"), analyses);
    let outcome = folder.run(&[ALLOW]);
    outcome.says(3, &["exit code 7", "mesh is tangled", "failed/solver-"]);
    let kept = outcome.stderr.lines().find_map(|line| line.split_once("its folder is /")).unwrap().1;
    assert!(std::fs::read_to_string(format!("/{kept}/stderr.txt")).unwrap().contains("tangled"));
    assert!(!outcome.stdout.contains(&folder.path("").display().to_string()));
    let undefined = g(&outcome.results_with(3), "b")["undefined"].as_u64().unwrap() as usize;
    assert!(undefined > 0 && calls(&folder) == 40 + undefined);
    for (script, words) in [
        ("echo y = 1; echo y = 2", "2 values"),
        ("echo 'y = *****'", "not a finite number"),
        ("true", "matches the pattern"),
    ] {
        coupled(script, PATTERN, "analyses.e.method = 'evaluate'").run(&[ALLOW]).says(3, &[words]);
    }
}

#[test]
fn a_timeout_or_ctrl_c_ends_the_whole_process_group() {
    let script = "trap '' TERM\nsleep 600 &\necho $! > ../../../child.pid\nwait";
    let is_gone = |folder: &Folder| {
        let state = std::process::Command::new("ps")
            .args(["-o", "stat=", "-p", folder.read("child.pid").trim()])
            .output()
            .unwrap()
            .stdout;
        state.is_empty() || state.trim_ascii().starts_with(b"Z")
    };
    let folder = coupled(script, &format!("{PATTERN}timeout = 0.5"), "analyses.e.method = 'evaluate'");
    folder.run(&[ALLOW]).says(3, &["timeout of 0.5 s"]);
    wait_until(|| is_gone(&folder));
    let folder = coupled(script, PATTERN, "analyses.e.method = 'evaluate'");
    let mut running = folder.write("child.pid", "").start(&["run", "study.toml", ALLOW]);
    wait_until(|| folder.read("child.pid").ends_with('\n'));
    assert_eq!(running.interrupt(), Some(130));
    wait_until(|| is_gone(&folder));
    assert!(!folder.path("reports/study").exists());
}

#[test]
fn mistakes_in_the_coupling_are_found_before_any_call() {
    let analyses = "analyses.e.method = 'evaluate'";
    coupled("", PATTERN, analyses).write("deck.j2", "a\n{{ q }}").run(&[ALLOW]).says(2, &["deck.j2:2", "no input `q`"]);
    coupled("", "outputs.y.pattern = 'y = ('", analyses).run(&[ALLOW]).says(2, &["not a valid pattern"]);
    coupled("", "outputs.y.file = '../y.json'", analyses).run(&[ALLOW]).says(2, &["not inside the call's folder"]);
}

#[test]
#[ignore = "needs CalculiX's ccx on the path"]
fn the_calculix_beam_has_the_beta_of_beam_theory() {
    let folder = Folder::with("");
    folder.command(&["new", "calculix-beam"]).prints(0, &[ALLOW]);
    let results = folder.command(&["run", "calculix-beam.toml", ALLOW, "--json"]).results();
    let load = libm::log(1.04);
    let modulus = libm::log(1.0025);
    let beta = (libm::log(20.0 * 3.0 * 210e3 * 6.25e6 / 12.0 / (400.0 * 8e9)) + 0.5 * (load - modulus))
        / (load + modulus).sqrt();
    let found = &first_run(&results, "form")["limit_states"];
    close(&found["theory"]["beta"], beta, 1e-9);
    close(&found["calculix"]["beta"], beta, 0.01);
}
