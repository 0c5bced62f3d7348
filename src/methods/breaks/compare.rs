//! Whether groups of pipes differ: likelihood-ratio tests, and their joint confidence regions.

use std::f64::consts::TAU;

use super::design::Design;
use super::fit::{BreakFit, Climb};
use super::point::{Covariate, internal, natural};
use crate::methods::fitting::{Score, group_test};
use crate::numeric::linear::{dot, norm, plus, scaled};
use crate::numeric::math::{exp, round_significant};
use crate::numeric::roots::root;
use crate::results::{GroupTest, Region};

/// A guess at the standard errors, for a climb on two groups and for one at the edge of a region.
const PAIR_SCALE: f64 = 0.05;
const EDGE_SCALE: f64 = 0.03;
/// Of the search for a weighting that tells whether two regions meet.
const MOST_HALVINGS: usize = 12;

/// An outline has this many points.
const RAYS: u32 = 24;
const OUTLINE_DIGITS: usize = 5;
/// The radii between which the edge is sought on a ray, in standard errors: the likely ones first.
const BRACKETS: [(f64, f64); 2] = [(1.0, 5.0), (0.1, 30.0)];
const RADIUS_TOLERANCE: f64 = 0.02;
/// Twice a drop is capped at this, so that it stays finite where the data rule the model out.
const GREATEST_DEVIANCE: f64 = 1e4;

/// One of the two groups of a test.
#[derive(Clone, Copy)]
pub struct Side<'s> {
    pub label: &'s str,
    pub design: &'s Design,
    pub fit: &'s BreakFit,
}

/// The test that two groups differ.
pub fn pair(sides: [Side; 2]) -> GroupTest {
    let [first, second] = sides;
    let is_fitted =
        |index: &usize| sides.iter().any(|side| side.fit.free.contains(index) || side.fit.loose.contains(index));
    let pair = Pair { sides, free: (0..first.fit.point.len()).filter(is_fitted).collect() };
    let drops = pair.drops(0.5);
    // Both log-likelihoods are counted from that of the fits apart.
    let together = Score { log_likelihood: -drops[0] - drops[1], parameters: pair.free.len() };
    let apart = Score { log_likelihood: 0.0, parameters: first.fit.parameter_count() + second.fit.parameter_count() };
    let labels = vec![first.label.into(), second.label.into()];
    let test = group_test(first.fit.law.name().into(), labels, together, apart);
    GroupTest { regions_overlap: Some(pair.regions_overlap(drops)), ..test }
}

struct Pair<'p> {
    sides: [Side<'p>; 2],
    /// The coordinates that either group has fitted.
    free: Vec<usize>,
}

impl Pair<'_> {
    fn log_likelihoods(&self, point: &[f64]) -> [f64; 2] {
        self.sides.map(|side| side.fit.law.log_likelihood(point, side.design))
    }

    /// How far each group's log-likelihood drops at the best point for a weighted sum of the two. `weight` is that of
    /// the first.
    fn drops(&self, weight: f64) -> [f64; 2] {
        let weighted = |point: &[f64]| dot(&self.log_likelihoods(point), &[weight, 1.0 - weight]);
        let fits = self.sides.map(|side| side.fit);
        // A fit at an edge is a start only if both are.
        let are_both_loose = fits.iter().all(|fit| !fit.loose.is_empty());
        let starts = fits.iter().filter(|fit| fit.loose.is_empty() || are_both_loose);
        let ends = starts.map(|fit| Climb { start: &fit.point, free: &self.free, scale: PAIR_SCALE }.up(&weighted));
        let highest = ends.max_by(|a, b| a.maximum.value.total_cmp(&b.maximum.value));
        let shared = highest.map_or([f64::NAN; 2], |end| self.log_likelihoods(&end.point));
        [fits[0].maximum.value - shared[0], fits[1].maximum.value - shared[1]]
    }

    /// The regions meet if some weighting keeps both within their limits; a weighted excess proves that none does.
    fn regions_overlap(&self, at_equal_weights: [f64; 2]) -> bool {
        let limits = self.sides.map(|side| side.fit.joint_drop());
        let mut low = 0.0;
        let mut high = 1.0;
        let mut drops = at_equal_weights;
        for _ in 0..MOST_HALVINGS {
            let weight = 0.5 * (low + high);
            let excess = [drops[0] - limits[0], drops[1] - limits[1]];
            if excess.iter().all(|x| *x <= 0.0) || dot(&excess, &[weight, 1.0 - weight]) > 0.0 {
                break;
            }
            if excess[0] > excess[1] {
                low = weight;
            } else {
                high = weight;
            }
            drops = self.drops(0.5 * (low + high));
        }
        drops[0] <= limits[0] && drops[1] <= limits[1]
    }
}

