//! Second-order reliability method: FORM corrected for the curvatures of the surface at each design point.

use schemars::JsonSchema;
use serde::Deserialize;

use super::form::{self, Options, Plane};
use super::reliability::Problem;
use super::reliability::caveat::Caveat;
use super::reliability::design_points::{DesignPoint, Finder};
use super::reliability::modes::Linearised;
use super::reliability::multinormal::{self, Logic};
use super::{Keys, Method, Solver, Subject, solver};
use crate::diagnostic::Checked;
use crate::formula::Term;
use crate::message::message;
use crate::model::Space;
use crate::numeric::linear::dot;
use crate::numeric::math::{cos, exp, ln, square};
use crate::numeric::normal;
use crate::results::{Assessment, Run, SecondOrder};
use crate::source::keys;

keys! {
    #[derive(Deserialize, JsonSchema)]
    #[schemars(inline)]
    pub struct Sorm {
        #[serde(flatten)]
        search: form::Form,
    }
}

impl Method for Sorm {
    fn prepare(&self, keys: Keys) -> Checked<Solver> {
        let options = self.search.options(keys)?;
        Ok(solver(move |problem| run(problem, options)))
    }

    fn subject(&self) -> Option<&Subject> {
        Some(&self.search.subject)
    }

    fn is_checked_by_sampling(&self) -> bool {
        true
    }
}

/// The curvatures cost a call a dimension, and their matrix a time in its cube.
const MOST_DIMENSIONS: usize = 500;
/// A factor 1 + beta kappa under this more than doubles the probability, and small errors in it then matter.
const NEAR_SINGULAR: f64 = 0.25;
/// Under this the formulas count as singular.
const SINGULAR: f64 = 1e-3;
/// Formulas that differ by more than this factor disagree.
const MOST_SPREAD: f64 = 1.5;
/// Near their singularity the formulas are good to about this factor.
const CURVED_DOUBT: f64 = 3.0;
/// A design point with this share of the nearest one's probability is left out of their union.
const LN_NEGLIGIBLE: f64 = -9.0;
/// Beyond this beta the probability nears underflow, and is corrected through its logarithm.
const FAR: f64 = 30.0;

fn run(problem: Problem, options: Options) -> Run {
    let options = Options { second_order: true, ..options };
    form::run_with(problem, &|g| {
        if Space::of(problem.model, &[g]).dimension() > MOST_DIMENSIONS {
            return Linearised::failed(message!("sorm-too-many-variables", most = MOST_DIMENSIONS), 0);
        }
        form::search(problem, g, options, |space, finder| correct(space, g, finder))
    })
}

/// The probability beyond a paraboloid at distance beta, over Phi(-beta). Each is `None` where it is singular or is no
/// probability.
struct Corrections {
    /// Breitung (1984).
    breitung: Option<f64>,
    /// Hohenbichler and Rackwitz (1988).
    hohenbichler: Option<f64>,
    /// Tvedt (1983).
    tvedt: Option<f64>,
}

impl Corrections {
    /// For the side of the surface away from the origin, whichever that is. `None` if the point has no curvatures.
    fn at(point: &DesignPoint) -> Option<Self> {
        let beta = point.probe.beta();
        let outward: Vec<f64> = point.curvatures.as_ref()?.iter().map(|curvature| curvature * beta.signum()).collect();
        Some(Self::of_paraboloid(beta.abs(), &outward))
    }

    fn of_paraboloid(beta: f64, curvatures: &[f64]) -> Self {
        let hazard = exp(normal::ln_pdf(beta) - normal::ln_cdf(-beta));
        let gives_probability = |factor: &f64| *factor > 0.0 && ln(*factor) + normal::ln_cdf(-beta) < 0.0;
        Self {
            breitung: product(beta, curvatures).filter(gives_probability),
            hohenbichler: product(hazard, curvatures).filter(gives_probability),
            tvedt: tvedt(beta, hazard, curvatures).filter(gives_probability),
        }
    }

    fn best(&self) -> Option<f64> {
        self.tvedt.or(self.hohenbichler).or(self.breitung)
    }

    /// Whether one is missing, or they are far apart.
    fn disagree(&self) -> bool {
        let mut low = f64::INFINITY;
        let mut high = 0f64;
        for factor in [self.breitung, self.hohenbichler, self.tvedt] {
            let Some(factor) = factor else { return true };
            low = low.min(factor);
            high = high.max(factor);
        }
        high > MOST_SPREAD * low
    }
}

/// The product of (1 + `at` x kappa)^(-1/2) over the curvatures.
fn product(at: f64, curvatures: &[f64]) -> Option<f64> {
    let factors = curvatures.iter().map(|curvature| 1.0 + at * curvature);
    let is_regular = factors.clone().all(|factor| factor > SINGULAR);
    is_regular.then(|| exp(-0.5 * factors.map(ln).sum::<f64>()))
}

