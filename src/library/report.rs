//! Rendering and writing.

use std::fmt;
use std::path::Path;

use super::Results;
use crate::diagnostic::Diagnostic;
use crate::report;

/// A study's report, as files in memory.
pub struct Report(report::Files);

impl Report {
    /// Renders the Markdown and HTML pages, their figures and tables, and `results.json`.
    pub fn render(results: &Results) -> Result<Self, Diagnostic> {
        report::render(&results.0).map(Self)
    }

    /// Each file's path, relative to the report's folder, and its text.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// Replaces the report in `folder` in one step. Files there that betaline did not write are kept.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        Ok(report::write(&self.0, folder.as_ref())?)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Report").field("files", &self.0.keys()).finish_non_exhaustive()
    }
}
