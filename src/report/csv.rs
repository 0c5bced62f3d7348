//! CSV files, for the whole of a table's numbers.

use crate::numeric::math::exactly;
use crate::results::{Coordinate, Number};

/// A cell of a CSV file.
#[derive(Clone)]
pub struct Field(String);

impl From<&str> for Field {
    /// A leading apostrophe keeps a spreadsheet from running the text as a formula.
    fn from(text: &str) -> Self {
        let is_live = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
        Self(if is_live { format!("'{text}") } else { text.into() })
    }
}

impl From<f64> for Field {
    fn from(x: f64) -> Self {
        Self(if x.is_finite() { exactly(x) } else { String::new() })
    }
}

impl From<Number> for Field {
    fn from(x: Number) -> Self {
        x.unwrap_or(f64::NAN).into()
    }
}

impl From<&Coordinate> for Field {
    fn from(coordinate: &Coordinate) -> Self {
        match coordinate.number() {
            Some(x) => x.into(),
            None => coordinate.to_string().as_str().into(),
        }
    }
}

impl Field {
    /// The number of the item at `index`, counted from 1.
    pub fn ordinal(index: usize) -> Self {
        ((index + 1) as f64).into()
    }

    /// One row across `columns`; a column that is too short leaves its field empty.
    pub fn across(columns: &[Vec<f64>], index: usize) -> Vec<Self> {
        columns.iter().map(|column| column.get(index).copied().into()).collect()
    }
}

/// A CSV file in the making.
pub struct Csv(csv::Writer<Vec<u8>>);

impl Csv {
    pub fn new(titles: &[&str]) -> Self {
        let mut file = Self(csv::WriterBuilder::new().flexible(true).from_writer(Vec::new()));
        let titles: Vec<Field> = titles.iter().map(|title| Field::from(*title)).collect();
        file.row(&titles);
        file
    }

    pub fn row(&mut self, fields: &[Field]) {
        // Writing to memory cannot fail.
        _ = self.0.write_record(fields.iter().map(|field| &field.0));
    }

    pub fn into_text(self) -> String {
        String::from_utf8_lossy(&self.0.into_inner().unwrap_or_default()).into()
    }
}
