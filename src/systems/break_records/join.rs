//! Gives each break to the pipe that was in service under its identifier on that day.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::account::{Account, Reason, row_in_file};
use super::tables::{PipeTable, Tables};
use crate::cells::When;
use crate::diagnostic::{Checked, Fault, fault};
use crate::message::{Message, message};
use crate::numeric::sorting::sort_numbers;
use crate::results::{LeftOut, Warning};
use crate::systems::inputs::Inputs;
use crate::systems::network::{Pipe, YEAR};

/// The age, in years, of a break known only to be in the year of laying.
const SAME_YEAR_AGE: f64 = 0.25;

pub struct Join {
    pub pipes: Vec<Pipe>,
    /// How many were given to a pipe.
    pub breaks: usize,
    pub left_out: Vec<LeftOut>,
    pub warnings: Vec<Warning>,
}

pub fn join(inputs: &Inputs, tables: &Tables) -> Checked<Join> {
    let mut account = Account::default();
    let layings = layings(&tables.pipes, &mut account);
    check_duplicates(inputs, &tables.pipes, &layings)?;
    let mut pipes = pipes_in_window(tables, &layings, &mut account);
    let strays = assign_breaks(tables, &mut pipes, &mut account);
    let breaks: usize = pipes.iter().map(|pipe| pipe.breaks.len()).sum();

    // Records that join by accident, or not at all, are refused, since the rates from what is left would look right.
    let in_window = tables.breaks.dates.len() - account.count(Reason::BreakOutsideWindow);
    if in_window == 0 {
        return inputs.refuse("window", empty_window(&tables.breaks.dates));
    }
    if let Some(fault) = mismatch(&tables.pipes.ids, &strays, in_window) {
        return inputs.refuse("break_pipe", fault);
    }
    if breaks == 0 {
        return inputs.refuse("break_pipe", fault!("records-no-break-in-service", count = in_window));
    }

    let mut warnings = Vec::from_iter(account.warning(inputs.name()));
    if strays.len() > breaks {
        let message =
            message!("records-mostly-unmatched", system = inputs.name(), strays = strays.len(), id = strays[0]);
        warnings.push(Warning::new("unmatched_breaks", message));
    }
    Ok(Join { pipes, breaks, left_out: account.into_left_out(), warnings })
}

/// A row of the pipe table that has an identifier and a date.
struct Laying {
    row: usize,
    day: f64,
}

/// By identifier and then by date, so that a pipe is followed by its replacement.
fn layings(table: &PipeTable, account: &mut Account) -> Vec<Laying> {
    let mut layings = Vec::new();
    for (row, when) in table.laid.iter().enumerate() {
        match when {
            _ if table.ids[row].is_empty() => account.leave_out(Reason::PipeWithoutId, &table.source, row),
            Some(when) => layings.push(Laying { row, day: when.day() }),
            None => account.leave_out(Reason::PipeWithoutDate, &table.source, row),
        }
    }
    layings.sort_by(|a, b| table.ids[a.row].cmp(&table.ids[b.row]).then(a.day.total_cmp(&b.day)));
    layings
}

fn share_an_id(table: &PipeTable, one: &Laying, other: &Laying) -> bool {
    table.ids[one.row] == table.ids[other.row]
}

fn check_duplicates(inputs: &Inputs, table: &PipeTable, layings: &[Laying]) -> Checked<()> {
    let mut duplicates =
        layings.windows(2).filter(|pair| share_an_id(table, &pair[0], &pair[1]) && pair[0].day == pair[1].day);
    let Some([one, other]) = duplicates.next() else { return Ok(()) };
    let fault = fault!(
        "records-duplicate-pipes",
        count = 1 + duplicates.count(),
        pipes = table.ids.len(),
        id = &table.ids[one.row],
        first = row_in_file(&table.source, one.row),
        second = row_in_file(&table.source, other.row),
    );
    inputs.refuse("id", fault)
}

/// The pipes that were in service at some time in the window, as yet without their breaks.
fn pipes_in_window(tables: &Tables, layings: &[Laying], account: &mut Account) -> Vec<Pipe> {
    let table = &tables.pipes;
    let mut pipes = Vec::new();
    for (position, laying) in layings.iter().enumerate() {
        let row = laying.row;
        let length = table.length[row];
        let removed = table.removed.get(row).copied().flatten().map_or(f64::INFINITY, When::day);
        let replacement = layings.get(position + 1).filter(|next| share_an_id(table, laying, next));
        let gone = replacement.map_or(removed, |next| removed.min(next.day));
        if laying.day >= tables.window.end {
            account.leave_out(Reason::PipeLaidLater, &table.source, row);
        } else if !(length > 0.0 && length.is_finite()) {
            account.leave_out(Reason::PipeWithoutLength, &table.source, row);
        } else if gone <= tables.window.start.max(laying.day) {
            account.leave_out(Reason::PipeRemovedEarlier, &table.source, row);
        } else {
            pipes.push(Pipe { row, laid: laying.day, gone, length, breaks: Vec::new() });
        }
    }
    pipes
}

