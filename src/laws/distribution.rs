//! A law with its numbers, truncated or not.

use super::law::Law;
use crate::numeric::incomplete::Tail;
use crate::numeric::math::{exp, ln, square};
use crate::numeric::{normal, quadrature};

#[derive(Clone)]
pub struct Distribution {
    pub law: &'static dyn Law,
    pub parameters: Vec<f64>,
    truncation: Option<Truncation>,
}

#[derive(Clone, Copy)]
struct Truncation {
    bounds: (f64, f64),
    /// Both tails of the whole law at each bound.
    at_lower: (f64, f64),
    at_upper: (f64, f64),
    mass: f64,
}

/// A difference of two tails under this share of them has lost three digits, so the density is integrated instead.
const CANCELLATION: f64 = 2e-3;

impl Distribution {
    pub fn new(law: &'static dyn Law, parameters: Vec<f64>) -> Self {
        Self { law, parameters, truncation: None }
    }

    /// The law given that it lies between the bounds, ends included; `None` if it never does.
    pub fn truncated(self, lower: f64, upper: f64) -> Option<Self> {
        let start = if self.law.is_discrete() { lower.next_down() } else { lower };
        let at_lower = self.whole_tails(start);
        let at_upper = self.whole_tails(upper);
        let mass = self.mass_between((start, at_lower), (upper, at_upper));
        let truncation = Some(Truncation { bounds: (lower, upper), at_lower, at_upper, mass });
        (mass > 1e-290).then_some(Self { truncation, ..self })
    }

    pub fn bounds(&self) -> Option<(f64, f64)> {
        self.truncation.map(|truncation| truncation.bounds)
    }

    fn whole_tails(&self, x: f64) -> (f64, f64) {
        if x.is_infinite() { (f64::from(x > 0.0), f64::from(x < 0.0)) } else { self.law.tails(&self.parameters, x) }
    }

    fn whole_pdf(&self, x: f64) -> f64 {
        exp(self.law.ln_pdf(&self.parameters, x))
    }

    fn mass_between(&self, (from, left): (f64, (f64, f64)), (to, right): (f64, (f64, f64))) -> f64 {
        let (mass, size) = if right.0 < left.1 { (right.0 - left.0, right.0) } else { (left.1 - right.1, left.1) };
        if mass < CANCELLATION * size && !self.law.is_discrete() {
            return quadrature::integrate(|x| self.whole_pdf(x), from, to, 1);
        }
        mass
    }

    /// The probabilities of being at most `x` and above it.
    pub fn tails(&self, x: f64) -> (f64, f64) {
        let Some(Truncation { bounds: (lower, upper), at_lower, at_upper, mass }) = self.truncation else {
            return self.whole_tails(x);
        };
        if x < lower || x >= upper {
            return (f64::from(x >= lower), f64::from(x < lower));
        }
        let here = (x, self.whole_tails(x));
        (self.mass_between((lower, at_lower), here) / mass, self.mass_between(here, (upper, at_upper)) / mass)
    }

    pub fn ln_pdf(&self, x: f64) -> f64 {
        match self.truncation {
            None => self.law.ln_pdf(&self.parameters, x),
            Some(Truncation { bounds, .. }) if x < bounds.0 || x > bounds.1 => f64::NEG_INFINITY,
            Some(Truncation { mass, .. }) => self.law.ln_pdf(&self.parameters, x) - ln(mass),
        }
    }

    pub fn quantile(&self, tail: Tail, p: f64) -> f64 {
        let (tail, p) = tail.nearer(p);
        let Some(Truncation { bounds, at_lower, at_upper, mass }) = self.truncation else {
            return self.law.quantile(&self.parameters, tail, p);
        };
        let at_bound = if tail == Tail::Lower { at_lower } else { at_upper };
        let outside = tail.pick(at_bound);
        let inside = tail.opposite().pick(at_bound);
        let slice = p * mass;
        if slice < CANCELLATION * outside.min(inside) && !self.law.is_discrete() {
            return self.just_inside(tail.pick(bounds), tail.sign(), slice);
        }
        // A slice lost in rounding must still step past the values that were cut off.
        let slice = slice.max(2.0 * f64::EPSILON * outside.min(inside));
        let (side, probability) =
            if outside + slice <= 0.5 { (tail, outside + slice) } else { (tail.opposite(), inside - slice) };
        let x = self.law.quantile(&self.parameters, side, probability);
        if x.is_nan() { x } else { x.max(bounds.0).min(bounds.1) }
    }

    /// The point with a small `slice` of the whole law between it and the bound, by Newton's method.
    fn just_inside(&self, bound: f64, inward: f64, slice: f64) -> f64 {
        let density = |depth: f64| self.whole_pdf(bound + inward * depth);
        let mut depth = slice / density(0.0);
        for _ in 0..20 {
            let step = (slice - quadrature::integrate(density, 0.0, depth, 1)) / density(depth);
            depth += step;
            if step.abs() <= 1e-9 * depth {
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
            let mut listed = self.parameters[..self.parameters.len() / 3].to_vec();
            listed.retain(|value| (first..=last).contains(value));
            listed.dedup();
            listed
        } else if last - first < MOST_STEPS as f64 {
            (0..=(last - first) as usize).map(|k| first + k as f64).collect()
        } else {
            return None;
        };
        Some(values.into_iter().map(|x| (x, if x == last { f64::INFINITY } else { self.score_of(x) })).collect())
    }

    /// Mean and standard deviation; not finite where they do not exist.
    pub fn moments(&self) -> (f64, f64) {
        if self.truncation.is_none() {
            return self.law.moments(&self.parameters);
        }
        let weighted: Vec<(f64, f64)> = match self.steps(12.0) {
            Some(steps) => {
                let starts = std::iter::once(f64::NEG_INFINITY).chain(steps.iter().map(|step| step.1));
                steps.iter().zip(starts).map(|((x, end), start)| (*x, normal::cdf(*end) - normal::cdf(start))).collect()
            }
            None => quadrature::points(-14.0, 14.0, 28).map(|(z, w)| (self.at_score(z), w * normal::pdf(z))).collect(),
        };
        let mean: f64 = weighted.iter().map(|(x, weight)| x * weight).sum();
        let variance: f64 = weighted.iter().map(|(x, weight)| square(x - mean) * weight).sum();
        // An open tail that grows as p^-k has no moment of order 1 / k or more.
        let growth = |tail| {
            let [near, far] = [1e-20, 1e-40].map(|p| (self.quantile(tail, p) - self.at_score(0.0)).abs());
            ln(far / near) / ln(1e20) + 1e-6
        };
        let growth = growth(Tail::Lower).max(growth(Tail::Upper));
        let if_finite = |order: f64, moment: f64| if order * growth >= 1.0 { f64::INFINITY } else { moment };
        (if_finite(1.0, mean), if_finite(2.0, variance.sqrt()))
    }
}
