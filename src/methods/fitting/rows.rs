//! The rows of a fitting analysis, read in a model and sorted into groups.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::FittingKeys;
use super::dropped::{self, Dropped, Reason};
use super::sample::{Record, Sample};
use crate::cells::Origin;
use crate::diagnostic::{Checked, fault};
use crate::formula::{Measured, Value};
use crate::message::{Key, message};
use crate::methods::Keys;
use crate::source::Numeric;
use crate::systems::Yardstick;
use crate::units::Unit;

const MOST_GROUPS: usize = 1000;
/// Rank regression makes a point of each failure.
const MOST_RANKED_FAILURES: f64 = 1e7;
/// A row's count stays below this, where floats still hold every whole number.
const COUNT_LIMIT: f64 = 1e15;
const OPEN_KEYS: [&str; 3] = ["lower", "upper", "entry"];
const COUNTING_KEYS: [&str; 2] = ["failed", "counts"];

/// By label. Without `group_by` there is one, whose label is empty.
pub type Groups = BTreeMap<String, Group>;

#[derive(Default)]
pub struct Group {
    pub records: Vec<Record>,
    pub dropped: Dropped,
}

impl Group {
    pub fn sample(&self) -> Sample {
        Sample::new(self.records.iter().copied())
    }
}

/// Reads the keys that have one value a row, and holds them to one length.
struct RowReader<'m> {
    keys: Keys<'m>,
    /// The unit of the values, unless they could not be read.
    yardstick: Checked<Yardstick>,
    /// Zero until a key has given a vector.
    length: usize,
    /// The rows' numbers in their file, if they come from one.
    origin: Option<Arc<Origin>>,
}

impl RowReader<'_> {
    /// The number by which the user knows a row.
    fn number(&self, row: usize) -> u32 {
        let in_file = self.origin.as_ref().and_then(|origin| origin.rows.get(row).copied());
        in_file.unwrap_or(row as u32 + 1)
    }

    fn measured(&mut self, key: &str, field: &Numeric) -> Checked<Measured> {
        let given = self.keys.model.reader().measured(self.keys.place.key(key), field)?;
        if let (Value::Column(column), None) = (&given.value, &self.origin) {
            self.origin = Some(column.origin.clone());
        }
        match given.value.length() {
            Some(length) if self.length == 0 => self.length = length,
            Some(length) if length != self.length => {
                let fault = fault!("fit-rows-differ", key = key, count = length, expected = self.length);
                return self.keys.refuse(key, fault);
            }
            _ => {}
        }
        Ok(given)
    }

    /// In the unit of the values, or as pure numbers if the key counts.
    fn converted(&mut self, key: &str, field: &Numeric) -> Checked<Value> {
        let reader = self.keys.model.reader();
        let place = self.keys.place.key(key);
        let given = self.measured(key, field)?;
        if let Value::Column(column) = &given.value {
            if key == "failed" {
                return Ok(reader.at(place, column.statuses())?.into_iter().collect());
            }
            // An empty cell there leaves a side open, which an error must not do.
            if let Some(row) = column.first_error().filter(|_| OPEN_KEYS.contains(&key)) {
                let fault = fault!("cells-error-for-bound", place = column.locate(row), cell = column.quote(row));
                return self.keys.refuse(key, fault);
            }
        }
        match &self.yardstick {
            _ if COUNTING_KEYS.contains(&key) => reader.converted(place, given, &Unit::ONE),
            Ok(yardstick) => yardstick.converted(reader, place, given),
            // The fit is refused already, but this key may have mistakes of its own.
            Err(_) => Ok(given.value),
        }
    }

    /// Each cell must be empty or pass `test`; `rule` is the remedy for one that does not.
    fn numbers(
        &mut self,
        key: &str,
        field: &Option<Numeric>,
        default: f64,
        test: fn(f64) -> bool,
        rule: Key,
    ) -> Checked<Vec<f64>> {
        let Some(field) = field else { return Ok(vec![default]) };
        let value = self.converted(key, field)?;
        let numbers = self.keys.model.reader().constants_of(self.keys.place.key(key), value)?;
        if numbers.is_empty() {
            return self.keys.refuse(key, fault!("fit-key-is-empty", key = key));
        }
        if let Some(row) = numbers.iter().position(|x| !x.is_nan() && !test(*x)) {
            let fault = fault!("fit-unfit-cell", key = key, value = numbers[row], row = self.number(row));
            return self.keys.refuse(key, fault.hint(rule));
        }
        Ok(numbers)
    }

    fn labels(&mut self, field: &Option<Numeric>) -> Checked<Vec<String>> {
        let Some(field) = field else { return Ok(Vec::new()) };
        let value = self.measured("group_by", field)?.value;
        self.keys.model.reader().labels(self.keys.place.key("group_by"), value)
    }

    fn columns(&mut self, given: &FittingKeys) -> Checked<Columns> {
        let open_side = Key("fit-rule-interval-end");
        let is_count = |x: f64| (0.0..COUNT_LIMIT).contains(&x) && x.fract() == 0.0;
        let values = self.numbers("values", &given.values, f64::NAN, f64::is_finite, Key("fit-rule-values"));
        let lower = self.numbers("lower", &given.lower, f64::NAN, |x| x < f64::INFINITY, open_side);
        let upper = self.numbers("upper", &given.upper, f64::NAN, |x| x > f64::NEG_INFINITY, open_side);
        let failed = self.numbers("failed", &given.failed, 1.0, |x| x == 0.0 || x == 1.0, Key("fit-rule-failed"));
        let counts = self.numbers("counts", &given.counts, 1.0, is_count, Key("fit-rule-counts"));
        let entry = self.numbers("entry", &given.entry, f64::NAN, |x| x < f64::INFINITY, Key("must-be-finite"));
        let labels = self.labels(&given.group_by);
        Ok(Columns {
            by_interval: is_by_interval(given),
            values: values?,
            lower: lower?,
            upper: upper?,
            failed: failed?,
            counts: counts?,
            entry: entry?,
            labels: labels?,
        })
    }

    fn groups(&self, columns: &Columns) -> Checked<Groups> {
        // Each label's position among `groups`.
        let mut positions = BTreeMap::<&str, usize>::new();
        let mut groups = Vec::<Group>::new();
        for row in 0..self.length.max(1) {
            let label = columns.labels.get(row).or(columns.labels.first());
            // Looking a label up for every row of a single group would cost more than the fit.
            let position = if label.is_none() && row > 0 {
                0
            } else {
                *positions.entry(label.map_or("", String::as_str)).or_insert(groups.len())
            };
            groups.resize_with(positions.len(), Group::default);
            if groups.len() > MOST_GROUPS {
                return self.keys.refuse("group_by", fault!("fit-too-many-groups"));
            }
            let group = &mut groups[position];
            let outcome = if label.is_some_and(String::is_empty) { Err(Reason::NoGroup) } else { columns.record(row) };
            match outcome {
                Ok(record) if record.count > 0.0 => group.records.push(record),
                Ok(_) => {}
                Err(reason) => group.dropped.entry(reason).or_default().push(self.number(row)),
            }
        }
        let mut by_label = Groups::new();
        for (label, position) in positions {
            by_label.insert(label.into(), std::mem::take(&mut groups[position]));
        }
        Ok(by_label)
    }
}

