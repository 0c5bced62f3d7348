//! Maximum likelihood, from no starting values, and the reason when there is no maximum.

use super::chart::{least_shapes, spread_of};
use super::likelihood::log_likelihood;
use super::sample::Sample;
use super::{Fitted, modes};
use crate::laws::{Coordinates, Distribution, LawName, Outline, are_valid};
use crate::numeric::math::{brief, pow};
use crate::numeric::newton::{Maximum, maximise, unit_axes};
use crate::numeric::optimise::simplex;

/// The first search uses about this many values of each kind.
const ROUGH_SIZE: usize = 400;
/// A search that finds no peak goes on this many times, each in the units of the law that it has reached.
const RESUMPTIONS: usize = 3;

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
    move |point| {
        coordinates
            .parameters(point)
            .filter(|parameters| least.iter().all(|(index, least)| parameters[*index] >= *least))
            .map_or(f64::NEG_INFINITY, |parameters| log_likelihood(coordinates.law, &parameters, sample))
    }
}

pub fn fit(name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, String> {
    if sample.last_alive() <= sample.first_failure() && held.iter().filter(|value| value.is_nan()).count() > 1 {
        let at = brief(sample.first_failure());
        return Err(format!(
            "there is no maximum: the data allow every unit to fail at {at}, so the likelihood keeps growing as the scatter shrinks to nothing"
        ));
    }
    let first = fit_from_moments(name, held, sample);
    if matches!(name, LawName::Triangular | LawName::Pert) {
        return highest_peak(name, first, held, sample);
    }
    first.or_else(|reason| fit_from_afar(name, held, sample).ok_or(reason))
}

fn fitted(name: LawName, coordinates: Coordinates, maximum: Maximum) -> Option<Fitted> {
    let parameters = coordinates.parameters(&maximum.point).filter(|_| maximum.is_peak && maximum.value.is_finite())?;
    Some(Fitted {
        name,
        distribution: Distribution::new(name.law(), parameters),
        log_likelihood: maximum.value,
        adjusted: coordinates.adjustable.clone(),
        peak: Some((coordinates, maximum)),
    })
}

fn fit_from_moments(name: LawName, held: &[f64], sample: &Sample) -> Result<Fitted, String> {
    let law = name.law();
    let outline = sample.outline();
    let thinned = sample.thinned(ROUGH_SIZE);
    let starts = match name {
        LawName::Weibull3 if held[2].is_nan() => vec![threshold_start(&thinned, outline)?],
        _ => starts(name, held, outline),
    };
    let rough = |start: Vec<f64>| {
        let coordinates = Coordinates::around(law, start, held, outline.std)?;
        let (point, lowest) = {
            let f = objective(&coordinates, &thinned);
            let origin = vec![0.0; coordinates.adjustable.len()];
            let tolerance = if is_rough(name) { 1e-11 } else { 1e-3 };
            // A threshold starts on its own peak, from which a wide search could slip to the singularity.
            if name == LawName::Weibull3 {
                (origin.clone(), -f(&origin))
            } else {
                simplex(|point| -f(point), &origin, 0.3, tolerance)
            }
        };
        lowest.is_finite().then_some((coordinates, point, lowest))
    };
    let Some((coordinates, point, _)) = starts.into_iter().filter_map(rough).min_by(|a, b| a.2.total_cmp(&b.2)) else {
        return Err(format!(
            "it cannot take these values, which run from {} to {}",
            brief(outline.least),
            brief(outline.greatest)
        ));
    };
    let maximum = climb(name, &coordinates, &point, sample);
    let reason = no_maximum(name, &coordinates, &maximum);
    fitted(name, coordinates, maximum).ok_or(reason)
}

/// Before it says that there is no maximum. A crowd of survivors at one age hides the scatter of the lives, and a wide
/// search can slip past a peak into a singularity.
fn fit_from_afar(name: LawName, held: &[f64], sample: &Sample) -> Option<Fitted> {
    let Outline { least, greatest, .. } = sample.outline();
    let thinned = sample.thinned(ROUGH_SIZE);
    let range = greatest - least;
    let outlines = [(0.5, 0.3), (1.0, 1.0), (10.0, 5.0)].map(|(shift, width)| Outline {
        mean: least + shift * range,
        std: width * range,
        least,
        greatest,
    });
    let starts_of = |outline: &Outline| match name {
        LawName::Weibull3 if held[2].is_nan() => threshold_start(&thinned, *outline).into_iter().collect(),
        _ => starts(name, held, *outline),
    };
    let peaks = outlines.iter().flat_map(starts_of).filter_map(|start| resume(name, held, start, &thinned));
    let best = peaks.max_by(|a, b| a.log_likelihood.total_cmp(&b.log_likelihood))?;
    resume(name, held, best.distribution.parameters, sample)
}

/// Climbs from `start`, in turn by Newton's method and by a simplex that keeps clear of the singular shapes.
fn resume(name: LawName, held: &[f64], mut start: Vec<f64>, sample: &Sample) -> Option<Fitted> {
    let law = name.law();
    for _ in 0..=RESUMPTIONS {
        let spread = are_valid(law, &start).then(|| spread_of(law, &start))?;
        let coordinates = Coordinates::around(law, start, held, spread)?;
        let origin = vec![0.0; coordinates.adjustable.len()];
        if let Some(fit) = fitted(name, coordinates.clone(), climb(name, &coordinates, &origin, sample)) {
            return Some(fit);
        }
        let least = least_shapes(name, &coordinates.adjustable, sample);
        let regular = objective_above(&least, &coordinates, sample);
        let (point, _) = simplex(|point| -regular(point), &origin, 0.1, 1e-3);
        start = coordinates.parameters(&point)?;
    }
    None
}

/// The better of the `first` fit of a law with a mode and its other peaks.
fn highest_peak(name: LawName, first: Result<Fitted, String>, held: &[f64], sample: &Sample) -> Result<Fitted, String> {
    let scored = modes::peaks(name, sample).into_iter().map(|peak| (log_likelihood(name.law(), &peak, sample), peak));
    let other = scored.max_by(|a, b| a.0.total_cmp(&b.0)).and_then(|(_, peak)| resume(name, held, peak, sample));
    match (first, other) {
        (Ok(first), Some(other)) if other.log_likelihood > first.log_likelihood + 1e-6 => Ok(other),
        (Ok(first), _) => Ok(first),
        (Err(reason), other) => other.or_else(|| fit_from_afar(name, held, sample)).ok_or(reason),
    }
}

/// From a point near the maximum to the maximum itself.
pub fn climb(name: LawName, coordinates: &Coordinates, from: &[f64], sample: &Sample) -> Maximum {
    let f = objective(coordinates, sample);
    let axes = unit_axes(from.len(), 1.0 / sample.failures().sqrt());
    if !is_rough(name) {
        return maximise(f, from, axes, 1e-4);
    }
    let (point, lowest) = simplex(|point| -f(point), from, 0.02, 1e-11);
    Maximum { is_peak: point.iter().all(|x| x.abs() < 1e3), point, value: -lowest, axes }
}

fn starts(name: LawName, held: &[f64], outline: Outline) -> Vec<Vec<f64>> {
    // Bounds start well clear of the values.
    let low = outline.least - 0.5 * outline.std;
    let high = outline.greatest + 0.5 * outline.std;
    let or = |held: f64, start: f64| if held.is_nan() { start } else { held };
    let mut start = held.to_vec();
    match name {
        LawName::Uniform => return vec![vec![low, high]],
        LawName::Triangular | LawName::Pert => {
            return (1..8).map(|eighths| vec![low, low + (high - low) * f64::from(eighths) / 8.0, high]).collect();
        }
        LawName::Beta => (start[2], start[3]) = (or(held[2], low), or(held[3], high)),
        _ => {}
    }
    // Heavy censoring or a long tail can put the moments far off, so a wider law is tried too.
    let with = |outline: Outline| {
        let mut start = start.clone();
        name.law().start(outline, &mut start);
        start
    };
    vec![with(outline), with(Outline { std: 0.4 * (high - low), mean: 0.5 * (low + high), ..outline })]
}

/// The likelihood of a threshold always has a singularity at the first failure, so the estimate is the highest
/// local maximum before it (Smith 1985). This scans for one.
fn threshold_start(sample: &Sample, outline: Outline) -> Result<Vec<f64>, String> {
    let first = sample.first_failure();
    let at_gap = |step: i32| {
        let held = [f64::NAN, f64::NAN, first - outline.std * pow(10.0, f64::from(step) / 5.0)];
        fit_from_moments(LawName::Weibull, &held, sample)
            .map_or((f64::NAN, Vec::new()), |fit| (fit.log_likelihood, fit.distribution.parameters))
    };
    let scan: Vec<(f64, Vec<f64>)> = (-25..=12).map(at_gap).collect();
    let peaks = scan.windows(3).filter(|three| three[1].0 > three[0].0 && three[1].0 >= three[2].0);
    match peaks.map(|three| &three[1]).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, parameters)) => Ok(parameters.clone()),
        None if scan[scan.len() - 1].0 > scan[scan.len() - 2].0 => {
            Err("there is no maximum: the likelihood keeps rising as the location falls, towards the law gumbel_min"
                .into())
        }
        None => Err(format!(
            "there is no maximum: the likelihood grows without limit as the location nears the first failure, {}",
            brief(first)
        )),
    }
}

fn no_maximum(name: LawName, coordinates: &Coordinates, maximum: &Maximum) -> String {
    let parameters = coordinates.parameters(&maximum.point).unwrap_or_default();
    let at_edge = match (name, &parameters[..]) {
        (LawName::Gev | LawName::GeneralizedPareto, [_, _, shape]) => *shape < -0.9,
        (LawName::Beta, [alpha, beta, ..]) => coordinates.adjustable.len() > 2 && alpha.min(*beta) < 1.05,
        _ => false,
    };
    let farthest = maximum.point.iter().zip(&coordinates.adjustable).max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    match farthest {
        _ if at_edge => {
            "there is no maximum: the likelihood grows without limit as the law's bound nears an extreme value".into()
        }
        _ if name == LawName::Student && maximum.point[0] > 2.0 => {
            "there is no maximum: the likelihood keeps rising with `dof`, towards the normal law".into()
        }
        Some((step, index)) => {
            let parameter = name.law().parameters()[*index].name;
            let way = if *step > 0.0 { "grows" } else { "falls" };
            format!("there is no maximum: the likelihood keeps rising, or stays level, as `{parameter}` {way}")
        }
        None => "it has no parameter left to fit".into(),
    }
}
