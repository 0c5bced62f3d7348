//! The ground between scattered points, as the planes of their Delaunay triangles.

use spade::{
    DelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2, PositionInTriangulation, Triangulation,
};

use super::surface::{Corner, Corners};

/// A route along the survey's edge may miss it by a rounding error, so a point outside is tried again this share of
/// the way to the centre.
const NUDGE: f64 = 1e-9;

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

type Mesh = DelaunayTriangulation<Vertex, (), (), (), HierarchyHintGenerator<f64>>;

pub struct Triangles {
    mesh: Mesh,
    centre: [f64; 2],
}

impl Triangles {
    /// Of the points in these `rows`; `None` if they span no area.
    pub fn new(x: &[f64], y: &[f64], rows: &[usize]) -> Option<Self> {
        let vertices = rows.iter().map(|&row| Vertex { position: point([x[row], y[row]]), row }).collect();
        let mesh = Mesh::bulk_load(vertices).ok().filter(|mesh| mesh.num_inner_faces() > 0)?;
        let centre = [x, y].map(|axis| rows.iter().map(|row| axis[*row]).sum::<f64>() / rows.len() as f64);
        Some(Self { mesh, centre })
    }

    /// The median length of their sides.
    pub fn spacing(&self) -> f64 {
        let mut squares: Vec<f64> = self.mesh.undirected_edges().map(|edge| edge.length_2()).collect();
        let middle = squares.len() / 2;
        squares.select_nth_unstable_by(middle, f64::total_cmp).1.sqrt()
    }

    /// `None` outside the points' outline.
    pub fn corners(&self, at: [f64; 2]) -> Option<Corners> {
        let nudged = || [0, 1].map(|axis| at[axis] + NUDGE * (self.centre[axis] - at[axis]));
        let vertices = self.triangle(at).or_else(|| self.triangle(nudged()))?;
        // A corner weighs as much as the triangle that `at` makes with the other two.
        let [a, b, c] = vertices.map(|vertex| [vertex.position.x - at[0], vertex.position.y - at[1]]);
        let areas = [(b, c), (c, a), (a, b)].map(|(p, q)| (p[0] * q[1] - p[1] * q[0]).max(0.0));
        let total: f64 = areas.iter().sum();
        let weights = areas.map(|area| if total > 0.0 { area / total } else { 1.0 / 3.0 });
        Some(vertices.iter().zip(weights).map(|(vertex, weight)| Corner { point: vertex.row, weight }).collect())
    }

    /// One that holds `at`, inside or on its edge.
    fn triangle(&self, at: [f64; 2]) -> Option<[Vertex; 3]> {
        let face = match self.mesh.locate(point(at)) {
            PositionInTriangulation::OnFace(face) => self.mesh.face(face),
            PositionInTriangulation::OnEdge(edge) => {
                let edge = self.mesh.directed_edge(edge);
                edge.face().as_inner().or(edge.rev().face().as_inner())?
            }
            PositionInTriangulation::OnVertex(vertex) => {
                self.mesh.vertex(vertex).out_edges().find_map(|edge| edge.face().as_inner())?
            }
            _ => return None,
        };
        Some(face.vertices().map(|vertex| *vertex.data()))
    }
}

fn point([x, y]: [f64; 2]) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(x, y))
}
