//! The first components of the mixture, over the centres and the pockets that were found.

use super::regions::{Centre, Regions, Source};
use crate::methods::rare::mixture::{Block, Component, Family, Gaussian, Product, Shape, normalised};
use crate::numeric::math::exp;
use crate::numeric::sparse::Sparse;
use crate::numeric::{normal, sorting};

/// Up to this many centres from one source each get a normal law of their own, which can learn its region's shape.
const MOST_SEPARATE: usize = 24;
/// The same in many dimensions, where each would learn little but noise.
const MOST_SEPARATE_IF_LARGE: usize = 6;
const LARGE_DIMENSION: usize = 12;
/// The density of a pattern is costly, so only the likeliest are kept.
const MOST_PATTERNS: usize = 4;
/// The weight of the pattern that goes with a family, as a share of the family's.
const FAMILY_PATTERN_SHARE: f64 = 0.3;
/// A component with less than this share of the centres' probability is left to the defensive samples.
const NEGLIGIBLE: f64 = 1e-5;

pub fn in_pockets(regions: &Regions) -> Vec<Component> {
    let mut components = Vec::new();
    for pocket in &regions.pockets {
        // By the root of its probability, which is only rough.
        let weight = exp(0.5 * (pocket.ln_probability - regions.ln_known)).max(NEGLIGIBLE);
        let law = Gaussian::pinned(pocket.mean.clone(), pocket.axes.clone());
        components.push(Component { weight, shape: Shape::Gaussian(law) });
    }
    components
}

pub fn around_centres(regions: &Regions, blocks: &[Block]) -> Vec<Component> {
    let Some(nearest) = regions.nearest() else { return Vec::new() };
    let dimension = regions.margin.dimension();
    let most_separate = if dimension > LARGE_DIMENSION { MOST_SEPARATE_IF_LARGE } else { MOST_SEPARATE };
    // Weights are probabilities relative to that of the nearest centre.
    let ln_nearest = normal::ln_cdf(-nearest.distance);
    let weight_of = |centre: &Centre| exp(normal::ln_cdf(-centre.distance) - ln_nearest);

    let mut patterns = Vec::new();
    for (point, ln_all) in &regions.patterns {
        patterns.push((point.clone(), exp(ln_all - ln_nearest)));
    }
    let mut components = Vec::new();
    for source in [Source::Slope, Source::Axis, Source::Switch] {
        let mut centres: Vec<&Centre> = regions.centres.iter().filter(|centre| centre.source == source).collect();
        centres.retain(|centre| weight_of(centre) * regions.centres.len() as f64 > NEGLIGIBLE);
        sorting::sort_by_number(&mut centres, |centre| centre.distance);
        if centres.len() <= most_separate {
            for centre in centres {
                components.push(Component::unit(centre.point.dense(dimension), weight_of(centre)));
            }
            continue;
        }
        let points: Vec<&Sparse> = centres.iter().map(|centre| &centre.point).collect();
        let weight: f64 = centres.iter().map(|centre| weight_of(centre)).sum();
        components.push(Component { weight, shape: Shape::Family(Family::of(&points, dimension)) });
        // Where two vectors each give their worst element, the sides hold only some of the pairs.
        patterns.push((points[0].dense(dimension), FAMILY_PATTERN_SHARE * weight));
    }
    components.extend(around_patterns(patterns, blocks));
    evened_out(&components)
}

/// Each of the `patterns` is a point that stands for every exchange of inputs within the blocks, with its weight.
fn around_patterns(mut patterns: Vec<(Vec<f64>, f64)>, blocks: &[Block]) -> Vec<Component> {
    if blocks.is_empty() {
        return Vec::new();
    }
    sorting::sort_by(&mut patterns, |a, b| b.1.total_cmp(&a.1));
    patterns.truncate(MOST_PATTERNS);
    let mut components = Vec::new();
    for (point, weight) in patterns {
        components.push(Component { weight, shape: Shape::Product(Product::around(&point, blocks)) });
    }
    components
}

/// A distance is a poor measure of a region, so the first samples are spread more evenly than the weights say.
fn evened_out(components: &[Component]) -> Vec<Component> {
    let mut components = normalised(components, 1.0);
    components.retain(|component| component.weight > NEGLIGIBLE);
    for component in &mut components {
        component.weight = component.weight.sqrt();
    }
    components
}
