//! The keys of a table that say how to read its cells.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::cells::number::Decimal;
use crate::cells::{Remarks, Rules};

#[derive(Deserialize, JsonSchema)]
pub struct CellKeys {
    /// More codes for a missing value, as in `[9999, "M"]`. NA, spreadsheet errors, -999 and the like need no listing.
    #[serde(default)]
    missing: Vec<Code>,
    /// Numbers that look like codes for a missing value, such as -999, but are values.
    #[serde(default)]
    not_missing: Vec<f64>,
    /// Years of two digits lie in the hundred years from this one: with 1950, 49 is 2049 and 50 is 1950.
    #[schemars(range(min = 1000, max = 2900))]
    years_from: Option<i16>,
}

/// A number or a text.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
enum Code {
    Number(f64),
    Text(String),
}

impl CellKeys {
    pub fn rules(&self, remarks: Remarks) -> Rules {
        let mut rules =
            Rules { real_numbers: self.not_missing.clone(), years_from: self.years_from, remarks, ..Rules::default() };
        for code in &self.missing {
            match code {
                Code::Number(number) => rules.missing_numbers.push(*number),
                Code::Text(text) => {
                    rules.missing_numbers.extend(Decimal::Point.parse(text.trim()));
                    rules.missing_words.push(text.trim().into());
                }
            }
        }
        rules
    }
}
