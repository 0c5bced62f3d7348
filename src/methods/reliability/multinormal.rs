//! The probability of a system of linear modes: mode i fails when a standard normal Z_i exceeds beta_i.
//!
//! The event is split into disjoint boxes, and each is integrated by Genz's method (1992) on a shifted lattice.

use std::f64::consts::PI;

use crate::numeric::linear::{Matrix, cholesky, dot};
use crate::numeric::math::{cos, exp, sin, square};
use crate::numeric::random::Stream;
use crate::numeric::summary::Moments;
use crate::numeric::{normal, quadrature};

const MOST_MODES: usize = 400;
const MOST_BOXES: usize = 5000;
const SHIFTS: usize = 8;

#[derive(Clone)]
pub enum Logic {
    Known(bool),
    Mode(usize),
    Any(Vec<Logic>),
    All(Vec<Logic>),
}

impl Logic {
    /// Simplified, once `state` has told which modes fail.
    fn given(&self, state: &impl Fn(usize) -> Option<bool>) -> Self {
        let (parts, decisive) = match self {
            Self::Known(_) => return self.clone(),
            Self::Mode(mode) => return state(*mode).map_or(Self::Mode(*mode), Self::Known),
            Self::Any(parts) => (parts, true),
            Self::All(parts) => (parts, false),
        };
        let mut open = Vec::new();
        for part in parts {
            match (part.given(state), decisive) {
                (Self::Known(fails), _) if fails == decisive => return Self::Known(fails),
                (Self::Known(_), _) => {}
                (Self::Any(inner), true) | (Self::All(inner), false) => open.extend(inner),
                (other, _) => open.push(other),
            }
        }
        match open.len() {
            0 => Self::Known(!decisive),
            1 => open.remove(0),
            _ if decisive => Self::Any(open),
            _ => Self::All(open),
        }
    }

    fn modes(&self) -> Vec<usize> {
        match self {
            Self::Known(_) => Vec::new(),
            Self::Mode(mode) => vec![*mode],
            Self::Any(parts) | Self::All(parts) => parts.iter().flat_map(Self::modes).collect(),
        }
    }

    /// Adds the disjoint sets of mode states that give `outcome`, by Shannon's expansion in the given order.
    fn boxes(
        &self,
        outcome: bool,
        order: &[usize],
        path: &mut Vec<(usize, bool)>,
        found: &mut Vec<Vec<(usize, bool)>>,
    ) {
        let modes = self.modes();
        match (self, order.iter().position(|mode| modes.contains(mode))) {
            (Self::Known(fails), _) if *fails == outcome => found.push(path.clone()),
            (_, Some(position)) if found.len() <= MOST_BOXES => {
                for fails in [true, false] {
                    path.push((position, fails));
                    self.given(&|mode| (mode == order[position]).then_some(fails)).boxes(outcome, order, path, found);
                    path.pop();
                }
            }
            _ => {}
        }
    }
}

pub struct SystemProbability {
    pub beta: f64,
    /// The modes that matter, likeliest first.
    pub modes: Vec<usize>,
    pub correlations: Matrix,
    pub ditlevsen: Option<[f64; 2]>,
}

