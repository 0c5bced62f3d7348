//! Searches of one part of the margin that start from a given point, on the regions' budget.

use super::regions::Regions;
use crate::methods::reliability::parts::Part;
use crate::methods::reliability::search::{Metered, Probe, Stop};
use crate::numeric::linear::{add_to, dot, norm, plus, scaled};
use crate::numeric::sparse::Sparse;

/// Of one search; each start is near its goal, or leads nowhere.
const MOST_ITERATIONS: u64 = 30;
const MOST_CALLS: f64 = 90.0;

/// Its points are in the part's own coordinates.
pub struct Scout<'a, 'm> {
    pub part: &'a Part,
    pub regions: &'a mut Regions<'m>,
    /// The depth at the origin, which is positive.
    pub at_origin: f64,
}

impl<'a, 'm> Scout<'a, 'm> {
    /// `None` if the origin is in the part's event already, so that no direction leads towards it.
    pub fn new(part: &'a Part, regions: &'a mut Regions<'m>) -> Option<Self> {
        let mut scout = Self { part, regions, at_origin: 0.0 };
        scout.at_origin = scout.depth(&vec![0.0; part.dimension()]).unwrap_or(f64::INFINITY);
        (scout.at_origin > 0.0).then_some(scout)
    }

    /// Whether the calls have run out.
    pub fn is_spent(&self) -> bool {
        self.part.margin(self.regions.left() - 1.0).is_spent()
    }

    /// Takes the calls that `margin` has made out of the regions' budget.
    fn charge(&mut self, margin: &Metered) {
        self.regions.spend(self.part.calls_of(margin));
    }

    /// The part's own calls for one search.
    fn allowance(&self) -> u64 {
        // A program's slopes cost a call an input.
        let for_slopes = if self.part.function.is_external() { self.part.dimension() as f64 } else { 0.0 };
        let left = self.part.margin(self.regions.left() - for_slopes - 1.0).left();
        let most = (MOST_CALLS * (1.0 + for_slopes)) as u64;
        left.min(most)
    }

    fn seeks_failure(&self) -> bool {
        !self.regions.margin.seeks_survival.get()
    }

    /// Zero or less in the event; `None` once the calls have run out.
    pub fn depth(&mut self, u: &[f64]) -> Option<f64> {
        if self.is_spent() {
            return None;
        }
        let margin = Metered::new(&self.part.function, 1);
        let g = margin.value(u.to_vec());
        self.charge(&margin);
        Some(self.regions.margin.depth(g))
    }

    /// The margin and its slopes at `u`, if they are usable.
    pub fn probe(&mut self, u: &[f64]) -> Option<Probe> {
        let margin = Metered::new(&self.part.function, self.allowance());
        let (_, probe) = margin.probe(u.to_vec());
        self.charge(&margin);
        probe
    }

    /// The design point that the slopes lead to. A search that runs out of steps, as on the flat root of a cube, gives
    /// the nearest point of the event that it saw.
    pub fn descend(&mut self, start: Probe) -> Option<Vec<f64>> {
        let margin = Metered::new(&self.part.function, self.allowance());
        let found = match margin.descend(start, MOST_ITERATIONS, |_| false) {
            Ok(probe) => Some(probe.u),
            Err(Stop::OutOfSteps) => margin.nearest(self.seeks_failure()),
            Err(Stop::Flat | Stop::Stalled) => None,
        };
        self.charge(&margin);
        found
    }

    /// The nearest point of the event among those that are `anchor` along each of the `held` directions.
    pub fn descend_from(&mut self, anchor: &[f64], held: &[Vec<f64>]) -> Option<Vec<f64>> {
        let margin = Metered::anchored(&self.part.function, self.allowance(), anchor.to_vec(), orthonormal(held));
        let (_, start) = margin.probe(vec![0.0; anchor.len()]);
        let offset = start.and_then(|start| match margin.descend(start, MOST_ITERATIONS, |_| false) {
            Ok(probe) => Some(probe.u),
            // Nothing else will come beyond the jump, so any point of the event is better than none.
            Err(_) => margin.nearest(self.seeks_failure()),
        });
        self.charge(&margin);
        Some(plus(anchor, 1.0, &offset?))
    }

    /// Along the way to `far`, the first point seen whose depth is at most `level`, as that of `far` is.
    pub fn bisect(&mut self, far: &[f64], level: f64) -> Vec<f64> {
        /// They leave a 256th of the way, which is under 0.05.
        const HALVINGS: usize = 8;
        let mut before = 0.0;
        let mut beyond = 1.0;
        for _ in 0..HALVINGS {
            let middle = 0.5 * (before + beyond);
            match self.depth(&scaled(far, middle)) {
                Some(depth) if depth <= level => beyond = middle,
                Some(_) => before = middle,
                None => break,
            }
        }
        scaled(far, beyond)
    }

    /// A point of its own, in the whole space.
    pub fn widened(&self, u: &[f64]) -> Vec<f64> {
        let mut whole = vec![0.0; self.regions.margin.dimension()];
        for (position, value) in self.part.positions.iter().zip(u) {
            whole[*position] = *value;
        }
        whole
    }

    /// A point of the whole space, in its own coordinates.
    pub fn narrowed(&self, point: &Sparse) -> Vec<f64> {
        let whole = point.dense(self.regions.margin.dimension());
        self.part.positions.iter().map(|position| whole[*position]).collect()
    }
}

/// By Gram and Schmidt's method.
fn orthonormal(directions: &[Vec<f64>]) -> Vec<Vec<f64>> {
    /// A direction of which less is left lies in the span of those before it.
    const LEAST_LEFT: f64 = 1e-6;
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for direction in directions {
        let mut rest = direction.clone();
        for known in &basis {
            let along = dot(&rest, known);
            add_to(&mut rest, -along, known);
        }
        let length = norm(&rest);
        if length > LEAST_LEFT {
            basis.push(scaled(&rest, 1.0 / length));
        }
    }
    basis
}
