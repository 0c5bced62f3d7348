//! Runs a program in a process group of its own, so that ending it ends all that it started.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

/// Between the request to end and the kill; `srun` needs it to cancel its job.
const GRACE: Duration = Duration::from_secs(1);
/// How often a busy program is tried again, and after what wait.
const BUSY_RETRIES: usize = 100;
const BUSY_WAIT: Duration = Duration::from_millis(2);

/// The process groups of the calls under way.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn end(group: u32, by_force: bool) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = i32::try_from(group).ok().and_then(Pid::from_raw) {
        _ = kill_process_group(group, if by_force { Signal::KILL } else { Signal::TERM });
    }
}

#[cfg(not(unix))]
fn end(process: u32, by_force: bool) {
    if !by_force {
        _ = Command::new("taskkill").args(["/F", "/T", "/PID", &process.to_string()]).output();
    }
}

/// Ends every call, just before the process exits. None starts or returns afterwards, so none is taken for a failure.
pub fn end_all() {
    let groups = running();
    for group in groups.iter() {
        end(*group, false);
    }
    if !groups.is_empty() {
        std::thread::sleep(GRACE / 2);
    }
    for group in groups.iter() {
        end(*group, true);
    }
    std::mem::forget(groups);
}

/// Under the lock, so that `end_all` misses no process.
fn start(command: &mut Command) -> io::Result<Child> {
    let mut groups = running();
    let child = command.spawn()?;
    groups.push(child.id());
    Ok(child)
}

/// A script just copied is busy while another call, being started, still holds it open.
fn start_when_free(command: &mut Command) -> io::Result<Child> {
    for _ in 0..BUSY_RETRIES {
        match start(command) {
            Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy => std::thread::sleep(BUSY_WAIT),
            outcome => return outcome,
        }
    }
    start(command)
}

/// `None` if it ran out of time.
pub fn run(command: &mut Command, timeout: Duration) -> io::Result<Option<ExitStatus>> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut child = start_when_free(command)?;
    let (sender, receiver) = mpsc::channel();
    let group = child.id();
    let waiter = std::thread::Builder::new().spawn(move || _ = sender.send(child.wait()));
    let status = receiver.recv_timeout(timeout).ok();
    if status.is_none() {
        end(group, false);
        _ = receiver.recv_timeout(GRACE);
    }
    // Also whatever it left running.
    end(group, true);
    running().retain(|other| *other != group);
    waiter.and(status.transpose())
}
