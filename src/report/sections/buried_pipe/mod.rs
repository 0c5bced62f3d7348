//! A buried pipe: the forces round its ring and along its span, and the hand method beside them.

mod span;
mod trench;

pub use self::span::add as add_span;
pub use self::trench::add as add_trench;
use super::systems::State;
use crate::report::csv::{Csv, Field};
use crate::report::figure::{Mark, Series};
use crate::report::language::tr;
use crate::report::number::significant;
use crate::report::table::{Cell, Table, row};
use crate::report::view::Page;

// Factors from the units of the outputs to those that are shown.
const TO_KILO: f64 = 1e-3;
const TO_MILLI: f64 = 1e3;
const TO_PERCENT: f64 = 100.0;

/// A row of a table: one output, in every state.
struct Line {
    title: String,
    output: &'static str,
    /// To the unit in the title.
    factor: f64,
    is_margin: bool,
}

impl Line {
    fn new(title: String, output: &'static str, factor: f64) -> Self {
        Self { title, output, factor, is_margin: false }
    }

    fn margin(title: String, output: &'static str) -> Self {
        Self { title, output, factor: 1.0, is_margin: true }
    }

    fn cell(&self, state: &State) -> Cell {
        let value = state.scalar(self.output);
        Cell::flagged(significant(self.factor * value, 3), self.is_margin && value <= 0.0)
    }
}

/// One column a state. A line is left out if the system has no such output.
fn side_by_side(caption: String, lines: &[Line], states: &[State]) -> Table {
    let mut titles = vec![tr!("title-result")];
    for state in states {
        titles.push(if state.label.is_empty() { tr!("title-value") } else { state.label.clone() });
    }
    let mut rows = Vec::new();
    for line in lines.iter().filter(|line| !states[0].vector(line.output).is_empty()) {
        let mut row = row![&line.title];
        row.extend(states.iter().map(|state| line.cell(state)));
        rows.push(row);
    }
    Table::new(caption, titles, rows)
}

/// The whole of some vectors, for every state.
fn csv(outputs: &[&str], states: &[State]) -> Csv {
    let mut csv = Csv::new(&[&["at"], outputs].concat());
    for state in states {
        let vectors: Vec<Vec<f64>> = outputs.iter().map(|output| state.vector(output)).collect();
        for index in 0..vectors[0].len() {
            let mut fields = vec![Field::from(state.plain_label.as_str())];
            fields.extend(Field::across(&vectors, index));
            csv.row(&fields);
        }
    }
    csv
}

/// The output `y`, times `factor`, against the output `x`, in every state.
fn curves(states: &[State], x: &str, y: &str, factor: f64) -> Vec<Series> {
    let mut series = vec![Series::zero_line()];
    for (index, state) in states.iter().enumerate() {
        let points = state.vector(x).into_iter().zip(state.vector(y)).map(|(x, y)| (x, factor * y));
        series.push(Series::numbered(&state.label, Mark::Line, index, points));
    }
    series
}

pub fn add_trench_load(page: &mut Page, name: &str, states: &[State]) {
    let lines = [
        Line::new(tr!("title-marston-coefficient"), "load_coefficient", 1.0),
        Line::new(tr!("title-rigid-load"), "load", TO_KILO),
        Line::new(tr!("title-flexible-load"), "flexible_load", TO_KILO),
        Line::new(tr!("title-prism-load"), "prism_load", TO_KILO),
        Line::new(tr!("title-spangler-deflection"), "deflection", TO_MILLI),
        Line::new(tr!("title-ovalisation"), "ovalisation", TO_PERCENT),
    ];
    page.table(side_by_side(tr!("caption-hand-method", name = name), &lines, states));
}
