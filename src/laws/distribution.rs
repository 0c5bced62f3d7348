//! A law with its numbers, truncated or not.

use super::discrete::Runs;
use super::law::Law;
use super::tabulated;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, ln};
use crate::numeric::summary::weighted_moments;
use crate::numeric::{normal, quadrature};

#[derive(Clone)]
pub struct Distribution {
    pub law: &'static dyn Law,
    pub parameters: Vec<f64>,
    truncation: Option<Truncation>,
}

#[derive(Clone, Copy)]
struct Truncation {
    lower: Cut,
    upper: Cut,
    /// The probability that the whole law has between them.
    mass: f64,
}

/// A value, with the probabilities that the whole law has on either side of it.
#[derive(Clone, Copy)]
struct Cut {
    x: f64,
    below: f64,
    above: f64,
}

/// A difference of two tails under this share of them has lost three digits, so the density is integrated instead.
const CANCELLATION: f64 = 2e-3;
/// A smaller probability between the bounds is too near underflow to be divided up.
const LEAST_MASS: f64 = 1e-290;

impl Distribution {
    pub fn new(law: &'static dyn Law, parameters: Vec<f64>) -> Self {
        Self { law, parameters, truncation: None }
    }

    /// The law given that it lies between the bounds, ends included; `None` if it never does.
    pub fn truncated(self, lower: f64, upper: f64) -> Option<Self> {
        if self.corners().is_some() {
            // The integrals below need a smooth density.
            return Some(Self::new(self.law, tabulated::truncated(&self.parameters, lower, upper)?));
        }
        let start = if self.law.is_discrete() { lower.next_down() } else { lower };
        let lower = Cut { x: lower, ..self.cut_at(start) };
        let upper = self.cut_at(upper);
        let mass = self.mass_between(lower, upper);
        let truncation = Some(Truncation { lower, upper, mass });
        (mass > LEAST_MASS).then_some(Self { truncation, ..self })
    }

    /// For a tabulated law: the values at which its density steps, ends included, in rising order.
    pub fn corners(&self) -> Option<&[f64]> {
        (!self.law.table_keys().is_empty()).then(|| Runs::of(&self.parameters).values)
    }

    /// The scores at which the value bends or leaps; none for a smooth law.
    pub fn scores_of_corners(&self) -> Vec<f64> {
        let Some([_, inner @ .., _]) = self.corners() else { return Vec::new() };
        inner.iter().map(|corner| self.score_of(*corner)).collect()
    }

    /// Those of the truncation, if there is one. A tabulated law has none: it is cut to a shorter table.
    pub fn bounds(&self) -> Option<(f64, f64)> {
        self.truncation.map(|truncation| (truncation.lower.x, truncation.upper.x))
    }

    fn whole_tails(&self, x: f64) -> (f64, f64) {
        if x.is_infinite() { (f64::from(x > 0.0), f64::from(x < 0.0)) } else { self.law.tails(&self.parameters, x) }
    }

    fn cut_at(&self, x: f64) -> Cut {
        let (below, above) = self.whole_tails(x);
        Cut { x, below, above }
    }

    fn whole_pdf(&self, x: f64) -> f64 {
        exp(self.law.ln_pdf(&self.parameters, x))
    }

    /// The difference of the lower tails or of the upper ones, whichever are the smaller.
    fn mass_between(&self, from: Cut, to: Cut) -> f64 {
        let (larger, smaller) = if to.below < from.above { (to.below, from.below) } else { (from.above, to.above) };
        let mass = larger - smaller;
        if mass < CANCELLATION * larger && !self.law.is_discrete() {
            return quadrature::integrate(|x| self.whole_pdf(x), from.x, to.x, 1);
        }
        mass
    }

    /// The probabilities of being at most `x` and above it.
    pub fn tails(&self, x: f64) -> (f64, f64) {
        let Some(Truncation { lower, upper, mass }) = self.truncation else { return self.whole_tails(x) };
        if x < lower.x {
            return (0.0, 1.0);
        }
        if x >= upper.x {
            return (1.0, 0.0);
        }
        let here = self.cut_at(x);
        (self.mass_between(lower, here) / mass, self.mass_between(here, upper) / mass)
    }

    pub fn ln_pdf(&self, x: f64) -> f64 {
        match self.truncation {
            None => self.law.ln_pdf(&self.parameters, x),
            Some(Truncation { lower, upper, .. }) if x < lower.x || x > upper.x => f64::NEG_INFINITY,
            Some(Truncation { mass, .. }) => self.law.ln_pdf(&self.parameters, x) - ln(mass),
        }
    }

