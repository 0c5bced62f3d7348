//! Adds to a search the design points that the margin's own slope hides: those of the other sides of a `min` or `max`,
//! and the edges of its domain where an undefined value counts as failure.

use super::design_points::{DesignPoint, Finder, Options};
use super::parts::{Part, Whole};
use super::search::Probe;
use crate::formula::Term;
use crate::model::Space;
use crate::numeric::linear::{dot, scaled};
use crate::numeric::math::square;
use crate::numeric::normal;
use crate::numeric::sorting::sort_by_number;
use crate::numeric::sparse::Sparse;

/// The operations that one call of each side may take together; a search makes some tens of calls.
const MOST_COST: usize = 20_000_000;
/// So many sides are searched at any cost.
const FEWEST_SEARCHED: usize = 4;
/// Up to this many sides each get the starts of a margin of their own.
const FEW_SIDES: usize = 8;
const STARTS_IF_FEW: u64 = 6;
const STARTS_IF_MANY: u64 = 2;
/// Design points beyond these are only counted.
const MOST_FOLLOWED: usize = 16;
/// The curvatures of all the points that SORM follows may take so many operations.
const MOST_CURVATURE_WORK: f64 = 5e8;
/// Whatever their work, it follows between so many.
const FEWEST_CURVED: usize = 2;
const MOST_CURVED: usize = 400;
/// A design point whose probability is this share of the nearest one's changes nothing.
const LN_NEGLIGIBLE: f64 = -12.0;
/// A side of a transient is passed over if, down its own slope, it holds out to where
/// the probability is this share of the nearest design point's.
const LN_SCREENED: f64 = -5.0;
/// Or out to a design point whose normal has this cosine with its own: it then adds about a tenth at most, at a beta of 3.
const SAME_DIRECTION: f64 = 0.995;
/// Without a design point, a side must hold beyond this distance.
const FARTHEST_SCREENED: f64 = 8.0;
/// A point this much farther out than a design point lies across the surface.
pub const BEYOND: f64 = 1.001;

/// The options for one of `count` sides of a margin searched with `options`.
pub fn options_for(count: usize, options: Options) -> Options {
    let most_starts = if count <= FEW_SIDES { STARTS_IF_FEW } else { STARTS_IF_MANY };
    let starts = options.starts.map_or(most_starts, |starts| starts.min(most_starts));
    Options { starts: Some(starts), second_order: false, budget: u64::MAX, ..options }
}

/// The sides that can be afforded: all that could matter, or those whose tangent planes at the centre are nearest.
fn affordable(finder: &mut Finder, whole: &Whole, sides: &[Term]) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut cost = 0usize;
    for part in sides.iter().filter_map(|side| whole.part(*side)).filter(|part| !is_screened_out(finder, part)) {
        cost = cost.saturating_add(part.function.cost());
        parts.push(part);
    }
    let most = ((parts.len() as f64 * MOST_COST as f64 / cost as f64) as usize).max(FEWEST_SEARCHED);
    if parts.len() <= most {
        return parts;
    }
    let mut ranked = Vec::new();
    for part in parts {
        ranked.push((distance_of_tangent(finder, &part), part));
    }
    sort_by_number(&mut ranked, |(distance, _)| *distance);
    finder.is_cut_short = true;
    ranked.into_iter().take(most).map(|(_, part)| part).collect()
}

/// Of a side's tangent plane at the centre; infinite if it has none.
fn distance_of_tangent(finder: &Finder, side: &Part) -> f64 {
    let metered = side.margin(f64::INFINITY);
    let (_, probe) = metered.probe(vec![0.0; side.dimension()]);
    // A program has made these very calls for the whole, and is not run again.
    if !metered.is_external() {
        finder.metered.count_calls(side.calls_of(&metered).ceil() as u64);
    }
    probe.map_or(f64::INFINITY, |probe| probe.beta().abs())
}

/// A transient has a side at each node, and a search of one that hardly fails takes hundreds of costly calls. So two calls
/// first tell whether it holds, down its own slope, as far as matters.
fn is_screened_out(finder: &Finder, side: &Part) -> bool {
    if side.function.roughness() == 0.0 || side.function.is_external() || finder.origin_fails != Some(false) {
        return false;
    }
    let metered = side.margin(f64::INFINITY);
    let (_, probe) = metered.probe(vec![0.0; side.dimension()]);
    let holds = probe.is_some_and(|probe| {
        let reach = reach_that_matters(finder, &side.placed(&probe.normal).dense(finder.metered.dimension()));
        metered.value(scaled(&probe.normal, -reach)) > 0.0
    });
    finder.metered.count_calls(side.calls_of(&metered).ceil() as u64);
    holds
}

