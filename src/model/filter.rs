//! A table's `where`: keeps the rows at which a formula holds.

use std::cell::Cell;
use std::sync::Arc;

use super::Model;
use crate::data::Table;
use crate::diagnostic::Fault;
use crate::formula::{Scope, Value};
use crate::resolve::InFilter;
use crate::source::{Place, Reader};

/// Columns by their bare names, then the scenario's names.
struct RowScope<'a> {
    name: &'a str,
    table: &'a Table,
    model: &'a Model<'a>,
    read_outside: Cell<bool>,
}

impl Scope for RowScope<'_> {
    fn look_up(&self, name: &str, member: Option<&str>) -> Result<Value, Option<Fault>> {
        match self.model.blueprint.resolved.names.in_filter(self.name, self.table, name, member) {
            InFilter::Column(header) => Ok(Value::Column(self.table.column(header)?.clone())),
            InFilter::Outer => {
                self.read_outside.set(true);
                self.model.look_up(name, member)
            }
        }
    }
}

impl Model<'_> {
    pub(super) fn filtered_table(&self, index: usize) -> Option<Arc<Table>> {
        let (name, entry) = self.blueprint.spec.data.get_index(index)?;
        let table = self.blueprint.tables[index].as_ref()?;
        let Some(filter) = &entry.filter else { return Some(table.clone()) };
        if let Some(known) = self.blueprint.filtered[index].get() {
            return Some(known.clone());
        }
        let place = Place::entry("data", name).key("where");
        let scope = RowScope { name, table, model: self, read_outside: Cell::new(false) };
        let condition = Reader { scope: &scope, ..self.reader() }.formula(place, filter)?.numeric();
        let condition = condition.map_or_else(|fault| self.refuse(place, fault), Some)?;
        let Some(holds) = condition.constants().filter(|holds| holds.len() == table.rows()) else {
            let fault = Fault::new("`where` must give one fixed value a row");
            return self.refuse(place, fault.hint("compare columns of this table with numbers, texts or parameters"));
        };
        // A comparison with an empty cell is undefined, and does not hold.
        let kept: Vec<usize> = (0..holds.len()).filter(|row| holds[*row].abs() > 0.0).collect();
        if kept.is_empty() {
            let fault = Fault::new(format!("`where` keeps none of the {} rows", table.rows()));
            return self.refuse(place, fault.hint("check the formula; texts must match exactly, case included"));
        }
        let filtered = Arc::new(table.select(&kept));
        if !scope.read_outside.get() {
            self.blueprint.filtered[index].get_or_init(|| filtered.clone());
        }
        Some(filtered)
    }
}
