//! The short table that `run` prints.

use std::path::Path;

use super::console;
use crate::diagnostic::without_control_characters;
use crate::message::message;
use crate::report::{answer_tables, plain_notation};
use crate::results::Study;

/// One long cell does not pad its whole column beyond this.
const WIDEST: usize = 200;

pub fn text(study: &Study, folder: &Path) -> String {
    let mut lines = vec![without_control_characters(&study.title)];
    for table in answer_tables(study) {
        let mut rows: Vec<Vec<String>> = vec![table.columns.iter().map(|column| column.title.clone()).collect()];
        for row in &table.rows {
            rows.push(row.iter().map(|cell| plain_notation(&cell.text)).collect());
        }
        lines.extend(aligned(&rows));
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
