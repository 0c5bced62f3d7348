//! Remembers the files that were asked for, so that a change to one of them can be noticed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

/// A file's time of change and its size; `None` if it is missing.
type Stamp = Option<(SystemTime, u64)>;

/// The files that scenarios have asked for, as each then was. Its copies share one list.
#[derive(Clone, Debug, Default)]
pub struct Trail(Arc<Mutex<Vec<(PathBuf, Stamp)>>>);

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Trail {
    fn files(&self) -> MutexGuard<'_, Vec<(PathBuf, Stamp)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a file as it is now, even if it is missing.
    pub fn note(&self, path: &Path) {
        self.files().push((path.into(), stamp(path)));
    }

    /// Whether any file has changed, come or gone since it was noted.
    pub fn has_changed(&self) -> bool {
        self.files().iter().any(|(path, known)| stamp(path) != *known)
    }
}
