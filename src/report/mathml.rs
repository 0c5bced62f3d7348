//! Formulas typeset as MathML.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::escape::html;
use super::language::{decimals, tr};
use super::number;
use crate::formula::{Binary, Formula, Kind, Tree, Unary};
use crate::numeric::math::exactly;

const GREEK: [(&str, char); 22] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Delta", 'Δ'),
    ("Phi", 'Φ'),
];

// How tightly each kind of operation binds, from the loosest.
const ANYTHING: u8 = 0;
const OR: u8 = 1;
const AND: u8 = 2;
const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const POWER: u8 = 7;
const ATOM: u8 = 8;

/// A longer formula could not be read, in bytes.
const LONGEST: usize = 400;
/// A longer sum may be broken between its terms, in bytes.
const LONGEST_UNBROKEN: usize = 50;

/// A part of a formula, typeset.
struct Set {
    markup: String,
    /// That of its outermost operation.
    binding: u8,
}

impl Set {
    fn new(markup: String, binding: u8) -> Self {
        Self { markup, binding }
    }

    fn atom(markup: String) -> Self {
        Self::new(markup, ATOM)
    }

    /// As one element, in brackets if it binds more loosely than `needed`.
    fn at(&self, needed: u8) -> String {
        if self.binding < needed { fenced('(', &self.markup, ')') } else { format!("<mrow>{}</mrow>", self.markup) }
    }

    /// As one element, without brackets.
    fn bare(&self) -> String {
        self.at(ANYTHING)
    }
}

fn fenced(open: char, inside: &str, close: char) -> String {
    format!("<mrow><mo>{open}</mo>{inside}<mo>{close}</mo></mrow>")
}

fn sign(operation: Binary) -> Set {
    let word = |word: String, binding| Set::new(format!("<mtext>\u{a0}{word}\u{a0}</mtext>"), binding);
    let symbol = |symbol: &str, binding| Set::new(format!("<mo>{}</mo>", html(symbol)), binding);
    match operation {
        Binary::Or => word(tr!("typeset-or"), OR),
        Binary::And => word(tr!("typeset-and"), AND),
        Binary::Add => symbol("+", SUM),
        Binary::Subtract => symbol("−", SUM),
        Binary::Multiply => symbol("⋅", PRODUCT),
        Binary::LessOrEqual => symbol("≤", COMPARISON),
        Binary::GreaterOrEqual => symbol("≥", COMPARISON),
        Binary::Equal => symbol("=", COMPARISON),
        Binary::NotEqual => symbol("≠", COMPARISON),
        other => symbol(other.name(), COMPARISON),
    }
}

fn constant(value: f64) -> Set {
    if value == std::f64::consts::PI {
        return Set::atom("<mi>π</mi>".into());
    }
    let scientific = format!("{value:e}");
    let is_large_and_round = value >= 1e6 && scientific.len() < 8;
    let text = decimals(&if is_large_and_round { scientific } else { exactly(value) });
    match text.split_once('e') {
        Some((digits, power)) => {
            let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", power.replace('-', "−"));
            Set::new(format!("<mn>{digits}</mn><mo>×</mo>{power}"), PRODUCT)
        }
        None => Set::atom(format!("<mn>{}</mn>", text.replace("inf", "∞"))),
    }
}

/// With its whole powers raised and its products dotted, as in "kN·m⁻²" for `kN*m^-2`. The 2 of mH2O is no power.
fn unit_text(written: &str) -> String {
    static POWER: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"([\p{L})])\^?(-?[0-9]+)(\.[0-9]|\b)").ok());
    let Some(power) = POWER.as_ref() else { return written.into() };
    let raised = power.replace_all(written, |found: &Captures| {
        let is_whole = found[3].is_empty();
        if is_whole { format!("{}{}", &found[1], number::superscript(&found[2])) } else { found[0].to_string() }
    });
    raised.replace('*', "·")
}

/// The unit has a class of its own, so that it is not read as a name that multiplies the number.
fn amount(value: f64, unit: &str) -> Set {
    let gap = if unit == "°" { "" } else { "\u{a0}" };
    let unit = format!("<mtext class=\"unit\">{gap}{}</mtext>", html(&unit_text(unit)));
    Set::new(constant(value).markup + &unit, PRODUCT)
}

fn identifier(name: &str) -> Set {
    let greek = GREEK.iter().find(|(spelt, _)| *spelt == name);
    let text = greek.map_or_else(|| html(name), |(_, letter)| letter.to_string());
    Set::atom(format!("<mi>{text}</mi>"))
}

fn list(items: &[Tree]) -> String {
    let items: Vec<String> = items.iter().map(|item| set(item).bare()).collect();
    items.join(&format!("<mo>{}</mo>", number::separator().trim()))
}

