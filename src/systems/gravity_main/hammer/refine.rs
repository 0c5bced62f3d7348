//! Chooses the coarsest grid on which the envelopes have settled.

use super::closure::{Closure, steps_of};
use super::grid::{Grid, Junctions};
use super::march::{blend, envelopes};
use super::pipe::Pipe;

/// The least numbers of cells in the grids tried; each is half as many again.
const CELLS: [usize; 13] = [16, 24, 36, 54, 81, 122, 183, 275, 412, 618, 927, 1391, 2087];
/// A grid is held against so many finer ones.
const WITNESSES: usize = 2;
/// Of the greatest surge. The error falls as one over the cells, so it is then under 0.7%.
const SETTLED: f64 = 0.0035;
/// A difference from the finer grids beyond this share may mean an error beyond 1%.
pub const DOUBTFUL: f64 = 0.0055;
/// Cells times steps, in a grid that is tried after the first few: about a tenth of a second.
const MOST_WORK: f64 = 1e8;
/// A grid fits the junctions far better than another if its misfit is at most this share of the other's.
const BETTER_FIT: f64 = 0.3;
/// A junction that is this near a point of the grid is on it: a few centimetres in a kilometre.
const NEGLIGIBLE_MISFIT: f64 = 3e-6;
/// Misfits are compared in so many steps of a cell, so that rounding does not decide between equals.
const MISFIT_STEPS: f64 = 1e4;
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

/// Tries the grids of one main.
struct Refiner<'a> {
    pipe: &'a Pipe<'a>,
    junctions: Junctions,
    /// Whether the junctions keep their places from sample to sample, and so can be put on points of the grid.
    aligns: bool,
}

impl Refiner<'_> {
    fn is_affordable(&self, cells: usize) -> bool {
        steps_on(self.pipe, cells) * cells as f64 <= MOST_WORK
    }

    /// About `least`: the number that best suits the junctions or, if samples will move them anywhere, the worst.
    fn cells_from(&self, least: usize) -> usize {
        let sign = if self.aligns { 1.0 } else { -1.0 };
        let score = |cells: &usize| sign * (self.junctions.misfit(*cells) * *cells as f64 * MISFIT_STEPS).round();
        (least..least + least / 3).min_by(|one, other| score(one).total_cmp(&score(other))).unwrap_or(least)
    }

    /// `None` if friction is too strong for so few.
    fn attempt(&self, cells: usize) -> Option<Choice> {
        let grid = Grid::new(self.pipe, cells, self.aligns);
        let line = grid.line(self.pipe);
        let runs = Closure::pair(self.pipe, &line);
        line.is_stable().then(|| Choice { grid, unsettled: 0.0, envelopes: blend(&runs, &envelopes(&runs)) })
    }

    /// Several grids may all move a junction to one simple fraction of the main, where waves meet in step, and so agree on
    /// another main than this. So `choice` is also held against the coarsest grid that moves the junctions far less.
    fn hold_against_better_fit(&self, choice: &mut Choice) {
        let misfit = self.junctions.misfit(choice.grid.cells);
        if !self.aligns || misfit <= NEGLIGIBLE_MISFIT {
            return;
        }
        let mut finer = (choice.grid.cells + 1..).take_while(|cells| self.is_affordable(*cells));
        let witness = finer.find(|cells| self.junctions.misfit(*cells) <= BETTER_FIT * misfit);
        if let Some(witness) = witness.and_then(|cells| self.attempt(cells)) {
            choice.unsettled = choice.unsettled.max(difference(&choice.envelopes, &witness.envelopes));
        }
    }
}

/// `travel_varies` says that the segments' shares of the crossing time are random. `None` if friction is too strong.
pub fn choose(pipe: &Pipe, travel_varies: bool) -> Option<Choice> {
    let junctions = Junctions::of(pipe);
    let refiner = Refiner { pipe, aligns: junctions.is_empty() || !travel_varies, junctions };
    let mut tried: Vec<Choice> = Vec::new();
    for (level, least) in CELLS.into_iter().enumerate() {
        if level > WITNESSES && !refiner.is_affordable(least) {
            break;
        }
        let Some(finer) = refiner.attempt(refiner.cells_from(least)) else { continue };
        for coarser in tried.iter_mut().rev().take(WITNESSES) {
            coarser.unsettled = coarser.unsettled.max(difference(&coarser.envelopes, &finer.envelopes));
        }
        tried.push(finer);
        if let Some(judged) = tried.iter_mut().rev().nth(WITNESSES).filter(|judged| judged.unsettled <= SETTLED) {
            refiner.hold_against_better_fit(judged);
            if judged.unsettled <= SETTLED {
                break;
            }
        }
    }
    tried.truncate(tried.len().saturating_sub(WITNESSES));
    tried.retain(|choice| choice.grid.cells < CELLS[1] || steps_on(pipe, choice.grid.cells) <= MOST_STEPS);
    tried.pop()
}

fn difference(coarser: &[f64], finer: &[f64]) -> f64 {
    let surge = finer.iter().fold(0.0, |largest: f64, head| largest.max(head.abs()));
    let gap = coarser.iter().zip(finer).fold(0.0, |largest: f64, (one, other)| largest.max((one - other).abs()));
    if surge > 0.0 { gap / surge } else { 0.0 }
}
