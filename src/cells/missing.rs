//! What people and their programs write for a missing value.

use super::rules::Rules;

/// Not `-`, `.` or `ND`, which in records often mean zero or below a limit.
const WORDS: [&str; 14] = [
    "NA", "N/A", "N.A.", "<NA>", "NaN", "NaT", "null", "<null>", "(null)", "\\N", "None", "missing", "manquant",
    "lacune",
];
/// In English and French.
const ERRORS: [&str; 13] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#SPILL!", "#CALC!", "#VALEUR!", "#NOMBRE!",
    "#NOM?", "#NUL!",
];
/// These are read as missing where no other value comes near them.
const USUAL_CODES: [f64; 12] =
    [-32_767.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -32_768.0, -99_999.0, -999_999.0];
/// These are real too often to be dropped, and are only warned of.
const OTHER_CODES: [f64; 13] =
    [-9.99, -9.999, -99.0, -888.0, -8888.0, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99_999.0, 999_999.0];
/// The fill values of scientific formats, such as 1e20 and -3.4e38, are beyond it.
const HUGE: f64 = 1e20;
/// A usual code is missing if every other value is within this share of it, and doubtful within the next.
const SURELY_APART: f64 = 0.5;
const PERHAPS_APART: f64 = 0.8;
/// Another code is doubtful if every other value is within this share of it.
const FAR_APART: f64 = 0.3;

/// Whether a cell holds a spreadsheet's error.
pub fn is_error(cell: &str) -> bool {
    ERRORS.contains(&cell) || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// Whether a cell that is not empty says in words that it has no value.
pub fn is_missing(cell: &str) -> bool {
    let is_figure = cell.starts_with(|c: char| c.is_ascii_digit());
    !is_figure && (is_error(cell) || WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word)))
}

pub fn is_usual_code(number: f64) -> bool {
    number < 0.0 && USUAL_CODES.contains(&number)
}

fn is_other_code(number: f64) -> bool {
    OTHER_CODES.contains(&number) || number.is_finite() && number.abs() >= HUGE
}

/// The numbers of a column that are no values.
pub struct Codes {
    pub missing: Vec<f64>,
    /// One that is kept, although it looks like a code.
    pub doubtful: Option<f64>,
}

impl Codes {
    pub fn among(numbers: &[f64], rules: &Rules) -> Self {
        let mut suspects = Vec::new();
        // Of the other values, and zero.
        let mut least = 0.0_f64;
        let mut greatest = 0.0_f64;
        for &number in numbers.iter().filter(|number| !rules.missing_numbers.contains(number)) {
            if !(is_usual_code(number) || is_other_code(number)) || rules.real_numbers.contains(&number) {
                least = least.min(number);
                greatest = greatest.max(number);
            } else if suspects.len() < USUAL_CODES.len() && !suspects.contains(&number) {
                suspects.push(number);
            }
        }
        let mut codes = Self { missing: rules.missing_numbers.clone(), doubtful: None };
        for code in suspects {
            let reach = if code < 0.0 { least / code } else { greatest / code };
            if is_usual_code(code) && reach < SURELY_APART {
                codes.missing.push(code);
            } else if least < greatest && reach < if is_usual_code(code) { PERHAPS_APART } else { FAR_APART } {
                codes.doubtful.get_or_insert(code);
            }
        }
        codes
    }
}
