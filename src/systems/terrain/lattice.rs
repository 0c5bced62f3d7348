//! Survey points in the rows and columns of a grid, among which a place is found without a triangulation.

use rustc_hash::FxHashSet;

use super::surface::{Corner, Corners};
use crate::formula::MOST_ELEMENTS;
use crate::numeric::sorting::sort_numbers;

/// Stands at a node that has no survey point.
const HOLE: u32 = u32::MAX;
/// A place within this share of a cell of a row or a column is on it.
const ON_THE_LINE: f64 = 1e-7;
/// The most nodes, holes included, that are worth indexing.
const MOST_NODES: usize = 10 * MOST_ELEMENTS;

pub struct Lattice {
    /// The eastings of the columns and the northings of the rows, both rising.
    axes: [Vec<f64>; 2],
    /// The survey point at each node, in rows from the south.
    points: Vec<u32>,
}

impl Lattice {
    /// `None` if the points do not span an area, or two are at one place.
    pub fn new(x: &[f64], y: &[f64]) -> Option<Self> {
        let axes = [x, y].map(distinct);
        let [columns, rows] = [axes[0].len(), axes[1].len()];
        if columns < 2 || rows < 2 || columns.checked_mul(rows)? > MOST_NODES {
            return None;
        }
        let mut points = vec![HOLE; columns * rows];
        for (point, (x, y)) in x.iter().zip(y).enumerate() {
            let column = axes[0].partition_point(|easting| easting < x);
            let row = axes[1].partition_point(|northing| northing < y);
            if std::mem::replace(&mut points[row * columns + column], point as u32) != HOLE {
                return None;
            }
        }
        Some(Self { axes, points })
    }

    /// The longer side of a cell.
    pub fn spacing(&self) -> f64 {
        let step = |axis: &[f64]| axis.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
        step(&self.axes[0]).max(step(&self.axes[1]))
    }

    /// The nodes round `at`, with bilinear weights. `None` outside the grid, and if one that counts is a hole.
    pub fn corners(&self, at: [f64; 2]) -> Option<Corners> {
        let (column, east) = interval(&self.axes[0], at[0])?;
        let (row, north) = interval(&self.axes[1], at[1])?;
        let mut corners = Vec::new();
        for (row, row_weight) in [(row, 1.0 - north), (row + 1, north)] {
            for (column, column_weight) in [(column, 1.0 - east), (column + 1, east)] {
                let weight = row_weight * column_weight;
                if weight > 0.0 {
                    corners.push(Corner { point: self.point(column, row)?, weight });
                }
            }
        }
        Some(corners)
    }

    /// The survey points that touch a hole.
    pub fn rim(&self) -> Vec<usize> {
        let [columns, rows] = [self.axes[0].len(), self.axes[1].len()];
        let around = |index: usize, count: usize| index.saturating_sub(1)..count.min(index + 2);
        let mut rim = Vec::new();
        for row in 0..rows {
            for column in 0..columns {
                let Some(point) = self.point(column, row) else { continue };
                let has_hole = |row: usize| around(column, columns).any(|column| self.point(column, row).is_none());
                if around(row, rows).any(has_hole) {
                    rim.push(point);
                }
            }
        }
        rim
    }

    fn point(&self, column: usize, row: usize) -> Option<usize> {
        let point = self.points[row * self.axes[0].len() + column];
        (point != HOLE).then_some(point as usize)
    }
}

/// Each value once, rising.
fn distinct(coordinates: &[f64]) -> Vec<f64> {
    let mut seen = FxHashSet::default();
    // Round numbers differ only in their high bits, which the hash would otherwise lose.
    let mut values: Vec<f64> = coordinates.iter().copied().filter(|x| seen.insert(x.to_bits().swap_bytes())).collect();
    sort_numbers(&mut values);
    values
}

/// The interval of `axis` that holds `value`, and the share of the way across it.
fn interval(axis: &[f64], value: f64) -> Option<(usize, f64)> {
    let index = axis.partition_point(|line| *line <= value).clamp(1, axis.len() - 1) - 1;
    let share = (value - axis[index]) / (axis[index + 1] - axis[index]);
    match share {
        _ if share.abs() <= ON_THE_LINE => Some((index, 0.0)),
        _ if (share - 1.0).abs() <= ON_THE_LINE => Some((index, 1.0)),
        0.0..1.0 => Some((index, share)),
        _ => None,
    }
}
