//! What `run` prints of a study: its report's opening sentences, and one short table.

use std::path::Path;

use super::console;
use crate::diagnostic::without_control_characters;
use crate::message::message;
use crate::report::{answer_sentences, index, plain_notation};
use crate::results::Study;

/// One long cell does not pad its whole column beyond this.
const WIDEST: usize = 200;

pub fn text(study: &Study, folder: &Path) -> String {
    let mut lines = vec![without_control_characters(&study.title)];
    for sentence in answer_sentences(study) {
        lines.push(format!("  {}", without_control_characters(&plain_notation(&sentence))));
    }
    if let Some(brief) = index::brief(study) {
        let table = brief.table;
        let mut rows: Vec<Vec<String>> = vec![table.columns.iter().map(|column| column.title.clone()).collect()];
        for row in &table.rows {
            rows.push(row.iter().map(|cell| plain_notation(&cell.text)).collect());
        }
        lines.push(String::new());
        lines.extend(aligned(&rows));
        lines.extend(brief.remark.map(|remark| format!("  {remark}")));
    }
    let report = message!("run-report-written", path = folder.join("report.html").display().to_string());
    lines.push(format!("  {}\n\n", console::say(&report)));
    lines.join("\n")
}

fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (width, text) in widths.iter_mut().zip(row) {
            *width = text.chars().count().clamp(*width, WIDEST);
        }
    }
    let mut lines = Vec::new();
    for row in rows {
        let line: String = row.iter().zip(&widths).map(|(text, width)| format!("  {text:<width$}")).collect();
        lines.push(without_control_characters(line.trim_end()));
    }
    lines
}
