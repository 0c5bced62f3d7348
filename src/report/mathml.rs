//! Formulas typeset as MathML.

use super::escape::html;
use super::language::{decimals, tr};
use crate::formula::{Binary, Formula, Kind, Tree, Unary};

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
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const POWER: u8 = 7;
const ATOM: u8 = 8;

/// Markup, and how tightly its outermost operation binds.
#[derive(Clone)]
struct Set(String, u8);

impl Set {
    /// As one element, in brackets if it binds more loosely than `needed`.
    fn at(&self, needed: u8) -> String {
        if self.1 < needed { fenced('(', &self.0, ')') } else { format!("<mrow>{}</mrow>", self.0) }
    }
}

fn fenced(open: char, inside: &str, close: char) -> String {
    format!("<mrow><mo>{open}</mo>{inside}<mo>{close}</mo></mrow>")
}

fn sign(operation: Binary) -> (String, u8) {
    let word = |word: &str| format!("<mtext>\u{a0}{word}\u{a0}</mtext>");
    let (symbol, binding) = match operation {
        Binary::Or => return (word(tr!("or")), 1),
        Binary::And => return (word(tr!("and")), 2),
        Binary::Add => ("+", SUM),
        Binary::Subtract => ("−", SUM),
        Binary::Multiply => ("⋅", PRODUCT),
        Binary::LessOrEqual => ("≤", 4),
        Binary::GreaterOrEqual => ("≥", 4),
        Binary::Equal => ("=", 4),
        Binary::NotEqual => ("≠", 4),
        other => (other.name(), 4),
    };
    (format!("<mo>{}</mo>", html(symbol)), binding)
}

fn number(value: f64) -> Set {
    let text = match value {
        std::f64::consts::PI => return Set("<mi>π</mi>".into(), ATOM),
        _ if value >= 1e6 && format!("{value:e}").len() < 8 => format!("{value:e}"),
        _ => crate::numeric::math::exactly(value),
    };
    match decimals(&text).split_once('e') {
        Some((digits, power)) => {
            let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", power.replace('-', "−"));
            Set(format!("<mn>{digits}</mn><mo>×</mo>{power}"), PRODUCT)
        }
        None => Set(format!("<mn>{}</mn>", decimals(&text).replace("inf", "∞")), ATOM),
    }
}

fn list(items: &[Tree]) -> String {
    items.iter().map(|item| set(item).at(0)).collect::<Vec<_>>().join(&format!("<mo>{}</mo>", tr!(", ").trim()))
}

fn joined(left: Set, (operation, right): &(Binary, Tree)) -> Set {
    let right = set(right);
    match operation {
        Binary::Divide => Set(format!("<mfrac>{}{}</mfrac>", left.at(0), right.at(0)), POWER),
        Binary::Power => Set(format!("<msup>{}{}</msup>", left.at(ATOM), right.at(0)), POWER),
        _ => {
            let (sign, binding) = sign(*operation);
            let left = if left.1 >= binding && (binding != 4 || left.1 > 4) { left.0 } else { left.at(ATOM) };
            Set(format!("{left}{sign}{}", right.at(binding + u8::from(binding != PRODUCT))), binding)
        }
    }
}

fn set(tree: &Tree) -> Set {
    let atom = |markup: String| Set(markup, ATOM);
    match &tree.kind {
        Kind::Number(value) => number(*value),
        Kind::Text(text) => atom(format!("<mtext>‘{}’</mtext>", html(text))),
        Kind::Name(name, Some(member)) => atom(format!("<mi>{}.{}</mi>", html(name), html(member))),
        Kind::Name(name, None) => atom(format!(
            "<mi>{}</mi>",
            GREEK.iter().find(|letter| letter.0 == name).map_or(html(name), |letter| letter.1.into())
        )),
        Kind::Unary(Unary::Not, operand) => Set(format!("<mo>¬</mo>{}", set(operand).at(ATOM)), 3),
        Kind::Unary(_, operand) => Set(format!("<mrow><mo>−</mo>{}</mrow>", set(operand).at(PRODUCT)), SUM),
        Kind::Chain(first, rest) => rest.iter().fold(set(first), joined),
        Kind::Index(vector, index) => atom(format!("<msub>{}{}</msub>", set(vector).at(ATOM), set(index).at(0))),
        Kind::Array(items) => atom(fenced('[', &list(items), ']')),
        Kind::Call(function, arguments) => match function.as_str() {
            "sqrt" => Set(format!("<msqrt>{}</msqrt>", list(arguments)), POWER),
            "cbrt" => Set(format!("<mroot>{}<mn>3</mn></mroot>", list(arguments)), POWER),
            "abs" => atom(fenced('|', &list(arguments), '|')),
            _ => atom(format!("<mi>{}</mi>{}", html(function), fenced('(', &list(arguments), ')'))),
        },
    }
}

/// The formula, if it is one of a length that can be read. Browsers do not break a formula, so each term of a long
/// sum is one of its own.
pub fn typeset(text: &str) -> Option<String> {
    let formula = (text.len() <= 400).then(|| Formula::parse(&text.replace('≤', "<=")))?;
    let tree = formula.tree()?;
    let pieces = match &tree.kind {
        Kind::Chain(first, rest) if text.len() > 50 => {
            let loose = rest.iter().position(|(operation, _)| matches!(operation, Binary::Add | Binary::Subtract));
            let (head, terms) = rest.split_at(loose.unwrap_or(rest.len()));
            let head = head.iter().fold(set(first), joined).at(if terms.is_empty() { 0 } else { SUM });
            let term = |term: &(Binary, Tree)| joined(Set("<mrow></mrow>".into(), ATOM), term).0;
            [head].into_iter().chain(terms.iter().map(term)).collect()
        }
        _ => vec![set(tree).0],
    };
    Some(
        pieces
            .iter()
            .map(|piece| format!("<math displaystyle=\"true\">{piece}</math>"))
            .collect::<Vec<_>>()
            .join("<wbr>"),
    )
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
        assert_eq!(read("x == '<b>'"), "x=‘&lt;b&gt;’");
    }
}
