//! Maximum likelihood, from no starting values, and the reason when there is no maximum.

use super::chart::{least_shapes, spread_of};
use super::likelihood::log_likelihood;
use super::sample::Sample;
use super::{Fitted, modes, starts};
use crate::laws::{Coordinates, Distribution, LawName, Outline, are_valid};
use crate::message::{Message, message};
use crate::numeric::newton::{Maximum, maximise, unit_axes};
use crate::numeric::optimise::simplex;

/// The first search uses about this many values of each kind.
const THINNED_SIZE: usize = 400;
/// A search that finds no peak goes on this many times, each in the units of the law that it has reached.
const RESUMPTIONS: usize = 3;
/// The searches from afar start at these means, above the least value, and standard deviations; both in ranges.
const FAR_STARTS: [(f64, f64); 3] = [(0.5, 0.3), (1.0, 1.0), (10.0, 5.0)];

/// The first step of a simplex: from a start, from where a climb gave up, and from near the maximum.
const WIDE_STEP: f64 = 0.3;
const RESUMING_STEP: f64 = 0.1;
const NEAR_STEP: f64 = 0.02;
/// The tolerance of a simplex that Newton's method follows, and of one that gives the estimate itself.
const COARSE_TOLERANCE: f64 = 1e-3;
const FINE_TOLERANCE: f64 = 1e-11;
/// In standard errors.
const NEWTON_TOLERANCE: f64 = 1e-4;
/// A simplex that ends beyond this coordinate has found no peak.
const FARTHEST_PEAK: f64 = 1e3;
/// Another peak replaces the first only if its log-likelihood is higher by this much.
const LEAST_GAIN: f64 = 1e-6;

/// A search that ends under these shapes has run into the singular ones, which begin at -1 and at 1.
const EDGE_OF_EXTREME_SHAPE: f64 = -0.9;
const EDGE_OF_BETA_SHAPE: f64 = 1.05;
/// A search that takes the coordinate of Student's `dof` past this is heading for the normal law.
const RUNAWAY_DOF: f64 = 2.0;

/// Laws whose likelihood has corners, or peaks at the edge of what the values allow.
pub fn is_rough(name: LawName) -> bool {
    matches!(name, LawName::Uniform | LawName::Triangular | LawName::Pert)
}

fn objective<'a>(coordinates: &'a Coordinates, sample: &'a Sample) -> impl Fn(&[f64]) -> f64 + Sync + 'a {
    objective_above(&[], coordinates, sample)
}

/// The log-likelihood, with some parameters kept above a value.
pub fn objective_above<'a>(
    least: &'a [(usize, f64)],
    coordinates: &'a Coordinates,
    sample: &'a Sample,
) -> impl Fn(&[f64]) -> f64 + Sync + 'a {
    move |point| match coordinates.parameters(point) {
        Some(parameters) if least.iter().all(|(index, least)| parameters[*index] >= *least) => {
            log_likelihood(coordinates.law, &parameters, sample)
        }
        _ => f64::NEG_INFINITY,
    }
}

