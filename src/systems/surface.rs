//! The ground between survey points, as the planes of their Delaunay triangles, and its map.

use spade::{
    DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, PositionInTriangulation, Triangulation,
};

use crate::diagnostic::Fault;
use crate::numeric::contours::rings_above;
use crate::numeric::math::{round_significant, round_step};
use crate::results::{Band, Map};

/// Three survey points, each with its weight.
pub type Corners = [(usize, f64); 3];

/// Two readings at one spot may differ by this much, m.
const SAME_ELEVATION: f64 = 0.011;
/// Cells along the map's longer side.
const MAP_CELLS: f64 = 140.0;

struct Vertex(Point2<f64>, usize);

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

pub struct Surface<'z> {
    triangles: DelaunayTriangulation<Vertex, (), (), (), HierarchyHintGenerator<f64>>,
    z: &'z [f64],
    /// The south-west and north-east corners.
    pub bounds: [[f64; 2]; 2],
    centre: [f64; 2],
}

fn point([x, y]: [f64; 2]) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(x, y))
}

impl<'z> Surface<'z> {
    pub fn new(x: &[f64], y: &[f64], z: &'z [f64]) -> Result<Self, (&'static str, Fault)> {
        // Sorted, so that the order of the rows cannot choose the diagonals of a regular grid.
        let mut order: Vec<usize> = (0..x.len()).collect();
        order.sort_by(|a, b| {
            [x[*a], y[*a], z[*a]].partial_cmp(&[x[*b], y[*b], z[*b]]).unwrap_or(std::cmp::Ordering::Equal)
        });
        let same_spot = |a: usize, b: usize| x[a] == x[b] && y[a] == y[b];
        if let Some(&[a, b]) =
            order.windows(2).find(|pair| same_spot(pair[0], pair[1]) && z[pair[1]] - z[pair[0]] > SAME_ELEVATION)
        {
            let message = format!(
                "rows {} and {} give the point ({}, {}) two elevations, {} and {}",
                a + 1,
                b + 1,
                x[a],
                y[a],
                z[a],
                z[b]
            );
            return Err(("z", Fault::new(message).hint("correct or remove one of them")));
        }
        order.dedup_by(|a, b| same_spot(*a, *b));
        let triangles =
            Triangulation::bulk_load(order.iter().map(|i| Vertex(point([x[*i], y[*i]]), *i)).collect()).ok();
        let flat =
            || ("x", Fault::new("the survey points span no area").hint("give at least three that are not on one line"));
        let bounds = [f64::min, f64::max].map(|pick| [x, y].map(|axis| axis.iter().copied().fold(f64::NAN, pick)));
        let centre = [x, y].map(|axis| order.iter().map(|i| axis[*i]).sum::<f64>() / order.len() as f64);
        Some(Self { triangles: triangles.ok_or_else(flat)?, z, bounds, centre })
            .filter(|surface| surface.triangles.num_inner_faces() > 0)
            .ok_or_else(flat)
    }

    /// `None` outside the surveyed area.
    pub fn corners(&self, at: [f64; 2]) -> Option<Corners> {
        let face = |probe: [f64; 2]| match self.triangles.locate(point(probe)) {
            PositionInTriangulation::OnFace(face) => Some(self.triangles.face(face)),
            PositionInTriangulation::OnEdge(edge) => {
                let edge = self.triangles.directed_edge(edge);
                edge.face().as_inner().or(edge.rev().face().as_inner())
            }
            PositionInTriangulation::OnVertex(vertex) => {
                self.triangles.vertex(vertex).out_edges().find_map(|edge| edge.face().as_inner())
            }
            _ => None,
        };
        // A route along the survey's edge may miss it by a rounding error.
        let vertices =
            face(at).or_else(|| face([0, 1].map(|axis| at[axis] + 1e-9 * (self.centre[axis] - at[axis]))))?.vertices();
        let [a, b, c] = vertices.map(|vertex| [vertex.position().x - at[0], vertex.position().y - at[1]]);
        let areas = [(b, c), (c, a), (a, b)].map(|(p, q)| (p[0] * q[1] - p[1] * q[0]).max(0.0));
        let total: f64 = areas.iter().sum();
        Some(
            [0, 1, 2]
                .map(|corner| (vertices[corner].data().1, if total > 0.0 { areas[corner] / total } else { 1.0 / 3.0 })),
        )
    }

    pub fn map(&self, route: Vec<[f64; 2]>) -> Map {
        let [origin, far] = self.bounds;
        let size = [far[0] - origin[0], far[1] - origin[1]];
        let [columns, rows] = size.map(|side| (MAP_CELLS * side / size[0].max(size[1])).ceil().max(12.0) as usize + 1);
        let cell = [size[0] / (columns - 1) as f64, size[1] / (rows - 1) as f64];
        let elevation = |index: usize| {
            let corners = self.corners([
                origin[0] + cell[0] * (index % columns) as f64,
                origin[1] + cell[1] * (index / columns) as f64,
            ]);
            corners.map_or(f64::NAN, |corners| corners.iter().map(|(point, weight)| weight * self.z[*point]).sum())
        };
        let grid: Vec<f64> = (0..columns * rows).map(elevation).collect();
        let rings = |values: &[f64], level: f64| {
            let tidy = |ring: Vec<[f64; 2]>| ring.into_iter().map(|at| at.map(|x| (10.0 * x).round() / 10.0)).collect();
            rings_above(values, columns, level).into_iter().filter(|ring| ring.len() > 4).map(tidy).collect()
        };
        let [lowest, highest] = [f64::min, f64::max].map(|pick| self.z.iter().copied().fold(f64::NAN, pick));
        let interval = round_step((highest - lowest).max(0.1) / 16.0);
        let levels =
            (0..20).map(|band| round_significant(((lowest / interval).floor() + f64::from(band)) * interval, 12));
        let bands = levels.take_while(|level| *level <= highest).enumerate();
        // The lowest band is the whole survey, whatever the rounding.
        let bands = bands
            .map(|(band, level)| Band { level, rings: rings(&grid, if band == 0 { level - interval } else { level }) });

        // Light comes from the north-west; ground that falls away from it is in shade.
        let darkness = |index: usize| {
            let column = (index % columns).clamp(1, columns - 2);
            let row = (index / columns).clamp(1, rows - 2);
            let at = |column: usize, row: usize| grid[row * columns + column];
            (at(column - 1, row) - at(column + 1, row)) / cell[0]
                + (at(column, row + 1) - at(column, row - 1)) / cell[1]
        };
        let shade: Vec<f64> = (0..grid.len()).map(darkness).collect();
        let known: Vec<f64> = shade.iter().filter(|x| x.is_finite()).map(|x| x.abs()).collect();
        let usual = (known.iter().sum::<f64>() / known.len().max(1) as f64).max(1e-6);
        Map {
            origin,
            cell,
            size,
            interval,
            bands: bands.collect(),
            shadows: [0.15, 0.7, 1.3, 2.0].map(|depth| rings(&shade, depth * usual)).into(),
            route,
        }
    }
}
