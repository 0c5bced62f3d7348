//! One call of an external program: its folder, its run, its results, and what is said if it fails.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::PoisonError;
use std::time::Duration;

use serde_json::Value as Json;
use tempfile::TempDir;

use super::outputs::{STDERR, STDOUT};
use super::process;
use super::program::{Equipment, INPUTS, Location, Outcome, Program, names_the_file};
use super::workshop::Workshop;
use crate::diagnostic::without_control_characters;
use crate::files::sha256;
use crate::message::{Message, message};

/// How much of the end of a log a message quotes.
const QUOTED_BYTES: u64 = 600;
const QUOTED_LINES: usize = 4;
/// Of a call's digest, in the name of its folder if it fails.
const DIGITS_IN_NAME: usize = 12;

/// The last few lines of a file, on one. They are another program's words, so no language changes them.
pub fn last_lines(path: &Path) -> String {
    let mut bytes = Vec::new();
    // A log that cannot be read only leaves nothing to quote.
    _ = read_end(path, &mut bytes);
    let text = String::from_utf8_lossy(&bytes).replace('`', "'");
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    without_control_characters(&lines[lines.len().saturating_sub(QUOTED_LINES)..].join(" / "))
}

fn read_end(path: &Path, bytes: &mut Vec<u8>) -> io::Result<usize> {
    let mut file = File::open(path)?;
    let start = file.metadata()?.len().saturating_sub(QUOTED_BYTES);
    file.seek(io::SeekFrom::Start(start))?;
    file.take(QUOTED_BYTES).read_to_end(bytes)
}

/// The last lines that a call printed; empty if there are none.
fn printed_in(folder: &Path) -> String {
    let mut parts = Vec::new();
    for log in [STDOUT, STDERR] {
        // Results hold no path of this machine.
        let lines = last_lines(&folder.join(log)).replace(&*folder.to_string_lossy(), ".");
        if !lines.is_empty() {
            parts.push(lines);
        }
    }
    parts.join(" / ")
}

fn write(folder: &Path, name: &str, bytes: &[u8], is_executable: bool) -> io::Result<()> {
    let path = folder.join(name);
    if let Some(parent) = path.parent().filter(|parent| *parent != folder) {
        fs::create_dir_all(parent)?;
    }
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_executable { 0o777 } else { 0o666 });
    let mut file = options.write(true).create(true).truncate(true).open(path)?;
    file.write_all(bytes)
}

impl Program {
    /// The outputs for these elements of the inputs. Each distinct call is made once, whoever asks.
    pub(super) fn call(&self, lengths: &[Option<usize>], arguments: &[f64]) -> Outcome {
        let equipment = self.equipment.get().ok_or_else(|| message!("command-not-run-here"))?;
        let inputs = self.inputs_as_json(lengths, arguments)?;
        let key = sha256(&[self.identity.as_bytes(), inputs.to_string().as_bytes()]);
        let slot = self.calls.lock().unwrap_or_else(PoisonError::into_inner).entry(key.clone()).or_default().clone();
        slot.get_or_init(|| self.recall_or_run(equipment, &inputs, &key)).clone()
    }

    fn inputs_as_json(&self, lengths: &[Option<usize>], arguments: &[f64]) -> Result<Json, Message> {
        let mut rest = arguments;
        let mut inputs = serde_json::Map::new();
        for (name, length) in self.input_names.iter().zip(lengths) {
            let values = rest.split_off(..length.unwrap_or(1)).unwrap_or_default();
            if values.iter().any(|value| !value.is_finite()) {
                return Err(message!("command-sample-not-finite", name = name, system = &self.name));
            }
            inputs.insert(name.clone(), if length.is_some() { values.into() } else { values.first().copied().into() });
        }
        Ok(Json::Object(inputs))
    }

    fn recall_or_run(&self, equipment: &Equipment, inputs: &Json, key: &str) -> Outcome {
        let Equipment { workshop, installation } = equipment;
        let entry = sha256(&[key.as_bytes(), installation.as_bytes()]);
        if let Some(values) = workshop.recall(&entry).filter(|values| values.len() == self.output_count()) {
            return Ok(values.into());
        }
        let values = self.run_with_retries(workshop, inputs, key)?;
        workshop.remember(&entry, &values);
        Ok(values.into())
    }

