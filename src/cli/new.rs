//! `betaline new` and `betaline templates`: built-in files written out for users to change.

use std::path::{Path, PathBuf};

use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::Fault;
use crate::message::nearest;
use crate::report;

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
        "data/synthetic-floods.csv",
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
fn write_all(folder: &Path, files: &[(&str, String)]) -> Result<String, Fault> {
    let mut absent = Vec::new();
    for (name, text) in files {
        let path = folder.join(name).components().filter(|part| part.as_os_str() != ".").collect::<PathBuf>();
        if path.symlink_metadata().is_err() {
            absent.push((path, text));
        } else if ![SCHEMA, CREDITS].contains(name)
            && !std::fs::read_to_string(&path).is_ok_and(|old| old.lines().eq(text.lines()))
        {
            return Err(Fault::new(format!("`{}` already exists, and differs", path.display()))
                .hint("name another folder, or move that file away"));
        }
    }
    absent
        .iter()
        .map(|(path, text)| report::write_file(path, text).map(|()| format!("wrote {}\n", path.display())))
        .collect()
}

pub fn example(arguments: &Arguments) -> Outcome {
    let Some(wanted) = &arguments.example else {
        let title = |text: &'static str| {
            text.lines().find_map(|line| line.strip_prefix("title = ")).unwrap_or("").trim_matches('"')
        };
        let lines: String = examples().map(|(name, text)| format!("{name:<25} {}\n", title(text))).collect();
        console::print(&lines)?;
        console::note("next", "betaline new EXAMPLE [DIR]; tie-rod is the shortest");
        return Ok(Exit::Done);
    };
    let Some((name, text)) = examples().find(|(name, _)| *name == wanted.trim_end_matches(".toml")) else {
        let fault = Fault::new(format!("there is no example `{wanted}`"));
        return Err(refusal(fault.hint(nearest(wanted, examples().map(|(name, _)| name), "examples"))));
    };
    let scenario = format!("{name}.toml");
    let mut read: Vec<_> = SHIPPED.iter().copied().filter(|(path, _)| text.contains(&format!("\"{path}\""))).collect();
    let has_data = read.iter().any(|(path, _)| path.starts_with("data/"));
    read.extend(SHIPPED.iter().filter(|(path, _)| *path == CREDITS && has_data));
    // The schema goes beside the scenario, where editors look for it.
    let localised = |(path, text): (_, &str)| {
        (
            path,
            text.replacen("#:schema ../../schemas/", "#:schema ../", 1).replacen(
                "#:schema ../schemas/",
                "#:schema ./",
                1,
            ),
        )
    };
    let mut files: Vec<_> = [(scenario.as_str(), text)].into_iter().chain(read).map(localised).collect();
    files.push((SCHEMA, crate::results::to_json(&crate::study::SCHEMA.json)));
    console::print(&write_all(&arguments.folder, &files).map_err(refusal)?)?;
    let path = arguments.folder.join(&scenario);
    let flag = if text.contains("kind = \"command\"") { " --allow-commands" } else { "" };
    console::print(&format!("next: betaline run {}{flag}\n", path.strip_prefix(".").unwrap_or(&path).display()))?;
    Ok(Exit::Done)
}

pub fn templates(folder: &Path) -> Outcome {
    console::print(&write_all(folder, &report::BUILT_IN.map(|(name, text)| (name, text.into()))).map_err(refusal)?)?;
    console::print(
        "next: name the folder under [report] as `templates`, and delete the files that you leave unchanged\n",
    )?;
    Ok(Exit::Done)
}
