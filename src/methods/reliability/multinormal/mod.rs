//! The probability of a system of linear modes: mode i fails when a standard normal Z_i exceeds beta_i.
//!
//! The event is split into disjoint boxes, and each is integrated.

mod genz;
mod logic;

use std::f64::consts::PI;

pub use self::logic::Logic;
use crate::message::{Message, message};
use crate::numeric::linear::Matrix;
use crate::numeric::math::{cos, exp, sin, square};
use crate::numeric::sorting::sort_by;
use crate::numeric::{normal, quadrature};

const MOST_MODES: usize = 400;
const MOST_BOXES: usize = 5000;
/// A mode with this share of the likeliest one's probability adds nothing to a union.
const LN_NEGLIGIBLE: f64 = -21.0;
/// Nor does one that has this correlation with a likelier one.
const PARALLEL: f64 = 1.0 - 1e-10;

pub struct SystemProbability {
    pub beta: f64,
    /// The modes that matter, likeliest first.
    pub modes: Vec<usize>,
    /// Between those modes.
    pub correlations: Matrix,
    /// Bounds on the probability, for a series system.
    pub ditlevsen: Option<[f64; 2]>,
}

/// `between` gives the correlation of two modes. An infinite beta is a mode that always fails or always holds.
pub fn probability(
    logic: &Logic,
    betas: &[f64],
    between: &dyn Fn(usize, usize) -> f64,
) -> Result<SystemProbability, Message> {
    let mut logic = logic.given(&|mode| betas[mode].is_infinite().then_some(betas[mode] < 0.0));
    let mut modes = logic.modes();
    sort_by(&mut modes, |a, b| betas[*a].total_cmp(&betas[*b]).then(a.cmp(b)));
    modes.dedup();
    let is_series = logic.is_series();
    if is_series {
        modes = adding_to_union(&modes, betas, between);
        logic = logic.given(&|mode| (!modes.contains(&mode)).then_some(false));
    }
    if modes.len() > MOST_MODES {
        return Err(message!("modes-too-many", most = MOST_MODES));
    }

    let correlations = correlations_of(&modes, between);
    let levels: Vec<f64> = modes.iter().map(|mode| betas[*mode]).collect();
    let ditlevsen = is_series.then(|| ditlevsen(&levels, &correlations));
    let beta = match logic {
        Logic::Known(true) => f64::NEG_INFINITY,
        Logic::Known(false) => f64::INFINITY,
        Logic::Mode(mode) => betas[mode],
        Logic::Any(_) | Logic::All(_) => {
            // The rarer outcome is integrated, which is the one that the centre does not have.
            let centre_fails = matches!(logic.given(&|mode| Some(betas[mode] < 0.0)), Logic::Known(true));
            let boxes = logic.boxes(!centre_fails, &modes, MOST_BOXES);
            let boxes = boxes.ok_or_else(|| message!("modes-too-many-combinations", most = MOST_BOXES))?;
            let rarer = genz::integrate(&boxes, &levels, &correlations);
            let rarer = rarer.ok_or_else(|| message!("modes-not-integrable"))?;
            beta_from_rarer(rarer, centre_fails, ditlevsen)
        }
    };
    Ok(SystemProbability { beta, modes, correlations, ditlevsen })
}

/// Those of `modes`, which come likeliest first, that add to their union. It stops once they are too many.
fn adding_to_union(modes: &[usize], betas: &[f64], between: &dyn Fn(usize, usize) -> f64) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for &mode in modes {
        let matters = normal::ln_cdf(-betas[mode]) > normal::ln_cdf(-betas[modes[0]]) + LN_NEGLIGIBLE;
        if matters && kept.len() <= MOST_MODES && kept.iter().all(|other| between(mode, *other) < PARALLEL) {
            kept.push(mode);
        }
    }
    kept
}

