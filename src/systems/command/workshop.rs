//! Where calls run, and what is kept of them: the results of those that finish, and the folders of those that fail.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use tempfile::TempDir;

use crate::files::sha256;
use crate::message::Message;
use crate::numeric::sorting::sort_by;

/// The folder in which the calls of a run are made and cached.
#[derive(Default)]
pub struct Workshop {
    /// `None` for a temporary one, in which nothing is cached.
    folder: Option<PathBuf>,
    /// The options of `srun`, if calls go through it.
    pub srun: Option<Vec<String>>,
    made: OnceLock<Result<PathBuf, Message>>,
    failed: Mutex<Vec<PathBuf>>,
}

impl Workshop {
    pub fn new(folder: Option<PathBuf>, srun: Option<Vec<String>>) -> Self {
        Self { folder, srun, made: OnceLock::new(), failed: Mutex::default() }
    }

    /// Made when first needed. The error is in the operating system's words.
    pub fn root(&self) -> Result<&Path, Message> {
        let made = self.made.get_or_init(|| self.make_root().map_err(|error| Message::verbatim(error.to_string())));
        made.as_deref().map_err(Message::clone)
    }

    fn make_root(&self) -> io::Result<PathBuf> {
        let Some(folder) = &self.folder else {
            return tempfile::Builder::new().prefix("betaline-").tempdir()?.keep().canonicalize();
        };
        if !folder.exists() {
            std::fs::create_dir_all(folder)?;
            std::fs::write(folder.join(".gitignore"), "*\n")?;
        }
        folder.canonicalize()
    }

    /// An empty folder for one call.
    pub fn fresh_folder(&self) -> Result<TempDir, Message> {
        let root = self.root()?;
        tempfile::Builder::new().prefix("call-").tempdir_in(root).map_err(|error| Message::verbatim(error.to_string()))
    }

    fn entry(&self, key: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join("calls").join(&key[..2]).join(&key[2..]))
    }

    /// An entry is the values on one line, then the digest of that line with the key. A damaged one is as none.
    pub fn recall(&self, key: &str) -> Option<Vec<f64>> {
        let text = std::fs::read_to_string(self.entry(key)?).ok()?;
        let (values, digest) = text.trim_end().split_once('\n')?;
        if digest != sha256(&[key.as_bytes(), values.as_bytes()]) {
            return None;
        }
        serde_json::from_str(values).ok()
    }

    /// A cache that cannot be written costs only time.
    pub fn remember(&self, key: &str, values: &[f64]) {
        let Some(path) = self.entry(key) else { return };
        let values = serde_json::json!(values).to_string();
        let digest = sha256(&[key.as_bytes(), values.as_bytes()]);
        make_parent(&path);
        _ = std::fs::write(path, format!("{values}\n{digest}\n"));
    }

    /// Moves a failed call's folder to `name`, under the root.
    pub fn keep(&self, folder: TempDir, name: &str) {
        let Ok(kept) = self.root().map(|root| root.join(name)) else { return };
        _ = std::fs::remove_dir_all(&kept);
        make_parent(&kept);
        let folder = folder.keep();
        let place = if std::fs::rename(&folder, &kept).is_ok() { kept } else { folder };
        self.failed.lock().unwrap_or_else(PoisonError::into_inner).push(place);
    }

    /// The folders of the calls that have failed since this was last asked.
    pub fn take_failed(&self) -> Vec<PathBuf> {
        let mut failed = std::mem::take(&mut *self.failed.lock().unwrap_or_else(PoisonError::into_inner));
        sort_by(&mut failed, PathBuf::cmp);
        failed
    }
}

/// A failure shows when the path is used.
fn make_parent(path: &Path) {
    if let Some(parent) = path.parent() {
        _ = std::fs::create_dir_all(parent);
    }
}

impl Drop for Workshop {
    fn drop(&mut self) {
        // It stays if it holds a failed call.
        if let (None, Some(Ok(temporary))) = (&self.folder, self.made.get()) {
            _ = std::fs::remove_dir(temporary);
        }
    }
}
