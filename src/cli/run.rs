//! `betaline run`.

use std::time::Duration;

use super::batch::{self, Batch};
use super::{Outcome, console, discover, refusal};
use crate::report;
use crate::study::Options;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    pub batch: batch::Arguments,
    /// Run again whenever a scenario, its data or its templates change
    #[arg(long)]
    watch: bool,
}

fn once(arguments: &Arguments, options: &Options) -> Outcome {
    let (jobs, mut batch) = (arguments.batch.jobs(options)?, Batch::new(&arguments.batch));
    // Before any long run.
    jobs.iter().try_for_each(|job| report::check_writable(&job.folder)).map_err(refusal)?;
    for job in &jobs {
        batch.publish(job, &arguments.batch.compute(job))?;
    }
    batch.publish_index()?;
    batch.finish()
}

pub fn run(arguments: &Arguments) -> Outcome {
    if !arguments.watch {
        return once(arguments, &arguments.batch.options());
    }
    let listing = || discover::scenarios(&arguments.batch.scenarios.paths).ok();
    loop {
        let (options, listed) = (arguments.batch.options(), listing());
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
