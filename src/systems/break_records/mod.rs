//! A utility's two tables, pipes and breaks, joined into one history a pipe, with every row accounted for.

mod account;
mod join;
mod rates;
mod tables;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use schemars::JsonSchema;
use serde::Deserialize;

use self::join::Join;
pub use self::rates::class_of;
use super::inputs::Inputs;
use super::network::Network;
use super::unit::PortUnit;
use super::{Built, System};
use crate::cells::{Column, DateField};
use crate::diagnostic::Checked;
use crate::formula::Value;
use crate::results::Drawing;
use crate::source::{Kept, Numeric, keys};

/// Models that filter the tables differently have different columns, so more than one join is kept.
const JOINS_KEPT: usize = 4;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct BreakRecords {
        /// The pipe table's column of identifiers. One identifier with two laying dates is a pipe and its replacement.
        id: Numeric,
        /// Its column of laying dates or years.
        laid: Numeric,
        /// Its column of lengths, m.
        length: Numeric,
        /// Its column of removal dates; empty for a pipe in service.
        removed: Option<Numeric>,
        /// Its column of materials, for the table of break rates.
        material: Option<Numeric>,
        /// Its column of diameters, for the table of break rates.
        diameter: Option<Numeric>,
        /// The break table's column of pipe identifiers.
        break_pipe: Numeric,
        /// Its column of dates or years.
        break_date: Numeric,
        /// The first and last day, or year, in which breaks were recorded.
        window: [DateField; 2],
        #[serde(skip)]
        joined: Kept<RecentJoins>,
    }
}

/// The latest joins, oldest first.
#[derive(Default)]
struct RecentJoins(Mutex<Vec<Joined>>);

/// A join, with the columns that it was made from.
struct Joined {
    columns: Vec<Arc<Column>>,
    built: Built,
}

impl Joined {
    fn is_of(&self, columns: &[Arc<Column>]) -> bool {
        self.columns.iter().zip(columns).all(|(known, column)| Arc::ptr_eq(known, column))
    }
}

impl RecentJoins {
    fn lock(&self) -> MutexGuard<'_, Vec<Joined>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, columns: &[Arc<Column>]) -> Option<Built> {
        self.lock().iter().find(|known| known.is_of(columns)).map(|known| known.built.clone())
    }

    fn keep(&self, joined: Joined) {
        let mut joins = self.lock();
        // Another thread may have made the same join meanwhile.
        joins.retain(|known| !known.is_of(&joined.columns));
        if joins.len() == JOINS_KEPT {
            joins.remove(0);
        }
        joins.push(joined);
    }
}

impl System for BreakRecords {
    /// Inputs that are plain columns are the same objects in every model, so their join is made once.
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let Some(columns) = self.plain_columns(inputs) else { return self.join(inputs) };
        if let Some(built) = self.joined.0.find(&columns) {
            return Ok(built);
        }
        let built = self.join(inputs)?;
        self.joined.0.keep(Joined { columns, built: built.clone() });
        Ok(built)
    }
}

impl BreakRecords {
    /// The inputs, if each is a column of data as it stands. All are read, so that the mistakes of all are reported.
    fn plain_columns(&self, inputs: &Inputs) -> Option<Vec<Arc<Column>>> {
        let fields = [
            ("id", Some(&self.id)),
            ("laid", Some(&self.laid)),
            ("length", Some(&self.length)),
            ("break_pipe", Some(&self.break_pipe)),
            ("break_date", Some(&self.break_date)),
            ("removed", self.removed.as_ref()),
            ("material", self.material.as_ref()),
            ("diameter", self.diameter.as_ref()),
        ];
        let mut columns = Vec::new();
        let mut are_plain = true;
        for (key, field) in fields {
            let Some(field) = field else { continue };
            match inputs.raw(key, field) {
                Ok(Value::Column(column)) => columns.push(column),
                _ => are_plain = false,
            }
        }
        are_plain.then_some(columns)
    }

    fn join(&self, inputs: &Inputs) -> Checked<Built> {
        let tables = self.read_tables(inputs)?;
        let Join { pipes, breaks, left_out, warnings } = join::join(inputs, &tables)?;
        let network = Network { ids: tables.pipes.ids, pipes, start: tables.window.start, end: tables.window.end };
        let summary = rates::summary(&network, &tables.pipes.classes, left_out);
        let outputs = vec![
            ("pipes", PortUnit::Number, Value::from(network.pipes.len() as f64)),
            ("breaks", PortUnit::Number, Value::from(breaks as f64)),
            ("total_length", PortUnit::Metres, Value::from(1000.0 * summary.whole.kilometres)),
            ("break_rate", PortUnit::PerHundredKilometresAndYear, Value::from(summary.whole.rate)),
        ];
        Ok(Built {
            drawing: Some(Drawing::Network(Box::new(summary))),
            warnings,
            network: Some(Arc::new(network)),
            ..Built::giving(inputs, outputs)
        })
    }
}
