//! `betaline merge`.

use std::path::{Path, PathBuf};

use super::batch::{Arguments, Batch, Job};
use super::{Outcome, refusal};
use crate::diagnostic::{Diagnostic, Fault};
use crate::results::Study;
use crate::study::shard::Shard;

pub fn read(path: &Path) -> Result<(String, Shard), Fault> {
    let refuse = |cause: String| {
        Fault::new(format!("`{}` {cause}", path.display())).hint("write it with `betaline run --shard I/N`")
    };
    let bytes = std::fs::read(path).map_err(|error| refuse(format!("cannot be read: {error}")))?;
    let (text, _) =
        crate::files::decode(bytes, None).map_err(|fault| refuse(format!("cannot be read: {}", fault.message)))?;
    Ok((path.display().to_string(), Shard::from_json(&text).map_err(refuse)?))
}

/// A file stands for itself, and a folder for the shards below it.
fn files(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.into()] };
    let is_shard = |name: &str| name.starts_with("shard-") && name.ends_with(".json");
    let wanted = entries.flatten().filter(|entry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        is_shard(&name) || !name.starts_with('.') && entry.file_type().is_ok_and(|kind| kind.is_dir())
    });
    let mut found: Vec<PathBuf> = wanted.flat_map(|entry| files(&entry.path())).collect();
    found.sort();
    found
}

pub fn joined(job: &Job, shards: Vec<(String, Shard)>) -> Result<Study, Vec<Diagnostic>> {
    job.plan.merge(shards).map_err(|faults| faults.into_iter().map(Diagnostic::from).collect())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (scenario, rest) = arguments.scenarios.paths.split_at(1);
    let paths: Vec<PathBuf> = rest.iter().flat_map(|path| files(path)).collect();
    if paths.is_empty() || scenario[0].is_dir() {
        let fault = Fault::new("`merge` takes one scenario file, and then its shards");
        return Err(refusal(fault.hint("as in: betaline merge study.toml reports/study/shard-*.json")));
    }
    let mut shards = Vec::new();
    let mut faults = Vec::new();
    let mut batch = Batch::new(arguments);
    let jobs = arguments.jobs(scenario, &arguments.options())?;
    paths.iter().for_each(|path| read(path).map_or_else(|fault| faults.push(fault.into()), |shard| shards.push(shard)));
    let Some(job) = jobs.first().filter(|_| faults.is_empty()) else { return Err(faults) };
    batch.publish(job, &joined(job, shards)?)?;
    batch.finish()
}
