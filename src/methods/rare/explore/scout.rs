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

    fn spending<T>(&mut self, margin: Metered, work: impl FnOnce(&Metered) -> T) -> T {
        let found = work(&margin);
        self.regions.spend(self.part.calls_of(&margin));
        found
    }

    /// The part's own calls for one search.
    fn allowance(&self) -> u64 {
        let for_slopes = if self.part.function.is_external() { self.part.dimension() as f64 } else { 0.0 };
        self.part.margin(self.regions.left() - for_slopes - 1.0).left().min((MOST_CALLS * (1.0 + for_slopes)) as u64)
    }

    /// Zero or less in the event; `None` once the calls have run out.
    pub fn depth(&mut self, u: &[f64]) -> Option<f64> {
        let part = self.part;
        let g = (!self.is_spent())
            .then(|| self.spending(Metered::new(&part.function, 1), |margin| margin.value(u.to_vec())))?;
        Some(self.regions.margin.depth(g))
    }

    pub fn probe(&mut self, u: &[f64]) -> Option<Probe> {
        let part = self.part;
        self.spending(Metered::new(&part.function, self.allowance()), |margin| margin.probe(u.to_vec()).1)
    }

    /// The design point that the slopes lead to. A search that runs out of steps, as on the flat root of a cube, gives
    /// the nearest point of the event that it saw.
    pub fn descend(&mut self, start: Probe) -> Option<Vec<f64>> {
        let part = self.part;
        let seeks_failure = !self.regions.margin.seeks_survival.get();
        self.spending(Metered::new(&part.function, self.allowance()), |margin| {
            match margin.descend(start, MOST_ITERATIONS, |_| false) {
                Ok(probe) => Some(probe.u),
                Err(Stop::OutOfSteps) => margin.nearest(seeks_failure),
                Err(Stop::Flat | Stop::Stalled) => None,
            }
        })
    }

    /// The nearest point of the event among those that are `anchor` along each of the `held` directions.
    pub fn descend_from(&mut self, anchor: &[f64], held: &[Vec<f64>]) -> Option<Vec<f64>> {
        let part = self.part;
        let margin = Metered::anchored(&part.function, self.allowance(), anchor.to_vec(), orthonormal(held));
        let seeks_failure = !self.regions.margin.seeks_survival.get();
        let found = self.spending(margin, |margin| {
            let start = margin.probe(vec![0.0; anchor.len()]).1?;
            match margin.descend(start, MOST_ITERATIONS, |_| false) {
                Ok(probe) => Some(probe.u),
                // Nothing else will come beyond the jump, so any point of the event is better than none.
                Err(_) => margin.nearest(seeks_failure),
            }
        });
        Some(plus(anchor, 1.0, &found?))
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
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for direction in directions {
        let mut rest = direction.clone();
        for known in &basis {
            let along = dot(&rest, known);
            add_to(&mut rest, -along, known);
        }
        if norm(&rest) > 1e-6 {
            basis.push(scaled(&rest, 1.0 / norm(&rest)));
        }
    }
    basis
}