fn call(function: &str, arguments: &[Tree]) -> Set {
    let arguments = list(arguments);
    match function {
        "sqrt" => Set::new(format!("<msqrt>{arguments}</msqrt>"), POWER),
        "cbrt" => Set::new(format!("<mroot>{arguments}<mn>3</mn></mroot>"), POWER),
        "abs" => Set::atom(fenced('|', &arguments, '|')),
        _ => Set::atom(format!("<mi>{}</mi>{}", html(function), fenced('(', &arguments, ')'))),
    }
}

fn joined(left: Set, (operation, right): &(Binary, Tree)) -> Set {
    let right = set(right);
    match operation {
        Binary::Divide => Set::new(format!("<mfrac>{}{}</mfrac>", left.bare(), right.bare()), POWER),
        Binary::Power => Set::new(format!("<msup>{}{}</msup>", left.at(ATOM), right.bare()), POWER),
        _ => infix(left, &sign(*operation), &right),
    }
}

fn infix(left: Set, sign: &Set, right: &Set) -> Set {
    let binding = sign.binding;
    // Operations of one kind follow each other without brackets, except for comparisons.
    let needed_on_left = if binding == COMPARISON { binding + 1 } else { binding };
    let needed_on_right = if binding == PRODUCT { binding } else { binding + 1 };
    let left = if left.binding >= needed_on_left { left.markup } else { left.at(ATOM) };
    Set::new(format!("{left}{}{}", sign.markup, right.at(needed_on_right)), binding)
}

fn set(tree: &Tree) -> Set {
    match &tree.kind {
        Kind::Number(value) => constant(*value),
        Kind::Measured(value, unit) => amount(*value, &unit.text),
        Kind::Text(text) => Set::atom(format!("<mtext>‘{}’</mtext>", html(text))),
        Kind::Name(name, Some(member)) => Set::atom(format!("<mi>{}.{}</mi>", html(name), html(member))),
        Kind::Name(name, None) => identifier(name),
        Kind::Unary(Unary::Not, operand) => Set::new(format!("<mo>¬</mo>{}", set(operand).at(ATOM)), NOT),
        Kind::Unary(_, operand) => Set::new(format!("<mrow><mo>−</mo>{}</mrow>", set(operand).at(PRODUCT)), SUM),
        Kind::Chain(first, rest) => rest.iter().fold(set(first), joined),
        Kind::Index(vector, index) => Set::atom(format!("<msub>{}{}</msub>", set(vector).at(ATOM), set(index).bare())),
        Kind::Array(items) => Set::atom(fenced('[', &list(items), ']')),
        Kind::Call(function, arguments) => call(function, arguments),
    }
}

/// The markup of each term of a chain, with its sign.
fn terms(first: &Tree, rest: &[(Binary, Tree)]) -> Vec<String> {
    let first_sign = rest.iter().position(|(operation, _)| matches!(operation, Binary::Add | Binary::Subtract));
    let (head, others) = rest.split_at(first_sign.unwrap_or(rest.len()));
    let head = head.iter().fold(set(first), joined);
    let mut terms = vec![head.at(if others.is_empty() { ANYTHING } else { SUM })];
    for term in others {
        terms.push(joined(Set::atom("<mrow></mrow>".into()), term).markup);
    }
    terms
}

/// The formula, if it is one of a length that can be read. Browsers do not break a formula, so each term of a long
/// sum is one of its own.
pub fn typeset(text: &str) -> Option<String> {
    if text.len() > LONGEST {
        return None;
    }
    let formula = Formula::parse(&text.replace('≤', "<="));
    let tree = formula.tree()?;
    let pieces = match &tree.kind {
        Kind::Chain(first, rest) if text.len() > LONGEST_UNBROKEN => terms(first, rest),
        _ => vec![set(tree).markup],
    };
    let elements: Vec<String> =
        pieces.iter().map(|piece| format!("<math displaystyle=\"true\">{piece}</math>")).collect();
    Some(elements.join("<wbr>"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn brackets_stand_wherever_the_meaning_needs_them() {
        let read = |text: &str| {
            let marked =
                super::typeset(text).unwrap().replace("<mfrac>", "{").replace("</mfrac>", "}").replace("</msup>", "^");
            regex::Regex::new("<[^>]*>").unwrap().replace_all(&marked, "").to_string()
        };
        assert_eq!(read("a - (b - c) * (d + e)"), "a−(b−c)⋅(d+e)");
        assert_eq!(read("a - (b + c) - -d"), "a−(b+c)−(−d)");
        assert_eq!(read("(-2)^2 * -2^2 * (a/b)^2 * (a^b)^c"), "(−2)2^⋅(−22^)⋅({ab})2^⋅(ab^)c^");
        assert_eq!(read("(a + b) / tau * pi ≤ 0"), "{a+bτ}⋅π≤0");
        assert_eq!(read("2.5[kN*m^-2] * 3[m3/s]^2 + 1[mH2O]"), "2.5\u{a0}kN·m⁻²⋅(3\u{a0}m³/s)2^+1\u{a0}mH2O");
        assert_eq!(read("x == '<b>'"), "x=‘&lt;b&gt;’");
    }
}
