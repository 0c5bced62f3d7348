//! Tells a row that was commented out, such as `#2008,90`, from one whose identifier starts with `#`.

use super::calendar::may_tell_time;
use super::layout::{Row, is_value};
use super::statistics::Label;

#[derive(Clone, Copy, PartialEq)]
pub enum Hash {
    Identifier,
    Comment,
    Doubtful,
}

/// What the first rows show of the first column.
pub struct Keys {
    /// Its cells that have no `#`.
    plain: Vec<String>,
    is_mostly_plain: bool,
    tells_time: bool,
}

/// A cell with `a` for each run of letters and spaces, and `0` for each run of digits.
fn shape(cell: &str) -> Vec<char> {
    let class = |c: char| match c {
        '0'..='9' => '0',
        _ if c.is_alphabetic() || c == ' ' => 'a',
        _ => c,
    };
    let mut classes: Vec<char> = cell.chars().map(class).collect();
    classes.dedup();
    classes
}

impl Keys {
    pub fn new(header: &str, body: &[Row]) -> Self {
        let rows = body.iter().filter(|row| row.has_values());
        let hashed = rows.clone().filter(|row| row.after_hash().is_some()).count();
        let is_key = |cell: &&str| {
            let is_statistic = Label::of(cell, &[]).is_some_and(|label| label.is_exact);
            !cell.is_empty() && !cell.starts_with(['#', '/']) && !is_statistic
        };
        let plain: Vec<String> = rows.map(|row| row.cell(0)).filter(is_key).map(String::from).collect();
        let tells_time = may_tell_time(header, plain.iter().map(String::as_str));
        Self { is_mostly_plain: plain.len() > hashed, tells_time, plain }
    }

    /// `None` for a row that opens with no `#`.
    pub fn judge(&self, row: &Row) -> Option<Hash> {
        let rest = row.after_hash()?;
        if self.plain.is_empty() {
            return Some(Hash::Identifier);
        }
        let is_comment = if is_value(rest) {
            // Among other numbers, `#12` may be number 12.
            self.tells_time || self.plain.iter().any(|key| key == rest)
        } else {
            let own = shape(rest);
            self.plain.iter().any(|key| key == rest || self.is_mostly_plain && shape(key) == own)
        };
        Some(if is_comment { Hash::Comment } else { Hash::Doubtful })
    }
}
