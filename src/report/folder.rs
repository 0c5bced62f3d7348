//! Writes a report beside the old one and then swaps the two folders, so that one of them is always whole.
//! A folder in which the user works is left in place, and gets the new files one by one.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Files;
use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};

/// Lists what betaline wrote, which is all that it may remove.
const MANIFEST: &str = ".betaline-files";

/// Opens the name of the folder in which a new report waits.
const STAGING: &str = ".betaline-staging-";
/// Where the old report waits in that folder, during a swap of two steps.
const OLD: &str = "old";

/// Why a folder cannot be written.
struct Obstacle(Message);

impl From<io::Error> for Obstacle {
    fn from(error: io::Error) -> Self {
        Self(Message::verbatim(error.to_string()))
    }
}

fn unwritable(folder: &Path, Obstacle(cause): Obstacle) -> Fault {
    fault!("report-unwritable", folder = folder.display().to_string(), cause = cause)
}

/// An empty folder that goes away when dropped, and then the lock that kept other runs out of its parent.
struct Staging {
    aside: tempfile::TempDir,
    _lock: Option<fs::File>,
}

/// The real folder, and a place beside it for the new report.
fn staging(folder: &Path) -> Result<(PathBuf, Staging), Obstacle> {
    let folder = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    if folder.exists() && !folder.is_dir() {
        return Err(Obstacle(message!("report-file-in-the-way")));
    }
    let parent = folder.parent().unwrap_or(&folder);
    fs::create_dir_all(parent)?;
    // Some file systems have no locks; the swap is still one step there.
    let lock = fs::File::open(parent).ok().filter(|parent| parent.lock().is_ok());
    let neighbours = parent.read_dir()?;
    if lock.is_some() {
        remove_abandoned(neighbours);
    }
    let aside = tempfile::Builder::new().prefix(STAGING).tempdir_in(parent)?;
    Ok((folder, Staging { aside, _lock: lock }))
}

