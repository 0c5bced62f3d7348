//! The map of a survey: bands of elevation and the shade of slopes, as outlines on a regular grid.

use super::surface::{Surface, extremes};
use crate::numeric::contours::rings_above;
use crate::numeric::math::{round_significant, round_step};
use crate::results::{Band, Map};

/// Cells along the map's longer side.
const MOST_CELLS: f64 = 140.0;
/// Cells along the shorter side of a narrow survey.
const FEWEST_CELLS: f64 = 12.0;
/// The range of elevations over this, rounded, is the interval between contours.
const WANTED_BANDS: f64 = 16.0;
const MOST_BANDS: i32 = 20;
/// m. Flatter ground is drawn as if its elevations had this range.
const LEAST_RELIEF: f64 = 0.1;
/// Where each layer of shadow starts, as a multiple of the mean size of the shade.
const SHADOW_DEPTHS: [f64; 4] = [0.15, 0.7, 1.3, 2.0];

/// Points at which the ground is sampled, in rows from the south.
struct Grid {
    columns: usize,
    rows: usize,
    /// A cell's sides, m.
    cell: [f64; 2],
}

pub fn draw(surface: &Surface, route: Vec<[f64; 2]>) -> Map {
    let [origin, far] = surface.bounds;
    let size = [far[0] - origin[0], far[1] - origin[1]];
    let grid = Grid::over(size);
    let elevations = grid.elevations(surface, origin);
    let [lowest, highest] = extremes(surface.z);
    let interval = round_step((highest - lowest).max(LEAST_RELIEF) / WANTED_BANDS);
    let levels =
        (0..MOST_BANDS).map(|band| round_significant(((lowest / interval).floor() + f64::from(band)) * interval, 12));
    let mut bands = Vec::new();
    for level in levels.take_while(|level| *level <= highest) {
        // The lowest band is the whole survey, whatever the rounding.
        let threshold = if bands.is_empty() { level - interval } else { level };
        bands.push(Band { level, rings: grid.outlines(&elevations, threshold) });
    }
    Map { origin, cell: grid.cell, size, interval, bands, shadows: grid.shadows(&elevations), route }
}

impl Grid {
    fn over(size: [f64; 2]) -> Self {
        let longer = size[0].max(size[1]);
        let [columns, rows] = size.map(|side| (MOST_CELLS * side / longer).ceil().max(FEWEST_CELLS) as usize + 1);
        let cell = [size[0] / (columns - 1) as f64, size[1] / (rows - 1) as f64];
        Self { columns, rows, cell }
    }

    fn elevations(&self, surface: &Surface, origin: [f64; 2]) -> Vec<f64> {
        let mut elevations = Vec::with_capacity(self.columns * self.rows);
        for row in 0..self.rows {
            for column in 0..self.columns {
                let at = [origin[0] + self.cell[0] * column as f64, origin[1] + self.cell[1] * row as f64];
                elevations.push(surface.elevation(at));
            }
        }
        elevations
    }

    /// Of the areas where `values` are above `level`, to a tenth of a cell and without the specks.
    fn outlines(&self, values: &[f64], level: f64) -> Vec<Vec<[f64; 2]>> {
        let mut rings = rings_above(values, self.columns, level);
        rings.retain(|ring| ring.len() > 4);
        for coordinate in rings.iter_mut().flatten().flatten() {
            *coordinate = (10.0 * *coordinate).round() / 10.0;
        }
        rings
    }

    /// Light comes from the north-west; ground that falls away from it is in shade.
    fn shade(&self, elevations: &[f64], index: usize) -> f64 {
        let column = (index % self.columns).clamp(1, self.columns - 2);
        let row = (index / self.columns).clamp(1, self.rows - 2);
        let at = |column: usize, row: usize| elevations[row * self.columns + column];
        (at(column - 1, row) - at(column + 1, row)) / self.cell[0]
            + (at(column, row + 1) - at(column, row - 1)) / self.cell[1]
    }

    fn shadows(&self, elevations: &[f64]) -> Vec<Vec<Vec<[f64; 2]>>> {
        let shade: Vec<f64> = (0..elevations.len()).map(|index| self.shade(elevations, index)).collect();
        let sizes: Vec<f64> = shade.iter().filter(|shade| shade.is_finite()).map(|shade| shade.abs()).collect();
        let usual = (sizes.iter().sum::<f64>() / sizes.len().max(1) as f64).max(1e-6);
        SHADOW_DEPTHS.iter().map(|depth| self.outlines(&shade, depth * usual)).collect()
    }
}
