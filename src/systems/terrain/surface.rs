//! The ground between survey points: bilinear on a grid, and otherwise the planes of their triangles.

use std::cmp::Ordering;

use super::lattice::Lattice;
use super::triangles::Triangles;
use super::{X, Z};
use crate::diagnostic::fault;
use crate::message::Message;
use crate::systems::inputs::Refusal;

/// Two readings at one place may differ by this much, m.
const SAME_ELEVATION: f64 = 0.011;
/// No ground is this many times as high as it is wide.
const STEEPEST_SITE: f64 = 5.0;
/// m. No route is surveyed on a site that is narrower than this, and higher than it is wide.
const SMALL_SITE: f64 = 10.0;
/// m. A site narrower than this, such as a model in a laboratory, has its origin near it.
const TINY_SITE: f64 = 3.0;

/// A survey point, and its weight in an interpolation.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: usize,
    pub weight: f64,
}

/// At least one; their weights add up to 1.
pub type Corners = Vec<Corner>;

pub struct Surface<'p> {
    lattice: Option<Lattice>,
    /// Of all the points, or of those round the lattice's holes.
    triangles: Option<Triangles>,
    x: &'p [f64],
    y: &'p [f64],
    /// Of each survey point.
    pub z: &'p [f64],
    /// The south-west and north-east corners.
    pub bounds: [[f64; 2]; 2],
}

impl<'p> Surface<'p> {
    pub fn new(x: &'p [f64], y: &'p [f64], z: &'p [f64], is_grid: bool) -> Result<Self, Refusal> {
        let [west, east] = extremes(x);
        let [south, north] = extremes(y);
        let bounds = [[west, south], [east, north]];
        let lattice = if is_grid && !z.iter().any(|level| level.is_nan()) { Lattice::new(x, y) } else { None };
        let triangles = match &lattice {
            Some(lattice) => Triangles::new(x, y, &lattice.rim()),
            None => Triangles::new(x, y, &distinct_points(x, y, z)?),
        };
        if lattice.is_none() && triangles.is_none() {
            return Err(Refusal::new(X.key, fault!("terrain-survey-has-no-area")));
        }
        check_not_degrees(bounds, extremes(z))?;
        Ok(Self { lattice, triangles, x, y, z, bounds })
    }

    /// `None` outside the surveyed area.
    pub fn corners(&self, at: [f64; 2]) -> Option<Corners> {
        let on_lattice = self.lattice.as_ref().and_then(|lattice| lattice.corners(at));
        on_lattice.or_else(|| self.triangles.as_ref()?.corners(at))
    }

    /// NaN outside the surveyed area.
    pub fn elevation(&self, at: [f64; 2]) -> f64 {
        let Some(corners) = self.corners(at) else { return f64::NAN };
        corners.iter().map(|corner| corner.weight * self.z[corner.point]).sum()
    }

    /// The usual distance between neighbouring points.
    pub fn spacing(&self) -> f64 {
        match &self.lattice {
            Some(lattice) => lattice.spacing(),
            None => self.triangles.as_ref().map_or(f64::NAN, Triangles::spacing),
        }
    }

    /// From `at` to the nearest of the points from which it is interpolated.
    pub fn reach(&self, at: [f64; 2], corners: &Corners) -> f64 {
        let distance = |corner: &Corner| libm::hypot(self.x[corner.point] - at[0], self.y[corner.point] - at[1]);
        corners.iter().map(distance).fold(f64::INFINITY, f64::min)
    }
}

/// Refuses coordinates that fit longitudes and latitudes, in either order, and make no sense in metres.
fn check_not_degrees(bounds: [[f64; 2]; 2], [lowest, highest]: [f64; 2]) -> Result<(), Refusal> {
    let [[west, south], [east, north]] = bounds;
    let farthest = [west.abs().max(east.abs()), south.abs().max(north.abs())];
    let fits_the_globe = farthest[0].max(farthest[1]) <= 360.0 && farthest[0].min(farthest[1]) <= 90.0;
    let width = libm::hypot(east - west, north - south);
    let relief = highest - lowest;
    let is_too_steep = relief > STEEPEST_SITE * width || (width < SMALL_SITE && relief > width);
    let is_a_distant_speck = width < TINY_SITE && libm::hypot(farthest[0], farthest[1]) > SMALL_SITE;
    if fits_the_globe && (is_too_steep || is_a_distant_speck) {
        return Err(Refusal::new(X.key, fault!("terrain-survey-in-degrees", width = width, relief = relief)));
    }
    Ok(())
}

/// One row for each place that has an elevation. They are sorted, so that the order of the rows cannot choose the
/// diagonals of a regular grid.
fn distinct_points(x: &[f64], y: &[f64], z: &[f64]) -> Result<Vec<usize>, Refusal> {
    let coordinates = |row: usize| [x[row], y[row], z[row]];
    let same_place = |a: usize, b: usize| x[a] == x[b] && y[a] == y[b];
    let mut rows: Vec<usize> = (0..x.len()).filter(|row| !z[*row].is_nan()).collect();
    rows.sort_by(|a, b| coordinates(*a).partial_cmp(&coordinates(*b)).unwrap_or(Ordering::Equal));
    for (&lower, &upper) in rows.iter().zip(rows.iter().skip(1)) {
        if same_place(lower, upper) && z[upper] - z[lower] > SAME_ELEVATION {
            let fault = fault!(
                "terrain-two-elevations",
                first = lower + 1,
                second = upper + 1,
                x = in_full(x[lower]),
                y = in_full(y[lower]),
                lower = in_full(z[lower]),
                upper = in_full(z[upper]),
            );
            return Err(Refusal::new(Z.key, fault));
        }
    }
    rows.dedup_by(|a, b| same_place(*a, *b));
    Ok(rows)
}

/// The least and the greatest.
pub fn extremes(numbers: &[f64]) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| numbers.iter().copied().fold(f64::NAN, pick))
}

/// With all its digits, since six do not tell projected coordinates apart.
pub fn in_full(coordinate: f64) -> Message {
    Message::numbers(coordinate.to_string())
}
