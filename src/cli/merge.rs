//! `betaline merge`.

use std::path::{Path, PathBuf};

use super::batch::Batch;
use super::common::{Arguments, Job};
use super::{Outcome, refusal};
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::files::read_decoded;
use crate::message::Key;
use crate::numeric::sorting;
use crate::results::Study;
use crate::study::shard::Shard;

pub fn read(path: &Path) -> Result<(String, Shard), Fault> {
    let name = path.display().to_string();
    let shard = read_decoded(path).and_then(|text| Shard::from_json(&name, &text));
    Ok((name, shard.map_err(|fault| fault.hint(Key("merge-write-shard")))?))
}

/// A file stands for itself, and a folder for the shards below it.
fn files(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.into()] };
    let mut found = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_shard = name.starts_with("shard-") && name.ends_with(".json");
        let is_folder = !name.starts_with('.') && entry.file_type().is_ok_and(|kind| kind.is_dir());
        if is_shard || is_folder {
            found.extend(files(&entry.path()));
        }
    }
    sorting::sort_by(&mut found, Ord::cmp);
    found
}

pub fn joined(job: &Job, shards: Vec<(String, Shard)>) -> Result<Study, Vec<Diagnostic>> {
    job.plan.merge(shards).map_err(|faults| faults.into_iter().map(Diagnostic::from).collect())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (scenario, rest) = arguments.scenarios.paths.split_at(1);
    let paths: Vec<PathBuf> = rest.iter().flat_map(|path| files(path)).collect();
    if paths.is_empty() || scenario[0].is_dir() {
        return Err(refusal(fault!("merge-usage")));
    }
    let jobs = arguments.jobs(scenario, &arguments.options())?;
    let mut shards = Vec::new();
    let mut faults = Vec::new();
    for path in &paths {
        match read(path) {
            Ok(shard) => shards.push(shard),
            Err(fault) => faults.push(fault.into()),
        }
    }
    let Some(job) = jobs.first().filter(|_| faults.is_empty()) else { return Err(faults) };
    let mut batch = Batch::new(arguments);
    batch.publish(job, &joined(job, shards)?)?;
    batch.publish_index()?;
    batch.finish()
}
