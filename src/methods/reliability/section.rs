//! The limit state in the plane of its two main inputs, through the design point, for a figure.

use crate::formula::{Columns, Term};
use crate::model::Space;
use crate::numeric::contours;
use crate::numeric::math::round_significant;
use crate::results::Section;

const SIDE: usize = 81;
/// The figure is left out for a model that costs more than this a call.
const MOST_COST: usize = 5000;

/// These calls serve the figure alone, and are not counted with those of the estimate.
pub fn through(space: &Space, g: Term, point: &[f64]) -> Option<Section> {
    let mut order: Vec<usize> = (0..point.len()).collect();
    order.sort_by(|a, b| point[*b].abs().total_cmp(&point[*a].abs()));
    let axes = [*order.first()?, *order.get(1)?];
    let function = space.function(&[g]);
    let reach = (point[axes[0]].abs() + 2.5).ceil().max(4.0);
    if function.cost() > MOST_COST || reach > 40.0 {
        return None;
    }
    let coordinate = |index: f64| reach * (2.0 * index / (SIDE - 1) as f64 - 1.0);
    let mut columns = Columns::new(&function);
    let mut depth = Vec::new();
    for row in 0..SIDE {
        columns.evaluate(
            SIDE,
            &mut |input, column| match axes.iter().position(|axis| *axis == input) {
                Some(0) => column.iter_mut().enumerate().for_each(|(i, u)| *u = coordinate(i as f64)),
                Some(_) => column.fill(coordinate(row as f64)),
                None => column.fill(point[input]),
            },
            &mut |_, values| depth.extend(values.iter().map(|g| -g)),
        );
    }
    // A second input without any effect leaves nothing to draw.
    if depth.chunks(SIDE).all(|row| row == &depth[..SIDE]) {
        return None;
    }
    let name = |axis: usize| {
        let input = &space.inputs[axis];
        let length = space.model.variables[input.variable.as_str()].value.length();
        match input.element.checked_sub(length.unwrap_or(1)) {
            Some(axis) => format!("{}.fit[{}]", input.variable, axis + 1),
            None if length.is_some() => format!("{}[{}]", input.variable, input.element + 1),
            None => input.variable.clone(),
        }
    };
    let placed = |ring: Vec<[f64; 2]>| {
        ring.into_iter().map(|at| at.map(|index| round_significant(coordinate(index), 4))).collect()
    };
    let failure = contours::rings_above(&depth, SIDE, 0.0).into_iter().map(placed).collect();
    Some(Section { axes: axes.map(name), reach, point: axes.map(|axis| point[axis]), failure })
}
