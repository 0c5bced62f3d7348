//! The mesh of half a section: a grid of rectangles round the square that holds the pipe, and inside that square the
//! ring and two curved wedges of soil. Every zone's edge is a mesh line. The counts are fixed and the nodes are smooth
//! functions of the dimensions, so results are too.

use std::f64::consts::{FRAC_PI_4, PI};

use super::element::{NODES, ORDER, SIDE};
use crate::numeric::math::{cos, expm1, log1p, sin};

/// Rollers stand this many outer diameters from the axis, and under the bedding.
pub const REACH: f64 = 10.0;
/// A layer of no thickness keeps this many outer radii, so that its elements exist.
const THINNEST: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq)]
pub enum Zone {
    Pipe,
    Haunch,
    Surround,
    Bedding,
    Backfill,
    Native,
}

pub const ZONES: [Zone; 6] = [Zone::Pipe, Zone::Haunch, Zone::Surround, Zone::Bedding, Zone::Backfill, Zone::Native];

/// In metres.
#[derive(Clone, Copy)]
pub struct Dimensions {
    pub inner_diameter: f64,
    pub wall: f64,
    pub cover: f64,
    pub trench_width: f64,
    pub bedding_depth: f64,
    pub surround_cover: f64,
}

impl Dimensions {
    pub fn outer_radius(&self) -> f64 {
        0.5 * self.inner_diameter + self.wall
    }
}

pub struct Element {
    pub zone: Zone,
    /// In rows along the first coordinate. The two wedges end in cusps, where some are one node.
    pub nodes: [usize; NODES],
    /// Its place in the grid, by which neighbours are grouped.
    pub cell: [usize; 2],
    /// In the ring: the angles from the crown between which its first coordinate runs. The second runs outward.
    pub arc: Option<[f64; 2]>,
    pub is_at_surface: bool,
}

/// The origin is the pipe's centre, and y is upward.
pub struct Mesh {
    pub points: Vec<[f64; 2]>,
    /// Whether rollers hold each node along x, and along y.
    pub held: Vec<[bool; 2]>,
    pub elements: Vec<Element>,
    /// On the ring's inner face.
    pub crown: usize,
    pub invert: usize,
}

/// `count` points after `from`, the last at `to`, whose gaps grow with their distance from `from` plus `scale`.
fn graded(from: f64, to: f64, count: usize, scale: f64) -> impl Iterator<Item = f64> {
    let growth = log1p((to - from).abs() / scale);
    (1..=count).map(move |k| from + (to - from) * expm1(growth * k as f64 / count as f64) / expm1(growth))
}

/// The nodes along a line of elements with these ends.
fn with_inner_nodes(ends: &[f64]) -> Vec<f64> {
    let mut nodes = Vec::with_capacity(ORDER * ends.len());
    for pair in ends.windows(2) {
        nodes.extend((0..ORDER).map(|k| pair[0] + (pair[1] - pair[0]) * k as f64 / ORDER as f64));
    }
    nodes.extend(ends.last());
    nodes
}

/// Where elements end in each eighth of the circle, as angles from its end on an axis. A loose haunch leaves the pipe
/// bearing on its invert alone, and stress gathers at the haunch's upper tip too, so the elements are small there.
struct Eighths {
    /// From the invert; and from the crown, since both face the same columns of the grid.
    bottom: Vec<f64>,
    /// Down from the springline.
    side: Vec<f64>,
    /// Up from the springline.
    shoulder: Vec<f64>,
}

impl Eighths {
    fn new(refinement: usize) -> Self {
        Self {
            bottom: eighth(5 * refinement, 0.4),
            side: eighth(5 * refinement, 0.5),
            shoulder: eighth(4 * refinement, 100.0),
        }
    }

    /// The same round the half circle, from the crown.
    fn half_circle(&self) -> Vec<f64> {
        let mut angles = self.bottom.clone();
        angles.extend(self.shoulder.iter().rev().skip(1).map(|angle| 0.5 * PI - angle));
        angles.extend(self.side.iter().skip(1).map(|angle| 0.5 * PI + angle));
        angles.extend(self.bottom.iter().rev().skip(1).map(|angle| PI - angle));
        angles
    }
}

