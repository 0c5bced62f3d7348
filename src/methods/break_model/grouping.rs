//! How `group_by` sorts the pipes into classes.

use std::collections::{BTreeMap, BTreeSet};

use super::keys::{Grouping, one_a_pipe};
use crate::diagnostic::{Checked, fault};
use crate::model::Model;
use crate::source::{Numeric, Place};
use crate::systems::network::Network;
use crate::systems::{Yardstick, class_of};
use crate::units::Unit;

/// The label, in the results, of the pipes whose cell is empty.
const UNKNOWN: &str = "unknown";

pub struct Class {
    pub label: String,
    /// Whether it is a class of length, and has an upper bound.
    pub is_bounded_in_length: bool,
}

/// Empty without `group_by`.
#[derive(Default)]
pub struct Partition {
    /// In the order of the results.
    pub classes: Vec<Class>,
    /// For each row of the pipe table, the position of its class.
    pub class_of_row: Vec<usize>,
}

impl Partition {
    pub fn read(model: &Model, place: Place, network: &Network, grouping: &Grouping) -> Checked<Self> {
        match grouping {
            Grouping::Column(field) => Self::by_labels(model, place, network, field),
            Grouping::Classes { by, edges } => Self::by_edges(model, place, network, by, edges),
        }
    }

    fn by_labels(model: &Model, place: Place, network: &Network, field: &Numeric) -> Checked<Self> {
        let value = model.reader().raw_value(place, field)?;
        let labels = one_a_pipe(model, place, network, model.reader().labels(place, value)?)?;
        // The empty label comes last.
        let keys: Vec<(bool, &str)> = labels.iter().map(|label| (label.is_empty(), label.as_str())).collect();
        let mut distinct = BTreeSet::new();
        distinct.extend(keys.iter().copied());
        let distinct = Vec::from_iter(distinct);
        let mut classes = Vec::new();
        for &(is_empty, label) in &distinct {
            let label = if is_empty { UNKNOWN } else { label };
            classes.push(Class { label: label.into(), is_bounded_in_length: false });
        }
        Ok(Self { classes, class_of_row: positions(&keys, &distinct) })
    }

    fn by_edges(model: &Model, place: Place, network: &Network, by: &Numeric, edges: &Numeric) -> Checked<Self> {
        let reader = model.reader();
        let edges = reader.measured(place.key("edges"), edges)?;
        let by = reader.measured(place.key("by"), by)?;
        let yardstick = Yardstick::of("by", &by);
        let edges = yardstick.converted(reader, place.key("edges"), edges)?;
        let edges = reader.constants_of(place.key("edges"), edges)?;
        if edges.is_empty() || !edges.is_sorted_by(|a, b| a < b) {
            return model.refuse(place.key("edges"), fault!("break-edges-must-rise"));
        }
        let values = reader.constants_of(place.key("by"), by.value)?;
        let values = one_a_pipe(model, place.key("by"), network, values)?;
        let is_length = are_lengths(&values, yardstick.unit.as_ref(), network);
        let mut ranks = Vec::new();
        let mut labels = BTreeMap::new();
        for value in values {
            let (rank, label) = class_of(value, &edges);
            ranks.push(rank);
            labels.entry(rank).or_insert(label);
        }
        let mut distinct = Vec::new();
        let mut classes = Vec::new();
        for (rank, label) in labels {
            distinct.push(rank);
            let is_bounded_in_length = is_length && rank < edges.len();
            let label = match yardstick.shown() {
                Some(unit) if rank <= edges.len() => format!("{} ({unit})", label.english()),
                _ => label.english().into(),
            };
            classes.push(Class { label, is_bounded_in_length });
        }
        Ok(Self { classes, class_of_row: positions(&ranks, &distinct) })
    }
}

/// Whether the `values`, in their `unit`, are the lengths of the pipes.
fn are_lengths(values: &[f64], unit: Option<&Unit>, network: &Network) -> bool {
    let metre = Unit::known("m");
    let Some(to_metres) = unit.unwrap_or(&metre).conversion_to(&metre) else { return false };
    network.pipes.iter().all(|pipe| to_metres.apply(values[pipe.row]) == pipe.length)
}

/// Of each key among the `distinct` ones, which are sorted.
fn positions<K: Ord>(keys: &[K], distinct: &[K]) -> Vec<usize> {
    keys.iter().map(|key| distinct.partition_point(|other| other < key)).collect()
}
