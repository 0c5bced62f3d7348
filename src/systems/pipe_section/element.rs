//! Isoparametric Lagrange quadrilaterals in plane strain, for a Young's modulus of one.

use std::sync::LazyLock;

use crate::numeric::linear::{add_to, dot};
use crate::numeric::quadrature;
use crate::numeric::simd::vectorised;

/// Cubic elements bend as a thin ring does, with one through the wall.
pub const ORDER: usize = 3;
/// The nodes along a side.
pub const SIDE: usize = ORDER + 1;
pub const NODES: usize = SIDE * SIDE;

/// One value for each node.
pub type Nodal = [f64; NODES];
/// The x of the nodes, then their y.
pub type Coordinates = [Nodal; 2];

/// The values and slopes at `x` of the polynomials that are one at one of the `knots` and zero at the others.
fn lagrange<const N: usize>(knots: &[f64; N], x: f64) -> [[f64; N]; 2] {
    let mut values = [1.0; N];
    let mut slopes = [0.0; N];
    for i in 0..N {
        for (_, knot) in knots.iter().enumerate().filter(|(k, _)| *k != i) {
            slopes[i] = (slopes[i] * (x - knot) + values[i]) / (knots[i] - knot);
            values[i] = values[i] * (x - knot) / (knots[i] - knot);
        }
    }
    [values, slopes]
}

/// Those of the nodes of one side, which runs from -1 to 1.
fn along_a_side(x: f64) -> [[f64; SIDE]; 2] {
    lagrange(&std::array::from_fn(|k| 2.0 * k as f64 / ORDER as f64 - 1.0), x)
}

/// The shape functions at a point of integration.
struct Station {
    at: [f64; 2],
    weights: [f64; 2],
    values: Nodal,
    slopes: [Nodal; 2],
}

impl Station {
    fn new(at: [f64; 2], weights: [f64; 2]) -> Self {
        let first = along_a_side(at[0]);
        let second = along_a_side(at[1]);
        let product = |i: usize, j: usize| std::array::from_fn(|k| first[i][k % SIDE] * second[j][k / SIDE]);
        Self { at, weights, values: product(0, 0), slopes: [product(1, 0), product(0, 1)] }
    }
}

/// Gauss's points: `ALONG` lines across the element, with `SIDE` points each.
fn stations<const ALONG: usize>() -> Vec<Station> {
    let mut stations = Vec::new();
    for (along, along_weight) in quadrature::rule::<ALONG>() {
        for (across, across_weight) in quadrature::rule::<SIDE>() {
            stations.push(Station::new([along, across], [along_weight, across_weight]));
        }
    }
    stations
}

static IN_SOIL: LazyLock<Vec<Station>> = LazyLock::new(stations::<SIDE>);
/// One point fewer round the ring keeps a thin wall from locking.
static IN_RING: LazyLock<Vec<Station>> = LazyLock::new(stations::<ORDER>);

/// The shape functions' slopes by x and y, and the area for a unit of the element's own.
#[inline(always)]
fn gradients(coordinates: &Coordinates, station: &Station) -> ([Nodal; 2], f64) {
    let [by_first, by_second] = &station.slopes;
    let [[x_a, x_b], [y_a, y_b]] = coordinates.each_ref().map(|axis| [dot(by_first, axis), dot(by_second, axis)]);
    let area = x_a * y_b - x_b * y_a;
    let mixed = |a: f64, b: f64| std::array::from_fn(|k| a / area * by_first[k] + b / area * by_second[k]);
    ([mixed(y_b, -y_a), mixed(-x_b, x_a)], area)
}

/// Lamé's first constant and the shear modulus.
fn lame(poisson: f64) -> (f64, f64) {
    (poisson / ((1.0 + poisson) * (1.0 - 2.0 * poisson)), 0.5 / (1.0 + poisson))
}

/// The integrals from which stiffness and weight follow.
pub struct Integrals {
    /// Of the products of two shape functions' slopes: by x and x, x and y, y and y.
    products: [[Nodal; NODES]; 3],
    lame: (f64, f64),
    /// Each node's share of the area.
    pub areas: Nodal,
}

