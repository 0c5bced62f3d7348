//! `betaline new` and `betaline templates`: built-in files written out for users to change.

use std::path::{Path, PathBuf};

use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::{Diagnostic, fault};
use crate::message::{message, nearest};
use crate::results::to_json;
use crate::{report, study};

macro_rules! shipped {
    ($($folder:literal: [$($path:literal),* $(,)?],)*) => { &[$($(($path, include_str!(concat!("../../", $folder, "/", $path))),)*)*] };
}

/// The examples, and in folders the files that they read.
const SHIPPED: &[(&str, &str)] = shipped! {
    "scenarios": [
        "base/pipe-section.toml",
        "base/pipe-span.toml",
        "break-clustering.toml",
        "break-window-study.toml",
        "buried-pipe-cover.toml",
        "buried-pipe-haunches.toml",
        "buried-pipe-length.toml",
        "buried-pipe-map.toml",
        "buried-pipe-soil-change.toml",
        "data/README.md",
        "data/oued-aissi-profile.csv",
        "data/synthetic-breaks.csv",
        "data/synthetic-flows.csv",
        "data/synthetic-laying-years.csv",
        "data/synthetic-pipes.csv",
        "data/synthetic-survey.csv",
        "drip-emitters.toml",
        "flood-record.toml",
        "main-over-terrain.toml",
        "oued-aissi-siphon.toml",
        "pipe-breaks.toml",
        "reno-channel-sized.toml",
        "reno-channel.toml",
        "tie-rod.toml",
    ],
    "examples": ["calculix-beam.toml", "calculix/beam.inp.j2"],
};
const SCHEMA: &str = "scenario.schema.json";
const CREDITS: &str = "data/README.md";

#[derive(clap::Args)]
pub struct Arguments {
    /// The example's name
    example: Option<String>,
    /// Where to write it
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
    SHIPPED
        .iter()
        .filter(|(path, _)| !path.contains('/'))
        .filter_map(|(path, text)| Some((path.strip_suffix(".toml")?, *text)))
}

/// Writes every file or none: one that exists must already hold the same text.
fn write_all(folder: &Path, files: &[(&str, String)]) -> Result<(), Vec<Diagnostic>> {
    let mut absent = Vec::new();
    for (name, text) in files {
        let path: PathBuf = folder.join(name).components().filter(|part| part.as_os_str() != ".").collect();
        let is_same = || std::fs::read_to_string(&path).is_ok_and(|old| old.lines().eq(text.lines()));
        if path.symlink_metadata().is_err() {
            absent.push((path, text));
        } else if ![SCHEMA, CREDITS].contains(name) && !is_same() {
            return Err(refusal(fault!("new-file-exists", path = path.display().to_string())));
        }
    }
    for (path, text) in &absent {
        report::write_file(path, text).map_err(refusal)?;
    }
    for (path, _) in &absent {
        console::print_line(&message!("file-written", path = path.display().to_string()))?;
    }
    Ok(())
}

fn list_examples() -> Outcome {
    for (name, text) in examples() {
        let title = text.lines().find_map(|line| line.strip_prefix("title = ")).unwrap_or("");
        console::print(&format!("{name:<25} {}\n", title.trim_matches('"')))?;
    }
    console::note("next", &message!("new-name-one"));
    Ok(Exit::Done)
}

/// The shipped files that a scenario reads, and the credits of any data among them.
fn read_by(scenario: &str) -> Vec<(&'static str, &'static str)> {
    let mut read = SHIPPED.to_vec();
    read.retain(|(path, _)| scenario.contains(&format!("\"{path}\"")));
    if read.iter().any(|(path, _)| path.starts_with("data/")) {
        read.extend(SHIPPED.iter().filter(|(path, _)| *path == CREDITS));
    }
    read
}

/// The schema goes beside the scenario, where editors look for it.
fn with_local_schema(text: &str) -> String {
    text.replacen("#:schema ../../schemas/", "#:schema ../", 1).replacen("#:schema ../schemas/", "#:schema ./", 1)
}

pub fn example(arguments: &Arguments) -> Outcome {
    let Some(wanted) = &arguments.example else { return list_examples() };
    let Some((name, text)) = examples().find(|(name, _)| *name == wanted.trim_end_matches(".toml")) else {
        let remedy = nearest(wanted, examples().map(|(name, _)| name), message!("known-examples"));
        return Err(refusal(fault!("new-unknown-example", name = wanted).hint(remedy)));
    };
    let scenario = format!("{name}.toml");
    let mut files = vec![(scenario.as_str(), with_local_schema(text))];
    for (path, text) in read_by(text) {
        files.push((path, with_local_schema(text)));
    }
    files.push((SCHEMA, to_json(&study::SCHEMA.json)));
    write_all(&arguments.folder, &files)?;
    let path = arguments.folder.join(&scenario);
    let flag = if text.contains("kind = \"command\"") { " --allow-commands" } else { "" };
    console::print(&format!("next: betaline run {}{flag}\n", path.strip_prefix(".").unwrap_or(&path).display()))?;
    Ok(Exit::Done)
}

pub fn templates(folder: &Path) -> Outcome {
    write_all(folder, &report::BUILT_IN.map(|(name, text)| (name, text.into())))?;
    console::print(&format!("next: {}\n", console::say(&message!("new-use-templates"))))?;
    Ok(Exit::Done)
}
