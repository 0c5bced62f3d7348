//! A mixture of laws to sample from, and its cross-entropy update.

mod family;
mod gaussian;
mod product;
mod shrink;

use rayon::prelude::*;

pub use self::family::Family;
pub use self::gaussian::Gaussian;
pub use self::product::Product;
use super::margin::Cloud;
use crate::numeric::kernels;
use crate::numeric::linear::dot;
use crate::numeric::math::{exp, ln};
use crate::numeric::random::{Stream, to_uniform};
use crate::numeric::simd::vectorised;

/// Shares of the samples: the fitted components, their widened twins, and one wide law about the origin. The last
/// two bound the weights wherever the fit is too narrow or has missed a region.
const SHARES: [f64; 3] = [0.68, 0.26, 0.06];

/// The positions of inputs that play the same part in the margin, and so can be fitted as one.
pub type Block = Vec<usize>;

/// Points of the event with their weights.
pub type Weighted<'p> = [(&'p [f64], f64)];

#[derive(Clone)]
pub enum Shape {
    Gaussian(Gaussian),
    Family(Family),
    Product(Product),
}

#[derive(Clone)]
pub struct Component {
    pub weight: f64,
    pub shape: Shape,
}

/// Uniform numbers for one sample's choices, from one draw, so that samples can be made on any thread.
/// It is Steele, Lea and Flood's SplitMix (2014).
pub struct Picks(u64);

impl Picks {
    fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        to_uniform(mixed ^ mixed >> 31)
    }

    /// A position among rising `sums` of probabilities.
    fn among(&mut self, sums: &[f64]) -> usize {
        let pick = self.uniform();
        sums.partition_point(|sum| *sum < pick).min(sums.len() - 1)
    }
}

fn running_sums(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = Vec::new();
    let mut sum = 0.0;
    for weight in weights {
        sum += weight;
        sums.push(sum);
    }
    sums
}

/// Turns logarithms into the shares of their sum, and gives the logarithm of that sum.
#[inline(always)]
fn to_shares(logarithms: &mut [f64]) -> f64 {
    let largest = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    for value in logarithms.iter_mut() {
        *value = kernels::exp(*value - largest);
    }
    let sum: f64 = logarithms.iter().sum();
    for value in logarithms.iter_mut() {
        *value /= sum;
    }
    largest + kernels::ln(sum)
}

/// A failure region's tail is heavier than a normal one's, so a narrow axis is kept a little wide.
fn cautious_std(variance: f64) -> f64 {
    variance.sqrt().max(0.003) * if variance < 0.6 { 1.2 } else { 1.03 }
}

/// The spread of a twin along an axis that its original has fitted.
fn widened_std(std: f64) -> f64 {
    1.25 * std.max(0.8)
}

impl Component {
    pub fn unit(mean: Vec<f64>, weight: f64) -> Self {
        Self { weight, shape: Shape::Gaussian(Gaussian::round(mean, 1.0)) }
    }

    /// The mean squared distance of its centres from the origin.
    pub fn reach(&self) -> f64 {
        match &self.shape {
            Shape::Gaussian(law) => law.reach(),
            Shape::Family(law) => law.reach(),
            Shape::Product(law) => law.reach(),
        }
    }

    /// The separate regions that it stands for.
    pub fn regions(&self) -> usize {
        if let Shape::Family(family) = &self.shape { family.len() } else { 1 }
    }

    /// Of its density at one point, in elementary operations.
    pub fn cost(&self, dimension: usize) -> usize {
        match &self.shape {
            Shape::Gaussian(_) => dimension,
            Shape::Family(law) => dimension + law.cost(),
            Shape::Product(_) => 20 * dimension,
        }
    }

    fn widened(&self) -> Self {
        let shape = match &self.shape {
            Shape::Gaussian(law) => Shape::Gaussian(law.widened()),
            Shape::Family(law) => Shape::Family(law.widened()),
            Shape::Product(law) => Shape::Product(law.widened()),
        };
        Self { weight: self.weight.sqrt(), shape }
    }

