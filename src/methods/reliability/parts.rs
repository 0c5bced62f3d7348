//! A part of a margin (a side of a `min`, a condition, the edge of a domain) as a function of its own few inputs.

use rustc_hash::FxHashMap;

use super::design_points::{DesignPoint, Directions, Finder, Options};
use super::search::Metered;
use crate::formula::{Graph, Term};
use crate::model::{Function, Space};
use crate::numeric::sparse::Sparse;

/// What any call costs beside its operations.
const OVERHEAD: usize = 10;

/// Makes the parts of one margin.
pub struct Whole<'m> {
    graph: &'m Graph,
    positions: FxHashMap<Term, usize>,
    cost: usize,
}

/// A term of a margin, compiled over the inputs that it reads.
pub struct Part {
    pub g: Term,
    pub function: Function,
    /// Of its inputs in the whole space, in the order of its formula.
    pub positions: Vec<usize>,
    /// Of a call of the whole, what one of its own counts for.
    share: f64,
}

/// What a search of a part found, in the part's own coordinates.
pub struct Found {
    pub points: Vec<DesignPoint>,
    /// A point across its surface that is nearer than those.
    pub crossing: Option<Vec<f64>>,
    /// As calls of the whole.
    pub calls: f64,
    /// Whether the calls of the whole ran out before any point was found.
    pub is_spent: bool,
}

impl<'m> Whole<'m> {
    /// `cost` is that of one call of the margin.
    pub fn new(space: &Space<'m>, cost: usize) -> Self {
        Self { graph: &space.model.graph, positions: space.positions(), cost }
    }

    /// `None` if it does not vary.
    pub fn part(&self, g: Term) -> Option<Part> {
        let inputs = self.graph.inputs_of(&[g]);
        if inputs.is_empty() {
            return None;
        }
        let mut positions = Vec::with_capacity(inputs.len());
        for input in &inputs {
            positions.push(*self.positions.get(input)?);
        }
        let function = Function::compile(self.graph, &inputs, &[g]);
        let by_cost = (function.cost() + OVERHEAD) as f64 / (self.cost + OVERHEAD) as f64;
        let share = if function.is_external() { 1.0 } else { by_cost.min(1.0) };
        Some(Part { g, function, positions, share })
    }
}

impl Part {
    pub fn dimension(&self) -> usize {
        self.positions.len()
    }

    /// With a budget of `calls` of the whole.
    pub fn margin(&self, calls: f64) -> Metered<'_> {
        Metered::new(&self.function, (calls / self.share) as u64)
    }

    /// Those of `metered`, as calls of the whole.
    pub fn calls_of(&self, metered: &Metered) -> f64 {
        metered.calls.get() as f64 * self.share
    }

    /// A point of its own, in the whole space.
    pub fn placed(&self, point: &[f64]) -> Sparse {
        Sparse::from_entries(self.positions.iter().copied().zip(point.iter().copied()))
    }

    /// Searches within `calls` of the whole, and within the budget of `options` in its own.
    pub fn search(&self, options: Options, calls: f64) -> Found {
        let allowed = (calls / self.share) as u64;
        let metered = Metered::new(&self.function, allowed.min(options.budget));
        let finder = Finder::search(&metered, Directions::in_order(self.dimension()), options);
        Found {
            crossing: finder.unexplained(),
            calls: self.calls_of(&metered),
            is_spent: metered.calls.get() >= allowed && finder.points.is_empty(),
            points: finder.points,
        }
    }
}
