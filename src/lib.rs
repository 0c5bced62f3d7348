//! Reliability studies from one TOML file: load a scenario, run it, read the results, render the report.
//!
//! ```
//! use betaline::{Options, Report, Scenario};
//!
//! let scenario = Scenario::load("scenarios/tie-rod.toml", &Options::default()).expect("a valid scenario");
//! let results = scenario.run();
//! let yielding = results.estimate("form", 0, "yielding").expect("the first run of `form`");
//! assert!(yielding.beta > Some(3.0));
//!
//! let report = Report::render(&results).expect("the built-in templates");
//! assert!(report.files().any(|(name, _)| name == "report.html"));
//! ```

mod cells;
mod cli;
mod data;
mod diagnostic;
mod files;
mod formula;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzzing;
mod laws;
mod message;
mod methods;
mod model;
mod numeric;
mod report;
mod resolve;
mod results;
mod scenario;
mod source;
mod study;
mod systems;

use std::path::Path;

#[doc(hidden)]
pub use cli::command_line;
pub use diagnostic::Diagnostic;
pub use results::{Status, Verdict};
pub use study::Options;

/// A scenario that has passed every check.
pub struct Scenario(study::Plan);

impl Scenario {
    /// Reads a scenario and its data, and checks every run that it asks for. The error holds all the mistakes found.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        let plan = study::Plan::load(path.as_ref(), options)?;
        plan.check_permission(options.allow_commands)?;
        plan.equip(&Default::default()).map(|()| Self(plan))
    }

    /// Runs the analyses on rayon's current thread pool. The results do not depend on its size.
    pub fn run(&self) -> Results {
        Results(self.0.run(&|_, _| {}))
    }
}

/// What a study found: the content of `results.json`.
#[derive(Clone)]
pub struct Results(results::Study);

/// The headline figures for one limit state in one run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Whether there is a result.
    pub status: Status,
    /// The failure probability.
    pub pf: Option<f64>,
    /// The reliability index; negative when `pf` is above one half.
    pub beta: Option<f64>,
    /// The 95% interval on `pf`, from a sampling method.
    pub interval: Option<[f64; 2]>,
    /// Points at which the model was evaluated.
    pub calls: u64,
    /// The result against the target, if there is one.
    pub verdict: Option<Verdict>,
}

impl Results {
    /// Reads the text of a `results.json`.
    pub fn from_json(text: &str) -> Result<Self, Diagnostic> {
        Ok(Self(results::Study::from_json(text)?))
    }

    /// The text of `results.json`, which holds every result; `schemas/results.schema.json` describes it.
    pub fn to_json(&self) -> String {
        results::to_json(&self.0)
    }

    /// The result for a limit state in an analysis's run number `run`, counted from 0.
    pub fn estimate(&self, analysis: &str, run: usize, limit_state: &str) -> Option<Estimate> {
        let found = self.0.analyses.get(analysis)?.runs.get(run)?.limit_states.get(limit_state)?;
        let results::Assessment { status, pf, beta, interval, calls, verdict, .. } = *found;
        Some(Estimate { status, pf, beta, interval, calls, verdict })
    }
}

/// A study's report, as files in memory.
pub struct Report(report::Files);

impl Report {
    /// Renders the Markdown and HTML pages, their figures and tables, and `results.json`.
    pub fn render(results: &Results) -> Result<Self, Diagnostic> {
        report::render(&results.0).map(Self)
    }

    /// Each file's path, relative to the report's folder, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// Replaces the report in `folder` in one step. Files there that betaline did not write are kept.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        Ok(report::write(&self.0, folder.as_ref())?)
    }
}
