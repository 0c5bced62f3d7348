//! Printing that survives a closed pipe and keeps users' text from driving the terminal.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::diagnostic::{Diagnostic, Fault, without_control_characters};

/// A reader that has left, as `head` does, is no error.
pub fn print(text: &str) -> Result<(), Vec<Diagnostic>> {
    match stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(super::refusal(Fault::new(format!("cannot write to standard output: {error}"))))
        }
        _ => Ok(()),
    }
}

/// On standard error, where standard output is kept for results.
pub fn print_aside(text: &str) {
    _ = stderr().write_all(text.as_bytes());
}

/// One line on standard error.
pub fn note(kind: &str, text: &str) {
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
    let mut blocks: Vec<String> = diagnostics.iter().map(|diagnostic| diagnostic.render(colour)).collect();
    blocks.extend((diagnostics.len() > 1).then(|| format!("{} errors", diagnostics.len())));
    _ = writeln!(stderr(), "{}", blocks.join("\n\n"));
}

/// A bar that appears only once a run has proved long, and only on a terminal.
pub struct Progress {
    started: Option<Instant>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    const STEPS: u64 = 1000;

    pub fn new(wanted: bool) -> Self {
        Self { started: (wanted && stderr().is_terminal()).then(Instant::now), bar: OnceLock::new() }
    }

    pub fn show(&self, analysis: &str, share: f64) {
        if self.started.is_none_or(|started| started.elapsed() < Duration::from_millis(500)) {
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
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
