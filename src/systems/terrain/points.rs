//! A coordinate of the survey points. A column of data is used where it lies, since a grid has millions of rows.

use std::sync::Arc;

use crate::cells::Column;
use crate::diagnostic::Checked;
use crate::formula::{Term, Value};
use crate::source::Numeric;
use crate::systems::inputs::{Inputs, spread};
use crate::systems::port::Port;

pub struct Coordinate {
    key: &'static str,
    /// In metres: a sound column, or else a number or a vector.
    value: Value,
    /// Whether it is a column of a grid file, in whatever unit.
    pub is_of_grid: bool,
}

/// The numbers of a coordinate, one a point.
pub enum Numbers {
    Column(Arc<Column>),
    Computed(Vec<f64>),
}

impl Coordinate {
    pub fn read(inputs: &Inputs, port: Port, field: &Numeric) -> Self {
        let Ok(given) = inputs.given(port, field) else {
            return Self { key: port.key, value: f64::NAN.into(), is_of_grid: false };
        };
        let is_of_grid = matches!(&given.value, Value::Column(column) if keeps_no_text(column));
        let value = inputs.plain_column(port, &given).map_or_else(|| inputs.get(port, field), Value::Column);
        Self { key: port.key, value, is_of_grid }
    }

    /// As `read`, but a column may have codes for no data, which become NaN.
    pub fn read_with_voids(inputs: &Inputs, port: Port, field: &Numeric) -> Self {
        if let Ok(mut given) = inputs.given(port, field)
            && let Value::Column(column) = given.value.clone()
            && let Some(filled) = with_voids_filled(&column)
        {
            given.value = Value::Column(Arc::new(filled));
            if inputs.plain_column(port, &given).is_some() {
                return Self { key: port.key, value: Value::Column(column), is_of_grid: false };
            }
        }
        Self::read(inputs, port, field)
    }

    /// Those of a coordinate that may not be random.
    pub fn fixed(&self, inputs: &Inputs, points: usize) -> Checked<Numbers> {
        match &self.value {
            Value::Column(column) => Ok(Numbers::Column(column.clone())),
            value => inputs.numbers(self.key, spread(value, points)).map(Numbers::Computed),
        }
    }

    /// With the variables at their centre.
    pub fn central(&self, inputs: &Inputs, points: usize) -> Numbers {
        match &self.value {
            Value::Column(column) => Numbers::Column(column.clone()),
            value => Numbers::Computed(inputs.at_centre(spread(value, points).terms())),
        }
    }

    pub fn of_point(&self, point: usize) -> Term {
        match &self.value {
            Value::Column(column) => column.numbers().map_or(f64::NAN, |numbers| numbers[point]).into(),
            value => value.element(point),
        }
    }
}

/// A stand-in by which to check the other values, if the column has voids. An empty cell is none: it may be a slip.
fn with_voids_filled(column: &Column) -> Option<Column> {
    let numbers = column.numbers().ok()?;
    let is_void = |row: usize| numbers[row].is_nan() && !column.text(row).is_empty();
    (0..numbers.len()).find(|row| is_void(*row))?;
    let filled = (0..numbers.len()).map(|row| if is_void(row) { 0.0 } else { numbers[row] }).collect();
    Some(Column::of_numbers(column.header.clone(), column.origin.clone(), filled))
}

/// Only a grid's columns have numbers that were never cells of text.
fn keeps_no_text(column: &Column) -> bool {
    let first = column.numbers().ok().and_then(|numbers| numbers.first());
    first.is_some_and(|number| number.is_finite() && column.text(0).is_empty())
}

impl Numbers {
    pub fn all(&self) -> &[f64] {
        match self {
            Self::Column(column) => column.numbers().unwrap_or_default(),
            Self::Computed(numbers) => numbers,
        }
    }
}
