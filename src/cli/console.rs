//! Printing that survives a closed pipe and keeps users' text from driving the terminal.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::{Diagnostic, fault, without_control_characters};
use crate::message::{Language, Message, Translations, message};
use crate::study::Watcher;

/// The language that `BETALINE_LANGUAGE` names. The error is a setting that names none.
pub fn chosen_language() -> Result<Language, String> {
    let setting = std::env::var_os("BETALINE_LANGUAGE").unwrap_or_default();
    match setting.to_string_lossy().to_ascii_lowercase().as_str() {
        "en" | "" => Ok(Language::En),
        "fr" => Ok(Language::Fr),
        other => Err(other.into()),
    }
}

pub fn language() -> Language {
    chosen_language().unwrap_or_default()
}

pub fn say(message: &Message) -> String {
    message.text(language(), &Translations::new())
}

/// One line on standard output.
pub fn print_line(message: &Message) -> Result<(), Vec<Diagnostic>> {
    print(&(say(message) + "\n"))
}

/// A reader that has left, as `head` does, is no error.
pub fn print(text: &str) -> Result<(), Vec<Diagnostic>> {
    match stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(super::refusal(fault!("console-unwritable", error = error.to_string())))
        }
        _ => Ok(()),
    }
}

/// On standard error, where standard output is kept for results.
pub fn print_aside(text: &str) {
    _ = stderr().write_all(text.as_bytes());
}

/// One line on standard error. Its `kind` is the same in every language, so that a script can look for it.
pub fn note(kind: &str, message: &Message) {
    note_text(kind, &say(message));
}

pub fn note_text(kind: &str, text: &str) {
    _ = writeln!(stderr(), "{kind}: {}", without_control_characters(text));
}

/// Shows the errors, if there are any.
pub(super) fn settle(outcome: super::Outcome) -> super::Exit {
    outcome.unwrap_or_else(|diagnostics| {
        errors(&diagnostics);
        super::Exit::BadInput
    })
}

fn errors(diagnostics: &[Diagnostic]) {
    let colour = stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let mut blocks: Vec<String> = diagnostics.iter().map(|diagnostic| diagnostic.render(language(), colour)).collect();
    if diagnostics.len() > 1 {
        blocks.push(say(&message!("console-errors", count = diagnostics.len())));
    }
    _ = writeln!(stderr(), "{}", blocks.join("\n\n"));
}

/// A bar that appears only once a run has proved long, and only on a terminal.
pub struct Progress {
    started: Option<Instant>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    const STEPS: u64 = 1000;
    const DELAY: Duration = Duration::from_millis(500);

    pub fn new(wanted: bool) -> Self {
        Self { started: (wanted && stderr().is_terminal()).then(Instant::now), bar: OnceLock::new() }
    }
}

impl Watcher for Progress {
    fn progress(&self, analysis: &str, share: f64) {
        if self.started.is_none_or(|started| started.elapsed() < Self::DELAY) {
            return;
        }
        let bar = self.bar.get_or_init(|| {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {elapsed}");
            ProgressBar::new(Self::STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        let position = (share * Self::STEPS as f64) as u64;
        if position != bar.position() || position == 0 {
            bar.set_message(without_control_characters(analysis));
            bar.set_position(position);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
