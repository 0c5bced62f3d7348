//! Many regions that differ in a few inputs each, as when any one of a thousand loads may be the large one.
//!
//! A member is a normal law about base + scale x its own offset. All share the base, the scale and the spread along
//! their means, so every sample teaches all of them, and the density costs only the offsets' few elements.

use std::sync::Arc;

use rayon::prelude::*;

use super::picks::{Picks, running_sums};
use super::shrink::{denoised, mean_of};
use super::{Block, FEWEST_TOGETHER, VARIANCE_ALLOWANCE, Weighted, cautious_std, to_shares, widened_std};
use crate::numeric::linear::{add_to, dot, plus};
use crate::numeric::math::{exp, ln, square};
use crate::numeric::normal;
use crate::numeric::simd::vectorised;
use crate::numeric::sparse::Sparse;

/// An element of an offset under this moves too little probability to be worth its cost.
const SLIGHT_OFFSET: f64 = 0.03;
/// With less evidence only the first guess is kept.
const LEAST_EVIDENCE: f64 = 15.0;

#[derive(Clone)]
pub struct Family {
    base: Vec<f64>,
    offsets: Arc<[Sparse]>,
    scale: f64,
    /// Along a member's mean; across it, 1.
    std: f64,
    /// The members' shares by their distances, to which the fitted ones are drawn.
    first_shares: Arc<[f64]>,
    ln_shares: Vec<f64>,
    /// The running sums of the shares.
    sums: Vec<f64>,
    /// Of the members' means.
    lengths: Vec<f64>,
}

/// A weighted point of the event, with the member that it is taken to come from.
struct Assigned<'p> {
    u: &'p [f64],
    weight: f64,
    member: usize,
}

/// Element by element.
fn median(centres: &[&Sparse], dimension: usize) -> Vec<f64> {
    let mut columns = vec![Vec::new(); dimension];
    for (position, value) in centres.iter().flat_map(|centre| centre.entries()) {
        columns[position].push(value);
    }
    columns.into_iter().map(|values| median_among_zeros(values, centres.len())).collect()
}

/// Of `count` numbers, which are zero but for `values`. It is taken as zero unless those are most of them.
fn median_among_zeros(mut values: Vec<f64>, count: usize) -> f64 {
    if 2 * values.len() <= count {
        return 0.0;
    }
    values.resize(count, 0.0);
    *values.select_nth_unstable_by(count / 2, f64::total_cmp).1
}

impl Family {
    /// With a member on each of the `centres`.
    pub fn of(centres: &[&Sparse], dimension: usize) -> Self {
        let base = median(centres, dimension);
        let offset = |centre: &&Sparse| Sparse::of(&plus(&centre.dense(dimension), -1.0, &base), SLIGHT_OFFSET);
        let offsets = centres.iter().map(offset).collect();
        let mut shares: Vec<f64> = centres.iter().map(|centre| normal::ln_cdf(-centre.squared_norm().sqrt())).collect();
        to_shares(&mut shares);
        let mut family = Self {
            base,
            offsets,
            scale: 1.0,
            std: 1.0,
            first_shares: shares.as_slice().into(),
            ln_shares: Vec::new(),
            sums: Vec::new(),
            lengths: Vec::new(),
        };
        family.set_shares(&shares);
        family.measure();
        family
    }

    fn set_shares(&mut self, shares: &[f64]) {
        self.ln_shares = shares.iter().map(|share| ln(*share)).collect();
        self.sums = running_sums(shares.iter().copied());
    }

