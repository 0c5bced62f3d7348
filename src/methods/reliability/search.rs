//! The search for one design point: the point of g = 0 nearest the origin of standard space.
//!
//! Each step is Hasofer and Lind's, improved twice: quasi-Newton along the surface, and a line search on the merit
//! |u|²/2 + c |g| (Zhang and Der Kiureghian 1995). Lengths are measured in standard space, so units do not matter.

use std::cell::{Cell, RefCell};

use crate::model::Function;
use crate::numeric::linear::{add_to, dot, norm, plus, scaled};

/// A margin that counts its calls and remembers the nearest point seen on each side of the surface.
pub struct Metered<'f> {
    function: &'f Function,
    /// The function's own.
    pub resolution: f64,
    pub calls: Cell<u64>,
    /// Past this many calls every value reads as undefined, which ends a search.
    budget: u64,
    /// Safe, then failing.
    nearest: RefCell<[Option<Vec<f64>>; 2]>,
    /// A point that is added to every other, and the orthonormal directions along which nothing may move from it.
    anchor: Option<(Vec<f64>, Vec<Vec<f64>>)>,
}

/// A point with the margin and its unit normal there.
#[derive(Clone)]
pub struct Probe {
    pub u: Vec<f64>,
    pub g: f64,
    /// The length of the gradient.
    pub slope: f64,
    /// Points to the safe side.
    pub normal: Vec<f64>,
    /// Of the differences behind the gradient; zero if it is exact.
    pub step: f64,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Stop {
    /// No usable value or slope at the start.
    Flat,
    Stalled,
    OutOfSteps,
}

impl Probe {
    /// The distance to the linearised surface; positive on the safe side.
    fn gap(&self) -> f64 {
        self.g / self.slope
    }

    /// The signed distance from the origin to the linearised surface.
    pub fn beta(&self) -> f64 {
        self.gap() - dot(&self.u, &self.normal)
    }

    fn tangential(&self, v: &[f64]) -> Vec<f64> {
        plus(v, -dot(v, &self.normal), &self.normal)
    }

    fn is_within(&self, off_surface: f64, off_axis: f64) -> bool {
        let size = 1.0 + norm(&self.u);
        self.gap().abs() < off_surface * size && norm(&self.tangential(&self.u)) < off_axis * size
    }

    /// Differences allow less than exact slopes do. An angle off the axis costs beta only half its square.
    fn has_arrived(&self) -> bool {
        self.is_within(1e-10f64.max(0.01 * self.step), (0.5 * self.step).clamp(3e-7, 0.02))
    }

    /// Enough, once rounding hides any further gain.
    fn is_near_enough(&self) -> bool {
        self.is_within(1e-7f64.max(0.03 * self.step), (3.0 * self.step).clamp(1e-4, 0.05))
    }
}

impl<'f> Metered<'f> {
    pub fn new(function: &'f Function, budget: u64) -> Self {
        let resolution = function.resolution();
        Self { function, resolution, calls: Cell::new(0), budget, nearest: RefCell::default(), anchor: None }
    }

    /// The margin with its origin moved to `anchor`, and blind to the `held` directions. A search then stays beyond a
    /// jump, where a free one would fall back.
    pub fn anchored(function: &'f Function, budget: u64, anchor: Vec<f64>, held: Vec<Vec<f64>>) -> Self {
        Self { anchor: Some((anchor, held)), ..Self::new(function, budget) }
    }

    pub fn function(&self) -> &'f Function {
        self.function
    }

    pub fn left(&self) -> u64 {
        self.budget.saturating_sub(self.calls.get())
    }

    pub fn count_calls(&self, calls: u64) {
        self.calls.set(self.calls.get() + calls);
    }

    pub fn nearest(&self, failing: bool) -> Option<Vec<f64>> {
        self.nearest.borrow()[usize::from(failing)].clone()
    }

    pub fn is_external(&self) -> bool {
        self.function.is_external()
    }

    pub fn is_spent(&self) -> bool {
        self.calls.get() >= self.budget
    }

    /// The margin at `u`, and the whole probe if `wanted` accepts the value and the gradient is usable.
    fn call(&self, u: Vec<f64>, wanted: impl Fn(f64) -> bool) -> (f64, Option<Probe>) {
        if self.is_spent() {
            return (f64::NAN, None);
        }
        self.count_calls(1);
        let trace = match &self.anchor {
            Some((anchor, _)) => self.function.at(&plus(anchor, 1.0, &u)),
            None => self.function.at(&u),
        };
        let g = trace.output(0);
        let nearest = &mut self.nearest.borrow_mut()[usize::from(g <= 0.0)];
        if !g.is_nan() && nearest.as_ref().is_none_or(|known| dot(&u, &u) < dot(known, known)) {
            *nearest = Some(u.clone());
        }
        if !(g.is_finite() && wanted(g)) {
            return (g, None);
        }
        let slopes = trace.slopes(0);
        self.count_calls(slopes.points);
        let step = slopes.step;
        let mut gradient = slopes.by_input;
        for direction in self.anchor.iter().flat_map(|(_, held)| held) {
            let along = dot(&gradient, direction);
            add_to(&mut gradient, -along, direction);
        }
        let slope = norm(&gradient);
        (
            g,
            (slope.is_normal() && (g / slope).is_finite()).then(|| Probe {
                normal: scaled(&gradient, 1.0 / slope),
                u,
                g,
                slope,
                step,
            }),
        )
    }