fn eighth(elements: usize, scale: f64) -> Vec<f64> {
    [0.0].into_iter().chain(graded(0.0, FRAC_PI_4, elements, scale)).collect()
}

/// How far from an axis the rays at these `angles` from it meet the square round the pipe.
fn on_square(radius: f64, angles: &[f64]) -> Vec<f64> {
    angles.iter().map(|angle| radius * libm::tan(*angle)).collect()
}

/// The lines between the rectangular elements, and which of them bound the zones.
struct Grid {
    xs: Vec<f64>,
    ys: Vec<f64>,
    pipe_column: usize,
    trench_column: usize,
    bed_row: usize,
    invert_row: usize,
    middle_row: usize,
    crown_row: usize,
    surround_row: usize,
}

impl Grid {
    fn new(dimensions: &Dimensions, eighths: &Eighths, refinement: usize) -> Self {
        let radius = dimensions.outer_radius();
        let thinnest = THINNEST * radius;
        // Distances from the pipe's centre.
        let trench = (0.5 * dimensions.trench_width).max(radius + thinnest);
        let bed = radius + dimensions.bedding_depth.max(thinnest);
        let surface = radius + dimensions.cover.max(2.0 * thinnest);
        let surround = (radius + dimensions.surround_cover.max(thinnest)).min(surface - thinnest);
        // The elements across a layer that touches the pipe's square, and across one beyond.
        let near = 2 * refinement;
        let far = 3 * refinement;

        let mut xs = on_square(radius, &eighths.bottom);
        let pipe_column = xs.len() - 1;
        xs.extend(graded(radius, trench, near, 0.2 * radius));
        let trench_column = xs.len() - 1;
        xs.extend(graded(trench, 2.0 * REACH * radius, far, 0.4 * trench));

        let mut depths = on_square(radius, &eighths.side);
        depths.extend(graded(radius, bed, near, 0.1 * radius));
        depths.extend(graded(bed, bed + 2.0 * REACH * radius, far, 0.4 * bed));
        let mut ys: Vec<f64> = depths.iter().rev().map(|depth| -depth).collect();
        let bed_row = far;
        let invert_row = far + near;
        let middle_row = ys.len() - 1;
        ys.extend(&on_square(radius, &eighths.shoulder)[1..]);
        let crown_row = ys.len() - 1;
        ys.extend(graded(radius, surround, near, 0.3 * radius));
        let surround_row = ys.len() - 1;
        ys.extend(graded(surround, surface, far, 0.5 * surround));
        Self { xs, ys, pipe_column, trench_column, bed_row, invert_row, middle_row, crown_row, surround_row }
    }

    /// Of a cell; `None` inside the pipe's square.
    fn zone(&self, column: usize, row: usize) -> Option<Zone> {
        if column >= self.trench_column || row < self.bed_row {
            Some(Zone::Native)
        } else if row < self.invert_row {
            Some(Zone::Bedding)
        } else if row >= self.surround_row {
            Some(Zone::Backfill)
        } else if column >= self.pipe_column || row >= self.crown_row {
            Some(Zone::Surround)
        } else {
            None
        }
    }

    /// The number of the node that is `i` from the axis and `j` from the bottom.
    fn node(&self, i: usize, j: usize) -> usize {
        let nodes_in_a_row = ORDER * (self.xs.len() - 1) + 1;
        j * nodes_in_a_row + i
    }

    /// The `i` and `j` of the nodes round the pipe's square, from the crown to the invert.
    fn round_the_square(&self) -> Vec<(usize, usize)> {
        let right = ORDER * self.pipe_column;
        let top = ORDER * self.crown_row;
        let bottom = ORDER * self.invert_row;
        let mut nodes: Vec<(usize, usize)> = (0..right).map(|i| (i, top)).collect();
        nodes.extend((bottom + 1..=top).rev().map(|j| (right, j)));
        nodes.extend((0..=right).rev().map(|i| (i, bottom)));
        nodes
    }
}

/// A line of nodes from the ring's inner face out to the square.
struct Ray {
    /// From the crown.
    angle: f64,
    /// The node of the grid at which it ends.
    end: usize,
    is_on_axis: bool,
    /// Where the circle touches the square, the wedge has no thickness.
    has_wedge: bool,
}

