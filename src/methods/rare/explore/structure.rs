//! The searches that the margin's own form suggests: its sides, its axes, its switches and its pockets.

use super::axes::{self, Class};
use super::gates::{Gates, gates_of};
use super::kinds::{self, Kind, Steps};
use super::landmarks::{self, Landmarks};
use super::regions::{Regions, Source};
use super::scout::Scout;
use super::switches::{self, Switch};
use super::{MOST_ITERATIONS, corner, pockets};
use crate::methods::rare::mixture::Block;
use crate::methods::reliability::design_points::Options;
use crate::methods::reliability::parts::{Part, Whole};
use crate::methods::reliability::sides;
use crate::numeric::math::{exp, ln};
use crate::numeric::normal;

/// The operations of all the sides together that are compiled.
const MOST_SIDE_COST: usize = 20_000_000;
/// A side with up to so many inputs has them all probed; a larger one, those that no other side had.
const FEW_INPUTS: usize = 8;
/// Up to so many sides have all their inputs probed, whatever their size.
const FEW_SIDES: usize = 8;
/// Following up a side takes time in the size of the whole space; this bounds the product of the two.
const MOST_FOLLOW_UP: usize = 30_000_000;

/// The parts of one margin, and what is known of them so far.
pub struct Structure<'m> {
    whole: Whole<'m>,
    sides: Vec<Part>,
    gates: Gates,
    landmarks: Landmarks,
    steps: Steps,
}

impl<'m> Structure<'m> {
    pub fn of(regions: &mut Regions<'m>) -> Self {
        let margin = regions.margin;
        let expression = &margin.expression;
        let whole = Whole::new(&expression.space, margin.cost());
        let found = margin.problem.model.graph.sides(expression.g, margin.seeks_survival.get());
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
        let steps = kinds::steps_of(&expression.space);
        Self { whole, sides, gates: Gates::default(), landmarks: Landmarks::default(), steps }
    }

    /// Finds the design points of each side; and of the whole, if FORM has not been able to look.
    pub fn search_sides(&self, regions: &mut Regions) {
        let expression = &regions.margin.expression;
        let whole = self.whole.part(expression.g).filter(|_| expression.space.discrete_variable().is_some());
        let options = Options { max_iterations: MOST_ITERATIONS, ..Options::default() };
        let options = sides::options_for(self.sides.len(), options);
        let mut candidates = Vec::new();
        for (index, part) in self.sides.iter().chain(&whole).enumerate() {
            // Each candidate takes one more call.
            let free = regions.left() - candidates.len() as f64;
            let to_come = self.sides.len().saturating_sub(index);
            let found = part.search(options, free * share_of_calls(to_come));
            regions.spend(found.calls);
            let is_side = index < self.sides.len();
            regions.caps.sides |= found.is_spent && is_side;
            let points = found.points.into_iter().map(|point| point.probe.u).chain(found.crossing);
            candidates.extend(points.map(|point| part.placed(&point)));
        }
        regions.admit(candidates, Source::Slope);
    }

    /// Probes the axes and crosses the switches. Gives the blocks of alike inputs that the probes showed.
    pub fn search_beyond_slopes(&mut self, regions: &mut Regions) -> Vec<Block> {
        let expression = &regions.margin.expression;
        let reach = reach_of_probes(regions);
        let mut classes: Vec<Block> = Vec::new();
        if let Some(whole) = self.whole.part(expression.g) {
            let all: Vec<usize> = (0..whole.dimension()).collect();
            // Otherwise the switches are crossed side by side.
            let crosses = self.sides.is_empty() || regions.caps.sides;
            for class in self.search_part(&whole, &all, reach, crosses, regions) {
                classes.push(class.axes.iter().map(|axis| whole.positions[*axis]).collect());
            }
        }
        self.follow_up_sides(reach, regions);
        regions.caps.pockets |= self.landmarks.is_cut_short;
        kinds::blocks(&expression.space, classes)
    }

