//! A product of symbols, each to a power.

use std::borrow::Cow;
use std::fmt;

use crate::numeric::math::brief;

/// Exponents this near are equal, so that three cube roots make a whole.
const TOLERANCE: f64 = 1e-9;
/// Exponents are shown as fractions up to this denominator.
const LARGEST_DENOMINATOR: u32 = 12;
pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// In the order in which the symbols came; no power is zero.
#[derive(Clone, Debug)]
pub struct Powers(Vec<(Cow<'static, str>, f64)>);

impl Powers {
    pub const NONE: Self = Self(Vec::new());

    pub fn of(symbol: impl Into<Cow<'static, str>>) -> Self {
        Self(vec![(symbol.into(), 1.0)])
    }

    pub fn from_pairs(pairs: &[(&'static str, f64)]) -> Self {
        Self(pairs.iter().map(|(symbol, power)| ((*symbol).into(), *power)).collect()).without_zeros()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is one symbol, to the first power.
    pub fn is_single(&self) -> bool {
        matches!(self.0[..], [(_, 1.0)])
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.0.iter().any(|(symbol, _)| test(symbol))
    }

    pub fn power_of(&self, symbol: &str) -> f64 {
        self.0.iter().find(|(other, _)| other == symbol).map_or(0.0, |(_, power)| *power)
    }

    pub fn matches(&self, other: &Self) -> bool {
        let is_shared = |(symbol, power): &(Cow<str>, f64)| (other.power_of(symbol) - power).abs() <= TOLERANCE;
        self.0.len() == other.0.len() && self.0.iter().all(is_shared)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = self.0.clone();
        for (symbol, power) in &other.0 {
            match product.iter_mut().find(|(known, _)| known == symbol) {
                Some((_, total)) => *total += power,
                None => product.push((symbol.clone(), *power)),
            }
        }
        Self(product).without_zeros()
    }

    pub fn raised(&self, exponent: f64) -> Self {
        Self(self.0.iter().map(|(symbol, power)| (symbol.clone(), power * exponent)).collect()).without_zeros()
    }

    fn without_zeros(mut self) -> Self {
        for (_, power) in &mut self.0 {
            if is_whole(*power) {
                *power = power.round();
            }
        }
        self.0.retain(|(_, power)| *power != 0.0);
        self
    }

    /// The factors whose power has this sign, written without it.
    fn side(&self, sign: f64) -> Vec<String> {
        let factors = self.0.iter().filter(|(_, power)| power * sign > 0.0);
        factors.map(|(symbol, power)| format!("{symbol}{}", exponent_text(power.abs()))).collect()
    }
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() <= TOLERANCE
}

fn exponent_text(power: f64) -> String {
    match (1..=LARGEST_DENOMINATOR).find(|denominator| is_whole(power * f64::from(*denominator))) {
        Some(1) if power == 1.0 => String::new(),
        Some(1) if power < 10.0 => SUPERSCRIPTS[power as usize].into(),
        Some(1) | None => format!("^{}", brief(power)),
        Some(denominator) => format!("^({}/{denominator})", (power * f64::from(denominator)).round()),
    }
}

impl fmt::Display for Powers {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let above = self.side(1.0).join("·");
        f.write_str(if above.is_empty() { "1" } else { &above })?;
        match &self.side(-1.0)[..] {
            [] => Ok(()),
            [below] => write!(f, "/{below}"),
            below => write!(f, "/({})", below.join("·")),
        }
    }
}
