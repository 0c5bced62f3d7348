//! Splits a formula's text into tokens.

use std::ops::Range;

use super::tree::FormulaError;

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
    let error = |length: usize, message: String| FormulaError::new(start..start + length, message);
    let (token, length) = if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
        let length = number_length(rest);
        let number =
            rest[..length].parse().map_err(|_| error(length, format!("`{}` is not a number", &rest[..length])));
        (Token::Number(number?), length)
    } else if first == '∞' {
        (Token::Number(f64::INFINITY), first.len_utf8())
    } else if first.is_alphabetic() || first == '_' {
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        (Token::Name(&rest[..length]), length)
    } else if first == '\'' {
        let unclosed = || error(1, "this text has no closing quote".into()).hint("end it with `'`");
        let inside = rest[1..].find('\'').ok_or_else(unclosed)?;
        (Token::Text(&rest[1..=inside]), inside + 2)
    } else if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
        (Token::Symbol(if *symbol == "**" { "^" } else { symbol }), symbol.len())
    } else {
        return Err(error(first.len_utf8(), format!("`{first}` has no meaning in a formula")).hint(remedy(first)));
    };
    Ok((token, start..start + length))
}

fn number_length(text: &str) -> usize {
    let digits_from = |from: usize| text[from..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |n| from + n);
    let mantissa = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(mantissa + 2),
        _ => mantissa,
    }
}

fn remedy(character: char) -> &'static str {
    match character {
        '=' => "to compare, write `==`; a formula does not start with `=` or with its own name",
        '×' | '·' | '⋅' => "multiply with `*`",
        '÷' => "divide with `/`",
        '−' | '–' | '—' => "write the minus sign as a plain `-`",
        '≤' | '≥' | '≠' => "compare with `<=`, `>=` and `!=`",
        '&' | '|' | '!' => "write `and`, `or` and `not` in words",
        '"' | '‘' | '’' | '“' | '”' => "put text between straight single quotes, as in 'PVC'",
        ';' => "separate arguments with `,` and write decimals with a point",
        '%' => "write a percentage as a fraction: 0.15 for 15%",
        '?' | ':' => "choose between two values with `if(condition, a, b)`",
        _ => "the operators are + - * / ^ < <= > >= == != and or not",
    }
}