    fn follow_up_sides(&mut self, reach: f64, regions: &mut Regions) {
        let dimension = regions.margin.dimension();
        let sides = std::mem::take(&mut self.sides);
        let mut is_probed = vec![false; dimension];
        for (index, side) in sides.iter().enumerate() {
            if index * dimension > MOST_FOLLOW_UP {
                regions.caps.axes = true;
                break;
            }
            let probes_all = side.dimension() <= FEW_INPUTS || sides.len() <= FEW_SIDES;
            let mut axes = Vec::new();
            for (axis, position) in side.positions.iter().enumerate() {
                if probes_all || !is_probed[*position] {
                    axes.push(axis);
                }
                is_probed[*position] = true;
            }
            self.search_part(side, &axes, reach, true, regions);
        }
    }

    /// Probes some `axes` of a part and looks for its pockets. If it `crosses`, it also follows switches and leads.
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
        let kind_at = |position: usize| (Kind::of(&margin.expression.space, position), self.step_bits(position));
        let classes = axes::probe(&mut scout, axes, reach, kind_at);
        if !crosses {
            // A side of an `abs` has only one end of a narrow range.
            self.search_pockets(&mut scout, reach);
            return classes;
        }

        // What the graph shows comes first, since the calls may not last.
        let mut shown = self.switches_at_steps(part, &classes, reach);
        let mut gates = gates_of(margin.problem, part.g);
        gates.extend(margin.problem.model.graph.rounding_steps(part.g));
        shown.extend(self.gates.switches(&mut scout, &self.whole, &gates, reach));
        switches::follow(&mut scout, shown);
        self.search_pockets(&mut scout, reach);

        let is_continuous = |class: &&Class| self.steps_on(part, class.axes[0]).is_none();
        let continuous: Vec<&Class> = classes.iter().filter(is_continuous).collect();
        let jumps = axes::follow(&mut scout, &continuous, reach);
        switches::follow(&mut scout, jumps);
        classes
    }

    /// The scores at which the steps end on one axis of a part, if its input is discrete.
    fn steps_on(&self, part: &Part, axis: usize) -> Option<&[f64]> {
        self.steps.get(&part.positions[axis]).map(Vec::as_slice)
    }

    /// The steps of an input, in a form that can be a key.
    fn step_bits(&self, position: usize) -> Option<Vec<u64>> {
        let ends = self.steps.get(&position)?;
        Some(ends.iter().map(|end| end.to_bits()).collect())
    }

    /// The rare steps of a part's discrete inputs: of each class together, then of each input that is in none.
    fn switches_at_steps(&self, part: &Part, classes: &[Class], reach: f64) -> Vec<Switch> {
        let mut switches = Vec::new();
        let mut is_classed = vec![false; part.dimension()];
        for class in classes {
            for axis in &class.axes {
                is_classed[*axis] = true;
            }
            if let Some(ends) = self.steps_on(part, class.axes[0]) {
                switches.extend(Switch::at_steps(&class.axes, ends, reach));
            }
        }
        for axis in (0..part.dimension()).filter(|axis| !is_classed[*axis]) {
            if let Some(ends) = self.steps_on(part, axis) {
                switches.extend(Switch::at_steps(&[axis], ends, reach));
            }
        }
        switches
    }

    fn search_pockets(&mut self, scout: &mut Scout, reach: f64) {
        let part = scout.part;
        let problem = scout.regions.margin.problem;
        let graph = &problem.model.graph;
        let conditions = self.landmarks.of(&self.whole, &gates_of(problem, part.g), reach);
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

/// The share of the calls left that one search may take, so that the sides still `to_come` get theirs.
fn share_of_calls(to_come: usize) -> f64 {
    /// It may take about so many times an even share.
    const EVEN_SHARES: f64 = 3.0;
    const LARGEST_SHARE: f64 = 0.6;
    (EVEN_SHARES / (to_come as f64 + EVEN_SHARES)).min(LARGEST_SHARE)
}

/// So far out that all the axes together leave beyond it only a small part of the probability known.
fn reach_of_probes(regions: &Regions) -> f64 {
    /// The probability known is so many times that part.
    const TIMES_LIKELIER: f64 = 1e3;
    /// It bounds the reach while no probability is known.
    const LEAST_LN_KNOWN: f64 = -60.0;
    const LEAST_REACH: f64 = 4.0;
    let dimension = regions.margin.dimension() as f64;
    let beyond_one_axis = exp(regions.ln_known.max(LEAST_LN_KNOWN) - ln(TIMES_LIKELIER * dimension));
    normal::beta_of(beyond_one_axis).max(LEAST_REACH)
}
