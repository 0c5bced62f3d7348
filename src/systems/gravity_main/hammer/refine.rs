//! Chooses the coarsest grid on which the envelopes have settled.

use super::closure::{Closure, steps_of};
use super::grid::Grid;
use super::march::{blend, envelopes};
use super::pipe::Pipe;

/// Each is half as fine again. Doubling would round a junction to the same place twice, and hide that error.
const CELLS: [usize; 13] = [16, 24, 36, 54, 81, 122, 183, 275, 412, 618, 927, 1391, 2087];
/// A grid is held against so many finer ones.
const WITNESSES: usize = 2;
/// Of the greatest surge. The error falls as one over the cells, so it is then under 0.7%.
const SETTLED: f64 = 0.0035;
/// A difference from the finer grids beyond this share may mean an error beyond 1%.
pub const DOUBTFUL: f64 = 0.0055;
/// Cells times steps, in a grid that is tried after the first few: about a tenth of a second.
const MOST_WORK: f64 = 1e8;
/// In one run.
pub const MOST_STEPS: f64 = 1e6;

#[derive(Clone)]
pub struct Choice {
    pub grid: Grid,
    /// The greatest difference from the finer grids, as a share of the greatest surge.
    pub unsettled: f64,
    /// The greatest rise at each node, then the greatest fall.
    pub envelopes: Vec<f64>,
}

fn steps_on(pipe: &Pipe, cells: usize) -> f64 {
    steps_of(pipe.closure_time / pipe.crossing_time() * cells as f64, cells)
}

/// Those of a run on the coarsest grid.
pub fn fewest_steps(pipe: &Pipe) -> f64 {
    steps_on(pipe, CELLS[0])
}

/// `None` if friction is too strong for any grid.
pub fn choose(pipe: &Pipe) -> Option<Choice> {
    let mut tried: Vec<Choice> = Vec::new();
    for (level, cells) in CELLS.into_iter().enumerate() {
        if level > WITNESSES && steps_on(pipe, cells) * cells as f64 > MOST_WORK {
            break;
        }
        let grid = Grid::new(pipe, cells);
        let line = grid.line(pipe);
        if !line.is_stable() {
            continue;
        }
        let runs = Closure::pair(pipe, &line);
        let finer = blend(&runs, &envelopes(&runs));
        for coarser in tried.iter_mut().rev().take(WITNESSES) {
            coarser.unsettled = coarser.unsettled.max(difference(&coarser.envelopes, &finer));
        }
        tried.push(Choice { grid, unsettled: 0.0, envelopes: finer });
        if tried.iter().rev().nth(WITNESSES).is_some_and(|judged| judged.unsettled <= SETTLED) {
            break;
        }
    }
    tried.truncate(tried.len().saturating_sub(WITNESSES));
    tried.retain(|choice| steps_on(pipe, choice.grid.cells) <= MOST_STEPS);
    tried.pop()
}

fn difference(coarser: &[f64], finer: &[f64]) -> f64 {
    let surge = finer.iter().fold(0.0, |largest: f64, head| largest.max(head.abs()));
    let gap = coarser.iter().zip(finer).fold(0.0, |largest: f64, (one, other)| largest.max((one - other).abs()));
    if surge > 0.0 { gap / surge } else { 0.0 }
}
