//! Adds to a search the design points that the margin's own slope hides: those of the other sides of a `min` or `max`,
//! and the edges of its domain where an undefined value counts as failure.

use super::design_points::{DesignPoint, Finder, Options};
use super::parts::{Part, Whole};
use super::search::Probe;
use crate::formula::Term;
use crate::model::Space;
use crate::numeric::linear::scaled;
use crate::numeric::normal;
use crate::numeric::sparse::Sparse;

/// The operations that one call of each side may take together; a search makes some tens of calls.
const MOST_COST: usize = 20_000_000;
/// So many sides are searched at any cost.
const FEWEST_SEARCHED: usize = 4;
/// Up to this many sides each get the starts of a margin of their own.
const FEW_SIDES: usize = 8;
/// Design points beyond these are only counted.
const MOST_FOLLOWED: usize = 16;
/// The curvatures of all the points that SORM follows may take so many operations.
const MOST_CURVATURE_WORK: f64 = 5e8;
/// A design point whose probability is this share of the nearest one's changes nothing.
const LN_NEGLIGIBLE: f64 = -12.0;
/// A point this much farther out than a design point lies across the surface.
pub const BEYOND: f64 = 1.001;

/// The options for one of `count` sides of a margin searched with `options`.
pub fn options_for(count: usize, options: Options) -> Options {
    let most_starts = if count <= FEW_SIDES { 6 } else { 2 };
    let starts = options.starts.map_or(most_starts, |starts| starts.min(most_starts));
    Options { starts: Some(starts), second_order: false, budget: u64::MAX, ..options }
}

/// The sides that can be afforded: all, or those whose tangent planes at the centre are nearest.
fn affordable(finder: &mut Finder, whole: &Whole, sides: &[Term]) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut cost = 0usize;
    for part in sides.iter().filter_map(|side| whole.part(*side)) {
        cost = cost.saturating_add(part.function.cost());
        parts.push(part);
    }
    let most = ((parts.len() as f64 * MOST_COST as f64 / cost as f64) as usize).max(FEWEST_SEARCHED);
    if parts.len() <= most {
        return parts;
    }
    let mut ranked = Vec::new();
    for part in parts {
        let margin = part.margin(f64::INFINITY);
        let probe = margin.probe(vec![0.0; part.dimension()]).1;
        // A program has made these very calls for the whole, and is not run again.
        finder.margin.count_calls(if margin.is_external() { 0 } else { part.calls_of(&margin).ceil() as u64 });
        ranked.push((probe.map_or(f64::INFINITY, |probe| probe.beta().abs()), part));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    finder.is_cut_short = true;
    ranked.into_iter().take(most).map(|(_, part)| part).collect()
}

pub fn add_sides(finder: &mut Finder, space: &Space, g: Term) {
    let Some(origin_fails) = finder.origin_fails else { return };
    let sides = space.model.graph.sides(g, origin_fails);
    finder.is_cut_short |= sides.is_cut_short;
    if sides.terms.is_empty() {
        return;
    }
    let parts = affordable(finder, &Whole::new(space, finder.margin.function().cost()), &sides.terms);
    let options = options_for(parts.len(), finder.options);
    let mut candidates: Vec<Sparse> = Vec::new();
    let mut calls = 0.0;
    for part in &parts {
        let found = part.search(options, finder.margin.left() as f64 / 2.0 - calls);
        calls += found.calls;
        finder.is_cut_short |= found.is_spent;
        candidates.extend(found.points.iter().map(|point| part.placed(&point.probe.u)));
        candidates.extend(found.crossing.map(|point| part.placed(&point)));
    }
    finder.margin.count_calls(calls.ceil() as u64);
    candidates.sort_by(|a, b| a.squared_norm().total_cmp(&b.squared_norm()));
    follow(finder, &candidates, space.dimension(), origin_fails);
}

/// Takes each candidate that does lie on the margin's own surface, nearest first.
fn follow(finder: &mut Finder, candidates: &[Sparse], dimension: usize, origin_fails: bool) {
    let cube = dimension as f64 * dimension as f64 * dimension as f64;
    let most =
        if finder.options.second_order { ((MOST_CURVATURE_WORK / cube) as usize).clamp(2, 400) } else { MOST_FOLLOWED };
    let mut followed = 0;
    for candidate in candidates {
        let distance = candidate.squared_norm().sqrt();
        if normal::ln_cdf(-distance) < normal::ln_cdf(-finder.nearest()) + LN_NEGLIGIBLE {
            break;
        }
        let point = candidate.dense(dimension);
        if finder.is_known(&point) {
            continue;
        }
        let beyond = finder.margin.value(scaled(&point, BEYOND));
        if beyond.is_nan() || (beyond <= 0.0) == origin_fails {
            finder.is_cut_short |= finder.margin.is_spent();
        } else if followed < most {
            followed += 1;
            finder.start_at(point);
        } else {
            finder.further.push(distance);
        }
    }
}

/// For a margin whose undefined values count as failure.
pub fn add_domain_edges(finder: &mut Finder, space: &Space, g: Term) {
    /// Many an operand never reaches its edge, and is not chased for long.
    const MOST_CALLS: u64 = 150;
    if finder.origin_fails != Some(false) {
        return;
    }
    let whole = Whole::new(space, finder.margin.function().cost());
    let dimension = space.dimension();
    for part in space.model.graph.domain_edges(g).into_iter().filter_map(|edge| whole.part(edge)) {
        let options = Options { starts: Some(2), budget: MOST_CALLS + part.dimension() as u64, ..finder.options };
        let found = part.search(options, finder.margin.left() as f64);
        finder.margin.count_calls(found.calls.ceil() as u64);
        for DesignPoint { probe, curvatures, .. } in found.points {
            let u = part.placed(&probe.u).dense(dimension);
            if finder.is_known(&u) || !finder.margin.value(scaled(&u, BEYOND)).is_nan() || finder.margin.is_spent() {
                continue;
            }
            // The centre is safe, whichever sign the edge's own term has there.
            let sign = probe.beta().signum();
            let normal = scaled(&part.placed(&probe.normal).dense(dimension), sign);
            let curvatures = curvatures.map(|curvatures| scaled(&curvatures, sign));
            let probe = Probe { u, normal, g: sign * probe.g, ..probe };
            finder.insert(DesignPoint { probe, curvatures, edge: Some(part.g) });
        }
    }
}
