//! How far along a sweep something holds.

use super::words;
use crate::report::language::tr;
use crate::report::sections::grid::Grid;
use crate::report::sections::points::point_text;
use crate::report::sections::{Subject, amount};
use crate::results::Run;

/// A stretch from one end of a sweep's axis, outside which no position holds in all its runs.
pub struct Reach<'s> {
    /// As in "up to t = 16 years".
    pub text: String,
    /// The runs at its last position.
    pub last: Vec<&'s Run>,
    /// Those at the next position.
    pub next: Vec<&'s Run>,
}

/// For each position along the axis, the run of every curve. `None` unless all curves have the same positions.
fn columns<'s>(grid: &Grid<'s>) -> Option<Vec<(f64, Vec<&'s Run>)>> {
    let (_, first) = grid.curves.first()?;
    let mut columns: Vec<(f64, Vec<&Run>)> = first.iter().map(|(position, _)| (*position, Vec::new())).collect();
    if columns.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    for curve in grid.curves.values() {
        if curve.len() != columns.len() {
            return None;
        }
        for ((position, run), (shared, runs)) in curve.iter().zip(&mut columns) {
            if *position != *shared {
                return None;
            }
            runs.push(*run);
        }
    }
    Some(columns)
}

/// `None` unless the sweep goes from holding to not holding, or the reverse, exactly once.
pub fn reach<'s>(subject: Subject<'s>, holds: &dyn Fn(&Run) -> bool) -> Option<Reach<'s>> {
    let study = subject.study;
    let grid = Grid::of(study, subject.analysis).filter(|grid| grid.is_numeric() && !subject.analysis.is_search())?;
    let mut columns = columns(&grid)?;
    let all_hold = |column: &(f64, Vec<&Run>)| column.1.iter().all(|run| holds(run));
    let starts_low = all_hold(columns.first()?);
    if !starts_low {
        columns.reverse();
    }
    let count = columns.iter().position(|column| !all_hold(column))?;
    if count == 0 || columns[count..].iter().any(all_hold) {
        return None;
    }
    let (position, last) = columns[count - 1].clone();
    let point = match last[..] {
        // Other parameters move with the axis.
        [run] if run.at.len() > 1 => point_text(study, &run.at),
        _ => format!("`{}` = {}", grid.axis, amount(grid.position_text(position), words::unit(study, grid.axis))),
    };
    let mut text = match (count, starts_low) {
        (1, _) => tr!("answer-only-at", point = point),
        (_, true) => tr!("answer-up-to", point = point),
        (_, false) => tr!("answer-from", point = point),
    };
    if grid.curves.len() > 1 {
        text = tr!("answer-in-every-case", reach = text);
    }
    Some(Reach { text, last, next: columns[count].1.clone() })
}