/// Tvedt's three terms. `hazard` is phi(beta) / Phi(-beta).
fn tvedt(beta: f64, hazard: f64, curvatures: &[f64]) -> Option<f64> {
    let first = product(beta, curvatures)?;
    let shifted = product(beta + 1.0, curvatures)?;
    // The real part of the product at beta + i.
    let modulus: f64 = curvatures.iter().map(|k| ln(square(1.0 + beta * k) + k * k)).sum();
    let angle: f64 = curvatures.iter().map(|k| libm::atan2(*k, 1.0 + beta * k)).sum();
    let turned = exp(-0.25 * modulus) * cos(0.5 * angle);
    Some(first + (beta - hazard) * ((first - shifted) + (beta + 1.0) * (first - turned)))
}

/// The second-order result of a finished search.
fn correct(space: &Space, g: Term, finder: &Finder) -> Linearised<Plane> {
    let mut found = form::conclude(space, g, finder);
    let Some(nearest) = finder.points.first().filter(|_| found.plane.is_some()) else { return found };
    let Some(corrections) = Corrections::at(nearest) else {
        return Linearised::failed(message!("sorm-no-curvature"), found.record.calls);
    };
    let beta_form = found.beta;
    let details = second_order(nearest, beta_form, &corrections);
    let least = details.curvatures.iter().map(|curvature| 1.0 + beta_form * curvature).fold(1.0, f64::min);
    let is_too_curved = least < NEAR_SINGULAR || corrections.disagree();
    if is_too_curved {
        found.caveats.push(Caveat::TooCurved { least });
    }
    found.record.second_order = Some(details);

    let ln_least = normal::ln_cdf(-beta_form.abs()) + LN_NEGLIGIBLE;
    let matters = |point: &&DesignPoint| normal::ln_cdf(-point.probe.beta().abs()) > ln_least;
    let points: Vec<&DesignPoint> = finder.points.iter().filter(matters).collect();
    found.beta = distance_of_union(&points).map_or(f64::NAN, |distance| beta_form.signum() * distance);
    set_headline(&mut found.record, found.beta);

    // Unlike FORM it counts every design point that was followed, so only the others leave a doubt.
    for caveat in &mut found.caveats {
        if matches!(caveat, Caveat::OnlyNearestCounted { .. }) {
            *caveat = Caveat::SeveralCounted { counted: points.len(), further: finder.further.len() };
        }
    }
    if !finder.is_cut_short && finder.further.is_empty() {
        found.record.doubt = None;
    }
    if is_too_curved && let Some(pf) = found.record.pf {
        found.record.doubt_up_to(pf / CURVED_DOUBT);
        found.record.doubt_up_to(pf * CURVED_DOUBT);
    }
    found
}

/// What each formula gives at the nearest design point.
fn second_order(nearest: &DesignPoint, beta_form: f64, corrections: &Corrections) -> SecondOrder {
    SecondOrder {
        beta_form,
        curvatures: nearest.curvatures.clone().unwrap_or_default(),
        breitung: corrections.breitung.map(|factor| corrected_pf(beta_form, factor)),
        hohenbichler: corrections.hohenbichler.map(|factor| corrected_pf(beta_form, factor)),
        tvedt: corrections.tvedt.map(|factor| corrected_pf(beta_form, factor)),
    }
}

fn corrected_pf(beta_form: f64, factor: f64) -> f64 {
    let beyond = factor * normal::cdf(-beta_form.abs());
    if beta_form.signum() > 0.0 { beyond } else { 1.0 - beyond }
}

/// Each design point becomes the plane of equal probability; the planes form a series system.
fn distance_of_union(points: &[&DesignPoint]) -> Option<f64> {
    let mut distances = Vec::new();
    for point in points {
        distances.push(equivalent_distance(point)?);
    }
    let logic = Logic::Any((0..points.len()).map(Logic::Mode).collect());
    let between = |a: usize, b: usize| dot(&points[a].probe.normal, &points[b].probe.normal).clamp(-1.0, 1.0);
    let union = multinormal::probability(&logic, &distances, &between).ok()?;
    Some(union.beta)
}

/// That of the plane with as much probability beyond it as the curved surface has.
fn equivalent_distance(point: &DesignPoint) -> Option<f64> {
    let factor = Corrections::at(point)?.best()?;
    let beta = point.probe.beta().abs();
    Some(if beta > FAR { beta - ln(factor) / beta } else { normal::beta_of(factor * normal::cdf(-beta)) })
}

/// Puts the second-order `beta` in the place of FORM's. It is NaN if there is none.
fn set_headline(record: &mut Assessment, beta: f64) {
    let headline = if beta.is_nan() {
        Assessment::failed(message!("sorm-singular"), record.calls)
    } else {
        Assessment::of_beta(beta, record.calls)
    };
    record.status = headline.status;
    record.pf = headline.pf;
    record.beta = headline.beta;
    record.message = headline.message;
}