/// Removes what killed runs left. One that holds an old report, caught in a swap of two steps, stays.
fn remove_abandoned(entries: fs::ReadDir) {
    for entry in entries.flatten() {
        if entry.file_name().to_string_lossy().starts_with(STAGING) && !entry.path().join(OLD).exists() {
            _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Finds out, before any work is done, whether a report could be written in `folder`.
pub fn check_writable(folder: &Path) -> Result<(), Fault> {
    staging(folder).map_err(|obstacle| unwritable(folder, obstacle))?;
    Ok(())
}

/// Replaces the report in `folder`, and keeps whatever else is there.
pub fn write(files: &Files, folder: &Path) -> Result<(), Fault> {
    replace(files, folder).map_err(|obstacle| unwritable(folder, obstacle))
}

fn create(folder: &Path, name: &str, text: &str) -> io::Result<()> {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap_or(folder))?;
    fs::write(path, text)
}

fn replace(files: &Files, folder: &Path) -> Result<(), Obstacle> {
    let (folder, staging) = staging(folder)?;
    let new = staging.aside.path().join("new");
    let mut manifest = String::new();
    for (name, text) in files {
        create(&new, name, text)?;
        manifest += &format!("{name}\n");
    }
    create(&new, MANIFEST, &manifest)?;
    if !folder.exists() {
        return Ok(fs::rename(&new, &folder)?);
    }
    let written = written_in(&folder);
    let ours: HashSet<PathBuf> = written.iter().map(|name| folder.join(name)).collect();
    copy_permissions(&folder, &new)?;
    let is_workplace = std::env::current_dir().is_ok_and(|here| here.starts_with(&folder));
    if is_workplace || holds_foreign_folder(&folder, &ours)? {
        return move_in(files, &written, &new, &folder);
    }
    carry_over(&folder, &new, &ours)?;
    Ok(swap(&new, &folder)?)
}

/// Gives everything under `new` the permissions of its namesake under `old`.
fn copy_permissions(old: &Path, new: &Path) -> io::Result<()> {
    let is_folder = new.is_dir();
    let Some(metadata) = old.metadata().ok().filter(|metadata| metadata.is_dir() == is_folder) else { return Ok(()) };
    if is_folder {
        for entry in new.read_dir()? {
            let name = entry?.file_name();
            copy_permissions(&old.join(&name), &new.join(&name))?;
        }
    }
    // Some file systems have no permissions to set.
    _ = fs::set_permissions(new, metadata.permissions());
    Ok(())
}

/// Whether there is a folder, or a link, that holds nothing of the report.
fn holds_foreign_folder(folder: &Path, ours: &HashSet<PathBuf>) -> io::Result<bool> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        let kind = entry.file_type()?;
        let is_ours = || ours.iter().any(|file| file.starts_with(&path));
        let is_foreign = if kind.is_dir() {
            !is_ours() || holds_foreign_folder(&path, ours)?
        } else {
            kind.is_symlink() && !is_ours()
        };
        if is_foreign {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Replaces the report a file at a time, and touches nothing else. No copy of a user's folder is as good as the folder:
/// it may be a repository, or the place where a shell stands.
fn move_in(files: &Files, written: &[String], new: &Path, folder: &Path) -> Result<(), Obstacle> {
    let subfolders = files.keys().filter_map(|name| Path::new(name).parent());
    for subfolder in subfolders.filter(|subfolder| !subfolder.as_os_str().is_empty()) {
        let place = folder.join(subfolder);
        // A link could lead the report's files out of its folder.
        if place.is_symlink() {
            return Err(Obstacle(message!("report-link-in-the-way", path = place.display().to_string())));
        }
        fs::create_dir_all(place)?;
    }
    for name in files.keys() {
        fs::rename(new.join(name), folder.join(name))?;
    }
    let stale = written.iter().filter(|name| !files.contains_key(*name));
    clear(folder, &stale.map(|name| folder.join(name)).collect())?;
    Ok(fs::rename(new.join(MANIFEST), folder.join(MANIFEST))?)
}

/// Gives the new folder the files that users keep in the old one.
fn carry_over(old: &Path, new: &Path, ours: &HashSet<PathBuf>) -> io::Result<()> {
    for entry in old.read_dir()? {
        let entry = entry?;
        let from = entry.path();
        let to = new.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            carry_over(&from, &to, ours)?;
        } else if !ours.contains(&from) && !to.is_file() {
            fs::create_dir_all(new)?;
            if fs::hard_link(&from, &to).is_err() {
                fs::copy(&from, &to)?;
            }
        }
    }
    Ok(())
}

fn swap(new: &Path, folder: &Path) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, new, CWD, folder, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    // Without an atomic exchange the name is vacant for an instant, and the old report returns on failure.
    let old = new.with_file_name(OLD);
    fs::rename(folder, &old)?;
    let outcome = fs::rename(new, folder);
    if outcome.is_err() {
        _ = fs::rename(&old, folder);
    }
    outcome
}

/// Removes those of `ours` that lie under `folder`, and the folders inside it that this leaves empty.
fn clear(folder: &Path, ours: &HashSet<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        if !entry.file_type()?.is_dir() {
            if ours.contains(&path) {
                fs::remove_file(path)?;
            }
        } else if ours.iter().any(|file| file.starts_with(&path)) {
            clear(&path, ours)?;
            _ = fs::remove_dir(path);
        }
    }
    Ok(())
}

/// Removes what betaline wrote in a report's folder, and the folders that this leaves empty.
pub fn remove(folder: &Path) -> Result<(), Fault> {
    if !folder.join(MANIFEST).is_file() {
        return Ok(());
    }
    let mut ours: HashSet<PathBuf> = written_in(folder).iter().map(|name| folder.join(name)).collect();
    ours.insert(folder.join(MANIFEST));
    clear(folder, &ours).map_err(|error| unwritable(folder, error.into()))?;
    _ = fs::remove_dir(folder);
    Ok(())
}

/// The files that betaline wrote in a report's folder.
pub fn written_in(folder: &Path) -> Vec<String> {
    fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default().lines().map(String::from).collect()
}

/// Replaces one file in one step.
pub fn write_file(path: &Path, text: &str) -> Result<(), Fault> {
    replace_file(path, text)
        .map_err(|error| fault!("report-file-unwritable", path = path.display().to_string(), cause = error.to_string()))
}

fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    // A device or a pipe can only be written to.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, text);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut aside = tempfile::Builder::new().prefix(".betaline-").make_in(folder, |path| fs::File::create_new(path))?;
    aside.write_all(text.as_bytes())?;
    aside.persist(path).map_err(|error| error.error)?;
    Ok(())
}
