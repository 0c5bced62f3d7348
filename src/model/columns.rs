//! The units of tables' columns.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::data::{DataSpec, Table};
use crate::diagnostic::{Checked, Fault, all_of, fault};
use crate::formula::{Measure, needs_checked_units};
use crate::source::{Place, Problems};
use crate::units::Unit;

/// By header, so that a column has one unit under all its names.
#[derive(Default)]
pub(super) struct ColumnUnits(FxHashMap<String, Arc<Unit>>);

impl ColumnUnits {
    pub fn read(name: &str, entry: &DataSpec, table: &Table, checks_units: bool, problems: &Problems) -> Checked<Self> {
        let place = Place::entry("data", name);
        if !checks_units && !entry.units.is_empty() {
            return Err(problems.report(place.key("units").key_problem(needs_checked_units())));
        }
        if checks_units && entry.labels.unit.is_some() {
            return problems.refuse(place.key("unit"), fault!("units-of-a-table"));
        }
        let mut units = Self::default();
        all_of(entry.units.iter().map(|(column, text)| {
            units.add(table, column, text).or_else(|fault| problems.refuse(place.key("units").key(column), fault))
        }))?;
        Ok(units)
    }

    fn add(&mut self, table: &Table, column: &str, text: &str) -> Result<(), Fault> {
        let header = &table.column(column)?.header;
        let unit = Arc::new(Unit::parse(text)?);
        match self.0.insert(header.clone(), unit.clone()) {
            Some(earlier) if earlier != unit => Err(fault!("units-column-twice", header = header)),
            _ => Ok(()),
        }
    }

    pub fn measure(&self, table: &Table, column: &str) -> Measure {
        let unit = table.column(column).ok().and_then(|column| self.0.get(&column.header));
        unit.cloned().map_or(Measure::Bare, Measure::Stated)
    }
}
