//! Splits a formula's text into tokens.

use std::ops::Range;

use super::tree::{FormulaError, continues_name, starts_name};
use crate::cells::date::is_date;
use crate::diagnostic::fault;
use crate::message::Key;

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'t> {
    Number(f64),
    Name(&'t str),
    Text(&'t str),
    Symbol(&'static str),
    End,
}

/// Two-character symbols come first, so that they win over their first character.
const SYMBOLS: [&str; 18] =
    ["**", "<=", ">=", "==", "!=", "<", ">", "+", "-", "*", "/", "^", "(", ")", "[", "]", ",", "."];

/// The first token at or after byte `from`. Tokens are read on demand, so that a refusal costs only the text before it.
pub fn token(text: &str, from: usize) -> Result<(Token<'_>, Range<usize>), FormulaError> {
    let rest = text[from..].trim_start();
    let start = text.len() - rest.len();
    let Some(first) = rest.chars().next() else { return Ok((Token::End, start..start)) };
    let error = |length: usize, fault| FormulaError { span: start..start + length, fault };
    let (token, length) = if starts_with_number(rest) {
        let digits = &rest[..number_length(rest)];
        let number = digits.parse().map_err(|_| error(digits.len(), fault!("formula-bad-number", text = digits)))?;
        (Token::Number(number), digits.len())
    } else if first == '∞' {
        (Token::Number(f64::INFINITY), first.len_utf8())
    } else if starts_name(first) {
        let length = rest.find(|character| !continues_name(character)).unwrap_or(rest.len());
        (Token::Name(&rest[..length]), length)
    } else if first == '\'' {
        let inside = rest[1..].find('\'').ok_or_else(|| error(1, fault!("formula-unclosed-text")))?;
        (Token::Text(&rest[1..=inside]), inside + 2)
    } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
        let meaning = if symbol == "**" { "^" } else { symbol };
        (Token::Symbol(meaning), symbol.len())
    } else {
        let fault = fault!("formula-bad-character", character = first).hint(remedy(first));
        return Err(error(first.len_utf8(), fault));
    };
    Ok((token, start..start + length))
}

/// A date without quotes at the start of `text`, such as 1992-10-01 or 1/10/1992.
pub fn date_at(text: &str) -> Option<&str> {
    /// The bytes of 1992-10-01.
    const LONGEST: usize = 10;
    let separator = text.chars().find(|c| !c.is_ascii_digit()).filter(|c| ['-', '/', '.'].contains(c))?;
    let run = text.bytes().take(LONGEST + 1).take_while(|c| c.is_ascii_digit() || char::from(*c) == separator).count();
    let mut ends = text[..run].match_indices(separator).map(|(index, _)| index).chain([run]);
    let date = &text[..ends.nth(2)?];
    let goes_on = text[date.len()..].starts_with(|c| continues_name(c) || c == '.');
    (!goes_on && date.starts_with(|c: char| c.is_ascii_digit()) && is_date(date)).then_some(date)
}

fn starts_with_number(text: &str) -> bool {
    let after_point = text.strip_prefix('.').unwrap_or(text);
    after_point.starts_with(|c: char| c.is_ascii_digit())
}

/// In bytes, with any exponent.
fn number_length(text: &str) -> usize {
    let digits_from = |from: usize| text[from..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |n| from + n);
    let mantissa = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(mantissa + 2),
        _ => mantissa,
    }
}

/// What to write in place of a character that formulas do not have.
fn remedy(character: char) -> Key {
    match character {
        '=' => Key("formula-for-equals-sign"),
        '×' | '·' | '⋅' => Key("formula-for-times-sign"),
        '÷' => Key("formula-for-division-sign"),
        '−' | '–' | '—' => Key("formula-for-dash"),
        '≤' | '≥' | '≠' => Key("formula-for-comparison-sign"),
        '&' | '|' | '!' => Key("formula-for-logic-sign"),
        '"' | '‘' | '’' | '“' | '”' => Key("formula-for-quote"),
        ';' => Key("formula-for-semicolon"),
        '%' => Key("formula-for-percent-sign"),
        '?' | ':' => Key("formula-for-conditional-sign"),
        _ => Key("formula-for-other-sign"),
    }
}