    /// Works out the lengths of the members' means: |b + s o|² = b·b + s (2 o·b + s o·o).
    fn measure(&mut self) {
        /// The lengths are divided by.
        const LEAST_SQUARE: f64 = 1e-12;
        let of_base = dot(&self.base, &self.base);
        self.lengths.clear();
        for offset in self.offsets.iter() {
            let squared = of_base + self.scale * (2.0 * offset.dot(&self.base) + self.scale * offset.squared_norm());
            self.lengths.push(squared.max(LEAST_SQUARE).sqrt());
        }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    /// Of its density at one point, in elementary operations.
    pub fn cost(&self) -> usize {
        /// Beside the elements of its offset.
        const MEMBER_COST: usize = 20;
        self.offsets.iter().map(|offset| MEMBER_COST + offset.stored().len()).sum()
    }

    /// The mean squared distance of the members' means from the origin.
    pub fn reach(&self) -> f64 {
        self.ln_shares.iter().zip(&self.lengths).map(|(ln_share, length)| exp(*ln_share) * length * length).sum()
    }

    /// Its shares are evened out too, in case the distances misjudge a member.
    pub fn widened(&self) -> Self {
        let mut shares: Vec<f64> = self.ln_shares.iter().map(|ln_share| 0.5 * ln_share).collect();
        to_shares(&mut shares);
        let mut twin = Self { std: widened_std(self.std), ..self.clone() };
        twin.set_shares(&shares);
        twin
    }

    /// How far `u` lies along a member's mean.
    #[inline(always)]
    fn along(&self, member: usize, u: &[f64], along_base: f64) -> f64 {
        (along_base + self.scale * self.offsets[member].dot(u)) / self.lengths[member]
    }

    /// Turns a standard normal point into a sample of one member.
    pub fn transform(&self, z: &mut [f64], picks: &mut Picks) {
        let member = picks.among(&self.sums);
        let stretch = (self.std - 1.0) * self.along(member, z, dot(&self.base, z));
        let factor = 1.0 + stretch / self.lengths[member];
        add_to(z, factor, &self.base);
        self.offsets[member].add_to(z, factor * self.scale);
    }

    /// The logarithm of its density over the standard one. Leaves each member's share of it in `shares`.
    #[inline(always)]
    pub fn ln_ratio(&self, u: &[f64], shares: &mut Vec<f64>) -> f64 {
        let along_base = dot(&self.base, u);
        shares.resize(self.len(), 0.0);
        for (share, offset) in shares.iter_mut().zip(self.offsets.iter()) {
            *share = offset.dot(u);
        }
        let precision = 1.0 / (self.std * self.std);
        for ((share, length), ln_share) in shares.iter_mut().zip(&self.lengths).zip(&self.ln_shares) {
            let along = (along_base + self.scale * *share) / length;
            *share = ln_share + 0.5 * (along * along - precision * square(along - length));
        }
        to_shares(shares) - ln(self.std)
    }

    /// A member for `u`, picked in proportion to its share there. The likeliest one would flatter the offsets.
    fn member_at(&self, u: &[f64], mut picks: Picks, shares: &mut Vec<f64>) -> usize {
        vectorised(
            #[inline(always)]
            || self.ln_ratio(u, shares),
        );
        picks.among(&running_sums(shares.iter().copied()))
    }

    fn assign<'p>(&self, points: &Weighted<'p>) -> Vec<Assigned<'p>> {
        let numbered = points.par_iter().enumerate().with_min_len(FEWEST_TOGETHER);
        let assigned = numbered.map_init(Vec::new, |shares, (index, &(u, weight))| {
            let member = self.member_at(u, Picks(index as u64), shares);
            Assigned { u, weight, member }
        });
        assigned.collect()
    }

    /// The weights sum to 1.
    pub fn refit(&mut self, points: &Weighted, evidence: f64, blocks: &[Block]) {
        if evidence < LEAST_EVIDENCE {
            return;
        }
        let assigned = self.assign(points);
        self.refit_scale(&assigned, evidence);
        self.refit_base(&mean_of(points), &assigned, evidence, blocks);
        self.measure();
        self.refit_std(&assigned, evidence);
        self.refit_shares(&assigned, evidence);
    }

    /// By least squares.
    fn refit_scale(&mut self, points: &[Assigned], evidence: f64) {
        /// The present scale counts for so much squared offset, which keeps it where the offsets are tiny.
        const INERTIA: f64 = 0.5;
        const LEAST_SCALE: f64 = 0.2;
        const LARGEST_SCALE: f64 = 3.0;
        let mut product = INERTIA * self.scale / evidence;
        let mut squares = INERTIA / evidence;
        for point in points {
            let offset = &self.offsets[point.member];
            product += point.weight * (offset.dot(point.u) - offset.dot(&self.base));
            squares += point.weight * offset.squared_norm();
        }
        self.scale = (product / squares).clamp(LEAST_SCALE, LARGEST_SCALE);
    }

    /// Towards what the offsets leave of the points' `mean`.
    fn refit_base(&mut self, mean: &[f64], points: &[Assigned], evidence: f64, blocks: &[Block]) {
        let mut observed = plus(mean, -1.0, &self.base);
        for point in points {
            self.offsets[point.member].add_to(&mut observed, -point.weight * self.scale);
        }
        let shift = denoised(&observed, &self.base, observed.len() as f64 / evidence, blocks);
        add_to(&mut self.base, 1.0, &shift);
    }

    fn refit_std(&mut self, points: &[Assigned], evidence: f64) {
        let variance: f64 = points.iter().map(|point| point.weight * square(self.residual(point))).sum();
        self.std = cautious_std(variance + VARIANCE_ALLOWANCE / evidence);
    }

    /// How far a point lies beyond its member's mean, along that mean.
    fn residual(&self, point: &Assigned) -> f64 {
        self.along(point.member, point.u, dot(&self.base, point.u)) - self.lengths[point.member]
    }

    fn refit_shares(&mut self, points: &[Assigned], evidence: f64) {
        /// The first shares count for so many points a member, so that chance starves none.
        const INERTIA_A_MEMBER: f64 = 10.0;
        let mut seen = vec![0.0; self.len()];
        for point in points {
            seen[point.member] += point.weight * evidence;
        }
        let inertia = INERTIA_A_MEMBER * self.len() as f64;
        let mut shares = Vec::new();
        for (seen, first) in seen.iter().zip(self.first_shares.iter()) {
            shares.push((seen + inertia * first) / (evidence + inertia));
        }
        self.set_shares(&shares);
    }
}
