//! Maximum likelihood for a break model, and what is left of it when the maximum lies at an edge.

use super::design::{Design, REFERENCE_AGE};
use super::likelihood::Rates;
use super::point::MAIN_PARAMETERS;
use super::{BreakLaw, derivatives};
use crate::numeric::critical::chi_square;
use crate::numeric::linear::{Matrix, dot, norm};
use crate::numeric::math::ln;
use crate::numeric::newton::{Maximum, maximise, maximise_with, unit_axes};

/// A coordinate whose standard error is above this, a factor of 50, is not fixed by the data.
const LOOSE: f64 = 4.0;
/// A peak found with exact derivatives stands if all its axes are shorter than this.
const CLEAR_AXIS: f64 = 1.0;
/// No other start is tried if all the axes of the first peak are shorter than this.
const SHARP_AXIS: f64 = 0.25;
/// A later start wins only if its log-likelihood is higher by this much.
const LEAST_GAIN: f64 = 1e-4;
/// Of a climb, in standard errors.
const TOLERANCE: f64 = 1e-3;

/// Where the climbs start, in order: the shape, and the third parameter of each model.
const SHAPE_STARTS: [f64; 3] = [1.6, 0.6, 3.5];
const CONTAGION_STARTS: [f64; 3] = [2.0, 0.5, 5.0];
const REPEAT_RATE_STARTS: [f64; 3] = [0.1, 0.05, 0.2];

/// A break model fitted to a group of pipes.
pub struct BreakFit {
    pub law: BreakLaw,
    pub point: Vec<f64>,
    /// The coordinates that the data fix; the maximum is over these.
    pub free: Vec<usize>,
    /// Those that ran to an edge.
    pub loose: Vec<usize>,
    pub maximum: Maximum,
}

/// Of the first break, at one age.
pub struct Hazard {
    pub cumulative: f64,
    /// A year.
    pub rate: f64,
}

/// A climb over the `free` coordinates of `start`, with the others held.
pub struct Climb<'c> {
    pub start: &'c [f64],
    pub free: &'c [usize],
    /// A guess at the standard errors.
    pub scale: f64,
}

/// Where a climb ends.
pub struct Reached {
    /// With every coordinate.
    pub point: Vec<f64>,
    /// Over the free ones.
    pub maximum: Maximum,
}

impl Climb<'_> {
    /// By differences of `log_likelihood`, which takes a whole point.
    pub fn up(&self, log_likelihood: &dyn Fn(&[f64]) -> f64) -> Reached {
        self.by(&|from, axes| maximise(|part| log_likelihood(&self.point_at(part)), from, axes, TOLERANCE))
    }

    /// By the exact derivatives of the Weibull-exponential likelihood.
    fn up_exactly(&self, design: &Design) -> Reached {
        let value = |part: &[f64]| BreakLaw::WeibullExponential.log_likelihood(&self.point_at(part), design);
        let exact = |part: &[f64]| derivatives::weibull_exponential(design, &self.point_at(part), self.free);
        self.by(&|from, axes| maximise_with(value, exact, from, axes, TOLERANCE))
    }

    /// `maximiser` takes the free coordinates, and their first axes.
    fn by(&self, maximiser: &dyn Fn(&[f64], Matrix) -> Maximum) -> Reached {
        let from: Vec<f64> = self.free.iter().map(|index| self.start[*index]).collect();
        let maximum = maximiser(&from, unit_axes(self.free.len(), self.scale));
        Reached { point: self.point_at(&maximum.point), maximum }
    }

    fn point_at(&self, part: &[f64]) -> Vec<f64> {
        with_coordinates(self.start, self.free, part)
    }
}

/// `point`, with the values `part` for its `free` coordinates.
fn with_coordinates(point: &[f64], free: &[usize], part: &[f64]) -> Vec<f64> {
    let mut point = point.to_vec();
    for (index, value) in free.iter().zip(part) {
        point[*index] = *value;
    }
    point
}

fn has_axes_under(maximum: &Maximum, length: f64) -> bool {
    maximum.axes.iter().all(|axis| norm(axis) < length)
}

/// Of each coordinate of a maximum.
fn standard_errors(maximum: &Maximum) -> Vec<f64> {
    let mut errors = Vec::new();
    for position in 0..maximum.point.len() {
        let along_axes: Vec<f64> = maximum.axes.iter().map(|axis| axis[position]).collect();
        errors.push(norm(&along_axes));
    }
    errors
}

