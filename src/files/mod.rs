//! The one door through which a scenario reads files: it keeps them under the root and records their digests.

mod encoding;

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub use self::encoding::decode;
use crate::diagnostic::Fault;
use crate::message::nearest;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct InputFile {
    /// Relative to the scenario.
    pub path: String,
    /// Of the file; if it is text, with its line ends read as line feeds.
    pub sha256: String,
    /// Of a binary file read as text, which is what the shards of version 0.1 hold.
    #[serde(skip)]
    pub sha256_of_lines: Option<String>,
}

impl PartialEq for InputFile {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.sha256 == other.sha256
    }
}

pub struct Files {
    root: PathBuf,
    /// The scenario's folder, from which recorded paths start.
    home: PathBuf,
    pub inputs: Vec<InputFile>,
    trail: Trail,
}

/// A file's time of change and its size; `None` if it is missing.
type Stamp = Option<(SystemTime, u64)>;

/// The files that scenarios have asked for, as each then was. Its copies share one list.
#[derive(Clone, Debug, Default)]
pub struct Trail(Arc<Mutex<Vec<(PathBuf, Stamp)>>>);

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|metadata| Ok((metadata.modified()?, metadata.len()))).ok()
}

impl Trail {
    pub fn note(&self, path: &Path) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((path.into(), stamp(path)));
    }

    pub fn has_changed(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter().any(|(path, known)| stamp(path) != *known)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn unreadable(path: &Path, error: &std::io::Error) -> Fault {
    if error.kind() != ErrorKind::NotFound {
        return Fault::new(format!("cannot read `{}`: {error}", path.display())).hint("check the file's permissions");
    }
    let siblings = folder_of(path).read_dir().into_iter().flatten().flatten().take(10_000);
    let mut names: Vec<String> = siblings.map(|entry| entry.file_name().to_string_lossy().into()).collect();
    names.sort();
    let hint = nearest(&path.file_name().unwrap_or_default().to_string_lossy(), names, "files");
    let hint =
        if hint.ends_with('?') { &hint } else { "check the path; in a scenario, it starts from the scenario's folder" };
    Fault::new(format!("there is no file `{}`", path.display())).hint(hint)
}

impl Files {
    /// The root is `root`, else the enclosing git work tree, else the scenario's folder.
    pub fn new(scenario: &Path, root: Option<&Path>, trail: Trail) -> Result<Self, Fault> {
        let home = folder_of(scenario).canonicalize().map_err(|error| unreadable(scenario, &error))?;
        let root = match root {
            Some(root) => root.canonicalize().map_err(|error| {
                Fault::new(format!("cannot use `{}` as the root: {error}", root.display())).hint("name a folder")
            })?,
            None => home.ancestors().find(|folder| folder.join(".git").exists()).unwrap_or(&home).to_path_buf(),
        };
        Ok(Self { root, home, inputs: Vec::new(), trail })
    }

    /// The real path, which must lie under the root once links are resolved. The scenario itself, named by the user,
    /// may lie anywhere.
    pub fn confine(&self, path: &Path) -> Result<PathBuf, Fault> {
        self.trail.note(path);
        // A missing file is judged by its nearest folder, so that no message tells what lies outside.
        let nearest = path.ancestors().find_map(|path| Path::new(".").join(path).canonicalize().ok());
        if !self.inputs.is_empty() && !nearest.is_some_and(|real| real.starts_with(&self.root)) {
            return Err(Fault::new(format!("`{}` lies outside the study's root", path.display())).hint(
                "move the file under the scenario's folder or git work tree, or widen the root with `--root DIR`",
            ));
        }
        path.canonicalize().map_err(|error| unreadable(path, &error))
    }

    pub fn read(&mut self, path: &Path, most_bytes: u64, limit: &str) -> Result<Vec<u8>, Fault> {
        let real = self.confine(path)?;
        let failed = |error| unreadable(path, &error);
        let metadata = real.metadata().map_err(failed)?;
        if !metadata.is_file() {
            return Err(Fault::new(format!("`{}` is not an ordinary file", path.display())).hint("name a file"));
        }
        if metadata.len() > most_bytes {
            return Err(Fault::new(format!("`{}` is too large: {limit}", path.display())).hint("split or thin it"));
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        File::open(&real).and_then(|file| file.take(most_bytes).read_to_end(&mut bytes)).map_err(failed)?;
        let input = input_file(relative_path(path, &self.home), &bytes);
        if !self.inputs.contains(&input) {
            self.inputs.push(input);
        }
        Ok(bytes)
    }

    /// The file's text, with every line ending in a plain line feed.
    pub fn read_text(&mut self, path: &Path, most_bytes: u64, limit: &str) -> Result<String, Fault> {
        let (text, _) = decode(self.read(path, most_bytes, limit)?, None)?;
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    }
}

/// The way from `folder` to `path`, with `/` on every system.
pub fn relative_path(path: &Path, folder: &Path) -> String {
    let full = folder_of(path).canonicalize().unwrap_or_default().join(path.file_name().unwrap_or_default());
    let folder = folder.canonicalize().unwrap_or_default();
    let shared = full.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    up.chain(full.components().skip(shared).map(|part| part.as_os_str().to_string_lossy()))
        .collect::<Vec<_>>()
        .join("/")
}

/// Whether the file holds control characters that no text of single bytes has. Git leaves such a file's line ends alone.
fn is_binary(bytes: &[u8]) -> bool {
    // Tab to carriage return, the old end-of-file mark, and escape.
    let is_textual = |byte: u8| byte >= b' ' || matches!(byte, b'\t'..=b'\r' | 0x1a | 0x1b);
    bytes.chunks(4096).any(|chunk| chunk.iter().fold(false, |found, byte| found | !is_textual(*byte)))
}

/// SHA-256 with CR LF and bare CR read as LF, so that a checkout on Windows gives the same digest.
fn digest_of_lines(bytes: &[u8]) -> String {
    let mut hasher = Sha256::new();
    for (index, run) in bytes.split(|byte| *byte == b'\r').enumerate() {
        if index > 0 && !run.starts_with(b"\n") {
            hasher.update(b"\n");
        }
        hasher.update(run);
    }
    hexadecimal(hasher)
}

fn input_file(path: String, bytes: &[u8]) -> InputFile {
    if !is_binary(bytes) {
        return InputFile { path, sha256: digest_of_lines(bytes), sha256_of_lines: None };
    }
    let sha256 = hexadecimal(Sha256::new_with_prefix(bytes));
    InputFile { path, sha256, sha256_of_lines: Some(digest_of_lines(bytes)) }
}

fn hexadecimal(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Of exactly these parts: each is preceded by its length.
pub fn sha256(parts: &[&[u8]]) -> String {
    hexadecimal(
        parts.iter().fold(Sha256::new(), |hasher, part| {
            hasher.chain_update((part.len() as u64).to_le_bytes()).chain_update(part)
        }),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_ends_count_in_the_digest_of_a_binary_file_only() {
        let digest = |bytes: &[u8]| input_file(String::new(), bytes).sha256;
        assert_eq!(digest(b"a,b\r\n1,2\r"), digest(b"a,b\n1,2\n"));
        assert_ne!(digest(b"PK\x03\x04\0\x01\r"), digest(b"PK\x03\x04\0\x01\n"));
    }
}
