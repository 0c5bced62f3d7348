//! Samples of several times the spread, which follow nothing, and so find what slopes and chains are led away from.

use super::regions::{Regions, Source};
use crate::methods::rare::cloud::Cloud;
use crate::methods::rare::sampled::Sampled;
use crate::methods::reliability::design_points::{Finder, Options};
use crate::methods::reliability::search::Metered;
use crate::methods::subset::{Stride, propose};
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::ln;
use crate::numeric::sorting;
use crate::numeric::sparse::Sparse;

/// The standard deviations that the samples take in turn.
const SPREADS: [f64; 5] = [1.5, 2.0, 2.5, 3.0, 4.0];
/// Of all the samples, which are held in memory.
const MOST_COORDINATES: usize = 5_000_000;
/// The moves that each stray makes towards the likely part of its region.
const STEPS: usize = 24;
/// A stray in a region this much less likely than the event is dropped.
const NEGLIGIBLE: f64 = 1e-5;

/// Points of the event that no centre explains, found within about a third of `effort` and not past `budget` in all.
/// `ln_probability` is roughly that of the event.
pub fn find(regions: &mut Regions, effort: u64, budget: u64, ln_probability: f64) -> Cloud {
    let margin = regions.margin;
    let affordable = |wanted: u64| wanted.min(budget.saturating_sub(margin.calls.get())) as usize;
    let samples = affordable(effort / 7).min(MOST_COORDINATES / margin.dimension());
    let hits = widened_hits(regions, samples);
    regions.allow(effort / 12, budget);
    search_from(regions, &hits);

    let most_strays = affordable(effort / 8) / STEPS;
    let unexplained = (0..hits.len()).filter(|index| !regions.covers(hits.point(*index)));
    let mut strays = hits.select(unexplained.take(most_strays));
    settle(margin, &mut strays);

    // The squared length of a normal point is d, give or take sqrt(2 d).
    let dimension = margin.dimension() as f64;
    let farthest = dimension + 4.0 * dimension.sqrt() - 2.0 * (ln_probability + ln(NEGLIGIBLE));
    let is_kept = |u: &[f64]| dot(u, u) < farthest && !regions.covers(u);
    strays.select((0..strays.len()).filter(|index| is_kept(strays.point(*index))))
}

/// Those of `count` wide samples that are in the event and behind no centre, nearest first.
fn widened_hits(regions: &Regions, count: usize) -> Cloud {
    let mut cloud = regions.margin.draw(count);
    for (point, spread) in cloud.points_mut().zip(SPREADS.into_iter().cycle()) {
        for z in point {
            *z *= spread;
        }
    }
    let outcomes = regions.margin.evaluate(&cloud);
    let mut hits = Vec::new();
    for (index, (point, outcome)) in cloud.points().zip(outcomes).enumerate() {
        if outcome.is_hit() && !regions.covers(point) {
            hits.push((index, norm(point)));
        }
    }
    sorting::sort_by_number(&mut hits, |(_, distance)| *distance);
    cloud.select(hits.into_iter().map(|(index, _)| index))
}

/// Searches for design points from the first of the `hits`.
fn search_from(regions: &mut Regions, hits: &Cloud) {
    const MOST_STARTS: usize = 200;
    /// A search is not begun with so few calls left.
    const TOO_FEW_CALLS: f64 = 20.0;
    /// Of one search.
    const MOST_CALLS: f64 = 80.0;
    const MOST_ITERATIONS: u64 = 40;
    /// Kept back for admitting what a search finds.
    const RESERVED_CALLS: f64 = 2.0;
    /// A shell has design points without end, and is better served by one wide component.
    const MOST_NEW: usize = 12;
    let expression = &regions.margin.expression;
    if expression.space.discrete_variable().is_some() {
        return;
    }
    let tape = expression.space.function(&[expression.g]);
    let options = Options { starts: Some(1), max_iterations: MOST_ITERATIONS, ..Options::default() };
    let enough = regions.centres.len() + MOST_NEW;
    for hit in hits.points().take(MOST_STARTS) {
        if regions.covers(hit) || regions.centres.len() >= enough || regions.left() <= TOO_FEW_CALLS {
            continue;
        }
        let margin = Metered::new(&tape, (regions.left() - RESERVED_CALLS).min(MOST_CALLS) as u64);
        let mut finder = Finder::new(&margin, options, None);
        finder.start_at(hit.to_vec());
        regions.spend(margin.calls.get() as f64);
        let candidates = finder.points.iter().map(|point| Sparse::of(&point.probe.u, 0.0)).collect();
        regions.admit(candidates, Source::Slope);
    }
}

/// Lets each point drift, inside the event, to the likely part of its own region.
fn settle(margin: &Sampled, cloud: &mut Cloud) {
    const FIRST_SIGMA: f64 = 0.5;
    const LARGEST_SIGMA: f64 = 0.9;
    /// A point's moves grow by this factor after one is accepted.
    const GROWTH: f64 = 1.4;
    /// They shrink by this one after a refusal.
    const SHRINKAGE: f64 = 0.8;
    let mut sigmas = vec![FIRST_SIGMA; cloud.len()];
    for _ in 0..STEPS {
        let mut moves = margin.draw(cloud.len());
        for ((noise, from), sigma) in moves.points_mut().zip(cloud.points()).zip(&sigmas) {
            let stride = Stride::new(*sigma);
            propose(from, noise, |_| stride);
        }
        let outcomes = margin.evaluate(&moves);
        for (index, (point, sigma)) in cloud.points_mut().zip(&mut sigmas).enumerate() {
            let is_accepted = outcomes[index].is_hit();
            if is_accepted {
                point.copy_from_slice(moves.point(index));
            }
            let factor = if is_accepted { GROWTH } else { SHRINKAGE };
            *sigma = (*sigma * factor).min(LARGEST_SIGMA);
        }
    }
}
