//! The region in which a log-likelihood stays above a floor, and the extremes of a quantity over it, which are the ends
//! of its profile-likelihood interval.
//!
//! The search only compares values, so corners, walls and long bent ridges do not mislead it. Every point that it
//! keeps lies in the region, and so proves that the interval reaches at least that far.

use super::linear::{plus, scaled};
use super::math::square;
use super::newton::unit_axes;
use super::random::Stream;
use super::sorting;

/// Walkers that map the region, and members of a search, for each coordinate.
const WALKERS: usize = 12;
const MEMBERS: usize = 8;
const SWEEPS: usize = 40;
/// Of the walkers' trails, for each coordinate.
const KEPT_POINTS: usize = 200;
const MOST_GENERATIONS: usize = 600;
/// Searches are repeated until two agree.
const MOST_SEARCHES: usize = 6;
/// Two searches agree within this many tolerances.
const AGREEMENT: f64 = 5.0;
/// An extreme against the limit of what can be computed is sought again within this share of its distance.
const NEARER: f64 = 0.75;
/// A quantity that loses more than this share of its reach that way has no limit.
const STILL_MOVING: f64 = 0.02;

/// The maximum is at the origin, and coordinates are of order one.
pub struct Region<F> {
    /// Minus infinity where the data rule a point out, and NaN where it is too remote to compute.
    log_likelihood: F,
    floor: f64,
    /// Points spread through the region. The first is the one from which it was explored.
    cloud: Vec<Vec<f64>>,
}

#[derive(Clone)]
struct Member {
    point: Vec<f64>,
    /// How far the quantity lies beyond its value at the centre, on the side sought.
    reach: f64,
}

type Reach<'a> = &'a dyn Fn(&[f64]) -> f64;

fn remoteness(point: &[f64]) -> f64 {
    point.iter().fold(0.0, |largest, x| largest.max(x.abs()))
}

/// The searches draw nothing from a scenario's seed: an interval is a property of the data.
fn stream(branch: usize) -> Stream {
    Stream::new(0, "#region").at(branch as u64, 0)
}

fn sort_farthest_first(members: &mut [Member]) {
    sorting::sort_by(members, |a, b| b.reach.total_cmp(&a.reach));
}

/// A rival for member `index`: moved towards one of the best quarter, and by the difference between two others.
fn mutant(members: &[Member], index: usize, stream: &mut Stream) -> Vec<f64> {
    let size = members.len();
    let here = &members[index].point;
    let leader = &members[stream.below(size / 4)].point;
    let from = &members[stream.below(size)].point;
    let to = &members[stream.below(size)].point;
    let stride = 0.3 + 0.7 * stream.uniform();
    let towards_leader = plus(here, stride, &plus(leader, -1.0, here));
    plus(&towards_leader, stride, &plus(to, -1.0, from))
}

/// The members for a search, from a pool that is not empty.
fn drawn_from(pool: &[Member], stream: &mut Stream) -> Vec<Member> {
    (0..MEMBERS * pool[0].point.len()).map(|_| pool[stream.below(pool.len())].clone()).collect()
}

impl<F: Fn(&[f64]) -> f64> Region<F> {
    /// Explores the part of the region that holds `centre`.
    pub fn explore(log_likelihood: F, floor: f64, centre: Vec<f64>) -> Self {
        let dimension = centre.len();
        let mut region = Self { log_likelihood, floor, cloud: vec![centre] };
        let mut stream = stream(0);
        let mut walkers = region.first_walkers(dimension, &mut stream);
        region.walk(&mut walkers, &mut stream);
        // Walkers seldom reach the tip of a thin arm, so each is sought, and they set out again from there too.
        let mut tips = Vec::new();
        for index in 0..dimension {
            for side in [-1.0, 1.0] {
                tips.extend(region.tip(&|point| side * (point[index] - region.cloud[0][index]), &mut stream));
            }
        }
        walkers.extend_from_slice(&tips);
        region.walk(&mut walkers, &mut stream);
        let stride = region.cloud.len().div_ceil(KEPT_POINTS * dimension.max(1));
        region.cloud = region.cloud.into_iter().step_by(stride).chain(tips).collect();
        region
    }

    /// Takes in another part of the same region.
    pub fn absorb(&mut self, other: Self) {
        self.cloud.extend(other.cloud);
    }