fn correlations_of(modes: &[usize], between: &dyn Fn(usize, usize) -> f64) -> Matrix {
    let entry = |a: usize, b: usize| if a == b { 1.0 } else { between(a.min(b), a.max(b)) };
    modes.iter().map(|a| modes.iter().map(|b| entry(*a, *b)).collect()).collect()
}

/// From the probability of the outcome that the centre does not have. `bounds` are on that of failure.
fn beta_from_rarer(rarer: f64, centre_fails: bool, bounds: Option<[f64; 2]>) -> f64 {
    let within = match bounds {
        Some([low, high]) if !centre_fails => rarer.max(low).min(high),
        _ => rarer,
    };
    let side = if centre_fails { -1.0 } else { 1.0 };
    normal::beta_of(within.min(1.0 - f64::EPSILON)) * side
}

/// P(Z1 > a and Z2 > b), by Plackett's identity.
fn both_fail(a: f64, b: f64, correlation: f64) -> f64 {
    let density = |angle: f64| exp(-(a * a + b * b - 2.0 * a * b * sin(angle)) / (2.0 * square(cos(angle))));
    let first = normal::cdf(-a);
    let second = normal::cdf(-b);
    let dependence = quadrature::integrate(density, 0.0, libm::asin(correlation), 6) / (2.0 * PI);
    (first * second + dependence).max(0.0).min(first.min(second))
}

/// Ditlevsen's bounds (1979) on a union, from the modes and their pairs.
fn ditlevsen(betas: &[f64], correlations: &Matrix) -> [f64; 2] {
    let mut low = 0.0;
    let mut high = 0.0;
    for (i, beta) in betas.iter().enumerate() {
        let pairs: Vec<f64> = (0..i).map(|j| both_fail(*beta, betas[j], correlations[i][j])).collect();
        low += (normal::cdf(-beta) - pairs.iter().sum::<f64>()).max(0.0);
        high += normal::cdf(-beta) - pairs.iter().copied().fold(0.0, f64::max);
    }
    [low, high.min(1.0)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::math::{assert_close, pow};

    /// Equally correlated modes are independent given their common part, which leaves one integral (Dunnett).
    fn exact(modes: f64, beta: f64, correlation: f64, all: bool) -> f64 {
        let given = |z: f64| {
            let one = normal::cdf((correlation.sqrt() * z - beta) / (1.0 - correlation).sqrt());
            normal::pdf(z) * if all { pow(one, modes) } else { 1.0 - pow(1.0 - one, modes) }
        };
        quadrature::integrate(given, -10.0, 10.0, 100)
    }

    #[test]
    fn equally_correlated_systems_match_dunnetts_integral() {
        for (count, beta, correlation) in [(2, 3.0, 0.5), (5, 3.5, 0.8), (30, 4.0, 0.6), (4, -1.0, 0.3)] {
            let modes: Vec<_> = (0..count).map(Logic::Mode).collect();
            let series = Logic::Any(modes.clone());
            let parallel = Logic::All(modes[..count.min(5)].to_vec());
            for (logic, all) in [(series, false), (parallel, true)] {
                let found = probability(&logic, &vec![beta; count], &|_, _| correlation).unwrap();
                let truth = exact(logic.modes().len() as f64, beta, correlation, all);
                assert_close(normal::cdf(-found.beta), truth, 0.01);
                assert!(
                    found.ditlevsen.is_none_or(|[low, high]| low <= truth * 1.000_001 && truth <= high * 1.000_001)
                );
            }
        }
    }

    #[test]
    fn a_nested_system_with_a_shared_mode_counts_it_once() {
        let pair = |other| Logic::All(vec![Logic::Mode(0), Logic::Mode(other)]);
        let found = probability(&Logic::Any(vec![pair(1), pair(2)]), &[1.0, 2.0, 0.5], &|_, _| 0.0).unwrap();
        assert_close(normal::cdf(-found.beta), normal::cdf(-1.0) * (1.0 - normal::cdf(2.0) * normal::cdf(0.5)), 1e-9);
    }
}
