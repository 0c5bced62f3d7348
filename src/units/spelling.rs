//! Reads a unit as people type it: `m3/s`, `m³/s`, `m^3/s`, `m3 s-1`, `kN.m`, `kNm`, `s/m^(1/3)`.

use super::powers::{Powers, SUPERSCRIPTS};
use super::{Unit, names};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, listed};

/// In bytes. It also bounds the nesting of brackets.
const LONGEST: usize = 100;
const TIMES: [char; 6] = ['*', '.', '·', '⋅', '×', '-'];
const MINUS: [char; 3] = ['-', '−', '⁻'];
/// Ways to say that there is no unit.
const NOTHING: [&str; 4] = ["", "-", "–", "—"];

/// The number that starts `text` and the unit that follows it, if `text` is like "45 l/s".
pub fn split_amount(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | '+' | '-' | 'e' | 'E');
    let longest = text.find(|c| !is_numeric(c)).unwrap_or(text.len()).min(LONGEST);
    let (number, end) = (1..=longest).rev().find_map(|end| Some((text[..end].parse().ok()?, end)))?;
    let unit = text[end..].trim_start();
    // Digits would be the rest of a number, as in "1 500 kN"; a sum is a formula.
    let starts_well = unit.trim_start_matches("1/").trim_start_matches(['/', '(', ' ']).starts_with(is_in_symbol);
    let is_formula = unit.contains(['+', ',', '[', '<', '>', '=']) || unit.contains(" - ");
    ((starts_well || unit.starts_with("1/(")) && !is_formula).then_some((number, unit))
}

fn is_in_symbol(character: char) -> bool {
    character.is_alphabetic() || "_%‰°€£$℃℉".contains(character)
}

pub fn parse(text: &str) -> Result<Unit, Fault> {
    let text = text.trim();
    if NOTHING.contains(&text) {
        return Ok(Unit::ONE);
    }
    let mut speller = Speller { text, rest: text };
    if text.len() > LONGEST {
        return Err(speller.malformed());
    }
    let unit = speller.quotient()?;
    if speller.rest.is_empty() && unit.scale.is_normal() { Ok(unit) } else { Err(speller.malformed()) }
}

struct Speller<'t> {
    text: &'t str,
    rest: &'t str,
}

impl<'t> Speller<'t> {
    fn malformed(&self) -> Fault {
        fault!("unit-malformed", text = self.text)
    }

    /// Whether `sign` comes next; if so, moves past it.
    fn take(&mut self, sign: &str) -> bool {
        let rest = self.rest.strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take_slash(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        self.take("/") || self.take("per ")
    }

    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(')')
    }

    /// Factors, then divisors.
    fn quotient(&mut self) -> Result<Unit, Fault> {
        let mut unit = Unit::ONE;
        if !self.take_slash() {
            unit = self.power()?;
            while !self.take_slash() {
                if self.is_at_end() {
                    return Ok(unit);
                }
                self.rest = self.rest.strip_prefix(TIMES).unwrap_or(self.rest);
                unit = unit.times(&self.power()?);
            }
        }
        loop {
            unit = unit.over(&self.power()?);
            if !self.take_slash() {
                break;
            }
        }
        if self.is_at_end() {
            return Ok(unit);
        }
        // W/m.K is W/(m·K) to a builder, and W·K/m to a mathematician.
        self.rest = self.rest.strip_prefix(TIMES).unwrap_or(self.rest);
        self.power()?;
        Err(fault!("unit-product-after-slash", text = self.text))
    }

    fn power(&mut self) -> Result<Unit, Fault> {
        self.rest = self.rest.trim_start();
        if self.take("(") {
            let inner = self.quotient()?;
            return if self.take(")") { self.raised(inner) } else { Err(self.malformed()) };
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            let count = self.power_of_ten()?;
            return self.raised(count);
        }
        let symbol = self.symbol()?;
        if symbol == "ms" && self.rest.trim_start_matches('^').starts_with(MINUS) {
            return Err(fault!("unit-ambiguous", symbol = self.text, choices = listed(["m/s", "1/ms"], Joint::Or)));
        }
        // In kNm² the exponent is that of the metre.
        if let Some((force, arm)) = symbol.split_once('N').filter(|(_, arm)| ["m", "cm", "mm"].contains(arm)) {
            let force = names::look_up(&format!("{force}N"))?;
            return Ok(force.times(&self.raised(names::look_up(arm)?)?));
        }
        self.raised(names::look_up(&symbol)?)
    }

    /// As in 1/s, or 1/(100 km).
    fn power_of_ten(&mut self) -> Result<Unit, Fault> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        match digits.parse() {
            Ok(1.0) => Ok(Unit::ONE),
            Ok(scale) if digits.trim_end_matches('0') == "1" => {
                Ok(Unit { symbols: Powers::of(digits.to_string()), scale, ..Unit::ONE })
            }
            _ => Err(self.malformed()),
        }
    }

    fn symbol(&mut self) -> Result<String, Fault> {
        let mut symbol = self.take_while(is_in_symbol).to_string();
        if symbol.ends_with('H') && (self.take("2O") || self.take("₂O")) {
            symbol.push_str("2O");
        }
        if symbol.is_empty() { Err(self.malformed()) } else { Ok(symbol) }
    }

    /// `unit` to the exponent that follows, if one does.
    fn raised(&mut self, unit: Unit) -> Result<Unit, Fault> {
        let is_digit = |c: char| c.is_ascii_digit() || SUPERSCRIPTS.contains(&c);
        let exponent = if self.take("^") || self.take("**") {
            self.fraction()
        } else if self.rest.trim_start_matches(MINUS).starts_with(is_digit) {
            self.number()
        } else {
            return Ok(unit);
        };
        exponent.filter(|exponent| exponent.is_normal()).map(|exponent| unit.pow(exponent)).ok_or(self.malformed())
    }

    /// A number, or a quotient in brackets.
    fn fraction(&mut self) -> Option<f64> {
        if !self.take("(") {
            return self.number();
        }
        let numerator = self.number()?;
        let denominator = if self.take("/") { self.number()? } else { 1.0 };
        self.take(")").then_some(numerator / denominator)
    }

    fn number(&mut self) -> Option<f64> {
        let mut text: String = self.take_while(|c| MINUS.contains(&c)).chars().map(|_| '-').collect();
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        for digit in raised.chars() {
            text.push_str(&SUPERSCRIPTS.iter().position(|other| *other == digit)?.to_string());
        }
        if raised.is_empty() {
            text.push_str(self.take_while(|c| c.is_ascii_digit()));
        }
        // A point before a letter is a product, as in m3.s-1.
        if self.rest.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            self.take(".");
            text.push('.');
            text.push_str(self.take_while(|c| c.is_ascii_digit()));
        }
        text.parse().ok()
    }
}