/// Fills in the breaks of `pipes`, and returns the identifier of each break in the window that matches none of them.
fn assign_breaks<'t>(tables: &'t Tables, pipes: &mut [Pipe], account: &mut Account) -> Vec<&'t str> {
    let table = &tables.breaks;
    let families = families(&tables.pipes.ids, pipes);
    let mut strays = Vec::new();
    for (row, (id, when)) in table.pipe_ids.iter().zip(&table.dates).enumerate() {
        let Some(when) = when.filter(|when| tables.window.contains(&when.day())) else {
            account.leave_out(Reason::BreakOutsideWindow, &table.source, row);
            continue;
        };
        let Some(members) = families.get(id.as_str()) else {
            account.leave_out(Reason::BreakWithoutPipe, &table.source, row);
            strays.push(id.as_str());
            continue;
        };
        if let Err(reason) = assign_break(tables, &mut pipes[members.clone()], when) {
            account.leave_out(reason, &table.source, row);
        }
    }
    for pipe in pipes {
        sort_numbers(&mut pipe.breaks);
    }
    strays
}

/// For each identifier, where its pipe and that pipe's replacements are among `pipes`.
fn families<'t>(ids: &'t [String], pipes: &[Pipe]) -> FxHashMap<&'t str, Range<usize>> {
    let mut families = FxHashMap::default();
    for (index, pipe) in pipes.iter().enumerate() {
        let id = ids[pipe.row].as_str();
        let members = families.entry(id).or_insert(index..index);
        members.end = index + 1;
    }
    families
}

/// Adds a break to the right one of the pipes that have had its identifier, which are in the order of their laying.
fn assign_break(tables: &Tables, family: &mut [Pipe], when: When) -> Result<(), Reason> {
    let day = when.day();
    let is_laid_that_year =
        |pipe: &Pipe| tables.pipes.laid[pipe.row].is_some_and(|laid| laid.shares_only_a_year_with(when));
    let last_laid_before = family.iter().rposition(|pipe| pipe.laid < day && !is_laid_that_year(pipe));
    if let Some(index) = last_laid_before {
        // A break on the day, or in the year, of a replacement belongs to the pipe that was replaced.
        let is_replaced_that_year = family.get(index + 1).is_some_and(is_laid_that_year);
        let pipe = &mut family[index];
        if day <= pipe.gone || is_replaced_that_year {
            pipe.breaks.push(day.min(pipe.gone));
            return Ok(());
        }
    }
    if let Some(pipe) = family.iter_mut().find(|pipe| is_laid_that_year(pipe)) {
        let latest = tables.window.end.min(pipe.gone).next_down();
        pipe.breaks.push((pipe.laid + SAME_YEAR_AGE * YEAR).max(tables.window.start).min(latest));
        return Ok(());
    }
    Err(if last_laid_before.is_some() { Reason::BreakAfterRemoval } else { Reason::BreakBeforeLaying })
}

fn empty_window(dates: &[Option<When>]) -> Fault {
    let years = dates.iter().flatten().map(|when| when.as_number().floor());
    let first = Message::numbers(years.clone().fold(f64::NAN, f64::min).to_string());
    let last = Message::numbers(years.fold(f64::NAN, f64::max).to_string());
    fault!("records-no-break-in-window", count = dates.len(), first = first, last = last)
}

/// The fault, if the `strays` show that the two tables do not write their identifiers alike.
fn mismatch(ids: &[String], strays: &[&str], in_window: usize) -> Option<Fault> {
    let first_stray = *strays.first()?;
    let unmatched = message!("records-unmatched", strays = strays.len(), count = in_window);
    if let Some((stray, id)) = near_match(ids, strays) {
        return Some(fault!("records-ids-written-differently", unmatched = unmatched, stray = stray, id = id));
    }
    if strays.len() == in_window {
        let id = ids.first().map_or("", String::as_str);
        return Some(fault!("records-ids-unrelated", unmatched = unmatched, stray = first_stray, id = id));
    }
    None
}

/// A stray that is no pipe's identifier as it is written, and the one that it would be but for a spreadsheet.
fn near_match<'a>(ids: &'a [String], strays: &[&'a str]) -> Option<(&'a str, &'a str)> {
    let by_loose_id: FxHashMap<String, &str> =
        strays.iter().filter(|stray| !stray.is_empty()).map(|stray| (loosely(stray), *stray)).collect();
    if by_loose_id.is_empty() {
        return None;
    }
    let known: FxHashSet<&str> = ids.iter().map(String::as_str).collect();
    // A break on pipe 0, which stands for an unknown one, is no other spelling of a blank.
    for id in ids.iter().filter(|id| !id.is_empty()) {
        match by_loose_id.get(&loosely(id)) {
            Some(&stray) if !known.contains(stray) => return Some((stray, id)),
            _ => {}
        }
    }
    None
}

/// An identifier without what spreadsheets add or drop: leading zeros, ".0", case.
fn loosely(id: &str) -> String {
    id.strip_suffix(".0").unwrap_or(id).trim_start_matches('0').to_lowercase()
}
