//! `betaline run`.

use std::time::Duration;

use super::batch::{self, Batch, Job};
use super::{Exit, Outcome, console, discover, refusal, slurm};
use crate::report;
use crate::study::Options;
use crate::study::shard::{MOST_SHARDS, Share};
use crate::systems::command::Workshop;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    pub batch: batch::Arguments,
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
    let common = &arguments.batch;
    let jobs = common.jobs(&common.scenarios.paths, options)?;
    let mut batch = Batch::new(common);
    // A cluster's nodes have the programs; this machine need not.
    let workshop = if arguments.on.is_some() {
        common.check_permission(&jobs).map(|()| Default::default())?
    } else {
        common.equip(&jobs, true)?
    };
    // Before any long run.
    jobs.iter().try_for_each(|job| report::check_writable(&job.folder)).map_err(refusal)?;
    if let Some(share) = arguments.shard {
        return write_shards(common, &jobs, share, &workshop);
    }
    for job in &jobs {
        let study = match arguments.shards {
            Some(count) => slurm::run(common, job, count, &arguments.sbatch)?,
            None => common.watched(&workshop, |observer| job.plan.run(observer)),
        };
        batch.publish(job, &study)?;
    }
    batch.publish_index()?;
    batch.finish()
}

/// Verdicts and missing results are for `merge` to report.
fn write_shards(common: &batch::Arguments, jobs: &[Job], share: Share, workshop: &Workshop) -> Outcome {
    for job in jobs {
        let path = job.folder.join(share.file_name());
        let text = common.watched(workshop, |observer| job.plan.run_shard(share, observer)).to_json();
        report::write_file(&path, &text).map_err(refusal)?;
        match (common.json, common.scenarios.quiet) {
            (true, _) => console::print(&text)?,
            (_, false) => console::print(&format!("wrote {}\n", path.display()))?,
            _ => {}
        }
    }
    Ok(Exit::Done)
}

pub fn run(arguments: &Arguments) -> Outcome {
    if !arguments.watch {
        return once(arguments, &arguments.batch.options());
    }
    let listing = || discover::scenarios(&arguments.batch.scenarios.paths).ok();
    loop {
        let options = arguments.batch.options();
        let listed = listing();
        arguments.batch.scenarios.paths.iter().filter(|path| !path.is_dir()).for_each(|path| options.trail.note(path));
        console::settle(once(arguments, &options));
        console::note("watching", "save a file to run again; Ctrl-C stops");
        while !options.trail.has_changed() && listing() == listed {
            std::thread::sleep(Duration::from_millis(200));
        }
        // An editor may save in several steps.
        std::thread::sleep(Duration::from_millis(50));
    }
}
