//! The conditions of a margin, and the rare places at which they turn.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::scout::Scout;
use super::switches::{RARE_BEYOND, Switch};
use crate::formula::Term;
use crate::methods::reliability::Problem;
use crate::methods::reliability::design_points::Options;
use crate::methods::reliability::parts::Whole;
use crate::methods::reliability::sides::BEYOND;
use crate::numeric::linear::{norm, scaled};
use crate::numeric::math::round_significant;
use crate::numeric::sparse::Sparse;
use crate::scenario::spec::OnUndefined;

/// Two turning points are alike if their distances and their depths agree to so many digits.
const ALIKE_DIGITS: usize = 6;

/// The terms whose signs make `g` jump. The edge of a domain is one, if an undefined margin counts as a failure.
pub fn gates_of(problem: Problem, g: Term) -> Vec<Term> {
    let graph = &problem.model.graph;
    let mut gates = graph.gates(g);
    if problem.on_undefined == OnUndefined::Fail {
        gates.extend(graph.domain_edges(g));
    }
    gates
}

/// For each condition that has been searched: the nearest points at which it turns, in the whole space.
#[derive(Default)]
pub struct Gates(FxHashMap<Term, Vec<Sparse>>);

impl Gates {
    /// The rare ones among `gates`. Those as far away, and with the same effect, are alike.
    pub fn switches(&mut self, scout: &mut Scout, whole: &Whole, gates: &[Term], reach: f64) -> Vec<Switch> {
        let mut alike: IndexMap<[u64; 2], Switch> = IndexMap::new();
        for gate in gates {
            let points = self.0.entry(*gate).or_insert_with(|| turning_points(scout, whole, *gate));
            for point in points.iter() {
                let point = scout.narrowed(point);
                let distance = norm(&point);
                if distance > reach {
                    continue;
                }
                let Some(depth) = scout.depth(&point) else {
                    scout.regions.caps.switches = true;
                    continue;
                };
                let key = [distance, depth].map(|value| round_significant(value, ALIKE_DIGITS).to_bits());
                alike.entry(key).or_default().jumps.push(Sparse::of(&point, 0.0));
            }
        }
        alike.into_values().collect()
    }
}

/// Just beyond the rare places at which a condition turns, in the whole space.
fn turning_points(scout: &mut Scout, whole: &Whole, gate: Term) -> Vec<Sparse> {
    /// Many a condition never turns, and is not chased for long.
    const BRIEF_SEARCH: Options = Options { starts: Some(2), max_iterations: 30, budget: 60, second_order: false };
    let Some(part) = whole.part(gate) else { return Vec::new() };
    let found = part.search(BRIEF_SEARCH, scout.regions.left() / 2.0);
    scout.regions.spend(found.calls);
    scout.regions.caps.switches |= found.is_spent;
    let points = found.points.into_iter().map(|point| point.probe.u).chain(found.crossing);
    let rare = points.filter(|u| norm(u) > RARE_BEYOND);
    rare.map(|u| part.placed(&scaled(&u, BEYOND))).collect()
}
