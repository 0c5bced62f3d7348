//! The command and the files that give this report again.

use crate::diagnostic::without_control_characters;
use crate::report::language::tr;
use crate::report::table::{Cell, Table, row, titles};
use crate::report::view::{Block, Page};
use crate::results::Study;

/// In quotes, if a shell would not take it as it is.
fn shell_word(word: &str) -> String {
    let word = without_control_characters(word);
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./=,+:".contains(c));
    if is_plain { word } else { format!("'{}'", word.replace('\'', "'\\''")) }
}

fn command(study: &Study) -> String {
    let path = study.inputs.first().map_or("", |input| &input.path);
    // It must not read as an option.
    let scenario = if path.starts_with('-') { format!("./{path}") } else { path.into() };
    let mut command = format!("betaline run {}", shell_word(&scenario));
    for option in &study.options {
        command += &format!(" {}", shell_word(option));
    }
    // A report is the same wherever it is written, so it cannot hold the way to its scenario.
    command + " --search"
}

pub fn add(page: &mut Page, study: &Study) {
    page.heading(2, tr!("heading-reproducing-this-report"));
    page.paragraph(tr!("text-written-by", engine = &study.engine));
    page.paragraph(tr!("reproduce-seed-and-command", seed = study.seed));
    page.blocks.push(Block::Command { text: command(study) });
    page.paragraph(tr!("text-how-to-verify"));
    let rows = study.inputs.iter().map(|input| row![Cell::code(&input.path), Cell::code(&input.sha256)]);
    page.table(Table::new(tr!("caption-input-files"), titles![tr!("title-file"), "SHA-256"], rows));
}
