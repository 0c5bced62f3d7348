//! What is written and said of each study once it is done, and of them all at the end.

use super::common::{Arguments, Job};
use super::{Exit, Outcome, console, denial, refusal, summary};
use crate::diagnostic::Diagnostic;
use crate::message::{Message, message};
use crate::report::{self, Files, index, junit};
use crate::results::{ModelInputs, Study, Verdict};

/// An index has a page in Markdown and one in HTML.
const INDEX_PAGES: usize = 2;

pub struct Batch<'a> {
    arguments: &'a Arguments,
    pub entries: Vec<index::Entry>,
    suites: Vec<String>,
    exit: Exit,
}

/// The result of `compose`, whose words about `study` are in the console's language.
pub fn for_the_console<T>(study: &Study, compose: impl FnOnce() -> T) -> T {
    report::in_language(console::language(), &study.translations, compose)
}

/// Prints those that are not accepted.
pub fn tell_warnings(study: &Study) {
    for warning in for_the_console(study, || report::warnings(study)) {
        console::note_text("warning", &warning);
    }
}

/// Prints a line for each table of which rows are left out.
pub fn tell_rows_left_out(model: &ModelInputs) {
    for (name, table) in &model.data {
        let reasons: Vec<Message> = table.content.rows_left_out().into_iter().map(|(what, ..)| what).collect();
        if !reasons.is_empty() {
            let omitted = Message::joined(reasons, Message::verbatim(", "));
            console::note(
                "note",
                &message!("omitted-summary", table = name, count = table.content.rows, omitted = omitted),
            );
        }
    }
}

impl<'a> Batch<'a> {
    pub fn new(arguments: &'a Arguments) -> Self {
        Self { arguments, entries: Vec::new(), suites: Vec::new(), exit: Exit::Done }
    }

    fn has_index(&self) -> bool {
        !self.arguments.folders().is_empty() || index::is_registered(&self.arguments.out)
    }

    /// Also prints the results under `--json`, and why any is missing.
    pub fn record(&mut self, job: &Job, study: &Study, files: &Files) -> Result<(), Vec<Diagnostic>> {
        if self.arguments.json {
            console::print(&files["results.json"])?;
        }
        for failure in for_the_console(study, || report::failures(study)) {
            console::note_text("error", &failure);
            self.exit = Exit::NoResult;
        }
        let unmet = study.verdicts().filter(|verdict| *verdict != Verdict::Met).count();
        if self.arguments.strict && unmet > 0 {
            self.exit = self.exit.max(Exit::Differs);
            if !self.arguments.scenarios.quiet {
                let path = job.scenario.display().to_string();
                console::note("strict", &message!("run-targets-unmet", path = path, count = unmet));
            }
        }
        let denies_warnings = self.arguments.scenarios.deny_warnings;
        if denies_warnings {
            self.exit = self.exit.max(denial::judge(&job.scenario, study.all_warnings()));
        }
        let entry = index::Entry::new(&job.scenario, &job.folder, study);
        self.entries.push(if self.has_index() { entry.with_answer(study) } else { entry });
        if self.arguments.junit.is_some() {
            let stem = job.folder.file_name().unwrap_or_default().to_string_lossy();
            self.suites.push(junit::suite(&stem, study, denies_warnings));
        }
        Ok(())
    }

    /// Writes a study's report, and says what it found.
    pub fn publish(&mut self, job: &Job, study: &Study) -> Result<(), Vec<Diagnostic>> {
        let files = report::render(study).map_err(refusal)?;
        report::write(&files, &job.folder).map_err(refusal)?;
        if !self.arguments.scenarios.quiet && !self.arguments.json {
            console::print(&for_the_console(study, || summary::text(study, &job.folder)))?;
        }
        if !self.arguments.scenarios.quiet {
            tell_rows_left_out(&study.model);
        }
        if self.arguments.scenarios.shows_warnings() {
            tell_warnings(study);
        }
        self.record(job, study, &files)
    }

    /// After a folder has run: its index, and the end of the reports whose scenarios are gone. A scenario that runs
    /// alone renews the index that is there.
    pub fn publish_index(&self) -> Result<(), Vec<Diagnostic>> {
        let out = &self.arguments.out;
        let folders = self.arguments.folders();
        if !self.has_index() {
            return Ok(());
        }
        let stale = index::stale(&self.entries, &folders, out);
        index::register(&self.entries, &stale, out).map_err(refusal)?;
        let pages = index::pages(&self.entries, &stale, out).map_err(refusal)?;
        for (name, text) in &pages {
            report::write_file(&out.join(name), text).map_err(refusal)?;
        }
        if self.arguments.scenarios.quiet || folders.is_empty() {
            return Ok(());
        }
        if pages.len() < INDEX_PAGES {
            console::note("warning", &message!("run-index-is-foreign", path = out.display().to_string()));
        } else if !self.arguments.json {
            console::print_line(&message!("run-index-written", path = out.join("index.html").display().to_string()))?;
        }
        Ok(())
    }

    /// Ends the run of a folder, or of several scenarios.
    pub fn tell_verdicts(&self) -> Result<(), Vec<Diagnostic>> {
        let is_alone = self.entries.len() == 1 && self.arguments.folders().is_empty();
        if is_alone || self.arguments.scenarios.quiet || self.arguments.json {
            return Ok(());
        }
        console::print_line(&index::count_of_verdicts(&self.entries))
    }

    pub fn finish(self) -> Outcome {
        if let Some(path) = &self.arguments.junit {
            report::write_file(path, &junit::document(&self.suites)).map_err(refusal)?;
        }
        Ok(self.exit)
    }
}
