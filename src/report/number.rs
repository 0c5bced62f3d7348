//! Numbers with as many digits as they deserve.

use super::language::{decimals, tr};
use crate::numeric::math::{log10, round_significant};
use crate::results::{Assessment, Number, Status};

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

pub fn power_of_ten(exponent: &str) -> String {
    let raised = exponent.chars().filter_map(|c| SUPERSCRIPTS.iter().find(|pair| pair.0 == c)).map(|pair| pair.1);
    "10".chars().chain(raised).collect()
}

/// The text with powers of ten as a program would read them.
pub fn plain_notation(text: &str) -> String {
    let mut in_exponent = false;
    let lower = |c: char| {
        let digit = SUPERSCRIPTS.iter().find(|pair| pair.1 == c && in_exponent);
        in_exponent = c == 'e' || digit.is_some();
        digit.map_or(c, |pair| pair.0)
    };
    text.replace("×10", "e").chars().map(lower).collect()
}

fn scientific(x: f64, digits: usize) -> String {
    let text = decimals(&format!("{x:.*e}", digits - 1));
    text.split_once('e').map_or(text.clone(), |(mantissa, exponent)| format!("{mantissa}×{}", power_of_ten(exponent)))
}

fn exponent(x: f64) -> i32 {
    log10(x.abs()).floor() as i32
}

/// Exactly `digits` significant digits, except that a whole number of up to seven is never cut.
pub fn significant(x: f64, digits: usize) -> String {
    let rounded = round_significant(x, digits);
    match x {
        _ if !x.is_finite() => NONE.into(),
        0.0 => "0".into(),
        _ if (1e-3..1e7).contains(&rounded.abs()) => {
            decimals(&format!("{x:.*}", (digits as i32 - 1 - exponent(rounded)).max(0) as usize))
        }
        _ => scientific(x, digits),
    }
}

/// Up to `digits` digits, without trailing zeros.
pub fn trimmed(x: f64, digits: usize) -> String {
    let text = significant(x, digits);
    let (mantissa, power) = text.split_at(text.find('×').unwrap_or(text.len()));
    let mantissa = if mantissa.contains(['.', ',']) {
        mantissa.trim_end_matches('0').trim_end_matches(['.', ','])
    } else {
        mantissa
    };
    format!("{mantissa}{power}")
}

/// A computed value.
pub fn value(x: f64) -> String {
    trimmed(x, 5)
}

pub fn optional(x: Number) -> String {
    x.map_or(NONE.into(), value)
}

/// With all its digits, as a user gave it.
pub fn exact(x: f64) -> String {
    decimals(&crate::numeric::math::exactly(x))
}

pub fn fixed(x: f64, places: usize) -> String {
    let text = format!("{x:.places$}");
    match text.strip_prefix('-') {
        _ if !x.is_finite() => NONE.into(),
        _ if x.abs() >= 1e9 => value(x),
        Some(size) if size.chars().all(|c| c == '0' || c == '.') => decimals(size),
        _ => decimals(&text),
    }
}

pub fn percent(share: f64, places: usize) -> String {
    if share.is_finite() { tr!("{}%", fixed(100.0 * share, places)) } else { NONE.into() }
}

/// With thousands set apart.
pub fn count(n: impl TryInto<u64>) -> String {
    let digits = n.try_into().unwrap_or(0).to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(tr!(","))
}

/// Near 1 it shows how far it is from 1.
pub fn probability(p: f64, digits: usize) -> String {
    match p {
        0.0 | 1.0 => p.to_string(),
        _ if p > 0.9999 && p < 1.0 => format!("1 − {}", scientific(1.0 - p, 2)),
        _ if p > 0.99 && p < 1.0 => fixed(p, (1 - exponent(1.0 - p)).max(3) as usize),
        _ if round_significant(p, digits) >= 0.01 => significant(p, digits),
        _ => scientific(p, digits),
    }
}

/// The last digit shown is the first that the standard error touches, and there are at least two.
fn digits_of(found: &Assessment) -> usize {
    let uncertain = found.pf.zip(found.std_error).filter(|(pf, error)| *pf > 0.0 && *error > 0.0);
    uncertain.map_or(3, |(pf, error)| (exponent(pf) - exponent(error) + 1).clamp(2, 6) as usize)
}

pub fn pf(found: &Assessment) -> String {
    match (found.status, found.pf, found.interval) {
        (Status::Failed, ..) => tr!("no result").into(),
        (Status::Bound, Some(0.0), Some([_, high])) if high > 0.0 => format!("< {}", probability(high, 2)),
        (Status::Bound, Some(1.0), Some([low, _])) if low < 1.0 => format!("> {}", probability(low, 2)),
        (Status::Ok, Some(0.0), _) => format!("< {}", power_of_ten("-300")),
        (_, pf, _) => pf.map_or(NONE.into(), |pf| probability(pf, digits_of(found))),
    }
}

pub fn interval(found: &Assessment) -> String {
    found.interval.map_or(NONE.into(), |ends| ends.map(|end| probability(end, digits_of(found))).join(tr!(" to ")))
}

pub fn beta(found: &Assessment) -> String {
    found.beta.map_or(NONE.into(), |beta| fixed(beta, if found.interval.is_some() { 2 } else { 3 }))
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
