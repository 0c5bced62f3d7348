//! `betaline check`.

use std::path::PathBuf;

use super::batch::tell_rows_left_out;
use super::{Exit, Outcome, console, denial, discover, refusal};
use crate::diagnostic::Diagnostic;
use crate::message::message;
use crate::study::Options;

#[derive(clap::Args)]
pub struct Arguments {
    /// Scenario files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// If a scenario named without a folder is not here, look for it in the folders below
    #[arg(long)]
    search: bool,
    /// Change a parameter (repeatable)
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The folder that a scenario's files must stay under [default: its git work tree, else its folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// Exit with 1 if a warning remains that `accept_warnings` does not list
    #[arg(long)]
    pub deny_warnings: bool,
    /// Print nothing but errors
    #[arg(long, short)]
    pub quiet: bool,
}

impl Arguments {
    /// Under `--search`, puts each scenario's path in place of its name.
    pub fn locate(&mut self) -> Result<(), Vec<Diagnostic>> {
        if self.search {
            for path in &mut self.paths {
                *path = discover::located(path).map_err(refusal)?;
            }
        }
        Ok(())
    }

    pub fn options(&self) -> Options {
        Options { root: self.root.clone(), set: self.set.clone(), ..Options::default() }
    }

    /// A warning that is denied is an error, which even `--quiet` prints.
    pub fn shows_warnings(&self) -> bool {
        !self.quiet || self.deny_warnings
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let plans = discover::load(&arguments.paths, &arguments.options())?;
    let mut worst = Exit::Done;
    for (path, plan) in plans {
        if !arguments.quiet {
            tell_rows_left_out(plan.inputs());
        }
        if arguments.shows_warnings() {
            for warning in plan.warnings().iter().filter(|warning| !warning.accepted) {
                console::note("warning", &warning.message);
            }
        }
        let exit = if arguments.deny_warnings { denial::judge(&path, plan.warnings().iter()) } else { Exit::Done };
        if exit == Exit::Done && !arguments.quiet {
            console::print_line(&message!("check-valid", path = path.display().to_string()))?;
        }
        worst = worst.max(exit);
    }
    Ok(worst)
}
