//! Components over a cloud of points of the event.

use crate::methods::rare::margin::Cloud;
use crate::methods::rare::mixture::{Block, Component, Product, Shape};
use crate::numeric::linear::{add_to, distance};

/// Above this dimension the mean of a chain's states is mostly noise, and is fitted from the origin.
const MOST_PLAIN_DIMENSIONS: usize = 12;
const LLOYD_STEPS: usize = 6;

type Group<'c> = Vec<(&'c [f64], f64)>;

/// The position of the centre nearest to `u`, and its distance.
fn nearest(centres: &[Vec<f64>], u: &[f64]) -> (usize, f64) {
    let gaps = centres.iter().map(|centre| distance(centre, u)).enumerate();
    gaps.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::INFINITY))
}

fn far_apart(cloud: &Cloud) -> Vec<Vec<f64>> {
    let dimension = cloud.dimension;
    let most = if dimension <= 3 { 16 } else { (cloud.len() / (4 * dimension)).clamp(1, 12) };
    // Two points of one normal cloud lie about sqrt(2 d) apart.
    let apart = 0.3 + (2.0 * dimension as f64).sqrt();
    let mut centres: Vec<Vec<f64>> = Vec::new();
    while centres.len() < most {
        let farthest = cloud.points().map(|u| (nearest(&centres, u).1, u)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, point)) = farthest.filter(|(gap, _)| *gap > apart) else { break };
        centres.push(point.to_vec());
    }
    centres
}

fn centre_of(group: &Group) -> Vec<f64> {
    let mut centre = vec![0.0; group[0].0.len()];
    for (u, _) in group {
        add_to(&mut centre, 1.0 / group.len() as f64, u);
    }
    centre
}

/// By Lloyd's method.
fn groups(cloud: &Cloud) -> Vec<Group<'_>> {
    let mut centres = far_apart(cloud);
    let mut groups: Vec<Group> = Vec::new();
    for _ in 0..if centres.len() > 1 { LLOYD_STEPS } else { 1 } {
        groups = vec![Vec::new(); centres.len()];
        for u in cloud.points() {
            groups[nearest(&centres, u).0].push((u, 1.0));
        }
        groups.retain(|group| !group.is_empty());
        centres = groups.iter().map(centre_of).collect();
    }
    groups
}

/// A component on each cluster; and others on the cloud as a whole, to compete with its parts.
pub fn components(cloud: &Cloud, blocks: &[Block]) -> Vec<Component> {
    let dimension = cloud.dimension;
    let is_large = dimension > MOST_PLAIN_DIMENSIONS;
    // The states of a chain are worth far fewer independent points.
    let evidence = |group: &Group| group.len() as f64 / if is_large { 12.0 } else { 4.0 };
    let fitted = |mut component: Component, group: &Group| {
        component.refit(group, evidence(group), blocks);
        component
    };
    let origin = vec![0.0; dimension];
    let groups = groups(cloud);
    let mut components = Vec::new();
    for group in &groups {
        let start = if is_large && evidence(group) >= 4.0 { origin.clone() } else { centre_of(group) };
        components.push(fitted(Component::unit(start, (group.len() as f64).sqrt()), group));
    }
    let weight: f64 = components.iter().map(|component| component.weight).sum();
    let all = groups.concat();
    if groups.len() > 1 && dimension > 3 {
        components.push(fitted(Component::unit(origin, weight), &all));
    }
    if !blocks.is_empty() && evidence(&all) >= 2.0 {
        let shape = Shape::Product(Product::undecided(dimension, blocks));
        components.push(fitted(Component { weight, shape }, &all));
    }
    components
}
