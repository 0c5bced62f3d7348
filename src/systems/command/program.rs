//! An external program, ready to be called once it has been found on this machine.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use minijinja::Environment;

use super::outputs::Reader;
use super::workshop::Workshop;
use crate::diagnostic::{Fault, fault};
use crate::files::sha256;
use crate::message::{Key, Message};

/// The file in which a call finds its inputs.
pub const INPUTS: &str = "inputs.json";

/// The outputs, or why there are none.
pub type Outcome = Result<Arc<[f64]>, Message>;

/// A file for the call's folder.
pub struct CopiedFile {
    /// Its own name; and its path as written too, if that leads into a folder.
    pub names: Vec<String>,
    pub bytes: Vec<u8>,
    pub is_executable: bool,
}

/// Where the command's first word leads.
#[derive(PartialEq)]
pub enum Location {
    /// To one of the files in the call's folder.
    Copied,
    /// To a file beside the scenario, with this real path.
    Beside(PathBuf),
    /// To an absolute path, or along PATH.
    Installed,
}

/// What a run gives a program.
pub struct Equipment {
    pub workshop: Arc<Workshop>,
    /// The digest of the program as this machine has it.
    pub installation: String,
}

/// An external program as a scenario gives it: its files, templates and readers, loaded and checked once.
pub struct Program {
    /// That of its system.
    pub(super) name: String,
    pub(super) words: Vec<String>,
    pub(super) location: Location,
    pub(super) input_names: Vec<String>,
    pub(super) copies: Vec<CopiedFile>,
    /// Each template is under the name of the file that it gives.
    pub(super) templates: Environment<'static>,
    pub(super) readers: Vec<Reader>,
    pub(super) timeout: Duration,
    pub(super) retries: u32,
    pub(super) step: f64,
    /// The digest of all that the scenario says of a call but its inputs.
    pub(super) identity: String,
    pub(super) equipment: OnceLock<Equipment>,
    /// Those of this run, finished or under way.
    pub(super) calls: Mutex<HashMap<String, Arc<OnceLock<Outcome>>>>,
}

impl Program {
    /// The command, as a list of quoted words.
    pub fn shown(&self) -> String {
        format!("{:?}", self.words)
    }

    /// With vectors counted by element.
    pub(super) fn output_count(&self) -> usize {
        self.readers.iter().map(Reader::count).sum()
    }

    /// Checks that the program is there, and gives it a place to run. Until then every call fails.
    pub fn equip(&self, workshop: &Arc<Workshop>) -> Result<(), Fault> {
        let found = self.locate();
        // Otherwise every call would fail, which `on_undefined` could turn into a probability.
        if found.is_none() && self.location != Location::Copied && workshop.srun.is_none() {
            let first = &self.words[0];
            let remedy = if first.contains(' ') { Key("command-has-no-shell") } else { Key("command-install-it") };
            return Err(fault!("command-no-such-program", program = first).hint(remedy));
        }
        workshop.root().map_err(|cause| fault!("command-cannot-make-folder", cause = cause))?;
        _ = self.equipment.set(Equipment { workshop: workshop.clone(), installation: self.installation(found) });
        Ok(())
    }

    /// Where this machine has the program.
    fn locate(&self) -> Option<PathBuf> {
        let first = &self.words[0];
        let path = match &self.location {
            Location::Beside(path) => path.clone(),
            _ if Path::new(first).is_absolute() => first.into(),
            _ => return find_on_path(first),
        };
        is_executable(&path).then_some(path)
    }

    /// A rebuilt solver, or an edited script named by its full path, must not be answered from the cache.
    fn installation(&self, program: Option<PathBuf>) -> String {
        let scripts = self.words[1..].iter().map(PathBuf::from).filter(|path| path.is_absolute() && is_script(path));
        let contents: Vec<Vec<u8>> =
            program.into_iter().chain(scripts).filter_map(|path| std::fs::read(path).ok()).collect();
        let parts: Vec<&[u8]> = contents.iter().map(Vec::as_slice).collect();
        sha256(&parts)
    }
}

/// The first file of that name in the folders of PATH that has the right to run.
pub fn find_on_path(program: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    for folder in std::env::split_paths(&folders) {
        let plain = folder.join(program);
        let with_extension = folder.join(format!("{program}{}", std::env::consts::EXE_SUFFIX));
        if let Some(found) = [plain, with_extension].into_iter().find(|path| is_executable(path)) {
            return Some(found);
        }
    }
    None
}

/// Whether `written`, a path from the call's folder, is the file `name`.
pub fn names_the_file(written: &str, name: &str) -> bool {
    written.trim_start_matches("./") == name
}

pub fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = |metadata: &std::fs::Metadata| std::os::unix::fs::MetadataExt::mode(metadata) & 0o111 != 0;
    #[cfg(not(unix))]
    let may_run = |_: &std::fs::Metadata| true;
    path.metadata().is_ok_and(|metadata| metadata.is_file() && may_run(&metadata))
}

/// Other files named in a command may be logs, which every call changes.
fn is_script(path: &Path) -> bool {
    const EXTENSIONS: [&str; 9] = ["py", "sh", "m", "R", "r", "jl", "js", "pl", "jar"];
    is_executable(path)
        || path.is_file()
            && path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
}
