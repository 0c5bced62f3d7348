//! `betaline diff`.

use std::path::{Path, PathBuf};

use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::{Fault, fault};
use crate::files::read_decoded;
use crate::message::{Key, Translations};
use crate::report::diff::{self, Finding};
use crate::report::in_language;
use crate::results::Study;

#[derive(clap::Args)]
pub struct Arguments {
    /// The earlier results.json, or its folder
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// Exit with 0 if nothing moved by more than sampling error
    #[arg(long)]
    ignore_sampling_error: bool,
}

fn read(path: &Path) -> Result<Study, Fault> {
    let path = if path.is_dir() { &path.join("results.json") } else { path };
    // PowerShell saves `git show`'s output as UTF-16.
    let study = read_decoded(path).and_then(|text| {
        Study::from_json(&text)
            .map_err(|fault| fault!("diff-unreadable", path = path.display().to_string(), cause = fault.message))
    });
    study.map_err(|fault| fault.hint(Key("diff-name-results")))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let old = read(&arguments.old).map_err(refusal)?;
    let new = read(&arguments.new).map_err(refusal)?;
    let (text, finding) = in_language(console::language(), &Translations::new(), || diff::between(&old, &new));
    console::print(&text)?;
    let allowed = if arguments.ignore_sampling_error { Finding::SamplingError } else { Finding::Same };
    Ok(if finding > allowed { Exit::Differs } else { Exit::Done })
}