/// Fits the parameters that are NaN in `held`.
pub fn fit(name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, Message> {
    let unknowns = held.iter().filter(|value| value.is_nan()).count();
    if sample.last_alive() <= sample.first_failure() && unknowns > 1 {
        return Err(message!("mle-no-scatter", value = sample.first_failure()));
    }
    let mut best = fit_from_moments(name, held, sample);
    if let Some(other) = fit_from_highest_mode(name, held, sample)
        && best.as_ref().ok().is_none_or(|first| other.log_likelihood > first.log_likelihood + LEAST_GAIN)
    {
        best = Ok(other);
    }
    best.or_else(|reason| fit_from_afar(name, held, sample).ok_or(reason))
}

/// `None` unless the climb has ended on a peak.
fn fitted(name: LawName, coordinates: Coordinates, maximum: Maximum) -> Option<Fitted> {
    if !(maximum.is_peak && maximum.value.is_finite()) {
        return None;
    }
    Some(Fitted {
        name,
        distribution: Distribution::new(name.law(), coordinates.parameters(&maximum.point)?),
        log_likelihood: maximum.value,
        adjusted: coordinates.adjustable.clone(),
        peak: Some((coordinates, maximum)),
        matched: None,
    })
}

/// Where a first search, on a thinned sample, has led.
struct Approach {
    coordinates: Coordinates,
    point: Vec<f64>,
    /// Minus the log-likelihood.
    cost: f64,
}

impl Approach {
    /// `None` if the law cannot take the values anywhere near `start`.
    fn search(name: LawName, held: &[f64], start: Vec<f64>, spread: f64, thinned: &Sample) -> Option<Self> {
        let coordinates = Coordinates::around(name.law(), start, held, spread)?;
        let origin = vec![0.0; coordinates.adjustable.len()];
        let (point, cost) = if name == LawName::Weibull3 {
            // A threshold starts on its own peak, from which a wide search could slip to the singularity.
            let cost = -objective(&coordinates, thinned)(&origin);
            (origin, cost)
        } else {
            let likelihood = objective(&coordinates, thinned);
            let tolerance = if is_rough(name) { FINE_TOLERANCE } else { COARSE_TOLERANCE };
            simplex(|point| -likelihood(point), &origin, WIDE_STEP, tolerance)
        };
        cost.is_finite().then_some(Self { coordinates, point, cost })
    }
}

/// The first attempt, which starts from the size of the values.
pub fn fit_from_moments(name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, Message> {
    let outline = sample.outline();
    let thinned = sample.thinned(THINNED_SIZE);
    let starts = starts::of(name, held, outline, &thinned)?;
    let approaches = starts.into_iter().filter_map(|start| Approach::search(name, held, start, outline.std, &thinned));
    let Some(Approach { coordinates, point, .. }) = approaches.min_by(|a, b| a.cost.total_cmp(&b.cost)) else {
        return Err(message!("mle-values-out-of-reach", least = outline.least, greatest = outline.greatest));
    };
    let maximum = climb(name, &coordinates, &point, sample);
    let reason = no_maximum(name, &coordinates, &maximum);
    fitted(name, coordinates, maximum).ok_or(reason)
}

/// The last attempt, before it says that there is no maximum. A crowd of survivors at one age hides the scatter of the
/// lives, and a wide search can slip past a peak into a singularity.
fn fit_from_afar(name: LawName, held: &[f64], sample: &Sample) -> Option<Fitted> {
    let Outline { least, greatest, .. } = sample.outline();
    let thinned = sample.thinned(THINNED_SIZE);
    let range = greatest - least;
    let mut peaks = Vec::new();
    for (shift, width) in FAR_STARTS {
        let outline = Outline { mean: least + shift * range, std: width * range, least, greatest };
        for start in starts::of(name, held, outline, &thinned).unwrap_or_default() {
            peaks.extend(resume(name, held, start, &thinned));
        }
    }
    let best = peaks.into_iter().max_by(|a, b| a.log_likelihood.total_cmp(&b.log_likelihood))?;
    resume(name, held, best.distribution.parameters, sample)
}

/// From the highest of the peaks that a law with a mode has; `None` for other laws.
fn fit_from_highest_mode(name: LawName, held: &[f64], sample: &Sample) -> Option<Fitted> {
    let peaks = modes::peaks(name, sample).into_iter();
    let scored = peaks.map(|peak| (log_likelihood(name.law(), &peak, sample), peak));
    let (_, highest) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    resume(name, held, highest, sample)
}

/// Climbs from `start`, in turn by Newton's method and by a simplex that keeps clear of the singular shapes.
fn resume(name: LawName, held: &[f64], mut start: Vec<f64>, sample: &Sample) -> Option<Fitted> {
    let law = name.law();
    for _ in 0..=RESUMPTIONS {
        if !are_valid(law, &start) {
            return None;
        }
        let spread = spread_of(law, &start);
        let coordinates = Coordinates::around(law, start, held, spread)?;
        let origin = vec![0.0; coordinates.adjustable.len()];
        let maximum = climb(name, &coordinates, &origin, sample);
        if let Some(fit) = fitted(name, coordinates.clone(), maximum) {
            return Some(fit);
        }
        let least = least_shapes(name, &coordinates.adjustable, sample);
        let regular = objective_above(&least, &coordinates, sample);
        let (point, _) = simplex(|point| -regular(point), &origin, RESUMING_STEP, COARSE_TOLERANCE);
        start = coordinates.parameters(&point)?;
    }
    None
}

/// From a point near the maximum to the maximum itself.
pub fn climb(name: LawName, coordinates: &Coordinates, from: &[f64], sample: &Sample) -> Maximum {
    let likelihood = objective(coordinates, sample);
    let axes = unit_axes(from.len(), 1.0 / sample.failures().sqrt());
    if !is_rough(name) {
        return maximise(likelihood, from, axes, NEWTON_TOLERANCE);
    }
    let (point, lowest) = simplex(|point| -likelihood(point), from, NEAR_STEP, FINE_TOLERANCE);
    let is_peak = point.iter().all(|x| x.abs() < FARTHEST_PEAK);
    Maximum { point, value: -lowest, axes, is_peak }
}

/// Why a climb that stopped at `end` would have found no peak.
fn no_maximum(name: LawName, coordinates: &Coordinates, end: &Maximum) -> Message {
    let parameters = coordinates.parameters(&end.point).unwrap_or_default();
    let is_at_edge = match (name, &parameters[..]) {
        (LawName::Gev | LawName::GeneralizedPareto, [_, _, shape]) => *shape < EDGE_OF_EXTREME_SHAPE,
        (LawName::Beta, [alpha, beta, ..]) => coordinates.adjustable.len() > 2 && alpha.min(*beta) < EDGE_OF_BETA_SHAPE,
        _ => false,
    };
    if is_at_edge {
        return message!("mle-bound-at-extreme");
    }
    if name == LawName::Student && end.point[0] > RUNAWAY_DOF {
        return message!("mle-towards-normal");
    }
    let moves = end.point.iter().zip(&coordinates.adjustable);
    let Some((farthest, index)) = moves.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())) else {
        return message!("mle-nothing-to-fit");
    };
    let parameter = name.law().parameters()[*index].name;
    if *farthest > 0.0 {
        message!("mle-parameter-grows", parameter = parameter)
    } else {
        message!("mle-parameter-falls", parameter = parameter)
    }
}
