//! Components over a cloud of points of the event.

use crate::methods::rare::cloud::Cloud;
use crate::methods::rare::mixture::{Block, Component, LEAST_EVIDENCE, Product, Shape, Weighted};
use crate::numeric::linear::{add_to, distance};

/// Up to this dimension the clusters alone describe a cloud, and there may be many of them.
const FEW_DIMENSIONS: usize = 3;
/// Above this dimension the mean of a chain's states is mostly noise, and is fitted from the origin.
const MOST_PLAIN_DIMENSIONS: usize = 12;
/// Such a fit needs the worth of so many independent points, or it would stay at the origin.
const EVIDENCE_FROM_ORIGIN: f64 = 4.0;
const LLOYD_STEPS: usize = 6;

/// Points, each with a weight of 1.
type Group<'c> = Vec<(&'c [f64], f64)>;

/// A component on each cluster; and others on the cloud as a whole, to compete with its parts.
pub fn components(cloud: &Cloud, blocks: &[Block]) -> Vec<Component> {
    let dimension = cloud.dimension;
    let origin = vec![0.0; dimension];
    let groups = groups(cloud);
    let mut components = Vec::new();
    for group in &groups {
        let evidence = evidence_in(group, dimension);
        let starts_at_origin = dimension > MOST_PLAIN_DIMENSIONS && evidence >= EVIDENCE_FROM_ORIGIN;
        let start = if starts_at_origin { origin.clone() } else { centre_of(group) };
        let mut component = Component::unit(start, (group.len() as f64).sqrt());
        component.refit(group, evidence, blocks);
        components.push(component);
    }

    let weight: f64 = components.iter().map(|component| component.weight).sum();
    let all = groups.concat();
    let evidence = evidence_in(&all, dimension);
    if groups.len() > 1 && dimension > FEW_DIMENSIONS {
        let mut component = Component::unit(origin, weight);
        component.refit(&all, evidence, blocks);
        components.push(component);
    }
    if !blocks.is_empty() && evidence >= LEAST_EVIDENCE {
        let mut component = Component { weight, shape: Shape::Product(Product::undecided(dimension, blocks)) };
        component.refit(&all, evidence, blocks);
        components.push(component);
    }
    components
}

/// The independent points that the states of chains are worth, which is far fewer.
fn evidence_in(states: &Weighted, dimension: usize) -> f64 {
    const STATES_A_POINT: f64 = 4.0;
    const STATES_A_POINT_IF_LARGE: f64 = 12.0;
    let states_a_point = if dimension > MOST_PLAIN_DIMENSIONS { STATES_A_POINT_IF_LARGE } else { STATES_A_POINT };
    states.len() as f64 / states_a_point
}

/// The clusters, by Lloyd's method.
fn groups(cloud: &Cloud) -> Vec<Group<'_>> {
    let mut centres = far_apart(cloud);
    let steps = if centres.len() > 1 { LLOYD_STEPS } else { 1 };
    let mut groups: Vec<Group> = Vec::new();
    for _ in 0..steps {
        groups = vec![Vec::new(); centres.len()];
        for u in cloud.points() {
            let (position, _) = nearest(&centres, u);
            groups[position].push((u, 1.0));
        }
        groups.retain(|group| !group.is_empty());
        centres = groups.iter().map(centre_of).collect();
    }
    groups
}

/// Points to start the clusters from, each the farthest from those before it.
fn far_apart(cloud: &Cloud) -> Vec<Vec<f64>> {
    let dimension = cloud.dimension;
    // Two points of one normal cloud lie about sqrt(2 d) apart.
    let apart = 0.3 + (2.0 * dimension as f64).sqrt();
    let most = most_clusters(cloud);
    let mut centres: Vec<Vec<f64>> = Vec::new();
    while centres.len() < most {
        let gaps = cloud.points().map(|u| (nearest(&centres, u).1, u));
        let farthest = gaps.max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, point)) = farthest.filter(|(gap, _)| *gap > apart) else { break };
        centres.push(point.to_vec());
    }
    centres
}

fn most_clusters(cloud: &Cloud) -> usize {
    const IN_FEW_DIMENSIONS: usize = 16;
    const IN_MORE: usize = 12;
    /// A cluster needs so many points for each coordinate that is fitted.
    const POINTS_A_DIMENSION: usize = 4;
    if cloud.dimension <= FEW_DIMENSIONS {
        return IN_FEW_DIMENSIONS;
    }
    (cloud.len() / (POINTS_A_DIMENSION * cloud.dimension)).clamp(1, IN_MORE)
}

/// The position of the centre nearest to `u`, and its distance.
fn nearest(centres: &[Vec<f64>], u: &[f64]) -> (usize, f64) {
    let gaps = centres.iter().map(|centre| distance(centre, u)).enumerate();
    gaps.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::INFINITY))
}

fn centre_of(group: &Group) -> Vec<f64> {
    let mut centre = vec![0.0; group[0].0.len()];
    for (u, _) in group {
        add_to(&mut centre, 1.0 / group.len() as f64, u);
    }
    centre
}
