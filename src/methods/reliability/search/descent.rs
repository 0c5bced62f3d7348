//! The steps from a start to a design point.
//!
//! Each step is Hasofer and Lind's, improved twice: quasi-Newton along the surface, and a line search on the merit
//! |u|²/2 + c |g| (Zhang and Der Kiureghian 1995). Lengths are measured in standard space, so units do not matter.

use super::history::History;
use super::{Metered, Probe};
use crate::numeric::linear::{dot, norm, plus, scaled};

/// A search that gets this far from the origin has run away.
const FARTHEST: f64 = 1e7;
/// How much further out than its last point a search looks when it gives up.
const LOOKS_FURTHER: [f64; 4] = [0.1, 0.5, 1.5, 3.0];
/// No step is longer than this, or than the distance from the origin if that is more.
const LONGEST_STEP: f64 = 6.0;
/// The merit falls along a step if c |grad g| exceeds |u|. It is made this many times as large.
const PENALTY_FACTOR: f64 = 1.5;
/// Armijo's rule: a step must gain this share of what the merit's slope promises.
const SUFFICIENT_GAIN: f64 = 1e-4;
/// The lengths tried for one step.
const ATTEMPTS_IF_EXACT: usize = 24;
/// Slopes by differences are too rough to guide very short steps.
const ATTEMPTS_BY_DIFFERENCES: usize = 8;
/// So many attempts get a second chance, back on the surface.
const ATTEMPTS_CORRECTED: usize = 2;
/// After so many attempts the step shrinks faster than by halves.
const ATTEMPTS_HALVED: usize = 4;

/// Why a search found nothing. A later one tells more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    /// No usable value or slope at the start.
    Flat,
    Stalled,
    OutOfSteps,
}

impl Probe {
    /// Both tolerances are relative to the distance from the origin.
    fn is_within(&self, off_surface: f64, off_axis: f64) -> bool {
        let size = 1.0 + norm(&self.u);
        self.gap().abs() < off_surface * size && norm(&self.tangential(&self.u)) < off_axis * size
    }

    /// Differences allow less than exact slopes do. An angle off the axis costs beta only half its square.
    fn has_arrived(&self) -> bool {
        let off_surface = 1e-10f64.max(0.01 * self.step);
        let off_axis = (0.5 * self.step).clamp(3e-7, 0.02);
        self.is_within(off_surface, off_axis)
    }

    /// Enough, once rounding hides any further gain.
    fn is_near_enough(&self) -> bool {
        let off_surface = 1e-7f64.max(0.03 * self.step);
        let off_axis = (3.0 * self.step).clamp(1e-4, 0.05);
        self.is_within(off_surface, off_axis)
    }

    /// The lengths to try for a step from here.
    fn attempts(&self) -> usize {
        if self.step == 0.0 {
            ATTEMPTS_IF_EXACT
        } else if self.is_near_enough() {
            1
        } else {
            ATTEMPTS_BY_DIFFERENCES
        }
    }
}

/// The merit of points, as seen from the one that a step leaves.
struct Merit<'p> {
    from: &'p Probe,
    /// The distance of `from`.
    radius: f64,
    /// c |grad g|.
    penalty: f64,
}

impl Merit<'_> {
    /// Its fall on moving to `u`, where the margin is `g`. Written as changes, which stay accurate when g is far larger
    /// than what a step can remove.
    fn gain(&self, u: &[f64], g: f64) -> f64 {
        0.5 * (self.radius * self.radius - dot(u, u)) + self.penalty * (self.from.g.abs() - g.abs()) / self.from.slope
    }

    /// Its fall over the whole of `step`, to first order.
    fn promised(&self, step: &[f64]) -> f64 {
        self.penalty * self.from.gap().abs() - dot(&self.from.u, step)
    }
}

impl Metered<'_> {
    /// Searches from `here`. It gives up quietly, as stalled, once `is_known` recognises where it is heading.
    pub fn descend(
        &self,
        mut here: Probe,
        max_iterations: u64,
        is_known: impl Fn(&[f64]) -> bool,
    ) -> Result<Probe, Stop> {
        let mut history = History::default();
        for iteration in 0..=max_iterations {
            if here.has_arrived() {
                return self.confirmed(here);
            }
            if is_known(&here.u) || norm(&here.u) > FARTHEST {
                return Err(Stop::Stalled);
            }
            if iteration == max_iterations {
                break;
            }
            let along = here.tangential(&history.inverse_hessian_times(here.tangential(&here.u)));
            let step = plus(&scaled(&along, -1.0), -here.gap(), &here.normal);
            match self.line_search(&here, &step) {
                Some(next) => {
                    history.remember(&here, &next);
                    here = next;
                }
                None if here.is_near_enough() => return self.confirmed(here),
                None if history.is_empty() => {
                    self.look_beyond(&here);
                    return Err(Stop::Stalled);
                }
                None => history.clear(),
            }
        }
        self.look_beyond(&here);
        Err(Stop::OutOfSteps)
    }

    /// A search stalls on the ridge that leads to a corner. Looking further out records the crossing there, so that
    /// a farther design point is not taken for the nearest.
    fn look_beyond(&self, last: &Probe) {
        let radius = norm(&last.u);
        if radius > 0.0 {
            for further in LOOKS_FURTHER {
                self.value(scaled(&last.u, 1.0 + further / radius));
            }
        }
    }

    /// A margin that only touches zero, as a square does, has no design point there.
    fn confirmed(&self, point: Probe) -> Result<Probe, Stop> {
        let depth = (0.1 * point.step).max(1e-4) * (1.0 + norm(&point.u));
        let beyond = self.value(plus(&point.u, -depth, &point.normal));
        if beyond > 0.0 || (beyond.is_nan() && self.is_spent()) { Err(Stop::Stalled) } else { Ok(point) }
    }

    /// The first of ever shorter shares of `step` that gains enough.
    fn line_search(&self, here: &Probe, step: &[f64]) -> Option<Probe> {
        let radius = norm(&here.u);
        let mut share = (radius.max(LONGEST_STEP) / norm(step)).min(1.0);
        let penalty = PENALTY_FACTOR * radius.max(norm(&plus(&here.u, share, step)));
        let merit = Merit { from: here, radius, penalty };
        let promised = merit.promised(step);
        for attempt in 0..here.attempts() {
            let least_gain = SUFFICIENT_GAIN * share * promised.max(0.0);
            let trial = plus(&here.u, share, step);
            let (g, accepted) = self.try_at(&trial, &merit, least_gain);
            if accepted.is_some() {
                return accepted;
            }
            // A good step along a curved surface leaves it; going back to it saves the step.
            let drift = (g - (1.0 - share) * here.g) / here.slope;
            if attempt < ATTEMPTS_CORRECTED && drift.abs() < 0.5 * share * norm(step) {
                let (_, corrected) = self.try_at(&plus(&trial, -drift, &here.normal), &merit, least_gain);
                if corrected.is_some() {
                    return corrected;
                }
            }
            share *= if attempt < ATTEMPTS_HALVED { 0.5 } else { 0.3 };
        }
        None
    }

    /// The margin at `u`, and the probe there if the move gains enough.
    fn try_at(&self, u: &[f64], merit: &Merit, least_gain: f64) -> (f64, Option<Probe>) {
        self.call(u.to_vec(), &|g| merit.gain(u, g) > least_gain)
    }
}
