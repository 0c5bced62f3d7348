//! The mesh of half a section: a grid of rectangles round the square that holds the pipe, and inside that square the
//! ring and two curved wedges of soil. Every zone's edge is a mesh line. The counts are fixed and the nodes are smooth
//! functions of the dimensions, so results are too.

use std::f64::consts::{FRAC_PI_4, PI};

use super::element::{NODES, ORDER};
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
    let inner = |pair: &[f64]| {
        let from = pair[0];
        let to = pair[1];
        (0..ORDER).map(move |k| from + (to - from) * k as f64 / ORDER as f64)
    };
    ends.windows(2).flat_map(inner).chain(ends.last().copied()).collect()
}

impl Mesh {
    /// `refinement` multiplies the number of elements in each direction.
    pub fn new(dimensions: &Dimensions, refinement: usize) -> Self {
        let radius = dimensions.outer_radius();
        let n = refinement;
        let thinnest = THINNEST * radius;
        // Each eighth of the circle, from its end on an axis. A loose haunch leaves the pipe bearing on its invert
        // alone, and stress gathers at the haunch's upper tip too, so the elements are small there.
        let eighth = |count: usize, scale: f64| -> Vec<f64> {
            [0.0].into_iter().chain(graded(0.0, FRAC_PI_4, count * n, scale)).collect()
        };
        let bottom = eighth(5, 0.4);
        let side = eighth(5, 0.5);
        let shoulder = eighth(4, 100.0);
        let on_square = |angles: &[f64]| angles.iter().map(|angle| radius * libm::tan(*angle)).collect::<Vec<_>>();

        let trench = (0.5 * dimensions.trench_width).max(radius + thinnest);
        let bed = radius + dimensions.bedding_depth.max(thinnest);
        let surface = radius + dimensions.cover.max(2.0 * thinnest);
        let surround = (radius + dimensions.surround_cover.max(thinnest)).min(surface - thinnest);
        let mut xs = on_square(&bottom);
        xs.extend(graded(radius, trench, 2 * n, 0.2 * radius));
        let trench_column = xs.len() - 1;
        xs.extend(graded(trench, 2.0 * REACH * radius, 3 * n, 0.4 * trench));
        let under_the_bed = graded(bed, bed + 2.0 * REACH * radius, 3 * n, 0.4 * bed).collect::<Vec<_>>();
        let bed_row = under_the_bed.len();
        let below = graded(radius, bed, 2 * n, 0.1 * radius).chain(under_the_bed);
        let mut ys: Vec<f64> = on_square(&side).into_iter().chain(below).map(|depth| -depth).collect();
        ys.reverse();
        let middle_row = ys.len() - 1;
        ys.extend(&on_square(&shoulder)[1..]);
        let invert_row = middle_row + 1 - side.len();
        let crown_row = ys.len() - 1;
        ys.extend(graded(radius, surround, 2 * n, 0.3 * radius));
        let surround_row = ys.len() - 1;
        ys.extend(graded(surround, surface, 3 * n, 0.5 * surround));

        let node_xs = with_inner_nodes(&xs);
        let node_ys = with_inner_nodes(&ys);
        let pipe_column = bottom.len() - 1;
        let grid = |i: usize, j: usize| j * node_xs.len() + i;
        let mut mesh = Self { points: Vec::new(), held: Vec::new(), elements: Vec::new(), crown: 0, invert: 0 };
        for (j, y) in node_ys.iter().enumerate() {
            mesh.points.extend(node_xs.iter().map(|x| [*x, *y]));
            mesh.held.extend((0..node_xs.len()).map(|i| [i == 0 || i + 1 == node_xs.len(), j == 0]));
        }
        for (column, row) in (0..ys.len() - 1).flat_map(|row| (0..xs.len() - 1).map(move |column| (column, row))) {
            let zone = match () {
                () if column >= trench_column || row < bed_row => Zone::Native,
                () if row < invert_row => Zone::Bedding,
                () if row >= surround_row => Zone::Backfill,
                () if column >= pipe_column || row >= crown_row => Zone::Surround,
                () => continue,
            };
            let nodes = std::array::from_fn(|k| grid(ORDER * column + k % (ORDER + 1), ORDER * row + k / (ORDER + 1)));
            mesh.elements.push(Element {
                zone,
                nodes,
                cell: [column, row],
                arc: None,
                is_at_surface: row + 2 == ys.len(),
            });
        }

        // Round the half circle from the crown: the elements' ends, and the grid node that faces each node.
        let mut angles = bottom.clone();
        angles.extend(shoulder.iter().rev().skip(1).map(|angle| 0.5 * PI - angle));
        angles.extend(side.iter().skip(1).map(|angle| 0.5 * PI + angle));
        angles.extend(bottom.iter().rev().skip(1).map(|angle| PI - angle));
        let [right, top, low] = [pipe_column, crown_row, invert_row].map(|line| ORDER * line);
        let facing = (0..right).map(|i| (i, top)).chain((low + 1..=top).rev().map(|j| (right, j)));
        let facing: Vec<(usize, usize)> = facing.chain((0..=right).rev().map(|i| (i, low))).collect();
        let facing_nodes: Vec<usize> = facing.iter().map(|(i, j)| grid(*i, *j)).collect();
        let springline = facing.iter().position(|(_, j)| *j == ORDER * middle_row).unwrap_or(0);
        let rays = mesh.add_rays(dimensions, ORDER * n, &with_inner_nodes(&angles), &facing_nodes, springline);
        (mesh.crown, mesh.invert) = (rays[0][0], rays[rays.len() - 1][0]);
        for (sector, layer) in (0..angles.len() - 1).flat_map(|sector| (0..2 * n).map(move |layer| (sector, layer))) {
            let wedge = if ORDER * sector < springline { Zone::Surround } else { Zone::Haunch };
            let (i, j) = facing[ORDER * sector + 1];
            mesh.elements.push(Element {
                zone: if layer < n { Zone::Pipe } else { wedge },
                nodes: std::array::from_fn(|k| rays[ORDER * sector + k % (ORDER + 1)][ORDER * layer + k / (ORDER + 1)]),
                cell: [i / ORDER, j / ORDER],
                arc: (layer < n).then(|| [angles[sector], angles[sector + 1]]),
                is_at_surface: false,
            });
        }
        mesh
    }

    /// For each angle, the nodes outward: `steps` through the wall, and as many on to the square.
    fn add_rays(
        &mut self,
        dimensions: &Dimensions,
        steps: usize,
        angles: &[f64],
        facing: &[usize],
        springline: usize,
    ) -> Vec<Vec<usize>> {
        let ray = |(index, (angle, end)): (usize, (&f64, &usize))| {
            let is_on_axis = index == 0 || index + 1 == angles.len();
            let at_radius = |radius: f64| [radius * sin(*angle), radius * cos(*angle)];
            let inner = at_radius(0.5 * dimensions.inner_diameter);
            let outer = at_radius(dimensions.outer_radius());
            let stretches = [(inner, outer), (outer, self.points[*end])];
            // Where the circle touches the square, the wedge has no thickness.
            let own = if is_on_axis || index == springline { steps } else { 2 * steps };
            let node = |step: usize| {
                let Some((from, to)) = stretches.get(step / steps).filter(|_| step < own) else { return *end };
                let share = (step % steps) as f64 / steps as f64;
                self.points.push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
                self.held.push([is_on_axis, false]);
                self.points.len() - 1
            };
            (0..=2 * steps).map(node).collect()
        };
        angles.iter().zip(facing).enumerate().map(ray).collect()
    }
}
