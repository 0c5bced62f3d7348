//! Regions that lie beyond a rare jump: a step of a discrete variable, or a condition that turns. The graph shows
//! where these are. Each is crossed, alone and with others, and the search goes on from the far side.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::regions::Source;
use super::scout::Scout;
use crate::formula::Term;
use crate::methods::reliability::design_points::Options;
use crate::methods::reliability::parts::Whole;
use crate::methods::reliability::sides::BEYOND;
use crate::numeric::linear::{add_to, dot, norm, plus, scaled};
use crate::numeric::math::{ln, round_significant};
use crate::numeric::normal;
use crate::numeric::sparse::Sparse;

/// A jump nearer than this is crossed by one plain sample in ten, and needs no search.
pub const RARE_BEYOND: f64 = 1.28;
/// Of the steps of a count, those this far apart stand for the ones between them.
const STEP_SPACING: f64 = 0.45;
/// Subset simulation finds its own way over switches that are this likely and that move the margin.
const LN_COMMON: f64 = -4.6;
/// A combination is tried if it has this share of the probability known.
const LN_WORTH_TRYING: f64 = -7.0;
const MOST_TOGETHER: usize = 6;
const MOST_COMBINATIONS: usize = 2000;
/// Fewer alike switches than these are combined one by one.
pub const FEWEST_ALIKE: usize = 4;

/// Alike jumps, each as the nearest point just beyond it, in a part's own coordinates.
#[derive(Clone)]
pub struct Switch(Vec<Sparse>);

impl Switch {
    pub fn on_axes(axes: &[usize], score: f64) -> Self {
        Self(axes.iter().map(|axis| Sparse::from_entries([(*axis, score)].into_iter())).collect())
    }

    /// Those of a discrete law whose steps end at `scores`.
    pub fn at_steps(axes: &[usize], scores: &[f64], reach: f64) -> Vec<Self> {
        let mut switches = Vec::new();
        for side in [-1.0, 1.0] {
            let mut distances: Vec<f64> = scores.iter().map(|score| side * score).collect();
            distances.retain(|distance| (RARE_BEYOND..reach).contains(distance));
            distances.sort_by(f64::total_cmp);
            // A law with few values may hold anything in each.
            if distances.len() > 12 {
                distances.dedup_by(|next, kept| *next - *kept < STEP_SPACING);
            }
            switches.extend(distances.into_iter().map(|distance| Self::on_axes(axes, side * distance * BEYOND)));
        }
        switches
    }

    /// Of one of them.
    fn ln_probability(&self) -> f64 {
        normal::ln_cdf(-self.0[0].squared_norm().sqrt())
    }

    fn ln_count(&self) -> f64 {
        ln(self.0.len() as f64)
    }
}

/// For each condition of the margin: the nearest points at which it turns, in the whole space.
#[derive(Default)]
pub struct Gates(FxHashMap<Term, Vec<Sparse>>);

impl Gates {
    fn turning_points(&mut self, scout: &mut Scout, whole: &Whole, gate: Term) -> &[Sparse] {
        /// Many a condition never turns, and is not chased for long.
        const MOST_CALLS: u64 = 60;
        self.0.entry(gate).or_insert_with(|| {
            let Some(part) = whole.part(gate) else { return Vec::new() };
            let options = Options { starts: Some(2), max_iterations: 30, budget: MOST_CALLS, second_order: false };
            let found = part.search(options, scout.regions.left() / 2.0);
            scout.regions.spend(found.calls);
            scout.regions.caps.switches |= found.is_spent;
            let points = found.points.into_iter().map(|point| point.probe.u).chain(found.crossing);
            points.filter(|u| norm(u) > RARE_BEYOND).map(|u| part.placed(&scaled(&u, BEYOND))).collect()
        })
    }

    /// The rare ones among `gates`. Those as far away, and with the same effect, are alike.
    pub fn switches(&mut self, scout: &mut Scout, whole: &Whole, gates: &[Term], reach: f64) -> Vec<Switch> {
        let mut alike: IndexMap<[u64; 2], Switch> = IndexMap::new();
        for gate in gates {
            for point in self.turning_points(scout, whole, *gate).to_vec() {
                let point = scout.narrowed(&point);
                if norm(&point) > reach {
                    continue;
                }
                let Some(depth) = scout.depth(&point) else {
                    scout.regions.caps.switches = true;
                    continue;
                };
                let key = [norm(&point), depth].map(|value| round_significant(value, 6).to_bits());
                alike.entry(key).or_insert(Switch(Vec::new())).0.push(Sparse::of(&point, 0.0));
            }
        }
        alike.into_values().collect()
    }
}

/// What lies beyond some jumps.
struct Beyond {
    /// Just beyond them.
    depth: f64,
    /// The nearest point of the event there.
    nearest: Option<Vec<f64>>,
}

/// `None` once the calls have run out.
fn cross(scout: &mut Scout, jumps: &[Vec<f64>]) -> Option<Beyond> {
    let mut anchor = vec![0.0; scout.part.dimension()];
    for jump in jumps {
        add_to(&mut anchor, 1.0, jump);
    }
    let depth = scout.depth(&anchor)?;
    let nearest = if depth <= 0.0 { Some(anchor) } else { scout.descend_from(&anchor, jumps) };
    (nearest.is_some() || !scout.is_spent()).then_some(Beyond { depth, nearest })
}

fn is_new(scout: &Scout, point: &[f64], ln_count: f64) -> bool {
    scout.regions.matters(normal::ln_cdf(-norm(point)) + ln_count) && !scout.regions.covers(&scout.widened(point))
}

