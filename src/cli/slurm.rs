//! `run --on slurm`: the shards as a job array. What it assumes is in Slurm's manual pages for sbatch and squeue.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use super::batch::{Arguments, Job};
use super::cluster::{ask, cancel_all, check_installed, states, submitted};
use super::{console, interrupt, merge, refusal};
use crate::diagnostic::{Diagnostic, Fault};
use crate::results::Study;
use crate::study::shard::{Shard, Share};
use crate::systems::command::{Workshop, last_lines};

const MOST_ATTEMPTS: u32 = 3;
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
    words.extend(crate::study::as_arguments(&options));
    words.extend(options.root.as_deref().map(full).transpose()?.map(|root| format!("--root={root}")));
    words.push(
        arguments
            .cache(true)
            .as_deref()
            .map(full)
            .transpose()?
            .map_or("--no-cache".into(), |cache| format!("--cache={cache}")),
    );
    words.extend(options.allow_commands.then(|| "--allow-commands".into()));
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

impl Campaign<'_> {
    fn submit(&mut self, shards: &[u32]) -> Result<(), Fault> {
        for group in shards.chunk_by(|a, b| a / self.array_size == b / self.array_size) {
            let base = group[0] / self.array_size * self.array_size;
            let range = |run: &[u32]| {
                if run.len() > 1 {
                    format!("{}-{}", run[0] - base, run[run.len() - 1] - base)
                } else {
                    (run[0] - base).to_string()
                }
            };
            let indices = group.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",");
            let mut arrays = submitted();
            let mut sbatch = Command::new("sbatch");
            sbatch.current_dir(&self.folder).args(["--job-name=betaline", "--output=%A_%a.log"]).args(self.options);
            sbatch
                .args(["--parsable", "--no-requeue", &format!("--array={indices}")])
                .arg(self.folder.join("shard.sh"))
                .arg(base.to_string());
            let refused = |cause: String| {
                Fault::new(format!("sbatch refused the job: {cause}"))
                    .hint("give what the cluster needs, as in --sbatch=--account=NAME")
            };
            let answer = ask(&mut sbatch).map_err(refused)?;
            let line = answer.lines().last().unwrap_or("");
            let (number, cluster) = line
                .split_once(';')
                .map_or((line, None), |(number, cluster)| (number, Some(format!("--clusters={cluster}"))));
            number.parse::<u64>().map_err(|_| refused(format!("its answer, \"{answer}\", is not a job's number")))?;
            arrays.push((number.into(), cluster));
            for shard in group {
                let attempt = self.pending.entry(*shard).or_default();
                *attempt =
                    Attempt { task: format!("{number}_{}", shard - base), count: attempt.count + 1, ended: None };
            }
        }
        Ok(())
    }

    /// Takes in the finished shards, and gives those that are lost. Only its file tells that a shard is done.
    fn collect(&mut self, states: &HashMap<String, String>) -> Result<Vec<(u32, String)>, Fault> {
        let mut lost = Vec::new();
        let stem = self.job.folder.file_name().unwrap_or_default();
        for index in self.pending.keys().copied().collect::<Vec<_>>() {
            if let Ok((name, shard)) =
                merge::read(&self.folder.join(stem).join(Share { index, count: self.count }.file_name()))
            {
                if let Some(cause) = self.job.plan.foreign(&shard) {
                    return Err(Fault::new(format!("shard {index} {cause}"))
                        .hint("leave the study's files as they are while its jobs wait"));
                }
                self.pending.remove(&index);
                self.done.push((name, shard));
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
            } else if attempt.count == MOST_ATTEMPTS {
                let log = self.folder.join(format!("{}.log", attempt.task));
                let message = format!(
                    "shard {index} of {} was lost {MOST_ATTEMPTS} times, the last as {state}. {}",
                    self.count,
                    last_lines(&log)
                );
                return Err(Fault::new(message).hint(format!(
                    "read {}; the nodes must see betaline, the study and `--out` at the same paths",
                    log.display()
                )));
            }
            lost.push((index, state.into()));
        }
        Ok(lost)
    }

    fn follow(&mut self, quiet: bool) -> Result<(), Fault> {
        let started = Instant::now();
        let mut heard = Instant::now();
        let mut shown = String::new();
        let tell = |text: &str| (!quiet).then(|| console::note("slurm", text));
        self.submit(&(1..=self.count).collect::<Vec<_>>())?;
        while !self.pending.is_empty() {
            // Every question loads the controller, so they thin out as the run goes on.
            std::thread::sleep((started.elapsed() / 10).clamp(Duration::from_millis(300), Duration::from_secs(30)));
            let states = match states() {
                Ok(states) => states,
                Err(cause) if heard.elapsed() > SILENCE => {
                    return Err(Fault::new(format!("squeue does not answer: {cause}")).hint("try again later"));
                }
                Err(_) => continue,
            };
            heard = Instant::now();
            let lost = self.collect(&states)?;
            lost.iter()
                .for_each(|(index, state)| _ = tell(&format!("shard {index} was lost ({state}); submitting it again")));
            self.submit(&lost.iter().map(|(index, _)| *index).collect::<Vec<_>>())?;
            let running = self
                .pending
                .values()
                .filter(|attempt| states.get(&attempt.task).is_some_and(|state| state == "RUNNING"))
                .count();
            let progress = format!(
                "{} of {} shards done, {running} running, {} waiting",
                self.done.len(),
                self.count,
                self.pending.len() - running
            );
            if progress != std::mem::replace(&mut shown, progress.clone()) {
                tell(&progress);
            }
        }
        Ok(())
    }
}

pub fn run(arguments: &Arguments, job: &Job, count: u32, options: &[String]) -> Result<Study, Vec<Diagnostic>> {
    ["sbatch", "squeue"].into_iter().try_for_each(check_installed).map_err(refusal)?;
    interrupt::listen();
    let prepare = || {
        let state = Workshop::new(Some(arguments.state_folder()), None);
        let folder =
            tempfile::Builder::new().prefix("slurm-").tempdir_in(state.root().map_err(std::io::Error::other)?)?.keep();
        std::fs::write(folder.join("shard.sh"), script(arguments, job, count, &folder)?).map(|()| folder)
    };
    let unwritable = |error: std::io::Error| {
        refusal(Fault::new(format!("cannot write the job's script: {error}")).hint("choose another `--out`"))
    };
    let settings = ask(Command::new("scontrol").args(["show", "config"])).unwrap_or_default();
    let array_size = settings
        .lines()
        .find_map(|line| line.strip_prefix("MaxArraySize")?.trim_start_matches([' ', '=']).trim().parse().ok());
    let folder = prepare().map_err(unwritable)?;
    let array_size = array_size.unwrap_or(1001u32).max(1);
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
