//! One way of writing the numbers that are read together, down a column or along an axis.
//!
//! Numbers are rewritten as text, so none gains or loses a significant digit.

use std::ops::RangeInclusive;

use super::{count, plain_notation, power_of_ten};
use crate::report::language::decimals;

/// The powers of ten that are still easy to read when written out: from 0.00001 to hundreds of millions.
const WRITTEN_OUT: RangeInclusive<i32> = -5..=8;
/// Among numbers of very unlike sizes, such as a modulus and a ratio, these are clearer with no power of ten.
const EVERYDAY: RangeInclusive<i32> = -2..=3;

/// A number other than zero, as it was written.
struct Written {
    sign: &'static str,
    /// The significant ones.
    digits: String,
    /// The power of ten of the first digit.
    exponent: i32,
    has_power: bool,
}

impl Written {
    fn read(word: &str, mark: &str) -> Option<Self> {
        let (sign, size) = word.strip_prefix('-').map_or(("", word), |size| ("-", size));
        let (mantissa, power) = size.split_at(size.find('×').unwrap_or(size.len()));
        let has_power = !power.is_empty();
        let power: i16 = if has_power { plain_notation(power).strip_prefix('e')?.parse().ok()? } else { 0 };
        let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let all = format!("{whole}{fraction}");
        let mut digits = all.trim_start_matches('0');
        if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let exponent = i32::from(power) + digits.len() as i32 - fraction.len() as i32 - 1;
        if fraction.is_empty() {
            digits = digits.trim_end_matches('0');
        }
        Some(Self { sign, digits: digits.into(), exponent, has_power })
    }

    fn is_one(&self) -> bool {
        self.digits == "1" && self.exponent == 0
    }

    /// With thousands set apart. The exponent must be in `WRITTEN_OUT`.
    fn written_out(&self, mark: &str) -> String {
        let Self { sign, digits, exponent, .. } = self;
        let Ok(last_whole) = usize::try_from(*exponent) else {
            return format!("{sign}0{mark}{}{digits}", "0".repeat(exponent.unsigned_abs() as usize - 1));
        };
        let padded = format!("{digits:0<width$}", width = last_whole + 1);
        let (whole, fraction) = padded.split_at(last_whole + 1);
        let whole = whole.parse::<u64>().map_or_else(|_| whole.into(), count);
        let mark = if fraction.is_empty() { "" } else { mark };
        format!("{sign}{whole}{mark}{fraction}")
    }

    fn with_power(&self, mark: &str) -> String {
        let (first, rest) = self.digits.split_at(1);
        let mark = if rest.is_empty() { "" } else { mark };
        format!("{}{first}{mark}{rest}×{}", self.sign, power_of_ten(&self.exponent.to_string()))
    }
}

#[derive(Clone, Copy)]
enum Notation {
    WrittenOut,
    /// For numbers of at most 1, as probabilities are.
    Powers,
    PowersUnlessEveryday,
}

impl Notation {
    /// `None` if the numbers already agree.
    fn shared_by(numbers: &[Written]) -> Option<Self> {
        let with_power = numbers.iter().filter(|number| number.has_power).count();
        if with_power == 0 || with_power == numbers.len() {
            None
        } else if numbers.iter().all(|number| WRITTEN_OUT.contains(&number.exponent)) {
            Some(Self::WrittenOut)
        } else if numbers.iter().all(|number| number.exponent < 0 || number.is_one()) {
            Some(Self::Powers)
        } else {
            Some(Self::PowersUnlessEveryday)
        }
    }

    fn rewrite(self, word: &str, mark: &str) -> String {
        let Some(number) = Written::read(word, mark) else { return word.into() };
        match self {
            Self::WrittenOut => number.written_out(mark),
            Self::Powers if number.is_one() => word.into(),
            Self::PowersUnlessEveryday if EVERYDAY.contains(&number.exponent) => word.into(),
            Self::Powers | Self::PowersUnlessEveryday => number.with_power(mark),
        }
    }
}

/// Where some of the `texts` have a power of ten and others none, gives them one notation.
/// Each is a number, a bound or a range.
pub fn unify<'t>(texts: impl IntoIterator<Item = &'t mut String>) {
    let mut texts: Vec<&mut String> = texts.into_iter().collect();
    if !texts.iter().any(|text| text.contains('×')) {
        return;
    }
    let mark = decimals("0.0").replace('0', "");
    let words = texts.iter().flat_map(|text| text.split(' '));
    let numbers: Vec<Written> = words.filter_map(|word| Written::read(word, &mark)).collect();
    let Some(notation) = Notation::shared_by(&numbers) else { return };
    for text in &mut texts {
        let words: Vec<String> = text.split(' ').map(|word| notation.rewrite(word, &mark)).collect();
        **text = words.join(" ");
    }
}
