//! Samples of several times the spread, which follow nothing, and so find what slopes and chains are led away from.

use super::regions::{Regions, Source};
use crate::methods::rare::margin::{Cloud, Sampled};
use crate::methods::reliability::design_points::{Finder, Options};
use crate::methods::reliability::search::Metered;
use crate::methods::subset;
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::ln;
use crate::numeric::sparse::Sparse;

const SPREADS: [f64; 5] = [1.5, 2.0, 2.5, 3.0, 4.0];
/// The moves that each stray makes towards the likely part of its region.
const STEPS: usize = 24;
/// A stray in a region this much less likely than the event is dropped.
const NEGLIGIBLE: f64 = 1e-5;

/// Points of the event that no centre explains, found within about a third of `effort` and not past `budget` in all.
/// `ln_probability` is roughly that of the event.
pub fn find(regions: &mut Regions, effort: u64, budget: u64, ln_probability: f64) -> Cloud {
    let margin = regions.margin;
    let room = |wanted: u64| wanted.min(budget.saturating_sub(margin.calls.get())) as usize;
    let hits = widened_hits(regions, room(effort / 7).min(5_000_000 / margin.dimension()));
    regions.allow(effort / 12, budget);
    search_from(regions, &hits);

    let unexplained = (0..hits.len()).filter(|index| !regions.covers(hits.point(*index)));
    let mut strays = hits.select(unexplained.take(room(effort / 8) / STEPS));
    settle(margin, &mut strays);
    // The squared length of a normal point is d, give or take sqrt(2 d).
    let dimension = margin.dimension() as f64;
    let farthest = dimension + 4.0 * dimension.sqrt() - 2.0 * (ln_probability + ln(NEGLIGIBLE));
    let is_kept = |u: &[f64]| dot(u, u) < farthest && !regions.covers(u);
    strays.select((0..strays.len()).filter(|index| is_kept(strays.point(*index))))
}

/// Nearest first.
fn widened_hits(regions: &Regions, count: usize) -> Cloud {
    let mut cloud = regions.margin.draw(count);
    for (point, spread) in cloud.points_mut().zip(SPREADS.into_iter().cycle()) {
        for z in point {
            *z *= spread;
        }
    }
    let outcomes = regions.margin.evaluate(&cloud);
    let hits = (0..count).filter(|index| outcomes[*index].is_hit() && !regions.covers(cloud.point(*index)));
    let mut hits: Vec<(f64, usize)> = hits.map(|index| (norm(cloud.point(index)), index)).collect();
    hits.sort_by(|a, b| a.0.total_cmp(&b.0));
    cloud.select(hits.into_iter().map(|(_, index)| index))
}

/// Searches for design points from the first of the `hits`.
fn search_from(regions: &mut Regions, hits: &Cloud) {
    const MOST_STARTS: usize = 200;
    const CALLS_A_START: [f64; 2] = [20.0, 80.0];
    /// A shell has design points without end, and is better served by one wide component.
    const MOST_NEW: usize = 12;
    let sampled = regions.margin;
    if sampled.space.discrete_variable().is_some() {
        return;
    }
    let function = sampled.space.function(&[sampled.g]);
    let enough = regions.centres.len() + MOST_NEW;
    for hit in hits.points().take(MOST_STARTS) {
        if regions.covers(hit) || regions.centres.len() >= enough || regions.left() <= CALLS_A_START[0] {
            continue;
        }
        let margin = Metered::new(&function, (regions.left() - 2.0).min(CALLS_A_START[1]) as u64);
        let mut finder =
            Finder::new(&margin, Options { starts: Some(1), max_iterations: 40, ..Options::default() }, None);
        finder.start_at(hit.to_vec());
        regions.spend(margin.calls.get() as f64);
        regions.admit(finder.points.iter().map(|point| Sparse::of(&point.probe.u, 0.0)).collect(), Source::Slope);
    }
}

/// Lets each point drift, inside the event, to the likely part of its own region.
fn settle(margin: &Sampled, cloud: &mut Cloud) {
    let mut sigmas = vec![0.5f64; cloud.len()];
    for _ in 0..STEPS {
        let mut moves = margin.draw(cloud.len());
        for ((noise, from), sigma) in moves.points_mut().zip(cloud.points()).zip(&sigmas) {
            let keep = (1.0 - sigma * sigma).sqrt();
            subset::propose(from, noise, |_| (*sigma, keep));
        }
        let outcomes = margin.evaluate(&moves);
        for (index, (point, sigma)) in cloud.points_mut().zip(&mut sigmas).enumerate() {
            let is_accepted = outcomes[index].is_hit();
            if is_accepted {
                point.copy_from_slice(moves.point(index));
            }
            *sigma = (*sigma * if is_accepted { 1.4 } else { 0.8 }).min(0.9);
        }
    }
}
