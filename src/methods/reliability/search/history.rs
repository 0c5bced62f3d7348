//! What the last steps have shown of the surface's curvature, as limited-memory BFGS keeps it.

use super::Probe;
use crate::numeric::linear::{add_to, dot, plus};

const MOST_STEPS: usize = 12;
/// A step tells of the curvature only if this share of its square lies along the surface.
const LEAST_TANGENTIAL_SHARE: f64 = 0.2;
/// It must also end this near the surface.
const WIDEST_GAP: f64 = 0.5;
/// Powell's damping: the model must stay convex near a saddle.
const LEAST_CONVEXITY: f64 = 0.03;

/// A step along the surface, with the change of the Lagrangian's gradient that it brought.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
}

/// Oldest first.
#[derive(Default)]
pub(super) struct History(Vec<Secant>);

impl History {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn remember(&mut self, from: &Probe, to: &Probe) {
        let moved = plus(&to.u, -1.0, &from.u);
        let step = to.tangential(&moved);
        let squared_length = dot(&step, &step);
        let is_across = squared_length < LEAST_TANGENTIAL_SHARE * dot(&moved, &moved) || squared_length == 0.0;
        if is_across || to.gap().abs() > WIDEST_GAP {
            return;
        }
        let mut change = plus(&step, dot(&to.u, &to.normal), &to.tangential(&from.normal));
        let lacking = LEAST_CONVEXITY - dot(&step, &change) / squared_length;
        add_to(&mut change, lacking.max(0.0), &step);
        if self.0.len() == MOST_STEPS {
            self.0.remove(0);
        }
        self.0.push(Secant { step, change });
    }

    /// The two-loop recursion, starting from the identity.
    pub fn inverse_hessian_times(&self, mut vector: Vec<f64>) -> Vec<f64> {
        let mut shares = Vec::new();
        for Secant { step, change } in self.0.iter().rev() {
            let share = dot(step, &vector) / dot(step, change);
            add_to(&mut vector, -share, change);
            shares.push(share);
        }
        for (Secant { step, change }, share) in self.0.iter().zip(shares.iter().rev()) {
            let back = dot(change, &vector) / dot(step, change);
            add_to(&mut vector, share - back, step);
        }
        vector
    }
}
