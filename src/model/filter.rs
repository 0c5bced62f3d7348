//! A table's `where`: keeps the rows at which a formula holds.

use std::cell::Cell;
use std::sync::Arc;

use super::Model;
use crate::cells::{Remark, Remarks};
use crate::data::Table;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Formula, Measure, Scope, Unresolved, Value};
use crate::message::message;
use crate::resolve::{InFilter, name_at};
use crate::source::{Place, Reader};

/// Columns by their bare names, then the scenario's names.
struct RowScope<'a> {
    name: &'a str,
    table: &'a Table,
    model: &'a Model<'a>,
    /// Whether anything but the table's own columns has been read.
    read_outside: Cell<bool>,
}

impl Scope for RowScope<'_> {
    fn look_up(&self, name: &str, member: Option<&str>) -> Result<Value, Unresolved> {
        match self.model.blueprint.resolved.names.in_filter(self.name, self.table, name, member) {
            InFilter::Column(header) => {
                let column = self.table.column(header).map_err(Unresolved::Fault)?;
                Ok(Value::Column(column.clone()))
            }
            InFilter::Outer => {
                self.read_outside.set(true);
                self.model.look_up(name, member)
            }
        }
    }

    fn remarks(&self) -> Option<&Remarks> {
        self.model.remarks()
    }

    fn checks_units(&self) -> bool {
        self.model.checks_units()
    }

    fn measure(&self, name: &str, member: Option<&str>) -> Measure {
        match self.model.blueprint.resolved.names.in_filter(self.name, self.table, name, member) {
            InFilter::Column(header) => self.model.column_measure(self.name, self.table, header),
            InFilter::Outer => self.model.measure_of(name, member),
        }
    }
}

impl Model<'_> {
    /// The data entry at `index`, after its `where`.
    pub(super) fn filtered_table(&self, index: usize) -> Checked<Arc<Table>> {
        let entries = &self.blueprint.spec.data;
        let table = self.blueprint.tables[index].clone()?;
        let Some(filter) = &entries[index].filter else { return Ok(table) };
        if let Some(known) = self.blueprint.filtered[index].get() {
            return Ok(known.clone());
        }
        let name = name_at(entries, index);
        let scope = RowScope { name, table: &table, model: self, read_outside: Cell::new(false) };
        let filtered = Arc::new(table.select(&self.kept_rows(&scope, filter)?));
        if !scope.read_outside.get() {
            self.blueprint.filtered[index].get_or_init(|| filtered.clone());
        }
        Ok(filtered)
    }

    fn kept_rows(&self, scope: &RowScope, filter: &Formula) -> Checked<Vec<usize>> {
        let place = Place::entry("data", scope.name).key("where");
        let rows = scope.table.rows();
        let reader = Reader { scope, ..self.reader() };
        let condition = reader.at(place, reader.formula(place, filter)?.numeric())?;
        let Some(holds) = condition.constants().filter(|holds| holds.len() == rows) else {
            return self.refuse(place, fault!("where-not-fixed"));
        };
        // A comparison with an empty cell is undefined, and does not hold.
        let kept: Vec<usize> = (0..rows).filter(|row| holds[*row].abs() > 0.0).collect();
        if kept.is_empty() {
            return self.refuse(place, fault!("where-keeps-nothing", count = rows));
        }
        self.remark_on_lost_rows(scope, &holds);
        Ok(kept)
    }

    /// The rows at which the filter is undefined were not turned down by it.
    fn remark_on_lost_rows(&self, scope: &RowScope, holds: &[f64]) {
        let lost = holds.iter().zip(&scope.table.origin.rows).filter(|(holds, _)| holds.is_nan());
        let Some((_, first)) = lost.clone().next() else { return };
        let remark = message!("cells-filter-loses-rows", table = scope.name, count = lost.count(), row = *first);
        self.blueprint.remarks.add(Remark::RowsLost, scope.name.into(), remark);
    }
}
