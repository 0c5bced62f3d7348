//! The law that importance sampling draws from, and the weights that undo it.

use rayon::prelude::*;

use super::picks::{Picks, running_sums};
use super::{Component, FEWEST_TOGETHER, Gaussian, Shape, normalised, to_shares};
use crate::methods::rare::cloud::Cloud;
use crate::numeric::linear::dot;
use crate::numeric::math::{exp, ln};
use crate::numeric::random::Stream;
use crate::numeric::simd::vectorised;

/// The share of the samples that the fitted components get.
const FITTED_SHARE: f64 = 0.68;
/// That of their widened twins, which bound the weights wherever the fit is too narrow.
const TWINS_SHARE: f64 = 0.26;
/// That of one wide law about the origin, which bounds them wherever the fit has missed a region.
const WIDE_SHARE: f64 = 0.06;

/// Components whose weights sum to 1.
pub struct Density {
    pub components: Vec<Component>,
    ln_weights: Vec<f64>,
}

impl Density {
    pub fn new(components: Vec<Component>) -> Self {
        Self { ln_weights: components.iter().map(|component| ln(component.weight)).collect(), components }
    }

    /// Sets each component's share of the density at `u`, and gives the logarithm of the density over the standard one.
    pub fn split(&self, u: &[f64], shares: &mut Vec<f64>, scratch: &mut Vec<f64>) -> f64 {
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

/// The law that is sampled: the fitted components with their defences.
pub struct Proposal {
    density: Density,
    /// The running sums of the components' weights.
    sums: Vec<f64>,
}

impl Proposal {
    pub fn around(fitted: &[Component], dimension: usize) -> Self {
        let fitted = normalised(fitted, 1.0);
        let twins: Vec<Component> = fitted.iter().map(Component::widened).collect();
        let reach: f64 = fitted.iter().map(|component| component.weight * component.reach()).sum();
        // Its mean squared length is that of the fitted components: d + reach.
        let wide = Gaussian::round(vec![0.0; dimension], (1.0 + reach / dimension as f64).sqrt());
        let mut components = normalised(&fitted, FITTED_SHARE);
        components.extend(normalised(&twins, TWINS_SHARE));
        components.push(Component { weight: WIDE_SHARE, shape: Shape::Gaussian(wide) });
        let sums = running_sums(components.iter().map(|component| component.weight));
        Self { density: Density::new(components), sums }
    }

    /// Turns standard normal points into samples of this law.
    pub fn transform(&self, cloud: &mut Cloud, stream: &mut Stream) {
        /// A thread takes at least so many coordinates, beside its fewest points.
        const FEWEST_COORDINATES: usize = 4096;
        let keys: Vec<u64> = (0..cloud.len()).map(|_| stream.bits()).collect();
        let points = cloud.coordinates.par_chunks_mut(cloud.dimension).zip(keys);
        points.with_min_len(FEWEST_TOGETHER + FEWEST_COORDINATES / cloud.dimension).for_each(|(point, key)| {
            let mut picks = Picks(key);
            let component = &self.density.components[picks.among(&self.sums)];
            component.transform(point, &mut picks);
        });
    }

    /// The standard normal density over this one, at each point.
    pub fn weights(&self, cloud: &Cloud) -> Vec<f64> {
        let points = cloud.coordinates.par_chunks(cloud.dimension).with_min_len(FEWEST_TOGETHER);
        let weight = |(shares, scratch): &mut (Vec<f64>, Vec<f64>), u| exp(-self.density.split(u, shares, scratch));
        points.map_init(Default::default, weight).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::rare::mixture::{Block, Family, Product};
    use crate::numeric::math::assert_close;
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
            assert_close(inside / cloud.len() as f64, normal::cdf(-2.5), 0.03);
        }
    }
}
