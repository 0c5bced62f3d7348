//! The search for one design point: the point of g = 0 nearest the origin of standard space.

mod descent;
mod history;

use std::cell::{Cell, RefCell};

pub use self::descent::Stop;
use super::margin::{Gradient, Margin};
use crate::numeric::linear::{add_to, dot, norm, plus, scaled};

/// A margin that counts its calls and remembers the nearest point seen on each side of the surface.
pub struct Metered<'m> {
    margin: &'m dyn Margin,
    /// The margin's own.
    pub resolution: f64,
    pub calls: Cell<u64>,
    /// Past this many calls every value reads as undefined, which ends a search.
    budget: u64,
    /// Safe, then failing.
    nearest: RefCell<[Option<Vec<f64>>; 2]>,
    anchor: Option<Anchor>,
}

struct Anchor {
    /// It is added to every other point.
    point: Vec<f64>,
    /// The orthonormal directions along which nothing may move from it.
    held: Vec<Vec<f64>>,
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

impl Probe {
    /// The distance to the linearised surface; positive on the safe side.
    fn gap(&self) -> f64 {
        self.g / self.slope
    }

    /// The signed distance from the origin to the linearised surface.
    pub fn beta(&self) -> f64 {
        self.gap() - dot(&self.u, &self.normal)
    }

    /// The part of a vector that lies along the surface.
    fn tangential(&self, vector: &[f64]) -> Vec<f64> {
        plus(vector, -dot(vector, &self.normal), &self.normal)
    }
}

impl<'m> Metered<'m> {
    /// `budget` is the most calls to make.
    pub fn new(margin: &'m dyn Margin, budget: u64) -> Self {
        let resolution = margin.resolution();
        Self { margin, resolution, calls: Cell::new(0), budget, nearest: RefCell::default(), anchor: None }
    }

    /// The margin with its origin moved to `anchor`, and blind to the `held` directions. A search then stays beyond a
    /// jump, where a free one would fall back.
    pub fn anchored(margin: &'m dyn Margin, budget: u64, anchor: Vec<f64>, held: Vec<Vec<f64>>) -> Self {
        Self { anchor: Some(Anchor { point: anchor, held }), ..Self::new(margin, budget) }
    }

    pub fn dimension(&self) -> usize {
        self.margin.dimension()
    }

    /// Of one call, in elementary operations.
    pub fn cost(&self) -> usize {
        self.margin.cost()
    }

    pub fn is_external(&self) -> bool {
        self.margin.is_external()
    }

    /// The calls that the budget still allows.
    pub fn left(&self) -> u64 {
        self.budget.saturating_sub(self.calls.get())
    }

    pub fn is_spent(&self) -> bool {
        self.calls.get() >= self.budget
    }

    pub fn count_calls(&self, calls: u64) {
        self.calls.set(self.calls.get() + calls);
    }

    /// Of the points seen that fail, or else of those that are safe, the one nearest the origin.
    pub fn nearest(&self, failing: bool) -> Option<Vec<f64>> {
        self.nearest.borrow()[usize::from(failing)].clone()
    }

    pub fn value(&self, u: Vec<f64>) -> f64 {
        self.call(u, &|_| false).0
    }

    /// The margin at `u`, and the whole probe if the gradient is usable.
    pub fn probe(&self, u: Vec<f64>) -> (f64, Option<Probe>) {
        self.call(u, &|_| true)
    }

    /// The margin at `u`, and the whole probe if `wanted` accepts the value and the gradient is usable.
    fn call(&self, u: Vec<f64>, wanted: &dyn Fn(f64) -> bool) -> (f64, Option<Probe>) {
        if self.is_spent() {
            return (f64::NAN, None);
        }
        self.count_calls(1);
        let wants_gradient = |g: f64| g.is_finite() && wanted(g);
        let (g, gradient) = match &self.anchor {
            Some(anchor) => self.margin.at(&plus(&anchor.point, 1.0, &u), &wants_gradient),
            None => self.margin.at(&u, &wants_gradient),
        };
        self.keep_if_nearest(&u, g);
        let Some(gradient) = gradient else { return (g, None) };
        self.count_calls(gradient.calls);
        (g, self.probe_from(u, g, gradient))
    }

    fn keep_if_nearest(&self, u: &[f64], g: f64) {
        let nearest = &mut self.nearest.borrow_mut()[usize::from(g <= 0.0)];
        if !g.is_nan() && nearest.as_ref().is_none_or(|known| dot(u, u) < dot(known, known)) {
            *nearest = Some(u.to_vec());
        }
    }

    /// `None` if the free directions have no slope to follow.
    fn probe_from(&self, u: Vec<f64>, g: f64, gradient: Gradient) -> Option<Probe> {
        let Gradient { mut slopes, step, .. } = gradient;
        if let Some(anchor) = &self.anchor {
            for direction in &anchor.held {
                let along = dot(&slopes, direction);
                add_to(&mut slopes, -along, direction);
            }
        }
        let slope = norm(&slopes);
        if !(slope.is_normal() && (g / slope).is_finite()) {
            return None;
        }
        Some(Probe { u, g, slope, normal: scaled(&slopes, 1.0 / slope), step })
    }
}
