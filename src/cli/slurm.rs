//! `run --on slurm`: the shards as a job array. What it assumes is in Slurm's manual pages for sbatch and squeue.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use super::cluster::{ask, cancel_all, check_installed, states, submitted};
use super::common::{Arguments, Job};
use super::{console, interrupt, merge, refusal};
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::message::{Key, Message, message};
use crate::results::Study;
use crate::study::shard::{Shard, Share};
use crate::systems::command::{Workshop, last_lines};

const MOST_ATTEMPTS: u32 = 3;
/// Slurm's own default for `MaxArraySize`.
const DEFAULT_ARRAY_SIZE: u32 = 1001;
/// A shared file system can show a finished task's file this late.
const FILE_DELAY: Duration = Duration::from_secs(60);
/// A controller that is being restarted is waited for this long.
const SILENCE: Duration = Duration::from_secs(600);
/// The states that a task never leaves, since it is submitted with `--no-requeue`.
const ENDED: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// Its argument is the number of the shard before the array's task 0.
fn script(arguments: &Arguments, job: &Job, count: u32, folder: &Path) -> std::io::Result<String> {
    let options = arguments.options();
    let full = |path: &Path| std::path::absolute(path).map(|path| path.display().to_string());
    let mut words = vec![
        full(&std::env::current_exe()?)?,
        "run".into(),
        full(&job.scenario)?,
        "--quiet".into(),
        format!("--out={}", full(folder)?),
    ];
    words.extend(options.as_arguments());
    if let Some(root) = &options.root {
        words.push(format!("--root={}", full(root)?));
    }
    match arguments.cache(true) {
        Some(cache) => words.push(format!("--cache={}", full(&cache)?)),
        None => words.push("--no-cache".into()),
    }
    if options.allow_commands {
        words.push("--allow-commands".into());
    }
    let threads = arguments.threads.map_or("${SLURM_CPUS_PER_TASK:-1}".into(), |threads| threads.to_string());
    let words: Vec<String> = words.iter().map(|word| quoted(word)).collect();
    Ok(format!(
        "#!/bin/sh\nexec {} --threads=\"{threads}\" --shard=\"$((SLURM_ARRAY_TASK_ID + $1))/{count}\"\n",
        words.join(" ")
    ))
}

#[derive(Default)]
struct Attempt {
    /// Its task's name; empty before the first submission.
    task: String,
    count: u32,
    ended: Option<Instant>,
}

struct Campaign<'a> {
    job: &'a Job,
    count: u32,
    options: &'a [String],
    folder: PathBuf,
    /// One more than the greatest index of a task.
    array_size: u32,
    /// By shard.
    pending: BTreeMap<u32, Attempt>,
    done: Vec<(String, Shard)>,
}

/// As in "0-3,7", counted from `base`.
fn array_indices(shards: &[u32], base: u32) -> String {
    let mut ranges = Vec::new();
    for run in shards.chunk_by(|a, b| a + 1 == *b) {
        match run {
            [first, .., last] => ranges.push(format!("{}-{}", first - base, last - base)),
            _ => ranges.push((run[0] - base).to_string()),
        }
    }
    ranges.join(",")
}

/// The job's number in sbatch's answer, and the option that names its cluster.
fn parse_answer(answer: &str) -> Result<(String, Option<String>), Fault> {
    let line = answer.lines().last().unwrap_or("");
    let (number, cluster) = match line.split_once(';') {
        Some((number, cluster)) => (number, Some(format!("--clusters={cluster}"))),
        None => (line, None),
    };
    if number.parse::<u64>().is_err() {
        return Err(fault!("slurm-refused", cause = message!("slurm-odd-answer", answer = answer)));
    }
    Ok((number.into(), cluster))
}

