//! A utility's two tables, pipes and breaks, joined into one history a pipe, with every row accounted for.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::inputs::Inputs;
use super::network::{Network, Pipe, YEAR};
use super::{Built, System, break_rates};
use crate::cells::{Column, DateField, When};
use crate::diagnostic::{Checked, Fault};
use crate::formula::Value;
use crate::results::{Drawing, LeftOut, Warning};
use crate::source::{Kept, Numeric, keys};

/// The age, in years, of a break known only to be in the year of laying.
const SAME_YEAR_AGE: f64 = 0.25;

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
        joined: Kept<Mutex<Option<Joined>>>,
    }
}

/// The rows of a table that are left out, by reason.
struct Account<'v> {
    table: &'static str,
    rows: &'v Value,
    reasons: Vec<LeftOut>,
}

impl<'v> Account<'v> {
    fn new(table: &'static str, rows: &'v Value, reasons: &[&str]) -> Self {
        let reasons = reasons
            .iter()
            .map(|reason| LeftOut { what: format!("{table} {reason}"), count: 0, first_rows: Vec::new() })
            .collect();
        Self { table, rows, reasons }
    }

    fn number(&self, row: usize) -> u32 {
        if let Value::Column(column) = self.rows { column.origin.rows[row] } else { row as u32 + 1 }
    }

    fn leave_out(&mut self, reason: usize, row: usize) {
        let number = self.number(row);
        let entry = &mut self.reasons[reason];
        entry.count += 1;
        entry.first_rows.extend((entry.count <= 5).then_some(number));
    }
}

/// The latest join, with the columns that it was made from.
struct Joined {
    columns: Vec<Arc<Column>>,
    built: Built,
}

impl Joined {
    fn is_of(&self, columns: &[Arc<Column>]) -> bool {
        self.columns.iter().zip(columns).all(|(known, column)| Arc::ptr_eq(known, column))
    }
}

/// An identifier without what spreadsheets add or drop: leading zeros, ".0", case.
fn loosely(id: &str) -> String {
    id.strip_suffix(".0").unwrap_or(id).trim_start_matches('0').to_lowercase()
}

impl System for BreakRecords {
    /// Inputs that are plain columns are the same objects in every model, so their join is made once.
    fn build(&self, inputs: &Inputs) -> Checked<Built> {
        let required = [
            ("id", &self.id),
            ("laid", &self.laid),
            ("length", &self.length),
            ("break_pipe", &self.break_pipe),
            ("break_date", &self.break_date),
        ];
        let optional = [("removed", &self.removed), ("material", &self.material), ("diameter", &self.diameter)];
        let fields =
            required.into_iter().chain(optional.into_iter().filter_map(|(key, field)| Some((key, field.as_ref()?))));
        let values: Vec<Option<Value>> = fields.map(|(key, field)| inputs.raw(key, field)).collect();
        let column = |value: Option<Value>| if let Value::Column(column) = value? { Some(column) } else { None };
        let Some(columns) = values.into_iter().map(column).collect::<Option<Vec<_>>>() else {
            return self.join(inputs);
        };
        let latest = || self.joined.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = latest().as_ref().filter(|known| known.is_of(&columns)) {
            return Some(known.built.clone());
        }
        let built = self.join(inputs)?;
        *latest() = Some(Joined { columns, built: built.clone() });
        Some(built)
    }
}

