//! The ground between survey points, as the planes of their Delaunay triangles.

use std::cmp::Ordering;

use spade::{
    DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, PositionInTriangulation, Triangulation,
};

use super::{X, Z};
use crate::diagnostic::fault;
use crate::message::Message;
use crate::systems::inputs::Refusal;

/// Two readings at one place may differ by this much, m.
const SAME_ELEVATION: f64 = 0.011;
/// A route along the survey's edge may miss it by a rounding error, so a point outside is tried again this share of
/// the way to the centre.
const NUDGE: f64 = 1e-9;

/// A survey point, and its weight in an interpolation.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: usize,
    pub weight: f64,
}

pub type Corners = [Corner; 3];

#[derive(Clone, Copy)]
struct Vertex {
    position: Point2<f64>,
    /// Among the survey points.
    row: usize,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

type Triangles = DelaunayTriangulation<Vertex, (), (), (), HierarchyHintGenerator<f64>>;

pub struct Surface<'z> {
    triangles: Triangles,
    /// Of each survey point.
    pub z: &'z [f64],
    /// The south-west and north-east corners.
    pub bounds: [[f64; 2]; 2],
    centre: [f64; 2],
}

impl<'z> Surface<'z> {
    pub fn new(x: &[f64], y: &[f64], z: &'z [f64]) -> Result<Self, Refusal> {
        let rows = distinct_points(x, y, z)?;
        let vertices = rows.iter().map(|&row| Vertex { position: point([x[row], y[row]]), row }).collect();
        let triangles = match Triangles::bulk_load(vertices) {
            Ok(triangles) if triangles.num_inner_faces() > 0 => triangles,
            _ => return Err(Refusal::new(X.key, fault!("terrain-survey-has-no-area"))),
        };
        let [west, east] = extremes(x);
        let [south, north] = extremes(y);
        let centre = [x, y].map(|axis| rows.iter().map(|row| axis[*row]).sum::<f64>() / rows.len() as f64);
        Ok(Self { triangles, z, bounds: [[west, south], [east, north]], centre })
    }

    /// `None` outside the surveyed area.
    pub fn corners(&self, at: [f64; 2]) -> Option<Corners> {
        let nudged = || [0, 1].map(|axis| at[axis] + NUDGE * (self.centre[axis] - at[axis]));
        let vertices = self.triangle(at).or_else(|| self.triangle(nudged()))?;
        // A corner weighs as much as the triangle that `at` makes with the other two.
        let [a, b, c] = vertices.map(|vertex| [vertex.position.x - at[0], vertex.position.y - at[1]]);
        let areas = [(b, c), (c, a), (a, b)].map(|(p, q)| (p[0] * q[1] - p[1] * q[0]).max(0.0));
        let total: f64 = areas.iter().sum();
        let weights = areas.map(|area| if total > 0.0 { area / total } else { 1.0 / 3.0 });
        Some(std::array::from_fn(|corner| Corner { point: vertices[corner].row, weight: weights[corner] }))
    }

    /// NaN outside the surveyed area.
    pub fn elevation(&self, at: [f64; 2]) -> f64 {
        let Some(corners) = self.corners(at) else { return f64::NAN };
        corners.iter().map(|corner| corner.weight * self.z[corner.point]).sum()
    }

    /// One that holds `at`, inside or on its edge.
    fn triangle(&self, at: [f64; 2]) -> Option<[Vertex; 3]> {
        let face = match self.triangles.locate(point(at)) {
            PositionInTriangulation::OnFace(face) => self.triangles.face(face),
            PositionInTriangulation::OnEdge(edge) => {
                let edge = self.triangles.directed_edge(edge);
                edge.face().as_inner().or(edge.rev().face().as_inner())?
            }
            PositionInTriangulation::OnVertex(vertex) => {
                self.triangles.vertex(vertex).out_edges().find_map(|edge| edge.face().as_inner())?
            }
            _ => return None,
        };
        Some(face.vertices().map(|vertex| *vertex.data()))
    }
}

/// One row for each place surveyed. They are sorted, so that the order of the rows cannot choose the diagonals of a
/// regular grid.
fn distinct_points(x: &[f64], y: &[f64], z: &[f64]) -> Result<Vec<usize>, Refusal> {
    let coordinates = |row: usize| [x[row], y[row], z[row]];
    let same_place = |a: usize, b: usize| x[a] == x[b] && y[a] == y[b];
    let mut rows: Vec<usize> = (0..x.len()).collect();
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

fn point([x, y]: [f64; 2]) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(x, y))
}

/// The least and the greatest.
pub fn extremes(numbers: &[f64]) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| numbers.iter().copied().fold(f64::NAN, pick))
}

/// With all its digits, since six do not tell projected coordinates apart.
pub fn in_full(coordinate: f64) -> Message {
    Message::numbers(coordinate.to_string())
}
