//! Whatever befalls a run, its folder holds the old report or the new one, whole.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::harness::*;

type Report = Vec<(String, String)>;
const BINARY: &str = env!("CARGO_BIN_EXE_betaline");

/// A folder that holds the report of the analysis `old`, with that report and the one of `new`.
fn two_reports() -> (Folder, [Report; 2]) {
    let folder = Folder::with(&format!("{LINEAR}analyses.old.method = 'form'\nanalyses.new.method = 'sorm'"));
    let [new, old] =
        ["--only=new", "--only=old"].map(|only| (folder.run(&[only]).results(), folder.report("reports/study")).1);
    folder.write("reports/study/mine.txt", "notes");
    (folder, [old, new])
}

fn files_below(path: &std::path::Path) -> usize {
    path.read_dir().map_or(1, |entries| entries.map(|entry| files_below(&entry.unwrap().path())).sum())
}

#[track_caller]
fn holds_one_of(folder: &Folder, reports: &[Report]) {
    let found = folder.report("reports/study");
    assert!(reports.contains(&found) && folder.read("reports/study/mine.txt") == "notes");
    assert_eq!(files_below(&folder.path("reports/study")), found.len() + 2);
}

#[test]
fn a_kill_or_ctrl_c_at_any_moment() {
    let (folder, reports) = two_reports();
    let started = std::time::Instant::now();
    folder.run(&["--only=old"]).prints(0, &[]);
    let length = started.elapsed();
    for step in 0..120 {
        let mut running = folder.start(&["run", "study.toml", ["--only=new", "--only=old"][step as usize % 2]]);
        std::thread::sleep(length * step / 100);
        if step % 3 == 0 {
            running.interrupt();
        }
        drop(running);
        holds_one_of(&folder, &reports);
    }
    folder.run(&[]).results();
    assert_eq!(folder.path("reports").read_dir().unwrap().count(), 1, "the next run clears what was left");
}

#[test]
fn runs_into_one_folder() {
    let (folder, reports) = two_reports();
    for _ in 0..10 {
        let running: Vec<_> = ["--only=new", "--only=old"]
            .repeat(3)
            .into_iter()
            .map(|only| folder.start(&["run", "study.toml", only]))
            .collect();
        for mut one in running {
            assert!(one.0.wait().unwrap().success());
        }
        holds_one_of(&folder, &reports);
    }
}

#[test]
fn a_disk_that_fills() {
    let (folder, reports) = two_reports();
    // A limit on the size of files makes a write fail midway, as a full disk does.
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" run study.toml --only=new";
    let output = Command::new("sh").args(["-c", script, BINARY]).current_dir(folder.path("")).output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("free some space"));
    holds_one_of(&folder, &reports[..1]);
    assert_eq!(folder.path("reports").read_dir().unwrap().count(), 1);
}

#[test]
fn a_read_only_folder() {
    let (folder, reports) = two_reports();
    let allow =
        |name: &str, mode| std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    let mut command = Command::new(BINARY);
    if rustix::process::geteuid().is_root() {
        // Root writes anywhere, so another user runs a copy that it can reach.
        assert!(Command::new("cp").arg(BINARY).arg(folder.path("betaline")).status().unwrap().success());
        command = Command::new(folder.path("betaline"));
        command.uid(65534);
    }
    for name in ["", "reports"] {
        allow(name, 0o555);
    }
    let output = command.args(["run", "study.toml", "--only=new"]).current_dir(folder.path("")).output().unwrap();
    for name in ["", "reports"] {
        allow(name, 0o755);
    }
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("permissions"));
    holds_one_of(&folder, &reports[..1]);
}

#[test]
fn a_closed_pipe() {
    let (folder, reports) = two_reports();
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    for flags in [
        &["run", "study.toml", "--only=new", "--json"][..],
        &["schema"],
        &["new"],
        &["verify", "study.toml", "--only=new"],
    ] {
        let status =
            Command::new(BINARY).args(flags).current_dir(folder.path("")).stdout(closed()).stderr(closed()).status();
        assert_eq!(status.unwrap().code(), Some(0));
    }
    holds_one_of(&folder, &reports[1..]);
}

#[test]
fn no_link_or_dots_lead_outside_the_root_or_tell_what_is_there() {
    let outside = Folder::with("");
    outside.write("secret.csv", "a\n1").write("own/report.md", "");
    let program = |key: &str| format!("systems.s = {{ kind = 'command', command = ['true'], outputs = ['y'], {key} }}");
    for way in [
        "link".into(),
        format!("../{}", outside.path("").file_name().unwrap().display()),
        outside.path("").display().to_string(),
    ] {
        for line in [
            format!("data.d.file = '{way}/secret.csv'"),
            format!("data.d.file = '{way}/secrets.csv'"),
            format!("extends = '{way}/study.toml'"),
            format!("report.templates = '{way}/own'"),
            program(&format!("files = ['{way}/secret.csv']")),
            program(&format!("templates.deck = '{way}/secret.csv'")),
        ] {
            let folder = Folder::with(&line);
            symlink(outside.path(""), folder.path("link")).unwrap();
            folder.command(&["check", "study.toml"]).says(2, &["outside the study's root"]);
        }
    }
}