    fn run_with_retries(&self, workshop: &Workshop, inputs: &Json, key: &str) -> Result<Vec<f64>, Message> {
        let mut retries_left = self.retries;
        loop {
            let folder = workshop
                .fresh_folder()
                .map_err(|cause| message!("command-has-no-folder", system = &self.name, cause = cause))?;
            match self.attempt(workshop, inputs, folder.path()) {
                Ok(values) => return Ok(values),
                Err(failure) if retries_left == 0 => return Err(self.give_up(workshop, folder, key, failure)),
                Err(_) => retries_left -= 1,
            }
        }
    }

    /// Keeps the folder of a call that has failed, and tells all that is known of the failure.
    fn give_up(&self, workshop: &Workshop, folder: TempDir, key: &str, failure: Message) -> Message {
        let printed = printed_in(folder.path());
        let kept = format!("failed/{}-{}", self.name, &key[..DIGITS_IN_NAME]);
        workshop.keep(folder, &kept);
        if printed.is_empty() {
            message!("command-failed-silently", failure = failure, folder = kept)
        } else {
            message!("command-failed-after-printing", failure = failure, printed = printed, folder = kept)
        }
    }

    fn attempt(&self, workshop: &Workshop, inputs: &Json, folder: &Path) -> Result<Vec<f64>, Message> {
        let system = &self.name;
        self.prepare(inputs, folder)?;
        let status = match self.run(workshop, folder) {
            Ok(Some(status)) => status,
            Ok(None) => {
                return Err(message!("command-timed-out", system = system, seconds = self.timeout.as_secs_f64()));
            }
            Err(error) => return Err(message!("command-not-started", system = system, cause = error.to_string())),
        };
        if !status.success() {
            return Err(match status.code() {
                Some(code) => message!("command-exit-code", system = system, code = code),
                None => message!("command-ended-by-signal", system = system, signal = status.to_string()),
            });
        }
        let mut values = Vec::new();
        for reader in &self.readers {
            values.extend(reader.read(system, folder)?);
        }
        Ok(values)
    }

    /// Writes the inputs, the copies and the filled templates.
    fn prepare(&self, inputs: &Json, folder: &Path) -> Result<(), Message> {
        let system = &self.name;
        let unwritable =
            |error: io::Error| message!("command-files-not-written", system = system, cause = error.to_string());
        write(folder, INPUTS, format!("{inputs}\n").as_bytes(), false).map_err(unwritable)?;
        for copy in &self.copies {
            for name in &copy.names {
                write(folder, name, &copy.bytes, copy.is_executable).map_err(unwritable)?;
            }
        }
        for (name, template) in self.templates.templates() {
            let text = template.render(minijinja::value::Serde(inputs)).map_err(|error| {
                message!("command-template-not-filled", system = system, file = name, cause = error.to_string())
            })?;
            write(folder, name, text.as_bytes(), names_the_file(&self.words[0], name)).map_err(unwritable)?;
        }
        Ok(())
    }

    /// `None` if it ran out of time.
    fn run(&self, workshop: &Workshop, folder: &Path) -> io::Result<Option<ExitStatus>> {
        let program = match &self.location {
            Location::Copied => folder.join(&self.words[0]),
            Location::Beside(path) => path.clone(),
            Location::Installed => self.words[0].clone().into(),
        };
        let (mut command, timeout) = match &workshop.srun {
            // Time in the queue does not count, so Slurm keeps the limit.
            Some(options) => (self.through_srun(options, &program), Duration::MAX),
            None => (Command::new(&program), self.timeout),
        };
        command.args(&self.words[1..]).current_dir(folder).env("PWD", folder);
        command.stdin(Stdio::null());
        command.stdout(File::create(folder.join(STDOUT))?);
        command.stderr(File::create(folder.join(STDERR))?);
        process::run(&mut command, timeout)
    }

    /// One task, with the timeout in Slurm's whole minutes. The `options` override both.
    fn through_srun(&self, options: &[String], program: &Path) -> Command {
        let minutes = self.timeout.as_secs().div_ceil(60).max(1).to_string();
        let mut command = Command::new("srun");
        command.args(options).arg(program).envs([("SLURM_NTASKS", "1"), ("SLURM_TIMELIMIT", &minutes)]);
        command
    }
}
