//! An external program as a scenario gives it: its files, templates and readers, loaded and checked once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use minijinja::{AutoEscape, Environment, ErrorKind, UndefinedBehavior};

use super::outputs::{Reader, STDERR, STDOUT, check_inside};
use super::{Command, Workshop};
use crate::diagnostic::Fault;
use crate::files::{Files, sha256};
use crate::message::nearest;
use crate::source::{Document, Place, Problem};

pub const INPUTS: &str = "inputs.json";

/// The outputs, or why there are none.
pub type Outcome = Result<Arc<[f64]>, String>;

/// A file for the call's folder.
pub struct Copy {
    /// Its own name; and its path as written too, if that leads into a folder.
    pub names: Vec<String>,
    pub bytes: Vec<u8>,
    pub is_executable: bool,
}

pub struct Program {
    pub(super) name: String,
    pub(super) words: Vec<String>,
    /// The program's real path, if it lies beside the scenario and is not copied.
    pub(super) beside: Option<PathBuf>,
    pub(super) input_names: Vec<String>,
    pub(super) copies: Vec<Copy>,
    /// Each template is under the name of the file that it gives.
    pub(super) templates: Environment<'static>,
    pub(super) readers: Vec<Reader>,
    pub(super) timeout: Duration,
    pub(super) retries: u32,
    pub(super) step: f64,
    /// The digest of all that the scenario says of a call but its inputs.
    pub(super) identity: String,
    /// With the digest of the program as this machine has it.
    pub(super) equipment: OnceLock<(Arc<Workshop>, String)>,
    /// Those of this run, finished or under way.
    pub(super) calls: Mutex<HashMap<String, Arc<OnceLock<Outcome>>>>,
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = |metadata: &std::fs::Metadata| std::os::unix::fs::MetadataExt::mode(metadata) & 0o111 != 0;
    #[cfg(not(unix))]
    let may_run = |_: &std::fs::Metadata| true;
    path.metadata().is_ok_and(|metadata| metadata.is_file() && may_run(&metadata))
}

fn environment() -> Environment<'static> {
    let mut environment = Environment::new();
    if let Ok(syntax) = minijinja::syntax::SyntaxConfig::builder().keep_trailing_newline(true).build() {
        environment.set_syntax(syntax);
    }
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.set_fuel(Some(50_000_000));
    // The shortest text that reads back exactly, with an exponent rather than a row of zeros.
    environment.set_formatter(|out, state, value| match f64::try_from(value.clone()) {
        Ok(x) if value.is_number() && !value.is_integer() => write!(out, "{x:?}").map_err(Into::into),
        _ => minijinja::escape_formatter(out, state, value),
    });
    environment
}

impl Command {
    fn copies(&self, place: Place, folder: &Path, files: &mut Files) -> Result<Vec<Copy>, Problem> {
        let mut taken: Vec<String> =
            [INPUTS, STDOUT, STDERR].map(String::from).into_iter().chain(self.templates.keys().cloned()).collect();
        let copy = |(index, written): (usize, &String)| {
            let path = folder.join(written);
            let refuse = |fault| place.key("files").index(index).problem(fault);
            let bytes = files.read(&path, 1 << 30, "a file is limited to 1 GB").map_err(refuse)?;
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if taken.contains(&name) {
                return Err(refuse(
                    Fault::new(format!("the call's folder already has a `{name}`")).hint("rename this file"),
                ));
            }
            taken.push(name.clone());
            let nested =
                (check_inside(written).is_ok() && written.trim_start_matches("./") != name).then(|| written.clone());
            let names: Vec<String> = [name].into_iter().chain(nested).collect();
            // A checkout on some systems loses the right to run.
            let is_program = self.command[0].contains('/')
                && names.iter().any(|name| name == self.command[0].trim_start_matches("./"));
            Ok(Copy { names, bytes, is_executable: is_program || is_executable(&path) })
        };
        self.files.iter().enumerate().map(copy).collect()
    }

