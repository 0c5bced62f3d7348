//! The searches that the margin's own form suggests: its sides, its axes, its switches and its pockets.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::axes::Class;
use super::landmarks::Landmarks;
use super::regions::{Regions, Source};
use super::scout::Scout;
use super::switches::{FEWEST_ALIKE, Gates, Switch};
use super::{axes, corner, landmarks, pockets, switches};
use crate::formula::Term;
use crate::methods::rare::mixture::Block;
use crate::methods::reliability::design_points::Options;
use crate::methods::reliability::parts::{Part, Whole};
use crate::methods::reliability::sides;
use crate::model::Space;
use crate::numeric::math::{exp, ln};
use crate::numeric::normal;
use crate::scenario::spec::OnUndefined;

/// The operations of all the sides together that are compiled.
const MOST_SIDE_COST: usize = 20_000_000;
/// A side with up to so many inputs has them all probed; a larger one, those that no other side had.
const FEW_INPUTS: usize = 8;
/// Following up a side takes time in the size of the whole space; this bounds the product of the two.
const MOST_FOLLOW_UP: usize = 30_000_000;

pub struct Structure<'m> {
    whole: Whole<'m>,
    sides: Vec<Part>,
    gates: Gates,
    landmarks: Landmarks,
    /// For each discrete input, by its position: the scores at which its steps end.
    steps: FxHashMap<usize, Vec<f64>>,
}

/// A correlated or conditional variable has its steps on no axis, and is left to the probes.
fn steps_of(space: &Space) -> FxHashMap<usize, Vec<f64>> {
    const REACH: f64 = 12.0;
    let positions = space.positions();
    let mut steps = FxHashMap::default();
    for (_, variable) in space.variables.iter().filter(|(_, variable)| variable.law.is_discrete()) {
        let ends = |law: &Option<crate::laws::Distribution>| {
            Some(law.as_ref()?.steps(REACH)?.into_iter().map(|(_, end)| end).collect::<Vec<f64>>())
        };
        let ends: Vec<Option<Vec<f64>>> = variable.distributions.iter().map(ends).collect();
        for (score, ends) in variable.scores.iter().zip(ends.iter().cycle()) {
            if let ([input], Some(ends)) = (&space.model.graph.inputs_of(&[*score])[..], ends) {
                steps.extend(positions.get(input).map(|position| (*position, ends.clone())));
            }
        }
    }
    steps
}

/// What inputs must share to be taken as alike: a vector's name, or the law of a single variable.
fn kind_of<'s>(space: &'s Space, position: usize) -> (Option<&'s str>, &'static str) {
    let input = &space.inputs[position];
    let variable = &space.model.variables[input.variable.as_str()];
    match variable.value.length() {
        length if input.element >= length.unwrap_or(1) => (None, "the error of a fit"),
        Some(_) => (Some(&input.variable), variable.law.name()),
        None => (None, variable.law.name()),
    }
}

impl<'m> Structure<'m> {
    pub fn of(regions: &mut Regions<'m>) -> Self {
        let margin = regions.margin;
        let whole = Whole::new(&margin.space, margin.cost());
        let found = margin.problem.model.graph.sides(margin.g, margin.seeks_survival.get());
        regions.caps.sides |= found.is_cut_short;
        let mut sides = Vec::new();
        let mut cost = 0;
        for part in found.terms.iter().filter_map(|side| whole.part(*side)) {
            if cost > MOST_SIDE_COST {
                regions.caps.sides = true;
                break;
            }
            cost += part.function.size();
            sides.push(part);
        }
        Self { whole, sides, gates: Gates::default(), landmarks: Landmarks::default(), steps: steps_of(&margin.space) }
    }

    /// Finds the design points of each side; and of the whole, if FORM has not been able to look.
    pub fn search_sides(&self, regions: &mut Regions) {
        let whole = self.whole.part(regions.margin.g).filter(|_| regions.margin.space.discrete_variable().is_some());
        let options = sides::options_for(self.sides.len(), Options { max_iterations: 60, ..Options::default() });
        let mut candidates = Vec::new();
        for (index, part) in self.sides.iter().chain(&whole).enumerate() {
            // Each candidate takes one more call, and the sides to come need their share.
            let free = regions.left() - candidates.len() as f64;
            let to_come = (self.sides.len() - index.min(self.sides.len())) as f64;
            let found = part.search(options, free * (3.0 / (to_come + 3.0)).min(0.6));
            regions.spend(found.calls);
            regions.caps.sides |= found.is_spent && index < self.sides.len();
            let points = found.points.into_iter().map(|point| point.probe.u).chain(found.crossing);
            candidates.extend(points.map(|point| part.placed(&point)));
        }
        regions.admit(candidates, Source::Slope);
    }