    fn transform(&self, z: &mut [f64], picks: &mut Picks) {
        match &self.shape {
            Shape::Gaussian(law) => law.transform(z),
            Shape::Family(law) => law.transform(z, picks),
            Shape::Product(law) => law.transform(z, picks),
        }
    }

    /// The logarithm of its density over the standard one, at a point whose squared length is `square`.
    #[inline(always)]
    fn ln_ratio(&self, u: &[f64], square: f64, scratch: &mut Vec<f64>) -> f64 {
        match &self.shape {
            Shape::Gaussian(law) => law.ln_ratio(u, square, scratch),
            Shape::Family(law) => law.ln_ratio(u, scratch),
            Shape::Product(law) => law.ln_ratio(u),
        }
    }

    /// Moves towards weighted points worth `evidence` independent ones, as far as they are more than noise.
    pub fn refit(&mut self, points: &Weighted, evidence: f64, blocks: &[Block]) {
        let total: f64 = points.iter().map(|(_, weight)| weight).sum();
        if !(evidence >= 2.0 && total > 0.0) {
            return;
        }
        let points: Vec<(&[f64], f64)> = points.iter().map(|(point, weight)| (*point, weight / total)).collect();
        match &mut self.shape {
            Shape::Gaussian(law) => law.refit(&points, evidence, blocks),
            Shape::Family(law) => law.refit(&points, evidence, blocks),
            Shape::Product(law) => law.refit(&points, evidence),
        }
    }
}

/// `components`, with weights that sum to `total`.
pub fn normalised(components: &[Component], total: f64) -> Vec<Component> {
    let sum: f64 = components.iter().map(|component| component.weight).sum();
    components
        .iter()
        .map(|component| Component { weight: component.weight * total / sum, ..component.clone() })
        .collect()
}

/// Components whose weights sum to 1.
struct Density {
    components: Vec<Component>,
    ln_weights: Vec<f64>,
}

impl Density {
    fn new(components: Vec<Component>) -> Self {
        Self { ln_weights: components.iter().map(|component| ln(component.weight)).collect(), components }
    }

    /// Sets each component's share of the density at `u`, and gives the logarithm of the density over the standard one.
    fn split(&self, u: &[f64], shares: &mut Vec<f64>, scratch: &mut Vec<f64>) -> f64 {
        shares.clone_from(&self.ln_weights);
        vectorised(
            #[inline(always)]
            || {
                let square = dot(u, u);
                for (share, component) in shares.iter_mut().zip(&self.components) {
                    *share += component.ln_ratio(u, square, scratch);
                }
                to_shares(shares)
            },
        )
    }
}

/// Points that one thread takes at least.
const FEWEST_TOGETHER: usize = 32;

/// The law that is sampled: the fitted components with their defences.
pub struct Proposal {
    density: Density,
    sums: Vec<f64>,
}

impl Proposal {
    pub fn around(fitted: &[Component], dimension: usize) -> Self {
        let fitted = normalised(fitted, 1.0);
        let twins: Vec<Component> = fitted.iter().map(Component::widened).collect();
        let reach: f64 = fitted.iter().map(|component| component.weight * component.reach()).sum();
        let wide = Gaussian::round(vec![0.0; dimension], (1.0 + reach / dimension as f64).sqrt());
        let mut components = normalised(&fitted, SHARES[0]);
        components.extend(normalised(&twins, SHARES[1]));
        components.push(Component { weight: SHARES[2], shape: Shape::Gaussian(wide) });
        let sums = running_sums(components.iter().map(|component| component.weight));
        Self { density: Density::new(components), sums }
    }

    /// Turns standard normal points into samples of this law.
    pub fn transform(&self, cloud: &mut Cloud, stream: &mut Stream) {
        let keys: Vec<u64> = (0..cloud.len()).map(|_| stream.bits()).collect();
        let points = cloud.coordinates.par_chunks_mut(cloud.dimension).zip(keys);
        points.with_min_len(FEWEST_TOGETHER + 4096 / cloud.dimension).for_each(|(point, key)| {
            let mut picks = Picks(key);
            self.density.components[picks.among(&self.sums)].transform(point, &mut picks);
        });
    }

