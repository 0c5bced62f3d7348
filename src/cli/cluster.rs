//! Slurm's commands, and the job arrays that have been submitted with them.

use std::collections::HashMap;
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::console;
use crate::diagnostic::{Fault, fault};
use crate::message::message;
use crate::systems::command::find_on_path;

/// A job array's number, and the option that names its cluster, if sbatch gave one.
type Array = (String, Option<String>);

static SUBMITTED: Mutex<Vec<Array>> = Mutex::new(Vec::new());

pub fn submitted() -> MutexGuard<'static, Vec<Array>> {
    SUBMITTED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn check_installed(program: &str) -> Result<(), Fault> {
    match find_on_path(program) {
        Some(_) => Ok(()),
        None => Err(fault!("slurm-not-installed", program = program)),
    }
}

/// The standard output of one of Slurm's commands, or what it complained of.
pub fn ask(command: &mut Command) -> Result<String, String> {
    // Out of the reach of Ctrl-C, so that a job is never submitted without its number being known.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    // These would hide tasks from squeue, or spare them from scancel.
    for (name, _) in std::env::vars_os() {
        if ["SQUEUE_", "SCANCEL_"].iter().any(|start| name.to_string_lossy().starts_with(start)) {
            command.env_remove(name);
        }
    }
    let output = command.stdin(Stdio::null()).output().map_err(|error| error.to_string())?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_string();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

pub fn cancel_all() -> MutexGuard<'static, Vec<Array>> {
    let mut arrays = submitted();
    for (number, cluster) in arrays.drain(..) {
        if let Err(cause) = ask(Command::new("scancel").args(cluster).arg(&number)) {
            console::note("warning", &message!("slurm-not-cancelled", job = number, cause = cause));
        }
    }
    arrays
}

/// The state of each task, by its name, as in "812_3". One that has been purged is absent.
pub fn states() -> Result<HashMap<String, String>, String> {
    let arrays = submitted().clone();
    let mut states = HashMap::new();
    for (number, cluster) in arrays {
        let mut squeue = Command::new("squeue");
        squeue.args(["--noheader", "--array", "--states=all", "--format=%i %T"]);
        squeue.arg(format!("--jobs={number}")).args(cluster);
        match ask(&mut squeue) {
            Ok(lines) => {
                for (task, state) in lines.lines().filter_map(|line| line.trim().split_once(' ')) {
                    states.insert(task.into(), state.into());
                }
            }
            // Slurm tells a purged job by these words alone.
            Err(cause) if cause.contains("Invalid job id") => {}
            Err(cause) => return Err(cause),
        }
    }
    Ok(states)
}
