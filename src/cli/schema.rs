//! `betaline schema`.

use super::{Exit, Outcome, console};
use crate::results::{Study, to_json};
use crate::scenario::{reference, schema_of};
use crate::study::SCHEMA;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print the schema of results.json instead
    #[arg(long)]
    results: bool,
    /// Print the scenario's keys as a Markdown page instead
    #[arg(long, conflicts_with = "results")]
    markdown: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let text = if arguments.results {
        to_json(&schema_of::<Study>())
    } else if arguments.markdown {
        reference::page(&SCHEMA)
    } else {
        to_json(&SCHEMA.json)
    };
    console::print(&text)?;
    Ok(Exit::Done)
}
