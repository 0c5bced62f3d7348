//! `betaline diff`.

use std::path::{Path, PathBuf};

use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::Fault;
use crate::report::diff::{self, Finding};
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
    let unreadable = |cause: String| {
        Fault::new(format!("cannot read `{}`: {cause}", path.display()))
            .hint("name a results.json that `betaline run` wrote")
    };
    let bytes = std::fs::read(path).map_err(|error| unreadable(error.to_string()))?;
    // PowerShell saves `git show`'s output as UTF-16.
    Study::from_json(&crate::files::decode(bytes, None)?.0).map_err(|fault| unreadable(fault.message))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (text, finding) =
        diff::between(&read(&arguments.old).map_err(refusal)?, &read(&arguments.new).map_err(refusal)?);
    console::print(&text)?;
    let allowed = if arguments.ignore_sampling_error { Finding::SamplingError } else { Finding::Same };
    Ok(if finding > allowed { Exit::Differs } else { Exit::Done })
}