/// The joint region's shadow on each pair of the three main parameters; none for a fit at an edge.
pub fn regions(fit: &BreakFit, design: &Design, covariates: &[Covariate]) -> Vec<Region> {
    if !fit.loose.is_empty() {
        return Vec::new();
    }
    let joint = JointRegion::new(fit, design, covariates);
    let names = fit.law.main_names();
    let mut regions = Vec::new();
    for [a, b] in [[0, 1], [0, 2], [1, 2]] {
        if let Some(outline) = joint.outline(a, b) {
            regions.push(Region { axes: [names[a].into(), names[b].into()], outline });
        }
    }
    regions
}

/// The joint 95% region of a fit, in natural coordinates.
struct JointRegion<'r> {
    fit: &'r BreakFit,
    design: &'r Design,
    covariates: &'r [Covariate],
    centre: Vec<f64>,
    /// For each coordinate, its change along each axis of the maximum.
    slopes: Vec<Vec<f64>>,
    /// Of the log-likelihood, at the edge.
    drop: f64,
}

impl<'r> JointRegion<'r> {
    fn new(fit: &'r BreakFit, design: &'r Design, covariates: &'r [Covariate]) -> Self {
        let centre = natural(&fit.point, covariates);
        let mut slopes = Vec::new();
        for index in 0..centre.len() {
            slopes.push(fit.maximum.slopes(|part| natural(&fit.point_at(part), covariates)[index]));
        }
        Self { fit, design, covariates, centre, slopes, drop: fit.joint_drop() }
    }

    /// Of the shadow on the coordinates `a` and `b`; `None` if some ray finds no edge.
    fn outline(&self, a: usize, b: usize) -> Option<Vec<[f64; 2]>> {
        let others: Vec<usize> = self.fit.free.iter().copied().filter(|index| ![a, b].contains(index)).collect();
        // Two independent directions that span the pair; the other parameters follow as they would to first order.
        let first = scaled(&self.slopes[a], 1.0 / norm(&self.slopes[a]));
        let second = plus(&self.slopes[b], -dot(&self.slopes[b], &first), &first);
        let mut outline = Vec::new();
        for ray in 0..RAYS {
            let (sine, cosine) = libm::sincos(TAU * f64::from(ray) / f64::from(RAYS));
            let component = |own: &Vec<f64>| cosine * dot(own, &first) + sine * dot(own, &second) / norm(&second);
            let direction: Vec<f64> = self.slopes.iter().map(component).collect();
            let radius = self.radius(&direction, &others)?;
            let at_edge = |index: usize| exp(self.centre[index] + radius * direction[index]);
            outline.push([a, b].map(|index| round_significant(at_edge(index), OUTLINE_DIGITS)));
        }
        Some(outline)
    }

    /// Where along a ray the likelihood, at its best over the `others`, has dropped to the limit.
    fn radius(&self, direction: &[f64], others: &[usize]) -> Option<f64> {
        let excess = |radius: f64| self.excess(&plus(&self.centre, radius, direction), others);
        BRACKETS.into_iter().find_map(|(near, far)| root(excess, near, far, RADIUS_TOLERANCE))
    }

    /// Positive outside the shadow. On square roots, it is nearly linear along a ray.
    fn excess(&self, point: &[f64], others: &[usize]) -> f64 {
        let log_likelihood =
            |point: &[f64]| self.fit.law.log_likelihood(&internal(point, self.covariates), self.design);
        let best = Climb { start: point, free: others, scale: EDGE_SCALE }.up(&log_likelihood).maximum.value;
        let deviance = (2.0 * (self.fit.maximum.value - best)).clamp(0.0, GREATEST_DEVIANCE);
        deviance.sqrt() - (2.0 * self.drop).sqrt()
    }
}
