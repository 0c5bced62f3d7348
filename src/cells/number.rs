//! Numbers as people write them: either decimal mark, and thousands set off in several ways.

use schemars::JsonSchema;
use serde::Deserialize;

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
    pub fn name(self) -> &'static str {
        if self == Self::Point { "decimal point" } else { "decimal comma" }
    }

    /// The cell's value with this mark; thousands must come in full groups of three.
    pub fn parse(self, cell: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        if (self == Self::Point || !cell.contains('.'))
            && let Ok(value) = cell.parse()
        {
            return Some(value);
        }
        for (words, value) in [(["true", "vrai"], 1.0), (["false", "faux"], 0.0)] {
            if words.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
                return Some(value);
            }
        }
        let unsigned = cell.strip_prefix(['-', '−', '+']);
        let (whole, fraction) = unsigned.unwrap_or(cell).split_once(mark).unwrap_or((unsigned.unwrap_or(cell), ""));
        let groups: Vec<&str> = whole.split(|c| c == other || GROUPING.contains(&c)).collect();
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        let has_digits = groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
        let size: f64 = format!("{}.{fraction}", groups.concat())
            .parse()
            .ok()
            .filter(|_| has_digits && (groups.len() == 1 || is_grouped))?;
        Some(if unsigned.is_some() && !cell.starts_with('+') { -size } else { size })
    }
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
        (Some(_), Some(_)) => Clue::Either,
        (Some(_), None) => Clue::Only(Decimal::Point),
        (None, Some(_)) => Clue::Only(Decimal::Comma),
        (None, None) => Clue::None,
    }
}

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