    /// Probes the axes and crosses the switches. Gives the blocks of alike inputs that the probes showed.
    pub fn search_beyond_slopes(&mut self, regions: &mut Regions) -> Vec<Block> {
        let margin = regions.margin;
        let dimension = margin.dimension();
        // So far out that all the axes together leave a thousandth of the probability known.
        let reach = normal::beta_of(exp(regions.ln_known.max(-60.0) - ln(1e3 * dimension as f64))).max(4.0);
        let mut classes: Vec<Block> = Vec::new();
        if let Some(whole) = self.whole.part(margin.g) {
            let all: Vec<usize> = (0..whole.dimension()).collect();
            let found = self.search_part(&whole, &all, reach, self.sides.is_empty() || regions.caps.sides, regions);
            classes =
                found.iter().map(|class| class.axes.iter().map(|axis| whole.positions[*axis]).collect()).collect();
        }
        let sides = std::mem::take(&mut self.sides);
        let mut is_probed = vec![false; dimension];
        for (index, side) in sides.iter().enumerate() {
            if index * dimension > MOST_FOLLOW_UP {
                regions.caps.axes = true;
                break;
            }
            let is_new = |axis: &usize| !std::mem::replace(&mut is_probed[side.positions[*axis]], true);
            let mut axes: Vec<usize> = (0..side.dimension()).filter(is_new).collect();
            if side.dimension() <= FEW_INPUTS || sides.len() <= FEW_INPUTS {
                axes = (0..side.dimension()).collect();
            }
            self.search_part(side, &axes, reach, true, regions);
        }
        regions.caps.pockets |= self.landmarks.is_cut_short;
        blocks(&margin.space, classes)
    }

    fn search_part(
        &mut self,
        part: &Part,
        axes: &[usize],
        reach: f64,
        crosses: bool,
        regions: &mut Regions,
    ) -> Vec<Class> {
        let margin = regions.margin;
        let Some(mut scout) = Scout::new(part, regions) else { return Vec::new() };
        let steps_at = |axis: usize| self.steps.get(&part.positions[axis]);
        let bits = |ends: &Vec<f64>| ends.iter().map(|end| end.to_bits()).collect::<Vec<u64>>();
        let kind = |position: usize| (kind_of(&margin.space, position), self.steps.get(&position).map(bits));
        let classes = axes::probe(&mut scout, axes, reach, kind);

        // What the graph shows comes first, since the calls may not last.
        let mut shown: Vec<Switch> = Vec::new();
        if crosses {
            let mut is_classed = vec![false; part.dimension()];
            for axis in classes.iter().flat_map(|class| &class.axes) {
                is_classed[*axis] = true;
            }
            let alone = (0..part.dimension()).filter(|axis| !is_classed[*axis]).map(|axis| vec![axis]);
            for axes in classes.iter().map(|class| class.axes.clone()).chain(alone) {
                shown.extend(steps_at(axes[0]).into_iter().flat_map(|ends| Switch::at_steps(&axes, ends, reach)));
            }
            let continuous: Vec<&Class> = classes.iter().filter(|class| steps_at(class.axes[0]).is_none()).collect();
            shown.extend(self.gates.switches(&mut scout, &self.whole, &gates_of(margin, part.g), reach));
            switches::follow(&mut scout, shown);
            self.search_pockets(&mut scout, reach);
            let jumps = axes::follow(&mut scout, &continuous, reach);
            switches::follow(&mut scout, jumps);
        } else {
            // A side of an `abs` has only one end of a narrow range.
            self.search_pockets(&mut scout, reach);
        }
        classes
    }

    fn search_pockets(&mut self, scout: &mut Scout, reach: f64) {
        let part = scout.part;
        let graph = &scout.regions.margin.problem.model.graph;
        let conditions = self.landmarks.of(&self.whole, &gates_of(scout.regions.margin, part.g), reach);
        let mut places = self.landmarks.of(&self.whole, &graph.conjunctions(part.g), reach);
        places.extend(landmarks::windows(&conditions));
        let mut discrete = Vec::new();
        for (axis, position) in part.positions.iter().enumerate() {
            if let Some(ends) = self.steps.get(position) {
                places.extend(landmarks::rare_steps(*position, ends));
                discrete.push((axis, &ends[..]));
            }
        }
        places.extend(self.landmarks.of(&self.whole, &graph.peaks(part.g), reach));
        pockets::follow(scout, &places);
        corner::follow(scout, &discrete, &conditions);
    }
}

fn gates_of(margin: &crate::methods::rare::margin::Sampled, g: Term) -> Vec<Term> {
    let graph = &margin.problem.model.graph;
    let mut gates = graph.gates(g);
    if margin.problem.on_undefined == OnUndefined::Fail {
        gates.extend(graph.domain_edges(g));
    }
    gates
}

/// The large classes, and then what they leave of each kind of input.
fn blocks(space: &Space, mut classes: Vec<Block>) -> Vec<Block> {
    classes.retain(|class| class.len() >= FEWEST_ALIKE);
    let mut is_taken = vec![false; space.dimension()];
    for position in classes.iter().flatten() {
        is_taken[*position] = true;
    }
    let mut kinds: IndexMap<_, Block> = IndexMap::new();
    for position in (0..space.dimension()).filter(|position| !is_taken[*position]) {
        kinds.entry(kind_of(space, position)).or_default().push(position);
    }
    classes.extend(kinds.into_values().filter(|kind| kind.len() >= FEWEST_ALIKE));
    classes
}
