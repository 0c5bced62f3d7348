//! The point of a run, in words and as the first columns of a table.

use indexmap::{IndexMap, IndexSet};

use super::units::{amount, checked_unit, titled};
use crate::numeric::math::round_significant;
use crate::report::csv::{Csv, Field};
use crate::report::language::{decimals, tr};
use crate::report::number;
use crate::report::table::Row;
use crate::results::{Analysis, Coordinate, Run, Study, Values};

/// The key of a case's label.
pub const LABEL: &str = "label";
/// The digits that are shown of a coordinate.
pub const DIGITS: usize = 6;
/// A coordinate with no more digits than this was typed, or stepped to, and is shown whole.
const TYPED_DIGITS: usize = 11;

/// Those to show of `x`. Rounding a swept value could put it on the other side of a verdict.
pub fn digits_of(x: f64) -> usize {
    if round_significant(x, TYPED_DIGITS) == x { TYPED_DIGITS } else { DIGITS }
}

/// The parameters of a run, and the label of its case or group.
pub type Coordinates = IndexMap<String, Coordinate>;

/// An array, or a value that a search did not find.
fn other_text(value: &Coordinate) -> String {
    if *value == Coordinate::Value(Values::One(None)) { tr!("text-no-value") } else { decimals(&value.to_string()) }
}

fn coordinate_text(study: &Study, name: &str, value: &Coordinate) -> String {
    let unit = checked_unit(study, name);
    match (value, value.number()) {
        (Coordinate::Label(label), _) => label.clone(),
        (_, Some(x)) => format!("{name} = {}", amount(number::exact(round_significant(x, digits_of(x))), unit)),
        (Coordinate::Value(Values::Many(_)), _) => format!("{name} = {}", amount(other_text(value), unit)),
        (_, None) => format!("{name} = {}", other_text(value)),
    }
}

/// As in "t = 17 mm, cv = 0.01", rounded for reading.
pub fn point_text(study: &Study, at: &Coordinates) -> String {
    let parts: Vec<String> = at.iter().map(|(name, value)| coordinate_text(study, name, value)).collect();
    parts.join(&number::separator())
}

/// " at" and a point that is already in words, to end a caption.
pub fn at_phrase(point: &str) -> String {
    tr!("text-at-point", point = point)
}

/// " at" and the point; empty if it has no coordinate.
pub fn at_text(study: &Study, at: &Coordinates) -> String {
    if at.is_empty() { String::new() } else { at_phrase(&point_text(study, at)) }
}

/// The columns that tell the runs of an analysis apart: one for each key of their points.
pub struct PointColumns<'a> {
    pub keys: Vec<&'a str>,
}

impl<'a> PointColumns<'a> {
    pub fn of(analysis: &'a Analysis) -> Self {
        let keys: IndexSet<&str> = analysis.runs.iter().flat_map(|run| run.at.keys().map(String::as_str)).collect();
        Self { keys: keys.into_iter().collect() }
    }

    /// Their titles, and then `others`.
    pub fn titles(&self, study: &Study, others: Vec<String>) -> Vec<String> {
        let mut titles: Vec<String> = self.keys.iter().map(|key| titled(study, key)).collect();
        titles.extend(others);
        titles
    }

    /// The run's cells in them, and then `others`.
    pub fn row(&self, run: &Run, others: Row) -> Row {
        let mut row = Row::new();
        for key in &self.keys {
            row.push(run.at.get(*key).map_or(String::new(), cell_text).into());
        }
        row.extend(others);
        row
    }

    /// A file with these columns, and then `others`.
    pub fn csv(&self, others: &[&str]) -> Csv {
        Csv::new(&[&self.keys[..], others].concat())
    }

    /// The run's fields in them, and then `others`.
    pub fn fields(&self, run: &Run, others: Vec<Field>) -> Vec<Field> {
        let mut fields = Vec::new();
        for key in &self.keys {
            fields.push(run.at.get(*key).map_or("".into(), Field::from));
        }
        fields.extend(others);
        fields
    }

    /// Adds a row for each element of the run's `vectors`, with its number. The first of them sets the length.
    pub fn add_elements(&self, csv: &mut Csv, run: &Run, vectors: &[Vec<f64>]) {
        for index in 0..vectors.first().map_or(0, Vec::len) {
            let mut fields = self.fields(run, vec![Field::ordinal(index)]);
            fields.extend(Field::across(vectors, index));
            csv.row(&fields);
        }
    }
}

fn cell_text(value: &Coordinate) -> String {
    match (value, value.number()) {
        (Coordinate::Label(label), _) => label.clone(),
        (_, Some(x)) => number::trimmed(x, digits_of(x)),
        (_, None) => other_text(value),
    }
}
