//! `betaline check`.

use std::path::PathBuf;

use super::{Exit, Outcome, console, discover};
use crate::message::message;
use crate::study::Options;

#[derive(clap::Args)]
pub struct Arguments {
    /// Scenario files, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Change a parameter (repeatable)
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The folder that a scenario's files must stay under [default: its git work tree, else its folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// Print nothing but errors
    #[arg(long, short)]
    pub quiet: bool,
}

impl Arguments {
    pub fn options(&self) -> Options {
        Options { root: self.root.clone(), set: self.set.clone(), ..Options::default() }
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let plans = discover::load(&arguments.paths, &arguments.options())?;
    if arguments.quiet {
        return Ok(Exit::Done);
    }
    for (path, plan) in plans {
        for warning in plan.warnings() {
            console::note("warning", &warning.message);
        }
        console::print_line(&message!("check-valid", path = path.display().to_string()))?;
    }
    Ok(Exit::Done)
}
