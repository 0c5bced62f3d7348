//! Loads and checks what a scenario says of an external program: its files, its templates and where it lies.

use std::path::Path;
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use minijinja::{AutoEscape, Environment, ErrorKind, UndefinedBehavior};

use super::Command;
use super::outputs::{Reader, STDERR, STDOUT, check_inside};
use super::program::{CopiedFile, INPUTS, Location, Program, is_executable, names_the_file};
use crate::diagnostic::{Fault, fault};
use crate::files::{Files, sha256};
use crate::message::{Key, message, nearest};
use crate::numeric::sorting::sort_by;
use crate::source::{Document, Place, Problem};

/// In seconds.
const DEFAULT_TIMEOUT: f64 = 3600.0;
/// In standard deviations.
const DEFAULT_STEP: f64 = 0.01;
const LARGEST_FILE: u64 = 1 << 30;
const LARGEST_TEMPLATE: u64 = 256 << 20;
/// The instructions after which a template is stopped.
const TEMPLATE_FUEL: u64 = 50_000_000;

impl Command {
    pub(super) fn read_program(&self, name: &str, document: &Document, files: &mut Files) -> Result<Program, Problem> {
        let place = Place::entry("systems", name);
        let folder = |key: &str| &document.source_of(place.key(key)).folder;
        let copies = self.copies(place.key("files"), folder("files"), files)?;
        let templates = self.templates(place.key("templates"), folder("templates"), files)?;
        let readers = self.outputs.readers(place.key("outputs"))?;
        let location =
            self.location(&copies, folder("command"), files).map_err(|fault| place.key("command").problem(fault))?;
        Ok(Program {
            name: name.into(),
            words: self.command.clone(),
            location,
            input_names: self.inputs.keys().cloned().collect(),
            identity: self.identity(&copies, &templates, &readers),
            copies,
            templates,
            readers,
            timeout: Duration::try_from_secs_f64(self.timeout.unwrap_or(DEFAULT_TIMEOUT)).unwrap_or(Duration::MAX),
            retries: self.retries.unwrap_or(0),
            step: self.step.unwrap_or(DEFAULT_STEP),
            equipment: OnceLock::new(),
            calls: Mutex::default(),
        })
    }

    fn first_word(&self) -> &str {
        self.command.first().map_or("", String::as_str)
    }

    /// Whether the command starts the file of the call's folder that has this name.
    fn starts(&self, name: &str) -> bool {
        self.first_word().contains('/') && names_the_file(self.first_word(), name)
    }

    fn location(&self, copies: &[CopiedFile], folder: &Path, files: &Files) -> Result<Location, Fault> {
        let first = self.first_word();
        if !first.contains('/') || !Path::new(first).is_relative() {
            return Ok(Location::Installed);
        }
        let mut in_folder = copies.iter().flat_map(|copy| &copy.names).chain(self.templates.keys());
        if in_folder.any(|name| self.starts(name)) {
            return Ok(Location::Copied);
        }
        files.confine(&folder.join(first)).map(Location::Beside)
    }

    fn copies(&self, place: Place, folder: &Path, files: &mut Files) -> Result<Vec<CopiedFile>, Problem> {
        let mut taken = Vec::from([INPUTS, STDOUT, STDERR].map(String::from));
        taken.extend(self.templates.keys().cloned());
        let mut copies = Vec::new();
        for (index, written) in self.files.iter().enumerate() {
            let copy = self.copy(written, folder, files, &mut taken);
            copies.push(copy.map_err(|fault| place.index(index).problem(fault))?);
        }
        Ok(copies)
    }

