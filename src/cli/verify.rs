//! `betaline verify`.

use std::path::Path;

use super::batch::{Arguments, Batch};
use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::without_control_characters;
use crate::report::{self, Files, index, verify};

pub fn run(arguments: &Arguments) -> Outcome {
    let jobs = arguments.jobs(&arguments.scenarios.paths, &arguments.options())?;
    let mut batch = Batch::new(arguments);
    let mut differs = false;
    let workshop = arguments.equip(&jobs, false)?;
    let mut tell = |place: &Path, changes: Vec<String>| {
        differs |= !changes.is_empty();
        let lines: String =
            changes.iter().map(|change| format!("  {}\n", without_control_characters(change))).collect();
        let text = format!(
            "{}: {}\n{lines}",
            place.display(),
            if changes.is_empty() { "up to date" } else { "differs from a fresh run" }
        );
        match (changes.is_empty() && arguments.scenarios.quiet, arguments.json) {
            (true, _) => {}
            (_, true) => console::print_aside(&text),
            _ => return console::print(&text),
        }
        Ok(())
    };
    for job in &jobs {
        let study = arguments.watched(&workshop, |observer| job.plan.run(observer));
        let files = report::render(&study).map_err(refusal)?;
        let mut changes = verify::changes(&study, &files, &job.folder);
        if !changes.is_empty()
            && let Some(writer) = verify::other_engine(&study, &job.folder)
        {
            let reader = &study.engine;
            let line = format!(
                "another version wrote this report: {writer}, and this is {reader}. An adaptive sampler may move within its interval, and a version may add results"
            );
            changes.insert(0, line);
        }
        tell(&job.folder, changes)?;
        batch.record(job, &study, &files)?;
    }
    let out = &arguments.out;
    let folders = arguments.folders();
    if !folders.is_empty() && index::is_registered(out) {
        let mut changes =
            verify::changed_files(&index::pages(&batch.entries, out).map_err(refusal)?, &Files::new(), out);
        changes.extend(
            index::stale(&batch.entries, &folders, out).iter().map(|stem| format!("the scenario of {stem} is gone")),
        );
        tell(out, changes)?;
    }
    let exit = batch.finish()?;
    if differs {
        console::note("help", "if the changes are meant, write the reports again with `betaline run` and commit them");
    }
    Ok(if differs { Exit::Differs } else { exit })
}
