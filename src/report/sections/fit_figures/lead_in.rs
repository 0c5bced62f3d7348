//! A fitted law before the first point of its recorded curve, which starts near the first failure.

use crate::laws::{Distribution, LawName};
use crate::numeric::math::exp;
use crate::results::{Fit, LawPoint, finite};

const STEPS: u32 = 24;
/// The recorded curve is rounded, so its score is met only this closely.
const SCORE_TOLERANCE: f64 = 1e-3;

fn distribution(name: &str, fit: &Fit) -> Option<Distribution> {
    let law = serde_json::from_value::<LawName>(name.into()).ok()?.law();
    let value_of = |key: &str| match fit.parameters.get(key) {
        Some(found) => found.estimate,
        None => fit.fixed.as_ref()?.get(key).copied(),
    };
    let parameters = law.parameters().iter().map(|parameter| value_of(parameter.name));
    Some(Distribution::new(law, parameters.collect::<Option<_>>()?))
}

fn point(distribution: &Distribution, x: f64) -> LawPoint {
    let (_, survival) = distribution.tails(x);
    let hazard = finite(exp(distribution.ln_pdf(x)) / survival);
    LawPoint { x, score: distribution.score_of(x), hazard, band: None }
}

/// The points from `start` to the recorded curve. None unless the law, made again from its parameters, joins that curve.
pub fn points(name: &str, fit: &Fit, start: f64) -> Option<Vec<LawPoint>> {
    let first = fit.curve.as_ref()?.first().filter(|first| first.x > start)?;
    let distribution = distribution(name, fit)?;
    let joins = (distribution.score_of(first.x) - first.score).abs() < SCORE_TOLERANCE;
    let places = (0..STEPS).map(|step| start + (first.x - start) * f64::from(step) / f64::from(STEPS));
    joins.then(|| places.map(|x| point(&distribution, x)).collect())
}
