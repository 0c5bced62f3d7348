//! One call of an external program: its folder, its run, its results, and what is said if it fails.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::PoisonError;
use std::time::Duration;

use serde_json::Value as Json;

use super::outputs::{STDERR, STDOUT};
use super::program::{INPUTS, Outcome, Program};
use super::{Workshop, process};
use crate::diagnostic::without_control_characters;
use crate::files::sha256;
use crate::numeric::math::brief;

/// The last few lines of a file, on one.
pub fn last_lines(path: &Path) -> String {
    let mut bytes = Vec::new();
    _ = File::open(path).and_then(|mut file| {
        file.seek(io::SeekFrom::Start(file.metadata()?.len().saturating_sub(600)))?;
        file.take(600).read_to_end(&mut bytes)
    });
    let text = String::from_utf8_lossy(&bytes).replace('`', "'");
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    without_control_characters(&lines[lines.len().saturating_sub(4)..].join(" / "))
}

fn write(folder: &Path, name: &str, bytes: &[u8], is_executable: bool) -> io::Result<()> {
    let path = folder.join(name);
    let mut options = File::options();
    if let Some(parent) = path.parent().filter(|parent| *parent != folder) {
        fs::create_dir_all(parent)?;
    }
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_executable { 0o777 } else { 0o666 });
    io::Write::write_all(&mut options.write(true).create(true).truncate(true).open(path)?, bytes)
}

impl Program {
    /// The outputs for these elements of the inputs. Each distinct call is made once, whoever asks.
    pub(super) fn call(&self, lengths: &[Option<usize>], arguments: &[f64]) -> Outcome {
        let (workshop, machine) = self.equipment.get().ok_or("external programs are not run here")?;
        let mut rest = arguments;
        let mut inputs = serde_json::Map::new();
        for (name, length) in self.input_names.iter().zip(lengths) {
            let values = rest.split_off(..length.unwrap_or(1)).unwrap_or_default();
            if values.iter().any(|x| !x.is_finite()) {
                return Err(format!("the input `{name}` of `{}` is not a finite number", self.name));
            }
            inputs.insert(name.clone(), if length.is_some() { values.into() } else { values.first().copied().into() });
        }
        let inputs = Json::Object(inputs);
        let key = sha256(&[self.identity.as_bytes(), inputs.to_string().as_bytes()]);
        let slot = self.calls.lock().unwrap_or_else(PoisonError::into_inner).entry(key.clone()).or_default().clone();
        let make = || {
            let entry = sha256(&[key.as_bytes(), machine.as_bytes()]);
            let count = self.output_count();
            let known = workshop.recall(&entry).filter(|values| values.len() == count);
            let fresh = || self.attempts(workshop, &inputs, &key).inspect(|values| workshop.remember(&entry, values));
            known.map_or_else(fresh, Ok).map(Into::into)
        };
        slot.get_or_init(make).clone()
    }

    fn attempts(&self, workshop: &Workshop, inputs: &Json, key: &str) -> Result<Vec<f64>, String> {
        let name = &self.name;
        let mut left = self.retries;
        loop {
            let folder = workshop.root().and_then(|root| {
                tempfile::Builder::new().prefix("call-").tempdir_in(root).map_err(|error| error.to_string())
            });
            let folder = folder.map_err(|cause| format!("the program of `{name}` has no folder to run in: {cause}"))?;
            let cause = match self.attempt(workshop, inputs, folder.path()) {
                Ok(values) => return Ok(values),
                Err(cause) => cause,
            };
            if left == 0 {
                // Results hold no path of this machine.
                let said = [STDOUT, STDERR]
                    .map(|file| last_lines(&folder.path().join(file)).replace(&*folder.path().to_string_lossy(), "."));
                let said: Vec<&str> = said.iter().map(String::as_str).filter(|text| !text.is_empty()).collect();
                let said =
                    if said.is_empty() { String::new() } else { format!(", after printing `{}`", said.join(" / ")) };
                let kept = format!("failed/{name}-{}", &key[..12]);
                workshop.keep(folder, &kept);
                return Err(format!(
                    "the program of `{name}` {cause}{said} (its folder is kept in the cache as `{kept}`)"
                ));
            }
            left -= 1;
        }
    }

    fn prepare(&self, inputs: &Json, folder: &Path) -> Result<(), String> {
        let unwritable = |error: io::Error| format!("could not be given its files: {error}");
        write(folder, INPUTS, format!("{inputs}\n").as_bytes(), false).map_err(unwritable)?;
        for copy in &self.copies {
            copy.names
                .iter()
                .try_for_each(|name| write(folder, name, &copy.bytes, copy.is_executable))
                .map_err(unwritable)?;
        }
        for (name, template) in self.templates.templates() {
            let text = template
                .render(minijinja::value::Serde(inputs))
                .map_err(|error| format!("could not be given `{name}`: {error}"))?;
            write(folder, name, text.as_bytes(), name == self.words[0].trim_start_matches("./")).map_err(unwritable)?;
        }
        Ok(())
    }

    /// The error goes on from the program's name.
    fn attempt(&self, workshop: &Workshop, inputs: &Json, folder: &Path) -> Result<Vec<f64>, String> {
        self.prepare(inputs, folder)?;
        let program = self.beside.clone().unwrap_or_else(|| {
            if self.is_copied() { folder.join(&self.words[0]) } else { self.words[0].clone().into() }
        });
        let mut command = Command::new(&program);
        let mut timeout = self.timeout;
        if let Some(options) = &workshop.srun {
            // Time in the queue does not count, so Slurm keeps the limit, in its whole minutes. Options override these.
            let minutes = timeout.as_secs().div_ceil(60).max(1).to_string();
            (command, timeout) = (Command::new("srun"), Duration::MAX);
            command.args(options).arg(program).envs([("SLURM_NTASKS", "1"), ("SLURM_TIMELIMIT", &minutes)]);
        }
        let mut run = || {
            let [stdout, stderr] = [STDOUT, STDERR].map(|name| File::create(folder.join(name)));
            command.args(&self.words[1..]).current_dir(folder).env("PWD", folder).stdin(Stdio::null());
            process::run(command.stdout(stdout?).stderr(stderr?), timeout)
        };
        match run().map_err(|error| format!("could not be started: {error}"))? {
            None => Err(format!("passed its timeout of {} s", brief(self.timeout.as_secs_f64()))),
            Some(status) if status.success() => {
                Ok(self.readers.iter().map(|reader| reader.read(folder)).collect::<Result<Vec<_>, _>>()?.concat())
            }
            Some(status) => Err(status
                .code()
                .map_or(format!("was ended by a {status}"), |code| format!("ended with exit code {code}"))),
        }
    }
}
