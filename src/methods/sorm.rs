//! Second-order reliability method: FORM corrected for the curvatures of the surface at each design point.

use schemars::JsonSchema;
use serde::Deserialize;

use super::form::{Options, Plane};
use super::reliability::design_points::{DesignPoint, Finder};
use super::reliability::modes::Linearised;
use super::reliability::multinormal::Logic;
use super::reliability::{Problem, multinormal};
use super::{Keys, Method, Solver, Subject, form, solver};
use crate::diagnostic::Checked;
use crate::formula::Term;
use crate::model::Space;
use crate::numeric::linear::dot;
use crate::numeric::math::{cos, exp, ln, square};
use crate::numeric::normal;
use crate::results::{Assessment, Run, Warning};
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
        Some(solver(move |problem| run(problem, options)))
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

/// Near their singularity the formulas are good to about this factor.
const CURVED_DOUBT: f64 = 3.0;

pub fn run(problem: Problem, options: Options) -> Run {
    form::run_with(problem, |g| {
        if Space::of(problem.model, &[g]).dimension() > MOST_DIMENSIONS {
            return Linearised::failed(format!("SORM is limited to {MOST_DIMENSIONS} variables. Use `auto`."), 0);
        }
        form::search(problem, g, Options { second_order: true, ..options }, |space, finder| correct(space, g, finder))
    })
}

/// The probability beyond a paraboloid at distance `beta`, over Phi(-beta): by Breitung (1984), by Hohenbichler and
/// Rackwitz (1988), and by Tvedt (1983). Each is `None` where it is singular or is no probability.
fn corrections(beta: f64, curvatures: &[f64]) -> [Option<f64>; 3] {
    let product = |at: f64| {
        let factors = curvatures.iter().map(|curvature| 1.0 + at * curvature);
        factors.clone().all(|factor| factor > 1e-3).then(|| exp(-0.5 * factors.map(ln).sum::<f64>()))
    };
    let hazard = exp(normal::ln_pdf(beta) - normal::ln_cdf(-beta));
    let tvedt = product(beta).zip(product(beta + 1.0)).map(|(first, shifted)| {
        // The real part of the product at beta + i.
        let modulus: f64 = curvatures.iter().map(|k| ln(square(1.0 + beta * k) + k * k)).sum();
        let angle: f64 = curvatures.iter().map(|k| libm::atan2(*k, 1.0 + beta * k)).sum();
        let turned = exp(-0.25 * modulus) * cos(0.5 * angle);
        first + (beta - hazard) * ((first - shifted) + (beta + 1.0) * (first - turned))
    });
    [product(beta), product(hazard), tvedt]
        .map(|factor| factor.filter(|factor| *factor > 0.0 && ln(*factor) + normal::ln_cdf(-beta) < 0.0))
}

/// The corrections for the side of the surface away from the origin, whichever that is.
fn corrections_at(point: &DesignPoint) -> Option<[Option<f64>; 3]> {
    let beta = point.probe.beta();
    let curvatures: Vec<f64> = point.curvatures.as_ref()?.iter().map(|curvature| curvature * beta.signum()).collect();
    Some(corrections(beta.abs(), &curvatures))
}

fn correct(space: &Space, g: Term, finder: &Finder) -> Linearised<Plane> {
    let mut found = form::conclude(space, g, finder);
    let Some(nearest) = finder.points.first().filter(|_| found.plane.is_some()) else { return found };
    let beta_form = found.beta;
    let calls = found.record.calls;
    let Some(factors) = corrections_at(nearest) else {
        return Linearised::failed("g has no curvature at its design point. Use `auto`.", calls);
    };
    let side = beta_form.signum();
    let [breitung, hohenbichler, tvedt] = factors.map(|factor| {
        factor
            .map(|factor| factor * normal::cdf(-beta_form.abs()))
            .map(|beyond| if side > 0.0 { beyond } else { 1.0 - beyond })
    });
    let curvatures = nearest.curvatures.clone().unwrap_or_default();
    let least = curvatures.iter().map(|curvature| 1.0 + beta_form * curvature).fold(1.0, f64::min);
    let (low, high) =
        factors.iter().flatten().fold((f64::INFINITY, 0f64), |(low, high), x| (low.min(*x), high.max(*x)));
    let is_too_curved = least < NEAR_SINGULAR || factors.contains(&None) || high > 1.5 * low;
    if is_too_curved {
        let message = format!(
            "is too strongly curved at its design point for the second-order formulas, which are near their singularity or disagree (the least 1 + beta x curvature is {least:.2}). Use `auto`."
        );
        found.warnings.push(Warning::new("curvature", message));
    }

    // Each design point becomes the plane of equal probability; the planes form a series system.
    let equivalent = |point: &DesignPoint| {
        let [breitung, hohenbichler, tvedt] = corrections_at(point)?;
        let beta = point.probe.beta().abs();
        let factor = tvedt.or(hohenbichler).or(breitung)?;
        Some(if beta > 30.0 { beta - ln(factor) / beta } else { normal::beta_of(factor * normal::cdf(-beta)) })
    };
    let matters =
        |point: &&DesignPoint| normal::ln_cdf(-point.probe.beta().abs()) > normal::ln_cdf(-beta_form.abs()) - 9.0;
    let points: Vec<&DesignPoint> = finder.points.iter().filter(matters).collect();
    let union = points.iter().map(|point| equivalent(point)).collect::<Option<Vec<f64>>>().and_then(|betas| {
        let logic = Logic::Any((0..betas.len()).map(Logic::Mode).collect());
        multinormal::probability(&logic, &betas, |a, b| {
            dot(&points[a].probe.normal, &points[b].probe.normal).clamp(-1.0, 1.0)
        })
        .ok()
    });
    found.beta = union.map_or(f64::NAN, |union| side * union.beta);
    let Assessment { status, pf, beta, message, .. } = match found.beta.is_nan() {
        true => Assessment::failed("every second-order formula is singular at a design point. Use `auto`.", calls),
        false => Assessment::of_beta(found.beta, calls),
    };
    for warning in found.warnings.iter_mut().filter(|warning| warning.code == "several_design_points") {
        let count = points.len();
        warning.message = match finder.further.len() {
            0 => format!("has {count} design points; Pf takes them all, but more may exist. Use `auto` to confirm."),
            more => format!("has {} design points, and Pf takes only the nearest {count}. Use `auto`.", count + more),
        };
    }
    let doubt = found.record.doubt.filter(|_| finder.is_cut_short || !finder.further.is_empty());
    let breitung = Some(breitung);
    let hohenbichler = Some(hohenbichler);
    let tvedt = Some(tvedt);
    let beta_form = Some(beta_form);
    let curvatures = Some(curvatures);
    found.record =
        Assessment { status, pf, beta, message, beta_form, curvatures, breitung, hohenbichler, tvedt, ..found.record };
    found.record.doubt = doubt;
    if let Some(pf) = pf.filter(|_| is_too_curved) {
        found.record.doubt_up_to(pf / CURVED_DOUBT);
        found.record.doubt_up_to(pf * CURVED_DOUBT);
    }
    found
}
