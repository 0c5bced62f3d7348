//! Reads the columns of the pipe table and the break table.

use std::ops::Range;

use super::BreakRecords;
use crate::cells::{DateField, When};
use crate::diagnostic::{Checked, fault};
use crate::formula::{Measured, Value};
use crate::source::Numeric;
use crate::systems::inputs::Inputs;
use crate::systems::unit::PortUnit;

pub struct Tables {
    pub pipes: PipeTable,
    pub breaks: BreakTable,
    /// In days: from the start of its first day to the end of its last.
    pub window: Range<f64>,
}

pub struct PipeTable {
    /// The identifiers as written, which know their rows in the file.
    pub source: Value,
    pub ids: Vec<String>,
    pub laid: Vec<Option<When>>,
    pub length: Vec<f64>,
    /// Empty if there is no such column.
    pub removed: Vec<Option<When>>,
    pub classes: Vec<Classes>,
}

/// A column by which break rates are given.
pub struct Classes {
    pub key: &'static str,
    pub labels: Vec<String>,
    /// That of the labels, if they are sizes that have one.
    pub unit: Option<String>,
}

pub struct BreakTable {
    /// The identifiers as written, which know their rows in the file.
    pub source: Value,
    pub pipe_ids: Vec<String>,
    pub dates: Vec<Option<When>>,
}

/// Reads the other columns of the table whose identifiers are under `id_key`.
struct Columns<'a, 'm> {
    inputs: &'a Inputs<'m>,
    id_key: &'static str,
    rows: usize,
}

impl Columns<'_, '_> {
    fn measured(&self, key: &str, field: &Numeric) -> Checked<Measured> {
        let given = self.inputs.measured(key, field)?;
        if given.value.length() == Some(self.rows) {
            return Ok(given);
        }
        let rows = given.value.length().unwrap_or(1);
        let fault = fault!("records-rows-differ", key = key, count = rows, other = self.id_key, expected = self.rows);
        self.inputs.refuse(key, fault)
    }

    fn dates(&self, key: &'static str, field: &Numeric) -> Checked<Vec<Option<When>>> {
        let given = self.measured(key, field)?;
        // Such as `laid / 1[year] + 1`.
        let is_plain_number = given.measure.unit().is_some_and(|unit| unit.is_one());
        let years = if is_plain_number { given.value } else { self.inputs.converted(key, PortUnit::Years, given)? };
        self.inputs.dates(key, years)
    }

    fn lengths(&self, key: &'static str, field: &Numeric) -> Checked<Vec<f64>> {
        let metres = self.inputs.converted(key, PortUnit::Metres, self.measured(key, field)?)?;
        self.inputs.numbers(key, metres)
    }

    /// Sizes stay in the unit in which they are written, since they are names too.
    fn classes(&self, key: &'static str, field: &Numeric) -> Checked<Classes> {
        let given = self.measured(key, field)?;
        let unit = given.measure.unit().filter(|unit| !unit.is_one()).map(ToString::to_string);
        if key == "diameter" && unit.is_some() {
            self.inputs.check_unit(key, PortUnit::Metres, &given)?;
        }
        Ok(Classes { key, labels: self.inputs.labels(key, given.value)?, unit })
    }
}

impl BreakRecords {
    pub(super) fn read_tables(&self, inputs: &Inputs) -> Checked<Tables> {
        let id = inputs.raw("id", &self.id);
        let break_pipe = inputs.raw("break_pipe", &self.break_pipe);
        let first = days_of(inputs, &self.window[0]);
        let last = days_of(inputs, &self.window[1]);
        let id = id?;
        let break_pipe = break_pipe?;
        let ids = inputs.labels("id", id.clone())?;
        let pipe_ids = inputs.labels("break_pipe", break_pipe.clone())?;

        let of_pipes = Columns { inputs, id_key: "id", rows: ids.len() };
        let of_breaks = Columns { inputs, id_key: "break_pipe", rows: pipe_ids.len() };
        let laid = of_pipes.dates("laid", &self.laid);
        let length = of_pipes.lengths("length", &self.length);
        let removed = self.removed.as_ref().map_or(Ok(Vec::new()), |field| of_pipes.dates("removed", field));
        let dates = of_breaks.dates("break_date", &self.break_date);
        let classes = self.classes(&of_pipes);
        let pipes = PipeTable { source: id, ids, laid: laid?, length: length?, removed: removed?, classes: classes? };
        let breaks = BreakTable { source: break_pipe, pipe_ids, dates: dates? };

        let window = first?.start..last?.end;
        if window.end <= window.start {
            return inputs.refuse("window", fault!("records-window-reversed"));
        }
        Ok(Tables { pipes, breaks, window })
    }

    fn classes(&self, of_pipes: &Columns) -> Checked<Vec<Classes>> {
        let mut classes = Vec::new();
        for (key, field) in [("material", &self.material), ("diameter", &self.diameter)] {
            if let Some(field) = field {
                classes.push(of_pipes.classes(key, field)?);
            }
        }
        Ok(classes)
    }
}

/// The day or the year at one end of the window.
fn days_of(inputs: &Inputs, end: &DateField) -> Checked<Range<f64>> {
    end.when().map(When::days).map_err(|fault| inputs.report("window", fault))
}
