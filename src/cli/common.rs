//! What the commands that compute share: their flags and their scenarios.

use std::path::PathBuf;
use std::sync::Arc;

use super::{check, cluster, console, discover, interrupt, refusal};
use crate::diagnostic::{Diagnostic, fault};
use crate::message::message;
use crate::study::{Options, Plan, Watcher};
use crate::systems::command::Workshop;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    pub scenarios: check::Arguments,
    /// Each report is in DIR/STEM
    #[arg(long, value_name = "DIR", default_value = "reports")]
    pub out: PathBuf,
    /// Print results.json, and nothing else, on standard output
    #[arg(long)]
    pub json: bool,
    /// Replace the scenario's seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Run only this analysis (repeatable)
    #[arg(long, value_name = "ANALYSIS")]
    only: Vec<String>,
    /// Threads to use; results do not depend on it [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Exit with 1 if a target is missed or undecided
    #[arg(long)]
    pub strict: bool,
    /// Write the verdicts as JUnit XML, with one test a target
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Permit the scenario to start external programs
    #[arg(long)]
    allow_commands: bool,
    /// Keep the finished calls of external programs here [default for run: .betaline-cache under --out]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// Make every call anew, and keep none
    #[arg(long, conflicts_with = "cache")]
    no_cache: bool,
    /// Send each call of an external program to the cluster, up to --threads at once
    #[arg(long, value_parser = ["srun"])]
    launcher: Option<String>,
    /// An option for srun, as in --srun=--partition=short (repeatable)
    #[arg(long, value_name = "OPTION", requires = "launcher", allow_hyphen_values = true)]
    srun: Vec<String>,
}

/// A checked scenario, and the folder of its report.
pub struct Job {
    pub scenario: PathBuf,
    pub plan: Plan,
    pub folder: PathBuf,
}

impl Arguments {
    pub fn options(&self) -> Options {
        Options {
            seed: self.seed,
            only: self.only.clone(),
            allow_commands: self.allow_commands,
            ..self.scenarios.options()
        }
    }

    pub fn jobs(&self, paths: &[PathBuf], options: &Options) -> Result<Vec<Job>, Vec<Diagnostic>> {
        let mut stems = std::collections::HashMap::new();
        let mut jobs = Vec::new();
        for (scenario, plan) in discover::load(paths, options)? {
            let path = scenario.display().to_string();
            if plan.analyses().next().is_none() {
                return Err(refusal(fault!("run-no-analysis", path = path)));
            }
            let stem = scenario.file_stem().filter(|stem| *stem != "." && *stem != "..").unwrap_or("scenario".as_ref());
            // Some file systems ignore case.
            if let Some(other) = stems.insert(stem.to_string_lossy().to_lowercase(), path.clone()) {
                return Err(refusal(fault!("run-same-report", other = other, path = path)));
            }
            jobs.push(Job { folder: self.out.join(stem), scenario, plan });
        }
        Ok(jobs)
    }

    pub fn state_folder(&self) -> PathBuf {
        self.out.join(".betaline-cache")
    }

    /// Where calls are cached. A command that `writes` nothing under `--out` has a cache only if given one.
    pub fn cache(&self, writes: bool) -> Option<PathBuf> {
        self.cache.clone().or_else(|| (writes && !self.no_cache).then(|| self.state_folder()))
    }

    pub fn check_permission(&self, jobs: &[Job]) -> Result<(), Vec<Diagnostic>> {
        for job in jobs {
            job.plan.check_permission(self.allow_commands)?;
        }
        Ok(())
    }

    /// Lets the jobs' external programs run.
    pub fn equip(&self, jobs: &[Job], writes: bool) -> Result<Arc<Workshop>, Vec<Diagnostic>> {
        self.check_permission(jobs)?;
        if self.launcher.is_some() {
            cluster::check_installed("srun").map_err(refusal)?;
        }
        let workshop = Arc::new(Workshop::new(self.cache(writes), self.launcher.as_ref().map(|_| self.srun.clone())));
        for job in jobs {
            job.plan.equip(&workshop)?;
        }
        if self.allow_commands {
            interrupt::listen();
        }
        Ok(workshop)
    }

    /// Does `work` under a progress bar, and then names the calls that failed.
    pub fn watched<T>(&self, workshop: &Workshop, work: impl FnOnce(&dyn Watcher) -> T) -> T {
        const MOST_NAMED: usize = 3;
        let found = work(&console::Progress::new(!self.scenarios.quiet));
        let failed = workshop.take_failed();
        for folder in failed.iter().take(MOST_NAMED) {
            console::note("warning", &message!("run-call-failed", path = folder.display().to_string()));
        }
        if failed.len() > MOST_NAMED {
            console::note("warning", &message!("run-more-calls-failed", count = failed.len() - MOST_NAMED));
        }
        found
    }

    /// The folders among the paths given.
    pub fn folders(&self) -> Vec<&PathBuf> {
        self.scenarios.paths.iter().filter(|path| path.is_dir()).collect()
    }
}
