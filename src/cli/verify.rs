//! `betaline verify`.

use std::path::Path;

use super::batch::{Batch, for_the_console, tell_warnings};
use super::common::Arguments;
use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::{Diagnostic, without_control_characters};
use crate::message::{Translations, message};
use crate::report::{self, Files, index, verify};
use crate::results::Study;

/// Says whether the report at `place` is up to date, and how it differs.
fn tell(arguments: &Arguments, place: &Path, changes: &[String]) -> Result<(), Vec<Diagnostic>> {
    if changes.is_empty() && arguments.scenarios.quiet {
        return Ok(());
    }
    let path = place.display().to_string();
    let heading = if changes.is_empty() {
        message!("verify-is-current", path = path)
    } else {
        message!("verify-is-stale", path = path)
    };
    let mut text = console::say(&heading) + "\n";
    for change in changes {
        text += &format!("  {}\n", without_control_characters(change));
    }
    if arguments.json {
        console::print_aside(&text);
        return Ok(());
    }
    console::print(&text)
}

fn report_changes(study: &Study, files: &Files, folder: &Path) -> Vec<String> {
    let mut changes = for_the_console(study, || verify::changes(study, files, folder));
    if !changes.is_empty()
        && let Some(writer) = verify::other_engine(study, folder)
    {
        changes.insert(0, console::say(&message!("verify-other-version", writer = writer, reader = &study.engine)));
    }
    changes
}

pub fn run(arguments: &Arguments) -> Outcome {
    let jobs = arguments.jobs(&arguments.scenarios.paths, &arguments.options())?;
    let workshop = arguments.equip(&jobs, false)?;
    let mut batch = Batch::new(arguments);
    let mut differs = false;
    for job in &jobs {
        let study = arguments.watched(&workshop, |watcher| job.plan.run(watcher));
        let files = report::render(&study).map_err(refusal)?;
        let changes = report_changes(&study, &files, &job.folder);
        differs |= !changes.is_empty();
        tell(arguments, &job.folder, &changes)?;
        if arguments.scenarios.deny_warnings {
            tell_warnings(&study);
        }
        batch.record(job, &study, &files)?;
    }
    let out = &arguments.out;
    let folders = arguments.folders();
    if !folders.is_empty() && index::is_registered(out) {
        let pages = index::pages(&batch.entries, out).map_err(refusal)?;
        let mut changes = report::in_language(console::language(), &Translations::new(), || {
            verify::changed_files(&pages, &Files::new(), out)
        });
        for stem in index::stale(&batch.entries, &folders, out) {
            changes.push(console::say(&message!("verify-scenario-gone", name = stem)));
        }
        differs |= !changes.is_empty();
        tell(arguments, out, &changes)?;
    }
    let exit = batch.finish()?;
    if differs {
        console::note("help", &message!("verify-write-again"));
        return Ok(Exit::Differs);
    }
    Ok(exit)
}
