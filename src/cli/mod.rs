//! The command line: the only code that prints or draws progress.

mod batch;
mod check;
mod cluster;
mod common;
mod console;
mod denial;
mod diff;
mod discover;
mod interrupt;
mod merge;
mod new;
mod run;
mod schema;
mod slurm;
mod summary;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::diagnostic::{Diagnostic, fault};
use crate::numeric::simd::Cap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    /// From the stored report; under `--strict`, from a target; under `--deny-warnings`, from a study without warnings.
    Differs = 1,
    BadInput = 2,
    NoResult = 3,
}

type Outcome = Result<Exit, Vec<Diagnostic>>;

fn refusal(mistake: impl Into<Diagnostic>) -> Vec<Diagnostic> {
    vec![mistake.into()]
}

/// Reliability studies from one TOML file. To start: betaline new tie-rod
#[derive(Parser)]
#[command(name = "betaline", version, after_help = EXIT_CODES)]
enum Command {
    /// Write a built-in example with its data and the schema; list them when given no name
    New(new::Arguments),
    /// Validate scenarios (schema, formulas, data) and run nothing
    Check(check::Arguments),
    /// Run scenarios, print a summary and write the reports
    #[command(after_help = EXIT_CODES)]
    Run(run::Arguments),
    /// Run again and compare with the reports under --out; write nothing there
    #[command(after_help = EXIT_CODES)]
    Verify(common::Arguments),
    /// Join the outputs of `run --shard` into the usual report
    #[command(after_help = EXIT_CODES, override_usage = "betaline merge [OPTIONS] <PATH> <SHARD>...")]
    #[command(mut_arg("paths", |paths| paths.help("The scenario, then its shards or the folders that hold them")))]
    Merge(common::Arguments),
    /// Compare two results.json: what moved, and whether by more than sampling error
    Diff(diff::Arguments),
    /// Print the scenario's JSON Schema
    Schema(schema::Arguments),
    /// Write the built-in report templates, to change them
    Templates {
        /// The folder that `[report] templates` will name
        #[arg(value_name = "DIR", default_value = "templates")]
        folder: std::path::PathBuf,
    },
    /// Print the script that completes commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

const EXIT_CODES: &str = "Exit codes:
  0  done
  1  verify or diff found a difference, under --strict a target is not met, or under --deny-warnings a warning remains
  2  bad input or usage; nothing was written
  3  some run has no usable result; the others are written";

/// The `betaline` command. Not part of the library's interface.
pub fn command_line() -> ExitCode {
    ExitCode::from(console::settle(carry_out(Command::parse())) as u8)
}

impl Command {
    fn scenarios(&mut self) -> Option<&mut check::Arguments> {
        match self {
            Self::Check(arguments) => Some(arguments),
            Self::Run(arguments) => Some(&mut arguments.common.scenarios),
            Self::Verify(arguments) | Self::Merge(arguments) => Some(&mut arguments.scenarios),
            _ => None,
        }
    }
}

fn carry_out(mut command: Command) -> Outcome {
    console::chosen_language().map_err(|setting| refusal(fault!("setting-language", setting = setting)))?;
    Cap::from_environment().map_err(|setting| refusal(fault!("setting-simd", setting = setting)))?;
    if let Some(scenarios) = command.scenarios() {
        scenarios.locate()?;
    }
    match command {
        Command::New(arguments) => new::example(&arguments),
        Command::Check(arguments) => on_threads(None, &|| check::run(&arguments)),
        Command::Run(arguments) => on_threads(arguments.common.threads, &|| run::run(&arguments)),
        Command::Verify(arguments) => on_threads(arguments.threads, &|| verify::run(&arguments)),
        Command::Merge(arguments) => on_threads(arguments.threads, &|| merge::run(&arguments)),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Schema(arguments) => schema::run(&arguments),
        Command::Templates { folder } => new::templates(&folder),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "betaline", &mut script);
            console::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Done)
        }
    }
}

fn on_threads(threads: Option<u16>, work: &(dyn Fn() -> Outcome + Sync)) -> Outcome {
    /// The deepest formula allowed, inside nested parallel work, needs more stack than the default.
    const STACK_BYTES: usize = 16 << 20;
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).stack_size(STACK_BYTES).build();
    pool.map_err(|error| refusal(fault!("threads-not-started", error = error.to_string())))?.install(work)
}