    /// Checked without being run, since a scenario may be checked before it is trusted.
    fn templates(&self, place: Place, folder: &Path, files: &mut Files) -> Result<Environment<'static>, Problem> {
        let mut templates = environment();
        for (name, source) in &self.templates {
            let refuse = |fault| place.key("templates").key(name).problem(fault);
            let text = check_inside(name)
                .and_then(|()| files.read_text(&folder.join(source), 256 << 20, "a template is limited to 256 MB"))
                .map_err(refuse)?;
            let at =
                |line: usize, cause: &str| Fault::new(format!("{}:{line}: {cause}", folder.join(source).display()));
            let syntax = |error: minijinja::Error| {
                at(error.line().unwrap_or(1), error.detail().unwrap_or(&ErrorKind::SyntaxError.to_string()))
                    .hint("templates follow Jinja's syntax, as in {{ load }}")
            };
            templates.add_template_owned(name.clone(), text.clone()).map_err(syntax).map_err(refuse)?;
            let used =
                templates.get_template(name).map(|template| template.undeclared_variables(false)).unwrap_or_default();
            let is_known =
                |used: &String| self.inputs.contains_key(used) || templates.globals().any(|(global, _)| global == used);
            if let Some(unknown) = used.iter().filter(|used| !is_known(used)).min() {
                let uses = |line: &str| {
                    line.split_once('{').is_some_and(|(_, rest)| {
                        rest.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == unknown)
                    })
                };
                let fault = at(text.lines().position(uses).unwrap_or(0) + 1, &format!("there is no input `{unknown}`"));
                return Err(refuse(fault.hint(nearest(unknown, self.inputs.keys(), "inputs"))));
            }
        }
        Ok(templates)
    }

    pub(super) fn read_program(&self, name: &str, document: &Document, files: &mut Files) -> Result<Program, Problem> {
        let place = Place::entry("systems", name);
        let folder = |key: &str| &document.source_of(place.key(key)).folder;
        let copies = self.copies(place, folder("files"), files)?;
        let templates = self.templates(place, folder("templates"), files)?;
        let readers = self.outputs.readers(place.key("outputs"))?;
        let first = self.command.first().map_or("", String::as_str);
        let is_copied = copies
            .iter()
            .flat_map(|copy| &copy.names)
            .chain(self.templates.keys())
            .any(|name| name == first.trim_start_matches("./"));
        let mut beside = None;
        if first.contains('/') && Path::new(first).is_relative() && !is_copied {
            beside = Some(
                files.confine(&folder("command").join(first)).map_err(|fault| place.key("command").problem(fault))?,
            );
        }
        let mut texts: Vec<String> =
            templates.templates().map(|(name, template)| format!("{name}\n{}", template.source())).collect();
        texts.sort();
        texts.extend(readers.iter().map(Reader::identity).chain([format!("{:?}", self.command)]));
        let copied = copies.iter().flat_map(|copy| copy.names.iter().map(String::as_bytes).chain([&copy.bytes[..]]));
        Ok(Program {
            name: name.into(),
            words: self.command.clone(),
            beside,
            input_names: self.inputs.keys().cloned().collect(),
            identity: sha256(&texts.iter().map(String::as_bytes).chain(copied).collect::<Vec<_>>()),
            copies,
            templates,
            readers,
            timeout: Duration::try_from_secs_f64(self.timeout.unwrap_or(3600.0)).unwrap_or(Duration::MAX),
            retries: self.retries.unwrap_or(0),
            step: self.step.unwrap_or(0.01),
            equipment: OnceLock::new(),
            calls: Mutex::default(),
        })
    }
}

impl Program {
    pub fn shown(&self) -> String {
        format!("{:?}", self.words)
    }

    /// With vectors counted by element.
    pub(super) fn output_count(&self) -> usize {
        self.readers.iter().map(|reader| reader.size.unwrap_or(1)).sum()
    }

    /// Whether the program is one of the files in the call's folder.
    pub(super) fn is_copied(&self) -> bool {
        self.words[0].contains('/') && Path::new(&self.words[0]).is_relative() && self.beside.is_none()
    }

    /// Where this machine has the program.
    fn locate(&self) -> Option<PathBuf> {
        let first = Path::new(&self.words[0]);
        let search = std::env::var_os("PATH").unwrap_or_default();
        let on_path = std::env::split_paths(&search).flat_map(|folder| {
            [folder.join(first), folder.join(first).with_extension(std::env::consts::EXE_EXTENSION)]
        });
        let mut places: Box<dyn Iterator<Item = PathBuf>> = match &self.beside {
            Some(path) => Box::new([path.clone()].into_iter()),
            None if first.is_absolute() => Box::new([first.to_path_buf()].into_iter()),
            None => Box::new(on_path),
        };
        places.find(|path| is_executable(path))
    }

    pub fn equip(&self, workshop: &Arc<Workshop>) -> Result<(), Fault> {
        let first = &self.words[0];
        let found = self.locate();
        // Otherwise every call would fail, which `on_undefined` could turn into a probability.
        if found.is_none() && !self.is_copied() && workshop.srun.is_none() {
            let hint = match first.contains(' ') {
                true => "there is no shell: give the program and each argument as an item of the list",
                false => "install it, or give its path, as in \"./solver\"; the file must have the right to run",
            };
            return Err(Fault::new(format!("there is no program `{first}`")).hint(hint));
        }
        workshop.root().map_err(|cause| {
            Fault::new(format!("cannot make the folder for its calls: {cause}")).hint("choose another with `--cache`")
        })?;
        // A rebuilt solver, or an edited script named by its full path, must not be answered from the cache.
        let named = self.words[1..].iter().map(PathBuf::from).filter(|path| path.is_absolute() && is_script(path));
        let contents: Vec<Vec<u8>> =
            found.into_iter().chain(named).filter_map(|path| std::fs::read(path).ok()).collect();
        _ = self.equipment.set((workshop.clone(), sha256(&contents.iter().map(Vec::as_slice).collect::<Vec<_>>())));
        Ok(())
    }
}

/// Other files named in a command may be logs, which every call changes.
fn is_script(path: &Path) -> bool {
    const EXTENSIONS: [&str; 9] = ["py", "sh", "m", "R", "r", "jl", "js", "pl", "jar"];
    is_executable(path)
        || path.is_file()
            && path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
}