/// In each column, a single value stands for every row, and NaN for an empty cell.
struct Columns {
    /// Whether `lower` and `upper` stand in for `values` and `failed`.
    by_interval: bool,
    values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    failed: Vec<f64>,
    counts: Vec<f64>,
    entry: Vec<f64>,
    /// Empty without `group_by`.
    labels: Vec<String>,
}

fn cell(column: &[f64], row: usize) -> f64 {
    column[row.min(column.len() - 1)]
}

impl Columns {
    /// The least and the greatest value that a row allows.
    fn bounds(&self, row: usize) -> (f64, f64) {
        if self.by_interval {
            // `max` and `min` pass over a NaN, so an empty cell becomes an open side.
            let lower = cell(&self.lower, row).max(f64::NEG_INFINITY);
            let upper = cell(&self.upper, row).min(f64::INFINITY);
            return (lower, upper);
        }
        let value = cell(&self.values, row);
        let failed = cell(&self.failed, row);
        // NaN if either cell is empty.
        let lower = value + 0.0 * failed;
        let upper = if failed == 0.0 { f64::INFINITY } else { value };
        (lower, upper)
    }

    /// A row's record, or why it is left out.
    fn record(&self, row: usize) -> Result<Record, Reason> {
        let (lower, upper) = self.bounds(row);
        let entry = cell(&self.entry, row);
        let count = cell(&self.counts, row);
        let has_bound = lower.is_finite() || upper.is_finite();
        if count.is_nan() || !has_bound || lower.is_nan() || upper.is_nan() {
            return Err(Reason::EmptyCell);
        }
        if lower > upper {
            return Err(Reason::ReversedInterval);
        }
        if upper <= entry || upper == f64::INFINITY && lower <= entry {
            return Err(Reason::LeavesByEntry);
        }
        let watched_from = if entry.is_nan() { f64::NEG_INFINITY } else { entry };
        Ok(Record { lower: lower.max(entry), upper, entry: watched_from, count })
    }
}

fn is_by_interval(given: &FittingKeys) -> bool {
    given.lower.is_some() || given.upper.is_some()
}

/// `by_ranks` says that the rows are for rank regression, which takes fewer kinds.
pub(super) fn read_groups(keys: Keys, given: &FittingKeys, by_ranks: bool) -> Checked<Groups> {
    let by_interval = is_by_interval(given);
    if by_interval == given.values.is_some() || by_interval && given.failed.is_some() {
        return keys.refuse("values", fault!("fit-needs-one-form"));
    }
    if by_ranks && (by_interval || given.entry.is_some()) {
        return keys.refuse("method", fault!("fit-cannot-rank"));
    }
    let mut reader = RowReader { keys, yardstick: given.yardstick(keys), length: 0, origin: None };
    let columns = reader.columns(given)?;
    let groups = reader.groups(&columns)?;
    if groups.values().all(|group| group.records.is_empty()) {
        let left_out: Vec<&Dropped> = groups.values().map(|group| &group.dropped).collect();
        let reasons = dropped::describe(&left_out).unwrap_or_else(|| message!("fit-all-counts-zero"));
        return keys.refuse("values", fault!("fit-no-row-left").hint(reasons));
    }
    if by_ranks && failures(&groups) > MOST_RANKED_FAILURES {
        return keys.refuse("counts", fault!("fit-too-many-to-rank"));
    }
    Ok(groups)
}

fn failures(groups: &Groups) -> f64 {
    let records = groups.values().flat_map(|group| &group.records);
    records.filter(|record| record.upper.is_finite()).map(|record| record.count).sum()
}
