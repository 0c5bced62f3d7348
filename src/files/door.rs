//! The one door through which a scenario reads files: it keeps them under the root and records their digests.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::digest::InputFile;
use super::encoding::decode;
use super::trail::Trail;
use crate::diagnostic::{Fault, fault};
use crate::message::{Key, Message, message, resembling};

/// A missing file's name is compared with at most this many others in its folder.
const MOST_SIBLINGS: usize = 10_000;

/// The disk as one scenario sees it.
pub struct Files {
    root: PathBuf,
    /// The scenario's folder, from which recorded paths start.
    home: PathBuf,
    /// The files read so far; the scenario comes first.
    pub inputs: Vec<InputFile>,
    trail: Trail,
}

impl Files {
    /// The root is `root`, else the enclosing git work tree, else the scenario's folder.
    pub fn new(scenario: &Path, root: Option<&Path>, trail: Trail) -> Result<Self, Fault> {
        let home = folder_of(scenario).canonicalize().map_err(|error| unreadable(scenario, &error))?;
        let root = match root {
            Some(root) => root
                .canonicalize()
                .map_err(|error| fault!("file-bad-root", path = shown(root), error = error.to_string()))?,
            None => work_tree_of(&home).unwrap_or(&home).to_path_buf(),
        };
        Ok(Self { root, home, inputs: Vec::new(), trail })
    }

    /// The real path, which must lie under the root once links are resolved. The scenario itself, named by the user,
    /// may lie anywhere.
    pub fn confine(&self, path: &Path) -> Result<PathBuf, Fault> {
        self.trail.note(path);
        let is_scenario = self.inputs.is_empty();
        if !is_scenario && !self.is_under_root(path) {
            return Err(fault!("file-outside-root", path = shown(path)));
        }
        path.canonicalize().map_err(|error| unreadable(path, &error))
    }

    /// A missing file is judged by its nearest folder, so that no message tells what lies outside.
    fn is_under_root(&self, path: &Path) -> bool {
        let nearest = path.ancestors().find_map(|path| Path::new(".").join(path).canonicalize().ok());
        nearest.is_some_and(|real| real.starts_with(&self.root))
    }

    /// The bytes of a file, which becomes an input. `limit` says `most_bytes` in words.
    pub fn read(&mut self, path: &Path, most_bytes: u64, limit: Key) -> Result<Vec<u8>, Fault> {
        let real = self.confine(path)?;
        let failed = |error| unreadable(path, &error);
        let metadata = real.metadata().map_err(failed)?;
        if !metadata.is_file() {
            return Err(fault!("file-not-ordinary", path = shown(path)));
        }
        if metadata.len() > most_bytes {
            return Err(fault!("file-too-large", path = shown(path), limit = limit));
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        let file = File::open(&real).map_err(failed)?;
        file.take(most_bytes).read_to_end(&mut bytes).map_err(failed)?;
        self.record(path, &bytes);
        Ok(bytes)
    }

    /// The file's text, with every line ending in a plain line feed.
    pub fn read_text(&mut self, path: &Path, most_bytes: u64, limit: Key) -> Result<String, Fault> {
        let bytes = self.read(path, most_bytes, limit)?;
        let (text, _) = decode(bytes, None)?;
        Ok(with_line_feeds(&text))
    }

    /// As `read_text` for a file at `path` that held `text`. No such file is read, and none need exist.
    pub fn adopt(&mut self, path: &Path, text: &str) -> String {
        self.record(path, text.as_bytes());
        match decode(text.into(), None) {
            Ok((decoded, _)) => with_line_feeds(&decoded),
            // It holds a zero byte, which its parser will point at.
            Err(_) => with_line_feeds(text),
        }
    }

    fn record(&mut self, path: &Path, bytes: &[u8]) {
        let input = InputFile::of(relative_path(path, &self.home), bytes);
        if !self.inputs.contains(&input) {
            self.inputs.push(input);
        }
    }
}

/// The text of a file named on the command line, which may lie anywhere and is no input of a study.
pub fn read_decoded(path: &Path) -> Result<String, Fault> {
    let failed = |error: Message| fault!("file-argument-unreadable", path = shown(path), error = error);
    let bytes = std::fs::read(path).map_err(|error| failed(Message::verbatim(error.to_string())))?;
    let (text, _) = decode(bytes, None).map_err(|fault| failed(fault.message))?;
    Ok(text)
}

/// The way from `folder` to `path`, with `/` on every system.
pub fn relative_path(path: &Path, folder: &Path) -> String {
    let full = folder_of(path).canonicalize().unwrap_or_default().join(path.file_name().unwrap_or_default());
    let folder = folder.canonicalize().unwrap_or_default();
    let shared = full.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let mut steps = vec!["..".into(); folder.components().count() - shared];
    for part in full.components().skip(shared) {
        steps.push(part.as_os_str().to_string_lossy());
    }
    steps.join("/")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn work_tree_of(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|folder| folder.join(".git").exists())
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn shown(path: &Path) -> String {
    path.display().to_string()
}

fn unreadable(path: &Path, error: &io::Error) -> Fault {
    if error.kind() != ErrorKind::NotFound {
        return fault!("file-unreadable", path = shown(path), error = error.to_string());
    }
    let missing = fault!("file-missing", path = shown(path));
    match resembling_sibling(path) {
        Some(name) => missing.hint(message!("did-you-mean", name = name)),
        None => missing,
    }
}

/// The name, in the same folder, that this one is most likely a slip for.
fn resembling_sibling(path: &Path) -> Option<String> {
    let entries = folder_of(path).read_dir().ok()?.flatten().take(MOST_SIBLINGS);
    let names: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    resembling(&wanted, &names).map(String::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_adopted_text_counts_as_the_file_that_would_hold_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("study.toml");
        let text = "\u{feff}a = 1\r\nb = 2\r";
        let mut adopting = Files::new(&path, None, Trail::default()).unwrap();
        let adopted = adopting.adopt(&path, text);
        assert_eq!(adopted, "a = 1\nb = 2\n");

        std::fs::write(&path, text).unwrap();
        let mut reading = Files::new(&path, None, Trail::default()).unwrap();
        assert_eq!(reading.read_text(&path, 100, Key("data-file-limit")).unwrap(), adopted);
        assert!(adopting.inputs == reading.inputs);
    }
}