/// How far a side whose slope has this `normal` must hold in order to add nothing to the design points found.
fn reach_that_matters(finder: &Finder, normal: &[f64]) -> f64 {
    let shadowing = finder.points.iter().find(|point| dot(&point.probe.normal, normal) >= SAME_DIRECTION);
    match shadowing {
        Some(point) => point.probe.beta().abs(),
        None => (square(finder.nearest().min(FARTHEST_SCREENED)) - 2.0 * LN_SCREENED).sqrt(),
    }
}

/// Searches each side of `g` on its own, within half of the calls that are left.
pub fn add_sides(finder: &mut Finder, space: &Space, g: Term) {
    let Some(origin_fails) = finder.origin_fails else { return };
    let sides = space.model.graph.sides(g, origin_fails);
    finder.is_cut_short |= sides.is_cut_short;
    if sides.terms.is_empty() {
        return;
    }
    let whole = Whole::new(space, finder.metered.cost());
    let parts = affordable(finder, &whole, &sides.terms);
    let options = options_for(parts.len(), finder.options);
    let mut candidates: Vec<Sparse> = Vec::new();
    let mut calls = 0.0;
    for part in &parts {
        let found = part.search(options, finder.metered.left() as f64 / 2.0 - calls);
        calls += found.calls;
        finder.is_cut_short |= found.is_spent;
        for point in &found.points {
            candidates.push(part.placed(&point.probe.u));
        }
        if let Some(crossing) = &found.crossing {
            candidates.push(part.placed(crossing));
        }
    }
    finder.metered.count_calls(calls.ceil() as u64);
    sort_by_number(&mut candidates, Sparse::squared_norm);
    follow(finder, &candidates, origin_fails);
}

fn most_followed(finder: &Finder) -> usize {
    if !finder.options.second_order {
        return MOST_FOLLOWED;
    }
    let dimension = finder.metered.dimension() as f64;
    let work_of_one = dimension * dimension * dimension;
    ((MOST_CURVATURE_WORK / work_of_one) as usize).clamp(FEWEST_CURVED, MOST_CURVED)
}

/// Takes each candidate that does lie on the margin's own surface, nearest first.
fn follow(finder: &mut Finder, candidates: &[Sparse], origin_fails: bool) {
    let metered = finder.metered;
    let most = most_followed(finder);
    let mut followed = 0;
    for candidate in candidates {
        let distance = candidate.squared_norm().sqrt();
        if normal::ln_cdf(-distance) < normal::ln_cdf(-finder.nearest()) + LN_NEGLIGIBLE {
            break;
        }
        let point = candidate.dense(metered.dimension());
        if finder.is_known(&point) {
            continue;
        }
        let beyond = metered.value(scaled(&point, BEYOND));
        let is_crossed = !beyond.is_nan() && (beyond <= 0.0) != origin_fails;
        if !is_crossed {
            finder.is_cut_short |= metered.is_spent();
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
    const STARTS: u64 = 2;
    if finder.origin_fails != Some(false) {
        return;
    }
    let whole = Whole::new(space, finder.metered.cost());
    for edge in space.model.graph.domain_edges(g) {
        let Some(part) = whole.part(edge) else { continue };
        let budget = MOST_CALLS + part.dimension() as u64;
        let options = Options { starts: Some(STARTS), budget, ..finder.options };
        let found = part.search(options, finder.metered.left() as f64);
        finder.metered.count_calls(found.calls.ceil() as u64);
        for point in found.points {
            add_edge_point(finder, &part, point);
        }
    }
}

/// Keeps a design point of an edge, if the margin is indeed undefined beyond it.
fn add_edge_point(finder: &mut Finder, edge: &Part, point: DesignPoint) {
    let metered = finder.metered;
    let DesignPoint { probe, curvatures, .. } = point;
    let u = edge.placed(&probe.u).dense(metered.dimension());
    if finder.is_known(&u) {
        return;
    }
    let beyond = metered.value(scaled(&u, BEYOND));
    if !beyond.is_nan() || metered.is_spent() {
        return;
    }
    // The centre is safe, whichever sign the edge's own term has there.
    let sign = probe.beta().signum();
    let normal = scaled(&edge.placed(&probe.normal).dense(metered.dimension()), sign);
    let curvatures = curvatures.map(|curvatures| scaled(&curvatures, sign));
    let probe = Probe { u, normal, g: sign * probe.g, ..probe };
    finder.insert(DesignPoint { probe, curvatures, edge: Some(edge.g) });
}
