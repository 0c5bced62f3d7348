//! Whether groups of pipes differ: likelihood-ratio tests, and their joint confidence regions.

use super::design::Design;
use super::fit::{BreakFit, Covariate, climb, internal, natural};
use super::likelihood::Rates;
use crate::methods::fitting::group_test;
use crate::numeric::linear::{dot, norm, plus};
use crate::numeric::math::{exp, round_significant};
use crate::numeric::roots::root;
use crate::results::{GroupTest, Region};

const RAYS: u32 = 24;

pub fn pair(names: [&str; 2], designs: [&Design; 2], fits: [&BreakFit; 2]) -> GroupTest {
    let law = fits[0].law;
    let likelihoods = |point: &[f64]| designs.map(|design| Rates::at(law, point).log_likelihood(design));
    let is_used = |index: &usize| fits.iter().any(|fit| fit.free.contains(index) || fit.loose.contains(index));
    let free: Vec<usize> = (0..fits[0].point.len()).filter(is_used).collect();
    // How far each group's likelihood drops at the best point for a weighted sum of the two.
    let drops = |weight: f64| {
        let weighted = |point: &[f64]| dot(&likelihoods(point), &[weight, 1.0 - weight]);
        let climbs = fits
            .iter()
            .filter(|fit| fit.loose.is_empty() || fits.iter().all(|fit| !fit.loose.is_empty()))
            .map(|fit| climb(weighted, &fit.point, &free, 0.05));
        let best = climbs
            .max_by(|a, b| a.1.value.total_cmp(&b.1.value))
            .map_or([f64::NAN; 2], |(point, _)| likelihoods(&point));
        [0, 1].map(|side| fits[side].maximum.value - best[side])
    };
    let together = drops(0.5);
    let limits = fits.map(BreakFit::joint_drop);
    // The regions meet if some weighting keeps both within their limits; a weighted excess proves that none does.
    let mut low = 0.0;
    let mut high = 1.0;
    let mut found = together;
    for _ in 0..12 {
        let weight = 0.5 * (low + high);
        let excess = [found[0] - limits[0], found[1] - limits[1]];
        if excess.iter().all(|x| *x <= 0.0) || dot(&excess, &[weight, 1.0 - weight]) > 0.0 {
            break;
        }
        *(if excess[0] > excess[1] { &mut low } else { &mut high }) = weight;
        found = drops(0.5 * (low + high));
    }
    let apart = (0.0, fits[0].parameter_count() + fits[1].parameter_count());
    let test =
        group_test(law.name().into(), names.map(String::from).into(), (-together[0] - together[1], free.len()), apart);
    GroupTest { regions_overlap: Some(found[0] <= limits[0] && found[1] <= limits[1]), ..test }
}

/// The joint region's shadow on each pair of the three main parameters: along each ray, where the likelihood, at
/// its best over the other parameters, has dropped to the limit.
pub fn regions(fit: &BreakFit, design: &Design, covariates: &[Covariate]) -> Vec<Region> {
    let centre = natural(&fit.point, covariates);
    let names = fit.names(covariates);
    let f = |point: &[f64]| Rates::at(fit.law, &internal(point, covariates)).log_likelihood(design);
    let slopes: Vec<Vec<f64>> = (0..centre.len())
        .map(|index| fit.maximum.slopes(|part| natural(&fit.point_at(part), covariates)[index]))
        .collect();
    let project = |[a, b]: [usize; 2]| {
        let others: Vec<usize> = fit.free.iter().copied().filter(|index| ![a, b].contains(index)).collect();
        // Two independent directions that span the pair; the other parameters follow as they would to first order.
        let first = crate::numeric::linear::scaled(&slopes[a], 1.0 / norm(&slopes[a]));
        let second = plus(&slopes[b], -dot(&slopes[b], &first), &first);
        let edge = |ray: u32| {
            let (sine, cosine) = libm::sincos(std::f64::consts::TAU * f64::from(ray) / f64::from(RAYS));
            let direction: Vec<f64> =
                slopes.iter().map(|own| cosine * dot(own, &first) + sine * dot(own, &second) / norm(&second)).collect();
            let excess = |radius: f64| {
                let best = climb(f, &plus(&centre, radius, &direction), &others, 0.03).1.value;
                (2.0 * (fit.maximum.value - best)).clamp(0.0, 1e4).sqrt() - (2.0 * fit.joint_drop()).sqrt()
            };
            let radius = root(excess, 1.0, 5.0, 0.02).or_else(|| root(excess, 0.1, 30.0, 0.02))?;
            Some([a, b].map(|index| round_significant(exp(centre[index] + radius * direction[index]), 5)))
        };
        let outline: Vec<[f64; 2]> = (0..RAYS).map(edge).collect::<Option<_>>()?;
        Some(Region { axes: [names[a].clone(), names[b].clone()], outline })
    };
    [[0, 1], [0, 2], [1, 2]].into_iter().filter(|_| fit.loose.is_empty()).filter_map(project).collect()
}