pub fn probability(
    logic: &Logic,
    betas: &[f64],
    between: impl Fn(usize, usize) -> f64,
) -> Result<SystemProbability, String> {
    let mut logic = logic.given(&|mode| betas[mode].is_infinite().then_some(betas[mode] < 0.0));
    let mut modes = logic.modes();
    modes.sort_by(|a, b| betas[*a].total_cmp(&betas[*b]).then(a.cmp(b)));
    modes.dedup();
    let is_series = matches!(&logic, Logic::Any(parts) if parts.iter().all(|part| matches!(part, Logic::Mode(_))));
    if is_series {
        // A mode adds nothing to a union if it is far less likely than the first, or parallel to a likelier one.
        let mut kept: Vec<usize> = Vec::new();
        for mode in &modes {
            let matters = normal::ln_cdf(-betas[*mode]) > normal::ln_cdf(-betas[modes[0]]) - 21.0;
            if matters && kept.len() <= MOST_MODES && kept.iter().all(|other| between(*mode, *other) < 1.0 - 1e-10) {
                kept.push(*mode);
            }
        }
        logic = logic.given(&|mode| (!kept.contains(&mode)).then_some(false));
        modes = kept;
    }
    if modes.len() > MOST_MODES {
        return Err(format!("more than {MOST_MODES} of its modes matter"));
    }
    let row = |a: &usize| modes.iter().map(|b| if a == b { 1.0 } else { between(*a.min(b), *a.max(b)) }).collect();
    let correlations: Matrix = modes.iter().map(row).collect();
    let levels: Vec<f64> = modes.iter().map(|mode| betas[*mode]).collect();
    let ditlevsen = is_series.then(|| ditlevsen(&levels, &correlations));
    let beta = match logic {
        Logic::Known(fails) => f64::INFINITY * if fails { -1.0 } else { 1.0 },
        Logic::Mode(mode) => betas[mode],
        _ => {
            // The rarer outcome is integrated, which is the one that the centre does not have.
            let outcome = !matches!(logic.given(&|mode| Some(betas[mode] < 0.0)), Logic::Known(true));
            let mut boxes = Vec::new();
            logic.boxes(outcome, &modes, &mut Vec::new(), &mut boxes);
            if boxes.len() > MOST_BOXES {
                return Err(format!("its modes combine in more than {MOST_BOXES} ways"));
            }
            let estimate =
                integrate(&boxes, &levels, &correlations).ok_or("its linearised modes cannot be integrated to 5%")?;
            let within = ditlevsen.filter(|_| outcome).map_or(estimate, |[low, high]| estimate.max(low).min(high));
            normal::beta_of(within.min(1.0 - f64::EPSILON)) * if outcome { 1.0 } else { -1.0 }
        }
    };
    Ok(SystemProbability { beta, modes, correlations, ditlevsen })
}

fn integrate(boxes: &[Vec<(usize, bool)>], betas: &[f64], correlations: &Matrix) -> Option<f64> {
    let steps: usize = boxes.iter().map(Vec::len).sum();
    let points = (1_000_000 / (SHIFTS * steps.max(1))).clamp(16, 2048);
    // Richtmyer's lattice steps by the square roots of the primes.
    let primes = (2u32..).filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0));
    let lattice: Vec<f64> = primes.take(betas.len()).map(|prime| f64::from(prime).sqrt().fract()).collect();
    let mut totals = [0.0; SHIFTS];
    let mut stream = Stream::new(0, "#multinormal");
    for states in boxes {
        // Each condition becomes W <= limit; the tightest goes first.
        let sign = |fails: bool| if fails { -1.0 } else { 1.0 };
        let mut sides: Vec<_> =
            states.iter().map(|(mode, fails)| (*mode, sign(*fails), sign(*fails) * betas[*mode])).collect();
        sides.sort_by(|a, b| a.2.total_cmp(&b.2));
        // Shrinking the correlations a little keeps the factor regular when there are more modes than variables.
        let entry = |i: usize, j: usize| (1.0 - 1e-8) * sides[i].1 * sides[j].1 * correlations[sides[i].0][sides[j].0];
        let factor = cholesky(sides.len(), |i, j| if i == j { 1.0 } else { entry(i, j) }).ok()?;
        let mut normals = vec![0.0; sides.len()];
        for total in &mut totals {
            let shift: Vec<f64> = sides.iter().map(|_| stream.uniform()).collect();
            for point in 0..points {
                let mut product = 1.0;
                for (i, row) in factor.iter().enumerate() {
                    let share = normal::cdf((sides[i].2 - dot(&row[..i], &normals[..i])) / row[i]);
                    product *= share;
                    if product < 1e-290 {
                        break;
                    }
                    let folded = (2.0 * (point as f64 * lattice[i] + shift[i]).fract() - 1.0).abs();
                    normals[i] = normal::quantile(share * folded.clamp(1e-12, 1.0 - 1e-12));
                }
                *total += product / points as f64;
            }
        }
    }
    let mean = Moments::of(&totals).mean;
    let scatter = Moments::of(&totals.map(|total| total / mean)).std() / (SHIFTS as f64).sqrt();
    (mean > 1e-280 && scatter < 0.05).then_some(mean)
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
            for (logic, all) in [(Logic::Any(modes.clone()), false), (Logic::All(modes[..count.min(5)].to_vec()), true)]
            {
                let found = probability(&logic, &vec![beta; count], |_, _| correlation).unwrap();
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
        let found = probability(&Logic::Any(vec![pair(1), pair(2)]), &[1.0, 2.0, 0.5], |_, _| 0.0).unwrap();
        assert_close(normal::cdf(-found.beta), normal::cdf(-1.0) * (1.0 - normal::cdf(2.0) * normal::cdf(0.5)), 1e-9);
    }
}