    /// The centre may be a corner of the region, so most directions from it may lead nowhere.
    fn first_walkers(&self, dimension: usize, stream: &mut Stream) -> Vec<Vec<f64>> {
        /// For each walker wanted.
        const MOST_RAYS: usize = 40;
        /// Coordinates are of order one, so this is usually outside.
        const FIRST_EXTENT: f64 = 3.0;
        let extents: Vec<f64> = unit_axes(dimension, FIRST_EXTENT).into_iter().map(|axis| self.extent(axis)).collect();
        let wanted = WALKERS * dimension;
        let mut walkers = Vec::with_capacity(wanted);
        for _ in 0..MOST_RAYS * wanted {
            let ray = extents.iter().map(|extent| extent * stream.normal()).collect();
            if let Some(step) = self.shortened_to_fit(ray) {
                walkers.push(plus(&self.cloud[0], 1.0, &step));
            }
            if walkers.len() == wanted {
                break;
            }
        }
        walkers
    }

    /// Roughly how far the region goes from the centre, along `axis` or against it.
    fn extent(&self, axis: Vec<f64>) -> f64 {
        let behind = self.shortened_to_fit(scaled(&axis, -1.0));
        let ahead = self.shortened_to_fit(axis);
        behind.iter().chain(&ahead).map(|step| remoteness(step)).reduce(f64::max).unwrap_or(1.0)
    }

    /// A `step` from the centre, shortened until it ends in the region.
    fn shortened_to_fit(&self, mut step: Vec<f64>) -> Option<Vec<f64>> {
        /// The last try is about 1e-12 of the first.
        const MOST_TRIES: usize = 24;
        const SHORTENING: f64 = 0.3;
        for _ in 0..MOST_TRIES {
            if self.holds(&plus(&self.cloud[0], 1.0, &step)) {
                return Some(step);
            }
            step = scaled(&step, SHORTENING);
        }
        None
    }

    /// Adds the walkers' trails to the cloud.
    fn walk(&mut self, walkers: &mut [Vec<f64>], stream: &mut Stream) {
        self.cloud.extend_from_slice(walkers);
        for _ in 0..SWEEPS {
            for index in 0..walkers.len() {
                let from = &walkers[stream.below(walkers.len())];
                let to = &walkers[stream.below(walkers.len())];
                // Differences between walkers take the region's own size and slant (ter Braak 2006).
                let stride = 1.2 * square(stream.uniform());
                let trial = plus(&walkers[index], stride, &plus(to, -1.0, from));
                if self.holds(&trial) {
                    self.cloud.push(trial.clone());
                    walkers[index] = trial;
                }
            }
        }
    }

    /// A few points at the far end of the region.
    fn tip(&self, reach: Reach, stream: &mut Stream) -> Vec<Vec<f64>> {
        const KEPT: usize = 3;
        /// Loose, since a tip serves only as a start.
        const TOLERANCE: f64 = 3e-3;
        let ranked = self.ranked(reach, f64::INFINITY);
        let farthest_third = &ranked[..ranked.len().div_ceil(3)];
        let members = self.evolve(drawn_from(farthest_third, stream), reach, f64::INFINITY, TOLERANCE, stream);
        members.into_iter().take(KEPT).map(|member| member.point).collect()
    }

    /// The cloud within `radius`, the farthest first.
    fn ranked(&self, reach: Reach, radius: f64) -> Vec<Member> {
        let within = self.cloud.iter().filter(|point| remoteness(point) <= radius);
        let members = within.map(|point| Member { reach: reach(point), point: point.clone() });
        let mut ranked: Vec<Member> = members.filter(|member| !member.reach.is_nan()).collect();
        sort_farthest_first(&mut ranked);
        ranked
    }

    fn holds(&self, point: &[f64]) -> bool {
        (self.log_likelihood)(point) >= self.floor
    }

    /// The least (`side` -1) or greatest (1) value of `quantity`, to `tolerance` times its distance from the centre's.
    /// NaN if it has no limit.
    pub fn extreme(&self, quantity: &dyn Fn(&[f64]) -> f64, side: f64, tolerance: f64) -> f64 {
        let estimate = quantity(&self.cloud[0]);
        let reach = |point: &[f64]| side * (quantity(point) - estimate);
        let Some(best) = self.farthest(&reach, f64::INFINITY, tolerance) else { return f64::NAN };
        if self.is_at_the_limit(&best.point) {
            let nearer = self.farthest(&reach, NEARER * remoteness(&best.point), tolerance);
            if nearer.is_none_or(|nearer| nearer.reach < (1.0 - STILL_MOVING) * best.reach) {
                return f64::NAN;
            }
        }
        quantity(&best.point)
    }

