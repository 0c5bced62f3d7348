//! `betaline run`.

use std::time::Duration;

use super::batch::Batch;
use super::common::{self, Job};
use super::{Exit, Outcome, console, discover, refusal, slurm};
use crate::message::message;
use crate::report;
use crate::study::Options;
use crate::study::shard::{MOST_SHARDS, Share};
use crate::systems::command::Workshop;

/// How often `--watch` looks at the files.
const POLLING: Duration = Duration::from_millis(200);
/// An editor may save in several steps.
const SETTLING: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    pub common: common::Arguments,
    /// Run again whenever a scenario, its data or its templates change
    #[arg(long)]
    watch: bool,
    /// Do only share I of N, and write it as DIR/STEM/shard-I-of-N.json for `merge`
    #[arg(long, value_name = "I/N", conflicts_with_all = ["watch", "on", "junit"])]
    shard: Option<Share>,
    /// Run the shards as a job array on a cluster, and merge them
    #[arg(long, value_parser = ["slurm"], requires = "shards", conflicts_with_all = ["watch", "launcher"])]
    on: Option<String>,
    /// The number of shards for --on
    #[arg(long, value_name = "N", requires = "on", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_SHARDS)))]
    shards: Option<u32>,
    /// An option for sbatch, as in --sbatch=--time=2:00:00 (repeatable)
    #[arg(long, value_name = "OPTION", requires = "on", allow_hyphen_values = true)]
    sbatch: Vec<String>,
}

fn once(arguments: &Arguments, options: &Options) -> Outcome {
    let common = &arguments.common;
    let jobs = common.jobs(&common.scenarios.paths, options)?;
    let mut batch = Batch::new(common);
    // A cluster's nodes have the programs; this machine need not.
    let workshop = if arguments.on.is_some() {
        common.check_permission(&jobs)?;
        Default::default()
    } else {
        common.equip(&jobs, true)?
    };
    // Before any long run.
    for job in &jobs {
        report::check_writable(&job.folder).map_err(refusal)?;
    }
    if let Some(share) = arguments.shard {
        return write_shards(common, &jobs, share, &workshop);
    }
    for job in &jobs {
        let study = match arguments.shards {
            Some(count) => slurm::run(common, job, count, &arguments.sbatch)?,
            None => common.watched(&workshop, |watcher| job.plan.run(watcher)),
        };
        batch.publish(job, &study)?;
    }
    batch.publish_index()?;
    batch.tell_verdicts()?;
    batch.finish()
}

/// Verdicts, warnings and missing results are for `merge` to report.
fn write_shards(common: &common::Arguments, jobs: &[Job], share: Share, workshop: &Workshop) -> Outcome {
    for job in jobs {
        let path = job.folder.join(share.file_name());
        let text = common.watched(workshop, |watcher| job.plan.run_shard(share, watcher)).to_json();
        report::write_file(&path, &text).map_err(refusal)?;
        if common.json {
            console::print(&text)?;
        } else if !common.scenarios.quiet {
            console::print_line(&message!("file-written", path = path.display().to_string()))?;
        }
    }
    Ok(Exit::Done)
}

pub fn run(arguments: &Arguments) -> Outcome {
    if !arguments.watch {
        return once(arguments, &arguments.common.options());
    }
    let listing = || discover::scenarios(&arguments.common.scenarios.paths).ok();
    loop {
        let options = arguments.common.options();
        let listed = listing();
        for path in arguments.common.scenarios.paths.iter().filter(|path| !path.is_dir()) {
            options.trail.note(path);
        }
        console::settle(once(arguments, &options));
        console::note("watching", &message!("run-watching"));
        while !options.trail.has_changed() && listing() == listed {
            std::thread::sleep(POLLING);
        }
        std::thread::sleep(SETTLING);
    }
}