pub fn follow(scout: &mut Scout, mut switches: Vec<Switch>) {
    switches.sort_by(|a, b| b.ln_probability().total_cmp(&a.ln_probability()));
    let mut hidden = Vec::new();
    for switch in switches {
        let ln_any = switch.ln_probability() + switch.ln_count();
        if !scout.regions.matters(ln_any) {
            continue;
        }
        let Some(beyond) = cross(scout, &[switch.0[0].dense(scout.part.dimension())]) else {
            scout.regions.caps.switches |= ln_any > scout.regions.ln_known + LN_WORTH_TRYING;
            continue;
        };
        if let Some(point) = beyond.nearest.filter(|point| is_new(scout, point, switch.ln_count())) {
            admit_each(scout, &switch, point);
        }
        let is_unseen = ln_any < LN_COMMON || beyond.depth == scout.at_origin;
        if beyond.depth > 0.0 && is_unseen {
            match switch.0.len() {
                ..FEWEST_ALIKE => hidden.extend(switch.0.into_iter().map(|member| Switch(vec![member]))),
                _ => hidden.push(switch),
            }
        }
    }
    combine(scout, &hidden);
}

/// Admits the `point` beyond the first of alike jumps, and its like beyond each of the others.
fn admit_each(scout: &mut Scout, switch: &Switch, point: Vec<f64>) {
    let dimension = point.len();
    let mut candidates = vec![scout.part.placed(&point)];
    // The likeliest point may lie well beyond the jump.
    if let Some(free) = scout.probe(&point).and_then(|start| scout.descend(start)) {
        candidates.push(scout.part.placed(&free));
    }
    let rest = plus(&point, -1.0, &switch.0[0].dense(dimension));
    for member in &switch.0[1..] {
        let jump = member.dense(dimension);
        let moved = plus(&rest, 1.0, &jump);
        let own = match scout.depth(&scaled(&moved, BEYOND)) {
            Some(depth) if depth <= 0.0 => Some(Some(moved)),
            _ => cross(scout, &[jump]).map(|beyond| beyond.nearest),
        };
        scout.regions.caps.switches |= own.is_none();
        candidates.extend(own.flatten().map(|own| scout.part.placed(&own)));
    }
    scout.regions.admit(candidates, Source::Switch);
}

/// Some switches that are on together.
struct Combination {
    /// For each: its position among the switches, which never falls, and which of the alike jumps it is.
    members: Vec<(usize, usize)>,
    /// Of one way to choose the alike jumps.
    ln_probability: f64,
    ln_ways: f64,
}

impl Combination {
    fn ln_total(&self) -> f64 {
        self.ln_probability + self.ln_ways
    }

    fn jumps(&self, switches: &[Switch], dimension: usize) -> Vec<Vec<f64>> {
        self.members.iter().map(|(switch, member)| switches[*switch].0[*member].dense(dimension)).collect()
    }

    /// With one more jump of the switch at `index`, if it has one in a direction of its own.
    fn with(&self, index: usize, switch: &Switch, jumps: &[Vec<f64>]) -> Option<Self> {
        let is_apart = |member: &Sparse| {
            jumps.iter().all(|jump| 4.0 * member.dot(jump) * member.dot(jump) < member.squared_norm() * dot(jump, jump))
        };
        let member = switch.0.iter().position(is_apart)?;
        let taken = self.members.iter().filter(|(other, _)| *other == index).count();
        Some(Self {
            members: self.members.iter().copied().chain([(index, member)]).collect(),
            ln_probability: self.ln_probability + switch.ln_probability(),
            ln_ways: self.ln_ways + ln((switch.0.len() - taken) as f64 / (taken + 1) as f64),
        })
    }
}

impl PartialEq for Combination {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Combination {}

impl PartialOrd for Combination {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Combination {
    fn cmp(&self, other: &Self) -> Ordering {
        self.ln_total().total_cmp(&other.ln_total()).then_with(|| other.members.cmp(&self.members))
    }
}

/// Tries the switches together, the likeliest combinations first.
fn combine(scout: &mut Scout, switches: &[Switch]) {
    let dimension = scout.part.dimension();
    let mut pending = BinaryHeap::from([Combination { members: Vec::new(), ln_probability: 0.0, ln_ways: 0.0 }]);
    let mut tried = 0;
    while let Some(combination) = pending.pop() {
        let ln_floor = scout.regions.ln_known + LN_WORTH_TRYING;
        if combination.ln_total() < ln_floor {
            continue;
        }
        let jumps = combination.jumps(switches, dimension);
        if jumps.len() > 1 {
            tried += 1;
            let Some(beyond) = cross(scout, &jumps).filter(|_| tried <= MOST_COMBINATIONS) else {
                scout.regions.caps.combinations = true;
                return;
            };
            if let Some(point) = beyond.nearest.filter(|point| is_new(scout, point, combination.ln_ways)) {
                admit_combination(scout, &combination, point);
            }
            if beyond.depth <= 0.0 {
                continue;
            }
        }
        let first = combination.members.last().map_or(0, |(index, _)| *index);
        let longer = (first..switches.len()).filter_map(|index| combination.with(index, &switches[index], &jumps));
        let mut longer = longer.filter(|longer| longer.ln_total() > ln_floor);
        if jumps.len() < MOST_TOGETHER {
            pending.extend(longer);
        } else {
            scout.regions.caps.combinations |= longer.next().is_some();
        }
    }
}

fn admit_combination(scout: &mut Scout, combination: &Combination, point: Vec<f64>) {
    let admitted = scout.regions.admit(vec![scout.part.placed(&point)], Source::Switch);
    if admitted > 0 && combination.ln_ways > 0.0 {
        let ln_all = normal::ln_cdf(-norm(&point)) + combination.ln_ways;
        let pattern = scout.widened(&point);
        scout.regions.patterns.push((pattern, ln_all));
    }
}