    /// Whether a point already met takes `quantity` beyond `end`.
    pub fn passes(&self, quantity: &dyn Fn(&[f64]) -> f64, side: f64, end: f64) -> bool {
        self.cloud.iter().any(|point| side * (quantity(point) - end) > 0.0)
    }

    /// Whether a short step along some coordinate leaves what can be computed.
    fn is_at_the_limit(&self, point: &[f64]) -> bool {
        /// As a share of the point's remoteness.
        const SHORT_STEP: f64 = 0.02;
        let step = SHORT_STEP * remoteness(point);
        for index in 0..point.len() {
            for signed_step in [step, -step] {
                let mut probe = point.to_vec();
                probe[index] += signed_step;
                if (self.log_likelihood)(&probe).is_nan() {
                    return true;
                }
            }
        }
        false
    }

    /// `None` if the reach is infinite, or still growing when the searches run out.
    fn farthest(&self, reach: Reach, radius: f64, tolerance: f64) -> Option<Member> {
        let ranked = self.ranked(reach, radius);
        let mut best = ranked.first()?.clone();
        let mut has_gained = false;
        for search in 0..MOST_SEARCHES {
            let mut stream = stream(1 + search);
            // The first search starts from the best of the cloud. The second is free to find another extreme.
            let pool = if search == 0 { ranked.len().div_ceil(5) } else { ranked.len() };
            let mut members = drawn_from(&ranked[..pool], &mut stream);
            if search != 1 {
                members[0] = best.clone();
            }
            let found = self.evolve(members, reach, radius, tolerance, &mut stream).swap_remove(0);
            let agrees = (found.reach - best.reach).abs() <= AGREEMENT * tolerance * best.reach;
            has_gained = found.reach > (1.0 + STILL_MOVING) * best.reach;
            if found.reach > best.reach {
                best = found;
            }
            if best.reach.is_infinite() {
                return None;
            }
            if agrees && search > 0 {
                break;
            }
        }
        (!has_gained).then_some(best)
    }

    /// Differential evolution (Storn and Price 1997), each member drawn towards one of the best. Gives the
    /// last generation, the farthest first.
    fn evolve(
        &self,
        mut members: Vec<Member>,
        reach: Reach,
        radius: f64,
        tolerance: f64,
        stream: &mut Stream,
    ) -> Vec<Member> {
        let size = members.len();
        for _ in 0..MOST_GENERATIONS {
            sort_farthest_first(&mut members);
            let spread = members[0].reach - members[size / 2].reach;
            if spread <= tolerance * members[0].reach || members[0].reach.is_infinite() {
                break;
            }
            for index in 0..size {
                let point = mutant(&members, index, stream);
                let trial = Member { reach: reach(&point), point };
                let is_farther = trial.reach > members[index].reach;
                if is_farther && remoteness(&trial.point) <= radius && self.holds(&trial.point) {
                    members[index] = trial;
                }
            }
        }
        sort_farthest_first(&mut members);
        members
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, exp};

    #[test]
    fn a_ball_and_a_corner_give_their_extremes() {
        let ball = Region::explore(|x: &[f64]| -x.iter().map(|x| x * x).sum::<f64>(), -1.0, vec![0.0; 3]);
        assert_close(ball.extreme(&|x| x[0] + 2.0 * x[1] - 2.0 * x[2], -1.0, 1e-5), -3.0, 1e-4);
        let wedge = |x: &[f64]| if x[0] < 0.0 || x[1] < 0.0 { f64::NEG_INFINITY } else { -x[0] - 2.0 * x[1] };
        assert_close(Region::explore(wedge, -1.0, vec![0.0; 2]).extreme(&|x| x[1], 1.0, 1e-5), 0.5, 1e-4);
    }

    #[test]
    fn an_endless_ridge_limits_only_what_settles_along_it() {
        let ridge = |x: &[f64]| if x[0] > 12.0 { f64::NAN } else { -square(1.0 - exp(-x[0])) - square(x[1]) };
        let region = Region::explore(ridge, -2.0, vec![0.0; 2]);
        assert!(region.extreme(&|x| x[0], 1.0, 1e-5).is_nan());
        assert_close(region.extreme(&|x| -exp(-x[0]) - 1.0, 1.0, 1e-5), -1.0, 1e-3);
    }
}
