//! Following a study as it runs, and stopping it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

/// Follows a running study. Its methods are called often, and from several threads, so they should be quick.
pub trait Watcher: Sync {
    /// Told the analysis in hand and the share of it that is done, from 0 to 1.
    fn progress(&self, _analysis: &str, _share: f64) {}

    /// Once this is true the study ends at its next batch of samples or its next run, and gives no results.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A flag that another thread sets in order to cancel.
impl Watcher for AtomicBool {
    fn is_cancelled(&self) -> bool {
        self.load(Ordering::Relaxed)
    }
}

pub struct Unwatched;

impl Watcher for Unwatched {}

/// Progress is counted in whole parts of a run, so that threads can add theirs in any order.
const PARTS_A_RUN: f64 = 1e6;

/// The progress of one analysis.
pub struct Meter<'w> {
    watcher: &'w dyn Watcher,
    analysis: &'w str,
    runs: usize,
    parts_done: AtomicU64,
}

/// The progress of one of its runs, which never counts for more than one.
pub struct RunMeter<'w> {
    whole: &'w Meter<'w>,
    parts_done: Mutex<f64>,
}

impl<'w> Meter<'w> {
    pub fn start(watcher: &'w dyn Watcher, analysis: &'w str, runs: usize) -> Self {
        watcher.progress(analysis, 0.0);
        Self { watcher, analysis, runs, parts_done: AtomicU64::new(0) }
    }

    pub fn for_run(&self) -> RunMeter<'_> {
        RunMeter { whole: self, parts_done: Mutex::new(0.0) }
    }

    fn add(&self, parts: u64) {
        let done = self.parts_done.fetch_add(parts, Ordering::Relaxed) + parts;
        self.watcher.progress(self.analysis, done as f64 / (PARTS_A_RUN * self.runs as f64));
    }
}

impl RunMeter<'_> {
    pub fn advance(&self, share: f64) {
        let mut done = self.parts_done.lock().unwrap_or_else(PoisonError::into_inner);
        let before = *done;
        *done = (before + PARTS_A_RUN * share).min(PARTS_A_RUN);
        self.whole.add(*done as u64 - before as u64);
    }
}
