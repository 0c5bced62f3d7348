//! Numbers with as many digits as they deserve.

mod notation;

pub use self::notation::unify;
use super::language::{decimals, tr};
use crate::numeric::math::{exactly, log10, round_significant};
use crate::results::{Assessment, Number, Status, Values};

/// Stands where there is no number.
pub const NONE: &str = "–";
const SUPERSCRIPTS: [(char, char); 11] = [
    ('-', '⁻'),
    ('0', '⁰'),
    ('1', '¹'),
    ('2', '²'),
    ('3', '³'),
    ('4', '⁴'),
    ('5', '⁵'),
    ('6', '⁶'),
    ('7', '⁷'),
    ('8', '⁸'),
    ('9', '⁹'),
];

fn raised(character: char) -> Option<char> {
    SUPERSCRIPTS.iter().find(|(plain, _)| *plain == character).map(|(_, raised)| *raised)
}

fn lowered(character: char) -> Option<char> {
    SUPERSCRIPTS.iter().find(|(_, raised)| *raised == character).map(|(plain, _)| *plain)
}

/// A whole number, as an exponent.
pub fn superscript(exponent: &str) -> String {
    exponent.chars().filter_map(raised).collect()
}

/// As in "10⁻³".
pub fn power_of_ten(exponent: &str) -> String {
    format!("10{}", superscript(exponent))
}

/// The text with powers of ten as a program would read them.
pub fn plain_notation(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut in_exponent = false;
    for character in text.replace("×10", "e").chars() {
        let digit = if in_exponent { lowered(character) } else { None };
        in_exponent = character == 'e' || digit.is_some();
        plain.push(digit.unwrap_or(character));
    }
    plain
}

fn scientific(x: f64, digits: usize) -> String {
    let text = decimals(&format!("{x:.*e}", digits - 1));
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!("{mantissa}×{}", power_of_ten(exponent)),
        None => text,
    }
}

fn exponent(x: f64) -> i32 {
    log10(x.abs()).floor() as i32
}

/// Exactly `digits` significant digits, except that a whole number of up to seven is never cut.
pub fn significant(x: f64, digits: usize) -> String {
    if !x.is_finite() {
        return NONE.into();
    }
    if x == 0.0 {
        return "0".into();
    }
    let rounded = round_significant(x, digits);
    if !(1e-3..1e7).contains(&rounded.abs()) {
        return scientific(x, digits);
    }
    let places = (digits as i32 - 1 - exponent(rounded)).max(0) as usize;
    decimals(&format!("{x:.places$}"))
}

/// Up to `digits` digits, without trailing zeros.
pub fn trimmed(x: f64, digits: usize) -> String {
    const DECIMAL_MARKS: [char; 2] = ['.', ','];
    let text = significant(x, digits);
    let (mut mantissa, power) = text.split_at(text.find('×').unwrap_or(text.len()));
    if mantissa.contains(DECIMAL_MARKS) {
        mantissa = mantissa.trim_end_matches('0').trim_end_matches(DECIMAL_MARKS);
    }
    format!("{mantissa}{power}")
}

/// A computed value.
pub fn value(x: f64) -> String {
    trimmed(x, 5)
}

/// A computed value that may not exist.
pub fn optional(x: Number) -> String {
    x.map_or(NONE.into(), value)
}

/// With all its digits, as a user gave it.
pub fn exact(x: f64) -> String {
    decimals(&exactly(x))
}

/// With so many decimal places, and no sign on a zero.
pub fn fixed(x: f64, places: usize) -> String {
    if !x.is_finite() {
        return NONE.into();
    }
    if x.abs() >= 1e9 {
        return value(x);
    }
    let text = format!("{x:.places$}");
    match text.strip_prefix('-') {
        Some(size) if size.chars().all(|c| c == '0' || c == '.') => decimals(size),
        _ => decimals(&text),
    }
}

/// As `fixed`, for a number that may not exist.
pub fn optional_fixed(x: Number, places: usize) -> String {
    fixed(x.unwrap_or(f64::NAN), places)
}

/// A share of 1, as a percentage.
pub fn percent(share: f64, places: usize) -> String {
    if share.is_finite() { with_percent_sign(fixed(100.0 * share, places)) } else { NONE.into() }
}

pub fn with_percent_sign(number: String) -> String {
    tr!("number-percent", number = number)
}

/// With thousands set apart.
pub fn count(count: impl TryInto<u64>) -> String {
    let digits = count.try_into().unwrap_or(0).to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(&tr!("number-thousands-separator"))
}

