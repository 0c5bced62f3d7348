//! Regions that lie beyond several rare jumps, none of which leads to the event alone.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::regions::Source;
use super::scout::Scout;
use super::switches::{LN_WORTH_TRYING, Switch, cross, is_new};
use crate::numeric::linear::{dot, norm};
use crate::numeric::math::ln;
use crate::numeric::normal;
use crate::numeric::sparse::Sparse;

/// The jumps of one combination.
const MOST_TOGETHER: usize = 6;
const MOST_COMBINATIONS: usize = 2000;

/// Some switches that are on together. The likelier one is the greater.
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
        self.members.iter().map(|(switch, jump)| switches[*switch].jumps[*jump].dense(dimension)).collect()
    }

    /// With one more jump of the switch at `index`, if that has one apart from its own `jumps`.
    fn with(&self, index: usize, switch: &Switch, jumps: &[Vec<f64>]) -> Option<Self> {
        let added = switch.jumps.iter().position(|jump| is_apart(jump, jumps))?;
        let taken = self.members.iter().filter(|(other, _)| *other == index).count();
        // C(n, k + 1) = C(n, k) (n - k) / (k + 1)
        let more_ways = (switch.jumps.len() - taken) as f64 / (taken + 1) as f64;
        Some(Self {
            members: self.members.iter().copied().chain([(index, added)]).collect(),
            ln_probability: self.ln_probability + switch.ln_probability(),
            ln_ways: self.ln_ways + ln(more_ways),
        })
    }
}

/// Whether the line of `jump` is more than 60° from that of each of the `others`.
fn is_apart(jump: &Sparse, others: &[Vec<f64>]) -> bool {
    others.iter().all(|other| {
        let product = jump.dot(other);
        4.0 * product * product < jump.squared_norm() * dot(other, other)
    })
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
pub fn follow(scout: &mut Scout, switches: &[Switch]) {
    let dimension = scout.part.dimension();
    let mut pending = BinaryHeap::from([Combination { members: Vec::new(), ln_probability: 0.0, ln_ways: 0.0 }]);
    let mut tried = 0;
    while let Some(combination) = pending.pop() {
        let ln_floor = scout.regions.ln_known + LN_WORTH_TRYING;
        if combination.ln_total() < ln_floor {
            continue;
        }
        let jumps = combination.jumps(switches, dimension);
        // Each switch has been crossed alone already.
        if jumps.len() > 1 {
            tried += 1;
            let Some(beyond) = cross(scout, &jumps).filter(|_| tried <= MOST_COMBINATIONS) else {
                scout.regions.caps.combinations = true;
                return;
            };
            if let Some(point) = beyond.nearest.filter(|point| is_new(scout, point, combination.ln_ways)) {
                admit(scout, &combination, &point);
            }
            if beyond.depth <= 0.0 {
                continue;
            }
        }

        let first = combination.members.last().map_or(0, |(index, _)| *index);
        let longer = (first..switches.len()).filter_map(|index| combination.with(index, &switches[index], &jumps));
        let mut worth_trying = longer.filter(|longer| longer.ln_total() > ln_floor);
        if jumps.len() < MOST_TOGETHER {
            pending.extend(worth_trying);
        } else {
            scout.regions.caps.combinations |= worth_trying.next().is_some();
        }
    }
}

/// Admits the `point` beyond a combination; as a pattern too, if its jumps can be chosen in several ways.
fn admit(scout: &mut Scout, combination: &Combination, point: &[f64]) {
    let admitted = scout.regions.admit(vec![scout.part.placed(point)], Source::Switch);
    if admitted > 0 && combination.ln_ways > 0.0 {
        let ln_all = normal::ln_cdf(-norm(point)) + combination.ln_ways;
        let pattern = scout.widened(point);
        scout.regions.patterns.push((pattern, ln_all));
    }
}
