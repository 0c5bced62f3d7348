//! Gauss-Legendre integration.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::math::cos;

static RULE: LazyLock<[(f64, f64); 12]> = LazyLock::new(rule);

/// Nodes and weights on (-1, 1): the roots of Legendre's polynomial, by Newton's method.
pub fn rule<const POINTS: usize>() -> [(f64, f64); POINTS] {
    /// Each step doubles the digits of a first guess that is already close.
    const NEWTON_STEPS: usize = 8;
    let n = POINTS as f64;
    std::array::from_fn(|i| {
        let mut x = cos(PI * (i as f64 + 0.75) / (n + 0.5));
        let mut slope = 1.0;
        for _ in 0..NEWTON_STEPS {
            let (value, before) = legendre(POINTS, x);
            slope = n * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        (x, 2.0 / ((1.0 - x * x) * slope * slope))
    })
}

/// Legendre's polynomials of this `degree` and of the one before, by Bonnet's recurrence.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let mut value = 1.0;
    let mut before = 0.0;
    for k in 1..=degree {
        let k = k as f64;
        let next = ((2.0 * k - 1.0) * x * value - (k - 1.0) * before) / k;
        before = value;
        value = next;
    }
    (value, before)
}

/// Points and weights that integrate a smooth function from `low` to `high`, over equal panels.
pub fn points(low: f64, high: f64, panels: usize) -> impl Iterator<Item = (f64, f64)> {
    let half = 0.5 * (high - low) / panels as f64;
    (0..panels)
        .flat_map(move |panel| RULE.iter().map(move |(x, w)| (low + half * ((2 * panel + 1) as f64 + x), half * w)))
}

/// With twelve points on each of so many equal panels.
pub fn integrate(f: impl Fn(f64) -> f64, low: f64, high: f64, panels: usize) -> f64 {
    points(low, high, panels).map(|(x, weight)| weight * f(x)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, sin};

    #[test]
    fn an_arch_of_the_sine_has_area_two() {
        assert_close(integrate(sin, 0.0, PI, 2), 2.0, 1e-14);
    }
}