/// Stands between the numbers of a list, and differs from the decimal mark.
pub fn separator() -> String {
    tr!("number-list-separator")
}

/// As in "1.5 to 2".
pub fn range([from, to]: [String; 2]) -> String {
    tr!("number-from-to", from = from, to = to)
}

/// One value, or the range of a vector's.
pub fn values(values: &Values) -> String {
    let mut low = f64::NAN;
    let mut high = f64::NAN;
    for x in values.numbers() {
        low = x.min(low);
        high = x.max(high);
    }
    if low < high { range([value(low), value(high)]) } else { value(low) }
}

/// Near 1 it shows how far it is from 1.
pub fn probability(p: f64, digits: usize) -> String {
    if p == 0.0 || p == 1.0 {
        p.to_string()
    } else if p > 0.9999 && p < 1.0 {
        format!("1 − {}", scientific(1.0 - p, 2))
    } else if p > 0.99 && p < 1.0 {
        fixed(p, (1 - exponent(1.0 - p)).max(3) as usize)
    } else if round_significant(p, digits) >= 0.01 {
        significant(p, digits)
    } else {
        scientific(p, digits)
    }
}

/// The last digit shown is the first that the standard error touches, and there are at least two.
fn digits_of(found: &Assessment) -> usize {
    match (found.pf, found.std_error) {
        (Some(pf), Some(error)) if pf > 0.0 && error > 0.0 => (exponent(pf) - exponent(error) + 1).clamp(2, 6) as usize,
        _ => 3,
    }
}

/// `x` to so many `digits`, up or down as `round` goes; a difference in its last digits is only rounding.
pub fn directed(x: f64, digits: usize, round: fn(f64) -> f64) -> f64 {
    const MEANINGFUL_DIGITS: usize = 10;
    let step = libm::pow(10.0, f64::from(exponent(x)) + 1.0 - digits as f64);
    let steps = round(round_significant(x / step, MEANINGFUL_DIGITS));
    if steps.is_finite() { round_significant(steps * step, digits + 1) } else { x }
}

/// A bound on a probability is rounded so that it stays true.
fn upper_bound(high: f64) -> String {
    probability(directed(high, 2, f64::ceil), 2)
}

pub fn lower_bound(low: f64) -> String {
    probability(if low > 0.99 { 1.0 - directed(1.0 - low, 2, f64::ceil) } else { directed(low, 2, f64::floor) }, 2)
}

/// `x` as `write` gives it, with up to three more digits if it would read as a `target` that it is not.
fn apart_from(x: f64, target: Option<f64>, digits: usize, write: fn(f64, usize) -> String) -> String {
    let differs = |digits: &usize| target.is_none_or(|target| write(x, *digits) != write(target, *digits));
    write(x, (digits..=digits + 3).find(differs).unwrap_or(digits))
}

/// The failure probability, or its bound if that is all there is.
pub fn pf(found: &Assessment) -> String {
    match (found.status, found.pf, found.interval) {
        (Status::Failed, ..) => tr!("cell-no-result"),
        (Status::Bound, Some(0.0), Some([_, high])) if high > 0.0 => format!("< {}", upper_bound(high)),
        (Status::Bound, Some(1.0), Some([low, _])) if low < 1.0 => format!("> {}", lower_bound(low)),
        (Status::Ok, Some(0.0), _) => format!("< {}", power_of_ten("-300")),
        (_, Some(pf), _) => {
            let target = found.target.as_ref().map(|target| target.pf);
            apart_from(pf, target, digits_of(found), probability)
        }
        (_, None, _) => NONE.into(),
    }
}

/// The interval on the failure probability.
pub fn interval(found: &Assessment) -> String {
    let Some(ends) = found.interval else { return NONE.into() };
    range(ends.map(|end| probability(end, digits_of(found))))
}

/// The reliability index; a sampled one has a place less.
pub fn beta(found: &Assessment) -> String {
    let target = found.target.as_ref().map(|target| target.beta);
    apart_from(found.beta.unwrap_or(f64::NAN), target, if found.interval.is_some() { 2 } else { 3 }, fixed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_follow_size_and_precision() {
        assert_eq!(significant(0.099_996, 3), "0.100");
        assert_eq!(value(2.1e11), "2.1×10¹¹");
        assert_eq!(probability(0.999_996, 2), "1 − 4.0×10⁻⁶");
        assert_eq!(count(1_234_567u64), "1,234,567");
        let found = Assessment::estimated(0.008_833, 0.000_54, [0.0078, 0.009_96], 30_000);
        assert_eq!(plain_notation(&format!("{} m³", pf(&found))), "8.8e-3 m³");
    }
}
