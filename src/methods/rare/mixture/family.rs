//! Many regions that differ in a few inputs each, as when any one of a thousand loads may be the large one.
//!
//! A member is a normal law about base + scale x its own offset. All share the base, the scale and the spread along
//! their means, so every sample teaches all of them, and the density costs only the offsets' few elements.

use std::sync::Arc;

use rayon::prelude::*;

use super::shrink::{denoised, mean_of};
use super::{Block, FEWEST_TOGETHER, Picks, Weighted, cautious_std, running_sums, to_shares, widened_std};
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
    sums: Vec<f64>,
    /// Of the members' means.
    lengths: Vec<f64>,
}

/// Element by element.
fn median(centres: &[&Sparse], dimension: usize) -> Vec<f64> {
    let mut columns = vec![Vec::new(); dimension];
    for (position, value) in centres.iter().flat_map(|centre| centre.entries()) {
        columns[position].push(value);
    }
    let of_column = |mut values: Vec<f64>| {
        if 2 * values.len() <= centres.len() {
            return 0.0;
        }
        values.resize(centres.len(), 0.0);
        *values.select_nth_unstable_by(centres.len() / 2, f64::total_cmp).1
    };
    columns.into_iter().map(of_column).collect()
}

impl Family {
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

    fn measure(&mut self) {
        let of_base = dot(&self.base, &self.base);
        let length = |offset: &Sparse| {
            let squared = of_base + self.scale * (2.0 * offset.dot(&self.base) + self.scale * offset.squared_norm());
            squared.max(1e-12).sqrt()
        };
        self.lengths = self.offsets.iter().map(length).collect();
    }

    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    /// Of its density at one point, in elementary operations.
    pub fn cost(&self) -> usize {
        self.offsets.iter().map(|offset| 20 + offset.stored().len()).sum()
    }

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

    pub fn transform(&self, z: &mut [f64], picks: &mut Picks) {
        let member = picks.among(&self.sums);
        let stretch = (self.std - 1.0) * self.along(member, z, dot(&self.base, z));
        let factor = 1.0 + stretch / self.lengths[member];
        add_to(z, factor, &self.base);
        self.offsets[member].add_to(z, factor * self.scale);
    }

    /// Leaves each member's share of the density in `shares`.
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

    /// A member for each point, picked in proportion to its share there. The likeliest one would flatter the offsets.
    fn members_at(&self, points: &Weighted) -> Vec<usize> {
        let member = |shares: &mut Vec<f64>, (index, (u, _)): (usize, &(&[f64], f64))| {
            vectorised(
                #[inline(always)]
                || self.ln_ratio(u, shares),
            );
            Picks(index as u64).among(&running_sums(shares.iter().copied()))
        };
        points.par_iter().enumerate().with_min_len(FEWEST_TOGETHER).map_init(Vec::new, member).collect()
    }

    /// The weights sum to 1.
    pub fn refit(&mut self, points: &Weighted, evidence: f64, blocks: &[Block]) {
        if evidence < LEAST_EVIDENCE {
            return;
        }
        let members = self.members_at(points);
        let assigned = || points.iter().zip(&members).map(|((u, weight), member)| (*u, *weight, *member));

        // The scale by least squares; half a unit of squared offset keeps it where offsets are tiny.
        let mut product = 0.5 * self.scale / evidence;
        let mut squares = 0.5 / evidence;
        for (u, weight, member) in assigned() {
            let offset = &self.offsets[member];
            product += weight * (offset.dot(u) - offset.dot(&self.base));
            squares += weight * offset.squared_norm();
        }
        self.scale = (product / squares).clamp(0.2, 3.0);

        let mut shift = plus(&mean_of(points), -1.0, &self.base);
        let mut seen = vec![0.0; self.len()];
        for (_, weight, member) in assigned() {
            self.offsets[member].add_to(&mut shift, -weight * self.scale);
            seen[member] += weight * evidence;
        }
        let shift = denoised(&shift, &self.base, shift.len() as f64 / evidence, blocks);
        add_to(&mut self.base, 1.0, &shift);
        self.measure();

        let miss = |u: &[f64], member: usize| self.along(member, u, dot(&self.base, u)) - self.lengths[member];
        let variance: f64 = assigned().map(|(u, weight, member)| weight * square(miss(u, member))).sum();
        self.std = cautious_std(variance + 4.0 / evidence);

        // The first shares count for ten points a member, so that chance starves none.
        let inertia = 10.0 * self.len() as f64;
        let share = |(seen, first): (&f64, &f64)| (seen + inertia * first) / (evidence + inertia);
        self.set_shares(&seen.iter().zip(self.first_shares.iter()).map(share).collect::<Vec<_>>());
    }
}
