//! Loading and running.

use std::fmt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Error, Results, Warning};
use crate::diagnostic::Diagnostic;
use crate::study::{Options, Plan, Unwatched, Watcher};

/// A scenario that has passed every check.
pub struct Scenario(Plan);

impl Scenario {
    /// Reads a scenario and its data, and checks every run that it asks for.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Ok(Self::load(path, options)?)
    }

    /// As [`open`](Self::open), with the mistakes as a list.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        Self::equipped(Plan::load(path.as_ref(), options)?, options)
    }

    /// As if the file `path` held `text`. It need not exist: it gives the name in messages, the default title, and the
    /// folder in which data files and bases are found.
    pub fn from_text(text: &str, path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Ok(Self::equipped(Plan::load_as(path.as_ref(), Some(text), options)?, options)?)
    }

    fn equipped(plan: Plan, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        plan.check_permission(options.allow_commands)?;
        plan.equip(&Default::default())?;
        Ok(Self(plan))
    }

    /// The names of the analyses that will run.
    pub fn analyses(&self) -> impl Iterator<Item = &str> {
        self.0.analyses()
    }

    /// The doubts that the scenario raises before anything runs, such as an unused variable.
    pub fn warnings(&self) -> Vec<Warning> {
        self.0.warnings().iter().map(Warning::of).collect()
    }

    /// Runs the analyses on rayon's current thread pool. The results do not depend on its size.
    pub fn run(&self) -> Results {
        Results(self.0.run(&Unwatched))
    }

    /// As [`run`](Self::run), telling `watcher` of the progress. It fails only if that cancels it.
    pub fn run_watched(&self, watcher: &dyn Watcher) -> Result<Results, Error> {
        let latch = Latch { watcher, has_cancelled: AtomicBool::new(false) };
        let study = self.0.run(&latch);
        if latch.has_cancelled.into_inner() { Err(Error::CANCELLED) } else { Ok(Results(study)) }
    }
}

/// Remembers a cancellation, so that a watcher that changes its mind cannot get partial results for whole ones.
struct Latch<'w> {
    watcher: &'w dyn Watcher,
    has_cancelled: AtomicBool,
}

impl Watcher for Latch<'_> {
    fn progress(&self, analysis: &str, share: f64) {
        if !self.has_cancelled.load(Ordering::Relaxed) {
            self.watcher.progress(analysis, share);
        }
    }

    fn is_cancelled(&self) -> bool {
        if self.watcher.is_cancelled() {
            self.has_cancelled.store(true, Ordering::Relaxed);
        }
        self.has_cancelled.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let analyses: Vec<&str> = self.analyses().collect();
        f.debug_struct("Scenario").field("title", &self.0.title()).field("analyses", &analyses).finish_non_exhaustive()
    }
}
