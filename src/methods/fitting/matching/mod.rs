//! Fits that give a law the moments of a sample, or its L-moments.

pub mod admission;
mod bootstrap;
mod family;
mod regional;
mod summary;

pub use self::bootstrap::Resampled;
use self::family::{Family, Member};
pub use self::regional::RegionalSkew;
pub use self::summary::Statistics;
use self::summary::{Counted, Summary};
use super::Fitted;
use super::likelihood::log_likelihood;
use super::sample::Sample;
use crate::laws::{Distribution, LawName, are_valid};
use crate::message::{Message, message};
use crate::numeric::roots::root;
use crate::results::{LMoments, WeightedSkew};

/// Stands for the gap of a law whose tail is too heavy to have the moment.
const ENDLESS_GAP: f64 = 1e30;
const SHAPE_TOLERANCE: f64 = 1e-13;
/// A root that misses by more than this is only the edge of the shapes that have the moment.
const GREATEST_MISS: f64 = 1e-5;

/// The choices of a fit by moments.
#[derive(Clone, Copy)]
pub struct Matching {
    pub statistics: Statistics,
    pub regional: Option<RegionalSkew>,
}

/// A family matched to a sample.
pub struct Match {
    family: Family,
    statistics: Statistics,
    observed: Summary,
    units: f64,
    /// `None` if it is fitted.
    location: Option<f64>,
    /// The shape that the sample alone gives.
    own_shape: f64,
    pub weights: Option<WeightedSkew>,
    estimate: Member,
}

impl Matching {
    /// Fits the parameters that are NaN in `held`, to a complete sample.
    pub(super) fn fit(self, name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, Message> {
        let adjusted: Vec<usize> = (0..held.len()).filter(|index| held[*index].is_nan()).collect();
        if sample.exact.values.len() < adjusted.len().max(2) {
            return Err(message!("moments-too-few-values", count = adjusted.len().max(2)));
        }
        let family = Family(name);
        let location = family.held_location(held);
        if let Some(location) = location
            && sample.first_failure() < location
        {
            return Err(message!("moments-below-location", least = sample.first_failure(), location = location));
        }
        let matched = self.matched(family, location, &counted(sample, family.logarithm()))?;
        let parameters = family.parameters(matched.estimate);
        if !are_valid(name.law(), &parameters) {
            return Err(message!("regression-values-out-of-reach"));
        }
        Ok(Fitted {
            name,
            log_likelihood: log_likelihood(name.law(), &parameters, sample),
            distribution: Distribution::new(name.law(), parameters),
            adjusted,
            peak: None,
            matched: Some(matched),
        })
    }

    fn matched(self, family: Family, location: Option<f64>, values: &[Counted]) -> Result<Match, Message> {
        let mut matched = Match {
            family,
            statistics: self.statistics,
            observed: self.statistics.of(values),
            units: summary::units_in(values),
            location,
            own_shape: 0.0,
            weights: None,
            estimate: Member { location: 0.0, scale: 1.0, shape: 0.0 },
        };
        if let Some(range) = family.shapes() {
            matched.own_shape = matched.shape_in(range)?;
        }
        let mut shape = matched.own_shape;
        if let Some(regional) = self.regional.filter(|regional| regional.law == family.0) {
            let weights = regional.weigh(shape, matched.units);
            shape = regional::blend(&weights, shape, weights.regional);
            matched.weights = Some(weights);
        }
        matched.estimate = matched.placed(shape, family.summary(self.statistics, shape));
        Ok(matched)
    }
}

impl Match {
    /// By how much a standard law is more skewed than the sample; or, above a held location, more scattered.
    fn gap(&self, standard: Summary) -> f64 {
        match self.location {
            None => standard.skewness - self.observed.skewness,
            Some(location) => standard.spread / standard.mean - self.observed.spread / (self.observed.mean - location),
        }
    }

    fn shape_in(&self, [least, greatest]: [f64; 2]) -> Result<f64, Message> {
        // `min` passes over a NaN.
        let gap = |shape: f64| self.gap(self.family.summary(self.statistics, shape)).min(ENDLESS_GAP);
        let shape = root(gap, least, greatest, SHAPE_TOLERANCE).filter(|shape| gap(*shape).abs() < GREATEST_MISS);
        shape.ok_or_else(|| match self.location {
            None => message!("moments-skewness-out-of-reach", skewness = self.observed.skewness),
            Some(location) => message!("moments-scatter-out-of-reach", location = location),
        })
    }

    /// The law of this shape that has the sample's mean and spread, given those of the `standard` law.
    fn placed(&self, shape: f64, standard: Summary) -> Member {
        let Summary { mean, spread, .. } = self.observed;
        match self.location {
            Some(location) => Member { location, scale: (mean - location) / standard.mean, shape },
            None => {
                let scale = spread / standard.spread;
                Member { location: mean - scale * standard.mean, scale, shape }
            }
        }
    }
}

/// The exact values, or their logarithms.
fn counted(sample: &Sample, logarithm: Option<fn(f64) -> f64>) -> Vec<Counted> {
    sample.exact.iter().map(|(x, count)| (logarithm.map_or(x, |logarithm| logarithm(x)), count)).collect()
}

/// Of the values or of their logarithms; `None` if they are too few, or all alike.
pub fn l_moments(sample: &Sample, logarithm: Option<fn(f64) -> f64>) -> Option<LMoments> {
    let found = summary::l_moments(&counted(sample, logarithm));
    (sample.exact.values.len() > 1 && found.kurtosis.is_finite()).then_some(found)
}
