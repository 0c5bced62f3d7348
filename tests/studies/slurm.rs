//! Against a real Slurm of one node, which `tests/slurm/with-cluster` starts round these tests.

use crate::external::{PATTERN, coupled, printing};
use crate::harness::*;

fn slurm(words: &[&str]) -> String {
    assert!(std::env::var_os("BETALINE_TEST_CLUSTER").is_some(), "run this through tests/slurm/with-cluster");
    String::from_utf8(std::process::Command::new(words[0]).args(&words[1..]).output().unwrap().stdout).unwrap()
}

fn tasks(name: &str, states: &str) -> Vec<String> {
    slurm(&["squeue", "--noheader", "--array", "--format=%i", "--name", name, "--states", states])
        .lines()
        .map(String::from)
        .collect()
}

/// Its calls wait until there is a file `go`.
fn gated() -> Folder {
    let script = format!("until [ -e ../../../go ]; do sleep 0.05; done\n{}", printing("%.17g", "r - 1.6 * s"));
    coupled(
        &script,
        PATTERN,
        "analyses.a = { method = 'monte_carlo', samples = 50, outputs = ['solver.y'] }\nanalyses.b.method = 'form'",
    )
}

#[test]
#[ignore = "needs Slurm: see tests/slurm/with-cluster"]
fn a_cancelled_task_is_submitted_again_and_the_bytes_are_those_of_one_run() {
    let folder = gated();
    tasks("lost", "all");
    // More shards than the test cluster's arrays hold.
    let mut running = folder.start(&[
        "run",
        "study.toml",
        "--allow-commands",
        "--on=slurm",
        "--shards=5",
        "--sbatch=--job-name=lost",
    ]);
    wait_until(|| !folder.read("calls.log").is_empty() && !tasks("lost", "RUNNING").is_empty());
    slurm(&["scancel", &tasks("lost", "RUNNING")[0]]);
    wait_until(|| folder.read("stderr.txt").contains("submitting it again"));
    folder.write("go", "");
    assert_eq!(running.0.wait().unwrap().code(), Some(0), "{}", folder.read("stderr.txt"));
    folder.run(&["--allow-commands", "--out=single"]).results();
    assert!(folder.report("reports/study") == folder.report("single/study"));
}

#[test]
#[ignore = "needs Slurm: see tests/slurm/with-cluster"]
fn ctrl_c_cancels_the_jobs_and_a_refusal_is_passed_on() {
    let folder = gated();
    let flags = ["run", "study.toml", "--allow-commands", "--on=slurm", "--shards=3"];
    tasks("stopped", "all");
    let mut running = folder.start(&[&flags[..], &["--sbatch=--job-name=stopped"]].concat());
    wait_until(|| !folder.read("calls.log").is_empty());
    assert_eq!(running.interrupt(), Some(130));
    wait_until(|| tasks("stopped", "PENDING,RUNNING,COMPLETING").is_empty());
    folder.command(&[&flags[..], &["--sbatch=--partition=none"]].concat()).says(2, &["sbatch refused", "partition"]);
}

#[test]
#[ignore = "needs Slurm: see tests/slurm/with-cluster"]
fn srun_takes_each_call_of_form_to_the_cluster() {
    tasks("call", "all");
    let folder = coupled(
        &format!("test -n \"$SLURM_JOB_ID\" || exit 1\n{}", printing("%.17g", "r - s")),
        PATTERN,
        "analyses.a.method = 'form'",
    );
    let results = folder.run(&["--allow-commands", "--launcher=srun", "--srun=--job-name=call"]).results();
    close(&g(&results, "a")["beta"], 10.0 / 13f64.sqrt(), 1e-9);
    assert_eq!(g(&results, "a")["calls"], tasks("call", "all").len());
}