impl BreakFit {
    /// From starts of its own; `None` without a break.
    pub fn of(law: BreakLaw, design: &Design) -> Option<Self> {
        let broken = *design.with_more_than.first()?;
        // The level at which a steady first hazard would give the first breaks seen.
        let level = ln(REFERENCE_AGE * broken / dot(&design.span, &design.count));
        let thirds = if law == BreakLaw::Leyp { CONTAGION_STARTS } else { REPEAT_RATE_STARTS };
        let start = |attempt: usize| {
            let mut point = vec![level, ln(SHAPE_STARTS[attempt]), ln(thirds[attempt])];
            point.resize(MAIN_PARAMETERS + law.effects() * design.covariates.len(), 0.0);
            point
        };
        let mut best = Self::from(law, design, &start(0));
        // Many breaks on pipes of all ages make one clear peak; only otherwise are other starts worth their time.
        if best.loose.is_empty() && has_axes_under(&best.maximum, SHARP_AXIS) {
            return Some(best);
        }
        for attempt in 1..SHAPE_STARTS.len() {
            let other = Self::from(law, design, &start(attempt));
            if other.maximum.value > best.maximum.value + LEAST_GAIN {
                best = other;
            }
        }
        best.maximum.value.is_finite().then_some(best)
    }

    /// From one start. The coefficient of a covariate that does not vary stays where it starts.
    pub fn from(law: BreakLaw, design: &Design, start: &[f64]) -> Self {
        let covariates = design.covariates.len();
        let is_free = |index: &usize| *index < MAIN_PARAMETERS || design.varies((index - MAIN_PARAMETERS) % covariates);
        let mut free: Vec<usize> = (0..start.len()).filter(is_free).collect();
        let scale = 1.0 / (1.0 + design.ln_break.len() as f64).sqrt();
        if law == BreakLaw::WeibullExponential {
            // Exact derivatives find a clear peak fastest. Edges are left to differences, which see the floors.
            let Reached { point, maximum } = Climb { start, free: &free, scale }.up_exactly(design);
            if maximum.is_peak && has_axes_under(&maximum, CLEAR_AXIS) {
                return Self { law, point, free, loose: Vec::new(), maximum };
            }
        }
        let mut loose = Vec::new();
        let mut start = start.to_vec();
        loop {
            let climb = Climb { start: &start, free: &free, scale };
            let Reached { point, maximum } = climb.up(&|point| law.log_likelihood(point, design));
            let errors = standard_errors(&maximum);
            let widest = errors.iter().copied().fold(0.0, f64::max);
            if maximum.is_peak && widest < LOOSE || free.is_empty() {
                return Self { law, point, free, loose, maximum };
            }
            // All that move along the flat direction are held where they are; the rest may still have a peak.
            for (index, error) in free.iter().zip(errors) {
                if error >= LOOSE.min(widest) || error.is_nan() {
                    loose.push(*index);
                }
            }
            free.retain(|index| !loose.contains(index));
            start = point;
        }
    }

    /// How many parameters were fitted, whether or not the data fix them.
    pub fn parameter_count(&self) -> usize {
        self.free.len() + self.loose.len()
    }

    /// The whole point for values of the free coordinates.
    pub fn point_at(&self, part: &[f64]) -> Vec<f64> {
        with_coordinates(&self.point, &self.free, part)
    }

    /// At the estimate.
    pub fn rates(&self) -> Rates<'_> {
        Rates::at(self.law, &self.point)
    }

    /// How far the log-likelihood drops at the edge of the joint 95% region: half the 95% point of chi-square with as
    /// many degrees as parameters.
    pub fn joint_drop(&self) -> f64 {
        0.5 * chi_square(self.parameter_count() as f64, 0.05)
    }

    /// Of a pipe with the group's mean covariates.
    pub fn first_hazard(&self, design: &Design, age: f64) -> Hazard {
        let mean = |column: &Vec<f64>| column.iter().sum::<f64>() / column.len() as f64;
        let typical: Vec<f64> = design.covariates.iter().map(mean).collect();
        let rates = self.rates();
        let cumulative = rates.cumulative_hazard(age, &typical);
        Hazard { cumulative, rate: rates.shape * cumulative / age }
    }
}
