//! `betaline verify`.

use std::path::Path;

use super::batch::{Batch, for_the_console, tell_warnings};
use super::common::Arguments;
use super::{Exit, Outcome, console, refusal};
use crate::diagnostic::{Diagnostic, without_control_characters};
use crate::message::{Message, Translations, message};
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
    print(arguments, &text)
}

fn print(arguments: &Arguments, text: &str) -> Result<(), Vec<Diagnostic>> {
    if arguments.json {
        console::print_aside(text);
        return Ok(());
    }
    console::print(text)
}

/// Empty unless a folder is verified whose run wrote an index.
fn index_changes(arguments: &Arguments, entries: &[index::Entry]) -> Result<Vec<String>, Vec<Diagnostic>> {
    let out = &arguments.out;
    let folders = arguments.folders();
    if folders.is_empty() || !index::is_registered(out) {
        return Ok(Vec::new());
    }
    let stale = index::stale(entries, &folders, out);
    let pages = index::pages(entries, &stale, out).map_err(refusal)?;
    let compare = || verify::changed_files(&pages, &Files::new(), out);
    let mut changes = report::in_language(console::language(), &Translations::new(), compare);
    for stem in stale {
        changes.push(console::say(&message!("verify-scenario-gone", name = stem)));
    }
    Ok(changes)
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
    let mut differing = 0_usize;
    for job in &jobs {
        let study = arguments.watched(&workshop, |watcher| job.plan.run(watcher));
        let files = report::render(&study).map_err(refusal)?;
        let changes = report_changes(&study, &files, &job.folder);
        differing += usize::from(!changes.is_empty());
        tell(arguments, &job.folder, &changes)?;
        if arguments.scenarios.deny_warnings {
            tell_warnings(&study);
        }
        batch.record(job, &study, &files)?;
    }
    let in_index = index_changes(arguments, &batch.entries)?;
    if !in_index.is_empty() {
        tell(arguments, &arguments.out, &in_index)?;
    }
    let exit = batch.finish()?;
    // The last line is the one that a reader of a CI log sees.
    let conclude = |conclusion: Message| print(arguments, &(console::say(&conclusion) + "\n"));
    if differing > 0 {
        conclude(message!("verify-failed-reports", count = differing, total = jobs.len()))?;
    } else if !in_index.is_empty() {
        conclude(message!("verify-failed-index"))?;
    } else {
        if exit != Exit::Done && !arguments.scenarios.quiet {
            conclude(message!("verify-failed-otherwise"))?;
        }
        return Ok(exit);
    }
    console::note("help", &message!("verify-write-again"));
    Ok(Exit::Differs)
}
