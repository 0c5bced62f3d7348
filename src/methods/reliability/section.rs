//! The limit state in the plane of its two main inputs, through the design point, for a figure.

use super::margin::Margin;
use crate::formula::Term;
use crate::model::Space;
use crate::numeric::math::round_significant;
use crate::numeric::{contours, sorting};
use crate::results::Section;

/// The nodes along each side of the grid. A row is one batch.
const SIDE: usize = 81;
/// The figure is left out for a model that costs more than this a call.
const MOST_COST: usize = 5000;
/// The figure reaches so many standard deviations beyond the design point.
const ROOM: f64 = 2.5;
const LEAST_REACH: f64 = 4.0;
/// Beyond this no probability can be told from zero.
const MOST_REACH: f64 = 40.0;
/// Of the outlines' coordinates.
const DIGITS: usize = 4;

/// A square about the origin of two inputs. The others keep their values at `point`.
struct Grid<'p> {
    point: &'p [f64],
    axes: [usize; 2],
    /// Half its side.
    reach: f64,
}

/// These calls serve the figure alone, and are not counted with those of the estimate.
pub fn through(space: &Space, g: Term, point: &[f64]) -> Option<Section> {
    let grid = Grid::through(point)?;
    let failure = grid.failure_outlines(&space.function(&[g]))?;
    Some(Section {
        axes: grid.axes.map(|axis| name_of(space, axis)),
        reach: grid.reach,
        point: grid.axes.map(|axis| point[axis]),
        failure,
    })
}

impl<'p> Grid<'p> {
    /// Over the two largest coordinates of `point`.
    fn through(point: &'p [f64]) -> Option<Self> {
        let largest_first = sorting::order(point.len(), &|a, b| point[b].abs().total_cmp(&point[a].abs()));
        let [first, second, ..] = largest_first[..] else { return None };
        let reach = (point[first].abs() + ROOM).ceil().max(LEAST_REACH);
        (reach <= MOST_REACH).then_some(Self { point, axes: [first, second], reach })
    }

    /// In standard space, of a position along a side.
    fn coordinate(&self, index: f64) -> f64 {
        self.reach * (2.0 * index / (SIDE - 1) as f64 - 1.0)
    }

    /// `None` if there is nothing to draw, or it would cost too much.
    fn failure_outlines(&self, margin: &dyn Margin) -> Option<Vec<Vec<[f64; 2]>>> {
        if margin.cost() > MOST_COST {
            return None;
        }
        let depths = self.depths(margin);
        let second_input_has_no_effect = depths.chunks(SIDE).all(|row| row == &depths[..SIDE]);
        if second_input_has_no_effect {
            return None;
        }
        let mut outlines = contours::rings_above(&depths, SIDE, 0.0);
        for corner in outlines.iter_mut().flatten() {
            *corner = corner.map(|index| round_significant(self.coordinate(index), DIGITS));
        }
        Some(outlines)
    }

    /// -g at each node, row by row.
    fn depths(&self, margin: &dyn Margin) -> Vec<f64> {
        let mut batch = margin.batch();
        let mut depths = Vec::new();
        for row in 0..SIDE {
            let mut fill = |input: usize, column: &mut [f64]| self.fill(row, input, column);
            let mut keep = |_: usize, values: &[f64]| depths.extend(values.iter().map(|g| -g));
            batch.evaluate(SIDE, &mut fill, &mut keep);
        }
        depths
    }

    /// Writes the values of one input along a row.
    fn fill(&self, row: usize, input: usize, values: &mut [f64]) {
        if input == self.axes[0] {
            for (index, u) in values.iter_mut().enumerate() {
                *u = self.coordinate(index as f64);
            }
        } else if input == self.axes[1] {
            values.fill(self.coordinate(row as f64));
        } else {
            values.fill(self.point[input]);
        }
    }
}

/// As in `R`, `load[2]`, or `R.fit[1]` for the errors of a fit, which follow the variable's elements.
fn name_of(space: &Space, axis: usize) -> String {
    let input = &space.inputs[axis];
    let length = space.model.variables[input.variable.as_str()].value.length();
    match input.element.checked_sub(length.unwrap_or(1)) {
        Some(error) => format!("{}.fit[{}]", input.variable, error + 1),
        None if length.is_some() => format!("{}[{}]", input.variable, input.element + 1),
        None => input.variable.clone(),
    }
}
