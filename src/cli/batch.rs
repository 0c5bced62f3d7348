//! What the commands that compute share: their flags, their scenarios, and what is said of each study.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Exit, Outcome, check, console, discover, refusal, summary};
use crate::diagnostic::{Diagnostic, Fault};
use crate::report::{self, Files, index, junit};
use crate::results::{Study, Verdict};
use crate::study::{Observer, Options, Plan};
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
    strict: bool,
    /// Write the verdicts as JUnit XML, with one test a target
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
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
            if !plan.has_analyses() {
                let fault = Fault::new(format!("{} has no analysis to run", scenario.display()));
                return Err(refusal(fault.hint("add one, as in [analyses.main] with method = \"form\"")));
            }
            let stem = scenario.file_stem().filter(|stem| *stem != "." && *stem != "..").unwrap_or("scenario".as_ref());
            // Some file systems ignore case.
            if let Some(other) = stems.insert(stem.to_string_lossy().to_lowercase(), scenario.clone()) {
                let fault =
                    Fault::new(format!("{} and {} would write the same report", other.display(), scenario.display()));
                return Err(refusal(fault.hint("rename one, or run them with different `--out` folders")));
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
        jobs.iter().try_for_each(|job| job.plan.check_permission(self.allow_commands))
    }

    /// Lets the jobs' external programs run.
    pub fn equip(&self, jobs: &[Job], writes: bool) -> Result<Arc<Workshop>, Vec<Diagnostic>> {
        self.check_permission(jobs)?;
        if self.launcher.is_some() {
            super::cluster::check_installed("srun").map_err(refusal)?;
        }
        let workshop = Arc::new(Workshop::new(self.cache(writes), self.launcher.as_ref().map(|_| self.srun.clone())));
        jobs.iter().try_for_each(|job| job.plan.equip(&workshop))?;
        if self.allow_commands {
            super::interrupt::listen();
        }
        Ok(workshop)
    }

    /// Does `work` under a progress bar, and then names the calls that failed.
    pub fn watched<T>(&self, workshop: &Workshop, work: impl FnOnce(Observer) -> T) -> T {
        let progress = console::Progress::new(!self.scenarios.quiet);
        let found = work(&|analysis, share| progress.show(analysis, share));
        drop(progress);
        let failed = workshop.take_failed();
        for folder in failed.iter().take(3) {
            console::note("warning", &format!("a call failed; its folder is {}", folder.display()));
        }
        if failed.len() > 3 {
            console::note(
                "warning",
                &format!("{} more failed calls have their folders beside those", failed.len() - 3),
            );
        }
        found
    }

    /// The folders among the paths given.
    pub fn folders(&self) -> Vec<&PathBuf> {
        self.scenarios.paths.iter().filter(|path| path.is_dir()).collect()
    }
}

/// What is kept of the studies once each is done.
pub struct Batch<'a> {
    arguments: &'a Arguments,
    pub entries: Vec<index::Entry>,
    suites: Vec<String>,
    exit: Exit,
}

impl<'a> Batch<'a> {
    pub fn new(arguments: &'a Arguments) -> Self {
        Self { arguments, entries: Vec::new(), suites: Vec::new(), exit: Exit::Done }
    }

    /// Also prints the results under `--json`, and why any is missing.
    pub fn record(&mut self, job: &Job, study: &Study, files: &Files) -> Result<(), Vec<Diagnostic>> {
        if self.arguments.json {
            console::print(&files["results.json"])?;
        }
        let failures = report::failures(study);
        failures.iter().for_each(|failure| console::note("error", failure));
        let found =
            study.analyses.values().flat_map(|analysis| &analysis.runs).flat_map(|run| run.limit_states.values());
        let unmet = found
            .filter(|found| self.arguments.strict && found.verdict.is_some_and(|verdict| verdict != Verdict::Met))
            .count();
        if unmet > 0 && !self.arguments.scenarios.quiet {
            console::note(
                "strict",
                &format!("{}: results that miss their target, or are undecided: {unmet}", job.scenario.display()),
            );
        }
        self.exit = self.exit.max(if !failures.is_empty() {
            Exit::NoResult
        } else if unmet > 0 {
            Exit::Differs
        } else {
            Exit::Done
        });
        self.entries.push(index::Entry::new(&job.scenario, &job.folder, study));
        let stem = job.folder.file_name().unwrap_or_default().to_string_lossy();
        self.suites.extend(self.arguments.junit.as_ref().map(|_| junit::suite(&stem, study)));
        Ok(())
    }

    /// Writes a study's report, and says what it found.
    pub fn publish(&mut self, job: &Job, study: &Study) -> Result<(), Vec<Diagnostic>> {
        let files = report::render(study).map_err(refusal)?;
        let quiet = self.arguments.scenarios.quiet;
        report::write(&files, &job.folder).map_err(refusal)?;
        if !self.arguments.json && !quiet {
            console::print(&summary::text(study, &job.folder))?;
        }
        report::warnings(study).iter().filter(|_| !quiet).for_each(|warning| console::note("warning", warning));
        self.record(job, study, &files)
    }

    /// After a folder has run: its index, and the end of the reports whose scenarios are gone.
    pub fn publish_index(&self) -> Result<(), Vec<Diagnostic>> {
        let out = &self.arguments.out;
        let folders = self.arguments.folders();
        if !folders.is_empty() || index::is_registered(out) {
            index::register(&self.entries, &index::stale(&self.entries, &folders, out), out).map_err(refusal)?;
        }
        if folders.is_empty() {
            return Ok(());
        }
        let pages = index::pages(&self.entries, out).map_err(refusal)?;
        pages.iter().try_for_each(|(name, text)| report::write_file(&out.join(name), text)).map_err(refusal)?;
        match (self.arguments.scenarios.quiet, pages.len()) {
            (false, 2) if !self.arguments.json => {
                console::print(&format!("Index: {}\n", out.join("index.html").display()))?
            }
            (false, ..2) => console::note(
                "warning",
                &format!("an index page in `{}` is not betaline's, and is left as it is", out.display()),
            ),
            _ => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Outcome {
        if let Some(path) = &self.arguments.junit {
            report::write_file(path, &junit::document(&self.suites)).map_err(refusal)?;
        }
        Ok(self.exit)
    }
}