impl BreakRecords {
    fn join(&self, inputs: &Inputs) -> Checked<Built> {
        let id = inputs.raw("id", &self.id);
        let break_pipe = inputs.raw("break_pipe", &self.break_pipe);
        let window =
            self.window.each_ref().map(|end| end.when().map_or_else(|fault| inputs.refuse("window", fault), Some));
        let id = id?;
        let break_pipe = break_pipe?;
        let ids = inputs.labels("id", id.clone())?;
        let break_ids = inputs.labels("break_pipe", break_pipe.clone())?;
        let column = |key: &str, field: &Numeric, of: &str, rows: usize| {
            let value = inputs.raw(key, field)?;
            let fault =
                || Fault::new(format!("`{key}` has {} rows, but `{of}` has {rows}", value.length().unwrap_or(1)));
            if value.length() == Some(rows) {
                Some(value)
            } else {
                inputs.refuse(key, fault().hint("take both from the same table"))
            }
        };
        let of_pipes = |key: &str, field: &Numeric| column(key, field, "id", ids.len());
        let laid = of_pipes("laid", &self.laid).and_then(|value| inputs.dates("laid", value));
        let length = of_pipes("length", &self.length).and_then(|value| inputs.numbers("length", value));
        let removed = self
            .removed
            .as_ref()
            .map_or(Some(Vec::new()), |field| inputs.dates("removed", of_pipes("removed", field)?));
        let dates = column("break_date", &self.break_date, "break_pipe", break_ids.len())
            .and_then(|value| inputs.dates("break_date", value));
        let classes = [("material", &self.material), ("diameter", &self.diameter)].into_iter();
        let classes: Option<Vec<_>> = classes
            .filter_map(|(key, field)| {
                field.as_ref().map(|field| Some((key, inputs.labels(key, of_pipes(key, field)?)?)))
            })
            .collect();
        let laid = laid?;
        let length = length?;
        let removed = removed?;
        let dates = dates?;
        let classes = classes?;
        let start = window[0]?.days().start;
        let end = window[1]?.days().end;
        if end <= start {
            return inputs.refuse("window", Fault::new("the window ends before it starts").hint("write [first, last]"));
        }

        let reasons = [
            "with no date",
            "laid after the window",
            "with no length",
            "removed before the window, or before they were laid",
        ];
        let mut pipe_account = Account::new("pipes", &id, &reasons);
        let order = generations(inputs, &ids, &laid, &mut pipe_account)?;
        let mut pipes = Vec::new();
        for (position, (row, laid)) in order.iter().enumerate() {
            let replaced = order
                .get(position + 1)
                .filter(|(next, _)| ids[*next] == ids[*row] && !ids[*row].is_empty())
                .map(|(_, when)| when.day());
            let gone = removed
                .get(*row)
                .copied()
                .flatten()
                .map(When::day)
                .into_iter()
                .chain(replaced)
                .fold(f64::INFINITY, f64::min);
            match () {
                _ if laid.day() >= end => pipe_account.leave_out(1, *row),
                _ if !(length[*row] > 0.0 && length[*row].is_finite()) => pipe_account.leave_out(2, *row),
                _ if gone <= start.max(laid.day()) => pipe_account.leave_out(3, *row),
                _ => pipes.push(Pipe { row: *row, laid: laid.day(), gone, length: length[*row], breaks: Vec::new() }),
            }
        }

        let reasons = [
            "outside the window, or with no date",
            "with no pipe",
            "not later than their pipe's laying",
            "after their pipe's removal",
        ];
        let mut break_account = Account::new("breaks", &break_pipe, &reasons);
        let mut first_of_id = FxHashMap::default();
        pipes
            .iter()
            .enumerate()
            .filter(|(_, pipe)| !ids[pipe.row].is_empty())
            .for_each(|(index, pipe)| _ = first_of_id.entry(ids[pipe.row].as_str()).or_insert(index));
        let mut strays = Vec::new();
        for (row, (id, when)) in break_ids.iter().zip(&dates).enumerate() {
            let Some(when) = when.filter(|when| (start..end).contains(&when.day())) else {
                break_account.leave_out(0, row);
                continue;
            };
            let Some(first) = first_of_id.get(id.as_str()) else {
                break_account.leave_out(1, row);
                strays.push(id.as_str());
                continue;
            };
            let family = (*first..pipes.len()).take_while(|index| ids[pipes[*index].row] == *id);
            let same_year =
                |index: &usize| laid[pipes[*index].row].is_some_and(|laid| laid.shares_only_a_year_with(when));
            // A break on the day, or in the year, of a replacement belongs to the pipe that was replaced.
            let owner = family.clone().filter(|index| pipes[*index].laid < when.day() && !same_year(index)).last();
            let is_in_service = |index: &usize| {
                when.day() <= pipes[*index].gone || family.clone().any(|next| next == index + 1 && same_year(&next))
            };
            match (owner.filter(is_in_service), family.clone().find(same_year)) {
                (Some(index), _) => {
                    let day = when.day().min(pipes[index].gone);
                    pipes[index].breaks.push(day);
                }
                (None, Some(index)) => {
                    let day = (pipes[index].laid + SAME_YEAR_AGE * YEAR)
                        .max(start)
                        .min(end.min(pipes[index].gone).next_down());
                    pipes[index].breaks.push(day);
                }
                (None, None) => break_account.leave_out(if owner.is_some() { 3 } else { 2 }, row),
            }
        }
        pipes.iter_mut().for_each(|pipe| pipe.breaks.sort_by(f64::total_cmp));
        let kept: usize = pipes.iter().map(|pipe| pipe.breaks.len()).sum();
        check_join(inputs, &ids, &strays, kept, &break_account, &dates)?;

        let network = Network { ids, pipes, start, end };
        let left_out: Vec<LeftOut> =
            pipe_account.reasons.into_iter().chain(break_account.reasons).filter(|reason| reason.count > 0).collect();
        let parts: Vec<String> = left_out.iter().map(|reason| format!("{} {}", reason.count, reason.what)).collect();
        let warning = Warning::new("rows_dropped", format!("`{}` leaves out {}.", inputs.name(), parts.join("; ")));
        let doubt = (strays.len() > kept).then(|| {
            let message = format!("In `{}`, most breaks match no pipe ({}, such as `{}`). Unless the pipes were filtered on purpose, check the identifiers.", inputs.name(), strays.len(), strays[0]);
            Warning::new("unmatched_breaks", message)
        });
        let summary = break_rates::summary(&network, &classes, left_out);
        let outputs = [
            ("pipes", network.pipes.len() as f64),
            ("breaks", kept as f64),
            ("total_length", 1000.0 * summary.whole.kilometres),
            ("break_rate", summary.whole.rate),
        ];
        Some(Built {
            outputs: super::named(outputs.map(|(name, value)| (name, value.into()))),
            drawing: Some(Drawing::Network(Box::new(summary))),
            warnings: (!parts.is_empty()).then_some(warning).into_iter().chain(doubt).collect(),
            network: Some(Arc::new(network)),
            ..Built::default()
        })
    }
}

