//! The cross-entropy update of a mixture.

use rayon::prelude::*;

use super::proposal::Density;
use super::{Block, Component, FEWEST_TOGETHER, Shape, normalised};
use crate::methods::rare::cloud::Cloud;
use crate::numeric::parallel;

/// A point does not move a component that has less than this share in it.
const SLIGHT_SHARE: f64 = 1e-4;
/// The old weights count for so many points, and for some more with each component.
const INERTIA: f64 = 10.0;
const INERTIA_A_COMPONENT: f64 = 4.0;
/// A component is dropped under this weight.
const LEAST_WEIGHT: f64 = 1e-6;
/// The same for a product, whose density is costly and whose region others may serve.
const LEAST_PRODUCT_WEIGHT: f64 = 3e-3;

/// One step of expectation-maximisation on weighted points of the event, whose weights sum to their worth in
/// independent points. Components that nothing supports any longer are dropped.
pub fn update(components: &mut Vec<Component>, cloud: &Cloud, weights: &[f64], blocks: &[Block]) {
    let density = Density::new(normalised(components, 1.0));
    let shares = shares_in(&density, cloud);
    let inertia = INERTIA + INERTIA_A_COMPONENT * components.len() as f64;
    let refitted = parallel::map(components.len(), |index| {
        let points = own_points(index, cloud, weights, &shares);
        let sum: f64 = points.iter().map(|(_, weight)| weight).sum();
        let squares: f64 = points.iter().map(|(_, weight)| weight * weight).sum();
        let mut component = density.components[index].clone();
        component.refit(&points, sum * sum / squares, blocks);
        component.weight = sum + inertia * component.weight;
        component
    });
    *components = normalised(&refitted, 1.0);
    components.retain(is_supported);
}

/// For each point, each component's share of the density there.
fn shares_in(density: &Density, cloud: &Cloud) -> Vec<Vec<f64>> {
    let points = cloud.coordinates.par_chunks(cloud.dimension).with_min_len(FEWEST_TOGETHER);
    let shares = points.map_init(Vec::new, |scratch, u| {
        let mut shares = Vec::new();
        density.split(u, &mut shares, scratch);
        shares
    });
    shares.collect()
}

/// The points in which the component at `index` has a share, each with that share of its weight.
fn own_points<'c>(index: usize, cloud: &'c Cloud, weights: &[f64], shares: &[Vec<f64>]) -> Vec<(&'c [f64], f64)> {
    let mut points = Vec::new();
    for ((point, weight), shares) in cloud.points().zip(weights).zip(shares) {
        if shares[index] > SLIGHT_SHARE {
            points.push((point, weight * shares[index]));
        }
    }
    points
}

fn is_supported(component: &Component) -> bool {
    let least = if matches!(component.shape, Shape::Product(_)) { LEAST_PRODUCT_WEIGHT } else { LEAST_WEIGHT };
    component.weight > least
}