    /// Reads one of the `files`, and adds its name to those `taken` in the call's folder.
    fn copy(
        &self,
        written: &str,
        folder: &Path,
        files: &mut Files,
        taken: &mut Vec<String>,
    ) -> Result<CopiedFile, Fault> {
        let path = folder.join(written);
        let bytes = files.read(&path, LARGEST_FILE, Key("command-file-limit"))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if taken.contains(&name) {
            return Err(fault!("command-file-name-taken", name = name));
        }
        taken.push(name.clone());
        let is_nested = check_inside(written).is_ok() && !names_the_file(written, &name);
        let mut names = vec![name];
        if is_nested {
            names.push(written.into());
        }
        // A checkout on some systems loses the right to run.
        let is_program = names.iter().any(|name| self.starts(name));
        Ok(CopiedFile { names, bytes, is_executable: is_program || is_executable(&path) })
    }

    /// Checked without being run, since a scenario may be checked before it is trusted.
    fn templates(&self, place: Place, folder: &Path, files: &mut Files) -> Result<Environment<'static>, Problem> {
        let mut templates = environment();
        for (name, source) in &self.templates {
            self.add_template(&mut templates, name, &folder.join(source), files)
                .map_err(|fault| place.key(name).problem(fault))?;
        }
        Ok(templates)
    }

    /// Adds the template at `path`, which gives the file `name`.
    fn add_template(
        &self,
        templates: &mut Environment<'static>,
        name: &str,
        path: &Path,
        files: &mut Files,
    ) -> Result<(), Fault> {
        check_inside(name)?;
        let text = files.read_text(path, LARGEST_TEMPLATE, Key("command-template-limit"))?;
        let file = path.display().to_string();
        if let Err(error) = templates.add_template_owned(name.to_string(), text.clone()) {
            let cause = error.detail().map_or_else(|| ErrorKind::SyntaxError.to_string(), String::from);
            return Err(fault!(
                "command-template-syntax",
                file = file,
                line = error.line().unwrap_or(1),
                cause = cause
            ));
        }
        let used =
            templates.get_template(name).map(|template| template.undeclared_variables(false)).unwrap_or_default();
        let is_known =
            |used: &str| self.inputs.contains_key(used) || templates.globals().any(|(global, _)| global == used);
        let Some(unknown) = used.iter().filter(|used| !is_known(used)).min() else { return Ok(()) };
        let line = text.lines().position(|line| mentions(line, unknown)).unwrap_or(0) + 1;
        let remedy = nearest(unknown, self.inputs.keys(), message!("known-command-inputs"));
        Err(fault!("command-template-unknown-input", file = file, line = line, name = unknown).hint(remedy))
    }

    /// The digest of all that the scenario says of a call but its inputs. Caches on disk are keyed by it.
    fn identity(&self, copies: &[CopiedFile], templates: &Environment, readers: &[Reader]) -> String {
        let mut texts: Vec<String> =
            templates.templates().map(|(name, template)| format!("{name}\n{}", template.source())).collect();
        sort_by(&mut texts, String::cmp);
        texts.extend(readers.iter().map(Reader::identity));
        texts.push(format!("{:?}", self.command));
        let mut parts: Vec<&[u8]> = texts.iter().map(String::as_bytes).collect();
        for copy in copies {
            parts.extend(copy.names.iter().map(String::as_bytes));
            parts.push(&copy.bytes);
        }
        sha256(&parts)
    }
}

/// Whether a line of a template has `name` as a word after a brace.
fn mentions(line: &str, name: &str) -> bool {
    let Some((_, code)) = line.split_once('{') else { return false };
    code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
}

fn environment() -> Environment<'static> {
    let mut environment = Environment::new();
    if let Ok(syntax) = minijinja::syntax::SyntaxConfig::builder().keep_trailing_newline(true).build() {
        environment.set_syntax(syntax);
    }
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.set_fuel(Some(TEMPLATE_FUEL));
    // The shortest text that reads back exactly, with an exponent rather than a row of zeros.
    environment.set_formatter(|out, state, value| match f64::try_from(value.clone()) {
        Ok(x) if value.is_number() && !value.is_integer() => write!(out, "{x:?}").map_err(Into::into),
        _ => minijinja::escape_formatter(out, state, value),
    });
    environment
}