    pub fn value(&self, u: Vec<f64>) -> f64 {
        self.call(u, |_| false).0
    }

    pub fn probe(&self, u: Vec<f64>) -> (f64, Option<Probe>) {
        self.call(u, |_| true)
    }

    /// Searches from `here`. It gives up quietly, as stalled, once `is_known` recognises where it is heading.
    pub fn descend(
        &self,
        mut here: Probe,
        max_iterations: u64,
        is_known: impl Fn(&[f64]) -> bool,
    ) -> Result<Probe, Stop> {
        let mut history: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
        for iteration in 0..=max_iterations {
            if here.has_arrived() {
                return self.confirmed(here);
            }
            if is_known(&here.u) || norm(&here.u) > 1e7 {
                return Err(Stop::Stalled);
            }
            if iteration == max_iterations {
                break;
            }
            let along = here.tangential(&inverse_hessian_times(&history, here.tangential(&here.u)));
            let step = plus(&scaled(&along, -1.0), -here.gap(), &here.normal);
            match self.line_search(&here, &step) {
                Some(next) => {
                    remember(&mut history, &here, &next);
                    here = next;
                }
                None if here.is_near_enough() => return self.confirmed(here),
                None if history.is_empty() => return Err(self.gave_up(&here, Stop::Stalled)),
                None => history.clear(),
            }
        }
        Err(self.gave_up(&here, Stop::OutOfSteps))
    }

    /// A search stalls on the ridge that leads to a corner. Looking further out records the crossing there, so that
    /// a farther design point is not taken for the nearest.
    fn gave_up(&self, last: &Probe, stop: Stop) -> Stop {
        let radius = norm(&last.u);
        for further in [0.1, 0.5, 1.5, 3.0].into_iter().filter(|_| radius > 0.0) {
            self.value(scaled(&last.u, 1.0 + further / radius));
        }
        stop
    }

    /// A margin that only touches zero, as a square does, has no design point there.
    fn confirmed(&self, point: Probe) -> Result<Probe, Stop> {
        let beyond = self.value(plus(&point.u, -(0.1 * point.step).max(1e-4) * (1.0 + norm(&point.u)), &point.normal));
        if beyond > 0.0 || beyond.is_nan() && self.is_spent() { Err(Stop::Stalled) } else { Ok(point) }
    }

    fn line_search(&self, here: &Probe, step: &[f64]) -> Option<Probe> {
        let radius = norm(&here.u);
        let mut share = (radius.max(6.0) / norm(step)).min(1.0);
        let penalty = 1.5 * radius.max(norm(&plus(&here.u, share, step)));
        // Written as changes, which stay accurate when g is far larger than what a step can remove.
        let gain =
            |u: &[f64], g: f64| 0.5 * (radius * radius - dot(u, u)) + penalty * (here.g.abs() - g.abs()) / here.slope;
        let promised = penalty * here.gap().abs() - dot(&here.u, step);
        for attempt in 0..if here.step == 0.0 {
            24
        } else if here.is_near_enough() {
            1
        } else {
            8
        } {
            let try_at = |u: Vec<f64>| self.call(u.clone(), |g| gain(&u, g) > 1e-4 * share * promised.max(0.0));
            let trial = plus(&here.u, share, step);
            let (g, accepted) = try_at(trial.clone());
            if accepted.is_some() {
                return accepted;
            }
            // A good step along a curved surface leaves it; going back to it saves the step.
            let drift = (g - (1.0 - share) * here.g) / here.slope;
            if attempt < 2
                && drift.abs() < 0.5 * share * norm(step)
                && let (_, Some(corrected)) = try_at(plus(&trial, -drift, &here.normal))
            {
                return Some(corrected);
            }
            share *= if attempt < 4 { 0.5 } else { 0.3 };
        }
        None
    }
}

/// Keeps a step along the surface with the change of the Lagrangian's gradient that it brought.
fn remember(history: &mut Vec<(Vec<f64>, Vec<f64>)>, from: &Probe, to: &Probe) {
    let moved = plus(&to.u, -1.0, &from.u);
    let step = to.tangential(&moved);
    let length = dot(&step, &step);
    if length < 0.2 * dot(&moved, &moved) || length == 0.0 || to.gap().abs() > 0.5 {
        return;
    }
    let mut change = plus(&step, dot(&to.u, &to.normal), &to.tangential(&from.normal));
    // Powell's damping: the model must stay convex near a saddle.
    let lacking = 0.03 - dot(&step, &change) / length;
    add_to(&mut change, lacking.max(0.0), &step);
    if history.len() == 12 {
        history.remove(0);
    }
    history.push((step, change));
}

/// The two-loop recursion of limited-memory BFGS, starting from the identity.
fn inverse_hessian_times(history: &[(Vec<f64>, Vec<f64>)], mut v: Vec<f64>) -> Vec<f64> {
    let mut shares = Vec::new();
    for (step, change) in history.iter().rev() {
        shares.push(dot(step, &v) / dot(step, change));
        add_to(&mut v, -shares[shares.len() - 1], change);
    }
    for ((step, change), share) in history.iter().zip(shares.iter().rev()) {
        let back = dot(change, &v) / dot(step, change);
        add_to(&mut v, share - back, step);
    }
    v
}