impl Integrals {
    pub fn new(coordinates: &Coordinates, poisson: f64, is_ring: bool) -> Self {
        let mut sums = Self { products: [[[0.0; NODES]; NODES]; 3], lame: lame(poisson), areas: [0.0; NODES] };
        vectorised(
            #[inline(always)]
            || {
                for station in if is_ring { &*IN_RING } else { &*IN_SOIL } {
                    let ([by_x, by_y], area) = gradients(coordinates, station);
                    let area = area * station.weights[0] * station.weights[1];
                    add_to(&mut sums.areas, area, &station.values);
                    for (rows, (left, right)) in
                        sums.products.iter_mut().zip([(&by_x, &by_x), (&by_x, &by_y), (&by_y, &by_y)])
                    {
                        for (row, slope) in rows.iter_mut().zip(left) {
                            add_to(row, area * slope, right);
                        }
                    }
                }
            },
        );
        sums
    }

    /// Between two displacements, each given by its node and axis.
    pub fn stiffness(&self, (i, axis): (usize, usize), (j, other_axis): (usize, usize)) -> f64 {
        let [xx, xy, yy] = &self.products;
        let (lambda, shear) = self.lame;
        match (axis, other_axis) {
            (0, 0) => (lambda + 2.0 * shear) * xx[i][j] + shear * yy[i][j],
            (0, _) => lambda * xy[i][j] + shear * xy[j][i],
            (_, 0) => lambda * xy[j][i] + shear * xy[i][j],
            _ => (lambda + 2.0 * shear) * yy[i][j] + shear * xx[i][j],
        }
    }
}

/// Each node's share of the top side's length, as far as `limit` from the axis.
pub fn top_lengths(coordinates: &Coordinates, limit: f64) -> Nodal {
    let from = coordinates[0][NODES - SIDE];
    let to = coordinates[0][NODES - 1];
    let mut lengths = [0.0; NODES];
    let share = ((limit - from) / (to - from)).clamp(0.0, 1.0);
    for (x, weight) in quadrature::rule::<SIDE>() {
        let [values, _] = along_a_side(share * (x + 1.0) - 1.0);
        add_to(&mut lengths[NODES - SIDE..], 0.5 * weight * share * (to - from), &values);
    }
    lengths
}

/// The moment about `middle_radius` and the thrust that a unit displacement of each node gives, on the section at
/// `position` (from -1 to 1) along a ring element. The hoop stress is integrated where it is most accurate, on the
/// lines of the integration points, and interpolated between them.
pub fn section_forces(coordinates: &Coordinates, poisson: f64, middle_radius: f64, position: f64) -> [[Nodal; 2]; 2] {
    let (lambda, shear) = lame(poisson);
    let mut forces = [[[0.0; NODES]; 2]; 2];
    let [shares, _] = lagrange::<ORDER>(&std::array::from_fn(|line| IN_RING[line * SIDE].at[0]), position);
    for (index, station) in IN_RING.iter().enumerate() {
        let (by, _) = gradients(coordinates, station);
        let point = interpolated(coordinates, &station.values);
        let along = interpolated(coordinates, &station.slopes[0]);
        let outward = interpolated(coordinates, &station.slopes[1]);
        let hoop = along.map(|part| part / length(along));
        let thickness = shares[index / SIDE] * station.weights[1] * length(outward);
        for (force, arm) in forces.iter_mut().zip([length(point) - middle_radius, 1.0]) {
            for (axis, by_node) in force.iter_mut().enumerate() {
                let stresses: Nodal = std::array::from_fn(|k| {
                    lambda * by[axis][k] + 2.0 * shear * hoop[axis] * (hoop[0] * by[0][k] + hoop[1] * by[1][k])
                });
                add_to(by_node, -arm * thickness, &stresses);
            }
        }
    }
    forces
}

/// The sum of the nodes' positions, with these weights.
fn interpolated(coordinates: &Coordinates, weights: &Nodal) -> [f64; 2] {
    coordinates.each_ref().map(|axis| dot(weights, axis))
}

fn length([x, y]: [f64; 2]) -> f64 {
    (x * x + y * y).sqrt()
}