    /// The standard normal density over this one, at each point.
    pub fn weights(&self, cloud: &Cloud) -> Vec<f64> {
        let points = cloud.coordinates.par_chunks(cloud.dimension).with_min_len(FEWEST_TOGETHER);
        let weight = |(shares, scratch): &mut (Vec<f64>, Vec<f64>), u| exp(-self.density.split(u, shares, scratch));
        points.map_init(Default::default, weight).collect()
    }
}

/// One step of expectation-maximisation on weighted points of the event, whose weights sum to their worth in
/// independent points. Components that nothing supports any longer are dropped.
pub fn update(components: &mut Vec<Component>, cloud: &Cloud, weights: &[f64], blocks: &[Block]) {
    /// A point does not move a component that has less than this share in it.
    const SLIGHT_SHARE: f64 = 1e-4;
    /// Dropped under this weight; or under the second, if its density is costly and others may serve its region.
    const LEAST_WEIGHTS: [f64; 2] = [1e-6, 3e-3];
    let density = Density::new(normalised(components, 1.0));
    let shares_at = |scratch: &mut Vec<f64>, u: &[f64]| {
        let mut shares = Vec::new();
        density.split(u, &mut shares, scratch);
        shares
    };
    let points = cloud.coordinates.par_chunks(cloud.dimension).with_min_len(FEWEST_TOGETHER);
    let shares: Vec<Vec<f64>> = points.map_init(Vec::new, shares_at).collect();
    // The old weights count for so many points.
    let inertia = 10.0 + 4.0 * components.len() as f64;
    components.par_iter_mut().enumerate().for_each(|(index, component)| {
        let own = cloud.points().zip(weights).zip(&shares).filter(|(_, shares)| shares[index] > SLIGHT_SHARE);
        let points: Vec<(&[f64], f64)> = own.map(|((point, weight), shares)| (point, weight * shares[index])).collect();
        let sum: f64 = points.iter().map(|(_, weight)| weight).sum();
        let squares: f64 = points.iter().map(|(_, weight)| weight * weight).sum();
        component.refit(&points, sum * sum / squares, blocks);
        component.weight = sum + inertia * density.components[index].weight;
    });
    *components = normalised(components, 1.0);
    components.retain(|component| {
        component.weight > LEAST_WEIGHTS[usize::from(matches!(component.shape, Shape::Product(_)))]
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::normal;
    use crate::numeric::sparse::Sparse;

    /// The weights undo the sampling only if each shape's density is that of its own transform.
    #[test]
    fn every_shape_gives_the_probability_of_a_half_space() {
        const DIMENSION: usize = 6;
        let spike = |axis: usize| Sparse::from_entries([(0, -0.5), (axis, 2.5)].into_iter());
        let centres: Vec<Sparse> = (1..DIMENSION).map(spike).collect();
        let blocks = vec![(1..DIMENSION).collect::<Block>()];
        let shapes = [
            Shape::Gaussian(Gaussian::round(centres[0].dense(DIMENSION), 0.9)),
            Shape::Family(Family::of(&centres.iter().collect::<Vec<_>>(), DIMENSION)),
            Shape::Product(Product::around(&centres[0].dense(DIMENSION), &blocks)),
        ];
        for shape in shapes {
            let proposal = Proposal::around(&[Component { weight: 1.0, shape }], DIMENSION);
            let mut cloud = Cloud { dimension: DIMENSION, coordinates: vec![0.0; 200_000 * DIMENSION] };
            Stream::new(1, "normals").fill_normal(&mut cloud.coordinates);
            proposal.transform(&mut cloud, &mut Stream::new(1, "picks"));
            let weights = proposal.weights(&cloud);
            let inside: f64 = cloud.points().zip(weights).filter(|(u, _)| u[1] > 2.5).map(|(_, weight)| weight).sum();
            crate::numeric::math::assert_close(inside / cloud.len() as f64, normal::cdf(-2.5), 0.03);
        }
    }
}
