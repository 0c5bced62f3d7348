//! The sentences that open a report.

use crate::results::Study;

/// In the current language. Backquotes mark names.
pub fn answer_sentences(study: &Study) -> Vec<String> {
    super::failures(study)
}