impl Mesh {
    /// `refinement` multiplies the number of elements in each direction.
    pub fn new(dimensions: &Dimensions, refinement: usize) -> Self {
        let eighths = Eighths::new(refinement);
        let grid = Grid::new(dimensions, &eighths, refinement);
        let mut mesh = Self { points: Vec::new(), held: Vec::new(), elements: Vec::new(), crown: 0, invert: 0 };
        mesh.add_grid(&grid);
        mesh.add_ring_and_wedges(dimensions, &grid, &eighths.half_circle(), refinement);
        mesh
    }

    fn add_grid(&mut self, grid: &Grid) {
        let node_xs = with_inner_nodes(&grid.xs);
        for (j, y) in with_inner_nodes(&grid.ys).iter().enumerate() {
            self.points.extend(node_xs.iter().map(|x| [*x, *y]));
            self.held.extend((0..node_xs.len()).map(|i| [i == 0 || i + 1 == node_xs.len(), j == 0]));
        }
        let rows = grid.ys.len() - 1;
        for row in 0..rows {
            for column in 0..grid.xs.len() - 1 {
                let Some(zone) = grid.zone(column, row) else { continue };
                let nodes = std::array::from_fn(|k| grid.node(ORDER * column + k % SIDE, ORDER * row + k / SIDE));
                self.elements.push(Element {
                    zone,
                    nodes,
                    cell: [column, row],
                    arc: None,
                    is_at_surface: row + 1 == rows,
                });
            }
        }
    }

    /// The elements end at these `angles`. There are `layers` of them through the wall, and as many through a wedge.
    fn add_ring_and_wedges(&mut self, dimensions: &Dimensions, grid: &Grid, angles: &[f64], layers: usize) {
        let facing = grid.round_the_square();
        let springline = facing.iter().position(|(_, j)| *j == ORDER * grid.middle_row).unwrap_or(0);
        let node_angles = with_inner_nodes(angles);
        let mut rays = Vec::with_capacity(node_angles.len());
        for (index, (&angle, &(i, j))) in node_angles.iter().zip(&facing).enumerate() {
            let is_on_axis = index == 0 || index + 1 == node_angles.len();
            let ray = Ray { angle, end: grid.node(i, j), is_on_axis, has_wedge: !is_on_axis && index != springline };
            rays.push(self.add_ray(dimensions, &ray, ORDER * layers));
        }
        self.crown = rays[0][0];
        self.invert = rays[rays.len() - 1][0];
        for sector in 0..angles.len() - 1 {
            let wedge = if ORDER * sector < springline { Zone::Surround } else { Zone::Haunch };
            let (i, j) = facing[ORDER * sector + 1];
            for layer in 0..2 * layers {
                let is_ring = layer < layers;
                self.elements.push(Element {
                    zone: if is_ring { Zone::Pipe } else { wedge },
                    nodes: std::array::from_fn(|k| rays[ORDER * sector + k % SIDE][ORDER * layer + k / SIDE]),
                    cell: [i / ORDER, j / ORDER],
                    arc: is_ring.then(|| [angles[sector], angles[sector + 1]]),
                    is_at_surface: false,
                });
            }
        }
    }

    /// The ray's nodes outward: `steps` through the wall, and as many on to the square.
    fn add_ray(&mut self, dimensions: &Dimensions, ray: &Ray, steps: usize) -> Vec<usize> {
        let at_radius = |radius: f64| [radius * sin(ray.angle), radius * cos(ray.angle)];
        let inner = at_radius(0.5 * dimensions.inner_diameter);
        let outer = at_radius(dimensions.outer_radius());
        let stretches = [(inner, outer), (outer, self.points[ray.end])];
        let own_nodes = if ray.has_wedge { 2 * steps } else { steps };
        let mut nodes = vec![ray.end; 2 * steps + 1];
        for (step, node) in nodes[..own_nodes].iter_mut().enumerate() {
            let (from, to) = stretches[step / steps];
            let share = (step % steps) as f64 / steps as f64;
            *node = self.points.len();
            self.points.push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
            self.held.push([ray.is_on_axis, false]);
        }
        nodes
    }
}