    /// The value with probability `p` in that `tail`.
    pub fn quantile(&self, tail: Tail, p: f64) -> f64 {
        let (tail, p) = tail.nearer(p);
        let Some(Truncation { lower, upper, mass }) = self.truncation else {
            return self.law.quantile(&self.parameters, tail, p);
        };
        let bound = if tail == Tail::Lower { lower } else { upper };
        let outside = tail.pick((bound.below, bound.above));
        let inside = tail.opposite().pick((bound.below, bound.above));
        let slice = p * mass;
        if slice < CANCELLATION * outside.min(inside) && !self.law.is_discrete() {
            return self.just_inside(bound.x, tail.sign(), slice);
        }
        // A slice lost in rounding must still step past the values that were cut off.
        let slice = slice.max(2.0 * f64::EPSILON * outside.min(inside));
        let x = if outside + slice <= 0.5 {
            self.law.quantile(&self.parameters, tail, outside + slice)
        } else {
            self.law.quantile(&self.parameters, tail.opposite(), inside - slice)
        };
        if x.is_nan() { x } else { x.max(lower.x).min(upper.x) }
    }

    /// The point with a small `slice` of the whole law between it and the bound, by Newton's method.
    fn just_inside(&self, bound: f64, inward: f64, slice: f64) -> f64 {
        const MOST_STEPS: usize = 20;
        /// The error that a step leaves is about the square of this.
        const LAST_STEP: f64 = 1e-9;
        let density = |depth: f64| self.whole_pdf(bound + inward * depth);
        let mut depth = slice / density(0.0);
        for _ in 0..MOST_STEPS {
            let step = (slice - quadrature::integrate(density, 0.0, depth, 1)) / density(depth);
            depth += step;
            if step.abs() <= LAST_STEP * depth {
                break;
            }
        }
        bound + inward * depth
    }

    /// The value whose standard normal score is `z`, through the nearer tail.
    pub fn at_score(&self, z: f64) -> f64 {
        if z.is_nan() {
            return z;
        }
        self.quantile(if z > 0.0 { Tail::Upper } else { Tail::Lower }, normal::cdf(-z.abs()))
    }

    /// The standard normal score of `x`.
    pub fn score_of(&self, x: f64) -> f64 {
        let (lower, upper) = self.tails(x);
        if lower <= upper { normal::quantile(lower) } else { -normal::quantile(upper) }
    }

    /// The values of a discrete law with scores from -`reach` to `reach`, each with the score at which it ends;
    /// `None` for a continuous law, or one with so many values that it is as good as continuous.
    pub fn steps(&self, reach: f64) -> Option<Vec<(f64, f64)>> {
        const MOST_STEPS: usize = 20_000;
        if !self.law.is_discrete() {
            return None;
        }
        let first = self.at_score(-reach);
        let last = self.at_score(reach);
        let values: Vec<f64> = if self.law.name() == "discrete" {
            let mut listed = Runs::of(&self.parameters).values.to_vec();
            listed.retain(|value| (first..=last).contains(value));
            listed.dedup();
            listed
        } else if last - first < MOST_STEPS as f64 {
            (0..=(last - first) as usize).map(|k| first + k as f64).collect()
        } else {
            return None;
        };
        let end_of = |x: f64| if x == last { f64::INFINITY } else { self.score_of(x) };
        Some(values.into_iter().map(|x| (x, end_of(x))).collect())
    }

    /// Mean and standard deviation; not finite where they do not exist.
    pub fn moments(&self) -> (f64, f64) {
        if self.truncation.is_none() {
            return self.law.moments(&self.parameters);
        }
        let (mean, variance) = weighted_moments(&self.weighted_values());
        // An open tail that grows as p^-k has no moment of order 1 / k or more.
        let growth = self.growth_exponent(Tail::Lower).max(self.growth_exponent(Tail::Upper));
        let if_finite = |order: f64, moment: f64| if order * growth >= 1.0 { f64::INFINITY } else { moment };
        (if_finite(1.0, mean), if_finite(2.0, variance.sqrt()))
    }

    /// Values with probabilities that stand for the law: its steps, or else a quadrature over the score.
    fn weighted_values(&self) -> Vec<(f64, f64)> {
        /// In scores. The probability beyond is under 1e-32.
        const REACH_OF_STEPS: f64 = 12.0;
        const REACH_OF_QUADRATURE: f64 = 14.0;
        /// One for each unit of the score.
        const PANELS: usize = 28;
        let Some(steps) = self.steps(REACH_OF_STEPS) else {
            let points = quadrature::points(-REACH_OF_QUADRATURE, REACH_OF_QUADRATURE, PANELS);
            return points.map(|(z, weight)| (self.at_score(z), weight * normal::pdf(z))).collect();
        };
        let mut weighted = Vec::new();
        let mut start = f64::NEG_INFINITY;
        for (value, end) in steps {
            weighted.push((value, normal::cdf(end) - normal::cdf(start)));
            start = end;
        }
        weighted
    }

    /// The k with which the quantile grows as p^-k, far out in a tail.
    fn growth_exponent(&self, tail: Tail) -> f64 {
        /// Keeps rounding from giving a moment to a law that just fails to have it, as Cauchy's.
        const ALLOWANCE: f64 = 1e-6;
        let median = self.at_score(0.0);
        let near = (self.quantile(tail, 1e-20) - median).abs();
        let far = (self.quantile(tail, 1e-40) - median).abs();
        ln(far / near) / ln(1e20) + ALLOWANCE
    }
}