/// The dated rows, by identifier and then by date.
fn generations(
    inputs: &Inputs,
    ids: &[String],
    laid: &[Option<When>],
    account: &mut Account,
) -> Option<Vec<(usize, When)>> {
    let mut order = Vec::new();
    for (row, when) in laid.iter().enumerate() {
        match when {
            Some(when) => order.push((row, *when, when.day())),
            None => account.leave_out(0, row),
        }
    }
    order.sort_by(|a, b| ids[a.0].cmp(&ids[b.0]).then(a.2.total_cmp(&b.2)));
    let mut twins = order
        .windows(2)
        .filter(|pair| ids[pair[0].0] == ids[pair[1].0] && !ids[pair[0].0].is_empty() && pair[0].2 == pair[1].2);
    if let Some([one, other]) = twins.next() {
        let count = 1 + twins.count();
        let rows = [one.0, other.0].map(|row| account.number(row));
        let message = format!(
            "{count} of {} {} are duplicates, with the id and laying date of another: `{}` is in rows {} and {}",
            ids.len(),
            account.table,
            ids[one.0],
            rows[0],
            rows[1]
        );
        return inputs.refuse(
            "id",
            Fault::new(message)
                .hint("keep one row a pipe, adding up its parts' lengths, or use a column that tells them apart"),
        );
    }
    Some(order.into_iter().map(|(row, when, _)| (row, when)).collect())
}

/// Refuses records that join by accident or not at all, since the rates from what is left would look right.
fn check_join(
    inputs: &Inputs,
    ids: &[String],
    strays: &[&str],
    kept: usize,
    account: &Account,
    dates: &[Option<When>],
) -> Option<()> {
    let in_window = dates.len() - account.reasons[0].count;
    if in_window == 0 {
        let years = dates.iter().flatten().map(|when| when.as_number().floor());
        let hint = format!(
            "the breaks run from {} to {}; set the window to the years on record",
            years.clone().fold(f64::NAN, f64::min),
            years.fold(f64::NAN, f64::max)
        );
        return inputs
            .refuse("window", Fault::new(format!("none of the {} breaks lies in the window", dates.len())).hint(hint));
    }
    let (unmatched, known): (FxHashMap<String, &str>, rustc_hash::FxHashSet<&str>) = (
        strays.iter().filter(|id| !id.is_empty()).map(|id| (loosely(id), *id)).collect(),
        ids.iter().map(String::as_str).collect(),
    );
    let near = ids
        .iter()
        .filter(|_| !unmatched.is_empty())
        .find_map(|id| Some((*unmatched.get(&loosely(id)).filter(|stray| !known.contains(**stray))?, id)));
    let counts = format!("{} of the {in_window} breaks in the window match no pipe", strays.len());
    let fault = match (near, strays.first()) {
        (Some((stray, id)), _) => {
            Fault::new(format!("{counts}: the break table has `{stray}` where the pipe table has `{id}`"))
                .hint("export both columns as text; if the ids are numbers, `+ 0` after each column compares them so")
        }
        (None, Some(stray)) if strays.len() == in_window => {
            Fault::new(format!("{counts}: a break has `{stray}`, and a pipe `{}`", ids[0]))
                .hint("check that `break_pipe` and `id` hold the same identifier")
        }
        _ if kept == 0 => {
            Fault::new(format!("none of the {in_window} breaks in the window falls in its pipe's time in service"))
                .hint("check `laid` and `break_date`")
        }
        _ => return Some(()),
    };
    inputs.refuse("break_pipe", fault)
}
