//! Numbers as people write them: either decimal mark, and thousands set off in several ways.

use schemars::JsonSchema;
use serde::Deserialize;

use super::missing::is_usual_code;

#[derive(Clone, Copy, PartialEq, Debug, Deserialize, JsonSchema)]
pub enum Decimal {
    #[serde(rename = ".")]
    Point,
    #[serde(rename = ",")]
    Comma,
}

/// Spaces of several widths, and the Swiss apostrophe.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl Decimal {
    /// The cell's value with this mark; thousands must come in full groups of three.
    pub fn parse(self, cell: &str) -> Option<f64> {
        if (self == Self::Point || !cell.contains('.'))
            && let Ok(value) = cell.parse()
        {
            return Some(value);
        }
        if let Some(value) = truth_value(cell) {
            return Some(value);
        }
        let size = self.parse_unsigned(cell.strip_prefix(['-', '−', '+']).unwrap_or(cell))?;
        Some(if cell.starts_with(['-', '−']) { -size } else { size })
    }

    fn parse_unsigned(self, text: &str) -> Option<f64> {
        let (mark, other_mark) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
        let groups: Vec<&str> = whole.split(|c| c == other_mark || GROUPING.contains(&c)).collect();
        let has_only_digits = groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
        if !has_only_digits || groups.len() > 1 && !are_thousands(&groups) {
            return None;
        }
        format!("{}.{fraction}", groups.concat()).parse().ok()
    }
}

/// 1 or 0 for a spreadsheet's words for true and false, in English and French.
fn truth_value(cell: &str) -> Option<f64> {
    const WORDS: [(&str, f64); 4] = [("true", 1.0), ("vrai", 1.0), ("false", 0.0), ("faux", 0.0)];
    let (_, value) = WORDS.into_iter().find(|(word, _)| cell.eq_ignore_ascii_case(word))?;
    Some(value)
}

fn are_thousands(groups: &[&str]) -> bool {
    let [first, rest @ ..] = groups else { return false };
    (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.iter().all(|group| group.len() == 3)
}

/// What a cell says about the decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub enum Clue {
    /// Nothing: it has no mark, or is no number.
    None,
    Only(Decimal),
    /// It reads both ways, with different values, as `1,250` does.
    Either,
}

pub fn clue(cell: &str) -> Clue {
    if !cell.contains(['.', ',']) {
        return Clue::None;
    }
    // The usual cell, settled without building any text.
    if cell.split_once('.').is_some_and(|(_, fraction)| fraction.len() != 3) && cell.parse::<f64>().is_ok() {
        return Clue::Only(Decimal::Point);
    }
    match (Decimal::Point.parse(cell), Decimal::Comma.parse(cell)) {
        // -999.000 is the code for a gap, and not a million less a thousand.
        (Some(value), Some(_)) if is_usual_code(value) => Clue::Only(Decimal::Point),
        (Some(_), Some(_)) => Clue::Either,
        (Some(_), None) => Clue::Only(Decimal::Point),
        (None, Some(_)) => Clue::Only(Decimal::Comma),
        (None, None) => Clue::None,
    }
}

/// With either mark.
pub fn is_number(cell: &str) -> bool {
    Decimal::Point.parse(cell).or_else(|| Decimal::Comma.parse(cell)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouped_numbers_are_read_and_malformed_ones_are_not() {
        for (cell, mark, value) in [
            ("1,234,567.5", Decimal::Point, 1_234_567.5),
            ("−1.234,5", Decimal::Comma, -1234.5),
            ("12\u{202f}345,25", Decimal::Comma, 12_345.25),
            ("1,5E-3", Decimal::Comma, 0.0015),
            ("0,250", Decimal::Comma, 0.25),
        ] {
            assert!(clue(cell) == Clue::Only(mark) && mark.parse(cell) == Some(value), "{cell}");
        }
        assert!(clue("1,250") == Clue::Either && clue("1.250") == Clue::Either);
        assert!(["12 34", "1,23,4", "1.2.2020", "-", ",", "5 m", "--1", "1,2 3"].iter().all(|cell| !is_number(cell)));
    }
}
