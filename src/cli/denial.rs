//! `--deny-warnings`.

use std::path::Path;

use indexmap::IndexSet;

use super::{Exit, console};
use crate::message::{Joint, listed, message};
use crate::results::Warning;

/// Fails if one of the scenario's `warnings` is not accepted, and names the codes that remain.
pub fn judge<'w>(scenario: &Path, warnings: impl Iterator<Item = &'w Warning>) -> Exit {
    let remaining = warnings.filter(|warning| !warning.accepted);
    let codes: IndexSet<&str> = remaining.map(|warning| warning.code.as_str()).collect();
    if codes.is_empty() {
        return Exit::Done;
    }
    let path = scenario.display().to_string();
    console::note("denied", &message!("warnings-denied", path = path, codes = listed(&codes, Joint::And)));
    Exit::Differs
}
