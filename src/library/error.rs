//! The library's error.

use std::fmt;

use crate::diagnostic::Diagnostic;
use crate::message::message;

/// Why a scenario was refused, or a run gave no results. It shows every mistake, each with its line.
#[derive(Clone, PartialEq)]
pub struct Error(Cause);

#[derive(Clone, PartialEq)]
enum Cause {
    Mistakes(Vec<Diagnostic>),
    Cancelled,
}

impl Error {
    pub(super) const CANCELLED: Self = Self(Cause::Cancelled);

    /// The mistakes in the input, in the order of the file.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.0 {
            Cause::Mistakes(diagnostics) => diagnostics,
            Cause::Cancelled => &[],
        }
    }

    /// Whether a [`Watcher`](crate::Watcher) stopped the run.
    pub fn is_cancelled(&self) -> bool {
        self.0 == Cause::Cancelled
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self(Cause::Mistakes(diagnostics))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic].into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_cancelled() {
            return message!("study-cancelled").fmt(f);
        }
        let blocks: Vec<String> = self.diagnostics().iter().map(Diagnostic::to_string).collect();
        f.write_str(&blocks.join("\n\n"))
    }
}

/// As it is displayed, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