impl Campaign<'_> {
    fn submit(&mut self, shards: &[u32]) -> Result<(), Fault> {
        for group in shards.chunk_by(|a, b| a / self.array_size == b / self.array_size) {
            let base = group[0] / self.array_size * self.array_size;
            let mut arrays = submitted();
            let mut sbatch = Command::new("sbatch");
            sbatch.current_dir(&self.folder).args(["--job-name=betaline", "--output=%A_%a.log"]).args(self.options);
            sbatch.args(["--parsable", "--no-requeue", &format!("--array={}", array_indices(group, base))]);
            sbatch.arg(self.folder.join("shard.sh")).arg(base.to_string());
            let answer = ask(&mut sbatch).map_err(|cause| fault!("slurm-refused", cause = cause))?;
            let (number, cluster) = parse_answer(&answer)?;
            for shard in group {
                let attempt = self.pending.entry(*shard).or_default();
                attempt.task = format!("{number}_{}", shard - base);
                attempt.count += 1;
                attempt.ended = None;
            }
            arrays.push((number, cluster));
        }
        Ok(())
    }

    /// Whether the shard's file is there. Only that tells that it is done.
    fn take_in(&mut self, index: u32) -> Result<bool, Fault> {
        let stem = self.job.folder.file_name().unwrap_or_default();
        let path = self.folder.join(stem).join(Share { index, count: self.count }.file_name());
        let Ok((name, shard)) = merge::read(&path) else { return Ok(false) };
        if let Some(cause) = self.job.plan.foreign(message!("slurm-shard", index = index), &shard) {
            return Err(Fault::new(cause).hint(Key("slurm-leave-files")));
        }
        self.pending.remove(&index);
        self.done.push((name, shard));
        Ok(true)
    }

    /// Takes in the finished shards, and gives those that are lost, each with its last state.
    fn collect(&mut self, states: &HashMap<String, String>) -> Result<Vec<(u32, String)>, Fault> {
        let mut lost = Vec::new();
        let pending: Vec<u32> = self.pending.keys().copied().collect();
        for index in pending {
            if self.take_in(index)? {
                continue;
            }
            let attempt = self.pending.entry(index).or_default();
            let state = states.get(&attempt.task).map_or("gone", String::as_str);
            let delay = match state {
                "COMPLETED" => FILE_DELAY,
                "gone" => FILE_DELAY / 12,
                _ if ENDED.contains(&state) => Duration::ZERO,
                _ => continue,
            };
            if attempt.ended.get_or_insert_with(Instant::now).elapsed() < delay {
                continue;
            }
            if attempt.count == MOST_ATTEMPTS {
                let log = self.folder.join(format!("{}.log", attempt.task));
                return Err(fault!(
                    "slurm-given-up",
                    index = index,
                    total = self.count,
                    attempts = MOST_ATTEMPTS,
                    state = state,
                    lines = last_lines(&log),
                    log = log.display().to_string(),
                ));
            }
            lost.push((index, state.into()));
        }
        Ok(lost)
    }

    fn progress(&self, states: &HashMap<String, String>) -> Message {
        let is_running = |attempt: &&Attempt| states.get(&attempt.task).is_some_and(|state| state == "RUNNING");
        let running = self.pending.values().filter(is_running).count();
        let waiting = self.pending.len() - running;
        message!("slurm-progress", done = self.done.len(), count = self.count, running = running, waiting = waiting)
    }

    fn follow(&mut self, quiet: bool) -> Result<(), Fault> {
        let started = Instant::now();
        let mut heard = Instant::now();
        let mut shown = Message::default();
        self.submit(&(1..=self.count).collect::<Vec<_>>())?;
        while !self.pending.is_empty() {
            // Every question loads the controller, so they thin out as the run goes on.
            std::thread::sleep((started.elapsed() / 10).clamp(Duration::from_millis(300), Duration::from_secs(30)));
            let states = match states() {
                Ok(states) => states,
                Err(cause) if heard.elapsed() > SILENCE => return Err(fault!("slurm-silent", cause = cause)),
                Err(_) => continue,
            };
            heard = Instant::now();
            let mut again = Vec::new();
            for (index, state) in self.collect(&states)? {
                if !quiet {
                    console::note("slurm", &message!("slurm-lost", index = index, state = state));
                }
                again.push(index);
            }
            self.submit(&again)?;
            let progress = self.progress(&states);
            if !quiet && progress != shown {
                console::note("slurm", &progress);
            }
            shown = progress;
        }
        Ok(())
    }
}

fn array_size() -> u32 {
    let settings = ask(Command::new("scontrol").args(["show", "config"])).unwrap_or_default();
    let value = settings.lines().find_map(|line| line.strip_prefix("MaxArraySize"));
    let size = value.and_then(|value| value.trim_start_matches([' ', '=']).trim().parse().ok());
    size.unwrap_or(DEFAULT_ARRAY_SIZE).max(1)
}

/// A fresh folder for the tasks' logs and shards, with their script in it.
fn prepare_folder(arguments: &Arguments, job: &Job, count: u32) -> Result<PathBuf, Message> {
    let cause = |error: std::io::Error| Message::verbatim(error.to_string());
    let state = Workshop::new(Some(arguments.state_folder()), None);
    let folder = tempfile::Builder::new().prefix("slurm-").tempdir_in(state.root()?).map_err(cause)?.keep();
    let script = script(arguments, job, count, &folder).map_err(cause)?;
    std::fs::write(folder.join("shard.sh"), script).map_err(cause)?;
    Ok(folder)
}

pub fn run(arguments: &Arguments, job: &Job, count: u32, options: &[String]) -> Result<Study, Vec<Diagnostic>> {
    for program in ["sbatch", "squeue"] {
        check_installed(program).map_err(refusal)?;
    }
    interrupt::listen();
    let array_size = array_size();
    let folder =
        prepare_folder(arguments, job, count).map_err(|cause| refusal(fault!("slurm-no-script", cause = cause)))?;
    let mut campaign = Campaign { job, count, options, folder, array_size, pending: BTreeMap::new(), done: Vec::new() };
    if let Err(fault) = campaign.follow(arguments.scenarios.quiet) {
        drop(cancel_all());
        return Err(refusal(fault));
    }
    submitted().clear();
    let study = merge::joined(job, campaign.done)?;
    _ = std::fs::remove_dir_all(&campaign.folder);
    Ok(study)
}
